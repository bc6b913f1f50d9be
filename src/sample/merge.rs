//! Adds the results of two samples.

use super::binned::Binned;
use super::conditions::{Conditions, SetUsed, TargetUsed};
use super::results::Results;
use super::tally::Tally;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};

/// What differs, with our value and the other's.
type Difference = Option<[String; 3]>;

fn compare<T: PartialEq>(
    name: &str,
    ours: &T,
    theirs: &T,
    show: impl Fn(&T) -> String,
) -> Difference {
    (ours != theirs).then(|| [name.into(), show(ours), show(theirs)])
}

fn shown<T: Display>(value: &Option<T>) -> String {
    value.as_ref().map_or("absent".into(), T::to_string)
}

fn spelled<T: Debug>(value: &Option<T>) -> String {
    value
        .as_ref()
        .map_or("absent".into(), |value| format!("{value:?}"))
}

/// What only one side has recorded is no difference.
fn where_known<T: PartialEq + Copy>(
    name: &str,
    ours: Option<T>,
    theirs: Option<T>,
    show: impl Fn(&T) -> String,
) -> Difference {
    compare(name, &ours?, &theirs?, show)
}

fn in_maps<K: Ord, T: PartialEq>(
    ours: &BTreeMap<K, T>,
    theirs: &BTreeMap<K, T>,
    name: impl Fn(&K) -> String,
    show: impl Fn(&T) -> String,
) -> Difference {
    let mut keys = ours.keys().chain(theirs.keys());
    keys.find_map(|key| {
        compare(&name(key), &ours.get(key), &theirs.get(key), |value| {
            shown(&value.map(&show))
        })
    })
}

impl Conditions {
    fn difference(&self, other: &Self) -> Difference {
        let set = |set: &SetUsed| format!("{set} with the fingerprint {}", set.fingerprint);
        // A mixed target that is weighed by nucleon is one whose LST(22) may have gone unrecorded.
        let target = |of: &Self, beside: &Self| {
            Some(of.target).filter(|&target| {
                target != TargetUsed::Unknown || matches!(beside.target, TargetUsed::Averaged(_))
            })
        };
        let weak_beam = |of: &Self| of.beam.filter(|_| of.weak.is_some());
        let differences = [
            compare("polarized", &self.polarized, &other.polarized, set),
            compare("the scheme", &self.scheme, &other.scheme, |scheme| {
                scheme.name().into()
            }),
            compare(
                "unpolarized",
                &self.unpolarized,
                &other.unpolarized,
                |used| shown(&used.as_ref().map(set)),
            ),
            compare(
                "the prediction",
                &self.prediction,
                &other.prediction,
                |used| {
                    shown(&used.as_ref().map(|used| {
                        format!("{used} with the fingerprint {}", used.partner.fingerprint)
                    }))
                },
            ),
            compare("R", &self.r, &other.r, ToString::to_string),
            where_known(
                "the target",
                target(self, other),
                target(other, self),
                ToString::to_string,
            ),
            where_known(
                "the neutron's sea",
                self.swaps_sea,
                other.swaps_sea,
                |&swapped| if swapped { "swapped" } else { "LEPTO's" }.into(),
            ),
            compare(
                "the pair of nucleon spins",
                &self.nucleon_spins,
                &other.nucleon_spins,
                spelled,
            ),
            compare(
                "massive fusion",
                &self.massive_fusion,
                &other.massive_fusion,
                ToString::to_string,
            ),
            compare(
                "the choice of cut-offs",
                &self.generation,
                &other.generation,
                spelled,
            ),
            compare("weak exchange", &self.weak, &other.weak, shown),
            where_known("the beam", weak_beam(self), weak_beam(other), |beam| {
                beam.name().into()
            }),
        ];
        differences.into_iter().flatten().next()
    }

    /// Takes up what only the other has recorded.
    fn complete(&mut self, other: &Self) {
        if self.target == TargetUsed::Unknown {
            self.target = other.target;
        }
        self.swaps_sea = self.swaps_sea.or(other.swaps_sea);
        // The photon does not tell beams apart, so they may differ.
        self.beam = self.beam.filter(|&beam| other.beam == Some(beam));
    }
}

