//! Keeps the denominator of ΔF/F and the set that the program generates with the same.

use super::blocks::leptou;
use super::{host, stand_in};
use crate::error::{Error, Result};
use crate::files::text;
use crate::physics::flavours::Flavours;
use crate::sets::catalog::{self, UNPOLARIZED_SETS};
use crate::sets::identity::Identity;
use crate::sets::range::Range;
use crate::sets::unpolarized::{Source, Unpolarized};
use std::fmt;

pub const VARIABLE: &str = "POLDIS_UNPOLARIZED";

/// An unpolarized set, as a program can choose it.
#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    /// PDFLIB's 1000·group + set.
    Pdflib(i32),
    /// LST(15) and LST(16) that lead elsewhere, such as to PYTHIA's own sets.
    Lepto([i32; 2]),
    /// The set in [`VARIABLE`].
    Lhapdf,
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pdflib(code) => {
                write!(f, "PDFLIB group {}, set {} (LST(15) = {code}, LST(16) = 2)", code / 1000, code % 1000)
            }
            Self::Lepto([set, library]) => write!(f, "LEPTO's set LST(15) = {set}, LST(16) = {library}"),
            Self::Lhapdf => write!(f, "the set in {VARIABLE}"),
        }
    }
}

impl Choice {
    fn of_switches([set, library]: [i32; 2]) -> Self {
        if library == 2 && set > 0 { Self::Pdflib(set) } else { Self::Lepto([set, library]) }
    }

    /// What our stand-ins serve when LST(15,16) or PDFSET ask for this.
    pub fn served(switches: [i32; 2]) -> Self {
        if text::variable(VARIABLE).is_some() { Self::Lhapdf } else { Self::of_switches(switches) }
    }

    /// The set, if it is built in or in LHAPDF6 files.
    fn ours(self) -> Result<Option<Unpolarized>> {
        let linked = host::linked();
        match (self, text::variable(VARIABLE)) {
            (Self::Pdflib(code), _) => catalog::unpolarized(code, &catalog::directories()),
            (Self::Lhapdf, Some(name)) => {
                Unpolarized::lhapdf(&name, linked.pdflib_stand_in && linked.has_lepto()).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn refusal(self) -> Error {
        Error::setting(format!(
            "{self} is not available. Built in are {UNPOLARIZED_SETS}; other sets need real PDFLIB or {VARIABLE}"
        ))
    }

    /// For a stand-in to generate with.
    pub fn load_ours(self) -> Result<Unpolarized> {
        self.ours()?.ok_or_else(|| self.refusal())
    }

    /// As a denominator, which may come from the program's own libraries. One that is not
    /// `needed` is only named.
    pub fn load(self, needed: bool) -> Result<Unpolarized> {
        let linked = host::linked();
        let (origin, source) = match (self.ours()?, self) {
            (Some(set), _) => return Ok(set),
            (_, Self::Pdflib(code)) if linked.has_real_pdflib() => {
                ("from PDFLIB", Source::Host(Box::new(move |x, q2| host::pdflib_densities(code, x, q2))))
            }
            (_, Self::Lepto(_)) if linked.has_lepto() => ("from LEPTO", Source::Host(Box::new(host::lepto_densities))),
            _ if !needed => ("not needed", Source::Host(Box::new(|_, _| Flavours::default()))),
            _ => return Err(self.refusal()),
        };
        Ok(Unpolarized::new(Identity::named(self.to_string(), origin), Range::EVERYWHERE, [0.0; 2], source))
    }
}

/// What the events come from, as far as can be told. `code` is what POLINI wrote in LST(15).
pub fn generating(code: i32) -> Option<Choice> {
    let linked = host::linked();
    let switches = [15, 16].map(|index| leptou().lst(index).get());
    if let Some(choice) = stand_in::choice() {
        return Some(choice);
    }
    // Without a generator, the events are replayed, and only a change of the switches says anything.
    let Some(taken_up) = linked.lepto_choice() else {
        return (switches != [code, 2] && switches[0] != 0).then(|| Choice::of_switches(switches));
    };
    Some(match taken_up {
        // LEPTO reads its intrinsic heavy quarks from LST(15) in every event.
        _ if switches[0] < 0 => Choice::Lepto(switches),
        [set, 2] if linked.pdflib_stand_in => Choice::served([linked.pdflib_code().unwrap_or(set), 2]),
        [set, 2] => Choice::Pdflib(linked.pdflib_code().unwrap_or(set)),
        other => Choice::Lepto(other),
    })
}
