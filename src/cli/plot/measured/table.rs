//! A table of measurements, whatever file it came from, and its points.

use super::choice::Choice;
use super::names::{self, SourceKind};
use super::{LISTED, scale};
use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;
use std::path::Path;
use std::rc::Rc;

/// More points would only hide each other.
pub const POINT_LIMIT: usize = 10_000;
pub const COLUMN_LIMIT: usize = 1000;
pub const TABLE_LIMIT: usize = 10_000;

/// A part of one point, or its flaw in words.
type Read<T> = std::result::Result<T, String>;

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
    /// In the order of their rows.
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

    fn number_in(&self, text: &str, column: &str) -> Read<f64> {
        let number = text::number(text).filter(|v| v.abs() < 1e30);
        number.ok_or_else(|| format!("{} is {}", quoted(column), quoted(&self.text)))
    }

    fn number(&self, column: &str) -> Read<f64> {
        self.number_in(&self.text, column)
    }

    /// An error of `value`. It is a percentage of that if the cell says so, or if it `is_relative`.
    fn shift(&self, value: f64, column: &str, is_relative: bool) -> Read<f64> {
        let bare = is_relative.then_some(self.text.as_str());
        match self.text.strip_suffix('%').or(bare) {
            _ if self.is_blank() => Ok(0.0),
            Some(percent) => Ok(0.01 * value * self.number_in(percent.trim(), column)?),
            None => self.number(column),
        }
    }
}

fn filled(cells: &[TextCell], row: usize) -> Option<&TextCell> {
    cells.get(row).filter(|cell| !cell.is_blank())
}

impl Variable {
    fn has_bins(&self) -> bool {
        !self.edges[0].is_empty()
    }

    /// The edges in this row, if it has any. They must hold the `mean`.
    fn bin(&self, row: usize, mean: Option<f64>) -> Read<Option<[f64; 2]>> {
        let [Some(low), Some(high)] = self.edges.each_ref().map(|side| filled(side, row)) else {
            return Ok(None);
        };
        let [low, high] = [low.number("lower edge")?, high.number("upper edge")?];
        match mean {
            _ if low > high => Err(format!("the bin runs from {low} down to {high}")),
            Some(x) if x < low || x > high => Err(format!("{x} is not between {low} and {high}")),
            _ => Ok(Some([low, high])),
        }
    }
}

/// A source of error that counts, and whether its bare numbers are percentages of the value.
type Term<'a> = (&'a ErrorSource, bool);

