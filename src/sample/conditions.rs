//! What a sample was weighed with. Only samples with like conditions are merged.
//!
//! They are stored and compared as values. Their wording may change freely.

use crate::physics::coefficients::Order;
use crate::physics::electroweak::{Beam, Couplings, Exchange};
use crate::physics::r::R;
use crate::physics::target::Draw;
use crate::prediction::Recipe;
use crate::sets::identity::{Identity, Origin};
use crate::weigher::{Generation, Rules, Scheme, Weigher};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt;

/// A set of densities. Its name is only shown: the origin and the fingerprint tell it from others.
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

/// A mixed target has its percentage of neutrons, to two decimals. Any other is stored as
/// `Unknown`, and named for the user after the nucleons that its events struck.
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
    pub fn percent(neutrons: f64) -> f64 {
        (1e4 * neutrons).round() / 100.0
    }

    fn of(Rules { target, scheme, .. }: &Rules) -> Self {
        let percent = Self::percent(target.neutrons);
        if target.is_averaged() || (target.is_taken_whole() && !scheme.is_by_flavour()) {
            Self::Averaged(percent)
        } else if target.is_mixed() {
            Self::ByNucleon(percent)
        } else {
            Self::Unknown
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
    /// The masses of c and b in GeV, to four decimals.
    pub masses: [f64; 2],
    pub scale: Scale,
}

impl fmt::Display for MassiveFusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [charm, bottom] = self.masses;
        let scale = match self.scale {
            Scale::SHat => "s-hat",
            Scale::Q2Plus4m2 => "Q2 + 4 m^2",
        };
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
    /// The sets' caveats. They are shown, and not compared.
    pub caveats: Vec<String>,
    pub r: RUsed,
    pub target: TargetUsed,
    /// The exact share of neutrons, if the target is mixed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub neutrons: Option<f64>,
    /// Whether a neutron's F has its sea swapped, if that is recorded and there are neutrons.
    pub swaps_sea: Option<bool>,
    pub nucleon_spins: Option<[f64; 2]>,
    pub massive_fusion: MassiveFusion,
    pub scheme: Scheme,
    pub prediction: Option<PredictionUsed>,
    pub generation: Option<Generation>,
    pub weak: Option<WeakUsed>,
    /// The beam, where it is known.
    pub beam: Option<Beam>,
}

impl Conditions {
    /// The conditions of events with these `exchanges`, of which some may be on neutrons.
    pub fn of(weigher: &Weigher, has_neutrons: bool, mut exchanges: BTreeSet<Exchange>) -> Self {
        let rules = weigher.rules();
        let recipe = weigher.recipe.as_deref();
        let sets = &weigher.polarization;
        let is_by_flavour = rules.scheme.is_by_flavour();
        let is_mixed = rules.target.is_mixed();
        let mut caveats = Vec::from_iter(weigher.sets().flat_map(|set| set.caveats.clone()));
        caveats.dedup();
        if exchanges.is_empty() {
            exchanges.insert(rules.exchange);
        }
        let spins = rules.target.spins.map(|spins| spins.values);
        Self {
            polarized: (&sets.polarized.identity).into(),
            unpolarized: is_by_flavour.then(|| (&sets.unpolarized.identity).into()),
            caveats,
            r: match (recipe, rules.own_r) {
                (Some(_), _) => RUsed::Prediction,
                (None, Some(_)) => RUsed::OwnRoutine,
                (None, None) => RUsed::Choice(rules.r),
            },
            target: TargetUsed::of(rules),
            neutrons: is_mixed.then_some(rules.target.neutrons),
            swaps_sea: Some(rules.target.draw != Draw::Lepto)
                .filter(|_| is_by_flavour && (has_neutrons || is_mixed)),
            nucleon_spins: spins.filter(|&spins| spins != [1.0; 2]),
            massive_fusion: MassiveFusion {
                masses: rules.masses.map(|mass| (1e4 * mass).round() / 1e4),
                scale: match rules.scale_q2_4m2 {
                    true => Scale::Q2Plus4m2,
                    false => Scale::SHat,
                },
            },
            scheme: rules.scheme,
            prediction: recipe.map(|recipe| PredictionUsed {
                partner: (&recipe.partner.identity).into(),
                order: recipe.order,
                target_mass: recipe.target_mass,
            }),
            generation: rules.generation,
            weak: (exchanges != [Exchange::Photon].into()).then_some(WeakUsed {
                exchanges,
                couplings: rules.couplings,
            }),
            beam: rules.beam,
        }
    }

    /// Gives two parts of one run the bosons of both.
    pub fn share_exchanges(&mut self, other: &mut Self) {
        let Some(mut weak) = self.weak.clone().or(other.weak.clone()) else {
            return;
        };
        for own in [&self.weak, &other.weak] {
            match own {
                Some(own) if own.couplings != weak.couplings => return,
                Some(own) => weak.exchanges.extend(&own.exchanges),
                None => weak.exchanges.extend([Exchange::Photon]),
            }
        }
        self.weak = Some(weak.clone());
        other.weak = Some(weak);
    }

    /// Takes up what only the other has recorded.
    pub fn complete(&mut self, other: &Self) {
        self.swaps_sea = self.swaps_sea.or(other.swaps_sea);
        // The photon does not tell beams apart, so they may differ.
        self.beam = self.beam.filter(|&beam| other.beam == Some(beam));
    }
}
