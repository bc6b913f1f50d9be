//! The event record of the LEPTO family, and the hard process that its partons show.
//!
//! Lines 1 to 4 are the beam lepton k, the nucleon P, the boson q and the scattered lepton. In
//! DJANGOH a radiated photon follows, and moves the rest down by one.

use super::momentum::{
    GLUON, Momentum, PHOTON, Scattered, Z_BOSON, bjorken, is_boson, is_parton, is_scattered,
    leptonic, lst22,
};
use super::particles::{Fate, Frame};
use super::record::{Fault, Reading};
use super::source::Source;
use super::words;
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Event, Process};
use crate::physics::lepto::NUCLEON_MASS;
use crate::weigher::Scheme;

pub const BEAM_LINE: i32 = 1;
pub const NUCLEON_LINE: i32 = 2;
pub const BOSON_LINE: i32 = 3;
const LEPTON_LINE: i32 = 4;
/// The line at which the hadronic system starts, unless a radiated photon stands there.
const SYSTEM_LINE: i32 = 5;
/// K(I,1) of a particle in the final state.
pub const FINAL: i32 = 1;
/// K(I,1) up to this is that of an entry which has neither decayed nor fragmented.
const LAST_UNDECAYED: i32 = 10;
/// K(I,1) of a hadron that has decayed.
pub const DECAYED: i32 = 11;
/// K(I,1) of a fragmented parton that is not the last of its string.
const FRAGMENTED: i32 = 12;
/// K(I,1) of a line that only documents the event.
pub const DOCUMENTATION: i32 = 21;
/// How many fields a particle's line has, and where some of them stand, counted from 0.
#[derive(Clone, Copy)]
pub struct Layout {
    pub fields: usize,
    /// The code follows the status.
    pub status: usize,
    pub parent: usize,
    pub momentum: usize,
}

/// A line of /LUJETS/.
#[derive(Clone, Copy)]
pub struct Entry {
    pub index: i32,
    pub status: i32,
    pub code: i32,
    pub parent: i32,
    pub momentum: Momentum,
    pub mass: f64,
}

impl Entry {
    pub fn read(fields: &[&str], layout: Layout) -> Result<Self, Fault> {
        let whole = |place: usize, what| words::whole(fields.get(place).copied(), what);
        let [px, py, pz, e, mass] = words::momentum(fields.iter().skip(layout.momentum).copied())?;
        Ok(Self {
            index: whole(0, "a particle's index")?,
            status: whole(layout.status, "a particle's status")?,
            code: whole(layout.status + 1, "a particle's code")?,
            parent: whole(layout.parent, "a particle's parent")?,
            momentum: Momentum([px, py, pz, e]),
            mass,
        })
    }
}

/// The lines that can hold the hard process, and the clusters that may have disturbed it.
pub const HARD_LINES: usize = 16;
/// JETSET's code for a string that is too light to fragment.
const CLUSTER: i32 = 91;

/// The mass that LQMCUT gives a quark or a diquark, from JETSET's PARF(101..105).
fn constituent(code: i32) -> f64 {
    const MASSES: [f64; 6] = [0.0, 0.325, 0.325, 0.5, 1.6, 5.0];
    let of = |quark: u32| MASSES.get(quark as usize).copied().unwrap_or(0.0);
    // The first two of a diquark's four digits are its quarks.
    let code = code.unsigned_abs();
    if code < 1000 {
        of(code)
    } else {
        of(code / 1000) + of(code / 100 % 10)
    }
}

/// By how much a parton's squared mass in the record exceeds the one that LQMCUT gave it.
fn mass_excess(parton: &Entry) -> f64 {
    parton.mass.powi(2) - constituent(parton.code).powi(2)
}

/// LEPTO gives the primordial k_T by a rotation in the rest frame of `system`, which turns the
/// remnant away from the nucleon's direction. This undoes the rotation, for a `vector` at right
/// angles to the remnant.
fn turned_back(
    vector: Momentum,
    system: Momentum,
    remnant: Momentum,
    nucleon: Momentum,
) -> Momentum {
    let [from, to] = [remnant, nucleon].map(|p| {
        let spatial = p - system * (p.dot(system) / system.square());
        spatial * (-spatial.square()).sqrt().recip()
    });
    vector + (from + to) * (vector.dot(to) / (1.0 - from.dot(to)))
}

/// A record, or its first lines, of which some may be left out.
pub struct Listing(pub Vec<Entry>);

impl Listing {
    pub fn line(&self, index: i32) -> Option<&Entry> {
        self.0.iter().find(|entry| entry.index == index)
    }

    pub fn nucleon(&self) -> Option<&Entry> {
        self.line(NUCLEON_LINE)
    }

    /// Pythia 6 and BeAGLE have the boson in line 4, after the lepton.
    fn boson(&self) -> Option<&Entry> {
        let mut lines = [BOSON_LINE, LEPTON_LINE]
            .into_iter()
            .filter_map(|index| self.line(index));
        lines.find(|entry| is_boson(entry.code))
    }

