//! The keyword `energies`, for the calls that have no events to take the beams from.

use super::options::Options;
use crate::error::{Error, Result};
use crate::files::text::number;
use crate::physics::beams::{Beams, lepton_mass};
use crate::quoting::quoted;
use std::fmt;

/// In GeV. The nucleon's is for each nucleon of a nucleus, and is `None` on a fixed target.
#[derive(Clone, Copy)]
pub struct Energies {
    lepton: f64,
    nucleon: Option<f64>,
}

impl Energies {
    pub fn parse(text: &str) -> Result<Self> {
        let energy = |word: &str| number(word.trim()).filter(|own| (1.0..=1e6).contains(own));
        let energies: Vec<_> = text.split(['x', 'X', '×', ',']).map(energy).collect();
        match energies[..] {
            [Some(lepton)] => Ok(Self {
                lepton,
                nucleon: None,
            }),
            [Some(lepton), nucleon @ Some(_)] => Ok(Self { lepton, nucleon }),
            _ => Err(Error::setting(format!(
                "`energies` is {}. Set it to the lepton's energy on a fixed target, such as 160, or \
                 to the lepton's and the nucleon's at a collider, such as 10x100. Each is in GeV, \
                 from 1 to 1e6",
                quoted(text)
            ))),
        }
    }

    /// The beams, with the lepton that the `options` name, or else an electron.
    pub fn beams(self, options: &Options) -> Beams {
        let code = options.beam.map_or(11, i32::from);
        Beams::of_energies(lepton_mass(code).unwrap_or(0.0), self.lepton, self.nucleon)
    }
}

impl fmt::Display for Energies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.nucleon {
            Some(nucleon) => write!(f, "{} x {nucleon} GeV", self.lepton),
            None => write!(f, "{} GeV on a fixed target", self.lepton),
        }
    }
}
