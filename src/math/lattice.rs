//! Functions of (x, Q²) that are known at the nodes of a lattice, and cubic between them.
//!
//! Unlike [`super::patches`], which fits each cell by itself, all nodes in x are filled at once,
//! as integrals over x demand.

use std::array::from_fn;
use wide::f32x4;

/// A node on a kink lies this far inside its stretch, relatively, in case the function jumps.
const HAIR: f64 = 1e-9;
/// Kinks closer than this, relatively, are one.
const RESOLUTION: f64 = 1e-6;

#[derive(Clone, Copy)]
struct Cell {
    upper: f64,
    /// The cell's coordinate is t = (v − centre)/(v + centre), which is nearly linear in ln v.
    centre: f64,
    /// The first of the four nodes that it is interpolated from, and the node at its lower end.
    first: u32,
    lower: u32,
    /// The coefficients of 1, t, t² and t³ in each of those nodes' weights.
    basis: [f32x4; 4],
    /// 1 over the cell's width in t.
    per_width: f32,
}

/// One direction of a lattice. No interpolation reaches across a kink, where there are two nodes.
pub struct Ruler {
    pub nodes: Vec<f64>,
    cells: Vec<Cell>,
    limits: [f64; 2],
    /// By a float's exponent and first 8 bits, the first cell that may hold it.
    buckets: Vec<u16>,
}

/// The exponent and the first 8 bits of a float.
fn bucket_of(v: f64) -> usize {
    (v.to_bits() >> 44) as usize
}

/// At least four points from `low` to `high`, about `width(v)` apart in ln v.
fn stretch(low: f64, high: f64, width: &impl Fn(f64) -> f64) -> Vec<f64> {
    const STEPS: usize = 400;
    let step = (high / low).ln() / STEPS as f64;
    let at = |k: f64| low * (high / low).powf(k / STEPS as f64);
    let mut widths = vec![0.0];
    for k in 0..STEPS {
        widths.push(widths[k] + step / width(at(k as f64 + 0.5)));
    }
    let count = widths[STEPS].ceil().max(3.0) as usize;
    let inner = (1..count).map(|k| super::locate(&widths, widths[STEPS] * k as f64 / count as f64));
    [low]
        .into_iter()
        .chain(inner.map(|(k, t)| at(k as f64 + t)))
        .chain([high])
        .collect()
}

impl Cell {
    /// The cell `k` of a stretch, whose nodes are the ruler's from `start` on.
    fn new(points: &[f64], k: usize, start: usize) -> Self {
        let first = k.saturating_sub(1).min(points.len() - 4);
        let centre = (points[k] * points[k + 1]).sqrt();
        let t = |v: f64| (v - centre) / (v + centre);
        // Lagrange's polynomials, multiplied out.
        let polynomials: [[f64; 4]; 4] = from_fn(|node| {
            let own = t(points[first + node]);
            let [a, b, c] = [1, 2, 3].map(|other| t(points[first + (node + other) % 4]));
            [-a * b * c, a * b + b * c + c * a, -a - b - c, 1.0]
                .map(|v| v / ((own - a) * (own - b) * (own - c)))
        });
        Self {
            upper: points[k + 1],
            centre,
            first: (start + first) as u32,
            lower: (start + k) as u32,
            basis: from_fn(|power| {
                f32x4::new(polynomials.map(|polynomial| polynomial[power] as f32))
            }),
            per_width: (0.5 / t(points[k + 1])) as f32,
        }
    }
}

/// The nodes around a value.
#[derive(Clone, Copy)]
pub struct Span {
    /// The first of four, and their weights in the cubic.
    pub first: usize,
    pub weights: [f32; 4],
    /// The node just below, and the fraction of the way to the next.
    lower: usize,
    fraction: f32,
}

impl Ruler {
    pub fn new([lowest, highest]: [f64; 2], kinks: &[f64], width: impl Fn(f64) -> f64) -> Self {
        let inside =
            |v: &f64| *v > lowest * (1.0 + RESOLUTION) && *v < highest * (1.0 - RESOLUTION);
        let mut stops: Vec<f64> = kinks
            .iter()
            .copied()
            .filter(inside)
            .chain([lowest, highest])
            .collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup_by(|upper, lower| *upper < *lower * (1.0 + RESOLUTION));
        let mut nodes = Vec::new();
        let mut cells = Vec::new();
        for ends in stops.windows(2) {
            let mut points = stretch(ends[0], ends[1], &width);
            let last = points.len() - 1;
            cells.extend((0..last).map(|k| Cell::new(&points, k, nodes.len())));
            points[0] = ends[0] * (1.0 + HAIR);
            points[last] = ends[1] * (1.0 - HAIR);
            nodes.extend(points);
        }
        let first_cell =
            |bucket| cells.partition_point(|cell: &Cell| bucket_of(cell.upper) < bucket) as u16;
        let buckets = (bucket_of(lowest)..=bucket_of(highest))
            .map(first_cell)
            .collect();
        Self {
            limits: [lowest, nodes[nodes.len() - 1]],
            nodes,
            cells,
            buckets,
        }
    }

