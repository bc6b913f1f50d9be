//! Results files: versioned JSON with a checksum, written whole or not at all. The format is in
//! `src/sample/FORMAT.md`.

use super::bias::Bias;
use super::binned::product;
use super::booking::check_axes;
use super::combination::Combination;
use super::content::Content;
use super::old::{version1, version2};
use super::sums::Sums;
use super::way::Way;
use crate::error::{Error, Result};
use crate::files::atomic::{AtomicFile, unwritable};
use crate::files::text;
use crate::quoting::quoted;
use serde::{Deserialize, Serialize};
use std::hash::Hasher;
use std::io::{self, BufWriter, Write};
use std::path::Path;

const FORMAT: &str = "poldis-results";
const VERSION: u32 = 3;
/// The largest bookings take a fifth of this in each slab of Q².
const SIZE_LIMIT: u64 = 8192 * text::MIB;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Envelope<T> {
    format: String,
    version: u32,
    checksum: String,
    results: T,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Version3 {
    way: Way,
    sample: Content,
}

/// FNV-1a of the results as compact JSON, with each float as its eight bytes. It depends on the
/// values and not on their spelling, so a file survives being reformatted.
///
/// A field that is added later must be left out of this sum where an older file lacks it.
fn checksum(results: &impl Serialize) -> String {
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
    let sum = Sum(fnv::FnvHasher::default());
    let mut serializer = serde_json::Serializer::with_formatter(sum, Bits);
    // Only a map with keys that are not strings or integers could fail, and there is none.
    let _ = results.serialize(&mut serializer);
    format!("{:016x}", serializer.into_inner().0.finish())
}

pub fn read(path: &Path) -> Result<String> {
    text::read(path, SIZE_LIMIT)
}

/// The results in an envelope, if their checksum is the stated one.
fn unpack<'a, T: Deserialize<'a>>(
    json: &'a str,
    checksum: impl Fn(&T) -> String,
) -> std::result::Result<T, String> {
    let envelope: Envelope<T> = serde_json::from_str(json).map_err(|error| error.to_string())?;
    match checksum(&envelope.results) == envelope.checksum {
        true => Ok(envelope.results),
        false => Err("its checksum does not match its content".into()),
    }
}

/// Whether every list has the length that the rest of the code relies on.
fn is_well_formed(content: &Content) -> bool {
    let mut slabs = content.kinds.iter().flat_map(|kind| &kind.slabs);
    let Some(first) = slabs.clone().next() else {
        return false;
    };
    let standard = Sums::new();
    let are_filled = (content.kinds.iter()).all(|own| own.parts.len() > 0 && !own.slabs.is_empty());
    let are_alike = slabs.all(|slab| {
        let sums = &slab.sums;
        let mut binned = [&sums.x, &sums.q2].into_iter().chain(sums.booked.values());
        binned.all(|binned| {
            check_axes(&binned.axes).is_ok() && product(&binned.axes) == binned.bins.len()
        }) && (&sums.x.axes, &sums.q2.axes) == (&standard.x.axes, &standard.q2.axes)
            && first.sums.difference(sums).is_none()
    });
    are_filled && are_alike && content.subsets.len() <= 3
}

impl Combination {
    /// `path` names the text in messages.
    pub(crate) fn parse(path: &Path, json: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Label {
            format: String,
            version: u32,
        }
        let damaged = |cause: String| {
            Error::file(
                path,
                format!("is damaged, or is not a results file: {cause}"),
            )
        };
        let label: Label = serde_json::from_str(json).map_err(|e| damaged(e.to_string()))?;
        if label.format != FORMAT {
            return Err(damaged(format!("its format is {}", quoted(&label.format))));
        }
        let parsed = match label.version {
            1 => unpack(json, version1::checksum)
                .and_then(version1::migrate)
                .map(version2::migrate),
            2 => unpack(json, checksum).map(version2::migrate),
            VERSION => unpack(json, checksum).map(|own: Version3| (own.way, own.sample)),
            version => {
                let cause =
                    format!("has format version {version}, and this poldis reads 1 to {VERSION}");
                return Err(Error::file(path, cause).with_mend("Use a newer poldis"));
            }
        };
        let (way, mut content) = parsed.map_err(damaged)?;
        if !is_well_formed(&content) {
            return Err(damaged("its subsets, runs or bins are miscounted".into()));
        }
        // Files of version 1 do not store the biases that their counts show.
        if label.version == 1 {
            content.biases = content.all_biases();
        }
        let content = Some(content);
        Ok(Self { way, content })
    }

    /// Writes the text of a results file.
    pub(crate) fn write_to(&self, content: Content, mut writer: impl Write) -> io::Result<()> {
        let results = Version3 {
            way: self.way.clone(),
            sample: content,
        };
        let envelope = Envelope {
            format: FORMAT.into(),
            version: VERSION,
            checksum: checksum(&results),
            results,
        };
        serde_json::to_writer(&mut writer, &envelope)?;
        writer.write_all(b"\n")?;
        writer.flush()
    }

    /// A results file that is written, and only waits to be committed.
    pub(crate) fn prepare(&self, path: &Path) -> Result<AtomicFile> {
        // A job's banners stay in every merge, even where the other jobs would dilute their cause.
        let mut content = self.content()?.clone();
        content.biases = content.all_biases();
        // These are no longer true once the other nucleon's events, or the other cuts', are added.
        content.biases.remove(&Bias::OneNucleon);
        content.biases.remove(&Bias::OtherCuts);
        let mut file = AtomicFile::create(path)?;
        let written = self.write_to(content, BufWriter::new(&mut file));
        written.map_err(|error| unwritable(path, error))?;
        Ok(file)
    }
}
