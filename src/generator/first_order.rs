//! Turns a share of the leading-order events into Compton and fusion events, as LEPTO does: the
//! total cross section stays the leading-order one.

use super::{CONSTITUENT_MASSES, MatrixElements, Setup, charge_squared, draw, threshold_factor};
use crate::math::quadrature::gauss;
use crate::physics::event::{COMPTON, Event, FUSION};
use crate::physics::flavours::Flavours;
use crate::physics::partonic::{self, Terms, y_plus};
use oorandom::Rand64;
use std::f64::consts::TAU;

/// The largest value at a Gauss node times this bounds the integrand.
const SAFETY: f64 = 1.5;
const PROCESSES: [i32; 2] = [COMPTON, FUSION];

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

// x_p and z_q are integrated and drawn in t = ln(v/(1 − v)), which flattens their poles.

fn logit(v: f64) -> f64 {
    (v / (1.0 - v)).ln()
}

/// v and dv/dt.
fn logistic(t: f64) -> (f64, f64) {
    let v = 1.0 / (1.0 + (-t).exp());
    (v, v * (1.0 - v))
}

fn terms(process: i32, y: f64, xp: f64, zq: f64) -> Terms {
    if process == COMPTON { partonic::compton(y, xp, zq) } else { partonic::fusion(y, xp, zq, 0.0) }
}

/// What the densities offer at one x_p.
#[derive(Clone, Copy)]
struct Incoming {
    xp: f64,
    xf: Flavours,
    /// Flavours that fusion can make.
    open: usize,
    /// Σ e² ξf(ξ) dx_p/dt for each of the [`PROCESSES`].
    flux: [f64; 2],
}

impl Incoming {
    fn at(setup: &Setup, cuts: MatrixElements, event: &Event, t: f64) -> Self {
        let (xp, jacobian) = logistic(t);
        let xf = setup.densities((event.x / xp).min(1.0 - 1e-12), event.q2, setup.neutron_share);
        let s = partonic::s_hat(event.q2, xp);
        let open = CONSTITUENT_MASSES.iter().take(cuts.flavours).filter(|&&mass| s > 4.0 * mass * mass).count();
        let charges: f64 = (1..=open as i32).map(charge_squared).sum();
        Self { xp, xf, open, flux: [setup.f2(xf) * jacobian, charges * xf[0] * jacobian] }
    }

    /// dσ₀/dt dt′ of one of the [`PROCESSES`], given z_q and dz_q/dt′.
    fn integrand(&self, k: usize, y: f64, (zq, jacobian): (f64, f64)) -> f64 {
        self.flux[k] * terms(PROCESSES[k], y, self.xp, zq).sigma[0] * jacobian
    }
}

/// Whether the two partons and the remnant can have this x_p and z_q once the quarks have their
/// constituent masses. The remnant counts as a quark after Compton scattering, else as a gluon.
fn has_room(event: &Event, w2: f64) -> bool {
    let m2 = CONSTITUENT_MASSES.get(event.flavour.unsigned_abs() as usize - 1).map_or(f64::MAX, |mass| mass * mass);
    let recoil = event.q2 * (1.0 / event.x - 1.0 / event.xp);
    // Twice W times each energy in the hadronic frame, from the invariant mass of the other two.
    let quark = w2 - recoil * (1.0 - event.zq);
    let other =
        if event.process == COMPTON { w2 + m2 - partonic::s_hat(event.q2, event.xp) } else { w2 - recoil * event.zq };
    let gluon = 2.0 * w2 - quark - other;
    // The three momenta must close a triangle. Below its mass a quark's is NaN, and closes none.
    let [p, q] = [quark, other].map(|energy| (energy * energy - 4.0 * w2 * m2).sqrt());
    quark > 0.0 && other > 0.0 && (p - q).abs() < gluon && gluon < p + q
}

/// May make `event` a first-order one. `f2` is its leading-order F₂. Returns the z_q cut in force.
pub fn radiate(setup: &Setup, cuts: MatrixElements, f2: f64, event: &mut Event, random: &mut Rand64) -> f64 {
    let span = [logit(event.x), (event.q2 / cuts.s_min).ln()];
    let mut z_min = cuts.z_min;
    if span[0] >= span[1] {
        return z_min;
    }
    let nodes: Vec<(Incoming, f64)> =
        gauss(span[0], span[1], 2).map(|(t, w)| (Incoming::at(setup, cuts, event, t), w)).collect();
    let norm = setup.alpha_s(event.q2) / (y_plus(event.y) * f2);
    let (chances, peaks) = loop {
        let (mut chances, mut peaks) = ([0.0; 2], [0.0f64; 2]);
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
        if chances[0] + chances[1] <= 1.0 || z_min >= 0.45 {
            break (chances, peaks);
        }
        z_min *= 1.1;
    };
    let choices = [(Some(0), chances[0]), (Some(1), chances[1]), (None, (1.0 - chances[0] - chances[1]).max(0.0))];
    let Some(k) = draw(random, choices.into_iter()).flatten() else { return z_min };
    let (incoming, zq) = loop {
        let incoming = Incoming::at(setup, cuts, event, span[0] + (span[1] - span[0]) * random.rand_float());
        let zq = logistic(logit(z_min) * (1.0 - 2.0 * random.rand_float()));
        if incoming.integrand(k, event.y, zq) > SAFETY * peaks[k] * random.rand_float() {
            break (incoming, zq.0);
        }
    };
    let flavour = match PROCESSES[k] {
        COMPTON => draw(random, setup.quarks(incoming.xf)),
        _ => draw(random, (1..=incoming.open as i32).flat_map(|q| [q, -q]).map(|q| (q, charge_squared(q)))),
    };
    // As in LEPTO, an event that fails a mass check stays a leading-order one.
    let w2 = setup.beams.w2(event.x, event.y);
    let phi = azimuth(&terms(PROCESSES[k], event.y, incoming.xp, zq), random);
    let radiated = flavour.map(|flavour| Event { xp: incoming.xp, zq, phi, process: PROCESSES[k], flavour, ..*event });
    if let Some(radiated) =
        radiated.filter(|e| random.rand_float() < threshold_factor(e.flavour, w2) && has_room(e, w2))
    {
        *event = radiated;
    }
    z_min
}
