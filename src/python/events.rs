//! The events of one call: NumPy's arrays, or a portion of a file.

use super::stream::Portion;
use crate::error::{Error, Result};
use crate::math::simd::prefetch;
use crate::physics::event::Event;
use crate::stored::momentum::lst22;
use crate::stored::record::Record;
use crate::weigher::Context;
use numpy::PyReadonlyArray1;
use numpy::ndarray::ArrayView1;
use pyo3::prelude::*;

/// Events that are gathered at a time. With their weights they fit in the second-level cache.
pub const BLOCK: usize = 512;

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
pub enum Column<'a> {
    F64(ArrayView1<'a, f64>),
    F32(ArrayView1<'a, f32>),
    I64(ArrayView1<'a, i64>),
    I32(ArrayView1<'a, i32>),
}

impl Array<'_> {
    pub fn column(&self) -> Column<'_> {
        match self {
            Self::F64(array) => Column::F64(array.as_array()),
            Self::F32(array) => Column::F32(array.as_array()),
            Self::I64(array) => Column::I64(array.as_array()),
            Self::I32(array) => Column::I32(array.as_array()),
        }
    }
}

/// Asks for the first `count` values, which the processor does not foresee among so many arrays.
#[inline(always)]
pub fn prefetch_all<T>(values: &[T], count: usize) {
    values.iter().take(count).step_by(64 / size_of::<T>()).for_each(prefetch);
}

#[inline(always)]
fn scatter<T: Copy, U>(values: ArrayView1<T>, start: usize, block: &mut [U], put: impl Fn(&mut U, T)) {
    if values.len() == 1 {
        let value = values[0];
        return block.iter_mut().for_each(|slot| put(slot, value));
    }
    match values.as_slice() {
        Some(values) => {
            prefetch_all(values.get(start + BLOCK..).unwrap_or_default(), BLOCK);
            block.iter_mut().zip(&values[start..]).for_each(|(slot, &value)| put(slot, value));
        }
        None => (start..).zip(block).for_each(|(index, slot)| put(slot, values[index])),
    }
}

impl Column<'_> {
    /// Puts the values from `start` on into the block.
    #[inline(always)]
    pub fn reals<U>(self, start: usize, block: &mut [U], put: impl Fn(&mut U, f64)) {
        match self {
            Self::F64(values) => scatter(values, start, block, put),
            Self::F32(values) => scatter(values, start, block, |slot, value| put(slot, value.into())),
            Self::I64(values) => scatter(values, start, block, |slot, value| put(slot, value as f64)),
            Self::I32(values) => scatter(values, start, block, |slot, value| put(slot, value.into())),
        }
    }

    /// Likewise for whole numbers. One that is too large stays too large to be a code.
    #[inline(always)]
    fn codes(self, start: usize, block: &mut [Event], put: impl Fn(&mut Event, i32)) {
        match self {
            Self::I32(values) => scatter(values, start, block, put),
            Self::I64(values) => {
                scatter(values, start, block, |event, value| put(event, value.try_into().unwrap_or(i32::MAX)))
            }
            _ => self.reals(start, block, |event, value| put(event, value as i32)),
        }
    }
}

/// Each has `count` values, or one.
#[derive(FromPyObject)]
pub struct Arrays<'py> {
    #[pyo3(attribute("size"))]
    count: usize,
    /// x, y, Q², x_p, z_q and φ.
    reals: [Array<'py>; 6],
    /// The nucleon, the process and the flavour.
    codes: [Array<'py>; 3],
    flat_phi: bool,
    generator_xf: Option<Array<'py>>,
}

#[derive(FromPyObject)]
enum Stored<'py> {
    File(Bound<'py, Portion>),
    Arrays(Arrays<'py>),
}

/// Events as Python holds them, and the event weights that replace their own.
#[derive(FromPyObject)]
pub struct Given<'py>(Stored<'py>, Option<Array<'py>>);

#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "there is one in a call")]
enum Rows<'a> {
    File(&'a Portion),
    Arrays { reals: [Column<'a>; 6], codes: [Column<'a>; 3], flat_phi: bool, generator_xf: Option<Column<'a>> },
}

/// [`Given`] events that can be read without the GIL.
#[derive(Clone, Copy)]
pub struct Events<'a> {
    pub count: usize,
    rows: Rows<'a>,
    mc_weight: Option<Column<'a>>,
}

impl Given<'_> {
    pub fn events(&self) -> Events<'_> {
        let (count, rows) = match &self.0 {
            Stored::File(portion) => (portion.get().chunk.records.len(), Rows::File(portion.get())),
            Stored::Arrays(arrays) => {
                let Arrays { count, reals, codes, flat_phi, generator_xf } = arrays;
                let (reals, codes) = (reals.each_ref().map(Array::column), codes.each_ref().map(Array::column));
                let generator_xf = generator_xf.as_ref().map(Array::column);
                (*count, Rows::Arrays { reals, codes, flat_phi: *flat_phi, generator_xf })
            }
        };
        Events { count, rows, mc_weight: self.1.as_ref().map(Array::column) }
    }
}

