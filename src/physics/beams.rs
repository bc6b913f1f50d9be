//! The beams' energies, and what follows from them.

use super::lepto::NUCLEON_MASS;

/// The masses of e, μ and τ in GeV, by the size of their PDG code.
const LEPTON_MASSES: [(u32, f64); 3] = [(11, 0.000_511), (13, 0.105_66), (15, 1.777)];

/// `None` for a code that is no charged lepton's.
pub fn lepton_mass(code: i32) -> Option<f64> {
    let mut known = LEPTON_MASSES.into_iter();
    known.find_map(|(size, mass)| (size == code.unsigned_abs()).then_some(mass))
}

/// Beams that collide head on, with the sizes of the momenta in GeV.
#[derive(Clone, Copy)]
pub struct Beams {
    pub lepton_mass: f64,
    pub lepton: f64,
    pub nucleon: f64,
}

impl Beams {
    /// From the energies of a lepton of this mass and of a nucleon, which is at rest if it has none.
    pub fn of_energies(lepton_mass: f64, lepton: f64, nucleon: Option<f64>) -> Self {
        let momentum = |energy: f64, mass: f64| (energy * energy - mass * mass).max(0.0).sqrt();
        Self {
            lepton_mass,
            lepton: momentum(lepton, lepton_mass),
            nucleon: nucleon.map_or(0.0, |energy| momentum(energy, NUCLEON_MASS)),
        }
    }

    pub fn lepton_energy(&self) -> f64 {
        self.lepton.hypot(self.lepton_mass)
    }

    /// 2 P·k.
    pub fn s(&self) -> f64 {
        2.0 * (self.lepton_energy() * self.nucleon.hypot(NUCLEON_MASS) + self.lepton * self.nucleon)
    }

    pub fn w2(&self, x: f64, y: f64) -> f64 {
        y * self.s() * (1.0 - x) + NUCLEON_MASS * NUCLEON_MASS
    }

    pub fn nu(&self, y: f64) -> f64 {
        y * self.s() / (2.0 * NUCLEON_MASS)
    }
}
