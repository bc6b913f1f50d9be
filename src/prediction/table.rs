//! The structure functions of one target and boson, at every node of the lattice.

use super::Recipe;
use super::slice::Channel;
use crate::math::lattice::Point;
use crate::math::rows::{Rows, Sum};
use crate::physics::asymmetries::{CHANNELS, Form, Polarized, Unpolarized};
use crate::physics::target::Mixture;
use std::array::from_fn;
use std::sync::Arc;
use wide::f32x4;

/// One channel. Its lists are by node.
struct Part {
    /// F2, FL and xF3.
    unpolarized: Vec<f32x4>,
    /// F2, FL, and 2x·g1 of the first two subsets, which is all that most weights need.
    usual: Vec<f32x4>,
    /// For each subset: 2x·g1, 2x·g2, g4 and gL.
    subsets: Vec<Vec<f32x4>>,
    /// For each of those that the channel has, a row of members.
    members: Vec<Arc<Rows>>,
}

pub struct Table(Vec<Part>);

impl Part {
    fn new(recipe: &Recipe, target: &Mixture, channel: Channel) -> Self {
        let (lattice, set) = (&recipe.lattice, &recipe.polarized);
        let functions = if channel == Channel::Photon { 2 } else { 4 };
        let mut members = vec![Rows::zeros(lattice.nodes(), set.members()); functions];
        let mut part = Self {
            unpolarized: Vec::new(),
            usual: Vec::new(),
            subsets: vec![Vec::new(); set.subsets.len()],
            members: Vec::new(),
        };
        for &q2 in &lattice.q2.nodes {
            let (f, g) = (
                recipe.unpolarized(target, channel, q2),
                recipe.polarized(target, channel, q2),
            );
            for k in 0..lattice.x.nodes.len() {
                for (rows, g) in members.iter_mut().zip(&g) {
                    let members = g.at(k).iter().take(set.members()).enumerate();
                    members.for_each(|(member, &value)| {
                        rows.set(part.unpolarized.len(), member, value)
                    });
                }
                for (subset, values) in part.subsets.iter_mut().enumerate() {
                    values.push(f32x4::new(from_fn(|n| g[n].at(k)[subset] as f32)));
                }
                let g1 = |subset: usize| {
                    if subset < set.subsets.len() {
                        g[0].at(k)[subset]
                    } else {
                        0.0
                    }
                };
                part.usual.push(f32x4::new(
                    [f[0].at(k)[0], f[1].at(k)[0], g1(0), g1(1)].map(|v| v as f32),
                ));
                part.unpolarized.push(f32x4::new(from_fn(|n| {
                    f.get(n).map_or(0.0, |f| f.at(k)[0] as f32)
                })));
            }
        }
        Self {
            members: members.into_iter().map(Arc::new).collect(),
            ..part
        }
    }
}

impl Table {
    pub(super) fn new(recipe: &Recipe, target: &Mixture, channels: &[Channel]) -> Self {
        Self(
            channels
                .iter()
                .map(|&channel| Part::new(recipe, target, channel))
                .collect(),
        )
    }

    #[inline(always)]
    pub fn unpolarized(&self, point: &Point) -> Unpolarized {
        let mut functions = Unpolarized::default();
        for (functions, part) in functions.iter_mut().zip(&self.0) {
            let values = point.cubic(&part.unpolarized).to_array();
            *functions = from_fn(|k| values[k].into());
        }
        functions
    }

    /// F2 and FL, and 2x·g1 of each subset, from a table for the photon.
    #[inline(always)]
    pub fn usual(&self, point: &Point) -> ([f64; 2], [f64; 3]) {
        let [f2, fl, a, b] = point.cubic(&self.0[0].usual).to_array();
        let c = if let Some(third) = self.0[0].subsets.get(2) {
            point.cubic(third).to_array()[0]
        } else {
            0.0
        };
        ([f2.into(), fl.into()], [a.into(), b.into(), c.into()])
    }

    #[inline(always)]
    pub fn prefetch(&self, point: &Point) {
        point.prefetch(&self.0[0].usual);
    }

    /// `None` for a subset that the set lacks.
    #[inline(always)]
    pub fn polarized(&self, point: &Point, subset: usize) -> Option<Polarized> {
        let mut functions = [[0.0; 4]; CHANNELS];
        for (functions, part) in functions.iter_mut().zip(&self.0) {
            *functions = point
                .cubic(part.subsets.get(subset)?)
                .to_array()
                .map(f64::from);
        }
        Some(functions)
    }

    /// Adds each member's value of the `form`, times `factor`, from these nodes and weights.
    #[inline]
    pub fn add_members<const N: usize>(
        &self,
        nodes: &[(usize, f32); N],
        form: &Form,
        factor: f64,
        sums: &mut (impl Sum + ?Sized),
    ) {
        for (part, factors) in self.0.iter().zip(form.0) {
            for (rows, own) in part
                .members
                .iter()
                .zip(factors)
                .filter(|term| term.1 != 0.0)
            {
                sums.add(rows, nodes, factor * own);
            }
        }
    }
}
