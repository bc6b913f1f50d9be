//! A table with one line of names.

use super::Choice;
use super::names::{self, Kind, key};
use super::table::{COLUMN_LIMIT, Cell, POINT_LIMIT, Source, Table, Variable};
use crate::error::{Error, Result};
use crate::quoting::quoted;
use crate::stored::columns::{Columns, Line};
use crate::stored::input::Input;
use std::path::Path;

/// The names as they are written, since `stat+` and `stat-` have one key.
fn spelled(columns: &Columns, header: &str) -> Vec<String> {
    let mut fields = Vec::new();
    columns.classify(
        usize::MAX,
        header.trim_start_matches(['#', '!', '%', '/', ' ', '\t', '\u{feff}']),
        &mut fields,
    );
    let mut fields = fields.into_iter();
    let spelling = |name: &String| {
        let field = fields
            .clone()
            .position(|field| key(field) == key(name))
            .and_then(|skipped| fields.nth(skipped));
        field.map_or_else(|| name.clone(), String::from)
    };
    columns.names.iter().map(spelling).collect()
}

/// The names, and each one's cells.
fn read(mut input: Input, required: &[&[&str]]) -> Result<(Vec<String>, Vec<Vec<Cell>>)> {
    let (columns, first) = Columns::read(&mut input, required)
        .map_err(|error| error.with_mend("Give other names with --columns x=NAME,value=NAME"))?;
    if columns.names.len() > COLUMN_LIMIT {
        return Err(Error::at_line(
            &input.path,
            columns.line,
            format!("the limit is {COLUMN_LIMIT} columns"),
        ));
    }
    let header = first
        .lines()
        .find(|&(number, _)| number == columns.line)
        .map_or(&[][..], |(_, line)| line);
    let names = spelled(&columns, &String::from_utf8_lossy(header));
    let (mut cells, mut piece) = (vec![Vec::new(); names.len()], Some(first));
    while let Some(lines) = piece {
        for (line, bytes) in lines.lines() {
            let (text, mut fields) = (String::from_utf8_lossy(bytes), Vec::new());
            match columns.classify(line, &text, &mut fields) {
                Line::Other => continue,
                Line::Miscounted(count) => {
                    return Err(Error::at_line(&input.path, line, columns.miscount(count)));
                }
                Line::Row if cells[0].len() == POINT_LIMIT => {
                    return Err(Error::at_line(
                        &input.path,
                        line,
                        format!("the limit is {POINT_LIMIT} points"),
                    ));
                }
                Line::Row => {}
            }
            for (place, cells) in cells.iter_mut().enumerate() {
                let field = fields.get(place).copied().unwrap_or("");
                let text = if columns.delimiter == Some(';') {
                    field.replace(',', ".")
                } else {
                    field.into()
                };
                cells.push(Cell { line, text });
            }
        }
        piece = input.next_piece()?;
    }
    Ok((names, cells))
}

/// A name with its cells.
type Column = (String, Vec<Cell>);

/// The columns that no role has taken yet.
struct Pool<'a> {
    path: &'a Path,
    columns: Vec<Column>,
}

impl Pool<'_> {
    fn take(&mut self, fits: impl Fn(&str) -> bool) -> Result<Option<Column>> {
        let mut taken: Vec<_> = self
            .columns
            .extract_if(.., |(name, _)| fits(name))
            .collect();
        if let [(a, _), (b, _), ..] = &taken[..] {
            let message = format!("the columns {} and {} mean the same", quoted(a), quoted(b));
            return Err(
                Error::file(self.path, message).with_mend("Rename one, or choose with --columns")
            );
        }
        Ok(taken.pop())
    }

    fn sides(&mut self, fits: impl Fn(&str) -> bool) -> Result<Option<[Column; 2]>> {
        let mut side = |wanted| {
            self.take(|name| matches!(names::side(name), (base, Some(side)) if side == wanted && fits(base)))
        };
        match (side(0)?, side(1)?) {
            (Some(lower), Some(upper)) => Ok(Some([lower, upper])),
            (Some((name, _)), _) | (_, Some((name, _))) => Err(Error::file(
                self.path,
                format!(
                    "the column {} has no partner for the other side",
                    quoted(&name)
                ),
            )),
            _ => Ok(None),
        }
    }

    /// `relative` errors are percentages of the value.
    fn source(&mut self, base: &str, relative: bool) -> Result<Option<Source>> {
        let path = self.path;
        // Here a lower error may be written with either sign.
        let signed = |sign: &str, name: &str, cell: Cell| {
            let size = cell.text.trim_start_matches(['+', '-', '\u{2212}']);
            if size.is_empty() {
                return Err(Error::at_line(
                    path,
                    cell.line,
                    format!("{} is empty; write 0 for no error", quoted(name)),
                ));
            }
            let percent = if relative && !size.ends_with('%') {
                "%"
            } else {
                ""
            };
            Ok(Cell {
                text: format!("{sign}{size}{percent}"),
                ..cell
            })
        };
        let is_it = |name: &str| key(name) == key(base);
        let (upper, lower) = match self.sides(is_it)? {
            Some([lower, upper]) => (upper, Some(lower)),
            None => match self.take(is_it)? {
                Some(both) => (both, None),
                None => return Ok(None),
            },
        };
        let mut shifts = Vec::new();
        for (row, plus) in upper.1.into_iter().enumerate() {
            let minus = lower
                .as_ref()
                .map(|(name, cells)| signed("-", name, cells[row].clone()))
                .transpose()?;
            shifts.push((row, signed("", &upper.0, plus)?, minus));
        }
        Ok(Some(Source {
            name: base.into(),
            kind: names::kind(base),
            shifts,
        }))
    }
}

