//! Every choice that a user has, declared once.
//!
//! The command's flags, the `POLDIS_` variables, and the keywords of C, Rust and Python are all
//! made from [`CHOICES`].

use super::options::{Generation, Options, Q2Range};
use super::scheme::Scheme;
use crate::error::{Error, Result};
use crate::files::text::number;
use crate::physics::coefficients::Order;
use crate::physics::electroweak::{Beam, Couplings, Exchange};
use crate::physics::event::Q2_LIMIT;
use crate::physics::lepto::{Cutoffs, Remnant};
use crate::physics::target::{Nucleus, Spins};
use crate::quoting::quoted;

/// What a choice acts on, and so which of the subcommands have it as a flag.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// Weights and predictions: `weigh` and `predict`.
    Weights,
    /// How runs add up: `weigh` and `merge`.
    Runs,
    Both,
    /// It is a keyword, and no flag.
    Library,
}

impl Scope {
    pub fn acts_on_runs(self) -> bool {
        matches!(self, Self::Runs | Self::Both)
    }
}

pub struct Choice {
    pub keyword: &'static str,
    /// What stands for the value in `--help`. In brackets, the value may be left out.
    pub placeholder: &'static str,
    pub meaning: &'static str,
    pub values: &'static str,
    pub scope: Scope,
    /// Whether it has a variable. Those that a Fortran program sets in a common block have none.
    pub has_variable: bool,
    /// Stores a value, or returns `None` if the text is none of the `values`.
    set: fn(&mut Options, &str) -> Option<()>,
}

/// What most choices have.
const USUAL: Choice = Choice {
    keyword: "",
    placeholder: "[on|off]",
    meaning: "",
    values: "on or off",
    scope: Scope::Weights,
    has_variable: false,
    set: |_, _| None,
};

