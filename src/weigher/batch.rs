//! The paper's weight for many events at once. Each factor is a loop without branches over a
//! block of events, which the compiler turns into vector instructions.
//!
//! It gives the bits that `paper` gives, and saves far more than a twentieth of the time that a
//! large array takes: see `tests/bench/README.md`.

use super::loaded::Weigher;
use super::ratios::{Densities, GROUPS, Lookup};
use crate::math::elementary::cos;
use crate::math::patches::Place;
use crate::math::simd::{Kernel, prefetch};
use crate::physics::event::{Event, Nucleon, Process};
use crate::physics::partonic;
use crate::physics::r::{self, R};
use crate::physics::weight::Weight;

/// Events in a block. Their columns fit in the first-level cache.
const BLOCK: usize = 128;

type Column = [f64; BLOCK];

/// Some of the events of a block. Indices are taken modulo [`BLOCK`] to spare bounds checks.
struct Selection {
    places: [u8; BLOCK],
    count: usize,
}

impl Selection {
    const EMPTY: Self = Self {
        places: [0; BLOCK],
        count: 0,
    };

    #[inline(always)]
    fn push_if(&mut self, wanted: bool, place: usize) {
        self.places[self.count % BLOCK] = place as u8;
        self.count += usize::from(wanted);
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = usize> {
        let places = self.places[..self.count].iter();
        places.map(|&place| usize::from(place) % BLOCK)
    }

    /// Stores `formula` of each selected event's `arguments` in `results`, four events at a time.
    #[inline(always)]
    fn evaluate<const N: usize>(
        &self,
        results: &mut Column,
        arguments: impl Fn(usize) -> [f64; N],
        formula: impl Fn([f64; N]) -> f64,
        scratch: &mut [Column; 5],
    ) {
        let [columns @ .., values] = scratch;
        for (k, place) in self.iter().enumerate() {
            for (column, argument) in columns.iter_mut().zip(arguments(place)) {
                column[k % BLOCK] = argument;
            }
        }
        for k in 0..self.count.next_multiple_of(4).min(BLOCK) {
            values[k] = formula(std::array::from_fn(|n| columns[n][k]));
        }
        for (place, value) in self.iter().zip(values) {
            results[place] = *value;
        }
    }
}

#[inline(always)]
fn compton([y, xp, zq, phi]: [f64; 4]) -> f64 {
    partonic::massless(Process::Compton, y, xp, zq).asymmetry(cos(phi))
}

#[inline(always)]
fn fusion([y, xp, zq, phi]: [f64; 4]) -> f64 {
    partonic::massless(Process::Fusion, y, xp, zq).asymmetry(cos(phi))
}

/// The factors of the weights of one block's events.
struct Factors<'a> {
    count: usize,
    /// Events that are left to [`Weigher::weigh`]: bad ones, heavy ones, and those whose cell of
    /// the table is not fitted yet. Whatever the loops make of them does no harm.
    singles: [bool; BLOCK],
    /// Events of first order, or above the x at which NMC measured R.
    unusual: Selection,
    processes: [Process; BLOCK],
    partons: [i32; BLOCK],
    nucleons: [Nucleon; BLOCK],
    x: Column,
    y: Column,
    a_ll: Column,
    r: Column,
    d: Column,
    xi: Column,
    q2: Column,
    places: [Option<Place<'a, GROUPS>>; BLOCK],
    lookups: [Option<Lookup<'a>>; BLOCK],
    densities: [Densities; BLOCK],
    scratch: [Column; 5],
}

impl<'a> Factors<'a> {
    /// Also asks for the table's cells, so that they arrive while the other factors are made.
    #[inline(always)]
    fn read(&mut self, weigher: &'a Weigher, events: &[Event]) {
        let is_averaged = weigher.rules.target.is_averaged();
        self.count = events.len().min(BLOCK);
        for (k, event) in events[..self.count].iter().enumerate() {
            let is_heavy = event.process == Process::Heavy as i32;
            self.singles[k] = !event.is_sound(is_averaged) | is_heavy;
            let event = event.unchecked();
            self.x[k] = event.x;
            self.y[k] = event.y;
            self.q2[k] = event.q2;
            self.xi[k] = event.xi();
            self.processes[k] = event.process;
            self.partons[k] = event.parton();
            self.nucleons[k] = event.nucleon;
        }
        let mut unusual = Selection::EMPTY;
        for k in 0..self.count.min(BLOCK) {
            let is_first_order = self.processes[k] != Process::LeadingOrder;
            unusual.push_if(is_first_order | (self.x[k] >= r::NMC_X_MAX), k);
        }
        self.unusual = unusual;
        if let Some(table) = &weigher.polarization.table {
            for k in 0..self.count.min(BLOCK) {
                self.places[k] = table.place(self.xi[k], self.q2[k]).inspect(Place::prefetch);
            }
        }
    }

    #[inline(always)]
    fn look_up(&mut self, weigher: &'a Weigher) {
        for k in 0..self.count.min(BLOCK) {
            let spot = self.places[k].and_then(Place::ready);
            match spot.and_then(|at| weigher.blend.look_up(at, self.partons[k], self.nucleons[k])) {
                Some(lookup) => self.lookups[k].insert(lookup).prefetch(),
                None => self.singles[k] = true,
            }
        }
    }

    #[inline(always)]
    fn make_a_ll(&mut self, events: &[Event]) {
        for k in 0..self.count.min(BLOCK) {
            self.a_ll[k] = partonic::leading_order(self.y[k]);
        }
        let mut comptons = Selection::EMPTY;
        let mut fusions = Selection::EMPTY;
        for k in self.unusual.iter() {
            comptons.push_if(self.processes[k] == Process::Compton, k);
            fusions.push_if(self.processes[k] == Process::Fusion, k);
        }
        let partons = |k: usize| [events[k].y, events[k].xp, events[k].zq, events[k].phi];
        comptons.evaluate(&mut self.a_ll, partons, compton, &mut self.scratch);
        fusions.evaluate(&mut self.a_ll, partons, fusion, &mut self.scratch);
    }

    #[inline(always)]
    fn make_r(&mut self, choice: R) {
        let count = self.count.min(BLOCK);
        match choice {
            R::Nmc => {
                (0..count).for_each(|k| self.r[k] = r::nmc_measured(self.x[k]));
                let mut large_x = Selection::EMPTY;
                for k in self.unusual.iter() {
                    large_x.push_if(self.x[k] >= r::NMC_X_MAX, k);
                }
                let point = |k: usize| [self.x[k], self.q2[k]];
                let formula = |[x, q2]: [f64; 2]| r::nmc_large_x(x, q2);
                large_x.evaluate(&mut self.r, point, formula, &mut self.scratch);
            }
            R::Slac => {
                for k in 0..count {
                    self.r[k] = r::slac(self.x[k], self.q2[k]);
                }
            }
            other => (0..count).for_each(|k| self.r[k] = other.at(self.x[k], self.q2[k])),
        }
        for k in 0..count {
            self.d[k] = r::depolarization(self.y[k], self.r[k]);
        }
    }
}

/// The work of [`Weigher::weigh_all`], for a weigher whose rules are plain.
pub struct Batch<'a> {
    weigher: &'a Weigher,
    events: &'a [Event],
    weights: &'a mut [Weight],
}

impl<'a> Batch<'a> {
    pub fn new(weigher: &'a Weigher, events: &'a [Event], weights: &'a mut [Weight]) -> Self {
        Self {
            weigher,
            events,
            weights,
        }
    }
}

impl Kernel for Batch<'_> {
    #[inline(always)]
    fn run(self) {
        // The loops may run past the last event, so the columns start with harmless numbers.
        const HARMLESS: Column = [0.5; BLOCK];
        let mut block = Factors {
            count: 0,
            singles: [false; BLOCK],
            unusual: Selection::EMPTY,
            processes: [Process::LeadingOrder; BLOCK],
            partons: [0; BLOCK],
            nucleons: [Nucleon::Proton; BLOCK],
            x: HARMLESS,
            y: HARMLESS,
            a_ll: HARMLESS,
            r: HARMLESS,
            d: HARMLESS,
            xi: HARMLESS,
            q2: HARMLESS,
            places: [None; BLOCK],
            lookups: [None; BLOCK],
            densities: [Densities::default(); BLOCK],
            scratch: [HARMLESS; 5],
        };
        let mut upcoming = self.events;
        for weights in self.weights.chunks_mut(BLOCK) {
            let events;
            (events, upcoming) = upcoming.split_at(weights.len());
            block.read(self.weigher, events);
            block.make_a_ll(events);
            block.look_up(self.weigher);
            block.make_r(self.weigher.rules.r);
            for (k, weight) in weights.iter().enumerate().take(BLOCK) {
                if let Some(lookup) = &block.lookups[k] {
                    block.densities[k] = lookup.densities();
                }
                prefetch(weight);
                upcoming.get(k).inspect(|event| prefetch(*event));
            }
            for (k, weight) in weights.iter_mut().enumerate().take(BLOCK) {
                if block.singles[k] {
                    weigh_one(self.weigher, &events[k], weight);
                } else {
                    let ratios = block.densities[k].ratios();
                    *weight = ratios.weight(block.a_ll[k], block.r[k], block.d[k]);
                }
            }
        }
    }
}

#[cold]
#[inline(never)]
fn weigh_one(weigher: &Weigher, event: &Event, weight: &mut Weight) {
    *weight = weigher.weigh(event);
}