impl Results {
    /// The first thing in which two samples differ that parts of one must share.
    pub fn difference(&self, other: &Self) -> Difference {
        let bins = |binned: &Binned| (binned.title.clone(), binned.edges.clone());
        let show_bins = |(title, edges): &(String, Vec<f64>)| format!("{title:?} {edges:?}");
        let booked = |of: &Self| {
            of.booked
                .iter()
                .map(|(&id, binned)| (id, bins(binned)))
                .collect()
        };
        // A set's name says more than the switch or the members that differ with it.
        let (sets, rest): (Vec<_>, Vec<_>) = self
            .conditions
            .difference(&other.conditions)
            .into_iter()
            .partition(|[name, ..]| name.ends_with("polarized"));
        let differences = [
            in_maps(
                &self.generator,
                &other.generator,
                String::clone,
                String::clone,
            ),
            rest.into_iter().next(),
            compare(
                "the list of subsets",
                &self.subsets,
                &other.subsets,
                |subsets| subsets.join(", "),
            ),
            compare(
                "the list of members",
                &self.ensemble,
                &other.ensemble,
                spelled,
            ),
            compare(
                "the binning of x",
                &bins(&self.x),
                &bins(&other.x),
                show_bins,
            ),
            compare(
                "the binning of Q2",
                &bins(&self.q2),
                &bins(&other.q2),
                show_bins,
            ),
            in_maps(
                &booked(self),
                &booked(other),
                |id: &i32| format!("booked asymmetry {id}"),
                show_bins,
            ),
        ];
        sets.into_iter()
            .chain(differences.into_iter().flatten())
            .next()
    }

    /// Every tally.
    pub(super) fn tallies(&mut self) -> impl Iterator<Item = &mut Tally> {
        let binned = [&mut self.x, &mut self.q2]
            .into_iter()
            .chain(self.booked.values_mut());
        [&mut self.all]
            .into_iter()
            .chain(&mut self.subprocesses)
            .chain(binned.flat_map(|binned| &mut binned.bins))
    }

    /// Adds the counts, sums and warnings of a sample without any [`Self::difference`], but not its runs.
    pub fn add_sums(&mut self, other: &Self) {
        self.add_scaled(other, 1.0);
    }

    /// Likewise, with the other's own event weights multiplied by `factor`.
    pub(super) fn add_scaled(&mut self, other: &Self, factor: f64) {
        if let Some(closure) = other.closure {
            self.closure.get_or_insert_default().add(closure);
        }
        self.conditions.complete(&other.conditions);
        self.biases.extend(&other.biases);
        self.cautions.extend(&other.cautions);
        if self.generated.is_some() || other.generated.is_some() || factor != 1.0 {
            let (mut ours, theirs) = (self.generated_weights(), other.generated_weights());
            (ours.used, ours.largest_u) = (
                ours.used + factor * theirs.used,
                ours.largest_u.max(theirs.largest_u),
            );
            theirs.skipped.iter().for_each(|(&skip, weight)| {
                *ours.skipped.entry(skip).or_default() += factor * weight
            });
            self.generated = Some(ours);
        }
        for (&skip, &count) in &other.skipped {
            let ours = self.skipped.entry(skip).or_default();
            *ours = ours.saturating_add(count);
        }
        for (ours, theirs) in self
            .edges
            .each()
            .into_iter()
            .zip(other.edges.clone().each())
        {
            *ours = ours.saturating_add(*theirs);
        }
        self.all.merge(&other.all, factor);
        self.subprocesses
            .iter_mut()
            .zip(&other.subprocesses)
            .for_each(|(ours, theirs)| ours.merge(theirs, factor));
        let binned = [&mut self.x, &mut self.q2]
            .into_iter()
            .chain(self.booked.values_mut());
        for (ours, theirs) in binned.zip(
            [&other.x, &other.q2]
                .into_iter()
                .chain(other.booked.values()),
        ) {
            ours.outside = ours.outside.saturating_add(theirs.outside);
            ours.bins
                .iter_mut()
                .zip(&theirs.bins)
                .for_each(|(ours, theirs)| ours.merge(theirs, factor));
        }
    }
}
