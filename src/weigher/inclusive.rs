//! The scheme `inclusive`: an event's weight is the prediction at its x, y and Q².

use super::loaded::Weigher;
use super::members::Members;
use crate::physics::electroweak::{Current, Exchange, PICOBARN};
use crate::physics::event::{Collision, Event};
use crate::physics::skip::Skip;
use crate::physics::weight::{FullWeight, Weight};
use crate::prediction::Recipe;
use std::f64::consts::PI;
use std::sync::Arc;

impl Weigher {
    /// dσ/d ln x d ln y in pb per nucleon, for the beam as it is polarized. It is 0 where the
    /// prediction has none.
    pub(crate) fn generated_cross_section(&self, event: &Event) -> f64 {
        let sigma = || {
            let event = event.point(self.rules.target.is_taken_whole()).ok()?;
            let current = self.rules.current(self.rules.exchange).ok()?;
            let tabulation = self.tabulation(self.recipe.as_ref()?, event.nucleon, &current);
            let predicted = tabulation
                .near(event.x, event.q2)
                .asymmetries(&current, &event)?;
            let flux = 4.0 * PI * current.alpha(event.q2).powi(2) / event.q2;
            Some(PICOBARN * flux * predicted.reduced / predicted.u)
        };
        sigma().unwrap_or(0.0)
    }

    pub(super) fn inclusive(
        &self,
        recipe: &Arc<Recipe>,
        event: &Collision,
        current: &Current,
        members: &mut Members,
    ) -> Result<FullWeight, Skip> {
        let tabulation = self.tabulation(recipe, event.nucleon, current);
        let nearby = tabulation.near(event.x, event.q2);
        let predicted = nearby.asymmetries(current, event).ok_or(Skip::NoWeight)?;
        let forms = [&predicted.a_ll, &predicted.a_1, &predicted.a_n];
        let [a_ll, a_1, a_n] = forms.map(|form| nearby.by_subset(form));
        // D stands in for the partonic asymmetry, and A_LL/D for the polarization.
        let d = predicted.d;
        let weight = Weight {
            a_ll: d,
            r: predicted.r,
            d,
            polarization: a_ll.map(|a_ll| a_ll / d),
            status: 0,
            edges: recipe.edges(event.x, event.q2, predicted.r, a_1),
        };
        if !members.is_empty() {
            nearby.add_members(&predicted.a_ll, 1.0 / d, members.start(0));
            members.share([d, 1.0, 0.0]);
            // Otherwise A_1 is A_LL/D, and A_N is zero.
            if recipe.target_mass || current.exchange != Exchange::Photon {
                for row in [1, 2] {
                    nearby.add_members(forms[row], 1.0, members.start(row));
                    members.use_own_row(row, 1.0);
                }
            }
        }
        Ok(FullWeight {
            weight,
            a_ll: weight.for_a_ll(),
            a_1,
            a_n,
            u: predicted.u,
        })
    }
}
