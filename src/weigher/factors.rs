//! Two ways to the factors of one event's weight: quickly for an ordinary event, and for any.

use super::members::Members;
use super::paper::{Factors, Ratios};
use super::table::Lookup;
use super::{Context, Weigher};
use crate::math::elementary::cos;
use crate::physics::event::{Collision, Process};
use crate::physics::partonic::{self, Terms};
use crate::physics::r::R;
use crate::physics::skip::Skip;
use crate::physics::weight::WEIGHT_LIMIT;

/// a_LL of a Compton or massless fusion event.
#[inline(always)]
pub fn first_order(process: Process, [y, xp, zq, phi]: [f64; 4]) -> f64 {
    partonic::massless(process, y, xp, zq).asymmetry(cos(phi))
}

/// For an event whose cell of the table is ready. It calls nothing, so all stays in registers.
pub struct Ready<'a> {
    pub weigher: &'a Weigher,
    pub event: &'a Collision,
    /// R, where a prediction has given it.
    pub r: Option<f64>,
}

impl<'a> Factors for Ready<'a> {
    type Miss = ();
    type Pending = Lookup<'a>;

    #[inline(always)]
    fn polarization(&mut self, parton: i32, xi: f64) -> Result<Lookup<'a>, ()> {
        let spot = self
            .weigher
            .polarization
            .place(xi, self.event.q2)
            .and_then(|place| place.ready())
            .ok_or(())?;
        let lookup = self
            .weigher
            .blend
            .look_up(spot, parton, self.event.nucleon)
            .ok_or(())?;
        lookup.prefetch();
        Ok(lookup)
    }

    #[inline(always)]
    fn ratios(pending: Lookup<'a>) -> Ratios {
        pending.densities().ratios()
    }

    #[inline(always)]
    fn a_ll(&self) -> Result<f64, ()> {
        let &Collision {
            y,
            xp,
            zq,
            phi,
            process,
            ..
        } = self.event;
        match process {
            Process::LeadingOrder => Ok(partonic::leading_order(y)),
            Process::Compton | Process::Fusion => Ok(first_order(process, [y, xp, zq, phi])),
            Process::Heavy => Err(()),
        }
    }

    #[inline(always)]
    fn r(&self, x: f64, q2: f64) -> Result<f64, ()> {
        match self.r {
            Some(r) => Ok(r),
            None if self.weigher.rules.r == R::LowQ2 => Err(()),
            None => Ok(self.weigher.rules.r.at(x, q2)),
        }
    }
}

/// For any event. It fits the table's cell if need be, and gives each member its ΔF/F.
pub struct Any<'a> {
    pub weigher: &'a Weigher,
    pub event: &'a Collision,
    pub context: &'a Context,
    pub members: &'a mut Members,
    /// R, where a prediction has given it.
    pub r: Option<f64>,
}

impl Weigher {
    fn heavy_mass(&self, event: &Collision, context: &Context) -> f64 {
        context
            .mass
            .unwrap_or(self.rules.masses[usize::from(event.flavour.unsigned_abs() == 5)])
    }

    /// ξ and the scale at which an event's densities are taken.
    #[inline(always)]
    pub(super) fn parton_point(&self, event: &Collision, context: &Context, xi: f64) -> [f64; 2] {
        match (context.parton, event.process) {
            (Some(point), _) => point,
            (None, Process::Heavy) if self.rules.scale_q2_4m2 => {
                [xi, event.q2 + 4.0 * self.heavy_mass(event, context).powi(2)]
            }
            (None, Process::Heavy) => [xi, partonic::s_hat(event.q2, event.xp)],
            (None, _) => [xi, event.q2],
        }
    }
}

impl Factors for Any<'_> {
    type Miss = Skip;
    type Pending = Ratios;

    #[inline(always)]
    fn polarization(&mut self, parton: i32, xi: f64) -> Result<Ratios, Skip> {
        let (
            Weigher {
                polarization,
                blend,
                rules,
                ..
            },
            nucleon,
        ) = (self.weigher, self.event.nucleon);
        let [xi, scale] = self.weigher.parton_point(self.event, self.context, xi);
        let lookup = polarization
            .spot(xi, scale)
            .and_then(|spot| blend.look_up(spot, parton, nucleon));
        lookup.iter().for_each(Lookup::prefetch);
        // Finding the members' knots takes as long as loading the table's cell.
        let stencil = (!self.members.is_empty())
            .then(|| polarization.polarized.stencil(xi, scale))
            .flatten();
        let (ratios, f) = match lookup {
            Some(lookup) => lookup.ratios_and_density(),
            None => polarization
                .direct(&rules.target.struck(nucleon), parton, xi, scale)
                .ok_or(Skip::NoWeight)?,
        };
        if let Some(stencil) = &stencil {
            polarization.of_members(
                &rules.target.struck(nucleon),
                parton,
                stencil,
                f,
                &mut self.members.start(0),
            );
        }
        Ok(ratios)
    }

    #[inline(always)]
    fn ratios(pending: Ratios) -> Ratios {
        pending
    }

    #[inline(always)]
    fn a_ll(&self) -> Result<f64, Skip> {
        let &Collision {
            y,
            q2,
            xp,
            zq,
            phi,
            process,
            ..
        } = self.event;
        let as_drawn = |terms: Terms| {
            if self.context.flat_phi {
                terms.averaged()
            } else {
                terms
            }
        };
        match process {
            Process::LeadingOrder => Ok(partonic::leading_order(y)),
            Process::Compton | Process::Fusion => {
                Ok(as_drawn(partonic::massless(process, y, xp, zq)).asymmetry(cos(phi)))
            }
            Process::Heavy => partonic::massive(
                y,
                q2,
                xp,
                zq,
                self.weigher.heavy_mass(self.event, self.context),
            )
            .and_then(|terms| partonic::massive_asymmetry(as_drawn(terms), cos(phi)))
            .ok_or(Skip::Threshold),
        }
    }

    #[inline(always)]
    fn r(&self, x: f64, q2: f64) -> Result<f64, Skip> {
        let rules = &self.weigher.rules;
        let r = self.r.unwrap_or_else(|| {
            rules
                .own_r
                .map_or_else(|| rules.r.at(x, q2), |own| own(x, q2))
        });
        if r > -1.0 && r < WEIGHT_LIMIT {
            Ok(r)
        } else {
            Err(Skip::NoWeight)
        }
    }
}
