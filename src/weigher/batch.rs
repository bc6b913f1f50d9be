//! Many events at once. Each step is a loop without branches over a block of events, so that the
//! compiler turns it into vector instructions. The formulae are those of the single-event path.

use super::polarization::{Densities, Lookup, Struck};
use super::{Weigher, first_order};
use crate::math::patches::Place;
use crate::math::simd::{Kernel, prefetch};
use crate::physics::event::{COMPTON, Event, FUSION, HEAVY, LEADING_ORDER, Weight};
use crate::physics::partonic;
use crate::physics::r::{self, R};

/// The columns of a block fit in the first-level cache.
const BLOCK: usize = 128;

type Column = [f64; BLOCK];

/// Some of the events of a block.
struct Selection {
    places: [u8; BLOCK],
    count: usize,
}

impl Selection {
    const EMPTY: Self = Self { places: [0; BLOCK], count: 0 };

    #[inline(always)]
    fn push_if(&mut self, wanted: bool, place: usize) {
        self.places[self.count % BLOCK] = place as u8;
        self.count += usize::from(wanted);
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = usize> {
        self.places[..self.count].iter().map(|&place| usize::from(place) % BLOCK)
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

pub struct Batch<'a> {
    pub weigher: &'a Weigher,
    pub events: &'a [Event],
    pub weights: &'a mut [Weight],
}

impl Kernel for Batch<'_> {
    #[inline(always)]
    fn run(self) {
        let Self { weigher, events: all, weights } = self;
        let (polarization, neutron_share) = (&*weigher.polarization, weigher.rules.neutron_share);
        let [mut x, mut y, mut q2, mut xi, mut a_ll, mut r, mut d] = [[0.5; BLOCK]; 7];
        let [mut flags, mut nucleons, mut processes, mut flavours] = [[0; BLOCK]; 4];
        let mut scratch = [[0.5; BLOCK]; 5];
        let (mut places, mut lookups, mut densities) = ([None; BLOCK], [None; BLOCK], [Densities::default(); BLOCK]);
        for (block, (events, weights)) in all.chunks(BLOCK).zip(weights.chunks_mut(BLOCK)).enumerate() {
            let count = events.len().min(BLOCK);
            // Events for the single-event path: bad ones, heavy ones, and those that the table is not ready for.
            let mut singles = [false; BLOCK];
            for (k, event) in events.iter().enumerate() {
                (x[k], y[k], q2[k]) = (event.x, event.y, event.q2);
                [flags[k], nucleons[k], processes[k], flavours[k]] =
                    [event.error_flag, event.nucleon, event.process, event.flavour];
            }
            let mut unusual = [false; BLOCK];
            for k in 0..count {
                let (error_flag, nucleon, process, flavour) = (flags[k], nucleons[k], processes[k], flavours[k]);
                let event =
                    Event { x: x[k], y: y[k], q2: q2[k], error_flag, nucleon, process, flavour, ..Event::default() };
                singles[k] = !event.is_sound(neutron_share.is_some()) | (process == HEAVY);
                unusual[k] = (process != LEADING_ORDER) | (x[k] >= r::NMC_X_MAX);
                (a_ll[k], xi[k]) = (partonic::leading_order(y[k]), x[k]);
            }
            let [mut any, mut compton, mut fusion, mut large_x] = [Selection::EMPTY; 4];
            for (k, &unusual) in unusual[..count].iter().enumerate() {
                any.push_if(unusual, k);
            }
            for k in any.iter() {
                compton.push_if(processes[k] == COMPTON, k);
                fusion.push_if(processes[k] == FUSION, k);
                large_x.push_if(x[k] >= r::NMC_X_MAX, k);
            }

            let partons = |k: usize| [events[k].y, events[k].xp, events[k].zq, events[k].phi];
            #[rustfmt::skip]
            compton.evaluate(&mut a_ll, partons, #[inline(always)] |[y, xp, zq, phi]| first_order::<COMPTON>(y, xp, zq, phi), &mut scratch);
            #[rustfmt::skip]
            fusion.evaluate(&mut a_ll, partons, #[inline(always)] |[y, xp, zq, phi]| first_order::<FUSION>(y, xp, zq, phi), &mut scratch);
            for k in compton.iter().chain(fusion.iter()) {
                singles[k] |= !events[k].has_partons();
                xi[k] /= events[k].xp;
            }

            match weigher.rules.r {
                R::Nmc => {
                    for k in 0..count {
                        r[k] = r::nmc_measured(x[k]);
                    }
                    large_x.evaluate(&mut r, |k| [x[k], q2[k]], |[x, q2]| r::nmc_large_x(x, q2), &mut scratch);
                }
                R::Slac => {
                    for k in 0..count {
                        r[k] = r::slac(x[k], q2[k]);
                    }
                }
                other => {
                    for k in 0..count {
                        r[k] = other.at(x[k], q2[k]);
                    }
                }
            }
            for k in 0..count {
                let (numerator, denominator) = r::depolarization(y[k], r[k]);
                d[k] = numerator / denominator;
            }

            // Each loop asks for the memory that the next one reads, so that none waits for it.
            for k in 0..count {
                places[k] = if singles[k] { None } else { polarization.place(xi[k], q2[k]).inspect(Place::prefetch) };
            }
            for k in 0..count {
                let struck = Struck::new(processes[k], nucleons[k], flavours[k], neutron_share);
                match places[k].and_then(Place::ready).and_then(|spot| Lookup::new(spot, struck)) {
                    Some(lookup) => lookups[k].insert(lookup).prefetch(neutron_share),
                    None => singles[k] = true,
                }
            }
            let upcoming = all.get((block + 1) * BLOCK..).unwrap_or_default();
            for (k, weight) in weights.iter().enumerate().take(BLOCK) {
                // What an earlier block left in the place of a single event does no harm.
                if let Some(lookup) = &lookups[k] {
                    densities[k] = lookup.densities(neutron_share);
                }
                prefetch(weight);
                upcoming.get(k).inspect(|event| prefetch(*event));
            }
            for (k, weight) in weights.iter_mut().enumerate().take(BLOCK) {
                if singles[k] {
                    weigh_one(weigher, &events[k], weight);
                } else {
                    let (polarization, edges) = densities[k].ratios();
                    *weight = Weight { a_ll: a_ll[k], r: r[k], d: d[k], polarization, status: 0, edges };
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
