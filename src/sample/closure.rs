//! The scheme `matched` checks itself: in each bin of x, its weights must average to the prediction.

use super::estimate::Quantity;
use crate::physics::weight::FullWeight;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

/// A miss counts if it exceeds this many standard deviations, plus this part of the prediction.
/// Chance then puts a banner on about one sound sample in a thousand.
const SIGMAS: f64 = 4.0;
const ALLOWANCE: f64 = 0.02;
/// The spread of fewer weights is not known well enough.
const LEAST_EVENTS: u64 = 200;

/// Sums over the events in one bin, for the first subset's A_LL and A_1. An event counts c times,
/// has the weight w, and has the prediction A.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Bin {
    events: u64,
    /// Σ c.
    count: f64,
    /// Σ c·A.
    predicted: [f64; 2],
    /// Σ c·(w − A).
    miss: [f64; 2],
    /// Σ c²·(w − A)².
    variance: [f64; 2],
}

impl Bin {
    fn add(&mut self, other: &Self, factor: f64) {
        self.events = self.events.saturating_add(other.events);
        self.count += factor * other.count;
        for k in 0..2 {
            self.predicted[k] += factor * other.predicted[k];
            self.miss[k] += factor * other.miss[k];
            self.variance[k] += factor * factor * other.variance[k];
        }
    }
}

/// The sums in each standard bin of x that has events. Other schemes leave it empty.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Closure(BTreeMap<u8, Bin>);

/// The bin in which the weights miss the prediction most clearly.
pub struct Miss {
    x: [f64; 2],
    quantity: Quantity,
    predicted: f64,
    found: f64,
    error: f64,
    /// How many bins miss.
    bins: usize,
}

impl Closure {
    pub fn enter(&mut self, bin: u8, count: f64, full: &FullWeight, predicted: [f64; 2]) {
        let miss = [full.a_ll[0] - predicted[0], full.a_1[0] - predicted[1]];
        let event = Bin {
            events: 1,
            count: 1.0,
            predicted,
            miss,
            variance: miss.map(|miss| miss * miss),
        };
        self.0.entry(bin).or_default().add(&event, count);
    }

    /// Adds the other's events, each of which counts `factor` times as much as it did.
    pub fn add(&mut self, other: &Self, factor: f64) {
        for (&bin, sums) in &other.0 {
            self.0.entry(bin).or_default().add(sums, factor);
        }
    }

    /// Multiplies every weight and prediction by the `polarization` of the struck nucleon.
    pub fn polarize(&mut self, polarization: f64) {
        for bin in self.0.values_mut() {
            bin.predicted = bin.predicted.map(|sum| sum * polarization);
            bin.miss = bin.miss.map(|sum| sum * polarization);
            bin.variance = bin.variance.map(|sum| sum * polarization.powi(2));
        }
    }

    /// `None` if the weights agree with the prediction in all the bins with these `edges`.
    pub fn worst_miss(&self, edges: &[f64]) -> Option<Miss> {
        let pull = |miss: &Miss| (miss.found - miss.predicted).abs() / miss.error;
        let by_pull = |a: &Miss, b: &Miss| pull(a).total_cmp(&pull(b));
        let miss_in = |(&bin, sums): (&u8, &Bin)| {
            let x = *edges.get(bin.into()..)?.first_chunk()?;
            let is_clear = |&k: &usize| {
                let allowed =
                    SIGMAS * sums.variance[k].sqrt() + ALLOWANCE * sums.predicted[k].abs();
                sums.events >= LEAST_EVENTS && sums.count > 0.0 && sums.miss[k].abs() > allowed
            };
            let miss = |k: usize| Miss {
                x,
                quantity: Quantity::ALL[k],
                predicted: sums.predicted[k] / sums.count,
                found: (sums.predicted[k] + sums.miss[k]) / sums.count,
                error: sums.variance[k].sqrt() / sums.count,
                bins: 1,
            };
            (0..2).filter(is_clear).map(miss).max_by(by_pull)
        };
        let misses: Vec<Miss> = self.0.iter().filter_map(miss_in).collect();
        let bins = misses.len();
        let worst = misses.into_iter().max_by(by_pull)?;
        Some(Miss { bins, ..worst })
    }
}

impl fmt::Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            x: [low, high],
            found,
            error,
            predicted,
            bins,
            ..
        } = self;
        write!(
            f,
            "the weights of the scheme matched miss the prediction in {bins} of the bins of x. \
             For {low} < x < {high} they give {} = {found:.3e} +- {error:.1e}, where the prediction \
             is {predicted:.3e}. Unless the events were selected by their hadrons or subprocess \
             before they were weighed, the asymmetries are BIASED by as much. For stored events, check \
             `cutoffs`. In LEPTO, keep PARL(8,9) near their defaults, and try \
             LST(19) = -1 or LST(8) = 0. Inclusive asymmetries are safe with `scheme` = inclusive",
            self.quantity.name()
        )
    }
}
