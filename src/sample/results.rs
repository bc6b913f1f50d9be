//! The numbers that a user reads: the sums over all runs, the cross section, and the warnings.

use super::bias::Bias;
use super::binned::Binned;
use super::conditions::{Conditions, TargetUsed};
use super::content::Content;
use super::estimate::Quantity;
use super::normalization::Normalized;
use super::run::Part;
use super::sums::Sums;
use super::survey::MANY_NUCLEONS;
use super::tally::Tally;
use super::way::Way;
use crate::error::{Error, Result};
use crate::physics::weight::edge;
use crate::quoting::{printable, quoted};
use crate::sets::identity::Origin;
use crate::sets::lhapdf::Ensemble;
use crate::weigher::Caution;
use std::collections::BTreeSet;
use std::iter::repeat;

pub struct Results {
    pub conditions: Conditions,
    pub subsets: Vec<String>,
    pub ensemble: Option<Ensemble>,
    pub biases: BTreeSet<Bias>,
    pub cautions: BTreeSet<Caution>,
    pub sums: Sums,
    /// The unpolarized cross section of the kept events in pb per nucleon, or 0 if it is unknown.
    pub sigma0: f64,
    pub runs: usize,
    /// The cuts that the events passed, in words. An event passed one of them.
    pub cuts: BTreeSet<String>,
    /// 2k·P of the beams, where it is known.
    pub s: Option<f64>,
}

impl Normalized<'_> {
    /// The kind's sums, and their cross section. Among `several` kinds, the sums are in pb.
    fn sums(&self, several: bool) -> (Sums, f64) {
        let offered = self.total.offered;
        let sigma = self.total.sigma.unwrap_or(0.0);
        let mut sums = match several {
            true => self.kind.sums(self.factors.iter().copied()),
            false => self.kind.sums(repeat(1.0)),
        };
        let kept = match self.kind.typical.loses_skipped {
            true => sums.used_weight,
            false => sums.kept().weight,
        };
        let generated = match several {
            true => kept,
            false if offered.weight == 0.0 => sigma,
            false => sigma * (kept / offered.weight),
        };
        let sigma0 = (generated * sums.mean_u()).max(0.0);
        if several && !self.kind.has_fixed_count {
            (sums.tallies()).for_each(|tally| tally.fix_count(offered.events as f64));
        }
        (sums, sigma0)
    }
}

impl Content {
    /// The biases that are stored, and those that the counts and the runs show.
    pub fn all_biases(&self) -> BTreeSet<Bias> {
        let mut biases = self.biases.clone();
        let mut kept = 0;
        for kind in &self.kinds {
            let sums = kind.sums(repeat(1.0));
            biases.extend(Bias::shown_by(&sums));
            kept += sums.all.events;
            if kind.parts.total().has_repeats {
                biases.insert(Bias::SharedEvents);
            }
        }
        let mut seen = BTreeSet::new();
        let mut first_events = self.parts().filter_map(|part| part.first_event.as_ref());
        let is_cut =
            |part: &Part| part.offer.start.events + part.kept.events < part.offer.end.events;
        let cuts_overlap = biases.contains(&Bias::SharedEvents) && self.parts().any(is_cut);
        if !cuts_overlap && first_events.any(|event| !seen.insert(event)) {
            biases.remove(&Bias::SharedEvents);
            biases.insert(Bias::EqualSeeds);
        }
        if self
            .kinds
            .iter()
            .any(|kind| kind.parts.total().has_other_cuts)
        {
            biases.insert(Bias::OtherCuts);
        }
        // Runs that are known to be on one nucleon are refused instead, until the other's arrive.
        let is_known = self.kinds.iter().any(|kind| kind.typical.is_one_nucleon);
        let is_by_nucleon = matches!(self.conditions.target, TargetUsed::ByNucleon(_));
        let [protons, neutrons] = self.struck();
        if is_by_nucleon && !is_known && protons != neutrons && kept >= MANY_NUCLEONS {
            biases.insert(Bias::OneNucleon);
        }
        biases
    }

