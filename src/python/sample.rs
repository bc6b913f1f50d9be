//! Python's sample, which is a [`Combination`] that also takes weighed events.

use super::events::{Events, Given};
use super::fitted::Fitted;
use super::interrupts::in_blocks;
use super::weigher::{Keywords, options};
use crate::Combination;
use crate::error::{Error, Result};
use crate::quoting::printable;
use crate::sample::bias::Bias;
use crate::sample::estimate::Quantity;
use crate::sample::results::Results;
use crate::sample::run::Offer;
use crate::sample::survey::{Amount, Survey};
use crate::sample::tally::Tally;
use crate::stored::admission::MIXED;
use crate::stored::fit::Fit;
use numpy::PyReadonlyArray1;
use parking_lot::Mutex;
use pyo3::prelude::*;
use std::path::{Path, PathBuf};

/// A booked asymmetry's number, title and edges.
type Booking = (i32, String, Vec<f64>);
/// A booking, where each event's values start and the last one's end, and all the values.
type Entries<'py> = (
    Booking,
    PyReadonlyArray1<'py, i64>,
    PyReadonlyArray1<'py, f64>,
);
/// The events, the entries, and the values of each asymmetry's columns.
type Row = (u64, u64, [[f64; 3]; 3]);

#[pyclass(frozen, module = "poldis._native")]
pub(super) struct Sample(Mutex<Combination>);

/// What one call of `add` asks.
struct Addition<'a> {
    events: Events<'a>,
    /// The column w_ll_1 that the events were given.
    first: &'a [f64],
    selected: Option<&'a [bool]>,
    /// [`Entries`] that can be read without the GIL.
    entries: Vec<(&'a Booking, &'a [i64], &'a [f64])>,
    sigma: Option<f64>,
}

impl Addition<'_> {
    /// Weighs the selected events again, now with every member, and makes them a part of their run.
    fn part(&self, fit: &Fit) -> PyResult<Combination> {
        let events = &self.events;
        let mut sample = crate::Sample::new(&fit.weigher);
        for ((id, title, edges), ..) in &self.entries {
            sample.book(*id, title, edges)?;
        }
        // With other event weights, a file's events are no longer the run of its cross section.
        let of_file = events.portion.filter(|_| events.mc_weight.is_none());
        let mut survey = Survey::default();
        in_blocks(events.count, |indices| {
            for (index, record) in indices.clone().zip(events.records(indices)) {
                if of_file.is_none() {
                    survey.note(&record.event, &record.context, None);
                }
                if self.selected.is_some_and(|selected| !selected[index]) {
                    continue;
                }
                let full = fit.keep(&mut sample, record.line as u64, &record);
                events.check_unchanged(index, &full.unwrap_or_default(), self.first)?;
                for ((id, ..), starts, values) in &self.entries {
                    for &value in &values[starts[index] as usize..starts[index + 1] as usize] {
                        sample.fill(*id, value)?;
                    }
                }
            }
            Ok(())
        })?;
        if events.portion.is_some_and(|portion| portion.is_truncated) {
            sample.biases.insert(Bias::Truncated);
        }
        let mut offer = of_file.map_or_else(|| Offer::whole(survey, None), |own| own.offer.clone());
        if !fit.admits_both() && offer.survey.struck() == [true, true] {
            return Err(Error::argument(MIXED).into());
        }
        self.sigma.inspect(|&sigma| offer.give(sigma));
        let part = fit.part(
            &sample,
            offer,
            events.portion.is_some() || self.sigma.is_some(),
        );
        Ok(part)
    }
}

/// What cannot be known is NaN, where C has a zero.
fn row(results: &Results, tally: &Tally, subset: usize) -> Row {
    let values = Quantity::ALL.map(|own| tally.columns(own, subset, results.ensemble.as_ref()));
    let values = values.map(|columns| columns.map(|value| value.unwrap_or(f64::NAN)));
    (tally.events, tally.entries, values)
}

impl Sample {
    fn copy(&self) -> Combination {
        self.0.lock().clone()
    }

    fn results(&self, py: Python) -> Result<Results> {
        let results = py.detach(|| self.copy().results())?;
        match results.sums.is_empty() {
            true => Err(Error::argument(
                "the sample has no events: none passed the cuts",
            )),
            false => Ok(results),
        }
    }
}

#[pymethods]
impl Sample {
    /// From what [`Self::text`] gave, or else empty, with the keywords that say how it combines.
    #[new]
    fn new(text: Option<&str>, keywords: Keywords) -> PyResult<Self> {
        let combination = match text {
            Some(text) => Combination::parse(Path::new("the pickled sample"), text)?,
            None => Combination::new(&options(&keywords)?)?,
        };
        Ok(Self(combination.into()))
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf) -> PyResult<Self> {
        Ok(Self(py.detach(|| Combination::read(&path))?.into()))
    }

