//! The event record of the LEPTO family, and the hard process that its partons show.
//!
//! Lines 1 to 4 are the beam lepton k, the nucleon P, the boson q and the scattered lepton. In
//! DJANGOH a radiated photon follows, and moves the rest down by one.

use super::momentum::{GLUON, Momentum, PHOTON, is_parton};
use super::record::Fault;
use super::words;
use crate::physics::event::{Event, Process};
use crate::physics::lepto::NUCLEON_MASS;

/// K(I,1) of a line that only documents the event.
pub const DOCUMENTATION: i32 = 21;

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
    /// From a line's 14 fields, of which `status` is the first of K(I,1..3). The momentum starts at the seventh.
    pub fn read(fields: &[&str], status: usize) -> Result<Self, Fault> {
        let whole = |place: usize, what| words::whole(fields.get(place).copied(), what);
        let [px, py, pz, e, mass] = words::momentum(fields.iter().skip(6).copied())?;
        Ok(Self {
            index: whole(0, "a particle's index")?,
            status: whole(status, "a particle's status")?,
            code: whole(status + 1, "a particle's code")?,
            parent: whole(status + 2, "a particle's parent")?,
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
    let of = |quark: u32| {
        [0.0, 0.325, 0.325, 0.5, 1.6, 5.0]
            .get(quark as usize)
            .copied()
            .unwrap_or(0.0)
    };
    let code = code.unsigned_abs();
    if code < 1000 {
        of(code)
    } else {
        of(code / 1000) + of(code / 100 % 10)
    }
}

/// LEPTO gives the primordial k_T by a rotation in the rest frame of `system`, which turns the
/// remnant away from the nucleon's direction. This undoes it, for a `vector` at right angles to the remnant.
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

/// The first lines of a record, of which some may be left out.
pub struct Listing(pub Vec<Entry>);

impl Listing {
    pub fn line(&self, index: i32) -> Option<&Entry> {
        self.0.iter().find(|entry| entry.index == index)
    }

    /// The first line of the hadronic system.
    fn first(&self) -> i32 {
        5 + i32::from(self.line(5).is_some_and(|entry| entry.code == PHOTON))
    }

    /// With parton showers, the system's second line is the incoming parton.
    fn has_showers(&self) -> bool {
        self.line(self.first())
            .is_some_and(|entry| entry.status == DOCUMENTATION)
    }

    fn hard_partons(&self) -> Vec<&Entry> {
        let (first, showers) = (self.first(), self.has_showers());
        let is_hard = |entry: &&Entry| match showers {
            true => (first + 2..first + 4).contains(&entry.index) && entry.status == DOCUMENTATION,
            false => {
                (first..first + 5).contains(&entry.index) && entry.parent == 0 && entry.status > 10
            }
        };
        self.0
            .iter()
            .filter(|entry| is_parton(entry.code))
            .filter(is_hard)
            .collect()
    }

    /// What the squared mass of a remnant of one parton has in the record beyond that in LQMCUT.
    fn remnant_excess(&self) -> f64 {
        let mut parts = self.0.iter().filter(|entry| entry.parent == 2);
        let alone = parts.next().filter(|_| parts.next().is_none());
        alone.map_or(0.0, |remnant| {
            remnant.mass.powi(2) - constituent(remnant.code).powi(2)
        })
    }

    /// A parton's momentum as LEPTO made it. When a cluster becomes a single hadron, JETSET adds the
    /// difference to another line, which keeps its mass.
    fn as_generated(&self, parton: &Entry) -> Momentum {
        let mut momentum = parton.momentum;
        for cluster in self
            .0
            .iter()
            .take(HARD_LINES - 2)
            .filter(|entry| entry.code == CLUSTER)
        {
            let mut hadrons = self.0.iter().filter(|entry| entry.parent == cluster.index);
            let Some(hadron) = hadrons.next().filter(|_| hadrons.next().is_none()) else {
                continue;
            };
            let shift = cluster.momentum - hadron.momentum;
            let mass_change =
                |entry: &Entry| (shift.square() - 2.0 * shift.dot(entry.momentum)).abs();
            let others = self
                .0
                .iter()
                .filter(|entry| (5..cluster.index).contains(&entry.index) && entry.status <= 12);
            if others
                .min_by(|a, b| mass_change(a).total_cmp(&mass_change(b)))
                .is_some_and(|e| e.index == parton.index)
            {
                momentum = momentum - shift;
            }
        }
        momentum
    }

    /// The event with its subprocess, its outgoing quark, and x_p, z_q and φ. It must have x and Q².
    /// The generator's W² may have had a `surplus` over M² + Q²(1/x − 1).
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
        let [k, nucleon, q] = [
            self.line(1)?.momentum,
            self.line(2)?.momentum,
            self.line(3)?.momentum,
        ];
        let (p1, p2, Event { x, q2, .. }) =
            (self.as_generated(quark), self.as_generated(other), event);
        let pair = p1 + p2;
        let (remnant, z) = (nucleon + q - pair, nucleon.dot(p1) / nucleon.dot(pair));
        // These undo LEPTO's LQMCUT, which turns x_p and z_q into energies of partons with masses.
        // Plain ŝ = (p₁ + p₂)² would bias the mean weight by up to 9%.
        let (s_hat, zq) = match (process, self.has_showers()) {
            (Process::Compton, true) => (pair.square(), z),
            (_, true) => (pair.square() - NUCLEON_MASS.powi(2) - surplus, z),
            (Process::Compton, false) => {
                let excess = self.remnant_excess();
                let s_hat = pair.square() - excess;
                let gluons = 2.0 * p2.dot(remnant) + excess
                    - (quark.mass.powi(2) - constituent(quark.code).powi(2));
                (s_hat, 1.0 - gluons / (q2 / x - q2 - s_hat))
            }
            (_, false) => (
                pair.square() + remnant.square() - NUCLEON_MASS.powi(2) - 0.5 * surplus,
                p1.dot(remnant) / pair.dot(remnant),
            ),
        };
        let xp = q2 / (q2 + s_hat);
        // Both are free of the primordial k_T. Only cos φ matters.
        let parton = match self.has_showers() {
            true => (p1 * (1.0 - z) - p2 * z).transverse(nucleon, q),
            false => turned_back(p1.transverse(pair, remnant), nucleon + q, remnant, nucleon),
        };
        let lepton = k.transverse(nucleon, q);
        let phi = (-lepton.dot(parton) / (lepton.square() * parton.square()).sqrt())
            .clamp(-1.0, 1.0)
            .acos();
        Some(Event {
            process: process as i32,
            flavour: quark.code,
            xp,
            zq,
            phi,
            ..event
        })
    }
}
