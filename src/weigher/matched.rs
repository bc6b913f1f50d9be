//! The scheme `matched`: the paper's weight, plus in leading-order events the offset δ that makes
//! the mean over all events at each x, y and Q² the prediction.

use super::loaded::Weigher;
use super::members::Members;
use super::offsets::SAFE_SHARE;
use crate::physics::asymmetries::Form;
use crate::physics::electroweak::Current;
use crate::physics::event::{Collision, Context, Process};
use crate::physics::partonic::s_hat;
use crate::physics::skip::Skip;
use crate::physics::weight::{FullWeight, edge};
use crate::prediction::Recipe;
use std::array::from_fn;
use std::sync::Arc;

/// An event that is rebuilt from its partons may fall this far below the cut on ŝ.
const ROUNDING: f64 = 0.8;

impl Weigher {
    /// A leading-order event leaves in `share` the chance that it had to be one.
    pub(super) fn matched(
        &self,
        recipe: &Arc<Recipe>,
        event: &Collision,
        context: &Context,
        current: &Current,
        members: &mut Members,
        share: &mut Option<f64>,
    ) -> Result<FullWeight, Skip> {
        let generation = self.rules.generation.ok_or(Skip::NoWeight)?;
        let tabulation = self.tabulation(recipe, event.nucleon, current);
        let nearby = tabulation.near(event.x, event.q2);
        let ratios = self.ratios(event, context, members)?;
        let a_ll = self.partonic_asymmetry(event, context)?;
        let predicted = nearby.asymmetries(current, event).ok_or(Skip::NoWeight)?;
        let d = predicted.d;
        let mut weight = ratios.weight(a_ll, predicted.r, d);
        weight.edges |= recipe.edges(event.x, event.q2);
        members.share([a_ll, a_ll / d, 0.0]);
        if event.process != Process::LeadingOrder {
            let s_hat = s_hat(event.q2, event.xp);
            return match generation.cutoffs {
                Some(cutoffs) if s_hat > ROUNDING * cutoffs.s_min => Ok(weight.into()),
                _ => Err(Skip::Cutoffs),
            };
        }

        let offsets = self.offsets(recipe, event.nucleon, generation);
        let mix = offsets.at(&nearby.point, event.y, context.in_force);
        *share = Some(mix.share);
        if mix.share < SAFE_SHARE {
            weight.edges |= edge::SMALL_SHARE;
        }
        // With a target mass A_1 is not A_LL/D, and the leading-order events make up for that too.
        let a_1_excess = Form(from_fn(|channel| {
            from_fn(|n| predicted.a_1.0[channel][n] - predicted.a_ll.0[channel][n] / d)
        }));
        let target = nearby.by_subset(&predicted.a_ll);
        // δ/a_LL, from: share·(a_LL·⟨ΔF/F⟩ + δ) + the first-order events' part = the prediction.
        for (k, polarization) in weight.polarization.iter_mut().enumerate() {
            *polarization += (target[k] / a_ll - mix.first_order[k]) / mix.share - mix.leading[k];
        }
        let mut full = FullWeight::from(weight);
        if recipe.target_mass {
            let excess = nearby.by_subset(&a_1_excess);
            full.a_1 = from_fn(|k| full.a_1[k] + excess[k] / mix.share);
        }
        if !members.is_empty() {
            // The members' departures from the central one need only the nearest nodes.
            let factor = 1.0 / (a_ll * mix.share);
            nearby.add_members_roughly(&predicted.a_ll, factor, members.row(0));
            mix.subtract_members(members.row(0));
            members.shift_to(0, weight.polarization[0]);
            if recipe.target_mass {
                nearby.add_members_roughly(&a_1_excess, d * factor, members.copy_to(1));
                members.shift_to(1, full.a_1[0] * d / a_ll);
                members.use_own_row(1, a_ll / d);
            }
        }
        Ok(full)
    }
}
