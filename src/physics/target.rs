//! The densities of a target, from the proton's.

use super::event::Nucleon;
use super::flavours::Flavours;
use crate::error::{Error, Result};

/// How the generator draws the struck quark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Draw {
    /// As LEPTO does: from the target's averaged densities, whatever LST(22) says, and with a
    /// neutron in which only the valence quarks are swapped.
    Lepto,
    /// From the averaged densities, with a neutron in which the sea is swapped too.
    Isospin,
    /// From the nucleon in LST(22), with the sea swapped too.
    ByNucleon,
    /// Likewise, by a generator that has no nuclei. A prediction is then the struck nucleon's too.
    OneNucleon,
}

/// A target's numbers of nucleons and of protons, PARL(1) and PARL(2).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nucleus {
    pub a: f64,
    pub z: f64,
}

impl Nucleus {
    pub const PROTON: Self = Self { a: 1.0, z: 1.0 };

    /// (A − Z)/A, unless these numbers are no nucleus.
    pub fn checked_share(self) -> Result<f64> {
        let Self { a, z } = self;
        match is_target(a, z) {
            true => Ok(neutron_share(a, z)),
            false => Err(Error::setting(format!(
                "the target has A = {a} and Z = {z}, but needs A > 0 and 0 <= Z <= A"
            ))),
        }
    }
}

/// The polarization of each proton and of each neutron in a fully polarized target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spins {
    pub values: [f64; 2],
    /// The nucleus that a preset is for.
    pub nucleus: Option<Nucleus>,
}

impl Spins {
    /// 1 − 1.5 ω_D, for a D state of ω_D = 5%. Model-recalled.
    pub const DEUTERON: Self = Self {
        values: [0.925, 0.925],
        nucleus: Some(Nucleus { a: 2.0, z: 1.0 }),
    };
    /// Bissey, Guzey, Strikman and Thomas, Phys. Rev. C65 (2002) 064317, (2).
    pub const HELIUM3: Self = Self {
        values: [-0.028, 0.86],
        nucleus: Some(Nucleus { a: 3.0, z: 2.0 }),
    };

    /// Refuses a preset for another nucleus than the one with this share of `neutrons`.
    pub fn check(&self, neutrons: f64) -> Result<()> {
        match self.nucleus {
            Some(Nucleus { a, z }) if !is_same_share(neutron_share(a, z), neutrons) => {
                Err(Error::setting(format!(
                    "the nucleon spins are those of the nucleus A,Z = {a},{z}, but the target has \
                     {:.2}% neutrons. Set the target, or give the spins as two numbers",
                    100.0 * neutrons
                )))
            }
            _ => Ok(()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    /// (A − Z)/A.
    pub neutrons: f64,
    pub draw: Draw,
    /// Whether the user wants the struck nucleon's weight in every scheme, as for spectator tagging.
    pub tags_nucleon: bool,
    /// Without them, every nucleon counts as fully polarized.
    pub spins: Option<Spins>,
}

pub fn is_target(a: f64, z: f64) -> bool {
    a.is_finite() && a > 0.0 && (0.0..=a).contains(&z)
}

/// (A − Z)/A. What is no nucleus counts as protons, and so leaves the choice to LST(22).
pub fn neutron_share(a: f64, z: f64) -> f64 {
    if is_target(a, z) { (a - z) / a } else { 0.0 }
}

/// Whether two shares of neutrons are those of one target.
pub fn is_same_share(one: f64, other: f64) -> bool {
    (one - other).abs() <= 1e-3
}

/// The only kind of nucleon in a target with this share of neutrons, unless it is mixed.
pub fn only_nucleon(neutrons: f64) -> Option<Nucleon> {
    match neutrons {
        0.0 => Some(Nucleon::Proton),
        1.0 => Some(Nucleon::Neutron),
        _ => None,
    }
}

/// The parton of a proton that isospin makes of this one in a neutron: u ↔ d and ū ↔ d̄.
pub fn mirror(flavour: i32) -> i32 {
    if matches!(flavour.abs(), 1 | 2) {
        3 * flavour.signum() - flavour
    } else {
        flavour
    }
}

impl Target {
    pub fn is_mixed(&self) -> bool {
        only_nucleon(self.neutrons).is_none()
    }

    /// Whether the struck quark comes from the averaged densities, so that LST(22) says nothing.
    pub fn is_averaged(&self) -> bool {
        self.is_mixed() && !self.is_by_nucleon()
    }

    /// Whether the generator draws the quark from the nucleon in LST(22).
    pub fn is_by_nucleon(&self) -> bool {
        matches!(self.draw, Draw::ByNucleon | Draw::OneNucleon)
    }

    /// Whether a prediction is that of the whole nucleus, whichever nucleon was struck.
    pub fn is_taken_whole(&self) -> bool {
        self.is_mixed() && self.draw != Draw::OneNucleon && !self.tags_nucleon
    }

    /// The nucleon of an event that names none.
    pub fn usual_nucleon(&self) -> Nucleon {
        only_nucleon(self.neutrons).unwrap_or_default()
    }

    fn with_neutrons(&self, neutrons: f64) -> Mixture {
        let spins = self.spins.map_or([1.0; 2], |spins| spins.values);
        Mixture {
            neutrons,
            swaps_sea: self.draw != Draw::Lepto,
            spins,
        }
    }

    /// What an event on this nucleon was drawn from.
    pub fn struck(&self, nucleon: Nucleon) -> Mixture {
        self.with_neutrons(if self.is_averaged() {
            self.neutrons
        } else {
            nucleon.index() as f64
        })
    }

    /// What the prediction for an event on this nucleon is made for.
    pub fn whole(&self, nucleon: Nucleon) -> Mixture {
        if self.is_taken_whole() {
            self.with_neutrons(self.neutrons)
        } else {
            self.struck(nucleon)
        }
    }
}

/// Protons and neutrons in fixed shares. Its densities are per nucleon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mixture {
    pub neutrons: f64,
    /// Whether the generator's neutron has ū ↔ d̄.
    pub swaps_sea: bool,
    /// The polarization of each proton and of each neutron.
    pub spins: [f64; 2],
}

impl Mixture {
    /// LEPTO's unpolarized target.
    pub fn of_lepto(neutrons: f64) -> Self {
        Self {
            neutrons,
            swaps_sea: false,
            spins: [1.0; 2],
        }
    }

    /// What the proton's and the neutron's ΔF count for.
    pub fn polarized_shares(&self) -> [f64; 2] {
        [
            (1.0 - self.neutrons) * self.spins[0],
            self.neutrons * self.spins[1],
        ]
    }

    /// ΔF, with full isospin symmetry.
    pub fn polarized(&self, xdf: &Flavours) -> Flavours {
        let [protons, neutrons] = self.polarized_shares();
        Flavours::from_fn(|flavour| protons * xdf[flavour] + neutrons * xdf[mirror(flavour)])
    }

    /// F, with full isospin symmetry.
    pub fn symmetric(&self, xf: &Flavours) -> Flavours {
        Self {
            spins: [1.0; 2],
            ..*self
        }
        .polarized(xf)
    }

    /// F as the generator has it.
    pub fn generated(&self, xf: &Flavours) -> Flavours {
        if self.swaps_sea {
            return self.symmetric(xf);
        }
        // LEPTO's neutron swaps only the valence quarks.
        let shift = self.neutrons * ((xf[2] - xf[-2]) - (xf[1] - xf[-1]));
        let mut xf = *xf;
        xf[1] = (xf[1] + shift).max(0.0);
        xf[2] = (xf[2] - shift).max(0.0);
        xf
    }
}
