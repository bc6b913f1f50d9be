//! The weights of events, as columns.

use super::events::{BLOCK, Events, TILE, prefetch_all};
use super::keywords::reworded;
use super::weigher::Fit;
use crate::error::{Error, Result};
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Event, Process};
use crate::physics::skip::Skip;
use crate::physics::target::Draw;
use crate::physics::weight::{FullWeight, Weight, edge};
use crate::sample::bias::Bias;
use crate::stored::names::{ADDED, FURTHER, weight_values};
use crate::stored::record::{Generator, Record};
use crate::weigher::{Context, Members};
use numpy::{Element, PyArray1, PyArrayMethods, PyReadwriteArray1};
use pyo3::prelude::*;
use std::collections::BTreeMap;

pub type Columns<'py> = Vec<(String, Bound<'py, PyAny>)>;

pub const MIXED: &str = "nucleon has both protons and neutrons. Give the mixed target as target=(A, Z), such as (2, 1) for deuterons: going by the nucleon is biased for LEPTO's events";

/// NumPy's `empty`, which asks for huge pages.
pub fn empty<T: Element>(py: Python<'_>, count: usize) -> PyResult<PyReadwriteArray1<'_, T>> {
    let array = py
        .import("numpy")?
        .call_method1("empty", (count, T::get_dtype(py)))?;
    Ok(array.cast_into::<PyArray1<T>>()?.readwrite())
}

/// Why an event has this code in the column `skip`.
#[pyfunction]
pub fn skip_reason(code: i32) -> Option<&'static str> {
    Skip::describe_code(code)
}

/// Refuses events that no longer give the weight that they gave.
pub fn check_unchanged(
    events: &Events,
    index: usize,
    full: &FullWeight,
    first: &[f64],
) -> Result<()> {
    if full.a_ll[0] == first[index] {
        return Ok(());
    }
    Err(events.fault(
        index,
        "its arrays were changed after they were weighed. Weigh them again, or weigh copies",
    ))
}

impl Fit {
    /// What the scheme reads of it. The prediction is for all events at a point, whatever their density.
    pub fn context(&self, record: &Record) -> Context {
        let by_flavour = self.weighing.weigher.rules().scheme.is_by_flavour();
        Context {
            generator_xf: record.context.generator_xf.filter(|_| by_flavour),
            ..record.context
        }
    }

    fn weigh_record(&self, record: &Record, members: &mut Members) -> FullWeight {
        let weigh = || {
            self.weighing
                .weigher
                .weigh_in(&record.event, &self.context(record), members)
        };
        record
            .skip
            .map_or_else(weigh, Err)
            .map_or_else(FullWeight::from, |weighed| weighed.1)
    }

    /// Whether events on protons and on neutrons may come together.
    pub fn admits_both(&self) -> bool {
        let target = self.weighing.weigher.rules().target;
        target.is_mixed() || target.draw == Draw::ByNucleon
    }

    /// How many of [`FURTHER`] the command would write.
    fn further(&self, events: &Events) -> usize {
        let (weighing, photon) = (&self.weighing, Exchange::Photon as i32);
        let is_weak = match events.portion() {
            Some(portion) => portion
                .chunk
                .records
                .iter()
                .any(|r| r.skip.is_none() && weighing.exchange_of(r) != photon),
            None => weighing.weigher.rules().exchange != Exchange::Photon,
        };
        let has_u = weighing.source.generator != Generator::Table || weighing.source.has_densities;
        if is_weak {
            FURTHER.len()
        } else {
            usize::from(has_u)
        }
    }
}

/// What the weighed events show of the call as a whole.
#[derive(Default)]
struct Survey {
    /// A bit for each nucleon on which a quark was struck.
    nucleons: u32,
    skipped: BTreeMap<i32, usize>,
    small_share: usize,
}

impl Survey {
    /// Of the `block` of events from `start` on, whose codes go into `skips`.
    #[inline(always)]
    fn note(
        &mut self,
        events: &Events,
        start: usize,
        block: &[Event],
        weights: &[Weight],
        skips: &mut [i32],
    ) -> Result<()> {
        let (mut nucleons, mut small_share, mut any_skip) = (0, 0, 0);
        for ((event, &Weight { status, edges, .. }), skip) in
            block.iter().zip(weights).zip(&mut skips[start..])
        {
            nucleons |= u32::from((status == 0) & (event.process < Process::Fusion as i32))
                << (event.nucleon & 31);
            small_share += usize::from(edges & edge::SMALL_SHARE != 0);
            (*skip, any_skip) = (status, any_skip | status);
        }
        (self.nucleons, self.small_share) =
            (self.nucleons | nucleons, self.small_share + small_share);
        if any_skip == 0 {
            return Ok(());
        }
        let mut skipped = (start..)
            .zip(weights)
            .filter(|(_, weight)| weight.status != 0);
        skipped.try_for_each(|(index, weight)| self.note_skip(events, index, weight.status))
    }

