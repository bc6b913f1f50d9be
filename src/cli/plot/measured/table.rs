//! A table of measurements, whatever file it came from, and its points.

use super::names::{self, Kind};
use super::{Choice, Point};
use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;
use std::path::Path;
use std::rc::Rc;

/// More would only hide each other.
pub const POINT_LIMIT: usize = 10_000;
pub const COLUMN_LIMIT: usize = 1000;

#[derive(Clone)]
pub struct Cell {
    pub line: usize,
    /// With a decimal point.
    pub text: String,
}

/// What the value is a function of. Each list has a cell for every row, or none.
#[derive(Default)]
pub struct Variable {
    pub name: String,
    pub values: Vec<Cell>,
    pub edges: [Vec<Cell>; 2],
}

/// One source of error.
pub struct Source {
    pub name: String,
    pub kind: Kind,
    /// For each row that has it, the shifts called plus and minus. `None` is the opposite of plus.
    pub shifts: Vec<(usize, Cell, Option<Cell>)>,
}

pub struct Table {
    /// What tells it from the others in its file, besides its `name`.
    pub remarks: Vec<String>,
    pub variables: Rc<[Variable]>,
    pub name: String,
    pub values: Vec<Cell>,
    pub errors: Vec<Source>,
    /// Columns that are none of these.
    pub others: Vec<String>,
}

impl Cell {
    /// HEPData's marks for "none".
    pub fn is_blank(&self) -> bool {
        matches!(self.text.as_str(), "" | "-")
    }

