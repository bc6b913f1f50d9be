//! Beams, LEPTO's cuts, and a map of the unit square onto what they allow in (x, y).

use crate::physics::beams::Beams;
use crate::physics::lepto::NUCLEON_MASS;
use std::f64::consts::PI;

/// CUT(1..14): the limits of x, y, Q², W², ν, and the scattered lepton's energy and angle.
pub type Cuts = [[f64; 2]; 7];

/// A point within the cuts.
pub struct Kinematics {
    pub x: f64,
    pub y: f64,
    /// d ln x d ln y/du dv, where (u, v) is the point of the unit square.
    pub jacobian: f64,
}

pub struct PhaseSpace {
    s: f64,
    beams: Beams,
    cuts: Cuts,
    /// The mass of a heavy quark that must be pair-produced.
    mass: Option<f64>,
    /// 1 − cos θ at the two limits of the angle.
    versines: [f64; 2],
    ln_x: [f64; 2],
}

impl PhaseSpace {
    pub fn new(beams: Beams, cuts: Cuts, mass: Option<f64>) -> Option<Self> {
        const STEPS: u32 = 20_000;
        let [[x_min, x_max], .., angles] = cuts;
        let versines = angles.map(|theta| 2.0 * (0.5 * theta.clamp(0.0, PI)).sin().powi(2));
        let ln_x = [x_min.max(1e-20).ln(), x_max.min(1.0).ln()];
        let mut space = Self {
            s: beams.s(),
            beams,
            cuts,
            mass,
            versines,
            ln_x,
        };
        // Narrow x to where the other cuts leave room.
        let at = |step: u32| ln_x[0] + (ln_x[1] - ln_x[0]) * f64::from(step) / f64::from(STEPS);
        let mut open = (0..=STEPS)
            .filter(|&step| ln_x[0] < ln_x[1] && space.y_range(at(step).exp()).is_some());
        let first = open.next()?;
        let last = open.next_back().unwrap_or(first);
        space.ln_x = [at(first.saturating_sub(1)), at((last + 1).min(STEPS))];
        Some(space)
    }

    /// At fixed x every cut is a limit on y. The lepton's energy and angle neglect its mass.
    fn y_range(&self, x: f64) -> Option<[f64; 2]> {
        let s = self.s;
        let [_, y, q2, w2, nu, energy, _] = self.cuts;
        let e = self.beams.lepton_energy();
        // E′ = E − y·loss, and Q² = 2EE′(1 − cos θ).
        let loss = e - x * self.beams.nucleon;
        let [a, b] = energy.map(|energy| (e - energy) / loss);
        let limits = [
            y,
            q2.map(|q2| q2 / (x * s)),
            w2.map(|w2| (w2 - NUCLEON_MASS * NUCLEON_MASS) / (s * (1.0 - x))),
            nu.map(|nu| 2.0 * NUCLEON_MASS * nu / s),
            if loss >= 0.0 { [b, a] } else { [a, b] },
            self.versines
                .map(|c| 2.0 * e * e * c / (x * s + 2.0 * e * c * loss)),
            // ŝ > 4m² for a pair, and Q² > m²y²/(1 − y) for the lepton.
            [
                self.mass.map_or(0.0, |m| 4.0 * m * m / (s * (1.0 - x))),
                x * s / (x * s + self.beams.lepton_mass.powi(2)),
            ],
        ];
        let low = limits.iter().map(|limit| limit[0]).fold(0.0, f64::max);
        let high = limits.iter().map(|limit| limit[1]).fold(1.0, f64::min);
        (x < 1.0 && low > 0.0 && low < high).then_some([low, high])
    }

    /// Maps a point of the unit square. `None` if the cuts leave no y at its x.
    pub fn point(&self, u: f64, v: f64) -> Option<Kinematics> {
        let width = self.ln_x[1] - self.ln_x[0];
        let x = (self.ln_x[0] + u * width).exp();
        let [low, high] = self.y_range(x)?;
        // The cross section falls as 1/Q², unless a heavy mass sets the scale.
        if self.mass.is_some() {
            let y = low * (high / low).powf(v);
            let jacobian = width * (high / low).ln();
            return Some(Kinematics { x, y, jacobian });
        }
        let span = 1.0 / low - 1.0 / high;
        let y = 1.0 / (1.0 / high + v * span);
        let jacobian = width * span * y;
        Some(Kinematics { x, y, jacobian })
    }
}