    #[cold]
    fn note_skip(&mut self, events: &Events, index: usize, status: i32) -> Result<()> {
        *self.skipped.entry(status).or_default() += 1;
        let refusal = Skip::REFUSALS
            .into_iter()
            .find(|&skip| skip as i32 == status);
        refusal.map_or(Ok(()), |skip| Err(events.fault(index, skip.describe())))
    }

    /// Its text has no count, so that Python shows it once for all chunks.
    fn warning(mut self, count: usize) -> Option<String> {
        // An event that the generator itself flags is no event.
        let count = count - self.skipped.remove(&(Skip::ErrorFlag as i32)).unwrap_or(0);
        let (&code, _) = self.skipped.iter().max_by_key(|cause| cause.1)?;
        let reason = reworded(&Skip::describe_code(code)?);
        (100 * self.skipped.values().sum::<usize>() > count).then(|| {
            format!("more than 1% of the events are skipped, so asymmetries may be BIASED. The commonest cause is skip = {code}: {reason}")
        })
    }
}

/// `reals` are the columns of [`weight_values`], or the first of them.
fn fill(
    fit: &Fit,
    events: Events,
    reals: &mut [&mut [f64]],
    skips: &mut [i32],
) -> Result<Vec<String>> {
    let (weigher, mut survey) = (&fit.weighing.weigher, Survey::default());
    if events.are_bare() && weigher.is_plain() {
        let mut weights = vec![Weight::default(); events.count.min(BLOCK)];
        // Large arrays all start in the same set of the cache, so they are written one at a time.
        let mut tile = [[0.0; TILE]; ADDED.len() - 1];
        events.in_blocks(|start, block| {
            let weights = &mut weights[..block.len()];
            weigher.weigh_all(block, weights);
            for (start, weights) in (start..).step_by(TILE).zip(weights.chunks(TILE)) {
                for (k, weight) in weights.iter().enumerate().take(TILE) {
                    tile.iter_mut()
                        .zip(weight_values(&(*weight).into()))
                        .for_each(|(row, value)| row[k] = value);
                }
                for (column, row) in reals.iter_mut().zip(&tile) {
                    column[start..][..weights.len()].copy_from_slice(&row[..weights.len()]);
                    prefetch_all(column.get(start + 2 * TILE..).unwrap_or_default(), TILE);
                }
            }
            survey.note(&events, start, block, weights, skips)
        })?;
    } else {
        let mut members = Members::default();
        events.each(fit.nucleon, |index, record| {
            let full = fit.weigh_record(record, &mut members);
            reals
                .iter_mut()
                .zip(weight_values(&full))
                .for_each(|(column, value)| column[index] = value);
            survey.note(&events, index, &[record.event], &[full.weight], skips)
        })?;
    }
    if survey.nucleons & 0b110 == 0b110 && !fit.admits_both() {
        return Err(Error::argument(MIXED));
    }
    let small_share = Bias::is_small_share(survey.small_share as u64, events.count as u64)
        .then(|| Bias::SmallShare.to_string());
    Ok(survey
        .warning(events.count)
        .into_iter()
        .chain(small_share)
        .collect())
}

pub fn columns<'py>(
    py: Python<'py>,
    fit: &Fit,
    events: Events,
) -> PyResult<(Columns<'py>, Vec<String>)> {
    let names: Vec<_> = ADDED
        .iter()
        .chain(&FURTHER[..fit.further(&events)])
        .map(ToString::to_string)
        .collect();
    let mut reals = (1..names.len())
        .map(|_| empty(py, events.count))
        .collect::<PyResult<Vec<_>>>()?;
    let mut skips = empty(py, events.count)?;
    let mut slices = reals
        .iter_mut()
        .map(|column| column.as_slice_mut())
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let codes = skips.as_slice_mut()?;
    let warnings = py.detach(|| fill(fit, events, &mut slices, codes))?;
    let mut arrays: Vec<_> = reals.iter().map(|column| column.as_any().clone()).collect();
    arrays.insert(ADDED.len() - 1, skips.as_any().clone());
    Ok((names.into_iter().zip(arrays).collect(), warnings))
}

/// Each event's weight for A_LL with each member, in a row of `out`.
pub fn members(fit: &Fit, events: Events, first: &[f64], out: &mut [f64]) -> Result<()> {
    let (count, mut members) = (
        fit.weighing.weigher.members(),
        fit.weighing.weigher.new_members(),
    );
    events.each(fit.nucleon, |index, record| {
        let (full, row) = (
            fit.weigh_record(record, &mut members),
            &mut out[index * count..][..count],
        );
        if full.weight.status == 0 {
            row.iter_mut()
                .zip(members.polarizations())
                .for_each(|(slot, value)| *slot = full.weight.a_ll * value);
        }
        row.iter_mut()
            .take(1)
            .for_each(|central| *central = full.a_ll[0]);
        check_unchanged(&events, index, &full, first)
    })
}
