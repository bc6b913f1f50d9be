//! A window in x, y, Q² and W², and points that integrate over it.

use crate::math::quadrature::gauss;
use crate::physics::lepto::NUCLEON_MASS;
use crate::sample::selection::{Selection, Variable};

/// W² of a nucleon and a π⁰, in GeV².
const THRESHOLD: f64 = 1.153;
/// One panel of Gauss's rule spans this much of ln x or of ln y.
const PANEL: f64 = 0.8;

#[derive(Clone, Copy)]
pub struct Window {
    /// The limits of x, y, Q² and W², in the order of [`Variable`].
    pub limits: [[f64; 2]; 4],
}

/// A point with its share of the window's area in ln x and ln y.
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub area: f64,
}

/// Points from `low` to `high`, each with its share of the range of the logarithm.
fn logarithmic([low, high]: [f64; 2]) -> impl Iterator<Item = (f64, f64)> {
    let panels = if low < high {
        ((high / low).ln() / PANEL).ceil() as usize
    } else {
        0
    };
    gauss(low.ln(), high.ln(), panels).map(|(log, weight)| (log.exp(), weight))
}

impl Window {
    /// All inelastic scattering that the cuts and the bins leave, where the selection has no hadrons.
    pub fn of(selection: &Selection) -> Self {
        let whole = [
            [0.0, 1.0],
            [0.0, 1.0],
            [0.0, f64::MAX],
            [THRESHOLD, f64::MAX],
        ];
        let mut window = Self { limits: whole };
        for (_, variable) in selection.variables() {
            window.narrow(variable, selection.range(variable));
        }
        window
    }

    /// Without radiation, the lepton's variables are Bjorken's.
    pub fn narrow(&mut self, variable: Variable, [low, high]: [f64; 2]) {
        let limits = &mut self.limits[variable as usize % self.limits.len()];
        *limits = [limits[0].max(low), limits[1].min(high)];
    }

    /// The least Q² that the limits allow, for beams with this s = 2k·P.
    pub fn least_q2(&self, s: f64) -> f64 {
        let [x, y, q2, w2] = self.limits.map(|limits| limits[0]);
        q2.max(x * y * s)
            .max((w2 - NUCLEON_MASS.powi(2)) * x / (1.0 - x))
    }

    /// The points, for a window whose least Q² is positive.
    pub fn points(&self, s: f64) -> impl Iterator<Item = Point> {
        // At fixed x, every limit is one on y: y = a, y = b/x, or y = c/(1 − x).
        let [x, a, q2, w2] = self.limits;
        let b = q2.map(|q2| q2 / s);
        let c = w2.map(|w2| (w2 - NUCLEON_MASS.powi(2)) / s);
        // The lepton goes straight back at y = 1/(1 + m·x).
        let m = NUCLEON_MASS.powi(2) / s;
        let y_range = move |x: f64| {
            let low = a[0].max(b[0] / x).max(c[0] / (1.0 - x));
            let high = a[1].min(b[1] / x).min(c[1] / (1.0 - x));
            [low, high.min(1.0 / (1.0 + m * x))]
        };

        // The range of y has a kink wherever two of those lines cross.
        let x = [x[0].max(self.least_q2(s) / s), x[1]];
        let mut stops = Vec::from(x);
        for (k, l) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            stops.extend([b[k] / a[l], 1.0 - c[k] / a[l], b[k] / (b[k] + c[l])]);
            stops.extend([(1.0 / a[k] - 1.0) / m, b[k] / (1.0 - b[k] * m)]);
            stops.push((1.0 - c[k]) / (1.0 + c[k] * m));
        }
        stops.retain(|stop| (x[0]..=x[1]).contains(stop));
        stops.sort_by(f64::total_cmp);
        let stretches: Vec<_> = stops.windows(2).map(|ends| [ends[0], ends[1]]).collect();
        stretches
            .into_iter()
            .flat_map(logarithmic)
            .flat_map(move |(x, in_x)| {
                logarithmic(y_range(x)).map(move |(y, in_y)| Point {
                    x,
                    y,
                    area: in_x * in_y,
                })
            })
    }
}
