//! HEPData's CSV: remarks that start with `#:`, and a block of rows for each measured quantity.

use super::names;
use super::table::{COLUMN_LIMIT, TABLE_LIMIT, check_count};
use super::table::{ErrorSource, Measurement, Shift, TextCell, Variable};
use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;
use std::path::Path;
use std::rc::Rc;

const DELIMITERS: [char; 3] = [',', ';', '\t'];
/// The most qualifiers that are kept for one block.
const QUALIFIER_LIMIT: usize = 20;

/// The text after `#:`, if the line is a remark. A spreadsheet may have put it in quotes.
fn remark(line: &str) -> Option<&str> {
    line.trim_start_matches(['"', ' ', '\u{feff}'])
        .strip_prefix("#:")
}

pub fn is_one(content: &str) -> bool {
    content
        .lines()
        .filter_map(remark)
        .any(|rest| rest.contains([':', ',', ';', '\t']))
}

fn split(line: &str, delimiter: char) -> Vec<String> {
    // Older downloads have single quotes.
    let quote = if line.starts_with('\'') { '\'' } else { '"' };
    let mut quoted = false;
    let parts = line.split(|c| {
        quoted ^= c == quote;
        !quoted && c == delimiter
    });
    parts
        .take(COLUMN_LIMIT + 1)
        .map(|part| part.trim().trim_matches([quote, '\'']).trim().into())
        .collect()
}

/// Whether a cell only says that its number is missing.
fn is_gap(cell: &str) -> bool {
    let word = cell.trim_matches(['-', '+', '.', '–', '—']).to_lowercase();
    matches!(word.as_str(), "" | "nan" | "inf" | "n/a")
}

/// The line's delimiter and cells, if most of them are numbers.
fn row(line: &str) -> Option<(char, Vec<String>)> {
    let delimiter = [';', '\t'].into_iter().find(|&c| line.contains(c));
    let delimiter = delimiter.unwrap_or(',');
    let mut cells = split(line, delimiter);
    if delimiter == ';' {
        for cell in &mut cells {
            *cell = cell.replace(',', ".");
        }
    }
    let filled = cells.iter().filter(|cell| !is_gap(cell));
    let is_number = |cell: &&String| text::number(cell.trim_end_matches('%')).is_some();
    let numbers = filled.clone().filter(is_number).count();
    (cells.len() > 1 && 2 * numbers > filled.count()).then_some((delimiter, cells))
}

/// A line of names with its rows.
struct CsvBlock<'a> {
    /// The name of HEPData's table.
    title: Option<&'a str>,
    qualifiers: Vec<&'a str>,
    line: usize,
    delimiter: char,
    names: Vec<String>,
    columns: Vec<Vec<TextCell>>,
}

impl CsvBlock<'_> {
    fn push(&mut self, path: &Path, line: usize, cells: Vec<String>) -> Result<()> {
        let count = self.names.len();
        if cells.len() < count || cells[count..].iter().any(|cell| !cell.is_empty()) {
            let message = format!("{} fields, where the header has {count}", cells.len());
            return Err(Error::at_line(path, line, message));
        }
        for (column, text) in self.columns.iter_mut().zip(cells) {
            column.push(TextCell { line, text });
        }
        Ok(())
    }

    /// A table for each measured quantity. The variables come first, and the quantities start at
    /// the first column with errors, or else at the last column.
    fn tables(self, path: &Path) -> Result<Vec<Measurement>> {
        // The columns that are no errors, each with the errors that follow it.
        let mut plain = Vec::<(Variable, Vec<ErrorSource>)>::new();
        let mut columns = self.names.into_iter().zip(self.columns).peekable();
        while let Some((name, cells)) = columns.next() {
            let mut partner = |first: &str, second: &str| {
                let base = name.strip_suffix(first)?;
                let (_, cells) =
                    columns.next_if(|(next, _)| next.strip_suffix(second) == Some(base))?;
                Some((base.trim().to_owned(), cells))
            };
            let high = partner(" LOW", " HIGH");
            let minus = partner(" +", " -");
            let (name, values, edges) = match (high, minus, plain.last_mut()) {
                (Some((base, high)), _, Some((variable, _))) if variable.name == base => {
                    variable.edges = [cells, high];
                    continue;
                }
                (_, Some((name, minus)), Some((_, errors))) => {
                    let rows = cells.into_iter().zip(minus.into_iter().map(Some));
                    let shift = |(row, (plus, minus))| Shift { row, plus, minus };
                    let shifts = rows.enumerate().map(shift).collect();
                    let kind = names::kind(&name);
                    errors.push(ErrorSource { name, kind, shifts });
                    continue;
                }
                (Some((base, high)), ..) => (base, Vec::new(), [cells, high]),
                _ => (name, cells, Default::default()),
            };
            let variable = Variable {
                name,
                values,
                edges,
            };
            plain.push((variable, Vec::new()));
        }
        let first = plain.iter().position(|(_, errors)| !errors.is_empty());
        let quantities = plain.split_off(first.unwrap_or(plain.len().saturating_sub(1)));
        if plain.is_empty() {
            let message = "this line must name a variable, and then a measured quantity";
            return Err(Error::at_line(path, self.line, message));
        }
        let variables: Rc<[Variable]> = plain.into_iter().map(|(variable, _)| variable).collect();
        let count = quantities.len();
        let table = |(k, (quantity, errors)): (usize, (Variable, Vec<ErrorSource>))| {
            let qualifier = |line: &&str| {
                let cells = split(line, self.delimiter);
                let values = cells[1..].iter().map(String::as_str);
                let filled: Vec<&str> = values.filter(|cell| !cell.is_empty()).collect();
                // HEPData neither lines its values up with their columns, nor quotes their commas.
                let value = if filled.len() == count {
                    filled[k].into()
                } else {
                    filled.join(",")
                };
                (!value.is_empty())
                    .then(|| format!("{} = {value}", cells[0].trim_start_matches(['#', ':', ' '])))
            };
            let mut remarks = Vec::from_iter(self.title.map(String::from));
            remarks.extend(self.qualifiers.iter().filter_map(qualifier));
            Measurement {
                remarks,
                variables: variables.clone(),
                name: quantity.name,
                values: quantity.values,
                errors,
                others: Vec::new(),
            }
        };
        Ok(quantities.into_iter().enumerate().map(table).collect())
    }
}

