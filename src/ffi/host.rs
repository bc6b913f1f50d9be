//! The program around us: its unit 6, its own RPAR and POLINTL, and its LEPTO, JETSET and PDFLIB.

use super::blocks::leptou;
use crate::physics::flavours::{Flavours, Partons};
use crate::weigher::OwnInternal;
use crate::weigher::settings::{DEFAULT_MASSES, is_mass};
use libc::{c_char, c_int};
use std::cell::Cell;

type Out = *mut f64;
type Structm = unsafe extern "C" fn(*const f64, *const f64, Out, Out, Out, Out, Out, Out, Out, Out, Out);

/// /W50511/.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct PdflibSet {
    pub nptype: i32,
    pub ngroup: i32,
    pub nset: i32,
    pub mode: i32,
    pub nfl: i32,
    pub lo: i32,
    pub tmas: f64,
}

/// `struct linked` of `fortran-shim/host.c`. What the program lacks is `None`.
#[repr(C)]
pub struct Linked {
    ludat2: Option<&'static Ludat2>,
    /// MRLU(1) and MRLU(2): the seed, and whether it has been taken up.
    pub ludatr: Option<&'static [Cell<i32>; 2]>,
    /// MSTP.
    pypars: Option<&'static [Cell<i32>; 200]>,
    pub w50511: Option<&'static Cell<PdflibSet>>,
    /// Λ₄ and Λ₅.
    pub w50512: Option<&'static Cell<[f64; 2]>>,
    /// The limits of x and Q².
    pub w50513: Option<&'static Cell<[f64; 4]>>,
    lystfu: Option<unsafe extern "C" fn(*const i32, *const f32, *const f32, *mut [f32; 13])>,
    pdfset: Option<unsafe extern "C" fn(*mut [[u8; 20]; 20], *mut [f64; 20], usize)>,
    structm: Option<Structm>,
    rpar: Option<unsafe extern "C" fn(*mut f64, *mut f64) -> f64>,
    polintl: Option<unsafe extern "C" fn(*mut f64, *mut f64, *mut Flavours, *mut [Flavours; 3])>,
    jetset: bool,
    pythia: bool,
    pub pdflib_stand_in: bool,
}

/// The start of /LUDAT2/.
#[repr(C)]
struct Ludat2 {
    kchg: [Cell<i32>; 1500],
    /// PMAS(1..5,1).
    masses: [Cell<f32>; 5],
}

// SAFETY: these match `fortran-shim/host.c`. The blocks that `Linked` refers to last as long as
// the program, and are at least as large as their types here in every version of their libraries.
unsafe extern "C" {
    #[link_name = "poldis_shim_linked"]
    pub safe fn linked() -> Linked;
    #[link_name = "poldis_shim_flush"]
    pub safe fn flush();
    fn poldis_shim_write_line(text: *const c_char, length: c_int);
}

/// Writes lines on unit 6, each after the blank of Fortran's carriage control.
pub fn print(text: &str) {
    for line in text.lines() {
        let line = format!(" {line}");
        // SAFETY: the shim reads no more than the line's own bytes.
        unsafe { poldis_shim_write_line(line.as_ptr().cast(), line.len().min(1 << 16) as c_int) };
    }
    flush();
}

/// Whether this code is part of the executable, and not of a shared library.
pub fn is_in_executable() -> bool {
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

impl Linked {
    pub fn has_lepto(&self) -> bool {
        self.lystfu.is_some()
    }

    /// PYTHIA's dummy PDFSET and STRUCTM have no /W50511/.
    pub fn has_real_pdflib(&self) -> bool {
        self.pdfset.is_some() && self.structm.is_some() && self.w50511.is_some() && !self.pdflib_stand_in
    }

    /// PDFLIB's current set as 1000·group + set, if it has one.
    pub fn pdflib_code(&self) -> Option<i32> {
        let set = self.w50511?.get();
        (set.ngroup > 0).then(|| set.ngroup.saturating_mul(1000).saturating_add(set.nset))
    }

    /// LST(15) and LST(16) as real LEPTO took them up in LINIT, once it has.
    pub fn lepto_choice(&self) -> Option<[i32; 2]> {
        let mstp = self.pypars.filter(|_| self.has_lepto() && leptou().parl(21) > 0.0)?;
        Some([mstp[50].get(), mstp[51].get()])
    }
}

/// The library that is linked without the defaults of its BLOCK DATA, if any is.
pub fn lost_defaults() -> Option<&'static str> {
    let linked = linked();
    // α, the charge of the d quark and PYTHIA's version: none is ever zero.
    let lost = [
        ("LEPTO", linked.has_lepto() && leptou().parl(16) == 0.0),
        ("JETSET", linked.jetset && linked.ludat2.is_some_and(|block| block.kchg[0].get() == 0)),
        ("PYTHIA", linked.pythia && linked.pypars.is_some_and(|mstp| mstp[180].get() == 0)),
    ];
    lost.into_iter().find(|library| library.1).map(|library| library.0)
}

