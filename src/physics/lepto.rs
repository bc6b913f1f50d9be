//! LEPTO's rule for making first-order events, in its default scheme LST(20) = 5.
//!
//! An event is drawn from the leading-order cross section. It becomes a Compton or a fusion event
//! with the chance that the matrix element has within the cut-offs; if those chances exceed 1, the
//! cut on z_q is raised. An event whose quarks then have no room for their masses stays at leading
//! order. The stand-in generator follows this rule, and the scheme `matched` integrates it.

use super::event::Process;
use super::flavours::charge_squared;
use super::partonic::s_hat;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// LEPTO uses the proton's mass for every nucleon.
pub const NUCLEON_MASS: f64 = 0.9383;
/// JETSET's default masses of c and b in GeV.
pub const HEAVY_MASSES: [f64; 2] = [1.35, 5.0];
/// JETSET's constituent masses of d, u, s, c and b, which set LEPTO's thresholds.
const CONSTITUENT_MASSES: [f64; 5] = [0.325, 0.325, 0.5, 1.6, 5.0];

/// The constituent mass of a quark or antiquark from d to b.
pub fn constituent_mass(flavour: i32) -> f64 {
    CONSTITUENT_MASSES[flavour.unsigned_abs() as usize - 1]
}

/// What the nucleon leaves behind in a first-order event.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Remnant {
    /// An antiquark after Compton scattering, and a gluon after fusion. That is the remnant with
    /// LST(8) = 1 and LST(14) = 0, and in the stand-in generator.
    Parton,
    /// The same at first, but the showers that follow lose some events.
    Showers,
    /// A diquark, or a system with a baryon in it.
    Baryon,
}

/// The cut-offs of the first-order matrix elements.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cutoffs {
    /// The least z_q and 1 − z_q, PARL(8).
    pub z_min: f64,
    /// The least ŝ, PARL(9).
    pub s_min: f64,
    /// The heaviest flavour made in fusion, LST(13).
    pub flavours: i32,
    pub remnant: Remnant,
}

impl Cutoffs {
    pub const Z_RANGE: [f64; 2] = [1e-4, 0.45];
    pub const S_RANGE: [f64; 2] = [0.01, 1e6];

    /// The range of ln(x_p/(1 − x_p)), in which the poles of the matrix elements are flat.
    pub fn span(&self, x: f64, q2: f64) -> Option<[f64; 2]> {
        Some([logit(x), (q2 / self.s_min).ln()]).filter(|span| span[0] < span[1])
    }

    /// The [`Self::span`] in pieces, between which the rate of fusion jumps as c or b opens.
    pub fn smooth_spans(&self, x: f64, q2: f64) -> Vec<[f64; 2]> {
        let Some([low, high]) = self.span(x, q2) else {
            return Vec::new();
        };
        let [charm, bottom] =
            [4, 5].map(|flavour| (q2 / (2.0 * constituent_mass(flavour)).powi(2)).ln());
        let ends = [low, bottom, charm, high].map(|end| end.clamp(low, high));
        let pieces = ends.windows(2).map(|piece| [piece[0], piece[1]]);
        pieces.filter(|[from, to]| from < to).collect()
    }

    /// The flavours that fusion can make at this ŝ, from d on.
    pub fn open_flavours(&self, s: f64) -> std::ops::RangeInclusive<i32> {
        let masses = CONSTITUENT_MASSES.iter().take(self.flavours as usize);
        1..=masses.filter(|&&m| s > 4.0 * m * m).count() as i32
    }

    /// Σ e² of the flavours that fusion can make at this ŝ.
    pub fn open_charges(&self, s: f64) -> f64 {
        self.open_flavours(s).map(charge_squared).sum()
    }

