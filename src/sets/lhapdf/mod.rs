//! LHAPDF6 sets in the `lhagrid1` format.

mod directory;
mod knots;
mod member;
mod uncertainty;

pub use knots::Stencil;
pub use uncertainty::Ensemble;

use crate::error::{Error, Result};
use crate::files::text;
use crate::math::quadrature::gauss;
use crate::math::simd::{Kernel, dispatch};
use crate::physics::flavours::Flavours;
use crate::sets::identity::Identity;
use crate::sets::range::{Kinks, Range};
use directory::Directory;
use member::Member;

/// Members that one pass of vector instructions takes.
const LANES: usize = 8;
/// For all members together. The 1001 of DSSV14 take a quarter of a GiB.
const MEMORY_LIMIT: usize = 4 << 30;

/// Member 0, in double precision.
pub struct Central(Member);

impl Central {
    fn read(directory: &Directory) -> Result<Self> {
        let path = directory.member_path(0);
        let central = Self(Member::read(&path)?);
        // A file that was cut between two subgrids is well formed.
        let reached = central.range().q2[1].sqrt();
        match directory.number("QMax") {
            Some(stated) if reached < 0.5 * stated => {
                Err(Error::file(&path, format!("the grid ends at Q = {reached}, far below the set's QMax of {stated}")))
            }
            _ => Ok(central),
        }
    }

    pub fn range(&self) -> Range {
        self.0.knots.range()
    }

    pub fn kinks(&self) -> Kinks {
        self.0.knots.kinks()
    }

    pub fn stencil(&self, x: f64, q2: f64) -> Stencil {
        self.0.knots.stencil(x, q2)
    }

    pub fn at(&self, stencil: &Stencil, flavour: i32) -> f64 {
        stencil.iter().map(|&(node, weight)| weight * self.0.values[node][flavour]).sum()
    }

    /// Frozen outside the knots.
    pub fn xf(&self, x: f64, q2: f64) -> Flavours {
        let mut sums = Flavours::default();
        for (node, weight) in self.stencil(x, q2) {
            for (sum, value) in sums.0.iter_mut().zip(&self.0.values[node].0) {
                *sum += weight * value;
            }
        }
        sums
    }

    /// ∫ Σ x·f dx at Q² = 10: 1 for an unpolarized set, and well below for a polarized one.
    fn momentum(&self) -> f64 {
        gauss(1e-6f64.ln(), 0.0, 24)
            .map(|(ln_x, w)| w * ln_x.exp() * self.xf(ln_x.exp(), 10.0).0.iter().sum::<f64>())
            .sum()
    }

    /// An x in the valence region where u or d is negative at Q² = 10, as only Δd is.
    fn negative_valence(&self) -> Option<f64> {
        [0.05, 0.1, 0.2, 0.3].into_iter().find(|&x| self.xf(x, 10.0)[1] < 0.0 || self.xf(x, 10.0)[2] < 0.0)
    }
}

/// A polarized set with all the members that are present.
pub struct Set {
    pub identity: Identity,
    pub central: Central,
    pub ensemble: Ensemble,
    /// `[flavour][node][member]`, with the members padded to whole [`LANES`].
    members: Vec<[f32; LANES]>,
}

fn identity(directory: &Directory, fingerprint: u64) -> Identity {
    let place = Some(directory.path.display().to_string());
    Identity { fingerprint, place, ..Identity::named(&directory.name, "LHAPDF6") }
}

/// The central member, with Λ₄ and Λ₅. `name` is a set's name or its directory.
pub fn load_unpolarized(name: &str) -> Result<(Identity, [f64; 2], Central)> {
    let directory = Directory::find(name)?;
    let central = Central::read(&directory)?;
    if let Some(x) = central.negative_valence() {
        return Err(Error::setting(format!(
            "{name} is given as the unpolarized set, but it is polarized: its u or d density is negative at x = {x}, Q2 = 10. Name an unpolarized set there"
        )));
    }
    // Many sets leave Λ at zero, which PYTHIA's α_s cannot take. Those get GRV-94 LO's values.
    let lambda = |key, default| directory.number(key).filter(|l| (0.05..=0.6).contains(l)).unwrap_or(default);
    let lambda = [lambda("AlphaS_Lambda4", 0.2), lambda("AlphaS_Lambda5", 0.153)];
    Ok((identity(&directory, central.0.fingerprint()), lambda, central))
}

