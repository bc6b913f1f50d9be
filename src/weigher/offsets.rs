//! What the paper's weights average to at each (x, y, Q²), in the events that LEPTO really makes.
//! The scheme `matched` gives the difference from the prediction to the leading-order events.
//!
//! The integrals are kept on the prediction's lattice. Each is worked out when the first event
//! needs it, since a run covers only a small part of the lattice, and few of the layers.

use super::first_order::{self, CLASSES, ClassDensities, LAYERS};
use super::options::Generation;
use super::polarization::Polarization;
use crate::math::add_scaled;
use crate::math::lattice::{Corner, Point};
use crate::math::rows::{self, Lanes, Rows};
use crate::physics::event::InForce;
use crate::physics::lepto::{self, Cutoffs, logit, threshold_factor};
use crate::physics::partonic::y_plus;
use crate::physics::target::Mixture;
use crate::prediction::Recipe;
use std::array::from_fn;
use std::sync::{Arc, OnceLock};
use wide::f32x4;

/// Where LEPTO raises the cut, it does so in small steps until leading order has some chance left.
/// This is the mean of that chance, by our integrals at its cuts, at 18 × 275 GeV.
const MEAN_REST: f32 = 0.016;
/// The share is known to about 0.02. Below this one, that is more than a tenth of the offset.
pub const SAFE_SHARE: f64 = 0.15;
/// Keeps the offset finite where the first-order events take nearly all.
const LEAST_SHARE: f64 = 0.01;

/// A mean over the events of one class at a node. For leading-order events it is their ΔF/F. For a
/// layer of first-order events it is their spin-dependent rate, over α_s and the leading-order F₂.
struct Mean {
    subsets: f32x4,
    /// For a layer: the transverse and the longitudinal rate that LEPTO tries, and then those that
    /// it makes. For leading-order events: α_s, four times.
    rates: f32x4,
    members: Rows,
}

/// The classes of events: the leading-order ones, and then each layer.
const LEADING: usize = 0;
const FIRST_LAYER: usize = 1;

pub struct Offsets {
    recipe: Arc<Recipe>,
    sets: Arc<Polarization>,
    target: Mixture,
    generation: Generation,
    /// For each node in Q², the densities at every node in x.
    densities: Lazy<Lazy<ClassDensities>>,
    /// For each class and node in Q², the means at the nodes in x.
    means: Lazy<Lazy<Mean>>,
}

/// The mix of leading-order and first-order events at one point.
pub struct EventMix<'a> {
    /// The share that is of leading order.
    pub share: f64,
    /// The mean ΔF/F of the leading-order events.
    pub leading: [f64; 3],
    /// The first-order events' part of the mean weight, over the leading-order a_LL.
    pub first_order: [f64; 3],
    /// The means that make up `leading` + `first_order`/`share`, each with its factor.
    terms: [Option<(Corners<'a>, f32)>; 3],
}

/// A mean at the four nodes around a point, with their weights.
#[derive(Clone, Copy)]
struct Corners<'a>([(&'a Mean, f32); 4]);

impl Corners<'_> {
    fn between(&self, value: impl Fn(&Mean) -> f32x4) -> f32x4 {
        (self.0.iter().map(|&(mean, weight)| value(mean) * weight)).sum()
    }
}

/// A list whose entries are made when they are first needed.
type Lazy<T> = Vec<OnceLock<T>>;

fn unset<T>(count: usize) -> Lazy<T> {
    (0..count).map(|_| OnceLock::new()).collect()
}

fn subsets(values: f32x4) -> [f64; 3] {
    from_fn(|subset| values.to_array()[subset].into())
}

/// How far LEPTO has raised the cut on z_q: a layer, and the fraction of the way to the next.
/// `tried` gives the chance of a first-order event in a layer.
fn depth(
    cutoffs: &Cutoffs,
    in_force: Option<InForce>,
    tried: impl Fn(usize) -> f32,
) -> (usize, f32) {
    match in_force {
        Some(InForce { z_min, .. }) if z_min > 1.0001 * cutoffs.z_min => {
            let depth = (1.0 + logit(z_min) / first_order::reach(cutoffs)) * (LAYERS - 1) as f64;
            let layer = (depth as usize).min(LAYERS - 2);
            (layer, (depth - layer as f64).min(1.0) as f32)
        }
        None if tried(0) > 1.0 => {
            let goal = 1.0 - MEAN_REST;
            let layer = (0..LAYERS - 2).find(|&layer| tried(layer + 1) <= goal);
            let layer = layer.unwrap_or(LAYERS - 2);
            (
                layer,
                (tried(layer) - goal) / (tried(layer) - tried(layer + 1)),
            )
        }
        _ => (0, 0.0),
    }
}

impl Offsets {
    pub fn new(
        recipe: Arc<Recipe>,
        sets: Arc<Polarization>,
        target: Mixture,
        generation: Generation,
    ) -> Self {
        let lattice = &recipe.lattice;
        Self {
            densities: unset(lattice.q2.nodes.len()),
            means: unset((FIRST_LAYER + LAYERS) * lattice.q2.nodes.len()),
            recipe,
            sets,
            target,
            generation,
        }
    }

