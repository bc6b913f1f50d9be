//! The one path from an event to its weights.

use super::loaded::Weigher;
use super::members::Members;
use super::scheme::Scheme;
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Collision, Context, Event, Process, is_fraction, is_y};
use crate::physics::partonic::equivalent_y;
use crate::physics::skip::Skip;
use crate::physics::weight::{WEIGHT_LIMIT, Weighed, edge};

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
        let target = &self.rules.target;
        let has_parton = scheme.is_by_flavour() && !context.is_flavourless;
        let mut collision = match scheme.is_by_flavour() {
            true if has_parton => event.collision(target.is_averaged())?,
            true => event.point(target.is_averaged())?,
            false => event.point(target.is_taken_whole())?,
        };
        let mut vertex = collision;
        if let Some([x, y]) = context.bjorken {
            if !(is_fraction(x) && is_y(y)) {
                return Err(Skip::Kinematics);
            }
            [vertex.x, vertex.y] = [x, y];
        }
        // All spin factors of a radiative event are those of the y that has its a_LL.
        if let Some(a_ll) = context.radiative_a_ll {
            let is_sound = a_ll > -1.0 && a_ll <= 1.0 && a_ll.abs() > 1e-15;
            collision.y = equivalent_y(is_sound.then_some(a_ll).ok_or(Skip::Kinematics)?);
            vertex.y = collision.y;
        }
        let exchange = match context.lst23 {
            Some(code) => Exchange::from_code(code).ok_or(Skip::Exchange)?,
            None => self.rules.exchange,
        };
        let current = self.rules.current(exchange).map_err(|_| Skip::Exchange)?;
        // A sample of heavy flavour alone is not inclusive, so no prediction describes it.
        let has_photon = matches!(exchange, Exchange::Photon | Exchange::Neutral);
        let is_heavy = event.process == Process::Heavy as i32 && !context.is_flavourless;
        if is_heavy && (scheme.has_prediction() || !has_photon) {
            return Err(Skip::HeavyFlavour);
        }
        let mut predicted = None;
        let mut full = match (scheme, &self.recipe) {
            (Scheme::Matched, Some(recipe)) if has_parton => {
                let points = [&collision, &vertex];
                let (full, goals) = self.matched(recipe, points, context, &current, members)?;
                predicted = Some(goals);
                full
            }
            // Without a parton, the mean of the weights of `matched` is the prediction too.
            (Scheme::Matched | Scheme::Inclusive, Some(recipe)) => {
                let mut full = self.inclusive(recipe, &vertex, &current, members)?;
                full.weight.edges |= edge::FLAVOURLESS * i32::from(scheme.is_by_flavour());
                full
            }
            _ => self.paper(&collision, context, &current, members)?,
        };
        // A program's own POLINTL can put anything into a table.
        let mut weights = full.weight.polarization.iter().chain(&full.a_1);
        if scheme.has_prediction() && !weights.all(|w| w.abs() <= WEIGHT_LIMIT) {
            return Err(Skip::NoWeight);
        }
        // The prediction is for all events at a point, whatever density they were drawn from.
        if let Some(xf) = context.generator_xf.filter(|_| has_parton) {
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
            predicted,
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
