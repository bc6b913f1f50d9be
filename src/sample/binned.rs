//! An asymmetry in bins.

use super::tally::Tally;
use serde::{Deserialize, Serialize};

static EMPTY: Tally = Tally::EMPTY;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Binned {
    pub title: String,
    /// Ascending. A bin holds its lower edge, and the last its upper edge too.
    pub edges: Vec<f64>,
    /// `None` for a bin without entries.
    pub bins: Vec<Option<Box<Tally>>>,
    /// Entries that fell in no bin.
    pub outside: u64,
}

impl Binned {
    pub fn new(title: &str, edges: &[f64]) -> Self {
        Self {
            title: title.into(),
            edges: edges.into(),
            bins: vec![None; edges.len() - 1],
            outside: 0,
        }
    }

    /// The bin that holds `value`, if there is one.
    #[inline(always)]
    pub fn find(&self, value: f64) -> Option<usize> {
        let count = self.bins.len();
        let is_inside = value >= self.edges[0] && value <= self.edges[count];
        is_inside.then(|| self.edges[1..count].partition_point(|&edge| edge <= value))
    }

    pub fn bin(&self, bin: usize) -> &Tally {
        self.bins[bin].as_deref().unwrap_or(&EMPTY)
    }

    pub fn bin_mut(&mut self, bin: usize) -> &mut Tally {
        self.bins[bin].get_or_insert_with(|| Box::new(Tally::EMPTY))
    }

    /// Each bin with its edges.
    pub fn iter(&self) -> impl Iterator<Item = ([f64; 2], &Tally)> {
        (0..self.bins.len()).map(|bin| ([self.edges[bin], self.edges[bin + 1]], self.bin(bin)))
    }

    /// Adds the entries of the same bins, each of which counts `factor` times as much as it did.
    pub fn add(&mut self, other: &Self, factor: f64) {
        self.outside = self.outside.saturating_add(other.outside);
        for (bin, tally) in other.bins.iter().enumerate() {
            if let Some(tally) = tally {
                self.bin_mut(bin).add(tally, factor);
            }
        }
    }
}
