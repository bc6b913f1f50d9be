//! Adds the results of two samples.

use super::binned::Binned;
use super::results::Results;
use std::collections::BTreeMap;

impl Binned {
    fn merge(&mut self, other: &Self) {
        self.outside = self.outside.saturating_add(other.outside);
        self.bins.iter_mut().zip(&other.bins).for_each(|(ours, theirs)| ours.merge(theirs));
    }
}

impl Results {
    /// All that two samples must share to be parts of one, by name.
    fn conditions(&self) -> BTreeMap<String, String> {
        let bins = |binned: &Binned| format!("{:?} {:?}", binned.title, binned.edges);
        let mut conditions = self.settings.clone();
        conditions.extend(self.generator.clone());
        conditions.insert("subsets".into(), self.subsets.join(", "));
        conditions.insert("members".into(), format!("{:?}", self.ensemble));
        conditions.insert("the binning".into(), bins(&self.x) + &bins(&self.q2));
        conditions.extend(self.booked.iter().map(|(id, binned)| (format!("booked asymmetry {id}"), bins(binned))));
        conditions
    }

    /// The first condition that differs, with our value and the other's.
    pub fn difference(&self, other: &Self) -> Option<[String; 3]> {
        let (ours, theirs) = (self.conditions(), other.conditions());
        // A set's name says more than the members or fingerprint that differ with it.
        let keys = ["polarized", "unpolarized"].into_iter().chain(ours.keys().chain(theirs.keys()).map(String::as_str));
        let value = |of: &BTreeMap<String, String>, key: &str| of.get(key).map_or("absent".into(), String::clone);
        keys.map(|key| [key.into(), value(&ours, key), value(&theirs, key)]).find(|[_, ours, theirs]| ours != theirs)
    }

    /// Adds the counts and sums of a sample without any [`Self::difference`], but not its runs.
    pub fn add_sums(&mut self, other: &Self) {
        for (&skip, &count) in &other.skipped {
            let ours = self.skipped.entry(skip).or_default();
            *ours = ours.saturating_add(count);
        }
        for (ours, theirs) in self.edges.each().into_iter().zip(other.edges.clone().each()) {
            *ours = ours.saturating_add(*theirs);
        }
        self.all.merge(&other.all);
        self.subprocesses.iter_mut().zip(&other.subprocesses).for_each(|(ours, theirs)| ours.merge(theirs));
        self.x.merge(&other.x);
        self.q2.merge(&other.q2);
        self.booked.values_mut().zip(other.booked.values()).for_each(|(ours, theirs)| ours.merge(theirs));
    }
}
