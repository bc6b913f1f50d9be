//! How the table of ΔF/F is laid out, and read for a target.
//!
//! A group of the table has ΔF of the three subsets and F side by side. There is one for each
//! light parton of the proton, and one for each of ū, d̄, d and u in LEPTO's neutron.

use crate::math::patches::{Patch, Spot};
use crate::physics::event::Nucleon;
use crate::physics::flavours::Flavours;
use crate::physics::target::{Draw, Mixture, Target, mirror};
use crate::physics::weight::{Weight, edge};
use std::array::from_fn;
use wide::f32x4;

const PROTON: [i32; 7] = [-3, -2, -1, 0, 1, 2, 3];
const NEUTRON: [i32; 4] = [-2, -1, 1, 2];
pub const GROUPS: usize = PROTON.len() + NEUTRON.len();

/// The polarization of a struck parton.
pub struct Ratios {
    /// ΔF/F of each subset.
    pub values: [f64; 3],
    /// x·F.
    pub density: f64,
    /// The bits of [`edge`] that apply.
    pub edges: i32,
}

impl Ratios {
    /// POLPAR(1..6). The weight for A_LL is a_LL·ΔF/F, and that for A_1 is the same over D.
    #[inline(always)]
    pub fn weight(&self, a_ll: f64, r: f64, d: f64) -> Weight {
        Weight {
            a_ll,
            r,
            d,
            polarization: self.values,
            status: 0,
            edges: self.edges,
        }
    }

    /// The factors of the proton's x·Δf that give a member's ΔF over the central F, which the
    /// events were generated with.
    pub fn member_factors(&self, target: &Mixture, parton: i32) -> Flavours {
        let mut factors = Flavours::default();
        if self.density != 0.0 {
            let [protons, neutrons] = target.polarized_shares();
            factors[parton] += protons / self.density;
            factors[mirror(parton)] += neutrons / self.density;
        }
        factors
    }
}

/// The table's values at one point, from the proton's densities.
pub fn groups(xdf: &[Flavours; 3], xf: &Flavours) -> [[f64; 4]; GROUPS] {
    let lepto = Mixture::of_lepto(1.0);
    let proton = [xdf[0], xdf[1], xdf[2], *xf];
    let [a, b, c] = xdf.map(|xdf| lepto.polarized(&xdf));
    let neutron = [a, b, c, lepto.generated(xf)];
    from_fn(|group| match PROTON.get(group) {
        Some(&parton) => proton.map(|densities| densities[parton]),
        None => neutron.map(|densities| densities[NEUTRON[group - PROTON.len()]]),
    })
}

/// A parton's place in [`Blend::groups`]. Codes from −8 to 7 have one each.
#[inline(always)]
fn slot(parton: i32) -> usize {
    parton.rem_euclid(16) as usize
}

/// What a [`Target`] takes from the table.
#[derive(Clone, Copy)]
pub struct Blend {
    /// For each nucleon, the group of each parton, or `u8::MAX` if it has none.
    groups: [[u8; 16]; 2],
    /// For each nucleon, the factors of a group's four values.
    factors: [f32x4; 2],
    is_averaged: bool,
}

impl Blend {
    pub fn new(target: &Target) -> Self {
        let mut groups = [[u8::MAX; 16]; 2];
        for (group, parton) in (0..).zip(PROTON) {
            groups[0][slot(parton)] = group;
            groups[1][slot(mirror(parton))] = group;
        }
        if target.draw == Draw::Lepto {
            for (group, parton) in (PROTON.len() as u8..).zip(NEUTRON) {
                groups[1][slot(parton)] = group;
            }
        }
        let factors = [Nucleon::Proton, Nucleon::Neutron].map(|nucleon| {
            let mixture = target.struck(nucleon);
            let polarized = mixture.polarized_shares()[nucleon.index()] as f32;
            let share = [1.0 - mixture.neutrons, mixture.neutrons][nucleon.index()] as f32;
            f32x4::new([polarized, polarized, polarized, share])
        });
        Self {
            groups,
            factors,
            is_averaged: target.is_averaged(),
        }
    }

    /// `None` where the table does not have this parton.
    #[inline(always)]
    pub fn look_up<'a>(
        &'a self,
        spot: Spot<'a, GROUPS>,
        parton: i32,
        nucleon: Nucleon,
    ) -> Option<Lookup<'a>> {
        let term = |nucleon: usize| {
            let patch = spot.patch(self.groups[nucleon][slot(parton)].into())?;
            Some((patch, &self.factors[nucleon]))
        };
        Some(Lookup {
            first: term(if self.is_averaged { 0 } else { nucleon.index() })?,
            neutron: match self.is_averaged {
                true => Some(term(1)?),
                false => None,
            },
            t: spot.t,
            edges: spot.mark().into(),
        })
    }
}

/// The patches of a struck parton with their factors, and the point in them.
#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    /// The struck nucleon's patch, or in an averaged target the proton's.
    first: (&'a Patch, &'a f32x4),
    /// The neutron's patch in an averaged target.
    neutron: Option<(&'a Patch, &'a f32x4)>,
    t: f32x4,
    edges: i32,
}

impl Lookup<'_> {
    #[inline(always)]
    pub fn prefetch(&self) {
        self.first.0.prefetch();
        if let Some((patch, _)) = self.neutron {
            patch.prefetch();
        }
    }

    #[inline(always)]
    pub fn densities(&self) -> Densities {
        let mut values = self.first.0.at(self.t) * *self.first.1;
        if let Some((patch, &factors)) = self.neutron {
            values += patch.at(self.t) * factors;
        }
        let edges = self.edges;
        Densities { values, edges }
    }
}

/// ΔF of each subset and F, from the table.
#[derive(Clone, Copy, Default)]
pub struct Densities {
    values: f32x4,
    edges: i32,
}

impl Densities {
    #[inline(always)]
    pub fn ratios(self) -> Ratios {
        let density = self.values.to_array()[3];
        let ratios = self.values / f32x4::splat(density);
        let [a, b, c, _] = ratios.to_array();
        let is_above_one = ratios.abs().simd_gt(f32x4::ONE).any();
        Ratios {
            values: [a.into(), b.into(), c.into()],
            density: density.into(),
            edges: self.edges | (i32::from(is_above_one) * edge::ABOVE_ONE),
        }
    }
}
