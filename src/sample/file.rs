//! Results on disk: versioned JSON with a checksum, written whole or not at all.

use super::results::Results;
#[cfg(any(test, feature = "stored"))]
use crate::error::Error;
use crate::error::Result;
use crate::files::atomic::{AtomicFile, unwritable};
use serde::{Deserialize, Serialize};
use std::hash::Hasher;
use std::io::{self, BufWriter, Write};
use std::path::Path;

const FORMAT: &str = "poldis-results";
const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Envelope<T> {
    format: String,
    version: u32,
    checksum: String,
    results: T,
}

/// FNV-1a of the results as compact JSON, with each float as its eight bytes. So it is a sum of
/// the values, not of their spelling, and a file survives being reformatted.
///
/// A later version that adds a field must leave it out of this sum for a version 2 file.
fn checksum(results: &Results) -> String {
    struct Sum(fnv::FnvHasher);
    impl Write for Sum {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.write(bytes);
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    struct Bits;
    impl serde_json::ser::Formatter for Bits {
        fn write_f64<W: ?Sized + Write>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
            writer.write_all(&(value + 0.0).to_le_bytes())
        }
    }
    let mut serializer =
        serde_json::Serializer::with_formatter(Sum(fnv::FnvHasher::default()), Bits);
    // Only a map with keys that are not strings or integers could fail, and there is none.
    let _ = results.serialize(&mut serializer);
    format!("{:016x}", serializer.into_inner().0.finish())
}

impl Results {
    /// The content of a results file.
    pub fn write_to(&self, mut writer: impl Write) -> io::Result<()> {
        let settled = (self.biases != self.all_biases()).then(|| Self {
            biases: self.all_biases(),
            ..self.clone()
        });
        let results = settled.as_ref().unwrap_or(self);
        let envelope = Envelope {
            format: FORMAT.into(),
            version: VERSION,
            checksum: checksum(results),
            results,
        };
        serde_json::to_writer(&mut writer, &envelope)?;
        writer.write_all(b"\n").and_then(|()| writer.flush())
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let mut file = AtomicFile::create(path)?;
        self.write_to(BufWriter::new(&mut file))
            .map_err(|e| unwritable(path, e))?;
        file.commit()
    }
}

#[cfg(any(test, feature = "stored"))]
impl Results {
    pub fn read(path: &Path) -> Result<Self> {
        /// The largest bookings take three quarters of it.
        const SIZE_LIMIT: u64 = 2048 * crate::files::text::MIB;
        Self::parse(path, &crate::files::text::read(path, SIZE_LIMIT)?)
    }

    pub fn parse(path: &Path, json: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Label {
            format: String,
            version: u32,
        }
        let damaged = |cause: &dyn std::fmt::Display| {
            Error::file(
                path,
                format!("is damaged, or is not a results file: {cause}"),
            )
        };
        let Label { format, version } = serde_json::from_str(json).map_err(|e| damaged(&e))?;
        if format != FORMAT {
            return Err(damaged(&format!(
                "its format is {}",
                crate::quoting::quoted(&format)
            )));
        }
        let (stated, found, results) = match version {
            1 => {
                let Envelope {
                    checksum, results, ..
                } = serde_json::from_str(json).map_err(|e| damaged(&e))?;
                (
                    checksum,
                    super::version1::checksum(&results),
                    super::version1::migrate(results),
                )
            }
            VERSION => {
                let envelope: Envelope<Self> =
                    serde_json::from_str(json).map_err(|e| damaged(&e))?;
                (
                    envelope.checksum,
                    checksum(&envelope.results),
                    Ok(envelope.results),
                )
            }
            _ => {
                let message = format!(
                    "has format version {version}, and this poldis reads 1 to {VERSION}. Use a newer poldis"
                );
                return Err(Error::file(path, message));
            }
        };
        if stated != found {
            return Err(damaged(&"its checksum does not match its content"));
        }
        let mut results = results.map_err(|cause| damaged(&cause))?;
        let miscounted = [&results.x, &results.q2]
            .into_iter()
            .chain(results.booked.values())
            .any(|b| b.edges.len() != b.bins.len() + 1);
        if results.subsets.len() > 3 || results.runs.is_empty() || miscounted {
            return Err(damaged(&"its subsets, runs or bins are miscounted"));
        }
        results.biases = results.all_biases();
        Ok(results)
    }
}
