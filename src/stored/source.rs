//! What made a file's events, and the habits of each generator that the weights must follow.

use crate::physics::electroweak::{Beam, Couplings};
use crate::physics::target::{Draw, Nucleus};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Generator {
    /// A table or arrays, which hold LEPTO's variables.
    Table,
    /// A table that `poldis weigh` wrote from a generator's file.
    Rows,
    Pythia8,
    /// Pythia 8 with photons from the lepton.
    Photoproduction,
    Pythia6,
    /// Pythia 6 on the nucleons of a nucleus.
    Beagle,
    Pepsi,
    Djangoh,
    Clasdis,
    /// A HepMC file with the hard vertex, as Sherpa and Herwig write it.
    OtherHepMc,
    /// A HepMC file from eic-smear that does not name its generator.
    OtherEicSmear,
    /// Only the beams and the final lepton can be used, in a HepMC or a LUND file.
    FinalHepMc,
    FinalLund,
}

impl Generator {
    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "a table",
            Self::Rows => "rows that poldis weigh wrote",
            Self::Pythia8 => "Pythia 8",
            Self::Photoproduction => "Pythia 8 photoproduction",
            Self::Pythia6 => "Pythia 6",
            Self::Beagle => "BeAGLE",
            Self::Pepsi => "PEPSI",
            Self::Djangoh => "DJANGOH",
            Self::Clasdis => "clasdis",
            Self::OtherHepMc => "an unknown generator",
            Self::OtherEicSmear => "an unknown generator, through eic-smear",
            Self::FinalHepMc | Self::FinalLund => "final particles",
        }
    }

    pub fn is_table(self) -> bool {
        matches!(self, Self::Table | Self::Rows)
    }

    /// Whether its neutral currents may have the Z, without the file saying so.
    pub fn may_have_z(self) -> bool {
        matches!(self, Self::Pythia8 | Self::OtherHepMc | Self::FinalHepMc)
    }

    /// How it draws the struck quark. `None` leaves that to the user, as for LEPTO.
    pub fn draw(self) -> Option<Draw> {
        match self {
            Self::Table | Self::Rows => None,
            // Its LNSTRF averages the nucleus as LEPTO's does, and LST(22) is drawn apart from that.
            Self::Djangoh => Some(Draw::Lepto),
            Self::Beagle | Self::Pepsi | Self::Clasdis | Self::FinalLund => Some(Draw::ByNucleon),
            _ => Some(Draw::OneNucleon),
        }
    }
}

/// What a file says of the run that made it. All its events must agree in that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    pub generator: Generator,
    pub beam: Option<Beam>,
    pub nucleus: Option<Nucleus>,
    /// Whether each event has the density that it was drawn from.
    pub has_densities: bool,
    /// Whether each event names its nucleon.
    pub has_nucleons: bool,
    /// Whether these are rows that were written from several files.
    pub has_files: bool,
    /// Whether eic-smear has converted the events, and dropped their event line.
    pub lacks_event_line: bool,
}

impl Source {
    pub const TABLE: Self = Self {
        generator: Generator::Table,
        beam: None,
        nucleus: None,
        has_densities: false,
        has_nucleons: true,
        has_files: false,
        lacks_event_line: false,
    };

    pub fn new(generator: Generator, beam: Option<i32>) -> Self {
        Self {
            generator,
            beam: beam.and_then(|code| code.try_into().ok()),
            ..Self::TABLE
        }
    }

    /// Whether these are Pythia 8's events of DIS, or the rows that were written from them. Of the
    /// files that have been tried, only Pythia 8's have their densities.
    pub fn is_pythia8(&self) -> bool {
        self.generator == Generator::Pythia8
            || (self.generator == Generator::Rows && self.has_densities)
    }

    /// The generator's couplings of the Z and the W, where they are not LEPTO's.
    pub fn couplings(&self) -> Option<Couplings> {
        match self.generator {
            _ if self.is_pythia8() => Some(Couplings::pythia()),
            Generator::OtherHepMc | Generator::Djangoh => Some(Couplings::standard()),
            _ => None,
        }
    }

    /// Refuses other events that cannot be in one sample with these.
    pub fn admit(&self, other: &Self) -> Result<(), String> {
        match self == other {
            true => Ok(()),
            false => Err(format!(
                "these events ({other}) differ from those before ({self}). Weigh them apart"
            )),
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.generator.name())?;
        if let Some(beam) = self.beam {
            write!(f, ", {} beam", beam.name())?;
        }
        if let Some(Nucleus { a, z }) = self.nucleus {
            write!(f, ", target A,Z = {a},{z}")?;
        }
        if self.has_densities {
            f.write_str(", with its densities")?;
        }
        Ok(())
    }
}
