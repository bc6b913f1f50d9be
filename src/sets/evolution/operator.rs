//! The solution of the evolution equation for one moment, within one flavour interval.

use num_complex::Complex64 as C;
use std::array::from_fn;
use std::ops::{Add, Mul};

/// How many powers of a the solution keeps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Solution {
    /// E₀ = Σ e_i (a/a₀)^λ_i.
    Leading,
    /// E₀ + a U₁E₀ − a₀ E₀U₁.
    Truncated,
    /// U(a) E₀ U(a₀)⁻¹, with U(a) = 1 + Σ a^k U_k.
    Untruncated,
}

/// A matrix that acts on (Σ, g), or, being diagonal, on two non-singlets at once.
#[derive(Clone, Copy)]
pub struct Matrix(pub [[C; 2]; 2]);

impl Matrix {
    const ZERO: Self = Self([[C::ZERO; 2]; 2]);
    const ONE: Self = Self::diagonal(C::ONE, C::ONE);

    pub const fn diagonal(a: C, d: C) -> Self {
        Self([[a, C::ZERO], [C::ZERO, d]])
    }

    pub fn apply(&self, v: [C; 2]) -> [C; 2] {
        self.0.map(|row| row[0] * v[0] + row[1] * v[1])
    }

    fn scaled(self, factor: impl Into<C> + Copy) -> Self {
        Self(self.0.map(|row| row.map(|entry| entry * factor.into())))
    }

    fn inverse(self) -> Self {
        let [[a, b], [c, d]] = self.0;
        Self([[d, -b], [-c, a]]).scaled((a * d - b * c).inv())
    }

    /// Each eigenvalue with its projector.
    fn spectrum(self) -> [(C, Self); 2] {
        let [[a, b], [c, d]] = self.0;
        if b == C::ZERO && c == C::ZERO {
            return [
                (a, Self::diagonal(C::ONE, C::ZERO)),
                (d, Self::diagonal(C::ZERO, C::ONE)),
            ];
        }
        let root = ((a - d) * (a - d) + 4.0 * b * c).sqrt();
        [root, -root].map(|gap| {
            let lambda = 0.5 * (a + d + gap);
            let projector = (self + Self::ONE.scaled(gap - lambda)).scaled(gap.inv());
            (lambda, projector)
        })
    }
}

impl Add for Matrix {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[i][j] + other.0[i][j])))
    }
}

impl Mul for Matrix {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let entry = |row: [C; 2], j: usize| row[0] * other.0[0][j] + row[1] * other.0[1][j];
        Self(self.0.map(|row| from_fn(|j| entry(row, j))))
    }
}

pub struct Evolver {
    solution: Solution,
    /// The eigenvalues and projectors of R₀ = γ⁰/2β₀.
    spectrum: [(C, Matrix); 2],
    /// U₀ = 1, U₁, …
    u: Vec<Matrix>,
}

impl Evolver {
    pub fn new([gamma0, gamma1]: [Matrix; 2], [b0, b1]: [f64; 2], solution: Solution) -> Self {
        let r0 = gamma0.scaled(0.5 / b0);
        let r1 = gamma1.scaled(0.5 / b0) + r0.scaled(-b1 / b0);
        let spectrum = r0.spectrum();
        let terms = match solution {
            Solution::Leading => 0,
            Solution::Truncated => 1,
            Solution::Untruncated => 15,
        };
        let mut u = vec![Matrix::ONE];
        let mut w = Matrix::ZERO;
        for k in 1..=terms {
            // W_k = R₁U_(k−1) − (β₁/β₀) W_(k−1), and U_k = Σ e_i W_k e_j/(k + λ_j − λ_i).
            w = r1 * u[k - 1] + w.scaled(-b1 / b0);
            let mut next = Matrix::ZERO;
            for (lambda_i, e_i) in spectrum {
                for (lambda_j, e_j) in spectrum {
                    next = next + (e_i * w * e_j).scaled((k as f64 + lambda_j - lambda_i).inv());
                }
            }
            u.push(next);
        }
        Self {
            solution,
            spectrum,
            u,
        }
    }

    /// Takes moments from the coupling `a0` to the coupling `a`.
    pub fn between(&self, a0: f64, a: f64) -> Matrix {
        let [first, second] = self
            .spectrum
            .map(|(lambda, e)| e.scaled((lambda * (a / a0).ln()).exp()));
        let e0 = first + second;
        let series = |a: f64| {
            let terms = self.u.iter();
            terms.rfold(Matrix::ZERO, |sum, &u| sum.scaled(a) + u)
        };
        match self.solution {
            Solution::Leading => e0,
            Solution::Truncated => e0 + (self.u[1] * e0).scaled(a) + (e0 * self.u[1]).scaled(-a0),
            Solution::Untruncated => series(a) * e0 * series(a0).inverse(),
        }
    }
}
