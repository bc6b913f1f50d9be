//! The common blocks: ours, and those of the program's libraries that we read.
//!
//! Their members are `Cell`s, because the program changes them whenever it runs, even inside
//! POLASYM through its own RPAR.

use crate::math::simd::fresh;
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
pub const DEFAULT_SWITCH: i32 = 2;

impl Poldisu {
    pub const fn with_defaults() -> Self {
        let mut pollst = [const { Cell::new(0) }; 10];
        (pollst[0], pollst[3]) = (Cell::new(DEFAULT_SWITCH), Cell::new(DEFAULT_SWITCH));
        Self {
            pollst,
            polpar: [const { Cell::new(0.0) }; 40],
        }
    }

    #[inline(always)]
    pub fn pollst(&self, index: usize) -> &Cell<i32> {
        &self.pollst[index - 1]
    }

    /// Fills POLPAR from `first` on.
    #[inline(always)]
    pub fn set_polpar<const N: usize>(&self, first: usize, values: [f64; N]) {
        self.polpar[first - 1..][..N]
            .iter()
            .zip(values)
            .for_each(|(slot, value)| slot.set(value));
    }
}

impl Leptou {
    pub const fn zeros() -> Self {
        const fn zero() -> Cell<f32> {
            Cell::new(0.0)
        }
        let (cut, lst, parl) = (
            [const { zero() }; 14],
            [const { Cell::new(0) }; 40],
            [const { zero() }; 30],
        );
        Self {
            cut,
            lst,
            parl,
            x: zero(),
            y: zero(),
            w2: zero(),
            q2: zero(),
            u: zero(),
        }
    }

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

    /// LST(15) and LST(16), which choose the unpolarized set.
    pub fn set_switches(&self) -> [i32; 2] {
        [15, 16].map(|index| self.lst(index).get())
    }

    #[inline(always)]
    pub fn event(&self) -> Event {
        let [xp, zq, phi] =
            [&self.parl[27], &self.parl[28], &self.parl[29]].map(|v| fresh(v).into());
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

/// /W50511/.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct PdflibSet {
    pub nptype: i32,
    pub ngroup: i32,
    pub nset: i32,
    pub mode: i32,
    pub nfl: i32,
    pub lo: i32,
    pub tmas: f64,
}

/// The start of /LUDAT2/.
#[repr(C)]
pub struct Ludat2 {
    pub kchg: [Cell<i32>; 1500],
    /// PMAS(1..24,1).
    pub masses: [Cell<f32>; 24],
}

/// The starts of the libraries' blocks, as `struct blocks` of `fortran-shim/host.c` has them. What
/// the program lacks is `None`.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Blocks<'a> {
    pub ludat2: Option<&'a Ludat2>,
    /// MRLU(1) and MRLU(2): the seed, and whether it has been taken up.
    pub ludatr: Option<&'a [Cell<i32>; 2]>,
    /// N, K(1..4000,1) and K(1,2), which is the beam's code.
    pub lujets: Option<&'a [Cell<i32>; 4002]>,
    /// MSTP.
    pub pypars: Option<&'a [Cell<i32>; 200]>,
    /// PARI(1..11), of which the last is the neutrons' share as LINIT took it up.
    pub linter: Option<&'a [Cell<f32>; 11]>,
    /// PSAVE, and KSAVE(1), which is the beam's code as LINIT took it up.
    pub lintrl: Option<&'a [Cell<i32>; 61]>,
    pub w50511: Option<&'a Cell<PdflibSet>>,
    /// Λ₄ and Λ₅.
    pub w50512: Option<&'a Cell<[f64; 2]>>,
    /// The limits of x and Q².
    pub w50513: Option<&'a Cell<[f64; 4]>>,
}

impl Blocks<'_> {
    /// PDFLIB's current set as 1000·group + set, if it has one.
    pub fn pdflib_code(&self) -> Option<i32> {
        let set = self.w50511?.get();
        (set.ngroup > 0).then(|| set.ngroup.saturating_mul(1000).saturating_add(set.nset))
    }

    /// JETSET's mass of a particle with a code up to 24.
    pub fn pmas(&self, code: usize) -> Option<f64> {
        Some(self.ludat2?.masses[code - 1].get().into())
    }
}
