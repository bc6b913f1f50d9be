//! Gamma functions and harmonic sums at complex argument, away from the negative real axis.

use num_complex::Complex64 as C;
use std::f64::consts::{PI, TAU};

pub const ZETA_2: f64 = PI * PI / 6.0;
pub const ZETA_3: f64 = 1.202_056_903_159_594_2;
const EULER: f64 = 0.577_215_664_901_532_9;
/// B₂, B₄, … B₁₂.
const BERNOULLI: [f64; 6] = [
    1.0 / 6.0,
    -1.0 / 30.0,
    1.0 / 42.0,
    -1.0 / 30.0,
    5.0 / 66.0,
    -691.0 / 2730.0,
];

/// Whether the asymptotic series hold at `z` to double precision.
fn is_far(z: C) -> bool {
    z.re >= 12.0 || z.im.abs() >= 12.0
}

/// A logarithm of Γ(z), on whichever branch: it is only ever exponentiated.
fn ln_gamma(mut z: C) -> C {
    let mut product = C::ONE;
    while !is_far(z) {
        product *= z;
        z += 1.0;
    }
    let mut sum = (z - 0.5) * z.ln() - z + 0.5 * TAU.ln() - product.ln();
    let mut power = z.inv();
    let step = power * power;
    for (k, b) in (1..).zip(BERNOULLI) {
        sum += power * b / f64::from(2 * k * (2 * k - 1));
        power *= step;
    }
    sum
}

/// Euler's B(a, b).
pub fn beta(a: C, b: f64) -> C {
    (ln_gamma(a) + ln_gamma(b.into()) - ln_gamma(a + b)).exp()
}

/// S₁, S₂ and S₃ at n, from ψ, ψ′ and ψ″ at n + 1.
pub fn harmonic_sums(n: C) -> [C; 3] {
    let mut z = n + 1.0;
    let mut sums = [EULER, ZETA_2, ZETA_3].map(C::from);
    while !is_far(z) {
        let r = z.inv();
        sums = [sums[0] - r, sums[1] - r * r, sums[2] - r * r * r];
        z += 1.0;
    }
    let r = z.inv();
    let r2 = r * r;
    sums[0] += z.ln() - 0.5 * r;
    sums[1] -= r + 0.5 * r2;
    sums[2] -= 0.5 * r2 * (1.0 + r);
    let mut power = r2;
    for (k, b) in (1..).zip(BERNOULLI) {
        sums[0] -= power * b / f64::from(2 * k);
        sums[1] -= power * r * b;
        sums[2] -= power * r2 * b * (f64::from(k) + 0.5);
        power *= r2;
    }
    sums
}

/// ∫₀¹ x^(n−1) Li₂(x)/(1+x) dx, to 1e-10.
///
/// Expanding 1/(1+x) gives an alternating series in the moments (ζ₂ − S₁(m)/m)/m of Li₂. It is
/// summed with the Chebyshev weights of Cohen, Rodriguez Villegas and Zagier.
pub fn dilogarithm_moment(n: C) -> C {
    const TERMS: u8 = 14;
    let terms = f64::from(TERMS);
    let growth = (3.0 + 8f64.sqrt()).powi(TERMS.into());
    let norm = 0.5 * (growth + 1.0 / growth);
    let mut b = -1.0;
    let mut weight = -norm;
    let mut s1 = harmonic_sums(n)[0];
    let mut sum = C::ZERO;
    for k in (0..TERMS).map(f64::from) {
        let m = n + k;
        weight = b - weight;
        sum += weight * (ZETA_2 - s1 / m) / m;
        b *= (k + terms) * (k - terms) / ((k + 0.5) * (k + 1.0));
        s1 += (m + 1.0).inv();
    }
    sum / norm
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn harmonic_sums_are_finite_sums_at_integers() {
        for n in [1, 2, 7, 30] {
            for (power, sum) in (1..).zip(harmonic_sums(f64::from(n).into())) {
                let direct: f64 = (1..=n).map(|k| f64::from(k).powi(-power)).sum();
                assert!((sum - direct).norm() < 1e-13, "S{power}({n})");
            }
        }
    }

    #[test]
    fn beta_has_its_closed_forms() {
        assert!((beta(0.5.into(), 0.5) - PI).norm() < 1e-13);
        for a in [C::new(-3.5, 5.0), C::new(-200.0, 202.0)] {
            assert!((beta(a, 2.0) * a * (a + 1.0) - 1.0).norm() < 1e-11);
        }
    }

    #[test]
    fn first_dilogarithm_moment_is_known() {
        let known = ZETA_2 * 2f64.ln() - 0.625 * ZETA_3;
        assert!((dilogarithm_moment(C::ONE) - known).norm() < 1e-10);
    }
}
