//! Runs of one kind, whose events are pooled, and how to tell whether two runs are of one kind.

use super::difference::{Difference, in_maps};
use super::run::{Offer, Part, Parts};
use super::sums::{Slab, Sums};
use super::survey::{BEAM_SPREAD, FEW_EVENTS};
use super::way::Way;
use crate::error::{Error, Result};
use crate::physics::event::Nucleon;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Runs of one kind have cross sections within this factor, unless they are very short.
const SAME_SIGMA: f64 = 1.25;
/// The settings of LEPTO in which bins of Q² differ, and those in which two nucleons do.
const Q2_SETTINGS: [&str; 2] = ["CUT(5)", "CUT(6)"];
const TARGET_SETTINGS: [&str; 2] = ["PARL(1)", "PARL(2)"];

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Kind {
    /// The generator's name, or its cuts and switches, where they are known.
    pub generator: BTreeMap<String, String>,
    /// The offer that knows most events, and so stands for all.
    pub typical: Offer,
    pub parts: Parts,
    /// Ascending in Q², and never empty.
    pub slabs: Vec<Slab>,
    /// Whether the sums allow for a fixed number of events already, as those of version 2 may.
    pub has_fixed_count: bool,
}

/// How two kinds belong together.
#[derive(PartialEq)]
pub enum Relation {
    /// They are one kind.
    Same,
    /// They are other bins of Q², other nucleons, or named ranges that may overlap.
    Apart,
    /// They overlap, and the user has given each its share of the cross section.
    Shares,
}

impl Kind {
    pub fn new(part: Part, slabs: Vec<Slab>) -> Self {
        Self {
            generator: BTreeMap::new(),
            typical: part.offer.clone(),
            parts: vec![part].into(),
            slabs,
            has_fixed_count: false,
        }
    }

    pub fn nucleon(&self) -> Option<Nucleon> {
        self.typical.survey.only_nucleon()
    }

    /// The sums over all slabs, each of which counts by its factor.
    pub fn sums(&self, factors: impl IntoIterator<Item = f64>) -> Sums {
        let mut sums = self.slabs[0].sums.emptied();
        for (slab, factor) in self.slabs.iter().zip(factors) {
            sums.add(&slab.sums, factor);
        }
        sums
    }

    pub fn pool(&mut self, other: Self) {
        let knowledge = |offer: &Offer| (offer.sigma.is_some(), offer.survey.offered.events);
        if knowledge(&other.typical) > knowledge(&self.typical) {
            self.typical = other.typical;
        }
        if other.generator.len() > self.generator.len() {
            self.generator = other.generator;
        }
        self.has_fixed_count |= other.has_fixed_count;
        (other.parts.iter()).for_each(|part| self.parts.insert(part.clone()));
        for slab in other.slabs {
            match self.slabs.iter_mut().find(|own| own.q2 == slab.q2) {
                Some(own) => own.sums.add(&slab.sums, 1.0),
                None => self.slabs.push(slab),
            }
        }
        self.slabs.sort_by(|a, b| a.q2.from.total_cmp(&b.q2.from));
    }

    /// Whether the other has a part of one of our runs.
    pub fn shares_a_run(&self, other: &Self) -> bool {
        (other.parts.iter()).any(|part| self.parts.has_run(&part.offer.run))
    }

    /// The first of the generator's settings in which the two differ, but for the `exempt` ones.
    /// A table or an array does not say what made it, and so agrees with any generator.
    fn setting_differs(&self, other: &Self, exempt: &[&str]) -> Option<Difference> {
        let [ours, theirs] = [self, other].map(|kind| {
            let mut settings = kind.generator.clone();
            settings.retain(|name, _| !exempt.contains(&name.as_str()));
            settings
        });
        let are_known = !ours.is_empty() && !theirs.is_empty();
        in_maps(&ours, &theirs, String::clone, String::clone).filter(|_| are_known)
    }

    /// Whether the two are on other nucleons of a target that `is_mixed`.
    fn are_other_nucleons(&self, other: &Self, is_mixed: bool) -> Result<bool> {
        let [ours, theirs] = [self, other].map(|kind| kind.typical.survey.struck());
        let is_known = self.typical.is_one_nucleon || other.typical.is_one_nucleon;
        if !is_known || ours == theirs || ours == [false; 2] || theirs == [false; 2] {
            return Ok(false);
        }
        let name = |kind: &Self| {
            kind.nucleon()
                .map_or("protons and neutrons", Nucleon::plural)
        };
        let difference = Difference::new("the target", name(self), name(other));
        match self.nucleon().zip(other.nucleon()) {
            Some(_) if is_mixed => Ok(true),
            Some(_) => Err(difference
                .error()
                .with_mend("To make a nucleus of both protons and neutrons, give `target` as A,Z")),
            None => Err(difference.error()),
        }
    }

