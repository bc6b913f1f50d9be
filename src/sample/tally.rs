//! Sums over events, and the asymmetries and errors that follow from them.

use crate::math::simd::{Kernel, dispatch};
use crate::physics::event::Weight;
use crate::sets::lhapdf::Ensemble;
use serde::{Deserialize, Serialize};
use std::array::from_fn;
use wide::f64x2;

/// Mean weights and their errors. All are zero without events.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Asymmetry {
    /// A_LL of each subset.
    pub a_ll: [f64; 3],
    /// A_1 of each subset.
    pub a_1: [f64; 3],
    /// Statistical errors of `a_ll`.
    pub a_ll_error: [f64; 3],
    /// Statistical errors of `a_1`.
    pub a_1_error: [f64; 3],
    /// The density uncertainty of `a_ll[0]`, or 0 if the set has no members to give one.
    pub a_ll_density_error: f64,
    /// The density uncertainty of `a_1[0]`, likewise.
    pub a_1_density_error: f64,
    /// How many entries were averaged.
    pub entries: u64,
}

/// Six numbers in the pairs that vector instructions take.
type Six = [f64x2; 3];

#[inline(always)]
fn paired([a, b, c, d, e, f]: [f64; 6]) -> Six {
    [f64x2::new([a, b]), f64x2::new([c, d]), f64x2::new([e, f])]
}

#[inline(always)]
fn unpaired([first, second, third]: Six) -> [f64; 6] {
    let ([a, b], [c, d], [e, f]) = (first.to_array(), second.to_array(), third.to_array());
    [a, b, c, d, e, f]
}

#[inline(always)]
fn combine(a: Six, b: Six, operation: impl Fn(f64x2, f64x2) -> f64x2) -> Six {
    [operation(a[0], b[0]), operation(a[1], b[1]), operation(a[2], b[2])]
}

/// What one event adds: its weights w for A_LL of the three subsets, then those for A_1.
#[derive(Clone, Copy)]
pub struct Entry {
    w: Six,
    /// What turns ΔF/F into those weights.
    factors: [f64; 2],
}

impl Entry {
    /// `one` is a_LL/D.
    #[inline(always)]
    pub fn new(weight: &Weight, one: f64) -> Self {
        let ([a, b, c], ll) = (weight.polarization, weight.a_ll);
        Self {
            w: combine(paired([a, b, c, a, b, c]), paired([ll, ll, ll, one, one, one]), |p, f| p * f),
            factors: [ll, one],
        }
    }

    #[inline(always)]
    pub fn weights(&self) -> [f64; 6] {
        unpaired(self.w)
    }
}

/// With k entries from an event of weight w, as when a bin is filled once per hadron.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[repr(C, align(32))]
pub struct Tally {
    /// Σ k w.
    sum: [f64; 6],
    /// Σ k² w².
    sum_of_squares: [f64; 6],
    pub events: u64,
    /// Absent while every k is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    repeats: Option<Repeats>,
    /// For each LHAPDF6 member, Σ k w for A_LL; then the same for A_1.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    members: Vec<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Repeats {
    /// Σ (k − 1).
    entries: u64,
    /// Σ k(k − 1).
    pairs: u64,
    /// Σ k(k − 1) w.
    sum: [f64; 6],
}

#[inline(always)]
fn add_scaled(sums: &mut [f64], factor: f64, values: &[f64]) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += factor * value;
    }
}

struct AddMembers<'a> {
    sums: &'a mut [f64],
    factors: [f64; 2],
    members: &'a [f64],
}

impl Kernel for AddMembers<'_> {
    #[inline(always)]
    fn run(self) {
        let (a_ll, a_1) = self.sums.split_at_mut(self.members.len());
        for ((a_ll, a_1), ratio) in a_ll.iter_mut().zip(a_1).zip(self.members) {
            *a_ll += self.factors[0] * ratio;
            *a_1 += self.factors[1] * ratio;
        }
    }
}

impl Tally {
    pub fn entries(&self) -> u64 {
        self.events.saturating_add(self.repeats.as_ref().map_or(0, |repeats| repeats.entries))
    }

    /// An event's first entry. `members` has ΔF/F of each member, or is empty.
    #[inline(always)]
    pub fn add(&mut self, entry: &Entry, members: &[f64]) {
        self.events += 1;
        self.add_sums(entry, 1.0, members);
    }

    /// A further entry of an event that has made `earlier` ones.
    pub fn repeat(&mut self, entry: &Entry, members: &[f64], earlier: u64) {
        let repeats = self.repeats.get_or_insert_default();
        repeats.entries += 1;
        repeats.pairs += 2 * earlier;
        add_scaled(&mut repeats.sum, (2 * earlier) as f64, &entry.weights());
        self.add_sums(entry, (2 * earlier + 1) as f64, members);
    }

