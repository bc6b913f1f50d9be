//! The definitions of the common blocks /POLDISU/ and /LEPTOU/.
//!
//! They serve a program that has no others. They are weak in `libpoldis.a`, and in the shared
//! library they can be interposed, so that a program's or LEPTO's own definitions win.

use crate::legacy::blocks::{Leptou, Poldisu};

// gfortran takes a common block to be aligned for its widest vectors. Aligning the types would pad
// them, so each block has an aligned section to itself.
std::arch::global_asm!(
    ".pushsection .data.poldisu, \"aw\"; .balign 64; .popsection",
    ".pushsection .bss.leptou, \"aw\", %nobits; .balign 32; .popsection",
);

#[unsafe(no_mangle)]
#[unsafe(link_section = ".data.poldisu")]
static mut poldisu_: Poldisu = Poldisu::with_defaults();

// Being in .bss, it lets GNU ld keep the size that the program declared, for `link::check` to see.
// The archive has `fortran-shim/leptou.c` in its place, so no Rust code may name it.
#[unsafe(no_mangle)]
#[unsafe(link_section = ".bss.leptou")]
static mut leptou_: Leptou = Leptou::zeros();

pub fn poldisu() -> &'static Poldisu {
    let block = &raw const poldisu_;
    // SAFETY: all members are cells, and one thread at a time uses the common blocks.
    unsafe { &*block }
}

// SAFETY: `fortran-shim/host.c` has the address of /LEPTOU/ there, which is shared as /POLDISU/ is.
unsafe extern "C" {
    safe static poldis_shim_leptou: &'static Leptou;
}

pub fn leptou() -> &'static Leptou {
    poldis_shim_leptou
}
