//! The events that a fitted weigher refuses, because it cannot weigh them rightly.

use super::fit::Fit;
use super::record::{Chunk, Record};
use super::source::Generator;
use crate::error::{Error, Result};
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Event, Nucleon, Process};
use crate::physics::target::only_nucleon;
use std::path::Path;

pub const MIXED: &str = "the events have both protons and neutrons. Give the mixed `target` as \
    A,Z, such as 2,1 for deuterons: going by the struck nucleon is biased for LEPTO's events";

impl Fit {
    /// Refuses, by name, events of another source or boson. It is due for every chunk.
    pub fn check(&self, path: &Path, chunk: &Chunk) -> Result<()> {
        if let (Some(source), Some(first)) = (&chunk.source, chunk.records.first()) {
            (self.source.admit(source)).map_err(|cause| Error::at_line(path, first.line, cause))?;
        }
        let mut checked = None;
        for record in chunk.records.iter().filter(|record| record.is_event()) {
            if checked.replace(record.context.lst23) != Some(record.context.lst23) {
                self.check_boson(path, record)?;
            }
            if self.source.generator == Generator::Rows {
                self.check_row(path, record)?;
            }
        }
        Ok(())
    }

    fn check_boson(&self, path: &Path, record: &Record) -> Result<()> {
        let rules = self.weigher.rules();
        let generator = self.source.generator;
        let named = self.weigher.options.exchange;
        let own = record.exchange();
        let contradicts = match (named, own) {
            // Where the file does not say whether the Z is on, the user speaks of neutral currents.
            (Some(named), Some(own)) => named != own && !generator.may_have_z(),
            (Some(Exchange::Charged), None) => !generator.is_table(),
            _ => false,
        };
        if contradicts {
            let own = own.map_or("neutral", Exchange::name);
            let named = rules.exchange.name();
            let cause = format!("this event has {own} exchange, but `exchange` says {named}");
            return Err(Error::at_line(path, record.line, cause));
        }
        let is_assumed = named.is_none() && generator.may_have_z();
        rules
            .check(own.unwrap_or(rules.exchange))
            .map_err(|error| match own {
                Some(_) => Error::at_line(path, record.line, error),
                None if is_assumed && rules.current(rules.exchange).is_err() => error.with_mend(
                    "If the events were generated without the Z, give `exchange` photon",
                ),
                None => error,
            })
    }

    /// Refuses a row of `poldis weigh` that has lost what its weight by flavour needs.
    fn check_row(&self, path: &Path, record: &Record) -> Result<()> {
        let rules = self.weigher.rules();
        let has_neutrons =
            rules.target.is_mixed() || record.event.nucleon == Nucleon::Neutron as i32;
        let lost = if !rules.scheme.is_by_flavour() {
            return Ok(());
        } else if record.event.phi.is_nan() {
            "the parton's momentum fraction, the scale and the quark's mass. Weigh that file itself"
        } else if has_neutrons && !rules.target.is_by_nucleon() {
            "how the generator makes its neutron. Weigh that file itself, or give `by_nucleon` if \
             it is of clasdis, PEPSI or Pythia"
        } else {
            return Ok(());
        };
        let cause =
            format!("poldis weigh wrote this row from a generator's file, and it lacks {lost}");
        Err(Error::at_line(path, record.line, cause))
    }

    /// Whether events on protons and on neutrons may come together.
    pub fn admits_both(&self) -> bool {
        let target = self.weigher.rules().target;
        target.is_mixed() || (target.is_by_nucleon() && self.weigher.options.target.is_none())
    }

    /// Refuses a weighed event on another nucleon than the target has. Where the user has named no
    /// target, the `first` such event decides.
    #[inline(always)]
    pub fn check_nucleon(
        &self,
        event: &Event,
        first: &mut Option<Nucleon>,
    ) -> std::result::Result<(), String> {
        // A gluon does not need the nucleon, so a table may have anything there.
        let is_idle =
            self.source.generator == Generator::Table && event.process >= Process::Fusion as i32;
        let own = Nucleon::from_code(event.nucleon).filter(|_| !is_idle && !self.admits_both());
        let Some(own) = own else { return Ok(()) };
        let named = self
            .weigher
            .options
            .target
            .and(only_nucleon(self.weigher.rules().target.neutrons));
        match named {
            Some(named) if named != own => Err(format!(
                "the events are on {}, but `target` says {}",
                own.plural(),
                named.plural()
            )),
            _ if *first.get_or_insert(own) != own => Err(MIXED.into()),
            _ => Ok(()),
        }
    }
}
