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
/// Events that are turned from columns into rows, or back, at a time. They fit in the first-level cache.
pub const TILE: usize = 64;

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
    values
        .iter()
        .take(count)
        .step_by(64 / size_of::<T>())
        .for_each(prefetch);
}

/// Fills `out` with the values from `start` on.
#[inline(always)]
fn convert<T: Copy, U: Copy>(
    values: &ArrayView1<T>,
    start: usize,
    out: &mut [U],
    cast: impl Fn(T) -> U,
) {
    match values.as_slice() {
        _ if values.len() == 1 => out.fill(cast(values[0])),
        Some(values) => {
            prefetch_all(values.get(start + 2 * TILE..).unwrap_or_default(), TILE);
            out.iter_mut()
                .zip(&values[start..])
                .for_each(|(slot, &value)| *slot = cast(value));
        }
        None => (start..)
            .zip(out)
            .for_each(|(index, slot)| *slot = cast(values[index])),
    }
}

impl Column<'_> {
    /// Fills `out` with the values from `start` on.
    pub fn reals(&self, start: usize, out: &mut [f64]) {
        match self {
            Self::F64(values) => convert(values, start, out, |value| value),
            Self::F32(values) => convert(values, start, out, f64::from),
            Self::I64(values) => convert(values, start, out, |value| value as f64),
            Self::I32(values) => convert(values, start, out, f64::from),
        }
    }

    /// Likewise for whole numbers. One that is too large stays too large to be a code.
    fn codes(&self, start: usize, out: &mut [i32]) {
        match self {
            Self::F64(values) => convert(values, start, out, |value| value as i32),
            Self::F32(values) => convert(values, start, out, |value| value as i32),
            Self::I64(values) => convert(values, start, out, |value| {
                value.try_into().unwrap_or(i32::MAX)
            }),
            Self::I32(values) => convert(values, start, out, |value| value),
        }
    }
}

/// Room for a part of each array that makes an [`Event`].
struct Tile([[f64; TILE]; 6], [[i32; TILE]; 3]);

impl Tile {
    /// Fills `events`, which are no more than a tile holds, from `start` on.
    fn gather(
        &mut self,
        reals: &[Column; 6],
        codes: &[Column; 3],
        start: usize,
        events: &mut [Event],
    ) {
        reals
            .iter()
            .zip(&mut self.0)
            .for_each(|(column, row)| column.reals(start, &mut row[..events.len()]));
        codes
            .iter()
            .zip(&mut self.1)
            .for_each(|(column, row)| column.codes(start, &mut row[..events.len()]));
        for (k, event) in events.iter_mut().enumerate().take(TILE) {
            let [x, y, q2, xp, zq, phi] = std::array::from_fn(|row| self.0[row][k]);
            let [nucleon, process, flavour] = std::array::from_fn(|row| self.1[row][k]);
            *event = Event {
                x,
                y,
                q2,
                xp,
                zq,
                phi,
                error_flag: 0,
                nucleon: lst22(nucleon),
                process,
                flavour,
            };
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
    Arrays {
        reals: [Column<'a>; 6],
        codes: [Column<'a>; 3],
        flat_phi: bool,
        generator_xf: Option<Column<'a>>,
    },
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
                let Arrays {
                    count,
                    reals,
                    codes,
                    flat_phi,
                    generator_xf,
                } = arrays;
                let (reals, codes) = (
                    reals.each_ref().map(Array::column),
                    codes.each_ref().map(Array::column),
                );
                let generator_xf = generator_xf.as_ref().map(Array::column);
                (
                    *count,
                    Rows::Arrays {
                        reals,
                        codes,
                        flat_phi: *flat_phi,
                        generator_xf,
                    },
                )
            }
        };
        Events {
            count,
            rows,
            mc_weight: self.1.as_ref().map(Array::column),
        }
    }
}

impl<'a> Events<'a> {
    pub fn portion(&self) -> Option<&'a Portion> {
        if let Rows::File(portion) = self.rows {
            Some(portion)
        } else {
            None
        }
    }

    /// Whether an [`Event`] is all that is known of each.
    pub fn are_bare(&self) -> bool {
        matches!(
            self.rows,
            Rows::Arrays {
                flat_phi: false,
                generator_xf: None,
                ..
            }
        ) && self.mc_weight.is_none()
    }

    /// Whether they have the event weights that their file's cross section goes with.
    pub fn have_own_weights(&self) -> bool {
        self.mc_weight.is_none()
    }

    /// An error that the event with this index has shown.
    pub fn fault(&self, index: usize, cause: &str) -> Error {
        match self.rows {
            Rows::File(portion) => portion.fault(Error::at_line(
                &portion.path,
                portion.chunk.records[index].line,
                cause,
            )),
            Rows::Arrays { .. } => Error::argument(format!("the event at index {index}: {cause}")),
        }
    }

    /// Calls `take` with the index of each block's first event, and the block.
    pub fn in_blocks(&self, mut take: impl FnMut(usize, &[Event]) -> Result<()>) -> Result<()> {
        let mut block = vec![Event::default(); self.count.min(BLOCK)];
        let mut tile = Tile([[0.0; TILE]; 6], [[0; TILE]; 3]);
        for start in (0..self.count).step_by(BLOCK) {
            block.truncate(self.count - start);
            match self.rows {
                Rows::File(portion) => block
                    .iter_mut()
                    .zip(&portion.chunk.records[start..])
                    .for_each(|(event, own)| *event = own.event),
                Rows::Arrays {
                    ref reals,
                    ref codes,
                    ..
                } => {
                    let parts = (start..).step_by(TILE).zip(block.chunks_mut(TILE));
                    parts.for_each(|(start, events)| tile.gather(reals, codes, start, events));
                }
            }
            take(start, &block)?;
        }
        Ok(())
    }

    /// Calls `take` with each event's index and record. A file's events on no named nucleon are on
    /// this one.
    pub fn each(
        &self,
        nucleon: i32,
        mut take: impl FnMut(usize, &Record) -> Result<()>,
    ) -> Result<()> {
        let bare = Record {
            number: None,
            line: 0,
            event: Event::default(),
            context: Context::NONE,
            skip: None,
        };
        let mut records = vec![bare; self.count.min(BLOCK)];
        self.in_blocks(|start, events| {
            records.truncate(events.len());
            let values = &mut [0.0; BLOCK][..events.len()];
            match self.rows {
                Rows::File(portion) => {
                    records.copy_from_slice(&portion.chunk.records[start..][..events.len()]);
                    records
                        .iter_mut()
                        .filter(|_| !portion.has_nucleons)
                        .for_each(|record| record.event.nucleon = nucleon);
                }
                Rows::Arrays {
                    flat_phi,
                    generator_xf,
                    ..
                } => {
                    for (record, event) in records.iter_mut().zip(events) {
                        (record.event, record.context.flat_phi) = (*event, flat_phi);
                    }
                    if let Some(column) = generator_xf {
                        column.reals(start, values);
                        records
                            .iter_mut()
                            .zip(&*values)
                            .for_each(|(record, &xf)| record.context.generator_xf = Some(xf));
                    }
                }
            }
            if let Some(column) = self.mc_weight {
                column.reals(start, values);
                records
                    .iter_mut()
                    .zip(&*values)
                    .for_each(|(record, &weight)| record.context.mc_weight = weight);
            }
            (start..)
                .zip(&records)
                .try_for_each(|(index, record)| take(index, record))
        })
    }
}
