//! HEPData's CSV: remarks that start with `#:`, and a block of rows for each measured quantity.

use super::names;
use super::table::{COLUMN_LIMIT, Cell, Source, Table, Variable};
use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;
use std::path::Path;
use std::rc::Rc;

/// A spreadsheet may have put the remark in quotes.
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
    let (quote, mut quoted) = (if line.starts_with('\'') { '\'' } else { '"' }, false);
    let parts = line.split(|c| {
        quoted ^= c == quote;
        !quoted && c == delimiter
    });
    parts
        .take(COLUMN_LIMIT + 1)
        .map(|part| part.trim().trim_matches([quote, '\'']).trim().into())
        .collect()
}

/// The line's delimiter and cells, if most of them are numbers.
fn row(line: &str) -> Option<(char, Vec<String>)> {
    let delimiter = [';', '\t']
        .into_iter()
        .find(|&delimiter| line.contains(delimiter))
        .unwrap_or(',');
    let mut cells = split(line, delimiter);
    if delimiter == ';' {
        cells
            .iter_mut()
            .for_each(|cell| *cell = cell.replace(',', "."));
    }
    let filled = || {
        cells
            .iter()
            .filter(|cell| !matches!(cell.as_str(), "" | "-"))
    };
    let numbers = filled()
        .filter(|cell| text::number(cell.trim_end_matches('%')).is_some())
        .count();
    (cells.len() > 1 && 2 * numbers > filled().count()).then_some((delimiter, cells))
}

/// A line of names with its rows.
struct Block<'a> {
    /// The name of HEPData's table.
    title: Option<&'a str>,
    qualifiers: Vec<&'a str>,
    line: usize,
    delimiter: char,
    names: Vec<String>,
    columns: Vec<Vec<Cell>>,
}

impl Block<'_> {
    fn push(&mut self, path: &Path, line: usize, cells: Vec<String>) -> Result<()> {
        let count = self.names.len();
        if cells.len() < count || cells[count..].iter().any(|cell| !cell.is_empty()) {
            return Err(Error::at_line(
                path,
                line,
                format!("{} fields, where the header has {count}", cells.len()),
            ));
        }
        self.columns
            .iter_mut()
            .zip(cells)
            .for_each(|(column, text)| column.push(Cell { line, text }));
        Ok(())
    }

    /// The variables come first. The first quantity is the first column with errors, or else the last.
    fn tables(self, path: &Path) -> Result<Vec<Table>> {
        let (mut plain, mut errors) = (
            Vec::<(usize, Variable)>::new(),
            Vec::<(usize, Source)>::new(),
        );
        let mut columns = self
            .names
            .into_iter()
            .zip(self.columns)
            .enumerate()
            .peekable();
        while let Some((place, (name, cells))) = columns.next() {
            let mut partner = |first: &str, second: &str| {
                let base = name.strip_suffix(first)?;
                let (_, (_, cells)) =
                    columns.next_if(|(_, (next, _))| next.strip_suffix(second) == Some(base))?;
                Some((base.trim().to_owned(), cells))
            };
            match (
                partner(" LOW", " HIGH"),
                partner(" +", " -"),
                plain.last_mut(),
            ) {
                (Some((base, high)), _, Some((_, variable))) if variable.name == base => {
                    variable.edges = [cells, high]
                }
                (Some((name, high)), ..) => plain.push((
                    place,
                    Variable {
                        name,
                        values: Vec::new(),
                        edges: [cells, high],
                    },
                )),
                (_, Some((name, minus)), Some(&mut (owner, _))) => {
                    let shifts = cells
                        .into_iter()
                        .zip(minus)
                        .enumerate()
                        .map(|(row, (plus, minus))| (row, plus, Some(minus)));
                    errors.push((
                        owner,
                        Source {
                            kind: names::kind(&name),
                            name,
                            shifts: shifts.collect(),
                        },
                    ));
                }
                _ => plain.push((
                    place,
                    Variable {
                        name,
                        values: cells,
                        ..Variable::default()
                    },
                )),
            }
        }
        let first = plain
            .iter()
            .position(|(place, _)| errors.first().is_some_and(|(owner, _)| owner == place));
        let quantities = plain.split_off(first.unwrap_or(plain.len().saturating_sub(1)));
        if plain.is_empty() {
            return Err(Error::at_line(
                path,
                self.line,
                "this line must name a variable, and then a measured quantity",
            ));
        }
        let variables: Rc<[Variable]> = plain.into_iter().map(|(_, variable)| variable).collect();
        let count = quantities.len();
        let table = |(k, (place, quantity)): (usize, (usize, Variable))| {
            let qualifier = |line: &&str| {
                let cells = split(line, self.delimiter);
                let filled: Vec<&str> = cells[1..]
                    .iter()
                    .map(String::as_str)
                    .filter(|cell| !cell.is_empty())
                    .collect();
                // HEPData neither lines its values up with their columns, nor quotes their commas.
                let value = if filled.len() == count {
                    filled[k].into()
                } else {
                    filled.join(",")
                };
                (!value.is_empty())
                    .then(|| format!("{} = {value}", cells[0].trim_start_matches(['#', ':', ' '])))
            };
            let remarks = self
                .title
                .map(String::from)
                .into_iter()
                .chain(self.qualifiers.iter().filter_map(qualifier))
                .collect();
            let errors = errors
                .extract_if(.., |(owner, _)| *owner == place)
                .map(|(_, source)| source)
                .collect();
            let (name, values) = (quantity.name, quantity.values);
            Table {
                remarks,
                variables: variables.clone(),
                name,
                values,
                errors,
                others: Vec::new(),
            }
        };
        Ok(quantities.into_iter().enumerate().map(table).collect())
    }
}

