//! The structure functions of one target and boson, at the nodes of the lattice.
//!
//! All nodes at one Q² are worked out together, when the first point falls beside them.

use super::recipe::Recipe;
use super::slice::Channel;
use crate::math::lattice::Point;
use crate::math::rows::{self, Lanes, Rows};
use crate::physics::asymmetries::{Asymmetries, Form, Polarized, Unpolarized, gamma2};
use crate::physics::electroweak::{Current, Exchange};
use crate::physics::event::Collision;
use crate::physics::target::Mixture;
use std::array::from_fn;
use std::sync::{Arc, OnceLock};
use wide::f32x4;

/// One channel at one node, in one cache line: F2, FL and xF3, and then for each subset 2x·g1,
/// 2x·g2, g4 and gL.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct NodeValues([f32x4; 4]);

/// The nodes at one Q².
struct Line {
    /// By channel and node.
    values: Vec<NodeValues>,
    /// By channel, polarized function and node, a row of members.
    members: Rows,
}

pub struct Tabulation {
    recipe: Arc<Recipe>,
    target: Mixture,
    channels: &'static [Channel],
    lines: Vec<OnceLock<Line>>,
}

/// The structure functions around one point.
pub struct Nearby<'a> {
    pub point: Point,
    tabulation: &'a Tabulation,
    /// The four lines that the point is interpolated from.
    lines: [&'a Line; 4],
    /// The nodes in each line.
    nodes: usize,
    /// For each channel, [`NodeValues`] at the point.
    values: [[[f32; 4]; 4]; 2],
}

impl Tabulation {
    pub fn new(recipe: Arc<Recipe>, target: Mixture, channels: &'static [Channel]) -> Self {
        let lines = recipe.lattice.q2.nodes.iter().map(|_| OnceLock::new());
        Self {
            lines: lines.collect(),
            recipe,
            target,
            channels,
        }
    }

    /// How many polarized functions each channel has: the photon has no g4 and no gL.
    fn functions(&self) -> usize {
        if self.channels == [Channel::Photon] {
            2
        } else {
            4
        }
    }

    #[cold]
    fn make_line(&self, index: usize) -> Line {
        let recipe = &self.recipe;
        let q2 = recipe.lattice.q2.nodes[index];
        let set = &recipe.polarized;
        let nodes = recipe.lattice.x.nodes.len();
        let mut values = Vec::new();
        let mut members = Rows::zeros(
            self.channels.len() * self.functions() * nodes,
            set.members(),
        );
        let mut row = 0;
        for &channel in self.channels {
            let f = recipe.unpolarized(&self.target, channel, q2);
            let g = recipe.polarized(&self.target, channel, q2);
            for node in 0..nodes {
                let value = |part: usize, function: usize| match part {
                    0 => f.get(function).map_or(0.0, |f| f.at(node)[0]),
                    _ if part <= set.subsets.len() => g[function].at(node)[part - 1],
                    _ => 0.0,
                };
                values.push(NodeValues(from_fn(|part| {
                    f32x4::new(from_fn(|k| value(part, k) as f32))
                })));
            }
            for function in &g[..self.functions()] {
                for node in 0..nodes {
                    members.set_row(row, &function.at(node)[..set.members()]);
                    row += 1;
                }
            }
        }
        Line { values, members }
    }

    /// The functions around a point.
    pub fn near(&self, x: f64, q2: f64) -> Nearby<'_> {
        let point = self.recipe.point(x, q2);
        let nodes = self.recipe.lattice.x.nodes.len();
        let lines: [&Line; 4] = from_fn(|k| {
            let index = point.q2.first + k;
            self.lines[index].get_or_init(|| self.make_line(index))
        });
        let mut values = [[[0.0; 4]; 4]; 2];
        for (channel, values) in values.iter_mut().enumerate().take(self.channels.len()) {
            let around = lines.map(|line| &line.values[channel * nodes + point.x.first..][..4]);
            for (part, values) in values.iter_mut().enumerate() {
                *values = point.cubic(|q2, x| around[q2][x].0[part]).to_array();
            }
        }
        Nearby {
            point,
            tabulation: self,
            lines,
            nodes,
            values,
        }
    }
}

impl Nearby<'_> {
    pub fn unpolarized(&self) -> Unpolarized {
        (self.values).map(|[[f2, fl, xf3, _], ..]| [f2.into(), fl.into(), xf3.into()])
    }

    /// Zeros for a subset that the set lacks.
    pub fn polarized(&self, subset: usize) -> Polarized {
        self.values
            .map(|channel| channel[1 + subset].map(f64::from))
    }

    /// The asymmetries of the event at this point, or `None` if it has no positive cross section.
    pub fn asymmetries(&self, current: &Current, event: &Collision) -> Option<Asymmetries> {
        let functions = self.unpolarized();
        if current.exchange != Exchange::Photon {
            return Asymmetries::weak(event.y, &current.vertex(event.q2), &functions);
        }
        let [f2, fl, _] = functions[0];
        let gamma2 = match self.tabulation.recipe.target_mass {
            true => gamma2(event.x, event.q2),
            false => 0.0,
        };
        Asymmetries::photon(event.y, gamma2, f2, fl)
    }

    /// The value of the `form` for each subset.
    pub fn by_subset(&self, form: &Form) -> [f64; 3] {
        // Adding zero turns −0 into 0.
        from_fn(|subset| form.of(&self.polarized(subset)) + 0.0)
    }

    /// The first row of members of each function that the `form` needs, with its coefficient.
    fn terms(&self, form: &Form) -> impl Iterator<Item = (usize, f64)> {
        let channels = form.0.iter().take(self.tabulation.channels.len());
        let coefficients = channels.flat_map(|own| &own[..self.tabulation.functions()]);
        let terms = (0..).step_by(self.nodes).zip(coefficients.copied());
        terms.filter(|&(_, coefficient)| coefficient != 0.0)
    }

    /// Adds each member's value of the `form`, times `factor`.
    pub fn add_members(&self, form: &Form, factor: f64, sums: &mut [Lanes]) {
        let Point { x, q2, .. } = self.point;
        for (row, coefficient) in self.terms(form) {
            for (line, weight) in self.lines.iter().zip(q2.weights) {
                let terms =
                    from_fn(|k| (line.members.row(row + x.first + k), weight * x.weights[k]));
                rows::add_four(sums, terms, factor * coefficient);
            }
        }
    }

    /// Likewise, but from only the four nearest nodes.
    pub fn add_members_roughly(&self, form: &Form, factor: f64, sums: &mut [Lanes]) {
        for (row, coefficient) in self.terms(form) {
            let terms = self.point.corners().map(|corner| {
                let line = self.lines[corner.q2 - self.point.q2.first];
                (line.members.row(row + corner.x), corner.weight)
            });
            rows::add_four(sums, terms, factor * coefficient);
        }
    }
}
