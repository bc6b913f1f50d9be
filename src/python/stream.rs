//! A file of events, in portions of a fixed size.

use super::keywords::reworded;
use super::tree::Entries;
use super::weights::Columns;
use crate::Options;
use crate::error::{Error, Result};
use crate::stored::names::{DENSITY, OWN, Value, own_values};
use crate::stored::reader::{Reader, Request};
use crate::stored::record::{Chunk, Record};
use crate::stored::roles::Naming;
use crate::weigher::Scheme;
use numpy::PyArray1;
use parking_lot::Mutex;
use pyo3::prelude::*;
use pyo3::types::PyIterator;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// Consecutive events of a file. The chunk's source, cross section and beams are those of the file so far.
#[pyclass(frozen, module = "poldis._native")]
pub(super) struct Portion {
    pub chunk: Chunk,
    pub path: PathBuf,
    pub scheme: Scheme,
    /// The same for the portions of one reading of a file, and for no others.
    pub reading: String,
    pub has_nucleons: bool,
    is_tree: bool,
    #[pyo3(get)]
    description: String,
    #[pyo3(get)]
    warnings: Vec<String>,
}

/// A ROOT file has entries where the others have lines.
fn placed(error: Error, is_tree: bool) -> Error {
    let text = error.to_string();
    match text
        .split_once(", line ")
        .filter(|_| is_tree)
        .and_then(|(path, rest)| Some((path, rest.split_once(": ")?)))
    {
        Some((path, (entry, cause))) => {
            Error::file(Path::new(&format!("{path}, entry {entry}")), cause)
        }
        None => error,
    }
}

impl Portion {
    pub fn fault(&self, error: Error) -> Error {
        placed(error, self.is_tree)
    }
}

#[pymethods]
impl Portion {
    /// What the file says of each event, under the command's names.
    fn columns<'py>(&self, py: Python<'py>) -> Columns<'py> {
        let records = &self.chunk.records;
        let rows: Vec<_> = records
            .iter()
            .map(|record| own_values(record, record.context.lst23.unwrap_or(0)))
            .collect();
        let column = |k: usize| {
            let (mut wholes, mut reals) = (Vec::new(), Vec::new());
            for row in &rows {
                match row[k] {
                    Value::Whole(value) => wholes.push(value),
                    Value::Real(value) => reals.push(value),
                }
            }
            if reals.is_empty() {
                PyArray1::from_vec(py, wholes).into_any()
            } else {
                PyArray1::from_vec(py, reals).into_any()
            }
        };
        let is_known = |name: &str| match name {
            "event" => records.iter().any(|record| record.number.is_some()),
            "nucleon" => self.has_nucleons,
            _ => true,
        };
        let known = OWN
            .into_iter()
            .enumerate()
            .filter(|(_, name)| is_known(name));
        let mut columns: Columns = known.map(|(k, name)| (name.into(), column(k))).collect();
        if self.scheme.is_by_flavour()
            && self.chunk.source.is_some_and(|source| source.has_densities)
        {
            let densities = records
                .iter()
                .map(|record| record.context.generator_xf.unwrap_or(0.0));
            columns.push((
                DENSITY.into(),
                PyArray1::from_iter(py, densities).into_any(),
            ));
        }
        columns
    }
}

enum Supply {
    Text(Box<Mutex<Reader>>),
    /// It yields [`Entries`], of which so many have been read.
    Tree(Py<PyIterator>, usize),
}

#[pyclass(module = "poldis._native")]
pub(super) struct Stream {
    supply: Supply,
    path: PathBuf,
    scheme: Scheme,
    reading: String,
    size: usize,
    skip_unreadable: bool,
    /// All but the records, which are in `ahead`.
    so_far: Chunk,
    ahead: VecDeque<Record>,
    warnings: Vec<String>,
}

impl Stream {
    fn is_tree(&self) -> bool {
        matches!(self.supply, Supply::Tree(..))
    }

    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Result<Chunk>>> {
        Ok(match &mut self.supply {
            Supply::Text(reader) => py.detach(|| reader.get_mut().next()),
            Supply::Tree(entries, read) => match entries.bind(py).clone().next().transpose()? {
                Some(entries) => Some(entries.extract::<Entries>()?.chunk(
                    py,
                    &self.path,
                    self.scheme,
                    read,
                )?),
                None => None,
            },
        })
    }

