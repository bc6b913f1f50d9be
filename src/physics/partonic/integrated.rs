//! The massless cross sections, integrated over φ and over a range of z_q.

use super::{COMPTON_NORM, FUSION_NORM};
use crate::physics::event::Process;

/// The integrals of 1/z, 1/(1 − z), 1 and z up to some z_q. Each rises with it.
#[derive(Clone, Copy)]
pub struct Limit([f64; 4]);

impl Limit {
    pub fn at(zq: f64) -> Self {
        Self([zq.ln(), -(1.0 - zq).ln(), zq, 0.5 * zq * zq])
    }

    pub fn clamped(self, [low, high]: [Self; 2]) -> Self {
        match self.0[2] {
            zq if zq < low.0[2] => low,
            zq if zq > high.0[2] => high,
            _ => self,
        }
    }
}

/// T, L and Δ at one x_p, where dσ₀ = ½(1 + (1−y)²)·T + (1 − y)·L and dΔσ₀ = ½(1 − (1−y)²)·Δ.
/// Each is a sum of the four functions of a [`Limit`].
pub struct Integrands([[f64; 4]; 3]);

impl Integrands {
    /// Compton scattering, (A.4) and (A.7), or else fusion, (A.9) and (A.12).
    pub fn at(process: Process, xp: f64) -> Self {
        if process == Process::Compton {
            let rest = 1.0 / (1.0 - xp);
            let pole = (1.0 + xp * xp) / (1.0 - xp);
            let terms = [
                [0.0, pole, 2.0 - rest, 2.0 * xp - rest],
                [0.0, 0.0, 0.0, 4.0 * xp],
                [0.0, pole, 2.0 * xp - rest, 2.0 - rest],
            ];
            return Self(terms.map(|term| term.map(|v| COMPTON_NORM * v)));
        }
        let xx = xp * (1.0 - xp);
        let shape = |factor: f64| [factor, factor, -2.0 * factor, 0.0];
        let terms = [
            shape(1.0 - 2.0 * xx),
            [0.0, 0.0, 8.0 * xx, 0.0],
            shape(2.0 * xp - 1.0),
        ];
        Self(terms.map(|term| term.map(|v| FUSION_NORM * v)))
    }

    #[inline]
    pub fn between(&self, [low, high]: [Limit; 2]) -> [f64; 3] {
        self.0
            .map(|term| (0..4).map(|k| term[k] * (high.0[k] - low.0[k])).sum())
    }
}

#[test]
fn equal_the_integrals_of_appendix_a() {
    use super::{massless, y_minus, y_plus};
    for (process, xp, y) in [
        (Process::Compton, 0.3, 0.4),
        (Process::Compton, 0.9, 0.8),
        (Process::Fusion, 0.2, 0.6),
    ] {
        let [t, l, delta] = Integrands::at(process, xp).between([0.1, 0.85].map(Limit::at));
        let mut sigma = 0.0;
        let mut spin = 0.0;
        for (zq, weight) in crate::math::quadrature::gauss(0.1, 0.85, 8) {
            let terms = massless(process, y, xp, zq);
            sigma += weight * terms.sigma[0];
            spin += weight * terms.delta[0];
        }
        assert!(
            (y_plus(y) * t + (1.0 - y) * l - sigma).abs() < 1e-10
                && (y_minus(y) * delta - spin).abs() < 1e-10
        );
    }
}
