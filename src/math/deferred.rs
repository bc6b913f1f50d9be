//! Sums of long rows, put off.
//!
//! Many events draw on the same few rows. Adding up their weights first, and the rows once, makes
//! an event's cost independent of the rows' length.

use super::rows::{Lanes, Rows, Sum};
use super::simd::prefetch;
use fnv::FnvHashMap;
use std::array::from_fn;
use std::sync::Arc;

/// Up to 16 rows of one source, with their weights.
#[derive(Clone, Copy)]
struct Term {
    source: usize,
    count: usize,
    rows: [u32; 16],
    weights: [f32; 16],
    factor: f64,
}

/// One sum that is only noted down.
#[derive(Clone, Default)]
pub struct Notes {
    /// All that any sum so far has drawn on.
    sources: Vec<Arc<Rows>>,
    terms: Vec<Term>,
}

impl Sum for Notes {
    #[inline(always)]
    fn add<const N: usize>(&mut self, rows: &Arc<Rows>, terms: &[(usize, f32); N], factor: f64) {
        let source = self
            .sources
            .iter()
            .position(|known| Arc::ptr_eq(known, rows))
            .unwrap_or_else(|| {
                self.sources.push(rows.clone());
                self.sources.len() - 1
            });
        let (rows, weights) = (
            from_fn(|k| terms[k % N].0 as u32),
            from_fn(|k| if k < N { terms[k].1 } else { 0.0 }),
        );
        self.terms.push(Term {
            source,
            count: N,
            rows,
            weights,
            factor,
        });
    }
}

impl Notes {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.terms.clear();
    }

    pub fn work_out(&self, sums: &mut [Lanes]) {
        for term in &self.terms {
            let rows: [_; 16] = from_fn(|k| (term.rows[k] as usize, term.weights[k]));
            self.sources[term.source].add_to(sums, &rows, term.factor);
        }
    }
}

/// Two sums of many [`Notes`] for each class.
#[derive(Default)]
pub struct Deferred {
    /// By source, class and the row that tells one cell from another.
    places: FnvHashMap<u64, u32>,
    /// The source, the class, the number of rows and the rows of each.
    keys: Vec<(usize, u16, usize, [u32; 16])>,
    /// Those of all keys, one after another. A place is the index of a key's first.
    weights: Vec<Four>,
    /// The places of the latest notes.
    latest: Vec<u32>,
}

/// The two weights of four rows.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Four([[f64; 2]; 4]);

impl Deferred {
    /// The terms that are worth keeping. They take up to 24 MB.
    const ROOM: usize = 1 << 16;

    pub fn is_full(&self) -> bool {
        self.keys.len() >= Self::ROOM
    }

    /// Adds the `notes` to both sums of a class, with these `factors`. All notes must come from one
    /// [`Notes`], and terms of a source must have the same rows if they agree in that of the cell's
    /// lower corner: the first of 4, or the sixth of 16.
    #[inline]
    pub fn add(&mut self, class: u16, notes: &Notes, factors: [f64; 2]) {
        self.latest.clear();
        for term in &notes.terms {
            let corner = term.rows[if term.count == 16 { 5 } else { 0 }];
            let key = (term.source as u64) << 48 | u64::from(class) << 32 | u64::from(corner);
            let place = *self.places.entry(key).or_insert_with(|| {
                self.keys.push((term.source, class, term.count, term.rows));
                self.weights
                    .resize(self.weights.len() + term.count / 4, Four::default());
                (self.weights.len() - term.count / 4) as u32
            });
            self.weights[place as usize..][..term.count / 4]
                .iter()
                .for_each(prefetch);
            self.latest.push(place);
        }
        for (term, &place) in notes.terms.iter().zip(&self.latest) {
            let [first, second] = [factors[0] * term.factor, factors[1] * term.factor];
            let fours = &mut self.weights[place as usize..][..term.count / 4];
            for (four, weights) in fours.iter_mut().zip(term.weights.as_chunks::<4>().0) {
                for (sums, &weight) in four.0.iter_mut().zip(weights) {
                    *sums = [
                        sums[0] + first * f64::from(weight),
                        sums[1] + second * f64::from(weight),
                    ];
                }
            }
        }
    }

    /// Works out the sums, and gives them to `take` in parts: the class, and both sums as two rows.
    pub fn drain(&mut self, notes: &Notes, length: usize, mut take: impl FnMut(u16, &Rows)) {
        let (mut sums, mut weights) = (Rows::zeros(2, length), self.weights.drain(..));
        for (source, class, count, rows) in self.keys.drain(..) {
            (0..2).for_each(|which| sums.fill(which, 0.0));
            for (rows, four) in rows[..count].chunks(4).zip(&mut weights) {
                for which in 0..2 {
                    let terms: [_; 4] = from_fn(|k| (rows[k] as usize, four.0[k][which] as f32));
                    notes.sources[source].add_to(sums.row_mut(which), &terms, 1.0);
                }
            }
            take(class, &sums);
        }
        self.places.clear();
    }
}
