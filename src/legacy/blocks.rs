//! The common blocks: ours, and those of the program's libraries that we read.
//!
//! Their members are `Cell`s, because the program changes them whenever it runs, even inside
//! POLASYM through its own RPAR.

use super::rate_grid::Lgrid;
use crate::physics::event::Event;
use crate::sets::catalog::DEFAULT_SWITCH;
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

impl Poldisu {
    pub const fn with_defaults() -> Self {
        let mut pollst = [const { Cell::new(0) }; 10];
        pollst[0] = Cell::new(DEFAULT_SWITCH);
        pollst[3] = Cell::new(DEFAULT_SWITCH);
        Self {
            pollst,
            polpar: [const { Cell::new(0.0) }; 40],
        }
    }

    pub fn pollst(&self, index: usize) -> &Cell<i32> {
        &self.pollst[index - 1]
    }

    /// Fills POLPAR from `first` on.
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
        Self {
            cut: [const { zero() }; 14],
            lst: [const { Cell::new(0) }; 40],
            parl: [const { zero() }; 30],
            x: zero(),
            y: zero(),
            w2: zero(),
            q2: zero(),
            u: zero(),
        }
    }

    pub fn lst(&self, index: usize) -> &Cell<i32> {
        &self.lst[index - 1]
    }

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

    pub fn event(&self) -> Event {
        Event {
            x: self.x.get().into(),
            y: self.y.get().into(),
            q2: self.q2.get().into(),
            xp: self.parl(28),
            zq: self.parl(29),
            phi: self.parl(30),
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

/// The start of /LUJETS/.
#[repr(C)]
pub struct Lujets {
    n: Cell<i32>,
    /// K(1..4000,1).
    statuses: [Cell<i32>; 4000],
    /// K(1,2), the PDG code of the first particle.
    pub beam: Cell<i32>,
}

/// The start of /LINTRL/.
#[repr(C)]
pub struct Lintrl {
    psave: [Cell<f32>; 60],
    /// KSAVE(1), the beam's PDG code as LINIT took it up.
    pub beam: Cell<i32>,
}

/// The starts of the libraries' blocks, as `struct blocks` of `fortran-shim/host.c` has them. What
/// the program lacks is `None`.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Blocks<'a> {
    pub ludat2: Option<&'a Ludat2>,
    /// MRLU(1) and MRLU(2): the seed, and whether it has been taken up.
    pub ludatr: Option<&'a [Cell<i32>; 2]>,
    pub lujets: Option<&'a Lujets>,
    /// MSTP.
    pub pypars: Option<&'a [Cell<i32>; 200]>,
    /// PARI(1..11).
    pub linter: Option<&'a [Cell<f32>; 11]>,
    pub lintrl: Option<&'a Lintrl>,
    pub lgrid: Option<&'a Lgrid>,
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

    /// PYTHIA's MSTP(`index`).
    pub fn mstp(&self, index: usize) -> Option<i32> {
        Some(self.pypars?[index - 1].get())
    }

    /// PARI(11), the neutrons' share as LINIT took it up.
    pub fn neutron_share(&self) -> Option<f32> {
        Some(self.linter?[10].get())
    }

    /// JETSET's mass of a particle with a code up to 24.
    pub fn pmas(&self, code: usize) -> Option<f64> {
        Some(self.ludat2?.masses[code - 1].get().into())
    }
}
