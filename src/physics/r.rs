//! R = σ_L/σ_T, and the depolarization factor D that depends on it.

use crate::error::{Error, Result};
use crate::math::elementary::{ln, quick_ln};
use serde::{Deserialize, Serialize};

/// The choices of POLLST(4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum R {
    Zero,
    Slac,
    Nmc,
    LowQ2,
}

/// NMC measured R below this x, and used R1990 above it.
pub const NMC_X_MAX: f64 = 0.12;

impl R {
    pub fn from_switch(switch: i32) -> Result<Self> {
        match switch {
            0 => Ok(Self::Zero),
            1 => Ok(Self::Slac),
            2 => Ok(Self::Nmc),
            3 => Ok(Self::LowQ2),
            _ => Err(Error::setting(format!(
                "POLLST(4) = {switch} is no choice of R. Set it to 0 (R = 0), 1 (SLAC), \
                 2 (NMC-97) or 3 (BKS-97)"
            ))),
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Zero => "0",
            Self::Slac => "SLAC R1990, with Q2 >= 0.35",
            Self::Nmc => {
                "NMC-97 as NMC used it: its 10 measured values, linear in ln x, below x = 0.12; \
                 R1990 with Q2 >= 0.30 above"
            }
            Self::LowQ2 => {
                "a SUBSTITUTE for BKS-97, which is not public: R1998 with the COMPASS \
                 continuation to low Q2"
            }
        }
    }

    /// The value of R, for 0 < x < 1 and Q² > 0.
    #[inline(always)]
    pub fn at(self, x: f64, q2: f64) -> f64 {
        if self == Self::Nmc && x < NMC_X_MAX {
            return nmc_measured(x);
        }
        match self {
            Self::Zero => 0.0,
            Self::Slac => slac(x, q2),
            Self::Nmc => nmc_large_x(x, q2),
            Self::LowQ2 => compass(x, q2),
        }
    }
}

/// D, with the sign that makes A_1 = A_LL/D positive. The paper prints y(y − 2).
#[inline(always)]
pub fn depolarization(y: f64, r: f64) -> f64 {
    let longitudinal = 2.0 * (1.0 - y);
    y * (2.0 - y) / ((y * y + longitudinal) + longitudinal * r)
}

/// `a.max(b)` as one instruction; the two differ only for NaN.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn slac(x: f64, q2: f64) -> f64 {
    r1990(x, larger(q2, 0.35))
}

#[inline(always)]
pub fn nmc_large_x(x: f64, q2: f64) -> f64 {
    r1990(x, larger(q2, 0.30))
}

/// Θ/ln(Q²/0.04), common to the SLAC fits. Callers keep Q² well above its pole.
#[inline(always)]
fn slac_logarithm(x: f64, q2: f64) -> f64 {
    const X0_SQUARED: f64 = 0.125 * 0.125;
    let denominator = (1.0 + q2) * (X0_SQUARED + x * x);
    (denominator + 12.0 * X0_SQUARED * q2) / (denominator * ln(q2 / 0.04))
}

/// The mean of the three forms of Whitlow et al., Phys. Lett. B250 (1990) 193.
#[inline(always)]
fn r1990(x: f64, q2: f64) -> f64 {
    const A3: f64 = 1.89794;
    let q4 = q2 * q2;
    let square = (1.0 - x) * (1.0 - x);
    let offset = q2 - 5.0 * square * square * (1.0 - x);
    let a = 0.46714 / (q4 * q4 + A3 * A3 * A3 * A3).sqrt().sqrt();
    let b = (0.57468 * (q4 + 0.09) - 0.35342 * q2) / (q2 * (q4 + 0.09));
    let c = 0.50885 / (offset * offset + 2.10807 * 2.10807).sqrt();
    ((0.06723 + 0.06347 + 0.05992) * slac_logarithm(x, q2) + a + b + c) * (1.0 / 3.0)
}

/// (x, R) as measured by NMC, Nucl. Phys. B483 (1997) 3.
const NMC: [(f64, f64); 10] = [
    (0.0045, 0.537),
    (0.008, 0.337),
    (0.0125, 0.246),
    (0.0175, 0.190),
    (0.025, 0.099),
    (0.035, 0.108),
    (0.05, 0.117),
    (0.07, 0.113),
    (0.09, 0.096),
    (0.11, 0.043),
];

/// All of NMC's values of x are whole multiples of 1/`STEPS_PER_UNIT`.
const STEPS_PER_UNIT: f64 = 2000.0;

