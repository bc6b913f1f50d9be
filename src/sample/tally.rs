//! Sums over events, and the asymmetries and errors that follow from them.
//!
//! An event of weight w counts W times, where W is the generator's own weight times u, and may
//! make k entries, as when a bin is filled once per hadron. With c = kW, an asymmetry is
//! A = Σcw/Σc, and its variance for n events is Σc²(w − A)²/(Σc)² · n/(n − 1).

use crate::math::rows::Rows;
use crate::math::simd::{Kernel, dispatch};
use crate::physics::weight::FullWeight;
use crate::sets::lhapdf::Ensemble;
use crate::weigher::Members;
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

/// The nucleon's single-spin asymmetry, which only the Z and the W give.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SingleSpin {
    /// A_N of each subset.
    pub a_n: [f64; 3],
    /// Statistical errors of `a_n`.
    pub a_n_error: [f64; 3],
    /// The density uncertainty of `a_n[0]`, or 0 if the set has no members to give one.
    pub a_n_density_error: f64,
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
    [
        operation(a[0], b[0]),
        operation(a[1], b[1]),
        operation(a[2], b[2]),
    ]
}

#[inline(always)]
fn add_scaled(sums: &mut [f64], factor: f64, values: &[f64]) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += factor * value;
    }
}

/// Likewise, for sums that start empty.
fn add_grown(sums: &mut Vec<f64>, factor: f64, values: &[f64]) {
    sums.resize(sums.len().max(values.len()), 0.0);
    add_scaled(sums, factor, values);
}

/// What one event adds.
#[derive(Clone, Copy)]
pub struct Entry {
    /// Its weights w for A_LL of the three subsets, then those for A_1.
    w: Six,
    /// W and its weights for A_N, unless those are 1 and zeros.
    rest: Option<(f64, [f64; 3])>,
}

impl Entry {
    /// Of an event that counts once, and has no weights for A_N.
    #[inline(always)]
    pub fn plain(
        &FullWeight {
            a_ll: [a, b, c],
            a_1: [d, e, f],
            ..
        }: &FullWeight,
    ) -> Self {
        Self {
            w: paired([a, b, c, d, e, f]),
            rest: None,
        }
    }

    /// W.
    #[inline(always)]
    pub fn weight(&self) -> f64 {
        self.rest.map_or(1.0, |rest| rest.0)
    }