    /// The cautions that are stored, and those that the subprocesses show.
    fn all_cautions(&self, sums: &Sums) -> BTreeSet<Caution> {
        let conditions = &self.conditions;
        let [leading, compton, fusion, _] = sums.subprocesses.each_ref().map(|own| own.events > 0);
        let is_weak = conditions.weak.is_some();
        let mut cautions = self.cautions.clone();
        let has_papers_weights =
            !conditions.scheme.has_prediction() && conditions.polarized.origin != Origin::Zero;
        if has_papers_weights && leading && (compton || fusion) {
            cautions.insert(Caution::FirstOrder);
            cautions.extend(is_weak.then_some(Caution::WeakFirstOrder));
        }
        let outside =
            [edge::POLARIZED_RANGE, edge::UNPOLARIZED_RANGE].map(|bit| sums.with_edge(bit));
        let by_edges = [
            (
                Caution::OutsideRange,
                outside[0].max(outside[1]) > sums.all.events / 2,
            ),
            (Caution::NotPositive, sums.with_edge(edge::NOT_POSITIVE) > 0),
            (
                Caution::BelowThreshold,
                sums.with_edge(edge::BELOW_THRESHOLD) > 0,
            ),
        ];
        cautions.extend(by_edges.iter().filter(|own| own.1).map(|own| own.0));
        cautions
    }

    pub fn results(&self, way: &Way) -> Result<Results> {
        let kinds = self.normalize(way)?;
        let mut sums = self.kinds[0].slabs[0].sums.emptied();
        let mut sigma0 = 0.0;
        for kind in &kinds {
            let (own_sums, own_sigma) = kind.sums(kinds.len() > 1);
            sums.add(&own_sums, 1.0);
            sigma0 += own_sigma;
        }
        Ok(Results {
            conditions: Conditions {
                target: self.target(),
                ..self.conditions.clone()
            },
            subsets: self.subsets.clone(),
            ensemble: self.ensemble.clone(),
            biases: self.all_biases(),
            cautions: self.all_cautions(&sums),
            sums,
            sigma0,
            cuts: self.parts().map(|part| part.cuts.clone()).collect(),
            runs: kinds.iter().map(|kind| kind.total.runs).sum(),
            s: self
                .kinds
                .iter()
                .find_map(|kind| kind.typical.survey.beams()),
        })
    }
}

impl Results {
    /// Every reason to take the results for biased.
    pub fn banners(&self) -> Vec<String> {
        let miss = self.sums.closure.worst_miss(&self.sums.x.axes[0].edges);
        let biases = self.biases.iter().map(ToString::to_string);
        biases.chain(miss.map(|miss| miss.to_string())).collect()
    }

    pub fn booked(&self, id: i32) -> Result<&Binned> {
        let booked = &self.sums.booked;
        booked.get(&id).ok_or_else(|| {
            Error::argument(format!(
                "has no booked asymmetry {id}; it has {:?}",
                booked.keys()
            ))
        })
    }

    /// The place of the subset with this name, or with this number from 1.
    pub fn subset(&self, wanted: &str) -> Result<usize> {
        let names = &self.subsets;
        let by_name = names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(wanted));
        let by_number = || (0..names.len()).find(|place| wanted.parse() == Ok(place + 1));
        by_name.or_else(by_number).ok_or_else(|| {
            let known = printable(&names.join(", "));
            Error::argument(format!("has no subset {}; it has {known}", quoted(wanted)))
        })
    }

    /// The unpolarized cross section of a tally's entries in pb per nucleon, if it is known.
    pub fn sigma_of(&self, tally: &Tally) -> Option<f64> {
        let all = self.sums.all.count;
        (self.sigma0 > 0.0 && all > 0.0).then(|| self.sigma0 * (tally.count / all))
    }

    /// σ↑↑ and σ↓↑ = ½σ⁰(1 ± A_LL) of each subset, in pb. The arrows are helicities.
    pub fn cross_sections(&self) -> [[f64; 3]; 2] {
        let a_ll = self.sums.all.means(Quantity::ALl);
        [1.0, -1.0].map(|sign| {
            std::array::from_fn(|subset| match subset < self.subsets.len() {
                true => 0.5 * self.sigma0 * (1.0 + sign * a_ll[subset]),
                false => 0.0,
            })
        })
    }
}
