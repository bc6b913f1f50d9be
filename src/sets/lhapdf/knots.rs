//! LHAPDF's log-bicubic rule. It is linear in the values at the knots, so the sixteen weights of
//! a point serve every flavour and every member.

use crate::math::locate;
use crate::sets::range::{Kinks, Range};

/// (node, weight) pairs.
pub type Stencil = [(usize, f64); 16];

pub struct Subgrid {
    x: Vec<f64>,
    q2: Vec<f64>,
    ln_x: Vec<f64>,
    ln_q2: Vec<f64>,
    /// The index of its first node. Q runs fastest.
    start: usize,
}

impl Subgrid {
    pub fn new(x: Vec<f64>, q: &[f64], start: usize) -> Self {
        let q2: Vec<f64> = q.iter().map(|q| q * q).collect();
        let logs = |values: &[f64]| values.iter().map(|v| v.ln()).collect();
        Self { ln_x: logs(&x), ln_q2: logs(&q2), x, q2, start }
    }

    pub fn is_ascending(&self) -> bool {
        [&self.ln_x, &self.ln_q2].iter().all(|knots| knots.len() >= 2 && knots.is_sorted_by(|a, b| b - a > 1e-12))
    }

    /// Whether it starts at the scale where `below` ends.
    pub fn continues(&self, below: &Self) -> bool {
        (self.ln_q2[0] - below.ln_q2[below.ln_q2.len() - 1]).abs() < 1e-3 && self.q2[0] > below.q2[0]
    }
}

/// Subgrids of ascending Q, which meet at flavour thresholds. There is at least one.
pub struct Knots(pub Vec<Subgrid>);

/// The four knots around `v`, with their weights in the cubic Hermite spline whose slope at a
/// knot is the mean of the slopes on its two sides, or at an end that of its one side.
fn weights(knots: &[f64], v: f64, linear: bool) -> [(usize, f64); 4] {
    let (i, t) = locate(knots, v);
    let t = t.clamp(0.0, 1.0);
    let (before, after) = (i.saturating_sub(1), (i + 2).min(knots.len() - 1));
    let mut w = [0.0, 1.0 - t, t, 0.0];
    if !linear {
        // The spline is the chord, plus at each end a bump times (slope there − the chord's).
        let width = knots[i + 1] - knots[i];
        if before < i {
            let (bump, ratio) = (0.5 * t * (1.0 - t) * (1.0 - t), width / (knots[i] - knots[before]));
            w = [-bump * ratio, w[1] + bump * (ratio + 1.0), w[2] - bump, 0.0];
        }
        if after > i + 1 {
            let (bump, ratio) = (0.5 * t * t * (1.0 - t), width / (knots[after] - knots[i + 1]));
            w = [w[0], w[1] - bump, w[2] + bump * (ratio + 1.0), -bump * ratio];
        }
    }
    [(before, w[0]), (i, w[1]), (i + 1, w[2]), (after, w[3])]
}

impl Knots {
    /// Whether they are the same but for rounding, as in the members of DSSV14.
    pub fn matches(&self, other: &Self) -> bool {
        let alike = |a: &[f64], b: &[f64]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-5);
        self.0.len() == other.0.len()
            && self.0.iter().zip(&other.0).all(|(a, b)| alike(&a.ln_x, &b.ln_x) && alike(&a.ln_q2, &b.ln_q2))
    }

    /// From the knots themselves: the limits in `.info` files are rounded.
    pub fn range(&self) -> Range {
        let (first, last) = (&self.0[0], &self.0[self.0.len() - 1]);
        Range { x: [first.x[0], first.x[first.x.len() - 1]], q2: [first.q2[0], last.q2[last.q2.len() - 1]] }
    }

    pub fn kinks(&self) -> Kinks {
        Kinks {
            x: self.0.iter().flat_map(|s| s.x.clone()).collect(),
            q2: self.0.iter().flat_map(|s| s.q2.clone()).collect(),
        }
    }

    /// Frozen outside the knots. A scale on a threshold belongs to the subgrid above it.
    pub fn stencil(&self, x: f64, q2: f64) -> Stencil {
        let subgrid = self.0.iter().rfind(|subgrid| subgrid.q2[0] <= q2).unwrap_or(&self.0[0]);
        // Like LHAPDF, fall back to bilinear where a subgrid has only two scales.
        let linear = subgrid.q2.len() == 2;
        let (along_x, along_q2) = (weights(&subgrid.ln_x, x.ln(), linear), weights(&subgrid.ln_q2, q2.ln(), linear));
        std::array::from_fn(|k| {
            let ((ix, wx), (iq, wq)) = (along_x[k / 4], along_q2[k % 4]);
            (subgrid.start + ix * subgrid.q2.len() + iq, wx * wq)
        })
    }
}
