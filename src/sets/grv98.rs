//! GRV-98 on its authors' nodes, interpolated their way: bilinearly in (ln x, ln Q²), after a weight
//! x^a (1−x)^b has been divided out. The set has no charm or bottom.

use super::evolution::{Evolution, Inputs};
use super::range::Kinks;
use crate::math::{lerp, locate};
use crate::physics::flavours::Partons;
use std::array::from_fn;

const Q2_NODES: [f64; 27] = [
    0.8, 1.0, 1.3, 1.8, 2.7, 4.0, 6.4, 10.0, 16.0, 25.0, 40.0, 64.0, 100.0, 180.0, 320.0, 570.0,
    1e3, 1.8e3, 3.2e3, 5.7e3, 1e4, 2.2e4, 4.6e4, 1e5, 2.2e5, 4.6e5, 1e6,
];

/// The authors' nodes from x = 10⁻⁶ on.
fn x_nodes() -> Vec<f64> {
    let decade = |unit: f64| [1.0, 1.4, 2.0, 3.0, 4.5, 6.7].map(|k| k / unit);
    let small = [1e6, 1e5, 1e4, 1e3].into_iter().flat_map(decade);
    small
        .chain([0.01, 0.014, 0.02, 0.03, 0.045, 0.06, 0.08])
        .chain((4..=16).map(|k| f64::from(k) / 40.0))
        .chain((9..=20).map(|k| f64::from(k) / 20.0))
        .collect()
}

/// u_v, d_v, d̄ − ū, d̄ + ū, s and g.
type Columns = [f64; 6];

fn weights(x: f64) -> Columns {
    let [valence, sea] = [x.sqrt(), x.powf(-0.2)];
    let small_x = [valence, valence, valence, sea, sea, sea];
    from_fn(|k| small_x[k] * (1.0 - x).powi([3, 4, 7, 7, 7, 5][k]))
}

pub struct Grv98Grid {
    ln_x: Vec<f64>,
    ln_q2: [f64; Q2_NODES.len()],
    /// x·f over the weights, by `[x][Q²]`.
    reduced: Vec<Vec<Columns>>,
}

impl Grv98Grid {
    pub fn new(evolution: &Evolution, inputs: &[Inputs]) -> Self {
        let xs = x_nodes();
        let reduce = |x: f64, p: &Partons| -> Columns {
            let xf = [p.uv, p.dv, p.dbar - p.ubar, p.dbar + p.ubar, p.s, p.g];
            let weights = weights(x);
            from_fn(|k| {
                if x < 1.0 {
                    xf[k].max(0.0) / weights[k]
                } else {
                    0.0
                }
            })
        };
        // Below x = 0.4, the grid of clasdis and PEPSI has the error of a Mellin contour that ends
        // too soon. Their events are drawn from it, so we follow. The two numbers are fitted to it.
        let (low, high) = xs.split_at(xs.partition_point(|&x| x < 0.4));
        let mut table = evolution.tabulate_along(1.6, 4.0, inputs, low, &Q2_NODES);
        table.extend(evolution.tabulate(inputs, high, &Q2_NODES));
        let rows = xs.iter().zip(&table);
        Self {
            ln_x: xs.iter().map(|x| x.ln()).collect(),
            ln_q2: Q2_NODES.map(f64::ln),
            reduced: (rows.map(|(&x, row)| row[0].iter().map(|p| reduce(x, p)).collect()))
                .collect(),
        }
    }

    pub fn kinks() -> Kinks {
        Kinks {
            x: x_nodes(),
            q2: Q2_NODES.into(),
        }
    }

    /// x·f, which is frozen outside the nodes.
    pub fn xf(&self, x: f64, q2: f64) -> Partons {
        let x = x.max(1e-6);
        let q2 = q2.clamp(Q2_NODES[0], Q2_NODES[Q2_NODES.len() - 1]);
        let (ix, tx) = locate(&self.ln_x, x.ln());
        let (iq, tq) = locate(&self.ln_q2, q2.ln());
        let along_q2 = |row: &[Columns], k: usize| lerp(row[iq][k], row[iq + 1][k], tq);
        let [left, right] = [&self.reduced[ix], &self.reduced[ix + 1]];
        let weights = weights(x);
        let [uv, dv, difference, sum, s, g] =
            from_fn(|k| weights[k] * lerp(along_q2(left, k), along_q2(right, k), tx));
        let [ubar, dbar] = [sum - difference, sum + difference].map(|twice| 0.5 * twice);
        [uv, dv, ubar, dbar, s, 0.0, 0.0, g].into()
    }
}
