//! A sample that takes events of many weighers, files and processes.
//!
//! Consecutive events of one weigher and one file are a run, as those of a job are. Runs are added
//! as `poldis merge` adds them.

use super::events::Events;
use super::weigher::Fit;
use super::weights::{MIXED, check_unchanged};
use crate::Sample;
use crate::error::{Error, Result};
use crate::sample::bias::Bias;
use crate::sample::conditions::TargetUsed;
use crate::sample::results::{Results, Run};
use crate::stored::record::Generator;
use crate::stored::runs;
use crate::stored::weighing::Weighing;
use std::collections::HashSet;
use std::sync::Arc;

/// A booked asymmetry, and what each event enters in it.
pub struct Filling<'a> {
    pub id: i32,
    pub title: &'a str,
    pub edges: &'a [f64],
    /// Where each event's values start and the last one's end.
    pub offsets: &'a [i64],
    pub values: &'a [f64],
}

/// The run that may still grow.
struct Open {
    weighing: Arc<Weighing>,
    /// Of its file.
    reading: Option<String>,
    sample: Sample,
    /// The sum of the event weights, with those of the events that were not selected.
    offered: f64,
    sigma: Option<f64>,
    s: (f64, u64),
    /// The first event of each call.
    starts: HashSet<String>,
}

#[derive(Default)]
pub struct Pool {
    closed: Option<Results>,
    open: Option<Open>,
}

impl Open {
    fn results(&self) -> Option<Results> {
        let (sums, generator) = (&self.sample.sums, self.weighing.source.generator);
        let weights = sums.generated_weights();
        // A table's PARL(24) is taken as POLEND takes it.
        let share = if generator == Generator::Table {
            weights.total()
        } else {
            weights.used
        } / self.offered;
        let sigma = self
            .sigma
            .map(|sigma| sigma * share)
            .filter(|sigma| sigma.is_finite() && *sigma > 0.0);
        let mut results = self.sample.results(sigma.unwrap_or(0.0));
        results
            .generator
            .extend(runs::conditions(generator, self.s));
        (sums.all.events + sums.skipped_events() > 0).then_some(results)
    }
}

fn check_addable(ours: &Results, theirs: &Results) -> Result<()> {
    if let Some([key, one, other]) = ours.difference(theirs) {
        return Err(Error::argument(format!(
            "the events have different settings: {key} is {one} for some, and {other} for others"
        )));
    }
    let ids: HashSet<&str> = ours.runs.iter().map(|run| run.id.as_str()).collect();
    if theirs.runs.iter().any(|run| ids.contains(run.id.as_str())) {
        return Err(Error::argument(
            "the samples share events, which would count twice",
        ));
    }
    let known = |results: &Results| -> Option<Run> {
        results
            .runs
            .iter()
            .filter(|run| run.sigma0 > 0.0)
            .max_by_key(|run| run.events)
            .cloned()
    };
    match (known(ours), known(theirs)) {
        (Some(a), Some(b)) if !runs::are_alike([a.sigma0, b.sigma0], a.events.min(b.events)) => {
            Err(Error::argument(format!(
                "some events have a cross section of {:.4e} pb and others of {:.4e} pb, so they are not runs of one kind. If they are bins of Q2, give weigh() an mc_weight that sums to each bin's cross section",
                a.sigma0, b.sigma0
            )))
        }
        _ => Ok(()),
    }
}

pub fn sum(ours: Option<Results>, theirs: Option<Results>) -> Result<Option<Results>> {
    match (ours, theirs) {
        (Some(mut ours), Some(theirs)) => {
            check_addable(&ours, &theirs)?;
            ours.add_sums(&theirs);
            ours.runs.extend(theirs.runs);
            Ok(Some(ours))
        }
        (ours, theirs) => Ok(ours.or(theirs)),
    }
}

