//! The definitions of the common blocks /POLDISU/ and /LEPTOU/.
//!
//! They serve a program that has no others. The Makefile makes them weak in `libpoldis.a`, and in
//! the shared library they can be interposed, so that a program's or LEPTO's own definitions win.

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
#[unsafe(no_mangle)]
#[unsafe(link_section = ".bss.leptou")]
static mut leptou_: Leptou = Leptou::zeros();

pub fn poldisu() -> &'static Poldisu {
    let block = &raw const poldisu_;
    // SAFETY: all members are cells, and one thread at a time uses the common blocks.
    unsafe { &*block }
}

pub fn leptou() -> &'static Leptou {
    let block = &raw const leptou_;
    // SAFETY: as in `poldisu`.
    unsafe { &*block }
}
