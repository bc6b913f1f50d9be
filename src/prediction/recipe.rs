//! What a prediction is made from, and the lattice that suits it.

use super::convolution::{self, Operator};
use super::nodes;
use crate::error::{Error, Result};
use crate::math::lattice::{Lattice, Point};
use crate::memory;
use crate::physics::asymmetries::is_below_pion_threshold;
use crate::physics::coefficients::Order;
use crate::physics::weight::edge;
use crate::sets::polarized::Polarized;
use crate::sets::range::{Kinks, Range};
use crate::sets::theory::Theory;
use crate::sets::unpolarized::Unpolarized;
use std::sync::{Arc, OnceLock};

/// What a prediction is made from.
pub struct Recipe {
    pub polarized: Arc<Polarized>,
    pub partner: Arc<Unpolarized>,
    pub order: Order,
    pub target_mass: bool,
    pub lattice: Lattice,
    /// The ranges of the polarized set and of the partner, within the [`nodes::REACH`].
    ranges: [Range; 2],
    convolutions: OnceLock<[Operator; 6]>,
    tails: OnceLock<[Operator; 3]>,
}

impl Recipe {
    /// Without an `order`, it is the polarized set's own.
    pub fn new(
        polarized: Arc<Polarized>,
        partner: Arc<Unpolarized>,
        order: Option<Order>,
        target_mass: bool,
    ) -> Result<Self> {
        let theory = polarized.theory.as_ref().unwrap_or(&partner.theory);
        let Some(order) = order.or(theory.order) else {
            return Err(Error::setting(format!(
                "{} does not say at which order it was fitted. Choose lo or nlo with `order`",
                polarized.identity.name
            )));
        };
        for (set, theory) in [
            (&polarized.identity, theory),
            (&partner.identity, &partner.theory),
        ] {
            if order == Order::Nlo && theory.alpha_s.at(10.0).is_none() {
                return Err(Error::setting(format!(
                    "{} has no alpha_s, which a prediction at NLO needs. Its .info file must have \
                     AlphaS_Qs and AlphaS_Vals, or AlphaS_MZ and OrderQCD",
                    set.name
                )));
            }
        }
        let ranges = [polarized.range(), partner.range].map(|range| range.within(&nodes::REACH));
        let thresholds = Kinks {
            x: Vec::new(),
            q2: [theory.kinks(), partner.theory.kinks()].concat(),
        };
        let xdf = |x, q2| polarized.xdf(x, q2, || partner.xf(x, q2))[0];
        let xf = |x, q2| partner.signed_xf(x, q2);
        let kinks = nodes::corners(polarized.kinks(), ranges[0], xdf)
            .and(nodes::corners(partner.kinks(), ranges[1], xf))
            .and(thresholds);
        let lattice = nodes::lattice(&kinks, ranges[0].q2[1].max(ranges[1].q2[1]), target_mass);
        // That is room for g1 and g2 on two nucleons, or for the four functions of the W.
        let numbers = 4 * lattice.nodes() * polarized.members();
        memory::require(numbers * size_of::<f32>(), "the members' predictions")?;
        Ok(Self {
            lattice,
            polarized,
            partner,
            order,
            target_mass,
            ranges,
            convolutions: OnceLock::new(),
            tails: OnceLock::new(),
        })
    }

    pub(super) fn polarized_theory(&self) -> &Theory {
        self.polarized
            .theory
            .as_ref()
            .unwrap_or(&self.partner.theory)
    }

    pub(super) fn polarized_range(&self) -> Range {
        self.ranges[usize::from(self.polarized.theory.is_none())]
    }

    pub(super) fn convolutions(&self) -> &[Operator; 6] {
        self.convolutions
            .get_or_init(|| convolution::convolutions(&self.lattice.x))
    }

    pub(super) fn tails(&self) -> &[Operator; 3] {
        self.tails
            .get_or_init(|| convolution::tails(&self.lattice.x))
    }

    /// The bits of [`edge`] for a prediction with this R, and this A_1 for each subset.
    pub fn edges(&self, x: f64, q2: f64, r: f64, a_1: [f64; 3]) -> i32 {
        /// The structure functions are interpolated no better than this.
        const ROUNDING: f64 = 1e-3;
        let is_positive = r > -ROUNDING && a_1.iter().all(|a_1| a_1.abs() < 1.0 + ROUNDING);
        edge::of_ranges(self.ranges.map(|range| range.excludes(x, q2)))
            | (edge::NOT_POSITIVE * i32::from(!is_positive))
            | (edge::BELOW_THRESHOLD * i32::from(is_below_pion_threshold(x, q2)))
    }

    pub fn point(&self, x: f64, q2: f64) -> Point {
        self.lattice.point(x.min(nodes::REACH.x[1]), q2)
    }

    /// A prediction's order and its treatment of the mass, in words.
    pub fn describe(order: Order, target_mass: bool) -> String {
        format!(
            "{}, {} target-mass corrections",
            order.name(),
            if target_mass { "with" } else { "without" }
        )
    }
}
