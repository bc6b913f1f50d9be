//! An event, and what makes one unfit to be weighed.

use super::skip::Skip;
use std::hint::select_unpredictable;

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

/// The hard subprocess, with its number in LST(24).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Process {
    #[default]
    LeadingOrder = 1,
    Compton = 2,
    Fusion = 3,
    Heavy = 5,
}

impl Process {
    pub const ALL: [Self; 4] = [Self::LeadingOrder, Self::Compton, Self::Fusion, Self::Heavy];

    #[inline(always)]
    pub fn from_code(lst24: i32) -> Option<Self> {
        Some(Self::nearest(lst24)).filter(|&process| process as i32 == lst24)
    }

    /// The process with this code, found without a branch. An unknown code gives leading order.
    #[inline(always)]
    fn nearest(lst24: i32) -> Self {
        let or = |process: Self, other: Self| {
            select_unpredictable(lst24 == process as i32, process, other)
        };
        or(
            Self::Compton,
            or(Self::Fusion, or(Self::Heavy, Self::LeadingOrder)),
        )
    }

    /// Its place in [`Self::ALL`].
    #[inline(always)]
    pub fn index(self) -> usize {
        (self as usize - 1).min(3)
    }

    #[inline(always)]
    pub fn strikes_gluon(self) -> bool {
        matches!(self, Self::Fusion | Self::Heavy)
    }

    pub fn name(self) -> &'static str {
        [
            "leading order",
            "QCD Compton",
            "photon-gluon fusion",
            "heavy-flavour fusion",
        ][self.index()]
    }
}

/// The struck nucleon, with its number in LST(22).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Nucleon {
    #[default]
    Proton = 1,
    Neutron = 2,
}

impl Nucleon {
    #[inline(always)]
    pub fn from_code(lst22: i32) -> Option<Self> {
        match lst22 {
            1 => Some(Self::Proton),
            2 => Some(Self::Neutron),
            _ => None,
        }
    }

    pub fn plural(self) -> &'static str {
        ["protons", "neutrons"][self.index()]
    }

    /// 0 for the proton, and 1 for the neutron.
    #[inline(always)]
    pub fn index(self) -> usize {
        self as usize - 1
    }
}

/// An [`Event`] that is fit to be weighed, with its codes made types.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Collision {
    pub x: f64,
    pub y: f64,
    pub q2: f64,
    pub xp: f64,
    pub zq: f64,
    pub phi: f64,
    pub process: Process,
    /// The struck nucleon, or a proton if the event names none and its weight needs none.
    pub nucleon: Nucleon,
    /// As in LST(25).
    pub flavour: i32,
}

impl Collision {
    /// The parton that comes from the nucleon. Fusion takes the gluon, whatever LST(25) says.
    #[inline(always)]
    pub fn parton(&self) -> i32 {
        select_unpredictable(self.process.strikes_gluon(), 0, self.flavour)
    }

    /// That parton's share of the nucleon's momentum.
    #[inline(always)]
    pub fn xi(&self) -> f64 {
        self.x / select_unpredictable(self.process == Process::LeadingOrder, 1.0, self.xp)
    }
}

impl From<Collision> for Event {
    fn from(own: Collision) -> Self {
        Self {
            x: own.x,
            y: own.y,
            q2: own.q2,
            xp: own.xp,
            zq: own.zq,
            phi: own.phi,
            error_flag: 0,
            nucleon: own.nucleon as i32,
            process: own.process as i32,
            flavour: own.flavour,
        }
    }
}

/// α_s and the cut on z_q that LEPTO used in an event, PARL(25) and PARL(27).
#[derive(Clone, Copy, Debug)]
pub struct InForce {
    pub alpha_s: f64,
    pub z_min: f64,
    /// The chance of a first-order subprocess, where LEPTO took that from its grid.
    pub chance: Option<f64>,
}

impl InForce {
    /// `None` for values that LEPTO has not set: it leaves zeros where it makes no first order.
    pub fn new(alpha_s: f64, z_min: f64) -> Option<Self> {
        let is_set = alpha_s > 0.0 && alpha_s < 20.0 && z_min > 0.0 && z_min <= 0.5;
        is_set.then_some(Self {
            alpha_s,
            z_min,
            chance: None,
        })
    }
}