    /// `growth` is that of k².
    #[inline(always)]
    fn add_sums(&mut self, entry: &Entry, growth: f64, members: &[f64]) {
        self.sum = unpaired(combine(paired(self.sum), entry.w, |sum, w| sum + w));
        self.sum_of_squares = unpaired(combine(paired(self.sum_of_squares), entry.w, |sum, w| sum + w * w * growth));
        if !members.is_empty() {
            self.add_members(entry.factors, members);
        }
    }

    #[inline(never)]
    fn add_members(&mut self, factors: [f64; 2], members: &[f64]) {
        self.members.resize(2 * members.len(), 0.0);
        dispatch(AddMembers { sums: &mut self.members, factors, members });
    }

    /// Takes away a `part` of the events, in which no entry is repeated.
    pub fn remove(&mut self, part: &Self) {
        self.events -= part.events;
        add_scaled(&mut self.sum, -1.0, &part.sum);
        add_scaled(&mut self.sum_of_squares, -1.0, &part.sum_of_squares);
        add_scaled(&mut self.members, -1.0, &part.members);
        if self.events == 0 {
            *self = Self::default();
        }
    }

    #[cfg(any(test, feature = "stored"))]
    pub fn merge(&mut self, other: &Self) {
        self.events = self.events.saturating_add(other.events);
        add_scaled(&mut self.sum, 1.0, &other.sum);
        add_scaled(&mut self.sum_of_squares, 1.0, &other.sum_of_squares);
        if let Some(theirs) = &other.repeats {
            let ours = self.repeats.get_or_insert_default();
            ours.entries = ours.entries.saturating_add(theirs.entries);
            ours.pairs = ours.pairs.saturating_add(theirs.pairs);
            add_scaled(&mut ours.sum, 1.0, &theirs.sum);
        }
        self.members.resize(self.members.len().max(other.members.len()), 0.0);
        add_scaled(&mut self.members, 1.0, &other.members);
    }

    /// The means A = Σkw/Σk and their errors. The entries of one event are not independent, so
    /// the variance is Σk²(w − A)²/(Σk)², times n/(n − 1) for n events.
    #[inline(always)]
    pub fn means_and_errors(&self) -> [[f64; 6]; 2] {
        // Signed integers convert in one instruction.
        let (events, entries) = (self.events as i64 as f64, self.entries() as i64 as f64);
        let (per_entry, scale) = match self.events {
            0 => (0.0, 0.0),
            1 => (1.0 / entries, 0.0),
            _ => (f64x2::new([1.0, events]) / f64x2::new([entries, entries * entries * (events - 1.0)]))
                .to_array()
                .into(),
        };
        let sum = paired(self.sum);
        let means = combine(sum, sum, |sum, _| sum * per_entry);
        // Σk²w² − A·(2Σk²w − AΣk²), in which the bracket is Σw when every k is 1.
        let mut bracket = sum;
        if let Some(repeats) = &self.repeats {
            let extra = combine(paired(repeats.sum), means, |sum, mean| sum * 2.0 - mean * repeats.pairs as f64);
            bracket = combine(bracket, extra, |a, b| a + b);
        }
        let errors = combine(paired(self.sum_of_squares), combine(means, bracket, |a, b| a * b), |squares, rest| {
            ((squares - rest).fast_max(f64x2::ZERO) * scale).sqrt()
        });
        [unpaired(means), unpaired(errors)]
    }

    /// The density uncertainties of A_LL and A_1.
    pub fn density_errors(&self, ensemble: Option<&Ensemble>) -> Option<[f64; 2]> {
        let (a_ll, a_1) = self.members.split_at(self.members.len() / 2);
        Some([ensemble?.uncertainty(a_ll)?, ensemble?.uncertainty(a_1)?].map(|sum| sum / self.entries() as f64))
    }

    pub fn asymmetry(&self, ensemble: Option<&Ensemble>) -> Asymmetry {
        let [means, errors] = self.means_and_errors();
        let [a_ll_density_error, a_1_density_error] = self.density_errors(ensemble).unwrap_or_default();
        Asymmetry {
            a_ll: from_fn(|k| means[k]),
            a_1: from_fn(|k| means[3 + k]),
            a_ll_error: from_fn(|k| errors[k]),
            a_1_error: from_fn(|k| errors[3 + k]),
            a_ll_density_error,
            a_1_density_error,
            entries: self.entries(),
        }
    }
}
