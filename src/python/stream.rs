//! A file of events, in portions of a fixed size.

use super::portion::{Portion, placed};
use super::tree::Entries;
use crate::Options;
use crate::error::{Error, Result};
use crate::sample::survey::Amount;
use crate::stored::ledger::Ledger;
use crate::stored::reader::Reader;
use crate::stored::record::{Chunk, Record};
use crate::stored::roles::Naming;
use crate::weigher::Scheme;
use parking_lot::Mutex;
use pyo3::prelude::*;
use pyo3::types::PyIterator;
use std::collections::VecDeque;
use std::path::PathBuf;

enum Supply {
    Text(Box<Mutex<Reader>>),
    /// An iterator of [`Entries`], and how many entries it has given.
    Tree(Py<PyIterator>, usize),
}

#[pyclass(module = "poldis._native")]
pub(super) struct Stream {
    supply: Supply,
    path: PathBuf,
    scheme: Scheme,
    size: usize,
    skip_unreadable: bool,
    ledger: Ledger,
    /// The file's first unreadable event.
    unreadable: Option<(usize, String)>,
    /// The events that earlier portions have offered.
    offered: Amount,
    /// The records that are read, and not yet in a portion.
    ahead: VecDeque<Record>,
    warnings: Vec<Error>,
}

impl Stream {
    fn is_tree(&self) -> bool {
        matches!(self.supply, Supply::Tree(..))
    }

    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Result<Chunk>>> {
        let (entries, read) = match &mut self.supply {
            Supply::Text(reader) => return Ok(py.detach(|| reader.get_mut().next())),
            Supply::Tree(entries, read) => (entries.bind(py).clone().next(), read),
        };
        let Some(entries) = entries else {
            return Ok(None);
        };
        let entries: Entries = entries?.extract()?;
        entries.chunk(py, &self.path, self.scheme, read).map(Some)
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
        self.ahead.extend(chunk.records);
        Ok(())
    }

    fn description(&mut self) -> String {
        let format = match &mut self.supply {
            Supply::Tree(..) => "HepMC3 tree",
            Supply::Text(reader) => match reader.get_mut().parser.table() {
                Some(table) => return table.report.clone(),
                None => reader.get_mut().parser.format_name(),
            },
        };
        (self.ledger.source).map_or(format.into(), |source| format!("{format} of {source}"))
    }

    fn portion(&mut self) -> Portion {
        let is_tree = self.is_tree();
        let records: Vec<_> = (self.ahead.drain(..self.size.min(self.ahead.len()))).collect();
        let mut offer = self.ledger.offer();
        offer.start = self.offered;
        for record in records.iter().filter(|own| own.event.error_flag == 0) {
            self.offered += Amount::one(record.context.mc_weight);
        }
        offer.end = self.offered;
        let warnings = self.warnings.drain(..);
        Portion {
            warnings: warnings
                .map(|own| placed(own, is_tree).to_string())
                .collect(),
            chunk: Chunk {
                records,
                source: self.ledger.source,
                unreadable: Vec::from_iter(self.unreadable.clone()),
                ..Chunk::default()
            },
            offer,
            is_truncated: self.ledger.is_truncated,
            path: self.path.clone(),
            scheme: self.scheme,
            is_tree,
            description: self.description(),
        }
    }
}

#[pymethods]
impl Stream {
    /// With a `tree`, the events come from that, and the path only names them.
    #[new]
    fn new(
        py: Python,
        path: PathBuf,
        scheme: &str,
        columns: Option<&str>,
        size: usize,
        skip_unreadable: bool,
        tree: Option<Py<PyIterator>>,
    ) -> PyResult<Self> {
        let mut options = Options::default();
        options.set("scheme", scheme)?;
        let naming = columns.map_or(Ok(Naming::default()), Naming::parse);
        let naming = naming.map_err(|cause| Error::argument(format!("columns: {cause}")))?;
        let mut ledger = Ledger::default();
        let supply = match tree {
            Some(_) if columns.is_some() => {
                let cause = "is no table, so `columns` has no meaning for it";
                return Err(Error::file(&path, cause).into());
            }
            Some(tree) => Supply::Tree(tree, 0),
            None => {
                let reader = py.detach(|| Reader::open(&path, options.scheme.into(), &naming))?;
                ledger.source = reader.preview.source;
                Supply::Text(Box::new(Mutex::new(reader)))
            }
        };
        Ok(Self {
            supply,
            path,
            scheme: options.scheme,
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
            let taken = chunk.and_then(|chunk| self.take(chunk));
            taken.map_err(|error| placed(error, self.is_tree()))?;
            py.check_signals()?;
        }
        Ok((!self.ahead.is_empty()).then(|| self.portion()))
    }
}
