//! A file of events, in portions of a fixed size.

use super::foreign::Foreign;
use super::portion::{Portion, placed};
use crate::Options;
use crate::error::{Error, Result};
use crate::sample::survey::Amount;
use crate::stored::ledger::Ledger;
use crate::stored::particles::Particle;
use crate::stored::reader::Reader;
use crate::stored::record::{Chunk, Record, Wants};
use crate::stored::roles::Naming;
use parking_lot::Mutex;
use pyo3::prelude::*;
use pyo3::types::PyIterator;
use std::collections::VecDeque;
use std::path::PathBuf;

enum Supply {
    Text(Box<Mutex<Reader>>),
    Foreign(Foreign),
}

#[pyclass(module = "poldis._native")]
pub(super) struct Stream {
    supply: Supply,
    path: PathBuf,
    wants: Wants,
    size: usize,
    skip_unreadable: bool,
    ledger: Ledger,
    /// The file's first unreadable event.
    unreadable: Option<(usize, String)>,
    /// The events that earlier portions have offered.
    offered: Amount,
    /// The records that are read and not yet in a portion, with their particles.
    ahead: VecDeque<(Record, Vec<Particle>)>,
    warnings: Vec<Error>,
}

impl Stream {
    fn has_entries(&self) -> bool {
        matches!(self.supply, Supply::Foreign(_))
    }

    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Chunk>> {
        match &mut self.supply {
            Supply::Text(reader) => Ok(py.detach(|| reader.get_mut().next()).transpose()?),
            Supply::Foreign(foreign) => foreign.next(py),
        }
    }

    fn take(&mut self, chunk: Chunk) -> Result<()> {
        if let (None, Some((line, fault))) = (&self.unreadable, chunk.unreadable.first()) {
            let error = Error::at_line(&self.path, *line, fault);
            if !self.skip_unreadable {
                return Err(error.with_mend("Mend it, or give skip_unreadable=True"));
            }
            (self.warnings).push(error.with_mend("This and any other unreadable event is skipped"));
            self.unreadable = Some((*line, fault.clone()));
        }
        self.warnings.extend(self.ledger.note(&self.path, &chunk)?);
        self.ahead
            .extend(chunk.records.into_iter().zip(chunk.particles));
        Ok(())
    }

    fn description(&mut self) -> String {
        let format = match &mut self.supply {
            Supply::Foreign(foreign) => &foreign.format[..],
            Supply::Text(reader) => match reader.get_mut().parser.table() {
                Some(table) => return table.report.clone(),
                None => reader.get_mut().parser.format_name(),
            },
        };
        (self.ledger.source).map_or(format.into(), |source| format!("{format} of {source}"))
    }

    fn portion(&mut self) -> Portion {
        let has_entries = self.has_entries();
        let size = self.size.min(self.ahead.len());
        let (records, particles): (Vec<_>, _) = self.ahead.drain(..size).unzip();
        let mut offer = self.ledger.offer();
        offer.start = self.offered;
        for record in records.iter().filter(|own| own.event.error_flag == 0) {
            self.offered += Amount::one(record.context.mc_weight);
        }
        offer.end = self.offered;
        let warnings = self.warnings.drain(..);
        Portion {
            warnings: warnings
                .map(|own| placed(own, has_entries).to_string())
                .collect(),
            chunk: Chunk {
                records,
                particles,
                source: self.ledger.source,
                unreadable: Vec::from_iter(self.unreadable.clone()),
                ..Chunk::default()
            },
            offer,
            is_truncated: self.ledger.is_truncated,
            path: self.path.clone(),
            scheme: Some(self.wants.scheme),
            has_particles: self.wants.particles,
            has_entries,
            description: self.description(),
        }
    }
}

#[pymethods]
impl Stream {
    /// With `entries`, the events come from those, and the path only names them.
    #[new]
    #[expect(clippy::too_many_arguments, reason = "these are Python's arguments")]
    fn new(
        py: Python,
        path: PathBuf,
        scheme: &str,
        particles: bool,
        columns: Option<&str>,
        size: usize,
        skip_unreadable: bool,
        entries: Option<Py<PyIterator>>,
    ) -> PyResult<Self> {
        let mut options = Options::default();
        options.set("scheme", scheme)?;
        let naming = columns.map_or(Ok(Naming::default()), Naming::parse);
        let naming = naming.map_err(|cause| Error::argument(format!("columns: {cause}")))?;
        let mut ledger = Ledger::default();
        let wants = Wants {
            scheme: options.scheme,
            particles,
        };
        let supply = match entries {
            Some(_) if columns.is_some() => {
                let cause = "is no table, so `columns` has no meaning for it";
                return Err(Error::file(&path, cause).into());
            }
            Some(entries) => Supply::Foreign(Foreign::new(entries, &path, wants)),
            None => {
                let reader = py.detach(|| Reader::open(&path, wants, &naming))?;
                ledger.source = reader.preview.source;
                Supply::Text(Box::new(Mutex::new(reader)))
            }
        };
        Ok(Self {
            supply,
            path,
            wants,
            size,
            skip_unreadable,
            ledger,
            unreadable: None,
            offered: Amount::default(),
            ahead: VecDeque::new(),
            warnings: Vec::new(),
        })
    }

    fn next(&mut self, py: Python) -> PyResult<Option<Portion>> {
        // One event more is read, so that the last portion knows how the file ends.
        while self.ahead.len() <= self.size
            && let Some(chunk) = self.next_chunk(py)?
        {
            let taken = self.take(chunk);
            taken.map_err(|error| placed(error, self.has_entries()))?;
            py.check_signals()?;
        }
        Ok((!self.ahead.is_empty()).then(|| self.portion()))
    }
}
