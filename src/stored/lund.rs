//! CLAS's LUND files: an event line of ten or more fields, and a line of 14 for each particle.

use super::input::{Piece, trimmed};
use super::jetset::{BEAM_LINE, BOSON_LINE, DOCUMENTATION, FINAL, NUCLEON_LINE};
use super::jetset::{Entry, HARD_LINES, Layout, Listing};
use super::momentum::{self, Momentum, is_lepton, is_scattered, leptonic, lst22};
use super::momentum::{ELECTRON, MUON, NEUTRON, PROTON};
use super::particles::Frame;
use super::record::{Chunk, Fault, Reading, Wants};
use super::source::{Generator, Source};
use super::words;
use crate::error::Error;
use crate::files::text;
use crate::physics::asymmetries::MASS;
use crate::physics::electroweak::Exchange;
use crate::physics::event::Event;
use crate::physics::skip::Skip;
use crate::physics::target::{Nucleus, is_target};
use crate::weigher::Scheme;
use std::path::Path;

const PARTICLE_FIELDS: usize = 14;
const LAYOUT: Layout = Layout {
    fields: PARTICLE_FIELDS,
    status: 2,
    parent: 4,
    momentum: 6,
};

/// The place of the event line's tenth field, from 0. It holds a weight or a cross section.
const TENTH: usize = 9;
/// In GeV.
const MUON_MASS: f64 = 0.105_658;

/// What the start of a file shows of its event lines.
#[derive(Clone, Copy)]
pub struct Lund {
    fields: usize,
    /// The tenth field, if it is the same in all events: then it is no event weight, and clasdis
    /// has its cross section there.
    constant: Option<f64>,
}

/// The number of words in a line.
fn count(line: &[u8]) -> usize {
    let pairs = line.iter().zip(line.iter().skip(1));
    let starts = pairs.filter(|(a, b)| (**a <= b' ') & (**b > b' ')).count();
    starts + usize::from(line.first().is_some_and(|&b| b > b' '))
}

/// The ten fields of an event line that all writers have.
pub type EventLine = [f64; 10];

/// Gives at most so many of an event's first particles.
pub type Entries<'a> = &'a dyn Fn(usize) -> Result<Vec<Entry>, Fault>;

impl Lund {
    /// For events that were read by other means, with the tenth fields of the first of them.
    #[cfg(feature = "python")]
    pub fn of_tenth_fields(tenths: &[f64]) -> Self {
        let is_constant = |first: &f64| tenths.iter().all(|tenth| tenth == first);
        Self {
            fields: TENTH + 1,
            constant: tenths.first().copied().filter(is_constant),
        }
    }

