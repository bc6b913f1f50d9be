//! Input densities, as sums of terms whose moments are Beta functions.

use crate::math::special::beta;
use num_complex::Complex64 as C;

/// x·f = Σ c·x^a (1−x)^b, held as (c, a, b). No terms means zero.
#[derive(Clone, Default)]
pub struct Shape(Vec<(f64, f64, f64)>);

impl Shape {
    /// x^a (1−x)^b times the polynomial in √x with these coefficients.
    pub fn new(a: f64, b: f64, polynomial: &[f64]) -> Self {
        let terms = (0..).zip(polynomial).filter(|(_, c)| **c != 0.0);
        Self(
            terms
                .map(|(k, &c)| (c, a + 0.5 * f64::from(k), b))
                .collect(),
        )
    }

    pub fn scaled(&self, factor: f64) -> Self {
        self.times(&Self(vec![(factor, 0.0, 0.0)]))
    }

    pub fn times(&self, other: &Self) -> Self {
        let products = self
            .0
            .iter()
            .flat_map(|s| other.0.iter().map(|o| (s.0 * o.0, s.1 + o.1, s.2 + o.2)));
        Self(products.collect())
    }

    pub fn plus(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    pub fn term_count(&self) -> usize {
        self.0.len()
    }

    /// The power of x that leads as x → 0.
    pub fn leading_power(&self) -> f64 {
        self.0
            .iter()
            .map(|term| term.1)
            .fold(f64::INFINITY, f64::min)
    }

    /// ∫ x^(n−1) f dx.
    pub fn moment(&self, n: C) -> C {
        self.0
            .iter()
            .map(|&(c, a, b)| c * beta(n + a - 1.0, b + 1.0))
            .sum()
    }
}
