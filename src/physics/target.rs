//! The densities of a target, from the proton's.

use super::event::Nucleon;
use super::flavours::Flavours;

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
}

/// The polarization of each proton and of each neutron in a fully polarized target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spins {
    pub values: [f64; 2],
    /// For a preset, the (A, Z) that it is for.
    pub nucleus: Option<(f64, f64)>,
}

impl Spins {
    /// 1 − 1.5 ω_D, for a D state of ω_D = 5%. Model-recalled.
    pub const DEUTERON: Self = Self {
        values: [0.925, 0.925],
        nucleus: Some((2.0, 1.0)),
    };
    /// Model-recalled from Friar et al., Phys. Rev. C42 (1990) 2310.
    pub const HELIUM3: Self = Self {
        values: [-0.028, 0.86],
        nucleus: Some((3.0, 2.0)),
    };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    /// (A − Z)/A.
    pub neutrons: f64,
    pub draw: Draw,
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
        self.neutrons > 0.0 && self.neutrons < 1.0
    }

    /// Whether the struck quark comes from the averaged densities, so that LST(22) says nothing.
    pub fn is_averaged(&self) -> bool {
        self.is_mixed() && self.draw != Draw::ByNucleon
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

    /// The whole target if it is mixed, however the quark was drawn. Otherwise this nucleon.
    pub fn whole(&self, nucleon: Nucleon) -> Mixture {
        if self.is_mixed() {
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
    /// Of each proton and each neutron.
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
        let (mut xf, shift) = (*xf, self.neutrons * ((xf[2] - xf[-2]) - (xf[1] - xf[-1])));
        (xf[1], xf[2]) = ((xf[1] + shift).max(0.0), (xf[2] - shift).max(0.0));
        xf
    }
}
