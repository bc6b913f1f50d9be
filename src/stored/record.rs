//! What every format is read into.

use super::momentum::Momentum;
use crate::error::{Error, Result};
use crate::physics::electroweak::Beam;
use crate::physics::event::Event;
use crate::physics::skip::Skip;
use crate::weigher::{Context, Scheme};
use std::fmt;
use std::path::Path;

/// One event of a file, ready to be weighed in the scheme that it was read for.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    /// The file's own. Those of a LUND file count from 1. A table's rows have none.
    pub number: Option<i64>,
    /// Its first line.
    pub line: usize,
    /// `process` and `flavour` are 0 where the file has none.
    pub event: Event,
    pub context: Context,
    /// Why it has no weight, if the file shows that already.
    pub skip: Option<Skip>,
}

/// What made the events, as far as that decides how they are weighed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Generator {
    /// A table, which holds LEPTO's variables.
    Table,
    Pythia8,
    /// Pythia 8 with photons from the lepton.
    Photoproduction,
    Pythia6,
    Pepsi,
    Djangoh,
    Clasdis,
    /// A HepMC file with the hard vertex, as Sherpa and Herwig write it.
    OtherHepMc,
    /// Only the beams and the final lepton can be used, in a HepMC or a LUND file.
    FinalHepMc,
    FinalLund,
}

impl Generator {
    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "a table",
            Self::Pythia8 => "Pythia 8",
            Self::Photoproduction => "Pythia 8 photoproduction",
            Self::Pythia6 => "Pythia 6",
            Self::Pepsi => "PEPSI",
            Self::Djangoh => "DJANGOH",
            Self::Clasdis => "clasdis",
            Self::OtherHepMc => "an unknown generator",
            Self::FinalHepMc | Self::FinalLund => "final particles",
        }
    }
}

/// What a file says of the run that made it. All its events must agree in that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    pub generator: Generator,
    pub beam: Option<Beam>,
    /// A and Z.
    pub nucleus: Option<(f64, f64)>,
    /// Whether each event has the density that it was drawn from.
    pub has_densities: bool,
}

impl Source {
    pub fn new(generator: Generator, beam: Option<i32>) -> Self {
        Self {
            generator,
            beam: beam.and_then(|code| code.try_into().ok()),
            nucleus: None,
            has_densities: false,
        }
    }

    /// Refuses other events that cannot be in one sample with these.
    pub fn admit(&self, other: &Self) -> std::result::Result<(), String> {
        if self == other {
            return Ok(());
        }
        Err(format!(
            "these events ({other}) differ from those before ({self}). Weigh them apart"
        ))
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.generator.name())?;
        self.beam
            .map_or(Ok(()), |beam| write!(f, ", {} beam", beam.name()))?;
        self.nucleus
            .map_or(Ok(()), |(a, z)| write!(f, ", target A,Z = {a},{z}"))?;
        f.write_str(if self.has_densities {
            ", with its densities"
        } else {
            ""
        })
    }
}

/// Why an event gives no record.
#[derive(Debug)]
pub enum Fault {
    /// The others may still be sound.
    Unreadable(String),
    /// No result should come of the file.
    Refused(String),
}

impl Fault {
    /// For a file that lacks what a weight by flavour needs.
    pub fn needs_inclusive(cause: &str) -> Self {
        Self::Refused(format!(
            "{cause}. Only --scheme inclusive, which needs just x, y and Q2, can weigh this"
        ))
    }

    pub fn cut() -> Self {
        Self::Unreadable("the file is cut short inside this event".into())
    }
}

/// All that one event says.
pub struct Reading {
    pub event: Event,
    pub context: Context,
    pub skip: Option<Skip>,
    /// `None` if the event is too bare to tell.
    pub source: Option<Source>,
    /// The generator's cross section so far, in pb.
    pub sigma: Option<f64>,
    /// 2k·P of the beams.
    pub s: Option<f64>,
}

impl Reading {
    pub fn new(event: Event, source: Source) -> Self {
        Self {
            event,
            context: Context::NONE,
            skip: None,
            source: Some(source),
            sigma: None,
            s: None,
        }
    }

    pub fn skipped(skip: Skip) -> Self {
        Self {
            event: Event::default(),
            context: Context::NONE,
            skip: Some(skip),
            source: None,
            sigma: None,
            s: None,
        }
    }

    pub fn with_beams(self, k: Momentum, nucleon: Momentum) -> Self {
        Self {
            s: Some(2.0 * k.dot(nucleon)),
            ..self
        }
    }
}

/// Consecutive events of a file.
#[derive(Default)]
pub struct Chunk {
    /// One for each event, in file order, the unreadable ones included.
    pub records: Vec<Record>,
    /// `None` if no event told.
    pub source: Option<Source>,
    /// The last cross section, in pb.
    pub sigma: Option<f64>,
    /// The sum of 2k·P over the events that have their beams, and their number.
    pub s: (f64, u64),
    /// Each unreadable event's line, and its fault.
    pub unreadable: Vec<(usize, String)>,
    /// The line at which the file seems to be cut short, and what shows it.
    pub cut: Option<(usize, &'static str)>,
}

impl Chunk {
    /// Adds the event that starts at this line of `path`.
    pub fn push(
        &mut self,
        (path, line): (&Path, usize),
        number: Option<i64>,
        scheme: Scheme,
        reading: std::result::Result<Reading, Fault>,
    ) -> Result<()> {
        let Reading {
            event,
            mut context,
            mut skip,
            source,
            sigma,
            s,
        } = match reading {
            Ok(reading) => reading,
            Err(Fault::Refused(cause)) => return Err(Error::at_line(path, line, cause)),
            Err(Fault::Unreadable(fault)) => {
                self.unreadable.push((line, fault));
                // Its own weight is unknown, so it counts as the event before it does.
                let mc_weight = self
                    .records
                    .last()
                    .map_or(1.0, |record| record.context.mc_weight.abs());
                Reading {
                    context: Context {
                        mc_weight,
                        ..Context::NONE
                    },
                    ..Reading::skipped(Skip::Unreadable)
                }
            }
        };
        if let Some(source) = source {
            self.source
                .get_or_insert(source)
                .admit(&source)
                .map_err(|cause| Error::at_line(path, line, cause))?;
        }
        if !scheme.is_by_flavour() {
            // The prediction is for all events at a point, whatever their subprocess and their density.
            skip = skip.filter(|skip| {
                !matches!(
                    skip,
                    Skip::Soft | Skip::Resolved | Skip::MatchedNlo | Skip::Partons
                )
            });
            context.generator_xf = None;
        }
        self.sigma = sigma
            .filter(|&sigma| sigma > 0.0 && sigma.is_finite())
            .or(self.sigma);
        if let Some(s) = s.filter(|&s| s > 0.0 && s.is_finite()) {
            self.s = (self.s.0 + s, self.s.1 + 1);
        }
        self.records.push(Record {
            number,
            line,
            event,
            context,
            skip,
        });
        Ok(())
    }
}