    fn number_in(&self, text: &str, path: &Path, column: &str) -> Result<f64> {
        text::number(text)
            .filter(|v| v.abs() < 1e30)
            .ok_or_else(|| {
                let [column, text] = [column, &self.text].map(quoted);
                Error::at_line(
                    path,
                    self.line,
                    format!("{column} is {text}, which is not a finite number"),
                )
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

impl Table {
    pub fn describe(&self) -> String {
        let remarks: Vec<String> = self
            .remarks
            .iter()
            .take(6)
            .map(|remark| names::shortened(remark))
            .collect();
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
        let fits = |variable: &&Variable| match &choice.x {
            Some(wanted) => names::key(&variable.name) == names::key(wanted),
            None => choice.booked || names::X.contains(&names::key(&variable.name).as_str()),
        };
        let is_x = |variable: &Variable| names::X.contains(&names::key(&variable.name).as_str());
        match self.variables.iter().filter(fits).collect::<Vec<_>>()[..] {
            [only] => Ok([only, only]),
            [a, b] if is_x(a) && is_x(b) && a.edges[0].is_empty() != b.edges[0].is_empty() => {
                Ok(if a.edges[0].is_empty() {
                    [a, b]
                } else {
                    [b, a]
                })
            }
            _ => {
                let listed = names::list(self.variables.iter().map(|variable| &variable.name));
                let message =
                    format!("it is not clear which variable to draw against. It has {listed}");
                Err(Error::file(path, message).with_mend("Name one with --columns x=NAME"))
            }
        }
    }

    /// Those that add up to the whole error. A total stands for its parts.
    fn counted(&self, path: &Path, choice: &Choice) -> Result<Vec<&Source>> {
        if let Some(wanted) = &choice.errors {
            let is_named =
                |source: &Source, name: &String| names::key(&source.name) == names::key(name);
            if let Some(absent) = wanted
                .iter()
                .find(|name| !self.errors.iter().any(|source| is_named(source, name)))
            {
                let listed = names::list(
                    self.errors
                        .iter()
                        .map(|source| &source.name)
                        .chain(&self.others),
                );
                return Err(Error::file(
                    path,
                    format!("has no error {}. It has {listed}", quoted(absent)),
                ));
            }
            return Ok(self
                .errors
                .iter()
                .filter(|source| wanted.iter().any(|name| is_named(source, name)))
                .collect());
        }
        let count = |kind| {
            self.errors
                .iter()
                .filter(|source| source.kind == kind)
                .count()
        };
        let (totals, systematic_totals) = (count(Kind::Total), count(Kind::SystematicTotal));
        if totals > 1 || systematic_totals > 1 {
            let listed = names::list(self.errors.iter().map(|source| &source.name));
            let message = format!("more than one of the errors {listed} seems to be a total");
            return Err(Error::file(path, message)
                .with_mend("Name those to add with --columns errors=NAME+NAME"));
        }
        let counts = |source: &&Source| match source.kind {
            Kind::Total => true,
            Kind::Systematic => totals + systematic_totals == 0,
            _ => totals == 0,
        };
        Ok(self.errors.iter().filter(counts).collect())
    }

    /// The errors of each row downwards and upwards, with the sources in quadrature.
    fn add_up(
        &self,
        path: &Path,
        sources: &[&Source],
        values: &[Option<f64>],
    ) -> Result<Vec<[f64; 2]>> {
        let mut sums = vec![[0.0f64; 2]; values.len()];
        for source in sources {
            for (row, plus, minus) in &source.shifts {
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

    /// With a line for each thing that the user should know of them.
    pub fn points(&self, path: &Path, choice: &Choice) -> Result<(Vec<Point>, Vec<String>)> {
        if self.values.len() > POINT_LIMIT {
            return Err(Error::file(
                path,
                format!(
                    "has {} points, and the limit is {POINT_LIMIT}",
                    self.values.len()
                ),
            ));
        }
        let scale = names::scale(&self.name).ok_or_else(|| {
            Error::file(
                path,
                format!(
                    "{} has a unit, and an asymmetry has none",
                    quoted(&self.name)
                ),
            )
        })?;
        let ([place, bin], counted) = (self.abscissa(path, choice)?, self.counted(path, choice)?);
        let value = |cell: &Cell| {
            (!cell.is_blank())
                .then(|| cell.number(path, &self.name))
                .transpose()
        };
        let values = self.values.iter().map(value).collect::<Result<Vec<_>>>()?;
        let statistical: Vec<&Source> = counted
            .iter()
            .copied()
            .filter(|s| s.kind == Kind::Statistical)
            .collect();
        let (errors, inner) = (
            self.add_up(path, &counted, &values)?,
            self.add_up(path, &statistical, &values)?,
        );
        let mut points = Vec::new();
        for (row, value) in values
            .iter()
            .enumerate()
            .filter_map(|(row, value)| Some((row, (*value)?)))
        {
            let filled =
                |cells: &'_ [Cell]| cells.get(row).filter(|cell| !cell.is_blank()).cloned();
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
                (None, None) => {
                    return Err(Error::at_line(
                        path,
                        self.values[row].line,
                        "this value has no x",
                    ));
                }
            };
            if let Some([low, high]) = edges.filter(|[low, high]| low > high) {
                return Err(Error::at_line(
                    path,
                    self.values[row].line,
                    format!("the bin runs from {low} down to {high}"),
                ));
            }
            let (edges, [error, statistical]) =
                (edges.filter(|e| e[0] < e[1]), [errors[row], inner[row]]);
            let [error, statistical] =
                [error, statistical].map(|sides| sides.map(|side| scale * side));
            points.push(Point {
                x,
                edges,
                value: scale * value,
                error,
                statistical,
            });
        }
        if points.is_empty() {
            return Err(Error::file(
                path,
                format!("has no value of {}", quoted(&self.name)),
            ));
        }
        let mut notes = self.report([place, bin], &counted);
        notes.extend(
            (scale != 1.0).then(|| "the values are in percent, and are divided by 100".into()),
        );
        let blank = values.len() - points.len();
        notes.extend((blank > 0).then(|| format!("rows without a value are left out: {blank}")));
        Ok((points, notes))
    }

    /// The columns that are used, and those that are not.
    fn report(&self, [place, bin]: [&Variable; 2], counted: &[&Source]) -> Vec<String> {
        let edges = if bin.edges[0].is_empty() {
            ""
        } else {
            " with its bins"
        };
        let errors = match counted {
            [] => "no errors".into(),
            [only] => format!("the error {}", quoted(&only.name)),
            _ => format!(
                "the errors {} in quadrature",
                names::list(counted.iter().map(|source| &source.name))
            ),
        };
        let used = format!(
            "using {} against {}{edges}, and {errors}",
            quoted(&self.name),
            quoted(&place.name)
        );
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
