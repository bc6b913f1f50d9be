//! A weigher from keywords: its fit to each source of events, and its predictions.

use super::arrays::{Array, NamedArrays, Output};
use super::fitted::Fitted;
use super::interrupts::in_blocks;
use super::keywords::{Keywords, Settings};
use super::portion::{Portion, placed};
use crate::error::{Error, Result};
use crate::physics::electroweak::Exchange;
use crate::quoting::{printable, shown};
use crate::sets::catalog::absent_directory;
use crate::sets::identity::Identity;
use crate::stored::fit::Fit;
use crate::stored::names::prediction_columns;
use crate::stored::points::Outcomes;
use crate::stored::record::Chunk;
use crate::stored::source::Source;
use crate::weigher::Energies;
use crate::{Prediction, Predictor};
use parking_lot::Mutex;
use pyo3::prelude::*;
use std::path::Path;
use std::sync::Arc;

#[pyclass(frozen, module = "poldis._native")]
pub(super) struct Weigher {
    loaded: crate::Weigher,
    settings: Settings,
    fits: Mutex<Vec<Arc<Fit>>>,
    predictor: Mutex<Option<Predictor>>,
}

fn caveats(set: &Identity) -> impl Iterator<Item = String> {
    (set.caveats.iter()).map(|caveat| printable(&format!("{}: {caveat}", set.name)))
}

impl Weigher {
    fn fit(&self, path: &Path, chunk: &Chunk) -> Result<Fitted> {
        let mut fits = self.fits.lock();
        let fit = match fits.iter().find(|fit| Some(fit.source) == chunk.source) {
            Some(fit) => fit.check(path, chunk).map(|()| fit.clone())?,
            None => {
                let fit = Arc::new(Fit::new(self.loaded.clone(), path, chunk)?);
                fits.push(fit.clone());
                fit
            }
        };
        let mut cautions = fit.weigher.cautions();
        cautions.retain(|caution| !self.loaded.cautions().contains(caution));
        cautions.extend(fit.caution());
        let mut warnings: Vec<String> = cautions.iter().map(ToString::to_string).collect();
        warnings.extend(fit.doubts().into_iter().map(String::from));
        Ok(Fitted { fit, warnings })
    }

