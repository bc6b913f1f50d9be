//! From an event to its weights.
//!
//! `paper` states the paper's weight, and `schemes` all that is built on it or in its place. The
//! rest supplies their factors.

mod batch;
mod describe;
mod factors;
mod members;
mod offsets;
mod options;
mod paper;
mod polarization;
mod predictor;
mod rules;
mod scheme;
mod schemes;
mod sets;
mod settings;
mod table;

pub(crate) use describe::Caution;
pub(crate) use members::Members;
pub(crate) use options::Generation;
pub use options::Options;
pub(crate) use polarization::Polarization;
pub use predictor::{Prediction, Predictor};
pub(crate) use rules::{Rules, is_mass};
pub(crate) use scheme::Scheme;
pub(crate) use schemes::Kind;
pub(crate) use sets::recipe;
pub use settings::Settings;

use crate::error::{Error, Result};
use crate::math::cache::Cache;
use crate::physics::event::{Collision, Event};
use crate::physics::target::Mixture;
use crate::physics::weight::{FullWeight, Weight};
use crate::prediction::{Recipe, Table};
use crate::sets::unpolarized::Unpolarized;
use factors::Ready;
use offsets::Offsets;
use std::sync::{Arc, OnceLock};
use table::Blend;

/// What is known of an event beyond [`Event`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Context {
    /// The generator's own weight of the event.
    pub mc_weight: f64,
    /// The event's own exchange, in place of the weigher's.
    pub lst23: Option<i32>,
    /// x·f of the struck parton as the generator drew it, if that is not the weigher's F.
    pub generator_xf: Option<f64>,
    /// ξ and the scale of the densities, in place of x/x_p and the subprocess's usual scale.
    pub parton: Option<[f64; 2]>,
    /// The quark's mass in massive fusion, in place of the weigher's.
    pub mass: Option<f64>,
    /// Whether the generator drew φ flat, so that a_LL is averaged over it.
    pub flat_phi: bool,
    /// α_s and the cut on z_q that LEPTO used in this event, PARL(25) and PARL(27).
    pub in_force: Option<[f64; 2]>,
}

impl Context {
    pub const NONE: Self = Self {
        mc_weight: 1.0,
        lst23: None,
        generator_xf: None,
        parton: None,
        mass: None,
        flat_phi: false,
        in_force: None,
    };
}

/// The tables that the rules have led to so far.
#[derive(Clone, Default)]
struct AtHand {
    /// By nucleon and exchange.
    predictions: [[OnceLock<Arc<Table>>; 4]; 2],
    /// By nucleon.
    offsets: [OnceLock<Arc<Offsets>>; 2],
}

/// Weighs events. Threads may share one, and a clone shares its densities.
#[derive(Clone)]
pub struct Weigher {
    pub(crate) polarization: Arc<Polarization>,
    /// Of the prediction, unless the scheme is the paper's.
    pub(crate) recipe: Option<Arc<Recipe>>,
    rules: Rules,
    blend: Blend,
    is_plain: bool,
    offsets: Arc<Cache<(Mixture, Generation), Offsets>>,
    at_hand: AtHand,
}

impl Weigher {
    /// Loads the sets. The authors' grid files are looked for in the working directory and along
    /// `POLDIS_DATA`, and LHAPDF6 sets where LHAPDF looks. No other variable is read.
    pub fn new(settings: &Settings) -> std::result::Result<Self, Error> {
        Self::with_options(settings, &Options::default())
    }

    /// Like [`Self::new`], with choices beyond the paper. A combination that has no meaning, or
    /// that cannot be weighed rightly, is an error.
    pub fn with_options(
        settings: &Settings,
        options: &Options,
    ) -> std::result::Result<Self, Error> {
        let rules = Rules::new(settings, options)?;
        rules.check(rules.exchange)?;
        Self::load(settings, options)
    }

    /// For events that will bring their own beam, boson or target: [`Rules::check`] is still due.
    pub(crate) fn load(settings: &Settings, options: &Options) -> Result<Self> {
        options.check_scheme()?;
        let (rules, polarized) = (Rules::new(settings, options)?, sets::polarized(settings)?);
        let unpolarized = sets::unpolarized(settings, &polarized)?;
        let predicts = options.scheme.has_prediction();
        let recipe = predicts
            .then(|| recipe(&polarized, &unpolarized, options))
            .transpose()?;
        Ok(Self::from_parts(
            Polarization::new(polarized, unpolarized),
            recipe,
            rules,
        ))
    }

    pub(crate) fn from_parts(
        polarization: Polarization,
        recipe: Option<Recipe>,
        rules: Rules,
    ) -> Self {
        Self {
            polarization: Arc::new(polarization),
            recipe: recipe.map(Arc::new),
            blend: Blend::new(&rules.target),
            is_plain: rules.are_plain(),
            rules,
            offsets: Arc::default(),
            at_hand: AtHand::default(),
        }
    }

