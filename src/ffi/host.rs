//! The real program around us, as `fortran-shim/host.c` finds it.

use super::blocks;
use crate::legacy::blocks::{Blocks, Leptou, Poldisu};
use crate::legacy::djangoh::Djangoh;
use crate::legacy::host::{Host, Linked};
use crate::legacy::symbols::{self, Declaration};
use crate::physics::flavours::{Flavours, Partons};
use crate::sets::polarized::OwnInternal;
use crate::sets::unpolarized::HostDensities;
use libc::{c_char, c_int};
use once_cell::sync::Lazy;

type Out = *mut f64;
type Structm =
    unsafe extern "C" fn(*const f64, *const f64, Out, Out, Out, Out, Out, Out, Out, Out, Out);

/// `struct routines` of `fortran-shim/host.c`. What the program lacks is `None`.
#[repr(C)]
struct Routines {
    pdfset: Option<unsafe extern "C" fn(*mut [[u8; 20]; 20], *mut [f64; 20], usize)>,
    structm: Option<Structm>,
    rpar: Option<unsafe extern "C" fn(*mut f64, *mut f64) -> f64>,
    polintl: Option<unsafe extern "C" fn(*mut f64, *mut f64, *mut Flavours, *mut [Flavours; 3])>,
}

// SAFETY: these match `fortran-shim/host.c` and `libraries.c`. The blocks that `Blocks` and `Djangoh`
// refer to last as long as the program, and are at least as large as their types here.
unsafe extern "C" {
    safe static poldis_shim_blocks: Blocks<'static>;
    safe fn poldis_shim_linked() -> Linked;
    safe fn poldis_shim_routines() -> Routines;
    safe fn poldis_shim_densities(of_target: bool, x: f32, q2: f32, xf: &mut [f32; 13]) -> bool;
    #[link_name = "poldis_shim_flush"]
    pub safe fn flush();
    fn poldis_shim_write_line(text: *const c_char, length: c_int);
    #[link_name = "poldis_shim_adopt_defaults"]
    pub safe fn adopt_defaults();
    safe fn poldis_shim_is_lepto_apart() -> bool;
    safe fn poldis_shim_djangoh() -> Option<&'static Djangoh<'static>>;
    safe fn poldis_shim_guard_linit(partner: c_int);
    #[link_name = "poldis_shim_unguard_linit"]
    pub safe fn unguard_linit();
}

/// Whether this code is part of the executable, and not of a shared library.
fn is_in_executable() -> bool {
    let base = |address: *const libc::c_void| {
        let mut info = std::mem::MaybeUninit::<libc::Dl_info>::zeroed();
        // SAFETY: dladdr only looks the address up, and zeros are a valid `Dl_info` if it fails.
        unsafe {
            libc::dladdr(address, info.as_mut_ptr());
            info.assume_init().dli_fbase
        }
    };
    // SAFETY: getauxval takes any key. This one gives an address within the executable.
    let headers = unsafe { libc::getauxval(libc::AT_PHDR) };
    base(headers as *const _) == base(is_in_executable as *const _)
}

/// LNSTRF `of_target`, or else LYSTFU.
fn densities(of_target: bool, x: f64, q2: f64) -> Option<Flavours> {
    let mut xf = [0.0; 13];
    ((x as f32) < 1.0 && poldis_shim_densities(of_target, x as f32, q2 as f32, &mut xf))
        .then(|| Flavours(xf.map(f64::from)))
}

