//! From an event to its weight a_LL·ΔF/F (section 3.1 of the paper).

mod batch;
mod describe;
mod polarization;
pub(crate) mod settings;

pub(crate) use polarization::{Polarization, Polarized};
pub use settings::Settings;

use crate::densities::catalog;
use crate::densities::unpolarized::Unpolarized;
use crate::error::{Error, Result};
use crate::event::{COMPTON, Event, FUSION, HEAVY, LEADING_ORDER, Skip, Weight, edge};
use crate::math::elementary::cos;
use crate::{partonic, r};
use polarization::Struck;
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

/// u ↔ d, sea included: the parton in a proton that isospin makes of one in a neutron.
#[inline(always)]
fn mirror(flavour: i32) -> i32 {
    const MIRRORS: [i8; 16] = [0, 2, 1, 3, 4, 5, 6, 7, -8, -7, -6, -5, -4, -3, -1, -2];
    MIRRORS[(flavour & 15) as usize].into()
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
        self.weigh_inline(event, &mut []).unwrap_or_else(Weight::from)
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
        self.weigh_inline(event, members).unwrap_or_else(|skip| {
            members.fill(0.0);
            skip.into()
        })
    }

    /// For a sound event. Fusion takes the gluon, whatever LST(25) says.
    #[inline(always)]
    fn struck(&self, event: &Event) -> Struck {
        let flavour = if event.process >= FUSION { 0 } else { event.flavour };
        match self.rules.neutron_share {
            Some(share) => Struck { flavour, mirror: Some((mirror(flavour), share)) },
            None => Struck { flavour: if event.nucleon == 2 { mirror(flavour) } else { flavour }, mirror: None },
        }
    }

    /// a_LL and the densities' scale of a massive fusion event.
    #[inline(never)]
    fn heavy(&self, event: &Event) -> Option<(f64, f64)> {
        let &Event { y, q2, xp, zq, phi, .. } = event;
        let mass = self.rules.masses[usize::from(event.flavour.unsigned_abs() == 5)];
        let scale = if self.rules.scale_q2_4m2 { q2 + 4.0 * mass * mass } else { partonic::s_hat(q2, xp) };
        Some((partonic::massive_asymmetry(y, q2, xp, zq, cos(phi), mass)?, scale))
    }

    /// `members` may be empty.
    #[inline(always)]
    pub(crate) fn weigh_inline(&self, event: &Event, members: &mut [f64]) -> std::result::Result<Weight, Skip> {
        let &Event { x, y, q2, xp, zq, phi, .. } = event;
        let averaged = self.rules.neutron_share.is_some();
        if !event.is_sound(averaged) {
            return Err(event.fault(averaged));
        }
        // The densities are those of the incoming parton, at ξ = x/x_p; R belongs to x.
        let (a_ll, xi, scale) = match event.process {
            LEADING_ORDER => (partonic::leading_order(y), x, q2),
            _ if !event.has_partons() => return Err(event.fault(averaged)),
            COMPTON => (first_order::<COMPTON>(y, xp, zq, phi), x / xp, q2),
            HEAVY => self.heavy(event).map(|(a_ll, scale)| (a_ll, x / xp, scale)).ok_or(Skip::Threshold)?,
            _ => (first_order::<FUSION>(y, xp, zq, phi), x / xp, q2),
        };
        let (struck, mut edges) = (self.struck(event), self.polarization.range_edges(xi, scale));
        let (polarization, above_one) = match self.polarization.look_up(struck, xi, scale) {
            Some(lookup) => lookup.ratios(self.rules.neutron_share),
            None => {
                let ([a, b, c], edge) = self.polarization.direct(struck, xi, scale, members);
                let within = |limit: f64| a.abs() <= limit && b.abs() <= limit && c.abs() <= limit;
                if !within(WEIGHT_LIMIT) {
                    return Err(Skip::NoWeight);
                }
                edges |= edge;
                ([a, b, c], !within(1.0))
            }
        };
        // A polarization beyond ±1 is kept: clamping it would bias the mean.
        edges |= i32::from(above_one) * edge::ABOVE_ONE;
        let r = match self.rules.own_r.map(|own| own(x, q2)) {
            None => self.rules.r.at(x, q2),
            Some(r) if r > -1.0 && r < WEIGHT_LIMIT => r,
            Some(_) => return Err(Skip::NoWeight),
        };
        Ok(Weight { a_ll, r, d: r::depolarization(y, r), polarization, status: 0, edges })
    }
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
