//! The table that POLEND and `poldis show` print.

use super::binned::{Binned, short};
use super::estimate::Quantity;
use super::results::Results;
use super::tally::Tally;
use crate::physics::event::Process;
use crate::physics::skip::Skip;
use crate::physics::weight::edge;
use crate::quoting::printable;
use crate::weigher::Dialect;
use std::fmt::{self, Write};

/// The width of the table, in characters.
pub const WIDTH: usize = 95;

/// What each bit of [`edge`] says of an event.
const EDGE_MEANINGS: [&str; edge::COUNT] = [
    "outside the polarized set's range",
    "outside the unpolarized set's range",
    "with F = 0, and so weight 0",
    "with |Delta F/F| > 1, kept as it is",
    "on a struck c or b, and so weight 0",
    "matched where few events are of leading order",
    "where the prediction breaks positivity",
    "below the pion threshold",
    "without a struck parton, and so with the mean weight of all flavours",
];

/// A warning between two rules, in lines that a terminal holds.
pub fn banner(text: &str) -> String {
    let mut lines = vec![String::from("POLDIS WARNING:")];
    for word in format!("{text}.").split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    let rule = "*".repeat(WIDTH);
    format!("{rule}\n{}\n{rule}\n", lines.join("\n"))
}

/// A mean with its statistical error, in 22 characters.
fn with_error(tally: &Tally, quantity: Quantity, subset: usize) -> String {
    let [mean, error] = [tally.mean(quantity, subset), tally.error(quantity, subset)]
        .map(|value| value.map_or("unknown".into(), |value| format!("{value:.6}")));
    format!("{mean:>10} +- {error:<8}")
}

impl Results {
    /// The beam, the target and the scheme, as far as they are known.
    #[cfg(feature = "cli")]
    pub fn caption(&self) -> String {
        let conditions = &self.conditions;
        let beam = conditions.beam.map_or("leptons", |beam| beam.name());
        let mass2 = crate::physics::lepto::NUCLEON_MASS.powi(2);
        let mut parts = vec![format!("{beam} on {}", conditions.target.name())];
        parts.extend((self.s).map(|s| format!("\u{221a}s = {:.1} GeV", (s + mass2).sqrt())));
        if let Some([proton, neutron]) = conditions.nucleon_spins {
            parts.push(format!("nucleon spins {proton}, {neutron}"));
        }
        parts.extend(conditions.weak.iter().map(|own| own.names() + " exchange"));
        parts.push(format!("scheme {}", conditions.scheme.name()));
        if let Some(used) = &conditions.prediction {
            let mass = if used.target_mass {
                " with target mass"
            } else {
                ""
            };
            parts.push(format!("{}{mass}", used.order.name()));
        }
        parts.join("; ")
    }

    pub fn write_settings(&self, f: &mut String, dialect: Dialect) -> fmt::Result {
        let conditions = &self.conditions;
        let mut line = |label: &str, value: &dyn fmt::Display| {
            writeln!(f, "{label:<17}{}", printable(&value.to_string()))
        };
        line("Polarized set", &conditions.polarized)?;
        if let Some(set) = &conditions.unpolarized {
            line("Unpolarized set", set)?;
        }
        if !conditions.caveats.is_empty() {
            line("Note", &dialect.spell(conditions.caveats.join("; ")))?;
        }
        if let Some(prediction) = &conditions.prediction {
            line("Scheme", &conditions.scheme.name())?;
            line("Prediction", prediction)?;
        }
        line("R", &conditions.r)?;
        line("Target", &conditions.target)?;
        if let Some([proton, neutron]) = conditions.nucleon_spins {
            line("Nucleon spins", &format!("{proton} (p), {neutron} (n)"))?;
        }
        if let Some(weak) = &conditions.weak {
            let beam = conditions.beam.map(|beam| format!("{}: ", beam.name()));
            line("Exchange", &format!("{}{weak}", beam.unwrap_or_default()))?;
        }
        if self.sums.subprocesses[Process::Heavy.index()].events > 0 {
            line("Massive fusion", &conditions.massive_fusion)?;
        }
        if let Some(ensemble) = &self.ensemble {
            line("Members", &ensemble.describe())?;
        }
        for cuts in self.cuts.iter().filter(|cuts| !cuts.is_empty()) {
            line("Cuts", cuts)?;
        }
        if self.runs > 1 {
            line("Jobs merged", &self.runs)?;
        }
        Ok(())
    }

