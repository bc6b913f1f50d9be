//! Asymmetries in bins of the user's own variables.

use super::binned::{Axis, Binned, product};
use super::one_run::Sample;
use super::sums::not_booked;
use super::tally::Tally;
use crate::error::{Error, Result};
use crate::memory;
use crate::quoting::quoted;
use crate::weigher::Weigher;

pub const MAX_BINS: usize = 10_000;
const MAX_BOOKED: usize = 1000;
/// In characters.
const MAX_TITLE: usize = 200;
/// In bytes, for all booked bins together in one slab of Q².
const BOOKING_LIMIT: usize = 512 << 20;

pub const MAX_AXES: usize = 3;

/// Refuses variables or edges that no sample would book.
pub fn check_axes(axes: &[Axis]) -> Result<()> {
    let refusal = |cause: String| Err(Error::argument(cause));
    if axes.len() > MAX_AXES {
        return refusal(format!("bins may be in up to {MAX_AXES} variables"));
    }
    if !(1..=MAX_BINS).contains(&product(axes)) {
        return refusal(format!("an asymmetry needs between 1 and {MAX_BINS} bins"));
    }
    for (place, Axis { name, edges }) in axes.iter().enumerate() {
        if axes[..place].iter().any(|earlier| earlier.name == *name) {
            return refusal(format!("the variable {} is binned twice", quoted(name)));
        }
        for (bin, (low, high)) in (1..).zip(edges.iter().zip(&edges[1..])) {
            if !(low.is_finite() && high.is_finite() && low < high) {
                return refusal(format!(
                    "bin {bin} runs from {low:?} to {high:?}, \
                     but the edges must be finite, ascending and in double precision"
                ));
            }
        }
    }
    Ok(())
}

/// Refuses a title, variables or edges that no sample would book.
pub fn check_booking(title: &str, axes: &[Axis]) -> Result<()> {
    if title.chars().count() > MAX_TITLE {
        return Err(Error::argument(format!(
            "the title has more than {MAX_TITLE} characters"
        )));
    }
    check_axes(axes)
}

/// The axes of these variables, whose names become the names of columns.
pub fn named_axes(variables: &[(&str, &[f64])]) -> Result<Vec<Axis>> {
    const MAX_NAME: usize = 40;
    let axis = |&(name, edges): &(&str, &[f64])| {
        let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        match is_word && name.len() <= MAX_NAME {
            true => Ok(Axis::new(name, edges)),
            false => Err(Error::argument(format!(
                "{} is no name for a variable. Start with a letter, and use up to {MAX_NAME} \
                 letters, digits and underscores",
                quoted(name)
            ))),
        }
    };
    variables.iter().map(axis).collect()
}

impl Sample {
    /// Books an asymmetry in bins of a variable of the caller's, under a positive `id`. Booking
    /// the same again changes nothing.
    pub fn book(&mut self, id: i32, title: &str, edges: &[f64]) -> std::result::Result<(), Error> {
        self.book_axes(id, title, vec![Axis::new("", edges)])
    }

    /// Like [`Self::book`], in up to three variables, each with its name and its edges. The bins
    /// are numbered with the last variable running fastest.
    pub fn book_grid(
        &mut self,
        id: i32,
        title: &str,
        variables: &[(&str, &[f64])],
    ) -> std::result::Result<(), Error> {
        self.book_axes(id, title, named_axes(variables)?)
    }

    pub(crate) fn book_axes(&mut self, id: i32, title: &str, axes: Vec<Axis>) -> Result<()> {
        check_booking(title, &axes)?;
        let booked = &self.slabs[0].sums.booked;
        let is_same = |old: &Binned| old.title == title && old.axes == axes;
        if booked.get(&id).is_some_and(is_same) {
            return Ok(());
        }
        let mut old = self
            .slabs
            .iter()
            .filter_map(|slab| slab.sums.booked.get(&id));
        let others = booked.iter().filter(|(other, _)| **other != id);
        let bins = product(&axes) + others.map(|(_, other)| other.bins.len()).sum::<usize>();
        let per_bin = size_of::<Tally>() + (2 + 3 * self.members.len()) * size_of::<f64>();
        let cause = if id < 1 {
            format!("asymmetry {id} needs a positive number")
        } else if old.any(|old| old.bins.iter().any(Option::is_some)) {
            format!(
                "asymmetry {id} is booked with another title or other bins, and has entries. \
                 Choose another number"
            )
        } else if booked.len() == MAX_BOOKED && !booked.contains_key(&id) {
            format!("the limit of {MAX_BOOKED} booked asymmetries is reached")
        } else if bins * per_bin > BOOKING_LIMIT {
            format!(
                "with asymmetry {id}, {bins} bins of {per_bin} bytes each would be booked, and the \
                 limit is {BOOKING_LIMIT} bytes (512 MiB). Book fewer bins, or use fewer members"
            )
        } else {
            memory::require(bins * per_bin, "the booked bins")?;
            for slab in &mut self.slabs {
                slab.sums
                    .booked
                    .insert(id, Binned::new(title, axes.clone()));
            }
            return Ok(());
        };
        Err(Error::argument(cause))
    }

    /// Enters the latest event in the bin of `value`, unless that event was skipped or rejected. An
    /// event may be entered many times, say once for each hadron; the errors allow for that.
    pub fn fill(&mut self, id: i32, value: f64) -> std::result::Result<(), Error> {
        self.fill_grid(id, &[value])
    }

    /// Like [`Self::fill`], with a value for each variable of [`Self::book_grid`].
    pub fn fill_grid(&mut self, id: i32, values: &[f64]) -> std::result::Result<(), Error> {
        let slab = self.latest.as_ref().map_or(0, |(slab, _)| *slab);
        let binned = self.slabs[slab].sums.booked.get_mut(&id);
        let binned = binned.ok_or_else(|| not_booked(id))?;
        if values.len() != binned.axes.len() {
            return Err(Error::argument(format!(
                "asymmetry {id} is booked in {} variables, but is filled with {} values",
                binned.axes.len(),
                values.len()
            )));
        }
        match (&self.latest, binned.find(values)) {
            (None, _) => {}
            (Some(_), None) => binned.outside += 1,
            (Some((_, entry)), Some(bin)) => {
                let earlier = self.entries.entry((id, bin)).or_default();
                binned.bin_mut(bin).enter(entry, &self.members, *earlier);
                *earlier += 1;
            }
        }
        Ok(())
    }

    /// How many variables an asymmetry is booked in.
    pub(crate) fn variables(&self, id: i32) -> Result<usize> {
        let binned = self.slabs[0].sums.booked.get(&id);
        Ok(binned.ok_or_else(|| not_booked(id))?.axes.len())
    }

    /// An empty sample with the same bookings, unless the weigher's members make them too large.
    pub(crate) fn successor(&self, weigher: &Weigher) -> Result<Self> {
        let mut sample = Self::new(weigher);
        sample.cuts = self.cuts.clone();
        for (&id, old) in &self.slabs[0].sums.booked {
            sample.book_axes(id, &old.title, old.axes.clone())?;
        }
        Ok(sample)
    }
}