    /// The scattered lepton. Pythia 6 has it among the final particles, and not in line 4.
    fn lepton(&self) -> Option<Momentum> {
        let beam = self.line(BEAM_LINE)?.code;
        let is_final = |entry: &&Entry| entry.status == FINAL || entry.index == LEPTON_LINE;
        let mut finals = self.0.iter().filter(is_final);
        Some(finals.find(|own| is_scattered(beam, own.code))?.momentum)
    }

    pub fn leptonic(&self) -> Option<Event> {
        let k = self.line(BEAM_LINE)?.momentum;
        let nucleon = self.line(NUCLEON_LINE)?.momentum;
        Some(leptonic(k, nucleon, self.lepton()?))
    }

    pub fn scattered(&self) -> Option<Scattered> {
        Some(Scattered {
            k: self.line(BEAM_LINE)?.momentum,
            k_out: self.lepton()?,
            nucleon: self.line(NUCLEON_LINE)?.momentum,
            q: self.line(BOSON_LINE)?.momentum,
        })
    }

    pub fn frame(&self) -> Option<Frame> {
        Some(Frame {
            k: self.line(BEAM_LINE)?.momentum,
            nucleon: self.nucleon()?.momentum,
            q: self.boson()?.momentum,
        })
    }

    /// What the beams and the boson say of an event that has no event line, if the record has them.
    pub fn reading(&self, source: Source, scheme: Scheme) -> Result<Option<Reading>, Fault> {
        let (Some(frame), Some(nucleon), Some(boson)) =
            (self.frame(), self.nucleon(), self.boson())
        else {
            return Ok(None);
        };
        let exchange = match boson.code {
            PHOTON => Exchange::Photon,
            Z_BOSON => Exchange::Neutral,
            _ if scheme.is_by_flavour() => {
                return Err(Fault::needs_inclusive(
                    "the file does not name the quark that a W has struck",
                ));
            }
            _ => Exchange::Charged,
        };
        // The boson's mass is −Q, and has lost fewer digits than its momentum's square.
        let mut q2 = -boson.momentum.square();
        let from_mass = boson.mass * boson.mass;
        if (from_mass - q2).abs() < 0.05 * q2 {
            q2 = from_mass;
        }
        let event = Event {
            nucleon: lst22(nucleon.code),
            ..bjorken(frame.k, frame.nucleon, frame.q, q2)
        };
        let mut reading = Reading::new(event, source);
        reading.context.lst23 = Some(exchange as i32);
        reading.frame = Some(frame);
        Ok(Some(reading.with_beams(frame.k, frame.nucleon)))
    }

    /// Gives the reading all the particles of a whole record.
    pub fn add_particles(&self, reading: &mut Reading) {
        for &Entry {
            status,
            code,
            momentum,
            ..
        } in &self.0
        {
            let is_final = (FINAL..=LAST_UNDECAYED).contains(&status);
            if let Some(fate) = Fate::of(code, is_final, status == DECAYED) {
                reading.add_particle(code, fate, momentum);
            }
        }
    }

    /// Whether SOPHIA made the hadrons. It lists hadrons where LEPTO starts with a parton.
    pub fn is_sophias(&self) -> bool {
        self.line(self.first())
            .is_some_and(|entry| entry.status != DOCUMENTATION && !is_parton(entry.code))
    }

    /// The first line of the hadronic system.
    fn first(&self) -> i32 {
        let has_photon = self
            .line(SYSTEM_LINE)
            .is_some_and(|entry| entry.code == PHOTON);
        SYSTEM_LINE + i32::from(has_photon)
    }

    /// With parton showers, the system's second line is the incoming parton.
    fn has_showers(&self) -> bool {
        self.line(self.first())
            .is_some_and(|entry| entry.status == DOCUMENTATION)
    }

    /// The process that the order of the partons suggests. With showers the record leaves no doubt,
    /// and this is `None`.
    pub fn apparent_process(&self) -> Option<Process> {
        let code = |offset| {
            self.line(self.first() + offset)
                .map_or(0, |entry| entry.code)
        };
        match [0, 1, 2].map(code) {
            _ if self.has_showers() => None,
            [_, GLUON, _] => Some(Process::Compton),
            [quark, _, antiquark] if quark > 0 && is_parton(quark) && antiquark == -quark => {
                Some(Process::Fusion)
            }
            _ => Some(Process::LeadingOrder),
        }
    }

    /// Takes the parent from the partons of this `process`, as LEPTO lists them without showers.
    /// That tells them from the nucleon's remnant.
    pub fn mark_hard_partons(&mut self, process: Process) {
        let first = self.first();
        let second = match process {
            Process::LeadingOrder => first,
            Process::Compton => first + 1,
            _ => first + 2,
        };
        let hard = self
            .0
            .iter_mut()
            .filter(|entry| [first, second].contains(&entry.index));
        hard.for_each(|entry| entry.parent = 0);
    }