    /// The upper end of each cell.
    pub fn borders(&self) -> impl Iterator<Item = f64> {
        self.cells.iter().map(|cell| cell.upper)
    }

    /// Frozen outside the nodes. A value on a kink belongs to the stretch above it.
    #[inline]
    pub fn span(&self, v: f64) -> Span {
        let v = v.max(self.limits[0]).min(self.limits[1]);
        let mut k = usize::from(self.buckets[bucket_of(v) - bucket_of(self.limits[0])]);
        while v >= self.cells[k].upper {
            k += 1;
        }
        let cell = &self.cells[k];
        let [a, b, c, d] = cell.basis;
        let t = ((v - cell.centre) / (v + cell.centre)) as f32;
        Span {
            first: cell.first as usize,
            weights: ((a + b * t) + (c + d * t) * (t * t)).to_array(),
            lower: cell.lower as usize,
            fraction: 0.5 + t * cell.per_width,
        }
    }
}

pub struct Lattice {
    pub x: Ruler,
    pub q2: Ruler,
}

/// A point of a lattice.
#[derive(Clone, Copy)]
pub struct Point {
    pub x: Span,
    pub q2: Span,
}

/// A corner of a cell: its node in x and in Q², and its weight in bilinear interpolation.
#[derive(Clone, Copy)]
pub struct Corner {
    pub x: usize,
    pub q2: usize,
    pub weight: f32,
}

impl Lattice {
    pub fn nodes(&self) -> usize {
        self.x.nodes.len() * self.q2.nodes.len()
    }

    #[inline]
    pub fn point(&self, x: f64, q2: f64) -> Point {
        Point {
            x: self.x.span(x),
            q2: self.q2.span(q2),
        }
    }
}

impl Point {
    /// Four functions side by side, from their `values` at the nodes of the spans in Q² and in x.
    #[inline]
    pub fn cubic(&self, values: impl Fn(usize, usize) -> f32x4) -> f32x4 {
        let line = |q2: usize| {
            let term = |x: usize| values(q2, x) * self.x.weights[x];
            ((term(0) + term(1)) + (term(2) + term(3))) * self.q2.weights[q2]
        };
        (line(0) + line(1)) + (line(2) + line(3))
    }

    /// The corners of the point's cell.
    pub fn corners(&self) -> [Corner; 4] {
        let [in_x, in_q2] = [self.x, self.q2].map(|own| [1.0 - own.fraction, own.fraction]);
        [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(x, q2)| Corner {
            x: self.x.lower + x,
            q2: self.q2.lower + q2,
            weight: in_x[x] * in_q2[q2],
        })
    }
}

#[test]
fn follows_functions_that_jump_at_their_kinks() {
    let function =
        |x: f64, q2: f64| x.sqrt() * q2.ln() + if q2 >= 2.0 { 1.0 } else { (x - 0.3).abs() };
    let lattice = Lattice {
        x: Ruler::new([1e-3, 0.9], &[0.3, 2.0], |_| 0.1),
        q2: Ruler::new([1.0, 50.0], &[2.0, 2.000_000_1, 2.001], |q2| {
            0.03 * q2.ln().max(1.0)
        }),
    };
    let row = |&q2: &f64| {
        lattice
            .x
            .nodes
            .iter()
            .map(move |&x| f32x4::splat(function(x, q2) as f32))
    };
    let values: Vec<f32x4> = lattice.q2.nodes.iter().flat_map(row).collect();
    let mut random = crate::testing::Random::new(20);
    for k in 0..5000 {
        let (x, q2) = (
            random.log_uniform(5e-4, 1.0),
            if k == 0 {
                2.0
            } else {
                random.log_uniform(0.8, 60.0)
            },
        );
        let (point, exact) = (
            lattice.point(x, q2),
            function(x.clamp(1e-3, 0.9), q2.clamp(1.0, 50.0)) as f32,
        );
        let at = |q2: usize, x: usize| values[q2 * lattice.x.nodes.len() + x];
        let cubic = point.cubic(|q2, x| at(point.q2.first + q2, point.x.first + x));
        assert!((cubic.to_array()[0] - exact).abs() < 1e-5, "{x} {q2}");
        let terms = point
            .corners()
            .map(|own| own.weight * at(own.q2, own.x).to_array()[0]);
        assert!((terms.iter().sum::<f32>() - exact).abs() < 2e-3);
    }
}
