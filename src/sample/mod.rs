//! A sample of weighed events: its asymmetries, their errors, and its results file.

pub(crate) mod binned;
mod file;
#[cfg(any(test, feature = "stored"))]
mod merge;
pub(crate) mod results;
mod table;
pub(crate) mod tally;

pub use tally::Asymmetry;

use crate::error::Error;
use crate::physics::event::{Event, LEADING_ORDER, Skip, Weight};
use crate::weigher::Weigher;
use binned::Binned;
use results::{EdgeCounts, Results, Run};
use std::fmt;
use std::path::Path;
use tally::Entry;

const MAX_BOOKED: usize = 1000;
/// In characters.
const MAX_TITLE: usize = 200;

/// Weighs events and keeps their sums. Its memory does not grow with their number.
pub struct Sample {
    pub(crate) weigher: Weigher,
    /// Its settings, runs, edges and leading-order sums are filled in by [`Self::results`].
    pub(crate) sums: Results,
    /// Whether to fill the bins of x and Q², which only a results file shows.
    pub(crate) binning: bool,
    pub(crate) id: String,
    first_event: u64,
    /// Events by their [`Weight::edges`].
    edges: [u64; 32],
    /// The latest event's, unless it was skipped.
    latest: Option<Entry>,
    /// ΔF/F of each member in the latest event.
    members: Vec<f64>,
}

impl Sample {
    /// An empty sample.
    pub fn new(weigher: &Weigher) -> Self {
        let polarized = &weigher.polarization.polarized;
        Self {
            weigher: weigher.clone(),
            sums: Results::new(&polarized.subsets, polarized.ensemble()),
            binning: true,
            id: crate::files::atomic::unique_id(),
            first_event: 0,
            edges: [0; 32],
            latest: None,
            members: vec![0.0; weigher.members()],
        }
    }

    /// An empty sample with the same bookings.
    pub(crate) fn successor(&self, weigher: &Weigher) -> Self {
        let mut sample = Self { binning: self.binning, ..Self::new(weigher) };
        sample.sums.booked =
            self.sums.booked.iter().map(|(&id, old)| (id, Binned::new(&old.title, &old.edges))).collect();
        sample
    }

    /// Adds the events of a sample with the same weigher, which follow ours.
    #[cfg(feature = "stored")]
    pub(crate) fn append(&mut self, other: &Self) {
        if self.sums.all.events == 0 {
            self.first_event = other.first_event;
        }
        self.sums.add_sums(&other.sums);
        self.edges.iter_mut().zip(other.edges).for_each(|(ours, theirs)| *ours += theirs);
    }

    /// Weighs an event, with all members, and adds it. A skipped event is only counted.
    pub fn add(&mut self, event: &Event) -> Weight {
        self.try_add(event).map_or_else(|skip| self.skip(skip), |added| added.0)
    }

    /// An event that it turns down is still to be counted, with [`Self::skip`].
    pub(crate) fn try_add(&mut self, event: &Event) -> Result<(Weight, Entry), Skip> {
        let (weight, a_1) = self.weigher.weigh_fully(event, &mut self.members)?;
        if self.sums.all.events == 0 {
            self.first_event =
                crate::files::text::fingerprint_of([event.x, event.y, event.q2].map(|v| (v as f32).into()));
        }
        let entry = self.enter::<true>(event, &weight, a_1);
        self.bin_latest(event.x, event.q2);
        Ok((weight, entry))
    }

    /// For an ordinary event that is not the sample's first. The caller goes on to
    /// [`Self::bin_latest`], or if this gives `None`, to [`Self::try_add`].
    #[inline(always)]
    pub(crate) fn add_quickly(&mut self, event: &Event) -> Option<(Weight, Entry)> {
        let (weight, a_1) = self.weigher.weigh_quickly(event)?;
        // A set with members has no table, and so never gets here.
        Some((weight, self.enter::<false>(event, &weight, a_1)))
    }

    #[inline(always)]
    fn enter<const MEMBERS: bool>(&mut self, event: &Event, weight: &Weight, a_1: f64) -> Entry {
        let (entry, members) = (Entry::new(weight, a_1), if MEMBERS { &self.members[..] } else { &[] });
        if event.process != LEADING_ORDER {
            self.sums.subprocesses[(event.process as usize - 1).min(3)].add(&entry, members);
        }
        self.edges[weight.edges as usize % 32] += 1;
        self.latest = Some(entry);
        self.sums.all.add(&entry, members);
        entry
    }

