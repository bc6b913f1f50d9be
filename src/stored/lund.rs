//! CLAS's LUND files: an event line of ten or more fields, and a line of 14 for each particle.

use super::event_line::polarized;
use super::input::{Piece, trimmed};
use super::jetset::{DOCUMENTATION, Entry, HARD_LINES, Listing};
use super::momentum::{self, Momentum, PHOTON, bjorken, is_lepton, is_scattered, lst22};
use super::record::{Chunk, Fault, Generator, Reading, Source};
use super::words;
use crate::error::Result;
use crate::files::text;
use crate::physics::asymmetries::MASS;
use crate::physics::electroweak::Exchange;
use crate::physics::event::Event;
use crate::physics::skip::Skip;
use crate::physics::target::is_target;
use crate::weigher::Scheme;
use std::path::Path;

const PARTICLE_FIELDS: usize = 14;

/// What the start of a file shows of its event lines.
#[derive(Clone, Copy)]
pub struct Lund {
    fields: usize,
    /// The tenth field, if it is the same in all: then it is no event weight, and clasdis has its
    /// cross section there.
    constant: Option<f64>,
}

fn count(line: &[u8]) -> usize {
    let starts = line
        .iter()
        .zip(line.iter().skip(1))
        .filter(|(a, b)| (**a <= b' ') & (**b > b' '))
        .count();
    starts + usize::from(line.first().is_some_and(|&b| b > b' '))
}

impl Lund {
    pub fn recognise(start: &str) -> Option<Self> {
        let numbers = |line: &str| {
            line.split_ascii_whitespace()
                .map(text::number)
                .collect::<Option<Vec<f64>>>()
        };
        let mut lines = start.lines().filter(|line| !trimmed(line).is_empty());
        let (first, particle) = (numbers(lines.next()?)?, numbers(lines.next()?)?);
        if first.len() < 10 || first.len() == PARTICLE_FIELDS || particle.len() != PARTICLE_FIELDS {
            return None;
        }
        // The last line may be cut.
        lines.next_back();
        let mut others = lines
            .filter(|line| count(line.as_bytes()) == first.len())
            .filter_map(numbers);
        let is_constant = others.all(|other| other.get(9) == Some(&first[9]));
        Some(Self {
            fields: first.len(),
            constant: is_constant.then_some(first[9]),
        })
    }

    fn starts_event(&self, line: &[u8]) -> bool {
        count(line) == self.fields
    }

    /// The length of the whole events at the start of these lines.
    pub fn whole_events(&self, bytes: &[u8]) -> Option<usize> {
        let mut end = bytes.len();
        memchr::memrchr_iter(b'\n', bytes)
            .map(|at| at + 1)
            .find(|&start| self.starts_event(&bytes[start..std::mem::replace(&mut end, start)]))
    }

    pub fn events_in(&self, piece: &Piece) -> i64 {
        piece
            .lines()
            .filter(|(_, line)| self.starts_event(line))
            .count() as i64
    }

    /// `before` events precede the piece, which may be the file's `last`.
    pub fn parse(
        &self,
        path: &Path,
        scheme: Scheme,
        piece: &Piece,
        before: i64,
        last: bool,
    ) -> Result<Chunk> {
        let (text, mut chunk) = (piece.text(), Chunk::default());
        let lines: Vec<_> = piece
            .numbered(&text)
            .filter(|(_, line)| !trimmed(line).is_empty())
            .collect();
        let mut events = (before + 1..)
            .zip(lines.chunk_by(|_, next| !self.starts_event(next.1.as_bytes())))
            .peekable();
        while let Some((number, lines)) = events.next() {
            let mut reading = self.event(scheme, lines);
            if last
                && events.peek().is_none()
                && matches!(reading, Err(Fault::Unreadable(_)))
                && is_short(lines)
            {
                (reading, chunk.cut) = (
                    Err(Fault::cut()),
                    Some((lines[0].0, "this event has no end")),
                );
            }
            chunk.push((path, lines[0].0), Some(number), scheme, reading)?;
        }
        Ok(chunk)
    }

    fn event(
        &self,
        scheme: Scheme,
        lines: &[(usize, &str)],
    ) -> std::result::Result<Reading, Fault> {
        let header: Vec<&str> = lines[0].1.split_ascii_whitespace().collect();
        let field = |place: usize, what| words::real(header.get(place - 1).copied(), what);
        let (announced, particles) = (field(1, "the number of particles")?, &lines[1..]);
        if let Some((number, _)) = particles
            .iter()
            .find(|line| count(line.1.as_bytes()) != PARTICLE_FIELDS)
        {
            return Err(Fault::Unreadable(format!(
                "the particle in line {number} has not {PARTICLE_FIELDS} fields"
            )));
        }
        if announced != particles.len() as f64 {
            let found = particles.len();
            return Err(Fault::Unreadable(format!(
                "the event announces {announced} particles, and has {found}"
            )));
        }
        let polarization = field(4, "the target's polarization")?;
        if polarization != 0.0 {
            return Err(polarized(&format!(
                "the fourth field of its line is {polarization}"
            )));
        }
        let entries = |limit: usize| {
            let read = |line: &(usize, &str)| {
                Entry::read(&line.1.split_ascii_whitespace().collect::<Vec<_>>(), 2)
            };
            particles
                .iter()
                .take(limit)
                .map(read)
                .collect::<std::result::Result<Vec<_>, _>>()
        };
        let mut rest = [0.0; 5];
        for (place, value) in (6..).zip(&mut rest) {
            *value = field(place, "a field of the event line")?;
        }
        let (a, z) = (field(2, "A")?, field(3, "Z")?);
        let nucleus = is_target(a, z).then_some((a, z));
        let mut reading = match from_record(&Listing(entries(HARD_LINES)?), scheme)? {
            Some(reading) => reading,
            None if !scheme.is_by_flavour() => from_lepton(rest, nucleus, &entries(usize::MAX)?)?,
            None => {
                return Err(Fault::needs_inclusive(
                    "the event has final particles only, and so no struck quark",
                ));
            }
        };
        if let Some(source) = &mut reading.source {
            source.nucleus = nucleus;
        }
        match self.constant {
            _ if is_older(rest) => {}
            None => reading.context.mc_weight = rest[4],
            // Joined runs have slightly different cross sections.
            Some(constant) if (rest[4] - constant).abs() <= 0.25 * constant.abs() => {
                reading.sigma = reading
                    .source
                    .filter(|source| source.generator == Generator::Clasdis)
                    .map(|_| rest[4]);
            }
            Some(constant) => {
                return Err(Fault::Refused(format!(
                    "the tenth field is {}, and was {constant} in all the first events, so it is neither a cross section nor an event weight. If the file joins different runs, weigh them apart",
                    rest[4]
                )));
            }
        }
        Ok(reading)
    }
}

