//! Bins in several variables, for C and Fortran.

use super::calls::{OK, array, call, given, string};
use crate::Sample;
use crate::error::{Error, Result};
use crate::sample::MAX_BINS;
use crate::sample::binned::Axis;
use crate::sample::booking::{MAX_AXES, named_axes};
use libc::{c_char, c_int};
use std::slice::from_raw_parts;

/// The axes of the variables in `names`, which blanks or commas part.
///
/// # Safety
/// `bins` has an element for each name, and `edges` has one more than that many for each in turn.
pub unsafe fn grid(names: &str, bins: *const i32, edges: *const f64) -> Result<Vec<Axis>> {
    let names: Vec<_> = names
        .split([' ', ','])
        .filter(|name| !name.is_empty())
        .collect();
    if !(1..=MAX_AXES).contains(&names.len()) {
        return Err(Error::argument(format!(
            "name from 1 to {MAX_AXES} variables, as in \"x z\""
        )));
    }
    // SAFETY: the caller's promise.
    let bins = unsafe { from_raw_parts(array(bins, names.len(), "bins")?, names.len()) };
    if let Some(bad) = bins
        .iter()
        .find(|&&count| !(1..=MAX_BINS as i32).contains(&count))
    {
        return Err(Error::argument(format!(
            "a variable has {bad} bins, but must have between 1 and {MAX_BINS}"
        )));
    }
    let counts = bins.iter().map(|&bins| bins as usize + 1);
    let total = counts.clone().sum();
    // SAFETY: the caller's promise.
    let mut rest = unsafe { from_raw_parts(array(edges, total, "edges")?, total) };
    let edges = counts.map(|count| rest.split_off(..count).unwrap_or_default());
    named_axes(&names.into_iter().zip(edges).collect::<Vec<_>>())
}

/// # Safety
/// `values` has an element for each variable that the asymmetry is booked in.
pub unsafe fn fill_grid(sample: &mut Sample, id: i32, values: *const f64) -> Result<()> {
    let count = sample.variables(id)?;
    // SAFETY: the caller's promise.
    let values = unsafe { from_raw_parts(array(values, count, "values")?, count) };
    sample.fill_grid(id, values)
}

/// # Safety
/// The texts are null or end in a NUL, and `bins` and `edges` are as [`grid`] wants them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_sample_book_grid(
    sample: Option<&mut Sample>,
    id: i32,
    title: *const c_char,
    names: *const c_char,
    bins: *const i32,
    edges: *const f64,
) -> c_int {
    call(|| {
        // SAFETY: the caller's promise.
        let (title, axes) = unsafe {
            (
                string(title),
                grid(&string(names).unwrap_or_default(), bins, edges)?,
            )
        };
        given(sample, "sample")?.book_axes(id, &title.unwrap_or_default(), axes)?;
        Ok(OK)
    })
}

/// # Safety
/// As for [`fill_grid`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_sample_fill_grid(
    sample: Option<&mut Sample>,
    id: i32,
    values: *const f64,
) -> c_int {
    // SAFETY: the caller's promise.
    call(|| unsafe { fill_grid(given(sample, "sample")?, id, values) }.map(|()| OK))
}
