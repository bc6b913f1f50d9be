//! The runs of a combination, sorted into kinds, with the conditions that they share.

use super::bias::Bias;
use super::conditions::{Conditions, TargetUsed};
use super::difference::{compare, spelled};
use super::kind::{Kind, Relation};
use super::run::Part;
use super::way::Way;
use crate::error::{Error, Result};
use crate::physics::target::{is_same_share, only_nucleon};
use crate::sets::identity::Origin;
use crate::sets::lhapdf::Ensemble;
use crate::weigher::Caution;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Content {
    pub conditions: Conditions,
    pub subsets: Vec<String>,
    pub ensemble: Option<Ensemble>,
    pub biases: BTreeSet<Bias>,
    pub cautions: BTreeSet<Caution>,
    /// Whether `poldis merge` made it, so that it can be made again.
    pub merged: bool,
    /// Never empty.
    pub kinds: Vec<Kind>,
}

impl Content {
    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        self.kinds.iter().flat_map(|kind| kind.parts.iter())
    }

    /// Adds the other's runs, each to its kind. After an error the content is of no use.
    pub fn add(&mut self, mut other: Self, way: &Way, as_share: bool) -> Result<()> {
        let is_ours = |part: &Part| self.kinds.iter().any(|kind| kind.parts.has_id(&part.id));
        if other.parts().any(is_ours) {
            return Err(Error::argument(
                "the samples share events, which would count twice",
            ));
        }
        if let Some(difference) = self.conditions.other_set(&other.conditions) {
            return Err(difference.error());
        }
        // The kinds of one sample are known to be apart, so the new ones only meet the old.
        let old = self.kinds.len();
        for new in std::mem::take(&mut other.kinds) {
            let mut known = self.kinds[..old].iter();
            let own_run = known.position(|kind| kind.shares_a_run(&new) && !as_share);
            let home = match own_run {
                Some(home) => {
                    // A file may name another boson in a later chunk.
                    self.conditions.share_exchanges(&mut other.conditions);
                    Some(home)
                }
                None => self.find_home(old, &new, way, as_share)?,
            };
            if let Some(difference) = self.kinds[0].slabs[0].sums.difference(&new.slabs[0].sums) {
                return Err(difference.error());
            }
            match home {
                Some(home) => self.kinds[home].pool(new),
                None => self.kinds.push(new),
            }
        }
        let listed = |subsets: &Vec<String>| subsets.join(", ");
        let difference = (self.conditions.difference(&other.conditions))
            .or_else(|| compare("the list of subsets", &self.subsets, &other.subsets, listed))
            .or_else(|| {
                compare(
                    "the list of members",
                    &self.ensemble,
                    &other.ensemble,
                    spelled,
                )
            });
        if let Some(difference) = difference {
            return Err(difference.error());
        }
        self.conditions.complete(&other.conditions);
        self.biases.extend(other.biases);
        self.cautions.extend(other.cautions);
        Ok(())
    }

    /// Which of the first `old` kinds a `new` one is to be pooled with, if any.
    fn find_home(
        &mut self,
        old: usize,
        new: &Kind,
        way: &Way,
        as_share: bool,
    ) -> Result<Option<usize>> {
        let is_mixed = self.conditions.neutrons.is_some();
        // Files of one nucleon in a nucleus are each given that nucleon's whole cross section.
        let as_share = as_share && !(is_mixed && new.typical.is_one_nucleon);
        let relation = |kind: &Kind| kind.relation(new, way, is_mixed, as_share);
        let relations = self.kinds[..old].iter().map(relation);
        let relations = relations.collect::<Result<Vec<_>>>()?;
        if relations.contains(&Relation::Shares) {
            self.cautions.insert(Caution::Shares);
        }
        Ok(relations.iter().position(|own| *own == Relation::Same))
    }

    /// Makes runs on single nucleons the parts of the target that the `way` asks for.
    pub fn adopt(&mut self, way: &Way) -> Result<()> {
        if let Some(neutrons) = way.neutrons {
            self.adopt_target(neutrons)?;
        }
        let Some(spins) = way.nucleon_spins else {
            return Ok(());
        };
        self.cautions.remove(&Caution::NoNucleonSpins);
        if spins == self.conditions.nucleon_spins.unwrap_or([1.0; 2]) {
            return Ok(());
        }
        for kind in &mut self.kinds {
            let is_free = kind.typical.is_one_nucleon && self.conditions.nucleon_spins.is_none();
            let nucleon = kind.nucleon().filter(|_| is_free).ok_or_else(|| {
                Error::argument(
                    "`nucleon_spins` can be given afterwards only to runs on one nucleon that have \
                     none. Weigh these events again with it",
                )
            })?;
            for slab in &mut kind.slabs {
                slab.sums.polarize(spins[nucleon.index()]);
            }
        }
        self.conditions.nucleon_spins = Some(spins);
        Ok(())
    }

    fn adopt_target(&mut self, neutrons: f64) -> Result<()> {
        let only = only_nucleon(neutrons);
        let fits = |kind: &Kind| {
            kind.nucleon()
                .is_some_and(|own| only.is_none_or(|only| own == only))
        };
        match self.conditions.neutrons {
            Some(own) if is_same_share(own, neutrons) => return Ok(()),
            None if self.kinds.iter().all(fits) => {}
            _ => {
                let name = self.target().name();
                return Err(Error::argument(format!(
                    "the events are on {name}, and cannot be made a part of this `target`"
                )));
            }
        }
        if only.is_none() {
            self.conditions.neutrons = Some(neutrons);
            self.conditions.target = TargetUsed::ByNucleon(TargetUsed::percent(neutrons));
            (self.kinds.iter_mut()).for_each(|kind| kind.typical.is_one_nucleon = true);
            if self.conditions.nucleon_spins.is_none()
                && self.conditions.polarized.origin != Origin::Zero
            {
                self.cautions.insert(Caution::NoNucleonSpins);
            }
        }
        Ok(())
    }

    /// Whether any event was offered on a proton, and on a neutron.
    pub fn struck(&self) -> [bool; 2] {
        [0, 1].map(|k| self.parts().any(|part| part.offer.survey.struck()[k]))
    }

    /// The target, with the nucleons that the events name if it is not mixed.
    pub fn target(&self) -> TargetUsed {
        match (self.conditions.target, self.struck()) {
            (TargetUsed::Unknown, [true, true]) => TargetUsed::Both,
            (TargetUsed::Unknown, [true, false]) => TargetUsed::Protons,
            (TargetUsed::Unknown, [false, true]) => TargetUsed::Neutrons,
            (target, _) => target,
        }
    }
}
