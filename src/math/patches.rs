//! A table that stands in for costly functions of (x, Q²).
//!
//! The plane is cut into cells whose borders follow every kink of the functions. In a cell each
//! function is one cubic polynomial, and four functions lie side by side in a [`Patch`], so that
//! one pass of vector instructions evaluates them all, with no logarithm and no power. A cell is
//! fitted when it is first needed and then checked against the functions. A patch that fails the
//! check is never used: the caller evaluates the functions there.

use std::array::from_fn;
use std::sync::OnceLock;
use wide::{f32x4, f64x2};

/// Borders closer than this in ln v are one border, the upper.
const RESOLUTION: f64 = 1e-6;
/// A set with more kinks than this is evaluated directly beyond them.
const MAX_KINKS: usize = 2000;
/// The bits of a float that give its place in a bucket.
const PLACE_BITS: u32 = 16;

/// One direction of the table. A float's exponent and first 8 bits pick a bucket, and its next 16
/// tell on which side of the bucket's border it lies.
pub struct Axis {
    borders: Vec<f64>,
    /// Each cell's coordinate is t = (v − centre)/(v + centre), which is nearly linear in ln v.
    centres: Vec<f64>,
    /// Adding those 16 bits to a bucket leaves the cell in the upper half of the sum.
    buckets: Vec<u32>,
    first_bucket: usize,
}

/// A bucket that is not whole within the axis, or has two borders. It leads to no cell.
const NO_CELL: u32 = 0xfffe << PLACE_BITS;

/// The bucket of `v`, and its place in that bucket.
#[inline(always)]
fn bucket_of(v: f64) -> (usize, u32) {
    // Of the 52 bits of the mantissa, 8 belong to the bucket and the next to the place.
    let leading = v.to_bits() >> (52 - 8 - PLACE_BITS);
    let place = leading as u32 % (1 << PLACE_BITS);
    ((leading >> PLACE_BITS) as usize, place)
}

impl Axis {
    /// Cells from `lowest` to `highest`, with borders at the `kinks`. From v on, a cell is no
    /// wider in ln v than `width(v)`.
    pub fn new(lowest: f64, highest: f64, kinks: &[f64], width: impl Fn(f64) -> f64) -> Self {
        let mut stops = kinks.to_vec();
        stops.retain(|&v| v > lowest && v < highest);
        stops.push(highest);
        stops.sort_by(|a, b| b.total_cmp(a));
        stops.dedup_by(|lower, upper| *lower > *upper * (1.0 - RESOLUTION));
        let mut borders = vec![lowest];
        for &stop in stops.iter().rev().take(MAX_KINKS) {
            while let Some(&lower) = borders.last().filter(|&&lower| lower < stop) {
                // Share what is left evenly, so that no sliver remains at the end.
                let parts = ((stop / lower).ln() / width(lower)).ceil();
                let step = (stop / lower).powf(1.0 / parts);
                borders.push(if parts > 1.0 { lower * step } else { stop });
            }
        }
        let first_bucket = bucket_of(lowest).0;
        let bucket = |bucket: usize| {
            let below = borders.partition_point(|&border| bucket_of(border).0 < bucket);
            let within = borders[below..].partition_point(|&border| bucket_of(border).0 == bucket);
            match (below, within) {
                (1.., 0) => (below as u32 - 1) << PLACE_BITS,
                (1.., 1) => ((below as u32) << PLACE_BITS) - bucket_of(borders[below]).1,
                _ => NO_CELL,
            }
        };
        let buckets = (first_bucket..=bucket_of(highest).0).map(bucket).collect();
        let centre = |pair: &[f64]| (pair[0] * pair[1]).sqrt();
        let centres = borders.windows(2).map(centre).collect();
        Self {
            borders,
            centres,
            buckets,
            first_bucket,
        }
    }

    /// The cell and its centre. `None` outside the axis, and for NaN.
    #[inline(always)]
    fn locate(&self, v: f64) -> Option<(usize, f64)> {
        let (bucket, place) = bucket_of(v);
        let entry = self.buckets.get(bucket.wrapping_sub(self.first_bucket))?;
        let cell = (entry + place) as usize >> PLACE_BITS;
        Some((cell, *self.centres.get(cell)?))
    }

    fn interval(&self, cell: usize) -> Interval {
        let centre = self.centres[cell];
        let upper = self.borders[cell + 1];
        let reach = (upper - centre) / (upper + centre);
        Interval { centre, reach }
    }
}

/// A cell of an axis, in which t runs from −reach to reach.
struct Interval {
    centre: f64,
    reach: f64,
}

impl Interval {
    /// The value at t = `fraction`·reach.
    fn value(&self, fraction: f64) -> f64 {
        self.centre * (1.0 + fraction * self.reach) / (1.0 - fraction * self.reach)
    }
}

