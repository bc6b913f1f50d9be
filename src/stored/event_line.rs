//! What eic-smear's event variables mean, in its text files and as attributes of its HepMC files.

use super::jetset::Listing;
use super::record::{Fault, Reading};
use crate::physics::event::{Event, Process};
use crate::physics::skip::Skip;

/// Enters Pythia 6's process ISUB as LST(24), or else why it has no weight by flavour. An unknown
/// process becomes 0, which is for the weigher to turn down.
pub fn set_pythia6_process(reading: &mut Reading, isub: i32) {
    reading.event.process = 0;
    match isub {
        99 => reading.event.process = Process::LeadingOrder as i32,
        131 | 132 => reading.event.process = Process::Compton as i32,
        // The matrix element of fusion is massless for charm too.
        135 | 136 => reading.event.process = Process::Fusion as i32,
        91..=95 => reading.skip = Some(Skip::Soft),
        11..=13 | 28 | 53 | 68 => reading.skip = Some(Skip::Resolved),
        _ => {}
    }
}

/// Completes a first-order event of Pythia 6. `parton` has the ξ and the scale of its density.
pub fn pythia6_partons(reading: &mut Reading, s_hat: f64, t_hat: f64, parton: [f64; 2]) {
    let Reading { event, context, .. } = reading;
    event.xp = event.q2 / (event.q2 + s_hat);
    // In fusion z_q and 1 − z_q have the same weight, since φ is flat.
    event.zq = -t_hat / (event.q2 + s_hat);
    context.parton = Some(parton);
    context.flat_phi = true;
}

pub fn is_first_order(event: &Event) -> bool {
    let process = Process::from_code(event.process);
    event.error_flag == 0 && matches!(process, Some(Process::Compton | Process::Fusion))
}

/// Completes a first-order event of PEPSI or DJANGOH, whose partons must show the same subprocess.
pub fn lepto_partons(reading: &mut Reading, listing: &Listing, surplus: f64) {
    let event = reading.event;
    match listing.hard_process(event, surplus) {
        Some(rebuilt) if rebuilt.process == event.process => {
            reading.event = rebuilt;
            reading.event.flavour = event.flavour;
        }
        _ => reading.skip = Some(Skip::Partons),
    }
}

/// Refuses an event with a g₁, which DJANGOH evaluates only for a polarized nucleon.
pub fn check_unpolarized(g1: f64) -> Result<(), Fault> {
    if g1 == 0.0 || g1.is_nan() {
        return Ok(());
    }
    Err(polarized(&format!("its G1NC is {g1}")))
}

/// The refusal of an event on a polarized target. `sign` says what shows the polarization.
pub fn polarized(sign: &str) -> Fault {
    Fault::Refused(format!(
        "this event was generated on a polarized target, for {sign}. \
         Weights are for unpolarized events: here they would count the asymmetry twice"
    ))
}
