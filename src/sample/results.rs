//! All that is known of a sample: the content of a results file. See `docs/results.md`.

use super::bias::Bias;
use super::binned::{Binned, Q2_EDGES, X_EDGES};
use super::conditions::Conditions;
use super::tally::Tally;
use crate::physics::skip::Skip;
use crate::physics::weight::edge;
use crate::sets::identity::Origin;
use crate::sets::lhapdf::Ensemble;
use crate::weigher::{Caution, Weigher};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Results {
    pub conditions: Conditions,
    pub biases: BTreeSet<Bias>,
    pub cautions: BTreeSet<Caution>,
    /// Its cuts and switches, where they are known.
    pub generator: BTreeMap<String, String>,
    pub subsets: Vec<String>,
    pub ensemble: Option<Ensemble>,
    pub runs: Vec<Run>,
    /// Whether `poldis merge` made it, so that it can be made again.
    pub merged: bool,
    pub skipped: BTreeMap<Skip, u64>,
    /// Absent while every event weight and every u is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub generated: Option<Generated>,
    /// Only in the scheme `matched`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub closure: Option<Closure>,
    pub edges: EdgeCounts,
    pub all: Tally,
    /// In the order of [`crate::physics::event::Process::ALL`]. Empty in the scheme `inclusive`.
    pub subprocesses: [Tally; 4],
    pub x: Binned,
    pub q2: Binned,
    pub booked: BTreeMap<i32, Binned>,
}

/// Sums of the generator's own event weights.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Generated {
    pub used: f64,
    pub skipped: BTreeMap<Skip, f64>,
    pub largest_u: f64,
}

impl Generated {
    pub fn total(&self) -> f64 {
        self.used + self.skipped.values().sum::<f64>()
    }
}

/// The number of all events that the leading-order ones imply, if LEPTO's rule made them.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Closure {
    pub events: f64,
    pub variance: f64,
}

impl Closure {
    #[inline(always)]
    pub fn add(&mut self, other: Self) {
        (self.events, self.variance) = (self.events + other.events, self.variance + other.variance);
    }

    /// The showers lose a few percent of first-order events. If a tenth were lost, `events` would
    /// rise by a tenth of its variance.
    fn contradicts(&self, events: u64) -> bool {
        events >= 1000
            && (self.events - events as f64).abs()
                > 0.005 * events as f64 + 0.1 * self.variance + 4.0 * self.variance.sqrt()
    }
}

/// One job's part in a sample.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Run {
    /// Unique to the job, whatever its seed.
    pub id: String,
    /// A fingerprint that jobs with the same seed share.
    pub first_event: Option<String>,
    pub events: u64,
    /// The unpolarized cross section in pb per nucleon, or 0 if it is unknown.
    pub sigma0: f64,
}

/// Events that were used, with each bit of [`edge`].
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EdgeCounts {
    outside_polarized_range: u64,
    outside_unpolarized_range: u64,
    zero_density: u64,
    polarization_above_one: u64,
    heavy_quark_struck: u64,
    #[serde(default)]
    small_share: u64,
}

impl EdgeCounts {
    pub const MEANINGS: [&str; 6] = [
        "outside the polarized set's range",
        "outside the unpolarized set's range",
        "with F = 0, and so weight 0",
        "with |Delta F/F| > 1, kept as it is",
        "on a struck c or b, and so weight 0",
        "matched where few events are of leading order",
    ];

    /// In the order of the bits.
    pub fn each(&mut self) -> [&mut u64; 6] {
        [
            &mut self.outside_polarized_range,
            &mut self.outside_unpolarized_range,
            &mut self.zero_density,
            &mut self.polarization_above_one,
            &mut self.heavy_quark_struck,
            &mut self.small_share,
        ]
    }

    /// From the number of events with each combination of bits.
    pub fn of(combinations: &[u64; edge::COMBINATIONS]) -> Self {
        let mut counts = Self::default();
        for (bit, count) in counts.each().into_iter().enumerate() {
            *count = (0..edge::COMBINATIONS)
                .filter(|edges| edges >> bit & 1 == 1)
                .map(|edges| combinations[edges])
                .sum();
        }
        counts
    }
}

impl Results {
    pub fn new(weigher: &Weigher) -> Self {
        let polarized = &weigher.polarization.polarized;
        Self {
            conditions: Conditions::of(weigher, [false; 2], BTreeSet::new()),
            biases: BTreeSet::new(),
            cautions: BTreeSet::new(),
            generator: BTreeMap::new(),
            subsets: polarized.subsets.clone(),
            ensemble: polarized.ensemble().cloned(),
            runs: Vec::new(),
            merged: false,
            skipped: BTreeMap::new(),
            generated: None,
            closure: None,
            edges: EdgeCounts::default(),
            all: Tally::default(),
            subprocesses: Default::default(),
            x: Binned::new("x", &X_EDGES),
            q2: Binned::new("Q2", &Q2_EDGES),
            booked: BTreeMap::new(),
        }
    }

