//! `poldis weigh`: a row with weights for each stored event, and the results.

mod layout;
mod part;
mod total;

use super::flags::Flags;
use super::output::{Output, Progress, Streaming};
use super::{keep_apart, pipeline, print, tell};
use crate::error::{Error, Result};
use crate::files::atomic::AtomicFile;
use crate::physics::event::Nucleon;
use crate::quoting::printable;
use crate::sample::bias::Bias;
use crate::stored::reader::{Block, Reader, Request};
use crate::stored::weighing::Weighing;
use layout::Layout;
use part::Part;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use total::Total;

#[derive(clap::Args)]
#[command(after_help = "\
HepMC3, HepMC2, eic-smear text (PEPSI, DJANGOH, Pythia 6) and LUND give a row for each event.
A table keeps its rows. It needs the columns x, y, q2, lst24 and lst25, and for first-order events
xp, zq and phi; with --scheme inclusive, only x, y and q2. It may have lst21, lst22, lst23, weight
and parl24.
Added are a_ll, r, d, pol_1..3 (Delta F/F), w_ll_1..3 and w_a1_1..3 (the weights for A_LL and
A_1), and skip (0, or why the event has no weight); then u and, with the Z or the W, w_n_1..3.
An asymmetry is the mean of its weight, with each event counted mc_weight * u times.")]
pub struct Arguments {
    /// Files of events, plain or gzip; - for standard input
    #[arg(required = true)]
    events: Vec<PathBuf>,
    #[command(flatten)]
    streaming: Streaming,
    /// Also write a results file
    #[arg(long, value_name = "FILE")]
    results: Option<PathBuf>,
    /// The files are bins of Q2: count each by its cross section, which is its own or is given in pb
    #[arg(long, value_name = "PB,PB,...", num_args = 0..=1, require_equals = true, value_delimiter = ',', value_parser = cross_section)]
    cross_sections: Option<Vec<f64>>,
    #[command(flatten)]
    flags: Flags,
}

fn cross_section(text: &str) -> std::result::Result<f64, &'static str> {
    crate::files::text::number(text.trim())
        .filter(|sigma| (1e-30..1e30).contains(sigma))
        .ok_or("it must be a positive number")
}

impl Arguments {
    /// Finds now what would otherwise fail after hours.
    fn check(&self) -> Result<()> {
        let mut seen = BTreeSet::new();
        for path in &self.events {
            let is_standard = path == Path::new("-");
            let found = if is_standard {
                Ok(())
            } else {
                path.metadata().map(drop)
            };
            found.map_err(|error| Error::file(path, format!("cannot be read: {error}")))?;
            if !seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                return Err(Error::file(
                    path,
                    "is named twice, so its events would count twice",
                ));
            }
        }
        let (files, given) = (
            self.events.len(),
            self.cross_sections.as_ref().map_or(0, Vec::len),
        );
        if given != 0 && given != files {
            return Err(Error::argument(format!(
                "--cross-sections has {given} values for {files} files"
            )));
        }
        if let Some(results) = &self.results {
            keep_apart(
                results,
                self.events
                    .iter()
                    .map(PathBuf::as_path)
                    .chain([self.streaming.path()]),
            )?;
            AtomicFile::check(results)?;
        }
        Ok(())
    }
}

/// What is the same for all files.
struct Job<'a> {
    arguments: &'a Arguments,
    weighing: Weighing,
    layout: Layout,
}

impl Job<'_> {
    /// Once the reader of standard output has left, only a results file is worth going on for.
    fn is_over(&self, output: &Output) -> bool {
        output.is_abandoned() && self.arguments.results.is_none()
    }

    /// Writes the rows of the file with this index, and returns its sums.
    fn weigh(&self, file: usize, mut reader: Reader, output: &mut Output) -> Result<Part> {
        let (
            Self {
                weighing, layout, ..
            },
            streaming,
        ) = (self, &self.arguments.streaming);
        let (parser, mut progress) = (reader.parser.clone(), Progress::new(&reader.input, output));
        let (path, mut part, mut unreadable) = (parser.path.as_path(), Part::new(weighing), 0);
        layout.admit(&parser)?;
        let convert = |block: Block| {
            let (chunk, shapes) = parser.parse(&block)?;
            let (sums, weights) = Part::of(weighing, path, &chunk)?;
            chunk
                .records
                .iter()
                .zip(&weights)
                .try_for_each(|(record, full)| layout.check(&parser, weighing, record, full))?;
            let text = layout.table_rows(&parser, file, &block.piece, &shapes, &weights);
            let text =
                text.unwrap_or_else(|| layout.event_rows(weighing, file, &chunk.records, &weights));
            Ok((text, sums, chunk.unreadable, chunk.cut))
        };
        pipeline::in_order(
            streaming.threads(),
            || reader.next_block(),
            convert,
            |(text, sums, faults, cut)| {
                streaming.report(path, &faults, &mut unreadable);
                part.append(&sums, path)?;
                if let Some((line, sign)) = cut {
                    tell(format_args!(
                        "poldis: warning: {}: the file may be cut short.",
                        Error::at_line(path, line, sign)
                    ));
                    part.sample.sums.biases.insert(Bias::Truncated);
                }
                output.write(&text)?;
                progress.show(part.sample.sums.all.events, "events");
                Ok(!self.is_over(output))
            },
        )?;
        drop(progress);
        if !self.is_over(output) {
            streaming.allow(
                path,
                unreadable,
                if parser.table().is_some() {
                    "rows"
                } else {
                    "events"
                },
            )?;
        }
        Ok(part)
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments {
        events,
        streaming,
        results,
        flags,
        ..
    } = arguments;
    let (settings, options) = (flags.settings(), flags.options()?);
    arguments.check()?;
    let mut output = Output::open(streaming.path(), events)?;
    let nucleon = if settings.target_z == 0.0 {
        Nucleon::Neutron
    } else {
        Nucleon::Proton
    };
    let request = Request {
        scheme: options.scheme,
        nucleon,
        naming: streaming.naming(),
    };
    let first = Reader::open(&events[0], &request)?;
    let weighing = Weighing::new(
        &settings,
        &options,
        flags.target.is_some(),
        &events[0],
        &first.preview,
    )?;
    match first.parser.table() {
        Some(table) if settings.by_nucleon && !table.has_nucleons() => {
            return Err(Error::file(
                &events[0],
                "has no column lst22, which --by-nucleon needs",
            ));
        }
        Some(table) => tell(&table.report),
        None => tell(format_args!(
            "events: {} of {}",
            first.parser.format_name(),
            weighing.source
        )),
    }
    tell(weighing.describe());

    let layout = Layout::new(&first, &weighing, events.len(), options.beam.is_some());
    output.write(layout.header().as_bytes())?;
    let mut total = Total::new(&weighing, arguments.cross_sections.clone());
    let job = Job {
        arguments,
        weighing,
        layout,
    };
    let others = events[1..].iter().map(|path| Reader::open(path, &request));
    for (file, reader) in [Ok(first)].into_iter().chain(others).enumerate() {
        let part = job.weigh(file, reader?, &mut output)?;
        if job.is_over(&output) {
            return Ok(());
        }
        total.add(&events[file], part)?;
    }

    let (summary, to_standard) = (total.results()?, output.is_standard());
    output.finish()?;
    if let Some(results) = results {
        summary.write(results)?;
        tell(format_args!(
            "Results written to {}",
            printable(&results.display().to_string())
        ));
    }
    if to_standard {
        tell(format_args!("\n{summary}"))
    } else {
        _ = print(summary.to_string().as_bytes())?
    }
    Ok(())
}