    #[inline(always)]
    pub(crate) fn bin_latest(&mut self, x: f64, q2: f64) {
        if self.binning
            && let Some(entry) = &self.latest
        {
            self.sums.x.fill(x, self.sums.all.events, entry, &self.members);
            self.sums.q2.fill(q2, self.sums.all.events, entry, &self.members);
        }
    }

    /// Counts a skipped event.
    #[cold]
    pub(crate) fn skip(&mut self, skip: Skip) -> Weight {
        *self.sums.skipped.entry(skip).or_default() += 1;
        self.latest = None;
        skip.into()
    }

    /// Books an asymmetry in bins of a variable of the caller's, under a positive `id`. Booking
    /// the same again changes nothing.
    pub fn book(&mut self, id: i32, title: &str, edges: &[f64]) -> Result<(), Error> {
        Binned::check_edges(edges)?;
        let booked = &mut self.sums.booked;
        if id < 1 || title.chars().count() > MAX_TITLE {
            return Err(Error::argument(format!(
                "asymmetry {id} needs a positive number, and a title of at most {MAX_TITLE} characters"
            )));
        }
        match booked.get(&id) {
            Some(old) if old.title == title && old.edges == edges => Ok(()),
            Some(old) if old.bins.iter().any(|bin| bin.events > 0) => Err(Error::argument(format!(
                "asymmetry {id} is booked with another title or other bins, and has entries. Choose another number"
            ))),
            None if booked.len() == MAX_BOOKED => {
                Err(Error::argument(format!("the limit of {MAX_BOOKED} booked asymmetries is reached")))
            }
            _ => {
                booked.insert(id, Binned::new(title, edges));
                Ok(())
            }
        }
    }

    /// Enters the latest event in the bin of `value`, unless that event was skipped. An event may
    /// be entered many times, say once per hadron; the errors allow for that.
    pub fn fill(&mut self, id: i32, value: f64) -> Result<(), Error> {
        let binned = self.sums.booked.get_mut(&id).ok_or_else(|| not_booked(id))?;
        if let Some(entry) = &self.latest {
            binned.fill(value, self.sums.all.events, entry, &self.members);
        }
        Ok(())
    }

    /// The asymmetry of all events so far.
    pub fn asymmetry(&self) -> Asymmetry {
        self.sums.all.asymmetry(self.sums.ensemble.as_ref())
    }

    /// The asymmetry in one bin of a booked one. Bins count from 1.
    pub fn bin(&self, id: i32, bin: usize) -> Result<Asymmetry, Error> {
        let bins = &self.sums.booked.get(&id).ok_or_else(|| not_booked(id))?.bins;
        let absent = || Error::argument(format!("asymmetry {id} has the bins 1 to {} only", bins.len()));
        Ok(bins.get(bin.wrapping_sub(1)).ok_or_else(absent)?.asymmetry(self.sums.ensemble.as_ref()))
    }

    /// [`Self::bin`], or for `id` 0 [`Self::asymmetry`], as C and Fortran ask.
    pub(crate) fn get(&self, id: i32, bin: usize) -> Result<Asymmetry, Error> {
        if id == 0 { Ok(self.asymmetry()) } else { self.bin(id, bin) }
    }

    /// Writes a results file for the `poldis` command, atomically. `sigma0` is the unpolarized
    /// cross section in pb, or 0 if it is unknown.
    pub fn write(&self, path: &Path, sigma0: f64) -> Result<(), Error> {
        if !(sigma0 >= 0.0 && sigma0.is_finite()) {
            return Err(Error::argument(format!("the cross section is {sigma0}, but must be finite and not negative")));
        }
        self.results(sigma0).write(path)
    }

    pub(crate) fn results(&self, sigma0: f64) -> Results {
        let events = self.sums.all.events;
        let first_event = (events > 0).then(|| format!("{:016x}", self.first_event));
        let run = Run { id: self.id.clone(), first_event, events, sigma0 };
        let mut results = Results {
            settings: self.weigher.settings(),
            runs: vec![run],
            edges: EdgeCounts::of(&self.edges),
            ..self.sums.clone()
        };
        let [leading, others @ ..] = &mut results.subprocesses;
        *leading = results.all.clone();
        others.iter().for_each(|other| leading.remove(other));
        results
    }
}

fn not_booked(id: i32) -> Error {
    Error::argument(format!("no asymmetry {id} is booked. Book it first"))
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sample").field("weigher", &self.weigher).field("asymmetry", &self.asymmetry()).finish()
    }
}

#[cfg(test)]
mod tests;