    pub fn skipped_events(&self) -> u64 {
        self.skipped
            .values()
            .fold(0, |sum: u64, &count| sum.saturating_add(count))
    }

    /// The sums of the event weights, which are the counts while every weight is 1.
    pub fn generated_weights(&self) -> Generated {
        self.generated.clone().unwrap_or_else(|| Generated {
            used: self.all.events as f64,
            skipped: self
                .skipped
                .iter()
                .map(|(&skip, &count)| (skip, count as f64))
                .collect(),
            largest_u: self.all.events.min(1) as f64,
        })
    }

    /// The unpolarized cross section over the generated one.
    pub fn mean_u(&self) -> f64 {
        Some(self.all.count() / self.generated_weights().used)
            .filter(|u| u.is_finite() && *u > 0.0)
            .unwrap_or(1.0)
    }

    #[inline(never)]
    pub(super) fn make_generated(&mut self) -> &mut Generated {
        let generated = self
            .generated
            .take()
            .unwrap_or_else(|| self.generated_weights());
        self.generated.insert(generated)
    }

    /// Those that are stored, and those that the counts and the runs show.
    pub fn all_biases(&self) -> BTreeSet<Bias> {
        let is_many = |used: f64, skipped: &mut dyn Iterator<Item = (&Skip, f64)>| {
            // An event that the generator itself flags is no event.
            let skipped: f64 = skipped
                .filter(|cause| *cause.0 != Skip::ErrorFlag)
                .map(|cause| cause.1)
                .sum();
            skipped.abs() > 0.01 * (used + skipped).abs()
        };
        let generated = self.generated_weights();
        let many_skipped = is_many(
            self.all.events as f64,
            &mut self.skipped.iter().map(|(skip, &n)| (skip, n as f64)),
        ) || is_many(
            generated.used,
            &mut generated
                .skipped
                .iter()
                .map(|(skip, &weight)| (skip, weight)),
        );
        let mut seen = BTreeSet::new();
        let equal_seeds = self
            .runs
            .iter()
            .filter_map(|run| run.first_event.as_ref())
            .any(|event| !seen.insert(event));
        let small_share = Bias::is_small_share(self.edges.small_share, self.all.events);
        let shown = [
            many_skipped.then_some(Bias::ManySkipped),
            equal_seeds.then_some(Bias::EqualSeeds),
            small_share.then_some(Bias::SmallShare),
            self.closure
                .filter(|closure| closure.contradicts(self.all.events))
                .map(|_| Bias::OtherShare),
        ];
        self.biases
            .iter()
            .copied()
            .chain(shown.into_iter().flatten())
            .collect()
    }

    /// Those that are stored, and those that the subprocesses show.
    pub fn all_cautions(&self) -> BTreeSet<Caution> {
        let [leading, compton, fusion, _] =
            self.subprocesses.each_ref().map(|tally| tally.events > 0);
        let Conditions {
            scheme,
            polarized,
            weak,
            ..
        } = &self.conditions;
        let mixed = leading
            && (compton || fusion)
            && !scheme.has_prediction()
            && polarized.origin != Origin::Zero;
        let shown = [
            mixed.then_some(Caution::FirstOrder),
            (mixed && weak.is_some()).then_some(Caution::WeakFirstOrder),
            (!scheme.has_prediction() && weak.is_some()).then_some(Caution::WeakA1),
        ];
        self.cautions
            .iter()
            .copied()
            .chain(shown.into_iter().flatten())
            .collect()
    }

    /// The mean of the runs' cross sections, weighted by their events.
    pub fn sigma0(&self) -> f64 {
        let known = || self.runs.iter().filter(|run| run.sigma0 > 0.0);
        // One event for a run that has none, so that its integrated cross section still counts.
        let events = |run: &Run| run.events.max(1) as f64;
        let total: f64 = known().map(events).sum();
        known().fold(0.0, |sum, run| sum + run.sigma0 * (events(run) / total))
    }

    /// σ↑↑ and σ↓↑ = ½σ⁰(1 ± A_LL) of each subset, in pb. The arrows are helicities.
    pub fn cross_sections(&self) -> [[f64; 3]; 2] {
        let (sigma0, [means, _]) = (self.sigma0(), self.all.means_and_errors());
        [1.0, -1.0].map(|sign| {
            std::array::from_fn(|k| {
                if k < self.subsets.len() {
                    0.5 * sigma0 * (1.0 + sign * means[k])
                } else {
                    0.0
                }
            })
        })
    }
}
