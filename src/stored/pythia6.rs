//! Pythia 6's processes, from its event line or from the lines that document the hard process.

use super::jetset::{DOCUMENTATION, Entry, Listing};
use super::momentum::{GLUON, PHOTON};
use super::record::Reading;
use crate::physics::event::Process;
use crate::physics::lepto::w2;
use crate::physics::skip::Skip;

/// The line with a copy of the nucleon, which LEPTO's record has not.
const NUCLEON_COPY_LINE: i32 = 5;
/// The lines of the photon and the parton that enter the hard process, and of the two partons that
/// leave it. The first of those is the gluon in Compton scattering, and at leading order the only.
const PROBE_LINE: i32 = 8;
const PARTON_LINE: i32 = 9;
const OUTGOING_LINES: [i32; 2] = [10, 11];

/// The process ISUB as LEPTO would call it, or else why it has no weight by flavour.
pub fn process(isub: i32) -> Result<Process, Option<Skip>> {
    match isub {
        99 => Ok(Process::LeadingOrder),
        131 | 132 => Ok(Process::Compton),
        // The matrix element of fusion is massless for charm too.
        135 | 136 => Ok(Process::Fusion),
        91..=95 => Err(Some(Skip::Soft)),
        11..=13 | 28 | 53 | 68 => Err(Some(Skip::Resolved)),
        _ => Err(None),
    }
}

fn documented(listing: &Listing, index: i32) -> Option<&Entry> {
    listing
        .line(index)
        .filter(|own| own.status == DOCUMENTATION)
}

/// Enters the process and the flavour. An unknown process is left at 0, for the weigher to turn down.
pub fn enter(
    reading: &mut Reading,
    process: Result<Process, Option<Skip>>,
    struck: i32,
    listing: &Listing,
) {
    let produced = documented(listing, OUTGOING_LINES[0]).map_or(0, |quark| quark.code);
    (reading.event.process, reading.event.flavour) = match process {
        Ok(Process::Fusion) => (Process::Fusion as i32, produced),
        Ok(process) => (process as i32, struck),
        Err(_) => (0, 0),
    };
    reading.skip = process.err().flatten();
}

/// Completes a first-order event. `parton` has the ξ and the scale of its density.
pub fn set_partons(reading: &mut Reading, s_hat: f64, t_hat: f64, parton: [f64; 2]) {
    let Reading { event, context, .. } = reading;
    event.xp = event.q2 / (event.q2 + s_hat);
    // In fusion z_q and 1 − z_q have the same weight, since φ is flat.
    event.zq = -t_hat / (event.q2 + s_hat);
    context.parton = Some(parton);
    context.flat_phi = true;
}

pub fn is_its_record(listing: &Listing) -> bool {
    let copy = documented(listing, NUCLEON_COPY_LINE);
    copy.zip(listing.nucleon())
        .is_some_and(|(copy, nucleon)| copy.code == nucleon.code)
}

/// Completes a reading that has x and Q² from the record alone, where the event line is lost.
pub fn read_record(reading: &mut Reading, listing: &Listing) {
    let line = |index| documented(listing, index);
    let (Some(probe), Some(parton)) = (line(PROBE_LINE), line(PARTON_LINE)) else {
        return enter(reading, Err(Some(Skip::Soft)), 0, listing);
    };
    let process = match OUTGOING_LINES.map(line) {
        // Soft scattering at low p_T lists four gluons too, and cannot be told from this.
        [Some(_), Some(_)] if probe.code != PHOTON => Err(Some(Skip::Resolved)),
        [Some(_), Some(_)] if parton.code == GLUON => Ok(Process::Fusion),
        [Some(first), Some(_)] if first.code == GLUON => Ok(Process::Compton),
        [Some(quark), None] if quark.code == parton.code => Ok(Process::LeadingOrder),
        _ => Err(None),
    };
    enter(reading, process, parton.code, listing);
    let (Ok(_), [Some(first), Some(second)]) = (process, OUTGOING_LINES.map(line)) else {
        return;
    };

    // Pythia draws the angle θ between the photon and the first parton, in the partons' rest frame,
    // as if all were massless. Only then does it give the partons their masses.
    let pair = first.momentum + second.momentum;
    let s_hat = pair.square();
    let [one, two] = [first, second].map(|own| own.mass * own.mass / s_hat);
    let beta = ((1.0 - one - two).powi(2) - 4.0 * one * two).sqrt();
    let photon = probe.momentum;
    let cosine =
        (photon.dot(second.momentum - first.momentum) / photon.dot(pair) + one - two) / beta;

    let q2 = reading.event.q2;
    let t_hat = -0.5 * (s_hat + q2) * (1.0 - cosine);
    // The default scale, MSTP(32) = 8, is p_T² + Q²/2.
    let scale = 0.25 * s_hat * (1.0 - cosine * cosine) + 0.5 * q2;
    let xi = s_hat / w2(reading.event.x, q2);
    set_partons(reading, s_hat, t_hat, [xi, scale]);
}
