//! Results files of version 2. The checksum depends on the order of these fields, so they must stay
//! as they are.

use crate::physics::event::Q2_LIMIT;
use crate::physics::skip::Skip;
use crate::sample::bias::Bias;
use crate::sample::conditions::{Conditions, TargetUsed};
use crate::sample::content::Content;
use crate::sample::kind::Kind;
use crate::sample::run::{Offer, Part};
use crate::sample::sums::{Slab, Sums};
use crate::sample::survey::{Amount, Spread, Survey};
use crate::sample::way::Way;
use crate::sample::{binned, tally};
use crate::sets::lhapdf::Ensemble;
use crate::weigher::{Caution, Q2Range};
use serde::{Deserialize, Serialize};
use std::array::from_fn;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Version2 {
    conditions: Conditions,
    biases: BTreeSet<Bias>,
    cautions: BTreeSet<Caution>,
    generator: BTreeMap<String, String>,
    subsets: Vec<String>,
    ensemble: Option<Ensemble>,
    runs: Vec<OldRun>,
    merged: bool,
    skipped: BTreeMap<Skip, u64>,
    /// Absent while every event weight and every u is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    generated: Option<Generated>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    closure: Option<Closure>,
    edges: EdgeCounts,
    all: OldTally,
    subprocesses: [OldTally; 4],
    x: OldBinned,
    q2: OldBinned,
    booked: BTreeMap<i32, OldBinned>,
}

/// The banner that these sums led to is among the biases, so they are dropped.
#[derive(Serialize, Deserialize)]
struct Closure {
    events: f64,
    variance: f64,
}

#[derive(Serialize, Deserialize)]
struct OldRun {
    id: String,
    first_event: Option<String>,
    /// The events that were used, and their unpolarized cross section in pb, or 0.
    events: u64,
    sigma0: f64,
}

/// Sums of the generator's own event weights.
#[derive(Serialize, Deserialize)]
struct Generated {
    used: f64,
    skipped: BTreeMap<Skip, f64>,
    largest_u: f64,
}

#[derive(Serialize, Deserialize)]
struct EdgeCounts {
    outside_polarized_range: u64,
    outside_unpolarized_range: u64,
    zero_density: u64,
    polarization_above_one: u64,
    heavy_quark_struck: u64,
    #[serde(default)]
    small_share: u64,
}

#[derive(Serialize, Deserialize)]
struct OldBinned {
    title: String,
    edges: Vec<f64>,
    bins: Vec<OldTally>,
    outside: u64,
}

/// Each list of six has A_LL of the three subsets, and then A_1.
#[derive(Serialize, Deserialize)]
struct OldTally {
    sum: [f64; 6],
    sum_of_squares: [f64; 6],
    events: u64,
    /// Absent while every W is 1 and every weight for A_N is 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    weighted: Option<Weighted>,
    /// Absent while every k is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    repeats: Option<Repeats>,
    /// Each member's Σ c·w for A_LL, and then for A_1.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    members: Vec<f64>,
}

/// Σ (k − 1), Σ k(k − 1) and Σ k(k − 1)·w.
#[derive(Default, Serialize, Deserialize)]
struct Repeats {
    entries: u64,
    pairs: u64,
    sum: [f64; 6],
}

#[derive(Default, Serialize, Deserialize)]
struct Weighted {
    count: f64,
    count_of_squares: f64,
    cross: [f64; 6],
    /// Σ c·w, Σ c²·w² and Σ c²·w for A_N.
    single_spin: [[f64; 3]; 3],
    /// Each member's Σ c·w for A_N.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    members: Vec<f64>,
}

impl From<OldTally> for tally::Tally {
    fn from(old: OldTally) -> Self {
        if old.events == 0 {
            return Self::EMPTY;
        }
        let repeats = old.repeats.unwrap_or_default();
        let entries = old.events.saturating_add(repeats.entries);
        let weighted = old.weighted.unwrap_or_else(|| Weighted {
            count: entries as f64,
            count_of_squares: entries as f64 + repeats.pairs as f64,
            cross: from_fn(|k| old.sum[k] + repeats.sum[k]),
            ..Weighted::default()
        });
        let join =
            |six: [f64; 6], a_n: [f64; 3]| from_fn(|k| if k < 6 { six[k] } else { a_n[k - 6] });
        let (a_ll, a_1) = old.members.split_at(old.members.len() / 2);
        Self {
            events: old.events,
            entries,
            count: weighted.count,
            count_of_squares: weighted.count_of_squares,
            sum: join(old.sum, weighted.single_spin[0]),
            sum_of_squares: join(old.sum_of_squares, weighted.single_spin[1]),
            cross: join(weighted.cross, weighted.single_spin[2]),
            planning: None,
            members: [a_ll.into(), a_1.into(), weighted.members],
        }
    }
}

