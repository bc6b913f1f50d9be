//! Long rows of numbers, such as one value for each member of a set, and their weighted sums.

use super::simd::{Kernel, dispatch};
use std::sync::Arc;

/// Numbers that one vector instruction takes.
const LANES: usize = 8;

/// Aligned, so that no load straddles two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Lanes([f32; LANES]);

/// Rows of equal length, in single precision.
#[derive(Clone, Default)]
pub struct Rows {
    groups: usize,
    values: Vec<Lanes>,
}

impl Rows {
    pub fn zeros(rows: usize, length: usize) -> Self {
        let groups = length.div_ceil(LANES);
        Self {
            groups,
            values: vec![Lanes::default(); rows * groups],
        }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[Lanes] {
        &self.values[row * self.groups..][..self.groups]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [Lanes] {
        &mut self.values[row * self.groups..][..self.groups]
    }

    /// A row's numbers, and the zeros that pad them.
    pub fn numbers(&self, row: usize) -> impl Iterator<Item = f64> {
        self.row(row)
            .iter()
            .flat_map(|lanes| lanes.0)
            .map(f64::from)
    }

    pub fn set(&mut self, row: usize, column: usize, value: f64) {
        self.row_mut(row)[column / LANES].0[column % LANES] = value as f32;
    }

    pub fn fill(&mut self, row: usize, value: f64) {
        self.row_mut(row).fill(Lanes([value as f32; LANES]));
    }

    pub fn copy(&mut self, from: usize, to: usize) {
        self.values.copy_within(
            from * self.groups..(from + 1) * self.groups,
            to * self.groups,
        );
    }

    /// Adds to all of a row what makes its first number `first`.
    #[inline]
    pub fn shift_to(&mut self, row: usize, first: f64) {
        let row = self.row_mut(row);
        let shift = first as f32 - row[0].0[0];
        row.iter_mut()
            .for_each(|lanes| lanes.0 = lanes.0.map(|value| value + shift));
    }

    /// Adds to `sums` the rows that are named in `terms`, each times its weight and `factor`.
    #[inline(always)]
    pub fn add_to<const N: usize>(
        &self,
        sums: &mut [Lanes],
        terms: &[(usize, f32); N],
        factor: f64,
    ) {
        dispatch(AddRows {
            rows: self,
            sums,
            terms,
            factor: factor as f32,
        });
    }

    /// Adds one row, times `factor`, to sums in double precision.
    #[inline(always)]
    pub fn accumulate(&self, row: usize, factor: f64, sums: &mut [f64]) {
        let (whole, rest) = sums.as_chunks_mut::<LANES>();
        let row = self.row(row);
        for (sums, lanes) in whole.iter_mut().zip(row) {
            *sums = std::array::from_fn(|k| sums[k] + factor * f64::from(lanes.0[k]));
        }
        if let Some(last) = row.get(whole.len()) {
            rest.iter_mut()
                .zip(last.0)
                .for_each(|(sum, value)| *sum += factor * f64::from(value));
        }
    }
}

/// What rows are added to.
pub trait Sum {
    /// As in [`Rows::add_to`].
    fn add<const N: usize>(&mut self, rows: &Arc<Rows>, terms: &[(usize, f32); N], factor: f64);
}

impl Sum for [Lanes] {
    #[inline(always)]
    fn add<const N: usize>(&mut self, rows: &Arc<Rows>, terms: &[(usize, f32); N], factor: f64) {
        rows.add_to(self, terms, factor);
    }
}

struct AddRows<'a, const N: usize> {
    rows: &'a Rows,
    sums: &'a mut [Lanes],
    terms: &'a [(usize, f32); N],
    factor: f32,
}

impl<const N: usize> Kernel for AddRows<'_, N> {
    #[inline(always)]
    fn run(self) {
        const { assert!(N.is_multiple_of(4)) };
        for four in self.terms.as_chunks::<4>().0 {
            let [(a, wa), (b, wb), (c, wc), (d, wd)] =
                four.map(|(row, w)| (self.rows.row(row), w * self.factor));
            for ((((sum, a), b), c), d) in self.sums.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                sum.0 = std::array::from_fn(|k| {
                    sum.0[k] + ((wa * a.0[k] + wb * b.0[k]) + (wc * c.0[k] + wd * d.0[k]))
                });
            }
        }
    }
}
