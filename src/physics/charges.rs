//! How a quark couples to a lepton through any boson: what takes the place of its squared charge.
//!
//! Let A and B be the squared couplings for equal and for opposite helicities of lepton and quark,
//! and â the photon's partonic asymmetry. With the lepton's helicity λ and the nucleon's Λ,
//!
//! ```text
//! σ(λ,Λ) ∝ (A + B) + (A − B)·â + λΛ·[(A − B) + (A + B)·â]·ΔF/F
//! ```

use super::electroweak::{Current, Exchange, Vertex, absorbs};
use super::flavours::{Flavours, is_up_type};

/// The parity-even A + B and the parity-odd A − B.
#[derive(Clone, Copy, Default)]
pub struct Parities {
    pub even: f64,
    pub odd: f64,
}

impl Parities {
    /// The factor of F in the cross section.
    pub fn rate(self, a_ll: f64) -> f64 {
        self.even + self.odd * a_ll
    }

    /// The factor of ΔF in the cross section.
    pub fn spin(self, a_ll: f64) -> f64 {
        self.odd + self.even * a_ll
    }
}

/// The couplings of one flavour.
#[derive(Clone, Copy, Default)]
pub struct Charge {
    /// Summed over λ. They give the unpolarized cross section and A_LL.
    pub sum: Parities,
    /// Summed with a factor λ. They give A_N.
    pub difference: Parities,
    /// Summed for the beam as it is polarized. They give the generated cross section, F₁ and g₁.
    pub beam: Parities,
}

impl Charge {
    fn of_quark(vertex: &Vertex, is_up_type: bool) -> Self {
        let for_lepton = |helicity, lambda: f64| {
            let [left, right] = vertex.chiral(helicity, is_up_type);
            // A left-handed quark field makes quarks of helicity −1.
            Parities {
                even: left + right,
                odd: lambda * (right - left),
            }
        };
        let minus = for_lepton(0, -1.0);
        let plus = for_lepton(1, 1.0);
        let mixed = |[of_minus, of_plus]: [f64; 2]| Parities {
            even: of_minus * minus.even + of_plus * plus.even,
            odd: of_minus * minus.odd + of_plus * plus.odd,
        };
        Self {
            sum: mixed([0.5, 0.5]),
            difference: mixed([-0.5, 0.5]),
            beam: mixed(vertex.shares),
        }
    }
}

/// The couplings of all flavours at one Q².
pub struct Charges {
    /// Those of a quark of the down type, and of the up type.
    quarks: [Charge; 2],
    /// The charge of the boson, if it is a W.
    w_charge: Option<i32>,
}

impl Charges {
    pub fn at(current: &Current, q2: f64) -> Self {
        let vertex = current.vertex(q2);
        Self {
            quarks: [
                Charge::of_quark(&vertex, false),
                Charge::of_quark(&vertex, true),
            ],
            w_charge: (current.exchange == Exchange::Charged).then(|| current.beam.w_charge()),
        }
    }

    /// Whether the boson can strike this quark or antiquark.
    pub fn strikes(&self, flavour: i32) -> bool {
        self.w_charge.is_none_or(|charge| absorbs(charge, flavour))
    }

    /// The couplings of a struck quark or antiquark.
    pub fn of_quark(&self, flavour: i32) -> Charge {
        match self.strikes(flavour) {
            true => self.charge(flavour, flavour.signum().into()),
            false => Charge::default(),
        }
    }

    /// The couplings of a pair that fusion makes. Its quark and antiquark are not told apart, so
    /// their parity-odd terms cancel.
    pub fn of_pair(&self, flavour: i32) -> Charge {
        self.charge(flavour, 0.0)
    }

    /// A `value` of the couplings of each quark and antiquark up to the `heaviest`.
    pub fn by_flavour(&self, heaviest: i32, value: impl Fn(Charge) -> f64) -> Flavours {
        Flavours::from_fn(|flavour| match (1..=heaviest).contains(&flavour.abs()) {
            true => value(self.of_quark(flavour)),
            false => 0.0,
        })
    }

    /// `sign` is +1 for a quark and −1 for an antiquark, whose parity-odd couplings are opposite.
    fn charge(&self, flavour: i32, sign: f64) -> Charge {
        let quark = &self.quarks[usize::from(is_up_type(flavour))];
        let signed = |Parities { even, odd }| Parities {
            even,
            odd: sign * odd,
        };
        Charge {
            sum: signed(quark.sum),
            difference: signed(quark.difference),
            beam: signed(quark.beam),
        }
    }
}
