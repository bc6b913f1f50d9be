//! Python's sample, which is a [`Combination`] that also takes weighed events.

use super::events::{Events, Given};
use super::fitted::Fitted;
use super::interrupts::in_blocks;
use super::keywords::{Keywords, SelectionTexts, options};
use super::portion::Portion;
use crate::Combination;
use crate::error::{Error, Result};
use crate::quoting::printable;
use crate::sample::bias::Bias;
use crate::sample::binned::Axis;
use crate::sample::booking::{self, named_axes};
use crate::sample::estimate::Quantity;
use crate::sample::results::Results;
use crate::sample::run::Offer;
use crate::sample::selection::{BOOKED_ID, Selection};
use crate::sample::survey::{Amount, Survey};
use crate::sample::tally::Tally;
use crate::stored::admission::MIXED;
use crate::stored::fit::Fit;
use numpy::PyReadonlyArray1;
use parking_lot::Mutex;
use pyo3::prelude::*;
use std::path::{Path, PathBuf};

/// A booked asymmetry's number and title, and each variable's name and edges.
type Booking = (i32, String, Variables);
type Variables = Vec<(String, Vec<f64>)>;
/// A booking, where each event's entries start and the last one's end, and each entry's values.
type Entries<'py> = (
    Booking,
    PyReadonlyArray1<'py, i64>,
    PyReadonlyArray1<'py, f64>,
);
/// Each variable's two edges, the events, the entries, the values of each asymmetry's columns, and
/// the cross section.
type Row = (Vec<[f64; 2]>, u64, u64, [[f64; 3]; 3], f64);

/// A single variable may lack a name.
fn axes(variables: &Variables) -> Result<Vec<Axis>> {
    match &variables[..] {
        [(name, edges)] if name.is_empty() => Ok(vec![Axis::new("", edges)]),
        _ => named_axes(&Vec::from_iter(
            (variables.iter()).map(|(name, edges)| (&name[..], &edges[..])),
        )),
    }
}

fn variables(axes: Vec<Axis>) -> Variables {
    axes.into_iter().map(|own| (own.name, own.edges)).collect()
}

#[pyfunction]
pub(super) fn check_booking(title: &str, variables: Variables) -> PyResult<()> {
    Ok(booking::check_booking(title, &axes(&variables)?)?)
}

/// The asymmetry that a selection fills by itself, if it has bins or hadrons.
#[pyfunction]
pub(super) fn booking_of(selection: SelectionTexts) -> PyResult<Option<Booking>> {
    let own = selection.parse()?;
    Ok(own
        .is_booked()
        .then(|| (BOOKED_ID, own.title(), variables(own.axes()))))
}

/// Every reason to distrust the `results`: their banners, these `cautions`, and the sets' caveats.
pub fn doubts(results: &Results, cautions: Vec<String>) -> Vec<String> {
    let caveats = results.conditions.caveats.iter();
    let caveats = caveats.map(|caveat| printable(&format!("a set of this sample: {caveat}")));
    [results.banners(), cautions, caveats.collect()].concat()
}

#[pyclass(frozen, module = "poldis._native")]
pub(super) struct Sample(Mutex<Combination>);

/// What one call of `add` asks.
struct Addition<'a> {
    events: Events<'a>,
    /// The column w_ll_1 that the events were given.
    first: &'a [f64],
    selected: Option<&'a [bool]>,
    selection: Selection,
    /// [`Entries`] that can be read without the GIL.
    entries: Vec<(&'a Booking, &'a [i64], &'a [f64])>,
    sigma: Option<f64>,
}

impl Addition<'_> {
    /// Weighs the selected events again, now with every member, and makes them a part of their run.
    fn part(&self, fit: &Fit) -> PyResult<Combination> {
        let events = &self.events;
        let mut sample = crate::Sample::new(&fit.weigher);
        let selection = &self.selection;
        fit.check_selection(selection)?;
        selection.prepare(&mut sample)?;
        let with_hadrons = events.portion.filter(|_| !selection.hadrons.is_empty());
        let particles = with_hadrons.map(Portion::all_particles).transpose()?;
        for ((id, title, variables), ..) in &self.entries {
            sample.book_axes(*id, title, axes(variables)?)?;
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
                let own = particles.map_or(&[][..], |all| &all[index]);
                let before = sample.events();
                let place = record.line as u64;
                let full = fit.keep_selected(&mut sample, place, &record, own, selection)?;
                events.check_unchanged(index, &full, self.first)?;
                // An event that is cut away or skipped enters no bin.
                if sample.events() == before {
                    continue;
                }
                for ((id, _, variables), starts, values) in &self.entries {
                    let width = variables.len();
                    for entry in starts[index] as usize..starts[index + 1] as usize {
                        sample.fill_grid(*id, &values[entry * width..][..width])?;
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
fn row(results: &Results, edges: Vec<[f64; 2]>, tally: &Tally, subset: usize) -> Row {
    let values = Quantity::ALL.map(|own| tally.columns(own, subset, results.ensemble.as_ref()));
    let values = values.map(|columns| columns.map(|value| value.unwrap_or(f64::NAN)));
    let sigma = results.sigma_of(tally).unwrap_or(f64::NAN);
    (edges, tally.events, tally.entries, values, sigma)
}

impl Sample {
    fn copy(&self) -> Combination {
        self.0.lock().clone()
    }

    pub fn results(&self, py: Python) -> Result<Results> {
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
        selection: SelectionTexts,
        entries: Vec<Entries>,
        sigma: Option<f64>,
    ) -> PyResult<()> {
        let mut addition = Addition {
            events: given.events(),
            first: first.as_slice()?,
            selected: selected.as_ref().map(|own| own.as_slice()).transpose()?,
            selection: selection.parse()?,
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
            .map(|(id, own)| (id, own.title, variables(own.axes)))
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

    /// The rows of a booked asymmetry, or else of the bins of x or Q² with this title, or without a
    /// title the row of all events; and the reasons to distrust them.
    fn rows(
        &self,
        py: Python,
        id: Option<i32>,
        title: Option<&str>,
        subset: usize,
    ) -> PyResult<Option<(Vec<Row>, Vec<String>)>> {
        let results = self.results(py)?;
        let sums = &results.sums;
        let cautions = results.cautions.iter().map(ToString::to_string);
        let warnings = doubts(&results, cautions.collect());
        let row = |edges, tally| row(&results, edges, tally, subset);
        let mut standard = [&sums.x, &sums.q2].into_iter();
        let binned = match (id, title) {
            (Some(id), _) => sums.booked.get(&id),
            (None, Some(title)) => standard.find(|own| own.title.eq_ignore_ascii_case(title)),
            (None, None) => return Ok(Some((vec![row(vec![], &sums.all)], warnings))),
        };
        Ok(binned.map(|binned| {
            let rows = (0..binned.bins.len()).map(|bin| row(binned.edges(bin), binned.bin(bin)));
            (rows.collect(), warnings)
        }))
    }
}
