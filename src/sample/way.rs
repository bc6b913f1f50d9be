//! How the user has asked for runs to be combined.

use super::survey::{FEW_EVENTS, Spread};
use crate::error::{Error, Result};
use crate::physics::event::Q2_LIMIT;
use crate::physics::target::is_same_share;
use crate::weigher::{Options, Q2Range};
use serde::{Deserialize, Serialize};

/// The edges in Q² at which every sample divides its sums. ePIC's samples start at these.
const USUAL_EDGES: [f64; 6] = [0.0, 1.0, 10.0, 100.0, 1000.0, Q2_LIMIT];
/// An event's Q² may lie outside its generator's range by this factor, through rounding or recoil.
const SPILL: f64 = 1.1;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Way {
    /// Whether runs may differ in Q², and each counts by its cross section.
    pub by_cross_section: bool,
    /// The ranges that the runs were generated in, where the user has named them.
    pub q2_ranges: Vec<Q2Range>,
    /// The share of neutrons in the target that runs on single nucleons are to make up.
    pub neutrons: Option<f64>,
    /// The polarization that those protons and those neutrons are to get.
    pub nucleon_spins: Option<[f64; 2]>,
}

impl Way {
    /// What the options of a weigher ask. Its target and spins are in its weights already.
    pub fn of_weigher(options: &Options) -> Self {
        Self {
            by_cross_section: options.by_cross_section || !options.q2_ranges.is_empty(),
            q2_ranges: options.q2_ranges.clone(),
            ..Self::default()
        }
    }

    pub fn new(options: &Options) -> Result<Self> {
        let target = options.target.map(|target| target.checked_share());
        let neutrons = target.transpose()?;
        if let Some(spins) = options.spins {
            spins.check(neutrons.unwrap_or(0.0))?;
        }
        Ok(Self {
            neutrons,
            nucleon_spins: options.spins.map(|spins| spins.values),
            ..Self::of_weigher(options)
        })
    }

    /// All that either asks.
    pub fn and(&self, other: &Self) -> Result<Self> {
        let targets = self.neutrons.zip(other.neutrons);
        let spins = self.nucleon_spins.zip(other.nucleon_spins);
        if targets.is_some_and(|(a, b)| !is_same_share(a, b)) || spins.is_some_and(|(a, b)| a != b)
        {
            return Err(Error::argument(
                "the samples were combined for different values of `target` or `nucleon_spins`",
            ));
        }
        let mut q2_ranges = [&self.q2_ranges[..], &other.q2_ranges].concat();
        q2_ranges.sort_by(|a, b| a.from.total_cmp(&b.from).then(a.to.total_cmp(&b.to)));
        q2_ranges.dedup();
        Ok(Self {
            by_cross_section: self.by_cross_section || other.by_cross_section,
            q2_ranges,
            neutrons: self.neutrons.or(other.neutrons),
            nucleon_spins: self.nucleon_spins.or(other.nucleon_spins),
        })
    }

    /// The slabs of Q² that a sample keeps apart, in ascending order.
    pub fn slabs(&self) -> Vec<Q2Range> {
        let mut edges = USUAL_EDGES.to_vec();
        edges.extend(self.q2_ranges.iter().flat_map(|own| [own.from, own.to]));
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        let slab = |(&from, &to)| Q2Range { from, to };
        edges.iter().zip(&edges[1..]).map(slab).collect()
    }

    /// The range of a run whose events have these values of Q²: the narrowest of the named ones
    /// that holds them all. `None` if the user has named none.
    pub fn range_of(&self, q2: &Spread) -> Result<Option<Q2Range>> {
        if self.q2_ranges.is_empty() {
            return Ok(None);
        }
        let holds = |own: &&Q2Range| own.from <= q2.least * SPILL && q2.greatest <= own.to * SPILL;
        // Of two ranges that both start near the least Q², the nearer is meant.
        let gap = |range: &Q2Range| (q2.least / range.from).ln().abs();
        let nearer =
            |a: &&Q2Range, b: &&Q2Range| gap(a).total_cmp(&gap(b)).then(a.to.total_cmp(&b.to));
        match self.q2_ranges.iter().filter(holds).min_by(nearer) {
            // The cross section falls so fast that many events never start far above their cut.
            Some(own)
                if q2.count < 3 * FEW_EVENTS || own.from == 0.0 || q2.least < 2.0 * own.from =>
            {
                Ok(Some(*own))
            }
            _ => Err(Error::argument(format!(
                "a run has events from Q2 = {:.4} to {:.4} GeV^2, which fits none of `q2_ranges`. \
                 Add the range that it was generated in",
                q2.least, q2.greatest
            ))),
        }
    }
}
