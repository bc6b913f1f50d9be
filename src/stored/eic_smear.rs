//! eic-smear's text files, from PEPSI, DJANGOH and Pythia 6.
//!
//! After six lines of header, each event has a line that starts with 0, a rule, its particles, and a
//! rule with `Event finished`. The header's names are not reliable, so fields go by position.

use super::event_line::{self, is_first_order};
use super::input::{Piece, trimmed};
use super::jetset::{Entry, HARD_LINES, Listing};
use super::momentum::lst22;
use super::record::{Chunk, Fault, Generator, Reading, Source};
use super::words;
use crate::error::{Error, Result};
use crate::physics::event::{Event, Process};
use crate::physics::lepto::NUCLEON_MASS;
use crate::physics::skip::Skip;
use crate::quoting::quoted;
use crate::weigher::Scheme;
use std::f64::consts::PI;
use std::path::Path;

const END: &str = "Event finished";
const PARTICLE_FIELDS: usize = 14;

/// The generator that the header names, if this is the start of such a file.
pub fn recognise(path: &Path, start: &str) -> Result<Option<Generator>> {
    let lines: Vec<&str> = start
        .lines()
        .map(trimmed)
        .filter(|line| !line.is_empty())
        .take(4)
        .collect();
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
    let unknown = || {
        let cause = format!(
            "is eic-smear text of a generator that cannot be weighed: {}",
            quoted(title)
        );
        Error::file(path, cause).with_mend("PEPSI, DJANGOH and Pythia 6 can")
    };
    known
        .into_iter()
        .find(|known| lower.contains(known.0))
        .map(|known| Some(known.1))
        .ok_or_else(unknown)
}

/// The length of the whole events at the start of these lines.
pub fn whole_events(bytes: &[u8]) -> Option<usize> {
    let end = memchr::memmem::rfind(bytes, END.as_bytes())?;
    Some(end + memchr::memchr(b'\n', &bytes[end..])? + 1)
}

pub fn parse(path: &Path, generator: Generator, scheme: Scheme, piece: &Piece) -> Result<Chunk> {
    let (text, mut chunk, mut lines) = (piece.text(), Chunk::default(), Vec::new());
    let (finder, mut first) = (memchr::memmem::Finder::new(END), 0);
    let number =
        |lines: &[&str]| words::event_number(lines[0].split_ascii_whitespace().nth(1)).ok();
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
            chunk.push(
                (path, first),
                number(&lines),
                scheme,
                event(generator, &lines),
            )?;
            lines.clear();
        }
    }
    if !lines.is_empty() {
        chunk.push((path, first), number(&lines), scheme, Err(Fault::cut()))?;
        chunk.cut = Some((first, "this event has no end"));
    }
    Ok(chunk)
}

fn event(generator: Generator, lines: &[&str]) -> std::result::Result<Reading, Fault> {
    // Not by lines, since PEPSI's own main program puts all particles on one.
    let mut all = lines.iter().flat_map(|line| line.split_ascii_whitespace());
    let mut until_rule = || {
        all.by_ref()
            .take_while(|word| !word.starts_with('='))
            .collect::<Vec<_>>()
    };
    let (fields, particles) = (until_rule(), until_rule());
    if all.next() != Some("Event") || particles.len() % PARTICLE_FIELDS != 0 {
        return Err(Fault::Unreadable(format!(
            "the event is not an event line, a rule, particles of {PARTICLE_FIELDS} fields each, and a last rule"
        )));
    }
    let counts = match generator {
        Generator::Pepsi => 42..=42,
        Generator::Djangoh => 31..=32,
        _ => 29..=30,
    };
    if fields.first() != Some(&"0") || !counts.contains(&fields.len()) {
        let (found, name, count) = (fields.len(), generator.name(), counts.end());
        return Err(Fault::Unreadable(format!(
            "the event line has {found} fields, where that of {name} starts with 0 and has {count}"
        )));
    }
    let entries = particles
        .chunks(PARTICLE_FIELDS)
        .take(HARD_LINES)
        .map(|fields| Entry::read(fields, 1));
    let listing = Listing(entries.collect::<std::result::Result<_, _>>()?);
    let (Some(beam), Some(nucleon)) = (listing.line(1), listing.line(2)) else {
        return Err(Fault::Unreadable(
            "the event lacks its beams, which are particles 1 and 2".into(),
        ));
    };
    let (fields, source) = (Fields(&fields), Source::new(generator, Some(beam.code)));
    let reading = match generator {
        Generator::Pythia6 => pythia6(&fields, &listing, source)?,
        _ => lepto(&fields, &listing, source)?,
    };
    Ok(reading.with_beams(beam.momentum, nucleon.momentum))
}

