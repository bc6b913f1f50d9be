//! NumPy's arrays: those that are read, and those that are returned.

use crate::stored::names::Value;
use numpy::ndarray::ArrayView1;
use numpy::{Element, PyArray1, PyArrayMethods, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

/// Named arrays, as Python gets them.
pub type NamedArrays<'py> = Vec<(String, Bound<'py, PyAny>)>;

/// An array of any type that analyses commonly hold, so that none has to be copied.
#[derive(FromPyObject)]
pub enum Array<'py> {
    F64(PyReadonlyArray1<'py, f64>),
    F32(PyReadonlyArray1<'py, f32>),
    I64(PyReadonlyArray1<'py, i64>),
    I32(PyReadonlyArray1<'py, i32>),
}

/// An [`Array`] that can be read without the GIL. A single value stands for every event.
#[derive(Clone, Copy)]
pub enum View<'a> {
    F64(ArrayView1<'a, f64>),
    F32(ArrayView1<'a, f32>),
    I64(ArrayView1<'a, i64>),
    I32(ArrayView1<'a, i32>),
}

impl Array<'_> {
    pub fn view(&self) -> View<'_> {
        match self {
            Self::F64(array) => View::F64(array.as_array()),
            Self::F32(array) => View::F32(array.as_array()),
            Self::I64(array) => View::I64(array.as_array()),
            Self::I32(array) => View::I32(array.as_array()),
        }
    }
}

fn copy<T: Copy, U>(values: &ArrayView1<T>, start: usize, rows: &mut [U], set: impl Fn(&mut U, T)) {
    let rows = rows.iter_mut();
    match values.as_slice() {
        _ if values.len() == 1 => rows.for_each(|row| set(row, values[0])),
        Some(values) => (rows.zip(&values[start..])).for_each(|(row, &value)| set(row, value)),
        None => (rows.zip(start..)).for_each(|(row, index)| set(row, values[index])),
    }
}

impl View<'_> {
    /// Calls `set` on each of the `rows` with its value, from the index `start` on.
    pub fn copy_to<U>(&self, start: usize, rows: &mut [U], set: impl Fn(&mut U, f64)) {
        match self {
            Self::F64(values) => copy(values, start, rows, set),
            Self::F32(values) => copy(values, start, rows, |row, value| set(row, value.into())),
            Self::I64(values) => copy(values, start, rows, |row, value| set(row, value as f64)),
            Self::I32(values) => copy(values, start, rows, |row, value| set(row, value.into())),
        }
    }
}

/// Where each entry's values start and the last one's end, and all the values.
#[derive(FromPyObject)]
pub struct Jagged<'py, T: Element>(PyReadonlyArray1<'py, i64>, PyReadonlyArray1<'py, T>);

impl<T: Element> Jagged<'_, T> {
    /// An entry's values. Those of a branch that ends too soon are empty.
    pub fn of(&self, entry: usize) -> &[T] {
        let starts = self.0.as_slice().unwrap_or_default();
        let values = self.1.as_slice().unwrap_or_default();
        match starts.get(entry..entry + 2) {
            Some(&[start, end]) => &values[start as usize..end as usize],
            _ => &[],
        }
    }
}

/// An array that is to be returned.
pub enum Output<'py> {
    Reals(PyReadwriteArray1<'py, f64>),
    Codes(PyReadwriteArray1<'py, i32>),
}

/// An [`Output`] that can be written without the GIL.
pub enum Slots<'a> {
    Reals(&'a mut [f64]),
    Codes(&'a mut [i32]),
}

/// NumPy's `empty`, which asks for huge pages, and raises MemoryError if it must.
fn empty<T: Element>(py: Python<'_>, count: usize) -> PyResult<PyReadwriteArray1<'_, T>> {
    let numpy = py.import("numpy")?;
    let array = numpy.call_method1("empty", (count, T::get_dtype(py)))?;
    Ok(array.cast_into::<PyArray1<T>>()?.readwrite())
}

impl<'py> Output<'py> {
    /// Room for `count` values of the same type as this `example`.
    pub fn like(py: Python<'py>, example: Value, count: usize) -> PyResult<Self> {
        match example {
            Value::Real(_) => empty(py, count).map(Self::Reals),
            Value::Whole(_) => empty(py, count).map(Self::Codes),
        }
    }

    pub fn slots(&mut self) -> PyResult<Slots<'_>> {
        Ok(match self {
            Self::Reals(array) => Slots::Reals(array.as_slice_mut()?),
            Self::Codes(array) => Slots::Codes(array.as_slice_mut()?),
        })
    }

    pub fn finish(self) -> Bound<'py, PyAny> {
        match self {
            Self::Reals(array) => array.as_any().clone(),
            Self::Codes(array) => array.as_any().clone(),
        }
    }
}

impl Slots<'_> {
    /// Writes the `value` of each of the `rows`, from the index `start` on.
    #[inline]
    pub fn write<T>(&mut self, start: usize, rows: &[T], value: impl Fn(&T) -> Value) {
        match self {
            Self::Reals(slots) => {
                let pairs = slots[start..].iter_mut().zip(rows);
                pairs.for_each(|(slot, row)| *slot = value(row).real());
            }
            Self::Codes(slots) => {
                let pairs = slots[start..].iter_mut().zip(rows);
                pairs.for_each(|(slot, row)| *slot = value(row).real() as i32);
            }
        }
    }
}
