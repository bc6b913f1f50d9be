//! A table with one line of names.

use super::choice::Choice;
use super::names::{self, SourceKind, key};
use super::scale::is_compound;
use super::table::{
    COLUMN_LIMIT, ErrorSource, Measurement, POINT_LIMIT, Shift, TextCell, Variable,
};
use crate::error::{Error, Result};
use crate::quoting::quoted;
use crate::stored::columns::{Columns, LineKind};
use crate::stored::input::Input;
use std::path::Path;

/// The names as they are written, since `stat+` and `stat-` have one key.
fn spelled(columns: &Columns, header: &str) -> Vec<String> {
    let mut fields = Vec::new();
    let header = header.trim_start_matches(['#', '!', '%', '/', ' ', '\t', '\u{feff}']);
    // With a line number beyond the header's own, the header is split as a row is.
    columns.classify(usize::MAX, header, &mut fields);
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

struct NamedCells {
    name: String,
    cells: Vec<TextCell>,
}

fn read(mut input: Input, required: &[&[&str]]) -> Result<Vec<NamedCells>> {
    let (columns, first) = Columns::read(&mut input, required)
        .map_err(|error| error.with_mend("Give other names with --columns x=NAME,value=NAME"))?;
    if columns.names.len() > COLUMN_LIMIT {
        let message = format!("the limit is {COLUMN_LIMIT} columns");
        return Err(Error::at_line(&input.path, columns.line, message));
    }
    let header = first
        .lines()
        .find(|&(number, _)| number == columns.line)
        .map_or(&[][..], |(_, line)| line);
    let names = spelled(&columns, &String::from_utf8_lossy(header));
    let mut cells = vec![Vec::new(); names.len()];
    let mut piece = Some(first);
    while let Some(lines) = piece {
        for (line, bytes) in lines.lines() {
            let text = String::from_utf8_lossy(bytes);
            let mut fields = Vec::new();
            match columns.classify(line, &text, &mut fields) {
                LineKind::Other => continue,
                LineKind::Miscounted(count) => {
                    return Err(Error::at_line(&input.path, line, columns.miscount(count)));
                }
                LineKind::Row if cells[0].len() == POINT_LIMIT => {
                    let message = format!("the limit is {POINT_LIMIT} points");
                    return Err(Error::at_line(&input.path, line, message));
                }
                LineKind::Row => {}
            }
            for (place, cells) in cells.iter_mut().enumerate() {
                let field = fields.get(place).copied().unwrap_or("");
                let text = if columns.delimiter == Some(';') {
                    field.replace(',', ".")
                } else {
                    field.into()
                };
                cells.push(TextCell { line, text });
            }
        }
        piece = input.next_piece()?;
    }
    let named = names.into_iter().zip(cells);
    Ok(named
        .map(|(name, cells)| NamedCells { name, cells })
        .collect())
}

/// The columns that no role has taken yet.
struct FreeColumns<'a> {
    path: &'a Path,
    columns: Vec<NamedCells>,
}