/// The `selected` events as a sample, and the sum of all the event weights.
fn tally(
    fit: &Fit,
    events: Events,
    first: &[f64],
    selected: Option<&[bool]>,
    fillings: &[Filling],
) -> Result<(Sample, f64)> {
    let (mut sample, mut offered) = (Sample::new(&fit.weighing.weigher), 0.0);
    fillings
        .iter()
        .try_for_each(|filling| sample.book(filling.id, filling.title, filling.edges))?;
    events.each(fit.nucleon, |index, record| {
        let context = fit.context(record);
        offered += Some(context.mc_weight)
            .filter(|weight| weight.is_finite())
            .unwrap_or(0.0);
        if selected.is_some_and(|selected| !selected[index]) {
            return Ok(());
        }
        let full = match record.skip {
            Some(skip) => sample.skip(skip, context.mc_weight),
            None => sample.add_in(&record.event, &context),
        };
        for Filling {
            id,
            offsets,
            values,
            ..
        } in fillings
        {
            let own = &values[offsets[index] as usize..offsets[index + 1] as usize];
            own.iter().try_for_each(|&value| sample.fill(*id, value))?;
        }
        check_unchanged(&events, index, &full, first)
    })?;
    Ok((sample, offered))
}

impl Pool {
    pub fn of(results: Option<Results>) -> Self {
        Self {
            closed: results,
            open: None,
        }
    }

    /// `None` while there are no events, not even skipped ones.
    pub fn results(&self) -> Result<Option<Results>> {
        sum(
            self.closed.clone(),
            self.open.as_ref().and_then(Open::results),
        )
    }

    /// Adds all the `selected` events, or on an error none. `first` is their column `w_ll_1`.
    pub fn add(
        &mut self,
        fit: &Fit,
        events: Events,
        first: &[f64],
        selected: Option<&[bool]>,
        fillings: &[Filling],
    ) -> Result<()> {
        let (part, offered) = tally(fit, events, first, selected, fillings)?;
        let (portion, weigher) = (events.portion(), &fit.weighing.weigher);
        let reading = portion.map(|portion| portion.reading.clone());
        let earlier = self
            .open
            .as_ref()
            .filter(|open| Arc::ptr_eq(&open.weighing, &fit.weighing) && open.reading == reading);
        let mut open = Open {
            weighing: fit.weighing.clone(),
            reading,
            sample: part.successor(weigher)?,
            offered,
            sigma: portion
                .filter(|_| events.have_own_weights())
                .and_then(|portion| portion.chunk.sigma),
            s: portion.map_or((0.0, 0), |portion| portion.chunk.s),
            starts: HashSet::new(),
        };
        if let Some(earlier) = earlier {
            open.sample.append(&earlier.sample);
            (open.sample.id, open.offered) = (earlier.sample.id.clone(), earlier.offered + offered);
        }
        open.sample.append(&part);
        let start = part.results(0.0).runs.pop().and_then(|run| run.first_event);
        if earlier
            .zip(start.as_ref())
            .is_some_and(|(earlier, start)| earlier.starts.contains(start))
        {
            open.sample.sums.biases.insert(Bias::EqualSeeds);
        }
        if portion.is_some_and(|portion| portion.chunk.cut.is_some()) {
            open.sample.sums.biases.insert(Bias::Truncated);
        }

        let (continues, results) = (earlier.is_some(), open.results());
        if !fit.admits_both()
            && results
                .as_ref()
                .is_some_and(|results| results.conditions.target == TargetUsed::Both)
        {
            return Err(Error::argument(MIXED));
        }
        let closing = if continues { None } else { self.results()? };
        if let (Some(closed), Some(results)) = (closing.as_ref().or(self.closed.as_ref()), &results)
        {
            check_addable(closed, results)?;
        }
        self.closed = closing.or(self.closed.take());
        open.starts = self
            .open
            .take()
            .filter(|_| continues)
            .map(|earlier| earlier.starts)
            .unwrap_or_default();
        open.starts.extend(start);
        self.open = Some(open);
        Ok(())
    }
}
