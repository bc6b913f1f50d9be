//! The choice of F, which is always the density that the generator drew the event from.

use super::host::Host;
use crate::error::{Error, Result};
use crate::physics::flavours::Flavours;
use crate::sets::catalog;
use crate::sets::identity::{Identity, Origin};
use crate::sets::range::Range;
use crate::sets::theory::Theory;
use crate::sets::unpolarized::{HostDensities, Source, Unpolarized};
use std::fmt;

const VARIABLE: &str = "POLDIS_UNPOLARIZED";

/// The set in [`VARIABLE`], unless that is the code of a built-in one, which POLINI asks for as it
/// asks for a partner.
pub fn lhapdf_name(host: &impl Host) -> Option<String> {
    let name = host.variable(VARIABLE)?;
    (name != "0" && catalog::as_code(&name).is_none()).then_some(name)
}

/// Who answers when LEPTO asks for a set with LST(16) = 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Supplier {
    /// `libpoldis-pdflib.a`, the stand-in generator, or no generator at all.
    Ours,
    Pdflib,
    /// PYTHIA's dummy PDFSET, which stops the run.
    Dummy,
    /// LHAPDF's emulation of PDFLIB, to which PDFLIB's codes mean other sets.
    Lhapdf,
    OwnRoutine,
}

fn has_real_pdflib(host: &impl Host) -> bool {
    // PYTHIA's dummies and LHAPDF 6 have no /W50511/, but LHAPDF 5 has.
    let linked = host.linked();
    linked.pdfset && host.blocks().w50511.is_some() && !linked.pdflib_stand_in && !linked.lhapdf
}

impl Supplier {
    pub fn of(host: &impl Host) -> Self {
        let linked = host.linked();
        match linked.lepto {
            false => Self::Ours,
            true if linked.pepsi || !linked.pdfset => Self::OwnRoutine,
            true if linked.pdflib_stand_in => Self::Ours,
            true if linked.lhapdf => Self::Lhapdf,
            true if has_real_pdflib(host) => Self::Pdflib,
            true => Self::Dummy,
        }
    }

    /// Why POLINI cannot ask the host for a set by PDFLIB's code, and how to get one all the same.
    pub fn obstacle(host: &impl Host) -> Option<[&'static str; 2]> {
        match Self::of(host) {
            _ if host.djangoh().is_some() => Some([
                "DJANGOH takes its set from the card STRUCTFUNC",
                "name it on that card",
            ]),
            Self::Ours | Self::Pdflib => None,
            Self::Dummy => Some([
                "PDFSET is PYTHIA's dummy",
                "take PYTHIA's dummy PDFSET and STRUCTM out, and link libpoldis-pdflib.a or PDFLIB",
            ]),
            Self::Lhapdf => Some([
                "PDFSET is LHAPDF's, to which PDFLIB's codes mean other sets",
                "put its LHAPDF ID in LST(15) with LST(16) = 2, or link libpoldis-pdflib.a in \
                 place of LHAPDF",
            ]),
            Self::OwnRoutine => Some([
                "this LEPTO has a density routine of its own",
                "choose it with that routine's own LST(15), if it has the set",
            ]),
        }
    }
}

/// An unpolarized set, as a program can choose it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SetChoice {
    /// PDFLIB's 1000·group + set.
    Pdflib(i32),
    /// LST(15) and LST(16) that lead elsewhere, such as to PYTHIA's own sets.
    Lepto([i32; 2]),
    /// The set in [`VARIABLE`].
    Lhapdf,
}

impl fmt::Display for SetChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pdflib(code) => {
                write!(
                    f,
                    "PDFLIB group {}, set {} (LST(15) = {code}, LST(16) = 2)",
                    code / 1000,
                    code % 1000
                )
            }
            Self::Lepto([set, library]) => {
                write!(f, "LEPTO's set LST(15) = {set}, LST(16) = {library}")
            }
            Self::Lhapdf => write!(f, "the set in {VARIABLE}"),
        }
    }
}

impl SetChoice {
    /// What our stand-ins serve when LST(15,16) or PDFSET ask for this.
    pub fn served(host: &impl Host, [set, library]: [i32; 2]) -> Self {
        match lhapdf_name(host) {
            Some(_) => Self::Lhapdf,
            None if library == 2 && set > 0 => Self::Pdflib(set),
            None => Self::Lepto([set, library]),
        }
    }

