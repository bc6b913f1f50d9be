//! A table that stands in for costly functions of (x, Q²).
//!
//! The plane is cut into cells whose borders follow every kink of the functions. In a cell each
//! function is one bicubic, and four functions lie side by side in a [`Patch`], so that one pass
//! of vector instructions evaluates them all, with no logarithm and no power. A cell is fitted
//! when it is first needed and then checked against the functions. A patch that fails the check
//! is never used: the caller evaluates the functions there.

use std::array::from_fn;
use std::sync::OnceLock;
use wide::f32x4;

/// Leading mantissa bits that index [`Axis::first_cell`].
const INDEX_BITS: u32 = 8;

/// One direction of the table.
pub struct Axis {
    cells: Vec<Interval>,
    /// For each value of a float's leading bits, the cell of the least such float.
    first_cell: Vec<u16>,
    lowest: f64,
    highest: f64,
}

/// A cell of an axis. Its coordinate t = scale·(v − centre)/(v + centre) runs from −1 to 1 and
/// is nearly linear in ln v.
#[derive(Clone, Copy)]
struct Interval {
    upper: f64,
    centre: f64,
    scale: f64,
}

impl Interval {
    fn value(&self, t: f64) -> f64 {
        self.centre * (self.scale + t) / (self.scale - t)
    }
}

#[inline(always)]
fn leading_bits(v: f64) -> usize {
    (v.to_bits() >> (52 - INDEX_BITS)) as usize
}

impl Axis {
    /// Cells from `lowest` to `highest`, with borders at the `kinks`. Near v no cell is wider in
    /// ln v than `width(v)`.
    pub fn new(lowest: f64, highest: f64, kinks: &[f64], width: impl Fn(f64) -> f64) -> Self {
        let inside = |v: &f64| *v > lowest && *v < highest;
        let mut borders: Vec<f64> = kinks.iter().copied().filter(inside).chain([lowest, highest]).collect();
        borders.sort_by(f64::total_cmp);
        borders.dedup_by(|b, a| *b < *a * (1.0 + 1e-9));
        let mut cells = Vec::new();
        for pair in borders.windows(2) {
            let mut lower = pair[0];
            while lower < pair[1] {
                // Share what is left evenly, so that no sliver remains at the end.
                let parts = ((pair[1] / lower).ln() / width(lower)).ceil();
                let upper = if parts > 1.0 { lower * (pair[1] / lower).powf(1.0 / parts) } else { pair[1] };
                let centre = (lower * upper).sqrt();
                cells.push(Interval { upper, centre, scale: (upper + centre) / (upper - centre) });
                lower = upper;
            }
        }
        cells.truncate(u16::MAX.into());
        let highest = cells[cells.len() - 1].upper;
        let first_cell = (leading_bits(lowest)..=leading_bits(highest))
            .map(|bits| f64::from_bits((bits as u64) << (52 - INDEX_BITS)))
            .map(|v| cells.partition_point(|cell| cell.upper <= v) as u16)
            .collect();
        Self { cells, first_cell, lowest, highest }
    }

    #[inline(always)]
    fn contains(&self, v: f64) -> bool {
        (v >= self.lowest) & (v < self.highest)
    }

    /// The cell and the coordinate in it of a value that the axis contains.
    #[inline(always)]
    fn locate(&self, v: f64) -> (usize, f32) {
        let mut index = usize::from(self.first_cell[leading_bits(v) - leading_bits(self.lowest)]);
        // One step without a branch nearly always suffices.
        index += usize::from(v >= self.cells[index].upper);
        while v >= self.cells[index].upper {
            index += 1;
        }
        let cell = &self.cells[index];
        (index, (cell.scale * (v - cell.centre) / (v + cell.centre)) as f32)
    }
}

/// Four bicubics, side by side: `[power of t_x][power of t_q2]`.
#[repr(align(64))]
pub struct Patch([[f32x4; 4]; 4]);

impl Patch {
    #[inline(always)]
    pub fn at(&self, [tx, tq]: [f32; 2]) -> f32x4 {
        let cubic = |c: [f32x4; 4], t: f32x4| (c[0] + c[1] * t) + (c[2] + c[3] * t) * (t * t);
        let (c, tx, tq) = (&self.0, f32x4::splat(tx), f32x4::splat(tq));
        cubic([cubic(c[0], tq), cubic(c[1], tq), cubic(c[2], tq), cubic(c[3], tq)], tx)
    }
}

/// The roots of T₄, at which a cell is sampled.
const ROOTS: [f64; 4] =
    [-0.923_879_532_511_286_7, -0.382_683_432_365_089_8, 0.382_683_432_365_089_8, 0.923_879_532_511_286_7];
/// The corners and the centre, where the error of such a fit peaks.
const CHECKS: [(f64, f64); 5] = [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0), (0.0, 0.0)];

/// Coefficients of 1, t, t², t³ of the cubic that takes these values at the [`ROOTS`].
fn cubic_through(f: [f64; 4]) -> [f64; 4] {
    let (b, a) = (ROOTS[2], ROOTS[3]);
    let (even_a, even_b) = (0.5 * (f[3] + f[0]), 0.5 * (f[2] + f[1]));
    let (odd_a, odd_b) = (0.5 * (f[3] - f[0]) / a, 0.5 * (f[2] - f[1]) / b);
    let square = (even_a - even_b) / (a * a - b * b);
    let cube = (odd_a - odd_b) / (a * a - b * b);
    [even_b - square * b * b, odd_b - cube * b * b, square, cube]
}

