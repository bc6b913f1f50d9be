//! LHAPDF6 sets in the `lhagrid1` format.

mod directory;
mod knots;
mod member;
mod metadata;
mod search;
mod theory;
mod uncertainty;

pub use uncertainty::Ensemble;

use crate::error::{Error, Result};
use crate::files::text;
use crate::math::quadrature::gauss;
use crate::math::rows::{Lanes, Rows};
use crate::memory;
use crate::physics::flavours::Flavours;
use crate::sets::identity::{Identity, Origin};
use crate::sets::range::{Kinks, Range};
use crate::sets::theory::Theory;
use directory::Directory;
use knots::{Rule, Stencil};
use member::Member;
use std::path::Path;

use std::thread;

/// Members that are read at a time.
const AT_ONCE: usize = 8;
/// For all members together. The 1001 of DSSV14 take a quarter of a GiB.
const MEMORY_LIMIT: usize = 4 << 30;

/// Member 0, or the one that the user has named, in double precision.
pub struct Central(Member);

/// A member of the same set, at the nodes of the central one.
struct Sibling {
    values: Vec<Flavours>,
    fingerprint: u64,
    /// Whether its own knots or rule are others.
    resampled: bool,
}

/// `work` for each of a few items, on a thread each if there are cores and threads to be had.
fn side_by_side<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    let worthwhile =
        items.len() > 1 && thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
    thread::scope(|scope| {
        let work = &work;
        let start = |item| {
            worthwhile.then(|| {
                thread::Builder::new()
                    .spawn_scoped(scope, move || work(item))
                    .ok()
            })?
        };
        let threads: Vec<_> = items.iter().map(start).collect();
        let finish = |(item, thread): (_, Option<thread::ScopedJoinHandle<U>>)| match thread {
            Some(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            None => work(item),
        };
        items.iter().zip(threads).map(finish).collect()
    })
}

/// Refuses a grid that ends far below the scale `q_max`: a file that was cut between two subgrids
/// is well formed.
fn check_reach(path: &Path, member: &Member, q_max: f64) -> Result<()> {
    let reached = member.knots.range().q2[1].sqrt();
    if reached < 0.5 * q_max {
        return Err(Error::file(
            path,
            format!("the grid ends at Q = {reached}, far below the set's QMax of {q_max}"),
        ));
    }
    Ok(())
}

/// The names of those light `partons` that a member has no column for.
fn absent(member: &Member, partons: &[i32]) -> Option<String> {
    const NAMES: [&str; 7] = ["sbar", "ubar", "dbar", "g", "d", "u", "s"];
    let absent = partons
        .iter()
        .filter(|parton| !member.codes.contains(parton));
    let names: Vec<&str> = absent.map(|parton| NAMES[(parton + 3) as usize]).collect();
    (!names.is_empty()).then(|| names.join(", "))
}

impl Central {
    fn read(directory: &Directory) -> Result<Self> {
        let path = directory.member_path(directory.central);
        let central = Member::read(path, directory.rule()?)?;
        check_reach(path, &central, directory.number("QMax").unwrap_or(0.0))?;
        // Weights need each struck quark's own density. JAM15, for one, has only q + q̄.
        let cause = match absent(&central, &[2, 1, -2, -1]) {
            Some(names) => format!(
                "has no column for {names}, but only the PDG codes {:?}",
                central.codes
            ),
            None if central.values.iter().all(|xf| xf[1] == 0.0 && xf[2] == 0.0) => {
                "has only zeros for u and d".into()
            }
            None => return Ok(Self(central)),
        };
        Err(Error::file(
            path,
            format!(
                "{cause}, so it cannot give weights by flavour. Use a set that separates quarks \
                 from antiquarks"
            ),
        ))
    }

    fn sibling(&self, path: &Path, rule: Rule) -> Result<Sibling> {
        let member = Member::read(path, rule)?;
        check_reach(path, &member, self.range().q2[1].sqrt())?;
        if let Some(code) = self
            .0
            .codes
            .iter()
            .find(|code| (-6..=6).contains(*code) && !member.codes.contains(code))
        {
            return Err(Error::file(
                path,
                format!("has no column for the parton {code}, which member 0 has"),
            ));
        }
        let fingerprint = member.fingerprint();
        let resampled = !member.knots.matches(&self.0.knots);
        Ok(Sibling {
            values: if resampled {
                member.on_knots_of(&self.0)
            } else {
                member.values
            },
            fingerprint,
            resampled,
        })
    }

    pub fn range(&self) -> Range {
        self.0.knots.range()
    }

    pub fn kinks(&self) -> Kinks {
        self.0.knots.kinks()
    }

    fn stencil(&self, x: f64, q2: f64) -> Stencil {
        self.0.knots.stencil(x, q2)
    }

    /// Frozen outside the knots.
    pub fn xf(&self, x: f64, q2: f64) -> Flavours {
        self.0.xf(&self.stencil(x, q2))
    }

    /// ∫ Σ x·f dx at Q² = 10: 1 for an unpolarized set, and well below for a polarized one.
    fn momentum(&self) -> f64 {
        gauss(1e-6f64.ln(), 0.0, 24)
            .map(|(ln_x, w)| w * ln_x.exp() * self.xf(ln_x.exp(), 10.0).0.iter().sum::<f64>())
            .sum()
    }

    /// An x in the valence region where u or d is negative at Q² = 10, as only Δd is.
    fn negative_valence(&self) -> Option<f64> {
        [0.05, 0.1, 0.2, 0.3]
            .into_iter()
            .find(|&x| self.xf(x, 10.0)[1] < 0.0 || self.xf(x, 10.0)[2] < 0.0)
    }
}