pub fn tables(path: &Path, content: &str) -> Result<Vec<Table>> {
    let (mut blocks, mut title, mut qualifiers) = (Vec::<Block>::new(), None, Vec::new());
    // The last line that was neither a remark nor a row: the names, or more of a description.
    let (mut header, mut in_rows) = (None::<(usize, &str)>, false);
    let stray = |(number, line)| {
        Error::at_line(
            path,
            number,
            format!("{} is no row of numbers", quoted(line)),
        )
    };
    for (number, line) in text::lines(content) {
        let line = line.trim_matches([' ', '\u{feff}', '\u{1a}']);
        if let Some(rest) = remark(line).map(str::trim) {
            if let Some(header) = header.take().filter(|_| in_rows) {
                return Err(stray(header));
            }
            in_rows = false;
            match rest
                .split_once(':')
                .filter(|(key, _)| !key.contains([',', ';', '\t']))
            {
                Some(("name", name)) => {
                    title = Some(name.trim().trim_end_matches([',', ';', '\t', '"']))
                }
                None if qualifiers.len() < 20 => qualifiers.push(line),
                _ => {}
            }
        } else if line.starts_with('#') && !line.starts_with("#N/A")
            || line.trim_matches([',', ';', '\t', '"']).is_empty()
        {
            continue;
        } else if let Some((delimiter, cells)) = row(line) {
            if let Some((line, names)) = header.take() {
                let mut names = split(names, delimiter);
                names.truncate(
                    names
                        .iter()
                        .rposition(|name| !name.is_empty())
                        .map_or(0, |last| last + 1),
                );
                if names.len() > COLUMN_LIMIT || blocks.len() == super::TABLE_LIMIT {
                    let message = format!(
                        "the limits are {COLUMN_LIMIT} columns and {} tables",
                        super::TABLE_LIMIT
                    );
                    return Err(Error::at_line(path, line, message));
                }
                if let Some(cell) = names
                    .iter()
                    .find(|name| in_rows && text::number(name).is_some())
                {
                    return Err(Error::at_line(
                        path,
                        line,
                        format!("the row with {cell} has text where numbers belong"),
                    ));
                }
                let (columns, qualifiers) = (
                    vec![Vec::new(); names.len()],
                    std::mem::take(&mut qualifiers),
                );
                blocks.push(Block {
                    title,
                    qualifiers,
                    line,
                    delimiter,
                    names,
                    columns,
                });
            }
            let nameless =
                || Error::at_line(path, number, "no line of names stands above this row");
            blocks
                .last_mut()
                .ok_or_else(nameless)?
                .push(path, number, cells)?;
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
        super::check_count(path, &tables)?;
    }
    Ok(tables)
}