/// If PDFLIB is on another set, which LEPTO may be using, that one is put back.
fn pdflib_densities(code: i32, x: f64, q2: f64) -> Option<Flavours> {
    let blocks = Program.blocks();
    let pdfset = poldis_shim_routines().pdfset?;
    let structm = poldis_shim_routines().structm?;
    let set = blocks.w50511?;
    let lambda = blocks.w50512?;
    let range = blocks.w50513?;
    let select = |numbers: [i32; 3]| {
        let mut names = [[b' '; 20]; 20];
        let mut values = [0.0; 20];
        for (k, name) in ["NPTYPE", "NGROUP", "NSET"].into_iter().enumerate() {
            names[k][..name.len()].copy_from_slice(name.as_bytes());
            values[k] = numbers[k].into();
        }
        // SAFETY: PDFSET takes 20 names of 20 characters and 20 values, and writes to the names.
        unsafe { pdfset(&raw mut names, &raw mut values, 20) };
    };
    let current = blocks.pdflib_code();
    let saved_set = set.get();
    let saved_lambda = lambda.get();
    let saved_range = range.get();
    if current != Some(code) {
        select([1, code / 1000, code % 1000]);
    }
    let mut xf = [0.0; 8];
    let mut top = 0.0;
    let [uv, dv, ubar, dbar, s, c, b, g] = xf.each_mut().map(std::ptr::from_mut);
    // SAFETY: these are STRUCTM's arguments, and each result has a place of its own.
    unsafe {
        structm(
            &x,
            &q2.max(range.get()[2]).sqrt(),
            uv,
            dv,
            ubar,
            dbar,
            s,
            c,
            b,
            &raw mut top,
            g,
        )
    };
    if current.is_some_and(|current| current != code) {
        select([saved_set.nptype, saved_set.ngroup, saved_set.nset]);
        set.set(saved_set);
        lambda.set(saved_lambda);
        range.set(saved_range);
    }
    Some(Partons::from(xf).into())
}

pub struct Program;

impl Host for Program {
    fn poldisu(&self) -> &Poldisu {
        blocks::poldisu()
    }

    fn leptou(&self) -> &Leptou {
        blocks::leptou()
    }

    fn blocks(&self) -> &Blocks<'_> {
        &poldis_shim_blocks
    }

    fn linked(&self) -> Linked {
        poldis_shim_linked()
    }

    fn djangoh(&self) -> Option<&Djangoh<'_>> {
        poldis_shim_djangoh()
    }

    fn is_lepto_apart(&self) -> bool {
        poldis_shim_is_lepto_apart()
    }

    fn declared(&self) -> [Option<Declaration>; 2] {
        static DECLARED: Lazy<[Option<Declaration>; 2]> =
            Lazy::new(|| symbols::read(is_in_executable()).unwrap_or_default());
        *DECLARED
    }

    fn variable(&self, name: &str) -> Option<String> {
        crate::files::text::variable(name)
    }

    /// Each line follows the blank of Fortran's carriage control.
    fn print(&self, text: &str) {
        for line in text.lines().map(|line| format!(" {line}")) {
            // SAFETY: the shim reads no more than the line's own bytes.
            unsafe {
                poldis_shim_write_line(line.as_ptr().cast(), line.len().min(1 << 16) as c_int)
            };
        }
        flush();
    }

    // The program's routines get copies of their arguments, which old code is apt to overwrite.

    fn own_rpar(&self) -> Option<fn(f64, f64) -> f64> {
        let call = |mut x, mut q2| {
            // SAFETY: RPAR takes two DOUBLE PRECISION arguments, as the manual requires.
            poldis_shim_routines()
                .rpar
                .map_or(f64::NAN, |rpar| unsafe { rpar(&raw mut x, &raw mut q2) })
        };
        poldis_shim_routines().rpar.and(Some(call))
    }

    fn own_polintl(&self) -> Option<OwnInternal> {
        fn call(mut x: f64, mut q2: f64, xf: &Flavours) -> [Flavours; 3] {
            let mut xf = *xf;
            let mut xdf = [Flavours::default(); 3];
            if let Some(polintl) = poldis_shim_routines().polintl {
                // SAFETY: these are the arguments that the manual gives for POLINTL.
                unsafe { polintl(&raw mut x, &raw mut q2, &raw mut xf, &raw mut xdf) };
            }
            xdf
        }
        poldis_shim_routines().polintl.and(Some(call))
    }

    fn lepto_densities(&self) -> HostDensities {
        Box::new(|x, q2| densities(false, x, q2).unwrap_or_default())
    }

    fn target_densities(&self, x: f64, q2: f64) -> Option<Flavours> {
        densities(true, x, q2)
    }

    fn pdflib_densities(&self, code: i32) -> HostDensities {
        Box::new(move |x, q2| pdflib_densities(code, x, q2).unwrap_or_default())
    }

    fn explain_stop_in_linit(&self, partner: Option<i32>) {
        poldis_shim_guard_linit(partner.unwrap_or(0));
    }
}