/// A polarized set with all the members that are present.
pub struct Set {
    pub identity: Identity,
    pub central: Central,
    pub ensemble: Ensemble,
    pub theory: Theory,
    /// For each flavour that is not all zeros, a row of members at each node.
    members: [Option<Rows>; 13],
}

fn identity(directory: &Directory, central: &Central, fingerprint: u64) -> Identity {
    let member = if directory.central > 0 {
        format!("/{}", directory.central)
    } else {
        String::new()
    };
    let caveat = absent(&central.0, &[3, -3, 0])
        .map(|names| format!("it has no column for {names}, taken as zero"));
    let named = Identity::named(directory.name.clone() + &member, Origin::Lhapdf);
    Identity {
        fingerprint,
        place: Some(directory.place()),
        caveats: Vec::from_iter(caveat),
        ..named
    }
}

/// The central member, with Λ₄ and Λ₅. `name` is as for [`Set::load`].
pub fn load_unpolarized(name: &str) -> Result<(Identity, [f64; 2], Theory, Central)> {
    let directory = Directory::find(name)?;
    let central = Central::read(&directory)?;
    if let Some(x) = central.negative_valence() {
        return Err(Error::setting(format!(
            "{name} is given as the unpolarized set, but it is polarized: its u or d density is \
             negative at x = {x}, Q2 = 10. Name an unpolarized set there"
        )));
    }
    // Many sets leave Λ at zero, which PYTHIA's α_s cannot take. Those get GRV-94 LO's values.
    let lambda = |key, default| {
        directory
            .number(key)
            .filter(|l| (0.05..=0.6).contains(l))
            .unwrap_or(default)
    };
    let lambda = [
        lambda("AlphaS_Lambda4", 0.2),
        lambda("AlphaS_Lambda5", 0.153),
    ];
    Ok((
        identity(&directory, &central, central.0.fingerprint()),
        lambda,
        theory::read(&directory),
        central,
    ))
}

impl Set {
    /// `name` is a set's name or its directory, either with `/member`, or an LHAPDF ID.
    pub fn load(name: &str) -> Result<Self> {
        let directory = Directory::find(name)?;
        let central = Central::read(&directory)?;
        let momentum = central.momentum();
        if (0.9..1.1).contains(&momentum) && central.negative_valence().is_none() {
            return Err(Error::setting(format!(
                "{name} is given as the polarized set, but it is unpolarized: its d density is \
                 positive and its momentum sum is {momentum:.3}. Name a polarized set there"
            )));
        }
        let (ensemble, mut caveats) = Ensemble::new(&directory)?;
        let nodes = central.0.values.len();
        let count = ensemble.members.len();
        let bytes = 13 * nodes * count * size_of::<f32>();
        if bytes > MEMORY_LIMIT {
            return Err(Error::file(
                &directory.path,
                "its members would take more than the limit of 4 GiB of memory",
            ));
        }
        memory::require(bytes, &format!("the members of {}", directory.name))?;
        let mut members = [const { None::<Rows> }; 13];
        let mut fingerprints = Vec::new();
        let mut resampled = 0;
        let rule = directory.rule()?;
        for (group, indices) in ensemble.members.chunks(AT_ONCE).enumerate() {
            let read = |&index: &usize| {
                central.sibling(directory.member_path(directory.central + index), rule)
            };
            for (lane, sibling) in side_by_side(indices, read).into_iter().enumerate() {
                let sibling = sibling?;
                for (node, xf) in sibling.values.iter().enumerate() {
                    for (flavour, &value) in
                        xf.0.iter().enumerate().filter(|(_, value)| **value != 0.0)
                    {
                        members[flavour]
                            .get_or_insert_with(|| Rows::zeros(nodes, count))
                            .set(node, group * AT_ONCE + lane, value);
                    }
                }
                fingerprints.extend(sibling.fingerprint.to_le_bytes());
                resampled += usize::from(sibling.resampled);
            }
        }
        if resampled > 0 {
            caveats.push(format!(
                "for the density uncertainty, the members with other knots or another Interpolator \
                 ({resampled}) are put on member 0's grid"
            ));
        }
        let mut identity = identity(&directory, &central, text::fingerprint(fingerprints));
        identity.caveats.extend(caveats);
        Ok(Self {
            identity,
            central,
            ensemble,
            theory: theory::read(&directory),
            members,
        })
    }

    /// Adds to `sums` each member's Σ factor·x·Δf.
    pub fn add_members(&self, x: f64, q2: f64, factors: &Flavours, sums: &mut [Lanes]) {
        let stencil = self.central.stencil(x, q2);
        self.add_rows(stencil, factors, sums);
    }

    /// Likewise, but from only the four nearest nodes.
    pub fn add_members_roughly(&self, x: f64, q2: f64, factors: &Flavours, sums: &mut [Lanes]) {
        self.add_rows(self.central.0.knots.corners(x, q2), factors, sums);
    }

    fn add_rows<const N: usize>(
        &self,
        stencil: [(usize, f64); N],
        factors: &Flavours,
        sums: &mut [Lanes],
    ) {
        let stencil = stencil.map(|(node, weight)| (node, weight as f32));
        for (rows, factor) in self.members.iter().zip(factors.0) {
            if let Some(rows) = rows.as_ref().filter(|_| factor != 0.0) {
                rows.add_to(sums, &stencil, factor);
            }
        }
    }
}

#[cfg(test)]
mod tests;