    /// What real LEPTO has taken up in LINIT, going by its switches.
    pub fn of_lepto(host: &impl Host) -> Self {
        let blocks = host.blocks();
        let supplier = Supplier::of(host);
        let switches = host.leptou().set_switches();
        // LEPTO reads its intrinsic heavy quarks from LST(15) in every event.
        let uses_pythia = supplier != Supplier::OwnRoutine && switches[0] >= 0;
        let pythias = blocks.mstp(51).zip(blocks.mstp(52)).filter(|_| uses_pythia);
        match (pythias.map_or(switches, Into::into), supplier) {
            ([set @ (0..), 2], Supplier::Ours) => {
                Self::served(host, [blocks.pdflib_code().unwrap_or(set), 2])
            }
            ([set @ (0..), 2], Supplier::Pdflib) => {
                Self::Pdflib(blocks.pdflib_code().unwrap_or(set))
            }
            (other, _) => Self::Lepto(other),
        }
    }

    /// The set, if it is built in or in LHAPDF6 files.
    fn ours(self, host: &impl Host) -> Result<Option<Unpolarized>> {
        let linked = host.linked();
        match (self, lhapdf_name(host)) {
            (Self::Pdflib(code), _) => catalog::unpolarized(code, &catalog::directories()),
            (Self::Lhapdf, Some(name)) => {
                Unpolarized::lhapdf(&name, linked.pdflib_stand_in && linked.lepto).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub fn refusal(self) -> Error {
        let built_in = catalog::unpolarized_sets();
        Error::setting(format!(
            "{self} is not available. Built in are {built_in}; other sets need {VARIABLE}, \
             or real PDFLIB with none of our stand-ins on the link line"
        ))
    }

    /// The set for a stand-in to generate with.
    pub fn load_ours(self, host: &impl Host) -> Result<Unpolarized> {
        self.ours(host)?.ok_or_else(|| self.refusal())
    }

    fn called(self, host: &impl Host, origin: Origin, densities: HostDensities) -> Unpolarized {
        // LINIT leaves the set's Λ in PARL(26).
        let lambda = Some(host.leptou().parl(26))
            .filter(|lambda| (0.01..1.0).contains(lambda))
            .unwrap_or(0.2);
        let identity = Identity::named(self.to_string(), origin);
        Unpolarized::new(
            identity,
            Range::EVERYWHERE,
            [lambda; 2],
            Theory::default(),
            Source::Host(densities),
        )
    }

    /// The set to divide by, from us or from the program's PDFLIB, if either has it.
    pub fn load(self, host: &impl Host) -> Result<Option<Unpolarized>> {
        Ok(self.ours(host)?.or_else(|| match self {
            Self::Pdflib(code) if has_real_pdflib(host) => {
                Some(self.called(host, Origin::Pdflib(code), host.pdflib_densities(code)))
            }
            _ => None,
        }))
    }

    /// What stands in for a set that no weight is to divide by.
    pub fn unneeded(self, host: &impl Host) -> Unpolarized {
        self.called(
            host,
            Origin::NotNeeded,
            Box::new(|_, _| Flavours::default()),
        )
    }

    /// Whatever LEPTO draws from, once LINIT has run.
    pub fn through_lepto(self, host: &impl Host) -> Unpolarized {
        let switches = match self {
            Self::Pdflib(code) => [code, 2],
            Self::Lepto(switches) => switches,
            Self::Lhapdf => host.leptou().set_switches(),
        };
        Self::Lepto(switches).called(host, Origin::Lepto(switches), host.lepto_densities())
    }
}

/// Whether LEPTO really draws from this set. It does not if its densities are patched or frozen,
/// nor if ours only approximates PDFLIB's, as the built-in MRSA′ does.
pub fn is_leptos(host: &impl Host, set: &Unpolarized) -> bool {
    let leptos = host.lepto_densities();
    [(0.015_625, 8.0), (0.25, 32.0)].into_iter().all(|(x, q2)| {
        let ours = set.xf(x, q2);
        let theirs = leptos(x, q2);
        (-2..=2).all(|parton| (ours[parton] - theirs[parton]).abs() <= 2e-4 * ours[parton])
    })
}
