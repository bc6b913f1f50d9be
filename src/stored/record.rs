//! What every format is read into.

use super::momentum::Momentum;
use super::particles::{Fate, Frame, Particle};
use super::source::Source;
use crate::error::{Error, Result};
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Context, Event};
use crate::physics::skip::Skip;
use crate::sample::survey::Survey;
use crate::weigher::Scheme;
use std::path::Path;

/// What a file is read for.
#[derive(Clone, Copy)]
pub struct Wants {
    /// A scheme that needs no hard process reads files and events that the others refuse or skip.
    pub scheme: Scheme,
    /// Whether each event's particles are read, which takes most of the time.
    pub particles: bool,
}

impl From<Scheme> for Wants {
    fn from(scheme: Scheme) -> Self {
        Self {
            scheme,
            particles: false,
        }
    }
}

/// One event of a file, ready to be weighed in the scheme that it was read for.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    /// The file's own number of the event. Those of a LUND file count from 1. A table's rows have
    /// none.
    pub number: Option<i64>,
    /// The event's first line.
    pub line: usize,
    /// `process`, `flavour` and `nucleon` are 0 where the file has none.
    pub event: Event,
    pub context: Context,
    /// x, y and Q² from the beams and the final lepton, if the file has that.
    pub leptonic: Option<[f64; 3]>,
    /// Why the event has no weight, if the file shows that already.
    pub skip: Option<Skip>,
}

impl Record {
    /// The boson that the file names for this event.
    pub fn exchange(&self) -> Option<Exchange> {
        self.context.lst23.and_then(Exchange::from_code)
    }

    /// Bjorken's x and y at the hard vertex.
    pub fn bjorken(&self) -> [f64; 2] {
        self.context.bjorken.unwrap_or([self.event.x, self.event.y])
    }

    /// Whether the event will be weighed, as far as the file shows.
    pub fn is_event(&self) -> bool {
        self.skip.is_none() && self.event.error_flag == 0
    }
}

/// Why an event gives no record.
#[derive(Debug)]
pub enum Fault {
    /// The file's other events may still be sound.
    Unreadable(String),
    /// No result should come of the file.
    Refused(String),
}

impl Fault {
    /// The refusal of a file that lacks what a weight by flavour needs.
    pub fn needs_inclusive(cause: &str) -> Self {
        Self::Refused(format!(
            "{cause}. Only `scheme` inclusive, which needs just x, y and Q2, can weigh this"
        ))
    }

    /// The refusal of an event on a polarized target. `sign` says what shows the polarization.
    pub fn polarized(sign: &str) -> Self {
        Self::Refused(format!(
            "this event was generated on a polarized target, for {sign}. \
             Weights are for unpolarized events: here they would count the asymmetry twice"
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
    pub leptonic: Option<[f64; 3]>,
    pub skip: Option<Skip>,
    /// `None` if the event is too bare to tell.
    pub source: Option<Source>,
    /// The generator's cross section so far, in pb.
    pub sigma: Option<f64>,
    /// 2k·P of the beams.
    pub s: Option<f64>,
    /// `None` if the record shows no boson, or has the particles of another event.
    pub frame: Option<Frame>,
    pub particles: Vec<Particle>,
}

impl Reading {
    pub fn new(event: Event, source: Source) -> Self {
        Self {
            event,
            context: Context::NONE,
            leptonic: None,
            skip: None,
            source: Some(source),
            sigma: None,
            s: None,
            frame: None,
            particles: Vec::new(),
        }
    }

    /// An event whose x, y and Q² are known only from its final lepton.
    pub fn of_final_lepton(event: Event, source: Source) -> Self {
        let mut reading = Self::new(event, source);
        reading.set_leptonic(event);
        reading
    }

    pub fn skipped(skip: Skip) -> Self {
        let mut reading = Self::new(Event::default(), Source::TABLE);
        reading.skip = Some(skip);
        reading.source = None;
        reading
    }

    /// Takes note of the final lepton's x, y and Q², unless they are known already.
    pub fn set_leptonic(&mut self, Event { x, y, q2, .. }: Event) {
        self.leptonic.get_or_insert([x, y, q2]);
    }

    /// Takes a particle of the record, if the event has a frame for its variables.
    pub fn add_particle(&mut self, code: i32, fate: Fate, momentum: Momentum) {
        let particle = self.frame.map(|frame| frame.particle(code, fate, momentum));
        self.particles.extend(particle);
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
    /// The particles of each record. There are none unless they were wanted.
    pub particles: Vec<Vec<Particle>>,
    /// `None` if no event has told what made it.
    pub source: Option<Source>,
    /// The last cross section, in pb.
    pub sigma: Option<f64>,
    pub survey: Survey,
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
        let refusal = |cause: String| Error::at_line(path, line, cause);
        let mut reading = match reading {
            Ok(reading) => reading,
            Err(Fault::Refused(cause)) => return Err(refusal(cause)),
            Err(Fault::Unreadable(fault)) => {
                self.unreadable.push((line, fault));
                let mut reading = Reading::skipped(Skip::Unreadable);
                // Its own weight is unknown, so it counts as the event before it does.
                if let Some(before) = self.records.last() {
                    reading.context.mc_weight = before.context.mc_weight.abs();
                }
                reading
            }
        };
        if let Some(source) = reading.source {
            (self.source.get_or_insert(source).admit(&source)).map_err(refusal)?;
        }
        if !scheme.is_by_flavour() {
            // The prediction is for all events at a point, whatever their subprocess and density.
            let lacks_partons = [Skip::Soft, Skip::Resolved, Skip::MatchedNlo, Skip::Partons];
            reading.skip.take_if(|skip| lacks_partons.contains(skip));
            reading.context.generator_xf = None;
        }
        if reading.sigma.is_some_and(|pb| pb > 0.0 && pb.is_finite()) {
            self.sigma = reading.sigma;
        }
        (self.survey).note(&reading.event, &reading.context, reading.s);
        self.particles.push(reading.particles);
        self.records.push(Record {
            number,
            line,
            event: reading.event,
            context: reading.context,
            leptonic: reading.leptonic,
            skip: reading.skip,
        });
        Ok(())
    }
}
