//! eic-smear's text files, from PEPSI, DJANGOH and Pythia 6.
//!
//! After six lines of header, each event has a line that starts with 0, a rule, its particles, and
//! a rule with `Event finished`. The header's names are not reliable, so fields go by position.

use super::djangoh::{self, Channel};
use super::event_line::{self, is_first_order};
use super::input::{Piece, trimmed};
use super::jetset::{BEAM_LINE, Entry, HARD_LINES, Listing, NUCLEON_LINE, PARTICLE_FIELDS};
use super::momentum::lst22;
use super::record::{Chunk, Fault, Reading, Wants};
use super::source::{Generator, Source};
use super::words::{self, number_of_event};
use crate::error::Error;
use crate::physics::event::{Event, Process};
use crate::physics::lepto::NUCLEON_MASS;
use crate::quoting::quoted;

use std::f64::consts::PI;
use std::path::Path;

const END: &str = "Event finished";
/// The place of K(I,1) among a particle's fields, from 0.
const STATUS_PLACE: usize = 1;
/// The line of Pythia 6's record with the quark that leaves photon-gluon fusion.
const FUSION_QUARK_LINE: i32 = 10;
const PB_PER_NB: f64 = 1e3;

/// A field of the event line: its place, counted from 1, and what a message calls it.
struct Field(usize, &'static str);

// PEPSI and DJANGOH share these fields.
const EXCHANGE: Field = Field(4, "LST(23)");
const PROCESS: Field = Field(5, "LST(24)");
const NUCLEON: Field = Field(6, "LST(22)");
const FLAVOUR: Field = Field(7, "LST(25)");
const LEPTON_Y: Field = Field(9, "y");
const PEPSI_FIXED_WEIGHT: Field = Field(14, "the fixed weight");
const PEPSI_WEIGHT: Field = Field(15, "the weight");
const PEPSI_SIGMA: Field = Field(17, "the cross section");
const DJANGOH_CHANNEL: Field = Field(3, "the channel");
const DJANGOH_BOSON_Y: Field = Field(14, "y");
const DJANGOH_SIGMA: Field = Field(19, "the cross section");
const DJANGOH_G1: Field = Field(24, "G1NC");
const DJANGOH_ERROR_FLAG: Field = Field(32, "LST(21)");
const PYTHIA_PROCESS: Field = Field(4, "the process");
const PYTHIA_NUCLEON: Field = Field(5, "the nucleon");
const PYTHIA_PARTON: Field = Field(6, "the target parton");
const PYTHIA_PARTON_X: Field = Field(7, "the parton's x");
const PYTHIA_Y: Field = Field(11, "y");
const PYTHIA_S_HAT: Field = Field(17, "s-hat");
const PYTHIA_T_HAT: Field = Field(18, "t-hat");
const PYTHIA_SCALE: Field = Field(21, "the scale");

/// The generator that the header names, if this is the start of such a file.
pub fn recognise(path: &Path, start: &str) -> Result<Option<Generator>, Error> {
    let filled = start.lines().map(trimmed).filter(|line| !line.is_empty());
    let lines: Vec<&str> = filled.take(4).collect();
    let [title, first_rule, names, second_rule] = lines[..] else {
        return Ok(None);
    };
    let lower = title.to_ascii_lowercase();
    let is_named = lower.contains("event file") || names.starts_with("I,");
    if !(is_named && first_rule.starts_with("====") && second_rule.starts_with("====")) {
        return Ok(None);
    }
    let known = [
        ("pythia", Generator::Pythia6),
        ("pepsi", Generator::Pepsi),
        ("lepto", Generator::Pepsi),
        ("djangoh", Generator::Djangoh),
    ];
    if let Some((_, generator)) = known.into_iter().find(|(name, _)| lower.contains(name)) {
        return Ok(Some(generator));
    }
    let title = quoted(title);
    let cause = format!("is eic-smear text of a generator that cannot be weighed: {title}");
    Err(Error::file(path, cause).with_mend("PEPSI, DJANGOH and Pythia 6 can"))
}

/// The length of the whole events at the start of these lines.
pub fn whole_events(bytes: &[u8]) -> Option<usize> {
    let end = memchr::memmem::rfind(bytes, END.as_bytes())?;
    Some(end + memchr::memchr(b'\n', &bytes[end..])? + 1)
}

pub fn parse(
    path: &Path,
    generator: Generator,
    wants: Wants,
    piece: &Piece,
) -> Result<Chunk, Error> {
    let scheme = wants.scheme;
    let text = piece.text();
    let finder = memchr::memmem::Finder::new(END);
    let mut chunk = Chunk::default();
    // The lines of the current event, and the number of the first of them.
    let mut lines = Vec::new();
    let mut first = 0;
    for (line_number, line) in piece.numbered(&text) {
        let ends = finder.find(line.as_bytes()).is_some();
        // Between events stand the headers, also those of joined files.
        if lines.is_empty() && !ends && !trimmed(line).starts_with(|c: char| c.is_ascii_digit()) {
            continue;
        }
        if lines.is_empty() {
            first = line_number;
        }
        lines.push(line);
        if ends {
            let reading = event(generator, &lines, wants);
            chunk.push((path, first), number_of_event(&lines), scheme, reading)?;
            lines.clear();
        }
    }
    if !lines.is_empty() {
        let number = number_of_event(&lines);
        chunk.push((path, first), number, scheme, Err(Fault::cut()))?;
        chunk.cut = Some((first, "this event has no end"));
    }
    Ok(chunk)
}

fn event(generator: Generator, lines: &[&str], wants: Wants) -> Result<Reading, Fault> {
    // The event is read by words, since PEPSI's own main program puts all particles on one line.
    let mut all = lines.iter().flat_map(|line| line.split_ascii_whitespace());
    let mut until_rule = || {
        let words = all.by_ref().take_while(|word| !word.starts_with('='));
        words.collect::<Vec<_>>()
    };
    let fields = until_rule();
    let particles = until_rule();
    if all.next() != Some("Event") || particles.len() % PARTICLE_FIELDS != 0 {
        return Err(Fault::Unreadable(format!(
            "the event is not an event line, a rule, particles of {PARTICLE_FIELDS} fields each, \
             and a last rule"
        )));
    }
    let counts = match generator {
        Generator::Pepsi => 42..=42,
        Generator::Djangoh => 31..=32,
        _ => 29..=30,
    };
    if fields.first() != Some(&"0") || !counts.contains(&fields.len()) {
        let found = fields.len();
        let name = generator.name();
        let count = counts.end();
        return Err(Fault::Unreadable(format!(
            "the event line has {found} fields, where that of {name} starts with 0 and has {count}"
        )));
    }
    let lines = |limit| {
        let entries = particles
            .chunks(PARTICLE_FIELDS)
            .take(limit)
            .map(|fields| Entry::read(fields, STATUS_PLACE));
        entries.collect::<Result<_, _>>().map(Listing)
    };
    let listing = lines(HARD_LINES)?;
    let (Some(beam), Some(nucleon)) = (listing.line(BEAM_LINE), listing.line(NUCLEON_LINE)) else {
        return Err(Fault::Unreadable(
            "the event lacks its beams, which are particles 1 and 2".into(),
        ));
    };
    let fields = Fields(&fields);
    let source = Source::new(generator, Some(beam.code));
    let mut reading = match generator {
        Generator::Pythia6 => pythia6(&fields, &listing, source)?,
        Generator::Djangoh => djangoh(&fields, &listing, source)?,
        _ => pepsi(&fields, &listing, source)?,
    };
    listing.leptonic().inspect(|&own| reading.set_leptonic(own));
    if wants.particles {
        lines(usize::MAX)?.add_particles(&mut reading);
    }
    Ok(reading.with_beams(beam.momentum, nucleon.momentum))
}

/// The words of the event line.
struct Fields<'a>(&'a [&'a str]);

impl Fields<'_> {
    fn real(&self, Field(place, what): Field) -> Result<f64, Fault> {
        words::real(self.0.get(place - 1).copied(), what)
    }

    fn whole(&self, Field(place, what): Field) -> Result<i32, Fault> {
        words::whole(self.0.get(place - 1).copied(), what)
    }

    /// An event with the y of this field, and the Q² and x of the two fields after it.
    fn kinematics(&self, Field(place, what): Field) -> Result<Event, Fault> {
        Ok(Event {
            y: self.real(Field(place, what))?,
            q2: self.real(Field(place + 1, "Q2"))?,
            x: self.real(Field(place + 2, "x"))?,
            ..Event::default()
        })
    }
}

/// Reads what PEPSI and DJANGOH both have from LEPTO. The hard vertex's variables start at `y`.
fn lepto(fields: &Fields, listing: &Listing, y: Field, source: Source) -> Result<Reading, Fault> {
    let event = Event {
        process: fields.whole(PROCESS)?,
        nucleon: lst22(fields.whole(NUCLEON)?),
        flavour: fields.whole(FLAVOUR)?,
        ..fields.kinematics(y)?
    };
    let mut reading = Reading::new(event, source);
    reading.context.lst23 = Some(fields.whole(EXCHANGE)?);
    reading.frame = listing.frame();
    Ok(reading)
}

fn pepsi(fields: &Fields, listing: &Listing, source: Source) -> Result<Reading, Fault> {
    let mut reading = lepto(fields, listing, LEPTON_Y, source)?;
    reading.context.mc_weight = fields.real(PEPSI_FIXED_WEIGHT)? * fields.real(PEPSI_WEIGHT)?;
    reading.sigma = Some(fields.real(PEPSI_SIGMA)?);
    if is_first_order(&reading.event) {
        event_line::lepto_partons(&mut reading, listing, 0.0);
    }
    Ok(reading)
}

fn djangoh(fields: &Fields, listing: &Listing, source: Source) -> Result<Reading, Fault> {
    let mut reading = lepto(fields, listing, DJANGOH_BOSON_Y, source)?;
    event_line::check_unpolarized(fields.real(DJANGOH_G1)?)?;
    reading.sigma = Some(PB_PER_NB * fields.real(DJANGOH_SIGMA)?);
    if fields.0.len() == DJANGOH_ERROR_FLAG.0 {
        reading.event.error_flag = fields.whole(DJANGOH_ERROR_FLAG)?;
    }
    if listing.is_sophias() {
        djangoh::forget_parton(&mut reading);
    }
    let channel = Channel::new(fields.whole(DJANGOH_CHANNEL)?)?;
    let leptonic = fields.kinematics(LEPTON_Y)?;
    channel.complete(&mut reading, leptonic, listing.scattered())?;
    if is_first_order(&reading.event) {
        // Without radiation, DJANGOH takes W² = M² + y(1 − x)s with an s that includes M².
        let Event { x, y, .. } = reading.event;
        let surplus = match channel {
            Channel::Born => NUCLEON_MASS.powi(2) * y * (1.0 - x),
            _ => 0.0,
        };
        event_line::lepto_partons(&mut reading, listing, surplus);
        // DJANGOH's record has the partons turned by π from the φ that they were drawn with.
        reading.event.phi = PI - reading.event.phi;
    }
    Ok(reading)
}

fn pythia6(fields: &Fields, listing: &Listing, source: Source) -> Result<Reading, Fault> {
    let mut reading = Reading::new(Event::default(), source);
    reading.frame = listing.frame();
    event_line::set_pythia6_process(&mut reading, fields.whole(PYTHIA_PROCESS)?);
    reading.event = Event {
        nucleon: lst22(fields.whole(PYTHIA_NUCLEON)?),
        process: reading.event.process,
        flavour: match Process::from_code(reading.event.process) {
            Some(Process::Fusion) => listing
                .line(FUSION_QUARK_LINE)
                .map_or(0, |quark| quark.code),
            Some(_) => fields.whole(PYTHIA_PARTON)?,
            None => 0,
        },
        ..fields.kinematics(PYTHIA_Y)?
    };
    if is_first_order(&reading.event) {
        let parton = [fields.real(PYTHIA_PARTON_X)?, fields.real(PYTHIA_SCALE)?];
        let s_hat = fields.real(PYTHIA_S_HAT)?;
        let t_hat = fields.real(PYTHIA_T_HAT)?;
        event_line::pythia6_partons(&mut reading, s_hat, t_hat, parton);
    }
    Ok(reading)
}