/// `N` groups of four functions.
pub trait Tabulated<const N: usize> {
    fn exact(&self, x: f64, q2: f64) -> [[f64; 4]; N];
    /// Whether `error` is acceptable in `group`, at a point where the functions are `exact`.
    fn accepts(exact: &[[f64; 4]; N], group: usize, error: [f64; 4]) -> bool;
}

struct Cell<const N: usize> {
    patches: Box<[Patch; N]>,
    usable: [bool; N],
}

pub struct Patchwork<const N: usize> {
    x: Axis,
    q2: Axis,
    cells: Vec<OnceLock<Cell<N>>>,
}

/// A point of the table, ready to be evaluated.
#[derive(Clone, Copy)]
pub struct Spot<'a, const N: usize> {
    cell: &'a Cell<N>,
    /// Its coordinates in the cell.
    pub t: [f32; 2],
}

impl<'a, const N: usize> Spot<'a, N> {
    #[inline(always)]
    pub fn patch(&self, group: usize) -> Option<&'a Patch> {
        match self.cell.usable.get(group) {
            Some(true) => Some(&self.cell.patches[group]),
            _ => None,
        }
    }
}

impl<const N: usize> Patchwork<N> {
    pub fn new(x: Axis, q2: Axis) -> Self {
        let cells = (0..x.cells.len() * q2.cells.len()).map(|_| OnceLock::new()).collect();
        Self { x, q2, cells }
    }

    /// `None` outside the table. `functions` must be the same in every call.
    #[inline(always)]
    pub fn spot(&self, x: f64, q2: f64, functions: &impl Tabulated<N>) -> Option<Spot<'_, N>> {
        if !(self.x.contains(x) & self.q2.contains(q2)) {
            return None;
        }
        let (ix, tx) = self.x.locate(x);
        let (iq, tq) = self.q2.locate(q2);
        let cell = self.cells[iq * self.x.cells.len() + ix]
            .get_or_init(|| fit(self.x.cells[ix], self.q2.cells[iq], functions));
        Some(Spot { cell, t: [tx, tq] })
    }
}

#[cold]
#[inline(never)]
fn fit<const N: usize, F: Tabulated<N>>(x: Interval, q2: Interval, functions: &F) -> Cell<N> {
    let exact = |tx: f64, tq: f64| functions.exact(x.value(tx), q2.value(tq));
    let samples = ROOTS.map(|tx| ROOTS.map(|tq| exact(tx, tq)));
    let patches: Box<[Patch; N]> = Box::new(from_fn(|group| {
        let mut patch = [[[0.0; 4]; 4]; 4];
        for function in 0..4 {
            let rows: [[f64; 4]; 4] = from_fn(|i| cubic_through(from_fn(|j| samples[i][j][group][function])));
            for j in 0..4 {
                for (i, coefficient) in cubic_through(rows.map(|row| row[j])).into_iter().enumerate() {
                    patch[i][j][function] = coefficient as f32;
                }
            }
        }
        Patch(patch.map(|row| row.map(f32x4::new)))
    }));
    let mut usable = [true; N];
    for (tx, tq) in CHECKS {
        // A hair inside the cell, in case a function jumps at its border.
        let (tx, tq) = (tx * (1.0 - 1e-6), tq * (1.0 - 1e-6));
        let exact = exact(tx, tq);
        for group in 0..N {
            let fitted = patches[group].at([tx as f32, tq as f32]).to_array();
            let error = from_fn(|k| (f64::from(fitted[k]) - exact[group][k]).abs());
            usable[group] &= F::accepts(&exact, group, error);
        }
    }
    Cell { patches, usable }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    /// Smooth functions in group 0; in group 1, a kink that the table is not told of.
    struct Toy;

    impl Tabulated<2> for Toy {
        fn exact(&self, x: f64, q2: f64) -> [[f64; 4]; 2] {
            [[x.sqrt(), q2.ln(), x * q2.sqrt(), (x - 0.3).abs()], [(x - 0.512).abs(); 4]]
        }

        fn accepts(_: &[[f64; 4]; 2], _: usize, error: [f64; 4]) -> bool {
            error.iter().all(|&e| e < 1e-6)
        }
    }

    #[test]
    fn follows_smooth_functions_and_declines_the_rest() {
        let table = Patchwork::new(Axis::new(0.01, 1.0, &[0.3, 0.30001], |_| 0.08), Axis::new(1.0, 9.0, &[], |_| 0.1));
        let mut random = Random::new(2);
        for _ in 0..20_000 {
            let (x, q2) = (random.log_uniform(0.01, 1.0), random.log_uniform(1.0, 9.0));
            let spot = table.spot(x, q2, &Toy).unwrap();
            let values = spot.patch(0).unwrap().at(spot.t).to_array();
            for (value, exact) in values.into_iter().zip(Toy.exact(x, q2)[0]) {
                assert!((f64::from(value) - exact).abs() < 1.5e-6, "{x} {q2}");
            }
        }
        assert!(table.spot(0.512, 2.0, &Toy).unwrap().patch(1).is_none());
        for (x, q2) in [(1.0, 2.0), (0.001, 2.0), (0.5, f64::NAN)] {
            assert!(table.spot(x, q2, &Toy).is_none());
        }
    }
}
