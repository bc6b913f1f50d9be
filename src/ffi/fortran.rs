//! The routines that Fortran 77 calls. Arguments come by reference, and Fortran's are never null.

use super::grids::{fill_grid, grid};
use super::guard::{function, subroutine};
use super::host::{Program, adopt_defaults};
use crate::error::Error;
use crate::legacy::host::Host;
use crate::legacy::{Poldis, fill_defaults, functions, link};
use crate::physics::event::Process;
use crate::physics::flavours::Flavours;
use crate::sample::MAX_BINS;

static POLDIS: Poldis<Program> = Poldis::new(Program);

#[used]
#[unsafe(link_section = ".init_array.00101")]
static BEFORE_MAIN: extern "C" fn() = restore_defaults;

extern "C" fn restore_defaults() {
    adopt_defaults();
    link::restore_defaults(&POLDIS.host);
}

#[unsafe(no_mangle)]
pub extern "C" fn polini_() {
    subroutine("POLINI", || POLDIS.polini());
}

#[unsafe(no_mangle)]
pub extern "C" fn polasym_() {
    subroutine("POLASYM", || POLDIS.polasym());
}

#[unsafe(no_mangle)]
pub extern "C" fn polend_() {
    subroutine("POLEND", || POLDIS.polend());
}

#[unsafe(no_mangle)]
pub extern "C" fn allq_(&y: &f64) -> f64 {
    function("ALLQ", || Ok(functions::allq(y)))
}

