//! What a sample was weighed with. Only samples with like conditions are merged.
//!
//! They are stored and compared as values. Their wording may change freely.

use crate::physics::coefficients::Order;
use crate::physics::electroweak::{Beam, Couplings, Exchange};
use crate::physics::r::R;
use crate::physics::target::{Draw, Target};
use crate::prediction::Recipe;
use crate::sets::identity::{Identity, Origin};
use crate::weigher::{Generation, Scheme, Weigher};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt;

/// Its name is only shown: the origin and the fingerprint tell it from others.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SetUsed {
    pub name: String,
    pub origin: Origin,
    pub fingerprint: String,
}

impl From<&Identity> for SetUsed {
    fn from(identity: &Identity) -> Self {
        Self {
            name: identity.name.clone(),
            origin: identity.origin,
            fingerprint: format!("{:016x}", identity.fingerprint),
        }
    }
}

impl PartialEq for SetUsed {
    fn eq(&self, other: &Self) -> bool {
        self.origin == other.origin && self.fingerprint == other.fingerprint
    }
}

impl fmt::Display for SetUsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.origin.describe(&self.name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RUsed {
    Choice(R),
    OwnRoutine,
    Prediction,
}

impl fmt::Display for RUsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Choice(r) => r.describe(),
            Self::OwnRoutine => "the program's own RPAR",
            Self::Prediction => "the prediction's",
        })
    }
}

/// A mixed target has its percentage of neutrons, to two decimals.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TargetUsed {
    /// LST(22) decided, and what it said is not recorded, or there was no event.
    Unknown,
    Protons,
    Neutrons,
    /// LST(22) decided, and named both.
    Both,
    ByNucleon(f64),
    Averaged(f64),
}

impl TargetUsed {
    /// `struck` tells whether any event was on a proton, and on a neutron.
    fn of(target: &Target, scheme: Scheme, struck: [bool; 2]) -> Self {
        let percent = (1e4 * target.neutrons).round() / 100.0;
        match struck {
            _ if target.is_averaged() || (target.is_mixed() && !scheme.is_by_flavour()) => {
                Self::Averaged(percent)
            }
            _ if target.is_mixed() => Self::ByNucleon(percent),
            [true, true] => Self::Both,
            [true, false] => Self::Protons,
            [false, true] => Self::Neutrons,
            [false, false] => Self::Unknown,
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Unknown => "nucleons".into(),
            Self::Protons => "protons".into(),
            Self::Neutrons => "neutrons".into(),
            Self::Both => "protons and neutrons".into(),
            Self::ByNucleon(50.0) | Self::Averaged(50.0) => "an isoscalar target".into(),
            Self::ByNucleon(percent) | Self::Averaged(percent) => {
                format!("a target with {percent:.2}% neutrons")
            }
        }
    }
}

impl fmt::Display for TargetUsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Averaged(percent) => write!(f, "densities averaged, with {percent:.2}% neutrons"),
            Self::Unknown => write!(f, "proton or neutron by LST(22)"),
            _ => write!(f, "proton or neutron by LST(22): {}", self.name()),
        }
    }
}

/// The scale of the densities in massive fusion.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Scale {
    SHat,
    Q2Plus4m2,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MassiveFusion {
    /// Of c and b in GeV, to four decimals.
    pub masses: [f64; 2],
    pub scale: Scale,
}

impl fmt::Display for MassiveFusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([charm, bottom], scale) = (
            self.masses,
            if self.scale == Scale::SHat {
                "s-hat"
            } else {
                "Q2 + 4 m^2"
            },
        );
        write!(
            f,
            "m_c = {charm:.4} GeV, m_b = {bottom:.4} GeV, densities at {scale}"
        )
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PredictionUsed {
    pub partner: SetUsed,
    pub order: Order,
    pub target_mass: bool,
}

impl fmt::Display for PredictionUsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}, over {}",
            Recipe::describe(self.order, self.target_mass),
            self.partner
        )
    }
}

