//! ΔF/F: a polarized set over the set that the events were drawn from.

use super::paper::Ratios;
use super::table::{self, GROUPS};
use crate::math::patches::{Patchwork, Place, Spot, Tabulated};
use crate::math::rows::Sum;
use crate::physics::flavours::Flavours;
use crate::physics::target::{Mixture, mirror};
use crate::physics::weight::{WEIGHT_LIMIT, edge};
use crate::sets::polarized::Polarized;
use crate::sets::range::Range;
use crate::sets::unpolarized::{Unpolarized, table_for};
use std::sync::Arc;

pub struct Polarization {
    pub polarized: Arc<Polarized>,
    /// The generator's set.
    pub unpolarized: Arc<Unpolarized>,
    /// Of the polarized set.
    range: Range,
    table: Option<Patchwork<GROUPS>>,
}

impl Polarization {
    pub fn new(polarized: Arc<Polarized>, unpolarized: Arc<Unpolarized>) -> Self {
        // A grid's own nodes cut the cells smaller.
        let step = if polarized.theory.is_some() {
            0.1
        } else {
            0.08
        };
        let table = polarized
            .kinks()
            .zip(unpolarized.kinks())
            .map(|(ours, theirs)| table_for(&ours.and(theirs), step));
        Self {
            range: polarized.range(),
            polarized,
            unpolarized,
            table,
        }
    }

    /// POLSTR, for 0 < x < 1 and Q² > 0.
    pub fn xdf(&self, x: f64, q2: f64) -> [Flavours; 3] {
        self.polarized.xdf(x, q2, || self.unpolarized.xf(x, q2))
    }

    #[inline(always)]
    pub fn table(&self) -> Option<&Patchwork<GROUPS>> {
        self.table.as_ref()
    }

    #[inline(always)]
    pub fn place(&self, xi: f64, scale: f64) -> Option<Place<'_, GROUPS>> {
        self.table.as_ref()?.place(xi, scale)
    }

    /// The point in the table, if it is in there. This fits the cell if need be.
    #[inline(always)]
    pub fn spot(&self, xi: f64, scale: f64) -> Option<Spot<'_, GROUPS>> {
        self.table.as_ref()?.spot(xi, scale, self)
    }

    fn range_edges(&self, xi: f64, scale: f64) -> i32 {
        edge::of_ranges([self.range, self.unpolarized.range].map(|range| range.excludes(xi, scale)))
    }

    /// ΔF/F from the sets themselves, and F, unless a ratio is not finite.
    #[inline(never)]
    pub fn direct(
        &self,
        target: &Mixture,
        parton: i32,
        xi: f64,
        scale: f64,
    ) -> Option<(Ratios, f64)> {
        let zero = |edge: i32| Some((Ratios([0.0; 3], edge | self.range_edges(xi, scale)), 0.0));
        if self.polarized.is_zero() {
            return zero(0);
        }
        if self.polarized.is_light() && parton.abs() > 3 {
            return zero(edge::HEAVY_QUARK);
        }
        // Where many events come this way, as with charm, the set's own table is worth its rounding.
        let xf = if parton.abs() > 3 {
            self.unpolarized.quick_xf(xi, scale)
        } else {
            self.unpolarized.xf(xi, scale)
        };
        let f = target.generated(&xf)[parton];
        if f == 0.0 {
            return zero(edge::ZERO_DENSITY);
        }
        let ratios = self
            .polarized
            .xdf(xi, scale, || xf)
            .map(|xdf| target.polarized(&xdf)[parton] / f);
        let within = |limit: f64| ratios.iter().all(|ratio| ratio.abs() <= limit);
        // A polarization beyond ±1 is kept: clamping it would bias the mean.
        let edges = self.range_edges(xi, scale) | (i32::from(!within(1.0)) * edge::ABOVE_ONE);
        within(WEIGHT_LIMIT).then_some((Ratios(ratios, edges), f))
    }

    /// Adds each member's ΔF over the central `f`, which the events were generated with.
    #[inline(never)]
    pub fn of_members(
        &self,
        target: &Mixture,
        parton: i32,
        stencil: &[(usize, f32); 16],
        f: f64,
        sums: &mut impl Sum,
    ) {
        if f != 0.0 {
            let [protons, neutrons] = target.polarized_shares().map(|share| share / f);
            let alike = mirror(parton) == parton;
            let terms = if alike {
                [(parton, protons + neutrons), (0, 0.0)]
            } else {
                [(parton, protons), (mirror(parton), neutrons)]
            };
            self.polarized.add_members(stencil, terms.into_iter(), sums);
        }
    }
}

impl Tabulated<GROUPS> for Polarization {
    fn exact(&self, x: f64, q2: f64) -> [[f64; 4]; GROUPS] {
        let xf = self.unpolarized.xf(x, q2);
        table::groups(&self.polarized.xdf(x, q2, || xf), &xf)
    }

    fn mark(&self, x: f64, q2: f64) -> u8 {
        self.range_edges(x, q2) as u8
    }

    /// Each of ΔF and F to 2.5e-6 of F, which keeps ΔF/F within 5e-6, or within 5e-6 of itself
    /// where it exceeds 1.
    fn accepts(exact: &[[f64; 4]; GROUPS], group: usize, error: [f64; 4]) -> bool {
        let f = exact[group][3];
        f > 1e-20 && (0..4).all(|k| error[k] <= 2.5e-6 * f.max(exact[group][k].abs()))
    }
}
