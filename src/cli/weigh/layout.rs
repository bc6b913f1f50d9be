//! The columns that `weigh` writes.

use super::events::EventFile;
use crate::cli::rows::{self, Cells};
use crate::error::{Error, Result};
use crate::physics::weight::FullWeight;
use crate::stored::columns::Shape;
use crate::stored::fit::Fit;
use crate::stored::input::Piece;
use crate::stored::names::{Column, FURTHER, USUAL_WEIGHTS, Value, event_columns, weight_columns};
use crate::stored::reader::Parser;
use crate::stored::record::Record;
use crate::stored::table::EventTable;
use std::path::Path;
use std::sync::Arc;

pub struct Layout {
    /// The parser of the first file, if that is text.
    first: Option<Arc<Parser>>,
    events: Vec<Column<Record>>,
    weights: &'static [Column<FullWeight>],
    /// The names of the `weights`, kept apart from a table's own.
    added: Vec<String>,
    is_weak: bool,
    /// Whether rows of generators' files start with the number of their file.
    numbers_files: bool,
}

impl Layout {
    /// The layout for so many `files`, of which `reader` has the first.
    pub fn new(reader: &EventFile, fit: &Fit, files: usize) -> Self {
        let table = reader.parser().and_then(|parser| parser.table());
        let mut first_records = reader.preview().records.iter();
        // With a named beam, later events may turn out to be weak.
        let may_be_weak =
            fit.weigher.options.beam.is_some() && table.is_none_or(EventTable::has_exchanges);
        let is_weak = may_be_weak || first_records.clone().any(|record| fit.is_weak(record));
        let weights = weight_columns(table.is_none() || fit.source.has_densities, is_weak);
        let names: Vec<String> = weights.iter().map(|&(name, _)| name.into()).collect();
        let (usual, further) = names.split_at(USUAL_WEIGHTS);
        let has_densities = first_records.any(|record| record.context.generator_xf.is_some());
        Self {
            first: reader.parser().cloned(),
            events: event_columns(has_densities).collect(),
            weights,
            added: match table {
                Some(table) => [usual, further]
                    .map(|own| rows::apart(&table.columns, own))
                    .concat(),
                None => names,
            },
            is_weak,
            numbers_files: files > 1,
        }
    }

    fn table(&self) -> Option<&EventTable> {
        self.first.as_ref()?.table()
    }

    /// The line that precedes the rows of generators' files. A table has its own.
    pub fn header(&self) -> String {
        let mut names = Vec::from_iter(self.numbers_files.then_some("file"));
        names.extend(self.events.iter().map(|&(name, _)| name));
        names.extend(self.added.iter().map(String::as_str));
        names.extend(FURTHER.map(|(name, _)| name));
        match self.table() {
            Some(_) => String::new(),
            None => names.join(" ") + "\n",
        }
    }

    /// Refuses a further table whose rows would not fit under the first one's header.
    pub fn admit(&self, path: &Path, table: Option<&EventTable>) -> Result<()> {
        let [ours, theirs] = [self.table(), table].map(|table| {
            let columns = &table?.columns;
            Some((&columns.names, columns.delimiter))
        });
        if ours != theirs {
            let first = self
                .first
                .as_ref()
                .map_or("the first file".into(), |own| own.path.to_string_lossy());
            let cause = format!("has other columns than {first}, or another delimiter");
            return Err(
                Error::file(path, cause).with_mend("Weigh them apart, and merge the results")
            );
        }
        Ok(())
    }

    /// Refuses an event whose weights the header has no columns for.
    pub fn check(&self, fit: &Fit, record: &Record) -> std::result::Result<(), &'static str> {
        match !self.is_weak && fit.is_weak(record) {
            true => Err(
                "this event has a Z or a W, and the first ones had not, so the rows have no \
                         columns for its single-spin weights. Give `beam`, and they will",
            ),
            false => Ok(()),
        }
    }

    fn add_weights(&self, cells: &mut Cells, full: &FullWeight) {
        (self.weights.iter()).for_each(|(_, value)| cells.add(value(full)));
    }

    /// A table's lines with their weights. `file` counts from 0.
    pub fn table_rows(
        &self,
        table: &EventTable,
        file: usize,
        piece: &Piece,
        shapes: &[Shape],
        weights: &[FullWeight],
    ) -> Vec<u8> {
        // An unreadable row has weights too, but gets no cells.
        let records =
            (shapes.iter()).filter(|shape| matches!(shape, Shape::Row(_) | Shape::Unreadable));
        let mut readable = records
            .zip(weights)
            .filter(|(shape, _)| **shape != Shape::Unreadable);
        let added = if file == 0 { &self.added[..] } else { &[] };
        rows::extend(&table.columns, piece, shapes, added, &mut |cells| {
            if let Some((_, full)) = readable.next() {
                self.add_weights(cells, full);
            }
        })
    }

    /// A row for each event of a generator's file, the unreadable ones included.
    pub fn event_rows(
        &self,
        fit: &Fit,
        file: usize,
        records: &[Record],
        weights: &[FullWeight],
    ) -> Vec<u8> {
        let mut cells = Cells::new(512 * records.len());
        for (mut record, full) in records.iter().copied().zip(weights) {
            if self.numbers_files {
                cells.add(Value::Whole(file as i64 + 1));
            }
            record.context.lst23 = Some(fit.exchange_of(&record));
            (self.events.iter()).for_each(|(_, value)| cells.add(value(&record)));
            self.add_weights(&mut cells, full);
            (FURTHER.iter()).for_each(|(_, value)| cells.add(value(&record)));
            cells.end_row();
        }
        cells.text
    }
}
