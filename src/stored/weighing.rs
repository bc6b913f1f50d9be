//! A weigher that fits a file: what the file says completes the user's choices, and must not
//! contradict them.

use super::record::{Chunk, Generator, Record, Source};
use crate::error::{Error, Result};
use crate::physics::electroweak::{Couplings, Exchange};
use crate::physics::skip::Skip;
use crate::physics::target::{Draw, neutron_share};
use crate::physics::weight::FullWeight;
use crate::weigher::Rules;
use crate::{Options, Sample, Settings, Weigher};
use std::path::Path;

pub struct Weighing {
    pub weigher: Weigher,
    pub source: Source,
    /// The user's.
    exchange: Option<Exchange>,
    /// That of the first event that names one.
    first_exchange: Option<Exchange>,
}

impl Generator {
    /// Whether its neutral currents may have the Z, without the file saying so.
    fn may_have_z(self) -> bool {
        matches!(self, Self::Pythia8 | Self::OtherHepMc | Self::FinalHepMc)
    }

    /// Whether it draws the quark from the struck nucleon, and a neutron's by full isospin symmetry.
    fn draws_by_nucleon(self) -> bool {
        !matches!(self, Self::Table | Self::Djangoh)
    }
}

impl Record {
    fn exchange(&self) -> Option<Exchange> {
        self.context.lst23.and_then(Exchange::from_code)
    }

    /// Whether it will be weighed, as far as the file shows.
    fn is_event(&self) -> bool {
        self.skip.is_none() && self.event.error_flag == 0
    }

    /// Weighs it and adds it, or counts it as skipped. An event that shows the whole sample to be
    /// set up wrongly is an error.
    pub fn add_to(&self, sample: &mut Sample, path: &Path) -> Result<FullWeight> {
        let outcome = self
            .skip
            .map_or_else(|| sample.try_add(&self.event, &self.context), Err);
        outcome.or_else(|skip: Skip| match skip.is_refusal() {
            true => Err(Error::at_line(path, self.line, skip.describe())),
            false => Ok(sample.skip(skip, self.context.mc_weight)),
        })
    }
}

impl Weighing {
    /// `first` holds the first events of the file at `path`. Unless the user `names_target`, the
    /// file's replaces that of the settings.
    pub fn new(
        settings: &Settings,
        options: &Options,
        names_target: bool,
        path: &Path,
        first: &Chunk,
    ) -> Result<Self> {
        Self::of(
            || Weigher::load(settings, options),
            settings,
            options,
            names_target,
            path,
            first,
        )
    }

    /// Likewise, where `load` gives the weigher of these settings and options.
    pub fn of(
        load: impl FnOnce() -> Result<Weigher>,
        settings: &Settings,
        options: &Options,
        names_target: bool,
        path: &Path,
        first: &Chunk,
    ) -> Result<Self> {
        let refused = |cause: String| Error::file(path, cause);
        let Some(source) = first.source else {
            return Err(
                match (
                    first.unreadable.first(),
                    first.records.iter().find_map(|record| record.skip),
                ) {
                    (Some((line, fault)), _) => Error::at_line(path, *line, fault),
                    (None, Some(skip)) => refused(format!(
                        "has no event to weigh, because {}",
                        skip.describe()
                    )),
                    (None, None) => refused("has no events".into()),
                },
            );
        };
        let (generator, name, scheme) = (source.generator, source.generator.name(), options.scheme);
        let names_densities = settings.unpolarized.is_some() || settings.unpolarized_code != 0;
        if scheme.is_by_flavour()
            && generator != Generator::Table
            && !source.has_densities
            && !names_densities
        {
            return Err(refused(format!(
                "a file of {name} does not say which densities made it, and weights by flavour divide by them. Name them with --unpolarized, or choose --scheme inclusive"
            )));
        }
        if scheme.has_offset() && generator == Generator::Pythia6 {
            return Err(refused(format!(
                "the scheme matched rests on LEPTO's cut-offs, which {name} has not. Choose paper or inclusive"
            )));
        }
        if let (Some(named), Some(own)) = (options.beam, source.beam)
            && named != own
        {
            return Err(refused(format!(
                "has a beam of {}, but --beam says {}",
                own.name(),
                named.name()
            )));
        }

        let mut weigher = load()?;
        let mut rules = *weigher.rules();
        rules.beam = options.beam.or(source.beam);
        match source.nucleus.map(|(a, z)| (a, z, neutron_share(a, z))) {
            Some((.., neutrons)) if !names_target => rules.target.neutrons = neutrons,
            // Other writers of LUND files are free to put anything in those fields.
            Some((a, z, neutrons))
                if generator == Generator::Clasdis
                    && (neutrons - rules.target.neutrons).abs() > 1e-3 =>
            {
                return Err(refused(format!(
                    "has the target A,Z = {a},{z}, but --target says otherwise"
                )));
            }
            _ => {}
        }
        if generator.draws_by_nucleon() || source.has_densities {
            rules.target.draw = Draw::ByNucleon;
        }
        if generator.may_have_z() {
            rules.exchange = options.exchange.unwrap_or(Exchange::Neutral);
        }
        match generator {
            _ if options.couplings.is_some() || !scheme.is_by_flavour() => {}
            Generator::Pythia8 => rules.couplings = Couplings::pythia(),
            Generator::OtherHepMc | Generator::Djangoh => rules.couplings = Couplings::standard(),
            _ => {}
        }
        weigher.set_rules(rules);
        let first_exchange = first
            .records
            .iter()
            .find(|record| record.is_event())
            .and_then(Record::exchange);
        let weighing = Self {
            weigher,
            source,
            exchange: options.exchange,
            first_exchange,
        };
        weighing.check(path, first)?;
        Ok(weighing)
    }