impl<'a> Events<'a> {
    pub fn portion(&self) -> Option<&'a Portion> {
        if let Rows::File(portion) = self.rows { Some(portion) } else { None }
    }

    /// Whether an [`Event`] is all that is known of each.
    pub fn are_bare(&self) -> bool {
        matches!(self.rows, Rows::Arrays { flat_phi: false, generator_xf: None, .. }) && self.mc_weight.is_none()
    }

    /// Whether they have the event weights that their file's cross section goes with.
    pub fn have_own_weights(&self) -> bool {
        self.mc_weight.is_none()
    }

    /// An error that the event with this index has shown.
    pub fn fault(&self, index: usize, cause: &str) -> Error {
        match self.rows {
            Rows::File(portion) => {
                portion.fault(Error::at_line(&portion.path, portion.chunk.records[index].line, cause))
            }
            Rows::Arrays { .. } => Error::argument(format!("the event at index {index}: {cause}")),
        }
    }

    /// Calls `take` with the index of each block's first event, and the block.
    pub fn in_blocks(&self, mut take: impl FnMut(usize, &[Event]) -> Result<()>) -> Result<()> {
        let mut block = vec![Event::default(); self.count.min(BLOCK)];
        for start in (0..self.count).step_by(BLOCK) {
            block.truncate(self.count - start);
            match self.rows {
                Rows::File(portion) => {
                    block.iter_mut().zip(&portion.chunk.records[start..]).for_each(|(event, own)| *event = own.event)
                }
                Rows::Arrays { reals: [x, y, q2, xp, zq, phi], codes: [nucleon, process, flavour], .. } => {
                    x.reals(start, &mut block, |event, value| event.x = value);
                    y.reals(start, &mut block, |event, value| event.y = value);
                    q2.reals(start, &mut block, |event, value| event.q2 = value);
                    xp.reals(start, &mut block, |event, value| event.xp = value);
                    zq.reals(start, &mut block, |event, value| event.zq = value);
                    phi.reals(start, &mut block, |event, value| event.phi = value);
                    nucleon.codes(start, &mut block, |event, code| event.nucleon = lst22(code));
                    process.codes(start, &mut block, |event, code| event.process = code);
                    flavour.codes(start, &mut block, |event, code| event.flavour = code);
                }
            }
            take(start, &block)?;
        }
        Ok(())
    }

    /// Calls `take` with each event's index and record. A file's events on no named nucleon are on
    /// this one.
    pub fn each(&self, nucleon: i32, mut take: impl FnMut(usize, &Record) -> Result<()>) -> Result<()> {
        let bare = Record { number: None, line: 0, event: Event::default(), context: Context::NONE, skip: None };
        let mut records = vec![bare; self.count.min(BLOCK)];
        self.in_blocks(|start, events| {
            records.truncate(events.len());
            match self.rows {
                Rows::File(portion) => {
                    records.copy_from_slice(&portion.chunk.records[start..][..events.len()]);
                    records
                        .iter_mut()
                        .filter(|_| !portion.has_nucleons)
                        .for_each(|record| record.event.nucleon = nucleon);
                }
                Rows::Arrays { flat_phi, generator_xf, .. } => {
                    for (record, event) in records.iter_mut().zip(events) {
                        (record.event, record.context.flat_phi) = (*event, flat_phi);
                    }
                    if let Some(column) = generator_xf {
                        column.reals(start, &mut records, |record, xf| record.context.generator_xf = Some(xf));
                    }
                }
            }
            if let Some(column) = self.mc_weight {
                column.reals(start, &mut records, |record, weight| record.context.mc_weight = weight);
            }
            (start..).zip(&records).try_for_each(|(index, record)| take(index, record))
        })
    }
}
