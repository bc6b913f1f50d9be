//! The stand-in generator: unweighted parton-level events for photon exchange. It follows LEPTO's
//! conventions where a weight depends on them, and makes no hadrons. See `docs/generator.md`.

mod first_order;
mod heavy;
mod kinematics;

pub use kinematics::{Beams, Cuts, NUCLEON_MASS};

use crate::error::{Error, Result};
use crate::physics::event::{Event, LEADING_ORDER};
use crate::physics::flavours::Flavours;
use crate::physics::partonic::y_plus;
use crate::sets::unpolarized::Unpolarized;
use kinematics::PhaseSpace;
use oorandom::Rand64;
use std::f64::consts::PI;
use std::sync::Arc;

/// (ħc)² in pb·GeV².
const PICOBARN: f64 = 0.389_379_4e9;
/// JETSET's constituent masses of d, u, s, c and b, which set LEPTO's thresholds.
const CONSTITUENT_MASSES: [f64; 5] = [0.325, 0.325, 0.5, 1.6, 5.0];
/// Points of the quasi-random integration, which also finds the envelope.
const INTEGRATION_POINTS: u32 = 400_000;

/// The cut-offs of the first-order matrix elements, in LEPTO's default scheme.
#[derive(Clone, Copy)]
pub struct MatrixElements {
    /// The least z_q and 1 − z_q, PARL(8).
    pub z_min: f64,
    /// The least ŝ, PARL(9).
    pub s_min: f64,
    /// The heaviest flavour made in fusion, LST(13).
    pub flavours: usize,
}

pub struct Setup {
    pub beams: Beams,
    pub cuts: Cuts,
    pub densities: Arc<Unpolarized>,
    pub neutron_share: f64,
    /// The heaviest flavour struck, LST(12).
    pub flavours: i32,
    /// A fixed α, or `None` for the running one.
    pub alpha: Option<f64>,
    pub matrix_elements: Option<MatrixElements>,
    /// The flavour and mass, if massive fusion is all that is generated.
    pub heavy: Option<(i32, f64)>,
}

fn charge_squared(flavour: i32) -> f64 {
    if flavour % 2 == 0 { 4.0 / 9.0 } else { 1.0 / 9.0 }
}

/// α(Q²) from the vacuum polarization of Burkhardt et al., CERN 89-08, which JETSET also uses.
fn running_alpha(q2: f64) -> f64 {
    const ALPHA: f64 = 7.297_35e-3;
    // Leptons: (α/3π)(l₀ + l₁ ln Q²). Hadrons: h₀ + h₁ ln(1 + h₂Q²).
    let (l0, l1, h0, h1, h2) = match q2 {
        ..2e-6 => return ALPHA,
        ..0.09 => (13.4916, 1.0, 0.0, 0.00835, 1.0),
        ..9.0 => (16.32, 2.0, 0.0, 0.00238, 3.927),
        ..1e4 => (13.4955, 3.0, 0.00165, 0.00299, 1.0),
        _ => (13.4955, 3.0, 0.00221, 0.00293, 1.0),
    };
    ALPHA / (1.0 - ALPHA / (3.0 * PI) * (l0 + l1 * q2.ln()) - h0 - h1 * (h2 * q2).ln_1p())
}

/// LEPTO's chance that a heavy flavour survives at this W².
fn threshold_factor(flavour: i32, w2: f64) -> f64 {
    match CONSTITUENT_MASSES.get(flavour.unsigned_abs() as usize - 1) {
        Some(mass) if flavour.abs() > 3 => 1.0 - (NUCLEON_MASS + 2.0 * (mass + CONSTITUENT_MASSES[0])).powi(2) / w2,
        _ => 1.0,
    }
}

/// One of the `choices`, with a chance in proportion to its weight. `None` if all are zero.
fn draw<T>(random: &mut Rand64, choices: impl Iterator<Item = (T, f64)> + Clone) -> Option<T> {
    let mut rest = random.rand_float() * choices.clone().map(|choice| choice.1).sum::<f64>();
    let mut last = None;
    for (choice, weight) in choices.filter(|choice| choice.1 > 0.0) {
        (last, rest) = (Some(choice), rest - weight);
        if rest < 0.0 {
            break;
        }
    }
    last
}

impl Setup {
    /// x·f per nucleon. Like LEPTO's, the neutron swaps only the valence quarks.
    fn densities(&self, x: f64, q2: f64, neutron_share: f64) -> Flavours {
        let mut xf = self.densities.quick_xf(x, q2);
        let shift = neutron_share * ((xf[2] - xf[-2]) - (xf[1] - xf[-1]));
        (xf[1], xf[2]) = ((xf[1] + shift).max(0.0), (xf[2] - shift).max(0.0));
        xf
    }

    /// Each quark and antiquark with its e²·x·f.
    fn quarks(&self, xf: Flavours) -> impl Iterator<Item = (i32, f64)> + Clone + use<> {
        (-self.flavours..=self.flavours).filter(|&q| q != 0).map(move |q| (q, charge_squared(q) * xf[q]))
    }

    fn f2(&self, xf: Flavours) -> f64 {
        self.quarks(xf).map(|quark| quark.1).sum()
    }

