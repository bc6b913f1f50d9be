//! The paper's weight for many events at once. Each factor is a loop without branches over a
//! block of events, which the compiler turns into vector instructions.

use super::Weigher;
use super::factors::first_order;
use super::paper::{self, Factors, Ratios};
use super::table::{Densities, GROUPS, Lookup};
use crate::math::patches::Place;
use crate::math::simd::{Kernel, prefetch};
use crate::physics::event::{Event, Nucleon, Process};
use crate::physics::partonic;
use crate::physics::r::{self, R};
use crate::physics::weight::Weight;
use std::convert::Infallible;

/// The columns of a block fit in the first-level cache.
const BLOCK: usize = 128;

type Column = [f64; BLOCK];

/// Some of the events of a block.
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
        self.places[..self.count]
            .iter()
            .map(|&place| usize::from(place) % BLOCK)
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

/// The factors of a block's events.
struct Block<'a> {
    count: usize,
    /// Events for the single-event path: bad ones, heavy ones, and those that the table is not ready
    /// for. Whatever the loops make of them does no harm.
    singles: [bool; BLOCK],
    /// Events of first order, or above NMC's measured R.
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

impl<'a> Block<'a> {
    /// Also asks for the table's cells, so that they arrive while the other factors are made.
    #[inline(always)]
    fn read(&mut self, weigher: &'a Weigher, events: &[Event]) {
        self.count = events.len().min(BLOCK);
        for (k, event) in events[..self.count].iter().enumerate() {
            self.singles[k] =
                !event.is_sound(weigher.blend.averaged) | (event.process == Process::Heavy as i32);
            let event = event.unchecked();
            (self.x[k], self.y[k], self.q2[k], self.xi[k]) =
                (event.x, event.y, event.q2, event.xi());
            (self.processes[k], self.partons[k], self.nucleons[k]) =
                (event.process, event.parton(), event.nucleon);
        }
        let mut unusual = Selection::EMPTY;
        for k in 0..self.count.min(BLOCK) {
            unusual.push_if(
                (self.processes[k] != Process::LeadingOrder) | (self.x[k] >= r::NMC_X_MAX),
                k,
            );
        }
        self.unusual = unusual;
        let Some(table) = weigher.polarization.table() else {
            return;
        };
        for k in 0..self.count.min(BLOCK) {
            self.places[k] = table.place(self.xi[k], self.q2[k]).inspect(Place::prefetch);
        }
    }

    #[inline(always)]
    fn look_up(&mut self, weigher: &'a Weigher) {
        for k in 0..self.count.min(BLOCK) {
            let spot = self.places[k].and_then(Place::ready);
            let lookup = spot.and_then(|spot| {
                weigher
                    .blend
                    .look_up(spot, self.partons[k], self.nucleons[k])
            });
            self.singles[k] |= lookup.is_none();
            if let Some(lookup) = lookup {
                self.lookups[k].insert(lookup).prefetch();
            }
        }
    }