/// The bosons and couplings of a sample that has other events than the photon's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WeakUsed {
    pub exchanges: BTreeSet<Exchange>,
    pub couplings: Couplings,
}

impl WeakUsed {
    pub fn names(&self) -> String {
        self.exchanges
            .iter()
            .map(|exchange| exchange.name())
            .collect::<Vec<_>>()
            .join(" or ")
    }
}

impl fmt::Display for WeakUsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Couplings {
            sin2_theta,
            masses: [z, w],
            ..
        } = self.couplings;
        write!(
            f,
            "{}, with sin^2(theta) = {sin2_theta:.5}, M_Z = {z:.3} GeV, M_W = {w:.3} GeV",
            self.names()
        )
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Conditions {
    pub polarized: SetUsed,
    /// The generator's set. The scheme `inclusive` does not divide by it.
    pub unpolarized: Option<SetUsed>,
    /// Of the sets. They are shown, and not compared.
    pub caveats: Vec<String>,
    pub r: RUsed,
    pub target: TargetUsed,
    /// Whether a neutron's F has its sea swapped, if that is recorded and there are neutrons.
    pub swaps_sea: Option<bool>,
    pub nucleon_spins: Option<[f64; 2]>,
    pub massive_fusion: MassiveFusion,
    pub scheme: Scheme,
    pub prediction: Option<PredictionUsed>,
    pub generation: Option<Generation>,
    pub weak: Option<WeakUsed>,
    /// Where it is known.
    pub beam: Option<Beam>,
}

impl Conditions {
    /// `struck` tells whether any event was on a proton, and on a neutron. `exchanges` are theirs.
    pub fn of(weigher: &Weigher, struck: [bool; 2], mut exchanges: BTreeSet<Exchange>) -> Self {
        let (rules, recipe) = (weigher.rules(), weigher.recipe.as_deref());
        let polarized = &weigher.polarization.polarized.identity;
        let unpolarized = Some(&weigher.polarization.unpolarized.identity)
            .filter(|_| rules.scheme.is_by_flavour());
        let sets = [
            Some(polarized),
            unpolarized,
            recipe.map(|recipe| &recipe.partner.identity),
        ];
        let mut caveats: Vec<String> = sets
            .into_iter()
            .flatten()
            .flat_map(|set| set.caveats.clone())
            .collect();
        caveats.dedup();
        if exchanges.is_empty() {
            exchanges.insert(rules.exchange);
        }
        let (is_weak, target) = (
            exchanges != [Exchange::Photon].into(),
            TargetUsed::of(&rules.target, rules.scheme, struck),
        );
        let has_neutrons = !matches!(target, TargetUsed::Protons | TargetUsed::Unknown);
        Self {
            polarized: polarized.into(),
            unpolarized: unpolarized.map(SetUsed::from),
            caveats,
            r: match (recipe, rules.own_r) {
                (Some(_), _) => RUsed::Prediction,
                (None, Some(_)) => RUsed::OwnRoutine,
                (None, None) => RUsed::Choice(rules.r),
            },
            target,
            swaps_sea: (has_neutrons && unpolarized.is_some())
                .then_some(rules.target.draw != Draw::Lepto),
            nucleon_spins: rules
                .target
                .spins
                .map(|spins| spins.values)
                .filter(|&spins| spins != [1.0; 2]),
            massive_fusion: MassiveFusion {
                masses: rules.masses.map(|mass| (1e4 * mass).round() / 1e4),
                scale: if rules.scale_q2_4m2 {
                    Scale::Q2Plus4m2
                } else {
                    Scale::SHat
                },
            },
            scheme: rules.scheme,
            prediction: recipe.map(|recipe| PredictionUsed {
                partner: (&recipe.partner.identity).into(),
                order: recipe.order,
                target_mass: recipe.target_mass,
            }),
            generation: rules.generation,
            weak: is_weak.then_some(WeakUsed {
                exchanges,
                couplings: rules.couplings,
            }),
            beam: rules.beam,
        }
    }
}