pub fn table(input: Input, choice: &Choice) -> Result<Table> {
    let (path, quantity) = (input.path.clone(), choice.quantity);
    let xs: Vec<String> = choice
        .x
        .as_ref()
        .map_or(names::X.map(String::from).into(), |name| vec![key(name)]);
    let usual = ["value".into()]
        .into_iter()
        .chain(["", "p", "d", "n"].map(|target| format!("{quantity}{target}")));
    let values: Vec<String> = match &choice.value {
        Some(name) => vec![key(name)],
        None => usual.chain(["asymmetry".into(), "asym".into()]).collect(),
    };
    let edges = xs
        .iter()
        .flat_map(|x| ["lo", "low", "lower", "min"].map(|mark| format!("{x}{mark}")));
    let located: Vec<String> = xs.iter().cloned().chain(edges).collect();
    let required =
        [&located, &values].map(|keys| keys.iter().map(String::as_str).collect::<Vec<_>>());
    let (names, cells) = read(input, &[&required[0], &required[1]])?;
    let keys: Vec<String> = names.iter().map(|name| key(name)).collect();
    let mut pool = Pool {
        path: &path,
        columns: names.into_iter().zip(cells).collect(),
    };

    let edges = pool
        .sides(|base| xs.contains(&key(base)))?
        .map(|sides| sides.map(|(_, cells)| cells));
    let (x_name, x_values) = pool
        .take(|name| xs.contains(&key(name)))?
        .unwrap_or_else(|| (xs[0].clone(), Vec::new()));
    let variable = Variable {
        name: x_name,
        values: x_values,
        edges: edges.unwrap_or_default(),
    };
    let absent = || Error::file(&path, format!("has no column {}", values[0]));
    let (name, values) = pool
        .take(|name| values.contains(&key(name)))?
        .ok_or_else(absent)?;

    let is_chosen = |base: &str| {
        choice
            .errors
            .iter()
            .flatten()
            .any(|wanted| key(wanted) == key(base))
    };
    let bases = pool.columns.iter().map(|(column, _)| {
        if is_chosen(column) {
            column
        } else {
            names::side(column).0
        }
    });
    let is_error = |base: &&str| {
        if choice.errors.is_some() {
            is_chosen(base)
        } else {
            names::is_error(base, &key(&name), &keys)
        }
    };
    let mut errors = Vec::new();
    for base in bases.filter(is_error).map(String::from).collect::<Vec<_>>() {
        errors.extend(pool.source(&base, base.contains('%') && !name.contains('%'))?);
    }
    // Beside a statistical error a plain "error" is the total; beside a systematic one alone it is statistical.
    let has = |kind| errors.iter().any(|source: &Source| source.kind == kind);
    let meaning = match (
        has(Kind::Statistical),
        has(Kind::Systematic) || has(Kind::SystematicTotal),
    ) {
        (false, true) => Kind::Statistical,
        _ => Kind::Total,
    };
    let is_bare = |source: &&mut Source| {
        source.kind == Kind::Unspecified && !key(&source.name).contains("cor")
    };
    errors
        .iter_mut()
        .filter(is_bare)
        .for_each(|source| source.kind = meaning);

    let others = pool
        .columns
        .into_iter()
        .map(|(name, _)| name)
        .filter(|name| !name.is_empty())
        .collect();
    Ok(Table {
        remarks: Vec::new(),
        variables: [variable].into(),
        name,
        values,
        errors,
        others,
    })
}
