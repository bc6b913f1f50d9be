//! LHAPDF's rules of interpolation. Each is linear in the values at the knots, so the sixteen
//! weights of a point serve every flavour and every member.

use crate::math::locate;
use crate::quoting::quoted;
use crate::sets::range::{Kinks, Range};

/// (node, weight) pairs.
pub type Stencil = [(usize, f64); 16];

/// A set's `Interpolator`.
#[derive(Clone, Copy, PartialEq)]
pub struct Rule {
    /// Whether it interpolates in ln x and ln Q², or else in x and Q².
    pub logarithmic: bool,
    pub cubic: bool,
}

impl Rule {
    pub const LOG_CUBIC: Self = Self {
        logarithmic: true,
        cubic: true,
    };

    pub fn named(name: &str) -> Result<Self, String> {
        let (logarithmic, cubic) = match name.to_ascii_lowercase().as_str() {
            "logcubic" => (true, true),
            "log" => (true, false),
            "cubic" => (false, true),
            "linear" => (false, false),
            _ => {
                return Err(format!(
                    "Interpolator is {}, but must be logcubic, log, cubic or linear",
                    quoted(name)
                ));
            }
        };
        Ok(Self { logarithmic, cubic })
    }
}

pub struct Subgrid {
    x: Vec<f64>,
    q2: Vec<f64>,
    ln_x: Vec<f64>,
    ln_q2: Vec<f64>,
    /// The index of the subgrid's first node. Q runs fastest.
    start: usize,
    /// The nodes from one x to the next.
    stride: usize,
}

impl Subgrid {
    /// The subgrids of one block of a file: a Q that is listed twice is a threshold too.
    pub fn of_block(x: &[f64], q: &[f64], mut start: usize) -> Vec<Self> {
        let logs = |values: &[f64]| values.iter().map(|v| v.ln()).collect();
        let subgrid = |part: &[f64]| {
            let q2: Vec<f64> = part.iter().map(|q| q * q).collect();
            let first = start;
            start += part.len();
            Self {
                ln_x: logs(x),
                ln_q2: logs(&q2),
                x: x.into(),
                q2,
                start: first,
                stride: q.len(),
            }
        };
        q.chunk_by(|a, b| a != b).map(subgrid).collect()
    }

    pub fn is_ascending(&self) -> bool {
        [&self.ln_x, &self.ln_q2]
            .iter()
            .all(|knots| knots.len() >= 2 && knots.is_sorted_by(|a, b| b - a > 1e-12))
    }

    /// Whether this subgrid starts at the scale where `below` ends.
    pub fn continues(&self, below: &Self) -> bool {
        (self.ln_q2[0] - below.ln_q2[below.ln_q2.len() - 1]).abs() < 1e-3
            && self.q2[0] > below.q2[0]
    }
}

/// Subgrids of ascending Q, which meet at flavour thresholds. There is at least one.
pub struct Knots {
    pub subgrids: Vec<Subgrid>,
    pub rule: Rule,
}

/// The four knots around `v`, with their weights in the cubic Hermite spline whose slope at a
/// knot is the mean of the slopes on its two sides, or at an end that of its one side.
fn weights(knots: &[f64], v: f64, linear: bool) -> [(usize, f64); 4] {
    let (i, t) = locate(knots, v);
    let t = t.clamp(0.0, 1.0);
    let before = i.saturating_sub(1);
    let after = (i + 2).min(knots.len() - 1);
    let mut w = [0.0, 1.0 - t, t, 0.0];
    if !linear {
        // The spline is the chord, plus at each end a bump times (slope there − the chord's).
        let width = knots[i + 1] - knots[i];
        if before < i {
            let bump = 0.5 * t * (1.0 - t) * (1.0 - t);
            let ratio = width / (knots[i] - knots[before]);
            w[0] = -bump * ratio;
            w[1] += bump * (ratio + 1.0);
            w[2] -= bump;
        }
        if after > i + 1 {
            let bump = 0.5 * t * t * (1.0 - t);
            let ratio = width / (knots[after] - knots[i + 1]);
            w[1] -= bump;
            w[2] += bump * (ratio + 1.0);
            w[3] = -bump * ratio;
        }
    }
    [(before, w[0]), (i, w[1]), (i + 1, w[2]), (after, w[3])]
}

