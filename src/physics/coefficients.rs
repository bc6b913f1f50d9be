//! The MSbar coefficient functions of massless quarks, at first order in a = α_s/2π.
//!
//! With sums over quarks and antiquarks, of weights S_f and P_f that depend on the boson:
//!
//! ```text
//! F2/x = Σ S_f [f + a (C2⊗f + G2⊗g)]      2 g1 = Σ S_f [Δf + a (C3⊗Δf + ΔG⊗Δg)]
//! FL/x = Σ S_f a (CL⊗f + GL⊗g)            g4/x = Σ P_f [Δf + a C2⊗Δf]
//! F3   = Σ P_f [f + a C3⊗f]               gL/x = Σ P_f a CL⊗Δf
//! ```

use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

const C_F: f64 = 4.0 / 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Order {
    Lo,
    Nlo,
}

impl Order {
    pub fn name(self) -> &'static str {
        ["LO", "NLO"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coefficient {
    C2,
    C3,
    CL,
    G2,
    GL,
    DeltaG,
}

impl Coefficient {
    pub const ALL: [Self; 6] = [
        Self::C2,
        Self::C3,
        Self::CL,
        Self::G2,
        Self::GL,
        Self::DeltaG,
    ];

    /// The part that is an ordinary function of z.
    pub fn regular(self, z: f64) -> f64 {
        let rest = 1.0 - z;
        let ratio = || ((1.0 - z) / z).ln();
        match self {
            Self::C2 => {
                C_F * (-(1.0 + z) * rest.ln() - (1.0 + z * z) * z.ln() / rest + 3.0 + 2.0 * z)
            }
            Self::C3 => Self::C2.regular(z) - C_F * (1.0 + z),
            Self::CL => C_F * 2.0 * z,
            Self::G2 => 0.5 * ((z * z + rest * rest) * ratio() - 1.0 + 8.0 * z * rest),
            Self::GL => 2.0 * z * rest,
            Self::DeltaG => 0.5 * ((2.0 * z - 1.0) * (ratio() - 1.0) + 2.0 * rest),
        }
    }

    fn is_singular(self) -> bool {
        matches!(self, Self::C2 | Self::C3)
    }

    /// The function h(z) of the coefficient's plus distribution.
    pub fn plus(self, z: f64) -> f64 {
        if self.is_singular() {
            C_F * (2.0 * (1.0 - z).ln() - 1.5) / (1.0 - z)
        } else {
            0.0
        }
    }

    /// The factor of δ(1 − z), less ∫₀ˣ h dz.
    pub fn local(self, x: f64) -> f64 {
        let log = (1.0 - x).ln();
        if self.is_singular() {
            C_F * (log * log - 1.5 * log - 4.5 - PI * PI / 3.0)
        } else {
            0.0
        }
    }
}
