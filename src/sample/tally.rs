//! Sums over events.
//!
//! An event counts W times, where W is the generator's own weight times u. It may make k entries,
//! as when a bin is filled once for each hadron. The sums are over events, with c = kW.

use crate::math::add_scaled;

use crate::physics::event::Event;
use crate::physics::weight::FullWeight;
use crate::weigher::Members;
use serde::{Deserialize, Serialize};
use std::array::from_fn;

/// A number for each weight w: three subsets of A_LL, then of A_1, then of A_N.
pub type PerWeight = [f64; 9];

/// What one event adds to a tally.
#[derive(Clone, Copy)]
pub struct Entry {
    /// W.
    count: f64,
    weights: PerWeight,
    /// x, Q², y and D.
    kinematics: [f64; 4],
}

impl Entry {
    pub fn new(event: &Event, full: &FullWeight, mc_weight: f64) -> Self {
        let weights = [full.a_ll, full.a_1, full.a_n];
        Self {
            count: mc_weight * full.u,
            weights: from_fn(|k| weights.as_flattened()[k]),
            kinematics: [event.x, event.q2, event.y, full.weight.d],
        }
    }
}

/// The sums from which the errors of an experiment can be projected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Planning {
    /// Σ c·x, Σ c·Q², Σ c·y and Σ c·D.
    pub kinematics: [f64; 4],
    /// Σ c·k. Over Σ c, it is the factor by which shared events raise an experiment's variance.
    pub sharing: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tally {
    pub events: u64,
    /// Σ k.
    pub entries: u64,
    /// Σ c.
    pub count: f64,
    /// Σ c².
    pub count_of_squares: f64,
    /// Σ c·w.
    pub sum: PerWeight,
    /// Σ c²·w².
    pub sum_of_squares: PerWeight,
    /// Σ c²·w.
    pub cross: PerWeight,
    /// `None` if any event came from a results file older than version 3.
    pub planning: Option<Planning>,
    /// Σ c·w of each LHAPDF6 member, for A_LL, A_1 and A_N. A list of zeros may be empty.
    pub members: [Vec<f64>; 3],
}

impl Tally {
    pub const EMPTY: Self = Self {
        events: 0,
        entries: 0,
        count: 0.0,
        count_of_squares: 0.0,
        sum: [0.0; 9],
        sum_of_squares: [0.0; 9],
        cross: [0.0; 9],
        planning: Some(Planning {
            kinematics: [0.0; 4],
            sharing: 0.0,
        }),
        members: [const { Vec::new() }; 3],
    };

    /// Adds an entry of an event that has made `earlier` entries here. `members` may be empty.
    pub fn enter(&mut self, entry: &Entry, members: &Members, earlier: u64) {
        // With this entry k² grows by 2k + 1.
        let growth = (2 * earlier + 1) as f64;
        let square = entry.count * entry.count * growth;
        self.events += u64::from(earlier == 0);
        self.entries += 1;
        self.count += entry.count;
        self.count_of_squares += square;
        for (k, w) in entry.weights.into_iter().enumerate() {
            self.sum[k] += entry.count * w;
            self.sum_of_squares[k] += square * w * w;
            self.cross[k] += square * w;
        }
        if let Some(planning) = &mut self.planning {
            add_scaled(&mut planning.kinematics, entry.count, &entry.kinematics);
            planning.sharing += entry.count * growth;
        }
        if !members.is_empty() {
            for (quantity, sums) in self.members.iter_mut().enumerate() {
                members.add_to(sums, quantity, entry.count);
            }
        }
    }

    /// Adds the other's events, each of which counts `factor` times as much as it did.
    pub fn add(&mut self, other: &Self, factor: f64) {
        let square = factor * factor;
        self.events = self.events.saturating_add(other.events);
        self.entries = self.entries.saturating_add(other.entries);
        self.count += factor * other.count;
        self.count_of_squares += square * other.count_of_squares;
        add_scaled(&mut self.sum, factor, &other.sum);
        add_scaled(&mut self.sum_of_squares, square, &other.sum_of_squares);
        add_scaled(&mut self.cross, square, &other.cross);
        self.planning = self.planning.zip(other.planning).map(|(mut ours, theirs)| {
            add_scaled(&mut ours.kinematics, factor, &theirs.kinematics);
            ours.sharing += factor * theirs.sharing;
            ours
        });
        for (ours, theirs) in self.members.iter_mut().zip(&other.members) {
            ours.resize(ours.len().max(theirs.len()), 0.0);
            add_scaled(ours, factor, theirs);
        }
    }

    /// Multiplies every weight w by the `polarization` of the nucleon that the events struck.
    pub fn polarize(&mut self, polarization: f64) {
        let linear = self.sum.iter_mut().chain(&mut self.cross);
        let members = self.members.iter_mut().flatten();
        linear.chain(members).for_each(|sum| *sum *= polarization);
        self.sum_of_squares = self.sum_of_squares.map(|sum| sum * polarization.powi(2));
    }

    /// Allows for a run whose number of events was fixed beforehand, among runs of other kinds.
    /// Its share of the variance is then Σt² − (Σt)²/`offered`, with t = c(w − A).
    pub fn fix_count(&mut self, offered: f64) {
        let squares = self.sum.map(|sum| sum * sum);
        add_scaled(&mut self.sum_of_squares, -1.0 / offered, &squares);
        add_scaled(&mut self.cross, -self.count / offered, &self.sum);
        self.count_of_squares -= self.count * self.count / offered;
    }
}
