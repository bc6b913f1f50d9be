//! The values that a user has chosen. `choices` says how each is spelled.

use super::scheme::Scheme;
use super::settings::Settings;
use crate::error::{Error, Result};
use crate::physics::coefficients::Order;
use crate::physics::electroweak::{Beam, Couplings, Exchange};
use crate::physics::lepto::Cutoffs;
use crate::physics::target::{Nucleus, Spins};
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

/// A range of Q² in GeV². It holds its lower end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Q2Range {
    pub from: f64,
    pub to: f64,
}

/// Choices by keyword, which are set with [`Options::set`]. The keywords and their values are the
/// flags of `poldis weigh --help`, with `_` for `-`. [`Options::default`] is the paper's method.
///
/// A keyword that [`Settings`] has too, such as `polarized` or `target`, overrides that setting.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub(crate) polarized: Option<String>,
    pub(crate) unpolarized: Option<String>,
    pub(crate) partner: Option<String>,
    pub(crate) r: Option<i32>,
    pub(crate) target: Option<Nucleus>,
    pub(crate) spins: Option<Spins>,
    pub(crate) by_nucleon: Option<bool>,
    pub(crate) scale_q2_4m2: Option<bool>,
    pub(crate) charm_mass: Option<f64>,
    pub(crate) bottom_mass: Option<f64>,
    pub(crate) scheme: Scheme,
    pub(crate) order: Option<Order>,
    pub(crate) target_mass: bool,
    pub(crate) generation: Option<Generation>,
    pub(crate) exchange: Option<Exchange>,
    pub(crate) beam: Option<Beam>,
    pub(crate) beam_polarization: f64,
    pub(crate) couplings: Option<Couplings>,
    /// Whether each run counts by its cross section.
    pub(crate) by_cross_section: bool,
    /// In pb, one for each file, where the user has given them.
    pub(crate) cross_sections: Vec<f64>,
    pub(crate) q2_ranges: Vec<Q2Range>,
    /// Whether the `POLDIS_` variables are to supply what no keyword sets.
    pub(crate) obeys_environment: bool,
    /// The keywords that have been set.
    pub(super) given: Vec<&'static str>,
}

impl Options {
    /// These options, completed by the environment if they ask for that, and then by `settings`.
    pub(crate) fn over(&self, settings: &Settings) -> Result<Self> {
        let mut all = self.clone();
        if self.obeys_environment {
            all.obey(crate::files::text::variable)?;
        }
        let switch = || settings.polarized_switch.to_string();
        let code = (settings.unpolarized_code != 0).then(|| settings.unpolarized_code.to_string());
        all.polarized
            .get_or_insert_with(|| settings.polarized.clone().unwrap_or_else(switch));
        all.unpolarized = all.unpolarized.or(settings.unpolarized.clone()).or(code);
        all.r.get_or_insert(settings.r_switch);
        all.target.get_or_insert(Nucleus {
            a: settings.target_a,
            z: settings.target_z,
        });
        all.by_nucleon.get_or_insert(settings.by_nucleon);
        all.scale_q2_4m2.get_or_insert(settings.scale_q2_4m2);
        all.charm_mass.get_or_insert(settings.charm_mass);
        all.bottom_mass.get_or_insert(settings.bottom_mass);
        Ok(all)
    }

    /// Whether a keyword or a variable has set this choice.
    pub(crate) fn has_given(&self, keyword: &str) -> bool {
        self.given.contains(&keyword)
    }

    /// Takes out the cross section that the user has listed for each of so many `files`.
    #[cfg(feature = "cli")]
    pub(crate) fn take_cross_sections(&mut self, files: usize) -> Result<Vec<Option<f64>>> {
        match std::mem::take(&mut self.cross_sections) {
            given if given.is_empty() => Ok(vec![None; files]),
            given if given.len() == files => Ok(given.into_iter().map(Some).collect()),
            given => Err(Error::argument(format!(
                "`cross_sections` has {} values for {files} files",
                given.len()
            ))),
        }
    }

    /// Refuses cross sections by file, in an interface that is not given a list of files.
    pub(crate) fn check_no_files(&self) -> Result<()> {
        match self.cross_sections.is_empty() {
            true => Ok(()),
            false => Err(Error::setting(
                "`cross_sections` can only be on or off here. \
                 Give each run's cross section with its events",
            )),
        }
    }

    /// Refuses what the scheme would ignore when it weighs events.
    pub(crate) fn check_scheme(&self) -> Result<()> {
        let refusal = |choice: &str, needed: &str| {
            let scheme = self.scheme.name();
            Err(Error::setting(format!(
                "{choice} has no meaning in the scheme {scheme}. \
                 Leave it out, or choose the scheme {needed} with `scheme`"
            )))
        };
        let predicted = "inclusive or matched";
        if self.generation.is_some() && !self.scheme.has_offset() {
            refusal("`cutoffs`", "matched")
        } else if self.scheme.has_prediction() {
            Ok(())
        } else if self.order == Some(Order::Nlo) {
            refusal("the order nlo", predicted)
        } else if self.target_mass {
            refusal("the target mass", predicted)
        } else if self.partner.is_some() {
            refusal("the prediction's partner", predicted)
        } else {
            Ok(())
        }
    }
}
