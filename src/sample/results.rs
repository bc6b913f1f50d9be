//! All that is known of a sample: the content of a results file. See `docs/results.md`.

use super::binned::{Binned, Q2_EDGES, X_EDGES};
use super::tally::Tally;
use crate::physics::event::Skip;
use crate::sets::lhapdf::Ensemble;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const SUBPROCESSES: [&str; 4] = ["leading order", "QCD Compton", "photon-gluon fusion", "heavy-flavour fusion"];

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Results {
    /// Of the weigher.
    pub settings: BTreeMap<String, String>,
    /// Its cuts and switches, where they are known.
    pub generator: BTreeMap<String, String>,
    pub subsets: Vec<String>,
    pub ensemble: Option<Ensemble>,
    pub runs: Vec<Run>,
    /// Whether `poldis merge` made it, so that it can be made again.
    pub merged: bool,
    pub skipped: BTreeMap<Skip, u64>,
    pub edges: EdgeCounts,
    pub all: Tally,
    /// In the order of [`SUBPROCESSES`].
    pub subprocesses: [Tally; 4],
    pub x: Binned,
    pub q2: Binned,
    pub booked: BTreeMap<i32, Binned>,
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

/// Events that were used, with each bit of [`crate::physics::event::edge`].
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EdgeCounts {
    outside_polarized_range: u64,
    outside_unpolarized_range: u64,
    zero_density: u64,
    polarization_above_one: u64,
    heavy_quark_struck: u64,
}

impl EdgeCounts {
    pub const MEANINGS: [&str; 5] = [
        "outside the polarized set's range",
        "outside the unpolarized set's range",
        "with F = 0, and so weight 0",
        "with |Delta F/F| > 1, kept as it is",
        "on a struck c or b, and so weight 0",
    ];

    /// In the order of the bits.
    pub fn each(&mut self) -> [&mut u64; 5] {
        [
            &mut self.outside_polarized_range,
            &mut self.outside_unpolarized_range,
            &mut self.zero_density,
            &mut self.polarization_above_one,
            &mut self.heavy_quark_struck,
        ]
    }

    /// From the number of events with each combination of bits.
    pub fn of(combinations: &[u64; 32]) -> Self {
        let mut counts = Self::default();
        for (bit, count) in counts.each().into_iter().enumerate() {
            *count = (0..32).filter(|edges| edges >> bit & 1 == 1).map(|edges| combinations[edges]).sum();
        }
        counts
    }
}

impl Results {
    pub fn new(subsets: &[String], ensemble: Option<&Ensemble>) -> Self {
        Self {
            settings: BTreeMap::new(),
            generator: BTreeMap::new(),
            subsets: subsets.into(),
            ensemble: ensemble.cloned(),
            runs: Vec::new(),
            merged: false,
            skipped: BTreeMap::new(),
            edges: EdgeCounts::default(),
            all: Tally::default(),
            subprocesses: Default::default(),
            x: Binned::new("x", &X_EDGES),
            q2: Binned::new("Q2", &Q2_EDGES),
            booked: BTreeMap::new(),
        }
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
            std::array::from_fn(|k| if k < self.subsets.len() { 0.5 * sigma0 * (1.0 + sign * means[k]) } else { 0.0 })
        })
    }
}
