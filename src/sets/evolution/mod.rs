//! DGLAP evolution of parton densities at leading and next-to-leading order, in Mellin space.
//!
//! Moments are f(n) = ∫ x^(n−1) f dx, and df/d ln Q² = −½(a γ⁰ + a² γ¹) f with a = α_s/4π.

mod anomalous;
mod coupling;
mod operator;
mod shape;

pub use anomalous::Kernels;
pub use coupling::{Coupling, Running};
pub use operator::Solution;
pub use shape::Shape;

use crate::math::quadrature::gauss;
use crate::physics::flavours::Partons;
use num_complex::Complex64 as C;
use operator::{Evolver, Matrix};
use std::array::from_fn;
use std::f64::consts::PI;

/// x·f at the input scale. Each sea quark equals its antiquark.
#[derive(Clone, Default)]
pub struct Inputs {
    pub uv: Shape,
    pub dv: Shape,
    /// ū, d̄, s and c.
    pub sea: [Shape; 4],
    pub g: Shape,
}

#[derive(Clone)]
pub struct Evolution {
    pub kernels: Kernels,
    pub solution: Solution,
    pub coupling: Coupling,
    /// Whether the kernels gain a flavour at each threshold, or only the coupling does.
    pub running_flavours: bool,
    pub q2_input: f64,
}

/// One moment of all densities.
#[derive(Clone, Copy)]
struct Moments {
    valence: [C; 2],
    /// q + q̄ for u, d, s, c and b.
    plus: [C; 5],
    g: C,
}

/// A node of the integral that inverts the Mellin transform.
struct ContourNode {
    n: C,
    weight: C,
    /// The moments at n, by input and then by scale.
    moments: Vec<[C; 8]>,
}

impl Moments {
    fn of(inputs: &Inputs, n: C) -> Self {
        let valence = [inputs.uv.moment(n), inputs.dv.moment(n)];
        let sea = |q: usize| inputs.sea.get(q).map_or(C::ZERO, |shape| shape.moment(n));
        let plus = from_fn(|q| 2.0 * sea(q) + valence.get(q).unwrap_or(&C::ZERO));
        Self {
            valence,
            plus,
            g: inputs.g.moment(n),
        }
    }

    /// Each q + q̄ is its share of the singlet Σ, plus a non-singlet remainder.
    fn evolve(&mut self, non_singlet: &Matrix, singlet: &Matrix, flavours: usize) {
        let [valence, remainder] = non_singlet.apply([C::ONE; 2]);
        let sigma: C = self.plus[..flavours].iter().sum();
        let [evolved, g] = singlet.apply([sigma, self.g]);
        for plus in &mut self.plus[..flavours] {
            *plus = (*plus - sigma / flavours as f64) * remainder + evolved / flavours as f64;
        }
        self.valence = self.valence.map(|q| q * valence);
        self.g = g;
    }

    /// The moments in the order of [`Partons`].
    fn partons(&self) -> [C; 8] {
        let [uv, dv] = self.valence;
        let [u, d, s, c, b] = self.plus;
        let [ubar, dbar, s, c, b] = [u - uv, d - dv, s, c, b].map(|twice| 0.5 * twice);
        [uv, dv, ubar, dbar, s, c, b, self.g]
    }
}

impl Evolution {
    fn kernel_flavours(&self, interval: usize) -> usize {
        self.coupling
            .flavours(if self.running_flavours { interval } else { 0 })
    }

    /// The n-th moments of each of `inputs` (the outer index) at each scale in `routes`.
    fn moments(&self, n: C, inputs: &[Inputs], routes: &[Vec<coupling::Step>]) -> Vec<[C; 8]> {
        let sums = anomalous::Sums::at(n);
        let operators: Vec<[Evolver; 2]> = (0..self.coupling.lambda.len())
            .map(|interval| {
                let gamma = self.kernels.at(&sums, self.kernel_flavours(interval));
                let beta = self.coupling.beta(interval);
                [gamma.non_singlet, gamma.singlet]
                    .map(|gamma| Evolver::new(gamma, beta, self.solution))
            })
            .collect();
        let mut states: Vec<Vec<Moments>> = inputs
            .iter()
            .map(|i| vec![Moments::of(i, n); routes.len()])
            .collect();
        for (scale, route) in routes.iter().enumerate() {
            for step in route {
                let [non_singlet, singlet] = operators[step.interval]
                    .each_ref()
                    .map(|o| o.between(step.from, step.to));
                let flavours = self.kernel_flavours(step.interval);
                for state in &mut states {
                    state[scale].evolve(&non_singlet, &singlet, flavours);
                }
            }
        }
        states.iter().flatten().map(Moments::partons).collect()
    }

    /// x·f at every node, indexed `[x][input][Q²]`. Each x is at most 0.95, or else 1.
    pub fn tabulate(&self, inputs: &[Inputs], xs: &[f64], q2s: &[f64]) -> Vec<Vec<Vec<Partons>>> {
        // The contour must pass to the right of every pole.
        let start = match self.kernels {
            Kernels::Unpolarized => 2.2,
            Kernels::Polarized | Kernels::Gs96 => 1.9,
        };
        self.tabulate_along(start, 700.0, inputs, xs, q2s)
    }

    /// The same along the contour n = `start` + z·exp(3πi/4), for z up to `length`.
    pub fn tabulate_along(
        &self,
        start: f64,
        length: f64,
        inputs: &[Inputs],
        xs: &[f64],
        q2s: &[f64],
    ) -> Vec<Vec<Vec<Partons>>> {
        let route = |&q2: &f64| self.coupling.route(self.q2_input, q2);
        let routes: Vec<_> = q2s.iter().map(route).collect();
        let direction = C::from_polar(1.0, 0.75 * PI);
        let mut contour = Vec::new();
        let mut z = 0.0;
        while z < length {
            let width = f64::max(0.25, 0.4 * z).min(length - z);
            for (z, weight) in gauss(z, z + width, 1) {
                let n = start + z * direction;
                let weight = weight * direction / PI;
                let moments = self.moments(n, inputs, &routes);
                contour.push(ContourNode { n, weight, moments });
            }
            z += width;
        }
        let invert = |&x: &f64| {
            let mut sums = vec![[0.0; 8]; inputs.len() * q2s.len()];
            // Further along the contour, x^−n is below e^−45.
            let matters = |node: &&ContourNode| x < 1.0 && node.n.re * x.ln() < 45.0;
            for ContourNode { n, weight, moments } in contour.iter().take_while(matters) {
                let factor = weight * ((1.0 - n) * x.ln()).exp();
                for (sum, moment) in sums.iter_mut().flatten().zip(moments.iter().flatten()) {
                    *sum += factor.re * moment.im + factor.im * moment.re;
                }
            }
            sums.chunks(q2s.len())
                .map(|row| row.iter().copied().map(Partons::from).collect())
                .collect()
        };
        xs.iter().map(invert).collect()
    }
}

#[cfg(test)]
mod tests;
