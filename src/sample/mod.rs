//! A sample of weighed events: its asymmetries, their errors, and its results file.

pub(crate) mod bias;
pub(crate) mod binned;
pub(crate) mod conditions;
mod file;
#[cfg(any(test, feature = "stored"))]
mod merge;
pub(crate) mod results;
pub(crate) mod table;
pub(crate) mod tally;
#[cfg(any(test, feature = "stored"))]
mod version1;

pub use tally::{Asymmetry, SingleSpin};

use crate::error::Error;
use crate::math::deferred::Deferred;
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Event, Process};
use crate::physics::skip::Skip;
use crate::physics::weight::{FullWeight, WEIGHT_LIMIT, Weight, edge};
use crate::weigher::{Context, Kind, Members, Weigher};
use binned::Binned;
use conditions::Conditions;
use results::{Closure, EdgeCounts, Results, Run};
use std::fmt;
use std::path::Path;
use tally::{Entry, Tally};

const MAX_BOOKED: usize = 1000;
/// In characters.
pub(crate) const MAX_TITLE: usize = 200;
/// In bytes, for the sums of all booked bins together.
const BOOKING_LIMIT: usize = 512 << 20;

/// Weighs events and keeps their sums. Its memory does not grow with their number.
pub struct Sample {
    pub(crate) weigher: Weigher,
    /// Its conditions, runs, edges and leading-order sums are filled in by [`Self::results`].
    pub(crate) sums: Results,
    /// Whether to fill the bins of x and Q², which only a results file shows.
    pub(crate) binning: bool,
    pub(crate) id: String,
    first_event: u64,
    /// Events by their nucleon and their [`Weight::edges`].
    counts: [[u64; edge::COMBINATIONS]; 2],
    /// By LST(23) − 1: whether any event had it.
    exchanges: [bool; 4],
    /// The latest event's, unless it was skipped.
    latest: Option<Entry>,
    /// The latest event's weights with each member.
    members: Members,
    /// The members' sums of all but the booked bins, if they are put off. Then [`Self::settle`] must
    /// come before any reading.
    pub(crate) deferred: Option<Deferred>,
}

impl Sample {
    /// An empty sample.
    pub fn new(weigher: &Weigher) -> Self {
        Self {
            weigher: weigher.clone(),
            sums: Results::new(weigher),
            binning: true,
            id: crate::files::atomic::unique_id(),
            first_event: 0,
            counts: [[0; edge::COMBINATIONS]; 2],
            exchanges: [false; 4],
            latest: None,
            members: weigher.new_members(),
            deferred: None,
        }
    }

    /// An empty sample with the same bookings, unless the weigher's members make them too large.
    pub(crate) fn successor(&self, weigher: &Weigher) -> Result<Self, Error> {
        let mut sample = Self {
            binning: self.binning,
            deferred: self.deferred.as_ref().map(|_| Deferred::default()),
            ..Self::new(weigher)
        };
        self.sums
            .booked
            .iter()
            .try_for_each(|(&id, old)| sample.book(id, &old.title, &old.edges))?;
        Ok(sample)
    }

    /// Adds the events of a sample with the same weigher and bookings, which follow ours.
    #[cfg(any(test, feature = "stored"))]
    pub(crate) fn append(&mut self, other: &Self) {
        self.append_scaled(other, 1.0);
    }

    /// Likewise, for a part of phase space that had a run of its own, whose event weights are to
    /// sum to its cross section `sigma`. The errors allow for its fixed number of events.
    #[cfg(any(test, feature = "stored"))]
    pub(crate) fn append_stratum(&mut self, mut other: Self, sigma: f64) {
        let generated = other.sums.all.events as f64 + other.sums.skipped_events() as f64;
        let factor = sigma / other.sums.generated_weights().total();
        other
            .sums
            .tallies()
            .for_each(|tally| tally.fix_count(generated));
        self.append_scaled(&other, factor);
    }

    #[cfg(any(test, feature = "stored"))]
    fn append_scaled(&mut self, other: &Self, factor: f64) {
        if self.sums.all.events == 0 {
            self.first_event = other.first_event;
        }
        self.sums.add_scaled(&other.sums, factor);
        self.counts
            .as_flattened_mut()
            .iter_mut()
            .zip(other.counts.as_flattened())
            .for_each(|(ours, theirs)| *ours += theirs);
        self.exchanges
            .iter_mut()
            .zip(other.exchanges)
            .for_each(|(ours, theirs)| *ours |= theirs);
    }

