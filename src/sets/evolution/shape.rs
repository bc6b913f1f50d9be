//! Input densities, as sums of terms whose moments are Beta functions.

use crate::math::special::beta;
use num_complex::Complex64 as C;
use std::iter::repeat;

/// c·x^a (1−x)^b.
#[derive(Clone, Copy)]
struct Term {
    c: f64,
    a: f64,
    b: f64,
}

/// x·f as a sum of terms. No terms means zero.
#[derive(Clone, Default)]
pub struct Shape(Vec<Term>);

impl Shape {
    /// x^a (1−x)^b times the polynomial in √x with these coefficients.
    pub fn new(a: f64, b: f64, polynomial: &[f64]) -> Self {
        let terms = (0..).zip(polynomial).filter(|(_, c)| **c != 0.0);
        let powers = terms.map(|(k, &c)| (c, a + 0.5 * f64::from(k)));
        Self(powers.map(|(c, a)| Term { c, a, b }).collect())
    }

    pub fn scaled(&self, factor: f64) -> Self {
        let scaled = |&Term { c, a, b }: &Term| Term {
            c: c * factor,
            a,
            b,
        };
        Self(self.0.iter().map(scaled).collect())
    }

    pub fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|s| repeat(s).zip(&other.0));
        let products = pairs.map(|(s, o)| Term {
            c: s.c * o.c,
            a: s.a + o.a,
            b: s.b + o.b,
        });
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
        let powers = self.0.iter().map(|term| term.a);
        powers.fold(f64::INFINITY, f64::min)
    }

    /// ∫ x^(n−1) f dx.
    pub fn moment(&self, n: C) -> C {
        let moment = |&Term { c, a, b }: &Term| c * beta(n + a - 1.0, b + 1.0);
        self.0.iter().map(moment).sum()
    }
}
