//! The prediction: asymmetries from the structure functions of a polarized set and its partner.
//!
//! The convolutions are done once, on a lattice in (x, Q²), for each target and boson that is
//! asked for. A point then costs one interpolation.

mod convolution;
mod nodes;
mod slice;
mod table;

pub use table::Table;

use crate::error::{Error, Result};
use crate::math::cache::Cache;
use crate::math::lattice::{Lattice, Point};
use crate::physics::asymmetries::{Asymmetries, gamma2};
use crate::physics::coefficients::Order;
use crate::physics::electroweak::{Current, Exchange};
use crate::physics::target::Mixture;
use crate::physics::weight::edge;
use crate::sets::polarized::Polarized;
use crate::sets::range::{Kinks, Range};
use crate::sets::theory::Theory;
use crate::sets::unpolarized::Unpolarized;
use convolution::Operator;
use slice::Channel;
use std::sync::{Arc, OnceLock};

/// What a prediction is made from.
pub struct Recipe {
    pub polarized: Arc<Polarized>,
    pub partner: Arc<Unpolarized>,
    pub order: Order,
    pub target_mass: bool,
    pub lattice: Lattice,
    /// Of the polarized set and the partner, within the [`nodes::REACH`].
    ranges: [Range; 2],
    convolutions: OnceLock<[Operator; 6]>,
    tails: OnceLock<[Operator; 3]>,
    tables: Cache<(Mixture, &'static [Channel]), Table>,
}

impl Recipe {
    /// Without an `order`, it is the polarized set's own.
    pub fn new(
        polarized: Arc<Polarized>,
        partner: Arc<Unpolarized>,
        order: Option<Order>,
        target_mass: bool,
    ) -> Result<Self> {
        let theories = [
            (
                &polarized.identity,
                polarized.theory.as_ref().unwrap_or(&partner.theory),
            ),
            (&partner.identity, &partner.theory),
        ];
        let Some(order) = order.or(theories[0].1.order) else {
            return Err(Error::setting(format!(
                "{} does not say at which order it was fitted. Choose lo or nlo with POLDIS_ORDER or --order",
                polarized.identity.name
            )));
        };
        if let Some((set, _)) = theories
            .iter()
            .find(|set| order == Order::Nlo && set.1.alpha_s.at(10.0).is_none())
        {
            return Err(Error::setting(format!(
                "{} has no alpha_s, which a prediction at NLO needs. Its .info file must have AlphaS_Qs and AlphaS_Vals, or AlphaS_MZ and OrderQCD",
                set.name
            )));
        }
        let ranges = [polarized.range(), partner.range].map(|range| range.within(&nodes::REACH));
        let thresholds = Kinks {
            x: Vec::new(),
            q2: theories.map(|set| set.1.kinks()).concat(),
        };
        let kinks = nodes::corners(polarized.kinks(), ranges[0], |x, q2| {
            polarized.xdf(x, q2, || partner.xf(x, q2))[0]
        })
        .and(nodes::corners(partner.kinks(), ranges[1], |x, q2| {
            partner.signed_xf(x, q2)
        }))
        .and(thresholds);
        Ok(Self {
            lattice: nodes::lattice(&kinks, ranges[0].q2[1].max(ranges[1].q2[1]), target_mass),
            polarized,
            partner,
            order,
            target_mass,
            ranges,
            convolutions: OnceLock::new(),
            tails: OnceLock::new(),
            tables: Cache::default(),
        })
    }

    fn polarized_theory(&self) -> &Theory {
        self.polarized
            .theory
            .as_ref()
            .unwrap_or(&self.partner.theory)
    }

    fn polarized_range(&self) -> Range {
        self.ranges[usize::from(self.polarized.theory.is_none())]
    }

    fn convolutions(&self) -> &[Operator; 6] {
        self.convolutions
            .get_or_init(|| convolution::convolutions(&self.lattice.x))
    }

    fn tails(&self) -> &[Operator; 3] {
        self.tails
            .get_or_init(|| convolution::tails(&self.lattice.x))
    }

    /// The table that serves this `current`. It is made when it is first asked for.
    pub fn table(&self, target: Mixture, current: &Current) -> Arc<Table> {
        let channels: &[Channel] = match current.exchange {
            Exchange::Photon => &[Channel::Photon],
            Exchange::Neutral | Exchange::Z => &[Channel::UpTypes, Channel::DownTypes],
            Exchange::Charged if current.beam.w_charge() < 0 => &[Channel::Charged(-1)],
            Exchange::Charged => &[Channel::Charged(1)],
        };
        self.tables
            .get((target, channels), |_| Table::new(self, &target, channels))
    }

    /// The bits of [`edge`] for the sets' ranges.
    #[inline(always)]
    pub fn edges(&self, x: f64, q2: f64) -> i32 {
        edge::of_ranges([
            self.ranges[0].excludes(x, q2),
            self.ranges[1].excludes(x, q2),
        ])
    }

    #[inline(always)]
    pub fn point(&self, x: f64, q2: f64) -> Point {
        self.lattice.point(x.min(nodes::REACH.x[1]), q2)
    }

    /// The asymmetries from a `table` for this `current`, or `None` where there is no positive cross
    /// section. `point` is that of x and Q².
    #[inline(always)]
    pub fn at(
        &self,
        table: &Table,
        current: &Current,
        point: &Point,
        [x, y, q2]: [f64; 3],
    ) -> Option<Asymmetries> {
        let functions = table.unpolarized(point);
        if current.exchange == Exchange::Photon {
            Asymmetries::photon(
                y,
                if self.target_mass { gamma2(x, q2) } else { 0.0 },
                functions[0][0],
                functions[0][1],
            )
        } else {
            Asymmetries::weak(y, &current.vertex(q2), &functions)
        }
    }

    /// Its order and its mass, in words.
    pub fn describe(order: Order, target_mass: bool) -> String {
        format!(
            "{}, {} target-mass corrections",
            order.name(),
            if target_mass { "with" } else { "without" }
        )
    }
}

#[cfg(test)]
mod tests;