pub const CHOICES: &[Choice] = &[
    Choice {
        keyword: "polarized",
        placeholder: "SET",
        meaning: "The polarized set [default: GS96-LO]",
        values: "GS96-LO, GS96-NLO, GRSV96-LO, GRSV96-NLO, GS95 or a value of POLLST(1); a \
 parameter file; or an LHAPDF6 set by name or ID",
        has_variable: true,
        set: |options, text| store(&mut options.polarized, name(text)),
        ..USUAL
    },
    Choice {
        keyword: "unpolarized",
        placeholder: "SET",
        meaning: "The set that the events were generated with. For HepMC, which has its own \
                  densities, it is the set that the asymmetry is defined over \
                  [default: the polarized set's partner, or GRV94-LO]",
        values: UNPOLARIZED_SETS,
        has_variable: true,
        // 0 asks for the default, as it does in `Settings`.
        set: |options, text| {
            options.unpolarized = Some(name(text)?).filter(|name| name != "0");
            Some(())
        },
        ..USUAL
    },
    Choice {
        keyword: "partner",
        placeholder: "SET",
        meaning: "The unpolarized set that the prediction divides by \
                  [default: `unpolarized`, or the polarized set's own]",
        values: UNPOLARIZED_SETS,
        has_variable: true,
        set: |options, text| store(&mut options.partner, name(text)),
        ..USUAL
    },
    Choice {
        keyword: "r",
        placeholder: "N",
        meaning: "The parametrization of R [default: 2]",
        values: "a value of POLLST(4), from 0 to 3",
        set: |options, text| store(&mut options.r, text.parse().ok()),
        ..USUAL
    },
    Choice {
        keyword: "target",
        placeholder: "A,Z",
        meaning: "The target [default: the events' own, or protons]",
        values: "proton, neutron, deuteron or helium3; or A,Z, such as 2,1",
        scope: Scope::Both,
        set: |options, text| store(&mut options.target, nucleus(text)),
        ..USUAL
    },
    Choice {
        keyword: "nucleon_spins",
        placeholder: "PP,PN",
        meaning: "How polarized the nucleons of a polarized nucleus are [default: 1,1]",
        values: "deuteron, helium3, or each proton's and each neutron's polarization, \
                 such as -0.028,0.86",
        scope: Scope::Both,
        has_variable: true,
        set: |options, text| store(&mut options.spins, spins(text)),
    },
    Choice {
        keyword: "by_nucleon",
        meaning: "Give each event on a nucleus the weight of its struck nucleon, as for spectator \
 tagging. POLLST(5)=1 does the same",
        set: |options, text| store(&mut options.by_nucleon, switch(text)),
        ..USUAL
    },
    Choice {
        keyword: "scale_q2_4m2",
        meaning: "Take the densities of massive fusion at Q2 + 4 m^2, as POLLST(6)=1 does",
        set: |options, text| store(&mut options.scale_q2_4m2, switch(text)),
        ..USUAL
    },
    Choice {
        keyword: "charm_mass",
        placeholder: "GEV",
        meaning: "The mass of c in massive fusion [default: 1.35]",
        values: "a mass in GeV",
        set: |options, text| store(&mut options.charm_mass, number(text)),
        ..USUAL
    },
    Choice {
        keyword: "bottom_mass",
        placeholder: "GEV",
        meaning: "The mass of b in massive fusion [default: 5]",
        values: "a mass in GeV",
        set: |options, text| store(&mut options.bottom_mass, number(text)),
        ..USUAL
    },
    Choice {
        keyword: "scheme",
        placeholder: "SCHEME",
        meaning: "What an event's weight is [default: paper]",
        values: "paper, matched or inclusive",
        has_variable: true,
        set: |options, text| {
            options.scheme = one_of(text, Scheme::ALL.map(|scheme| (scheme.name(), scheme)))?;
            Some(())
        },
        ..USUAL
    },
    Choice {
        keyword: "order",
        placeholder: "ORDER",
        meaning: "The order of the prediction [default: the polarized set's own]",
        values: "lo or nlo",
        has_variable: true,
        set: |options, text| {
            let orders = [("lo", Order::Lo), ("nlo", Order::Nlo)];
            store(&mut options.order, one_of(text, orders))
        },
        ..USUAL
    },
    Choice {
        keyword: "target_mass",
        meaning: "Correct the prediction for the nucleon's mass",
        has_variable: true,
        set: |options, text| switch(text).map(|is_on| options.target_mass = is_on),
        ..USUAL
    },
    Choice {
        keyword: "cutoffs",
        placeholder: "Z,S",
        meaning: "LEPTO's cut-offs, which the scheme matched needs",
        values: "PARL(8),PARL(9), such as 0.04,4, with ,baryon after it if LST(8) = 1, or \
                 ,parton for the stand-in's LEPTO; or off, without matrix elements",
        set: |options, text| store(&mut options.generation, generation(text)),
        ..USUAL
    },
    Choice {
        keyword: "exchange",
        placeholder: "BOSON",
        meaning: "The exchanged boson [default: the events' own; else nc for HepMC, and photon]",
        values: "photon, nc (photon and Z), cc (W) or z",
        set: |options, text| {
            let exchanges = [
                ("photon", Exchange::Photon),
                ("nc", Exchange::Neutral),
                ("cc", Exchange::Charged),
                ("z", Exchange::Z),
            ];
            store(&mut options.exchange, one_of(text, exchanges))
        },
        ..USUAL
    },
    Choice {
        keyword: "beam",
        placeholder: "LEPTON",
        meaning: "The beam, which the Z and the W need if the events do not name it",
        values: "e-, e+, mu-, mu+, tau-, tau+; nu_e, nu_mu or nu_tau, also with anti- before it; \
                 or a lepton's PDG code",
        has_variable: true,
        set: |options, text| store(&mut options.beam, beam(text)),
        ..USUAL
    },
    Choice {
        keyword: "beam_polarization",
        placeholder: "P",
        meaning: "The beam's mean helicity in the generated events [default: 0]",
        values: "a number from -1 to 1",
        set: |options, text| polarization(text).map(|value| options.beam_polarization = value),
        ..USUAL
    },
    Choice {
        keyword: "couplings",
        placeholder: "WHOSE",
        meaning: "The couplings of the Z and the W \
                  [default: the generator's for weights by flavour, and standard for predictions]",
        values: "standard, lepto or pythia",
        set: |options, text| {
            let couplings = [
                ("standard", Couplings::standard()),
                ("lepto", Couplings::lepto()),
                ("pythia", Couplings::pythia()),
            ];
            store(&mut options.couplings, one_of(text, couplings))
        },
        ..USUAL
    },
    Choice {
        keyword: "cross_sections",
        placeholder: "[PB,PB,...]",
        meaning: "The runs are bins of Q2, and each counts by its cross section",
        values: "on, for the runs' own cross sections, or a positive number of pb for each file",
        scope: Scope::Runs,
        set: |options, text| {
            // A lone 1 or 0 is a cross section, and no switch.
            let is_on = switch(text).filter(|_| number(text).is_none());
            let values = text.split(',').map(|word| within(word, [1e-30, 1e30]));
            options.by_cross_section = is_on.unwrap_or(true);
            options.cross_sections = values.filter(|_| is_on.is_none()).collect::<Option<_>>()?;
            Some(())
        },
        ..USUAL
    },
    Choice {
        keyword: "q2_ranges",
        placeholder: "LOW:HIGH,...",
        meaning: "The ranges of Q2 that the runs were generated in, which may overlap",
        values: "up to 100 ranges such as 1:10,10:100 or 1:,10:,100:",
        scope: Scope::Runs,
        has_variable: true,
        set: |options, text| {
            options.q2_ranges = text.split(',').map(q2_range).collect::<Option<_>>()?;
            (options.q2_ranges.len() <= 100).then_some(())
        },
    },
    Choice {
        keyword: "environment",
        meaning: "Obey the POLDIS_ variables, as Fortran programs and the command always do",
        scope: Scope::Library,
        set: |options, text| switch(text).map(|is_on| options.obeys_environment = is_on),
        ..USUAL
    },
];

