//! What Python asks of a sample.

use super::events::Given;
use super::keywords::reworded;
use super::pool::{self, Filling, Pool};
use super::weigher::Fit;
use crate::error::{Error, Result};
use crate::quoting::printable;
use crate::sample::binned::Binned;
use crate::sample::results::Results;
use crate::sample::tally::Tally;
use numpy::PyReadonlyArray1;
use parking_lot::Mutex;
use pyo3::prelude::*;
use std::path::{Path, PathBuf};

/// A number, a title and edges.
type Booking = (i32, String, Vec<f64>);
type Entries<'py> = (
    Booking,
    PyReadonlyArray1<'py, i64>,
    PyReadonlyArray1<'py, f64>,
);
/// Events and entries; then A_LL, A_1 and A_N, each with its statistical and its density error.
type Row = ([u64; 2], [[f64; 3]; 3]);

#[pyclass(frozen, module = "poldis._native")]
pub(super) struct Sample(Mutex<Pool>);

#[pyfunction]
pub fn check_booking(title: &str, edges: Vec<f64>) -> PyResult<()> {
    if title.chars().count() > crate::sample::MAX_TITLE {
        return Err(Error::argument(format!(
            "title has more than {} characters",
            crate::sample::MAX_TITLE
        ))
        .into());
    }
    Ok(Binned::check_edges(&edges).map_err(|error| Error::argument(format!("edges: {error}")))?)
}

/// What cannot be known is NaN, where C has a zero.
fn row(results: &Results, tally: &Tally, subset: usize) -> Row {
    let ensemble = results.ensemble.as_ref();
    let (both, single) = (tally.asymmetry(ensemble), tally.single_spin(ensemble));
    let has_mean = tally.events > 0 && tally.count() != 0.0;
    let known = [
        has_mean,
        has_mean && tally.events > 1,
        has_mean && tally.density_errors(ensemble).is_some(),
    ];
    let values = [
        [
            both.a_ll[subset],
            both.a_ll_error[subset],
            both.a_ll_density_error,
        ],
        [
            both.a_1[subset],
            both.a_1_error[subset],
            both.a_1_density_error,
        ],
        [
            single.a_n[subset],
            single.a_n_error[subset],
            single.a_n_density_error,
        ],
    ];
    (
        [tally.events, both.entries],
        values.map(|three| std::array::from_fn(|k| if known[k] { three[k] } else { f64::NAN })),
    )
}

impl Sample {
    fn of(results: Option<Results>) -> Self {
        Self(Mutex::new(Pool::of(results)))
    }

    fn optional(&self, py: Python) -> Result<Option<Results>> {
        py.detach(|| self.0.lock().results())
    }

    fn results(&self, py: Python) -> Result<Results> {
        self.optional(py)?
            .ok_or_else(|| Error::argument("the sample has no events. Add some first"))
    }
}

#[pymethods]
impl Sample {
    /// From what [`Self::text`] gave.
    #[new]
    fn new(text: Option<&str>) -> PyResult<Self> {
        Ok(Self::of(
            text.map(|text| Results::parse(Path::new("the pickled sample"), text))
                .transpose()?,
        ))
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf) -> PyResult<Self> {
        Ok(Self::of(Some(py.detach(|| Results::read(&path))?)))
    }

    /// The content of its results file, if it has events.
    fn text(&self, py: Python) -> PyResult<Option<String>> {
        let Some(results) = self.optional(py)? else {
            return Ok(None);
        };
        let mut bytes = Vec::new();
        results.write_to(&mut bytes)?;
        Ok(Some(String::from_utf8(bytes)?))
    }

    /// `sigma` is the generated cross section of the events that are used.
    fn write(&self, py: Python, path: PathBuf, sigma: Option<f64>) -> PyResult<()> {
        let mut results = self.results(py)?;
        if let Some(sigma0) = sigma.map(|sigma| sigma * results.mean_u()) {
            results.runs.iter_mut().for_each(|run| run.sigma0 = sigma0);
        }
        Ok(py.detach(|| results.write(&path))?)
    }

    fn plus(&self, py: Python, other: &Self) -> PyResult<Self> {
        Ok(Self::of(pool::sum(
            self.optional(py)?,
            other.optional(py)?,
        )?))
    }

    fn add(
        &self,
        py: Python,
        fit: &Fit,
        events: Given,
        first: PyReadonlyArray1<f64>,
        selected: Option<PyReadonlyArray1<bool>>,
        entries: Vec<Entries>,
    ) -> PyResult<()> {
        let mut fillings = Vec::new();
        for ((id, title, edges), offsets, values) in &entries {
            fillings.push(Filling {
                id: *id,
                title,
                edges,
                offsets: offsets.as_slice()?,
                values: values.as_slice()?,
            });
        }
        let selected = selected
            .as_ref()
            .map(|selected| selected.as_slice())
            .transpose()?;
        let (events, first) = (events.events(), first.as_slice()?);
        Ok(py.detach(|| self.0.lock().add(fit, events, first, selected, &fillings))?)
    }

    fn is_empty(&self, py: Python) -> PyResult<bool> {
        Ok(self.optional(py)?.is_none())
    }

    fn bookings(&self, py: Python) -> PyResult<Vec<Booking>> {
        Ok(self
            .results(py)?
            .booked
            .into_iter()
            .map(|(id, binned)| (id, binned.title, binned.edges))
            .collect())
    }

    fn subsets(&self, py: Python) -> PyResult<Vec<String>> {
        Ok(self.results(py)?.subsets)
    }

    fn table(&self, py: Python) -> PyResult<String> {
        // The other lines may hold the user's own titles.
        let line = |line: &str| {
            if line.starts_with("CAUTION") || line.starts_with("Note") {
                reworded(&line)
            } else {
                line.into()
            }
        };
        Ok(self
            .results(py)?
            .to_string()
            .split_inclusive('\n')
            .map(line)
            .collect())
    }

    /// The reasons to distrust its asymmetries.
    fn warnings(&self, py: Python) -> PyResult<Vec<String>> {
        let results = self.results(py)?;
        let cautions = results
            .all_cautions()
            .into_iter()
            .map(|caution| caution.to_string());
        let caveats = results
            .conditions
            .caveats
            .iter()
            .map(|caveat| printable(&format!("a set of this sample: {caveat}")));
        let all = results.banners().into_iter().chain(cautions).chain(caveats);
        Ok(all.map(|warning| reworded(&warning)).collect())
    }

    /// Of all events. Subsets count from 0.
    fn asymmetry(&self, py: Python, subset: usize) -> PyResult<Row> {
        let results = self.results(py)?;
        Ok(row(&results, &results.all, subset))
    }

    /// The edges and the rows of a booked asymmetry, or else of the bins of x or Q² with this title.
    fn bins(
        &self,
        py: Python,
        id: Option<i32>,
        title: &str,
        subset: usize,
    ) -> PyResult<Option<(Vec<f64>, Vec<Row>)>> {
        let results = self.results(py)?;
        let standard = || {
            [&results.x, &results.q2]
                .into_iter()
                .find(|binned| binned.title.eq_ignore_ascii_case(title))
        };
        let binned = id.map_or_else(standard, |id| results.booked.get(&id));
        Ok(binned.map(|binned| {
            (
                binned.edges.clone(),
                binned
                    .bins
                    .iter()
                    .map(|bin| row(&results, bin, subset))
                    .collect(),
            )
        }))
    }
}
