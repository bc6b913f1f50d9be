//! The one type that combines samples, for the command, Python, Rust and C.

use super::bias::Bias;
use super::content::Content;
use super::estimate::{Asymmetry, SingleSpin};
use super::file;
use super::normalization::no_sigma;
use super::results::Results;
use super::run::Part;
use super::way::Way;
use crate::error::{Error, Result};
use crate::weigher::{Caution, Dialect, Options, Q2Range};
use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

/// Any number of samples and results files, combined. However events are split into those, and in
/// whatever order they are added, they give the same numbers.
///
/// By default the runs must be of one kind, and their events are pooled. The keywords
/// `cross_sections`, `q2_ranges`, `target` and `nucleon_spins` combine bins of Q², samples that
/// overlap in Q², and the protons and neutrons of a nucleus.
#[derive(Clone, Default)]
pub struct Combination {
    pub(super) way: Way,
    /// `None` until a run is added.
    pub(super) content: Option<Content>,
}

fn no_events() -> Error {
    Error::argument("the sample has no events. Add some first")
}

impl Combination {
    /// An empty combination. The `options` may have only the four keywords above.
    pub fn new(options: &Options) -> std::result::Result<Self, Error> {
        options.check_only_runs()?;
        options.check_no_files()?;
        let way = Way::new(options)?;
        Ok(Self { way, content: None })
    }

    /// The combination in a results file of any version.
    pub fn read(path: &Path) -> std::result::Result<Self, Error> {
        Self::parse(path, &file::read(path)?)
    }

    /// Adds the other's runs. What cannot be combined rightly is an error, and changes nothing.
    pub fn add(&mut self, other: Self) -> std::result::Result<(), Error> {
        *self = self.clone().plus(other, false)?;
        Ok(())
    }

    /// The asymmetry in one bin of a booked one, or for `id` 0 of all events. Bins count from 1.
    pub fn asymmetry(&self, id: i32, bin: usize) -> std::result::Result<Asymmetry, Error> {
        let Results { sums, ensemble, .. } = self.results()?;
        Ok(sums.tally(id, bin)?.asymmetry(ensemble.as_ref()))
    }

    /// The single-spin asymmetry, like [`Self::asymmetry`].
    pub fn single_spin(&self, id: i32, bin: usize) -> std::result::Result<SingleSpin, Error> {
        let Results { sums, ensemble, .. } = self.results()?;
        Ok(sums.tally(id, bin)?.single_spin(ensemble.as_ref()))
    }

    /// The unpolarized cross section of the kept events in pb per nucleon, or 0 if it is unknown.
    pub fn cross_section(&self) -> std::result::Result<f64, Error> {
        Ok(self.results()?.sigma0)
    }

    /// The same for the entries in one bin, which is named as for [`Self::asymmetry`].
    pub fn bin_cross_section(&self, id: i32, bin: usize) -> std::result::Result<f64, Error> {
        let results = self.results()?;
        Ok(results
            .sigma_of(results.sums.tally(id, bin)?)
            .unwrap_or(0.0))
    }

    /// Writes a results file, which appears whole or not at all.
    pub fn write(&self, path: &Path) -> std::result::Result<(), Error> {
        self.prepare(path)?.commit()
    }
}

impl Combination {
    /// Both together. With `as_share`, the other's cross section adds to ours even if it is alike.
    pub(crate) fn plus(self, other: Self, as_share: bool) -> Result<Self> {
        let way = self.way.and(&other.way)?;
        let mut contents = [self.content, other.content];
        for content in contents.iter_mut().flatten() {
            content.adopt(&way)?;
        }
        let content = match contents {
            [Some(mut ours), Some(theirs)] => {
                ours.add(theirs, &way, as_share)?;
                Some(ours)
            }
            [ours, theirs] => ours.or(theirs),
        };
        Ok(Self { way, content })
    }

