//! The syntax of the files in `data/`: `key: value` lines in `[sections]`, with `#` comments.

use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;
use std::fmt::Display;
use std::path::Path;

/// Bounds the work that a file can ask for. The largest built-in file has 90.
const MAX_LINES: usize = 1000;

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    path: &'a Path,
    line: usize,
    pub key: &'a str,
    pub value: &'a str,
}

pub struct Section<'a> {
    /// The `[key]` line.
    pub title: Entry<'a>,
    pub entries: Vec<Entry<'a>>,
}

pub struct Card<'a> {
    /// The entries above the first section.
    pub head: Section<'a>,
    pub sections: Vec<Section<'a>>,
    /// A hash of the keys and values, whatever the comments and the spelling of blanks and numbers.
    pub fingerprint: u64,
}

impl Entry<'_> {
    pub fn error(&self, message: impl Display) -> Error {
        Error::at_line(self.path, self.line, message)
    }

    pub fn number_in(&self, word: &str) -> Result<f64> {
        text::number(word).ok_or_else(|| self.error(format!("{} is not a number", quoted(word))))
    }

    pub fn number(&self) -> Result<f64> {
        self.number_in(self.value)
    }

    pub fn numbers(&self) -> Result<Vec<f64>> {
        let words = self.value.split_whitespace();
        words.map(|word| self.number_in(word)).collect()
    }

    /// The meaning of the value, which must be one of `choices` in any letter case.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let Self { key, value, .. } = *self;
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        if let Some(k) = names.iter().position(|n| n.eq_ignore_ascii_case(value)) {
            return Ok(choices[k].1);
        }
        let value = quoted(value);
        let names = names.join(", ");
        Err(self.error(format!("{key} is {value}, but must be one of: {names}")))
    }
}

impl<'a> Section<'a> {
    pub fn get(&self, key: &str) -> Option<Entry<'a>> {
        self.entries.iter().find(|entry| entry.key == key).copied()
    }

    pub fn require(&self, key: &str) -> Result<Entry<'a>> {
        let missing = || format!("the part that starts here has no line \"{key}: ...\"");
        self.get(key).ok_or_else(|| self.title.error(missing()))
    }

    /// Like [`Entry::choice`], with the first choice as the default.
    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<T> {
        self.get(key)
            .map_or(Ok(choices[0].1), |entry| entry.choice(choices))
    }

    /// Refuses any other key, which would be a misspelling.
    pub fn allow_only(&self, keys: &[&str]) -> Result<()> {
        match self.entries.iter().find(|entry| !keys.contains(&entry.key)) {
            Some(entry) => Err(entry.error(format!(
                "{} is no key here; these are: {}",
                quoted(entry.key),
                keys.join(", ")
            ))),
            None => Ok(()),
        }
    }
}

impl<'a> Card<'a> {
    pub fn parse(path: &'a Path, content: &'a str) -> Result<Self> {
        let entry = |line, key: &'a str, value: &'a str| Entry {
            path,
            line,
            key: key.trim(),
            value: value.trim(),
        };
        let section = |line, title| Section {
            title: entry(line, title, ""),
            entries: Vec::new(),
        };
        let mut sections = Vec::new();
        let mut current = section(1, "");
        let mut canonical = Vec::new();
        let uncommented =
            text::lines(content).map(|(n, line)| (n, line.split('#').next().unwrap_or("").trim()));
        for (count, (number, line)) in uncommented.filter(|(_, line)| !line.is_empty()).enumerate()
        {
            let here = entry(number, "", "");
            if count == MAX_LINES {
                return Err(here.error(format!("the limit is {MAX_LINES} lines, comments apart")));
            }
            if let Some(title) = line.strip_prefix('[').and_then(|l| l.strip_suffix(']')) {
                sections.push(std::mem::replace(&mut current, section(number, title)));
            } else if let Some((key, value)) = line.split_once(':') {
                if let Some(earlier) = current.get(key.trim()) {
                    let key = quoted(earlier.key);
                    let message = format!("{key} was already given on line {}", earlier.line);
                    return Err(here.error(message));
                }
                current.entries.push(entry(number, key, value));
            } else {
                let line = quoted(line);
                let message = format!("{line} is neither \"key: value\" nor \"[section]\"");
                return Err(here.error(message));
            }
            let words = line.split(|c: char| c.is_whitespace() || c == ':' || c == '=');
            for word in words.filter(|word| !word.is_empty()) {
                match text::number(word) {
                    Some(value) => canonical.extend(value.to_le_bytes()),
                    None => canonical.extend(word.bytes()),
                }
            }
        }
        sections.push(current);
        Ok(Self {
            head: sections.remove(0),
            sections,
            fingerprint: text::fingerprint(canonical),
        })
    }
}
