//! A weigher for events of one source, and the columns that it gives them.

use super::arrays::{NamedArrays, Output, Slots};
use super::events::{Events, Given};
use super::interrupts::in_blocks;
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Event, Nucleon};
use crate::physics::skip::Skip;
use crate::physics::weight::{FullWeight, edge};
use crate::sample::bias::Bias;
use crate::stored::fit::Fit;
use crate::stored::names::{Column, WEIGHTS, weight_columns};
use crate::weigher::{Caution, Members};
use numpy::{PyReadonlyArray1, PyReadwriteArray2};
use pyo3::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

#[pyclass(frozen, module = "poldis._native")]
pub(super) struct Fitted {
    pub fit: Arc<Fit>,
    /// What the user must know beyond the weigher's own warnings.
    #[pyo3(get)]
    pub warnings: Vec<String>,
}

/// What the weighed events show of the call as a whole.
#[derive(Default)]
struct Findings {
    nucleon: Option<Nucleon>,
    /// Whether any event was on a proton, and on a neutron.
    struck: [bool; 2],
    skipped: BTreeMap<Skip, usize>,
    small_share: u64,
    /// The edges that any event has met.
    edges: i32,
}

impl Findings {
    /// Takes note of an event, or says why the call is refused.
    #[inline]
    fn note(&mut self, fit: &Fit, event: &Event, full: &FullWeight) -> Result<(), String> {
        self.edges |= full.weight.edges;
        self.small_share += u64::from(full.weight.edges & edge::SMALL_SHARE != 0);
        if let Some(nucleon) = Nucleon::from_code(event.nucleon) {
            self.struck[nucleon.index()] = true;
        }
        match Skip::from_code(full.weight.status) {
            None => return fit.check_nucleon(event, &mut self.nucleon),
            Some(skip) if skip.is_refusal() => return Err(skip.describe().into()),
            Some(skip) => *self.skipped.entry(skip).or_default() += 1,
        }
        Ok(())
    }

    /// The warnings have no counts, so that Python shows each once for all chunks.
    fn warnings(mut self, count: usize) -> Vec<String> {
        let cautions = [
            (edge::NOT_POSITIVE, Caution::NotPositive),
            (edge::BELOW_THRESHOLD, Caution::BelowThreshold),
        ];
        let met = cautions.iter().filter(|(bit, _)| self.edges & bit != 0);
        let mut warnings = Vec::from_iter(met.map(|(_, caution)| caution.to_string()));
        // An event that the generator itself flags is no event.
        let count = count - self.skipped.remove(&Skip::ErrorFlag).unwrap_or(0);
        let lost: usize = self.skipped.values().sum();
        if let Some((&skip, _)) = self.skipped.iter().max_by_key(|(_, count)| **count)
            && Bias::is_many_skipped(lost as f64, count as f64)
        {
            warnings.push(format!(
                "more than 1% of the events are skipped, so asymmetries may be BIASED. \
                 The commonest cause is skip = {}: {}",
                skip as i32,
                skip.describe()
            ));
        }
        if Bias::is_small_share(self.small_share, count as u64) {
            warnings.push(Bias::SmallShare.to_string());
        }
        warnings
    }
}

/// Writes the `weights` into the first columns, from the index `start` on.
///
/// With a constant for each column the compiler inlines its function, which saves a third of the
/// time that a large array takes.
fn write_columns(slots: &mut [Slots], start: usize, weights: &[FullWeight]) {
    macro_rules! write_each {
        ($($column:literal)*) => {
            const _: () = assert!([$($column),*].len() == WEIGHTS.len());
            $(if let Some(slots) = slots.get_mut($column) {
                slots.write(start, weights, |full| WEIGHTS[$column].1(full));
            })*
        };
    }
    write_each!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);
}

impl Fitted {
    /// The columns that the command would write.
    fn columns(&self, events: &Events) -> &'static [Column<FullWeight>] {
        let source = self.fit.source;
        let is_weak = match events.portion {
            Some(portion) => (portion.chunk.records.iter()).any(|own| self.fit.is_weak(own)),
            None => self.fit.weigher.rules().exchange != Exchange::Photon,
        };
        weight_columns(
            !source.generator.is_table() || source.has_densities,
            is_weak,
        )
    }

    /// Fills the `slots` of the columns, and returns the warnings.
    fn fill(&self, events: &Events, slots: &mut [Slots]) -> PyResult<Vec<String>> {
        let mut findings = Findings::default();
        let mut block = Vec::new();
        let mut weights = Vec::new();

        in_blocks(events.count, |indices| {
            events.read(indices.clone(), &mut block);
            weights.resize(block.len(), FullWeight::default());
            if events.are_bare() {
                // Only bare events can go through the array kernel.
                (block.iter_mut()).for_each(|event| *event = self.fit.complete(*event));
                self.fit.weigher.weigh_fully(&block, &mut weights);
            } else {
                for (full, record) in weights.iter_mut().zip(events.records(indices.clone())) {
                    *full = self.fit.weigh(&record, &mut Members::default());
                }
            }
            write_columns(slots, indices.start, &weights);
            for (index, (event, full)) in indices.zip(block.iter().zip(&weights)) {
                (findings.note(&self.fit, event, full)).map_err(|own| events.fault(index, &own))?;
            }
            Ok(())
        })?;
        let unnamed = self.fit.weigher.unnamed_nucleus(findings.struck);
        let mut warnings = findings.warnings(events.count);
        warnings.extend(unnamed.map(|caution| caution.to_string()));
        Ok(warnings)
    }
}

#[pymethods]
impl Fitted {
    /// The columns, and what the user must know of them.
    fn weigh<'py>(
        &self,
        py: Python<'py>,
        given: Given,
    ) -> PyResult<(NamedArrays<'py>, Vec<String>)> {
        let events = given.events();
        let mut names = Vec::new();
        let mut outputs = Vec::new();
        for &(name, value) in self.columns(&events) {
            names.push(name.into());
            outputs.push(Output::like(
                py,
                value(&FullWeight::default()),
                events.count,
            )?);
        }
        let mut slots = outputs
            .iter_mut()
            .map(Output::slots)
            .collect::<PyResult<Vec<_>>>()?;
        let warnings = py.detach(|| self.fill(&events, &mut slots))?;
        let arrays = outputs.into_iter().map(Output::finish);
        Ok((names.into_iter().zip(arrays).collect(), warnings))
    }

    /// Puts each event's weight for A_LL with each member in a row of `out`. `first` is the column
    /// w_ll_1 that [`Self::weigh`] gave.
    fn members(
        &self,
        py: Python,
        given: Given,
        first: PyReadonlyArray1<f64>,
        mut out: PyReadwriteArray2<f64>,
    ) -> PyResult<()> {
        let events = given.events();
        let first = first.as_slice()?;
        let out = out.as_slice_mut()?;
        let count = self.fit.weigher.members();
        let mut members = self.fit.weigher.new_members();
        let work = |indices: std::ops::Range<usize>| {
            for (index, record) in indices.clone().zip(events.records(indices)) {
                let full = self.fit.weigh(&record, &mut members);
                events.check_unchanged(index, &full, first)?;
                let row = &mut out[index * count..][..count];
                members.write_polarizations(&full.weight, row);
                row.iter_mut().for_each(|slot| *slot *= full.weight.a_ll);
            }
            Ok(())
        };
        py.detach(|| in_blocks(events.count, work))
    }
}