    pub(crate) fn content(&self) -> Result<&Content> {
        self.content.as_ref().ok_or_else(no_events)
    }

    pub(crate) fn content_mut(&mut self) -> Result<&mut Content> {
        self.content.as_mut().ok_or_else(no_events)
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = &Part> {
        self.content.iter().flat_map(Content::parts)
    }

    /// The number of parts.
    pub(crate) fn size(&self) -> usize {
        let kinds = self.content.iter().flat_map(|content| &content.kinds);
        kinds.map(|kind| kind.parts.len()).sum()
    }

    pub(crate) fn results(&self) -> Result<Results> {
        self.content()?.results(&self.way)
    }

    /// The results of one job, which needs no cross section while it is alone.
    pub(crate) fn results_alone(&self) -> Result<Results> {
        self.content()?.results(&Way::default())
    }

    /// Records what made the events, so that only like runs are combined.
    pub(crate) fn describe_generator(&mut self, settings: BTreeMap<String, String>) {
        for kind in self.content.iter_mut().flat_map(|own| &mut own.kinds) {
            kind.generator = settings.clone();
        }
    }

    pub(crate) fn flag(&mut self, bias: Bias) {
        (self.content.iter_mut()).for_each(|content| _ = content.biases.insert(bias));
    }

    pub(crate) fn caution(&mut self, caution: Caution) {
        (self.content.iter_mut()).for_each(|content| _ = content.cautions.insert(caution));
    }

    /// Refuses a run that is to count by a cross section which it does not have.
    pub(crate) fn check_sigma(&self) -> Result<()> {
        match self.way.by_cross_section && self.parts().any(|own| own.offer.sigma.is_none()) {
            true => Err(no_sigma()),
            false => Ok(()),
        }
    }

    /// What the events of each run count for in pb, by their Q². A run that is only pooled has no
    /// factor.
    pub(crate) fn factors(&self) -> Result<BTreeMap<&str, Vec<(Q2Range, f64)>>> {
        let mut by_run = BTreeMap::new();
        for own in self.content()?.normalize(&self.way)? {
            let mut stretches: Vec<(Q2Range, f64)> = Vec::new();
            for (slab, &factor) in own.kind.slabs.iter().zip(&own.factors) {
                match stretches.last_mut() {
                    _ if slab.sums.all.events == 0 => {}
                    Some((q2, last)) if *last == factor => q2.to = slab.q2.to,
                    _ => stretches.push((slab.q2, factor)),
                }
            }
            let runs = own.kind.parts.iter().map(|part| part.offer.run.as_str());
            by_run.extend(runs.map(|run| (run, stretches.clone())));
        }
        Ok(by_run)
    }

    /// Changes what each part was offered, where the user knows the cross section better.
    pub(crate) fn amend(&mut self, change: impl Fn(&mut Part)) -> Result<()> {
        let [kind] = &mut self.content_mut()?.kinds[..] else {
            return Err(Error::argument(
                "one cross section cannot be given to runs that are combined by their own",
            ));
        };
        let mut parts: Vec<Part> = kind.parts.iter().cloned().collect();
        parts.iter_mut().for_each(change);
        let offers = parts.iter().map(|part| &part.offer);
        let typical = offers.max_by_key(|offer| offer.survey.offered.events);
        kind.typical = typical.cloned().unwrap_or_default();
        kind.parts = parts.into();
        Ok(())
    }
}

impl Results {
    /// The results of the runs in a results file.
    pub fn read(path: &Path) -> Result<Self> {
        (Combination::read(path)?.results()).map_err(|error| Error::file(path, error))
    }
}

/// POLEND's table with its banners, or why the runs give none.
impl fmt::Display for Combination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.results() {
            Ok(results) => f.write_str(&results.table(Dialect::Keywords)),
            Err(error) => writeln!(f, "There are no results: {error}."),
        }
    }
}

impl fmt::Debug for Combination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.to_string().lines()).finish()
    }
}