    #[cold]
    fn make_mean(&self, class: usize, node: Corner) -> Mean {
        let lattice = &self.recipe.lattice;
        let set = &self.sets.polarized;
        let x = lattice.x.nodes[node.x];
        let q2 = lattice.q2.nodes[node.q2];
        let line = self.densities[node.q2].get_or_init(|| unset(lattice.x.nodes.len()));
        let at_node = |index: usize| {
            let x = lattice.x.nodes[index];
            let heaviest = self.generation.flavours;
            line[index]
                .get_or_init(|| ClassDensities::at(&self.sets, &self.target, heaviest, x, q2))
        };
        let here = at_node(node.x);
        let over = |norm: f64| if norm > 0.0 { 1.0 / norm } else { 0.0 };
        let mut values = vec![0.0; set.columns()];
        let rates = match (class, self.generation.cutoffs) {
            (FIRST_LAYER.., Some(cutoffs)) => {
                let layer = class - FIRST_LAYER;
                let own = first_order::integrate(
                    &cutoffs,
                    &lattice.x,
                    at_node,
                    [x, q2],
                    layer,
                    values.len(),
                );
                let per_f2 = over(here.unpolarized[..CLASSES.len()].iter().sum());
                add_scaled(&mut values, per_f2, &own.spins);
                [own.tried[0], own.tried[1], own.made[0], own.made[1]].map(|rate| rate * per_f2)
            }
            _ => {
                let kept = CLASSES.map(|flavour| threshold_factor(flavour, lepto::w2(x, q2)));
                let per_f = over(kept.iter().zip(here.unpolarized).map(|(a, b)| a * b).sum());
                for (class, kept) in kept.into_iter().enumerate() {
                    here.polarized.accumulate(class, kept * per_f, &mut values);
                }
                [lepto::alpha_s(self.sets.unpolarized.lambda[0], q2); 4]
            }
        };
        let mut members = Rows::zeros(1, set.members());
        members.set_row(0, &values[..set.members()]);
        values.truncate(set.subsets.len());
        Mean {
            subsets: f32x4::new(from_fn(|k| values.get(k).map_or(0.0, |&own| own as f32))),
            rates: f32x4::new(rates.map(|rate| rate as f32)),
            members,
        }
    }

    fn corners(&self, class: usize, point: &Point) -> Corners<'_> {
        let lattice = &self.recipe.lattice;
        Corners(point.corners().map(|node| {
            let line = &self.means[class * lattice.q2.nodes.len() + node.q2];
            let slot = &line.get_or_init(|| unset(lattice.x.nodes.len()))[node.x];
            (
                slot.get_or_init(|| self.make_mean(class, node)),
                node.weight,
            )
        }))
    }

    /// `in_force` has LEPTO's α_s and cut on z_q in the event, where they are known.
    pub fn at(&self, point: &Point, y: f64, in_force: Option<InForce>) -> EventMix<'_> {
        let leading = self.corners(LEADING, point);
        let mut mix = EventMix {
            share: 1.0,
            leading: subsets(leading.between(|mean| mean.subsets)),
            first_order: [0.0; 3],
            terms: [Some((leading, 1.0)), None, None],
        };
        let Some(cutoffs) = &self.generation.cutoffs else {
            return mix;
        };
        let usual_alpha_s = || leading.between(|mean| mean.rates).to_array()[0];
        let alpha_s = in_force.map_or_else(usual_alpha_s, |own| own.alpha_s as f32);
        let longitudinal = ((1.0 - y) / y_plus(y)) as f32;
        // The chances that LEPTO tries a first-order event, and that it makes one.
        let chances = |layer: &Corners| {
            let rates = layer.between(|mean| mean.rates).to_array();
            [0, 2].map(|first| alpha_s * (rates[first] + longitudinal * rates[first + 1]))
        };
        let layer = |layer: usize| self.corners(FIRST_LAYER + layer, point);
        let (upper, fraction) = depth(cutoffs, in_force, |index| chances(&layer(index))[0]);
        let layers = [(upper, 1.0 - fraction), (upper + 1, fraction)]
            .map(|(index, part)| (part != 0.0).then(|| (layer(index), part)));
        let mut made = 0.0;
        let mut spins = f32x4::ZERO;
        for &(corners, part) in layers.iter().flatten() {
            made += part * chances(&corners)[1];
            spins += part * corners.between(|mean| mean.subsets);
        }
        mix.share = f64::from(1.0 - made).max(LEAST_SHARE);
        mix.first_order = subsets(spins * alpha_s);
        for (term, layer) in mix.terms[1..].iter_mut().zip(layers) {
            *term = layer.map(|(corners, part)| (corners, part * alpha_s / mix.share as f32));
        }
        mix
    }
}

impl EventMix<'_> {
    /// Takes from `sums` each member's `leading` + `first_order`/`share`.
    pub fn subtract_members(&self, sums: &mut [Lanes]) {
        for &(Corners(corners), factor) in self.terms.iter().flatten() {
            let rows = corners.map(|(mean, weight)| (mean.members.row(0), weight));
            rows::add_four(sums, rows, -f64::from(factor));
        }
    }
}
