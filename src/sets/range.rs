//! Where a set holds, and where it is not smooth.

/// Where a set is valid.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub x: [f64; 2],
    pub q2: [f64; 2],
}

impl Range {
    pub const EVERYWHERE: Self = Self {
        x: [0.0, 1.0],
        q2: [0.0, f64::MAX],
    };

    /// The range's limits, with the upper ones a little raised, since they belong to the range.
    pub fn kinks(&self) -> Kinks {
        let [x, q2] = [self.x, self.q2].map(|[low, high]| vec![low, high * (1.0 + 2e-7)]);
        Kinks { x, q2 }
    }

    /// The part of this range that lies within the `other`.
    pub fn within(&self, other: &Self) -> Self {
        let clamped =
            |ours: [f64; 2], [low, high]: [f64; 2]| ours.map(|limit| limit.clamp(low, high));
        Self {
            x: clamped(self.x, other.x),
            q2: clamped(self.q2, other.q2),
        }
    }

    #[inline]
    pub fn excludes(&self, x: f64, q2: f64) -> bool {
        (x < self.x[0]) | (x > self.x[1]) | (q2 < self.q2[0]) | (q2 > self.q2[1])
    }
}

/// The lines along which a set is not smooth.
#[derive(Clone, Default)]
pub struct Kinks {
    pub x: Vec<f64>,
    pub q2: Vec<f64>,
}

impl Kinks {
    pub fn and(self, other: Self) -> Self {
        Self {
            x: [self.x, other.x].concat(),
            q2: [self.q2, other.q2].concat(),
        }
    }
}
