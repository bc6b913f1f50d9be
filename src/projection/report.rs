//! A projection as columns, and as a table to read.

use super::{Projection, Row};
use crate::quoting::printable;
use crate::sample::binned::short;
use crate::sample::estimate::Quantity;
use crate::sample::table::banner;
use crate::weigher::Dialect;
use std::fmt::{self, Write};

/// Two fixed hypotheses are three standard deviations apart at this χ².
const THREE_SIGMA: f64 = 9.0;

/// A positive number to three digits.
fn rounded(value: f64) -> String {
    short(format!("{value:.2e}").parse().unwrap_or(value))
}

/// A column's values, for each bin and within it for each subset.
pub enum Column {
    /// `None` is unknown.
    Numbers(Vec<Option<f64>>),
    Texts(Vec<String>),
}

impl Projection {
    /// Each bin with each subset.
    fn by_subset<'a>(&self, rows: &'a [Row]) -> Vec<(&'a Row<'a>, usize)> {
        let subsets = 0..self.results.subsets.len();
        let with_each = |row| subsets.clone().map(move |subset| (row, subset));
        rows.iter().flat_map(with_each).collect()
    }

    /// The columns of the CSV, and of Python's projection.
    pub fn columns(&self) -> Vec<(String, Column)> {
        let rows = self.rows();
        let rows = self.by_subset(&rows);
        let numbers = |value: &dyn Fn(&Row, usize) -> Option<f64>| {
            Column::Numbers(
                rows.iter()
                    .map(|&(row, subset)| value(row, subset))
                    .collect(),
            )
        };
        let flags =
            |is_set: &dyn Fn(&Row) -> bool| numbers(&|row, _| Some(u8::from(is_set(row)).into()));
        let mut columns = Vec::new();
        for (axis, name) in self.names().iter().enumerate() {
            for (end, suffix) in ["from", "to"].into_iter().enumerate() {
                columns.push((
                    format!("{name}_{suffix}"),
                    numbers(&|row, _| Some(row.edges[axis][end])),
                ));
            }
        }
        let subsets = rows
            .iter()
            .map(|&(_, subset)| self.results.subsets[subset].clone());
        columns.push(("subset".into(), Column::Texts(subsets.collect())));
        for (k, name) in ["x", "q2", "y", "d"].into_iter().enumerate() {
            columns.push((name.into(), numbers(&|row, _| Some(row.means[k]))));
        }
        columns.push(("sigma_pb".into(), numbers(&|row, _| Some(row.sigma))));
        columns.push((
            "expected_events".into(),
            numbers(&|row, _| Some(row.expected_events)),
        ));
        for &quantity in self.quantities() {
            let name = |suffix: &str| quantity.name().to_lowercase() + suffix;
            columns.extend([
                (
                    name(""),
                    numbers(&|row, subset| row.tally.mean(quantity, subset)),
                ),
                (
                    name("_expected_error"),
                    numbers(&|row, _| Some(row.expected_errors[quantity as usize])),
                ),
                (
                    name("_density_error"),
                    numbers(&|row, _| self.band(row, quantity)),
                ),
                (
                    name("_monte_carlo_error"),
                    numbers(&|row, subset| self.monte_carlo_error(row, quantity, subset)),
                ),
            ]);
        }
        columns.push(("few_events".into(), flags(&|row| self.has_few_events(row))));
        columns.push(("below_band".into(), flags(&|row| self.is_below_band(row))));
        columns
    }

    /// All that must be said beside the numbers, but for the sample's banners.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<_> = self
            .results
            .cautions
            .iter()
            .map(ToString::to_string)
            .collect();
        remarks.extend(self.notes.iter().map(|note| format!("NOTE: {note}.")));
        let rows = self.rows();
        let few = rows.iter().filter(|row| self.has_few_events(row)).count();
        if few > 0 {
            remarks.push(format!(
                "CAUTION: {few} of the {} bins have fewer than {} Monte Carlo events, which is too \
                 few to trust. Weigh more events, or widen the bins.",
                rows.len(),
                super::FEW_EVENTS
            ));
        }
        let cancelled = self.binned.filled().count() - rows.len();
        if cancelled > 0 {
            remarks.push(format!(
                "CAUTION: {cancelled} bins are left out, for their event weights cancel."
            ));
        }
        remarks
    }

    /// How well the experiment would tell the subsets apart, and what it would add to the fit.
    pub fn conclusions(&self) -> Vec<String> {
        let subsets = &self.results.subsets;
        let rows = self.rows();
        let bins = rows.iter().filter(|row| !self.has_few_events(row)).count();
        let mut lines = Vec::new();
        for subset in (1..subsets.len()).filter(|_| bins > 0) {
            let [chi2, noise] = self.chi2(subset);
            let [own, first] = [subset, 0].map(|k| printable(&subsets[k]));
            let mut line =
                format!("Subset {own} against {first}: chi2 = {chi2:.2} for {bins} bins.");
            if chi2 > 0.0 {
                let needed = self.experiment.luminosity * THREE_SIGMA / chi2;
                line += &format!(
                    " {} fb^-1 would tell them apart by 3 sigma.",
                    rounded(needed)
                );
            }
            if noise > 0.2 * chi2 {
                line += " Much of that chi2 may be Monte Carlo noise: weigh more events.";
            }
            lines.push(line);
        }
        if rows
            .iter()
            .any(|row| self.band(row, Quantity::ALl).is_some())
        {
            let below = rows.iter().filter(|row| self.is_below_band(row)).count();
            lines.push(format!(
                "The expected error is smaller than the density band in {below} of the {} bins.",
                rows.len()
            ));
        }
        lines
    }

    fn write_bins(&self, f: &mut String, rows: &[Row], quantity: Quantity) -> fmt::Result {
        let has_band = rows.iter().any(|row| self.band(row, quantity).is_some());
        let name = quantity.name();
        let mut headings = Vec::new();
        for variable in self.names() {
            headings.extend([format!("{variable} from"), "to".into()]);
        }
        headings.extend(["sigma (pb)", "events", "D"].map(String::from));
        let subsets = self.results.subsets.iter();
        headings.extend(subsets.map(|subset| format!("{name} {}", printable(subset))));
        headings.push("expected +-".into());
        headings.extend(has_band.then(|| "density +-".into()));
        headings.extend(self.integrated.is_none().then(|| "MC +-".into()));
        let mut write_line = |cells: Vec<String>| {
            cells.iter().try_for_each(|cell| write!(f, " {cell:>11}"))?;
            writeln!(f)
        };
        write_line(headings)?;

        let shown = |value: Option<f64>| value.map_or("unknown".into(), |own| format!("{own:.3e}"));
        for row in rows {
            let mut cells: Vec<_> = row
                .edges
                .as_flattened()
                .iter()
                .map(|&edge| short(edge))
                .collect();
            cells.extend([row.sigma, row.expected_events].map(|own| shown(Some(own))));
            cells.push(format!("{:.4}", row.means[3]));
            let subsets = 0..self.results.subsets.len();
            cells.extend(subsets.map(|subset| shown(row.tally.mean(quantity, subset))));
            cells.push(shown(Some(row.expected_errors[quantity as usize])));
            cells.extend(has_band.then(|| shown(self.band(row, quantity))));
            let noise = shown(self.monte_carlo_error(row, quantity, 0));
            cells.extend(self.integrated.is_none().then_some(noise));
            cells.extend(self.has_few_events(row).then(|| "few events".into()));
            cells.extend(self.is_below_band(row).then(|| "below band".into()));
            write_line(cells)?;
        }
        Ok(())
    }

    fn write(&self, f: &mut String, dialect: Dialect) -> fmt::Result {
        for bias in self.results.banners() {
            f.push_str(&banner(&dialect.spell(bias)));
        }
        self.results.write_settings(f, dialect)?;
        writeln!(f, "Experiment       {}", self.describe())?;
        writeln!(f, "Entries          {}", printable(self.entries()))?;
        let rows = self.rows();
        for &quantity in self.quantities() {
            writeln!(f)?;
            self.write_bins(f, &rows, quantity)?;
        }
        writeln!(
            f,
            "\nThe events and the expected errors are the experiment's."
        )?;
        if self.integrated.is_none() {
            writeln!(
                f,
                "MC is the Monte Carlo error of the first subset, from the sample's own size."
            )?;
        }
        let mut lines = self.conclusions().into_iter().chain(self.remarks());
        lines.try_for_each(|line| writeln!(f, "{}", dialect.spell(line)))
    }

    /// The whole table, with its remarks naming choices in this `dialect`.
    pub fn table(&self, dialect: Dialect) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.write(&mut text, dialect);
        text
    }
}
