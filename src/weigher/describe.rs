//! What a weigher is using, and what it cannot do, in words.

use super::loaded::Weigher;
use super::rules::Rules;
use crate::physics::coefficients::Order;
use crate::physics::electroweak::Exchange;
use crate::physics::target::Spins;
use crate::prediction::Recipe;
use crate::quoting::printable;
use crate::sets::identity::Identity;
use crate::sets::lhapdf::Ensemble;
use crate::sets::polarized::Polarized;
use crate::sets::unpolarized::Unpolarized;
use serde::{Deserialize, Serialize};
use std::fmt::{self, Write};

/// A limit of the method as it is set up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Caution {
    FirstOrder,
    NloSetAtLo,
    OtherOrder,
    NoNucleonSpins,
    WeakFirstOrder,

    /// Only results files of version 2 have it.
    WeakA1,
    Shares,
    Nnlo,
    OutsideRange,
    NotPositive,
    BelowThreshold,
    MaybeLongitudinal,
}

impl Caution {
    /// The cautions that are known before any event.
    pub fn of(
        rules: &Rules,
        polarized: &Polarized,
        unpolarized: &Unpolarized,
        recipe: Option<&Recipe>,
    ) -> Vec<Self> {
        let mut cautions = Vec::new();
        let partner = recipe.map_or(unpolarized, |recipe| &recipe.partner);
        if (polarized.theory.iter().chain([&partner.theory])).any(|theory| theory.is_nnlo) {
            cautions.push(Self::Nnlo);
        }
        match recipe {
            None if polarized.order() == Some(Order::Nlo) => cautions.push(Self::NloSetAtLo),
            Some(recipe) => {
                let mut orders = polarized
                    .order()
                    .into_iter()
                    .chain(recipe.partner.theory.order);
                cautions.extend(
                    orders
                        .any(|own| own != recipe.order)
                        .then_some(Self::OtherOrder),
                );
            }
            None => {}
        }
        if rules.target.is_mixed() && rules.target.spins.is_none() && !polarized.is_zero() {
            cautions.push(Self::NoNucleonSpins);
        }
        cautions
    }

    /// The first sentence, which leaves out the mend.
    pub fn cause(self) -> String {
        let text = self.to_string();
        text.split_inclusive(". ")
            .next()
            .unwrap_or(&text)
            .trim_end()
            .into()
    }
}

impl fmt::Display for Caution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::FirstOrder => {
                "with first-order events, the paper's mean weight depends on the generator's \
                 cut-offs, most at low x. `scheme` = matched or inclusive mends that"
            }
            Self::NloSetAtLo => {
                "the polarized set is an NLO fit, and the paper's weight is of leading order. \
                 `scheme` = inclusive or matched mends that"
            }
            Self::OtherOrder => {
                "the polarized set or its partner was fitted at another order than the \
                 prediction's. `order` and `partner` choose them"
            }
            Self::NoNucleonSpins => {
                "every nucleon of this nucleus counts as fully polarized, which gives helium-3 \
                 the wrong sign. `nucleon_spins` = deuteron, helium3 or Pp,Pn mends that"
            }
            Self::WeakA1 => {
                "with weak exchange, this file's A_1 is only A_LL over the photon's D, and is not \
                 g1/F1. Weigh its events again"
            }
            Self::WeakFirstOrder => {
                "LEPTO's first-order events have wrong parity-odd terms with weak exchange, and a \
                 wrong rate unless PARL(6) = +-1. LST(8) = 0 or `scheme` = inclusive avoids them"
            }
            Self::MaybeLongitudinal => {
                "the file does not say whether the generator had F_L on, as PEPSI's and DJANGOH's \
                 own cards have. If it had, the paper's A_LL is too low at large y. \
                 `scheme` = inclusive mends that"
            }
            Self::Nnlo => {
                "a set is an NNLO fit, and nothing here goes beyond NLO. That can move g1 by 8%, \
                 and by several times its band. Name the NLO version of the fit in `polarized`, \
                 `unpolarized` or `partner`"
            }
            Self::OutsideRange => {
                "most events lie outside a set's range of x or Q2, where no fit stands behind the \
                 numbers. Cut them away, or name a set that reaches further in `polarized` or \
                 `unpolarized`"
            }
            Self::NotPositive => {
                "at some points the prediction has |A_1| > 1 or R < 0, which no cross section can \
                 have. That is usual at the largest x, and where the two sets do not belong \
                 together. Cut those points away, or name the polarized set's own `partner`"
            }
            Self::BelowThreshold => {
                "some points have W < 1.073 GeV, which is too little to make a pion, so the \
                 prediction means nothing there. Cut them away, with W2 > 4 GeV^2 or more"
            }
            Self::Shares => {
                "runs that overlap in Q2 were added, which is right only if each cross section \
                 that was given is its file's share. If each is that of a whole range, name the \
                 ranges with `q2_ranges`"
            }
        };
        write!(f, "CAUTION: {text}.")
    }
}

