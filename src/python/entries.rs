//! Records of particles that Python holds in arrays. They mean what they would in a file of text.

use super::arrays::Jagged;
use super::attributes::{Attributes, values_of};
use crate::stored::hepmc::{GenEvent, Particle, RunInfo};
use crate::stored::jetset::Entry;
use crate::stored::lund::{EventLine, Lund};
use crate::stored::momentum::Momentum;
use crate::stored::record::{Fault, Reading, Wants};
use pyo3::prelude::*;

/// The status of a particle that the detector's simulation has added.
const SIMULATED: i32 = 0;

/// `poldis/_entries.py` says what the fields hold.
#[derive(FromPyObject)]
pub struct Entries<'py> {
    units: Vec<i32>,
    codes: Jagged<'py, i32>,
    statuses: Jagged<'py, i32>,
    momenta: [Jagged<'py, f64>; 3],
    energies: Option<Jagged<'py, f64>>,
    masses: Option<Jagged<'py, f64>>,
    kind: String,
    links: [Jagged<'py, i32>; 2],
    weights: Jagged<'py, f64>,
    numbers: Option<Vec<i64>>,
    attributes: Attributes<'py>,
    weight_names: Vec<String>,
    tools: Vec<String>,
}

fn unreadable(cause: &str) -> Fault {
    Fault::Unreadable(cause.into())
}

/// The root of a square that may be negative, with that sign. Generators write masses so.
fn signed_root(square: f64) -> f64 {
    square.abs().sqrt().copysign(square)
}

fn length_squared(vector: [f64; 3]) -> f64 {
    vector.iter().map(|part| part * part).sum()
}

impl Entries<'_> {
    pub fn count(&self) -> usize {
        self.units.len()
    }

    pub fn number(&self, entry: usize) -> Option<i64> {
        self.numbers.as_ref()?.get(entry).copied()
    }

    /// What the event lines of these entries show, if they are LUND's.
    pub fn lund(&self) -> Lund {
        let lines = (0..self.count()).map(|entry| self.weights.of(entry));
        Lund::of_tenth_fields(&Vec::from_iter(lines.filter_map(<[f64]>::last).copied()))
    }

    fn three_momentum(&self, entry: usize, index: usize) -> [f64; 3] {
        self.momenta.each_ref().map(|own| own.of(entry)[index])
    }

    /// p_x, p_y, p_z, E and m of a particle. Where the energy follows from a virtual boson's mass, its
    /// sign is that of the energy which the boson's `parent` loses.
    fn momentum(&self, entry: usize, index: usize, parent: &dyn Fn() -> Option<usize>) -> [f64; 5] {
        let own = self.three_momentum(entry, index);
        let given = |values: &Option<Jagged<f64>>| Some(values.as_ref()?.of(entry)[index]);
        let energy = given(&self.energies).unwrap_or_else(|| {
            let mass = given(&self.masses).unwrap_or_default();
            let size = (length_squared(own) + mass * mass.abs()).max(0.0).sqrt();
            let Some(parent) = (mass < 0.0).then(parent).flatten() else {
                return size;
            };
            let before = self.three_momentum(entry, parent);
            let after = std::array::from_fn(|axis| before[axis] - own[axis]);
            size.copysign(length_squared(before) - length_squared(after))
        });
        let from_energy = || signed_root(energy * energy - length_squared(own));
        let [px, py, pz] = own;
        [
            px,
            py,
            pz,
            energy,
            given(&self.masses).unwrap_or_else(from_energy),
        ]
    }

    /// Joins the particles of an `event` to their vertices.
    fn link(&self, entry: usize, event: &mut GenEvent) -> Result<(), Fault> {
        let [firsts, mut seconds] = self.links.each_ref().map(|own| own.of(entry));
        if self.kind == "vertices" {
            let mut pairs = firsts.iter().zip(seconds);
            return pairs.try_for_each(|(&first, &second)| event.link(first, second));
        }
        let mut parents = Vec::new();
        for (child, &count) in firsts.iter().enumerate() {
            let places = seconds.split_off(..count as usize);
            let places = places.ok_or_else(|| unreadable("its list of parents is cut short"))?;
            parents.clear();
            parents.extend(places.iter().flat_map(|&place| usize::try_from(place)));
            if event.particles[child].status != SIMULATED {
                event.descend(child, &parents)?;
            }
        }
        Ok(())
    }

    fn hepmc(&self, entry: usize, wants: Wants) -> Result<Reading, Fault> {
        let damaged = || unreadable("its attributes are damaged");
        let attributes = self.attributes.texts(entry).ok_or_else(damaged)?;
        let mut weights = self.attributes.weights(entry).ok_or_else(damaged)?;
        if weights.is_empty() {
            weights.extend(self.weights.of(entry));
        }
        let mut weight_names = values_of("EventWeightNames", &attributes);
        if weight_names.is_empty() {
            weight_names.extend(self.weight_names.iter().map(String::as_str));
        }
        let run = RunInfo::new(self.tools.iter().map(String::as_str), weight_names);
        let particle = |(&code, &status)| Particle {
            code,
            status,
            ..Particle::default()
        };
        let particles = self.codes.of(entry).iter().zip(self.statuses.of(entry));
        let mut event = GenEvent {
            particles: particles.map(particle).collect(),
            weight: match weights.get(run.nominal) {
                Some(&weight) => weight,
                None if weights.is_empty() => 1.0,
                None => return Err(unreadable("it lacks its nominal weight")),
            },
            unit: match self.units[entry] {
                0 => 1e-3,
                1 => 1.0,
                _ => return Err(unreadable("momentum_unit is neither 0 (MeV) nor 1 (GeV)")),
            },
            attributes,
            run: Some(&run),
        };
        self.link(entry, &mut event)?;
        let parent_of = |child: usize| {
            let vertex = event.particles[child].from;
            (event.particles.iter()).position(|own| vertex != 0 && own.to == vertex)
        };
        event.reading(
            &|index| Ok(self.momentum(entry, index, &|| parent_of(index))),
            wants,
        )
    }

    fn jetset(&self, entry: usize, lund: Lund, wants: Wants) -> Result<Reading, Fault> {
        let [lines, parents] = self.links.each_ref().map(|own| own.of(entry));
        let particle = |index: usize| {
            let parent = || lines.iter().position(|&line| line == parents[index]);
            let [px, py, pz, energy, mass] = self.momentum(entry, index, &parent);
            Entry {
                index: lines[index],
                status: self.statuses.of(entry)[index],
                code: self.codes.of(entry)[index],
                parent: parents[index],
                momentum: Momentum([px, py, pz, energy]),
                mass,
            }
        };
        let line = match self.weights.of(entry) {
            [] => EventLine::default(),
            fields => (fields.try_into()).map_err(|_| unreadable("it has several event lines"))?,
        };
        let first = |limit: usize| Ok((0..lines.len().min(limit)).map(particle).collect());
        lund.reading(line, &first, wants)
    }

    /// What an entry says. `lund` is what the first entries of the file have shown.
    pub fn reading(&self, entry: usize, lund: Lund, wants: Wants) -> Result<Reading, Fault> {
        let count = self.codes.of(entry).len();
        let mut reals = (self.momenta.iter().chain(&self.energies)).chain(&self.masses);
        let [firsts, seconds] = self.links.each_ref().map(|own| own.of(entry).len());
        let links_agree = match self.kind.as_str() {
            "vertices" => firsts == seconds,
            "parents" => firsts == count,
            _ => firsts == count && seconds == count,
        };
        if count == 0 {
            Err(unreadable("it has no particles"))
        } else if !(links_agree
            && self.statuses.of(entry).len() == count
            && reals.all(|own| own.of(entry).len() == count))
        {
            Err(unreadable("the lists of its particles differ in length"))
        } else if self.kind == "jetset" {
            self.jetset(entry, lund, wants)
        } else {
            self.hepmc(entry, wants)
        }
    }
}
