//! The table that POLEND and `poldis show` print.

use super::binned::Binned;
use super::results::{EdgeCounts, Results, SUBPROCESSES};
use super::tally::Tally;
use crate::quoting::printable;
use std::fmt::{self, Write};

const SETTINGS: [(&str, &str); 5] = [
    ("polarized", "Polarized set"),
    ("unpolarized", "Unpolarized set"),
    ("caveats", "Note"),
    ("r", "R"),
    ("target", "Target"),
];

fn with_error(value: f64, error: f64) -> String {
    format!("{value:>10.6} +- {error:.6}")
}

/// An edge of a bin, in few characters.
fn edge(value: f64) -> String {
    let value = value as f32;
    if value == 0.0 || (1e-3..1e5).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

impl Results {
    fn write_settings(&self, f: &mut impl Write) -> fmt::Result {
        let massive = (self.subprocesses[3].events > 0).then_some(("massive_fusion", "Massive fusion"));
        for (key, label) in SETTINGS.into_iter().chain(massive) {
            if let Some(value) = self.settings.get(key) {
                writeln!(f, "{label:<17}{}", printable(value))?;
            }
        }
        if let Some(ensemble) = &self.ensemble {
            writeln!(f, "{:<17}{}", "Members", ensemble.describe())?;
        }
        if self.runs.len() > 1 {
            writeln!(f, "{:<17}{}", "Jobs merged", self.runs.len())?;
        }
        Ok(())
    }

    fn write_counts(&self, f: &mut impl Write) -> fmt::Result {
        writeln!(f, "Events used      {}", self.all.events)?;
        for (count, meaning) in self.edges.clone().each().into_iter().zip(EdgeCounts::MEANINGS) {
            writeln!(f, "{count:>15}  {meaning}")?;
        }
        writeln!(
            f,
            "Events skipped   {}",
            self.skipped.values().fold(0, |sum: u64, &count| sum.saturating_add(count))
        )?;
        for (skip, count) in &self.skipped {
            writeln!(f, "{count:>15}  because {}", skip.describe())?;
        }
        Ok(())
    }

    fn write_subsets(&self, f: &mut impl Write) -> fmt::Result {
        let (asymmetry, [plus, minus]) = (self.all.asymmetry(None), self.cross_sections());
        writeln!(f, "\n{:<9}{:>10}{:>22}{:>27}{:>15}", "Subset", "A_LL", "A_1", "sigma++ (pb)", "sigma+- (pb)")?;
        for (k, name) in self.subsets.iter().enumerate() {
            let a_ll = with_error(asymmetry.a_ll[k], asymmetry.a_ll_error[k]);
            let a_1 = with_error(asymmetry.a_1[k], asymmetry.a_1_error[k]);
            let digits = (6.0 - self.sigma0().log10()).clamp(1.0, 9.0) as usize;
            writeln!(f, "{:<9}{a_ll}{a_1} {:>14.digits$} {:>14.digits$}", printable(name), plus[k], minus[k])?;
        }
        if let Some([a_ll, a_1]) = self.all.density_errors(self.ensemble.as_ref()) {
            writeln!(f, "Density uncertainty +- {a_ll:.6} {:>10}+- {a_1:.6}", "")?;
        }
        if self.sigma0() > 0.0 {
            writeln!(f, "sigma++ and sigma+- are per nucleon, for equal and opposite helicities.")
        } else {
            writeln!(f, "The cross sections are unknown: there is neither a PARL(24) nor a PARL(23).")
        }
    }

    /// The headings of [`Self::write_row`], for A_LL (0) or A_1 (1).
    fn write_headings(&self, f: &mut impl Write, quantity: usize) -> fmt::Result {
        for name in &self.subsets {
            write!(f, "{:>22}", format!("{} {}", ["A_LL", "A_1"][quantity], printable(name)))?;
        }
        let density = self.all.density_errors(self.ensemble.as_ref()).map_or("", |_| "     density");
        writeln!(f, "{density}")
    }

    fn write_row(&self, f: &mut impl Write, tally: &Tally, quantity: usize) -> fmt::Result {
        let [means, errors] = tally.means_and_errors();
        for k in (3 * quantity..).take(self.subsets.len()) {
            f.write_str(&with_error(means[k], errors[k]))?;
        }
        match tally.density_errors(self.ensemble.as_ref()) {
            Some(density) => writeln!(f, " +- {:.6}", density[quantity]),
            None => writeln!(f),
        }
    }

    /// A_LL (0) or A_1 (1) in the bins that have entries.
    pub fn write_binned(&self, f: &mut impl Write, heading: &str, binned: &Binned, quantity: usize) -> fmt::Result {
        writeln!(f, "\n{}", printable(heading))?;
        write!(f, "{:>8} {:>8} {:>11}", "from", "to", "entries")?;
        self.write_headings(f, quantity)?;
        for ([low, high], tally) in binned.iter().filter(|(_, tally)| tally.events > 0) {
            write!(f, "{:>8} {:>8} {:>11}", edge(low), edge(high), tally.entries())?;
            self.write_row(f, tally, quantity)?;
        }
        match binned.outside {
            0 => Ok(()),
            outside => writeln!(f, "{outside} entries fell in no bin."),
        }
    }
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_settings(f)?;
        self.write_counts(f)?;
        if self.all.events == 0 {
            return writeln!(f, "\nThere are no events, and so no asymmetries.");
        }
        self.write_subsets(f)?;
        write!(f, "\n{:<21}{:>8}", "Subprocess", "share")?;
        self.write_headings(f, 0)?;
        for (name, tally) in SUBPROCESSES.iter().zip(&self.subprocesses).filter(|(_, tally)| tally.events > 0) {
            write!(f, "{name:<21}{:>7.2}%", 100.0 * tally.events as f64 / self.all.events as f64)?;
            self.write_row(f, tally, 0)?;
        }
        for (id, binned) in &self.booked {
            self.write_binned(f, &format!("Asymmetry {id}: {}", binned.title), binned, 1)?;
        }
        Ok(())
    }
}