/// (a, b) of R = a + b ln x for each such step in x.
static NMC_LINES: [(f64, f64); 256] = {
    let mut lines = [(NMC[0].1, 0.0); 256];
    let mut step = 1;
    let mut k = 0;
    while step < lines.len() {
        lines[step] = lines[step - 1];
        if k < NMC.len() && step as f64 + 0.5 > STEPS_PER_UNIT * NMC[k].0 {
            let (x, r) = NMC[k];
            k += 1;
            let slope = if k < NMC.len() {
                (NMC[k].1 - r) / ln(NMC[k].0 / x)
            } else {
                0.0
            };
            lines[step] = (r - slope * ln(x), slope);
        }
        step += 1;
    }
    lines
};

/// NMC's points, joined linearly in ln x and flat past the ends, for x < 0.12.
#[inline(always)]
pub fn nmc_measured(x: f64) -> f64 {
    // The sum's last place is 2⁻⁴⁰, so the byte above those 40 bits is the whole part of 2000x.
    const SHIFTER: f64 = (1u64 << 12) as f64;
    let (a, b) = NMC_LINES[((STEPS_PER_UNIT * x + SHIFTER).to_bits() >> 40) as usize % 256];
    a + b * quick_ln(x)
}

/// The mean of the three forms of Abe et al., Phys. Lett. B452 (1999) 194.
fn r1998(x: f64, q2: f64) -> f64 {
    let q4 = q2 * q2;
    let ln_x = x.ln();
    let a = 0.54704 / (q4 * q4 + 2.0621f64.powi(4)).sqrt().sqrt()
        * (1.0 + x * (-0.38036 + x * 0.50896))
        * (-0.028548 * ln_x).exp();
    let b = (0.61130 / q2 - 0.35081 / (q4 + 0.09))
        * (1.0 + x * (-0.46076 + x * 0.71697))
        * (-0.031726 * ln_x).exp();
    let offset = q2 - x * (12.371 + x * (-43.104 + x * 41.741));
    let c = 0.46441 / (offset * offset + 1.8288 * 1.8288).sqrt();
    ((0.048520 + 0.048051 + 0.057654) * slac_logarithm(x, q2) + a + b + c) / 3.0
}

/// R1998, continued by COMPASS below Q² = 0.5 so that it vanishes with Q².
fn compass(x: f64, q2: f64) -> f64 {
    if q2 < 0.5 {
        -r1998(x, 0.5) * 1.1880 * (-q2 / 0.2712).exp_m1()
    } else {
        r1998(x, q2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::shared_table;

    #[test]
    fn match_the_authors_routines() {
        let cases = [
            ("r1990", R::Slac, 1e-6),
            ("r1990_rounded_frozen", R::Slac, 2e-4),
            ("r1998_compass", R::LowQ2, 5e-6),
        ];
        for (name, r, tolerance) in cases {
            let Some(rows) = shared_table(&format!("expected/r/{name}.txt")) else {
                return;
            };
            for row in rows {
                let [x, q2, expected] = row.numbers[..] else {
                    panic!("a short row")
                };
                assert!(
                    (r.at(x, q2) / expected - 1.0).abs() < tolerance,
                    "{name} {x} {q2}"
                );
            }
        }
    }

    #[test]
    fn match_values_from_the_authors_routines() {
        assert!((R::Slac.at(0.001, 3.5) / 0.301509620 - 1.0).abs() < 1e-6);
        assert!((R::LowQ2.at(0.001, 0.05) / 0.074062735 - 1.0).abs() < 5e-6);
        assert!((R::LowQ2.at(0.001, 10.0) / 0.172215775 - 1.0).abs() < 5e-6);
    }

    #[test]
    fn nmc_joins_its_points_and_then_follows_slac() {
        let between = (0.008f64 * 0.0125).sqrt();
        for (x, expected) in
            NMC.into_iter()
                .chain([(1e-9, 0.537), (0.1199, 0.043), (between, 0.2915)])
        {
            assert!((R::Nmc.at(x, 3.0) - expected).abs() < 1e-12, "{x}");
        }
        assert_eq!(R::Nmc.at(0.12, 3.0), R::Slac.at(0.12, 3.0));
    }

    #[test]
    fn floors_keep_clear_of_the_pole() {
        assert_eq!(R::Slac.at(0.2, 0.04), R::Slac.at(0.2, 0.35));
        assert_eq!(R::Nmc.at(0.2, 0.04), R::Nmc.at(0.2, 0.30));
        assert_ne!(R::Nmc.at(0.2, 0.31), R::Nmc.at(0.2, 0.30));
    }
}
