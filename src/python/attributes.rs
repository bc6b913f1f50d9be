//! The attributes of events that Python has read, most of them still as ROOT stores them.

use super::arrays::Jagged;
use pyo3::prelude::*;

#[derive(FromPyObject)]
pub enum Attributes<'py> {
    /// HepMC3's tree. The id 0 marks an event's own attributes.
    Tree {
        ids: Jagged<'py, i32>,
        names: Jagged<'py, u8>,
        texts: Jagged<'py, u8>,
    },
    /// EDM4hep's parameters: the keys, and a list of values for each key.
    Podio {
        strings: [Jagged<'py, u8>; 2],
        doubles: [Jagged<'py, u8>; 2],
        header: usize,
    },
    /// Each name, with a text for each event.
    Listed(Vec<(String, Vec<String>)>),
}

fn take_bytes<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}

/// A string follows its length: one byte, or 255 and four more.
fn take_string<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = match take_bytes(bytes)? {
        [255] => u32::from_be_bytes(take_bytes(bytes)?) as usize,
        [short] => short.into(),
    };
    bytes.split_off(..length)
}

fn as_text<'a>((name, text): (&'a [u8], &'a [u8])) -> Option<(&'a str, &'a str)> {
    str::from_utf8(name).ok().zip(str::from_utf8(text).ok())
}

/// A particle's attribute has its number after the name, as in flow1_7.
fn is_of_particle(key: &[u8]) -> bool {
    let mut backwards = key.iter().rev().skip_while(|byte| byte.is_ascii_digit());
    backwards.next() == Some(&b'_')
}

/// Each value of the event's own parameters, after its key. Both branches start with a `header` of
/// so many bytes, and a key's list starts with its length.
fn parameters<'a, T>(
    [keys, lists]: &'a [Jagged<u8>; 2],
    entry: usize,
    header: usize,
    take_value: impl Fn(&mut &'a [u8]) -> Option<T>,
) -> Option<Vec<(&'a [u8], T)>> {
    let mut keys = keys.of(entry).get(header..)?;
    let mut lists = lists.of(entry).get(header..)?;
    let mut pairs = Vec::new();
    while !keys.is_empty() {
        let key = take_string(&mut keys)?;
        for _ in 0..u32::from_be_bytes(take_bytes(&mut lists)?) {
            let value = take_value(&mut lists)?;
            pairs.extend((!is_of_particle(key)).then_some((key, value)));
        }
    }
    lists.is_empty().then_some(pairs)
}

/// The values that have this key.
pub fn values_of<K: PartialEq, T: Copy>(key: K, pairs: &[(K, T)]) -> Vec<T> {
    let found = pairs.iter().filter(|pair| pair.0 == key);
    found.map(|pair| pair.1).collect()
}

impl Attributes<'_> {
    /// The names and the texts of an entry's own attributes, unless they are damaged.
    pub fn texts(&self, entry: usize) -> Option<Vec<(&str, &str)>> {
        match self {
            Self::Tree { ids, names, texts } => {
                let mut names = names.of(entry);
                let mut texts = texts.of(entry);
                let mut own = Vec::new();
                for &id in ids.of(entry) {
                    let name = take_string(&mut names)?;
                    let text = take_string(&mut texts)?;
                    if id == 0 {
                        own.push(as_text((name, text))?);
                    }
                }
                (names.is_empty() && texts.is_empty()).then_some(own)
            }
            Self::Podio {
                strings, header, ..
            } => {
                let pairs = parameters(strings, entry, *header, take_string)?;
                pairs.into_iter().map(as_text).collect()
            }
            Self::Listed(all) => (all.iter())
                .map(|(name, texts)| Some((name.as_str(), texts.get(entry)?.as_str())))
                .collect(),
        }
    }

    /// The event weights among an entry's attributes, unless those are damaged.
    pub fn weights(&self, entry: usize) -> Option<Vec<f64>> {
        let Self::Podio {
            doubles, header, ..
        } = self
        else {
            return Some(Vec::new());
        };
        let take_double = |bytes: &mut &[u8]| take_bytes(bytes).map(f64::from_be_bytes);
        let pairs = parameters(doubles, entry, *header, take_double)?;
        Some(values_of(&b"EventWeights"[..], &pairs))
    }
}
