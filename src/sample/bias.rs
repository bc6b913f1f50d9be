//! Reasons to distrust a result. Each stays with its results file, and with every merge of it.

use super::sums::Sums;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Bias {
    ManySkipped,
    SeedOverridden,
    EqualSeeds,
    MixedRuns,
    RChanged,
    PhotonWeights,
    OtherSet,
    SwappedSea,
    Truncated,
    /// Weights without a sample can only be suspected. A sample measures its miss instead.
    SmallShare,
    /// Only results files of version 2 have it.
    OtherShare,
    SharedEvents,
    OneNucleon,
    MixedReplay,
    PooledRows,
    Longitudinal,
    OtherCuts,
}

impl Bias {
    /// Whether so many `lost` events among all that were `kept` call for [`Self::ManySkipped`].
    pub fn is_many_skipped(lost: f64, kept: f64) -> bool {
        lost.abs() > 0.01 * kept.abs()
    }

    /// Whether so many `flagged` events among `all` call for [`Self::SmallShare`].
    pub fn is_small_share(flagged: u64, all: u64) -> bool {
        // Each flagged event carries the offset of about ten.
        flagged > all / 1000
    }

    /// The bias that the counts of one kind of runs show, if any.
    pub fn shown_by(sums: &Sums) -> Option<Self> {
        let lost = sums.lost();
        let kept = sums.kept();
        let many_skipped = Self::is_many_skipped(lost.events as f64, kept.events as f64)
            || Self::is_many_skipped(lost.weight, kept.weight);
        many_skipped.then_some(Self::ManySkipped)
    }
}

impl fmt::Display for Bias {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ManySkipped => {
                "more than 1% of a job's events were skipped, so the asymmetries may be BIASED: \
                 they are those of the rest. The causes are counted in the table"
            }
            Self::SeedOverridden => {
                "POLDIS_SEED had no effect, for the program sets MRLU(1) itself or has its own \
                 RLU. Jobs may repeat each other's events, and their merge is then BIASED, with \
                 errors that are too small"
            }
            Self::EqualSeeds => {
                "some jobs start with the same event. If they had the same seed, the merge is \
                 BIASED, with errors that are too small"
            }
            Self::SharedEvents => {
                "some events were added twice, through cuts that overlap. The asymmetries and the \
                 cross section are BIASED, and the errors are too small"
            }
            Self::MixedRuns => {
                "a second LINIT changed the beam, target, cuts or set within one sample. Its means \
                 mix the runs by their numbers of events, and may be BIASED. Set POLLST(10) = 0 to \
                 start a new sample"
            }
            Self::MixedReplay => {
                "the program changed the target PARL(1,2), the beams' PARL(21) or the set \
                 LST(15,16) within one sample. Its means mix the parts by their numbers of events, \
                 and may be BIASED. Set POLLST(10) = 0 to start a new sample"
            }
            Self::OneNucleon => {
                "the target has protons and neutrons, but all events are on one of the two. Unless \
                 that nucleon was tagged, the asymmetries are BIASED. Add the other nucleon's \
                 events, and give each run its cross section"
            }
            Self::PooledRows => {
                "these rows were written from several files, and are pooled here. If those files \
                 were combined by their cross sections, the asymmetries are BIASED. Weigh the \
                 files themselves"
            }
            Self::Longitudinal => {
                "the generator has F_L on, and the paper's weight is over a cross section without \
                 it. A_LL and sigma++ - sigma+- are BIASED low, by up to a third at large y. Switch \
                 F_L off with LST(11) = 0, or FLONG 0 in DJANGOH, or set `scheme` to inclusive"
            }
            Self::OtherCuts => {
                "runs of one kind were weighed with different values of `cut`, and are pooled. \
                 Unless each run's cuts together keep the same region, the asymmetries and the \
                 cross section are BIASED. Weigh all with the same cuts"
            }
            Self::RChanged => {
                "before POLLST(4) was changed the events had another R, so A_1 may be BIASED"
            }
            Self::PhotonWeights => {
                "events with a Z or a W have the photon's weights, so the asymmetries are BIASED. \
                 They need the beam: K(1,2) in /LUJETS/, or POLDIS_BEAM"
            }
            Self::OtherSet => {
                "the weights divide by a set which is NOT the generator's, so the asymmetries are \
                 BIASED. Run the job again with the generator's set in `unpolarized`"
            }
            Self::SwappedSea => {
                "a job of results version 1 divided by a neutron with its sea swapped, which \
                 LEPTO's is not. Its asymmetries are BIASED, by up to a third, unless it had \
                 POLLST(5) = 1. Run it again"
            }
            Self::Truncated => {
                "an input file seems to be cut short, so its last event may be wrong and the \
                 sample incomplete"
            }
            Self::OtherShare => {
                "the share of leading-order events is not what the scheme matched expects. Unless \
                 the events were selected by their hadrons or subprocess, the asymmetries are \
                 BIASED: the cut-offs or alpha_s are not the generator's. Choose the scheme paper \
                 or inclusive, or give PARL(25) and PARL(27) with each event"
            }
            Self::SmallShare => {
                "the cut-offs leave so few events at leading order that the scheme matched may be \
                 BIASED, by tens of percent at low x. Raise PARL(8) and PARL(9) towards LEPTO's \
                 defaults"
            }
        })
    }
}
