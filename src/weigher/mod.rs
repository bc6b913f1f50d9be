//! From an event to its weight a_LL·ΔF/F (section 3.1 of the paper).

mod batch;
mod describe;
mod polarization;
pub(crate) mod settings;

pub(crate) use polarization::{OwnInternal, Polarization, Polarized};
pub use settings::Settings;

use crate::error::{Error, Result};
use crate::math::elementary::cos;
use crate::physics::event::{COMPTON, Event, FUSION, LEADING_ORDER, Skip, Weight};
use crate::physics::{partonic, r};
use crate::sets::catalog;
use crate::sets::unpolarized::Unpolarized;
use polarization::{Lookup, Struck};
use settings::Rules;
use std::sync::Arc;

/// No sum of squares of smaller weights overflows.
const WEIGHT_LIMIT: f64 = 1e30;

/// Weighs events. Threads may share one, and a clone shares its densities.
#[derive(Clone)]
pub struct Weigher {
    pub(crate) polarization: Arc<Polarization>,
    pub(crate) rules: Rules,
}

/// a_LL of a Compton or massless fusion event.
#[inline(always)]
fn first_order<const PROCESS: i32>(y: f64, xp: f64, zq: f64, phi: f64) -> f64 {
    let terms = if PROCESS == COMPTON { partonic::compton(y, xp, zq) } else { partonic::fusion(y, xp, zq, 0.0) };
    terms.asymmetry(cos(phi))
}

impl Weigher {
    /// Loads the sets. The authors' grid files are looked for in the working directory and along
    /// `POLDIS_DATA`, and LHAPDF6 sets along `LHAPDF_DATA_PATH`. No other variable is read.
    pub fn new(settings: &Settings) -> std::result::Result<Self, Error> {
        let rules = Rules::new(settings)?;
        let polarized = match &settings.polarized {
            Some(name) => Polarized::named(name)?,
            None => Polarized::of_switch(settings.polarized_switch, None)?,
        };
        let partner = match (&settings.unpolarized, settings.unpolarized_code) {
            (Some(name), _) => Unpolarized::lhapdf(name, false)?,
            (None, 0) => built_in(polarized.partner.unwrap_or(catalog::GRV94_LO))?,
            (None, code) => built_in(code)?,
        };
        Ok(Self { polarization: Arc::new(Polarization::new(Arc::new(polarized), Arc::new(partner))), rules })
    }

    /// The weight of one event.
    pub fn weigh(&self, event: &Event) -> Weight {
        self.weigh_quickly(event)
            .map_or_else(|| self.weigh_fully(event, &mut []), Ok)
            .map_or_else(Weight::from, |weighed| weighed.0)
    }

