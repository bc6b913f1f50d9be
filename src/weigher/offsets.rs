//! What the paper's weights average to at each (x, y, Q²), in the events that LEPTO really makes.
//! The scheme `matched` gives the difference from the prediction to the leading-order events.
//!
//! This integrates the rule of `physics::lepto`. LEPTO may raise the cut on z_q, so the integrals
//! are kept in layers, evenly spaced in ln((1 − z_min)/z_min) from the cut-off down to 0.

use super::{Generation, Polarization};
use crate::math::lattice::{Lattice, Point, Ruler};
use crate::math::quadrature::gauss;
use crate::math::rows::{Rows, Sum};
use crate::math::simd::prefetch;
use crate::physics::event::Process;
use crate::physics::flavours::{Flavours, charge_squared};
use crate::physics::lepto::{self, Cutoffs, logistic, logit, threshold_factor};
use crate::physics::partonic::integrated::{Integrands, Limit};
use crate::physics::partonic::{s_hat, y_plus};
use crate::physics::target::Mixture;
use std::array::from_fn;
use std::sync::Arc;
use wide::f32x4;

const LAYERS: usize = 10;
/// A quark of each mass. u has d's.
const CLASSES: [i32; 4] = [1, 3, 4, 5];
const GLUON: usize = CLASSES.len();
/// Where LEPTO raises the cut, it does so in small steps until leading order has some chance left.
/// This is the mean of that chance, by our integrals at its cuts, at 18 × 275 GeV.
const MEAN_REST: f32 = 0.016;
/// The share is known to about 0.02. Below this one, that is more than a tenth of the offset.
pub const SAFE_SHARE: f64 = 0.15;
/// Keeps the offset finite where the first-order events take nearly all.
const LEAST_SHARE: f64 = 0.01;

#[inline(always)]
fn three(values: f32x4) -> [f64; 3] {
    let [a, b, c, _] = values.to_array();
    [a.into(), b.into(), c.into()]
}

fn class_of(flavour: i32) -> usize {
    (flavour.unsigned_abs() as usize).saturating_sub(2)
}

/// Integrals over the first-order events, over α_s and the leading-order F₂.
#[derive(Clone, Copy, Default)]
struct Layer {
    /// T and L within the cut-offs, then T and L of the events that have room for their masses.
    rates: f32x4,
    /// Δ of those, for each subset.
    spins: f32x4,
}

/// All that most events need of a node, in one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Node {
    /// The mean ΔF/F of leading-order events for each subset, and α_s.
    leading: f32x4,
    first: Layer,
}

pub struct Offsets {
    usual: Vec<Node>,
    /// By layer and node. Empty with the matrix elements off.
    layers: Vec<Layer>,
    /// Each member's mean ΔF/F by node, and its Δ by layer and node.
    members: [Arc<Rows>; 2],
    nodes: usize,
    /// That of the first layer, and its ln((1 − z_min)/z_min).
    z_min: f64,
    reach: f64,
}

/// The events at one point.
pub struct Made {
    /// The share that is of leading order.
    pub share: f64,
    /// Their mean ΔF/F.
    pub leading: [f64; 3],
    /// The first-order events' part of the mean weight, over the leading-order a_LL.
    pub first_order: [f64; 3],
    /// The two layers in use, each with its factor in `first_order`.
    layers: [(usize, f32); 2],
}

/// Σ e²·x·f and Σ e²·x·Δf at one node, for each of the [`CLASSES`], and then the gluon's.
struct Densities {
    unpolarized: [f64; GLUON + 1],
    /// By class and column.
    polarized: Vec<f64>,
}