impl FreeColumns<'_> {
    /// Takes out the column whose name fits. There must not be two of them.
    fn take(&mut self, fits: impl Fn(&str) -> bool) -> Result<Option<NamedCells>> {
        let mut taken = Vec::from_iter(self.columns.extract_if(.., |column| fits(&column.name)));
        if let [a, b, ..] = &taken[..] {
            let [a, b] = [a, b].map(|column| quoted(&column.name));
            let error = Error::file(self.path, format!("the columns {a} and {b} mean the same"));
            return Err(error.with_mend("Rename one, or choose with --columns"));
        }
        Ok(taken.pop())
    }

    /// Takes out the lower and the upper column whose name fits, once its mark of the side is gone.
    fn sides(&mut self, fits: impl Fn(&str) -> bool) -> Result<Option<[NamedCells; 2]>> {
        let is_on = |wanted, name: &str| {
            let (base, side) = names::side(name);
            side == Some(wanted) && fits(base)
        };
        let lower = self.take(|name| is_on(names::LOWER, name))?;
        let upper = self.take(|name| is_on(names::UPPER, name))?;
        match (lower, upper) {
            (Some(lower), Some(upper)) => Ok(Some([lower, upper])),
            (Some(alone), _) | (_, Some(alone)) => {
                let name = quoted(&alone.name);
                let message = format!("the column {name} has no partner for the other side");
                Err(Error::file(self.path, message))
            }
            _ => Ok(None),
        }
    }

    /// Takes out the error called `base`.
    fn source(&mut self, base: &str) -> Result<Option<ErrorSource>> {
        // Here a lower error may be written with either sign.
        let signed = |sign: &str, cell: TextCell| {
            let size = cell.text.trim_start_matches(['+', '-', '\u{2212}']);
            let text = match size {
                // In a plain table, a blank does not stand for 0.
                "" => "missing".into(),
                _ => format!("{sign}{size}"),
            };
            TextCell { text, ..cell }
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
        for (row, plus) in upper.cells.into_iter().enumerate() {
            let minus = (lower.as_ref()).map(|lower| signed("-", lower.cells[row].clone()));
            let plus = signed("", plus);
            shifts.push(Shift { row, plus, minus });
        }
        Ok(Some(ErrorSource {
            name: base.into(),
            kind: names::kind(base),
            shifts,
        }))
    }
}

pub fn table(input: Input, choice: &Choice) -> Result<Measurement> {
    let path = input.path.clone();
    let quantity = choice.quantity;
    let xs: Vec<String> = match &choice.x {
        Some(name) => vec![key(name)],
        None => names::X.map(String::from).into(),
    };
    let usual = ["value".into()]
        .into_iter()
        .chain(["", "p", "d", "n"].map(|target| format!("{quantity}{target}")))
        .chain((quantity == "all").then(|| "asymll".into()));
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
    let columns = read(input, &[&required[0], &required[1]])?;
    let keys: Vec<String> = columns.iter().map(|column| key(&column.name)).collect();
    let mut pool = FreeColumns {
        path: &path,
        columns,
    };

    let is_x = |name: &str| xs.contains(&key(name));
    let mut variable = Variable {
        name: xs[0].clone(),
        ..Variable::default()
    };
    if let Some(sides) = pool.sides(is_x)? {
        variable.edges = sides.map(|side| side.cells);
    }
    if let Some(x) = pool.take(is_x)? {
        variable.name = x.name;
        variable.values = x.cells;
    }
    // "A1/D" has the key of "A1d", which may also be written "A1-d".
    let is_meant = |name: &str| choice.value.is_some() || !is_compound(&name.replace('-', ""));
    let is_value = |name: &str| values.contains(&key(name)) && is_meant(name);
    let Some(NamedCells { name, cells }) = pool.take(is_value)? else {
        return Err(Error::file(&path, format!("has no column {}", values[0])));
    };

    let chosen = choice.errors.as_deref().unwrap_or_default();
    let is_chosen = |base: &str| chosen.iter().any(|wanted| key(wanted) == key(base));
    let bases = pool.columns.iter().map(|NamedCells { name, .. }| {
        if is_chosen(name) {
            name
        } else {
            names::side(name).0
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
        errors.extend(pool.source(&base)?);
    }
    // A plain "error" is the total, but beside a systematic error alone it is the statistical one.
    let has = |kind| {
        errors
            .iter()
            .any(|source: &ErrorSource| source.kind == kind)
    };
    let has_systematic = has(SourceKind::Systematic) || has(SourceKind::SystematicTotal);
    let meaning = match (has(SourceKind::Statistical), has_systematic) {
        (false, true) => SourceKind::Statistical,
        _ => SourceKind::Total,
    };
    for source in &mut errors {
        if source.kind == SourceKind::Unspecified && !key(&source.name).contains("cor") {
            source.kind = meaning;
        }
    }

    let others = pool.columns.into_iter().map(|column| column.name);
    Ok(Measurement {
        remarks: Vec::new(),
        variables: [variable].into(),
        name,
        values: cells,
        errors,
        others: others.filter(|name| !name.is_empty()).collect(),
    })
}
