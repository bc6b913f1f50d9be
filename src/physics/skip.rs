//! Why an event has no weight.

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

/// In the order of the codes.
const REASONS: [&str; Skip::Cutoffs as usize] = [
    "the generator's error flag LST(21) is set",
    "a variable is NaN or infinite",
    "x, y or Q2 is out of range",
    "the subprocess LST(24) is unknown",
    "the struck quark LST(25) is unknown, or is none that this boson strikes",
    "the struck nucleon LST(22) is unknown",
    "x_p, z_q or phi is unphysical",
    "the heavy pair is below its threshold",
    "R or a density gave no finite weight",
    "heavy-flavour events (LST(24) = 5) cannot be weighed in the schemes matched and inclusive, nor with the W or the Z alone",
    "the exchange LST(23) is unknown, or cannot be weighed with this beam and scheme",
    "the generator's own weight or density is unusable",
    "LEPTO chose no subprocess (LST(7) = -1 or LST(2) <= 0), so LST(24,25) are an earlier event's",
    "the record cannot be read",
    "the process is soft, and has no partonic asymmetry",
    "the photon is resolved, which would need its polarized densities",
    "the event is of a matched or merged sample, for which no weight by flavour is defined",
    "the record has no scattered lepton",
    "a first-order event lies outside the cut-offs that the scheme matched was given, so those are not the generator's",
];

impl Skip {
    pub fn describe(self) -> &'static str {
        REASONS[self as usize - 1]
    }

    /// Those that show the whole sample to be set up wrongly, so that no result should come of it.
    pub const REFUSALS: [Self; 2] = [Self::HeavyFlavour, Self::Cutoffs];

    pub fn is_refusal(self) -> bool {
        Self::REFUSALS.contains(&self)
    }

    /// The reason that a weight's `status` stands for.
    pub fn describe_code(status: i32) -> Option<&'static str> {
        REASONS.get((status as usize).wrapping_sub(1)).copied()
    }
}
