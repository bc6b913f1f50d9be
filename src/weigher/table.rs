//! How the table of ΔF/F is laid out, and read for a target.
//!
//! A group of the table has ΔF of the three subsets and F side by side. There is one for each
//! light parton of the proton, and one for each of ū, d̄, d and u in LEPTO's neutron.

use super::paper::Ratios;
use crate::math::patches::{Patch, Spot};
use crate::physics::event::Nucleon;
use crate::physics::flavours::Flavours;
use crate::physics::target::{Draw, Mixture, Target, mirror};
use crate::physics::weight::edge;
use std::array::from_fn;
use wide::f32x4;

const PROTON: [i32; 7] = [-3, -2, -1, 0, 1, 2, 3];
const NEUTRON: [i32; 4] = [-2, -1, 1, 2];
pub const GROUPS: usize = PROTON.len() + NEUTRON.len();

/// The table's values at one point, from the proton's densities.
pub fn groups(xdf: &[Flavours; 3], xf: &Flavours) -> [[f64; 4]; GROUPS] {
    let (lepto, [a, b, c]) = (Mixture::of_lepto(1.0), *xdf);
    let (proton, neutron) = (
        [a, b, c, *xf],
        [
            lepto.polarized(&a),
            lepto.polarized(&b),
            lepto.polarized(&c),
            lepto.generated(xf),
        ],
    );
    from_fn(|group| match PROTON.get(group) {
        Some(&parton) => proton.map(|densities| densities[parton]),
        None => neutron.map(|densities| densities[NEUTRON[group - PROTON.len()]]),
    })
}

/// What a [`Target`] takes from the table.
#[derive(Clone, Copy)]
pub struct Blend {
    /// For each nucleon, the group by the last four bits of a parton's code.
    groups: [[u8; 16]; 2],
    /// For each nucleon, the factors of a group's four values.
    factors: [f32x4; 2],
    pub averaged: bool,
}

impl Blend {
    pub fn new(target: &Target) -> Self {
        let in_proton = |parton: i32| PROTON.iter().position(|&light| light == parton);
        let in_neutron = |parton: i32| match NEUTRON.iter().position(|&light| light == parton) {
            Some(k) if target.draw == Draw::Lepto => Some(PROTON.len() + k),
            _ => in_proton(mirror(parton)),
        };
        let by_bits = |group: &dyn Fn(i32) -> Option<usize>| {
            from_fn(|bits| group((bits as i32 + 8) % 16 - 8).map_or(u8::MAX, |group| group as u8))
        };
        let factors = [Nucleon::Proton, Nucleon::Neutron].map(|nucleon| {
            let (mixture, k) = (target.struck(nucleon), nucleon.index());
            let (polarized, share) = (
                mixture.polarized_shares()[k] as f32,
                [1.0 - mixture.neutrons, mixture.neutrons][k],
            );
            f32x4::new([polarized, polarized, polarized, share as f32])
        });
        Self {
            groups: [by_bits(&in_proton), by_bits(&in_neutron)],
            factors,
            averaged: target.is_averaged(),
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
        let patch =
            |nucleon: usize| spot.patch(self.groups[nucleon][(parton & 15) as usize].into());
        let first = if self.averaged { 0 } else { nucleon.index() };
        let neutron = if self.averaged {
            Some((patch(1)?, &self.factors[1]))
        } else {
            None
        };
        Some(Lookup {
            first: (patch(first)?, &self.factors[first]),
            neutron,
            t: spot.t,
            edges: spot.mark().into(),
        })
    }
}

/// The patches of a struck parton with their factors, and the point in them.
#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    first: (&'a Patch, &'a f32x4),
    /// Of an averaged target, whose first is the proton's.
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
        Densities {
            values,
            edges: self.edges,
        }
    }

    /// ΔF/F, and F.
    #[inline(always)]
    pub fn ratios_and_density(&self) -> (Ratios, f64) {
        let densities = self.densities();
        (densities.ratios(), densities.values.to_array()[3].into())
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
        let ratios = self.values / f32x4::splat(self.values.to_array()[3]);
        let ([a, b, c, _], above_one) = (ratios.to_array(), ratios.abs().simd_gt(f32x4::ONE).any());
        Ratios(
            [a.into(), b.into(), c.into()],
            self.edges | (i32::from(above_one) * edge::ABOVE_ONE),
        )
    }
}
