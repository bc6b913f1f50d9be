//! What samples must share to be combined.

use super::binned::{Axis, Binned};
use super::conditions::{Conditions, PredictionUsed, SetUsed, TargetUsed};
use super::sums::Sums;
use crate::error::Error;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};

/// A setting in which a new sample differs from those before it.
pub struct Difference(String);

impl Difference {
    pub fn new(name: &str, old: impl Display, new: impl Display) -> Self {
        Self(format!("{name} is {new} here, and {old} there"))
    }

    pub fn error(&self) -> Error {
        Error::argument(format!("the samples have different settings: {}", self.0))
    }
}

pub fn compare<T: PartialEq>(
    name: &str,
    old: &T,
    new: &T,
    show: impl Fn(&T) -> String,
) -> Option<Difference> {
    (old != new).then(|| Difference::new(name, show(old), show(new)))
}

/// The text of a value that may be absent.
fn or_absent<T>(show: impl Fn(&T) -> String) -> impl Fn(&Option<T>) -> String {
    move |value| value.as_ref().map_or("absent".into(), &show)
}

pub fn spelled<T: Debug>(value: &Option<T>) -> String {
    or_absent(|value| format!("{value:?}"))(value)
}

pub fn in_maps<K: Ord, T: PartialEq>(
    old: &BTreeMap<K, T>,
    new: &BTreeMap<K, T>,
    name: impl Fn(&K) -> String,
    show: impl Fn(&T) -> String,
) -> Option<Difference> {
    let show = or_absent(|value: &&T| show(value));
    let mut keys = old.keys().chain(new.keys());
    keys.find_map(|key| compare(&name(key), &old.get(key), &new.get(key), &show))
}

fn set(set: &SetUsed) -> String {
    format!("{set} with the fingerprint {}", set.fingerprint)
}

fn prediction(used: &PredictionUsed) -> String {
    format!("{used} with the fingerprint {}", used.partner.fingerprint)
}

impl Conditions {
    /// The polarized set or the generator's, if they differ. A set's name says more than the
    /// switches or the members that differ with it.
    pub fn other_set(&self, new: &Self) -> Option<Difference> {
        let scheme = |scheme: &crate::weigher::Scheme| scheme.name().into();
        compare("polarized", &self.polarized, &new.polarized, set)
            .or_else(|| compare("the scheme", &self.scheme, &new.scheme, scheme))
            .or_else(|| {
                compare(
                    "unpolarized",
                    &self.unpolarized,
                    &new.unpolarized,
                    or_absent(set),
                )
            })
    }

    /// The first of the other conditions that differs.
    pub fn difference(&self, new: &Self) -> Option<Difference> {
        // What only one side has recorded is no difference.
        let sea = |&swapped: &bool| if swapped { "swapped" } else { "LEPTO's" }.into();
        let seas = self.swaps_sea.zip(new.swaps_sea);
        let beams = self.beam.zip(new.beam).filter(|_| self.weak.is_some());
        let target = |target: &TargetUsed| target.to_string();
        let [old_spins, new_spins] = [self.nucleon_spins, new.nucleon_spins];
        let [old_fusion, new_fusion] = [self.massive_fusion, new.massive_fusion];
        let differences = [
            compare(
                "the prediction",
                &self.prediction,
                &new.prediction,
                or_absent(prediction),
            ),
            compare("R", &self.r, &new.r, ToString::to_string),
            compare("the target", &self.target, &new.target, target),
            seas.and_then(|(old, new)| compare("the neutron's sea", &old, &new, sea)),
            compare("the pair of nucleon spins", &old_spins, &new_spins, spelled),
            compare(
                "massive fusion",
                &old_fusion,
                &new_fusion,
                ToString::to_string,
            ),
            compare(
                "the choice of cut-offs",
                &self.generation,
                &new.generation,
                spelled,
            ),
            compare(
                "weak exchange",
                &self.weak,
                &new.weak,
                or_absent(ToString::to_string),
            ),
            beams.and_then(|(old, new)| compare("the beam", &old, &new, |own| own.name().into())),
        ];
        differences.into_iter().flatten().next()
    }
}

impl Sums {
    /// The first booked asymmetry that differs.
    pub fn difference(&self, new: &Self) -> Option<Difference> {
        let bins = |binned: &Binned| (binned.title.clone(), binned.axes.clone());
        let [old, new] = [self, new].map(|sums| {
            let booked = sums.booked.iter().map(|(&id, binned)| (id, bins(binned)));
            booked.collect::<BTreeMap<_, _>>()
        });
        let show = |(title, axes): &(String, Vec<Axis>)| {
            let axes = axes
                .iter()
                .map(|axis| format!(" {}{:?}", axis.name, axis.edges));
            format!("{title:?}{}", axes.collect::<String>())
        };
        in_maps(&old, &new, |id| format!("booked asymmetry {id}"), show)
    }
}
