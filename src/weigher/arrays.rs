//! The calls that weigh events and keep no sums.

use super::batch::Batch;
use super::loaded::Weigher;
use super::members::Members;
use crate::math::simd::dispatch;
use crate::physics::event::{Context, Event};
use crate::physics::weight::{FullWeight, Weight};

impl Weigher {
    fn weigh_alone(&self, event: &Event, members: &mut Members) -> FullWeight {
        let weighed = self.weigh_in(event, &Context::NONE, members);
        weighed.map_or_else(FullWeight::from, |weighed| weighed.full)
    }

    /// The weight of one event.
    pub fn weigh(&self, event: &Event) -> Weight {
        self.weigh_alone(event, &mut Members::default()).weight
    }

    /// Weighs many events, with vector instructions where the processor has them. Each weight
    /// equals [`Self::weigh`]'s to the last bit.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn weigh_all(&self, events: &[Event], weights: &mut [Weight]) {
        assert_eq!(events.len(), weights.len(), "one weight for each event");
        if self.rules.are_plain() {
            return dispatch(Batch::new(self, events, weights));
        }
        for (weight, event) in weights.iter_mut().zip(events) {
            *weight = self.weigh(event);
        }
    }

    /// Like [`Self::weigh_all`], with the weights for A_1 and A_N and the factor u, which the
    /// choices beyond the paper need.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn weigh_fully(&self, events: &[Event], weights: &mut [FullWeight]) {
        const AT_ONCE: usize = 512;
        assert_eq!(events.len(), weights.len(), "one weight for each event");
        if !self.rules.are_plain() {
            for (weight, event) in weights.iter_mut().zip(events) {
                *weight = self.weigh_alone(event, &mut Members::default());
            }
            return;
        }
        let mut plain = vec![Weight::default(); events.len().min(AT_ONCE)];
        for (events, weights) in events.chunks(AT_ONCE).zip(weights.chunks_mut(AT_ONCE)) {
            self.weigh_all(events, &mut plain[..events.len()]);
            for (full, &plain) in weights.iter_mut().zip(&plain) {
                *full = plain.into();
            }
        }
    }

    /// Like [`Self::weigh`], and puts [`Weight::polarization`] of each member in `members`.
    ///
    /// # Panics
    /// If the length of `members` is not [`Self::members`].
    pub fn weigh_members(&self, event: &Event, members: &mut [f64]) -> Weight {
        assert_eq!(members.len(), self.members(), "one slot for each member");
        let mut each = self.new_members();
        let weight = self.weigh_alone(event, &mut each).weight;
        each.write_polarizations(&weight, members);
        weight
    }

    /// Room for one event's weights with each member, where there are enough for a spread.
    pub(crate) fn new_members(&self) -> Members {
        Members::new(self.polarization.polarized.members())
    }
}
