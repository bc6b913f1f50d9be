//! Integrals over the first-order events that LEPTO really makes, at one x and Q².
//!
//! This integrates the rule of `physics::lepto`. LEPTO may raise the cut on z_q, so the integrals
//! are made in layers, evenly spaced in ln((1 − z_min)/z_min) from the cut-off down to 0.

use super::polarization::Polarization;
use crate::math::add_scaled;
use crate::math::lattice::Ruler;
use crate::math::quadrature::gauss;
use crate::math::rows::{Rows, add_four};
use crate::physics::event::Process;
use crate::physics::flavours::{Flavours, charge_squared};
use crate::physics::lepto::{self, Cutoffs, logistic, logit, threshold_factor};
use crate::physics::partonic::integrated::{Integrands, Limit};
use crate::physics::partonic::s_hat;
use crate::physics::target::Mixture;
use std::array::from_fn;

pub const LAYERS: usize = 10;
/// One quark of each mass. The class of d holds u too.
pub const CLASSES: [i32; 4] = [1, 3, 4, 5];
const GLUON: usize = CLASSES.len();

fn class_of(flavour: i32) -> usize {
    (flavour.unsigned_abs() as usize).saturating_sub(2)
}

/// Σ e²·x·f and Σ e²·x·Δf at one point, for each of the [`CLASSES`], and then the gluon's x·f.
pub struct ClassDensities {
    pub unpolarized: [f64; GLUON + 1],
    /// For each class, a row with the polarized set's columns.
    pub polarized: Rows,
}

impl ClassDensities {
    /// `heaviest` is the heaviest flavour that LEPTO strikes.
    pub fn at(sets: &Polarization, target: &Mixture, heaviest: i32, x: f64, q2: f64) -> Self {
        let proton = sets.unpolarized.quick_xf(x, q2);
        let xf = target.generated(&proton);
        let weights: [Flavours; GLUON + 1] = from_fn(|class| {
            Flavours::from_fn(|parton| match parton {
                // A parton whose F is zero is never drawn.
                _ if xf[parton] == 0.0 || parton.abs() > heaviest.min(5) => 0.0,
                0 if class == GLUON => 1.0,
                _ if parton != 0 && class == class_of(parton) => charge_squared(parton),
                _ => 0.0,
            })
        });
        // Isospin is its own inverse, so it can act on the weights instead of on every member.
        let in_target = weights.map(|weights| target.polarized(&weights));
        let columns = sets.polarized.columns();
        let sums = sets.polarized.sums(x, q2, || proton, &in_target);
        let mut polarized = Rows::zeros(GLUON + 1, columns);
        for (class, sums) in sums.chunks(columns).enumerate() {
            polarized.set_row(class, sums);
        }
        Self {
            unpolarized: weights.map(|weights| weights.dot(&xf)),
            polarized,
        }
    }

    /// Becomes the sum of the densities at four `nodes`, each times its weight.
    fn interpolate(&mut self, nodes: [(&Self, f32); 4]) {
        self.unpolarized = [0.0; GLUON + 1];
        for (node, weight) in nodes {
            add_scaled(&mut self.unpolarized, weight.into(), &node.unpolarized);
        }
        for class in 0..=GLUON {
            let rows = nodes.map(|(node, weight)| (node.polarized.row(class), weight));
            add_four(self.polarized.cleared(class), rows, 1.0);
        }
    }
}

/// The integrals of one layer, over α_s.
#[derive(Default)]
pub struct Integrals {
    /// The transverse and the longitudinal rate within the cut-offs.
    pub tried: [f64; 2],
    /// The same for the events whose partons have room for their masses.
    pub made: [f64; 2],
    /// The spin-dependent rate of those events, for each of the polarized set's columns.
    pub spins: Vec<f64>,
}

/// ln((1 − z_min)/z_min) of the first layer.
pub fn reach(cutoffs: &Cutoffs) -> f64 {
    -logit(cutoffs.z_min)
}

/// The integrals of one layer, for so many `columns`. `at_node` gives the densities at this Q² on
/// each node of the `ruler`.
pub fn integrate<'a>(
    cutoffs: &Cutoffs,
    ruler: &Ruler,
    at_node: impl Fn(usize) -> &'a ClassDensities,
    [x, q2]: [f64; 2],
    layer: usize,
    columns: usize,
) -> Integrals {
    // The last layer has no range of z_q left.
    let reach = reach(cutoffs) * (1.0 - layer as f64 / (LAYERS - 1) as f64);
    let range = [-reach, reach].map(|t| Limit::at(logistic(t).0));
    let mut sums = Integrals::default();
    sums.spins.resize(columns, 0.0);
    let mut incoming = ClassDensities {
        unpolarized: [0.0; GLUON + 1],
        polarized: Rows::zeros(GLUON + 1, columns),
    };
    let span = cutoffs.span(x, q2).into_iter();
    for (t, weight) in span.flat_map(|[low, high]| gauss(low, high, 3)) {
        let (xp, jacobian) = logistic(t);
        let xi = ruler.span(x / xp);
        incoming.interpolate(from_fn(|k| (at_node(xi.first + k), xi.weights[k])));
        let mut open_charges = [0.0; GLUON];
        for flavour in cutoffs.open_flavours(s_hat(q2, xp)) {
            open_charges[class_of(flavour)] += charge_squared(flavour);
        }
        for process in [Process::Compton, Process::Fusion] {
            let integrands = Integrands::at(process, xp);
            let mut flux = 0.0;
            for (class, flavour) in CLASSES.into_iter().enumerate() {
                let (parton, charges) = match process {
                    Process::Compton => (class, 1.0),
                    _ => (GLUON, open_charges[class]),
                };
                let density = incoming.unpolarized[parton];
                let measure = charges * weight * jacobian;
                flux += measure * density;
                let kept = measure * threshold_factor(flavour, lepto::w2(x, q2));
                let room = cutoffs.room(process, flavour, x, q2, xp);
                let Some(room) = room.filter(|_| kept * density != 0.0) else {
                    continue;
                };
                let room = room.map(|zq| Limit::at(zq.clamp(1e-9, 1.0 - 1e-9)));
                let [t, l, delta] = integrands.between(range.map(|end| end.clamped(room)));
                add_scaled(&mut sums.made, kept * density, &[t, l]);
                incoming
                    .polarized
                    .accumulate(parton, kept * delta, &mut sums.spins);
            }
            add_scaled(&mut sums.tried, flux, &integrands.between(range));
        }
    }
    sums
}