/// What is known of an event beyond [`Event`].
#[derive(Clone, Copy, Debug)]
pub struct Context {
    /// The generator's own weight of the event.
    pub mc_weight: f64,
    /// The event's own exchange, in place of the weigher's.
    pub lst23: Option<i32>,
    /// x·f of the struck parton as the generator drew it, if that is not the weigher's F.
    pub generator_xf: Option<f64>,
    /// ξ and the scale of the densities, in place of x/x_p and the subprocess's usual scale.
    pub parton: Option<[f64; 2]>,
    /// The quark's mass in massive fusion, in place of the weigher's.
    pub mass: Option<f64>,
    /// Whether the generator drew φ flat, so that a_LL is averaged over it.
    pub flat_phi: bool,
    /// Bjorken's x and y at the hard vertex, where the event has the struck parton's. The
    /// prediction and the bins go by these.
    pub bjorken: Option<[f64; 2]>,
    /// The leading-order a_LL of the photon, in an event whose lepton radiated. It replaces the
    /// one that follows from y.
    pub radiative_a_ll: Option<f64>,
    /// Whether the hadrons were made without a parton, as SOPHIA makes them. The event's
    /// subprocess and flavour are then not read, and its weight is the mean over the flavours.
    pub is_flavourless: bool,
    pub in_force: Option<InForce>,
}

impl Context {
    pub const NONE: Self = Self {
        mc_weight: 1.0,
        lst23: None,
        generator_xf: None,
        parton: None,
        mass: None,
        flat_phi: false,
        bjorken: None,
        radiative_a_ll: None,
        is_flavourless: false,
        in_force: None,
    };
}

/// Anything smaller counts as zero, so that no product of variables underflows.
const TINY: f64 = 1e-60;
/// In GeV², far above any collider.
pub const Q2_LIMIT: f64 = 1e12;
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
    is_fraction(xp) & is_fraction(zq) & (phi.abs() <= PHI_LIMIT)
}

#[inline(always)]
pub fn is_quark(flavour: i32) -> bool {
    matches!(flavour, -6..=-1 | 1..=6)
}

impl Event {
    #[inline(always)]
    pub(crate) fn has_kinematics(&self) -> bool {
        is_fraction(self.x) & is_y(self.y) & is_q2(self.q2)
    }

    #[inline(always)]
    fn has_flavour(&self, process: Process) -> bool {
        is_quark(self.flavour) || process.strikes_gluon()
    }

    /// AROMA's use of LST(22) is unknown, and a gluon does not need it.
    #[inline(always)]
    fn has_nucleon(&self, process: Process, averaged: bool) -> bool {
        matches!(self.nucleon, 1 | 2) || averaged || process == Process::Heavy
    }

    /// The incoming parton of a first-order event has ξ = x/x_p < 1.
    #[inline(always)]
    fn has_partons(&self, process: Process) -> bool {
        (process == Process::LeadingOrder)
            | (are_partons(self.xp, self.zq, self.phi) & (self.xp > self.x))
    }

    /// The event, if all that its subprocess reads is sound. An `averaged` target needs no LST(22).
    pub(crate) fn collision(&self, averaged: bool) -> Result<Collision, Skip> {
        match self.is_sound(averaged) {
            true => Ok(self.unchecked()),
            false => Err(self.fault(averaged)),
        }
    }

    /// Likewise for a scheme that reads only x, y, Q² and the nucleon.
    pub(crate) fn point(&self, averaged: bool) -> Result<Collision, Skip> {
        let mut event = *self;
        event.process = Process::LeadingOrder as i32;
        event.flavour = 1;
        event.collision(averaged)
    }

    /// Whether the event can be weighed. This has no branches, so that vector loops can use it.
    #[inline(always)]
    pub(crate) fn is_sound(&self, averaged: bool) -> bool {
        let process = Process::nearest(self.process);
        (self.error_flag == 0)
            & (process as i32 == self.process)
            & self.has_kinematics()
            & self.has_flavour(process)
            & self.has_nucleon(process, averaged)
            & self.has_partons(process)
    }

    /// The event with typed codes, which mean something only if it is sound.
    #[inline(always)]
    pub(crate) fn unchecked(&self) -> Collision {
        let nucleon = Nucleon::from_code(self.nucleon).unwrap_or_default();
        Collision {
            x: self.x,
            y: self.y,
            q2: self.q2,
            xp: self.xp,
            zq: self.zq,
            phi: self.phi,
            process: Process::nearest(self.process),
            nucleon,
            flavour: self.flavour,
        }
    }

    /// The first cause that applies to an event which is not sound.
    #[cold]
    fn fault(self, averaged: bool) -> Skip {
        let process = Process::from_code(self.process);
        let read = [self.x, self.y, self.q2, self.xp, self.zq, self.phi];
        let read = &read[..if process == Some(Process::LeadingOrder) {
            3
        } else {
            6
        }];
        match process {
            _ if self.error_flag != 0 => Skip::ErrorFlag,
            _ if !read.iter().all(|v| v.is_finite()) => Skip::NotFinite,
            _ if !self.has_kinematics() => Skip::Kinematics,
            None => Skip::Process,
            Some(process) if !self.has_flavour(process) => Skip::Flavour,
            Some(process) if !self.has_nucleon(process, averaged) => Skip::Nucleon,
            Some(_) => Skip::Partons,
        }
    }
}
