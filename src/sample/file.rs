//! Results on disk: versioned JSON with a checksum, written whole or not at all.

use super::results::Results;
use crate::error::{Error, Result};
use crate::files::atomic::AtomicFile;
use serde::{Deserialize, Serialize};
use std::io::Write;
use std::path::Path;

const FORMAT: &str = "poldis-results";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Envelope<T> {
    format: String,
    version: u32,
    checksum: String,
    results: T,
}

/// Of the values, not of their spelling, so that a file survives being reformatted.
///
/// A later version that adds a field must still sum a version 1 file without that field.
fn checksum(results: &Results) -> String {
    fn feed(value: &serde_json::Value, bytes: &mut Vec<u8>) {
        use serde_json::Value;
        match value {
            Value::Null | Value::Bool(_) => {}
            Value::Number(number) => bytes.extend((number.as_f64().unwrap_or(0.0) + 0.0).to_le_bytes()),
            Value::String(text) => bytes.extend(text.bytes()),
            Value::Array(items) => items.iter().for_each(|item| feed(item, bytes)),
            Value::Object(fields) => {
                let mut fields: Vec<_> = fields.iter().collect();
                fields.sort_by_key(|field| field.0);
                for (key, item) in fields {
                    bytes.extend(key.bytes());
                    feed(item, bytes);
                }
            }
        }
    }
    let mut bytes = Vec::new();
    // Only a map with keys that are not strings or integers could fail, and there is none.
    feed(&serde_json::to_value(results).unwrap_or_default(), &mut bytes);
    format!("{:016x}", crate::files::text::fingerprint(bytes))
}

impl Results {
    pub fn write(&self, path: &Path) -> Result<()> {
        let envelope = Envelope { format: FORMAT.into(), version: VERSION, checksum: checksum(self), results: self };
        let mut json = serde_json::to_vec(&envelope).map_err(|e| Error::file(path, e))?;
        json.push(b'\n');
        let mut file = AtomicFile::create(path)?;
        file.write_all(&json).map_err(|e| crate::files::atomic::unwritable(path, e))?;
        file.commit()
    }

    #[cfg(any(test, feature = "stored"))]
    pub fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Label {
            format: String,
            version: u32,
        }
        /// A thousand members in a thousand bins take 50 MiB.
        const SIZE_LIMIT: u64 = 1024 * crate::files::text::MIB;

        let json = crate::files::text::read(path, SIZE_LIMIT)?;
        let damaged =
            |cause: &dyn std::fmt::Display| Error::file(path, format!("is damaged, or is not a results file: {cause}"));
        let Label { format, version } = serde_json::from_str(&json).map_err(|e| damaged(&e))?;
        if format != FORMAT {
            return Err(damaged(&format!("its format is {}", crate::quoting::quoted(&format))));
        }
        if version != VERSION {
            return Err(Error::file(
                path,
                format!("has format version {version}, and this poldis reads {VERSION}. Use a newer poldis"),
            ));
        }
        let envelope: Envelope<Self> = serde_json::from_str(&json).map_err(|e| damaged(&e))?;
        let results = envelope.results;
        if checksum(&results) != envelope.checksum {
            return Err(damaged(&"its checksum does not match its content"));
        }
        let miscounted = [&results.x, &results.q2]
            .into_iter()
            .chain(results.booked.values())
            .any(|b| b.edges.len() != b.bins.len() + 1);
        if results.subsets.len() > 3 || results.runs.is_empty() || miscounted {
            return Err(damaged(&"its subsets, runs or bins are miscounted"));
        }
        Ok(results)
    }
}
