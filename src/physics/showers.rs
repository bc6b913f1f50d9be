//! The events that LEPTO loses in its showers, with LST(8) = 12. It then draws new x and y.
//!
//! All the numbers here are fitted to LEPTO 6.5.1 on protons: with 50 and 300 GeV beams on a fixed
//! target, and at 18 × 275 and 27.5 × 820 GeV. `docs/validation.md` checks them at other energies.

use super::lepto::{NUCLEON_MASS, constituent_mass, w2};
use super::partonic::s_hat;
use crate::math::{lerp, locate};

/// LYREMN wants W to exceed the masses of the nucleon, the struck parton and the scattered partons
/// by this many GeV, PYPAR(12).
const REMNANT_MARGIN: f64 = 2.0;

/// The chance to survive depends on little but the energy that is then left to spare, in GeV.
#[rustfmt::skip]
const SPARE: Row =
    [-0.35, -0.03, 0.03, 0.15, 0.3, 0.6, 0.9, 1.25, 1.8, 3.0, 4.0, 6.0, 10.0, 20.0];
type Row = [f64; 14];

/// The chances of leading-order events on u or d, on s, and on c or b.
#[rustfmt::skip]
const LIGHT: Row =
    [0.01, 0.37, 0.5, 0.68, 0.86, 0.64, 0.66, 0.8, 0.977, 0.99, 0.994, 0.998, 1.0, 1.0];
#[rustfmt::skip]
const STRANGE: Row =
    [0.01, 0.63, 0.7, 0.7, 0.6, 0.62, 0.58, 0.61, 0.74, 0.92, 0.98, 0.996, 1.0, 1.0];
#[rustfmt::skip]
const HEAVY: Row =
    [0.0, 0.0, 0.0, 0.0, 0.0, 0.02, 0.03, 0.1, 0.24, 0.46, 0.57, 0.8, 0.93, 0.99];
/// The chances of Compton events on u, d or s, and of fusion events.
#[rustfmt::skip]
const COMPTON: Row =
    [0.0, 0.0, 0.72, 0.85, 0.88, 0.93, 0.94, 0.95, 0.97, 0.987, 0.994, 0.998, 1.0, 1.0];
#[rustfmt::skip]
const FUSION: Row =
    [0.0, 0.0, 0.0, 0.17, 0.68, 0.76, 0.78, 0.8, 0.87, 0.92, 0.96, 0.98, 0.996, 1.0];

/// `masses` is the sum of the struck parton's mass and that of the scattered partons.
fn survival(chances: &Row, x: f64, q2: f64, masses: f64) -> f64 {
    let spare = w2(x, q2).sqrt() - NUCLEON_MASS - masses - REMNANT_MARGIN;
    let (node, fraction) = locate(&SPARE, spare);
    lerp(chances[node], chances[node + 1], fraction.clamp(0.0, 1.0))
}

/// The chance that a leading-order event survives.
pub fn leading_order(flavour: i32, x: f64, q2: f64) -> f64 {
    let chances = match flavour.abs() {
        1 | 2 => &LIGHT,
        3 => &STRANGE,
        _ => &HEAVY,
    };
    survival(chances, x, q2, 2.0 * constituent_mass(flavour))
}

/// The chance that a Compton event survives.
pub fn compton(flavour: i32, x: f64, q2: f64, xp: f64) -> f64 {
    let chances = if flavour.abs() > 3 { &HEAVY } else { &COMPTON };
    survival(
        chances,
        x,
        q2,
        constituent_mass(flavour) + s_hat(q2, xp).sqrt(),
    )
}

/// The chance that a fusion event survives.
pub fn fusion(x: f64, q2: f64, xp: f64) -> f64 {
    // At a collider's largest W, fusion on a soft gluon fails more often than other events do.
    let odds = 0.36 * (w2(x, q2) / 1e4).powf(1.15) * (1e3 * x / xp).powf(-0.68) * q2.powf(-1.2);
    let lost = 0.35 * odds / (1.0 + odds);
    (1.0 - lost) * survival(&FUSION, x, q2, s_hat(q2, xp).sqrt())
}
