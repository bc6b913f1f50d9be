//! The one path from an event to its weights.

use super::loaded::Weigher;
use super::members::Members;
use super::scheme::Scheme;
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Collision, Context, Event, Process};
use crate::physics::skip::Skip;
use crate::physics::weight::{WEIGHT_LIMIT, Weighed};

impl Weigher {
    /// The weights of any event, also with each of the `members`, which may be empty.
    #[inline(always)]
    pub(crate) fn weigh_in(
        &self,
        event: &Event,
        context: &Context,
        members: &mut Members,
    ) -> Result<Weighed, Skip> {
        let scheme = self.rules.scheme;
        let collision = match scheme.is_by_flavour() {
            true => event.collision(self.rules.target.is_averaged())?,
            false => event.point(self.rules.target.is_taken_whole())?,
        };
        let exchange = match context.lst23 {
            Some(code) => Exchange::from_code(code).ok_or(Skip::Exchange)?,
            None => self.rules.exchange,
        };
        let current = self.rules.current(exchange).map_err(|_| Skip::Exchange)?;
        // A sample of heavy flavour alone is not inclusive, so no prediction describes it.
        let has_photon = matches!(exchange, Exchange::Photon | Exchange::Neutral);
        if event.process == Process::Heavy as i32 && (scheme.has_prediction() || !has_photon) {
            return Err(Skip::HeavyFlavour);
        }
        let mut share = None;
        let mut full = match (scheme, &self.recipe) {
            (Scheme::Matched, Some(recipe)) => {
                self.matched(recipe, &collision, context, &current, members, &mut share)?
            }
            (Scheme::Inclusive, Some(recipe)) => {
                self.inclusive(recipe, &collision, &current, members)?
            }
            _ => self.paper(&collision, context, &current, members)?,
        };
        // A program's own POLINTL can put anything into a table.
        let mut weights = full.weight.polarization.iter().chain(&full.a_1);
        if scheme.has_prediction() && !weights.all(|w| w.abs() <= WEIGHT_LIMIT) {
            return Err(Skip::NoWeight);
        }
        // The prediction is for all events at a point, whatever density they were drawn from.
        if let Some(xf) = context.generator_xf.filter(|_| scheme.is_by_flavour()) {
            full.u *= self.reweighting(&collision, context, xf)?;
        }
        if !(context.mc_weight.abs() <= WEIGHT_LIMIT && full.u <= WEIGHT_LIMIT) {
            return Err(Skip::EventWeight);
        }
        Ok(Weighed {
            full,
            process: scheme.is_by_flavour().then_some(collision.process),
            nucleon: collision.nucleon,
            exchange,
            share,
        })
    }

    /// F over the density `xf` that the generator drew the event from.
    fn reweighting(&self, event: &Collision, context: &Context, xf: f64) -> Result<f64, Skip> {
        if !(xf > 0.0 && xf.is_finite()) {
            return Err(Skip::EventWeight);
        }
        let [xi, scale] = self.parton_point(event, context);
        let proton = self.polarization.unpolarized.quick_xf(xi, scale);
        let target = self.rules.target.struck(event.nucleon);
        Ok(target.generated(&proton)[event.parton()] / xf)
    }
}
