//! Integrals over x, as matrices that act on a function's values at the nodes.

use crate::math::add_scaled;
use crate::math::lattice::Ruler;
use crate::math::quadrature::gauss;
use crate::physics::coefficients::Coefficient;

/// Functions of x side by side, as `[node][column]`.
#[derive(Clone)]
pub struct Functions {
    pub columns: usize,
    pub values: Vec<f64>,
}

impl Functions {
    pub fn at(&self, node: usize) -> &[f64] {
        &self.values[node * self.columns..][..self.columns]
    }

    pub fn zeros_like(&self) -> Self {
        Self {
            columns: self.columns,
            values: vec![0.0; self.values.len()],
        }
    }

    /// Adds, at one node, `factor` times the other's value at one of its nodes.
    #[inline]
    pub fn add(&mut self, node: usize, factor: f64, other: &Self, from: usize) {
        let sums = &mut self.values[node * self.columns..][..self.columns];
        add_scaled(sums, factor, other.at(from));
    }

    /// With `factor` times the `operator` of `other` added.
    pub fn plus(mut self, factor: f64, operator: &Operator, other: &Self) -> Self {
        for (node, (first, row)) in operator.0.iter().enumerate().filter(|_| factor != 0.0) {
            if let [sum] = &mut self.values[node * self.columns..][..self.columns] {
                *sum += factor
                    * row
                        .iter()
                        .zip(&other.values[*first..])
                        .map(|(a, b)| a * b)
                        .sum::<f64>();
            } else {
                (*first..)
                    .zip(row)
                    .for_each(|(from, weight)| self.add(node, factor * weight, other, from));
            }
        }
        self
    }
}

/// For each node, the first node that it depends on, and the weights of all from there on.
pub struct Operator(Vec<(usize, Vec<f64>)>);

impl Operator {
    /// For each of `N` integrals from x to 1, `kernels(x, u)` gives the factors of F(u) and of F(x)
    /// under it, and `locals(x)` the factor of F(x) outside it.
    fn many<const N: usize>(
        ruler: &Ruler,
        kernels: impl Fn(f64, f64) -> [[f64; 2]; N],
        locals: impl Fn(f64) -> [f64; N],
    ) -> [Self; N] {
        let count = ruler.nodes.len();
        let mut operators = [(); N].map(|()| Self(Vec::new()));
        for (node, &x) in ruler.nodes.iter().enumerate() {
            let mut rows = locals(x).map(|local| {
                (0..count)
                    .map(|k| if k == node { local } else { 0.0 })
                    .collect::<Vec<_>>()
            });
            let mut low = x;
            for high in ruler
                .borders()
                .filter(|&border| border > x * (1.0 + 1e-6))
                .chain([1.0])
            {
                // In the first cell, u − x ∝ s⁴ tames the logarithm of 1 − x/u.
                let (power, panels) = if low == x { (4, 2) } else { (1, 1) };
                for (s, weight) in gauss(0.0, 1.0, panels) {
                    let u = low + (high - low) * s.powi(power);
                    let weight = weight * (high - low) * f64::from(power) * s.powi(power - 1);
                    let span = ruler.span(u);
                    for (row, [of_u, of_x]) in rows.iter_mut().zip(kernels(x, u)) {
                        let near = row[span.first..].iter_mut().zip(span.weights);
                        near.for_each(|(entry, share)| *entry += weight * of_u * f64::from(share));
                        row[node] += weight * of_x;
                    }
                }
                low = high;
            }
            let first = node.saturating_sub(3);
            operators
                .iter_mut()
                .zip(rows)
                .for_each(|(operator, row)| operator.0.push((first, row[first..].into())));
        }
        operators
    }

    pub fn of(&self, functions: &Functions) -> Functions {
        functions.zeros_like().plus(1.0, self, functions)
    }
}

/// x·(C⊗f)(x) = ∫ₓ¹ dz C(z) F(x/z) with F = x·f, in the order of [`Coefficient::ALL`].
pub fn convolutions(ruler: &Ruler) -> [Operator; 6] {
    let kernels = |x: f64, u: f64| {
        let z = x / u;
        Coefficient::ALL
            .map(|c| (c.regular(z), c.plus(z)))
            .map(|(regular, plus)| [regular + plus, -plus].map(|v| v * z / u))
    };
    Operator::many(ruler, kernels, |x| Coefficient::ALL.map(|c| c.local(x)))
}

/// ∫ₓ¹ F(u)/uⁿ du for n = 0, 1 and 2.
pub fn tails(ruler: &Ruler) -> [Operator; 3] {
    Operator::many(
        ruler,
        |_, u| [[1.0, 0.0], [1.0 / u, 0.0], [1.0 / (u * u), 0.0]],
        |_| [0.0; 3],
    )
}
