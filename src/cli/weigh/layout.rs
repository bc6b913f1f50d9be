//! The columns that `weigh` writes.

use crate::cli::rows::{self, Cells};
use crate::cli::tell;
use crate::error::{Error, Result};
use crate::physics::electroweak::Exchange;
use crate::physics::skip::Skip;
use crate::physics::weight::FullWeight;
use crate::stored::columns::Shape;
use crate::stored::input::Piece;
use crate::stored::names::{ADDED, DENSITY, FURTHER, OWN, Value, own_values, weight_values};
use crate::stored::reader::{Parser, Reader};
use crate::stored::record::Record;
use crate::stored::weighing::Weighing;
use std::sync::Arc;

pub struct Layout {
    /// That of the first file.
    first: Arc<Parser>,
    added: Vec<String>,
    /// How many of [`FURTHER`] are written.
    further: usize,
    /// Whether rows of generators' files start with the number of their file.
    numbers_files: bool,
    has_densities: bool,
}

fn is_weak(weighing: &Weighing, record: &Record) -> bool {
    Exchange::from_code(weighing.exchange_of(record))
        .is_some_and(|exchange| exchange != Exchange::Photon)
}

impl Layout {
    /// For `files` files, of which `reader` has the first. With a `named_beam`, later events
    /// may turn out to be weak.
    pub fn new(reader: &Reader, weighing: &Weighing, files: usize, named_beam: bool) -> Self {
        let (table, source) = (reader.parser.table(), weighing.source);
        let is_weak = reader
            .preview
            .records
            .iter()
            .any(|record| record.skip.is_none() && is_weak(weighing, record))
            || (named_beam && table.is_none_or(|table| table.has_exchanges()));
        let further = if is_weak {
            FURTHER.len()
        } else {
            usize::from(table.is_none() || source.has_densities)
        };
        let mut added = Vec::new();
        for names in [&ADDED[..], &FURTHER[..further]] {
            let plain = || {
                (
                    names.iter().map(|&name| name.into()).collect(),
                    String::new(),
                )
            };
            let (names, suffix) =
                table.map_or_else(plain, |table| rows::apart(&table.columns, names));
            if let Some(first) = names.first().filter(|_| !suffix.is_empty()) {
                tell(format_args!(
                    "The added columns from {first} on end in {suffix}, for the table has some of their names."
                ));
            }
            added.extend(names);
        }
        let has_densities = reader
            .preview
            .records
            .iter()
            .any(|record| record.context.generator_xf.is_some());
        Self {
            first: reader.parser.clone(),
            added,
            further,
            numbers_files: files > 1,
            has_densities,
        }
    }

    /// The line that precedes the rows of generators' files. A table has its own.
    pub fn header(&self) -> String {
        let (file, density) = (
            self.numbers_files.then_some("file"),
            self.has_densities.then_some(DENSITY),
        );
        let own: Vec<_> = file.into_iter().chain(OWN).chain(density).collect();
        if self.first.table().is_some() {
            String::new()
        } else {
            format!("{} {}\n", own.join(" "), self.added.join(" "))
        }
    }

    /// Refuses a further table whose rows would not fit under the first one's header.
    pub fn admit(&self, parser: &Parser) -> Result<()> {
        let form = |parser: &Parser| {
            parser
                .table()
                .map(|table| (table.columns.names.clone(), table.columns.delimiter))
        };
        if form(parser) != form(&self.first) {
            let cause = format!(
                "has other columns than {}, or another delimiter",
                self.first.path.display()
            );
            return Err(Error::file(&parser.path, cause)
                .with_mend("Weigh them apart, and merge the results"));
        }
        Ok(())
    }

    /// Refuses an event whose weights the header has no columns for.
    pub fn check(
        &self,
        parser: &Parser,
        weighing: &Weighing,
        record: &Record,
        full: &FullWeight,
    ) -> Result<()> {
        if self.further < FURTHER.len() && full.weight.status == 0 && is_weak(weighing, record) {
            let cause = "this event has a Z or a W, and the first ones had not, so the rows have no columns for its single-spin weights";
            return Err(Error::at_line(&parser.path, record.line, cause)
                .with_mend("Give --beam, and they will"));
        }
        Ok(())
    }

    fn add_weights(&self, cells: &mut Cells, full: &FullWeight) {
        let values = weight_values(full);
        let (added, further) = values.split_at(ADDED.len() - 1);
        added.iter().for_each(|&value| cells.real(value));
        cells.whole(full.weight.status.into());
        further[..self.further]
            .iter()
            .for_each(|&value| cells.real(value));
    }

    /// A table's lines with their weights. `file` counts from 0.
    pub fn table_rows(
        &self,
        parser: &Parser,
        file: usize,
        piece: &Piece,
        shapes: &[Shape],
        weights: &[FullWeight],
    ) -> Option<Vec<u8>> {
        let mut readable = weights
            .iter()
            .filter(|full| full.weight.status != Skip::Unreadable as i32);
        let mut fill = |cells: &mut Cells| {
            readable
                .next()
                .into_iter()
                .for_each(|full| self.add_weights(cells, full))
        };
        Some(rows::extend(
            &parser.table()?.columns,
            piece,
            shapes,
            if file == 0 { &self.added } else { &[] },
            &mut fill,
        ))
    }

    /// A row for each event of a generator's file, the unreadable ones included.
    pub fn event_rows(
        &self,
        weighing: &Weighing,
        file: usize,
        records: &[Record],
        weights: &[FullWeight],
    ) -> Vec<u8> {
        let mut cells = Cells::new(512 * records.len());
        for (record, full) in records.iter().zip(weights) {
            if self.numbers_files {
                cells.whole(file as i64 + 1);
            }
            for value in own_values(record, weighing.exchange_of(record)) {
                match value {
                    Value::Whole(value) => cells.whole(value),
                    Value::Real(value) => cells.real(value),
                }
            }
            if self.has_densities {
                cells.real(record.context.generator_xf.unwrap_or(0.0));
            }
            self.add_weights(&mut cells, full);
            cells.end_row();
        }
        cells.text
    }
}
