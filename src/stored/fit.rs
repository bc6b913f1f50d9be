//! A weigher that fits a file: what the file says completes the user's choices.

use super::record::{Chunk, Record};
use super::source::{Generator, Source};
use crate::error::{Error, Result};
use crate::physics::electroweak::Exchange;
use crate::physics::event::Event;
use crate::physics::skip::Skip;
use crate::physics::target::{Draw, is_same_share, neutron_share};
use crate::physics::weight::FullWeight;
use crate::sample::bias::Bias;
use crate::sample::run::Offer;
use crate::sample::survey::MANY_NUCLEONS;
use crate::sample::{Combination, Sample};
use crate::weigher::{Generation, Members, Weigher};
use std::path::Path;

/// All of Pythia 8's hard events are of leading order, and it strikes quarks up to b.
const PYTHIA8: Generation = Generation {
    cutoffs: None,
    flavours: 5,
};

pub struct Fit {
    pub weigher: Weigher,
    pub source: Source,
    /// The boson of the first event that names one.
    pub(super) first_exchange: Option<Exchange>,
}

/// Why a file whose first events say nothing of their source cannot be weighed.
fn sourceless(path: &Path, first: &Chunk) -> Error {
    if let Some((line, fault)) = first.unreadable.first() {
        return Error::at_line(path, *line, fault);
    }
    match first.records.iter().find_map(|record| record.skip) {
        Some(skip) => Error::file(
            path,
            format!("has no event to weigh, because {}", skip.describe()),
        ),
        None => Error::file(path, "has no events"),
    }
}

/// Why these choices contradict the source, or leave open what it does not say.
fn contradiction(weigher: &Weigher, source: &Source) -> Option<String> {
    let options = &weigher.options;
    let generator = source.generator;
    let name = generator.name();
    let knows_densities = source.has_densities || options.unpolarized.is_some();
    if options.scheme.is_by_flavour() && generator != Generator::Table && !knows_densities {
        return Some(format!(
            "a file of {name} does not say which densities made it, and weights by flavour divide \
             by them. Name them with `unpolarized`, or choose `scheme` inclusive"
        ));
    }
    if options.scheme.has_offset() && matches!(generator, Generator::Pythia6 | Generator::Beagle) {
        return Some(format!(
            "the scheme matched rests on LEPTO's cut-offs, which {name} has not. \
             Choose paper or inclusive"
        ));
    }
    if source.is_pythia8() && options.generation.is_some_and(|own| own.cutoffs.is_some()) {
        return Some(
            "Pythia 8's hard events are all of leading order, so it has no `cutoffs`. \
             Leave them out"
                .into(),
        );
    }
    if generator == Generator::Djangoh && options.by_nucleon == Some(true) {
        return Some(
            "DJANGOH draws the quark from the whole target, and not `by_nucleon`. Leave that out"
                .into(),
        );
    }
    if let Some((named, own)) = options.beam.zip(source.beam)
        && named != own
    {
        return Some(format!(
            "has a beam of {}, but `beam` says {}",
            own.name(),
            named.name()
        ));
    }
    // Other writers of LUND files than clasdis are free to put anything in those fields.
    let own = source
        .nucleus
        .filter(|_| generator != Generator::FinalLund && options.target.is_some())?;
    let agrees = is_same_share(neutron_share(own.a, own.z), weigher.rules().target.neutrons);
    (!agrees).then(|| {
        format!(
            "has the target A,Z = {},{}, but `target` says otherwise",
            own.a, own.z
        )
    })
}

