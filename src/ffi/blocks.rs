//! The common blocks /POLDISU/ and /LEPTOU/.
//!
//! These definitions serve a program that has no others. The Makefile makes them weak in
//! `libpoldis.a`, and in the shared library they can be interposed, so that a program's or LEPTO's
//! own definitions win. Their members are `Cell`s, because the program changes them whenever it
//! runs, even inside POLASYM through its own RPAR.

use super::host;
use super::symbols::{BLOCKS, Origin};
use crate::error::{Error, Result};
use crate::physics::event::Event;
use std::cell::Cell;

#[repr(C)]
pub struct Poldisu {
    pub pollst: [Cell<i32>; 10],
    pub polpar: [Cell<f64>; 40],
}

#[repr(C)]
pub struct Leptou {
    pub cut: [Cell<f32>; 14],
    pub lst: [Cell<i32>; 40],
    pub parl: [Cell<f32>; 30],
    pub x: Cell<f32>,
    pub y: Cell<f32>,
    pub w2: Cell<f32>,
    pub q2: Cell<f32>,
    pub u: Cell<f32>,
}

const _: () = assert!(size_of::<Poldisu>() == 360 && size_of::<Leptou>() == 356);

/// The paper's POLLST(1) and POLLST(4): GS-96 LO and NMC-97.
const DEFAULT_SWITCH: i32 = 2;
/// Stands in both when we cannot tell whether the program meant its zeros.
const UNSURE: i32 = -99;

// gfortran takes a common block to be aligned for its widest vectors. Aligning the types would pad
// them, so each block has an aligned section to itself.
std::arch::global_asm!(
    ".pushsection .data.poldisu, \"aw\"; .balign 64; .popsection",
    ".pushsection .bss.leptou, \"aw\", %nobits; .balign 32; .popsection",
);

#[unsafe(no_mangle)]
#[unsafe(link_section = ".data.poldisu")]
static mut poldisu_: Poldisu = {
    let mut pollst = [const { Cell::new(0) }; 10];
    (pollst[0], pollst[3]) = (Cell::new(DEFAULT_SWITCH), Cell::new(DEFAULT_SWITCH));
    Poldisu { pollst, polpar: [const { Cell::new(0.0) }; 40] }
};

// Being in .bss, it lets GNU ld keep the size that the program declared, for `check_link` to see.
// SAFETY: zero is a value of every member.
#[unsafe(no_mangle)]
#[unsafe(link_section = ".bss.leptou")]
static mut leptou_: Leptou = unsafe { std::mem::zeroed() };

#[inline(always)]
pub fn poldisu() -> &'static Poldisu {
    let block = &raw const poldisu_;
    // SAFETY: all members are cells, and one thread at a time uses the common blocks.
    unsafe { &*block }
}

#[inline(always)]
pub fn leptou() -> &'static Leptou {
    let block = &raw const leptou_;
    // SAFETY: as in `poldisu`.
    unsafe { &*block }
}

/// Where the program's declaration wins the link, the block starts as zeros, and 0 is a real
/// choice for both switches. So the defaults are put in before the program starts.
#[used]
#[unsafe(link_section = ".init_array.00101")]
static BEFORE_MAIN: extern "C" fn() = restore_defaults;

extern "C" fn restore_defaults() {
    let block = poldisu();
    if block.pollst.iter().all(|switch| switch.get() == 0) {
        let value = match BLOCKS[0].map_or(Origin::Declared, |block| block.origin) {
            Origin::Declared => DEFAULT_SWITCH,
            Origin::Unsure => UNSURE,
            Origin::BlockData => return,
        };
        block.pollst(1).set(value);
        block.pollst(4).set(value);
    }
}

impl Poldisu {
    #[inline(always)]
    pub fn pollst(&self, index: usize) -> &Cell<i32> {
        &self.pollst[index - 1]
    }

    /// Fills POLPAR from `first` on.
    #[inline(always)]
    pub fn set_polpar<const N: usize>(&self, first: usize, values: [f64; N]) {
        self.polpar[first - 1..][..N].iter().zip(values).for_each(|(slot, value)| slot.set(value));
    }

    /// A switch, unless its bits show that the program and we disagree about the block.
    pub fn switch(&self, index: usize) -> Result<i32> {
        let value = self.pollst(index).get();
        let as_real = f32::from_bits(value as u32);
        if value == UNSURE && BLOCKS[0].is_some_and(|block| block.origin == Origin::Unsure) {
            Err(Error::setting(
                "/POLDISU/ started as all zeros, and this link does not show whether a BLOCK DATA meant that. Assign POLLST(1) and POLLST(4) before POLINI (the defaults are 2 and 2), or add libpoldis.a to the link line in place of -lpoldis",
            ))
        } else if (1.0..1e4).contains(&as_real.abs()) && as_real.fract() == 0.0 {
            Err(Error::setting(format!(
                "POLLST({index}) holds the REAL number {as_real:?}. Declare INTEGER POLLST and DOUBLE PRECISION POLPAR, or INCLUDE 'poldis.inc'"
            )))
        } else {
            Ok(value)
        }
    }
}

/// A value that the program has only just stored. Merged with its neighbour into one wider load,
/// it would have to wait for the cache.
#[inline(always)]
pub fn fresh(value: &Cell<f32>) -> f32 {
    // SAFETY: the pointer comes from a reference.
    unsafe { value.as_ptr().read_volatile() }
}

impl Leptou {
    #[inline(always)]
    pub fn lst(&self, index: usize) -> &Cell<i32> {
        &self.lst[index - 1]
    }

    #[inline(always)]
    pub fn parl(&self, index: usize) -> f64 {
        self.parl[index - 1].get().into()
    }

    pub fn set_parl(&self, index: usize, value: f64) {
        self.parl[index - 1].set(value as f32);
    }

    #[inline(always)]
    pub fn event(&self) -> Event {
        let [xp, zq, phi] = [&self.parl[27], &self.parl[28], &self.parl[29]].map(|v| fresh(v).into());
        Event {
            x: fresh(&self.x).into(),
            y: fresh(&self.y).into(),
            q2: fresh(&self.q2).into(),
            xp,
            zq,
            phi,
            error_flag: self.lst(21).get(),
            nucleon: self.lst(22).get(),
            process: self.lst(24).get(),
            flavour: self.lst(25).get(),
        }
    }
}

/// Refuses a program whose blocks are not ours, or whose generator has lost its defaults.
pub fn check_link() -> Result<()> {
    let expected = [
        ("/POLDISU/", size_of::<Poldisu>(), "INTEGER POLLST(10), DOUBLE PRECISION POLPAR(40)"),
        ("/LEPTOU/", size_of::<Leptou>(), "REAL CUT(14), INTEGER LST(40), REAL PARL(30), X, Y, W2, Q2, U"),
    ];
    for (block, (name, size, members)) in BLOCKS.iter().zip(expected) {
        if let Some(block) = block.filter(|block| block.size != size as u64) {
            return Err(Error::setting(format!(
                "the program's common block {name} has {} bytes, and ours has {size}: {members}. Declare it so, and compile without -fdefault-real-8 and -fdefault-integer-8",
                block.size
            )));
        }
    }
    match host::lost_defaults() {
        Some(owner) => Err(Error::setting(format!(
            "{owner}'s defaults are missing, because the linker left its BLOCK DATA in the archive. Add -Wl,-u,leptod_,-u,ludata_,-u,pydata_ to the link line"
        ))),
        None => Ok(()),
    }
}