const UNPOLARIZED_SETS: &str = "GRV94-LO, GRV94-HO, GRV98-LO, MRSA, DO1.1 or PDFLIB's number of one of these; or an \
 LHAPDF6 set by name or ID";

fn store<T>(slot: &mut Option<T>, value: Option<T>) -> Option<()> {
    *slot = Some(value?);
    Some(())
}

fn name(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.into())
}

fn one_of<T>(text: &str, known: impl IntoIterator<Item = (&'static str, T)>) -> Option<T> {
    let mut known = known.into_iter();
    known.find_map(|(word, value)| word.eq_ignore_ascii_case(text.trim()).then_some(value))
}

fn switch(text: &str) -> Option<bool> {
    let on = ["on", "1", "yes", "true"].map(|word| (word, true));
    let off = ["off", "0", "no", "false"].map(|word| (word, false));
    one_of(text, on.into_iter().chain(off))
}

fn within(text: &str, [low, high]: [f64; 2]) -> Option<f64> {
    number(text.trim()).filter(|value| (low..=high).contains(value))
}

fn polarization(text: &str) -> Option<f64> {
    within(text, [-1.0, 1.0])
}

fn beam(text: &str) -> Option<Beam> {
    let all = (-16..=16).filter_map(|code| Beam::try_from(code).ok());
    let words = [("electron", "e-"), ("positron", "e+")];
    let name = one_of(text, words).unwrap_or(text);
    one_of(name, all.map(|beam| (beam.name(), beam))).or(text
        .parse::<i32>()
        .ok()
        .and_then(|code| code.try_into().ok()))
}

/// The names of each target, with its A and Z.
const NUCLEI: [(&[&str], f64, f64); 4] = [
    (&["proton", "p"], 1.0, 1.0),
    (&["neutron", "n"], 1.0, 0.0),
    (&["deuteron", "d"], 2.0, 1.0),
    (&["helium3", "helium-3", "he3"], 3.0, 2.0),
];

fn nucleus(text: &str) -> Option<Nucleus> {
    let Some((a, z)) = text.split_once(',') else {
        let named = NUCLEI
            .iter()
            .flat_map(|(names, a, z)| names.iter().map(|&name| (name, Nucleus { a: *a, z: *z })));
        return one_of(text, named);
    };
    Some(Nucleus {
        a: number(a.trim())?,
        z: number(z.trim())?,
    })
}

fn spins(text: &str) -> Option<Spins> {
    let Some((proton, neutron)) = text.split_once(',') else {
        let presets = [
            ("deuteron", Spins::DEUTERON),
            ("helium3", Spins::HELIUM3),
            ("helium-3", Spins::HELIUM3),
        ];
        return one_of(text, presets);
    };
    Some(Spins {
        values: [polarization(proton)?, polarization(neutron)?],
        nucleus: None,
    })
}

fn generation(text: &str) -> Option<Generation> {
    let text = text.to_ascii_lowercase();
    let cutoffs = |z_min, s_min, remnant| {
        Some(Cutoffs {
            z_min: within(z_min, Cutoffs::Z_RANGE)?,
            s_min: within(s_min, Cutoffs::S_RANGE)?,
            flavours: 5,
            remnant,
        })
    };
    let cutoffs = match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        ["off"] => None,
        [z_min, s_min] => Some(cutoffs(z_min, s_min, Remnant::Showers)?),
        [z_min, s_min, "parton"] => Some(cutoffs(z_min, s_min, Remnant::Parton)?),
        [z_min, s_min, "baryon"] => Some(cutoffs(z_min, s_min, Remnant::Baryon)?),
        _ => return None,
    };
    Some(Generation {
        cutoffs,
        flavours: 4,
    })
}

