//! One event's weights with each member of an LHAPDF6 set.

use crate::math::rows::{Lanes, Rows};
use crate::physics::weight::Weight;

/// How the members are interpolated.
#[derive(Clone, Copy)]
pub enum Accuracy {
    Exact,
    /// From the four nearest nodes, which is enough for their departures from the central member.
    /// That saves a tenth of weighing a table in the scheme `matched` with 200 members.
    Rough,
}

/// A weight with each member is a factor times a row of numbers.
#[derive(Clone, Copy, Default)]
struct Term {
    row: usize,
    factor: f64,
}

/// The weights for A_LL (0), A_1 (1) and A_N (2). Often all three share the first row, which is
/// each member's [`Weight::polarization`].
#[derive(Clone, Default)]
pub struct Members {
    count: usize,
    rows: Rows,
    terms: [Term; 3],
}

impl Members {
    pub fn new(count: usize) -> Self {
        Self {
            count,
            rows: Rows::zeros(3, count),
            terms: Default::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// A row, set to zero.
    pub(super) fn start(&mut self, row: usize) -> &mut [Lanes] {
        self.rows.cleared(row)
    }

    /// A row, set to the first one.
    pub(super) fn copy_to(&mut self, row: usize) -> &mut [Lanes] {
        self.rows.copy(0, row);
        self.rows.row_mut(row)
    }

    /// Shifts a row so that the central member has this value.
    pub(super) fn shift_to(&mut self, row: usize, central: f64) {
        self.rows.shift_to(row, central);
    }

    /// Makes the three weights the first row times these factors.
    pub(super) fn share(&mut self, factors: [f64; 3]) {
        self.terms = factors.map(|factor| Term { row: 0, factor });
    }

    /// Makes one weight the row of its own number, times `factor`.
    pub(super) fn use_own_row(&mut self, row: usize, factor: f64) {
        self.terms[row] = Term { row, factor };
    }

    /// Writes each member's polarization in the event of this `weight`: zeros if it was skipped.
    pub fn write_polarizations(&self, weight: &Weight, slots: &mut [f64]) {
        for (slot, value) in slots.iter_mut().zip(self.rows.numbers(0)) {
            *slot = if weight.status == 0 { value } else { 0.0 };
        }
        if let Some(central) = slots.first_mut() {
            *central = weight.polarization[0];
        }
    }

    /// Adds `count` times one of the three weights to `sums`, which it makes long enough.
    pub fn add_to(&self, sums: &mut Vec<f64>, quantity: usize, count: f64) {
        let Term { row, factor } = self.terms[quantity];
        if factor != 0.0 {
            sums.resize(self.count, 0.0);
            self.rows.accumulate(row, count * factor, sums);
        }
    }
}