    /// The boson of this event.
    pub fn exchange_of(&self, record: &Record) -> i32 {
        record
            .context
            .lst23
            .unwrap_or(self.weigher.rules().exchange as i32)
    }

    /// Refuses, by name, events that this weigher cannot weigh rightly. It is due for every chunk.
    pub fn check(&self, path: &Path, chunk: &Chunk) -> Result<()> {
        let (rules, generator) = (self.weigher.rules(), self.source.generator);
        if let (Some(source), Some(record)) = (&chunk.source, chunk.records.first()) {
            self.source
                .admit(source)
                .map_err(|cause| Error::at_line(path, record.line, cause))?;
        }
        let mut checked = None;
        for record in chunk.records.iter().filter(|record| record.is_event()) {
            if checked.replace(record.context.lst23) == Some(record.context.lst23) {
                continue;
            }
            let own = record.exchange();
            let contradicts = match (self.exchange, own) {
                // Where the file does not say whether the Z is on, the user's word is for the neutral currents.
                (Some(named), Some(own)) => named != own && !generator.may_have_z(),
                (Some(Exchange::Charged), None) => generator != Generator::Table,
                _ => false,
            };
            if contradicts {
                let cause = format!(
                    "this event has {} exchange, but --exchange says {}",
                    own.map_or("neutral", Exchange::name),
                    rules.exchange.name()
                );
                return Err(Error::at_line(path, record.line, cause));
            }
            let is_assumed = own.is_none() && self.exchange.is_none() && generator.may_have_z();
            rules
                .check(own.unwrap_or(rules.exchange))
                .map_err(|error| match own {
                    Some(_) => Error::at_line(path, record.line, error),
                    None if is_assumed && rules.current(rules.exchange).is_err() => error
                        .with_mend(
                            "If the events were generated without the Z, give --exchange photon",
                        ),
                    None => error,
                })?;
        }
        Ok(())
    }

    /// The weigher's description, and what the user must know of this generator's files.
    pub fn describe(&self) -> String {
        let (mut shown, rules) = (self.weigher.clone(), self.first_rules());
        shown.set_rules(rules);
        let reweighs = (self.source.has_densities && rules.scheme.is_by_flavour())
            .then_some("the unpolarized set need not be the generator's: u = F/xf turns the file's density into it");
        let notes = reweighs
            .into_iter()
            .chain(self.doubts())
            .map(|note| format!("\nNOTE: {note}."));
        shown.to_string() + &notes.collect::<String>()
    }

    /// With the boson of the first event.
    fn first_rules(&self) -> Rules {
        let rules = *self.weigher.rules();
        Rules {
            exchange: self.first_exchange.unwrap_or(rules.exchange),
            ..rules
        }
    }

    /// What could make the weights of this generator's files wrong.
    pub fn doubts(&self) -> impl Iterator<Item = &'static str> {
        let (rules, generator) = (self.first_rules(), self.source.generator);
        let notes = [
            (
                generator.may_have_z()
                    && self.exchange.is_none()
                    && rules.exchange == Exchange::Neutral,
                "the file does not say whether the Z was on. If it was not, give --exchange photon",
            ),
            (
                matches!(generator, Generator::Pepsi),
                "the file does not say whether the run was polarized. The weights are right only if it was not",
            ),
            (
                generator == Generator::Djangoh && rules.beam_polarization == 0.0,
                "the file does not say whether the beam was polarized. If it was, give --beam-polarization",
            ),
            (
                generator == Generator::OtherHepMc,
                "no real file of this generator has been tried. Check x, y and q2 against its own",
            ),
            (
                matches!(generator, Generator::FinalHepMc | Generator::FinalLund),
                "x, y and Q2 are those of the final lepton, so QED radiation in the events biases the weights",
            ),
        ];
        notes.into_iter().filter(|note| note.0).map(|note| note.1)
    }
}
