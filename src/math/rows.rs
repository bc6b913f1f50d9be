//! Long rows of numbers, such as one value for each member of a set, and their weighted sums.

use super::simd::{Kernel, dispatch, prefetch};

/// Numbers that one vector instruction takes.
const LANES: usize = 8;

/// Part of a row. It is aligned, so that no load straddles two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Lanes([f32; LANES]);

/// Rows of equal length, in single precision.
#[derive(Clone, Default)]
pub struct Rows {
    /// The length of a row, in [`Lanes`].
    width: usize,
    values: Vec<Lanes>,
}

impl Rows {
    pub fn zeros(rows: usize, length: usize) -> Self {
        let width = length.div_ceil(LANES);
        let values = vec![Lanes::default(); rows * width];
        Self { width, values }
    }

    pub fn row(&self, row: usize) -> &[Lanes] {
        &self.values[row * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [Lanes] {
        &mut self.values[row * self.width..][..self.width]
    }

    /// A row's numbers, and the zeros that pad them.
    pub fn numbers(&self, row: usize) -> impl Iterator<Item = f64> {
        let numbers = self.row(row).iter().flat_map(|lanes| lanes.0);
        numbers.map(f64::from)
    }

    /// A row, set to zero.
    pub fn cleared(&mut self, row: usize) -> &mut [Lanes] {
        self.row_mut(row).fill(Lanes::default());
        self.row_mut(row)
    }

    pub fn set(&mut self, row: usize, column: usize, value: f64) {
        self.row_mut(row)[column / LANES].0[column % LANES] = value as f32;
    }

    pub fn set_row(&mut self, row: usize, values: &[f64]) {
        let slots = self.row_mut(row).iter_mut().flat_map(|lanes| &mut lanes.0);
        (slots.zip(values)).for_each(|(slot, &value)| *slot = value as f32);
    }

    pub fn copy(&mut self, from: usize, to: usize) {
        let source = from * self.width..(from + 1) * self.width;
        self.values.copy_within(source, to * self.width);
    }

    /// Adds to all of a row what makes its first number `first`.
    pub fn shift_to(&mut self, row: usize, first: f64) {
        let shift = first as f32 - self.row(row)[0].0[0];
        for lanes in self.row_mut(row) {
            lanes.0 = lanes.0.map(|value| value + shift);
        }
    }

    /// Adds to `sums` the rows that `terms` names, each times its weight and `factor`. The terms
    /// come in fours.
    pub fn add_to(&self, sums: &mut [Lanes], terms: &[(usize, f32)], factor: f64) {
        // The rows lie on many pages, whose addresses are best looked up side by side.
        (terms.iter()).for_each(|&(row, _)| prefetch(&self.row(row)[0]));
        for four in terms.as_chunks::<4>().0 {
            let four = four.map(|(row, weight)| (self.row(row), weight));
            add_four(sums, four, factor);
        }
    }

    /// Adds one row, times `factor`, to sums in double precision.
    pub fn accumulate(&self, row: usize, factor: f64, sums: &mut [f64]) {
        let row = self.row(row);
        dispatch(Accumulate { row, factor, sums });
    }
}

/// Adds four rows to `sums`, each times its weight and `factor`.
pub fn add_four(sums: &mut [Lanes], terms: [(&[Lanes], f32); 4], factor: f64) {
    let terms = terms.map(|(row, weight)| (row, weight * factor as f32));
    dispatch(AddFour { sums, terms });
}

struct AddFour<'a> {
    sums: &'a mut [Lanes],
    terms: [(&'a [Lanes], f32); 4],
}

impl Kernel for AddFour<'_> {
    #[inline(always)]
    fn run(self) {
        let [(a, wa), (b, wb), (c, wc), (d, wd)] = self.terms;
        for ((((sum, a), b), c), d) in self.sums.iter_mut().zip(a).zip(b).zip(c).zip(d) {
            for k in 0..LANES {
                sum.0[k] += (wa * a.0[k] + wb * b.0[k]) + (wc * c.0[k] + wd * d.0[k]);
            }
        }
    }
}

struct Accumulate<'a> {
    row: &'a [Lanes],
    factor: f64,
    sums: &'a mut [f64],
}

impl Kernel for Accumulate<'_> {
    #[inline(always)]
    fn run(self) {
        let (whole, rest) = self.sums.as_chunks_mut::<LANES>();
        for (sums, lanes) in whole.iter_mut().zip(self.row) {
            for (sum, value) in sums.iter_mut().zip(lanes.0) {
                *sum += self.factor * f64::from(value);
            }
        }
        let last = self.row.get(whole.len()).copied().unwrap_or_default();
        for (sum, value) in rest.iter_mut().zip(last.0) {
            *sum += self.factor * f64::from(value);
        }
    }
}

/// Adds `factor` times each of the `values` to the sum beside it.
#[inline]
pub fn add_scaled(sums: &mut [f64], factor: f64, values: &[f64]) {
    let work = AddScaled {
        sums,
        factor,
        values,
    };
    // Only a long row repays the call of the widest instructions.
    match values.len() > 4 * LANES {
        true => dispatch(work),
        false => work.run(),
    }
}

struct AddScaled<'a> {
    sums: &'a mut [f64],
    factor: f64,
    values: &'a [f64],
}

impl Kernel for AddScaled<'_> {
    #[inline(always)]
    fn run(self) {
        for (sum, value) in self.sums.iter_mut().zip(self.values) {
            *sum += self.factor * value;
        }
    }
}
