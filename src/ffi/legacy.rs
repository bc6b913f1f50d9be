//! The routines that Fortran 77 calls. Arguments come by reference, and Fortran's are never null.
//!
//! The stand-alone functions return zero for unphysical arguments.

use super::blocks::poldisu;
use super::{function, quick_subroutine, session, subroutine};
use crate::error::Error;
use crate::physics::event::{are_partons, is_fraction, is_q2, is_y};
use crate::physics::flavours::Flavours;
use crate::physics::partonic;
use crate::physics::r::R;
use crate::sample::binned::MAX_BINS;
use crate::sets::paper::internal::su6;

#[unsafe(no_mangle)]
pub extern "C" fn polini_() {
    subroutine("POLINI", session::begin);
}

#[unsafe(no_mangle)]
pub extern "C" fn polasym_() {
    quick_subroutine("POLASYM", || session::with(session::Session::weigh));
}

#[unsafe(no_mangle)]
pub extern "C" fn polend_() {
    subroutine("POLEND", || session::with(session::Session::end));
}

fn or_zero(name: &str, value: impl FnOnce() -> Option<f64>) -> f64 {
    function(name, || Ok(value().filter(|value| value.is_finite()).unwrap_or(0.0)))
}

#[unsafe(no_mangle)]
pub extern "C" fn allq_(&y: &f64) -> f64 {
    or_zero("ALLQ", || is_y(y).then(|| partonic::leading_order(y)))
}

#[unsafe(no_mangle)]
pub extern "C" fn allqg_(&y: &f64, &xp: &f64, &zq: &f64, &phi: &f64) -> f64 {
    or_zero("ALLQG", || {
        (is_y(y) && are_partons(xp, zq, phi)).then(|| partonic::compton(y, xp, zq).asymmetry(phi.cos()))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn allqq_(&y: &f64, &xp: &f64, &zq: &f64, &phi: &f64) -> f64 {
    or_zero("ALLQQ", || {
        (is_y(y) && are_partons(xp, zq, phi)).then(|| partonic::fusion(y, xp, zq, 0.0).asymmetry(phi.cos()))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn allqqhf_(&y: &f64, &q2: &f64, &xp: &f64, &zq: &f64, &phi: &f64, &mass: &f64) -> f64 {
    or_zero("ALLQQHF", || {
        let physical = is_y(y) && is_q2(q2) && are_partons(xp, zq, phi) && mass >= 0.0;
        partonic::massive_asymmetry(y, q2, xp, zq, phi.cos(), mass).filter(|_| physical)
    })
}

fn is_point(x: f64, q2: f64) -> bool {
    is_fraction(x) && is_q2(q2)
}

/// `fortran-shim/host.c` tells this from a program's own by its section.
#[unsafe(no_mangle)]
#[unsafe(link_section = "poldis_replaceable")]
pub extern "C" fn rpar_(&x: &f64, &q2: &f64) -> f64 {
    function("RPAR", || R::from_switch(poldisu().switch(4)?).map(|r| if is_point(x, q2) { r.at(x, q2) } else { 0.0 }))
}

/// Likewise.
#[unsafe(no_mangle)]
#[unsafe(link_section = "poldis_replaceable")]
pub extern "C" fn polintl_(&x: &f64, &q2: &f64, &xf: &Flavours, xdf: &mut [Flavours; 3]) {
    let finite = |xdf: &[Flavours; 3]| xdf[0].0.iter().all(|v| v.is_finite());
    *xdf = function("POLINTL", || Ok(is_point(x, q2).then(|| su6(x, &xf)).filter(finite).unwrap_or_default()));
}

#[unsafe(no_mangle)]
pub extern "C" fn polstr_(&x: &f64, &q2: &f64, xdf: &mut [Flavours; 3]) {
    *xdf = function("POLSTR", || {
        session::sets().map(|(sets, _)| if is_point(x, q2) { sets.xdf(x, q2) } else { Default::default() })
    });
}

/// `CALL POLDIS_BOOK(ID,TITLE,NBINS,EDGES)`.
///
/// # Safety
/// `title` has `length` characters, and `edges` has `bins` + 1 elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_book_(&id: &i32, title: *const u8, &bins: &i32, edges: *const f64, length: usize) {
    subroutine("POLDIS_BOOK", || {
        let Some(bins) = usize::try_from(bins).ok().filter(|bins| (1..=MAX_BINS).contains(bins)) else {
            return Err(Error::argument(format!("NBINS = {bins}, but must lie between 1 and {MAX_BINS}")));
        };
        // SAFETY: the caller's promise. Before version 8, gfortran passed only 32 bits of the length.
        let (title, edges) = unsafe {
            (std::slice::from_raw_parts(title, length as u32 as usize), std::slice::from_raw_parts(edges, bins + 1))
        };
        session::with(|session| session.sample().book(id, String::from_utf8_lossy(title).trim(), edges))
    });
}

/// `CALL POLDIS_FILL(ID,VALUE)`.
#[unsafe(no_mangle)]
pub extern "C" fn poldis_fill_(&id: &i32, &value: &f64) {
    subroutine("POLDIS_FILL", || session::with(|session| session.sample().fill(id, value)));
}

/// `CALL POLDIS_GET(ID,IBIN,ASYM,STAT,DENS,ENTRIES)`. ID = 0 is the whole sample.
#[unsafe(no_mangle)]
pub extern "C" fn poldis_get_(
    &id: &i32,
    &bin: &i32,
    asymmetries: &mut [[f64; 3]; 2],
    errors: &mut [[f64; 3]; 2],
    density_errors: &mut [f64; 2],
    entries: &mut f64,
) {
    subroutine("POLDIS_GET", || {
        let a = session::with(|session| session.sample().get(id, bin.max(0) as usize))?;
        (*asymmetries, *errors) = ([a.a_ll, a.a_1], [a.a_ll_error, a.a_1_error]);
        (*density_errors, *entries) = ([a.a_ll_density_error, a.a_1_density_error], a.entries as f64);
        Ok(())
    });
}