/// The errors of one row downwards and upwards, with these terms in quadrature.
fn add_up(terms: &[Term], row: usize, value: f64) -> Read<[f64; 2]> {
    let mut down = 0.0f64;
    let mut up = 0.0f64;
    for &(ErrorSource { name, shifts, .. }, is_relative) in terms {
        let shift = |cell: &TextCell| cell.shift(value, name, is_relative);
        let rest = &shifts[shifts.partition_point(|shift| shift.row < row)..];
        for Shift { plus, minus, .. } in rest.iter().take_while(|shift| shift.row == row) {
            let plus = shift(plus)?;
            let minus = minus.as_ref().map_or(Ok(-plus), shift)?;
            // Both shifts of a source may go the same way.
            down = down.hypot(plus.min(minus).min(0.0));
            up = up.hypot(plus.max(minus).max(0.0));
        }
    }
    Ok([down, up])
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

    /// What turns the values and their errors into plain numbers.
    fn scale(&self, path: &Path, used: [&Variable; 2], counted: &[&ErrorSource]) -> Result<f64> {
        let refusal = |name: &str| {
            let message = format!("{} has a unit or a factor that is not clear", quoted(name));
            Error::file(path, message).with_mend("Give plain numbers, under a plain name")
        };
        let scale = scale::of_value(&self.name).ok_or_else(|| refusal(&self.name))?;
        let variables = used.map(|variable| &variable.name).into_iter();
        let odd_variables =
            variables.filter(|name| scale::factor(name) != Some(1.0) || name.contains('%'));
        let odd_errors = (counted.iter().map(|source| &source.name))
            .filter(|name| ![Some(1.0), Some(scale)].contains(&scale::factor(name)));
        let odd = odd_variables.chain(odd_errors).next();
        odd.map_or(Ok(scale), |name| Err(refusal(name)))
    }

    /// The point in this row, before it is scaled. `warn` is told of each flaw that it can do without.
    fn point(
        &self,
        row: usize,
        [place, bin]: [&Variable; 2],
        terms: &[Term],
        mut warn: impl FnMut(String),
    ) -> Read<Point> {
        let value = self.values[row].number(&self.name)?;
        let mean = filled(&place.values, row).map(|cell| cell.number(&place.name));
        let mean = mean.transpose()?;
        let (x, edges) = match (mean, bin.bin(row, mean)) {
            (Some(x), Ok(edges)) => (x, edges),
            (Some(x), Err(flaw)) => {
                warn(format!(
                    "{flaw}, so the point at {x} is drawn without its bin"
                ));
                (x, None)
            }
            (None, edges) => {
                let [low, high] = edges?.ok_or("this value has no x")?;
                (0.5 * (low + high), Some([low, high]))
            }
        };
        let mut statistical = terms.to_vec();
        statistical.retain(|(source, _)| source.kind == SourceKind::Statistical);
        // With only some of its errors, the point would seem more precise than it is.
        let (error, statistical) = match add_up(terms, row, value) {
            Ok(error) => (error, add_up(&statistical, row, value)?),
            Err(flaw) => {
                warn(format!(
                    "{flaw}, so the point at {x} has no error bar and is not in χ²"
                ));
                Default::default()
            }
        };
        Ok(Point {
            x,
            edges: edges.filter(|[low, high]| low < high),
            value,
            error,
            statistical,
        })
    }

    /// The table's points, with a line for each thing that the user should know of them.
    pub fn points(&self, path: &Path, choice: &Choice) -> Result<(Vec<Point>, Vec<String>)> {
        let rows = self.values.len();
        if rows > POINT_LIMIT {
            let message = format!("has {rows} points, and the limit is {POINT_LIMIT}");
            return Err(Error::file(path, message));
        }
        let variables = self.abscissa(path, choice)?;
        let counted = self.counted(path, choice)?;
        let scale = self.scale(path, variables, &counted)?;
        // Beside a value in per cent, an error in per cent has the value's unit.
        let may_be_relative = !scale::mentions_percent(&self.name);
        let terms: Vec<Term> = (counted.iter())
            .map(|&source| {
                (
                    source,
                    may_be_relative && scale::is_in_percent(&source.name),
                )
            })
            .collect();
        let mut points = Vec::new();
        let mut flaws = Vec::new();
        let cells = self.values.iter().enumerate();
        for (row, TextCell { line, .. }) in cells.filter(|(_, cell)| !cell.is_blank()) {
            let mut warn = |flaw| flaws.push(format!("row {} (line {line}): {flaw}", row + 1));
            match self.point(row, variables, &terms, &mut warn) {
                Ok(point) => points.push(Point {
                    value: scale * point.value,
                    error: point.error.map(|side| scale * side),
                    statistical: point.statistical.map(|side| scale * side),
                    ..point
                }),
                Err(flaw) => warn(format!("{flaw}, so the point is left out")),
            }
        }
        if points.is_empty() {
            let cause = flaws
                .first()
                .map_or(String::new(), |flaw| format!(". In {flaw}"));
            let message = format!("has no value of {} to draw{cause}", quoted(&self.name));
            return Err(Error::file(path, message));
        }
        let mut notes = self.report(variables, &counted);
        let divisor = scale.recip().round();
        notes.extend((scale != 1.0).then(|| format!("the values are divided by {divisor}")));
        let blank = self.values.iter().filter(|cell| cell.is_blank()).count();
        notes.extend((blank > 0).then(|| format!("rows without a value are left out: {blank}")));
        notes.extend(
            flaws
                .iter()
                .take(LISTED)
                .map(|flaw| format!("warning: {flaw}")),
        );
        let more = flaws.len().saturating_sub(LISTED);
        notes.extend((more > 0).then(|| format!("and {more} more such warnings")));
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
