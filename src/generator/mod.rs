//! The stand-in generator: unweighted parton-level events for photon exchange. It follows LEPTO's
//! conventions where a weight depends on them, and makes no hadrons. See `docs/generator.md`.

mod first_order;
mod heavy;
mod kinematics;
#[cfg(feature = "cli")]
pub mod run;

pub use crate::physics::beams::Beams;
pub use kinematics::Cuts;

use crate::error::{Error, Result};
use crate::physics::electroweak::{PICOBARN, running_alpha};
use crate::physics::event::{Collision, Nucleon};
use crate::physics::flavours::{Flavours, charge_squared};
use crate::physics::lepto::{self, Cutoffs, Remnant, threshold_factor};
use crate::physics::partonic::y_plus;
use crate::physics::showers;
use crate::physics::target::Mixture;
use crate::sets::unpolarized::Unpolarized;
use kinematics::{Kinematics, PhaseSpace};
use oorandom::Rand64;
use std::f64::consts::PI;
use std::sync::Arc;

/// Points of the quasi-random integration, which also finds the envelope.
const INTEGRATION_POINTS: u32 = 400_000;

pub struct Setup {
    pub beams: Beams,
    pub cuts: Cuts,
    pub densities: Arc<Unpolarized>,
    pub neutron_share: f64,
    /// The heaviest flavour struck, LST(12).
    pub flavours: i32,
    /// A fixed α, or `None` for the running one.
    pub alpha: Option<f64>,
    pub matrix_elements: Option<Cutoffs>,
    /// The flavour and mass, if massive fusion is all that is generated.
    pub heavy: Option<(i32, f64)>,
}

/// One of the `choices`, with a chance in proportion to its weight. `None` if all are zero.
fn draw<T>(random: &mut Rand64, choices: impl Iterator<Item = (T, f64)> + Clone) -> Option<T> {
    let total: f64 = choices.clone().map(|(_, weight)| weight).sum();
    let mut rest = random.rand_float() * total;
    let mut last = None;
    for (choice, weight) in choices.filter(|&(_, weight)| weight > 0.0) {
        last = Some(choice);
        rest -= weight;
        if rest < 0.0 {
            break;
        }
    }
    last
}

impl Setup {
    /// x·f per nucleon.
    fn densities(&self, x: f64, q2: f64, neutron_share: f64) -> Flavours {
        Mixture::of_lepto(neutron_share).generated(&self.densities.quick_xf(x, q2))
    }

    /// Each quark and antiquark with its e²·x·f.
    fn quarks(&self, xf: Flavours) -> impl Iterator<Item = (i32, f64)> + Clone + use<> {
        (-self.flavours..=self.flavours)
            .filter(|&q| q != 0)
            .map(move |q| (q, charge_squared(q) * xf[q]))
    }

    fn f2(&self, xf: Flavours) -> f64 {
        self.quarks(xf).map(|(_, share)| share).sum()
    }

    fn alpha_s(&self, q2: f64) -> f64 {
        lepto::alpha_s(self.densities.lambda[0], q2)
    }

    /// The event at a point of the unit hypercube, and its dσ/du in pb.
    fn trial(&self, space: &PhaseSpace, u: [f64; 4]) -> (Collision, f64) {
        let Some(Kinematics { x, y, jacobian }) = space.point(u[0], u[1]) else {
            return (Collision::default(), 0.0);
        };
        let q2 = x * y * self.beams.s();
        let mut event = Collision {
            x,
            y,
            q2,
            xp: 1.0,
            zq: 1.0,
            ..Collision::default()
        };
        let structure = match self.heavy {
            Some(quark) => heavy::complete(self, quark, &mut event, [u[2], u[3]]),
            None => y_plus(y) * self.f2(self.densities(x, q2, self.neutron_share)),
        };
        // dσ/d ln x d ln y = (4πα²/Q²)·½(1 + (1−y)²)·F₂ at leading order.
        let alpha = self.alpha.unwrap_or_else(|| running_alpha(q2));
        let sigma = PICOBARN * 4.0 * PI * alpha * alpha / q2 * structure * jacobian;
        (event, sigma)
    }
}

