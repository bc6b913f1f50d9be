//! The events that LEPTO loses in its showers, with LST(8) = 12.
//!
//! LYREMN wants W to exceed the masses of the nucleon, the struck parton and the scattered partons
//! by 2 GeV. If it does not, or a later step fails, LEPTO drops the event and draws new x and y.
//! The chance to survive depends on little but the energy that is left to spare. It was measured
//! in LEPTO 6.5.1, with 50 and 300 GeV beams on a fixed target and at 18 × 275 GeV.

use super::event::Process;
use super::lepto::{NUCLEON_MASS, constituent_mass};
use crate::math::{lerp, locate};

/// PYPAR(12), in GeV.
const REMNANT_MARGIN: f64 = 2.0;

/// The spare energy in GeV, and the chances that events with that energy survive.
const SPARE: [f64; 9] = [0.0, 0.05, 0.13, 0.3, 0.9, 1.3, 1.8, 4.0, 10.0];
const LEADING: [f64; 9] = [0.4, 0.5, 0.6, 0.8, 0.66, 0.81, 0.96, 0.99, 1.0];
const COMPTON: [f64; 9] = [0.0, 0.75, 0.85, 0.89, 0.93, 0.95, 0.97, 0.99, 1.0];
const FUSION: [f64; 9] = [0.0, 0.0, 0.05, 0.73, 0.79, 0.81, 0.87, 0.945, 1.0];

fn survival(chances: &[f64; 9], w2: f64, masses: f64) -> f64 {
    let spare = w2.sqrt() - NUCLEON_MASS - masses - REMNANT_MARGIN;
    let (node, fraction) = locate(&SPARE, spare);
    lerp(chances[node], chances[node + 1], fraction.clamp(0.0, 1.0))
}

/// The chance that a first-order event survives, over that of a leading-order one at the same W².
pub fn relative_survival(process: Process, flavour: i32, w2: f64, s_hat: f64) -> f64 {
    let own = match process {
        Process::Compton => survival(&COMPTON, w2, constituent_mass(flavour) + s_hat.sqrt()),
        _ => survival(&FUSION, w2, s_hat.sqrt()),
    };
    own / survival(&LEADING, w2, 2.0 * constituent_mass(1))
}
