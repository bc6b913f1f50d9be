//! A weigher from keywords, and its fit to each kind of events.

use super::events::{Array, Given};
use super::keywords::{self, reworded};
use super::prediction;
use super::stream::Portion;
use super::weights::{self, Columns};
use crate::error::{Error, Result};
use crate::physics::electroweak::Exchange;
use crate::physics::event::Nucleon;
use crate::quoting::printable;
use crate::sets::identity::Identity;
use crate::stored::record::{Chunk, Generator, Source};
use crate::stored::weighing::Weighing;
use crate::weigher::{Rules, Scheme};
use crate::{Options, Predictor, Settings};
use numpy::{PyReadonlyArray1, PyReadwriteArray2};
use parking_lot::Mutex;
use pyo3::prelude::*;
use std::path::Path;
use std::sync::Arc;

#[pyclass(frozen, module = "poldis._native")]
pub(super) struct Weigher {
    settings: Settings,
    options: Options,
    names_target: bool,
    loaded: crate::Weigher,
    idle_variables: Vec<String>,
    fitted: Mutex<Vec<Arc<Weighing>>>,
    predictor: Mutex<Option<Predictor>>,
}

/// A weigher for events of one source.
#[pyclass(frozen, module = "poldis._native")]
pub(super) struct Fit {
    pub weighing: Arc<Weighing>,
    /// LST(22) of events that have none.
    pub nucleon: i32,
    /// What the user must know beyond the weigher's own warnings.
    #[pyo3(get)]
    warnings: Vec<String>,
}

fn fingerprint(set: &Identity) -> (String, u64) {
    (set.describe(), set.fingerprint)
}

fn caveats(set: &Identity) -> impl Iterator<Item = String> {
    set.caveats
        .iter()
        .map(|caveat| printable(&format!("{}: {caveat}", set.name)))
}

impl Weigher {
    fn load(flags: &crate::cli::flags::Flags, idle_variables: Vec<String>) -> Result<Self> {
        let (settings, options, names_target) =
            (flags.settings(), flags.options()?, flags.target.is_some());
        let loaded = crate::Weigher::load(&settings, &options)?;
        let rules = loaded.rules();
        // A file may yet bring the beam or the target.
        let awaits_beam = options.beam.is_none() && rules.exchange != Exchange::Photon;
        if !awaits_beam && (names_target || options.spins.is_none()) {
            rules.check(rules.exchange)?;
        }
        let (fitted, predictor) = Default::default();
        Ok(Self {
            settings,
            options,
            names_target,
            loaded,
            idle_variables,
            fitted,
            predictor,
        })
    }

    /// Of the sets in use, the polarized one first.
    fn identities(&self) -> impl Iterator<Item = &Identity> {
        let (sets, recipe) = (&self.loaded.polarization, self.loaded.recipe.as_ref());
        let partner = recipe.map(|recipe| &recipe.partner.identity);
        [&sets.polarized.identity, &sets.unpolarized.identity]
            .into_iter()
            .chain(partner)
    }

    fn fit(&self, path: &Path, chunk: &Chunk, has_nucleons: bool) -> Result<Fit> {
        let mut fitted = self.fitted.lock();
        let weighing = match fitted
            .iter()
            .find(|known| Some(known.source) == chunk.source)
        {
            Some(known) => known.check(path, chunk).map(|()| known.clone())?,
            None => {
                let (
                    Self {
                        settings, options, ..
                    },
                    load,
                ) = (self, || Ok(self.loaded.clone()));
                let new = Arc::new(Weighing::of(
                    load,
                    settings,
                    options,
                    self.names_target,
                    path,
                    chunk,
                )?);
                fitted.push(new.clone());
                new
            }
        };
        let Rules { target, scheme, .. } = weighing.weigher.rules();
        let is_drawn_apart = target.is_mixed() && !target.is_averaged() && scheme.is_by_flavour();
        if !has_nucleons && (self.settings.by_nucleon || is_drawn_apart) {
            return Err(Error::argument(
                "by_nucleon, and generator_xf on a mixed target, need each event's nucleon",
            ));
        }
        let known = self.loaded.cautions();
        let cautions = weighing
            .weigher
            .cautions()
            .into_iter()
            .filter(|caution| !known.contains(caution));
        let warnings = cautions
            .map(|caution| reworded(&caution))
            .chain(weighing.doubts().map(|doubt| reworded(&doubt)));
        Ok(Fit {
            warnings: warnings.collect(),
            nucleon: self.nucleon(),
            weighing,
        })
    }

    fn predictor(&self) -> Result<Predictor> {
        let mut slot = self.predictor.lock();
        let predictor = slot
            .clone()
            .map_or_else(|| Predictor::new(&self.settings, &self.options), Ok)?;
        if fingerprint(&predictor.recipe.polarized.identity) != self.sets()[0] {
            return Err(Error::setting(
                "the polarized set has changed since this weigher was made. Make a new one",
            ));
        }
        Ok(slot.insert(predictor).clone())
    }
}

