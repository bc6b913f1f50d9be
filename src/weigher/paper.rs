//! The scheme `paper`: the weight of section 3.1 of the paper, w = a_LL·ΔF/F.

use super::loaded::Weigher;
use super::members::Members;
use super::ratios::Ratios;
use crate::math::elementary::cos;
use crate::physics::electroweak::{Current, Exchange, absorbs};
use crate::physics::event::{Collision, Context, Process, is_quark};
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
        let ratios = self.ratios(event, context, members)?;
        // R belongs to x, where the densities belong to the incoming parton's ξ = x/x_p.
        let r = match self.rules.own_r {
            Some(own) => own(event.x, event.q2),
            None => self.rules.r.at(event.x, event.q2),
        };
        if !(r > -1.0 && r < WEIGHT_LIMIT) {
            return Err(Skip::NoWeight);
        }
        let d = depolarization(event.y, r);
        let a_ll = self.partonic_asymmetry(event, context)?;
        if current.exchange == Exchange::Photon {
            members.share([a_ll, a_ll / d, 0.0]);
            return Ok(ratios.weight(a_ll, r, d).into());
        }

        // The Z matters only far above a heavy quark's mass, so massive fusion couples as
        // massless fusion does.
        let is_fusion = event.process.strikes_gluon();
        let flavour = match event.process {
            Process::Heavy => heavy_flavour(event),
            _ => event.flavour,
        };
        let is_struck = current.exchange != Exchange::Charged
            || is_fusion
            || absorbs(current.beam.w_charge(), flavour);
        if !(is_quark(flavour) && is_struck) {
            return Err(Skip::Flavour);
        }
        let weak = current.partonic(event.q2, flavour, is_fusion, a_ll);
        if !(weak.a_ll.is_finite() && weak.u.is_finite()) {
            return Err(Skip::NoWeight);
        }
        members.share([weak.a_ll, weak.a_ll / d, weak.a_n]);
        let weight = ratios.weight(weak.a_ll, r, d);
        Ok(FullWeight {
            a_n: weight.polarization.map(|ratio| weak.a_n * ratio + 0.0),
            u: weak.u,
            ..weight.into()
        })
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
        members: &mut Members,
    ) -> Result<Ratios, Skip> {
        let sets = &self.polarization;
        let parton = event.parton();
        let [xi, scale] = self.parton_point(event, context);
        let target = self.rules.target.struck(event.nucleon);
        let spot = sets.spot(xi, scale);
        let ratios = match spot.and_then(|spot| self.blend.look_up(spot, parton, event.nucleon)) {
            Some(lookup) => lookup.densities().ratios(),
            None => (sets.direct(&target, parton, xi, scale)).ok_or(Skip::NoWeight)?,
        };
        if !members.is_empty() {
            let row = members.start(0);
            sets.add_members(&target, parton, [xi, scale], ratios.density, row);
        }
        Ok(ratios)
    }

    /// a_LL of Appendix A, for the photon.
    #[inline(always)]
    pub(super) fn partonic_asymmetry(
        &self,
        event: &Collision,
        context: &Context,
    ) -> Result<f64, Skip> {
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