impl Densities {
    fn at(sets: &Polarization, target: &Mixture, struck: i32, x: f64, q2: f64) -> Self {
        let proton = sets.unpolarized.quick_xf(x, q2);
        let xf = target.generated(&proton);
        // A parton whose F is zero is never drawn.
        let weights: [Flavours; GLUON + 1] = from_fn(|class| {
            Flavours::from_fn(|parton| match parton {
                _ if xf[parton] == 0.0 || parton.abs() > struck.min(5) => 0.0,
                0 => f64::from(u8::from(class == GLUON)),
                _ => charge_squared(parton) * f64::from(u8::from(class == class_of(parton))),
            })
        });
        let polarized = sets.polarized.sums(
            x,
            q2,
            || proton,
            &weights.map(|weights| target.polarized(&weights)),
        );
        Self {
            unpolarized: weights.map(|weights| weights.dot(&xf)),
            polarized,
        }
    }

    /// From those at all nodes of the `ruler`.
    fn interpolate(&mut self, ruler: &Ruler, at_nodes: &[Self], xi: f64) {
        let span = ruler.span(xi);
        let ([a, b, c, d], w) = (
            from_fn(|k| &at_nodes[span.first + k]),
            span.weights.map(f64::from),
        );
        let sum = |values: [f64; 4]| {
            w[0] * values[0] + w[1] * values[1] + w[2] * values[2] + w[3] * values[3]
        };
        self.unpolarized = from_fn(|class| sum([a, b, c, d].map(|node| node.unpolarized[class])));
        self.polarized.clear();
        let columns = a
            .polarized
            .iter()
            .zip(&b.polarized)
            .zip(&c.polarized)
            .zip(&d.polarized);
        self.polarized
            .extend(columns.map(|(((&a, &b), &c), &d)| sum([a, b, c, d])));
    }
}

/// Each layer's rates, and its Δ by column, at one x and Q².
fn integrate(
    cutoffs: &Cutoffs,
    ruler: &Ruler,
    at_nodes: &[Densities],
    [x, q2]: [f64; 2],
    ranges: &[[Limit; 2]],
) -> (Vec<[f64; 4]>, Vec<f64>) {
    let columns = at_nodes[0].polarized.len() / (GLUON + 1);
    let (mut rates, mut spins) = (vec![[0.0; 4]; LAYERS], vec![0.0; LAYERS * columns]);
    let mut incoming = Densities {
        unpolarized: [0.0; GLUON + 1],
        polarized: Vec::new(),
    };
    for (t, weight) in cutoffs
        .span(x, q2)
        .into_iter()
        .flat_map(|[low, high]| gauss(low, high, 3))
    {
        let (xp, jacobian) = logistic(t);
        incoming.interpolate(ruler, at_nodes, x / xp);
        let mut charges = [0.0; GLUON];
        cutoffs
            .open_flavours(s_hat(q2, xp))
            .for_each(|flavour| charges[class_of(flavour)] += charge_squared(flavour));
        for process in [Process::Compton, Process::Fusion] {
            let (integrands, mut flux) = (Integrands::at(process, xp), 0.0);
            for (class, flavour) in CLASSES.into_iter().enumerate() {
                let (parton, factor) = if process == Process::Compton {
                    (class, 1.0)
                } else {
                    (GLUON, charges[class])
                };
                let (f, factor) = (incoming.unpolarized[parton], factor * weight * jacobian);
                flux += factor * f;
                let kept = factor * threshold_factor(flavour, lepto::w2(x, q2));
                let room = (kept * f != 0.0)
                    .then(|| cutoffs.room(process, flavour, x, q2, xp))
                    .flatten();
                let Some(room) =
                    room.map(|room| room.map(|zq| Limit::at(zq.clamp(1e-9, 1.0 - 1e-9))))
                else {
                    continue;
                };
                for ((range, rates), spins) in
                    ranges.iter().zip(&mut rates).zip(spins.chunks_mut(columns))
                {
                    let [t, l, delta] = integrands.between(range.map(|limit| limit.clamped(room)));
                    (rates[2], rates[3]) = (rates[2] + kept * f * t, rates[3] + kept * f * l);
                    spins
                        .iter_mut()
                        .zip(&incoming.polarized[parton * columns..])
                        .for_each(|(sum, df)| *sum += kept * delta * df);
                }
            }
            for (&range, rates) in ranges.iter().zip(&mut rates) {
                let [t, l, _] = integrands.between(range);
                (rates[0], rates[1]) = (rates[0] + flux * t, rates[1] + flux * l);
            }
        }
    }
    (rates, spins)
}