pub fn tables(path: &Path, content: &str) -> Result<Vec<Measurement>> {
    let mut blocks = Vec::<CsvBlock>::new();
    let mut title = None;
    let mut qualifiers = Vec::new();
    // The last line that was neither a remark nor a row: the names, or more of a description.
    let mut header = None::<(usize, &str)>;
    let mut in_rows = false;
    let stray = |(number, line)| {
        let message = format!("{} is no row of numbers", quoted(line));
        Error::at_line(path, number, message)
    };
    for (number, line) in text::lines(content) {
        let line = line.trim_matches([' ', '\u{feff}', '\u{1a}']);
        if let Some(rest) = remark(line).map(str::trim) {
            if let Some(header) = header.take().filter(|_| in_rows) {
                return Err(stray(header));
            }
            in_rows = false;
            let entry = rest.split_once(':');
            match entry.filter(|(key, _)| !key.contains(DELIMITERS)) {
                Some(("name", name)) => {
                    title = Some(name.trim().trim_end_matches([',', ';', '\t', '"']))
                }
                None if qualifiers.len() < QUALIFIER_LIMIT => qualifiers.push(line),
                _ => {}
            }
        } else if line.starts_with('#') && !line.starts_with("#N/A")
            || line.trim_matches([',', ';', '\t', '"']).is_empty()
        {
            continue;
        } else if let Some((delimiter, cells)) = row(line) {
            if let Some((line, names)) = header.take() {
                let mut names = split(names, delimiter);
                let last_named = names.iter().rposition(|name| !name.is_empty());
                names.truncate(last_named.map_or(0, |last| last + 1));
                if names.len() > COLUMN_LIMIT || blocks.len() == TABLE_LIMIT {
                    let message =
                        format!("the limits are {COLUMN_LIMIT} columns and {TABLE_LIMIT} tables");
                    return Err(Error::at_line(path, line, message));
                }
                if in_rows && let Some(cell) = names.iter().find(|n| text::number(n).is_some()) {
                    let message = format!("the row with {cell} has text where numbers belong");
                    return Err(Error::at_line(path, line, message));
                }
                blocks.push(CsvBlock {
                    title,
                    qualifiers: std::mem::take(&mut qualifiers),
                    line,
                    delimiter,
                    columns: vec![Vec::new(); names.len()],
                    names,
                });
            }
            let nameless =
                || Error::at_line(path, number, "no line of names stands above this row");
            let block = blocks.last_mut().ok_or_else(nameless)?;
            block.push(path, number, cells)?;
            in_rows = true;
        } else if let Some(earlier) = header.replace((number, line)).filter(|_| in_rows) {
            return Err(stray(earlier));
        }
    }
    if let Some(header) = header {
        return Err(stray(header));
    }
    let mut tables = Vec::new();
    for block in blocks {
        tables.extend(block.tables(path)?);
        check_count(path, &tables)?;
    }
    Ok(tables)
}
