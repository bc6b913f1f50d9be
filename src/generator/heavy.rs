//! Massive photon-gluon fusion, down to Q² → 0. α_s and the gluon are taken at ŝ.

use super::Setup;
use super::first_order::azimuth;
use crate::physics::event::{Collision, Process};
use crate::physics::flavours::charge_squared;
use crate::physics::partonic::{beta, fusion, s_hat};
use oorandom::Rand64;

/// Gives the event the x_p and z_q at `u`, and returns what stands in for ½(1 + (1−y)²)·F₂:
/// e² α_s ξg(ξ) dσ₀ dx_p dz_q/du.
pub fn complete(
    setup: &Setup,
    (flavour, mass): (i32, f64),
    event: &mut Collision,
    u: [f64; 2],
) -> f64 {
    let Collision { x, y, q2, .. } = *event;
    // x_p is uniform in its logarithm, from ξ = 1 to the threshold.
    let span = (q2 / (q2 + 4.0 * mass * mass) / x).ln();
    let xp = x * (u[0] * span).exp();
    let s = s_hat(q2, xp);
    if !(xp > x && s > 4.0 * mass * mass) {
        return 0.0;
    }
    // z_q is uniform in the quark's rapidity, ½ ln(z_q/(1 − z_q)).
    let reach = (1.0 - 4.0 * mass * mass / s).sqrt().atanh();
    let zq = 0.5 * (1.0 + (reach * (2.0 * u[1] - 1.0)).tanh());
    event.xp = xp;
    event.zq = zq;
    event.process = Process::Heavy;
    event.flavour = flavour;
    let jacobian = xp * span * 4.0 * reach * zq * (1.0 - zq);
    let gluon = setup.densities.quick_xf(x / xp, s)[0];
    let terms = fusion(y, xp, zq, beta(q2, xp, mass));
    charge_squared(flavour) * setup.alpha_s(s) * gluon * terms.sigma[0] * jacobian
}

/// Draws φ, and returns the event's α_s.
pub fn finish(setup: &Setup, mass: f64, event: &mut Collision, random: &mut Rand64) -> f64 {
    let terms = fusion(event.y, event.xp, event.zq, beta(event.q2, event.xp, mass));
    event.phi = azimuth(&terms, random);
    setup.alpha_s(s_hat(event.q2, event.xp))
}
