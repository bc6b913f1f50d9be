//! What a run offered, apart from what was kept of it.
//!
//! A run's events may arrive in several parts: chunks of a file, or the same events under several
//! cuts. Each part knows which stretch of the run it was offered, so no event is offered twice.

use super::survey::{Amount, Survey, stir};
use rpds::{RedBlackTreeMapSync, RedBlackTreeSetSync};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// The events that one part was offered, and what is known of their run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Offer {
    /// A fingerprint of the run's events, which all its parts share.
    pub run: String,
    /// The run's events before this part, and up to its end.
    pub start: Amount,
    pub end: Amount,
    /// The generated cross section in pb, if it is known.
    pub sigma: Option<f64>,
    /// Whether the user gave that with `cross_sections`.
    pub sigma_is_given: bool,
    /// Whether skipped events take their share of the cross section with them, as a generator's
    /// soft processes do. POLEND gives all of PARL(24) to the events that it uses.
    pub loses_skipped: bool,
    /// Whether the run was made on protons alone or on neutrons alone.
    pub is_one_nucleon: bool,
    /// The run's events, as far as they had been read.
    pub survey: Survey,
}

impl Offer {
    /// All the events of a survey, as a run of their own.
    pub fn whole(survey: Survey, sigma: Option<f64>) -> Self {
        Self {
            run: name_of_run(&survey, sigma),
            end: survey.offered,
            sigma,
            survey,
            ..Self::default()
        }
    }

    /// Gives the run the cross section that the user has listed for it.
    pub fn give(&mut self, sigma: f64) {
        self.run += &format!("/{sigma:e}");
        self.sigma = Some(sigma);
        self.sigma_is_given = true;
    }
}

/// The name of a run that starts with these events and this cross section.
pub fn name_of_run(survey: &Survey, sigma: Option<f64>) -> String {
    let fingerprint = stir(survey.fingerprint, sigma.unwrap_or(0.0).to_bits());
    format!("{fingerprint:016x}")
}

/// The few least hashes of the places in a run that a part has kept. Two parts that keep many of
/// the same events nearly always share one of them, and parts that keep other events never do.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Sketch(Vec<u64>);

impl Sketch {
    const SIZE: usize = 8;

    pub fn note(&mut self, place: u64) {
        // JSON tools keep 53 bits of a number.
        self.insert(stir(stir(0, place), 0) >> 11);
    }

    fn insert(&mut self, hash: u64) {
        if self.0.get(Self::SIZE - 1).is_none_or(|&last| hash < last) {
            let place = self.0.partition_point(|&other| other < hash);
            self.0.insert(place, hash);
            self.0.truncate(Self::SIZE);
        }
    }

    pub fn add(&mut self, other: &Self) {
        other.0.iter().for_each(|&hash| self.insert(hash));
    }
}

/// One job, one file, or one call of Python's `add`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    /// Unique to the part, whatever its events.
    pub id: String,
    /// A fingerprint of the first event that was used, which jobs with the same seed share.
    pub first_event: Option<String>,
    /// The cuts in words, as far as they were named to us.
    pub cuts: String,
    /// The events that passed the cuts.
    pub kept: Amount,
    pub sketch: Sketch,
    pub offer: Offer,
}

/// Parts by their id. Copies share their memory, so that summing n samples takes a time ∝ n.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(from = "Vec<Part>", into = "Vec<Part>")]
pub struct Parts {
    by_id: RedBlackTreeMapSync<String, Part>,
    runs: RedBlackTreeSetSync<String>,
}

impl From<Vec<Part>> for Parts {
    fn from(list: Vec<Part>) -> Self {
        let mut parts = Self::default();
        list.into_iter().for_each(|part| parts.insert(part));
        parts
    }
}

impl From<Parts> for Vec<Part> {
    fn from(parts: Parts) -> Self {
        parts.iter().cloned().collect()
    }
}

/// What all the parts of some runs were offered together.
#[derive(Default)]
pub struct Total {
    pub offered: Amount,
    /// The mean of the runs' cross sections, weighted by their events.
    pub sigma: Option<f64>,
    pub runs: usize,
    /// Whether some events were kept by more than one part.
    pub has_repeats: bool,
    /// Whether the runs were not all kept under the same cuts.
    pub has_other_cuts: bool,
}

/// The events in any of these stretches of one run, which are in the order of their starts.
fn union(parts: &[&Part]) -> Amount {
    let mut sum = Amount::default();
    let mut reached = Amount::default();
    for Part { offer, .. } in parts {
        if offer.start.events > reached.events {
            reached = offer.start;
        }
        if offer.end.events > reached.events {
            sum.events += offer.end.events - reached.events;
            sum.weight += offer.end.weight - reached.weight;
            reached = offer.end;
        }
    }
    sum
}

impl Parts {
    pub fn insert(&mut self, part: Part) {
        self.runs.insert_mut(part.offer.run.clone());
        self.by_id.insert_mut(part.id.clone(), part);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Part> {
        self.by_id.values()
    }

    pub fn len(&self) -> usize {
        self.by_id.size()
    }

    pub fn has_id(&self, id: &str) -> bool {
        self.by_id.contains_key(id)
    }

    pub fn has_run(&self, run: &str) -> bool {
        self.runs.contains(run)
    }

    pub fn total(&self) -> Total {
        let mut by_run = BTreeMap::<&str, Vec<&Part>>::new();
        for part in self.iter() {
            by_run.entry(&part.offer.run).or_default().push(part);
        }
        let mut total = Total::default();
        let mut events_with_sigma = 0.0;
        let mut first_cuts = None;
        for parts in by_run.values_mut() {
            let cuts: BTreeSet<_> = parts.iter().map(|part| part.cuts.clone()).collect();
            total.has_other_cuts |= *first_cuts.get_or_insert_with(|| cuts.clone()) != cuts;
            parts.sort_by_key(|part| part.offer.start.events);
            let mut offered = union(parts);
            let kept: Amount = parts.iter().map(|part| part.kept).sum();
            let mut hashes: Vec<_> = parts.iter().flat_map(|part| &part.sketch.0).collect();
            hashes.sort();
            total.has_repeats |= hashes.windows(2).any(|pair| pair[0] == pair[1]);
            if kept.events > offered.events {
                // Two jobs with one seed have still the cross section of one.
                total.has_repeats = true;
                offered = kept;
            }
            // A generator's running estimate is best where most of the run had been read.
            let offers = parts.iter().map(|part| &part.offer);
            let latest = offers.max_by_key(|offer| offer.survey.offered.events);
            if let Some(sigma) = latest.and_then(|offer| offer.sigma) {
                // A run without events counts as one, for its cross section was integrated.
                let events = offered.events.max(1) as f64;
                let mean = total.sigma.get_or_insert(sigma);
                events_with_sigma += events;
                *mean += (sigma - *mean) * events / events_with_sigma;
            }
            total.offered += offered;
            total.runs += 1;
        }
        total
    }
}
