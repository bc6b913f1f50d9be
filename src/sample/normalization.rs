//! How much each event counts in a combination.
//!
//! A kind of runs has N/σ events for each pb, where N is the summed weight that it was offered. An
//! event counts 1/Σ(N/σ), over the kinds on its nucleon whose range of Q² holds it. In a nucleus
//! it also counts Z/A on a proton, and (A − Z)/A on a neutron.

use super::conditions::TargetUsed;
use super::content::Content;
use super::kind::Kind;
use super::run::Total;
use super::sums::Slab;
use super::way::Way;
use crate::error::{Error, Result};
use crate::weigher::Q2Range;

/// A kind, with what its runs were offered, and the factor of each slab in pb.
pub struct Normalized<'a> {
    pub kind: &'a Kind,
    pub total: Total,
    /// Empty if the runs are only pooled.
    pub factors: Vec<f64>,
}

pub fn no_sigma() -> Error {
    Error::argument(
        "the run does not say what its cross section is. Give each file's in pb with \
         `cross_sections`, or each sample's with its events",
    )
}

/// What a kind adds to Σ(N/σ).
struct Exposure<'a> {
    kind: &'a Kind,
    range: Option<Q2Range>,
    events_per_pb: f64,
}

impl<'a> Exposure<'a> {
    fn of(kind: &'a Kind, total: &Total, way: &Way) -> Result<Self> {
        let sigma = total.sigma.ok_or_else(no_sigma)?;
        if total.offered.weight <= 0.0 {
            return Err(Error::argument(
                "a run has no events whose weights could add up to its cross section",
            ));
        }
        Ok(Self {
            kind,
            range: way.range_of(&kind.typical.survey.q2)?,
            events_per_pb: total.offered.weight / sigma,
        })
    }

    /// Whether the `other` kind could have made the events in one of our slabs.
    fn is_covered_by(&self, other: &Self, slab: &Slab) -> Result<bool> {
        let (Some(ours), Some(theirs)) = (self.range, other.range) else {
            return Ok(false);
        };
        let [from, to] = [slab.q2.from, slab.q2.to].map(|edge| edge.clamp(ours.from, ours.to));
        let is_disjoint = theirs.to <= from || to <= theirs.from;
        let mut edges = [theirs.from, theirs.to].into_iter();
        match edges.find(|&edge| from < edge && edge < to) {
            Some(edge) if slab.sums.all.events > 0 => Err(Error::argument(format!(
                "the sums of a run are not divided at Q2 = {edge} GeV^2, where the range of \
                 another ends. Weigh its events again, with all the ranges in `q2_ranges`"
            ))),
            _ => Ok(!is_disjoint),
        }
    }
}

impl Content {
    /// The share of neutrons, if the target is to be made up of runs on single nucleons.
    fn nucleus(&self) -> Result<Option<f64>> {
        let single = self.kinds.iter().find(|kind| kind.typical.is_one_nucleon);
        let (Some(neutrons), Some(single)) = (self.conditions.neutrons, single) else {
            return Ok(None);
        };
        let nucleon = single.nucleon().unwrap_or_default();
        let is_averaged = matches!(self.conditions.target, TargetUsed::Averaged(_));
        let mend = if is_averaged && self.conditions.scheme.is_by_flavour() {
            "Its weights are for quarks drawn from the whole nucleus. Weigh each nucleon's events \
             without `target`, and give that to merge. If they were selected from a run on the \
             nucleus, pass their nucleon over with `columns` lst22="
        } else if self
            .kinds
            .iter()
            .all(|kind| kind.nucleon() == Some(nucleon))
        {
            "Add the events on the other nucleon. For separate jobs, leave `target` out here, \
             and give it to merge"
        } else {
            return Ok(Some(neutrons));
        };
        Err(Error::argument(format!(
            "a run has {} alone, but the target has {:.2}% neutrons. {mend}",
            nucleon.plural(),
            100.0 * neutrons
        )))
    }

    pub fn normalize<'a>(&'a self, way: &Way) -> Result<Vec<Normalized<'a>>> {
        let nucleus = self.nucleus()?;
        let normalized = |kind: &'a Kind| Normalized {
            kind,
            total: kind.parts.total(),
            factors: Vec::new(),
        };
        let mut all: Vec<_> = self.kinds.iter().map(normalized).collect();
        if all.len() == 1 && !way.by_cross_section {
            return Ok(all);
        }
        let exposures = all
            .iter()
            .map(|own| Exposure::of(own.kind, &own.total, way));
        let exposures = exposures.collect::<Result<Vec<_>>>()?;
        for (own, normalized) in exposures.iter().zip(&mut all) {
            let nucleon = own.kind.nucleon();
            let share = match nucleus {
                Some(neutrons) => [1.0 - neutrons, neutrons][nucleon.unwrap_or_default().index()],
                None => 1.0,
            };
            for slab in &own.kind.slabs {
                let mut events_per_pb = 0.0;
                for other in &exposures {
                    let is_on_ours = nucleus.is_none() || other.kind.nucleon() == nucleon;
                    if std::ptr::eq(own, other) || (is_on_ours && own.is_covered_by(other, slab)?) {
                        events_per_pb += other.events_per_pb;
                    }
                }
                normalized.factors.push(share / events_per_pb);
            }
        }
        Ok(all)
    }
}