fn q2_range(text: &str) -> Option<Q2Range> {
    let end = |text: &str, open: f64| match text.trim() {
        "" => Some(open),
        text => within(text, [0.0, Q2_LIMIT]),
    };
    let (from, to) = text.split_once(':')?;
    let range = Q2Range {
        from: end(from, 0.0)?,
        to: end(to, Q2_LIMIT)?,
    };
    (range.from < range.to).then_some(range)
}

impl Choice {
    /// Neither letter case nor `-` for `_` matters in the keyword.
    pub fn find(keyword: &str) -> Result<&'static Self> {
        let plain = keyword.trim().to_ascii_lowercase().replace('-', "_");
        let found = CHOICES.iter().find(|choice| choice.keyword == plain);
        found.ok_or_else(|| {
            let known: Vec<_> = CHOICES.iter().map(|choice| choice.keyword).collect();
            let known = known.join(", ");
            let keyword = quoted(keyword);
            Error::setting(format!("{keyword} is no keyword; these are: {known}"))
        })
    }

    pub fn variable(&self) -> Option<String> {
        let name = || format!("POLDIS_{}", self.keyword.to_ascii_uppercase());
        self.has_variable.then(name)
    }

    /// `spelling` names the choice in a message.
    fn apply(&self, options: &mut Options, value: &str, spelling: &str) -> Result<()> {
        let mut changed = options.clone();
        (self.set)(&mut changed, value.trim()).ok_or_else(|| {
            let value = quoted(value);
            Error::setting(format!("{spelling} is {value}. Set it to {}", self.values))
        })?;
        changed.given.push(self.keyword);
        *options = changed;
        Ok(())
    }
}

impl Options {
    /// Sets one keyword. Neither letter case nor `-` for `_` matters in it.
    pub fn set(&mut self, keyword: &str, value: &str) -> std::result::Result<(), Error> {
        let choice = Choice::find(keyword)?;
        choice.apply(self, value, &format!("`{}`", choice.keyword))
    }

    /// From `keyword=value` pairs. Semicolons part them if there are any, and otherwise blanks.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let pairs: Vec<&str> = match text.contains(';') {
            true => text.split(';').collect(),
            false => text.split_whitespace().collect(),
        };
        let mut options = Self::default();
        for pair in pairs.into_iter().filter(|pair| !pair.trim().is_empty()) {
            let (keyword, value) = pair.split_once('=').ok_or_else(|| {
                let pair = quoted(pair);
                Error::setting(format!("the option {pair} must be written keyword=value"))
            })?;
            options.set(keyword, value)?;
        }
        Ok(options)
    }

    /// Refuses the keywords that cannot act on events which are weighed already.
    pub(crate) fn check_only_runs(&self) -> Result<()> {
        let is_idle = |c: &&Choice| !c.scope.acts_on_runs() && self.given.contains(&c.keyword);
        match CHOICES.iter().find(is_idle) {
            Some(Choice { keyword, .. }) => Err(Error::setting(format!(
                "`{keyword}` is a choice of the weigher, and cannot act on weighed events"
            ))),
            None => Ok(()),
        }
    }

    /// Each choice that has not been set, with its variable's name, if it has one.
    pub(crate) fn unset(&self) -> Vec<(&'static Choice, String)> {
        let unset = CHOICES.iter().filter(|c| !self.given.contains(&c.keyword));
        unset.filter_map(|c| Some((c, c.variable()?))).collect()
    }

    /// Sets what has not been set from the variables, whose values `read` gives.
    pub(crate) fn obey(&mut self, mut read: impl FnMut(&str) -> Option<String>) -> Result<()> {
        for (choice, name) in self.unset() {
            if let Some(value) = read(&name) {
                choice.apply(self, &value, &name)?;
            }
        }
        Ok(())
    }
}
