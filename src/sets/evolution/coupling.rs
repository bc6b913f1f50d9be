//! The running coupling a = α_s/4π, with one Λ between each pair of flavour thresholds.

/// How a follows from L = ln(Q²/Λ²).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Running {
    /// a = 1/(β₀L).
    Leading,
    /// a = 1/(β₀L) − β₁ ln L/(β₀³L²).
    Expanded,
    /// The root of L = 1/(β₀a) − (β₁/β₀²) ln(1/(β₀a) + β₁/β₀²).
    Exact,
}

#[derive(Clone)]
pub struct Coupling {
    pub running: Running,
    /// The number of flavours below the first threshold.
    pub light_flavours: usize,
    /// Λ in GeV for each interval.
    pub lambda: Vec<f64>,
    /// The flavour thresholds in GeV², ascending. There is one fewer than values of Λ.
    pub thresholds: Vec<f64>,
}

/// A stretch of evolution within one interval, between two values of a.
pub struct Step {
    pub interval: usize,
    pub from: f64,
    pub to: f64,
}

impl Coupling {
    pub fn flavours(&self, interval: usize) -> usize {
        self.light_flavours + interval
    }

    /// β₀ and β₁.
    pub fn beta(&self, interval: usize) -> [f64; 2] {
        Self::beta_of(self.flavours(interval))
    }

    pub fn beta_of(flavours: usize) -> [f64; 2] {
        let f = flavours as f64;
        [11.0 - 2.0 * f / 3.0, 102.0 - 38.0 * f / 3.0]
    }

    pub fn interval(&self, q2: f64) -> usize {
        self.thresholds
            .partition_point(|&threshold| threshold <= q2)
    }

    pub fn a(&self, interval: usize, q2: f64) -> f64 {
        let [b0, b1] = self.beta(interval);
        let l = (q2 / self.lambda[interval].powi(2)).ln();
        let k = b1 / (b0 * b0);
        match self.running {
            Running::Leading => 1.0 / (b0 * l),
            Running::Expanded => (1.0 - k * l.ln() / l) / (b0 * l),
            // The iteration for 1/(β₀a) contracts by k/(1/(β₀a) + k) < 1.
            Running::Exact => {
                1.0 / (b0 * (0..200).fold(l, |inverse, _| l + k * (inverse + k).ln()))
            }
        }
    }

    /// The steps from one scale to another, upward or downward. Both ends of a step take that
    /// interval's Λ, so a jump of a at a threshold evolves nothing.
    pub fn route(&self, from: f64, to: f64) -> Vec<Step> {
        let mut stops = self.thresholds.clone();
        stops.retain(|&t| t > from.min(to) && t < from.max(to));
        if to < from {
            stops.reverse();
        }
        stops.insert(0, from);
        stops.push(to);
        let step = |ends: &[f64]| {
            let interval = self.interval(ends[0].min(ends[1]));
            Step {
                interval,
                from: self.a(interval, ends[0]),
                to: self.a(interval, ends[1]),
            }
        };
        stops.windows(2).map(step).collect()
    }
}