pub struct Generator {
    pub setup: Setup,
    space: PhaseSpace,
    /// The integrated cross section in pb per nucleon.
    pub sigma: f64,
    /// A bound above every dσ/du seen so far.
    envelope: f64,
    trials: f64,
    sum_of_trials: f64,
}

/// An event with what else /LEPTOU/ holds of it.
pub struct Generated {
    pub event: Collision,
    pub alpha_s: f64,
    /// The least z_q in force at this x and Q².
    pub z_min: f64,
}

impl Generator {
    pub fn new(setup: Setup) -> Result<Self> {
        let empty =
            || Error::setting("no events are possible with these beams and cuts. Check CUT(1..14)");
        let mass = setup.heavy.map(|(_, mass)| mass);
        let space = PhaseSpace::new(setup.beams, setup.cuts, mass).ok_or_else(empty)?;
        // Roberts's additive sequence, whose steps are powers of the root of g⁵ = g + 1.
        let steps = [1, 2, 3, 4].map(|power| 1.167_303_978_261_418_7f64.powi(-power));
        let mut sum = 0.0;
        let mut largest = 0.0f64;
        for k in 0..INTEGRATION_POINTS {
            let u = steps.map(|step| (0.5 + step * f64::from(k)).fract());
            let (_, value) = setup.trial(&space, u);
            sum += value;
            largest = largest.max(value);
        }
        if !(sum > 0.0 && sum.is_finite()) {
            return Err(empty());
        }
        let sigma = sum / f64::from(INTEGRATION_POINTS);
        Ok(Self {
            setup,
            space,
            sigma,
            envelope: 1.25 * largest,
            trials: 0.0,
            sum_of_trials: 0.0,
        })
    }

    /// The Monte Carlo estimate of the cross section from the events so far.
    pub fn estimate(&self) -> f64 {
        self.sum_of_trials / self.trials.max(1.0)
    }

    pub fn next(&mut self, random: &mut Rand64) -> Generated {
        let mut event = loop {
            let u = std::array::from_fn(|_| random.rand_float());
            let (event, value) = self.setup.trial(&self.space, u);
            self.trials += 1.0;
            self.sum_of_trials += value;
            self.envelope = self.envelope.max(value);
            if value > random.rand_float() * self.envelope {
                break event;
            }
        };
        let setup = &self.setup;
        let nucleon = |is_neutron| match is_neutron {
            true => Nucleon::Neutron,
            false => Nucleon::Proton,
        };
        if let Some((_, mass)) = setup.heavy {
            event.nucleon = nucleon(random.rand_float() < setup.neutron_share);
            let alpha_s = heavy::finish(setup, mass, &mut event, random);
            return Generated {
                event,
                alpha_s,
                z_min: 0.0,
            };
        }
        // As in LEPTO, the nucleon follows the cross sections, and the quark ignores the nucleon.
        let xf = setup.densities(event.x, event.q2, setup.neutron_share);
        if setup.neutron_share > 0.0 {
            let neutrons = setup.neutron_share * setup.f2(setup.densities(event.x, event.q2, 1.0));
            event.nucleon = nucleon(random.rand_float() * setup.f2(xf) <= neutrons);
        }
        let w2 = setup.beams.w2(event.x, event.y);
        let kept = |(q, weight)| (q, weight * threshold_factor(q, w2));
        let (event, z_min) = loop {
            let mut event = event;
            event.flavour = draw(random, setup.quarks(xf).map(kept)).unwrap_or(2);
            let Some(cuts) = setup.matrix_elements else {
                break (event, 0.0);
            };
            let z_min = first_order::radiate(setup, cuts, setup.f2(xf), &mut event, random);
            // What LEPTO's showers would lose is drawn again at the same point. The mix of events
            // there is then LEPTO's, and the cross section stays whole.
            if cuts.remnant != Remnant::Showers || random.rand_float() < showers::survival(&event) {
                break (event, z_min);
            }
        };
        Generated {
            event,
            alpha_s: setup.alpha_s(event.q2),
            z_min,
        }
    }
}

#[cfg(test)]
mod tests;
