//! The sample of one run, while its events are weighed.

use super::bias::Bias;
use super::combination::Combination;
use super::conditions::Conditions;
use super::content::Content;
use super::estimate::{Asymmetry, SingleSpin};
use super::kind::Kind;
use super::run::{Offer, Part, Sketch};
use super::sums::{Cell, Slab, Sums};
use super::survey::{Amount, Survey};
use super::tally::{Entry, Tally};
use super::way::Way;
use crate::error::{Error, Result};
use crate::files::atomic::unique_id;
use crate::files::text::fingerprint_of;
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Context, Event};
use crate::physics::skip::Skip;
use crate::physics::weight::{FullWeight, Weight};
use crate::weigher::{Members, Weigher};
use fnv::FnvHashMap;
use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

/// Weighs the events of one run and keeps their sums. Its memory does not grow with their number.
pub struct Sample {
    pub(crate) weigher: Weigher,
    pub(crate) biases: BTreeSet<Bias>,
    pub(crate) id: String,
    /// The cuts that the events must pass to be kept, in words.
    pub(crate) cuts: String,
    /// The sums, of whose tallies only the booked ones are filled.
    pub(super) slabs: Vec<Slab>,
    /// By slab and cell, the entries that the other tallies get when the sample is read. The limit on
    /// `q2_ranges` keeps the slabs below 256. One tally for each event, in place of four, saves a
    /// twelfth of weighing a table with 200 members.
    cells: FnvHashMap<(u8, Cell), Tally>,
    /// The events that were offered one by one. A reader keeps the survey of its file itself.
    survey: Survey,
    sketch: Sketch,
    /// The tally of all used events without their members, which POLASYM reads after each event.
    pub(crate) running: Tally,
    first_event: Option<u64>,
    /// The used events on protons and on neutrons.
    nucleons: [u64; 2],
    /// For each LST(23), whether any used event had it.
    exchanges: [bool; 5],
    /// The latest event's slab and entry, unless it was skipped or cut.
    pub(super) latest: Option<(usize, Entry)>,
    /// How often the latest event has been entered in each booked bin.
    pub(super) entries: FnvHashMap<(i32, usize), u64>,
    /// The latest event's weights with each member.
    pub(super) members: Members,
}

impl Sample {
    /// An empty sample.
    pub fn new(weigher: &Weigher) -> Self {
        let slab = |q2| Slab {
            q2,
            sums: Sums::new(),
        };
        Self {
            weigher: weigher.clone(),
            biases: BTreeSet::new(),
            id: unique_id(),
            cuts: String::new(),
            slabs: Way::of_weigher(&weigher.options)
                .slabs()
                .into_iter()
                .map(slab)
                .collect(),
            cells: FnvHashMap::default(),
            survey: Survey::default(),
            sketch: Sketch::default(),
            running: Tally::EMPTY,
            first_event: None,
            nucleons: [0; 2],
            exchanges: [false; 5],
            latest: None,
            entries: FnvHashMap::default(),
            members: weigher.new_members(),
        }
    }

    /// Weighs an event, with all members, and adds it. A skipped event is only counted.
    pub fn add(&mut self, event: &Event) -> Weight {
        self.add_weighted(event, 1.0).weight
    }

    /// Like [`Self::add`], for an event to which its generator gave a weight, which may be
    /// negative. The event counts `mc_weight` times [`FullWeight::u`].
    pub fn add_weighted(&mut self, event: &Event, mc_weight: f64) -> FullWeight {
        let mut context = Context::NONE;
        context.mc_weight = mc_weight;
        let place = self.offer(event, &context);
        self.keep(place, event, &context, None)
            .unwrap_or_else(FullWeight::from)
    }

    /// Counts an event of the run that fails the caller's cuts. The sample's cross section is then
    /// that of the events which pass them.
    pub fn reject(&mut self, event: &Event, mc_weight: f64) {
        let mut context = Context::NONE;
        context.mc_weight = mc_weight;
        self.offer(event, &context);
    }