    fn write_counts(&self, f: &mut String) -> fmt::Result {
        let sums = &self.sums;
        writeln!(f, "Events used      {}", sums.all.events)?;
        for (bit, (count, meaning)) in sums.edges.iter().zip(EDGE_MEANINGS).enumerate() {
            let is_always_shown = match 1 << bit {
                edge::SMALL_SHARE => self.conditions.scheme.has_offset(),
                bit => bit <= edge::HEAVY_QUARK,
            };
            if is_always_shown || *count > 0 {
                writeln!(f, "{count:>15}  {meaning}")?;
            }
        }
        let events = sums.all.events as f64;
        if sums.all.count != events || sums.all.count_of_squares != events {
            writeln!(f, "Sum of weights   {:.6e}", sums.all.count)?;
            writeln!(f, "Largest u        {:.4}", sums.largest_u)?;
        }
        writeln!(f, "Events skipped   {}", sums.skipped_events())?;
        for (skip, amount) in &sums.skipped {
            write!(f, "{:>15}  because {}", amount.events, skip.describe())?;
            let share = 100.0 * amount.weight / sums.kept().weight;
            if share.is_finite() && *skip != Skip::ErrorFlag {
                write!(f, " ({share:.2}% of the cross section)")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }

    fn density_error(&self, tally: &Tally, quantity: Quantity) -> Option<f64> {
        tally.density_error(quantity, self.ensemble.as_ref())
    }

    fn write_subsets(&self, f: &mut String) -> fmt::Result {
        let all = &self.sums.all;
        let [plus, minus] = self.cross_sections();
        let digits = (6.0 - self.sigma0.log10()).clamp(1.0, 9.0) as usize;
        write!(f, "\n{:<9}{:>10}{:>22}", "Subset", "A_LL", "A_1")?;
        writeln!(f, "{:>27}{:>15}", "sigma++ (pb)", "sigma+- (pb)")?;
        for (k, name) in self.subsets.iter().enumerate() {
            let [a_ll, a_1] = [Quantity::ALl, Quantity::A1].map(|own| with_error(all, own, k));
            write!(f, "{:<9}{a_ll}{a_1}", printable(name))?;
            writeln!(f, " {:>14.digits$} {:>14.digits$}", plus[k], minus[k])?;
        }
        let band = [Quantity::ALl, Quantity::A1].map(|own| self.density_error(all, own));
        if let [Some(a_ll), Some(a_1)] = band {
            writeln!(f, "Density uncertainty +- {a_ll:.6} {:>10}+- {a_1:.6}", "")?;
        }
        f.write_str(match self.sigma0 > 0.0 {
            true => "sigma++ and sigma+- are per nucleon, for equal and opposite helicities.\n",
            false => {
                "The cross sections are unknown: there is neither a PARL(24) nor a PARL(23).\n"
            }
        })
    }

    fn write_single_spin(&self, f: &mut String) -> fmt::Result {
        writeln!(f, "\n{:<9}{:>10}", "Subset", "A_N")?;
        for (k, name) in self.subsets.iter().enumerate() {
            let a_n = with_error(&self.sums.all, Quantity::AN, k);
            writeln!(f, "{:<9}{a_n}", printable(name))?;
        }
        match self.density_error(&self.sums.all, Quantity::AN) {
            Some(error) if error > 0.0 => writeln!(f, "Density uncertainty +- {error:.6}"),
            _ => Ok(()),
        }
    }

    fn write_subprocesses(&self, f: &mut String) -> fmt::Result {
        write!(f, "\n{:<21}{:>8}", "Subprocess", "share")?;
        self.write_headings(f, Quantity::ALl)?;
        for (process, tally) in Process::ALL.iter().zip(&self.sums.subprocesses) {
            if tally.events > 0 {
                let share = 100.0 * tally.count / self.sums.all.count;
                write!(f, "{:<21}{share:>7.2}%", process.name())?;
                self.write_row(f, tally, Quantity::ALl)?;
            }
        }
        Ok(())
    }

    /// The headings of [`Self::write_row`].
    fn write_headings(&self, f: &mut String, quantity: Quantity) -> fmt::Result {
        for name in &self.subsets {
            let heading = format!("{} {}", quantity.name(), printable(name));
            write!(f, "{heading:>22}")?;
        }
        let has_band = self.density_error(&self.sums.all, quantity).is_some();
        writeln!(f, "{}", if has_band { "     density" } else { "" })
    }

    fn write_row(&self, f: &mut String, tally: &Tally, quantity: Quantity) -> fmt::Result {
        for subset in 0..self.subsets.len() {
            f.push_str(&with_error(tally, quantity, subset));
        }
        match self.density_error(tally, quantity) {
            Some(error) => writeln!(f, " +- {error:.6}"),
            None => writeln!(f),
        }
    }

    /// One asymmetry in the bins that have entries.
    pub fn write_binned(
        &self,
        f: &mut String,
        heading: &str,
        binned: &Binned,
        quantity: Quantity,
    ) -> fmt::Result {
        writeln!(f, "\n{}", printable(heading))?;
        // The columns of an unnamed or a standard variable stay as programs may have read them.
        let is_grid = !binned.is_unnamed()
            && self
                .sums
                .booked
                .values()
                .any(|own| std::ptr::eq(own, binned));
        for axis in &binned.axes {
            let name = if is_grid {
                format!("{} ", axis.name)
            } else {
                String::new()
            };
            write!(f, "{:>8} {:>8} ", name + "from", "to")?;
        }
        write!(
            f,
            "{:>11}{}",
            "entries",
            if is_grid { "  sigma (pb)" } else { "" }
        )?;
        self.write_headings(f, quantity)?;
        for (edges, tally) in binned.filled() {
            for [low, high] in edges {
                write!(f, "{:>8} {:>8} ", short(low), short(high))?;
            }
            write!(f, "{:>11}", tally.entries)?;
            if is_grid {
                let sigma = self.sigma_of(tally).map(|sigma| format!("{sigma:.4e}"));
                write!(f, "{:>12}", sigma.as_deref().unwrap_or("unknown"))?;
            }
            self.write_row(f, tally, quantity)?;
        }
        match binned.outside {
            0 => Ok(()),
            outside => writeln!(f, "{outside} entries fell in no bin."),
        }
    }

    fn write(&self, f: &mut String, dialect: Dialect) -> fmt::Result {
        for bias in self.banners() {
            f.push_str(&banner(&dialect.spell(bias)));
        }
        self.write_settings(f, dialect)?;
        self.write_counts(f)?;
        if self.sums.all.events == 0 {
            return writeln!(f, "\nThere are no events, and so no asymmetries.");
        }
        if self.sums.all.count <= 0.0 {
            let cause = "The event weights sum to nothing positive";
            return writeln!(f, "\n{cause}, and so there are no asymmetries.");
        }
        self.write_subsets(f)?;
        if self.conditions.weak.is_some() {
            self.write_single_spin(f)?;
        }
        writeln!(
            f,
            "The errors are the Monte Carlo's. \"poldis project\" gives an experiment's."
        )?;
        for caution in &self.cautions {
            writeln!(f, "{}", dialect.spell(caution))?;
        }
        if self.conditions.scheme.is_by_flavour() {
            self.write_subprocesses(f)?;
        }
        for (id, binned) in &self.sums.booked {
            let heading = format!("Asymmetry {id}: {}", binned.title);
            self.write_binned(f, &heading, binned, Quantity::A1)?;
        }
        Ok(())
    }

    /// The whole table, with its banners and cautions naming choices in this `dialect`.
    pub fn table(&self, dialect: Dialect) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.write(&mut text, dialect);
        text
    }
}
