//! One subset's asymmetry in bins, and how well it meets measured points.

use super::measured::Point;
use crate::sample::binned::Binned;
use crate::sample::estimate::Quantity;
use crate::sample::results::Results;
use crate::sample::tally::Tally;

pub struct Bin {
    /// The first bin of x starts a decade below its end, and not at 0.
    pub edges: [f64; 2],
    pub centre: f64,
    pub value: f64,
    pub error: f64,
    pub density_error: Option<f64>,
}

pub struct Curve {
    pub bins: Vec<Bin>,
    /// In one variable. A slice of several has its edges in them as its title.
    pub binned: Binned,
    quantity: Quantity,
    pub subset: usize,
}

#[derive(Default)]
pub struct Agreement {
    pub chi2: f64,
    pub points: usize,
    /// The points whose own bin is not made of the curve's.
    pub interpolated: usize,
}

/// One event has no error, and events whose weights add up to zero have no mean.
pub fn has_mean(tally: &Tally) -> bool {
    tally.events > 1 && tally.count != 0.0
}

/// Whether a range is better drawn on a logarithmic axis.
pub fn spans_decades([low, high]: [f64; 2]) -> bool {
    low > 0.0 && high > 10.0 * low
}

impl Curve {
    /// `error` gives the length of a bin's error bar, or `None` to leave the bin out.
    pub fn new(
        results: &Results,
        binned: Binned,
        quantity: Quantity,
        subset: usize,
        error: impl Fn(&Tally) -> Option<f64>,
    ) -> Self {
        let bin = |(edges, tally): (Vec<[f64; 2]>, &Tally)| {
            let [low, high] = edges[0];
            let starts_x = low == 0.0 && binned.axes[0].name == "x";
            let low = if starts_x { 0.1 * high } else { low };
            Some(Bin {
                edges: [low, high],
                centre: 0.5 * low + 0.5 * high,
                value: tally.means(quantity)[subset],
                error: error(tally)?,
                density_error: tally.density_error(quantity, results.ensemble.as_ref()),
            })
        };
        let mut curve = Self {
            bins: binned.filled().filter_map(bin).collect(),
            binned,
            quantity,
            subset,
        };
        if curve.range().is_some_and(spans_decades) {
            curve
                .bins
                .iter_mut()
                .for_each(|bin| bin.centre = bin.edges[0].sqrt() * bin.edges[1].sqrt());
        }
        curve
    }

    pub fn range(&self) -> Option<[f64; 2]> {
        Some([self.bins.first()?.edges[0], self.bins.last()?.edges[1]])
    }

    /// The mean and its error over the events between two edges, if both are the curve's. They
    /// may have been through single precision.
    fn between(&self, edges: [f64; 2]) -> Option<[f64; 2]> {
        let find = |edge: f64| {
            self.binned.axes[0]
                .edges
                .iter()
                .position(|ours| (ours - edge).abs() <= 1e-6 * edge.abs())
        };
        let mut sum = Tally::EMPTY;
        for bin in find(edges[0])?..find(edges[1])? {
            sum.add(self.binned.bin(bin), 1.0);
        }
        let mean = sum.mean(self.quantity, self.subset)?;
        Some([mean, sum.error(self.quantity, self.subset)?])
    }

    /// The drawn line and its error at an `x` within a filled bin. It goes on straight beyond the
    /// last centres.
    fn at(&self, x: f64) -> Option<[f64; 2]> {
        let k = self
            .bins
            .iter()
            .rposition(|bin| (bin.edges[0]..=bin.edges[1]).contains(&x))?;
        let bin = &self.bins[k];
        let below = k
            .checked_sub(1)
            .map(|k| &self.bins[k])
            .filter(|other| other.edges[1] == bin.edges[0]);
        let above = self
            .bins
            .get(k + 1)
            .filter(|other| other.edges[0] == bin.edges[1]);
        let Some(other) = (if x < bin.centre {
            below.or(above)
        } else {
            above.or(below)
        }) else {
            return Some([bin.value, bin.error]);
        };
        let along = |v: f64| {
            if self.range().is_some_and(spans_decades) {
                v.ln()
            } else {
                v
            }
        };
        let t = (along(x) - along(bin.centre)) / (along(other.centre) - along(bin.centre));
        Some([
            bin.value + t * (other.value - bin.value),
            ((1.0 - t) * bin.error).hypot(t * other.error),
        ])
    }

    /// The agreement over the points that have an error and lie in filled bins.
    pub fn agreement(&self, points: &[Point]) -> Agreement {
        let mut sum = Agreement::default();
        for point in points {
            let exact = point.edges.and_then(|edges| self.between(edges));
            let Some([value, error]) = exact.or_else(|| self.at(point.x)) else {
                continue;
            };
            // The error on the side that faces the curve.
            let measured_error = point.error[usize::from(value > point.value)];
            if measured_error > 0.0 {
                sum.chi2 += ((value - point.value) / measured_error.hypot(error)).powi(2);
                sum.points += 1;
                sum.interpolated += usize::from(exact.is_none());
            }
        }
        sum
    }
}
