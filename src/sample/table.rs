//! The table that POLEND and `poldis show` print.

use super::binned::Binned;
use super::results::{EdgeCounts, Results};
use super::tally::Tally;
use crate::physics::event::Process;
use crate::physics::skip::Skip;
use crate::quoting::printable;
use std::fmt::{self, Write};

/// A warning between two rules, in lines that a terminal holds.
pub fn banner(text: &str) -> String {
    const WIDTH: usize = 95;
    let mut lines = vec![String::from("POLDIS WARNING:")];
    for word in format!("{text}.").split(' ') {
        match lines
            .last_mut()
            .filter(|line| line.len() + word.len() < WIDTH)
        {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.into()),
        }
    }
    format!(
        "{rule}\n{}\n{rule}\n",
        lines.join("\n"),
        rule = "*".repeat(WIDTH)
    )
}

fn with_error(value: f64, error: f64) -> String {
    format!("{value:>10.6} +- {error:.6}")
}

/// An edge of a bin, in few characters.
fn edge(value: f64) -> String {
    let value = value as f32;
    if value == 0.0 || (1e-3..1e5).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

impl Results {
    /// The reasons to distrust these results, a sentence each.
    pub fn banners(&self) -> Vec<String> {
        self.all_biases().iter().map(ToString::to_string).collect()
    }

    #[cfg(feature = "cli")]
    pub fn polarized_name(&self) -> &str {
        &self.conditions.polarized.name
    }

    /// The beam, the target and the scheme, as far as they are known.
    #[cfg(feature = "cli")]
    pub fn caption(&self) -> String {
        let conditions = &self.conditions;
        let s = self
            .generator
            .get("PARL(21)")
            .and_then(|s| s.parse::<f64>().ok())
            .filter(|&s| s > 0.0);
        let mass2 = crate::physics::lepto::NUCLEON_MASS.powi(2);
        let parts = [
            Some(format!(
                "{} on {}",
                conditions.beam.map_or("leptons", |beam| beam.name()),
                conditions.target.name()
            )),
            s.map(|s| format!("\u{221a}s = {:.1} GeV", (s + mass2).sqrt())),
            conditions
                .nucleon_spins
                .map(|[proton, neutron]| format!("nucleon spins {proton}, {neutron}")),
            conditions
                .weak
                .as_ref()
                .map(|weak| weak.names() + " exchange"),
            Some(format!("scheme {}", conditions.scheme.name())),
            conditions.prediction.as_ref().map(|used| {
                format!(
                    "{}{}",
                    used.order.name(),
                    if used.target_mass {
                        " with target mass"
                    } else {
                        ""
                    }
                )
            }),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }

    fn write_settings(&self, f: &mut impl Write) -> fmt::Result {
        let (conditions, text) = (&self.conditions, |value: &dyn fmt::Display| {
            value.to_string()
        });
        let beam = conditions
            .beam
            .map_or(String::new(), |beam| format!("{}: ", beam.name()));
        let settings = [
            ("Polarized set", Some(text(&conditions.polarized))),
            (
                "Unpolarized set",
                conditions.unpolarized.as_ref().map(|set| text(set)),
            ),
            (
                "Note",
                Some(conditions.caveats.join("; ")).filter(|caveats| !caveats.is_empty()),
            ),
            (
                "Scheme",
                (conditions.scheme.has_prediction()).then(|| conditions.scheme.name().into()),
            ),
            (
                "Prediction",
                conditions.prediction.as_ref().map(|used| text(used)),
            ),
            ("R", Some(text(&conditions.r))),
            ("Target", Some(text(&conditions.target))),
            (
                "Nucleon spins",
                conditions
                    .nucleon_spins
                    .map(|[proton, neutron]| format!("{proton} (p), {neutron} (n)")),
            ),
            (
                "Exchange",
                conditions.weak.as_ref().map(|weak| format!("{beam}{weak}")),
            ),
            (
                "Massive fusion",
                (self.subprocesses[Process::Heavy.index()].events > 0)
                    .then(|| text(&conditions.massive_fusion)),
            ),
        ];
        for (label, value) in settings
            .into_iter()
            .filter_map(|(label, value)| Some((label, value?)))
        {
            writeln!(f, "{label:<17}{}", printable(&value))?;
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
        for (count, meaning) in self
            .edges
            .clone()
            .each()
            .into_iter()
            .zip(EdgeCounts::MEANINGS)
        {
            if self.conditions.scheme.has_offset() || !meaning.starts_with("matched") {
                writeln!(f, "{count:>15}  {meaning}")?;
            }
        }
        if let Some(generated) = &self.generated {
            writeln!(f, "Sum of weights   {:.6e}", self.all.count())?;
            writeln!(f, "Largest u        {:.4}", generated.largest_u)?;
        }
        writeln!(f, "Events skipped   {}", self.skipped_events())?;
        let generated = self.generated_weights();
        for (skip, count) in &self.skipped {
            let share = generated
                .skipped
                .get(skip)
                .map(|weight| 100.0 * weight / generated.total());
            let share = share.filter(|share| share.is_finite() && *skip != Skip::ErrorFlag);
            let share = share.map_or(String::new(), |share| {
                format!(" ({share:.2}% of the cross section)")
            });
            writeln!(f, "{count:>15}  because {}{share}", skip.describe())?;
        }
        Ok(())
    }

    fn write_subsets(&self, f: &mut impl Write) -> fmt::Result {
        let (asymmetry, [plus, minus]) = (self.all.asymmetry(None), self.cross_sections());
        writeln!(
            f,
            "\n{:<9}{:>10}{:>22}{:>27}{:>15}",
            "Subset", "A_LL", "A_1", "sigma++ (pb)", "sigma+- (pb)"
        )?;
        for (k, name) in self.subsets.iter().enumerate() {
            let a_ll = with_error(asymmetry.a_ll[k], asymmetry.a_ll_error[k]);
            let a_1 = with_error(asymmetry.a_1[k], asymmetry.a_1_error[k]);
            let digits = (6.0 - self.sigma0().log10()).clamp(1.0, 9.0) as usize;
            writeln!(
                f,
                "{:<9}{a_ll}{a_1} {:>14.digits$} {:>14.digits$}",
                printable(name),
                plus[k],
                minus[k]
            )?;
        }
        if let Some([a_ll, a_1]) = self.all.density_errors(self.ensemble.as_ref()) {
            writeln!(f, "Density uncertainty +- {a_ll:.6} {:>10}+- {a_1:.6}", "")?;
        }
        if self.sigma0() > 0.0 {
            writeln!(
                f,
                "sigma++ and sigma+- are per nucleon, for equal and opposite helicities."
            )
        } else {
            writeln!(
                f,
                "The cross sections are unknown: there is neither a PARL(24) nor a PARL(23)."
            )
        }
    }

    fn write_single_spin(&self, f: &mut impl Write) -> fmt::Result {
        let asymmetry = self.all.single_spin(self.ensemble.as_ref());
        writeln!(f, "\n{:<9}{:>10}", "Subset", "A_N")?;
        for (k, name) in self.subsets.iter().enumerate() {
            writeln!(
                f,
                "{:<9}{}",
                printable(name),
                with_error(asymmetry.a_n[k], asymmetry.a_n_error[k])
            )?;
        }
        match asymmetry.a_n_density_error {
            0.0 => Ok(()),
            error => writeln!(f, "Density uncertainty +- {error:.6}"),
        }
    }

    fn write_subprocesses(&self, f: &mut impl Write) -> fmt::Result {
        write!(f, "\n{:<21}{:>8}", "Subprocess", "share")?;
        self.write_headings(f, 0)?;
        for (process, tally) in Process::ALL
            .iter()
            .zip(&self.subprocesses)
            .filter(|(_, tally)| tally.events > 0)
        {
            write!(
                f,
                "{:<21}{:>7.2}%",
                process.name(),
                100.0 * tally.count() / self.all.count()
            )?;
            self.write_row(f, tally, 0)?;
        }
        Ok(())
    }

    /// The headings of [`Self::write_row`], for A_LL (0) or A_1 (1).
    fn write_headings(&self, f: &mut impl Write, quantity: usize) -> fmt::Result {
        for name in &self.subsets {
            write!(
                f,
                "{:>22}",
                format!("{} {}", ["A_LL", "A_1"][quantity], printable(name))
            )?;
        }
        let density = self
            .all
            .density_errors(self.ensemble.as_ref())
            .map_or("", |_| "     density");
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
    pub fn write_binned(
        &self,
        f: &mut impl Write,
        heading: &str,
        binned: &Binned,
        quantity: usize,
    ) -> fmt::Result {
        writeln!(f, "\n{}", printable(heading))?;
        write!(f, "{:>8} {:>8} {:>11}", "from", "to", "entries")?;
        self.write_headings(f, quantity)?;
        for ([low, high], tally) in binned.iter().filter(|(_, tally)| tally.events > 0) {
            write!(
                f,
                "{:>8} {:>8} {:>11}",
                edge(low),
                edge(high),
                tally.entries()
            )?;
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
        self.banners()
            .iter()
            .try_for_each(|text| f.write_str(&banner(text)))?;
        self.write_settings(f)?;
        self.write_counts(f)?;
        if self.all.events == 0 {
            return writeln!(f, "\nThere are no events, and so no asymmetries.");
        }
        if self.all.count() <= 0.0 {
            return writeln!(
                f,
                "\nThe event weights sum to nothing positive, and so there are no asymmetries."
            );
        }
        self.write_subsets(f)?;
        if self.conditions.weak.is_some() {
            self.write_single_spin(f)?;
        }
        self.all_cautions()
            .iter()
            .try_for_each(|caution| writeln!(f, "{caution}"))?;
        if self.conditions.scheme.is_by_flavour() {
            self.write_subprocesses(f)?;
        }
        for (id, binned) in &self.booked {
            self.write_binned(f, &format!("Asymmetry {id}: {}", binned.title), binned, 1)?;
        }
        Ok(())
    }
}