    /// Weighs an event, with all members, and adds it. A skipped event is only counted.
    pub fn add(&mut self, event: &Event) -> Weight {
        self.add_weighted(event, 1.0).weight
    }

    /// Like [`Self::add`], for an event to which its generator gave a weight, which may be
    /// negative. The event counts `mc_weight` times [`FullWeight::u`].
    pub fn add_weighted(&mut self, event: &Event, mc_weight: f64) -> FullWeight {
        self.add_in(
            event,
            &Context {
                mc_weight,
                ..Context::NONE
            },
        )
    }

    /// Like [`Self::add`], with all else that is known of the event.
    pub(crate) fn add_in(&mut self, event: &Event, context: &Context) -> FullWeight {
        self.try_add(event, context)
            .unwrap_or_else(|skip| self.skip(skip, context.mc_weight))
    }

    /// An event that it turns down is still to be counted, with [`Self::skip`].
    #[inline(always)]
    pub(crate) fn try_add(&mut self, event: &Event, context: &Context) -> Result<FullWeight, Skip> {
        let rules = self.weigher.rules();
        self.members.is_noted = self.deferred.is_some()
            && rules.exchange == Exchange::Photon
            && context.lst23.is_none()
            && !rules.target_mass;
        let (kind, full) = self.weigher.weigh_in(event, context, &mut self.members)?;
        if self.sums.all.events == 0 {
            self.first_event = crate::files::text::fingerprint_of(
                [event.x, event.y, event.q2].map(|v| (v as f32).into()),
            );
        }
        if context.mc_weight != 1.0 || full.u != 1.0 || self.sums.generated.is_some() {
            let generated = self.sums.make_generated();
            (generated.used, generated.largest_u) = (
                generated.used + context.mc_weight,
                generated.largest_u.max(full.u),
            );
        }
        self.exchanges[kind.exchange as usize - 1] = true;
        let entry = Entry::new(&full, context.mc_weight);
        self.sums.all.add(&entry, &self.members, 0);
        self.classify::<false>(event, kind, full.weight.edges, entry);
        Ok(full)
    }

