//! MRSA′ on its authors' nodes, interpolated their way.

use crate::math::{lerp, locate};
use crate::physics::flavours::Partons;
use crate::sets::range::Kinks;
use std::array::from_fn;

pub const Q2_NODES: usize = 19;
/// The node x = 0.1, below which the interpolation is logarithmic.
pub const TENTH: usize = 20;
/// The powers of 1 − x that are divided out, in the order of [`Partons`].
const POWERS: [i32; 8] = [2, 5, 9, 9, 0, 0, 9, 5];
/// Bottom vanishes below its threshold, so it is always interpolated linearly.
pub const BOTTOM: usize = 6;

/// The nodes in x. The last is 1, which the file lacks.
pub fn x_nodes() -> Vec<f64> {
    let small = [1e5, 1e4, 1e3, 1e2]
        .into_iter()
        .flat_map(|unit| [1.0, 2.0, 4.0, 6.0, 8.0].map(|k| k / unit));
    small
        .chain((4..=24).map(|k| f64::from(k) / 40.0))
        .chain([0.65, 0.7, 0.75, 0.8, 0.9, 1.0])
        .collect()
}

pub fn q2_nodes() -> Vec<f64> {
    (0..Q2_NODES).map(|j| 5.0 * f64::from(1 << j)).collect()
}

fn abscissa(x: f64) -> f64 {
    if x < 0.1 { 1.1 + x.log10() } else { x }
}

pub struct MrsGrid {
    abscissae: Vec<f64>,
    ln_q2: Vec<f64>,
    /// `[x][Q²]`: h = x·f/(1−x)^n, or r·ln h/ln r with r = h(0.1) where that is interpolated.
    stored: Vec<[f64; 8]>,
}

impl MrsGrid {
    /// `xf(ix, iq)` is asked for every node below x = 1.
    pub fn new(xf: impl Fn(usize, usize) -> Partons) -> Self {
        let xs = x_nodes();
        let h = |ix: usize, iq| -> [f64; 8] {
            let values = <[f64; 8]>::from(xf(ix, iq));
            from_fn(|k| values[k] / (1.0 - xs[ix]).powi(POWERS[k]))
        };
        let mut stored = Vec::new();
        for ix in 0..xs.len() - 1 {
            for iq in 0..Q2_NODES {
                let r = h(TENTH, iq);
                let h = h(ix, iq);
                stored.push(from_fn(|k| {
                    if ix < TENTH && k != BOTTOM {
                        r[k] * h[k].ln() / r[k].ln()
                    } else {
                        h[k]
                    }
                }));
            }
        }
        stored.extend([[0.0; 8]; Q2_NODES]);
        let ln_q2 = q2_nodes().into_iter().map(f64::ln).collect();
        Self {
            abscissae: xs.into_iter().map(abscissa).collect(),
            ln_q2,
            stored,
        }
    }

    pub fn kinks() -> Kinks {
        Kinks {
            x: x_nodes(),
            q2: q2_nodes(),
        }
    }

    /// x·f, which is frozen outside the nodes.
    pub fn xf(&self, x: f64, q2: f64) -> Partons {
        let x = x.max(1e-5);
        let (ix, tx) = locate(&self.abscissae, abscissa(x));
        let ln_q2 = q2.ln().clamp(self.ln_q2[0], self.ln_q2[Q2_NODES - 1]);
        let (iq, tq) = locate(&self.ln_q2, ln_q2);
        let along_q2 = |ix: usize, k: usize| {
            let node = ix * Q2_NODES + iq;
            lerp(self.stored[node][k], self.stored[node + 1][k], tq)
        };
        Partons::from(from_fn(|k| {
            let mut h = lerp(along_q2(ix, k), along_q2(ix + 1, k), tx);
            if ix < TENTH && k != BOTTOM {
                let r = along_q2(TENTH, k);
                h = r.powf(h / r);
            }
            h * (1.0 - x).powi(POWERS[k])
        }))
    }
}