#[unsafe(no_mangle)]
pub extern "C" fn allqg_(&y: &f64, &xp: &f64, &zq: &f64, &phi: &f64) -> f64 {
    function("ALLQG", || {
        Ok(functions::massless(Process::Compton, y, xp, zq, phi))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn allqq_(&y: &f64, &xp: &f64, &zq: &f64, &phi: &f64) -> f64 {
    function("ALLQQ", || {
        Ok(functions::massless(Process::Fusion, y, xp, zq, phi))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn allqqhf_(
    &y: &f64,
    &q2: &f64,
    &xp: &f64,
    &zq: &f64,
    &phi: &f64,
    &mass: &f64,
) -> f64 {
    function("ALLQQHF", || {
        Ok(functions::allqqhf(y, q2, xp, zq, phi, mass))
    })
}

/// `fortran-shim/host.c` tells this from a program's own by its section.
#[unsafe(no_mangle)]
#[unsafe(link_section = "poldis_replaceable")]
pub extern "C" fn rpar_(&x: &f64, &q2: &f64) -> f64 {
    function("RPAR", || functions::rpar(&POLDIS.host, x, q2))
}

/// `fortran-shim/host.c` tells this one apart in the same way.
#[unsafe(no_mangle)]
#[unsafe(link_section = "poldis_replaceable")]
pub extern "C" fn polintl_(&x: &f64, &q2: &f64, &xf: &Flavours, xdf: &mut [Flavours; 3]) {
    *xdf = function("POLINTL", || Ok(functions::polintl(x, q2, &xf)));
}

#[unsafe(no_mangle)]
pub extern "C" fn polstr_(&x: &f64, &q2: &f64, xdf: &mut [Flavours; 3]) {
    *xdf = function("POLSTR", || POLDIS.polstr(x, q2));
}

/// A CHARACTER argument, without the blanks around it.
///
/// # Safety
/// `text` has `length` characters.
unsafe fn characters(text: *const u8, length: usize) -> String {
    // SAFETY: the caller's promise. Before version 8, gfortran passed only 32 bits of the length.
    let bytes = unsafe { std::slice::from_raw_parts(text, length as u32 as usize) };
    String::from_utf8_lossy(bytes).trim().into()
}

/// `CALL POLDIS_BOOK(ID,TITLE,NBINS,EDGES)`.
///
/// # Safety
/// `title` has `length` characters, and `edges` has `bins` + 1 elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_book_(
    &id: &i32,
    title: *const u8,
    &bins: &i32,
    edges: *const f64,
    length: usize,
) {
    subroutine("POLDIS_BOOK", || {
        let Some(bins) = usize::try_from(bins)
            .ok()
            .filter(|bins| (1..=MAX_BINS).contains(bins))
        else {
            return Err(Error::argument(format!(
                "NBINS = {bins}, but must lie between 1 and {MAX_BINS}"
            )));
        };
        // SAFETY: the caller's promise.
        let (title, edges) = unsafe {
            (
                characters(title, length),
                std::slice::from_raw_parts(edges, bins + 1),
            )
        };
        POLDIS.with_sample(|sample| sample.book(id, &title, edges))
    });
}

/// `CALL POLDIS_FILL(ID,VALUE)`.
#[unsafe(no_mangle)]
pub extern "C" fn poldis_fill_(&id: &i32, &value: &f64) {
    subroutine("POLDIS_FILL", || {
        POLDIS.with_sample(|sample| sample.fill(id, value))
    });
}

/// `CALL POLDIS_BOOK_GRID(ID,TITLE,NAMES,NBINS,EDGES)`.
///
/// # Safety
/// The two texts have the two lengths, and `bins` and `edges` are as [`grid`] wants them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_book_grid_(
    &id: &i32,
    title: *const u8,
    names: *const u8,
    bins: *const i32,
    edges: *const f64,
    title_length: usize,
    names_length: usize,
) {
    subroutine("POLDIS_BOOK_GRID", || {
        // SAFETY: the caller's promise.
        let (title, axes) = unsafe {
            let names = characters(names, names_length);
            (characters(title, title_length), grid(&names, bins, edges)?)
        };
        POLDIS.with_sample(|sample| sample.book_axes(id, &title, axes))
    });
}

/// `CALL POLDIS_FILL_GRID(ID,VALUES)`.
///
/// # Safety
/// `values` has an element for each booked variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_fill_grid_(&id: &i32, values: *const f64) {
    subroutine("POLDIS_FILL_GRID", || {
        // SAFETY: the caller's promise.
        POLDIS.with_sample(|sample| unsafe { fill_grid(sample, id, values) })
    });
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
        let a = POLDIS.with_sample(|sample| sample.get(id, bin.max(0) as usize))?;
        *asymmetries = [a.a_ll, a.a_1];
        *errors = [a.a_ll_error, a.a_1_error];
        *density_errors = [a.a_ll_density_error, a.a_1_density_error];
        *entries = a.entries as f64;
        Ok(())
    });
}

// The rest is for `libpoldis-gen.a` and `libpoldis-pdflib.a` alone.

/// Runs before the program.
#[unsafe(no_mangle)]
pub extern "C" fn poldis_internal_lepto_defaults() {
    fill_defaults(POLDIS.host.leptou());
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_internal_linit(lfile: i32, lepin: i32, plz: f32, ppz: f32, inter: i32) {
    subroutine("LINIT", || POLDIS.linit(lfile, lepin, [plz, ppz], inter));
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_internal_lepto() {
    subroutine("LEPTO", || POLDIS.lepto());
}

/// # Safety
/// The names reach at least to the first unknown one, or else are 20, and each known one has a
/// value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_internal_pdfset(names: *mut [u8; 20], values: *const f64) {
    // SAFETY: the caller's promise. No name after the first unknown one is asked for.
    let take = |k: usize, is_known: &dyn Fn(&[u8]) -> bool| unsafe {
        if is_known(&*names.add(k)) {
            (names.add(k).replace([b' '; 20]), *values.add(k))
        } else {
            (*names.add(k), 0.0)
        }
    };
    subroutine("PDFSET", || POLDIS.pdfset(take));
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_internal_structm(x: f64, q: f64, xf: &mut [f64; 8]) {
    *xf = function("STRUCTM", || POLDIS.structm(x, q));
}
