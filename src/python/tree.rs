//! Events from the branches of HepMC3's ROOT tree, as uproot has read them.

use crate::error::Result;
use crate::stored::hepmc::{GenEvent, Particle};
use crate::stored::record::{Chunk, Fault, Reading};
use crate::weigher::Scheme;
use numpy::{Element, PyReadonlyArray1};
use pyo3::prelude::*;
use std::path::Path;

/// Where each entry's values start and the last one's end, and all the values.
type Branch<'py, T> = (PyReadonlyArray1<'py, i64>, PyReadonlyArray1<'py, T>);

#[derive(FromPyObject)]
pub struct Entries<'py> {
    numbers: PyReadonlyArray1<'py, i32>,
    units: PyReadonlyArray1<'py, i32>,
    /// The particles' codes and statuses, the links' two ends, and the attributes' ids.
    wholes: [Branch<'py, i32>; 5],
    /// p_x, p_y, p_z, E and m, and the event weights.
    reals: [Branch<'py, f64>; 6],
    /// The attributes' names and texts, as ROOT stores strings.
    texts: [Branch<'py, u8>; 2],
}

#[derive(Clone, Copy)]
struct Jagged<'a, T>(&'a [i64], &'a [T]);

impl<'a, T: Element> Jagged<'a, T> {
    fn all<const N: usize>(branches: &'a [Branch<T>; N]) -> PyResult<[Self; N]> {
        let mut all = std::array::from_fn(|_| Self(&[], &[]));
        for (jagged, (offsets, values)) in all.iter_mut().zip(branches) {
            *jagged = Self(offsets.as_slice()?, values.as_slice()?);
        }
        Ok(all)
    }

    fn of(&self, entry: usize) -> &'a [T] {
        &self.1[self.0[entry] as usize..self.0[entry + 1] as usize]
    }
}

/// Each string follows its length: one byte, or 255 and four more.
fn strings(mut bytes: &[u8]) -> Option<Vec<&[u8]>> {
    let mut strings = Vec::new();
    while let Some((&short, rest)) = bytes.split_first() {
        let (length, rest) = match short {
            255 => rest
                .split_first_chunk()
                .map(|(long, rest)| (u32::from_be_bytes(*long) as usize, rest))?,
            _ => (short.into(), rest),
        };
        let string;
        (string, bytes) = rest.split_at_checked(length)?;
        strings.push(string);
    }
    Some(strings)
}

fn reading(
    unit: i32,
    [codes, statuses, links1, links2, ids]: [&[i32]; 5],
    [momenta @ .., weights]: [&[f64]; 6],
    texts: [&[u8]; 2],
    scheme: Scheme,
) -> std::result::Result<Reading, Fault> {
    let fault = |cause: &str| Fault::Unreadable(cause.into());
    let [Some(names), Some(texts)] = texts.map(strings) else {
        return Err(fault("an attribute is cut short"));
    };
    let particles_agree =
        momenta.iter().all(|values| values.len() == codes.len()) && statuses.len() == codes.len();
    if !(particles_agree
        && links1.len() == links2.len()
        && names.len() == ids.len()
        && texts.len() == ids.len())
    {
        return Err(fault(
            "the branches of its particles, links or attributes differ in length",
        ));
    }
    let own = ids
        .iter()
        .zip(names.into_iter().zip(texts))
        .filter(|attribute| *attribute.0 == 0);
    let attributes =
        own.map(|(_, (name, text))| Some((str::from_utf8(name).ok()?, str::from_utf8(text).ok()?)));
    let mut event = GenEvent {
        particles: codes
            .iter()
            .zip(statuses)
            .map(|(&code, &status)| Particle {
                code,
                status,
                from: 0,
                to: 0,
            })
            .collect(),
        weight: weights.first().copied().unwrap_or(1.0),
        unit: *[1e-3, 1.0]
            .get(unit as usize)
            .ok_or_else(|| fault("momentum_unit is neither 0 (MeV) nor 1 (GeV)"))?,
        attributes: attributes
            .collect::<Option<_>>()
            .ok_or_else(|| fault("an attribute is not text"))?,
        run: None,
    };
    links1
        .iter()
        .zip(links2)
        .try_for_each(|(&first, &second)| event.link(first, second))?;
    event.reading(
        &|index| Ok(momenta.map(|values| values[index])),
        scheme.into(),
    )
}

impl Entries<'_> {
    /// The entries' records, whose lines are the entries' indices. `read` counts the entries of the
    /// file.
    pub fn chunk(
        &self,
        py: Python,
        path: &Path,
        scheme: Scheme,
        read: &mut usize,
    ) -> PyResult<Result<Chunk>> {
        let numbers = self.numbers.as_slice()?;
        let units = self.units.as_slice()?;
        let wholes = Jagged::all(&self.wholes)?;
        let reals = Jagged::all(&self.reals)?;
        let texts = Jagged::all(&self.texts)?;
        Ok(py.detach(|| {
            let mut chunk = Chunk::default();
            for (k, (&number, &unit)) in numbers.iter().zip(units).enumerate() {
                let event = reading(
                    unit,
                    wholes.map(|b| b.of(k)),
                    reals.map(|b| b.of(k)),
                    texts.map(|b| b.of(k)),
                    scheme,
                );
                chunk.push((path, *read), Some(number.into()), scheme, event)?;
                *read += 1;
            }
            Ok(chunk)
        }))
    }
}
