//! Predictions at given points, for those who want no events.

use super::describe::{Caution, write_recipe, write_set};
use super::{Options, Rules, Scheme, Settings, sets};
use crate::error::Error;
use crate::math::lattice::Point;
use crate::math::rows::Rows;
use crate::physics::asymmetries::Form;
use crate::physics::electroweak::Current;
use crate::physics::event::{Event, Nucleon, Process};
use crate::physics::skip::Skip;
use crate::prediction::{Recipe, Table};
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
    /// The `POLDIS_EDGE_*` bits for the sets' ranges.
    pub edges: i32,
}

impl Prediction {
    /// The polarized quantities, in the order of [`Self::density_errors`].
    pub(crate) fn polarized(&mut self) -> [&mut [f64; 3]; 7] {
        [
            &mut self.g1,
            &mut self.g2,
            &mut self.a1,
            &mut self.a2,
            &mut self.a_ll,
            &mut self.a_perp,
            &mut self.a_n,
        ]
    }
}

/// Makes predictions. Threads may share one, and a clone shares its tables.
#[derive(Clone)]
pub struct Predictor {
    pub(crate) recipe: Arc<Recipe>,
    pub(crate) table: Arc<Table>,
    rules: Rules,
    current: Current,
}

impl Predictor {
    /// Loads the sets as a [`crate::Weigher`] does, and tabulates their structure functions. There
    /// is no generator here, so the settings' unpolarized set is the partner, and the options
    /// `scheme` and `cutoffs` do not matter.
    pub fn new(settings: &Settings, options: &Options) -> Result<Self, Error> {
        let code = (settings.unpolarized.is_none() && settings.unpolarized_code != 0)
            .then(|| settings.unpolarized_code.to_string());
        let options = Options {
            scheme: Scheme::Inclusive,
            partner: options.partner.clone().or(code),
            ..options.clone()
        };
        let rules = Rules::new(settings, &options)?;
        rules.check(rules.exchange)?;
        let current = rules.current(rules.exchange).map_err(Error::setting)?;
        let polarized = sets::polarized(settings)?;
        let recipe = Arc::new(sets::recipe(
            &polarized,
            &sets::unpolarized(settings, &polarized)?,
            &options,
        )?);
        let nucleon = if rules.target.neutrons == 1.0 {
            Nucleon::Neutron
        } else {
            Nucleon::Proton
        };
        Ok(Self {
            table: recipe.table(rules.target.whole(nucleon), &current),
            recipe,
            rules,
            current,
        })
    }

    /// The prediction at one point. One that is unphysical has a status, and zeros elsewhere.
    pub fn predict(&self, x: f64, q2: f64, y: f64) -> Prediction {
        let skipped = |skip: Skip| Prediction {
            status: skip as i32,
            ..Prediction::default()
        };
        let event = Event {
            x,
            y,
            q2,
            process: Process::LeadingOrder as i32,
            flavour: 1,
            ..Event::default()
        };
        if event.collision(true).is_none() {
            return skipped(event.fault(true));
        }
        let point = self.recipe.point(x, q2);
        let Some(a) = self
            .recipe
            .at(&self.table, &self.current, &point, [x, y, q2])
        else {
            return skipped(Skip::NoWeight);
        };
        let (per_2x, edges) = (0.5 / x, self.recipe.edges(x, q2));
        let mut prediction = Prediction {
            f1: a.f1 * per_2x,
            f2: a.f2,
            fl: a.fl,
            r: a.r,
            d: a.d,
            a_l: a.a_l,
            edges,
            ..Prediction::default()
        };
        let forms = [
            a.g[0].times(per_2x),
            a.g[1].times(per_2x),
            a.a_1,
            a.a_2,
            a.a_ll,
            a.a_perp,
            a.a_n,
        ];
        for (subset, functions) in (0..3)
            .map_while(|subset| self.table.polarized(&point, subset))
            .enumerate()
        {
            prediction
                .polarized()
                .into_iter()
                .zip(&forms)
                .for_each(|(values, form)| values[subset] = form.of(&functions) + 0.0);
        }
        if self.recipe.polarized.members() > 0 {
            prediction.density_errors =
                forms.map(|form| self.density_error(&point, &form).unwrap_or(0.0));
        }
        prediction
    }

    fn density_error(&self, point: &Point, form: &Form) -> Option<f64> {
        let ensemble = self.recipe.polarized.ensemble()?;
        let mut row = Rows::zeros(1, ensemble.members.len());
        self.table
            .add_members(&point.sixteen(), form, 1.0, row.row_mut(0));
        ensemble.uncertainty(
            &row.numbers(0)
                .take(ensemble.members.len())
                .collect::<Vec<_>>(),
        )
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
        Caution::of(&self.rules, polarized, Some(&self.recipe))
            .iter()
            .try_for_each(|caution| write!(f, "\n{caution}"))
    }
}

impl fmt::Debug for Predictor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.to_string().lines()).finish()
    }
}
