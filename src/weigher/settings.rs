//! What a weigher is made from.

use crate::physics::lepto::HEAVY_MASSES;
use crate::sets::catalog::DEFAULT_SWITCH;

/// Start from [`Settings::default`], which is the paper's choice on a proton target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The polarized set, as in POLLST(1).
    pub polarized_switch: i32,
    /// A parameter file, or an LHAPDF6 set by name, directory or ID. It overrides the switch.
    pub polarized: Option<String>,
    /// The set that the events were generated with, as PDFLIB's 1000·group + set. 0 means the
    /// polarized set's partner, or GRV-94 LO if it has none.
    pub unpolarized_code: i32,
    /// An LHAPDF6 set, by name, directory or ID. It overrides the code.
    pub unpolarized: Option<String>,
    /// The choice of R, as in POLLST(4).
    pub r_switch: i32,
    /// The target's number of nucleons, PARL(1).
    pub target_a: f64,
    /// The target's number of protons, PARL(2).
    pub target_z: f64,
    /// Whether LST(22) decides on a mixed target too, and the generator's neutron has its sea
    /// swapped, as with POLLST(5)=1. That is biased for the events of LEPTO 6.5.1.
    pub by_nucleon: bool,
    /// Whether massive fusion takes the densities at Q² + 4m² instead of ŝ, as with POLLST(6)=1.
    pub scale_q2_4m2: bool,
    /// In GeV, for massive fusion.
    pub charm_mass: f64,
    /// In GeV, for massive fusion.
    pub bottom_mass: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            polarized_switch: DEFAULT_SWITCH,
            polarized: None,
            unpolarized_code: 0,
            unpolarized: None,
            r_switch: DEFAULT_SWITCH,
            target_a: 1.0,
            target_z: 1.0,
            by_nucleon: false,
            scale_q2_4m2: false,
            charm_mass: HEAVY_MASSES[0],
            bottom_mass: HEAVY_MASSES[1],
        }
    }
}