impl OldBinned {
    fn named(self, name: &str) -> binned::Binned {
        let bin = |old: OldTally| (old.events > 0).then(|| Box::new(old.into()));
        binned::Binned {
            title: self.title,
            axes: vec![binned::Axis::new(name, &self.edges)],
            bins: self.bins.into_iter().map(bin).collect(),
            outside: self.outside,
        }
    }
}

/// The spread of Q², as far as its standard bins show it.
fn q2_spread(q2: &binned::Binned) -> Spread {
    let mut spread = Spread::default();
    for (edges, bin) in q2.axes[0].edges.windows(2).zip(0..q2.bins.len()) {
        let [least, greatest] = [edges[0], edges[1]].map(|edge| edge.max(1e-9));
        let middle = Spread::of((least * greatest).sqrt(), q2.bin(bin).events);
        spread.add(&Spread {
            least,
            greatest,
            ..middle
        });
    }
    spread
}

/// These files do not say what was cut, so each run is taken to have offered just what it kept.
pub fn migrate(mut old: Version2) -> (Way, Content) {
    let weights = old.generated.as_ref();
    let skipped = old.skipped.iter().map(|(&skip, &events)| {
        let weight = weights.and_then(|own| own.skipped.get(&skip).copied());
        let weight = weight.unwrap_or(events as f64);
        (skip, Amount { events, weight })
    });
    let sums = Sums {
        used_weight: weights.map_or(old.all.events as f64, |own| own.used),
        largest_u: weights.map_or(old.all.events.min(1) as f64, |own| own.largest_u),
        skipped: skipped.collect(),
        edges: [
            old.edges.outside_polarized_range,
            old.edges.outside_unpolarized_range,
            old.edges.zero_density,
            old.edges.polarization_above_one,
            old.edges.heavy_quark_struck,
            old.edges.small_share,
            0,
            0,
            0,
        ],
        closure: Default::default(),
        all: old.all.into(),
        subprocesses: old.subprocesses.map(Into::into),
        x: old.x.named("x"),
        q2: old.q2.named("q2"),
        booked: (old.booked.into_iter())
            .map(|(id, own)| (id, own.named("")))
            .collect(),
    };

    let by_cross_section = old.generator.remove("the files' weighting").is_some();
    let s = old
        .generator
        .get("PARL(21)")
        .and_then(|s| s.parse().ok())
        .filter(|&s| s > 0.0);
    if old.generator.contains_key("generator") {
        // A stored file's beams are compared through the survey now.
        old.generator.remove("PARL(21)");
    }
    let events = sums.all.events;
    let mut survey = Survey {
        q2: q2_spread(&sums.q2),
        s: s.map(|s| Spread::of(s, 1)).unwrap_or_default(),
        states_s: s.is_some(),
        ..Survey::default()
    };
    let conditions = &mut old.conditions;
    match std::mem::replace(&mut conditions.target, TargetUsed::Unknown) {
        TargetUsed::Unknown => {}
        TargetUsed::Protons => survey.nucleons = [events, 0],
        TargetUsed::Neutrons => survey.nucleons = [0, events],
        TargetUsed::Both => survey.nucleons = [events, events],
        mixed @ (TargetUsed::ByNucleon(percent) | TargetUsed::Averaged(percent)) => {
            conditions.target = mixed;
            conditions.neutrons = Some(percent / 100.0);
        }
    }

    let kept = sums.kept();
    let part = |run: &OldRun| {
        // The runs share the skipped events and the summed weight as they share the used events.
        let share = match events {
            0 => 1.0 / old.runs.len() as f64,
            _ => run.events as f64 / events as f64,
        };
        let own = Amount {
            events: ((share * kept.events as f64).round() as u64).max(kept.events.min(1)),
            weight: share * kept.weight,
        };
        let survey = Survey {
            offered: own,
            ..survey.clone()
        };
        let sigma = (run.sigma0 > 0.0).then(|| run.sigma0 / sums.mean_u());
        Part {
            id: run.id.clone(),
            cuts: String::new(),
            first_event: run.first_event.clone(),
            kept: own,
            sketch: Default::default(),
            offer: Offer {
                run: run.id.clone(),
                sigma_is_given: by_cross_section,
                is_one_nucleon: survey.only_nucleon().is_some(),
                ..Offer::whole(survey, sigma)
            },
        }
    };
    let parts: Vec<Part> = old.runs.iter().map(part).collect();
    let typical = parts.iter().max_by_key(|part| part.kept.events);
    let q2 = Q2Range {
        from: 0.0,
        to: Q2_LIMIT,
    };
    let kind = Kind {
        generator: old.generator,
        typical: typical.map(|part| part.offer.clone()).unwrap_or_default(),
        parts: parts.into(),
        slabs: vec![Slab { q2, sums }],
        has_fixed_count: by_cross_section,
    };
    let content = Content {
        conditions: old.conditions,
        subsets: old.subsets,
        ensemble: old.ensemble,
        biases: old.biases,
        cautions: old.cautions,
        merged: old.merged,
        kinds: vec![kind],
    };
    (
        Way {
            by_cross_section,
            ..Way::default()
        },
        content,
    )
}
