//! The factors that turn a parton's polarization ΔF/F into the weights, for any boson.

use super::loaded::Weigher;
use super::members::Members;
use super::ratios::Ratios;
use crate::physics::charges::{Charge, Charges};
use crate::physics::electroweak::{Current, Exchange};
use crate::physics::event::{Collision, is_quark};
use crate::physics::flavours::Flavours;
use crate::physics::partonic::leading_order;
use crate::physics::skip::Skip;
use crate::physics::weight::{FullWeight, edge};

/// The heaviest flavour in sums over flavours. The W cannot turn b into a lighter quark.
const CHARM: i32 = 4;

/// The factors of ΔF/F in the weights for A_LL, A_1 and A_N, and the event's u.
pub struct Factors {
    pub of_weights: [f64; 3],
    pub u: f64,
}

impl Factors {
    /// The paper's factors, from the photon's partonic asymmetry and D.
    #[inline(always)]
    pub fn of_photon(a_ll: f64, d: f64) -> Self {
        Self {
            of_weights: [a_ll, a_ll / d, 0.0],
            u: 1.0,
        }
    }

    /// All the weights of an event.
    #[inline(always)]
    pub fn weights(&self, ratios: &Ratios, r: f64, d: f64) -> FullWeight {
        let [a_ll, a_1, a_n] = self.of_weights;
        FullWeight {
            weight: ratios.weight(a_ll, r, d),
            a_ll: ratios.values.map(|ratio| a_ll * ratio),
            a_1: ratios.values.map(|ratio| a_1 * ratio),
            // Adding zero turns −0 into 0.
            a_n: ratios.values.map(|ratio| a_n * ratio + 0.0),
            u: self.u,
        }
    }
}

/// The leading-order cross section at an event's point, summed over the flavours.
pub struct Born {
    charges: Charges,
    /// The photon's a_LL.
    a_ll: f64,
    /// x·F of the target, from which the rate of events comes.
    xf: Flavours,
    /// The rate that the densities of the flavour's draw would give, over the real one. It is 1
    /// unless the rate has a neutron of its own.
    pub drawn_over_real: f64,
    /// The rate over its parity-even part with the beam as it is polarized, which is F₁.
    pub rate_over_f1: f64,
}

/// 1 where there are no quarks.
fn ratio(numerator: f64, denominator: f64) -> f64 {
    match numerator > 0.0 && denominator > 0.0 {
        true => numerator / denominator,
        false => 1.0,
    }
}

impl Born {
    /// The factors for a Z or a W, from the photon's partonic asymmetry `a_ll`. `flavour` is the
    /// struck quark's, or in fusion a produced one's.
    pub fn factors(
        &self,
        flavour: i32,
        is_fusion: bool,
        a_ll: f64,
        d: f64,
    ) -> Result<Factors, Skip> {
        let charge = match is_fusion {
            _ if !is_quark(flavour) => return Err(Skip::Flavour),
            true => self.charges.of_pair(flavour),
            false if self.charges.strikes(flavour) => self.charges.of_quark(flavour),
            false => return Err(Skip::Flavour),
        };
        let factors = self.over_rate(charge, charge, a_ll, d);
        let is_finite = factors.of_weights.iter().all(|factor| factor.is_finite());
        (is_finite && factors.u.is_finite())
            .then_some(factors)
            .ok_or(Skip::NoWeight)
    }

    /// The factors of a flavour with this `charge`, in events whose rate goes with the couplings
    /// `struck`.
    ///
    /// g₁ is the parity-even part of the spin-dependent cross section, and only that is divided by
    /// D. The weights for A_1 then average to g₁/F₁, as they do for the photon.
    fn over_rate(&self, charge: Charge, struck: Charge, a_ll: f64, d: f64) -> Factors {
        let rate = struck.sum.rate(a_ll);
        let g1 = charge.beam.even * self.rate_over_f1 * a_ll / d;
        let spins = [charge.sum.spin(a_ll), g1, charge.difference.spin(a_ll)];
        Factors {
            of_weights: spins.map(|spin| spin / rate),
            u: rate / struck.beam.rate(a_ll),
        }
    }
}

impl Weigher {
    /// `None` where the paper's weight needs no sum over flavours.
    #[inline(always)]
    pub(super) fn born_if_needed(&self, event: &Collision, current: &Current) -> Option<Born> {
        let is_needed = current.exchange != Exchange::Photon || self.rules.has_isospin_rate;
        is_needed.then(|| self.born(event, current))
    }

    fn born(&self, event: &Collision, current: &Current) -> Born {
        let charges = Charges::at(current, event.q2);
        let a_ll = leading_order(event.y);
        let target = self.rules.target.struck(event.nucleon);
        let proton = self.polarization.unpolarized.quick_xf(event.x, event.q2);
        let drawn = target.generated(&proton);
        let xf = match self.rules.has_isospin_rate {
            true => target.symmetric(&proton),
            false => drawn,
        };
        let rates = charges.by_flavour(CHARM, |charge| charge.sum.rate(a_ll));
        let f1 = charges.by_flavour(CHARM, |charge| charge.beam.even);
        Born {
            drawn_over_real: ratio(rates.dot(&drawn), rates.dot(&xf)),
            rate_over_f1: ratio(rates.dot(&xf), f1.dot(&xf)),
            charges,
            a_ll,
            xf,
        }
    }

    /// The paper's weights at leading order, averaged over the flavours.
    pub(super) fn flavour_average(
        &self,
        event: &Collision,
        current: &Current,
        [r, d]: [f64; 2],
        members: &mut Members,
    ) -> Result<FullWeight, Skip> {
        let born = self.born(event, current);
        let total = |value: fn(Charge) -> f64| born.charges.by_flavour(CHARM, value).dot(&born.xf);
        let mut all = Charge::default();
        all.sum.even = total(|charge| charge.sum.even);
        all.sum.odd = total(|charge| charge.sum.odd);
        all.beam.even = total(|charge| charge.beam.even);
        all.beam.odd = total(|charge| charge.beam.odd);
        if all.beam.rate(born.a_ll) <= 0.0 {
            return Err(Skip::NoWeight);
        }
        let factors = |charge| born.over_rate(charge, all, born.a_ll, d);

        let sets = &self.polarization;
        let target = self.rules.target.struck(event.nucleon);
        let xdf = sets.xdf(event.x, event.q2);
        let [a_ll, a_1, a_n] = [0, 1, 2].map(|quantity| {
            let factor = |charge| factors(charge).of_weights[quantity];
            // Isospin is its own inverse, so it can act on the factors instead of on every member.
            let factors = target.polarized(&born.charges.by_flavour(CHARM, factor));
            if !members.is_empty() {
                let row = members.start(quantity);
                // The first row is the polarization, which is the weight for A_LL over a_LL.
                let per_a_ll = Flavours(factors.0.map(|factor| factor / born.a_ll));
                sets.polarized
                    .add_members(event.x, event.q2, &per_a_ll, row);
                members.use_own_row(quantity, born.a_ll);
            }
            xdf.map(|xdf| xdf.dot(&factors) + 0.0)
        });
        let ratios = Ratios {
            values: a_ll.map(|weight| weight / born.a_ll),
            density: 0.0,
            edges: edge::FLAVOURLESS | sets.range_edges(event.x, event.q2),
        };
        let weight = ratios.weight(born.a_ll, r, d);
        Ok(FullWeight {
            weight,
            a_ll: weight.for_a_ll(),
            a_1,
            a_n,
            u: factors(all).u,
        })
    }
}