/// The powers of (t_x, t_q2) in a polynomial. The four that a full bicubic adds, those with both
/// above 1, are too small to be worth a fourth cache line.
const POWERS: [(usize, usize); 12] = [
    (0, 0),
    (0, 1),
    (0, 2),
    (0, 3),
    (1, 0),
    (1, 1),
    (1, 2),
    (1, 3),
    (2, 0),
    (2, 1),
    (3, 0),
    (3, 1),
];

/// Four polynomials side by side, with a coefficient for each of the [`POWERS`].
#[repr(align(64))]
pub struct Patch([f32x4; 12]);

impl Patch {
    /// Starts to bring the patch into the cache.
    #[inline(always)]
    pub fn prefetch(&self) {
        for line in 0..3 {
            super::simd::prefetch(&self.0[4 * line]);
        }
    }

    #[inline(always)]
    pub fn at(&self, t: f32x4) -> f32x4 {
        let c = &self.0;
        let tx = f32x4::splat(t.to_array()[0]);
        let tq = f32x4::splat(t.to_array()[1]);
        let line = |k: usize| c[k] + c[k + 1] * tq;
        let cubic = |k: usize| line(k) + line(k + 2) * (tq * tq);
        (cubic(0) + cubic(4) * tx) + (line(8) + line(10) * tx) * (tx * tx)
    }
}

/// The roots of T₄, at which a cell is sampled.
const ROOTS: [f64; 4] = [
    -0.923_879_532_511_286_7,
    -0.382_683_432_365_089_8,
    0.382_683_432_365_089_8,
    0.923_879_532_511_286_7,
];
/// The corners and the centre, where the error of such a fit peaks.
const CHECKS: [(f64, f64); 5] = [
    (-1.0, -1.0),
    (-1.0, 1.0),
    (1.0, -1.0),
    (1.0, 1.0),
    (0.0, 0.0),
];

/// Coefficients of 1, t, t², t³ of the cubic that takes these values at the [`ROOTS`].
fn cubic_through(f: [f64; 4]) -> [f64; 4] {
    let b = ROOTS[2];
    let a = ROOTS[3];
    let even_a = 0.5 * (f[3] + f[0]);
    let even_b = 0.5 * (f[2] + f[1]);
    let odd_a = 0.5 * (f[3] - f[0]) / a;
    let odd_b = 0.5 * (f[2] - f[1]) / b;
    let square = (even_a - even_b) / (a * a - b * b);
    let cube = (odd_a - odd_b) / (a * a - b * b);
    [even_b - square * b * b, odd_b - cube * b * b, square, cube]
}

/// The coefficients `[power of t_x][power of t_q2]` that fit these values at the [`ROOTS`]. A term
/// outside the [`POWERS`] hands on what it has of lower Chebyshev polynomials.
fn polynomial_through(values: [[f64; 4]; 4]) -> [[f64; 4]; 4] {
    let rows = values.map(cubic_through);
    let columns: [[f64; 4]; 4] = from_fn(|j| cubic_through(rows.map(|row| row[j])));
    let mut c: [[f64; 4]; 4] = from_fn(|i| columns.map(|column| column[i]));
    for (i, j) in [(2, 2), (2, 3), (3, 2), (3, 3)] {
        // t² = ½ + ½T₂, and t³ = ¾t + ¼T₃.
        let term = c[i][j];
        let along_x = 0.25 * i as f64;
        let along_q2 = 0.25 * j as f64;
        c[i - 2][j] += term * along_x;
        c[i][j - 2] += term * along_q2;
        c[i - 2][j - 2] -= term * along_x * along_q2;
    }
    c
}

/// `N` groups of four functions, with `N` at most 16.
pub trait Tabulated<const N: usize> {
    fn exact(&self, x: f64, q2: f64) -> [[f64; 4]; N];
    /// Whether `error` is acceptable in `group`, at a point where the functions are `exact`.
    fn accepts(exact: &[[f64; 4]; N], group: usize, error: [f64; 4]) -> bool;
    /// A byte of the caller's that is the same throughout the cell of this point.
    fn mark(&self, _x: f64, _q2: f64) -> u8 {
        0
    }
}

struct FittedCell<const N: usize> {
    patches: Box<[Patch; N]>,
    /// A bit for each patch, which is set if the patch passed its check.
    usable: u16,
    mark: u8,
}

pub struct Patchwork<const N: usize> {
    x: Axis,
    q2: Axis,
    cells: Vec<OnceLock<FittedCell<N>>>,
}

/// A point of the table, whose cell may not be fitted yet.
#[derive(Clone, Copy)]
pub struct Place<'a, const N: usize> {
    slot: &'a OnceLock<FittedCell<N>>,
    t: f32x4,
}

impl<'a, const N: usize> Place<'a, N> {
    #[inline(always)]
    pub fn prefetch(&self) {
        super::simd::prefetch(self.slot);
    }

    #[inline(always)]
    pub fn ready(self) -> Option<Spot<'a, N>> {
        let cell = self.slot.get()?;
        Some(Spot { cell, t: self.t })
    }
}

