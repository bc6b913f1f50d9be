//! The events that LEPTO loses in its showers, with LST(8) = 12. It then draws new x and y.
//! DJANGOH tries again at the same x and y, which leaves the same mix of events at each point.
//!
//! All the numbers here are fitted to LEPTO 6.5.1: with 27.6, 50 and 300 GeV beams on a
//! fixed target, and at 18 × 275 and 27.5 × 820 GeV. `docs/validation.md` checks them at other energies.

use super::event::{Collision, Process};
use super::lepto::{NUCLEON_MASS, constituent_mass, w2};
use super::partonic::s_hat;
use crate::math::{lerp, locate};

/// LYREMN wants W to exceed the masses of the nucleon, the struck parton and the scattered partons
/// by this many GeV, PYPAR(12).
const REMNANT_MARGIN: f64 = 2.0;

/// The chance to survive depends on little but the energy that is then left to spare, in GeV.
struct Survival {
    spare: &'static [f64],
    chance: &'static [f64],
}

/// Leading-order events on u or d.
const LIGHT: Survival = Survival {
    spare: &[-0.35, 0.0, 0.3, 0.6, 0.9, 1.25, 1.8, 2.2, 4.0, 8.0],
    chance: &[0.01, 0.44, 0.86, 0.64, 0.66, 0.8, 0.977, 0.985, 0.994, 1.0],
};
/// Leading-order events on s.
const STRANGE: Survival = Survival {
    spare: &[-0.35, 0.0, 0.3, 1.0, 1.8, 2.2, 3.0, 4.0, 8.0],
    chance: &[0.01, 0.7, 0.6, 0.57, 0.74, 0.86, 0.92, 0.98, 1.0],
};
/// Leading-order and Compton events on c or b.
const HEAVY: Survival = Survival {
    spare: &[0.45, 1.0, 1.8, 3.0, 6.0, 10.0, 20.0],
    chance: &[0.0, 0.04, 0.24, 0.46, 0.8, 0.93, 0.99],
};
/// Compton events on u, d or s.
const COMPTON: Survival = Survival {
    spare: &[-0.02, 0.02, 0.1, 0.6, 2.2, 4.0, 8.0],
    chance: &[0.0, 0.7, 0.86, 0.93, 0.977, 0.994, 1.0],
};
const FUSION: Survival = Survival {
    spare: &[0.15, 0.22, 0.4, 1.0, 1.8, 4.0, 6.0, 12.0],
    chance: &[0.0, 0.7, 0.77, 0.8, 0.87, 0.96, 0.98, 1.0],
};

impl Survival {
    /// `masses` is the sum of the struck parton's mass and that of the scattered partons.
    fn at(&self, x: f64, q2: f64, masses: f64) -> f64 {
        let spare = w2(x, q2).sqrt() - NUCLEON_MASS - masses - REMNANT_MARGIN;
        let (node, fraction) = locate(self.spare, spare);
        lerp(
            self.chance[node],
            self.chance[node + 1],
            fraction.clamp(0.0, 1.0),
        )
    }
}

/// The chance that a leading-order event survives.
pub fn leading_order(flavour: i32, x: f64, q2: f64) -> f64 {
    let chances = match flavour.abs() {
        1 | 2 => &LIGHT,
        3 => &STRANGE,
        _ => &HEAVY,
    };
    chances.at(x, q2, 2.0 * constituent_mass(flavour))
}

/// The chance that a Compton event survives.
pub fn compton(flavour: i32, x: f64, q2: f64, xp: f64) -> f64 {
    let chances = if flavour.abs() > 3 { &HEAVY } else { &COMPTON };
    chances.at(x, q2, constituent_mass(flavour) + s_hat(q2, xp).sqrt())
}

/// The chance that a fusion event survives.
pub fn fusion(x: f64, q2: f64, xp: f64) -> f64 {
    // At a collider's largest W, fusion on a soft gluon fails more often than other events do.
    let odds = 0.36 * (w2(x, q2) / 1e4).powf(1.15) * (1e3 * x / xp).powf(-0.68) * q2.powf(-1.2);
    let lost = 0.35 * odds / (1.0 + odds);
    (1.0 - lost) * FUSION.at(x, q2, s_hat(q2, xp).sqrt())
}

/// The chance that any massless event survives.
pub fn survival(event: &Collision) -> f64 {
    let Collision {
        x, q2, xp, flavour, ..
    } = *event;
    match event.process {
        Process::LeadingOrder => leading_order(flavour, x, q2),
        Process::Compton => compton(flavour, x, q2, xp),
        _ => fusion(x, q2, xp),
    }
}