impl Offsets {
    pub fn new(
        lattice: &Lattice,
        sets: &Polarization,
        target: &Mixture,
        generation: Generation,
    ) -> Self {
        let (set, nodes) = (&sets.polarized, lattice.nodes());
        let (layers, reach) = generation
            .cutoffs
            .map_or((0, 0.0), |cutoffs| (LAYERS, -logit(cutoffs.z_min)));
        let mut members = [1, layers].map(|count| Rows::zeros(count * nodes, set.members()));
        let mut offsets = Self {
            usual: Vec::new(),
            layers: vec![Layer::default(); layers * nodes],
            members: Default::default(),
            nodes,
            z_min: logistic(-reach).0,
            reach,
        };
        // The last layer has no range left, and stays zero.
        let range = |layer: usize| {
            [-reach, reach]
                .map(|t| Limit::at(logistic(t * (1.0 - layer as f64 / (LAYERS - 1) as f64)).0))
        };
        let ranges: Vec<[Limit; 2]> = (0..LAYERS - 1).map(range).collect();
        let over = |sum: f64| if sum > 0.0 { 1.0 / sum } else { 0.0 };
        // Keeps the members of some columns in a row, and returns their subsets.
        let keep = |rows: &mut Rows, row: usize, columns: &dyn Fn(usize) -> f64| -> [f32; 4] {
            (0..set.members()).for_each(|member| rows.set(row, member, columns(member)));
            from_fn(|subset| {
                if subset < set.subsets.len() {
                    columns(subset) as f32
                } else {
                    0.0
                }
            })
        };
        for &q2 in &lattice.q2.nodes {
            let at_nodes: Vec<_> = lattice
                .x
                .nodes
                .iter()
                .map(|&x| Densities::at(sets, target, generation.flavours, x, q2))
                .collect();
            for (&x, here) in lattice.x.nodes.iter().zip(&at_nodes) {
                let (node, kept) = (
                    offsets.usual.len(),
                    CLASSES.map(|flavour| threshold_factor(flavour, lepto::w2(x, q2))),
                );
                let drawn = |density: &dyn Fn(usize) -> f64| {
                    (0..GLUON)
                        .map(|class| kept[class] * density(class))
                        .sum::<f64>()
                };
                let per_f = over(drawn(&|class| here.unpolarized[class]));
                let mean = |column: usize| {
                    drawn(&|class| here.polarized[class * set.columns() + column]) * per_f
                };
                let mut leading = keep(&mut members[0], node, &mean);
                leading[3] = lepto::alpha_s(sets.unpolarized.lambda[0], q2) as f32;
                offsets.usual.push(Node {
                    leading: f32x4::new(leading),
                    first: Layer::default(),
                });

                let Some(cutoffs) = &generation.cutoffs else {
                    continue;
                };
                let (rates, spins) = integrate(cutoffs, &lattice.x, &at_nodes, [x, q2], &ranges);
                let per_f2 = over(here.unpolarized[..GLUON].iter().sum());
                for (layer, (rates, spins)) in
                    rates.iter().zip(spins.chunks(set.columns())).enumerate()
                {
                    let spins = keep(&mut members[1], layer * nodes + node, &|column| {
                        spins[column] * per_f2
                    });
                    let rates = rates.map(|rate| (rate * per_f2) as f32);
                    offsets.layers[layer * nodes + node] = Layer {
                        rates: f32x4::new(rates),
                        spins: f32x4::new(spins),
                    };
                }
                offsets.usual[node].first = offsets.layers[node];
            }
        }
        Self {
            members: members.map(Arc::new),
            ..offsets
        }
    }