    pub(crate) fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Whether every weight is the paper's, for the photon.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// For the events from now on. The scheme and the target mass must stay.
    pub(crate) fn set_rules(&mut self, rules: Rules) {
        (self.blend, self.is_plain, self.at_hand) = (
            Blend::new(&rules.target),
            rules.are_plain(),
            AtHand::default(),
        );
        self.rules = rules;
    }

    /// The events from now on are drawn from another set.
    pub(crate) fn set_unpolarized(&mut self, unpolarized: Arc<Unpolarized>) {
        self.polarization = Arc::new(Polarization::new(
            self.polarization.polarized.clone(),
            unpolarized,
        ));
        (self.offsets, self.at_hand) = Default::default();
    }

    /// The weight of one event.
    pub fn weigh(&self, event: &Event) -> Weight {
        self.weigh_quickly(event)
            .map_or_else(|| self.weigh_slowly(event).weight, |weighed| weighed.1)
    }

    fn weigh_slowly(&self, event: &Event) -> FullWeight {
        if let Some((_, full)) = self.predict_quickly(event, None) {
            return full;
        }
        self.weigh_in(event, &Context::NONE, &mut Members::default())
            .map_or_else(FullWeight::from, |weighed| weighed.1)
    }

    /// Weighs many events, with vector instructions where the processor has them. Each weight
    /// equals [`Self::weigh`]'s to the last bit.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn weigh_all(&self, events: &[Event], weights: &mut [Weight]) {
        assert_eq!(
            events.len(),
            weights.len(),
            "weigh_all needs one weight for each event"
        );
        if self.is_plain {
            crate::math::simd::dispatch(batch::Batch {
                weigher: self,
                events,
                weights,
            });
        } else {
            weights
                .iter_mut()
                .zip(events)
                .for_each(|(weight, event)| *weight = self.weigh_slowly(event).weight);
        }
    }

    /// Like [`Self::weigh_all`], with the weights for A_1 and A_N and the factor u, which the
    /// choices beyond the paper need.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn weigh_fully(&self, events: &[Event], weights: &mut [FullWeight]) {
        const AT_ONCE: usize = 512;
        assert_eq!(
            events.len(),
            weights.len(),
            "weigh_fully needs one weight for each event"
        );
        if !self.is_plain {
            return weights
                .iter_mut()
                .zip(events)
                .for_each(|(weight, event)| *weight = self.weigh_slowly(event));
        }
        let mut plain = vec![Weight::default(); events.len().min(AT_ONCE)];
        for (events, weights) in events.chunks(AT_ONCE).zip(weights.chunks_mut(AT_ONCE)) {
            self.weigh_all(events, &mut plain[..events.len()]);
            weights
                .iter_mut()
                .zip(&plain)
                .for_each(|(full, &plain)| *full = plain.into());
        }
    }

    /// How many members of an LHAPDF6 set are in use, the central one included. 0 for other sets.
    pub fn members(&self) -> usize {
        self.polarization
            .polarized
            .ensemble()
            .map_or(0, |ensemble| ensemble.members.len())
    }

    /// Like [`Self::weigh`], and puts [`Weight::polarization`] of each member in `members`.
    ///
    /// # Panics
    /// If the length of `members` is not [`Self::members`].
    pub fn weigh_members(&self, event: &Event, members: &mut [f64]) -> Weight {
        assert_eq!(
            members.len(),
            self.members(),
            "weigh_members needs one slot for each member"
        );
        let mut each = self.new_members();
        let weight = match self.weigh_in(event, &Context::NONE, &mut each) {
            Ok((_, full)) => full.weight,
            Err(skip) => {
                members.fill(0.0);
                return skip.into();
            }
        };
        members
            .iter_mut()
            .zip(each.polarizations())
            .for_each(|(slot, value)| *slot = value);
        if let Some(central) = members.first_mut() {
            *central = weight.polarization[0];
        }
        weight
    }

    /// Room for one event's weights with each member, where there are enough for a spread.
    pub(crate) fn new_members(&self) -> Members {
        Members::new(self.polarization.polarized.members())
    }

    /// The paper's weight of an ordinary event. Whatever is unusual is left to [`Self::weigh_in`].
    #[inline(always)]
    pub(crate) fn weigh_quickly(&self, event: &Event) -> Option<(Collision, Weight)> {
        let event = event
            .collision(self.blend.averaged)
            .filter(|_| self.is_plain)?;
        Some((
            event,
            paper::weight(
                &event,
                Ready {
                    weigher: self,
                    event: &event,
                    r: None,
                },
            )
            .ok()?,
        ))
    }
}

#[cfg(test)]
pub(crate) mod tests;
