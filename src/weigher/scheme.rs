//! The schemes, and what each of them needs.
//!
//! Other code asks these questions, and never which scheme it has.

use serde::{Deserialize, Serialize};

/// What an event's weight for A_LL is. The numbers are those of POLLST(9).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Scheme {
    /// a_LL·ΔF/F.
    #[default]
    Paper,
    /// a_LL·ΔF/F, with an offset in leading-order events which makes the mean the prediction.
    Matched,
    /// The prediction at the event's x, y and Q².
    Inclusive,
}

impl Scheme {
    pub const ALL: [Self; 3] = [Self::Paper, Self::Matched, Self::Inclusive];

    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Matched => "matched",
            Self::Inclusive => "inclusive",
        }
    }

    /// Whether the weight depends on the subprocess and the struck parton, and so divides by the
    /// density that the generator drew the event from.
    pub fn is_by_flavour(self) -> bool {
        matches!(self, Self::Paper | Self::Matched)
    }

    /// Whether the weights average to the prediction, which then also gives R and D.
    pub fn has_prediction(self) -> bool {
        matches!(self, Self::Matched | Self::Inclusive)
    }

    /// Whether leading-order events get an offset, which needs the generator's cut-offs.
    pub fn has_offset(self) -> bool {
        matches!(self, Self::Matched)
    }
}
