//! One event's weights with each member of an LHAPDF6 set.

use crate::math::deferred::{Deferred, Notes};
use crate::math::rows::{Lanes, Rows, Sum};
use std::sync::Arc;

/// The weight for A_LL, A_1 or A_N is a factor times a row of members. Often all three share the
/// first row, which is [`crate::Weight::polarization`].
#[derive(Clone, Default)]
pub struct Members {
    count: usize,
    rows: Rows,
    /// For each of the three, its row and its factor.
    pub(super) terms: [(usize, f64); 3],
    /// Whether the first row is only noted down. Then all three weights must share it.
    pub is_noted: bool,
    notes: Notes,
    /// The central member's value in that row, where the notes give only the others' departures from it.
    anchor: Option<f64>,
}

pub enum Row<'a> {
    Worked(&'a mut [Lanes]),
    Noted(&'a mut Notes),
}

impl Sum for Row<'_> {
    #[inline(always)]
    fn add<const N: usize>(&mut self, rows: &Arc<Rows>, terms: &[(usize, f32); N], factor: f64) {
        match self {
            Self::Worked(sums) => sums.add(rows, terms, factor),
            Self::Noted(notes) => notes.add(rows, terms, factor),
        }
    }
}

impl Members {
    pub fn new(count: usize) -> Self {
        Self {
            count,
            rows: Rows::zeros(3, count),
            ..Self::default()
        }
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
    pub(super) fn start(&mut self, row: usize) -> Row<'_> {
        if self.is_noted {
            self.notes.clear();
            self.anchor = None;
        } else {
            self.rows.fill(row, 0.0);
        }
        self.row(row)
    }

    #[inline(always)]
    pub(super) fn row(&mut self, row: usize) -> Row<'_> {
        if self.is_noted {
            Row::Noted(&mut self.notes)
        } else {
            Row::Worked(self.rows.row_mut(row))
        }
    }

    /// Shifts the first row so that the central member has this value.
    #[inline(always)]
    pub(super) fn anchor(&mut self, central: f64) {
        if self.is_noted {
            self.anchor = Some(central)
        } else {
            self.rows.shift_to(0, central)
        }
    }

    /// Works out what is only noted down.
    pub fn work_out(&mut self) {
        if std::mem::take(&mut self.is_noted) {
            self.rows.fill(0, 0.0);
            self.notes.work_out(self.rows.row_mut(0));
            self.anchor
                .into_iter()
                .for_each(|central| self.rows.shift_to(0, central));
        }
    }

    /// Adds `weight` times the noted weights for A_LL and A_1 to a class, but for their anchor.
    #[inline(always)]
    pub fn defer(&self, deferred: &mut Deferred, class: u16, weight: f64) {
        deferred.add(
            class,
            &self.notes,
            [weight * self.terms[0].1, weight * self.terms[1].1],
        );
    }

    /// See [`Deferred::drain`].
    pub fn drain(&self, deferred: &mut Deferred, take: impl FnMut(u16, &Rows)) {
        deferred.drain(&self.notes, self.count, take);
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
