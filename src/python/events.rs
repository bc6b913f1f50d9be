//! The events of one call: NumPy's arrays, or a portion of a file.

use super::arrays::{Array, View};
use super::portion::{Portion, placed};
use crate::error::Error;
use crate::physics::event::{Context, Event};
use crate::physics::weight::FullWeight;
use crate::stored::momentum::lst22;
use crate::stored::record::Record;
use pyo3::prelude::*;
use std::ops::Range;

/// Each array has `count` values, or one.
#[derive(FromPyObject)]
pub struct Arrays<'py> {
    #[pyo3(attribute("size"))]
    count: usize,
    /// x, y, Q², x_p, z_q, φ, the nucleon, the process and the flavour.
    fields: [Array<'py>; 9],
    flat_phi: bool,
    generator_xf: Option<Array<'py>>,
    /// Bjorken's x and y, where `fields` has the parton's.
    bjorken: Option<[Array<'py>; 2]>,
}

#[derive(FromPyObject)]
enum Stored<'py> {
    File(Bound<'py, Portion>),
    Arrays(Arrays<'py>),
}

/// Events as Python holds them, and the event weights that replace their own.
#[derive(FromPyObject)]
pub struct Given<'py>(Stored<'py>, Option<Array<'py>>);

/// [`Given`] events that can be read without the GIL. They have a `portion` or `fields`.
#[derive(Default)]
pub struct Events<'a> {
    pub count: usize,
    pub portion: Option<&'a Portion>,
    fields: Option<[View<'a>; 9]>,
    flat_phi: bool,
    generator_xf: Option<View<'a>>,
    bjorken: Option<[View<'a>; 2]>,
    pub mc_weight: Option<View<'a>>,
}

impl Given<'_> {
    pub fn events(&self) -> Events<'_> {
        let mc_weight = self.1.as_ref().map(Array::view);
        match &self.0 {
            Stored::File(portion) => Events {
                count: portion.get().chunk.records.len(),
                portion: Some(portion.get()),
                mc_weight,
                ..Events::default()
            },
            Stored::Arrays(arrays) => Events {
                count: arrays.count,
                portion: None,
                fields: Some(arrays.fields.each_ref().map(Array::view)),
                flat_phi: arrays.flat_phi,
                generator_xf: arrays.generator_xf.as_ref().map(Array::view),
                bjorken: (arrays.bjorken.as_ref()).map(|own| own.each_ref().map(Array::view)),
                mc_weight,
            },
        }
    }
}

impl Events<'_> {
    /// Whether an [`Event`] is all that is known of each.
    pub fn are_bare(&self) -> bool {
        let has_more = self.flat_phi || self.generator_xf.is_some() || self.mc_weight.is_some();
        self.portion.is_none() && self.bjorken.is_none() && !has_more
    }

    /// An error that the event with this index has shown.
    pub fn fault(&self, index: usize, cause: &str) -> PyErr {
        let Some(portion) = self.portion else {
            return Error::argument(format!("the event at index {index}: {cause}")).into();
        };
        let error = Error::at_line(&portion.path, portion.chunk.records[index].line, cause);
        placed(error, portion.has_entries).into()
    }

    /// Refuses an event that no longer gives the weight which it has in `first`, the column w_ll_1.
    pub fn check_unchanged(&self, index: usize, full: &FullWeight, first: &[f64]) -> PyResult<()> {
        let cause =
            "its arrays were changed after they were weighed. Weigh them again, or weigh copies";
        match full.a_ll[0] == first[index] {
            true => Ok(()),
            false => Err(self.fault(index, cause)),
        }
    }

    /// Puts the events with these indices in `events`.
    pub fn read(&self, block: Range<usize>, events: &mut Vec<Event>) {
        let start = block.start;
        events.resize(block.len(), Event::default());
        if let Some(portion) = self.portion {
            let pairs = events.iter_mut().zip(&portion.chunk.records[block]);
            pairs.for_each(|(event, record)| *event = record.event);
        }
        if let Some([x, y, q2, xp, zq, phi, nucleon, process, flavour]) = &self.fields {
            x.copy_to(start, events, |event, value| event.x = value);
            y.copy_to(start, events, |event, value| event.y = value);
            q2.copy_to(start, events, |event, value| event.q2 = value);
            xp.copy_to(start, events, |event, value| event.xp = value);
            zq.copy_to(start, events, |event, value| event.zq = value);
            phi.copy_to(start, events, |event, value| event.phi = value);
            // A number that is too large for a code stays too large.
            nucleon.copy_to(start, events, |event, code| {
                event.nucleon = lst22(code as i32)
            });
            process.copy_to(start, events, |event, code| event.process = code as i32);
            flavour.copy_to(start, events, |event, code| event.flavour = code as i32);
        }
    }

    /// All that is known of the events with these indices. An array's `line` is its index from 1.
    pub fn records(&self, block: Range<usize>) -> Vec<Record> {
        let start = block.start;
        let mut records = match self.portion {
            Some(portion) => portion.chunk.records[block].to_vec(),
            None => {
                let mut events = Vec::new();
                self.read(block, &mut events);
                let mut context = Context::NONE;
                context.flat_phi = self.flat_phi;
                let record = |(line, event)| Record {
                    number: None,
                    line,
                    event,
                    context,
                    leptonic: None,
                    skip: None,
                };
                (start + 1..).zip(events).map(record).collect()
            }
        };
        if let Some(view) = &self.generator_xf {
            view.copy_to(start, &mut records, |own, xf| {
                own.context.generator_xf = Some(xf)
            });
        }
        for (k, view) in self.bjorken.iter().flatten().enumerate() {
            view.copy_to(start, &mut records, |own, value| {
                own.context.bjorken.get_or_insert_default()[k] = value
            });
        }
        if let Some(view) = &self.mc_weight {
            view.copy_to(start, &mut records, |own, value| {
                own.context.mc_weight = value
            });
        }
        records
    }
}
