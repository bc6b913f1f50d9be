//! Events from the stand-in generator, as one portion.

use super::interrupts::in_blocks;
use super::keywords::{Keywords, SelectionTexts, options};
use super::portion::Portion;
use crate::generator::run::{Drawn, KEYWORDS, Run};
use crate::physics::electroweak::Exchange;
use crate::sample::run::Offer;
use crate::stored::record::{Chunk, Reading, Record};
use crate::stored::source::Source;
use crate::weigher::{Energies, Scheme};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use std::path::Path;

fn reading(Drawn { event, xf }: Drawn, source: Source) -> Reading {
    let mut reading = Reading::new(event.into(), source);
    reading.context.generator_xf = Some(xf);
    reading.context.lst23 = Some(Exchange::Photon as i32);
    reading
}

#[pyfunction]
pub(super) fn generate(
    py: Python,
    count: usize,
    energies: &str,
    selection: SelectionTexts,
    charm: bool,
    seed: u64,
    keywords: Keywords,
) -> PyResult<Portion> {
    if let Some((keyword, _)) = keywords.iter().find(|own| !KEYWORDS.contains(&&*own.0)) {
        return Err(PyTypeError::new_err(format!(
            "generate() has no keyword {keyword}. Of a weigher's, it takes {}",
            KEYWORDS.join(", ")
        )));
    }
    let options = options(&keywords)?;
    let energies = Energies::parse(energies)?;
    let selection = selection.parse()?;
    let source = Source {
        beam: options.beam,
        nucleus: options.target,
        has_densities: true,
        ..Source::TABLE
    };
    crate::memory::require(count.saturating_mul(size_of::<Record>()), "the events")?;
    py.detach(|| {
        let mut run = Run::new(&options, energies, selection, charm, seed)?;
        let path = Path::new("the generated events");
        let mut chunk = Chunk::default();
        in_blocks(count, |indices| {
            for index in indices {
                let mut reading = reading(run.draw(), source);
                reading.context.mass = options.charm_mass.filter(|_| charm);
                chunk.push((path, index), None, Scheme::Paper, Ok(reading))?;
            }
            Ok(())
        })?;
        Ok(Portion {
            offer: Offer::whole(chunk.survey.clone(), Some(run.sigma())),
            chunk,
            is_truncated: false,
            path: path.into(),
            scheme: None,
            has_entries: true,
            has_particles: false,
            description: format!("the stand-in generator: {}", run.description),
            warnings: Vec::new(),
        })
    })
}
