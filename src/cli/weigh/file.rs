//! Weighs one file: writes its rows, and keeps its sums.

use super::events::{Block, EventFile};
use super::layout::Layout;
use crate::cli::console::warn;
use crate::cli::output::{Output, Streaming};
use crate::cli::pipeline;
use crate::error::{Error, Result};
use crate::physics::weight::FullWeight;
use crate::sample::bias::Bias;
use crate::sample::selection::Selection;
use crate::sample::{Combination, Sample};
use crate::stored::fit::Fit;
use crate::stored::ledger::Ledger;
use crate::stored::record::Chunk;
use std::path::Path;

/// What is the same for all files.
pub struct Job<'a> {
    pub streaming: &'a Streaming,
    pub fit: Fit,
    pub layout: Layout,
    pub selection: Selection,
    pub writes_results: bool,
}

/// What a worker makes of some events' text.
struct Converted {
    chunk: Chunk,
    weights: Vec<FullWeight>,
    sample: Sample,
    rows: Vec<u8>,
}

impl Job<'_> {
    /// Once the reader of standard output has left, only a results file is worth going on for.
    pub fn is_over(&self, output: &Output) -> bool {
        output.is_abandoned() && !self.writes_results
    }

    /// An empty sample with the bins booked.
    pub fn sample(&self) -> Result<Sample> {
        let mut sample = Sample::new(&self.fit.weigher);
        self.selection.prepare(&mut sample)?;
        Ok(sample)
    }

    fn convert(&self, path: &Path, file: usize, block: Block) -> Result<Converted> {
        let Self { fit, layout, .. } = self;
        let (chunk, as_text) = match block {
            Block::Text(parser, text) => {
                let (chunk, shapes) = parser.parse(&text)?;
                (chunk, Some((parser, text, shapes)))
            }
            Block::Read(chunk) => (*chunk, None),
        };
        fit.check(path, &chunk)?;
        let mut sample = self.sample()?;
        let mut weights = Vec::with_capacity(chunk.records.len());
        for (record, particles) in chunk.records.iter().zip(&chunk.particles) {
            let place = record.line as u64;
            let full = fit.keep_selected(&mut sample, place, record, particles, &self.selection);
            let full = full.map_err(|error| Error::at_line(path, record.line, error))?;
            if full.weight.status == 0 {
                let checked = layout.check(fit, record);
                checked.map_err(|cause| Error::at_line(path, record.line, cause))?;
            }
            weights.push(full);
        }
        let rows = if let Some((parser, text, shapes)) = &as_text
            && let Some(table) = parser.table()
        {
            layout.table_rows(table, file, &text.piece, shapes, &weights)
        } else {
            layout.event_rows(fit, file, &chunk.records, &weights)
        };
        Ok(Converted {
            chunk,
            weights,
            sample,
            rows,
        })
    }

    /// Writes the rows of the file with this index, and returns its run, which has the cross
    /// section `sigma` if the user has given one.
    pub fn weigh(
        &self,
        file: usize,
        path: &Path,
        mut reader: EventFile,
        sigma: Option<f64>,
        output: &mut Output,
    ) -> Result<Combination> {
        let parser = reader.parser().cloned();
        let table = parser.as_ref().and_then(|parser| parser.table());
        self.layout.admit(path, table)?;
        let placing = reader.placing();
        let progress = reader.progress(output);
        let mut sample = self.sample()?;
        let mut ledger = Ledger::default();
        let mut nucleon = None;
        let mut unreadable = 0;
        let next = || reader.next_block();
        let convert = |block| self.convert(path, file, block);
        pipeline::in_order(self.streaming.threads(), next, convert, |done| {
            let faults = done.chunk.unreadable.iter();
            let faults = faults.map(|(line, fault)| placing(Error::at_line(path, *line, fault)));
            self.streaming.report(faults, &mut unreadable);
            for (record, full) in done.chunk.records.iter().zip(&done.weights) {
                if full.weight.status == 0 {
                    let checked = self.fit.check_nucleon(&record.event, &mut nucleon);
                    checked.map_err(|cause| Error::at_line(path, record.line, cause))?;
                }
            }
            ledger.note(path, &done.chunk)?.iter().for_each(warn);
            sample.append(&done.sample);
            output.write(&done.rows)?;
            if let Some(progress) = &progress {
                progress.show(sample.events(), "events");
            }
            Ok(!self.is_over(output))
        })?;
        drop(progress);
        if !self.is_over(output) {
            let things = table.map_or("events", |_| "rows");
            self.streaming.allow(path, unreadable, things)?;
        }
        if ledger.is_truncated {
            sample.biases.insert(Bias::Truncated);
        }
        let mut offer = ledger.offer();
        sigma.inspect(|&sigma| offer.give(sigma));
        Ok(self.fit.part(&sample, offer, true))
    }
}