    fn predictor(&self) -> Result<Predictor> {
        let mut slot = self.predictor.lock();
        let predictor = match slot.take() {
            Some(predictor) => predictor,
            None => Predictor::load(&self.loaded.options)?,
        };
        let loaded = &self.loaded.polarization.polarized;
        if predictor.recipe.polarized.identity.fingerprint != loaded.identity.fingerprint {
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
    fn new(py: Python, keywords: Keywords) -> PyResult<Self> {
        let settings = Settings::new(&keywords)?;
        let options = &settings.options;
        let loaded = py.detach(|| crate::Weigher::load(options))?;
        let rules = loaded.rules();
        // A file may yet bring the beam or the target, or need no cut-offs.
        let awaits_beam = options.beam.is_none() && rules.exchange != Exchange::Photon;
        let awaits_target = options.target.is_none() && options.spins.is_some();
        let awaits_cutoffs = options.generation.is_none() && options.scheme.has_offset();
        // A choice that the scheme would ignore may be meant for predictions alone.
        if !(awaits_beam || awaits_target || awaits_cutoffs) && options.check_scheme().is_ok() {
            rules.check(rules.exchange)?;
        }
        Ok(Self {
            loaded,
            settings,
            fits: Mutex::default(),
            predictor: Mutex::default(),
        })
    }

    #[getter]
    fn variables(&self) -> Keywords {
        self.settings.variables.clone()
    }

    fn describe(&self) -> String {
        self.loaded.to_string()
    }

    fn obeys_environment(&self) -> bool {
        self.loaded.options.obeys_environment
    }

    /// What POLINI would warn of.
    fn warnings(&self) -> Vec<String> {
        let options = &self.loaded.options;
        let mut warnings: Vec<String> = self.loaded.sets().flat_map(caveats).collect();
        warnings.dedup();
        // A weigher that can only predict has the cautions of its predictions.
        if options.check_scheme().is_ok() {
            warnings.extend(self.loaded.cautions().iter().map(ToString::to_string));
        }
        if let Some(path) = absent_directory() {
            warnings.push(format!(
                "{}: is in POLDIS_DATA, and is not a directory",
                shown(&path)
            ));
        }
        if options.by_nucleon == Some(true) && self.loaded.rules().target.is_mixed() {
            warnings.push(
                "by_nucleon is biased for the events of LEPTO 6.5.1 on a mixed target".into(),
            );
        }
        warnings.extend(self.settings.warnings());
        warnings
    }

    /// The name and the fingerprint of each set that is loaded. Pickles hold this list.
    fn sets(&self) -> Vec<(String, u64)> {
        let own = &self.loaded.polarization;
        let mut sets = vec![&own.polarized.identity, &own.unpolarized.identity];
        sets.extend(self.loaded.recipe.iter().map(|own| &own.partner.identity));
        sets.iter()
            .map(|set| (set.describe(), set.fingerprint))
            .collect()
    }

    fn subsets(&self) -> Vec<String> {
        self.loaded.polarization.polarized.subsets.clone()
    }

    fn members(&self) -> usize {
        self.loaded.members()
    }

    fn is_by_flavour(&self) -> bool {
        self.loaded.rules().scheme.is_by_flavour()
    }

    /// Arrays are weighed as the columns of a table are.
    fn for_arrays(&self, has_nucleons: bool, has_densities: bool) -> PyResult<Fitted> {
        let rules = self.loaded.rules();
        self.loaded.options.check_scheme()?;
        rules.check(rules.exchange)?;
        let chunk = Chunk {
            source: Some(Source {
                has_nucleons,
                has_densities,
                ..Source::TABLE
            }),
            ..Chunk::default()
        };
        Ok(self.fit(Path::new("the arrays"), &chunk)?)
    }

    fn for_portion(&self, py: Python, portion: &Portion) -> PyResult<Fitted> {
        let ours = self.loaded.rules().scheme.name();
        let read = portion.scheme.map_or(ours, |own| own.name());
        if read != ours {
            return Err(Error::argument(format!(
                "events were read for the scheme {read}, and this weigher has the scheme {ours}. \
                 Give read() the keyword scheme=\"{ours}\""
            ))
            .into());
        }
        let fitted = py.detach(|| self.fit(&portion.path, &portion.chunk));
        Ok(fitted.map_err(|error| placed(error, portion.has_entries))?)
    }

    /// 2k·P of beams with these energies.
    fn s(&self, energies: &str) -> PyResult<f64> {
        Ok(Energies::parse(energies)?.beams(&self.loaded.options).s())
    }

    /// The columns at `count` points of x, Q² and y, and what the user must know of them.
    fn predict<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        points: [Array; 3],
    ) -> PyResult<(NamedArrays<'py>, Vec<String>)> {
        let predictor = py.detach(|| self.predictor())?;
        let columns = prediction_columns(&predictor);
        let views = points.each_ref().map(Array::view);
        let mut outputs = Vec::new();
        for (_, value) in &columns {
            outputs.push(Output::like(py, value(&Prediction::default()), count)?);
        }
        let mut slots = outputs
            .iter_mut()
            .map(Output::slots)
            .collect::<PyResult<Vec<_>>>()?;
        let mut outcomes = Outcomes::default();
        let work = |indices: std::ops::Range<usize>| {
            let mut points = vec![[0.0; 3]; indices.len()];
            for (k, view) in views.iter().enumerate() {
                view.copy_to(indices.start, &mut points, |point, value| point[k] = value);
            }
            let predict = |[x, q2, y]: [f64; 3]| predictor.predict(x, q2, y);
            let predictions: Vec<_> = points.into_iter().map(predict).collect();
            predictions.iter().for_each(|own| outcomes.note(own));
            for (slots, (_, value)) in slots.iter_mut().zip(&columns) {
                slots.write(indices.start, &predictions, value);
            }
            Ok(())
        };
        py.detach(|| in_blocks(count, work))?;

        let mut warnings = Vec::new();
        warnings
            .extend((outcomes.remarks()).map(|(_, remark)| format!("some points are {remark}")));
        warnings.extend(caveats(&predictor.recipe.partner.identity));
        warnings.extend(predictor.cautions().iter().map(ToString::to_string));
        let known = self.warnings();
        warnings.retain(|warning| !known.contains(warning));
        let names = columns.into_iter().map(|(name, _)| name);
        Ok((
            names.zip(outputs.into_iter().map(Output::finish)).collect(),
            warnings,
        ))
    }
}
