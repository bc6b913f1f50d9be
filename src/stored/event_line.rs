//! What eic-smear's event variables mean, in its text files and as attributes of its HepMC files.

use super::jetset::Listing;
use super::record::{Fault, Reading};
use crate::physics::event::{Event, Process};
use crate::physics::skip::Skip;

/// Pythia 6's process as LST(24), or why it has no weight by flavour.
pub fn pythia6_process(isub: i32) -> Result<Process, Skip> {
    match isub {
        99 => Ok(Process::LeadingOrder),
        131 | 132 => Ok(Process::Compton),
        // Its matrix element is massless for charm too.
        135 | 136 => Ok(Process::Fusion),
        91..=95 => Err(Skip::Soft),
        11..=13 | 28 | 53 | 68 => Err(Skip::Resolved),
        _ => Err(Skip::Process),
    }
}

/// Completes a first-order event of Pythia 6. `parton` has the ξ and the scale of its density.
pub fn pythia6_partons(reading: &mut Reading, [s_hat, t_hat]: [f64; 2], parton: [f64; 2]) {
    let Reading { event, context, .. } = reading;
    // In fusion z_q and 1 − z_q have the same weight, since φ is flat.
    (event.xp, event.zq) = (event.q2 / (event.q2 + s_hat), -t_hat / (event.q2 + s_hat));
    (context.parton, context.flat_phi) = (Some(parton), true);
}

pub fn is_first_order(event: &Event) -> bool {
    event.error_flag == 0
        && matches!(
            Process::from_code(event.process),
            Some(Process::Compton | Process::Fusion)
        )
}

/// Completes a first-order event of PEPSI or DJANGOH, whose partons must show the same subprocess.
pub fn lepto_partons(reading: &mut Reading, listing: &Listing, surplus: f64) {
    let event = reading.event;
    match listing
        .hard_process(event, surplus)
        .filter(|rebuilt| rebuilt.process == event.process)
    {
        Some(rebuilt) => {
            reading.event = Event {
                flavour: event.flavour,
                ..rebuilt
            }
        }
        None => reading.skip = Some(Skip::Partons),
    }
}

/// y at the hard vertex, from DJANGOH's y of the hadrons and of the lepton. Both are shares of the
/// whole beam, but in HERACLES's channels 6, 8 and 12 the lepton has radiated first: y = P·q/P·(q + k′).
pub fn djangoh_y(channel: i32, hadrons: f64, lepton: f64) -> f64 {
    if matches!(channel, 6 | 8 | 12) {
        hadrons / (hadrons + 1.0 - lepton)
    } else {
        hadrons
    }
}

/// DJANGOH evaluates its polarized structure functions only for a polarized nucleon.
pub fn check_unpolarized(g1: f64) -> Result<(), Fault> {
    if g1 == 0.0 || g1.is_nan() {
        return Ok(());
    }
    Err(polarized(&format!("its G1NC is {g1}")))
}

pub fn polarized(sign: &str) -> Fault {
    Fault::Refused(format!(
        "this event was generated on a polarized target, for {sign}. Weights are for unpolarized events: here they would count the asymmetry twice"
    ))
}
