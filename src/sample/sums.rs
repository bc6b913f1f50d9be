//! All the sums over the events that a run has kept.

use super::binned::{Axis, Binned};
use super::closure::Closure;
use super::survey::Amount;
use super::tally::Tally;
use crate::error::{Error, Result};
use crate::physics::event::{Event, Process};
use crate::physics::skip::Skip;
use crate::physics::weight::{Weighed, edge};
use crate::weigher::Q2Range;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The standard bins of x, which include SMC's.
const X_EDGES: [f64; 23] = [
    0.0, 1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.003, 0.006, 0.01, 0.02, 0.03, 0.04,
    0.06, 0.1, 0.15, 0.2, 0.3, 0.4, 0.7, 1.0,
];
const Q2_EDGES: [f64; 18] = [
    0.0, 1e-3, 0.01, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1e3, 1e4,
    1e12,
];

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sums {
    pub all: Tally,
    /// The generator's own weights, summed over the events that are used.
    pub used_weight: f64,
    pub largest_u: f64,
    /// The events that were used, with each bit of [`edge`].
    pub edges: [u64; edge::COUNT],

    pub closure: Closure,
    /// In the order of [`Process::ALL`]. Empty in the scheme `inclusive`.
    pub subprocesses: [Tally; 4],
    pub x: Binned,
    pub q2: Binned,
    pub booked: BTreeMap<i32, Binned>,
    pub skipped: BTreeMap<Skip, Amount>,
}

/// The sums over one slab of Q². Runs that overlap in Q² count differently in each slab, and which
/// runs a sample will meet is not known while it is filled.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Slab {
    pub q2: Q2Range,
    pub sums: Sums,
}

/// The events that share a subprocess, a bin of x and a bin of Q², and so all standard tallies.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell {
    process: Option<Process>,
    x: u8,
    q2: u8,
}

impl Sums {
    pub fn new() -> Self {
        Self {
            all: Tally::EMPTY,
            used_weight: 0.0,
            largest_u: 0.0,
            edges: [0; edge::COUNT],
            closure: Closure::default(),
            subprocesses: [Tally::EMPTY; 4],
            x: Binned::new("x", vec![Axis::new("x", &X_EDGES)]),
            q2: Binned::new("Q2", vec![Axis::new("q2", &Q2_EDGES)]),
            booked: BTreeMap::new(),
            skipped: BTreeMap::new(),
        }
    }

    /// Empty sums with the same bookings.
    pub fn emptied(&self) -> Self {
        let mut sums = Self::new();
        for (&id, binned) in &self.booked {
            sums.booked.insert(id, binned.emptied());
        }
        sums
    }

    /// Takes note of a used event, and returns the cell whose tally must get its entry.
    #[inline(always)]
    pub fn note(&mut self, event: &Event, weighed: &Weighed, mc_weight: f64) -> Cell {
        self.used_weight += mc_weight;
        self.largest_u = self.largest_u.max(weighed.full.u);
        for (bit, count) in self.edges.iter_mut().enumerate() {
            *count += u64::from(weighed.full.weight.edges & (1 << bit) != 0);
        }
        // The standard bins hold every sound event.
        let bin = |binned: &Binned, value| binned.axes[0].find(value).unwrap_or(0) as u8;
        let x = bin(&self.x, event.x);
        if let Some(predicted) = weighed.predicted {
            let count = mc_weight * weighed.full.u;
            self.closure.enter(x, count, &weighed.full, predicted);
        }
        Cell {
            process: weighed.process,
            x,
            q2: bin(&self.q2, event.q2),
        }
    }

    /// Adds a cell's tally to each of ours that holds the cell.
    pub fn add_cell(&mut self, cell: Cell, tally: &Tally) {
        self.all.add(tally, 1.0);
        if let Some(process) = cell.process {
            self.subprocesses[process.index()].add(tally, 1.0);
        }
        self.x.bin_mut(cell.x.into()).add(tally, 1.0);
        self.q2.bin_mut(cell.q2.into()).add(tally, 1.0);
    }

    /// Adds sums with the same bookings, whose events count `factor` times as much as they did.
    pub fn add(&mut self, other: &Self, factor: f64) {
        self.all.add(&other.all, factor);
        self.used_weight += factor * other.used_weight;
        self.largest_u = self.largest_u.max(other.largest_u);
        for (ours, theirs) in self.edges.iter_mut().zip(other.edges) {
            *ours = ours.saturating_add(theirs);
        }
        self.closure.add(&other.closure, factor);
        for (ours, theirs) in self.subprocesses.iter_mut().zip(&other.subprocesses) {
            ours.add(theirs, factor);
        }
        self.x.add(&other.x, factor);
        self.q2.add(&other.q2, factor);
        for (ours, theirs) in self.booked.values_mut().zip(other.booked.values()) {
            ours.add(theirs, factor);
        }
        for (&skip, &theirs) in &other.skipped {
            let weight = factor * theirs.weight;
            *self.skipped.entry(skip).or_default() += Amount { weight, ..theirs };
        }
    }

    /// Multiplies every weight by the `polarization` of the nucleon that the events struck.
    pub fn polarize(&mut self, polarization: f64) {
        self.closure.polarize(polarization);
        self.tallies()
            .for_each(|tally| tally.polarize(polarization));
    }

    /// How many of the used events have this bit of [`edge`].
    pub fn with_edge(&self, bit: i32) -> u64 {
        self.edges[bit.ilog2() as usize]
    }

    /// Every tally.
    pub fn tallies(&mut self) -> impl Iterator<Item = &mut Tally> {
        let standard = [&mut self.x, &mut self.q2].into_iter();
        let binned = standard.chain(self.booked.values_mut());
        let bins = binned.flat_map(|binned| binned.bins.iter_mut().flatten());
        let whole = [&mut self.all].into_iter().chain(&mut self.subprocesses);
        whole.chain(bins.map(|bin| &mut **bin))
    }

    /// The tally of one bin of a booked asymmetry, counted from 1, or for `id` 0 of all events.
    pub fn tally(&self, id: i32, bin: usize) -> Result<&Tally> {
        if id == 0 {
            return Ok(&self.all);
        }
        let binned = self.booked.get(&id).ok_or_else(|| not_booked(id))?;
        let count = binned.bins.len();
        match (1..=count).contains(&bin) {
            true => Ok(binned.bin(bin - 1)),
            false => Err(Error::argument(format!(
                "asymmetry {id} has the bins 1 to {count} only"
            ))),
        }
    }

    /// All skipped events, those that the generator itself flags included.
    pub fn skipped_events(&self) -> u64 {
        self.skipped.values().copied().sum::<Amount>().events
    }

    /// The events that have no weight. One that the generator itself flags is no event.
    pub fn lost(&self) -> Amount {
        let causes = (self.skipped.iter()).filter(|(skip, _)| **skip != Skip::ErrorFlag);
        causes.map(|(_, &amount)| amount).sum()
    }

    /// The events that passed the cuts, whether they have a weight or not.
    pub fn kept(&self) -> Amount {
        let mut kept = self.lost();
        kept += Amount {
            events: self.all.events,
            weight: self.used_weight,
        };
        kept
    }

    pub fn is_empty(&self) -> bool {
        self.all.events == 0 && self.skipped.is_empty()
    }

    /// The unpolarized cross section over the generated one.
    pub fn mean_u(&self) -> f64 {
        match self.all.count / self.used_weight {
            u if u.is_finite() && u > 0.0 => u,
            _ => 1.0,
        }
    }
}

pub fn not_booked(id: i32) -> Error {
    Error::argument(format!("no asymmetry {id} is booked. Book it first"))
}
