//! ΔF/F: a polarized set over its unpolarized partner.

use crate::error::Result;
use crate::math::patches::{Patch, Patchwork, Place, Spot, Tabulated};
use crate::physics::event::{FUSION, edge};
use crate::physics::flavours::Flavours;
use crate::sets::catalog::{self, PolarizedSet};
use crate::sets::identity::Identity;
use crate::sets::lhapdf;
use crate::sets::paper::grid::PolarizedGrid;
use crate::sets::paper::internal::su6;
use crate::sets::range::{Kinks, Range};
use crate::sets::unpolarized::{Unpolarized, table_for};
use std::array::from_fn;
use std::path::Path;
use std::sync::Arc;
use wide::f32x4;

/// The program's own POLINTL.
pub type OwnInternal = fn(f64, f64, &Flavours) -> [Flavours; 3];

enum Numerator {
    Zero,
    Su6,
    Own(OwnInternal),
    Grid(PolarizedGrid),
    Lhapdf(lhapdf::Set),
}

pub struct Polarized {
    pub identity: Identity,
    pub subsets: Vec<String>,
    /// PDFLIB's code of the set that belongs with this one.
    pub partner: Option<i32>,
    numerator: Numerator,
}

impl From<PolarizedSet> for Polarized {
    fn from(set: PolarizedSet) -> Self {
        Self {
            identity: set.identity,
            subsets: set.subsets,
            partner: Some(set.partner),
            numerator: Numerator::Grid(set.grid),
        }
    }
}

impl Polarized {
    fn unpaired(identity: Identity, subsets: &[&str], numerator: Numerator) -> Self {
        Self { identity, subsets: subsets.iter().map(|&name| name.into()).collect(), partner: None, numerator }
    }

    /// POLLST(1).
    pub fn of_switch(switch: i32, own: Option<OwnInternal>) -> Result<Self> {
        const THREE: [&str; 3] = ["1", "2", "3"];
        Ok(match (switch, own) {
            (-1, _) => Self::unpaired(Identity::named("none", "all weights are zero"), &THREE, Numerator::Zero),
            (0, None) => Self::unpaired(Identity::named("internal SU(6)", "built in"), &["SU(6)"], Numerator::Su6),
            (0, Some(own)) => {
                Self::unpaired(Identity::named("internal", "the program's own POLINTL"), &THREE, Numerator::Own(own))
            }
            _ => PolarizedSet::of_switch(switch, &catalog::directories())?.into(),
        })
    }

    /// A parameter file, or an LHAPDF6 set by name or directory.
    pub fn named(name: &str) -> Result<Self> {
        let path = Path::new(name);
        if path.exists() && !path.is_dir() && !name.ends_with(".info") {
            return Ok(PolarizedSet::from_parameter_file(path)?.into());
        }
        let set = lhapdf::Set::load(name)?;
        Ok(Self::unpaired(set.identity.clone(), &["central"], Numerator::Lhapdf(set)))
    }

    pub fn ensemble(&self) -> Option<&lhapdf::Ensemble> {
        match &self.numerator {
            Numerator::Lhapdf(set) => Some(&set.ensemble),
            _ => None,
        }
    }
}

/// The parton in a proton whose density stands for the struck one, and for an averaged target
/// its isospin mirror with the neutrons' share.
#[derive(Clone, Copy)]
pub struct Struck {
    pub flavour: i32,
    pub mirror: Option<(i32, f64)>,
}

impl Struck {
    /// From LST(24), LST(22) and LST(25). Fusion takes the gluon, whatever LST(25) says.
    #[inline(always)]
    pub fn new(process: i32, nucleon: i32, flavour: i32, neutron_share: Option<f64>) -> Self {
        // u ↔ d, sea included, by the code's last four bits.
        const MIRRORS: [i8; 16] = [0, 2, 1, 3, 4, 5, 6, 7, -8, -7, -6, -5, -4, -3, -1, -2];
        let flavour = std::hint::select_unpredictable(process >= FUSION, 0, flavour);
        let mirror = || MIRRORS[(flavour & 15) as usize].into();
        match neutron_share {
            Some(share) => Self { flavour, mirror: Some((mirror(), share)) },
            None => Self { flavour: if nucleon == 2 { mirror() } else { flavour }, mirror: None },
        }
    }