/// Of the event line, counted from 1.
struct Fields<'a>(&'a [&'a str]);

impl Fields<'_> {
    fn real(&self, place: usize, what: &str) -> std::result::Result<f64, Fault> {
        words::real(self.0.get(place - 1).copied(), what)
    }

    fn whole(&self, place: usize, what: &str) -> std::result::Result<i32, Fault> {
        words::whole(self.0.get(place - 1).copied(), what)
    }

    /// y, Q² and x, from this field on.
    fn kinematics(&self, y: usize) -> std::result::Result<Event, Fault> {
        Ok(Event {
            y: self.real(y, "y")?,
            q2: self.real(y + 1, "Q2")?,
            x: self.real(y + 2, "x")?,
            ..Event::default()
        })
    }
}

fn lepto(
    fields: &Fields,
    listing: &Listing,
    source: Source,
) -> std::result::Result<Reading, Fault> {
    let is_pepsi = source.generator == Generator::Pepsi;
    let event = Event {
        process: fields.whole(5, "LST(24)")?,
        nucleon: lst22(fields.whole(6, "LST(22)")?),
        flavour: fields.whole(7, "LST(25)")?,
        error_flag: if fields.0.len() == 32 {
            fields.whole(32, "LST(21)")?
        } else {
            0
        },
        // DJANGOH has the lepton's first, and then those of the boson.
        ..fields.kinematics(if is_pepsi { 9 } else { 14 })?
    };
    let mut reading = Reading::new(event, source);
    reading.context.lst23 = Some(fields.whole(4, "LST(23)")?);
    if is_pepsi {
        reading.context.mc_weight =
            fields.real(14, "the fixed weight")? * fields.real(15, "the weight")?;
        reading.sigma = Some(fields.real(17, "the cross section")?);
    } else {
        event_line::check_unpolarized(fields.real(24, "G1NC")?)?;
        reading.event.y = event_line::djangoh_y(
            fields.whole(3, "the channel")?,
            event.y,
            fields.real(9, "y")?,
        );
        // In nb.
        reading.sigma = Some(1e3 * fields.real(19, "the cross section")?);
    }
    if is_first_order(&event) {
        // Without radiation, DJANGOH takes W² = M² + y(1 − x)s with an s that includes M².
        let is_born = !is_pepsi && fields.whole(3, "the channel")? <= 2;
        let surplus = if is_born {
            NUCLEON_MASS.powi(2) * event.y * (1.0 - event.x)
        } else {
            0.0
        };
        event_line::lepto_partons(&mut reading, listing, surplus);
        if !is_pepsi {
            // DJANGOH's record has the partons turned by π from the φ that they were drawn with.
            reading.event.phi = PI - reading.event.phi;
        }
    }
    Ok(reading)
}

fn pythia6(
    fields: &Fields,
    listing: &Listing,
    source: Source,
) -> std::result::Result<Reading, Fault> {
    let process = event_line::pythia6_process(fields.whole(4, "the process")?);
    let event = Event {
        nucleon: lst22(fields.whole(5, "the nucleon")?),
        process: process.map_or(0, |process| process as i32),
        flavour: match process {
            Ok(Process::Fusion) => listing.line(10).map_or(0, |quark| quark.code),
            Ok(_) => fields.whole(6, "the target parton")?,
            Err(_) => 0,
        },
        ..fields.kinematics(11)?
    };
    let mut reading = Reading {
        skip: process.err().filter(|&skip| skip != Skip::Process),
        ..Reading::new(event, source)
    };
    if is_first_order(&event) {
        let parton = [
            fields.real(7, "the parton's x")?,
            fields.real(21, "the scale")?,
        ];
        event_line::pythia6_partons(
            &mut reading,
            [fields.real(17, "s-hat")?, fields.real(18, "t-hat")?],
            parton,
        );
    }
    Ok(reading)
}