    pub fn recognise(start: &str) -> Option<Self> {
        let numbers = |line: &str| {
            line.split_ascii_whitespace()
                .map(text::number)
                .collect::<Option<Vec<f64>>>()
        };
        let mut lines = start.lines().filter(|line| !trimmed(line).is_empty());
        let first = numbers(lines.next()?)?;
        let particle = numbers(lines.next()?)?;
        if first.len() <= TENTH
            || first.len() == PARTICLE_FIELDS
            || particle.len() != PARTICLE_FIELDS
        {
            return None;
        }
        // The last line may be cut.
        lines.next_back();
        let mut others = lines
            .filter(|line| count(line.as_bytes()) == first.len())
            .filter_map(numbers);
        let is_constant = others.all(|other| other.get(TENTH) == Some(&first[TENTH]));
        Some(Self {
            fields: first.len(),
            constant: is_constant.then_some(first[TENTH]),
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
        let event_lines = piece.lines().filter(|(_, line)| self.starts_event(line));
        event_lines.count() as i64
    }

    /// Reads the events of a piece, which follows `before` events and may be the file's `last`.
    pub fn parse(
        &self,
        path: &Path,
        wants: Wants,
        piece: &Piece,
        before: i64,
        last: bool,
    ) -> Result<Chunk, Error> {
        let text = piece.text();
        let mut chunk = Chunk::default();
        let lines: Vec<_> = piece
            .numbered(&text)
            .filter(|(_, line)| !trimmed(line).is_empty())
            .collect();
        let mut events = (before + 1..)
            .zip(lines.chunk_by(|_, next| !self.starts_event(next.1.as_bytes())))
            .peekable();
        while let Some((number, lines)) = events.next() {
            let mut reading = self.event(wants, lines);
            let (first_line, _) = lines[0];
            let is_last = last && events.peek().is_none();
            if is_last && matches!(reading, Err(Fault::Unreadable(_))) && is_short(lines) {
                reading = Err(Fault::cut());
                chunk.cut = Some((first_line, "this event has no end"));
            }
            chunk.push((path, first_line), Some(number), wants.scheme, reading)?;
        }
        Ok(chunk)
    }

    fn event(&self, wants: Wants, lines: &[(usize, &str)]) -> Result<Reading, Fault> {
        let header: Vec<&str> = lines[0].1.split_ascii_whitespace().collect();
        let field = |place: usize, what| words::real(header.get(place - 1).copied(), what);
        let announced = field(1, "the number of particles")?;
        let particles = &lines[1..];
        let is_miscounted = |line: &str| count(line.as_bytes()) != PARTICLE_FIELDS;
        if let Some((number, _)) = particles.iter().find(|(_, line)| is_miscounted(line)) {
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
        let mut line = EventLine::default();
        for (place, value) in (1..).zip(&mut line) {
            *value = field(place, "a field of the event line")?;
        }
        let entry = |(_, line): &(usize, &str)| {
            let fields: Vec<&str> = line.split_ascii_whitespace().collect();
            Entry::read(&fields, LAYOUT)
        };
        let entries = |limit| particles.iter().take(limit).map(entry).collect();
        self.reading(line, &entries, wants)
    }

    /// What an event says, however it was stored.
    pub fn reading(
        &self,
        line: EventLine,
        entries: Entries,
        wants: Wants,
    ) -> Result<Reading, Fault> {
        let [_, a, z, polarization, _, rest @ ..] = line;
        if polarization != 0.0 {
            let sign = format!("the fourth field of its line is {polarization}");
            return Err(Fault::polarized(&sign));
        }
        let nucleus = is_target(a, z).then_some(Nucleus { a, z });
        let scheme = wants.scheme;
        let mut reading = match from_record(&Listing(entries(HARD_LINES)?), scheme)? {
            Some(reading) => reading,
            None if !scheme.is_by_flavour() => from_lepton(rest, nucleus, entries(usize::MAX)?)?,
            None => {
                return Err(Fault::needs_inclusive(
                    "the event has final particles only, and so no struck quark",
                ));
            }
        };
        if wants.particles {
            Listing(entries(usize::MAX)?).add_particles(&mut reading);
        }
        if let Some(source) = &mut reading.source {
            source.nucleus = nucleus;
        }
        let [.., tenth] = rest;
        match self.constant {
            _ if is_older(rest) => {}
            None => reading.context.mc_weight = tenth,
            // Joined runs have slightly different cross sections.
            Some(constant) if (tenth - constant).abs() <= 0.25 * constant.abs() => {
                let generator = reading.source.map(|source| source.generator);
                reading.sigma = (generator == Some(Generator::Clasdis)).then_some(tenth);
            }
            Some(constant) => {
                return Err(Fault::Refused(format!(
                    "the tenth field is {tenth}, and was {constant} in all the first events, \
                     so it is neither a cross section nor an event weight. \
                     If the file joins different runs, weigh them apart"
                )));
            }
        }
        Ok(reading)
    }
}

/// Whether an event has fewer particles than it announces, or ends in the stump of a line.
fn is_short(lines: &[(usize, &str)]) -> bool {
    let announced = words::whole(lines[0].1.split_ascii_whitespace().next(), "");
    announced.is_ok_and(|announced| announced as usize >= lines.len())
        || lines[1..]
            .last()
            .is_some_and(|line| count(line.1.as_bytes()) < PARTICLE_FIELDS)
}

/// Older files have x, y, W², Q² and ν in fields 6 to 10, in place of the beam, its energy, the
/// nucleon, the process and the weight.
fn is_older([x, _, w2, ..]: [f64; 5]) -> bool {
    x > 0.0 && x < 1.0 && ![PROTON, NEUTRON].map(f64::from).contains(&w2)
}

/// The code of the beam in field 6. GiBUU has the lepton's mass there, which does not tell its sign.
fn beam_code(field: f64, entries: &[Entry]) -> i32 {
    let lepton = match field {
        0.0..0.001 if field > 0.0 => ELECTRON,
        0.1..0.11 => MUON,
        _ => return field as i32,
    };
    let first = entries.iter().find(|entry| entry.code.abs() == lepton);
    first.map_or(lepton, |entry| entry.code)
}

/// Reads LEPTO's record, if the event has it. clasdis's event line always names a proton.
fn from_record(listing: &Listing, scheme: Scheme) -> Result<Option<Reading>, Fault> {
    let documented = |index| listing.line(index).filter(|e| e.status == DOCUMENTATION);
    let lines = [BEAM_LINE, NUCLEON_LINE, BOSON_LINE].map(documented);
    let [Some(beam), Some(_), Some(_)] = lines else {
        return Ok(None);
    };
    let source = Source::new(Generator::Clasdis, Some(beam.code));
    let Some(mut reading) = listing
        .reading(source, scheme)?
        .filter(|_| is_lepton(beam.code))
    else {
        return Ok(None);
    };
    match listing.hard_process(reading.event, 0.0) {
        Some(event) => reading.event = event,
        None => reading.skip = Some(Skip::Partons),
    }
    listing.leptonic().inspect(|&own| reading.set_leptonic(own));
    Ok(Some(reading))
}

/// Reads fields 6 to 10 and the scattered lepton, for a beam along z on a nucleon at rest.
fn from_lepton(
    rest: [f64; 5],
    nucleus: Option<Nucleus>,
    entries: Vec<Entry>,
) -> Result<Reading, Fault> {
    let [beam_field, energy, nucleon_code, ..] = rest;
    let is_neutron = nucleus.is_some_and(|own| own.z == 0.0) || nucleon_code == f64::from(NEUTRON);
    let nucleon = lst22(if is_neutron { NEUTRON } else { PROTON });
    let target = Momentum([0.0, 0.0, 0.0, MASS]);
    if is_older(rest) {
        let [x, y, _, q2, nu] = rest;
        let event = Event {
            x,
            y,
            q2,
            nucleon,
            ..Event::default()
        };
        let source = Source::new(Generator::FinalLund, None);
        let k = Momentum([0.0, 0.0, nu / y, nu / y]);
        let lepton = entries.iter().find(|entry| is_lepton(entry.code));
        return Ok(Reading {
            frame: lepton.map(|lepton| frame(k, target, lepton.momentum)),
            ..Reading::of_final_lepton(event, source)
        });
    }
    let beam = beam_code(beam_field, &entries);
    if !(is_lepton(beam) && energy > 0.0) {
        return Err(Fault::Refused(format!(
            "fields 6 and 7 are {beam_field} and {energy}, which are no lepton beam and its energy"
        )));
    }

    let leptons = entries
        .iter()
        .filter(|entry| entry.status == FINAL && is_scattered(beam, entry.code))
        .map(|entry| (entry.code, entry.momentum));
    let source = Source::new(Generator::FinalLund, Some(beam));
    let Some((code, scattered)) = momentum::leading(target, leptons) else {
        return Ok(Reading {
            source: Some(source),
            ..Reading::skipped(Skip::NoLepton)
        });
    };
    let mass = if beam.abs() == MUON { MUON_MASS } else { 0.0 };
    let k = Momentum([0.0, 0.0, (energy * energy - mass * mass).sqrt(), energy]);
    let mut reading = Reading::of_final_lepton(leptonic(k, target, scattered), source);
    reading.event.nucleon = nucleon;
    reading.context.lst23 = (code != beam).then_some(Exchange::Charged as i32);
    reading.frame = Some(frame(k, target, scattered));
    Ok(reading.with_beams(k, target))
}

fn frame(k: Momentum, nucleon: Momentum, scattered: Momentum) -> Frame {
    Frame {
        k,
        nucleon,
        q: k - scattered,
    }
}