    #[inline(always)]
    fn make_a_ll(&mut self, events: &[Event]) {
        let count = self.count.min(BLOCK);
        for k in 0..count {
            self.a_ll[k] = partonic::leading_order(self.y[k]);
        }
        let [mut compton, mut fusion] = [Selection::EMPTY; 2];
        for k in self.unusual.iter() {
            compton.push_if(self.processes[k] == Process::Compton, k);
            fusion.push_if(self.processes[k] == Process::Fusion, k);
        }
        let partons = |k: usize| [events[k].y, events[k].xp, events[k].zq, events[k].phi];
        #[rustfmt::skip]
        compton.evaluate(&mut self.a_ll, partons, #[inline(always)] |v| first_order(Process::Compton, v), &mut self.scratch);
        #[rustfmt::skip]
        fusion.evaluate(&mut self.a_ll, partons, #[inline(always)] |v| first_order(Process::Fusion, v), &mut self.scratch);
    }

    #[inline(always)]
    fn make_r(&mut self, choice: R, events: &[Event]) {
        let (events, mut large_x) = (&events[..self.count.min(BLOCK)], Selection::EMPTY);
        match choice {
            R::Nmc => {
                for k in 0..events.len() {
                    self.r[k] = r::nmc_measured(self.x[k]);
                }
                for k in self.unusual.iter() {
                    large_x.push_if(self.x[k] >= r::NMC_X_MAX, k);
                }
                let point = |k: usize| [events[k].x, events[k].q2];
                large_x.evaluate(
                    &mut self.r,
                    point,
                    |[x, q2]| r::nmc_large_x(x, q2),
                    &mut self.scratch,
                );
            }
            R::Slac => {
                for (r, event) in self.r.iter_mut().zip(events) {
                    *r = r::slac(event.x, event.q2);
                }
            }
            other => self
                .r
                .iter_mut()
                .zip(events)
                .for_each(|(r, event)| *r = other.at(event.x, event.q2)),
        }
        for k in 0..events.len() {
            self.d[k] = r::depolarization(self.y[k], self.r[k]);
        }
    }
}

/// One event of a block.
impl Factors for (&Block<'_>, usize) {
    type Miss = Infallible;
    type Pending = Densities;

    #[inline(always)]
    fn polarization(&mut self, _: i32, _: f64) -> Result<Densities, Infallible> {
        Ok(self.0.densities[self.1])
    }

    #[inline(always)]
    fn ratios(pending: Densities) -> Ratios {
        pending.ratios()
    }

    #[inline(always)]
    fn a_ll(&self) -> Result<f64, Infallible> {
        Ok(self.0.a_ll[self.1])
    }

    #[inline(always)]
    fn r(&self, _: f64, _: f64) -> Result<f64, Infallible> {
        Ok(self.0.r[self.1])
    }

    #[inline(always)]
    fn d(&self, _: f64, _: f64) -> f64 {
        self.0.d[self.1]
    }
}

/// For a weigher whose rules are plain.
pub struct Batch<'a> {
    pub weigher: &'a Weigher,
    pub events: &'a [Event],
    pub weights: &'a mut [Weight],
}

impl Kernel for Batch<'_> {
    #[inline(always)]
    fn run(self) {
        let Self {
            weigher,
            events: all,
            weights,
        } = self;
        let mut block = Block {
            count: 0,
            singles: [false; BLOCK],
            unusual: Selection::EMPTY,
            processes: [Process::LeadingOrder; BLOCK],
            partons: [0; BLOCK],
            nucleons: [Nucleon::Proton; BLOCK],
            x: [0.5; BLOCK],
            y: [0.5; BLOCK],
            a_ll: [0.5; BLOCK],
            r: [0.5; BLOCK],
            d: [0.5; BLOCK],
            xi: [0.5; BLOCK],
            q2: [0.5; BLOCK],
            places: [None; BLOCK],
            lookups: [None; BLOCK],
            densities: [Densities::default(); BLOCK],
            scratch: [[0.5; BLOCK]; 5],
        };
        for (number, (events, weights)) in
            all.chunks(BLOCK).zip(weights.chunks_mut(BLOCK)).enumerate()
        {
            block.read(weigher, events);
            block.make_a_ll(events);
            block.look_up(weigher);
            block.make_r(weigher.rules.r, events);
            let upcoming = all.get((number + 1) * BLOCK..).unwrap_or_default();
            for (k, weight) in weights.iter().enumerate().take(BLOCK) {
                if let Some(lookup) = &block.lookups[k] {
                    block.densities[k] = lookup.densities();
                }
                prefetch(weight);
                upcoming.get(k).inspect(|event| prefetch(*event));
            }
            for (k, weight) in weights.iter_mut().enumerate().take(BLOCK) {
                if block.singles[k] {
                    weigh_one(weigher, &events[k], weight);
                } else {
                    Ok(*weight) = paper::weight(&events[k].unchecked(), (&block, k));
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