    #[inline(always)]
    fn layer(&self, corners: &[(usize, f32); 4], layer: usize) -> Layer {
        let mut sum = Layer::default();
        for &(node, weight) in corners {
            let Layer { rates, spins } = self.layers[layer * self.nodes + node];
            sum = Layer {
                rates: sum.rates + rates * weight,
                spins: sum.spins + spins * weight,
            };
        }
        sum
    }

    #[inline(always)]
    pub fn prefetch(&self, point: &Point) {
        for (node, _) in point.corners() {
            prefetch(&self.usual[node]);
        }
    }

    /// `in_force` has LEPTO's α_s and cut on z_q in the event, where they are known.
    #[inline(always)]
    pub fn at(&self, point: &Point, y: f64, in_force: Option<[f64; 2]>) -> Made {
        let (
            corners,
            Node {
                mut leading,
                first: mut upper,
            },
        ) = (point.corners(), Node::default());
        for (node, weight) in corners {
            let Node {
                leading: own,
                first,
            } = self.usual[node];
            leading += own * weight;
            upper = Layer {
                rates: upper.rates + first.rates * weight,
                spins: upper.spins + first.spins * weight,
            };
        }
        let mut made = Made {
            share: 1.0,
            leading: three(leading),
            first_order: [0.0; 3],
            layers: [(0, 0.0); 2],
        };
        if self.layers.is_empty() {
            return made;
        }
        let longitudinal = ((1.0 - y) / y_plus(y)) as f32;
        let alpha_s = in_force.map_or(leading.to_array()[3], |[alpha_s, _]| alpha_s as f32);
        let chance = |layer: &Layer, first: usize| {
            let rates = layer.rates.to_array();
            alpha_s * (rates[first] + longitudinal * rates[first + 1])
        };
        let (mut index, mut fraction, mut lower) = (0, 0.0, Layer::default());
        match in_force {
            Some([_, z_min]) if z_min > 1.0001 * self.z_min => {
                let depth = (1.0 + logit(z_min) / self.reach) * (LAYERS - 1) as f64;
                index = (depth as usize).min(LAYERS - 2);
                fraction = (depth - index as f64).min(1.0) as f32;
                (upper, lower) = (self.layer(&corners, index), self.layer(&corners, index + 1));
            }
            None if chance(&upper, 0) > 1.0 => {
                lower = self.layer(&corners, 1);
                while chance(&lower, 0) > 1.0 - MEAN_REST && index < LAYERS - 2 {
                    index += 1;
                    (upper, lower) = (lower, self.layer(&corners, index + 1));
                }
                fraction = (chance(&upper, 0) - (1.0 - MEAN_REST))
                    / (chance(&upper, 0) - chance(&lower, 0));
            }
            _ => {}
        }
        let mix = |upper: f32x4, lower: f32x4| upper + (lower - upper) * fraction;
        let layer = Layer {
            rates: mix(upper.rates, lower.rates),
            spins: mix(upper.spins, lower.spins),
        };
        made.share = f64::from(1.0 - chance(&layer, 2)).max(LEAST_SHARE);
        made.first_order = three(layer.spins * alpha_s);
        made.layers = [
            (index, alpha_s * (1.0 - fraction)),
            (index + 1, alpha_s * fraction),
        ];
        made
    }

    /// Takes from `sums` each member's `leading` + `first_order`/`share`.
    #[inline]
    pub fn subtract_members(&self, corners: &[(usize, f32); 4], made: &Made, sums: &mut impl Sum) {
        sums.add(&self.members[0], corners, -1.0);
        for (layer, factor) in made.layers.into_iter().filter(|layer| layer.1 != 0.0) {
            let rows = corners.map(|(node, weight)| (layer * self.nodes + node, weight));
            sums.add(&self.members[1], &rows, -f64::from(factor) / made.share);
        }
    }
}
