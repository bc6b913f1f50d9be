//! Four-momenta, and the variables of DIS that follow from them.

use crate::physics::event::{Event, Nucleon, is_quark};
use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

/// p_x, p_y, p_z and E.
#[derive(Clone, Copy, Debug, Default)]
pub struct Momentum(pub [f64; 4]);

impl Add for Momentum {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(from_fn(|k| self.0[k] + other.0[k]))
    }
}

impl Sub for Momentum {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(from_fn(|k| self.0[k] - other.0[k]))
    }
}

impl Mul<f64> for Momentum {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|v| v * factor))
    }
}

impl Momentum {
    pub fn dot(self, Self(b): Self) -> f64 {
        let a = self.0;
        a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2]
    }

    pub fn square(self) -> f64 {
        self.dot(self)
    }

    /// The part of this momentum that is orthogonal to both `a` and `b`.
    pub fn transverse(self, a: Self, b: Self) -> Self {
        let aa = a.square();
        let ab = a.dot(b);
        let bb = b.square();
        let va = self.dot(a);
        let vb = self.dot(b);
        let gram = aa * bb - ab * ab;
        self - a * ((va * bb - vb * ab) / gram) - b * ((vb * aa - va * ab) / gram)
    }
}

/// An event with x = Q²/(2P·q) and y = P·q/P·k, and no hard process.
pub fn bjorken(k: Momentum, nucleon: Momentum, q: Momentum, q2: f64) -> Event {
    Event {
        x: q2 / (2.0 * nucleon.dot(q)),
        y: nucleon.dot(q) / nucleon.dot(k),
        q2,
        ..Event::default()
    }
}

/// The momenta of ℓ(k) + N → ℓ(k′) + X, with the boson q that the nucleon absorbs.
#[derive(Clone, Copy)]
pub struct Scattered {
    pub k: Momentum,
    pub k_out: Momentum,
    pub nucleon: Momentum,
    pub q: Momentum,
}

/// The event as the beams and the final lepton show it, whatever was radiated.
pub fn leptonic(k: Momentum, nucleon: Momentum, k_out: Momentum) -> Event {
    let q = k - k_out;
    bjorken(k, nucleon, q, -q.square())
}

/// Whether a beam lepton can turn into this one, by the photon, the Z or the W.
pub fn is_scattered(beam: i32, code: i32) -> bool {
    is_lepton(code)
        && code.signum() == beam.signum()
        && (code.abs() + 1) / 2 == (beam.abs() + 1) / 2
}

/// Of the final leptons, each with its code, the one that has kept most of the beam's energy.
pub fn leading(
    nucleon: Momentum,
    leptons: impl IntoIterator<Item = (i32, Momentum)>,
) -> Option<(i32, Momentum)> {
    leptons
        .into_iter()
        .max_by(|a, b| nucleon.dot(a.1).total_cmp(&nucleon.dot(b.1)))
}

// The PDG's codes of particles.
pub const ELECTRON: i32 = 11;
pub const MUON: i32 = 13;
const TAU_NEUTRINO: u32 = 16;
pub const GLUON: i32 = 21;
pub const PHOTON: i32 = 22;
pub const Z_BOSON: i32 = 23;
pub const W_PLUS: i32 = 24;
pub const W_MINUS: i32 = -24;
pub const NEUTRON: i32 = 2112;
pub const PROTON: i32 = 2212;

pub fn is_lepton(code: i32) -> bool {
    (ELECTRON as u32..=TAU_NEUTRINO).contains(&code.unsigned_abs())
}

pub fn is_boson(code: i32) -> bool {
    matches!(code, PHOTON | Z_BOSON | W_PLUS | W_MINUS)
}

pub fn is_parton(code: i32) -> bool {
    code == GLUON || is_quark(code)
}

/// LST(22) for a nucleon's PDG code. Any other number is taken to be LST(22) already.
pub fn lst22(code: i32) -> i32 {
    match code {
        PROTON => Nucleon::Proton as i32,
        NEUTRON => Nucleon::Neutron as i32,
        other => other,
    }
}