impl Fit {
    /// `first` holds the first events of the file at `path`.
    pub fn new(mut weigher: Weigher, path: &Path, first: &Chunk) -> Result<Self> {
        weigher.options.check_scheme()?;
        let source = first.source.ok_or_else(|| sourceless(path, first))?;
        if let Some(cause) = contradiction(&weigher, &source) {
            return Err(Error::file(path, cause));
        }
        let options = &weigher.options;
        let mut rules = *weigher.rules();
        rules.beam = options.beam.or(source.beam);
        if let (None, Some(own)) = (options.target, source.nucleus) {
            rules.target.neutrons = neutron_share(own.a, own.z);
        }
        let with_densities = source.has_densities && options.scheme.is_by_flavour();
        let draw = source
            .generator
            .draw()
            .or(with_densities.then_some(Draw::ByNucleon));
        rules.target.draw = draw.unwrap_or(rules.target.draw);
        if !source.has_nucleons && source.nucleus.is_some() {
            // The beam is the whole nucleus.
            rules.target.draw = Draw::Isospin;
        }
        rules.has_isospin_rate = source.generator == Generator::Djangoh;
        // Generators that write their densities draw the flavour from those alone.
        rules.has_flavour_thresholds =
            !source.has_densities || source.generator == Generator::Table;
        if source.is_pythia8() && options.scheme.has_offset() {
            rules.generation = Some(PYTHIA8);
        }
        if source.generator.may_have_z() {
            rules.exchange = options.exchange.unwrap_or(Exchange::Neutral);
        }
        if options.couplings.is_none() && options.scheme.is_by_flavour() {
            rules.couplings = source.couplings().unwrap_or(rules.couplings);
        }
        let is_drawn_apart = rules.target.is_mixed() && with_densities;
        if !source.has_nucleons && (options.by_nucleon == Some(true) || is_drawn_apart) {
            return Err(Error::setting(
                "`by_nucleon`, and generator_xf on a mixed target, need each event's nucleon: \
                 in a table, the column lst22",
            ));
        }
        weigher.set_rules(rules);
        let first_event = first.records.iter().find(|record| record.is_event());
        let fit = Self {
            weigher,
            source,
            first_exchange: first_event.and_then(Record::exchange),
        };
        fit.check(path, first)?;
        Ok(fit)
    }

    /// LST(23) of this event.
    pub fn exchange_of(&self, record: &Record) -> i32 {
        let usual = self.weigher.rules().exchange as i32;
        record.context.lst23.unwrap_or(usual)
    }

    /// Whether this event has a Z or a W.
    pub fn is_weak(&self, record: &Record) -> bool {
        let exchange = Exchange::from_code(self.exchange_of(record));
        record.skip.is_none() && exchange.is_some_and(|own| own != Exchange::Photon)
    }

    /// The event, on the target's nucleon if it names none.
    pub fn complete(&self, mut event: Event) -> Event {
        // DJANGOH names no nucleon until an event has passed through LEPTO.
        let may_lack_it = matches!(self.source.generator, Generator::Djangoh | Generator::Rows);
        if !self.source.has_nucleons || (may_lack_it && event.nucleon == 0) {
            event.nucleon = self.weigher.rules().target.usual_nucleon() as i32;
        }
        event
    }

    /// Weighs the record at this `place` in its run, and adds it or counts it as skipped. A record
    /// which shows the whole sample to be set up wrongly is an error.
    pub fn keep(
        &self,
        sample: &mut Sample,
        place: u64,
        record: &Record,
    ) -> std::result::Result<FullWeight, Skip> {
        let event = self.complete(record.event);
        match sample.keep(place, &event, &record.context, record.skip) {
            Err(skip) if !skip.is_refusal() => Ok(skip.into()),
            outcome => outcome,
        }
    }

    /// The weights of a record that enters no sample, also with each of the `members`.
    pub fn weigh(&self, record: &Record, members: &mut Members) -> FullWeight {
        let event = self.complete(record.event);
        let weighed = match record.skip {
            Some(skip) => Err(skip),
            None => self.weigher.weigh_in(&event, &record.context, members),
        };
        weighed.map_or_else(FullWeight::from, |weighed| weighed.full)
    }

    /// The `sample` as the part of a run that was made this `offer`.
    ///
    /// In a mixed target, the run is taken to be on one nucleon only if the events are known to be
    /// `all_of_it`, and no selection.
    pub fn part(&self, sample: &Sample, mut offer: Offer, all_of_it: bool) -> Combination {
        let generator = self.source.generator;
        let target = self.weigher.rules().target;
        let are_many = offer.survey.nucleons.iter().sum::<u64>() >= MANY_NUCLEONS;
        let is_certain = match target.draw {
            Draw::OneNucleon => true,
            // Such a file may have been cut down to the events with a tagged spectator.
            _ if generator == Generator::Beagle && target.tags_nucleon => false,
            // Such a file has protons wherever it does not say otherwise.
            _ if generator == Generator::FinalLund && target.is_mixed() => false,
            _ if target.is_mixed() => are_many && all_of_it,
            Draw::ByNucleon => are_many,
            _ => true,
        };
        offer.is_one_nucleon = is_certain && offer.survey.only_nucleon().is_some();
        offer.loses_skipped = generator != Generator::Table;
        let mut part = sample.part_of(offer);
        if !generator.is_table() {
            part.describe_generator([("generator".into(), generator.name().into())].into());
        }
        self.caution().inspect(|&caution| part.caution(caution));
        if self.source.has_files {
            part.flag(Bias::PooledRows);
        }
        part
    }
}