/// The masses of c and b: POLLST(7,8) in MeV where they are set, else JETSET's PMAS, else its defaults.
pub fn heavy_masses(mev: [i32; 2]) -> [f64; 2] {
    let jetset =
        |k: usize| linked().ludat2.map(|block| f64::from(block.masses[3 + k].get())).filter(|&mass| is_mass(mass));
    std::array::from_fn(
        |k| if mev[k] != 0 { f64::from(mev[k]) / 1000.0 } else { jetset(k).unwrap_or(DEFAULT_MASSES[k]) },
    )
}

// The program's routines get copies of their arguments, which old code is apt to overwrite.

/// The program's own RPAR, if it has one.
pub fn own_rpar() -> Option<fn(f64, f64) -> f64> {
    // SAFETY: RPAR takes two DOUBLE PRECISION arguments, as the manual requires.
    let call = |mut x, mut q2| linked().rpar.map_or(f64::NAN, |rpar| unsafe { rpar(&raw mut x, &raw mut q2) });
    linked().rpar.and(Some(call))
}

/// The program's own POLINTL, if it has one.
pub fn own_polintl() -> Option<OwnInternal> {
    fn call(mut x: f64, mut q2: f64, xf: &Flavours) -> [Flavours; 3] {
        let (mut xf, mut xdf) = (*xf, [Flavours::default(); 3]);
        if let Some(polintl) = linked().polintl {
            // SAFETY: these are the arguments that the manual gives for POLINTL.
            unsafe { polintl(&raw mut x, &raw mut q2, &raw mut xf, &raw mut xdf) };
        }
        xdf
    }
    linked().polintl.and(Some(call))
}

/// The proton's x·f exactly as real LEPTO sees it.
pub fn lepto_densities(x: f64, q2: f64) -> Flavours {
    let mut xf = [0.0; 13];
    if let Some(lystfu) = linked().lystfu.filter(|_| (x as f32) < 1.0) {
        // SAFETY: these are LYSTFU's arguments in LEPTO 6.5.
        unsafe { lystfu(&2212, &(x as f32), &(q2 as f32), &raw mut xf) };
    }
    Flavours(xf.map(f64::from))
}

/// x·f of a set in real PDFLIB, frozen below its lowest Q². If PDFLIB is on another set, which
/// LEPTO may be using, that one is put back.
pub fn pdflib_densities(code: i32, x: f64, q2: f64) -> Flavours {
    let linked = linked();
    let Linked {
        pdfset: Some(pdfset),
        structm: Some(structm),
        w50511: Some(set),
        w50512: Some(lambda),
        w50513: Some(range),
        ..
    } = linked
    else {
        return Flavours::default();
    };
    let select = |numbers: [i32; 3]| {
        let (mut names, mut values) = ([[b' '; 20]; 20], [0.0; 20]);
        for (k, name) in ["NPTYPE", "NGROUP", "NSET"].into_iter().enumerate() {
            names[k][..name.len()].copy_from_slice(name.as_bytes());
            values[k] = numbers[k].into();
        }
        // SAFETY: PDFSET takes 20 names of 20 characters and 20 values, and writes to the names.
        unsafe { pdfset(&raw mut names, &raw mut values, 20) };
    };
    let (current, saved) = (linked.pdflib_code(), (set.get(), lambda.get(), range.get()));
    if current != Some(code) {
        select([1, code / 1000, code % 1000]);
    }
    let (mut xf, mut top) = ([0.0; 8], 0.0);
    let [uv, dv, ubar, dbar, s, c, b, g] = xf.each_mut().map(std::ptr::from_mut);
    // SAFETY: these are STRUCTM's arguments, and each result has a place of its own.
    unsafe { structm(&x, &q2.max(range.get()[2]).sqrt(), uv, dv, ubar, dbar, s, c, b, &raw mut top, g) };
    if current.is_some_and(|current| current != code) {
        select([saved.0.nptype, saved.0.ngroup, saved.0.nset]);
        set.set(saved.0);
        lambda.set(saved.1);
        range.set(saved.2);
    }
    Partons::from(xf).into()
}
