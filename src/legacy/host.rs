//! The program around us: its blocks, its unit 6, its own RPAR and POLINTL, and its libraries.

use super::blocks::{Blocks, Leptou, Poldisu};
use super::djangoh::Djangoh;
use super::symbols::Declaration;
use crate::physics::flavours::Flavours;
use crate::sets::polarized::OwnInternal;
use crate::sets::unpolarized::HostDensities;

/// Which libraries the program has, by their routines: `struct linked` of `fortran-shim/host.c`.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Linked {
    /// Real LEPTO, or one of its descendants.
    pub lepto: bool,
    /// PEPSI's descendants, such as clasdis, which have a density routine of their own.
    pub pepsi: bool,
    pub jetset: bool,
    pub pythia: bool,
    pub lhapdf: bool,
    /// Anyone's PDFSET and STRUCTM.
    pub pdfset: bool,
    /// Whether those are `libpoldis-pdflib.a`'s.
    pub pdflib_stand_in: bool,
}

pub trait Host {
    fn poldisu(&self) -> &Poldisu;
    fn leptou(&self) -> &Leptou;
    fn blocks(&self) -> &Blocks<'_>;
    fn linked(&self) -> Linked;
    fn djangoh(&self) -> Option<&Djangoh<'_>>;
    /// Whether a LEPTO has been loaded that we cannot see, or whose /LEPTOU/ is not ours.
    fn is_lepto_apart(&self) -> bool;
    /// /POLDISU/ and /LEPTOU/ as the program declared them, where that shows.
    fn declared(&self) -> [Option<Declaration>; 2];
    /// An environment variable, unless it is unset or blank.
    fn variable(&self, name: &str) -> Option<String>;
    /// Writes lines on unit 6.
    fn print(&self, text: &str);
    fn own_rpar(&self) -> Option<fn(f64, f64) -> f64>;
    fn own_polintl(&self) -> Option<OwnInternal>;
    /// LYSTFU: the proton's x·f exactly as LEPTO sees it.
    fn lepto_densities(&self) -> HostDensities;
    /// LNSTRF: the same for LEPTO's target, if it has that routine.
    fn target_densities(&self, x: f64, q2: f64) -> Option<Flavours>;
    /// x·f of a set in real PDFLIB, frozen below its lowest Q².
    fn pdflib_densities(&self, code: i32) -> HostDensities;
    /// If the program ends inside LINIT, it is to fail and say so. `partner` is the code that POLINI
    /// has put into LST(15), which is blamed if the densities' own routines stop over it.
    fn explain_stop_in_linit(&self, partner: Option<i32>);
}