impl Set {
    /// `name` is a set's name or its directory.
    pub fn load(name: &str) -> Result<Self> {
        let directory = Directory::find(name)?;
        let central = Central::read(&directory)?;
        let momentum = central.momentum();
        if (0.9..1.1).contains(&momentum) && central.negative_valence().is_none() {
            return Err(Error::setting(format!(
                "{name} is given as the polarized set, but it is unpolarized: its d density is positive and its momentum sum is {momentum:.3}. Name a polarized set there"
            )));
        }
        let ensemble = Ensemble::new(&directory)?;
        let (nodes, groups) = (central.0.values.len(), ensemble.members.len().div_ceil(LANES));
        if 13 * nodes * groups * size_of::<[f32; LANES]>() > MEMORY_LIMIT {
            return Err(Error::file(&directory.path, "its members would take more than the limit of 4 GiB of memory"));
        }
        let mut members = vec![[0.0; LANES]; 13 * nodes * groups];
        let mut fingerprints = Vec::new();
        for (slot, &index) in ensemble.members.iter().enumerate() {
            let path = directory.member_path(index);
            let other = (index > 0).then(|| Member::read(&path)).transpose()?;
            let member = other.as_ref().unwrap_or(&central.0);
            if !member.knots.matches(&central.0.knots) {
                return Err(Error::file(&path, "its knots in x and Q are not those of member 0"));
            }
            for (node, xf) in member.values.iter().enumerate() {
                // Pages of absent flavours stay untouched, and take no memory.
                for (flavour, &value) in xf.0.iter().enumerate().filter(|(_, value)| **value != 0.0) {
                    members[(flavour * nodes + node) * groups + slot / LANES][slot % LANES] = value as f32;
                }
            }
            fingerprints.extend(member.fingerprint().to_le_bytes());
        }
        let mut identity = identity(&directory, text::fingerprint(fingerprints));
        identity.caveats.extend(ensemble.shortfall());
        Ok(Self { identity, central, ensemble, members })
    }

    fn row(&self, flavour: i32, node: usize) -> &[f32] {
        let (nodes, groups) = (self.central.0.values.len(), self.ensemble.members.len().div_ceil(LANES));
        self.members[((flavour + 6) as usize * nodes + node) * groups..][..groups].as_flattened()
    }

    /// Adds `factor`·x·Δf of each member to `sums`.
    pub fn add_members(&self, stencil: &Stencil, flavour: i32, factor: f64, sums: &mut [f64]) {
        let mut rows = [(&[][..], 0.0); 16];
        for (row, &(node, weight)) in rows.iter_mut().zip(stencil) {
            *row = (self.row(flavour, node), weight as f32);
        }
        dispatch(AddMembers { rows: &rows, factor, sums });
    }
}

struct AddMembers<'a> {
    rows: &'a [(&'a [f32], f32); 16],
    factor: f64,
    sums: &'a mut [f64],
}

impl Kernel for AddMembers<'_> {
    #[inline(always)]
    fn run(self) {
        const PASS: usize = 128;
        for (pass, sums) in self.sums.chunks_mut(PASS).enumerate() {
            let mut values = [0.0f32; PASS];
            let values = &mut values[..sums.len().next_multiple_of(LANES)];
            for rows in self.rows.chunks_exact(4) {
                let [a, b, c, d] = [0, 1, 2, 3].map(|k| &rows[k].0[pass * PASS..][..values.len()]);
                for k in 0..values.len() {
                    values[k] += (rows[0].1 * a[k] + rows[1].1 * b[k]) + (rows[2].1 * c[k] + rows[3].1 * d[k]);
                }
            }
            for (sum, value) in sums.iter_mut().zip(values) {
                *sum += self.factor * f64::from(*value);
            }
        }
    }
}

#[cfg(test)]
mod tests;
