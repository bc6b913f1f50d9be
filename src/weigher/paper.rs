//! The scheme `paper`: the weight of section 3.1 of the paper, w = a_LL·ΔF/F.

use super::factors::{Born, Factors};
use super::loaded::Weigher;
use super::members::{Accuracy, Members};
use super::ratios::Ratios;
use crate::math::elementary::cos;
use crate::physics::electroweak::{Current, Exchange};
use crate::physics::event::{Collision, Context, Process};
use crate::physics::partonic::{self, Terms};
use crate::physics::r::depolarization;
use crate::physics::skip::Skip;
use crate::physics::weight::{FullWeight, WEIGHT_LIMIT};

const CHARM: i32 = 4;
const BOTTOM: i32 = 5;

/// The flavour of a massive pair: b if LST(25) says so, and otherwise c.
fn heavy_flavour(event: &Collision) -> i32 {
    match event.flavour.unsigned_abs() == BOTTOM as u32 {
        true => event.flavour,
        false => CHARM,
    }
}

impl Weigher {
    /// a_LL·ΔF/F. The Z and the W change a_LL, and add a single-spin asymmetry.
    #[inline(always)]
    pub(super) fn paper(
        &self,
        event: &Collision,
        context: &Context,
        current: &Current,
        members: &mut Members,
    ) -> Result<FullWeight, Skip> {
        // R belongs to x, where the densities belong to the incoming parton's ξ = x/x_p.
        let r = match self.rules.own_r {
            Some(own) => own(event.x, event.q2),
            None => self.rules.r.at(event.x, event.q2),
        };
        if !(r > -1.0 && r < WEIGHT_LIMIT) {
            return Err(Skip::NoWeight);
        }
        let d = depolarization(event.y, r);
        if context.is_flavourless {
            return self.flavour_average(event, current, [r, d], members);
        }
        let born = self.born_if_needed(event, current);
        let ratios = self.ratios(event, context, born.as_ref(), members, Accuracy::Exact)?;
        let factors = self.factors(event, context, current, born.as_ref(), d)?;
        members.share(factors.of_weights);
        Ok(factors.weights(&ratios, r, d))
    }

    #[inline(always)]
    pub(super) fn factors(
        &self,
        event: &Collision,
        context: &Context,
        current: &Current,
        born: Option<&Born>,
        d: f64,
    ) -> Result<Factors, Skip> {
        let a_ll = self.partonic_asymmetry(event, context)?;
        let Some(born) = born.filter(|_| current.exchange != Exchange::Photon) else {
            return Ok(Factors::of_photon(a_ll, d));
        };
        // The Z matters only far above a heavy quark's mass, so massive fusion couples as
        // massless fusion does.
        let flavour = match event.process {
            Process::Heavy => heavy_flavour(event),
            _ => event.flavour,
        };
        born.factors(flavour, event.process.strikes_gluon(), a_ll, d)
    }

    fn heavy_mass(&self, event: &Collision, context: &Context) -> f64 {
        let is_bottom = heavy_flavour(event) != CHARM;
        let usual = self.rules.masses[usize::from(is_bottom)];
        context.mass.unwrap_or(usual)
    }

    /// ξ and the scale at which an event's densities are taken.
    pub(super) fn parton_point(&self, event: &Collision, context: &Context) -> [f64; 2] {
        let scale = match event.process {
            Process::Heavy if self.rules.scale_q2_4m2 => {
                event.q2 + 4.0 * self.heavy_mass(event, context).powi(2)
            }
            Process::Heavy => partonic::s_hat(event.q2, event.xp),
            _ => event.q2,
        };
        context.parton.unwrap_or([event.xi(), scale])
    }

    /// ΔF/F of the parton that comes from the nucleon. The members' go into their first row.
    #[inline(always)]
    pub(super) fn ratios(
        &self,
        event: &Collision,
        context: &Context,
        born: Option<&Born>,
        members: &mut Members,
        accuracy: Accuracy,
    ) -> Result<Ratios, Skip> {
        let sets = &self.polarization;
        let parton = event.parton();
        let [xi, scale] = self.parton_point(event, context);
        let target = self.rules.target.struck(event.nucleon);
        let spot = sets.spot(xi, scale);
        let mut ratios = match spot.and_then(|spot| self.blend.look_up(spot, parton, event.nucleon))
        {
            Some(lookup) => lookup.densities().ratios(),
            None => (sets.direct(&target, parton, xi, scale)).ok_or(Skip::NoWeight)?,
        };
        if let Some(born) = born {
            // F is the density that the event was in effect drawn from.
            ratios.values = ratios.values.map(|ratio| ratio * born.drawn_over_real);
            ratios.density /= born.drawn_over_real;
        }
        if !members.is_empty() {
            let row = members.start(0);
            let factors = ratios.member_factors(&target, parton);
            match accuracy {
                Accuracy::Exact => sets.polarized.add_members(xi, scale, &factors, row),
                Accuracy::Rough => sets.polarized.add_members_roughly(xi, scale, &factors, row),
            }
        }
        Ok(ratios)
    }

    /// a_LL of Appendix A, for the photon.
    #[inline(always)]
    fn partonic_asymmetry(&self, event: &Collision, context: &Context) -> Result<f64, Skip> {
        let as_drawn = |terms: Terms| match context.flat_phi {
            true => terms.averaged(),
            false => terms,
        };
        match event.process {
            Process::LeadingOrder => Ok(partonic::leading_order(event.y)),
            Process::Compton | Process::Fusion => {
                let terms = partonic::massless(event.process, event.y, event.xp, event.zq);
                Ok(as_drawn(terms).asymmetry(cos(event.phi)))
            }
            Process::Heavy => {
                let mass = self.heavy_mass(event, context);
                partonic::massive(event.y, event.q2, event.xp, event.zq, mass)
                    .and_then(|terms| partonic::massive_asymmetry(as_drawn(terms), cos(event.phi)))
                    .ok_or(Skip::Threshold)
            }
        }
    }
}
