//! A table of measurements, whatever file it came from, and its points.

use super::choice::Choice;
use super::names::{self, SourceKind};
use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;
use std::path::Path;
use std::rc::Rc;

/// More points would only hide each other.
pub const POINT_LIMIT: usize = 10_000;
pub const COLUMN_LIMIT: usize = 1000;
pub const TABLE_LIMIT: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub edges: Option<[f64; 2]>,
    pub value: f64,
    /// The whole error, downwards and upwards.
    pub error: [f64; 2],
    /// The part of the error that is known to be statistical.
    pub statistical: [f64; 2],
}

#[derive(Clone)]
pub struct TextCell {
    pub line: usize,
    /// The cell's content, in which a decimal comma has become a point.
    pub text: String,
}

/// What the value is a function of. Each list has a cell for every row, or none.
#[derive(Default)]
pub struct Variable {
    pub name: String,
    pub values: Vec<TextCell>,
    pub edges: [Vec<TextCell>; 2],
}

/// One source of error.
pub struct ErrorSource {
    pub name: String,
    pub kind: SourceKind,
    pub shifts: Vec<Shift>,
}

/// How far one source of error moves the value of one row.
pub struct Shift {
    pub row: usize,
    pub plus: TextCell,
    /// `None` stands for the opposite of `plus`.
    pub minus: Option<TextCell>,
}

pub struct Measurement {
    /// What tells this table from the others in its file, besides its `name`.
    pub remarks: Vec<String>,
    pub variables: Rc<[Variable]>,
    pub name: String,
    pub values: Vec<TextCell>,
    pub errors: Vec<ErrorSource>,
    /// The names of the columns that are neither a variable, the value nor an error.
    pub others: Vec<String>,
}

pub fn check_count(path: &Path, tables: &[Measurement]) -> Result<()> {
    if tables.len() > TABLE_LIMIT {
        let message = format!("has more than the limit of {TABLE_LIMIT} tables");
        return Err(Error::file(path, message));
    }
    Ok(())
}

impl TextCell {
    /// Whether the cell has one of HEPData's marks for "none".
    pub fn is_blank(&self) -> bool {
        matches!(self.text.as_str(), "" | "-")
    }

    fn number_in(&self, text: &str, path: &Path, column: &str) -> Result<f64> {
        let number = text::number(text).filter(|v| v.abs() < 1e30);
        number.ok_or_else(|| {
            let [column, text] = [column, &self.text].map(quoted);
            let message = format!("{column} is {text}, which is not a finite number");
            Error::at_line(path, self.line, message)
        })
    }

    fn number(&self, path: &Path, column: &str) -> Result<f64> {
        self.number_in(&self.text, path, column)
    }

    /// An error of `value`, which may be a percentage of it.
    fn shift(&self, value: f64, path: &Path, column: &str) -> Result<f64> {
        match self.text.strip_suffix('%') {
            _ if self.is_blank() => Ok(0.0),
            Some(percent) => Ok(0.01 * value * self.number_in(percent.trim(), path, column)?),
            None => self.number(path, column),
        }
    }
}

impl Variable {
    fn has_bins(&self) -> bool {
        !self.edges[0].is_empty()
    }
}

impl Measurement {
    pub fn describe(&self) -> String {
        let shown = self.remarks.iter().take(6);
        let remarks: Vec<String> = shown.map(|remark| names::shortened(remark)).collect();
        let name = names::shortened(&self.name);
        if remarks.is_empty() {
            name
        } else {
            format!("{name} ({})", remarks.join(", "))
        }
    }

    /// The variables that give a point its place and its edges. Some tables have the bins of x
    /// and its mean as two.
    fn abscissa(&self, path: &Path, choice: &Choice) -> Result<[&Variable; 2]> {
        let is_x = |variable: &Variable| names::X.contains(&names::key(&variable.name).as_str());
        let fits = |variable: &&Variable| match &choice.x {
            Some(wanted) => names::key(&variable.name) == names::key(wanted),
            None => choice.booked || is_x(variable),
        };
        match self.variables.iter().filter(fits).collect::<Vec<_>>()[..] {
            [only] => Ok([only, only]),
            [mean, bin] | [bin, mean]
                if is_x(mean) && is_x(bin) && !mean.has_bins() && bin.has_bins() =>
            {
                Ok([mean, bin])
            }
            _ => {
                let listed = names::list(self.variables.iter().map(|variable| &variable.name));
                let message =
                    format!("it is not clear which variable to draw against. It has {listed}");
                Err(Error::file(path, message).with_mend("Name one with --columns x=NAME"))
            }
        }
    }

    /// The sources that add up to the whole error. If a total is given, its parts are left out.
    fn counted(&self, path: &Path, choice: &Choice) -> Result<Vec<&ErrorSource>> {
        let error_names = || self.errors.iter().map(|source| &source.name);
        if let Some(wanted) = &choice.errors {
            let same = |a: &String, b: &String| names::key(a) == names::key(b);
            let is_absent = |name: &&String| !error_names().any(|known| same(known, name));
            if let Some(absent) = wanted.iter().find(is_absent) {
                let listed = names::list(error_names().chain(&self.others));
                let message = format!("has no error {}. It has {listed}", quoted(absent));
                return Err(Error::file(path, message));
            }
            let is_wanted =
                |source: &&ErrorSource| wanted.iter().any(|name| same(&source.name, name));
            return Ok(self.errors.iter().filter(is_wanted).collect());
        }
        let count = |kind| self.errors.iter().filter(|s| s.kind == kind).count();
        let totals = count(SourceKind::Total);
        let systematic_totals = count(SourceKind::SystematicTotal);
        if totals > 1 || systematic_totals > 1 {
            let listed = names::list(error_names());
            let message = format!("more than one of the errors {listed} seems to be a total");
            return Err(Error::file(path, message)
                .with_mend("Name those to add with --columns errors=NAME+NAME"));
        }
        let counts = |source: &&ErrorSource| match source.kind {
            SourceKind::Total => true,
            SourceKind::Systematic => totals + systematic_totals == 0,
            _ => totals == 0,
        };
        Ok(self.errors.iter().filter(counts).collect())
    }

