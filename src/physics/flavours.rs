//! x times the densities of all partons at one point.

use std::ops::{Index, IndexMut};

/// x·f by PDG code from −6 to 6, with 0 for the gluon: Fortran's `XF(-6:6)`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(transparent)]
pub struct Flavours(pub [f64; 13]);

impl Index<i32> for Flavours {
    type Output = f64;
    fn index(&self, flavour: i32) -> &f64 {
        &self.0[(flavour + 6) as usize]
    }
}

impl IndexMut<i32> for Flavours {
    fn index_mut(&mut self, flavour: i32) -> &mut f64 {
        &mut self.0[(flavour + 6) as usize]
    }
}

/// x·f as valence and sea, in the order of PDFLIB's STRUCTM. s, c and b equal their antiquarks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Partons {
    pub uv: f64,
    pub dv: f64,
    pub ubar: f64,
    pub dbar: f64,
    pub s: f64,
    pub c: f64,
    pub b: f64,
    pub g: f64,
}

impl From<[f64; 8]> for Partons {
    fn from([uv, dv, ubar, dbar, s, c, b, g]: [f64; 8]) -> Self {
        Self {
            uv,
            dv,
            ubar,
            dbar,
            s,
            c,
            b,
            g,
        }
    }
}

impl From<Partons> for [f64; 8] {
    fn from(p: Partons) -> Self {
        [p.uv, p.dv, p.ubar, p.dbar, p.s, p.c, p.b, p.g]
    }
}

impl From<Partons> for Flavours {
    fn from(p: Partons) -> Self {
        let d = p.dv + p.dbar;
        let u = p.uv + p.ubar;
        Self([
            0.0, p.b, p.c, p.s, p.ubar, p.dbar, p.g, d, u, p.s, p.c, p.b, 0.0,
        ])
    }
}

/// Like LHAPDF's own STRUCTM, this keeps s, c and b, and drops their antiquarks.
impl From<Flavours> for Partons {
    fn from(f: Flavours) -> Self {
        let uv = f[2] - f[-2];
        let dv = f[1] - f[-1];
        Self::from([uv, dv, f[-2], f[-1], f[3], f[4], f[5], f[0]])
    }
}

impl Flavours {
    /// The flavours that have the `density` of each PDG code.
    pub fn from_fn(density: impl Fn(i32) -> f64) -> Self {
        Self(std::array::from_fn(|k| density(k as i32 - 6)))
    }

    pub fn dot(&self, other: &Self) -> f64 {
        self.0.iter().zip(other.0).map(|(a, b)| a * b).sum()
    }
}

/// Whether the flavour is u, c or t, or an antiquark of those.
pub fn is_up_type(flavour: i32) -> bool {
    flavour % 2 == 0
}

/// e² of a quark or antiquark.
pub fn charge_squared(flavour: i32) -> f64 {
    if is_up_type(flavour) {
        4.0 / 9.0
    } else {
        1.0 / 9.0
    }
}