    /// The partons that leave the hard process.
    fn hard_partons(&self) -> Vec<&Entry> {
        let first = self.first();
        let showers = self.has_showers();
        let is_hard = |entry: &&Entry| match showers {
            true => (first + 2..first + 4).contains(&entry.index) && entry.status == DOCUMENTATION,
            false => {
                (first..first + 5).contains(&entry.index)
                    && entry.parent == 0
                    && entry.status > LAST_UNDECAYED
            }
        };
        let partons = self.0.iter().filter(|entry| is_parton(entry.code));
        partons.filter(is_hard).collect()
    }

    /// The line that stems from `parent`, if just one does.
    fn only_child(&self, parent: i32) -> Option<&Entry> {
        let mut children = self.0.iter().filter(|entry| entry.parent == parent);
        children.next().filter(|_| children.next().is_none())
    }

    /// The [`mass_excess`] of the nucleon's remnant, if that is a single parton.
    fn remnant_excess(&self) -> f64 {
        self.only_child(NUCLEON_LINE).map_or(0.0, mass_excess)
    }

    /// A parton's momentum as LEPTO made it. When a cluster becomes a single hadron, JETSET adds
    /// the difference to another line, which keeps its mass.
    fn as_generated(&self, parton: &Entry) -> Momentum {
        let mut momentum = parton.momentum;
        let lines = self.0.iter().take(HARD_LINES - 2);
        for cluster in lines.filter(|entry| entry.code == CLUSTER) {
            let Some(hadron) = self.only_child(cluster.index) else {
                continue;
            };
            let shift = cluster.momentum - hadron.momentum;
            let mass_change =
                |entry: &Entry| (shift.square() - 2.0 * shift.dot(entry.momentum)).abs();
            let earlier = SYSTEM_LINE..cluster.index;
            let can_recoil =
                |entry: &&Entry| earlier.contains(&entry.index) && entry.status <= FRAGMENTED;
            let others = self.0.iter().filter(can_recoil);
            let recoiler = others.min_by(|a, b| mass_change(a).total_cmp(&mass_change(b)));
            if recoiler.is_some_and(|entry| entry.index == parton.index) {
                momentum = momentum - shift;
            }
        }
        momentum
    }

    /// Completes an event that has x and Q² with its subprocess, its outgoing quark, x_p, z_q and
    /// φ. The generator's W² may have had a `surplus` over M² + Q²(1/x − 1).
    pub fn hard_process(&self, event: Event, surplus: f64) -> Option<Event> {
        let (process, quark, other) = match self.hard_partons()[..] {
            [quark] if quark.code != GLUON => {
                return Some(Event {
                    process: Process::LeadingOrder as i32,
                    flavour: quark.code,
                    ..event
                });
            }
            [quark, gluon] | [gluon, quark] if gluon.code == GLUON && quark.code != GLUON => {
                (Process::Compton, quark, gluon)
            }
            [quark, antiquark] | [antiquark, quark] if quark.code > 0 && antiquark.code < 0 => {
                (Process::Fusion, quark, antiquark)
            }
            _ => return None,
        };
        let k = self.line(BEAM_LINE)?.momentum;
        let nucleon = self.line(NUCLEON_LINE)?.momentum;
        let q = self.line(BOSON_LINE)?.momentum;
        let Event { x, q2, .. } = event;
        let p1 = self.as_generated(quark);
        let p2 = self.as_generated(other);
        let pair = p1 + p2;
        let remnant = nucleon + q - pair;
        let z = nucleon.dot(p1) / nucleon.dot(pair);
        // These undo LEPTO's LQMCUT, which turns x_p and z_q into energies of partons with masses.
        // Plain ŝ = (p₁ + p₂)² would bias the mean weight by up to 9%.
        let s_hat = match (process, self.has_showers()) {
            (Process::Compton, true) => pair.square(),
            (_, true) => pair.square() - NUCLEON_MASS.powi(2) - surplus,
            (Process::Compton, false) => pair.square() - self.remnant_excess(),
            (_, false) => pair.square() + remnant.square() - NUCLEON_MASS.powi(2) - 0.5 * surplus,
        };
        let zq = match (process, self.has_showers()) {
            (_, true) => z,
            (Process::Compton, false) => {
                let gluons = 2.0 * p2.dot(remnant) + self.remnant_excess() - mass_excess(quark);
                1.0 - gluons / (q2 / x - q2 - s_hat)
            }
            (_, false) => p1.dot(remnant) / pair.dot(remnant),
        };
        let xp = q2 / (q2 + s_hat);
        // Either way the parton's direction is free of the primordial k_T. Only cos φ matters.
        let parton = match self.has_showers() {
            true => (p1 * (1.0 - z) - p2 * z).transverse(nucleon, q),
            false => turned_back(p1.transverse(pair, remnant), nucleon + q, remnant, nucleon),
        };
        let lepton = k.transverse(nucleon, q);
        let cos_phi = -lepton.dot(parton) / (lepton.square() * parton.square()).sqrt();
        Some(Event {
            process: process as i32,
            flavour: quark.code,
            xp,
            zq,
            phi: cos_phi.clamp(-1.0, 1.0).acos(),
            ..event
        })
    }
}