    /// The errors of each row downwards and upwards, with the sources in quadrature.
    fn add_up(
        &self,
        path: &Path,
        sources: &[&ErrorSource],
        values: &[Option<f64>],
    ) -> Result<Vec<[f64; 2]>> {
        let mut sums = vec![[0.0f64; 2]; values.len()];
        for source in sources {
            for Shift { row, plus, minus } in &source.shifts {
                let Some(value) = values[*row] else { continue };
                let plus = plus.shift(value, path, &source.name)?;
                let minus = minus
                    .as_ref()
                    .map_or(Ok(-plus), |minus| minus.shift(value, path, &source.name))?;
                // Both shifts of a source may go the same way.
                let [down, up] = sums[*row];
                sums[*row] = [
                    down.hypot(plus.min(minus).min(0.0)),
                    up.hypot(plus.max(minus).max(0.0)),
                ];
            }
        }
        Ok(sums)
    }

    /// The table's points, with a line for each thing that the user should know of them.
    pub fn points(&self, path: &Path, choice: &Choice) -> Result<(Vec<Point>, Vec<String>)> {
        let rows = self.values.len();
        if rows > POINT_LIMIT {
            let message = format!("has {rows} points, and the limit is {POINT_LIMIT}");
            return Err(Error::file(path, message));
        }
        let name = quoted(&self.name);
        let Some(scale) = names::scale(&self.name) else {
            let message = format!("{name} has a unit, and an asymmetry has none");
            return Err(Error::file(path, message));
        };
        let [place, bin] = self.abscissa(path, choice)?;
        let counted = self.counted(path, choice)?;
        let value = |cell: &TextCell| {
            (!cell.is_blank())
                .then(|| cell.number(path, &self.name))
                .transpose()
        };
        let values = self.values.iter().map(value).collect::<Result<Vec<_>>>()?;
        let mut statistical = counted.clone();
        statistical.retain(|source| source.kind == SourceKind::Statistical);
        let errors = self.add_up(path, &counted, &values)?;
        let statistical_errors = self.add_up(path, &statistical, &values)?;
        let mut points = Vec::new();
        for (row, value) in values.iter().enumerate() {
            let Some(value) = value else { continue };
            let line = self.values[row].line;
            let filled =
                |cells: &'_ [TextCell]| cells.get(row).filter(|cell| !cell.is_blank()).cloned();
            let edges = match (filled(&bin.edges[0]), filled(&bin.edges[1])) {
                (Some(low), Some(high)) => Some([
                    low.number(path, "the lower edge")?,
                    high.number(path, "the upper edge")?,
                ]),
                _ => None,
            };
            let x = match (filled(&place.values), edges) {
                (Some(cell), _) => cell.number(path, &place.name)?,
                (None, Some([low, high])) => 0.5 * (low + high),
                (None, None) => return Err(Error::at_line(path, line, "this value has no x")),
            };
            if let Some([low, high]) = edges.filter(|[low, high]| low > high) {
                let message = format!("the bin runs from {low} down to {high}");
                return Err(Error::at_line(path, line, message));
            }
            points.push(Point {
                x,
                edges: edges.filter(|[low, high]| low < high),
                value: scale * value,
                error: errors[row].map(|side| scale * side),
                statistical: statistical_errors[row].map(|side| scale * side),
            });
        }
        if points.is_empty() {
            return Err(Error::file(path, format!("has no value of {name}")));
        }
        let mut notes = self.report([place, bin], &counted);
        if scale != 1.0 {
            notes.push("the values are in percent, and are divided by 100".into());
        }
        let blank = values.len() - points.len();
        notes.extend((blank > 0).then(|| format!("rows without a value are left out: {blank}")));
        Ok((points, notes))
    }

    /// A note on the columns that are used, and one on those that are not.
    fn report(&self, [place, bin]: [&Variable; 2], counted: &[&ErrorSource]) -> Vec<String> {
        let edges = if bin.has_bins() { " with its bins" } else { "" };
        let errors = match counted {
            [] => "no errors".into(),
            [only] => format!("the error {}", quoted(&only.name)),
            _ => format!(
                "the errors {} in quadrature",
                names::list(counted.iter().map(|source| &source.name))
            ),
        };
        let [value, x] = [&self.name, &place.name].map(|name| quoted(name));
        let used = format!("using {value} against {x}{edges}, and {errors}");
        let variables = self
            .variables
            .iter()
            .filter(|&v| !std::ptr::eq(v, place) && !std::ptr::eq(v, bin));
        let sources = self
            .errors
            .iter()
            .filter(|&source| !counted.iter().any(|&c| std::ptr::eq(c, source)));
        let unused: Vec<&String> = variables
            .map(|v| &v.name)
            .chain(sources.map(|s| &s.name))
            .chain(&self.others)
            .collect();
        let unused = (!unused.is_empty()).then(|| format!("passed over: {}", names::list(unused)));
        [used].into_iter().chain(unused).collect()
    }
}
