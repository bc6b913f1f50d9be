//! What HERACLES's channels and SOPHIA mean for an event of DJANGOH, in any format.

use super::event_line::is_first_order;
use super::jetset::Listing;
use super::momentum::{Momentum, Scattered, leptonic};
use super::record::{Fault, Reading};
use crate::physics::event::Event;
use crate::physics::lepto::NUCLEON_MASS;
use crate::physics::partonic;
use crate::physics::skip::Skip;
use std::f64::consts::PI;

/// How well the record's boson must give the event line's y, whose momenta have single precision.
const Y_TOLERANCE: f64 = 1e-3;

/// What HERACLES generated, from its channel's number ICHNN.
#[derive(Clone, Copy, PartialEq)]
pub enum Channel {
    Born,
    /// The beam lepton radiated. That includes the Compton peak, and charged currents.
    InitialState,
    FinalState,
    /// The quark radiated. DJANGOH makes no hadrons then, and leaves an earlier event's record.
    Quark,
    /// Elastic scattering, and its radiative tail.
    Elastic,
}

impl Channel {
    pub fn new(ichnn: i32) -> Result<Self, Fault> {
        match ichnn {
            1 | 2 => Ok(Self::Born),
            6 | 8 | 12 => Ok(Self::InitialState),
            7 => Ok(Self::FinalState),
            9 | 13 | 14 => Ok(Self::Quark),
            3 | 15..=17 => Ok(Self::Elastic),
            _ => Err(Fault::Unreadable(format!(
                "the channel is {ichnn}, which HERACLES has not"
            ))),
        }
    }

    /// The channel that the momenta show. A radiated photon goes to the lepton that it is closer to.
    fn of(
        Scattered {
            k,
            k_out,
            nucleon,
            q,
        }: Scattered,
    ) -> Self {
        let photon = k - k_out - q;
        let distance = |lepton: Momentum| lepton.dot(photon) / lepton.dot(nucleon);
        match nucleon.dot(photon) / nucleon.dot(k) {
            share if share < Y_TOLERANCE => Self::Born,
            _ if distance(k) < distance(k_out) => Self::InitialState,
            _ => Self::FinalState,
        }
    }

    /// By how much W² exceeds M² + Q²(1/x − 1). Without radiation, DJANGOH takes
    /// W² = M² + y(1 − x)s with an s that includes M².
    pub fn surplus(self, &Event { x, y, .. }: &Event) -> f64 {
        match self {
            Self::Born => NUCLEON_MASS.powi(2) * y * (1.0 - x),
            _ => 0.0,
        }
    }

    /// Completes a reading that has the boson's x, y and Q². `leptonic` has the final lepton's.
    pub fn complete(
        self,
        reading: &mut Reading,
        leptonic: Event,
        record: Option<Scattered>,
    ) -> Result<(), Fault> {
        reading.set_leptonic(leptonic);
        let is_radiative = matches!(self, Self::InitialState | Self::FinalState);
        if is_radiative && reading.event.error_flag == 0 {
            reading.context.radiative_a_ll = Some(radiative_a_ll(&reading.event, record)?);
        }
        let event = &mut reading.event;
        match self {
            Self::Born | Self::FinalState => {}
            // Both y are shares of the whole beam, and the hard vertex has y = P·q/P·(q + k′).
            Self::InitialState => event.y /= event.y + 1.0 - leptonic.y,
            Self::Quark => {
                event.q2 = leptonic.q2;
                reading.frame = None;
                forget_parton(reading);
            }
            // The event line has the lepton's x. At the boson's, the weigher skips the event.
            Self::Elastic => {
                event.x = 1.0;
                reading.frame = None;
                forget_parton(reading);
            }
        }
        Ok(())
    }
}

/// DJANGOH's record has the partons turned by π from the φ that they were drawn with.
pub fn turn_partons(event: &mut Event) {
    event.phi = PI - event.phi;
}

/// Completes a reading that has the boson's x, y and Q² from the record alone, where the event line
/// is lost. That serves for all of LEPTO's family, of which only DJANGOH radiates.
pub fn read_record(
    reading: &mut Reading,
    listing: &Listing,
    is_djangoh: bool,
) -> Result<(), Fault> {
    let mut channel = Channel::Born;
    if let Some(record) = listing.scattered() {
        channel = Channel::of(record);
        let leptonic = leptonic(record.k, record.nucleon, record.k_out);
        channel.complete(reading, leptonic, Some(record))?;
    }
    let surplus = if is_djangoh {
        channel.surplus(&reading.event)
    } else {
        0.0
    };
    match listing.hard_process(reading.event, surplus) {
        _ if is_djangoh && listing.is_sophias() => reading.context.is_flavourless = true,
        Some(event) => reading.event = event,
        None => reading.skip = Some(Skip::Partons),
    }
    if is_djangoh && is_first_order(&reading.event) {
        turn_partons(&mut reading.event);
    }
    Ok(())
}

/// Marks an event that did not pass through LEPTO, so that LST(22,24,25) are an earlier event's.
/// That LST(22) still tells protons from neutrons, unless there was no earlier event.
pub fn forget_parton(reading: &mut Reading) {
    if reading.event.flavour == 0 && !reading.context.is_flavourless {
        reading.event.nucleon = 0;
    }
    reading.event.process = 0;
    reading.event.flavour = 0;
    reading.context.is_flavourless = true;
}

/// a_LL of ℓq → ℓqγ, for an event with the boson's x and y. The record's boson is q = k − k′ − k_γ,
/// and the quark goes from p = xP to p′ = p + q.
fn radiative_a_ll(event: &Event, record: Option<Scattered>) -> Result<f64, Fault> {
    let has_radiated = |own: &Scattered| {
        (own.nucleon.dot(own.q) / own.nucleon.dot(own.k) - event.y).abs() < Y_TOLERANCE
    };
    let Some(record) = record.filter(has_radiated) else {
        let cause = "the lepton radiated, but the record does not show the photon: it lacks the \
            scattered lepton, or the boson that is left after the radiation";
        return Err(Fault::Unreadable(cause.into()));
    };
    let Scattered { k, k_out, .. } = record;
    let p = record.nucleon * event.x;
    let p_out = p + record.q;
    Ok(partonic::radiative(
        2.0 * k.dot(p),
        2.0 * k_out.dot(p_out),
        2.0 * k_out.dot(p),
        2.0 * k.dot(p_out),
    ))
}