impl Knots {
    /// Whether the two have the same knots but for rounding, as in the members of DSSV14.
    pub fn matches(&self, other: &Self) -> bool {
        let alike = |a: &[f64], b: &[f64]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-5)
        };
        let ours = &self.subgrids;
        let theirs = &other.subgrids;
        let same = |(a, b): (&Subgrid, &Subgrid)| {
            alike(&a.ln_x, &b.ln_x) && alike(&a.ln_q2, &b.ln_q2) && a.stride == b.stride
        };
        self.rule == other.rule && ours.len() == theirs.len() && ours.iter().zip(theirs).all(same)
    }

    /// The range of the knots themselves: the limits in `.info` files are rounded.
    pub fn range(&self) -> Range {
        let first = &self.subgrids[0];
        let last = &self.subgrids[self.subgrids.len() - 1];
        Range {
            x: [first.x[0], first.x[first.x.len() - 1]],
            q2: [first.q2[0], last.q2[last.q2.len() - 1]],
        }
    }

    pub fn kinks(&self) -> Kinks {
        Kinks {
            x: self.subgrids.iter().flat_map(|s| s.x.clone()).collect(),
            q2: self.subgrids.iter().flat_map(|s| s.q2.clone()).collect(),
        }
    }

    /// A point's stencil, frozen outside the knots. A threshold belongs to the subgrid above it.
    pub fn stencil(&self, x: f64, q2: f64) -> Stencil {
        self.stencil_in(self.subgrid(q2), x, q2, self.rule.cubic)
    }

    /// The four knots around a point, with their weights in bilinear interpolation.
    pub fn corners(&self, x: f64, q2: f64) -> [(usize, f64); 4] {
        let stencil = self.stencil_in(self.subgrid(q2), x, q2, false);
        // These are the inner four of its 4 × 4 knots.
        [5, 6, 9, 10].map(|knot| stencil[knot])
    }

    /// Each of our nodes, with its stencil on `other` knots from its own side of a threshold.
    pub fn stencils_on<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (usize, Stencil)> + 'a {
        self.subgrids.iter().flat_map(move |ours| {
            let count = ours.q2.len();
            (0..ours.x.len() * count).map(move |k| {
                let ix = k / count;
                let iq = k % count;
                // Thresholds are rounded, by as much as `Subgrid::continues` allows.
                let inside = ours.q2[iq] * if iq + 1 == count { 0.999 } else { 1.001 };
                let subgrid = other.subgrid(inside);
                let stencil = other.stencil_in(subgrid, ours.x[ix], ours.q2[iq], other.rule.cubic);
                (ours.start + ix * ours.stride + iq, stencil)
            })
        })
    }

    fn subgrid(&self, q2: f64) -> &Subgrid {
        self.subgrids
            .iter()
            .rfind(|subgrid| subgrid.q2[0] <= q2)
            .unwrap_or(&self.subgrids[0])
    }

    fn stencil_in(&self, subgrid: &Subgrid, x: f64, q2: f64, cubic: bool) -> Stencil {
        // Like LHAPDF, fall back to bilinear where a subgrid has only two scales.
        let linear = !cubic || subgrid.q2.len() == 2;
        let along = |knots: &[f64], ln_knots: &[f64], v: f64| match self.rule.logarithmic {
            true => weights(ln_knots, v.ln(), linear),
            false => weights(knots, v, linear),
        };
        let along_x = along(&subgrid.x, &subgrid.ln_x, x);
        let along_q2 = along(&subgrid.q2, &subgrid.ln_q2, q2);
        std::array::from_fn(|k| {
            let (ix, wx) = along_x[k / 4];
            let (iq, wq) = along_q2[k % 4];
            (subgrid.start + ix * subgrid.stride + iq, wx * wq)
        })
    }
}
