//! What an experiment would measure in each bin, and how well.
//!
//! The bins come from a sample of events, or from the `integration` of the prediction. An
//! `experiment` gives them their expected errors.

mod experiment;
mod integration;
mod pseudo_data;
pub mod report;
pub mod window;

pub use experiment::Experiment;
pub use integration::bounded_window;

use crate::error::{Error, Result};
use crate::sample::binned::{Binned, short};
use crate::sample::estimate::Quantity;
use crate::sample::results::Results;
use crate::sample::tally::Tally;

/// With fewer Monte Carlo events, a bin's expected error is known no better than to 5%.
const FEW_EVENTS: f64 = 100.0;

pub struct Projection {
    pub experiment: Experiment,
    pub results: Results,
    pub binned: Binned,
    /// The beams' energies in words, if the bins are integrals and so have no Monte Carlo errors.
    integrated: Option<String>,
    /// What the user must know of how the bins were chosen.
    notes: Vec<String>,
}

/// One bin of a projection.
pub struct Row<'a> {
    /// For each binned variable.
    pub edges: Vec<[f64; 2]>,
    pub tally: &'a Tally,
    /// The means of x, Q², y and D.
    pub means: [f64; 4],
    /// The cross section of the entries, in pb per nucleon.
    pub sigma: f64,
    /// How many entries the experiment would have.
    pub expected_events: f64,
    /// By [`Quantity`].
    pub expected_errors: [f64; 3],
}

impl Projection {
    /// The projection of a sample, in its booked asymmetry `id`. By default that is its only one,
    /// or else the standard bins of x.
    pub fn of_sample(results: Results, id: Option<i32>, experiment: Experiment) -> Result<Self> {
        let sums = &results.sums;
        let only = sums.booked.keys().next().filter(|_| sums.booked.len() == 1);
        let mut notes = Vec::new();
        let binned = match id.or(only.copied()) {
            Some(0) | None => {
                if id.is_none() && !sums.booked.is_empty() {
                    let booked: Vec<_> = sums.booked.keys().collect();
                    notes.push(format!(
                        "these are the bins of x for all events. `booked` chooses one of the \
                         asymmetries {booked:?}"
                    ));
                }
                &sums.x
            }
            Some(id) => results
                .booked(id)
                .map_err(|cause| Error::argument(format!("the sample {cause}")))?,
        };
        let lacks = |what: &str| Err(Error::argument(format!("the sample has no {what}")));
        if binned.filled().next().is_none() || sums.all.count <= 0.0 {
            return lacks("entries in its bins");
        } else if sums.all.planning.is_none() {
            return lacks(
                "sums of x, Q2, y and D, because an earlier poldis wrote some of its runs. \
                 Weigh their events again",
            );
        } else if results.sigma0 <= 0.0 {
            return lacks(
                "cross section, which the number of events follows from. Give it in pb with \
                 `cross_sections` when the events are weighed or merged",
            );
        }
        Ok(Self {
            experiment,
            binned: binned.clone(),
            results,
            integrated: None,
            notes,
        })
    }

    /// The row of a bin with this tally, unless its weights sum to nothing positive.
    pub fn row<'a>(&self, edges: Vec<[f64; 2]>, tally: &'a Tally) -> Option<Row<'a>> {
        let planning = tally.planning?;
        let sigma = self.results.sigma_of(tally).filter(|&sigma| sigma > 0.0)?;
        let means = planning.kinematics.map(|sum| sum / tally.count);
        let expected_events = self.experiment.events(sigma);
        let sharing = (planning.sharing / tally.count).max(1.0);
        Some(Row {
            expected_errors: self.experiment.errors(expected_events, sharing, means[3]),
            edges,
            tally,
            means,
            sigma,
            expected_events,
        })
    }

    /// The bins that are not empty.
    pub fn rows(&self) -> Vec<Row<'_>> {
        let filled = self.binned.filled();
        filled
            .filter_map(|(edges, tally)| self.row(edges, tally))
            .collect()
    }

    /// Each binned variable's name.
    pub fn names(&self) -> Vec<String> {
        let word = |name: &str| name.replace(|c: char| !c.is_alphanumeric(), "_");
        let name = |name: &str| match name.starts_with(char::is_alphabetic) {
            true => word(name),
            false => "variable".into(),
        };
        self.binned.names().into_iter().map(name).collect()
    }

    /// A_LL and A_1, and with the Z or the W also A_N.
    pub fn quantities(&self) -> &'static [Quantity] {
        &Quantity::ALL[..2 + usize::from(self.results.conditions.weak.is_some())]
    }

    pub fn band(&self, row: &Row, quantity: Quantity) -> Option<f64> {
        (row.tally).density_error(quantity, self.results.ensemble.as_ref())
    }

    /// The Monte Carlo's error of a subset's asymmetry. An integral has none.
    pub fn monte_carlo_error(&self, row: &Row, quantity: Quantity, subset: usize) -> Option<f64> {
        (row.tally.error(quantity, subset)).filter(|_| self.integrated.is_none())
    }

    /// Whether a bin has too few Monte Carlo events for its numbers to be trusted.
    pub fn has_few_events(&self, row: &Row) -> bool {
        let effective = row.tally.count.powi(2) / row.tally.count_of_squares;
        self.integrated.is_none() && effective.min(row.tally.events as f64) < FEW_EVENTS
    }

    /// Whether the experiment would know A_LL better than the polarized set does.
    pub fn is_below_band(&self, row: &Row) -> bool {
        (self.band(row, Quantity::ALl)).is_some_and(|band| row.expected_errors[0] < band)
    }

    /// χ² of a subset's A_LL against the first's, with the expected errors of the bins that have
    /// enough events. The second number is about the most that Monte Carlo noise adds to it.
    pub fn chi2(&self, subset: usize) -> [f64; 2] {
        let mut sums = [0.0; 2];
        for row in self.rows().iter().filter(|row| !self.has_few_events(row)) {
            let a_ll = row.tally.means(Quantity::ALl);
            let noise = [0, subset].map(|k| self.monte_carlo_error(row, Quantity::ALl, k));
            sums[0] += ((a_ll[subset] - a_ll[0]) / row.expected_errors[0]).powi(2);
            for noise in noise.into_iter().flatten() {
                sums[1] += (noise / row.expected_errors[0]).powi(2);
            }
        }
        sums
    }

    /// What is counted in the bins.
    pub fn entries(&self) -> &str {
        match self.binned.title == self.results.sums.x.title {
            true => "events",
            false => &self.binned.title,
        }
    }

    /// The experiment and the beams, in words.
    pub fn describe(&self) -> String {
        let Experiment {
            luminosity,
            polarizations: [beam, target],
            dilution,
        } = self.experiment;
        let beams = self.integrated.iter().map(|beams| format!("{beams}, "));
        format!(
            "{}{} fb^-1, polarizations {beam} and {target}, dilution {dilution}",
            beams.collect::<String>(),
            short(luminosity)
        )
    }
}

#[cfg(test)]
mod tests;