    /// The asymmetry of all events so far.
    pub fn asymmetry(&self) -> Asymmetry {
        self.get(0, 0).unwrap_or_default()
    }

    /// The asymmetry in one bin of a booked one. Bins count from 1.
    pub fn bin(&self, id: i32, bin: usize) -> std::result::Result<Asymmetry, Error> {
        match id {
            0 => Err(super::sums::not_booked(id)),
            _ => self.get(id, bin),
        }
    }

    /// The single-spin asymmetry in one bin of a booked asymmetry, or for `id` 0 of all events.
    pub fn single_spin(&self, id: i32, bin: usize) -> std::result::Result<SingleSpin, Error> {
        let ensemble = self.weigher.polarization.polarized.ensemble();
        Ok(self.tally(id, bin)?.single_spin(ensemble))
    }

    /// The sample as a run that others can be added to. `sigma0` is the generated cross section in
    /// pb, of the added and the rejected events together, or 0 if it is unknown.
    pub fn combination(&self, sigma0: f64) -> std::result::Result<Combination, Error> {
        if !(sigma0 >= 0.0 && sigma0.is_finite()) {
            return Err(Error::argument(format!(
                "the cross section is {sigma0}, but must be finite and not negative"
            )));
        }
        let mut offer = Offer::whole(self.survey.clone(), (sigma0 > 0.0).then_some(sigma0));
        let is_mixed = self.weigher.rules().target.is_mixed();
        offer.is_one_nucleon = !is_mixed && offer.survey.only_nucleon().is_some();
        Ok(self.part_of(offer))
    }

    /// Writes [`Self::combination`] to a results file for the `poldis` command, atomically.
    pub fn write(&self, path: &Path, sigma0: f64) -> std::result::Result<(), Error> {
        self.combination(sigma0)?.write(path)
    }
}

impl Sample {
    /// Counts an event among those that the run offers, and returns its place in the run.
    #[inline(always)]
    pub(crate) fn offer(&mut self, event: &Event, context: &Context) -> u64 {
        self.latest = None;
        self.survey.note(event, context, None);
        self.survey.offered.events
    }

    /// Weighs the event at this `place` in its run, and adds it. If it has no weight, or the caller
    /// knows a reason to `skip` it, it is counted as skipped.
    #[inline(always)]
    pub(crate) fn keep(
        &mut self,
        place: u64,
        event: &Event,
        context: &Context,
        skip: Option<Skip>,
    ) -> std::result::Result<FullWeight, Skip> {
        self.latest = None;
        self.entries.clear();
        let slab = self.slabs[1..].partition_point(|slab| slab.q2.from <= event.q2);
        let sums = &mut self.slabs[slab].sums;

        let weighed = match skip {
            Some(skip) => Err(skip),
            None => self.weigher.weigh_in(event, context, &mut self.members),
        };
        let weighed = weighed.inspect_err(|&skip| {
            *sums.skipped.entry(skip).or_default() += Amount::one(context.mc_weight);
        })?;
        let [x, y] = context.bjorken.unwrap_or([event.x, event.y]);
        let vertex = Event { x, y, ..*event };
        let cell = sums.note(&vertex, &weighed, context.mc_weight);
        let entry = Entry::new(&vertex, &weighed.full, context.mc_weight);
        let tally = self.cells.entry((slab as u8, cell)).or_insert(Tally::EMPTY);
        tally.enter(&entry, &self.members, 0);
        self.latest = Some((slab, entry));
        self.running.enter(&entry, &Members::default(), 0);
        self.nucleons[weighed.nucleon.index()] += 1;
        self.exchanges[weighed.exchange as usize] = true;
        self.sketch.note(place);
        // Single precision makes it the same in a LEPTO job and in a table of that job's events.
        let point = [event.x, event.y, event.q2].map(|value| f64::from(value as f32));
        (self.first_event).get_or_insert_with(|| fingerprint_of(point));
        Ok(weighed.full)
    }

