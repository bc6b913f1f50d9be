//! Integrals over the first-order events that LEPTO really makes, at one x and Q².
//!
//! This integrates the rule of `physics::lepto`. LEPTO may raise the cut on z_q, so the integrals
//! are made in layers, evenly spaced in ln((1 − z_min)/z_min) from the cut-off down to 0.
//!
//! With the photon's partonic cross sections dσ = Y₊·T + (1 − y)·L and dΔσ = Y₋·Δ, the rate is
//! F·(even·dσ + odd·dΔσ) and its spin-dependent part is ΔF·(odd·dσ + even·dΔσ), where even and odd
//! are the couplings of `physics::charges`.

use super::polarization::Polarization;
use crate::math::add_scaled;
use crate::math::lattice::Ruler;
use crate::math::quadrature::gauss;
use crate::math::rows::{Rows, add_four};
use crate::physics::charges::{Charge, Charges};
use crate::physics::event::Process;
use crate::physics::flavours::Flavours;
use crate::physics::lepto::{self, Cutoffs, logistic, logit, threshold_factor};
use crate::physics::partonic::integrated::{Integrands, Limit};
use crate::physics::partonic::s_hat;
use crate::physics::showers;
use crate::physics::target::Mixture;
use std::array::from_fn;

pub const LAYERS: usize = 10;
/// One panel of Gauss's rule spans at most this much of ln(x_p/(1 − x_p)).
const PANEL: f64 = 3.0;

/// One quark of each mass. The class of d holds u too.
const CLASSES: [i32; 4] = [1, 3, 4, 5];
const GLUON: usize = CLASSES.len();
const PARTONS: usize = GLUON + 1;

fn class_of(flavour: i32) -> usize {
    (flavour.unsigned_abs() as usize).saturating_sub(2)
}

/// The couplings that densities are summed with. The rate needs the first two, and ΔF needs only
/// the first for the photon.
const COUPLINGS: [fn(Charge) -> f64; 4] = [
    |charge| charge.sum.even,
    |charge| charge.sum.odd,
    |charge| charge.difference.even,
    |charge| charge.difference.odd,
];

/// The terms of the spin-dependent rate: each is one of the [`COUPLINGS`] with T (0), L (1) or
/// Δ (2). The first three make up A_LL, and the others A_N. The photon has only the first.
pub const TERMS: [(usize, usize); 6] = [(0, 2), (1, 0), (1, 1), (2, 2), (3, 0), (3, 1)];

/// What the events at one Q² are drawn from.
pub struct Partons<'a> {
    pub sets: &'a Polarization,
    pub target: &'a Mixture,
    pub charges: Charges,
    /// The heaviest flavour that is struck.
    pub heaviest: i32,
    pub has_flavour_thresholds: bool,
    /// Whether LEPTO's showers lose some of the events.
    pub has_showers: bool,
    /// How many of the [`TERMS`] the boson has.
    pub terms: usize,
    pub q2: f64,
}

/// The densities at one point, for each of the [`CLASSES`] summed with its couplings, and then the
/// gluon's.
pub struct ClassDensities {
    /// x·f with the even and with the odd coupling.
    unpolarized: [[f64; 2]; PARTONS],
    /// x·Δf, by coupling and class: a row with the polarized set's columns.
    polarized: Rows,
}

/// The integrals of one class of events. A rate is given by its factors of Y₊, 1 − y and Y₋.
#[derive(Default)]
pub struct Integrals {
    /// The rate within the cut-offs.
    pub tried: [f64; 3],
    /// The rate of the events whose partons have room for their masses.
    pub made: [f64; 3],
    /// The rate of the events that survive the showers too.
    pub kept: [f64; 3],
    /// The spin-dependent rate of the kept events, for each term and each of the set's columns.
    pub spins: Vec<Vec<f64>>,
}

/// ln((1 − z_min)/z_min) of the first layer.
pub fn reach(cutoffs: &Cutoffs) -> f64 {
    -logit(cutoffs.z_min)
}

/// The rate of partons with this even and odd density, from T, L and Δ.
fn rate([even, odd]: [f64; 2], [t, l, delta]: [f64; 3]) -> [f64; 3] {
    [even * t, even * l, odd * delta]
}

