//! What goes beyond the paper, by the keywords that variables and flags share.

use super::scheme::Scheme;
use crate::error::{Error, Result};
use crate::files::text::number;
use crate::physics::coefficients::Order;
use crate::physics::electroweak::{Beam, Couplings, Exchange};
use crate::physics::lepto::{Cutoffs, Remnant};
use crate::physics::target::Spins;
use crate::quoting::quoted;
use serde::{Deserialize, Serialize};

/// How LEPTO chose the subprocess and the flavour, which the scheme `matched` must know.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Generation {
    /// `None` with the matrix elements off.
    pub cutoffs: Option<Cutoffs>,
    /// The heaviest flavour struck, LST(12).
    pub flavours: i32,
}

/// The choices that the paper does not have. [`Options::default`] is the paper's method.
///
/// | Keyword | Values |
/// |---|---|
/// | `scheme` | `paper`, `matched`, `inclusive` |
/// | `order` | `lo`, `nlo` |
/// | `target_mass` | `off`, `on` |
/// | `partner` | the prediction's unpolarized set: PDFLIB's code, or an LHAPDF6 set |
/// | `cutoffs` | for `matched`: `PARL(8),PARL(9)`, with `,baryon` if LST(8) = 1; or `off` |
/// | `nucleon_spins` | `Pp,Pn`, `deuteron`, `helium3` |
/// | `exchange` | `photon`, `nc`, `cc`, `z` |
/// | `beam` | a lepton's PDG code |
/// | `beam_polarization` | −1 to 1 |
/// | `couplings` | `standard`, `lepto`, `pythia` |
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub(crate) scheme: Scheme,
    pub(crate) order: Option<Order>,
    pub(crate) target_mass: bool,
    pub(crate) partner: Option<String>,
    pub(crate) generation: Option<Generation>,
    pub(crate) spins: Option<Spins>,
    pub(crate) exchange: Option<Exchange>,
    pub(crate) beam: Option<Beam>,
    pub(crate) beam_polarization: f64,
    pub(crate) couplings: Option<Couplings>,
}

/// Each keyword, with the values that it takes.
const KEYWORDS: [(&str, &str); 10] = [
    ("scheme", "paper, matched or inclusive"),
    ("order", "lo or nlo"),
    ("target_mass", "on or off"),
    (
        "partner",
        "PDFLIB's code of a built-in set, or an LHAPDF6 set",
    ),
    (
        "cutoffs",
        "PARL(8),PARL(9), such as 0.04,4, with ,baryon after it if LST(8) = 1; or off, without matrix elements",
    ),
    (
        "nucleon_spins",
        "deuteron, helium3, or each proton's and each neutron's polarization, such as -0.028,0.86",
    ),
    ("exchange", "photon, nc (photon and Z), cc (W) or z"),
    (
        "beam",
        "a lepton's PDG code, such as 11 for electrons or -13 for positive muons",
    ),
    ("beam_polarization", "a number from -1 to 1"),
    ("couplings", "standard, lepto or pythia"),
];

fn within(word: &str, [low, high]: [f64; 2]) -> Option<f64> {
    number(word).filter(|value| (low..=high).contains(value))
}

fn generation(words: &[&str]) -> Option<Generation> {
    let cutoffs = match words {
        ["off"] => None,
        [z_min, s_min, rest @ ..] if matches!(rest, [] | ["baryon"]) => Some(Cutoffs {
            z_min: within(z_min, Cutoffs::Z_RANGE)?,
            s_min: within(s_min, Cutoffs::S_RANGE)?,
            flavours: 5,
            remnant: if rest.is_empty() {
                Remnant::Parton
            } else {
                Remnant::Baryon
            },
        }),
        _ => return None,
    };
    Some(Generation {
        cutoffs,
        flavours: 4,
    })
}

fn spins(words: &[&str]) -> Option<Spins> {
    match words {
        ["deuteron"] => Some(Spins::DEUTERON),
        ["helium3" | "helium-3"] => Some(Spins::HELIUM3),
        [proton, neutron] => Some(Spins {
            values: [within(proton, [-1.0, 1.0])?, within(neutron, [-1.0, 1.0])?],
            nucleus: None,
        }),
        _ => None,
    }
}

