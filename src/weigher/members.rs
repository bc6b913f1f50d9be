//! One event's weights with each member of an LHAPDF6 set.

use crate::math::rows::{Lanes, Rows};

/// The weight for A_LL, A_1 or A_N is a factor times a row of members. Often all three share the
/// first row, which is [`crate::Weight::polarization`].
#[derive(Clone, Default)]
pub struct Members {
    count: usize,
    rows: Rows,
    /// For each of the three, its row and its factor.
    pub(super) terms: [(usize, f64); 3],
}

impl Members {
    pub fn new(count: usize) -> Self {
        Self { count, rows: Rows::zeros(3, count), terms: [(0, 0.0); 3] }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// A row, emptied.
    #[inline(always)]
    pub(super) fn start(&mut self, row: usize) -> &mut [Lanes] {
        self.rows.fill(row, 0.0);
        self.rows.row_mut(row)
    }

    #[inline(always)]
    pub(super) fn rows(&mut self) -> &mut Rows {
        &mut self.rows
    }

    /// All three weights are the first row times these factors.
    pub(super) fn share(&mut self, factors: [f64; 3]) {
        self.terms = factors.map(|factor| (0, factor));
    }

    pub fn polarizations(&self) -> impl Iterator<Item = f64> {
        self.rows.numbers(0).take(self.count)
    }

    /// Adds `weight` times the weights for A_LL (0), A_1 (1) or A_N (2) to `sums`.
    #[inline(always)]
    pub fn add_to(&self, sums: &mut [f64], quantity: usize, weight: f64) {
        let (row, factor) = self.terms[quantity];
        self.rows.accumulate(row, weight * factor, sums);
    }
}