    /// Weighs many events, with vector instructions where the processor has them. Each weight
    /// equals [`Self::weigh`]'s to the last bit.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn weigh_all(&self, events: &[Event], weights: &mut [Weight]) {
        assert_eq!(events.len(), weights.len(), "weigh_all needs one weight for each event");
        crate::math::simd::dispatch(batch::Batch { weigher: self, events, weights });
    }

    /// How many members of an LHAPDF6 set are in use, the central one included. 0 for other sets.
    pub fn members(&self) -> usize {
        self.polarization.polarized.ensemble().map_or(0, |ensemble| ensemble.members.len())
    }

    /// Like [`Self::weigh`], and puts ΔF/F of each member in `members`.
    ///
    /// # Panics
    /// If the length of `members` is not [`Self::members`].
    pub fn weigh_members(&self, event: &Event, members: &mut [f64]) -> Weight {
        assert_eq!(members.len(), self.members(), "weigh_members needs one slot for each member");
        self.weigh_fully(event, members).map(|weighed| weighed.0).unwrap_or_else(|skip| {
            members.fill(0.0);
            skip.into()
        })
    }

    #[inline(always)]
    fn struck(&self, event: &Event) -> Struck {
        Struck::new(event.process, event.nucleon, event.flavour, self.rules.neutron_share)
    }

    /// The weight and a_LL/D of an ordinary event, whose cell of the table is ready. It calls
    /// nothing, so all stays in registers; whatever is unusual is left to [`Self::weigh_fully`].
    #[inline(always)]
    pub(crate) fn weigh_quickly(&self, event: &Event) -> Option<(Weight, f64)> {
        let (&Event { x, y, q2, xp, zq, phi, process, .. }, rules) = (event, &self.rules);
        if !event.is_sound(rules.neutron_share.is_some()) || rules.own_r.is_some() || rules.r == r::R::LowQ2 {
            return None;
        }
        // The table is asked first, so that the arithmetic hides the wait for memory.
        let xi = if process == LEADING_ORDER {
            x
        } else if event.has_partons() {
            x / xp
        } else {
            return None;
        };
        let lookup = Lookup::new(self.polarization.place(xi, q2)?.ready()?, self.struck(event))?;
        lookup.prefetch(rules.neutron_share);
        let r = rules.r.at(x, q2);
        let a_ll = match process {
            LEADING_ORDER => partonic::leading_order(y),
            COMPTON => first_order::<COMPTON>(y, xp, zq, phi),
            FUSION => first_order::<FUSION>(y, xp, zq, phi),
            _ => return None,
        };
        Some(assemble(y, r, a_ll, lookup.densities(rules.neutron_share).ratios()))
    }

    /// The weight and a_LL/D of any event. `members` may be empty.
    #[inline(never)]
    pub(crate) fn weigh_fully(&self, event: &Event, members: &mut [f64]) -> std::result::Result<(Weight, f64), Skip> {
        let (&Event { x, y, q2, xp, zq, phi, process, .. }, rules) = (event, &self.rules);
        let averaged = rules.neutron_share.is_some();
        if !event.is_sound(averaged) || (process != LEADING_ORDER && !event.has_partons()) {
            return Err(event.fault(averaged));
        }
        let (a_ll, scale) = match process {
            LEADING_ORDER => (partonic::leading_order(y), q2),
            COMPTON => (first_order::<COMPTON>(y, xp, zq, phi), q2),
            FUSION => (first_order::<FUSION>(y, xp, zq, phi), q2),
            _ => {
                let mass = rules.masses[usize::from(event.flavour.unsigned_abs() == 5)];
                let a_ll = partonic::massive_asymmetry(y, q2, xp, zq, cos(phi), mass).ok_or(Skip::Threshold)?;
                (a_ll, if rules.scale_q2_4m2 { q2 + 4.0 * mass * mass } else { partonic::s_hat(q2, xp) })
            }
        };
        // The densities belong to the incoming parton's ξ = x/x_p, and R to x.
        let (struck, xi) = (self.struck(event), if process == LEADING_ORDER { x } else { x / xp });
        let ratios = match self.polarization.look_up(struck, xi, scale) {
            Some(lookup) => lookup.densities(rules.neutron_share).ratios(),
            None => self.polarization.direct(struck, xi, scale, members).ok_or(Skip::NoWeight)?,
        };
        let r = rules.own_r.map_or_else(|| rules.r.at(x, q2), |own| own(x, q2));
        if r > -1.0 && r < WEIGHT_LIMIT { Ok(assemble(y, r, a_ll, ratios)) } else { Err(Skip::NoWeight) }
    }
}

#[inline(always)]
fn assemble(y: f64, r: f64, a_ll: f64, (polarization, edges): ([f64; 3], i32)) -> (Weight, f64) {
    let (numerator, denominator) = r::depolarization(y, r);
    (Weight { a_ll, r, d: numerator / denominator, polarization, status: 0, edges }, a_ll / numerator * denominator)
}

/// One of our four unpolarized sets, by PDFLIB's code.
pub(crate) fn built_in(code: i32) -> Result<Unpolarized> {
    catalog::unpolarized(code, &catalog::directories())?.ok_or_else(|| {
        let (group, set, ours) = (code / 1000, code % 1000, catalog::UNPOLARIZED_SETS);
        Error::setting(format!(
            "the unpolarized set {code} (PDFLIB group {group}, set {set}) is not built in; those are {ours}"
        ))
    })
}

#[cfg(test)]
mod tests;