    /// The range of z_q in which the two partons and the remnant have room for their masses: the
    /// Dalitz plot at this x_p.
    pub fn room(
        &self,
        process: Process,
        flavour: i32,
        x: f64,
        q2: f64,
        xp: f64,
    ) -> Option<[f64; 2]> {
        /// The lightest remnant with a baryon and more, as LEPTO tests it.
        const BARYON: f64 = 1.0;
        /// After fusion each quark forms a string with a part of that remnant, and LEPTO demands a
        /// least mass of it. This bound in GeV² on the quark's part of the recoil is fitted to
        /// LEPTO's events.
        const STRING: f64 = 5.5;
        let mass = *CONSTITUENT_MASSES.get(flavour.unsigned_abs() as usize - 1)?;
        // The partner of the quark whose z_q it is, and the remnant.
        let (partner, remnant) = match (process, self.remnant) {
            (Process::Compton, Remnant::Baryon) => (0.0, BARYON),
            (Process::Compton, _) => (0.0, mass),
            (_, Remnant::Baryon) => (mass, BARYON),
            _ => (mass, 0.0),
        };
        // In fusion LEPTO fixes each quark's mass with the remnant. The pair gets the rest of W².
        let s = match process {
            Process::Compton => s_hat(q2, xp),
            _ => s_hat(q2, xp) + NUCLEON_MASS.powi(2) - remnant * remnant,
        };
        // The energies and momenta of the partner and the remnant, in the frame of the two partons.
        let e_partner = 0.5 * (s - mass * mass + partner * partner) / s.sqrt();
        let e_remnant = 0.5 * (w2(x, q2) - s - remnant * remnant) / s.sqrt();
        if e_partner <= partner || e_remnant <= remnant || s <= (mass + partner).powi(2) {
            return None;
        }
        let p2_partner = e_partner.powi(2) - partner * partner;
        let p2_remnant = e_remnant.powi(2) - remnant * remnant;
        let momenta = (p2_partner * p2_remnant).sqrt();
        // LEPTO sets twice the product of those two four-momenta to Q²(1/x − 1/x_p)(1 − z_q).
        let recoil = q2 * (1.0 / x - 1.0 / xp);
        let [low, high] = [momenta, -momenta]
            .map(|product| 1.0 - 2.0 * (e_partner * e_remnant + product) / recoil);
        let has_strings = process == Process::Fusion && self.remnant == Remnant::Baryon;
        let least = if has_strings { STRING / recoil } else { 0.0 };
        Some([low.max(least), high.min(1.0 - least)]).filter(|room| room[0] < room[1])
    }
}

pub fn w2(x: f64, q2: f64) -> f64 {
    q2 * (1.0 - x) / x + NUCLEON_MASS * NUCLEON_MASS
}

pub fn logit(v: f64) -> f64 {
    (v / (1.0 - v)).ln()
}

/// The inverse of [`logit`], and its derivative.
pub fn logistic(t: f64) -> (f64, f64) {
    let v = 1.0 / (1.0 + (-t).exp());
    (v, v * (1.0 - v))
}

/// The chance that a heavy flavour is kept at this W². If it is not, a leading-order event draws
/// another, and a first-order one falls back to leading order.
pub fn threshold_factor(flavour: i32, w2: f64) -> f64 {
    match CONSTITUENT_MASSES.get(flavour.unsigned_abs() as usize - 1) {
        Some(mass) if flavour.abs() > 3 => {
            (1.0 - (NUCLEON_MASS + 2.0 * (mass + CONSTITUENT_MASSES[0])).powi(2) / w2).max(0.0)
        }
        _ => 1.0,
    }
}

/// JETSET's first-order α_s, from Λ₄ with thresholds at its quark masses.
pub fn alpha_s(lambda4: f64, q2: f64) -> f64 {
    let [charm, bottom] = HEAVY_MASSES.map(|mass| mass * mass);
    // 12π/α_s grows by 33 − 2f for each unit of ln Q².
    let inverse = 25.0 * (q2 / lambda4.powi(2)).ln() + 2.0 * (q2 / charm).ln().min(0.0)
        - 2.0 * (q2 / bottom).ln().max(0.0);
    12.0 * PI / inverse.max(1.2 * PI)
}

#[test]
fn a_charm_pair_has_the_room_that_leptos_lqmcut_gives() {
    let cutoffs = Cutoffs {
        z_min: 0.04,
        s_min: 4.0,
        flavours: 5,
        remnant: Remnant::Showers,
    };
    let [low, high] = cutoffs.room(Process::Fusion, 4, 0.01, 3.0, 0.2).unwrap();
    assert!(
        (low - 0.2736).abs() < 2e-4 && (high - 0.7264).abs() < 2e-4,
        "{low} {high}"
    );
}