    /// Adds the events that a sample with the same weigher and bookings has kept after ours.
    #[cfg(feature = "cli")]
    pub(crate) fn append(&mut self, next: &Self) {
        for (ours, theirs) in self.slabs.iter_mut().zip(&next.slabs) {
            ours.sums.add(&theirs.sums, 1.0);
        }
        for (&cell, tally) in &next.cells {
            self.cells
                .entry(cell)
                .or_insert(Tally::EMPTY)
                .add(tally, 1.0);
        }
        self.sketch.add(&next.sketch);
        self.running.add(&next.running, 1.0);
        self.first_event = self.first_event.or(next.first_event);
        self.nucleons = [0, 1].map(|k| self.nucleons[k] + next.nucleons[k]);
        self.exchanges = std::array::from_fn(|k| self.exchanges[k] || next.exchanges[k]);
    }

    /// How many events were used.
    pub(crate) fn events(&self) -> u64 {
        self.running.events
    }

    /// Whether no event was kept, not even a skipped one.
    pub(crate) fn is_empty(&self) -> bool {
        self.cells.is_empty() && self.slabs.iter().all(|slab| slab.sums.is_empty())
    }

    fn tally(&self, id: i32, bin: usize) -> Result<Tally> {
        let mut sum = Tally::EMPTY;
        for slab in &self.slabs {
            sum.add(slab.sums.tally(id, bin)?, 1.0);
        }
        if id == 0 {
            self.cells.values().for_each(|tally| sum.add(tally, 1.0));
        }
        Ok(sum)
    }

    /// [`Self::bin`], or for `id` 0 [`Self::asymmetry`], as C and Fortran ask.
    pub(crate) fn get(&self, id: i32, bin: usize) -> Result<Asymmetry> {
        let ensemble = self.weigher.polarization.polarized.ensemble();
        Ok(self.tally(id, bin)?.asymmetry(ensemble))
    }

    /// The sample as the part of a run that was made this `offer`.
    pub(crate) fn part_of(&self, mut offer: Offer) -> Combination {
        let rules = self.weigher.rules();
        if offer.survey.struck() == [false; 2] && !rules.target.is_mixed() {
            // Events that name no nucleon were weighed on the target's.
            offer.survey.nucleons = self.nucleons;
            offer.is_one_nucleon = offer.survey.only_nucleon().is_some();
        }
        let is_seen = |&lst23: &usize| self.exchanges[lst23] || offer.survey.exchanges[lst23];
        let named = |lst23| Exchange::from_code(lst23 as i32).unwrap_or(rules.exchange);
        let exchanges = (0..self.exchanges.len())
            .filter(is_seen)
            .map(named)
            .collect();
        let mut slabs = self.slabs.clone();
        for (&(slab, cell), tally) in &self.cells {
            slabs[usize::from(slab)].sums.add_cell(cell, tally);
        }
        slabs.retain(|slab| !slab.sums.is_empty());
        if slabs.is_empty() {
            // One slab must stay, to show the bookings.
            slabs.push(self.slabs[0].clone());
        }
        let polarized = &self.weigher.polarization.polarized;
        let conditions = Conditions::of(&self.weigher, offer.survey.struck()[1], exchanges);
        let mut cautions = BTreeSet::from_iter(self.weigher.cautions());
        cautions.extend(self.weigher.unnamed_nucleus(offer.survey.struck()));
        let part = Part {
            id: self.id.clone(),
            cuts: self.cuts.clone(),
            first_event: self.first_event.map(|event| format!("{event:016x}")),
            kept: slabs.iter().map(|slab| slab.sums.kept()).sum(),
            sketch: self.sketch.clone(),
            offer,
        };
        Combination {
            way: Way::of_weigher(&self.weigher.options),
            content: Some(Content {
                conditions,
                subsets: polarized.subsets.clone(),
                ensemble: polarized.ensemble().cloned(),
                biases: self.biases.clone(),
                cautions,
                merged: false,
                kinds: vec![Kind::new(part, slabs)],
            }),
        }
    }
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Sample");
        shown.field("weigher", &self.weigher);
        shown.field("asymmetry", &self.asymmetry()).finish()
    }
}
