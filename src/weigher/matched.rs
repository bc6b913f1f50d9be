//! The scheme `matched`: the paper's weight, plus in leading-order events the offset δ that makes
//! the mean over all events at each x, y and Q² the prediction.

use super::loaded::Weigher;
use super::members::{Accuracy, Members};
use super::offsets::{self, SAFE_SHARE};
use crate::physics::electroweak::{Current, Exchange};
use crate::physics::event::{Collision, Context, Process};
use crate::physics::partonic::s_hat;
use crate::physics::skip::Skip;
use crate::physics::weight::{FullWeight, edge};
use crate::prediction::Recipe;
use std::sync::Arc;

/// An event that is rebuilt from its partons may fall this far below the cut on ŝ.
const ROUNDING: f64 = 0.8;

impl Weigher {
    /// The weights, and the first subset's predicted A_LL and A_1. The paper's weight is taken at
    /// the `event`'s point, and the prediction at the point of the `vertex`.
    pub(super) fn matched(
        &self,
        recipe: &Arc<Recipe>,
        [event, vertex]: [&Collision; 2],
        context: &Context,
        current: &Current,
        members: &mut Members,
    ) -> Result<(FullWeight, [f64; 2]), Skip> {
        let generation = self.rules.generation.ok_or(Skip::NoWeight)?;
        let tabulation = self.tabulation(recipe, event.nucleon, current);
        let nearby = tabulation.near(vertex.x, vertex.q2);
        let predicted = nearby.asymmetries(current, vertex).ok_or(Skip::NoWeight)?;
        let forms = [&predicted.a_ll, &predicted.a_1, &predicted.a_n];
        let goals = forms.map(|form| nearby.by_subset(form));
        let expected = [goals[0][0], goals[1][0]];

        let is_leading = event.process == Process::LeadingOrder;
        let accuracy = match is_leading {
            true => Accuracy::Rough,
            false => Accuracy::Exact,
        };
        let born = self.born_if_needed(event, current);
        let ratios = self.ratios(event, context, born.as_ref(), members, accuracy)?;
        let factors = self.factors(event, context, current, born.as_ref(), predicted.d)?;
        let mut full = factors.weights(&ratios, predicted.r, predicted.d);
        full.weight.edges |= recipe.edges(vertex.x, vertex.q2, predicted.r, goals[1]);
        members.share(factors.of_weights);
        if !is_leading {
            let s_hat = s_hat(event.q2, event.xp);
            return match generation.cutoffs {
                Some(cutoffs) if s_hat > ROUNDING * cutoffs.s_min => Ok((full, expected)),
                _ => Err(Skip::Cutoffs),
            };
        }

        let point = match context.bjorken {
            Some(_) => recipe.point(event.x, event.q2),
            None => nearby.point,
        };
        let offsets = self.offsets(recipe, event.nucleon, generation, current);
        let mix = offsets.at(&point, event.y, context.in_force);
        if mix.share < SAFE_SHARE {
            full.weight.edges |= edge::SMALL_SHARE;
        }
        let means = offsets::means(event.y, predicted.d, current, born.as_ref());
        let weights = [&mut full.a_ll, &mut full.a_1, &mut full.a_n];
        // For the photon on a massless nucleon, A_1 is A_LL/D and A_N is zero.
        let own_rows = match current.exchange {
            Exchange::Photon => 1 + usize::from(recipe.target_mass),
            _ => 3,
        };
        // The first row is changed last, since the others start from it.
        for (quantity, weights) in weights.into_iter().enumerate().rev() {
            // δ, from: the mean of the paper's weights + share·δ = the prediction.
            let mean = mix.mean(&means[quantity]);
            for subset in 0..3 {
                weights[subset] += (goals[quantity][subset] - mean[subset]) / mix.share;
            }
            if quantity < own_rows && !members.is_empty() {
                let factor = factors.of_weights[quantity];
                let per_factor = 1.0 / (factor * mix.share);
                let row = members.copy_to(quantity);
                nearby.add_members_roughly(forms[quantity], per_factor, row);
                mix.add_members(&means[quantity], -per_factor, row);
                members.shift_to(quantity, weights[0] / factor);
                members.use_own_row(quantity, factor);
            }
        }
        full.weight.polarization = full.a_ll.map(|weight| weight / full.weight.a_ll);
        full.a_ll = full.weight.for_a_ll();
        if own_rows == 1 {
            full.a_1 = full.weight.for_a_1();
        }
        Ok((full, expected))
    }
}