    /// Whether every event so far counts once, and has no members.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.members.is_empty() && self.sums.generated.is_none()
    }

    /// Adds an event of a plain sample, but not its first, whose weights are the photon's. `publish`
    /// gets the new means and errors before the rest of the sums are seen to, which would hold them up.
    #[inline(always)]
    pub(crate) fn add_quickly(
        &mut self,
        event: &Event,
        kind: Kind,
        full: &FullWeight,
        publish: impl FnOnce([[f64; 6]; 2], u64),
    ) {
        let (entry, all) = (Entry::plain(full), &mut self.sums.all);
        all.add_once::<true>(&entry, &self.members);
        publish(all.plain_means_and_errors(), all.events);
        self.classify::<true>(event, kind, full.weight.edges, entry);
    }

    /// Enters an event in all but the sums of the whole sample.
    #[inline(always)]
    fn classify<const IS_PLAIN: bool>(
        &mut self,
        event: &Event,
        kind: Kind,
        edges: i32,
        entry: Entry,
    ) {
        if let Some(process) = kind
            .process
            .filter(|&process| process != Process::LeadingOrder)
        {
            self.sums.subprocesses[process.index()].add_once::<IS_PLAIN>(&entry, &self.members);
        }
        if let Some(share) = kind.share {
            let events = 1.0 / share;
            self.sums.closure.get_or_insert_default().add(Closure {
                events,
                variance: events * (events - 1.0),
            });
        }
        let mut bins = [0; 2];
        if self.binning {
            bins = [
                self.sums
                    .x
                    .fill_once::<IS_PLAIN>(&binned::X_BINS, event.x, &entry, &self.members),
                self.sums.q2.fill_once::<IS_PLAIN>(
                    &binned::Q2_BINS,
                    event.q2,
                    &entry,
                    &self.members,
                ),
            ];
        }
        if !IS_PLAIN && self.members.is_noted && !self.members.is_empty() {
            self.defer(kind.process.map_or(0, Process::index), bins, entry.weight());
        }
        self.latest = Some(entry);
        // This comes last, for later loads would wait until its address is known.
        self.counts[kind.nucleon.index()][edges as usize % edge::COMBINATIONS] += 1;
    }

    #[inline(never)]
    fn defer(&mut self, process: usize, [x, q2]: [usize; 2], weight: f64) {
        let Some(deferred) = &mut self.deferred else {
            return;
        };
        self.members
            .defer(deferred, (process << 10 | x << 5 | q2) as u16, weight);
        if deferred.is_full() {
            self.settle();
        }
    }

    /// Adds the members' sums that were put off.
    pub(crate) fn settle(&mut self) {
        let (
            Results {
                all,
                subprocesses,
                x,
                q2,
                ..
            },
            count,
        ) = (&mut self.sums, self.members.len());
        let Some(deferred) = self.deferred.as_mut().filter(|_| count > 0) else {
            return;
        };
        self.members.drain(deferred, |class, rows| {
            let [process, x_bin, q2_bin] = [10, 5, 0].map(|shift| usize::from(class >> shift & 31));
            let own = [
                (process > 0).then(|| &mut subprocesses[process]),
                self.binning.then(|| &mut x.bins[x_bin]),
                self.binning.then(|| &mut q2.bins[q2_bin]),
            ];
            own.into_iter()
                .flatten()
                .chain([&mut *all])
                .for_each(|tally| tally.add_member_sums(rows, count));
        });
        let tallies = [all]
            .into_iter()
            .chain(subprocesses)
            .chain(&mut x.bins)
            .chain(&mut q2.bins);
        tallies
            .filter(|tally| tally.events > 0)
            .for_each(|tally| tally.anchor_members(count));
    }

    /// Counts a skipped event, to which its generator gave this weight.
    #[cold]
    pub(crate) fn skip(&mut self, skip: Skip, mc_weight: f64) -> FullWeight {
        if mc_weight != 1.0 || self.sums.generated.is_some() {
            let weight = if mc_weight.abs() <= WEIGHT_LIMIT {
                mc_weight
            } else {
                0.0
            };
            *self.sums.make_generated().skipped.entry(skip).or_default() += weight;
        }
        *self.sums.skipped.entry(skip).or_default() += 1;
        self.latest = None;
        skip.into()
    }

    /// Books an asymmetry in bins of a variable of the caller's, under a positive `id`. Booking
    /// the same again changes nothing.
    pub fn book(&mut self, id: i32, title: &str, edges: &[f64]) -> Result<(), Error> {
        Binned::check_edges(edges)?;
        let (booked, per_bin) = (
            &mut self.sums.booked,
            Binned::bytes_per_bin(self.members.len()),
        );
        if id < 1 || title.chars().count() > MAX_TITLE {
            return Err(Error::argument(format!(
                "asymmetry {id} needs a positive number, and a title of at most {MAX_TITLE} characters"
            )));
        }
        let bins = edges.len() - 1
            + booked
                .iter()
                .filter(|old| *old.0 != id)
                .map(|old| old.1.bins.len())
                .sum::<usize>();
        match booked.get(&id) {
            Some(old) if old.title == title && old.edges == edges => Ok(()),
            Some(old) if old.bins.iter().any(|bin| bin.events > 0) => {
                Err(Error::argument(format!(
                    "asymmetry {id} is booked with another title or other bins, and has entries. Choose another number"
                )))
            }
            None if booked.len() == MAX_BOOKED => Err(Error::argument(format!(
                "the limit of {MAX_BOOKED} booked asymmetries is reached"
            ))),
            _ if bins * per_bin > BOOKING_LIMIT => Err(Error::argument(format!(
                "with asymmetry {id}, {bins} bins of {per_bin} bytes each would be booked, and the limit is {BOOKING_LIMIT} bytes (512 MiB). Book fewer bins, or use fewer members"
            ))),
            _ => {
                booked.insert(id, Binned::new(title, edges));
                Ok(())
            }
        }
    }

    /// Enters the latest event in the bin of `value`, unless that event was skipped. An event may
    /// be entered many times, say once per hadron; the errors allow for that.
    pub fn fill(&mut self, id: i32, value: f64) -> Result<(), Error> {
        let binned = self
            .sums
            .booked
            .get_mut(&id)
            .ok_or_else(|| not_booked(id))?;
        if let Some(entry) = &self.latest {
            self.members.work_out();
            binned.fill(value, self.sums.all.events, entry, &self.members);
        }
        Ok(())
    }

    /// The asymmetry of all events so far.
    pub fn asymmetry(&self) -> Asymmetry {
        self.sums.all.asymmetry(self.sums.ensemble.as_ref())
    }

    fn booked_bin(&self, id: i32, bin: usize) -> Result<&Tally, Error> {
        let bins = &self
            .sums
            .booked
            .get(&id)
            .ok_or_else(|| not_booked(id))?
            .bins;
        let absent = || {
            Error::argument(format!(
                "asymmetry {id} has the bins 1 to {} only",
                bins.len()
            ))
        };
        bins.get(bin.wrapping_sub(1)).ok_or_else(absent)
    }

    /// The asymmetry in one bin of a booked one. Bins count from 1.
    pub fn bin(&self, id: i32, bin: usize) -> Result<Asymmetry, Error> {
        Ok(self
            .booked_bin(id, bin)?
            .asymmetry(self.sums.ensemble.as_ref()))
    }

    /// [`Self::bin`], or for `id` 0 [`Self::asymmetry`], as C and Fortran ask.
    pub(crate) fn get(&self, id: i32, bin: usize) -> Result<Asymmetry, Error> {
        if id == 0 {
            Ok(self.asymmetry())
        } else {
            self.bin(id, bin)
        }
    }

    /// The single-spin asymmetry in one bin of a booked asymmetry, or for `id` 0 of all events.
    pub fn single_spin(&self, id: i32, bin: usize) -> Result<SingleSpin, Error> {
        let tally = if id == 0 {
            &self.sums.all
        } else {
            self.booked_bin(id, bin)?
        };
        Ok(tally.single_spin(self.sums.ensemble.as_ref()))
    }

    /// Writes a results file for the `poldis` command, atomically. `sigma0` is the generated
    /// cross section in pb, or 0 if it is unknown.
    pub fn write(&self, path: &Path, sigma0: f64) -> Result<(), Error> {
        if !(sigma0 >= 0.0 && sigma0.is_finite()) {
            return Err(Error::argument(format!(
                "the cross section is {sigma0}, but must be finite and not negative"
            )));
        }
        self.results(sigma0).write(path)
    }

    /// `sigma` is the generated cross section of the events that are used. The mean of u turns it
    /// into the unpolarized one.
    pub(crate) fn results(&self, sigma: f64) -> Results {
        let events = self.sums.all.events;
        let first_event = (events > 0).then(|| format!("{:016x}", self.first_event));
        let exchanges = (1..)
            .zip(self.exchanges)
            .filter(|seen| seen.1)
            .filter_map(|seen| Exchange::from_code(seen.0));
        let mut results = Results {
            conditions: Conditions::of(
                &self.weigher,
                self.counts.map(|counts| counts != [0; edge::COMBINATIONS]),
                exchanges.collect(),
            ),
            runs: vec![Run {
                id: self.id.clone(),
                first_event,
                events,
                sigma0: sigma * self.sums.mean_u(),
            }],
            edges: EdgeCounts::of(&std::array::from_fn(|edges| {
                self.counts[0][edges] + self.counts[1][edges]
            })),
            ..self.sums.clone()
        };
        results.cautions.extend(self.weigher.cautions());
        results.biases = results.all_biases();
        if results.conditions.scheme.is_by_flavour() {
            let [leading, others @ ..] = &mut results.subprocesses;
            *leading = results.all.clone();
            others.iter().for_each(|other| leading.remove(other));
        }
        results
    }
}

fn not_booked(id: i32) -> Error {
    Error::argument(format!("no asymmetry {id} is booked. Book it first"))
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sample")
            .field("weigher", &self.weigher)
            .field("asymmetry", &self.asymmetry())
            .finish()
    }
}

#[cfg(test)]
mod tests;
