//! Events that eic-smear has turned into HepMC.
//!
//! They keep JETSET's record, in its order but for the boson, which has status 21 and comes second.
//! Since May 2026 the event line is kept too, as attributes.

use super::beams::Beams;
use super::event::{GenEvent, Momenta};
use crate::physics::event::Process;
use crate::stored::djangoh;
use crate::stored::event_line::{EventLine, Field, generator_of_attributes, is_first_order};
use crate::stored::jetset::{DOCUMENTATION, Entry, HARD_LINES, Listing, NUCLEON_LINE};
use crate::stored::momentum::{Momentum, is_boson};
use crate::stored::pythia6;
use crate::stored::record::{Fault, Reading};
use crate::stored::source::{Generator, Source};
use crate::weigher::Scheme;

/// What the name of the tool has in it, in lower case.
const TOOLS: [(&str, Generator); 4] = [
    ("beagle", Generator::Beagle),
    ("pythia", Generator::Pythia6),
    ("pepsi", Generator::Pepsi),
    ("djangoh", Generator::Djangoh),
];

impl GenEvent<'_> {
    /// The place of the boson that the beam lepton has emitted.
    fn documented_boson(&self, beams: &Beams) -> Option<usize> {
        let vertex = self.particles[beams.lepton].to;
        self.find(|p| p.status == DOCUMENTATION && is_boson(p.code) && p.from == vertex)
    }

    /// The first lines of JETSET's record. A line that had no parent has the nucleon's now.
    fn listing(&self, beams: &Beams, momenta: Momenta) -> Result<Listing, Fault> {
        let mut places = vec![beams.lepton, beams.hadron];
        if let Some(boson) = self.documented_boson(beams) {
            places.push(boson);
            let first = places.clone();
            let rest = (0..self.particles.len()).filter(|k| !first.contains(k));
            places.extend(rest.take(HARD_LINES - first.len()));
        }
        let entry = |(index, &place): (i32, &usize)| {
            let own = self.particles[place];
            let is_parent = |&k: &usize| own.from != 0 && self.particles[k].to == own.from;
            let parent = places.iter().position(is_parent);
            let [px, py, pz, e, mass] = momenta(place)?;
            Ok(Entry {
                index,
                status: own.status,
                code: own.code,
                parent: parent.map_or(NUCLEON_LINE, |parent| parent as i32 + 1),
                momentum: Momentum([px, py, pz, e]) * self.unit,
                mass: mass * self.unit,
            })
        };
        (1..)
            .zip(&places)
            .map(entry)
            .collect::<Result<_, _>>()
            .map(Listing)
    }

    /// What the event says, or `None` if eic-smear has not made it.
    pub(super) fn converted(
        &self,
        beams: &Beams,
        momenta: Momenta,
        scheme: Scheme,
    ) -> Result<Option<Reading>, Fault> {
        let attribute = |field: Field| self.attribute(field.attribute);
        let line = EventLine(&attribute);
        let Some(generator) = generator_of_attributes(line) else {
            return self.by_record(beams, momenta, scheme);
        };
        let mut listing = self.listing(beams, momenta)?;
        if let Some(process) = line.lepto_process(generator)? {
            listing.mark_hard_partons(process);
        }
        let source = Source::new(generator, Some(self.particles[beams.lepton].code));
        let reading = line.reading(source, &listing)?;
        let needs_partons = matches!(generator, Generator::Pepsi | Generator::Djangoh)
            && is_first_order(&reading.event);
        if scheme.is_by_flavour() && needs_partons && listing.frame().is_none() {
            return Err(Fault::needs_inclusive(
                "the record of a first-order event has lost its boson and its partons",
            ));
        }
        Ok(Some(reading))
    }

    /// For an older file, which has no attributes.
    fn by_record(
        &self,
        beams: &Beams,
        momenta: Momenta,
        scheme: Scheme,
    ) -> Result<Option<Reading>, Fault> {
        let is_nucleon = beams.target.is_some_and(|own| own.a == 1.0);
        let Some(boson) = self.documented_boson(beams).filter(|_| is_nucleon) else {
            return Ok(None);
        };
        let mut listing = self.listing(beams, momenta)?;
        let tools = self.run.map_or("", |run| &run.tools);
        let absorbed_at = self.particles[boson].to;
        let generator = match TOOLS.into_iter().find(|(name, _)| tools.contains(name)) {
            Some((_, generator)) => generator,
            None if pythia6::is_its_record(&listing) => Generator::Pythia6,
            None if absorbed_at != 0 && absorbed_at == self.particles[beams.hadron].to => {
                Generator::Beagle
            }
            None => Generator::OtherEicSmear,
        };
        let source = Source {
            lacks_event_line: true,
            ..Source::new(generator, Some(self.particles[beams.lepton].code))
        };
        let Some(mut reading) = listing.reading(source, scheme)? else {
            return Ok(None);
        };

        match generator {
            Generator::Pythia6 => pythia6::read_record(&mut reading, &listing),
            Generator::Beagle if scheme.is_by_flavour() => {
                return Err(Fault::needs_inclusive(
                    "BeAGLE's record does not show the struck quark, and the file lacks \
                     eic-smear's attributes",
                ));
            }
            Generator::Beagle => {}
            _ => {
                let process = listing.apparent_process();
                // LEPTO's own treatment of sea quarks lists the same four partons as fusion does.
                // PEPSI has that treatment off.
                let is_doubtful = process == Some(Process::Fusion) && generator != Generator::Pepsi;
                if is_doubtful && scheme.is_by_flavour() {
                    return Err(Fault::needs_inclusive(
                        "the file lacks eic-smear's attributes, and this record may be of fusion \
                         or of a struck sea quark",
                    ));
                }
                process.inspect(|&process| listing.mark_hard_partons(process));
                djangoh::read_record(&mut reading, &listing, generator == Generator::Djangoh)?;
            }
        }
        Ok(Some(reading))
    }
}