    #[inline(always)]
    pub fn new(full: &FullWeight, mc_weight: f64) -> Self {
        let rest = (mc_weight * full.u, full.a_n);
        Self {
            rest: (rest != (1.0, [0.0; 3])).then_some(rest),
            ..Self::plain(full)
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[repr(C, align(32))]
pub struct Tally {
    /// Σ c w.
    sum: [f64; 6],
    /// Σ c² w².
    sum_of_squares: [f64; 6],
    pub events: u64,
    /// Absent while every W is 1 and every weight for A_N is 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    weighted: Option<Box<Weighted>>,
    /// Absent while every k is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    repeats: Option<Box<Repeats>>,
    /// For each LHAPDF6 member, Σ c w for A_LL; then the same for A_1.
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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Weighted {
    /// Σ c.
    count: f64,
    /// Σ c².
    count_of_squares: f64,
    /// Σ c² w.
    cross: [f64; 6],
    /// For A_N: Σ c w, Σ c² w² and Σ c² w.
    single_spin: [[f64; 3]; 3],
    /// For A_N: Σ c w of each member.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    members: Vec<f64>,
}

impl Weighted {
    /// A mean and its error, from its Σ c w, Σ c² w² and Σ c² w.
    fn mean_and_error(&self, events: u64, [sum, squares, cross]: [f64; 3]) -> [f64; 2] {
        let (mean, n) = (sum / self.count, events as f64);
        let spread = (squares - mean * (2.0 * cross - mean * self.count_of_squares)).max(0.0);
        let error = if events > 1 {
            (spread * n / (n - 1.0)).sqrt() / self.count.abs()
        } else {
            0.0
        };
        // Negative event weights can cancel the rest.
        if mean.is_finite() && error.is_finite() {
            [mean, error]
        } else {
            [0.0; 2]
        }
    }
}

struct AddMembers<'a> {
    sums: &'a mut [f64],
    weight: f64,
    members: &'a Members,
}

impl Kernel for AddMembers<'_> {
    #[inline(always)]
    fn run(self) {
        let (a_ll, a_1) = self.sums.split_at_mut(self.members.len());
        self.members.add_to(a_ll, 0, self.weight);
        self.members.add_to(a_1, 1, self.weight);
    }
}

impl Tally {
    /// At most, in memory.
    pub fn bytes(members: usize) -> usize {
        size_of::<Self>()
            + size_of::<Weighted>()
            + size_of::<Repeats>()
            + 3 * members * size_of::<f64>()
    }

    #[inline(always)]
    pub fn entries(&self) -> u64 {
        self.events
            .saturating_add(self.repeats.as_ref().map_or(0, |repeats| repeats.entries))
    }

    /// Σ c.
    pub fn count(&self) -> f64 {
        self.weighted
            .as_ref()
            .map_or(self.entries() as f64, |weighted| weighted.count)
    }

    pub fn is_weighted(&self) -> bool {
        self.weighted.is_some()
    }

    /// The sums of a weighted tally, which the others imply while every W is 1.
    fn as_weighted(&self) -> Box<Weighted> {
        self.weighted.clone().unwrap_or_else(|| {
            let Repeats { pairs, sum, .. } = self.repeats.as_deref().cloned().unwrap_or_default();
            let (count, cross) = (self.count(), from_fn(|k| self.sum[k] + sum[k]));
            Box::new(Weighted {
                count,
                count_of_squares: count + pairs as f64,
                cross,
                ..Weighted::default()
            })
        })
    }

    fn make_weighted(&mut self) -> &mut Weighted {
        let weighted = self.weighted.take().unwrap_or_else(|| self.as_weighted());
        self.weighted.insert(weighted)
    }

    /// An entry of an event that has made `earlier` ones here. `members` may be empty, and are left
    /// to the caller if they are only noted.
    #[inline(always)]
    pub fn add(&mut self, entry: &Entry, members: &Members, earlier: u64) {
        // k² grows by 2k + 1.
        let (mut w, mut growth, mut weight) = (entry.w, (2 * earlier + 1) as f64, 1.0);
        if entry.rest.is_some() || self.weighted.is_some() {
            weight = self.add_weighted(
                unpaired(w),
                entry.rest.unwrap_or((1.0, [0.0; 3])),
                members,
                growth,
            );
            w = combine(w, w, |w, _| w * weight);
        }
        if earlier == 0 {
            (self.events, growth) = (self.events + 1, 1.0);
        } else {
            self.add_repeat(unpaired(entry.w), earlier);
        }
        self.add_powers(w, growth);
        if !members.is_empty() && !members.is_noted {
            self.add_members(weight, members);
        }
    }

    /// [`Self::add`] for an event's first entry. In a plain sample, which has neither event weights
    /// nor members, it needs no branch.
    #[inline(always)]
    pub fn add_once<const IS_PLAIN: bool>(&mut self, entry: &Entry, members: &Members) {
        if IS_PLAIN {
            self.events += 1;
            self.add_powers(entry.w, 1.0);
        } else {
            self.add(entry, members, 0);
        }
    }

    #[inline(always)]
    fn add_powers(&mut self, w: Six, growth: f64) {
        self.sum = unpaired(combine(paired(self.sum), w, |sum, w| sum + w));
        self.sum_of_squares = unpaired(combine(paired(self.sum_of_squares), w, |sum, w| {
            sum + w * w * growth
        }));
    }

    /// Returns W.
    #[cold]
    #[inline(never)]
    fn add_weighted(
        &mut self,
        w: [f64; 6],
        (weight, a_n): (f64, [f64; 3]),
        members: &Members,
        growth: f64,
    ) -> f64 {
        let sums = self.make_weighted();
        let square = weight * weight * growth;
        (sums.count, sums.count_of_squares) = (sums.count + weight, sums.count_of_squares + square);
        add_scaled(&mut sums.cross, square, &w);
        for (sums, (factor, values)) in sums.single_spin.iter_mut().zip([
            (weight, a_n),
            (square, a_n.map(|w| w * w)),
            (square, a_n),
        ]) {
            add_scaled(sums, factor, &values);
        }
        if a_n != [0.0; 3] {
            sums.members.resize(members.len(), 0.0);
            members.add_to(&mut sums.members, 2, weight);
        }
        weight
    }

    #[inline(never)]
    fn add_repeat(&mut self, w: [f64; 6], earlier: u64) {
        let repeats = self.repeats.get_or_insert_default();
        repeats.entries += 1;
        repeats.pairs += 2 * earlier;
        add_scaled(&mut repeats.sum, (2 * earlier) as f64, &w);
    }

    #[inline(never)]
    fn add_members(&mut self, weight: f64, members: &Members) {
        self.members.resize(2 * members.len(), 0.0);
        dispatch(AddMembers {
            sums: &mut self.members,
            weight,
            members,
        });
    }

    /// Adds two rows of `count` members' sums, for A_LL and for A_1.
    pub fn add_member_sums(&mut self, rows: &Rows, count: usize) {
        self.members.resize(2 * count, 0.0);
        self.members
            .chunks_mut(count)
            .enumerate()
            .for_each(|(row, sums)| rows.accumulate(row, 1.0, sums));
    }

    /// Shifts the sums of `count` members so that the central one's are the tally's own.
    pub fn anchor_members(&mut self, count: usize) {
        self.members.resize(2 * count, 0.0);
        for (sums, central) in self
            .members
            .chunks_mut(count)
            .zip([self.sum[0], self.sum[3]])
        {
            let shift = central - sums[0];
            sums.iter_mut().for_each(|sum| *sum += shift);
        }
    }

    /// Adds the other's sums that are linear in c times `linear`, and the rest times `square`.
    fn add_sums(&mut self, other: &Self, linear: f64, square: f64) {
        if self.is_weighted() || other.is_weighted() || linear.abs() != 1.0 {
            let (ours, theirs) = (self.make_weighted(), other.as_weighted());
            ours.count += linear * theirs.count;
            ours.count_of_squares += square * theirs.count_of_squares;
            add_scaled(&mut ours.cross, square, &theirs.cross);
            for ((ours, theirs), factor) in ours
                .single_spin
                .iter_mut()
                .zip(&theirs.single_spin)
                .zip([linear, square, square])
            {
                add_scaled(ours, factor, theirs);
            }
            add_grown(&mut ours.members, linear, &theirs.members);
        }
        add_scaled(&mut self.sum, linear, &other.sum);
        add_scaled(&mut self.sum_of_squares, square, &other.sum_of_squares);
        add_grown(&mut self.members, linear, &other.members);
    }

    /// Takes away a `part` of the events, in which no entry is repeated.
    pub fn remove(&mut self, part: &Self) {
        self.add_sums(part, -1.0, -1.0);
        self.events -= part.events;
        if self.events == 0 {
            *self = Self::default();
        }
    }

    /// Adds the other's events, each of which counts `factor` times as much as it did.
    #[cfg(any(test, feature = "stored"))]
    pub fn merge(&mut self, other: &Self, factor: f64) {
        if other.events == 0 {
            return;
        }
        self.add_sums(other, factor, factor * factor);
        self.events = self.events.saturating_add(other.events);
        if let Some(theirs) = &other.repeats {
            let ours = self.repeats.get_or_insert_default();
            ours.entries = ours.entries.saturating_add(theirs.entries);
            ours.pairs = ours.pairs.saturating_add(theirs.pairs);
            add_scaled(&mut ours.sum, 1.0, &theirs.sum);
        }
    }

    /// For a part of a sample whose number of events was fixed beforehand, as a bin of Q² with a run
    /// of its own is. Such a part's own mean adds nothing to the variance of the whole: its share
    /// of that is Σt² − (Σt)²/`generated`, with t = c(w − A).
    #[cfg(any(test, feature = "stored"))]
    pub fn fix_count(&mut self, generated: f64) {
        if self.events == 0 {
            return;
        }
        let (sum, per_event) = (self.sum, -1.0 / generated);
        add_scaled(
            &mut self.sum_of_squares,
            per_event,
            &sum.map(|sum| sum * sum),
        );
        let weighted = self.make_weighted();
        let ([a_n, squares, cross], count) = (&mut weighted.single_spin, weighted.count);
        add_scaled(squares, per_event, &a_n.map(|sum| sum * sum));
        add_scaled(cross, per_event * count, a_n);
        add_scaled(&mut weighted.cross, per_event * count, &sum);
        weighted.count_of_squares += per_event * count * count;
    }

    /// A_LL and A_1 of each subset, and their errors.
    #[inline(always)]
    pub fn means_and_errors(&self) -> [[f64; 6]; 2] {
        if self.weighted.is_some() || self.repeats.is_some() || self.events < 2 {
            return self.weighted_means_and_errors();
        }
        self.plain_means_and_errors()
    }

    /// The same, for at least two events that each count once.
    #[inline(always)]
    pub fn plain_means_and_errors(&self) -> [[f64; 6]; 2] {
        // Every c is 1, so Σ(w − A)² = Σw² − AΣw. Signed integers convert in one instruction.
        let (n, sum) = (self.events as i64 as f64, paired(self.sum));
        let [per_event, scale] = (f64x2::ONE / f64x2::new([n, n * (n - 1.0)])).to_array();
        let means = combine(sum, sum, |sum, _| sum * per_event);
        // The factors stand where the newest event's sums wait least for them.
        let errors = combine(paired(self.sum_of_squares), sum, |squares, sum| {
            (squares * scale - sum * (sum * (per_event * scale)))
                .fast_max(f64x2::ZERO)
                .sqrt()
        });
        [unpaired(means), unpaired(errors)]
    }

    #[inline(never)]
    fn weighted_means_and_errors(&self) -> [[f64; 6]; 2] {
        let implied = self.weighted.is_none().then(|| self.as_weighted());
        let Some(weighted) = self
            .weighted
            .as_ref()
            .or(implied.as_ref())
            .filter(|weighted| weighted.count != 0.0)
        else {
            return [[0.0; 6]; 2];
        };
        let each: [_; 6] = from_fn(|k| {
            weighted.mean_and_error(
                self.events,
                [self.sum[k], self.sum_of_squares[k], weighted.cross[k]],
            )
        });
        [0, 1].map(|which| each.map(|pair| pair[which]))
    }

    fn density_error(&self, ensemble: Option<&Ensemble>, sums: &[f64]) -> Option<f64> {
        Some(ensemble?.uncertainty(sums)? / self.count().abs()).filter(|error| error.is_finite())
    }

    /// The density uncertainties of A_LL and A_1.
    pub fn density_errors(&self, ensemble: Option<&Ensemble>) -> Option<[f64; 2]> {
        let (a_ll, a_1) = self.members.split_at(self.members.len() / 2);
        Some([
            self.density_error(ensemble, a_ll)?,
            self.density_error(ensemble, a_1)?,
        ])
    }

    pub fn asymmetry(&self, ensemble: Option<&Ensemble>) -> Asymmetry {
        let [means, errors] = self.means_and_errors();
        let [a_ll_density_error, a_1_density_error] =
            self.density_errors(ensemble).unwrap_or_default();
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

    pub fn single_spin(&self, ensemble: Option<&Ensemble>) -> SingleSpin {
        let Some(weighted) = self
            .weighted
            .as_ref()
            .filter(|weighted| weighted.count != 0.0)
        else {
            return SingleSpin::default();
        };
        let each: [_; 3] = from_fn(|k| {
            weighted.mean_and_error(self.events, weighted.single_spin.map(|sums| sums[k]))
        });
        let a_n_density_error = self
            .density_error(ensemble, &weighted.members)
            .unwrap_or(0.0);
        SingleSpin {
            a_n: each.map(|pair| pair[0]),
            a_n_error: each.map(|pair| pair[1]),
            a_n_density_error,
        }
    }
}
