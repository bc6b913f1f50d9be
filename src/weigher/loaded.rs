//! A weigher: the sets, the rules, and the tables that they have led to.

use super::offsets::{Offsets, Setup};
use super::options::{Generation, Options};
use super::polarization::Polarization;
use super::ratios::Blend;
use super::rules::Rules;
use super::sets;
use super::settings::Settings;
use crate::error::{Error, Result};
use crate::math::cache::Cache;
use crate::physics::electroweak::Current;
use crate::physics::event::Nucleon;
use crate::physics::target::Mixture;
use crate::prediction::{Channel, Recipe, Tabulation};
use crate::sets::polarized::Polarized;
use crate::sets::unpolarized::Unpolarized;
use std::sync::{Arc, OnceLock};

/// The tables for the present rules, by nucleon and exchange. Each is fetched or made by the first
/// event that needs it.
#[derive(Clone, Default)]
struct AtHand {
    predictions: [[OnceLock<Arc<Tabulation>>; 4]; 2],
    offsets: [[OnceLock<Arc<Offsets>>; 4]; 2],
}

/// Weighs events. Threads may share one, and a clone shares its densities.
#[derive(Clone)]
pub struct Weigher {
    /// What the user chose. The rules start from these, and then follow the generator.
    pub(crate) options: Arc<Options>,
    pub(crate) polarization: Arc<Polarization>,
    /// What the prediction is made from, if the scheme has one.
    pub(crate) recipe: Option<Arc<Recipe>>,
    pub(super) rules: Rules,
    pub(super) blend: Blend,
    /// The tables of all the rules so far, which a clone shares.
    tabulations: Arc<Cache<(Mixture, &'static [Channel]), Tabulation>>,
    offsets: Arc<Cache<Setup, Offsets>>,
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
        let options = options.over(settings)?;
        let rules = Rules::new(&options)?;
        rules.check(rules.exchange)?;
        options.check_scheme()?;
        options.check_no_files()?;
        Self::load(&options)
    }

    /// Only loads. Events may yet bring their beam, boson or target, so the checks are still due.
    pub(crate) fn load(options: &Options) -> Result<Self> {
        let rules = Rules::new(options)?;
        let polarized = sets::polarized(options)?;
        let unpolarized = sets::unpolarized(options, &polarized)?;
        Self::with_sets(options, rules, polarized, unpolarized)
    }

    pub(crate) fn with_sets(
        options: &Options,
        rules: Rules,
        polarized: Arc<Polarized>,
        unpolarized: Arc<Unpolarized>,
    ) -> Result<Self> {
        let recipe = match rules.scheme.has_prediction() {
            true => Some(Arc::new(sets::recipe(options, &polarized, &unpolarized)?)),
            false => None,
        };
        Ok(Self {
            options: Arc::new(options.clone()),
            polarization: Arc::new(Polarization::new(polarized, unpolarized)),
            recipe,
            blend: Blend::new(&rules.target),
            rules,
            tabulations: Arc::default(),
            offsets: Arc::default(),
            at_hand: AtHand::default(),
        })
    }

    pub(crate) fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Sets the rules for the events from now on. The scheme and the target mass must stay.
    pub(crate) fn set_rules(&mut self, rules: Rules) {
        self.rules = rules;
        self.blend = Blend::new(&rules.target);
        self.at_hand = AtHand::default();
    }

    /// The events from now on are drawn from another set.
    pub(crate) fn set_unpolarized(&mut self, unpolarized: Arc<Unpolarized>) {
        let polarized = self.polarization.polarized.clone();
        self.polarization = Arc::new(Polarization::new(polarized, unpolarized));
        self.offsets = Arc::default();
        self.at_hand = AtHand::default();
    }

    /// How many members of an LHAPDF6 set are in use, the central one included. 0 for other sets.
    pub fn members(&self) -> usize {
        let ensemble = self.polarization.polarized.ensemble();
        ensemble.map_or(0, |ensemble| ensemble.members.len())
    }

    /// The structure functions for events on this nucleon. A weight by flavour needs those of what
    /// its quark was drawn from, and the others need those of the whole target.
    pub(super) fn tabulation(
        &self,
        recipe: &Arc<Recipe>,
        nucleon: Nucleon,
        current: &Current,
    ) -> &Tabulation {
        let slot = &self.at_hand.predictions[nucleon.index()][current.exchange as usize - 1];
        slot.get_or_init(|| {
            let target = match self.rules.scheme.is_by_flavour() {
                true => self.rules.target.struck(nucleon),
                false => self.rules.target.whole(nucleon),
            };
            let channels = Channel::of(current);
            let make = |_: &_| Tabulation::new(recipe.clone(), target, channels);
            self.tabulations.get((target, channels), make)
        })
    }

    /// The integrals over LEPTO's first-order events on this nucleon.
    pub(super) fn offsets(
        &self,
        recipe: &Arc<Recipe>,
        nucleon: Nucleon,
        generation: Generation,
        current: &Current,
    ) -> &Offsets {
        let slot = &self.at_hand.offsets[nucleon.index()][current.exchange as usize - 1];
        slot.get_or_init(|| {
            let setup = Setup {
                target: self.rules.target.struck(nucleon),
                generation,
                // The means are those of an unpolarized beam, so all polarizations share them.
                current: Current {
                    polarization: 0.0,
                    ..*current
                },
                has_flavour_thresholds: self.rules.has_flavour_thresholds,
            };
            let make = |_: &_| Offsets::new(recipe.clone(), self.polarization.clone(), setup);
            self.offsets.get(setup, make)
        })
    }
}