impl Options {
    /// Sets one of the keywords above. Neither letter case nor `-` for `_` matters in it.
    pub fn set(&mut self, keyword: &str, value: &str) -> std::result::Result<(), Error> {
        self.set_as(keyword, keyword, value)
    }

    /// Likewise, where the user has written the keyword as `spelling`.
    pub(crate) fn set_as(&mut self, spelling: &str, keyword: &str, value: &str) -> Result<()> {
        let keyword = keyword.trim().to_ascii_lowercase().replace('-', "_");
        let Some((keyword, values)) = KEYWORDS.into_iter().find(|known| known.0 == keyword) else {
            let known = KEYWORDS.map(|known| known.0).join(", ");
            return Err(Error::setting(format!(
                "{} is no option; these are: {known}",
                quoted(spelling)
            )));
        };
        self.assign(keyword, value.trim()).ok_or_else(|| {
            Error::setting(format!(
                "{spelling} is {}. Set it to {values}",
                quoted(value)
            ))
        })
    }

    fn assign(&mut self, keyword: &str, value: &str) -> Option<()> {
        let word = value.to_ascii_lowercase();
        let words: Vec<&str> = word.split(',').map(str::trim).collect();
        match (keyword, word.as_str()) {
            ("scheme", _) => {
                self.scheme = Scheme::ALL
                    .into_iter()
                    .find(|scheme| scheme.name() == word)?
            }
            ("order", "lo") => self.order = Some(Order::Lo),
            ("order", "nlo") => self.order = Some(Order::Nlo),
            ("target_mass", "on" | "1" | "yes" | "true") => self.target_mass = true,
            ("target_mass", "off" | "0" | "no" | "false") => self.target_mass = false,
            ("partner", _) if !value.is_empty() => self.partner = Some(value.into()),
            ("cutoffs", _) => self.generation = Some(generation(&words)?),
            ("nucleon_spins", _) => self.spins = Some(spins(&words)?),
            ("exchange", "photon") => self.exchange = Some(Exchange::Photon),
            ("exchange", "nc") => self.exchange = Some(Exchange::Neutral),
            ("exchange", "cc") => self.exchange = Some(Exchange::Charged),
            ("exchange", "z") => self.exchange = Some(Exchange::Z),
            ("beam", _) => self.beam = Some(word.parse::<i32>().ok()?.try_into().ok()?),
            ("beam_polarization", _) => self.beam_polarization = within(&word, [-1.0, 1.0])?,
            ("couplings", "standard") => self.couplings = Some(Couplings::standard()),
            ("couplings", "lepto") => self.couplings = Some(Couplings::lepto()),
            ("couplings", "pythia") => self.couplings = Some(Couplings::pythia()),
            _ => return None,
        }
        Some(())
    }

    /// From `keyword=value` pairs. Semicolons part them if there are any, and otherwise blanks.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let (mut options, semicolons) = (Self::default(), text.contains(';'));
        let pairs = text.split(|c: char| {
            if semicolons {
                c == ';'
            } else {
                c.is_whitespace()
            }
        });
        for pair in pairs.filter(|pair| !pair.trim().is_empty()) {
            let unpaired = || {
                Error::setting(format!(
                    "the option {} must be written keyword=value",
                    quoted(pair)
                ))
            };
            let (keyword, value) = pair.split_once('=').ok_or_else(unpaired)?;
            options.set(keyword, value)?;
        }
        Ok(options)
    }

    /// Refuses what the scheme would ignore.
    pub(crate) fn check_scheme(&self) -> Result<()> {
        let (paper, predicted) = (
            !self.scheme.has_prediction(),
            "the scheme inclusive or matched",
        );
        let idle = [
            (
                paper && self.order == Some(Order::Nlo),
                "the order nlo",
                predicted,
            ),
            (paper && self.target_mass, "the target mass", predicted),
            (
                paper && self.partner.is_some(),
                "the prediction's partner",
                predicted,
            ),
            (
                !self.scheme.has_offset() && self.generation.is_some(),
                "the option cutoffs",
                "the scheme matched",
            ),
        ];
        match idle.into_iter().find(|option| option.0) {
            Some((_, option, needed)) => Err(Error::setting(format!(
                "{option} has no meaning in the scheme {}. Leave it out, or choose {needed} with POLDIS_SCHEME or --scheme",
                self.scheme.name()
            ))),
            None => Ok(()),
        }
    }
}
