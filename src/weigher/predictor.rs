//! Predictions at given points, for those who want no events.

use super::describe::{Caution, write_recipe, write_set};
use super::options::Options;
use super::rules::Rules;
use super::scheme::Scheme;
use super::sets;
use super::settings::Settings;
use crate::error::Error;

use crate::math::rows::Rows;
use crate::physics::asymmetries::Form;
use crate::physics::electroweak::Current;
use crate::physics::event::Event;
use crate::physics::skip::Skip;
use crate::prediction::{Channel, Nearby, Recipe, Tabulation};
use std::fmt;
use std::sync::Arc;

/// The structure functions and asymmetries per nucleon at one point. Lists of three are by subset.
///
/// With the Z or the W, `f1` to `g2` are those of the beam as it is polarized, `r`, `d` and `a1`
/// follow from them as for the photon, and `a2` and `a_perp` are zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Prediction {
    /// F₁.
    pub f1: f64,
    /// F₂.
    pub f2: f64,
    /// F_L = (1 + γ²)F₂ − 2xF₁.
    pub fl: f64,
    /// R = σ_L/σ_T.
    pub r: f64,
    /// The depolarization factor.
    pub d: f64,
    /// The lepton's single-spin asymmetry.
    pub a_l: f64,
    /// g₁.
    pub g1: [f64; 3],
    /// g₂, Wandzura and Wilczek's.
    pub g2: [f64; 3],
    /// A₁.
    pub a1: [f64; 3],
    /// A₂, which is zero without the target mass.
    pub a2: [f64; 3],
    /// A_LL = A∥.
    pub a_ll: [f64; 3],
    /// A⊥, which is zero without the target mass.
    pub a_perp: [f64; 3],
    /// The nucleon's single-spin asymmetry.
    pub a_n: [f64; 3],
    /// The density uncertainties of `g1[0]` to `a_n[0]`, in that order, or zeros if the set has no
    /// members to give them.
    pub density_errors: [f64; 7],
    /// 0, or the `POLDIS_SKIP_*` code of `poldis.h` that says why there is no prediction.
    pub status: i32,
    /// The `POLDIS_EDGE_*` bits for the sets' ranges, positivity and the pion threshold.
    pub edges: i32,
}

/// Makes predictions. Threads may share one, and a clone shares its tables.
#[derive(Clone)]
pub struct Predictor {
    pub(crate) recipe: Arc<Recipe>,
    pub(crate) tabulation: Arc<Tabulation>,
    rules: Rules,
    current: Current,
}

impl Predictor {
    /// Loads the sets as a [`crate::Weigher`] does. There is no generator here, so the settings'
    /// unpolarized set is the partner. The prediction is the one that a weigher with the same
    /// settings and options averages to.
    pub fn new(settings: &Settings, options: &Options) -> Result<Self, Error> {
        Self::load(&options.over(settings)?)
    }

    pub(crate) fn load(options: &Options) -> Result<Self, Error> {
        let mut inclusive = options.clone();
        inclusive.scheme = Scheme::Inclusive;
        inclusive.by_nucleon = None;
        let rules = Rules::new(&inclusive)?;
        rules.check(rules.exchange)?;
        let current = rules.current(rules.exchange).map_err(Error::setting)?;
        let polarized = sets::polarized(options)?;
        let unpolarized = sets::unpolarized(options, &polarized)?;
        let recipe = Arc::new(sets::recipe(options, &polarized, &unpolarized)?);
        let target = rules.target.whole(rules.target.usual_nucleon());
        Ok(Self {
            tabulation: Arc::new(Tabulation::new(
                recipe.clone(),
                target,
                Channel::of(&current),
            )),
            recipe,
            rules,
            current,
        })
    }

    /// The prediction at one point. One that is unphysical has a status, and zeros elsewhere.
    pub fn predict(&self, x: f64, q2: f64, y: f64) -> Prediction {
        let event = Event {
            x,
            y,
            q2,
            ..Event::default()
        };
        self.at(&event).unwrap_or_else(|skip| Prediction {
            status: skip as i32,
            ..Prediction::default()
        })
    }

    fn at(&self, event: &Event) -> Result<Prediction, Skip> {
        let event = event.point(true)?;
        let nearby = self.tabulation.near(event.x, event.q2);
        let a = nearby
            .asymmetries(&self.current, &event)
            .ok_or(Skip::NoWeight)?;
        let per_2x = 0.5 / event.x;
        let [g1, g2] = a.g.map(|g| g.times(per_2x));
        let forms = [&g1, &g2, &a.a_1, &a.a_2, &a.a_ll, &a.a_perp, &a.a_n];
        let [g1, g2, a1, a2, a_ll, a_perp, a_n] = forms.map(|form| nearby.by_subset(form));
        Ok(Prediction {
            f1: a.f1 * per_2x,
            f2: a.f2,
            fl: a.fl,
            r: a.r,
            d: a.d,
            a_l: a.a_l,
            g1,
            g2,
            a1,
            a2,
            a_ll,
            a_perp,
            a_n,
            density_errors: forms.map(|form| self.density_error(&nearby, form).unwrap_or(0.0)),
            status: 0,
            edges: self.recipe.edges(event.x, event.q2, a.r, a1),
        })
    }

    pub(crate) fn cautions(&self) -> Vec<Caution> {
        let recipe = &self.recipe;
        Caution::of(
            &self.rules,
            &recipe.polarized,
            &recipe.partner,
            Some(recipe),
        )
    }

    fn density_error(&self, nearby: &Nearby, form: &Form) -> Option<f64> {
        let set = &self.recipe.polarized;
        let ensemble = set.ensemble().filter(|_| set.members() > 0)?;
        let mut row = Rows::zeros(1, set.members());
        nearby.add_members(form, 1.0, row.row_mut(0));
        ensemble.uncertainty(&row.numbers(0).take(set.members()).collect::<Vec<_>>())
    }
}

/// The sets, where they were found, and the choices, a line each.
impl fmt::Display for Predictor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let polarized = &self.recipe.polarized;
        write_set(
            f,
            "polarized set",
            &polarized.identity,
            polarized.ensemble(),
        )?;
        write_recipe(f, &self.recipe)?;
        self.rules.write_choices(f)?;
        write!(
            f,
            "target: {:.2}% neutrons",
            100.0 * self.rules.target.neutrons
        )?;
        self.cautions()
            .iter()
            .try_for_each(|caution| write!(f, "\n{caution}"))
    }
}

impl fmt::Debug for Predictor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.to_string().lines()).finish()
    }
}