#[pymethods]
impl Weigher {
    #[new]
    fn new(py: Python, keywords: Vec<(String, String)>) -> PyResult<Self> {
        let (flags, idle_variables) = (
            keywords::parse(&keywords)?,
            keywords::idle_variables(&keywords),
        );
        Ok(py.detach(|| Self::load(&flags, idle_variables))?)
    }

    fn describe(&self) -> String {
        reworded(&self.loaded)
    }

    /// What POLINI would warn of.
    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.identities().flat_map(caveats));
        warnings.dedup();
        warnings.extend(self.loaded.cautions().iter().map(ToString::to_string));
        let absent = crate::sets::catalog::directories()
            .into_iter()
            .find(|directory| !directory.is_dir());
        warnings.extend(absent.map(|path| {
            Error::file(&path, "is in POLDIS_DATA, and is not a directory").to_string()
        }));
        if self.settings.by_nucleon && self.loaded.rules().target.is_mixed() {
            warnings.push(
                "by_nucleon is biased for the events of LEPTO 6.5.1 on a mixed target".into(),
            );
        }
        warnings
            .iter()
            .chain(&self.idle_variables)
            .map(reworded)
            .collect()
    }

    /// The name and the fingerprint of each set in use.
    fn sets(&self) -> Vec<(String, u64)> {
        self.identities().map(fingerprint).collect()
    }

    fn subsets(&self) -> Vec<String> {
        self.loaded.polarization.polarized.subsets.clone()
    }

    fn members(&self) -> usize {
        self.loaded.members()
    }

    fn is_inclusive(&self) -> bool {
        !self.options.scheme.is_by_flavour()
    }

    /// LST(22) of events that have none.
    fn nucleon(&self) -> i32 {
        (if self.settings.target_z == 0.0 {
            Nucleon::Neutron
        } else {
            Nucleon::Proton
        }) as i32
    }

    /// Arrays are weighed as the columns of a table are.
    fn for_arrays(&self, py: Python, has_nucleons: bool, has_densities: bool) -> PyResult<Fit> {
        let (rules, source) = (
            self.loaded.rules(),
            Source {
                has_densities,
                ..Source::new(Generator::Table, None)
            },
        );
        rules.check(rules.exchange)?;
        Ok(py.detach(|| {
            self.fit(
                Path::new("the arrays"),
                &Chunk {
                    source: Some(source),
                    ..Chunk::default()
                },
                has_nucleons,
            )
        })?)
    }

    fn for_portion(&self, py: Python, portion: &Portion) -> PyResult<Fit> {
        let [read, ours] = [portion.scheme, self.options.scheme].map(Scheme::name);
        if read != ours {
            let cause = format!(
                "events were read for the scheme {read}, and this weigher has the scheme {ours}"
            );
            return Err(Error::argument(cause)
                .with_mend(&format!("Give read() the keyword scheme=\"{ours}\""))
                .into());
        }
        let fit = py.detach(|| self.fit(&portion.path, &portion.chunk, portion.has_nucleons));
        Ok(fit.map_err(|error| portion.fault(error))?)
    }

    /// The columns, and what the user must know of them.
    fn predict<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        points: [Array; 3],
    ) -> PyResult<(Columns<'py>, Vec<String>)> {
        let predictor = py.detach(|| self.predictor())?;
        let (columns, mut warnings) = prediction::columns(py, &predictor, count, &points)?;
        warnings
            .extend(caveats(&predictor.recipe.partner.identity).map(|caveat| reworded(&caveat)));
        let text = predictor.to_string();
        warnings.extend(
            text.lines()
                .filter(|line| line.starts_with("CAUTION"))
                .map(|line| reworded(&line)),
        );
        let known = self.warnings();
        warnings.retain(|warning| !known.contains(warning));
        Ok((columns, warnings))
    }
}

#[pymethods]
impl Fit {
    /// The columns, and what the user must know of them.
    fn weigh<'py>(&self, py: Python<'py>, events: Given) -> PyResult<(Columns<'py>, Vec<String>)> {
        weights::columns(py, self, events.events())
    }

    /// `first` is the column `w_ll_1` that [`Self::weigh`] gave.
    fn members(
        &self,
        py: Python,
        events: Given,
        first: PyReadonlyArray1<f64>,
        mut out: PyReadwriteArray2<f64>,
    ) -> PyResult<()> {
        let (events, first, out) = (events.events(), first.as_slice()?, out.as_slice_mut()?);
        Ok(py.detach(|| weights::members(self, events, first, out))?)
    }
}
