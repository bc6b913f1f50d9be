//! eic-smear's text files, from PEPSI, DJANGOH, Pythia 6 and BeAGLE.
//!
//! After six lines of header, each event has a line that starts with 0, a rule, its particles, and
//! a rule with `Event finished`. The header's names are not reliable, so fields go by position.

use super::event_line::{BEAGLE_LEPTON, EventLine, Field};
use super::input::{Piece, trimmed};
use super::jetset::{BEAM_LINE, DECAYED, DOCUMENTATION, Entry, FINAL, HARD_LINES, Layout, Listing};
use super::momentum::is_lepton;
use super::record::{Chunk, Fault, Reading, Wants};
use super::source::{Generator, Source};
use super::words::number_of_event;
use crate::error::Error;
use crate::quoting::quoted;
use std::path::Path;

const END: &str = "Event finished";

pub const USUAL: Layout = Layout {
    fields: 14,
    status: 1,
    parent: 3,
    momentum: 6,
};
/// BeAGLE has a second parent before the first, and three numbers of its own at the end.
const BEAGLE: Layout = Layout {
    fields: 18,
    status: 1,
    parent: 4,
    momentum: 7,
};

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
        ("beagle", Generator::Beagle),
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
    Err(Error::file(path, cause).with_mend("PEPSI, DJANGOH, Pythia 6 and BeAGLE can"))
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
    let layout = if generator == Generator::Beagle {
        BEAGLE
    } else {
        USUAL
    };
    let width = layout.fields;
    if all.next() != Some("Event") || particles.len() % width != 0 {
        return Err(Fault::Unreadable(format!(
            "the event is not an event line, a rule, particles of {width} fields each, \
             and a last rule"
        )));
    }
    let counts = match generator {
        Generator::Pepsi => 42..=42,
        Generator::Djangoh => 31..=32,
        // The number of its nuclear fields has grown.
        Generator::Beagle => 38..=60,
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
    let entry = |fields| {
        let mut entry = Entry::read(fields, layout)?;
        if generator == Generator::Beagle {
            entry.status = from_beagle(entry.status);
        }
        Ok(entry)
    };
    let lines =
        |limit| Result::from_iter(particles.chunks(width).take(limit).map(entry)).map(Listing);
    let mut listing = lines(HARD_LINES)?;
    let field = |field: Field| fields.get(field.place - 1).copied();
    let line = EventLine(&field);

    let beams = listing
        .line(BEAM_LINE)
        .copied()
        .zip(listing.nucleon().copied());
    if generator == Generator::Beagle
        && !beams.is_some_and(|(beam, _)| is_lepton(beam.code) && beam.status != FINAL)
    {
        // Such a file has been cut down to its final particles, but its event line has the beam.
        if wants.particles {
            let cause = "the hadrons' variables need the beams and the boson, \
                         and the file has not their lines";
            return Err(Fault::Refused(cause.into()));
        }
        listing.0.clear();
        return line.reading(
            Source::new(generator, Some(line.whole(BEAGLE_LEPTON)?)),
            &listing,
        );
    }
    let lacking =
        || Fault::Unreadable("the event lacks its beams, which are particles 1 and 2".into());
    let (beam, nucleon) = beams.ok_or_else(lacking)?;
    let mut reading = line.reading(Source::new(generator, Some(beam.code)), &listing)?;
    listing.leptonic().inspect(|&own| reading.set_leptonic(own));
    if wants.particles {
        lines(usize::MAX)?.add_particles(&mut reading);
    }
    Ok(reading.with_beams(beam.momentum, nucleon.momentum))
}

/// JETSET's status for one of BeAGLE's, which are HEPEVT's and many more for the nucleus.
fn from_beagle(status: i32) -> i32 {
    match status {
        1 => FINAL,
        2 => DECAYED,
        _ => DOCUMENTATION,
    }
}
