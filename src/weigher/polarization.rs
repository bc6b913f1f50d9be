//! ΔF/F: a polarized set over the set that the events were drawn from.

use super::ratios::{self, GROUPS, Ratios};
use crate::math::patches::{Patchwork, Spot, Tabulated};
use crate::physics::flavours::Flavours;
use crate::physics::target::Mixture;
use crate::physics::weight::{WEIGHT_LIMIT, edge};
use crate::sets::polarized::Polarized;
use crate::sets::range::Range;
use crate::sets::unpolarized::{Unpolarized, table_for};
use std::sync::Arc;

pub struct Polarization {
    pub polarized: Arc<Polarized>,
    /// The generator's set.
    pub unpolarized: Arc<Unpolarized>,
    polarized_range: Range,
    /// `None` for densities that we can only call.
    pub(super) table: Option<Patchwork<GROUPS>>,
}

impl Polarization {
    pub fn new(polarized: Arc<Polarized>, unpolarized: Arc<Unpolarized>) -> Self {
        // A grid's own nodes cut the cells smaller.
        let has_grid = polarized.theory.is_some();
        let step = if has_grid { 0.1 } else { 0.08 };
        let kinks = polarized.kinks().zip(unpolarized.kinks());
        Self {
            table: kinks.map(|(ours, theirs)| table_for(&ours.and(theirs), step)),
            polarized_range: polarized.range(),
            polarized,
            unpolarized,
        }
    }

    /// POLSTR, for 0 < x < 1 and Q² > 0.
    pub fn xdf(&self, x: f64, q2: f64) -> [Flavours; 3] {
        self.polarized.xdf(x, q2, || self.unpolarized.xf(x, q2))
    }

    /// The point in the table, if it is in there. This fits the cell if need be.
    pub fn spot(&self, xi: f64, scale: f64) -> Option<Spot<'_, GROUPS>> {
        self.table.as_ref()?.spot(xi, scale, self)
    }

    pub fn range_edges(&self, xi: f64, scale: f64) -> i32 {
        let ranges = [self.polarized_range, self.unpolarized.range];
        edge::of_ranges(ranges.map(|range| range.excludes(xi, scale)))
    }

    /// ΔF/F from the sets themselves, unless a ratio is not finite.
    #[cold]
    pub fn direct(&self, target: &Mixture, parton: i32, xi: f64, scale: f64) -> Option<Ratios> {
        let ratios = |values, density, edge: i32| Ratios {
            values,
            density,
            edges: edge | self.range_edges(xi, scale),
        };
        let zero = |edge| Some(ratios([0.0; 3], 0.0, edge));
        let is_heavy = parton.abs() > 3;
        if self.polarized.is_zero() {
            return zero(0);
        }
        if self.polarized.is_light() && is_heavy {
            return zero(edge::HEAVY_QUARK);
        }
        // All events on charm come this way, so for them the set's own table is worth its rounding.
        let xf = match is_heavy {
            true => self.unpolarized.quick_xf(xi, scale),
            false => self.unpolarized.xf(xi, scale),
        };
        let density = target.generated(&xf)[parton];
        if density == 0.0 {
            return zero(edge::ZERO_DENSITY);
        }
        let xdf = self.polarized.xdf(xi, scale, || xf);
        let values = xdf.map(|xdf| target.polarized(&xdf)[parton] / density);
        let within = |limit: f64| values.iter().all(|ratio| ratio.abs() <= limit);
        // A polarization beyond ±1 is kept: clamping it would bias the mean.
        let edge = if within(1.0) { 0 } else { edge::ABOVE_ONE };
        within(WEIGHT_LIMIT).then(|| ratios(values, density, edge))
    }
}

impl Tabulated<GROUPS> for Polarization {
    fn exact(&self, x: f64, q2: f64) -> [[f64; 4]; GROUPS] {
        let xf = self.unpolarized.xf(x, q2);
        ratios::groups(&self.polarized.xdf(x, q2, || xf), &xf)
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