impl Partons<'_> {
    /// How many of the [`COUPLINGS`] the terms need.
    fn couplings(&self) -> usize {
        TERMS[self.terms - 1].0 + 1
    }

    fn no_integrals(&self) -> Integrals {
        Integrals {
            spins: vec![vec![0.0; self.sets.polarized.columns()]; self.terms],
            ..Integrals::default()
        }
    }

    pub fn densities(&self, x: f64) -> ClassDensities {
        let proton = self.sets.unpolarized.quick_xf(x, self.q2);
        let xf = self.target.generated(&proton);
        let couplings = COUPLINGS.map(|own| self.charges.by_flavour(self.heaviest.min(5), own));
        let weights = |coupling: usize, class: usize| {
            Flavours::from_fn(|parton| match parton {
                // A parton whose F is zero is never drawn.
                _ if xf[parton] == 0.0 => 0.0,
                0 if class == GLUON && coupling == 0 => 1.0,
                _ if class == class_of(parton) => couplings[coupling][parton],
                _ => 0.0,
            })
        };
        // Isospin is its own inverse, so it can act on the weights instead of on every member.
        let in_target = |row: usize| {
            self.target
                .polarized(&weights(row / PARTONS, row % PARTONS))
        };
        let in_target: Vec<_> = (0..self.couplings() * PARTONS).map(in_target).collect();
        let set = &self.sets.polarized;
        let sums = set.sums(x, self.q2, || proton, &in_target);
        let mut polarized = Rows::zeros(in_target.len(), set.columns());
        for (row, sums) in sums.chunks(set.columns()).enumerate() {
            polarized.set_row(row, sums);
        }
        ClassDensities {
            unpolarized: from_fn(|class| [0, 1].map(|coupling| weights(coupling, class).dot(&xf))),
            polarized,
        }
    }

    /// The leading-order events at a point with these densities. All are `tried`, but a heavy
    /// flavour may be drawn again near its threshold.
    pub fn leading_order(&self, here: &ClassDensities, x: f64) -> Integrals {
        const BORN: [f64; 3] = [1.0, 0.0, 1.0];
        let mut sums = self.no_integrals();
        for (class, flavour) in CLASSES.into_iter().enumerate() {
            let made = match self.has_flavour_thresholds {
                true => threshold_factor(flavour, lepto::w2(x, self.q2)),
                false => 1.0,
            };
            let kept = match self.has_showers {
                true => made * showers::leading_order(flavour, x, self.q2),
                false => made,
            };
            let rate = rate(here.unpolarized[class], BORN);
            add_scaled(&mut sums.tried, 1.0, &rate);
            add_scaled(&mut sums.made, made, &rate);
            add_scaled(&mut sums.kept, kept, &rate);
            for (spins, (coupling, part)) in sums.spins.iter_mut().zip(TERMS) {
                let row = coupling * PARTONS + class;
                here.polarized.accumulate(row, kept * BORN[part], spins);
            }
        }
        sums
    }

    /// The first-order events of one layer, over α_s. `at_node` gives the densities on each node of
    /// the `ruler`.
    pub fn first_order<'a>(
        &self,
        cutoffs: &Cutoffs,
        ruler: &Ruler,
        at_node: impl Fn(usize) -> &'a ClassDensities,
        x: f64,
        layer: usize,
    ) -> Integrals {
        let q2 = self.q2;
        let w2 = lepto::w2(x, q2);
        // The last layer has no range of z_q left.
        let reach = reach(cutoffs) * (1.0 - layer as f64 / (LAYERS - 1) as f64);
        let range = [-reach, reach].map(|t| Limit::at(logistic(t).0));
        let pairs =
            [1, 2, 3, 4, 5].map(|flavour| COUPLINGS.map(|own| own(self.charges.of_pair(flavour))));
        let mut sums = self.no_integrals();
        let rows = self.couplings() * PARTONS;
        let mut polarized = Rows::zeros(rows, self.sets.polarized.columns());
        let points =
            |[low, high]: [f64; 2]| gauss(low, high, ((high - low) / PANEL).ceil() as usize);
        for (t, weight) in cutoffs.smooth_spans(x, q2).into_iter().flat_map(points) {
            let (xp, jacobian) = logistic(t);
            let measure = weight * jacobian;
            let s_hat = s_hat(q2, xp);
            let xi = ruler.span(x / xp);
            let nodes: [_; 4] = from_fn(|k| (at_node(xi.first + k), xi.weights[k]));
            let mut unpolarized = [[0.0; 2]; PARTONS];
            for (node, weight) in nodes {
                let values = node.unpolarized.as_flattened();
                add_scaled(unpolarized.as_flattened_mut(), weight.into(), values);
            }
            for row in 0..rows {
                let terms = nodes.map(|(node, weight)| (node.polarized.row(row), weight));
                add_four(polarized.cleared(row), terms, 1.0);
            }
            let mut open_pairs = [[0.0; COUPLINGS.len()]; GLUON];
            for flavour in cutoffs.open_flavours(s_hat) {
                let pair = &pairs[flavour as usize - 1];
                add_scaled(&mut open_pairs[class_of(flavour)], 1.0, pair);
            }

            for process in [Process::Compton, Process::Fusion] {
                let integrands = Integrands::at(process, xp);
                let within_cuts = integrands.between(range);
                for (class, flavour) in CLASSES.into_iter().enumerate() {
                    let density = match process {
                        Process::Compton => unpolarized[class],
                        _ => [open_pairs[class][0] * unpolarized[GLUON][0], 0.0],
                    };
                    add_scaled(&mut sums.tried, measure, &rate(density, within_cuts));
                    let made = measure * threshold_factor(flavour, w2);
                    let room = cutoffs.room(process, flavour, x, q2, xp);
                    let Some(room) = room.filter(|_| made * density[0] != 0.0) else {
                        continue;
                    };
                    let room = room.map(|zq| Limit::at(zq.clamp(1e-9, 1.0 - 1e-9)));
                    let parts = integrands.between(range.map(|end| end.clamped(room)));
                    let kept = match process {
                        _ if !self.has_showers => made,
                        Process::Compton => made * showers::compton(flavour, x, q2, xp),
                        _ => made * showers::fusion(x, q2, xp),
                    };
                    add_scaled(&mut sums.made, made, &rate(density, parts));
                    add_scaled(&mut sums.kept, kept, &rate(density, parts));
                    for (spins, (coupling, part)) in sums.spins.iter_mut().zip(TERMS) {
                        let (row, factor) = match process {
                            Process::Compton => (coupling * PARTONS + class, 1.0),
                            _ => (GLUON, open_pairs[class][coupling]),
                        };
                        polarized.accumulate(row, factor * kept * parts[part], spins);
                    }
                }
            }
        }
        sums
    }
}
