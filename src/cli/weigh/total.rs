//! Adds up files: as runs of one kind, or as parts of phase space with a cross section each.

use super::part::Part;
use crate::cli::tell;
use crate::error::{Error, Result};
use crate::quoting::printable;
use crate::sample::bias::Bias;
use crate::sample::results::Results;
use crate::stored::record::{Generator, Source};
use crate::stored::runs;
use crate::stored::weighing::Weighing;
use std::path::{Path, PathBuf};

/// The same beams give a 2k·P within this factor.
const SAME_BEAMS: f64 = 1.05;

/// What is kept of a file.
struct Run {
    path: PathBuf,
    /// The skipped ones included.
    events: u64,
    sigma: Option<f64>,
    s: Option<f64>,
    /// The geometric mean of Q², and its largest value.
    q2: [f64; 2],
    first_event: Option<[f32; 3]>,
}

pub struct Total {
    all: Part,
    source: Source,
    /// With `--cross-sections`: the user's, or none for the files' own.
    strata: Option<Vec<f64>>,
    runs: Vec<Run>,
}

fn ratio(a: Option<f64>, b: Option<f64>) -> f64 {
    a.zip(b).map_or(1.0, |(a, b)| a.max(b) / a.min(b))
}

impl Run {
    /// Refuses a run of the same kind as `other` that is not.
    fn check_pooled(&self, other: &Self) -> Result<()> {
        match (self.sigma, other.sigma) {
            (Some(ours), Some(theirs))
                if !runs::are_alike([ours, theirs], self.events.min(other.events)) =>
            {
                let cause = format!(
                    "has a cross section of {ours:.4e} pb, and {} of {theirs:.4e} pb, so they are not runs of one kind",
                    other.path.display()
                );
                Err(Error::file(&self.path, cause)
                    .with_mend("If they are bins of Q2, add them with --cross-sections"))
            }
            _ => Ok(()),
        }
    }

    /// Whether the lower of the two reaches up to the middle of the other.
    fn overlaps(&self, other: &Self) -> bool {
        self.q2[1] >= other.q2[0] && other.q2[1] >= self.q2[0]
    }
}

impl Total {
    pub fn new(weighing: &Weighing, strata: Option<Vec<f64>>) -> Self {
        Self {
            all: Part::new(weighing),
            source: weighing.source,
            strata,
            runs: Vec::new(),
        }
    }

    pub fn add(&mut self, path: &Path, part: Part) -> Result<()> {
        let sums = &part.sample.sums;
        let run = Run {
            path: path.into(),
            events: sums.all.events + sums.skipped_events(),
            sigma: self
                .strata
                .as_ref()
                .and_then(|given| given.get(self.runs.len()).copied())
                .or(part.sigma),
            s: (part.s.1 > 0).then(|| part.s.0 / part.s.1 as f64),
            q2: [(part.q2.0 / sums.all.events as f64).exp(), part.q2.1],
            first_event: part.first_event,
        };
        if let Some(first) = self
            .runs
            .first()
            .filter(|first| ratio(first.s, run.s) > SAME_BEAMS)
        {
            let cause = format!("has other beam energies than {}", first.path.display());
            return Err(Error::file(path, cause).with_mend("Weigh them apart"));
        }
        if run.first_event.is_some()
            && self
                .runs
                .iter()
                .any(|other| other.first_event == run.first_event)
        {
            self.all.sample.sums.biases.insert(Bias::EqualSeeds);
        }
        self.all.meet(&part, path)?;
        self.all.s = (self.all.s.0 + part.s.0, self.all.s.1 + part.s.1);
        if self.strata.is_some() {
            self.add_stratum(&run, part)?;
        } else {
            self.runs
                .iter()
                .try_for_each(|other| run.check_pooled(other))?;
            self.all.sample.append(&part.sample);
        }
        self.runs.push(run);
        Ok(())
    }

    fn add_stratum(&mut self, run: &Run, part: Part) -> Result<()> {
        let (path, total) = (&run.path, part.sample.sums.generated_weights().total());
        let Some(sigma) = run.sigma else {
            let mend = "Give each file's in pb, as --cross-sections=PB,PB,...";
            return Err(Error::file(path, "does not say what its cross section is").with_mend(mend));
        };
        if total <= 0.0 {
            return Err(Error::file(
                path,
                "has no events whose weights could add up to its cross section",
            ));
        }
        if let Some(other) = self.runs.iter().find(|other| run.overlaps(other)) {
            let overlap = Error::file(path, format!("overlaps {} in Q2", other.path.display()));
            if self.strata.as_ref().is_some_and(Vec::is_empty) {
                return Err(overlap.with_mend(
                    "Adding their cross sections would count that part twice. Join the files of one bin with cat, or give each file's share as --cross-sections=PB,PB,...",
                ));
            }
            tell(format_args!(
                "poldis: warning: {overlap}, so the sum is right only if each cross section is its file's share."
            ));
        }
        let name = printable(&path.display().to_string());
        tell(format_args!(
            "{name}: {sigma:.6e} pb, so its mc_weight counts {:e} times",
            sigma / total
        ));
        self.all.sample.append_stratum(part.sample, sigma);
        Ok(())
    }

    /// The generated cross section of the events that are used, or 0.
    fn sigma(&self) -> f64 {
        let weights = self.all.sample.sums.generated_weights();
        if self.strata.is_some() {
            return weights.used.max(0.0);
        }
        let known = || {
            self.runs
                .iter()
                .filter_map(|run| Some((run.sigma?, run.events as f64)))
        };
        let events: f64 = known().map(|(_, events)| events).sum();
        let mean = known().fold(0.0, |sum, (sigma, own)| sum + sigma * (own / events));
        // A table's PARL(24) is taken as POLEND takes it.
        let share = if self.source.generator == Generator::Table {
            1.0
        } else {
            weights.used / weights.total()
        };
        Some(mean * share)
            .filter(|sigma| sigma.is_finite() && *sigma > 0.0)
            .unwrap_or(0.0)
    }

    /// A run that has weighed none of its events fails.
    pub fn results(&self) -> Result<Results> {
        let mut results = self.all.sample.results(self.sigma());
        let commonest = results
            .skipped
            .iter()
            .max_by_key(|cause| cause.1)
            .filter(|_| results.all.events == 0);
        if let Some((skip, count)) = commonest {
            let (all, reason) = (results.skipped_events(), skip.describe());
            let cause = format!(
                "all {all} events are skipped, {count} of them because {reason}. No file is written"
            );
            return Err(if let [run] = &self.runs[..] {
                Error::file(&run.path, cause)
            } else {
                Error::argument(cause)
            });
        }
        results
            .generator
            .extend(runs::conditions(self.source.generator, self.all.s));
        if self.strata.is_some() {
            results
                .generator
                .insert("the files' weighting".into(), "by cross section".into());
        }
        Ok(results)
    }
}