    /// JETSET's first-order α_s, from Λ₄ with thresholds at its quark masses.
    fn alpha_s(&self, q2: f64) -> f64 {
        let [charm, bottom] = crate::weigher::settings::DEFAULT_MASSES.map(|mass| mass * mass);
        let log = |q2: f64| (q2 / self.densities.lambda[0].powi(2)).ln();
        // 12π/α_s grows by 33 − 2f for each unit of ln Q².
        let inverse = 25.0 * log(q2) + 2.0 * (q2 / charm).ln().min(0.0) - 2.0 * (q2 / bottom).ln().max(0.0);
        12.0 * PI / inverse.max(1.2 * PI)
    }

    /// The event at a point of the unit hypercube, and its dσ/du in pb.
    fn trial(&self, space: &PhaseSpace, u: [f64; 4]) -> (Event, f64) {
        let Some((x, y, jacobian)) = space.point(u[0], u[1]) else { return (Event::default(), 0.0) };
        let q2 = x * y * self.beams.s();
        let mut event = Event { x, y, q2, xp: 1.0, zq: 1.0, nucleon: 1, process: LEADING_ORDER, ..Event::default() };
        let structure = match self.heavy {
            Some(quark) => heavy::complete(self, quark, &mut event, [u[2], u[3]]),
            None => y_plus(y) * self.f2(self.densities(x, q2, self.neutron_share)),
        };
        // dσ/d ln x d ln y = (4πα²/Q²)·½(1 + (1−y)²)·F₂ at leading order.
        let alpha = self.alpha.unwrap_or_else(|| running_alpha(q2));
        (event, PICOBARN * 4.0 * PI * alpha * alpha / q2 * structure * jacobian)
    }
}

pub struct Generator {
    pub setup: Setup,
    space: PhaseSpace,
    /// The integrated cross section in pb per nucleon.
    pub sigma: f64,
    /// Above every dσ/du seen.
    envelope: f64,
    trials: f64,
    sum_of_trials: f64,
}

/// An event with what else /LEPTOU/ holds of it.
pub struct Generated {
    pub event: Event,
    pub alpha_s: f64,
    /// The least z_q in force at this x and Q².
    pub z_min: f64,
}

impl Generator {
    pub fn new(setup: Setup) -> Result<Self> {
        let empty = || Error::setting("no events are possible with these beams and cuts. Check CUT(1..14)");
        let space = PhaseSpace::new(setup.beams, setup.cuts, setup.heavy.map(|quark| quark.1)).ok_or_else(empty)?;
        // Roberts's additive sequence, whose steps are powers of the root of g⁵ = g + 1.
        let steps = [1, 2, 3, 4].map(|power| 1.167_303_978_261_418_7f64.powi(-power));
        let (mut sum, mut largest) = (0.0, 0.0f64);
        for k in 0..INTEGRATION_POINTS {
            let (_, value) = setup.trial(&space, steps.map(|step| (0.5 + step * f64::from(k)).fract()));
            (sum, largest) = (sum + value, largest.max(value));
        }
        if !(sum > 0.0 && sum.is_finite()) {
            return Err(empty());
        }
        let sigma = sum / f64::from(INTEGRATION_POINTS);
        Ok(Self { setup, space, sigma, envelope: 1.25 * largest, trials: 0.0, sum_of_trials: 0.0 })
    }

    /// The Monte Carlo estimate of the cross section from the events so far.
    pub fn estimate(&self) -> f64 {
        self.sum_of_trials / self.trials.max(1.0)
    }

    pub fn next(&mut self, random: &mut Rand64) -> Generated {
        let mut event = loop {
            let (event, value) = self.setup.trial(&self.space, [(); 4].map(|()| random.rand_float()));
            (self.trials, self.sum_of_trials) = (self.trials + 1.0, self.sum_of_trials + value);
            self.envelope = self.envelope.max(value);
            if value > random.rand_float() * self.envelope {
                break event;
            }
        };
        let setup = &self.setup;
        if let Some((_, mass)) = setup.heavy {
            event.nucleon = 1 + i32::from(random.rand_float() < setup.neutron_share);
            let alpha_s = heavy::finish(setup, mass, &mut event, random);
            return Generated { event, alpha_s, z_min: 0.0 };
        }
        // As in LEPTO, the nucleon follows the cross sections, and the quark ignores the nucleon.
        let xf = setup.densities(event.x, event.q2, setup.neutron_share);
        if setup.neutron_share > 0.0 {
            let neutrons = setup.neutron_share * setup.f2(setup.densities(event.x, event.q2, 1.0));
            event.nucleon = 1 + i32::from(random.rand_float() * setup.f2(xf) <= neutrons);
        }
        let w2 = setup.beams.w2(event.x, event.y);
        let quarks = setup.quarks(xf).map(|(q, weight)| (q, weight * threshold_factor(q, w2).max(0.0)));
        event.flavour = draw(random, quarks).unwrap_or(2);
        let z_min = setup
            .matrix_elements
            .map_or(0.0, |cuts| first_order::radiate(setup, cuts, setup.f2(xf), &mut event, random));
        Generated { event, alpha_s: setup.alpha_s(event.q2), z_min }
    }
}

#[cfg(test)]
mod tests;
