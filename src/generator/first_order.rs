//! Turns a share of the leading-order events into Compton and fusion events, by the rule of
//! `physics::lepto`. x_p and z_q are integrated and drawn in t = ln(v/(1 − v)).

use super::{Setup, draw};
use crate::math::quadrature::gauss;
use crate::physics::event::{Collision, Process};
use crate::physics::flavours::{Flavours, charge_squared};
use crate::physics::lepto::{Cutoffs, logistic, logit, threshold_factor};
use crate::physics::partonic::{Terms, massless, s_hat, y_plus};
use oorandom::Rand64;
use std::f64::consts::TAU;

/// The largest value at a Gauss node times this bounds the integrand.
const SAFETY: f64 = 1.5;
const PROCESSES: [Process; 2] = [Process::Compton, Process::Fusion];

/// φ according to dσ₀ + cos φ dσ₁ + cos 2φ dσ₂.
pub fn azimuth(terms: &Terms, random: &mut Rand64) -> f64 {
    let bound: f64 = terms.sigma.iter().map(|term| term.abs()).sum();
    loop {
        let phi = TAU * random.rand_float();
        if terms.unpolarized(phi.cos()) >= bound * random.rand_float() {
            return phi;
        }
    }
}

/// What the densities offer at one x_p.
#[derive(Clone, Copy)]
struct Incoming {
    xp: f64,
    xf: Flavours,
    /// Σ e² ξf(ξ) dx_p/dt for each of the [`PROCESSES`].
    flux: [f64; 2],
}

impl Incoming {
    fn at(setup: &Setup, cuts: Cutoffs, event: &Collision, t: f64) -> Self {
        let (xp, jacobian) = logistic(t);
        let xi = (event.x / xp).min(1.0 - 1e-12);
        let xf = setup.densities(xi, event.q2, setup.neutron_share);
        let charges = cuts.open_charges(s_hat(event.q2, xp));
        let flux = [setup.f2(xf) * jacobian, charges * xf[0] * jacobian];
        Self { xp, xf, flux }
    }

    /// dσ₀/dt dt′ of one of the [`PROCESSES`], given z_q and dz_q/dt′.
    fn integrand(&self, k: usize, y: f64, (zq, jacobian): (f64, f64)) -> f64 {
        self.flux[k] * massless(PROCESSES[k], y, self.xp, zq).sigma[0] * jacobian
    }
}

/// May make `event` a first-order one. `f2` is its leading-order F₂. Returns the z_q cut in force.
pub fn radiate(
    setup: &Setup,
    cuts: Cutoffs,
    f2: f64,
    event: &mut Collision,
    random: &mut Rand64,
) -> f64 {
    let mut z_min = cuts.z_min;
    let Some(span) = cuts.span(event.x, event.q2) else {
        return z_min;
    };
    let nodes: Vec<(Incoming, f64)> = gauss(span[0], span[1], 2)
        .map(|(t, w)| (Incoming::at(setup, cuts, event, t), w))
        .collect();
    let norm = setup.alpha_s(event.q2) / (y_plus(event.y) * f2);
    let (chances, peaks) = loop {
        let mut chances = [0.0; 2];
        let mut peaks = [0.0f64; 2];
        for (t, z_weight) in gauss(logit(z_min), -logit(z_min), 1) {
            let zq = logistic(t);
            for (incoming, x_weight) in &nodes {
                for k in 0..2 {
                    let value = incoming.integrand(k, event.y, zq);
                    chances[k] += norm * value * x_weight * z_weight;
                    peaks[k] = peaks[k].max(value);
                }
            }
        }
        // Raise the cut until some of the cross section is left for leading order.
        if chances[0] + chances[1] <= 1.0 || z_min >= Cutoffs::Z_RANGE[1] {
            break (chances, peaks);
        }
        z_min *= 1.1;
    };
    let choices = [
        (Some(0), chances[0]),
        (Some(1), chances[1]),
        (None, (1.0 - chances[0] - chances[1]).max(0.0)),
    ];
    let Some(k) = draw(random, choices.into_iter()).flatten() else {
        return z_min;
    };
    let (incoming, zq) = loop {
        let t = span[0] + (span[1] - span[0]) * random.rand_float();
        let incoming = Incoming::at(setup, cuts, event, t);
        let zq = logistic(logit(z_min) * (1.0 - 2.0 * random.rand_float()));
        if incoming.integrand(k, event.y, zq) > SAFETY * peaks[k] * random.rand_float() {
            break (incoming, zq.0);
        }
    };
    let process = PROCESSES[k];
    let xp = incoming.xp;
    let pairs = cuts
        .open_flavours(s_hat(event.q2, xp))
        .flat_map(|q| [q, -q])
        .map(|q| (q, charge_squared(q)));
    let flavour = if process == Process::Compton {
        draw(random, setup.quarks(incoming.xf))
    } else {
        draw(random, pairs)
    };
    let phi = azimuth(&massless(process, event.y, xp, zq), random);
    // An event that fails a mass check stays a leading-order one.
    if let Some(flavour) = flavour
        && random.rand_float() < threshold_factor(flavour, setup.beams.w2(event.x, event.y))
        && cuts
            .room(process, flavour, event.x, event.q2, xp)
            .is_some_and(|[low, high]| low < zq && zq < high)
    {
        event.xp = xp;
        event.zq = zq;
        event.phi = phi;
        event.process = process;
        event.flavour = flavour;
    }
    z_min
}
