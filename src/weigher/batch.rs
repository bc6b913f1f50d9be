//! Many events at once. Each step is a loop without branches over a block of events, so that the
//! compiler turns it into vector instructions. The formulae are those of the single-event path.

use super::polarization::Lookup;
use super::{Weigher, first_order};
use crate::event::{COMPTON, Event, FUSION, HEAVY, Weight};
use crate::math::simd::Kernel;
use crate::partonic;
use crate::r::{self, R};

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
        let Self { weigher, events, weights } = self;
        let (polarization, rules) = (&*weigher.polarization, &weigher.rules);
        let [mut x, mut y, mut q2, mut xi, mut a_ll, mut r, mut d] = [[0.5; BLOCK]; 7];
        let mut scratch = [[0.5; BLOCK]; 5];
        for (events, weights) in events.chunks(BLOCK).zip(weights.chunks_mut(BLOCK)) {
            let count = events.len();
            // Events for the single-event path: bad ones, heavy ones, and those that the table is not ready for.
            let mut singles = [false; BLOCK];
            let [mut compton, mut fusion, mut large_x] = [Selection::EMPTY; 3];
            for (k, event) in events.iter().enumerate() {
                (x[k], y[k], q2[k]) = (event.x, event.y, event.q2);
                singles[k] = !event.is_sound(rules.neutron_share.is_some()) | (event.process == HEAVY);
                compton.push_if(event.process == COMPTON, k);
                fusion.push_if(event.process == FUSION, k);
                large_x.push_if(event.x >= r::NMC_X_MAX, k);
            }

            for k in 0..count {
                (a_ll[k], xi[k]) = (partonic::leading_order(y[k]), x[k]);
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

            match rules.r {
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

            // Finding the patches and reading them are separate loops, so that many cache misses
            // are under way at once.
            let mut lookups = [None; BLOCK];
            for (k, event) in events.iter().enumerate().filter(|(k, _)| !singles[*k]) {
                lookups[k] =
                    polarization.look_up::<false>(weigher.struck(event), xi[k], q2[k]).inspect(Lookup::prefetch);
            }
            for (k, weight) in weights.iter_mut().enumerate() {
                if let Some(lookup) = &lookups[k] {
                    let (polarization, edges) = lookup.ratios(rules.neutron_share);
                    *weight = Weight { a_ll: a_ll[k], r: r[k], d: d[k], polarization, status: 0, edges };
                } else {
                    weigh_one(weigher, &events[k], weight);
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
