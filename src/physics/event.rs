//! An event, its weight, and what makes an event unfit to be weighed.

use serde::{Deserialize, Serialize};

/// One unpolarized event, in LEPTO's terms.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Event {
    /// Bjorken x.
    pub x: f64,
    /// The fraction of the lepton's energy that the photon takes.
    pub y: f64,
    /// Q² in GeV².
    pub q2: f64,
    /// x_p, PARL(28). Like `zq` and `phi`, it is not read at leading order.
    pub xp: f64,
    /// z_q, PARL(29).
    pub zq: f64,
    /// φ in radians, PARL(30).
    pub phi: f64,
    /// LST(21): 0 for a good event.
    pub error_flag: i32,
    /// LST(22): 1 proton, 2 neutron.
    pub nucleon: i32,
    /// LST(24): 1 leading order, 2 Compton, 3 massless fusion, 5 massive fusion.
    pub process: i32,
    /// LST(25): the PDG code of the struck quark, or in fusion of the produced one.
    pub flavour: i32,
}

/// POLPAR(1..6) of one event. A skipped event has a non-zero `status`, and zeros elsewhere.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Weight {
    /// The partonic asymmetry.
    pub a_ll: f64,
    /// R = σ_L/σ_T.
    pub r: f64,
    /// The depolarization factor.
    pub d: f64,
    /// ΔF/F for each subset.
    pub polarization: [f64; 3],
    /// 0, or the `POLDIS_SKIP_*` code of `poldis.h` that says why the event was skipped.
    pub status: i32,
    /// The `POLDIS_EDGE_*` bits of `poldis.h` that apply to the event.
    pub edges: i32,
}

impl Weight {
    /// The weight for A_LL of each subset, POLPAR(11..13).
    #[inline]
    pub fn for_a_ll(&self) -> [f64; 3] {
        self.polarization.map(|polarization| self.a_ll * polarization)
    }

    /// The weight for A_1 of each subset, POLPAR(14..16).
    #[inline]
    pub fn for_a_1(&self) -> [f64; 3] {
        let factor = if self.status == 0 { self.a_ll / self.d } else { 0.0 };
        self.polarization.map(|polarization| factor * polarization)
    }

    /// Why the event was skipped, if it was.
    pub fn skip_reason(&self) -> Option<&'static str> {
        Skip::ALL.into_iter().find(|&skip| skip as i32 == self.status).map(Skip::describe)
    }
}

impl From<Skip> for Weight {
    fn from(skip: Skip) -> Self {
        Self { status: skip as i32, ..Self::default() }
    }
}

/// Bits of [`Weight::edges`].
pub mod edge {
    pub const POLARIZED_RANGE: i32 = 1;
    pub const UNPOLARIZED_RANGE: i32 = 2;
    pub const ZERO_DENSITY: i32 = 4;
    pub const ABOVE_ONE: i32 = 8;
    pub const HEAVY_QUARK: i32 = 16;
}

/// The numbers are those of `poldis.h`, and the names those of results files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Skip {
    ErrorFlag = 1,
    NotFinite,
    Kinematics,
    Process,
    Flavour,
    Nucleon,
    Partons,
    Threshold,
    NoWeight,
}

impl Skip {
    const ALL: [Self; 9] = [
        Self::ErrorFlag,
        Self::NotFinite,
        Self::Kinematics,
        Self::Process,
        Self::Flavour,
        Self::Nucleon,
        Self::Partons,
        Self::Threshold,
        Self::NoWeight,
    ];

    pub fn describe(self) -> &'static str {
        match self {
            Self::ErrorFlag => "the generator's error flag LST(21) is set",
            Self::NotFinite => "a variable is NaN or infinite",
            Self::Kinematics => "x, y or Q2 is out of range",
            Self::Process => "the subprocess LST(24) is unknown",
            Self::Flavour => "the struck quark LST(25) is unknown",
            Self::Nucleon => "the struck nucleon LST(22) is unknown",
            Self::Partons => "x_p, z_q or phi is unphysical",
            Self::Threshold => "the heavy pair is below its threshold",
            Self::NoWeight => "R or a density gave no finite weight",
        }
    }
}

/// Values of LST(24).
pub const LEADING_ORDER: i32 = 1;
pub const COMPTON: i32 = 2;
pub const FUSION: i32 = 3;
pub const HEAVY: i32 = 5;

/// Anything smaller counts as zero, so that no product of variables underflows.
const TINY: f64 = 1e-60;
/// In GeV², far above any collider.
const Q2_LIMIT: f64 = 1e12;
/// In radians. Beyond it single precision has lost the angle.
const PHI_LIMIT: f64 = 1e6;

// Each of these is false for NaN.

#[inline(always)]
pub fn is_fraction(v: f64) -> bool {
    v > TINY && v < 1.0
}

#[inline(always)]
pub fn is_y(y: f64) -> bool {
    y > TINY && y <= 1.0
}

#[inline(always)]
pub fn is_q2(q2: f64) -> bool {
    q2 > TINY && q2 <= Q2_LIMIT
}

#[inline(always)]
pub fn are_partons(xp: f64, zq: f64, phi: f64) -> bool {
    is_fraction(xp) && is_fraction(zq) && phi.abs() <= PHI_LIMIT
}

impl Event {
    #[inline(always)]
    fn has_kinematics(&self) -> bool {
        is_fraction(self.x) && is_y(self.y) && is_q2(self.q2)
    }

    #[inline(always)]
    fn has_process(&self) -> bool {
        (LEADING_ORDER..=FUSION).contains(&self.process) || self.process == HEAVY
    }

    #[inline(always)]
    fn has_flavour(&self) -> bool {
        matches!(self.flavour, -6..=-1 | 1..=6) || self.process >= FUSION
    }

    /// AROMA's use of LST(22) is unknown, and a gluon does not need it.
    #[inline(always)]
    fn has_nucleon(&self, averaged: bool) -> bool {
        matches!(self.nucleon, 1 | 2) || averaged || self.process == HEAVY
    }

    /// For a first-order event. The incoming parton has ξ = x/x_p < 1.
    #[inline(always)]
    pub(crate) fn has_partons(&self) -> bool {
        are_partons(self.xp, self.zq, self.phi) && self.xp > self.x
    }

    /// Whether all that every subprocess reads is sound. An `averaged` target needs no LST(22).
    #[inline(always)]
    pub(crate) fn is_sound(&self, averaged: bool) -> bool {
        self.error_flag == 0
            && self.has_kinematics()
            && self.has_process()
            && self.has_flavour()
            && self.has_nucleon(averaged)
    }

    /// The first cause that applies to an event which [`Self::is_sound`] or
    /// [`Self::has_partons`] has turned down.
    #[cold]
    pub(crate) fn fault(self, averaged: bool) -> Skip {
        let read = [self.x, self.y, self.q2, self.xp, self.zq, self.phi];
        let read = &read[..if self.process == LEADING_ORDER { 3 } else { 6 }];
        let causes = [
            (self.error_flag != 0, Skip::ErrorFlag),
            (!read.iter().all(|v| v.is_finite()), Skip::NotFinite),
            (!self.has_kinematics(), Skip::Kinematics),
            (!self.has_process(), Skip::Process),
            (!self.has_flavour(), Skip::Flavour),
            (!self.has_nucleon(averaged), Skip::Nucleon),
        ];
        causes.into_iter().find(|cause| cause.0).map_or(Skip::Partons, |cause| cause.1)
    }
}