    fn average(self, density: impl Fn(i32) -> f64) -> f64 {
        self.shares().map(|(flavour, share)| share * density(flavour)).sum()
    }

    fn shares(self) -> impl Iterator<Item = (i32, f64)> {
        let mirror = self.mirror.filter(|mirror| mirror.0 != self.flavour);
        [(self.flavour, 1.0 - mirror.map_or(0.0, |mirror| mirror.1))].into_iter().chain(mirror)
    }
}

/// The patches of a [`Struck`] parton, and the point in them.
#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    patch: &'a Patch,
    mirror: &'a Patch,
    t: f32x4,
    edges: i32,
}

impl<'a> Lookup<'a> {
    #[inline(always)]
    pub fn new(spot: Spot<'a, 7>, struck: Struck) -> Option<Self> {
        let patch = spot.patch((struck.flavour + 3) as usize)?;
        let mirror = match struck.mirror {
            Some((mirror, _)) => spot.patch((mirror + 3) as usize)?,
            None => patch,
        };
        Some(Self { patch, mirror, t: spot.t, edges: spot.mark().into() })
    }

    #[inline(always)]
    pub fn prefetch(&self, neutron_share: Option<f64>) {
        self.patch.prefetch();
        if neutron_share.is_some() {
            self.mirror.prefetch();
        }
    }

    #[inline(always)]
    pub fn densities(&self, neutron_share: Option<f64>) -> Densities {
        let mut values = self.patch.at(self.t);
        if let Some(share) = neutron_share {
            values += f32x4::splat(share as f32) * (self.mirror.at(self.t) - values);
        }
        Densities { values, edges: self.edges }
    }
}

/// ΔF of each subset and F, from the table.
#[derive(Clone, Copy, Default)]
pub struct Densities {
    values: f32x4,
    edges: i32,
}

impl Densities {
    /// ΔF/F of each subset, and the edges.
    #[inline(always)]
    pub fn ratios(self) -> ([f64; 3], i32) {
        let ratios = self.values / f32x4::splat(self.values.to_array()[3]);
        let [a, b, c, _] = ratios.to_array();
        (
            [a.into(), b.into(), c.into()],
            self.edges | (i32::from(ratios.abs().simd_gt(f32x4::ONE).any()) * edge::ABOVE_ONE),
        )
    }
}

pub struct Polarization {
    pub polarized: Arc<Polarized>,
    pub partner: Arc<Unpolarized>,
    /// Of the polarized set.
    range: Range,
    /// For each flavour from s̄ to s: ΔF of the three subsets, and F.
    table: Option<Patchwork<7>>,
}

impl Polarization {
    pub fn new(polarized: Arc<Polarized>, partner: Arc<Unpolarized>) -> Self {
        let (range, kinks) = match &polarized.numerator {
            Numerator::Grid(grid) => (grid.range(), Some(grid.kinks())),
            Numerator::Zero | Numerator::Su6 => (Range::EVERYWHERE, Some(Kinks::default())),
            Numerator::Lhapdf(set) => (set.central.range(), None),
            Numerator::Own(_) => (Range::EVERYWHERE, None),
        };
        // A grid's own nodes cut the cells smaller.
        let step = if matches!(polarized.numerator, Numerator::Grid(_)) { 0.1 } else { 0.08 };
        let table =
            kinks.zip(partner.kinks()).map(|(ours, partners)| table_for(&ours.and(partners).and(range.kinks()), step));
        Self { polarized, partner, range, table }
    }

    /// The proton's x·Δf for each subset. `xf` is called if the set is made from the partner.
    fn numerators(&self, x: f64, q2: f64, xf: impl Fn() -> Flavours) -> [Flavours; 3] {
        let none = Flavours::default();
        match &self.polarized.numerator {
            Numerator::Zero => [none; 3],
            Numerator::Su6 => su6(x, &xf()),
            Numerator::Own(own) => own(x, q2, &xf()),
            Numerator::Grid(grid) => grid.xdf(x, q2),
            Numerator::Lhapdf(set) => [set.central.xf(x, q2), none, none],
        }
    }

    /// POLSTR, for 0 < x < 1 and Q² > 0.
    pub fn xdf(&self, x: f64, q2: f64) -> [Flavours; 3] {
        self.numerators(x, q2, || self.partner.xf(x, q2))
    }