pub fn write_set(
    f: &mut impl Write,
    role: &str,
    identity: &Identity,
    ensemble: Option<&Ensemble>,
) -> fmt::Result {
    let caveat: String = identity
        .caveats
        .iter()
        .map(|caveat| format!(": {caveat}"))
        .collect();
    writeln!(
        f,
        "{role}: {}",
        printable(&format!("{}{caveat}", identity.describe()))
    )?;
    if let Some(place) = &identity.place {
        writeln!(f, "  read from {}", printable(place))?;
    }
    ensemble.map_or(Ok(()), |ensemble| writeln!(f, "  {}", ensemble.describe()))
}

pub fn write_recipe(f: &mut impl Write, recipe: &Recipe) -> fmt::Result {
    write_set(
        f,
        "the prediction's partner",
        &recipe.partner.identity,
        None,
    )?;
    writeln!(
        f,
        "prediction: {}",
        Recipe::describe(recipe.order, recipe.target_mass)
    )
}

impl Rules {
    /// The nucleon spins and the boson, where they are not the paper's.
    pub(super) fn write_choices(&self, f: &mut impl Write) -> fmt::Result {
        if let Some(spins) = self.target.spins {
            let source = if spins == Spins::DEUTERON {
                " (a model-recalled preset)"
            } else {
                ""
            };
            writeln!(
                f,
                "nucleon spins: {} for each proton, {} for each neutron{source}",
                spins.values[0], spins.values[1]
            )?;
        }
        match self.beam.filter(|_| self.exchange != Exchange::Photon) {
            Some(beam) => writeln!(
                f,
                "exchange: {}, with {} of polarization {}",
                self.exchange.name(),
                beam.name(),
                self.beam_polarization
            ),
            None => Ok(()),
        }
    }
}

impl Weigher {
    /// The sets that the weights depend on, the polarized one first.
    pub(crate) fn sets(&self) -> impl Iterator<Item = &Identity> {
        let sets = &self.polarization;
        let generators = self
            .rules
            .scheme
            .is_by_flavour()
            .then_some(&sets.unpolarized.identity);
        let partner = self.recipe.as_ref().map(|recipe| &recipe.partner.identity);
        [Some(&sets.polarized.identity), generators, partner]
            .into_iter()
            .flatten()
    }

    pub(crate) fn cautions(&self) -> Vec<Caution> {
        Caution::of(
            &self.rules,
            &self.polarization.polarized,
            &self.polarization.unpolarized,
            self.recipe.as_deref(),
        )
    }

    /// Events that have `struck` both protons and neutrons come from a nucleus, even if no target is named.
    pub(crate) fn unnamed_nucleus(&self, struck: [bool; 2]) -> Option<Caution> {
        let target = &self.rules.target;
        let is_unnamed = struck == [true; 2] && !target.is_mixed();
        let is_polarized = !self.polarization.polarized.is_zero();
        (is_unnamed && is_polarized && target.spins.is_none()).then_some(Caution::NoNucleonSpins)
    }

    /// What `Display` gives, in which the generator's set may be left out.
    pub(crate) fn describe(&self, with_unpolarized: bool) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.write(&mut text, with_unpolarized);
        text
    }

    fn write(&self, f: &mut impl Write, with_unpolarized: bool) -> fmt::Result {
        let polarized = &self.polarization.polarized;
        let rules = &self.rules;
        write_set(
            f,
            "polarized set",
            &polarized.identity,
            polarized.ensemble(),
        )?;
        if with_unpolarized && rules.scheme.is_by_flavour() {
            write_set(
                f,
                "unpolarized set",
                &self.polarization.unpolarized.identity,
                None,
            )?;
        }
        if let Some(recipe) = &self.recipe {
            writeln!(f, "scheme: {}", rules.scheme.name())?;
            write_recipe(f, recipe)?;
        }
        rules.write_choices(f)?;
        match (&self.recipe, rules.own_r) {
            (None, None) => write!(f, "R: {}", rules.r.describe())?,
            (None, Some(_)) => write!(f, "R: the program's own RPAR")?,
            _ => write!(f, "R: the prediction's, whatever POLLST(4) or RPAR says")?,
        }
        self.cautions()
            .iter()
            .try_for_each(|caution| write!(f, "\n{caution}"))
    }
}

/// The sets, where they were found, the scheme and R, a line each, and the cautions that apply.
impl fmt::Display for Weigher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, true)
    }
}

impl fmt::Debug for Weigher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.to_string().lines()).finish()
    }
}
