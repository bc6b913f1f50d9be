//! What HERACLES's channels and SOPHIA mean for an event of DJANGOH, in any format.

use super::momentum::Scattered;
use super::record::{Fault, Reading};
use crate::physics::event::Event;
use crate::physics::partonic;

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