    #[inline(always)]
    pub fn place(&self, xi: f64, scale: f64) -> Option<Place<'_, 7>> {
        self.table.as_ref()?.place(xi, scale)
    }

    /// Where the table has ΔF/F, if it does. This fits the cell if need be.
    pub fn look_up(&self, struck: Struck, xi: f64, scale: f64) -> Option<Lookup<'_>> {
        Lookup::new(self.table.as_ref()?.spot(xi, scale, self)?, struck)
    }

    fn range_edges(&self, xi: f64, scale: f64) -> i32 {
        (i32::from(self.range.excludes(xi, scale)) * edge::POLARIZED_RANGE)
            | (i32::from(self.partner.range.excludes(xi, scale)) * edge::UNPOLARIZED_RANGE)
    }

    /// ΔF/F of each subset from the sets themselves, and the edges, unless a ratio is not finite.
    /// `members`, which may be empty, gets ΔF/F of each LHAPDF6 member.
    #[inline(never)]
    pub fn direct(&self, struck: Struck, xi: f64, scale: f64, members: &mut [f64]) -> Option<([f64; 3], i32)> {
        let (ratios, edge) = self.ratios(struck, xi, scale, members);
        let within = |limit: f64| ratios.iter().all(|ratio| ratio.abs() <= limit);
        // A polarization beyond ±1 is kept: clamping it would bias the mean.
        let edges = edge | self.range_edges(xi, scale) | (i32::from(!within(1.0)) * edge::ABOVE_ONE);
        within(super::WEIGHT_LIMIT).then_some((ratios, edges))
    }

    fn ratios(&self, struck: Struck, xi: f64, scale: f64, members: &mut [f64]) -> ([f64; 3], i32) {
        members.fill(0.0);
        let xf = match &self.polarized.numerator {
            Numerator::Zero => return ([0.0; 3], 0),
            Numerator::Su6 | Numerator::Grid(_) if struck.flavour.abs() > 3 => return ([0.0; 3], edge::HEAVY_QUARK),
            Numerator::Lhapdf(set) => return self.member_ratios(set, struck, xi, scale, members),
            _ => self.partner.xf(xi, scale),
        };
        let f = struck.average(|flavour| xf[flavour]);
        if f == 0.0 {
            return ([0.0; 3], edge::ZERO_DENSITY);
        }
        (self.numerators(xi, scale, || xf).map(|xdf| struck.average(|flavour| xdf[flavour]) / f), 0)
    }

    /// Every member is divided by the central F, which the events were generated with.
    fn member_ratios(
        &self,
        set: &lhapdf::Set,
        struck: Struck,
        xi: f64,
        scale: f64,
        members: &mut [f64],
    ) -> ([f64; 3], i32) {
        let xf = self.partner.quick_xf(xi, scale);
        let f = struck.average(|flavour| xf[flavour]);
        if f == 0.0 {
            return ([0.0; 3], edge::ZERO_DENSITY);
        }
        let stencil = set.central.stencil(xi, scale);
        if members.len() > 1 {
            struck.shares().for_each(|(flavour, share)| set.add_members(&stencil, flavour, share / f, members));
        }
        let central = struck.average(|flavour| set.central.at(&stencil, flavour)) / f;
        if let Some(first) = members.first_mut() {
            *first = central;
        }
        ([central, 0.0, 0.0], 0)
    }
}

impl Tabulated<7> for Polarization {
    fn exact(&self, x: f64, q2: f64) -> [[f64; 4]; 7] {
        let xf = self.partner.xf(x, q2);
        let [a, b, c] = self.numerators(x, q2, || xf);
        from_fn(|group| [a, b, c, xf].map(|densities| densities[group as i32 - 3]))
    }

    fn mark(&self, x: f64, q2: f64) -> u8 {
        self.range_edges(x, q2) as u8
    }

    /// Each of ΔF and F to 2.5e-6 of F, which keeps ΔF/F within 5e-6, or within 5e-6 of itself
    /// where it exceeds 1.
    fn accepts(exact: &[[f64; 4]; 7], group: usize, error: [f64; 4]) -> bool {
        let f = exact[group][3];
        f > 1e-20 && (0..4).all(|k| error[k] <= 2.5e-6 * f.max(exact[group][k].abs()))
    }
}
