//! What the paper's weights average to at each (x, y, Q²), in the events that LEPTO really makes.
//! The scheme `matched` gives the difference from the prediction to the leading-order events.
//!
//! The integrals are kept on the prediction's lattice. Each is worked out when the first event
//! needs it, since a run covers only a small part of the lattice, and few of the layers.

use super::factors::Born;
use super::first_order::{self, ClassDensities, LAYERS, Partons, TERMS};
use super::options::Generation;
use super::polarization::Polarization;
use crate::math::lattice::{Corner, Point};
use crate::math::rows::{self, Lanes, Rows};
use crate::physics::charges::Charges;
use crate::physics::electroweak::{Current, Exchange};
use crate::physics::event::InForce;
use crate::physics::lepto::{self, Cutoffs, Remnant, logit};
use crate::physics::partonic::{y_minus, y_plus};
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
const LEAST_SHARE: f32 = 0.01;

/// The integrals of one class of events at a node, over the leading-order F₂. `first_order` says
/// what they are. What the photon needs comes first, within one cache line.
#[repr(C)]
struct Mean {
    /// Leading-order events have α_s as a fourth number.
    tried: f32x4,
    made: f32x4,
    kept: f32x4,
    /// For each term, the subsets.
    spins: [f32x4; TERMS.len()],
    /// For each term, the members.
    members: Rows,
}

/// The factor of each term in the mean of a weight.
pub type Coefficients = [f64; TERMS.len()];

/// The coefficients for the means of the paper's weights for A_LL, A_1 and A_N, as
/// `factors` makes those weights.
pub fn means(y: f64, d: f64, current: &Current, born: Option<&Born>) -> [Coefficients; 3] {
    let scale = born.map_or(1.0, |born| born.drawn_over_real);
    let [plus, longitudinal, minus] = [y_plus(y), 1.0 - y, y_minus(y)].map(|own| own * scale);
    let g1 = born.map_or(1.0, |born| born.rate_over_f1) * minus / d;
    [
        [minus, plus, longitudinal, 0.0, 0.0, 0.0],
        [g1, 0.0, 0.0, g1 * current.mean_helicity(), 0.0, 0.0],
        [0.0, 0.0, 0.0, minus, plus, longitudinal],
    ]
}

/// All that the integrals depend on besides the sets.
#[derive(Clone, Copy, PartialEq)]
pub struct Setup {
    pub target: Mixture,
    pub generation: Generation,
    pub current: Current,
    pub has_flavour_thresholds: bool,
}

/// The classes of events: the leading-order ones, and then each layer.
const LEADING: usize = 0;
const FIRST_LAYER: usize = 1;

pub struct Offsets {
    recipe: Arc<Recipe>,
    sets: Arc<Polarization>,
    setup: Setup,
    /// For each node in Q², the densities at every node in x.
    densities: Lazy<Lazy<ClassDensities>>,
    /// For each class and node in Q², the means at the nodes in x.
    means: Lazy<Lazy<Mean>>,
}