/// A point of the table, ready to be evaluated.
#[derive(Clone, Copy)]
pub struct Spot<'a, const N: usize> {
    cell: &'a FittedCell<N>,
    /// The point's coordinates in the cell, in the first two lanes.
    pub t: f32x4,
}

impl<'a, const N: usize> Spot<'a, N> {
    #[inline(always)]
    pub fn patch(&self, group: usize) -> Option<&'a Patch> {
        let patch = self.cell.patches.get(group);
        patch.filter(|_| self.cell.usable >> (group % 16) & 1 == 1)
    }

    #[inline(always)]
    pub fn mark(&self) -> u8 {
        self.cell.mark
    }
}

impl<const N: usize> Patchwork<N> {
    pub fn new(x: Axis, q2: Axis) -> Self {
        let count = x.centres.len() * q2.centres.len();
        let cells = (0..count).map(|_| OnceLock::new()).collect();
        Self { x, q2, cells }
    }

    /// The place of a point, or `None` outside the table.
    #[inline(always)]
    pub fn place(&self, x: f64, q2: f64) -> Option<Place<'_, N>> {
        let (ix, x0) = self.x.locate(x)?;
        let (iq, q0) = self.q2.locate(q2)?;
        let point = f64x2::new([x, q2]);
        let centre = f64x2::new([x0, q0]);
        let [tx, tq] = ((point - centre) / (point + centre)).to_array();
        Some(Place {
            slot: self.cells.get(iq * self.x.centres.len() + ix)?,
            t: f32x4::new([tx as f32, tq as f32, 1.0, 1.0]),
        })
    }

    /// Fits the cell if need be. `functions` must be the same in every call.
    #[inline]
    pub fn spot(&self, x: f64, q2: f64, functions: &impl Tabulated<N>) -> Option<Spot<'_, N>> {
        let Place { slot, t } = self.place(x, q2)?;
        let cell = match slot.get() {
            Some(cell) => cell,
            None => {
                let x = self.x.interval(self.x.locate(x)?.0);
                let q2 = self.q2.interval(self.q2.locate(q2)?.0);
                slot.get_or_init(|| fit(x, q2, functions))
            }
        };
        Some(Spot { cell, t })
    }
}

#[cold]
#[inline(never)]
fn fit<const N: usize, F: Tabulated<N>>(x: Interval, q2: Interval, functions: &F) -> FittedCell<N> {
    let exact = |tx: f64, tq: f64| functions.exact(x.value(tx), q2.value(tq));
    let samples = ROOTS.map(|tx| ROOTS.map(|tq| exact(tx, tq)));
    let patches: Box<[Patch; N]> = Box::new(from_fn(|group| {
        let fits: [_; 4] = from_fn(|function| {
            polynomial_through(from_fn(|i| from_fn(|j| samples[i][j][group][function])))
        });
        Patch(POWERS.map(|(i, j)| {
            let scale = x.reach.powi(i as i32) * q2.reach.powi(j as i32);
            f32x4::new(fits.map(|c| (c[i][j] / scale) as f32))
        }))
    }));
    let mut usable = u16::MAX;
    for (tx, tq) in CHECKS {
        // A hair inside the cell, in case a function jumps at its border.
        let tx = tx * (1.0 - 1e-6);
        let tq = tq * (1.0 - 1e-6);
        let exact = exact(tx, tq);
        for group in 0..N {
            let t = [tx * x.reach, tq * q2.reach, 0.0, 0.0].map(|t| t as f32);
            let fitted = patches[group].at(f32x4::new(t)).to_array();
            let error = from_fn(|k| (f64::from(fitted[k]) - exact[group][k]).abs());
            if !F::accepts(&exact, group, error) {
                usable &= !(1 << group);
            }
        }
    }
    FittedCell {
        patches,
        usable,
        mark: functions.mark(x.centre, q2.centre),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    /// Smooth functions in group 0; in group 1, a kink that the table is not told of.
    struct Toy;

    impl Tabulated<2> for Toy {
        fn exact(&self, x: f64, q2: f64) -> [[f64; 4]; 2] {
            [
                [x.sqrt(), q2.ln(), x * q2.sqrt(), (x - 0.3).abs()],
                [(x - 0.512).abs(); 4],
            ]
        }

        fn accepts(_: &[[f64; 4]; 2], _: usize, error: [f64; 4]) -> bool {
            error.iter().all(|&e| e < 1e-6)
        }
    }

    #[test]
    fn follows_smooth_functions_and_declines_the_rest() {
        let table = Patchwork::new(
            Axis::new(0.01, 1.0, &[0.3, 0.300_000_01], |_| 0.08),
            Axis::new(1.0, 9.0, &[], |_| 0.1),
        );
        let mut random = Random::new(2);
        for _ in 0..20_000 {
            let (x, q2) = (
                random.log_uniform(0.0101, 1.0),
                random.log_uniform(1.01, 9.0),
            );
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
