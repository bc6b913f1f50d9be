//! Predictions at points, as columns.

use super::events::{Array, BLOCK, Column};
use super::weights::{Columns, empty};
use crate::Predictor;
use crate::physics::weight::edge;
use crate::stored::names::PredictionColumns;
use pyo3::prelude::*;

/// Returns the bits of [`edge`] that apply to any point.
fn fill(
    predictor: &Predictor,
    points: [Column; 3],
    reals: &mut [&mut [f64]],
    skips: &mut [i32],
) -> i32 {
    let (layout, mut block, mut edges) = (PredictionColumns::of(predictor), [[0.0; BLOCK]; 3], 0);
    for (start, skips) in (0..).step_by(BLOCK).zip(skips.chunks_mut(BLOCK)) {
        points
            .iter()
            .zip(&mut block)
            .for_each(|(column, row)| column.reals(start, &mut row[..skips.len()]));
        for (k, skip) in skips.iter_mut().enumerate() {
            let prediction = predictor.predict(block[0][k], block[1][k], block[2][k]);
            reals
                .iter_mut()
                .zip(layout.values(prediction))
                .for_each(|(column, value)| column[start + k] = value);
            (*skip, edges) = (prediction.status, edges | prediction.edges);
        }
    }
    edges
}

/// The columns at `count` points of x, Q² and y, and warnings of the sets' ranges.
pub fn columns<'py>(
    py: Python<'py>,
    predictor: &Predictor,
    count: usize,
    points: &[Array; 3],
) -> PyResult<(Columns<'py>, Vec<String>)> {
    let (names, points) = (
        PredictionColumns::of(predictor).names(),
        points.each_ref().map(Array::column),
    );
    let mut reals = (1..names.len())
        .map(|_| empty(py, count))
        .collect::<PyResult<Vec<_>>>()?;
    let mut skips = empty(py, count)?;
    let mut slices = reals
        .iter_mut()
        .map(|column| column.as_slice_mut())
        .collect::<Result<Vec<_>, _>>()?;
    let codes = skips.as_slice_mut()?;
    let edges = py.detach(|| fill(predictor, points, &mut slices, codes));
    let arrays = reals
        .iter()
        .map(|column| column.as_any().clone())
        .chain([skips.as_any().clone()]);
    let ranges = [
        (edge::POLARIZED_RANGE, "the polarized set's"),
        (edge::UNPOLARIZED_RANGE, "the partner's"),
    ];
    let outside = ranges.into_iter().filter(|range| edges & range.0 != 0);
    let warnings = outside.map(|(_, set)| {
        format!("some points are outside {set} range, where no fit stands behind the numbers")
    });
    Ok((names.into_iter().zip(arrays).collect(), warnings.collect()))
}
