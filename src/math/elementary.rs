//! ln and cos without branches or calls, so that a loop over them becomes vector code. They use
//! no fused multiply-add, and so give the same bits with every instruction set.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, TAU};

/// The layout of a double: the width and the mask of its mantissa, and the bias of its exponent.
const MANTISSA_BITS: u32 = 52;
const MANTISSA: u64 = (1 << MANTISSA_BITS) - 1;
const BIAS: i32 = 1023;

/// ln x for a positive, normal x, to 1e-13.
#[inline(always)]
pub const fn ln(x: f64) -> f64 {
    const TWO_52: f64 = (1u64 << MANTISSA_BITS) as f64;
    // x = 2^k m with m between 1/√2 and √2.
    let offset = 1f64.to_bits() - FRAC_1_SQRT_2.to_bits();
    let shifted = x.to_bits().wrapping_add(offset);
    let k = f64::from_bits(TWO_52.to_bits() | (shifted >> MANTISSA_BITS)) - (TWO_52 + BIAS as f64);
    let m = f64::from_bits((shifted & MANTISSA) + FRAC_1_SQRT_2.to_bits());
    // ln m = 2 artanh s.
    let s = (m - 1.0) / (m + 1.0);
    let s2 = s * s;
    let s4 = s2 * s2;
    let low = (2.0 + s2 * (2.0 / 3.0)) + s4 * (2.0 / 5.0 + s2 * (2.0 / 7.0));
    let high = (2.0 / 9.0 + s2 * (2.0 / 11.0)) + s4 * (2.0 / 13.0 + s2 * (2.0 / 15.0));
    k * LN_2 + s * (low + s4 * s4 * high)
}

/// (1/m, ln m) at the middle of each 128th of the interval from 1 to 2.
static LOGARITHMS: [(f64, f64); 128] = {
    let mut table = [(0.0, 0.0); 128];
    let mut k = 0;
    while k < 128 {
        let middle = 1.0 + (k as f64 + 0.5) / 128.0;
        table[k] = (1.0 / middle, ln(middle));
        k += 1;
    }
    table
};

/// Like [`ln`], to 3e-13. A table takes the place of the division, so one result comes in half
/// the time, but a loop over it stays scalar.
#[inline(always)]
pub fn quick_ln(x: f64) -> f64 {
    // The first 7 bits of the mantissa pick the 128th.
    let (inverse, ln_middle) = LOGARITHMS[(x.to_bits() >> (MANTISSA_BITS - 7)) as usize % 128];
    let r = f64::from_bits(x.to_bits() & MANTISSA | 1f64.to_bits()) * inverse - 1.0;
    let whole = f64::from((x.to_bits() >> MANTISSA_BITS) as i32 - BIAS) * LN_2 + ln_middle;
    (whole + r) + r * r * ((r * (1.0 / 3.0) - 0.5) - 0.25 * (r * r))
}

/// cos φ, to 1e-13 + 1e-15·|φ|.
#[inline(always)]
pub fn cos(phi: f64) -> f64 {
    // Adding this number and taking it away again rounds to a whole number.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let turns = phi * (1.0 / TAU);
    let within = turns - ((turns + ROUNDER) - ROUNDER);
    // cos φ = sin t with |t| ≤ π/2.
    let t = TAU * (0.25 - within.abs());
    let t2 = t * t;
    let t4 = t2 * t2;
    let low = (1.0 - t2 * (1.0 / 6.0)) + t4 * (1.0 / 120.0 - t2 * (1.0 / 5040.0));
    let middle = 1.0 / 362_880.0 - t2 * (1.0 / 39_916_800.0);
    let high = 1.0 / 6_227_020_800.0 - t2 * (1.0 / 1_307_674_368_000.0)
        + t4 * (1.0 / 355_687_428_096_000.0);
    t * (low + t4 * t4 * (middle + t4 * high))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    #[test]
    fn agree_with_libm() {
        let mut random = Random::new(1);
        for _ in 0..100_000 {
            let x = random.log_uniform(1e-30, 1e30);
            assert!((ln(x) - x.ln()).abs() < 1e-13, "ln {x}");
            assert!((quick_ln(x) - x.ln()).abs() < 3e-13, "quick_ln {x}");
            let phi = random.uniform(-20.0, 20.0);
            assert!((cos(phi) - phi.cos()).abs() < 1e-13, "cos {phi}");
        }
    }
}
