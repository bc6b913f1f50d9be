//! The weight of section 3.1 of the paper, w = a_LL·ΔF/F.
//!
//! This is its one statement. Tables and vector loops only supply its [`Factors`] faster.

use crate::physics::event::Collision;
use crate::physics::r::depolarization;
use crate::physics::weight::Weight;

/// ΔF/F of each subset, and the bits of [`crate::physics::weight::edge`] that apply.
pub struct Ratios(pub [f64; 3], pub i32);

/// The factors of one event's weight.
pub trait Factors {
    /// Why one of them cannot be had.
    type Miss;
    /// [`Ratios`] that may still be on their way from memory.
    type Pending;

    /// ΔF/F of a parton with the momentum fraction `xi`, in the event's target.
    fn polarization(&mut self, parton: i32, xi: f64) -> Result<Self::Pending, Self::Miss>;
    fn ratios(pending: Self::Pending) -> Ratios;
    /// The partonic asymmetry of Appendix A.
    fn a_ll(&self) -> Result<f64, Self::Miss>;
    fn r(&self, x: f64, q2: f64) -> Result<f64, Self::Miss>;
    #[inline(always)]
    fn d(&self, y: f64, r: f64) -> f64 {
        depolarization(y, r)
    }
}

#[inline(always)]
pub fn weight<F: Factors>(event: &Collision, mut factors: F) -> Result<Weight, F::Miss> {
    // The densities belong to the incoming parton's ξ = x/x_p, and R to x.
    let polarization = factors.polarization(event.parton(), event.xi())?;
    let r = factors.r(event.x, event.q2)?;
    let a_ll = factors.a_ll()?;
    let Ratios(polarization, edges) = F::ratios(polarization);
    // The weight for A_LL is a_LL·ΔF/F, and that for A_1 is the same over D.
    Ok(Weight {
        a_ll,
        r,
        d: factors.d(event.y, r),
        polarization,
        status: 0,
        edges,
    })
}
