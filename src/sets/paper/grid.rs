//! Polarized densities on the nodes of Gehrmann and Stirling or of GRSV, interpolated their way:
//! bilinearly in (ln x, ln Q²), after a weight x^a (1−x)^b has been divided out.

use crate::math::{geometric, lerp, locate};
use crate::physics::flavours::{Flavours, Partons};
use crate::sets::range::{Kinks, Range};
use std::array::from_fn;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// Gehrmann and Stirling's grids, which are frozen outside the nodes.
    Gs,
    /// GRSV's grids, which are extrapolated linearly outside the nodes.
    Grsv,
}

/// Δu_v, Δd_v, Δū, Δd̄, Δs and Δg.
pub type Columns = [f64; 6];

impl Family {
    fn weights(self, x: f64) -> Columns {
        let ln_x = x.ln();
        let rest = 1.0 - x;
        let powers = match self {
            Self::Gs => [(0.6, 3), (0.75, 4), (0.5, 6), (0.5, 5)],
            Self::Grsv => [(0.7, 3), (0.6, 4), (0.3, 7), (0.3, 10)],
        };
        let [uv, dv, sea, g] = powers.map(|(a, b)| (a * ln_x).exp() * rest.powi(b));
        [uv, dv, sea, sea, sea, g]
    }
}

#[derive(Clone)]
pub struct Nodes {
    family: Family,
    /// The last node in x is 1.
    pub x: Vec<f64>,
    pub q2: Vec<f64>,
}

impl Nodes {
    pub fn of(family: Family) -> Self {
        if family == Family::Gs {
            return Self {
                family,
                x: geometric(1e-5, 1.0, 151),
                q2: geometric(1.0, 1e6, 20),
            };
        }
        let small = [1e-4, 1e-3]
            .into_iter()
            .flat_map(|unit| [1.0, 1.5, 2.2, 3.2, 4.8, 7.0].map(|k| k * unit));
        let x = small
            .chain([0.01, 0.015, 0.022, 0.032, 0.05, 0.075])
            .chain((4..=16).map(|k| f64::from(k) / 40.0))
            .chain((9..=18).map(|k| f64::from(k) / 20.0))
            .chain([1.0]);
        let q2 = [
            0.4, 0.75, 1.0, 1.5, 2.5, 4.0, 6.4, 10.0, 15.0, 25.0, 40.0, 64.0, 100.0, 180.0, 320.0,
            580.0, 1e3, 1.8e3, 3.2e3, 5.8e3, 1e4,
        ];
        Self {
            family,
            x: x.collect(),
            q2: q2.into(),
        }
    }

    pub fn respace_q2(&mut self, low: f64, high: f64) {
        self.q2 = geometric(low, high, self.q2.len());
    }

    /// x·Δf at the node `ix`, over the weights there. Zero at x = 1.
    pub fn reduce(&self, ix: usize, xdf: Columns) -> Columns {
        let weights = self.family.weights(self.x[ix]);
        from_fn(|k| match weights[k] > 0.0 {
            true => xdf[k] / weights[k],
            false => 0.0,
        })
    }
}

pub struct PolarizedGrid {
    nodes: Nodes,
    ln_x: Vec<f64>,
    ln_q2: Vec<f64>,
    /// x·Δf over the weights, by `[x][Q²][subset]`. A subset that the set lacks is zero.
    reduced: Vec<[Columns; 3]>,
}

impl PolarizedGrid {
    /// `reduced(subset, ix, iq)` gives x·Δf over the weights.
    pub fn new(
        nodes: Nodes,
        subsets: usize,
        reduced: impl Fn(usize, usize, usize) -> Columns,
    ) -> Self {
        let count = nodes.q2.len();
        let node = |k: usize| {
            from_fn(|subset| match subset < subsets {
                true => reduced(subset, k / count, k % count),
                false => [0.0; 6],
            })
        };
        let logs = |values: &[f64]| values.iter().map(|v| v.ln()).collect();
        Self {
            ln_x: logs(&nodes.x),
            ln_q2: logs(&nodes.q2),
            reduced: (0..nodes.x.len() * count).map(node).collect(),
            nodes,
        }
    }

    pub fn range(&self) -> Range {
        Range {
            x: [self.nodes.x[0], 1.0],
            q2: [self.nodes.q2[0], self.nodes.q2[self.nodes.q2.len() - 1]],
        }
    }

    pub fn kinks(&self) -> Kinks {
        Kinks {
            x: self.nodes.x.clone(),
            q2: self.nodes.q2.clone(),
        }
    }

    /// x·Δf of each subset, for 0 < x < 1 and Q² > 0.
    pub fn xdf(&self, mut x: f64, mut q2: f64) -> [Flavours; 3] {
        if self.nodes.family == Family::Gs {
            let range = self.range();
            x = x.max(range.x[0]);
            q2 = q2.clamp(range.q2[0], range.q2[1]);
        }
        let (ix, tx) = locate(&self.ln_x, x.ln());
        let (iq, tq) = locate(&self.ln_q2, q2.ln());
        let [left, right] = [ix, ix + 1].map(|ix| &self.reduced[ix * self.ln_q2.len() + iq..][..2]);
        let weights = self.nodes.family.weights(x);
        from_fn(|subset| {
            let along_q2 =
                |pair: &[[Columns; 3]], k: usize| lerp(pair[0][subset][k], pair[1][subset][k], tq);
            let [uv, dv, ubar, dbar, s, g] =
                from_fn(|k| weights[k] * lerp(along_q2(left, k), along_q2(right, k), tx));
            let [c, b] = [0.0; 2];
            Partons::from([uv, dv, ubar, dbar, s, c, b, g]).into()
        })
    }
}