/// The mix of leading-order and first-order events at one point.
pub struct EventMix<'a> {
    /// The share that is of leading order.
    pub share: f64,
    /// The leading-order events and up to two layers, each with its factor in a mean.
    classes: [Option<(Corners<'a>, f32)>; 3],
    /// How many terms the boson has.
    terms: usize,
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
    pub fn new(recipe: Arc<Recipe>, sets: Arc<Polarization>, setup: Setup) -> Self {
        let lattice = &recipe.lattice;
        Self {
            densities: unset(lattice.q2.nodes.len()),
            means: unset((FIRST_LAYER + LAYERS) * lattice.q2.nodes.len()),
            recipe,
            sets,
            setup,
        }
    }

    fn terms(&self) -> usize {
        match self.setup.current.exchange {
            Exchange::Photon => 1,
            _ => TERMS.len(),
        }
    }

    #[cold]
    fn make_mean(&self, class: usize, node: Corner) -> Mean {
        let lattice = &self.recipe.lattice;
        let set = &self.sets.polarized;
        let x = lattice.x.nodes[node.x];
        let q2 = lattice.q2.nodes[node.q2];
        let cutoffs = self.setup.generation.cutoffs.as_ref();
        let partons = Partons {
            sets: &self.sets,
            target: &self.setup.target,
            charges: Charges::at(&self.setup.current, q2),
            heaviest: self.setup.generation.flavours,
            has_flavour_thresholds: self.setup.has_flavour_thresholds,
            has_showers: cutoffs.is_some_and(|own| own.remnant == Remnant::Showers),
            terms: self.terms(),
            q2,
        };
        let line = self.densities[node.q2].get_or_init(|| unset(lattice.x.nodes.len()));
        let at_node = |k: usize| line[k].get_or_init(|| partons.densities(lattice.x.nodes[k]));

        let leading = partons.leading_order(at_node(node.x), x);
        let over = |norm: f64| if norm > 0.0 { 1.0 / norm } else { 0.0 };
        let per_f2 = over(leading.tried[0]);
        let (own, per_made) = match (class, cutoffs) {
            (FIRST_LAYER.., Some(cutoffs)) => {
                let layer = class - FIRST_LAYER;
                let own = partons.first_order(cutoffs, &lattice.x, at_node, x, layer);
                (own, per_f2)
            }
            // The thresholds change the flavours of leading-order events, and not their number.
            _ => {
                let per_made = over(leading.made[0]);
                (leading, per_made)
            }
        };

        let lanes = |values: &[f64], factor: f64| {
            f32x4::new(from_fn(|k| {
                values.get(k).map_or(0.0, |own| own * factor) as f32
            }))
        };
        let alpha_s = lepto::alpha_s(self.sets.unpolarized.lambda[0], q2);
        let mut mean = Mean {
            tried: lanes(&own.tried, per_f2) + lanes(&[0.0, 0.0, 0.0, alpha_s], 1.0),
            made: lanes(&own.made, per_made),
            kept: lanes(&own.kept, per_made),
            spins: Default::default(),
            members: Rows::zeros(self.terms(), set.members()),
        };
        for (term, spins) in own.spins.iter().enumerate() {
            mean.spins[term] = lanes(&spins[..set.subsets.len()], per_made);
            for (member, spin) in spins[..set.members()].iter().enumerate() {
                mean.members.set(term, member, spin * per_made);
            }
        }
        mean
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
        let y_factors = f32x4::new([y_plus(y), 1.0 - y, y_minus(y), 0.0].map(|own| own as f32));
        let rate = |factors: f32x4| (factors * y_factors).reduce_add();
        let over = |rate: f32| if rate > 0.0 { 1.0 / rate } else { 0.0 };
        let leading = self.corners(LEADING, point);
        let per_leading = over(rate(leading.between(|mean| mean.made)));
        let mut mix = EventMix {
            share: 1.0,
            classes: [Some((leading, per_leading)), None, None],
            terms: self.terms(),
        };
        let Some(cutoffs) = &self.setup.generation.cutoffs else {
            return mix;
        };

        let born = leading.between(|mean| mean.tried);
        let alpha_s = in_force.map_or(born.to_array()[3], |own| own.alpha_s as f32);
        // This turns a first-order rate into a chance.
        let to_chance = alpha_s * over(rate(born));
        let layer = |layer: usize| self.corners(FIRST_LAYER + layer, point);
        let tried = |index| to_chance * rate(layer(index).between(|mean| mean.tried));
        let (upper, fraction) = depth(cutoffs, in_force, tried);
        let parts = [(upper, 1.0 - fraction), (upper + 1, fraction)];
        let as_drawn = match in_force.and_then(|own| own.chance) {
            Some(chance) => {
                let used = parts.iter().filter(|(_, part)| *part != 0.0);
                chance as f32 * over(used.map(|&(index, part)| part * tried(index)).sum())
            }
            None => 1.0,
        };
        let layers = parts.map(|(index, part)| {
            (part != 0.0).then(|| (layer(index), part * to_chance * as_drawn))
        });
        let mut made = 0.0;
        let mut kept = 0.0;
        for (corners, factor) in layers.iter().flatten() {
            made += factor * rate(corners.between(|mean| mean.made));
            kept += factor * rate(corners.between(|mean| mean.kept));
        }
        // An event that the showers lose is replaced by one at another point.
        let rest = (1.0 - made).max(LEAST_SHARE);
        let leading_kept = rest * per_leading * rate(leading.between(|mean| mean.kept));
        let per_all = over(leading_kept + kept);
        mix.share = (leading_kept * per_all).max(LEAST_SHARE).into();
        mix.classes[0] = Some((leading, per_leading * rest * per_all));
        for (class, layer) in mix.classes[1..].iter_mut().zip(layers) {
            *class = layer.map(|(corners, factor)| (corners, factor * per_all));
        }
        mix
    }
}

impl EventMix<'_> {
    /// Calls `add` with each class and term that a mean has, and its factor.
    fn for_each_term(&self, mean: &Coefficients, mut add: impl FnMut(&Corners, usize, f64)) {
        let terms = mean[..self.terms].iter().enumerate();
        for (term, coefficient) in terms.filter(|(_, coefficient)| **coefficient != 0.0) {
            for (corners, factor) in self.classes.iter().flatten() {
                add(corners, term, coefficient * f64::from(*factor));
            }
        }
    }

    /// The mean of one of the paper's weights over all events at this point, for each subset.
    pub fn mean(&self, mean: &Coefficients) -> [f64; 3] {
        let mut sums = f32x4::ZERO;
        self.for_each_term(mean, |corners, term, factor| {
            sums += corners.between(|own| own.spins[term]) * factor as f32;
        });
        from_fn(|subset| sums.to_array()[subset].into())
    }

    /// Adds each member's mean, times `scale`.
    pub fn add_members(&self, mean: &Coefficients, scale: f64, sums: &mut [Lanes]) {
        self.for_each_term(mean, |corners, term, factor| {
            let rows = (corners.0).map(|(own, weight)| (own.members.row(term), weight));
            rows::add_four(sums, rows, scale * factor);
        });
    }
}
