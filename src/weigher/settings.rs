//! What a weigher is made from.

use crate::error::{Error, Result};
use crate::physics::r::R;

/// JETSET's default masses of c and b in GeV.
pub const DEFAULT_MASSES: [f64; 2] = [1.35, 5.0];

/// Start from [`Settings::default`], which is the paper's choice on a proton target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The polarized set, as in POLLST(1).
    pub polarized_switch: i32,
    /// An LHAPDF6 set, by name or directory, or a parameter file. It overrides the switch.
    pub polarized: Option<String>,
    /// The set that the events were generated with, as PDFLIB's 1000·group + set. 0 means the
    /// polarized set's partner, or GRV-94 LO if it has none.
    pub unpolarized_code: i32,
    /// An LHAPDF6 set, by name or directory. It overrides the code.
    pub unpolarized: Option<String>,
    /// The choice of R, as in POLLST(4).
    pub r_switch: i32,
    /// The target's number of nucleons, PARL(1).
    pub target_a: f64,
    /// The target's number of protons, PARL(2).
    pub target_z: f64,
    /// Whether LST(22) decides on a mixed target too, as with POLLST(5)=1. That is biased for
    /// the events of LEPTO 6.5.1.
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
            polarized_switch: 2,
            polarized: None,
            unpolarized_code: 0,
            unpolarized: None,
            r_switch: 2,
            target_a: 1.0,
            target_z: 1.0,
            by_nucleon: false,
            scale_q2_4m2: false,
            charm_mass: DEFAULT_MASSES[0],
            bottom_mass: DEFAULT_MASSES[1],
        }
    }
}

/// All that a weight depends on besides the event and the densities.
#[derive(Clone, Copy)]
pub struct Rules {
    pub r: R,
    /// The program's own RPAR, which overrides `r`.
    pub own_r: Option<fn(f64, f64) -> f64>,
    /// The neutrons' share of a target whose densities are averaged. Otherwise LST(22) decides.
    pub neutron_share: Option<f64>,
    pub by_nucleon: bool,
    pub scale_q2_4m2: bool,
    /// Of c and b.
    pub masses: [f64; 2],
}

pub fn is_target(a: f64, z: f64) -> bool {
    a.is_finite() && a > 0.0 && (0.0..=a).contains(&z)
}

pub fn is_mass(mass: f64) -> bool {
    (0.1..=1000.0).contains(&mass)
}

impl Rules {
    pub fn new(settings: &Settings) -> Result<Self> {
        let &Settings { target_a: a, target_z: z, by_nucleon, scale_q2_4m2, .. } = settings;
        if !is_target(a, z) {
            return Err(Error::setting(format!("the target has A = {a} and Z = {z}, but needs A > 0 and 0 <= Z <= A")));
        }
        let masses = [settings.charm_mass, settings.bottom_mass];
        if let Some(mass) = masses.iter().find(|&&mass| !is_mass(mass)) {
            return Err(Error::setting(format!(
                "a heavy quark's mass is {mass} GeV, but must lie between 0.1 and 1000"
            )));
        }
        let r = R::from_switch(settings.r_switch)?;
        let mut rules = Self { r, own_r: None, neutron_share: None, by_nucleon, scale_q2_4m2, masses };
        rules.set_target(a, z);
        Ok(rules)
    }

    /// LEPTO draws the struck quark from the averaged densities of a mixed target, whatever
    /// LST(22) says, so the weight must average too.
    pub fn set_target(&mut self, a: f64, z: f64) {
        self.neutron_share = (!self.by_nucleon && z > 0.0 && z < a).then(|| (a - z) / a);
    }
}