/// Whether an event has fewer whole particles than it announces, or the stump of a line after them.
fn is_short(lines: &[(usize, &str)]) -> bool {
    let announced = words::whole(lines[0].1.split_ascii_whitespace().next(), "");
    announced.is_ok_and(|announced| announced as usize >= lines.len())
        || lines[1..]
            .last()
            .is_some_and(|line| count(line.1.as_bytes()) < PARTICLE_FIELDS)
}

/// Older files have x, y, W², Q² and ν in fields 6 to 10, in place of the beam, its energy, the
/// nucleon, the process and the weight.
fn is_older(rest: [f64; 5]) -> bool {
    rest[0] > 0.0 && rest[0] < 1.0
}

/// From LEPTO's record, if the event has it. clasdis's event line always names a proton.
fn from_record(listing: &Listing, scheme: Scheme) -> std::result::Result<Option<Reading>, Fault> {
    let documented = [1, 2, 3].map(|index| {
        listing
            .line(index)
            .filter(|entry| entry.status == DOCUMENTATION)
    });
    let [Some(beam), Some(nucleon), Some(boson)] = documented else {
        return Ok(None);
    };
    let exchange = match boson.code {
        _ if !is_lepton(beam.code) => return Ok(None),
        PHOTON => Exchange::Photon,
        23 => Exchange::Neutral,
        24 | -24 if !scheme.is_by_flavour() => Exchange::Charged,
        24 | -24 => {
            return Err(Fault::needs_inclusive(
                "a LUND file does not name the quark that a W has struck",
            ));
        }
        _ => return Ok(None),
    };
    // The boson's mass is −Q, and has lost fewer digits than its momentum's square.
    let (q2, from_mass) = (-boson.momentum.square(), boson.mass * boson.mass);
    let q2 = if (from_mass - q2).abs() < 0.05 * q2 {
        from_mass
    } else {
        q2
    };
    let event = Event {
        nucleon: lst22(nucleon.code),
        ..bjorken(beam.momentum, nucleon.momentum, boson.momentum, q2)
    };
    let hard = listing.hard_process(event, 0.0);
    let mut reading = Reading::new(
        hard.unwrap_or(event),
        Source::new(Generator::Clasdis, Some(beam.code)),
    );
    (reading.skip, reading.context.lst23) = (
        hard.is_none().then_some(Skip::Partons),
        Some(exchange as i32),
    );
    Ok(Some(reading.with_beams(beam.momentum, nucleon.momentum)))
}

/// From fields 6 to 10 and the scattered lepton, for a beam along z on a nucleon at rest.
fn from_lepton(
    rest: [f64; 5],
    nucleus: Option<(f64, f64)>,
    entries: &[Entry],
) -> std::result::Result<Reading, Fault> {
    let nucleon = if nucleus.is_some_and(|(_, z)| z == 0.0) || rest[2] == 2112.0 {
        2
    } else {
        1
    };
    if is_older(rest) {
        let event = Event {
            x: rest[0],
            y: rest[1],
            q2: rest[3],
            nucleon,
            ..Event::default()
        };
        return Ok(Reading::new(event, Source::new(Generator::FinalLund, None)));
    }
    let (beam, energy) = (rest[0] as i32, rest[1]);
    if !(is_lepton(beam) && energy > 0.0) {
        let cause = format!(
            "fields 6 and 7 are {} and {energy}, which are no lepton beam and its energy",
            rest[0]
        );
        return Err(Fault::Refused(cause));
    }
    let target = Momentum([0.0, 0.0, 0.0, MASS]);
    let leptons = entries
        .iter()
        .filter(|entry| entry.status == 1 && is_scattered(beam, entry.code));
    let source = Source::new(Generator::FinalLund, Some(beam));
    let Some((code, scattered)) =
        momentum::leading(target, leptons.map(|e| (e.code, e.momentum)).collect())
    else {
        return Ok(Reading {
            source: Some(source),
            ..Reading::skipped(Skip::NoLepton)
        });
    };
    let mass = if beam.abs() == 13 { 0.105_658 } else { 0.0 };
    let k = Momentum([0.0, 0.0, (energy * energy - mass * mass).sqrt(), energy]);
    let q = k - scattered;
    let mut reading = Reading::new(
        Event {
            nucleon,
            ..bjorken(k, target, q, -q.square())
        },
        source,
    );
    reading.context.lst23 = (code != beam).then_some(Exchange::Charged as i32);
    Ok(reading.with_beams(k, target))
}