    /// The content of its results file, unless nothing was ever added.
    fn text(&self) -> PyResult<Option<String>> {
        let combination = self.copy();
        let Ok(content) = combination.content() else {
            return Ok(None);
        };
        let mut bytes = Vec::new();
        combination.write_to(content.clone(), &mut bytes)?;
        Ok(Some(String::from_utf8(bytes)?))
    }

    /// `sigma` is the generated cross section of the events that are used.
    fn write(&self, py: Python, path: PathBuf, sigma: Option<f64>) -> PyResult<()> {
        let mut combination = self.copy();
        if let Some(sigma) = sigma {
            combination.amend(|part| {
                part.offer.run = part.id.clone();
                part.offer.start = Amount::default();
                part.offer.end = part.kept;
                part.offer.sigma = (sigma > 0.0).then_some(sigma);
                part.offer.loses_skipped = false;
            })?;
        }
        Ok(py.detach(|| combination.write(&path))?)
    }

    fn plus(&self, other: &Self) -> PyResult<Self> {
        let mut pair = [self.copy(), other.copy()];
        // The time goes with the number of parts in the second.
        pair.sort_by_key(|own| std::cmp::Reverse(own.size()));
        let [larger, smaller] = pair;
        Ok(Self(larger.plus(smaller, false)?.into()))
    }

    #[expect(clippy::too_many_arguments, reason = "these are Python's arguments")]
    fn add(
        &self,
        py: Python,
        fitted: &Fitted,
        given: Given,
        first: PyReadonlyArray1<f64>,
        selected: Option<PyReadonlyArray1<bool>>,
        entries: Vec<Entries>,
        sigma: Option<f64>,
    ) -> PyResult<()> {
        let mut addition = Addition {
            events: given.events(),
            first: first.as_slice()?,
            selected: selected.as_ref().map(|own| own.as_slice()).transpose()?,
            entries: Vec::new(),
            sigma,
        };
        for (booking, starts, values) in &entries {
            (addition.entries).push((booking, starts.as_slice()?, values.as_slice()?));
        }
        let part = py.detach(|| addition.part(&fitted.fit))?;
        // An interrupt that came after the last look must still leave the sample as it was.
        py.check_signals()?;
        Ok(self.0.lock().add(part)?)
    }

    fn is_empty(&self) -> bool {
        self.0.lock().size() == 0
    }

    fn bookings(&self) -> PyResult<Vec<Booking>> {
        let booked = self.copy().content()?.kinds[0].slabs[0]
            .sums
            .emptied()
            .booked;
        Ok((booked.into_iter())
            .map(|(id, own)| (id, own.title, own.axes[0].edges.clone()))
            .collect())
    }

    fn subsets(&self) -> PyResult<Vec<String>> {
        Ok(self.0.lock().content()?.subsets.clone())
    }

    fn table(&self, py: Python) -> String {
        py.detach(|| self.copy().to_string())
    }

    fn cross_section(&self, py: Python) -> PyResult<f64> {
        Ok(py.detach(|| self.copy().cross_section())?)
    }

    /// The edges and the rows of a booked asymmetry, or else of the bins of x or Q² with this
    /// title, or without a title the row of all events; and the reasons to distrust them.
    #[expect(clippy::type_complexity, reason = "it is a Python tuple")]
    fn rows(
        &self,
        py: Python,
        id: Option<i32>,
        title: Option<&str>,
        subset: usize,
    ) -> PyResult<Option<(Vec<f64>, Vec<Row>, Vec<String>)>> {
        let results = self.results(py)?;
        let sums = &results.sums;
        let mut warnings = results.banners();
        warnings.extend(results.cautions.iter().map(ToString::to_string));
        for caveat in &results.conditions.caveats {
            warnings.push(printable(&format!("a set of this sample: {caveat}")));
        }
        let mut standard = [&sums.x, &sums.q2].into_iter();
        let binned = match (id, title) {
            (Some(id), _) => sums.booked.get(&id),
            (None, Some(title)) => standard.find(|own| own.title.eq_ignore_ascii_case(title)),
            (None, None) => {
                return Ok(Some((
                    vec![],
                    vec![row(&results, &sums.all, subset)],
                    warnings,
                )));
            }
        };
        Ok(binned.map(|binned| {
            let rows = (0..binned.bins.len()).map(|bin| row(&results, binned.bin(bin), subset));
            (binned.axes[0].edges.clone(), rows.collect(), warnings)
        }))
    }
}
