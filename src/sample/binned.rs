//! An asymmetry in bins of up to three variables.

use super::tally::Tally;
use serde::{Deserialize, Serialize};

static EMPTY: Tally = Tally::EMPTY;

/// One variable's bins.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Axis {
    /// Empty if the booking did not name its variable.
    pub name: String,
    /// Ascending. A bin holds its lower edge, and the last its upper edge too.
    pub edges: Vec<f64>,
}

impl Axis {
    pub fn new(name: &str, edges: &[f64]) -> Self {
        Self {
            name: name.into(),
            edges: edges.into(),
        }
    }

    pub fn bins(&self) -> usize {
        self.edges.len().saturating_sub(1)
    }

    /// The bin that holds `value`, if there is one.
    #[inline(always)]
    pub fn find(&self, value: f64) -> Option<usize> {
        let count = self.bins();
        let is_inside = value >= self.edges[0] && value <= self.edges[count];
        is_inside.then(|| self.edges[1..count].partition_point(|&edge| edge <= value))
    }
}

/// How many bins these axes make together.
pub fn product(axes: &[Axis]) -> usize {
    (axes.iter()).fold(1, |count, axis| count.saturating_mul(axis.bins()))
}

/// An edge of a bin, in few characters.
pub fn short(edge: f64) -> String {
    match edge as f32 {
        edge if edge == 0.0 || (1e-3..1e5).contains(&edge.abs()) => format!("{edge}"),
        edge => format!("{edge:e}"),
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Binned {
    pub title: String,
    /// Without any, there is one bin.
    pub axes: Vec<Axis>,
    /// The last axis runs fastest. A bin without entries is `None`.
    pub bins: Vec<Option<Box<Tally>>>,
    /// Entries that fell in no bin.
    pub outside: u64,
}

impl Binned {
    pub fn new(title: &str, axes: Vec<Axis>) -> Self {
        Self {
            title: title.into(),
            bins: vec![None; product(&axes)],
            axes,
            outside: 0,
        }
    }

    pub fn emptied(&self) -> Self {
        Self::new(&self.title, self.axes.clone())
    }

    /// Whether it was booked in one variable that has no name.
    pub fn is_unnamed(&self) -> bool {
        matches!(&self.axes[..], [only] if only.name.is_empty())
    }

    /// Each variable's name. A title such as "h+ against z" names an unnamed one.
    pub fn names(&self) -> Vec<&str> {
        let in_title = || {
            let title = self.title.trim();
            let mut links = [" against ", " versus ", " vs. ", " vs ", " in bins of "].into_iter();
            links.find_map(|link| {
                Some(&title[title.to_ascii_lowercase().rfind(link)? + link.len()..])
            })
        };
        match self.is_unnamed() {
            true => vec![in_title().unwrap_or_default()],
            false => self.axes.iter().map(|axis| axis.name.as_str()).collect(),
        }
    }

    /// The bin that holds these `values`, one for each axis, if there is one.
    pub fn find(&self, values: &[f64]) -> Option<usize> {
        let mut axes = self.axes.iter().zip(values);
        axes.try_fold(0, |bin, (axis, &value)| {
            Some(bin * axis.bins() + axis.find(value)?)
        })
    }

    /// A bin's place along each axis.
    fn places(&self, mut bin: usize) -> Vec<usize> {
        let mut places = vec![0; self.axes.len()];
        for (place, axis) in places.iter_mut().zip(&self.axes).rev() {
            *place = bin % axis.bins();
            bin /= axis.bins();
        }
        places
    }

    /// A bin's two edges along each axis.
    pub fn edges(&self, bin: usize) -> Vec<[f64; 2]> {
        let along = self.axes.iter().zip(self.places(bin));
        along
            .map(|(axis, k)| [axis.edges[k], axis.edges[k + 1]])
            .collect()
    }

    pub fn bin(&self, bin: usize) -> &Tally {
        self.bins[bin].as_deref().unwrap_or(&EMPTY)
    }

    pub fn bin_mut(&mut self, bin: usize) -> &mut Tally {
        self.bins[bin].get_or_insert_with(|| Box::new(Tally::EMPTY))
    }

    /// Each bin that has entries, with its edges.
    pub fn filled(&self) -> impl Iterator<Item = (Vec<[f64; 2]>, &Tally)> {
        let filled = (0..self.bins.len()).filter(|&bin| self.bin(bin).events > 0);
        filled.map(|bin| (self.edges(bin), self.bin(bin)))
    }

    /// The bins along one `axis`, for each filled bin of the others. A slice's title has its edges.
    pub fn slices(&self, axis: usize) -> Vec<Self> {
        let mut slices = std::collections::BTreeMap::new();
        for bin in (0..self.bins.len()).filter(|&bin| self.bin(bin).events > 0) {
            let mut others = self.places(bin);
            let place = others.remove(axis);
            let slice = slices.entry(others).or_insert_with(|| {
                let range = |(own, [low, high]): (&Axis, [f64; 2])| {
                    format!("{} < {} < {}", short(low), own.name, short(high))
                };
                let mut ranges: Vec<_> = self.axes.iter().zip(self.edges(bin)).map(range).collect();
                ranges.remove(axis);
                Self::new(&ranges.join(", "), vec![self.axes[axis].clone()])
            });
            slice.bins[place] = self.bins[bin].clone();
        }
        slices.into_values().collect()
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
