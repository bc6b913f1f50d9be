//! Parton densities of the proton. Every value is x times a density, at Q² in GeV².

mod authors_files;
mod card;
pub mod catalog;
mod closed_form;
pub mod grid;
mod mrs;
mod parameters;
pub mod unpolarized;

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
        Self { uv, dv, ubar, dbar, s, c, b, g }
    }
}

impl From<Partons> for [f64; 8] {
    fn from(p: Partons) -> Self {
        [p.uv, p.dv, p.ubar, p.dbar, p.s, p.c, p.b, p.g]
    }
}

impl From<Partons> for Flavours {
    fn from(p: Partons) -> Self {
        Self([0.0, p.b, p.c, p.s, p.ubar, p.dbar, p.g, p.dv + p.dbar, p.uv + p.ubar, p.s, p.c, p.b, 0.0])
    }
}

/// Like LHAPDF's own STRUCTM, this keeps s, c and b, and drops their antiquarks.
impl From<Flavours> for Partons {
    fn from(f: Flavours) -> Self {
        Self::from([f[2] - f[-2], f[1] - f[-1], f[-2], f[-1], f[3], f[4], f[5], f[0]])
    }
}

/// Where a set is valid.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub x: [f64; 2],
    pub q2: [f64; 2],
}

impl Range {
    pub const EVERYWHERE: Self = Self { x: [0.0, 1.0], q2: [0.0, f64::MAX] };

    /// Its limits, with the upper ones a little raised, since they belong to it.
    pub fn kinks(&self) -> Kinks {
        let [x, q2] = [self.x, self.q2].map(|[low, high]| vec![low, high * (1.0 + 2e-7)]);
        Kinks { x, q2 }
    }

    pub fn excludes(&self, x: f64, q2: f64) -> bool {
        (x < self.x[0]) | (x > self.x[1]) | (q2 < self.q2[0]) | (q2 > self.q2[1])
    }
}

/// The lines along which a set is not smooth.
#[derive(Clone, Default)]
pub struct Kinks {
    pub x: Vec<f64>,
    pub q2: Vec<f64>,
}

impl Kinks {
    pub fn and(self, other: Self) -> Self {
        Self { x: [self.x, other.x].concat(), q2: [self.q2, other.q2].concat() }
    }
}

/// What a set is, for the log and for results files.
#[derive(Clone, Debug)]
pub struct Identity {
    pub name: String,
    /// The kind of source, such as "built in".
    pub origin: &'static str,
    /// Where this run found it, if in files.
    pub place: Option<String>,
    /// Of its numbers, wherever they are stored.
    pub fingerprint: u64,
    /// What every user of the set must be told.
    pub caveats: Vec<String>,
}

impl Identity {
    pub fn named(name: impl Into<String>, origin: &'static str) -> Self {
        Self { name: name.into(), origin, place: None, fingerprint: 0, caveats: Vec::new() }
    }

    pub fn describe(&self) -> String {
        format!("{} ({})", self.name, self.origin)
    }
}

/// The paper's internal set (section 3.2): SU(6) valence quarks, an unpolarized sea and ΔG = xG.
pub fn su6(x: f64, xf: &Flavours) -> [Flavours; 3] {
    let Partons { uv, dv, g, .. } = Partons::from(*xf);
    let polarized = Partons { uv: uv - 2.0 / 3.0 * dv, dv: -dv / 3.0, g: x * g, ..Partons::default() };
    [polarized.into(), Flavours::default(), Flavours::default()]
}

#[cfg(test)]
mod tests;
