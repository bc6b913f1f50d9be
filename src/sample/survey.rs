//! What the events of a run show of it, before any cut: its size, beams, nucleons and Q².

use crate::math::elementary::ln;
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Context, Event, Nucleon};
use crate::physics::weight::WEIGHT_LIMIT;
use serde::{Deserialize, Serialize};

use std::ops::AddAssign;

/// A run with fewer events than this says little about its beams or its range of Q².
pub const FEW_EVENTS: u64 = 10;
/// By chance, a run on a nucleus strikes only one kind of nucleon this many times in fewer than
/// one case of 50,000.
pub const MANY_NUCLEONS: u64 = 50;
/// The same beams give a 2k·P within this, relatively.
pub const BEAM_SPREAD: f64 = 0.05;

/// A number of events, and the sum of the generator's own weights over them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Amount {
    pub events: u64,
    pub weight: f64,
}

impl Amount {
    /// One event. A weight that is no usable number counts as zero.
    pub fn one(mc_weight: f64) -> Self {
        let is_usable = mc_weight.abs() <= WEIGHT_LIMIT;
        let weight = if is_usable { mc_weight } else { 0.0 };
        Self { events: 1, weight }
    }
}

impl AddAssign for Amount {
    fn add_assign(&mut self, other: Self) {
        self.events = self.events.saturating_add(other.events);
        self.weight += other.weight;
    }
}

impl std::iter::Sum for Amount {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        let mut sum = Self::default();
        amounts.for_each(|amount| sum += amount);
        sum
    }
}

/// The ends and the logarithmic moments of some positive values.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Spread {
    pub count: u64,
    pub least: f64,
    pub greatest: f64,
    /// Σ ln v and Σ ln² v.
    pub moments: [f64; 2],
}

impl Spread {
    /// `count` times the same value.
    #[inline(always)]
    pub fn of(value: f64, count: u64) -> Self {
        let log = ln(value);
        Self {
            count,
            least: value,
            greatest: value,
            moments: [log, log * log].map(|moment| moment * count as f64),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, other: &Self) {
        if self.count == 0 {
            *self = *other;
        } else if other.count > 0 {
            self.count += other.count;
            self.least = self.least.min(other.least);
            self.greatest = self.greatest.max(other.greatest);
            self.moments[0] += other.moments[0];
            self.moments[1] += other.moments[1];
        }
    }

    /// The geometric mean.
    pub fn middle(&self) -> f64 {
        (self.moments[0] / self.count.max(1) as f64).exp()
    }

    /// The standard deviation of ln v.
    fn width(&self) -> f64 {
        let [mean, square] = self.moments.map(|sum| sum / self.count.max(1) as f64);
        (square - mean * mean).max(0.0).sqrt()
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Survey {
    pub offered: Amount,
    /// The events on protons and on neutrons, where they name their nucleon.
    pub nucleons: [u64; 2],
    pub q2: Spread,
    /// 2k·P of the beams, which is Q²/(xy) where the events do not state it.
    pub s: Spread,
    pub states_s: bool,
    /// For each LST(23), whether any event names it. The first is for events that name none.
    #[serde(skip)]
    pub exchanges: [bool; 5],
    /// A fingerprint of the events, which tells whether two samples were offered the same ones.
    #[serde(skip)]
    pub fingerprint: u64,
}

/// Stirs a `word` into a hash, so that every bit of the result depends on all of both.
pub fn stir(hash: u64, word: u64) -> u64 {
    // An odd number near 2⁶⁴ over the golden ratio.
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let product = u128::from((hash ^ word).wrapping_add(GOLDEN)) * u128::from(GOLDEN);
    (product >> 64) as u64 ^ product as u64
}

impl Survey {
    /// Takes note of an event, whose beams have this `s` if that is stated.
    #[inline(always)]
    pub fn note(&mut self, event: &Event, context: &Context, s: Option<f64>) {
        // An event that the generator itself flags is no event.
        if event.error_flag != 0 {
            return;
        }
        self.offered += Amount::one(context.mc_weight);
        let reals = [event.x, event.y, event.q2, context.mc_weight].map(f64::to_bits);
        let codes = [event.nucleon, event.flavour].map(|code| code as u64);
        self.fingerprint = reals.into_iter().chain(codes).fold(self.fingerprint, stir);
        if !event.has_kinematics() {
            return;
        }
        if let Some(nucleon) = Nucleon::from_code(event.nucleon) {
            self.nucleons[nucleon.index()] += 1;
        }
        let s = s.filter(|&s| s > 0.0 && s.is_finite());
        self.states_s |= s.is_some();
        let s = s.unwrap_or(event.q2 / (event.x * event.y));
        self.s.add(&Spread::of(s, 1));
        self.q2.add(&Spread::of(event.q2, 1));
        let exchange = context.lst23.and_then(Exchange::from_code);
        self.exchanges[exchange.map_or(0, |own| own as usize)] = true;
    }

    /// Adds the events that follow.
    pub fn add(&mut self, other: &Self) {
        self.offered += other.offered;
        self.nucleons[0] += other.nucleons[0];
        self.nucleons[1] += other.nucleons[1];
        self.q2.add(&other.q2);
        self.s.add(&other.s);
        self.states_s |= other.states_s;
        self.exchanges = std::array::from_fn(|k| self.exchanges[k] || other.exchanges[k]);
    }

    /// 2k·P, if the beams are fixed. Events show that by a Q²/(xy) that stays while Q² varies.
    pub fn beams(&self) -> Option<f64> {
        let variation = || (self.q2.greatest / self.q2.least).ln();
        let is_fixed = self.s.count >= FEW_EVENTS && self.s.width() < 0.1 * variation() - 1e-6;
        (self.states_s || (is_fixed && self.s.width() < BEAM_SPREAD)).then(|| self.s.middle())
    }

    /// Whether any event was on a proton, and on a neutron.
    pub fn struck(&self) -> [bool; 2] {
        self.nucleons.map(|events| events > 0)
    }

    /// The nucleon, if the events name one and not the other.
    pub fn only_nucleon(&self) -> Option<Nucleon> {
        match self.struck() {
            [true, false] => Some(Nucleon::Proton),
            [false, true] => Some(Nucleon::Neutron),
            _ => None,
        }
    }
}
