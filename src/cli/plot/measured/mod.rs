//! Measured points, from a plain table or from HEPData.

mod choice;
mod hepdata_csv;
mod hepdata_yaml;
mod names;
mod plain;
mod scale;
mod table;
mod yaml;

pub use choice::Choice;
pub use table::Point;

use crate::error::{Error, Result};
use crate::files::atomic::{unique_id, unwritable};
use crate::files::text;
use crate::stored::input::Input;
use std::io::Write;
use std::path::Path;
use table::Measurement;

const SIZE_LIMIT: usize = 16 << 20;
/// The most tables or bad points that a message spells out.
const LISTED: usize = 40;
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const TAR_MAGIC: &[u8] = b"ustar";
const TAR_MAGIC_PLACE: std::ops::Range<usize> = 257..262;

impl Choice {
    /// Whether the table with this number, from 1, has the value and the description asked for.
    fn takes(&self, number: usize, table: &Measurement) -> bool {
        let key = names::key(&table.name);
        let by_value = self.value.as_ref().map(|wanted| names::key(wanted) == key);
        let mut texts = [&table.name].into_iter().chain(&table.remarks);
        let is_wanted = |wanted: &String| match wanted.parse::<usize>() {
            Ok(wanted) => wanted == number,
            Err(_) => texts.any(|text| has_words(text, wanted)),
        };
        let by_table = self.table.as_ref().map(is_wanted);
        by_value.unwrap_or(true) && by_table.unwrap_or(true)
    }

    fn is_quantity(&self, table: &Measurement) -> bool {
        names::is_quantity(&table.name, self.quantity)
    }
}

/// Whether `words` stand in `text`, and not as the start of a longer one: Table 1 is not Table 12.
fn has_words(text: &str, words: &str) -> bool {
    let text = text.to_lowercase();
    let words = words.to_lowercase();
    let is_border = |c: Option<char>| !c.is_some_and(char::is_alphanumeric);
    text.match_indices(&words).any(|(at, _)| {
        is_border(text[..at].chars().next_back())
            && is_border(text[at + words.len()..].chars().next())
    })
}

/// The place of the one table that is meant.
fn choose(path: &Path, tables: &[Measurement], choice: &Choice) -> Result<usize> {
    let mut fitting: Vec<usize> = (0..tables.len())
        .filter(|&k| choice.takes(k + 1, &tables[k]))
        .collect();
    let is_named = choice.table.is_some() || choice.value.is_some();
    if !is_named || (fitting.len() > 1 && fitting.iter().any(|&k| choice.is_quantity(&tables[k]))) {
        fitting.retain(|&k| choice.is_quantity(&tables[k]));
    }
    let problem = match fitting[..] {
        [only] => return Ok(only),
        [] if tables.is_empty() => return Err(Error::file(path, "has no table of numbers")),
        [] if is_named => "no table is the one asked for".into(),
        [] => format!("no table is called {}", choice.quantity.to_uppercase()),
        _ => "several tables would do".into(),
    };
    if fitting.is_empty() {
        fitting.extend(0..tables.len());
    }
    let listed = listing(tables, &fitting);
    let message = format!("{problem}. Choose one with --table NUMBER: {listed}");
    Err(Error::file(path, message))
}

fn listing(tables: &[Measurement], shown: &[usize]) -> String {
    let line = |&k: &usize| format!("{}: {}", k + 1, tables[k].describe());
    let mut lines: Vec<String> = shown.iter().take(LISTED).map(line).collect();
    lines.extend((shown.len() > LISTED).then(|| format!("and {} more", shown.len() - LISTED)));
    lines.join("; ")
}

fn content(path: &Path) -> Result<Vec<u8>> {
    let mut input = Input::open(path)?;
    let mut bytes = Vec::new();
    while let Some(piece) = input.next_piece()? {
        bytes.extend(piece.bytes);
        if bytes.starts_with(ZIP_MAGIC) || bytes.get(TAR_MAGIC_PLACE) == Some(TAR_MAGIC) {
            return Err(Error::file(
                path,
                "is an archive or a workbook. Unpack or export it, and name one table's file",
            ));
        }
        if bytes.len() > SIZE_LIMIT {
            return Err(Error::file(
                path,
                format!("is larger than the limit of {} MiB", SIZE_LIMIT >> 20),
            ));
        }
    }
    Ok(bytes)
}

/// Opens the file again. A pipe cannot be read twice, so what it gave is read from a copy.
fn again(path: &Path, bytes: &[u8]) -> Result<Input> {
    if path != Path::new("-") && path.is_file() {
        return Input::open(path);
    }
    let copy = std::env::temp_dir().join(format!("poldis-{}.tmp", unique_id()));
    let mut file = std::fs::File::create_new(&copy).map_err(|e| unwritable(&copy, e))?;
    let input = file
        .write_all(bytes)
        .map_err(|e| unwritable(&copy, e))
        .and_then(|()| Input::open(&copy));
    let _ = std::fs::remove_file(&copy);
    let mut input = input?;
    input.path = path.into();
    Ok(input)
}

/// The points, with a line for each thing that the user should know of them.
pub fn read(path: &Path, choice: &Choice) -> Result<(Vec<Point>, Vec<String>)> {
    let bytes = content(path)?;
    let content = text::decode(&bytes);
    if content.trim().is_empty() {
        return Err(Error::file(path, "is empty"));
    }
    let tables = if hepdata_yaml::is_one(&content) {
        hepdata_yaml::tables(path, &content)?
    } else if hepdata_csv::is_one(&content) {
        hepdata_csv::tables(path, &content)?
    } else if content.lines().any(|line| line.starts_with("data_file:")) {
        return Err(Error::file(
            path,
            "only describes HEPData's tables. Name one of the files in its data_file lines",
        ));
    } else if choice.table.as_ref().is_some_and(|table| table != "1") {
        return Err(Error::file(
            path,
            "is one plain table, so --table has nothing to choose. Use --columns value=NAME",
        ));
    } else {
        return plain::table(again(path, &bytes)?, choice)?.points(path, choice);
    };
    let chosen = choose(path, &tables, choice)?;
    let (points, mut notes) = tables[chosen].points(path, choice)?;
    let others: Vec<usize> = (0..tables.len()).filter(|&k| k != chosen).collect();
    notes.insert(0, format!("table {}", listing(&tables, &[chosen])));
    if !choice.is_quantity(&tables[chosen]) {
        let quantity = choice.quantity.to_uppercase();
        notes.push(format!(
            "warning: it is drawn as {quantity}, but is not called so"
        ));
    }
    if !others.is_empty() {
        notes.push(format!("tables passed over: {}", listing(&tables, &others)));
    }
    Ok((points, notes))
}

#[cfg(test)]
mod tests;