    fn take(&mut self, chunk: Chunk) -> Result<()> {
        let (path, all) = (self.path.as_path(), &mut self.so_far);
        if let (Some(source), Some(first)) = (chunk.source, chunk.records.first()) {
            all.source
                .get_or_insert(source)
                .admit(&source)
                .map_err(|cause| Error::at_line(path, first.line, cause))?;
        }
        (all.sigma, all.s, all.cut) = (
            chunk.sigma.or(all.sigma),
            (all.s.0 + chunk.s.0, all.s.1 + chunk.s.1),
            chunk.cut.or(all.cut),
        );
        let mut doubts = Vec::new();
        if let Some((line, fault)) = chunk
            .unreadable
            .first()
            .filter(|_| all.unreadable.is_empty())
        {
            let error = Error::at_line(path, *line, fault);
            if !self.skip_unreadable {
                return Err(error.with_mend("Mend it, or give skip_unreadable=True"));
            }
            doubts.push(error.with_mend("This and any other unreadable event is skipped"));
            all.unreadable.push((*line, fault.clone()));
        }
        doubts.extend(chunk.cut.map(|(line, sign)| {
            Error::at_line(path, line, sign).with_mend("The file may be cut short")
        }));
        let is_tree = self.is_tree();
        self.warnings.extend(
            doubts
                .into_iter()
                .map(|doubt| reworded(&placed(doubt, is_tree))),
        );
        self.ahead.extend(chunk.records);
        Ok(())
    }

    fn portion(&mut self) -> Portion {
        let records = self
            .ahead
            .drain(..self.size.min(self.ahead.len()))
            .collect();
        let Chunk {
            source,
            sigma,
            s,
            cut,
            ..
        } = self.so_far;
        let of_source =
            |format: &str| source.map_or(format.into(), |source| format!("{format} of {source}"));
        let (description, has_nucleons) = match &mut self.supply {
            Supply::Tree(..) => (of_source("HepMC3 tree"), true),
            Supply::Text(reader) => {
                let parser = &reader.get_mut().parser;
                let table = parser
                    .table()
                    .map(|table| (table.report.clone(), table.has_nucleons()));
                table.unwrap_or_else(|| (of_source(parser.format_name()), true))
            }
        };
        Portion {
            chunk: Chunk {
                records,
                source,
                sigma,
                s,
                cut,
                unreadable: self.so_far.unreadable.clone(),
            },
            path: self.path.clone(),
            scheme: self.scheme,
            reading: self.reading.clone(),
            has_nucleons,
            is_tree: self.is_tree(),
            description,
            warnings: std::mem::take(&mut self.warnings),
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
        let naming = columns
            .map(Naming::parse)
            .transpose()
            .map_err(|cause| Error::argument(format!("columns: {cause}")))?;
        let request = Request {
            scheme: options.scheme,
            naming: naming.unwrap_or_default(),
            ..Request::default()
        };
        let (supply, source) = match tree {
            Some(_) if columns.is_some() => {
                return Err(
                    Error::file(&path, "is no table, so columns has no meaning for it").into(),
                );
            }
            Some(tree) => (Supply::Tree(tree, 0), None),
            None => {
                let reader = py.detach(|| Reader::open(&path, &request))?;
                let source = reader.preview.source;
                (Supply::Text(Box::new(Mutex::new(reader))), source)
            }
        };
        Ok(Self {
            supply,
            path,
            scheme: options.scheme,
            reading: crate::files::atomic::unique_id(),
            size,
            skip_unreadable,
            so_far: Chunk {
                source,
                ..Chunk::default()
            },
            ahead: VecDeque::new(),
            warnings: Vec::new(),
        })
    }

    fn next(&mut self, py: Python) -> PyResult<Option<Portion>> {
        // One event more, so that the last portion knows how the file ends.
        while self.ahead.len() <= self.size
            && let Some(chunk) = self.next_chunk(py)?
        {
            chunk
                .and_then(|chunk| self.take(chunk))
                .map_err(|error| placed(error, self.is_tree()))?;
            py.check_signals()?;
        }
        Ok((!self.ahead.is_empty()).then(|| self.portion()))
    }
}
