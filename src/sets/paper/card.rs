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
    /// Of the keys and values, whatever the comments and the spelling of blanks and numbers.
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
        self.value
            .split_whitespace()
            .map(|word| self.number_in(word))
            .collect()
    }

    /// The meaning of the value, which must be one of `choices` in any letter case.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let found = choices
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(self.value));
        found.map(|choice| choice.1).ok_or_else(|| {
            let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
            self.error(format!(
                "{} is {}, but must be one of: {}",
                self.key,
                quoted(self.value),
                names.join(", ")
            ))
        })
    }
}

impl<'a> Section<'a> {
    pub fn get(&self, key: &str) -> Option<Entry<'a>> {
        self.entries.iter().find(|entry| entry.key == key).copied()
    }

    pub fn require(&self, key: &str) -> Result<Entry<'a>> {
        let missing = || {
            self.title.error(format!(
                "the part that starts here has no line \"{key}: ...\""
            ))
        };
        self.get(key).ok_or_else(missing)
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
        let mut sections = Vec::new();
        let mut current = Section {
            title: entry(1, "", ""),
            entries: Vec::new(),
        };
        let mut canonical = Vec::new();
        let uncommented =
            text::lines(content).map(|(n, line)| (n, line.split('#').next().unwrap_or("").trim()));
        for (count, (number, line)) in uncommented.filter(|(_, line)| !line.is_empty()).enumerate()
        {
            let here = entry(number, "", "");
            if count == MAX_LINES {
                return Err(here.error(format!("the limit is {MAX_LINES} lines, comments apart")));
            }
            if let Some(title) = line
                .strip_prefix('[')
                .and_then(|rest| rest.strip_suffix(']'))
            {
                let next = Section {
                    title: entry(number, title, ""),
                    entries: Vec::new(),
                };
                sections.push(std::mem::replace(&mut current, next));
            } else if let Some((key, value)) = line.split_once(':') {
                if let Some(earlier) = current.get(key.trim()) {
                    return Err(here.error(format!(
                        "{} was already given on line {}",
                        quoted(earlier.key),
                        earlier.line
                    )));
                }
                current.entries.push(entry(number, key, value));
            } else {
                return Err(here.error(format!(
                    "{} is neither \"key: value\" nor \"[section]\"",
                    quoted(line)
                )));
            }
            for word in line
                .split(|c: char| c.is_whitespace() || c == ':' || c == '=')
                .filter(|word| !word.is_empty())
            {
                canonical.extend(
                    text::number(word).map_or_else(|| word.into(), |v| v.to_le_bytes().to_vec()),
                );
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
