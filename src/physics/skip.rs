//! Why an event has no weight.

use Skip::*;
use serde::{Deserialize, Serialize};

/// The numbers are those of `poldis.h`, and the names those of results files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Skip {
    ErrorFlag = 1,
    NotFinite,
    Kinematics,
    Process,
    Flavour,
    Nucleon,
    Partons,
    Threshold,
    NoWeight,
    HeavyFlavour,
    Exchange,
    EventWeight,
    Stale,
    Unreadable,
    Soft,
    Resolved,
    MatchedNlo,
    NoLepton,
    Cutoffs,
}

/// Each cause with its reason, in the order of the codes.
const REASONS: [(Skip, &str); Skip::Cutoffs as usize] = [
    (ErrorFlag, "the generator's error flag LST(21) is set"),
    (NotFinite, "a variable is NaN or infinite"),
    (Kinematics, "x, y or Q2 is out of range"),
    (Process, "the subprocess LST(24) is unknown"),
    (
        Flavour,
        "the struck quark LST(25) is unknown, or is none that this boson strikes",
    ),
    (Nucleon, "the struck nucleon LST(22) is unknown"),
    (Partons, "x_p, z_q or phi is unphysical"),
    (Threshold, "the heavy pair is below its threshold"),
    (NoWeight, "R or a density gave no finite weight"),
    (
        HeavyFlavour,
        "heavy-flavour events (LST(24) = 5) cannot be weighed in the schemes matched and \
         inclusive, nor with the W or the Z alone",
    ),
    (
        Exchange,
        "the exchange LST(23) is unknown, or cannot be weighed with this beam and scheme",
    ),
    (
        EventWeight,
        "the generator's own weight or density is unusable",
    ),
    (
        Stale,
        "LEPTO chose no subprocess (LST(7) = -1 or LST(2) <= 0), so LST(24,25) are an earlier \
         event's",
    ),
    (Unreadable, "the record cannot be read"),
    (
        Soft,
        "the process is soft or elastic, and has no partonic asymmetry",
    ),
    (
        Resolved,
        "the photon is resolved, which would need its polarized densities",
    ),
    (
        MatchedNlo,
        "the event is of a matched or merged sample, for which no weight by flavour is defined",
    ),
    (NoLepton, "the record has no scattered lepton"),
    (
        Cutoffs,
        "a first-order event lies outside the cut-offs that the scheme matched was given, so \
         those are not the generator's",
    ),
];

impl Skip {
    /// The cause that a weight's `status` stands for.
    pub fn from_code(status: i32) -> Option<Self> {
        Some(REASONS.get((status as usize).wrapping_sub(1))?.0)
    }

    pub fn describe(self) -> &'static str {
        REASONS[self as usize - 1].1
    }

    /// Whether it shows the whole sample to be set up wrongly, so that no result should come of it.
    pub fn is_refusal(self) -> bool {
        matches!(self, HeavyFlavour | Cutoffs)
    }
}