    /// Whether the cross sections agree, as far as they are known.
    fn has_like_sigma(&self, other: &Self) -> bool {
        // A generator's running estimate is as uncertain as its events are few.
        let noise = |offer: &Offer| match offer.sigma_is_given {
            true => 0.0,
            false => 4.0 / (offer.survey.offered.events as f64).sqrt(),
        };
        let tolerance = SAME_SIGMA + noise(&self.typical).max(noise(&other.typical));
        let sigmas = self.typical.sigma.zip(other.typical.sigma);
        sigmas.is_none_or(|(a, b)| a.max(b) / a.min(b) <= tolerance)
    }

    fn other_sigma(&self, other: &Self, mend: &str) -> Error {
        let [ours, theirs] = [self, other].map(|kind| kind.typical.sigma.unwrap_or(0.0));
        Error::argument(format!(
            "the cross section is {theirs:.4e} pb here, and {ours:.4e} pb there, \
             so these are not runs of one kind. {mend}"
        ))
    }

    /// How a `new` kind belongs with this one. With `as_share`, runs with given cross sections are
    /// never pooled.
    pub fn relation(
        &self,
        new: &Self,
        way: &Way,
        is_mixed: bool,
        as_share: bool,
    ) -> Result<Relation> {
        let are_other_nucleons = self.are_other_nucleons(new, is_mixed)?;
        let mut exempt = Vec::new();
        exempt.extend(Q2_SETTINGS.iter().filter(|_| way.by_cross_section));
        exempt.extend(TARGET_SETTINGS.iter().filter(|_| are_other_nucleons));
        if let Some(difference) = self.setting_differs(new, &exempt) {
            return Err(difference.error());
        }
        let [ours, theirs] = [self, new].map(|kind| &kind.typical.survey);
        if let Some((a, b)) = ours.beams().zip(theirs.beams())
            && (a / b).ln().abs() > BEAM_SPREAD
        {
            return Err(Error::argument(format!(
                "the samples have other beam energies: s is {b:.1} GeV^2 here, and {a:.1} GeV^2 \
                 there. Keep them apart"
            )));
        }
        if are_other_nucleons {
            return Ok(Relation::Apart);
        }
        let is_alike = self.has_like_sigma(new);
        if !way.by_cross_section {
            let mend =
                "If they are bins of Q2, give `cross_sections`; if they overlap, `q2_ranges`";
            return match is_alike {
                true => Ok(Relation::Same),
                false => Err(self.other_sigma(new, mend)),
            };
        }
        if let Some(range) = way.range_of(&ours.q2)? {
            return match way.range_of(&theirs.q2)? == Some(range) {
                false => Ok(Relation::Apart),
                true if is_alike => Ok(Relation::Same),
                true => Err(self.other_sigma(new, "Both fit the same one of `q2_ranges`")),
            };
        }
        self.relation_in_q2(new, is_alike, as_share)
    }

    /// Likewise, for runs that count by their cross sections, and whose ranges are not named.
    fn relation_in_q2(&self, new: &Self, is_alike: bool, as_share: bool) -> Result<Relation> {
        let [ours, theirs] = [self, new].map(|kind| &kind.typical.survey.q2);
        let overlap = ours.greatest >= theirs.middle() && theirs.greatest >= ours.middle();
        let are_given = self.typical.sigma_is_given && new.typical.sigma_is_given;
        // A few events of one bin may seem disjoint by chance.
        let is_doubtful = ours.count.min(theirs.count) < FEW_EVENTS
            && !(are_given && self.typical.sigma != new.typical.sigma);
        let may_pool = is_alike && !as_share && self.setting_differs(new, &[]).is_none();
        match overlap {
            _ if may_pool && (overlap || is_doubtful) => Ok(Relation::Same),
            false => Ok(Relation::Apart),
            true if are_given => Ok(Relation::Shares),
            true => Err(Error::argument(
                "the runs overlap in Q2, so adding their cross sections would count that part \
                 twice. Name the range of each with `q2_ranges`, as in 1:,10:,100:",
            )),
        }
    }
}
