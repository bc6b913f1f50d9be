//! What eic-smear's event line means. A text file has its fields in a row, and a HepMC file that
//! eic-smear made has them as attributes.

use super::djangoh::{self, Channel};
use super::jetset::Listing;
use super::momentum::{NEUTRON, PROTON, lst22};
use super::pythia6;
use super::record::{Fault, Reading};
use super::source::{Generator, Source};
use super::words;
use crate::physics::event::{Event, Process};
use crate::physics::skip::Skip;
use crate::physics::target::{Nucleus, is_target};

const PB_PER_NB: f64 = 1e3;

/// A field of the event line.
#[derive(Clone, Copy)]
pub struct Field {
    /// Counted from 1. BeAGLE has eight more fields before the fourth of Pythia 6.
    pub place: usize,
    pub attribute: &'static str,
    /// What a message calls it.
    what: &'static str,
}

const fn field(place: usize, attribute: &'static str, what: &'static str) -> Field {
    Field {
        place,
        attribute,
        what,
    }
}

/// The fields of y, Q² and x, which follow each other.
const fn kinematics(place: usize, [y, q2, x]: [&'static str; 3]) -> [Field; 3] {
    [
        field(place, y, "y"),
        field(place + 1, q2, "Q2"),
        field(place + 2, x, "x"),
    ]
}

/// The fields that PEPSI and DJANGOH both have from LEPTO.
struct LeptoFields {
    exchange: Field,
    process: Field,
    flavour: Field,
    hard_vertex: [Field; 3],
}

const LEPTO_NUCLEON: Field = field(6, "nucleon", "LST(22)");

const PEPSI: LeptoFields = LeptoFields {
    exchange: field(4, "process", "LST(23)"),
    process: field(5, "subprocess", "LST(24)"),
    flavour: field(7, "struckparton", "LST(25)"),
    hard_vertex: kinematics(9, ["trueY", "trueQ2", "trueX"]),
};
const PEPSI_FIXED_WEIGHT: Field = field(14, "FixedWeight", "the fixed weight");
const PEPSI_WEIGHT: Field = field(15, "Weight", "the weight");
const PEPSI_SIGMA: Field = field(17, "ExtraWeight", "the cross section");

const DJANGOH: LeptoFields = LeptoFields {
    exchange: field(4, "dprocess", "LST(23)"),
    process: field(5, "process", "LST(24)"),
    flavour: field(7, "dstruckparton", "LST(25)"),
    hard_vertex: kinematics(14, ["dtrueY", "dtrueQ2", "dtrueX"]),
};
const DJANGOH_CHANNEL: Field = field(3, "IChannel", "the channel");
const DJANGOH_LEPTON: [Field; 3] = kinematics(9, ["dY", "dQ2", "dX"]);
const DJANGOH_SIGMA: Field = field(19, "sigTot", "the cross section");
const DJANGOH_G1: Field = field(24, "G1NC", "G1NC");
const DJANGOH_ERROR_FLAG: Field = field(32, "evtstatus", "LST(21)");

const PYTHIA_PROCESS: Field = field(4, "process", "the process");
const PYTHIA_NUCLEON: Field = field(5, "nucleon", "the nucleon");
const PYTHIA_PARTON: Field = field(6, "tgtparton", "the target parton");
const PYTHIA_PARTON_X: Field = field(7, "xtgtparton", "the parton's x");
const PYTHIA_VERTEX: [Field; 3] = kinematics(11, ["trueY", "trueQ2", "trueX"]);
const PYTHIA_S_HAT: Field = field(17, "sHat", "s-hat");
const PYTHIA_T_HAT: Field = field(18, "t_hat", "t-hat");
const PYTHIA_SCALE: Field = field(21, "Q2_hat", "the scale");

/// These three of BeAGLE's further fields are counted in its own line.
pub const BEAGLE_LEPTON: Field = field(4, "lepton", "the lepton");
const BEAGLE_A: Field = field(5, "Atarg", "A");
const BEAGLE_Z: Field = field(6, "Ztarg", "Z");
const BEAGLE_SHIFT: usize = 8;

/// An event line, which gives the text of each field that it has.
#[derive(Clone, Copy)]
pub struct EventLine<'a>(pub &'a dyn Fn(Field) -> Option<&'a str>);

/// The generator whose attributes an event has. Each has its own names for them.
pub fn generator_of_attributes(line: EventLine) -> Option<Generator> {
    let [.., true_x] = PYTHIA_VERTEX;
    match () {
        _ if line.has(DJANGOH.hard_vertex[2]) => Some(Generator::Djangoh),
        _ if !line.has(true_x) => None,
        _ if line.has(PEPSI.flavour) => Some(Generator::Pepsi),
        _ if line.has(BEAGLE_A) => Some(Generator::Beagle),
        _ => line.has(PYTHIA_PARTON).then_some(Generator::Pythia6),
    }
}

impl EventLine<'_> {
    fn has(self, field: Field) -> bool {
        self.0(field).is_some()
    }

    fn real(self, field: Field) -> Result<f64, Fault> {
        words::real(self.0(field), field.what)
    }

    pub fn whole(self, field: Field) -> Result<i32, Fault> {
        words::whole(self.0(field), field.what)
    }

    fn optional(self, field: Field) -> Result<Option<f64>, Fault> {
        self.has(field).then(|| self.real(field)).transpose()
    }

    fn kinematics(self, [y, q2, x]: [Field; 3]) -> Result<Event, Fault> {
        Ok(Event {
            y: self.real(y)?,
            q2: self.real(q2)?,
            x: self.real(x)?,
            ..Event::default()
        })
    }

    /// LST(24), if the `generator` is of LEPTO's family.
    pub fn lepto_process(self, generator: Generator) -> Result<Option<Process>, Fault> {
        match generator {
            Generator::Pepsi => self.whole(PEPSI.process).map(Process::from_code),
            Generator::Djangoh => self.whole(DJANGOH.process).map(Process::from_code),
            _ => Ok(None),
        }
    }

    /// What the line says, with the first lines of the event's record.
    pub fn reading(self, source: Source, listing: &Listing) -> Result<Reading, Fault> {
        let mut reading = Reading::new(Event::default(), source);
        reading.frame = listing.frame();
        match source.generator {
            Generator::Pythia6 => self.pythia6(&mut reading, listing)?,
            Generator::Beagle => self.beagle(&mut reading, listing)?,
            Generator::Djangoh => self.djangoh(&mut reading, listing)?,
            _ => self.pepsi(&mut reading, listing)?,
        }
        Ok(reading)
    }

    fn lepto(self, reading: &mut Reading, fields: &LeptoFields) -> Result<(), Fault> {
        reading.event = Event {
            process: self.whole(fields.process)?,
            nucleon: lst22(self.whole(LEPTO_NUCLEON)?),
            flavour: self.whole(fields.flavour)?,
            ..self.kinematics(fields.hard_vertex)?
        };
        if self.has(fields.exchange) {
            reading.context.lst23 = Some(self.whole(fields.exchange)?);
        }
        Ok(())
    }

    fn pepsi(self, reading: &mut Reading, listing: &Listing) -> Result<(), Fault> {
        self.lepto(reading, &PEPSI)?;
        for weight in [PEPSI_FIXED_WEIGHT, PEPSI_WEIGHT] {
            reading.context.mc_weight *= self.optional(weight)?.unwrap_or(1.0);
        }
        reading.sigma = self.optional(PEPSI_SIGMA)?;
        if is_first_order(&reading.event) {
            lepto_partons(reading, listing, 0.0);
        }
        Ok(())
    }

    fn djangoh(self, reading: &mut Reading, listing: &Listing) -> Result<(), Fault> {
        self.lepto(reading, &DJANGOH)?;
        // DJANGOH evaluates g₁ only for a polarized nucleon.
        if let Some(g1) = self.optional(DJANGOH_G1)?.filter(|g1| g1.abs() > 0.0) {
            return Err(Fault::polarized(&format!("its G1NC is {g1}")));
        }
        reading.sigma = self.optional(DJANGOH_SIGMA)?.map(|nb| PB_PER_NB * nb);
        if self.has(DJANGOH_ERROR_FLAG) {
            reading.event.error_flag = self.whole(DJANGOH_ERROR_FLAG)?;
        }
        if listing.is_sophias() {
            djangoh::forget_parton(reading);
        }
        let mut channel = Channel::Born;
        if self.has(DJANGOH_CHANNEL) {
            channel = Channel::new(self.whole(DJANGOH_CHANNEL)?)?;
            let leptonic = self.kinematics(DJANGOH_LEPTON)?;
            channel.complete(reading, leptonic, listing.scattered())?;
        }
        if is_first_order(&reading.event) {
            lepto_partons(reading, listing, channel.surplus(&reading.event));
            djangoh::turn_partons(&mut reading.event);
        }
        Ok(())
    }

    fn pythia6(self, reading: &mut Reading, listing: &Listing) -> Result<(), Fault> {
        reading.event = self.kinematics(PYTHIA_VERTEX)?;
        reading.event.nucleon = lst22(self.whole(PYTHIA_NUCLEON)?);
        let process = pythia6::process(self.whole(PYTHIA_PROCESS)?);
        pythia6::enter(reading, process, self.whole(PYTHIA_PARTON)?, listing);
        if is_first_order(&reading.event) {
            let parton = [self.real(PYTHIA_PARTON_X)?, self.real(PYTHIA_SCALE)?];
            let s_hat = self.real(PYTHIA_S_HAT)?;
            pythia6::set_partons(reading, s_hat, self.real(PYTHIA_T_HAT)?, parton);
        }
        Ok(())
    }

    /// BeAGLE lets Pythia 6 strike one nucleon of a nucleus.
    fn beagle(self, reading: &mut Reading, listing: &Listing) -> Result<(), Fault> {
        let shifted = |field: Field| {
            self.0(Field {
                place: field.place + BEAGLE_SHIFT,
                ..field
            })
        };
        let line = EventLine(&shifted);
        let [a, z] = [self.real(BEAGLE_A)?, self.real(BEAGLE_Z)?];
        if !(is_target(a, z) && matches!(line.whole(PYTHIA_NUCLEON), Ok(PROTON | NEUTRON))) {
            return Err(Fault::Unreadable(
                "the event line has not BeAGLE's layout, with A and Z in fields 5 and 6 and the \
                 struck nucleon in field 13"
                    .into(),
            ));
        }
        if let Some(source) = &mut reading.source {
            source.nucleus = Some(Nucleus { a, z });
        }
        line.pythia6(reading, listing)
    }
}

pub fn is_first_order(event: &Event) -> bool {
    let process = Process::from_code(event.process);
    event.error_flag == 0 && matches!(process, Some(Process::Compton | Process::Fusion))
}

/// Completes a first-order event of PEPSI or DJANGOH, whose partons must show the same subprocess.
fn lepto_partons(reading: &mut Reading, listing: &Listing, surplus: f64) {
    let event = reading.event;
    match listing.hard_process(event, surplus) {
        Some(rebuilt) if rebuilt.process == event.process => {
            reading.event = rebuilt;
            reading.event.flavour = event.flavour;
        }
        _ => reading.skip = Some(Skip::Partons),
    }
}
