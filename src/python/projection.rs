//! What an experiment would measure: the library's [`projection::Projection`], for Python.

use super::keywords::{Keywords, SelectionTexts, Settings};
use super::sample::{Sample, doubts};
use crate::cli::plot;
use crate::error::Error;
use crate::projection::report::Column;
use crate::projection::{self, Experiment};
use crate::weigher::{Dialect, Energies};
use clap::ValueEnum;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use std::path::PathBuf;

/// The texts of `luminosity`, `polarizations` and `dilution`.
type ExperimentTexts = [String; 3];

fn experiment(texts: &ExperimentTexts) -> PyResult<Experiment> {
    let [luminosity, polarizations, dilution] = texts.each_ref().map(|text| Some(&text[..]));
    Ok(Experiment::parse(luminosity, polarizations, dilution)?)
}

#[pyclass(frozen, module = "poldis._native")]
pub(super) struct Projection {
    own: projection::Projection,
    #[pyo3(get)]
    warnings: Vec<String>,
}

impl Projection {
    fn new(own: projection::Projection, mut warnings: Vec<String>) -> Self {
        warnings.extend(doubts(&own.results, own.remarks()));
        Self { own, warnings }
    }
}

#[pymethods]
impl Projection {
    #[staticmethod]
    fn integrate(
        py: Python,
        keywords: Keywords,
        energies: &str,
        selection: SelectionTexts,
        texts: ExperimentTexts,
    ) -> PyResult<Self> {
        let settings = Settings::new(&keywords)?;
        let energies = Energies::parse(energies)?;
        let selection = selection.parse()?;
        let experiment = experiment(&texts)?;
        let options = &settings.options;
        let integrate =
            || projection::Projection::integrate(options, energies, selection, experiment);
        Ok(Self::new(py.detach(integrate)?, settings.warnings()))
    }

    #[staticmethod]
    fn of_sample(
        py: Python,
        sample: &Sample,
        booked: Option<i32>,
        texts: ExperimentTexts,
    ) -> PyResult<Self> {
        let experiment = experiment(&texts)?;
        let own = projection::Projection::of_sample(sample.results(py)?, booked, experiment)?;
        Ok(Self::new(own, Vec::new()))
    }

    /// Lists, in which None is unknown.
    fn columns(&self, py: Python) -> PyResult<Vec<(String, Py<PyAny>)>> {
        let listed = |(name, column)| match column {
            Column::Numbers(values) => Ok((name, values.into_py_any(py)?)),
            Column::Texts(texts) => Ok((name, texts.into_py_any(py)?)),
        };
        self.own.columns().into_iter().map(listed).collect()
    }

    fn table(&self) -> String {
        self.own.table(Dialect::Keywords)
    }

    /// Each subset's name, and its χ² against the first.
    fn chi2(&self) -> Vec<(String, f64)> {
        let subsets = self.own.results.subsets.iter().enumerate();
        (subsets.map(|(place, name)| (name.clone(), self.own.chi2(place)[0]))).collect()
    }

    /// The picture as SVG. It is also written to the `path`, if there is one.
    fn plot(
        &self,
        path: Option<PathBuf>,
        quantity: &str,
        against: Option<String>,
        subset: Option<String>,
        title: Option<String>,
    ) -> PyResult<String> {
        let unknown = |_| Error::argument(format!("`quantity` is {quantity:?}. Give a_1 or a_ll"));
        let arguments = plot::Arguments {
            quantity: plot::Quantity::from_str(quantity, true).map_err(unknown)?,
            against,
            subset,
            title,
            ..Default::default()
        };
        let svg = plot::of_projection(&self.own, &arguments)?;
        path.map_or(Ok(()), |path| plot::write(&path, &svg))?;
        Ok(svg)
    }

    fn write_pseudo_data(&self, path: PathBuf, subset: &str, seed: u64) -> PyResult<()> {
        let unknown = |cause| Error::argument(format!("the polarized set {cause}"));
        let place = self.own.results.subset(subset).map_err(unknown)?;
        Ok(self.own.write_pseudo_data(&path, place, seed)?)
    }
}
