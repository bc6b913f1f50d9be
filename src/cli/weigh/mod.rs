//! `poldis weigh`: a row with weights for each stored event, and the results.

mod events;
mod file;
mod layout;

use super::console::{print, tell};
use super::flags::{Flags, Weighing};
use super::interrupts::COMMITTING;
use super::output::{Output, Streaming};
use super::paths::keep_apart;
use super::selection::SelectionFlags;
use crate::error::{Error, Result};
use crate::files::atomic::{AtomicFile, RESULTS_VARIABLE, move_aside};
use crate::files::text::variable;
use crate::physics::event::Q2_LIMIT;
use crate::quoting::shown;
use crate::sample::Combination;
use crate::sample::results::Results;
use crate::stored::fit::Fit;
use crate::stored::record::Wants;
use crate::weigher::{Dialect, Q2Range, Weigher};
use events::{EventFile, is_address};
use file::Job;
use layout::Layout;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  poldis weigh pythia8.hepmc3.gz -o weights.txt --results run.json
  poldis weigh pythia8.hepmc3.gz -o weights.txt --scheme matched --hadrons pi+ --bins z=0.2,0.4,0.8

A file may be HepMC3, HepMC2, LUND, or eic-smear's text of PEPSI, DJANGOH, Pythia 6 or BeAGLE. The
command that pip installs also reads EDM4eic and HIPO. Each event gives one row.

A file may also be a table with the columns x, y and q2. Unless the scheme is inclusive, it also needs
process and flavour, and for first-order events xp, zq and phi.

In the rows, w_ll_1 is the weight for A_LL with the first subset, and w_a1_1 is that for A_1. An
asymmetry is the mean of its weight, with each event counted mc_weight * u times. The column skip is 0,
or says why the event has no weight. docs/stored-events.md explains the other columns.")]
pub struct Arguments {
    /// Files of events, plain or packed with gzip, xz, zstd or bzip2; - for standard input
    #[arg(required = true)]
    events: Vec<PathBuf>,
    #[command(flatten)]
    streaming: Streaming,
    /// Also write a results file [env: POLDIS_RESULTS]
    #[arg(long, value_name = "FILE")]
    results: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags<Weighing>,
    #[command(flatten)]
    selection: SelectionFlags,
}

impl Arguments {
    /// Finds now what would otherwise fail after hours.
    fn check(&self, results: Option<&Path>) -> Result<()> {
        let mut seen = BTreeSet::new();
        for path in &self.events {
            if path != Path::new("-") && !is_address(path) {
                let unreadable = |error| Error::file(path, format!("cannot be read: {error}"));
                path.metadata().map_err(unreadable)?;
            }
            if !seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                return Err(Error::file(
                    path,
                    "is named twice, so its events would count twice",
                ));
            }
        }
        if let Some(results) = results {
            let others = self.events.iter().map(PathBuf::as_path);
            keep_apart(results, others.chain([self.streaming.path()]))?;
            AtomicFile::check(results)?;
        }
        Ok(())
    }

    /// Refuses a run that has weighed none of its events.
    fn check_any_used(&self, results: &Results) -> Result<()> {
        let sums = &results.sums;
        let commonest = sums.skipped.iter().max_by_key(|(_, amount)| amount.events);
        let Some((skip, amount)) = commonest.filter(|_| sums.all.events == 0) else {
            return Ok(());
        };
        let cause = format!(
            "all {} events are skipped, {} of them because {}. No file is written",
            sums.skipped_events(),
            amount.events,
            skip.describe()
        );
        Err(match &self.events[..] {
            [only] => Error::file(only, cause),
            _ => Error::argument(cause),
        })
    }
}

/// Says what the rows of each file count for, where the runs are not merely pooled.
fn tell_factors(total: &Combination, runs: &[(&PathBuf, String)]) -> Result<()> {
    let factors = total.factors()?;
    for (path, run) in runs {
        let stretches = factors.get(run.as_str()).map_or(&[][..], Vec::as_slice);
        for &(Q2Range { from, to }, factor) in stretches {
            let place = match stretches.len() {
                1 => String::new(),
                _ if to == Q2_LIMIT => format!(" from Q2 = {from} on"),
                _ => format!(" from Q2 = {from} to {to}"),
            };
            tell(format_args!(
                "{}: its mc_weight counts {factor:e} times{place}",
                shown(path)
            ));
        }
    }
    Ok(())
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments {
        events, streaming, ..
    } = arguments;
    let mut options = arguments.flags.options()?;
    let selection = arguments.selection.selection()?;
    let sigmas = options.take_cross_sections(events.len())?;
    let results_path = arguments
        .results
        .clone()
        .or(variable(RESULTS_VARIABLE).map(PathBuf::from));
    arguments.check(results_path.as_deref())?;
    let mut output = Output::open(streaming.path(), events)?;
    let wants = Wants {
        scheme: options.scheme,
        particles: !selection.hadrons.is_empty(),
    };
    let open = |path: &PathBuf| EventFile::open(path, wants, &streaming.naming());
    let first = open(&events[0])?;
    let fit =
        Fit::new(Weigher::load(&options)?, &events[0], first.preview()).map_err(first.placing())?;
    fit.check_selection(&selection)?;
    match first.parser().and_then(|parser| parser.table()) {
        Some(table) => tell(&table.report),
        None => tell(format_args!(
            "events: {} of {}",
            first.format_name(),
            fit.source
        )),
    }
    tell(Dialect::Flags.spell(fit.describe()));

    let job = Job {
        streaming,
        layout: Layout::new(&first, &fit, events.len()),
        fit,
        selection,
        writes_results: results_path.is_some(),
    };
    job.sample()?;
    output.write(job.layout.header().as_bytes())?;
    let readers = [Ok(first)].into_iter().chain(events[1..].iter().map(open));
    let mut total = Combination::default();
    let mut runs = Vec::new();
    for (file, (reader, sigma)) in readers.zip(sigmas).enumerate() {
        let reader = reader?;
        let placing = reader.placing();
        let part = job
            .weigh(file, &events[file], reader, sigma, &mut output)
            .map_err(placing)?;
        if job.is_over(&output) {
            return Ok(());
        }
        runs.extend(
            part.parts()
                .map(|own| (&events[file], own.offer.run.clone())),
        );
        let sum = part
            .check_sigma()
            .and_then(|()| total.plus(part, sigma.is_some()));
        total = sum.map_err(|error| Error::file(&events[file], error))?;
    }

    let results = total.results()?;
    arguments.check_any_used(&results)?;
    job.selection.check_any_left(&results)?;
    tell_factors(&total, &runs)?;
    let prepared = results_path
        .as_deref()
        .map(|path| total.prepare(path))
        .transpose()?;
    let is_on_standard_output = output.is_standard();
    let committing = COMMITTING.lock();
    output.finish()?;
    if let Some((file, path)) = prepared.zip(results_path) {
        // The variable may have been set for a Fortran job, whose results must not be lost.
        if let Some(kept) = arguments
            .results
            .is_none()
            .then(|| move_aside(&path))
            .flatten()
        {
            tell(format_args!(
                "The earlier results are kept in {}",
                shown(&kept)
            ));
        }
        file.commit()?;
        tell(format_args!("Results written to {}", shown(&path)));
    }
    drop(committing);
    let table = results.table(Dialect::Flags);
    if is_on_standard_output {
        tell(format_args!("\n{table}"));
        return Ok(());
    }
    print(table).map(drop)
}
