//! An asymmetry in bins of one variable.

use super::tally::{Entry, Tally};
use crate::error::{Error, Result};
use crate::weigher::Members;
use serde::{Deserialize, Serialize};

pub const MAX_BINS: usize = 10_000;

/// They include SMC's.
pub const X_EDGES: [f64; 23] = [
    0.0, 1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.003, 0.006, 0.01, 0.02, 0.03, 0.04,
    0.06, 0.1, 0.15, 0.2, 0.3, 0.4, 0.7, 1.0,
];
pub const Q2_EDGES: [f64; 18] = [
    0.0, 1e-3, 0.01, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1e3, 1e4,
    1e12,
];

/// The bin of the least value in each eighth of an octave, of which none has two edges.
pub struct Index([u8; Index::BUCKETS]);

pub static X_BINS: Index = Index::of(&X_EDGES);
pub static Q2_BINS: Index = Index::of(&Q2_EDGES);

impl Index {
    /// From 2⁻²⁰ to 2²⁰, beyond which there are no inner edges.
    const BUCKETS: usize = 320;
    const FIRST: u64 = (1023 - 20) << 3;

    #[inline(always)]
    fn bucket(value: f64) -> usize {
        ((value.to_bits() >> 49).saturating_sub(Self::FIRST) as usize).min(Self::BUCKETS - 1)
    }

    const fn of(edges: &[f64]) -> Self {
        let (mut bins, mut bucket, mut bin) = ([0; Self::BUCKETS], 0, 0);
        while bucket < Self::BUCKETS {
            if bin + 2 < edges.len()
                && edges[bin + 1] <= f64::from_bits((Self::FIRST + bucket as u64) << 49)
            {
                bin += 1;
            }
            bins[bucket] = bin as u8;
            bucket += 1;
        }
        Self(bins)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Binned {
    pub title: String,
    /// Ascending. A bin holds its lower edge, and the last its upper edge too.
    pub edges: Vec<f64>,
    pub bins: Vec<Tally>,
    /// Entries that fell in no bin.
    pub outside: u64,
    /// For each bin, the event that last filled it, and how often.
    #[serde(skip)]
    last: Vec<(u64, u64)>,
}

impl Binned {
    pub fn new(title: &str, edges: &[f64]) -> Self {
        let count = edges.len() - 1;
        Self {
            title: title.into(),
            edges: edges.into(),
            bins: vec![Tally::default(); count],
            outside: 0,
            last: vec![(0, 0); count],
        }
    }

    pub fn check_edges(edges: &[f64]) -> Result<()> {
        if !(2..=MAX_BINS + 1).contains(&edges.len()) {
            return Err(Error::argument(format!(
                "an asymmetry needs between 1 and {MAX_BINS} bins"
            )));
        }
        match edges
            .windows(2)
            .position(|pair| !(pair[0].is_finite() && pair[1].is_finite() && pair[0] < pair[1]))
        {
            Some(k) => Err(Error::argument(format!(
                "bin {} runs from {:?} to {:?}, but the edges must be finite, ascending and in double precision",
                k + 1,
                edges[k],
                edges[k + 1]
            ))),
            None => Ok(()),
        }
    }

    /// `event` is a number, from 1, that tells the entry's event from the one before.
    pub fn fill(&mut self, value: f64, event: u64, entry: &Entry, members: &Members) {
        let count = self.bins.len();
        if !(value >= self.edges[0] && value <= self.edges[count]) {
            self.outside += 1;
            return;
        }
        let bin = self.edges[1..count].partition_point(|&edge| edge <= value);
        let earlier = if self.last[bin].0 == event {
            self.last[bin].1
        } else {
            0
        };
        self.last[bin] = (event, earlier + 1);
        self.bins[bin].add(entry, members, earlier);
    }

    /// For the bins of x or Q², which hold every event, and each once. Returns the bin.
    #[inline(always)]
    pub fn fill_once<const IS_PLAIN: bool>(
        &mut self,
        index: &Index,
        value: f64,
        entry: &Entry,
        members: &Members,
    ) -> usize {
        let guess = usize::from(index.0[Index::bucket(value)]);
        let bin =
            guess + usize::from(guess + 1 < self.bins.len() && value >= self.edges[guess + 1]);
        self.bins[bin].add_once::<IS_PLAIN>(entry, members);
        bin
    }

    pub fn bytes_per_bin(members: usize) -> usize {
        Tally::bytes(members) + size_of::<f64>() + size_of::<(u64, u64)>()
    }

    /// Each bin with its edges.
    pub fn iter(&self) -> impl Iterator<Item = ([f64; 2], &Tally)> {
        self.edges
            .windows(2)
            .map(|pair| [pair[0], pair[1]])
            .zip(&self.bins)
    }
}
