//! The hard cross sections of the paper's Appendix A, without their common factors.

pub mod integrated;

use super::event::Process;
use std::f64::consts::PI;

const COMPTON_NORM: f64 = 2.0 / (3.0 * PI);
const FUSION_NORM: f64 = 1.0 / (4.0 * PI);

/// dσ = dσ₀ + cos φ dσ₁ + cos 2φ dσ₂ and dΔσ = dΔσ₀ + cos φ dΔσ₁, in units of α_s.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    pub sigma: [f64; 3],
    pub delta: [f64; 2],
}

impl Terms {
    #[inline(always)]
    pub fn unpolarized(&self, cos_phi: f64) -> f64 {
        self.sigma[0] + cos_phi * self.sigma[1] + (2.0 * cos_phi * cos_phi - 1.0) * self.sigma[2]
    }

    /// a_LL = dΔσ/dσ.
    #[inline(always)]
    pub fn asymmetry(&self, cos_phi: f64) -> f64 {
        (self.delta[0] + cos_phi * self.delta[1]) / self.unpolarized(cos_phi)
    }

    /// The terms averaged over φ, for a generator that draws φ flat.
    pub fn averaged(self) -> Self {
        Self {
            sigma: [self.sigma[0], 0.0, 0.0],
            delta: [self.delta[0], 0.0],
        }
    }
}

/// dσ₀ at leading order, (A.2).
#[inline(always)]
pub fn y_plus(y: f64) -> f64 {
    0.5 * (1.0 + (1.0 - y) * (1.0 - y))
}

/// dΔσ₀ at leading order, (A.3), in a form that does not cancel at small y.
#[inline(always)]
pub fn y_minus(y: f64) -> f64 {
    0.5 * y * (2.0 - y)
}

/// a_LL of γ*q → q.
#[inline(always)]
pub fn leading_order(y: f64) -> f64 {
    y_minus(y) / y_plus(y)
}

/// a_LL of ℓq → ℓqγ, where the lepton radiates and keeps its helicity. With the leptons k and k′
/// and the quarks p and p′, `s` = 2k·p, `s_out` = 2k′·p′, `u` = 2k′·p and `u_out` = 2k·p′.
pub fn radiative(s: f64, s_out: f64, u: f64, u_out: f64) -> f64 {
    let equal_helicities = s * s + s_out * s_out;
    let opposite_helicities = u * u + u_out * u_out;
    (equal_helicities - opposite_helicities) / (equal_helicities + opposite_helicities)
}

/// The y at which [`leading_order`] is `a_ll`, from (1 − y)² = (1 − a_LL)/(1 + a_LL).
pub fn equivalent_y(a_ll: f64) -> f64 {
    1.0 - ((1.0 - a_ll) / (1.0 + a_ll)).sqrt()
}

/// γ*q → qg, (A.4) to (A.8).
#[inline(always)]
pub fn compton(y: f64, xp: f64, zq: f64) -> Terms {
    const NORM: f64 = COMPTON_NORM;
    let poles = 1.0 / ((1.0 - xp) * (1.0 - zq));
    let singular = (xp * xp + zq * zq) * poles;
    let xz = xp * zq;
    let root = 2.0 * NORM * ((1.0 - y) * xz * poles).sqrt();
    Terms {
        sigma: [
            NORM * (y_plus(y) * (singular + 2.0 * (xz + 1.0)) + (1.0 - y) * 4.0 * xz),
            (y - 2.0) * root * (1.0 - xp - zq + 2.0 * xz),
            2.0 * NORM * (1.0 - y) * xz,
        ],
        delta: [
            NORM * y_minus(y) * (singular + 2.0 * (xp + zq)),
            y * root * (1.0 - xp - zq),
        ],
    }
}

/// γ*g → QQ̄, (A.14) to (A.18), which are the massless (A.9) to (A.13) at β = 0.
///
/// The root in dΔσ₁ is the one in dσ₁; the printed (A.18) misplaces a factor (1−z_q)².
#[inline(always)]
pub fn fusion(y: f64, xp: f64, zq: f64, beta: f64) -> Terms {
    const NORM: f64 = FUSION_NORM;
    let poles = 1.0 / (zq * (1.0 - zq));
    let xx = xp * (1.0 - xp);
    let b = 0.25 * beta * poles;
    let z_squares = zq * zq + (1.0 - zq) * (1.0 - zq);
    let transverse =
        ((1.0 - 2.0 * xx) * z_squares + beta * (1.0 - 2.0 * xp) + b * (2.0 * xp - beta)) * poles;
    // Rounding can put the radicand just below zero on the edge of phase space.
    let radicand = (1.0 - y) * (xx - b * xp) * poles;
    let root = 2.0 * NORM * (if radicand > 0.0 { radicand } else { 0.0 }).sqrt() * (1.0 - 2.0 * zq);
    Terms {
        sigma: [
            NORM * (y_plus(y) * transverse + (1.0 - y) * 8.0 * (xx - b * xp)),
            (y - 2.0) * root * (1.0 - 2.0 * xp - 2.0 * b),
            4.0 * NORM * (1.0 - y) * (xx + b * (1.0 - 2.0 * xp) - b * b),
        ],
        delta: [
            NORM * y_minus(y) * (2.0 * xp - 1.0 + 2.0 * b) * poles * z_squares,
            y * root,
        ],
    }
}

/// The terms of Compton scattering, or else of massless fusion.
#[inline(always)]
pub fn massless(process: Process, y: f64, xp: f64, zq: f64) -> Terms {
    if process == Process::Compton {
        compton(y, xp, zq)
    } else {
        fusion(y, xp, zq, 0.0)
    }
}

/// β = 4 x_p m²/Q², (A.19).
pub fn beta(q2: f64, xp: f64, mass: f64) -> f64 {
    4.0 * mass * mass * (xp / q2)
}

/// ŝ = Q²(1 − x_p)/x_p, (B.1).
pub fn s_hat(q2: f64, xp: f64) -> f64 {
    q2 * (1.0 - xp) / xp
}

/// Massive fusion, if a pair of this mass can have this z_q: z_q(1−z_q) ≥ m²/ŝ, give or take the
/// rounding of single-precision input.
pub fn massive(y: f64, q2: f64, xp: f64, zq: f64, mass: f64) -> Option<Terms> {
    let least = mass * mass / s_hat(q2, xp);
    let slack = (1e-6 * least + 1e-7).min(0.01 * least);
    (zq * (1.0 - zq) >= least - slack).then(|| fusion(y, xp, zq, beta(q2, xp, mass)))
}

/// a_LL of [`massive`] fusion, which rounding can spoil on the edge of phase space.
pub fn massive_asymmetry(terms: Terms, cos_phi: f64) -> Option<f64> {
    Some(terms.asymmetry(cos_phi))
        .filter(|a_ll| a_ll.is_finite())
        .map(|a_ll| a_ll.clamp(-1.0, 1.0))
}

#[cfg(test)]
mod tests;
