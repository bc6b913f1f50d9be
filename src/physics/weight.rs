//! An event's weights.

use super::electroweak::Exchange;
use super::event::{Nucleon, Process};
use super::skip::Skip;

/// POLPAR(1..6) of one event. A skipped event has a non-zero `status`, and zeros elsewhere.
///
/// In every scheme, `a_ll` times `polarization` is the weight for A_LL. The scheme `matched` puts
/// its offset into `polarization`, and `inclusive` has D in `a_ll` and A_LL/D in `polarization`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Weight {
    /// The partonic asymmetry.
    pub a_ll: f64,
    /// R = σ_L/σ_T.
    pub r: f64,
    /// The depolarization factor.
    pub d: f64,
    /// ΔF/F for each subset.
    pub polarization: [f64; 3],
    /// 0, or the `POLDIS_SKIP_*` code of `poldis.h` that says why the event was skipped.
    pub status: i32,
    /// The `POLDIS_EDGE_*` bits of `poldis.h` that apply to the event.
    pub edges: i32,
}

impl Weight {
    /// The weight for A_LL of each subset, POLPAR(11..13).
    #[inline]
    pub fn for_a_ll(&self) -> [f64; 3] {
        let [a, b, c] = self.polarization;
        [self.a_ll * a, self.a_ll * b, self.a_ll * c]
    }

    /// The weight for A_LL over D. That is the weight for A_1, POLPAR(14..16), unless the scheme
    /// has a target mass, or the event a Z or a W: [`FullWeight::a_1`] always is.
    #[inline]
    pub fn for_a_1(&self) -> [f64; 3] {
        let factor = if self.status == 0 {
            self.a_ll / self.d
        } else {
            0.0
        };
        let [a, b, c] = self.polarization;
        [factor * a, factor * b, factor * c]
    }

    /// Why the event was skipped, if it was.
    pub fn skip_reason(&self) -> Option<&'static str> {
        Skip::from_code(self.status).map(Skip::describe)
    }
}

impl From<Skip> for Weight {
    fn from(skip: Skip) -> Self {
        Self {
            status: skip as i32,
            ..Self::default()
        }
    }
}

/// All the weights of one event, for each subset. A skipped event has only `weight.status`.
///
/// An asymmetry is the mean of its weight, with each event counted `u` times the generator's own
/// event weight.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct FullWeight {
    /// POLPAR(1..6).
    pub weight: Weight,
    /// For A_LL, POLPAR(11..13).
    pub a_ll: [f64; 3],
    /// For A_1, POLPAR(14..16).
    pub a_1: [f64; 3],
    /// For the nucleon's single-spin asymmetry, POLPAR(7..9). Zero for the photon.
    pub a_n: [f64; 3],
    /// The unpolarized cross section over the generated one, 1 + POLPAR(10).
    pub u: f64,
}

impl From<Weight> for FullWeight {
    /// The weights of the paper, for the photon.
    #[inline(always)]
    fn from(weight: Weight) -> Self {
        let u = f64::from(u8::from(weight.status == 0));
        Self {
            weight,
            a_ll: weight.for_a_ll(),
            a_1: weight.for_a_1(),
            a_n: [0.0; 3],
            u,
        }
    }
}

impl From<Skip> for FullWeight {
    fn from(skip: Skip) -> Self {
        Weight::from(skip).into()
    }
}

/// An event's weights, and what else a sample must know of it.
pub struct Weighed {
    pub full: FullWeight,
    /// `None` in a scheme that does not read the subprocess.
    pub process: Option<Process>,
    pub nucleon: Nucleon,
    pub exchange: Exchange,
    /// In the scheme `matched`: what the first subset's weights for A_LL and A_1 should average to.
    pub predicted: Option<[f64; 2]>,
}

/// No sum of squares of smaller weights overflows.
pub const WEIGHT_LIMIT: f64 = 1e30;

/// Bits of [`Weight::edges`].
pub mod edge {
    pub const POLARIZED_RANGE: i32 = 1;
    pub const UNPOLARIZED_RANGE: i32 = 2;
    pub const ZERO_DENSITY: i32 = 4;
    pub const ABOVE_ONE: i32 = 8;
    pub const HEAVY_QUARK: i32 = 16;
    pub const SMALL_SHARE: i32 = 32;
    pub const NOT_POSITIVE: i32 = 64;
    pub const BELOW_THRESHOLD: i32 = 128;
    pub const FLAVOURLESS: i32 = 256;
    /// How many bits there are.
    pub const COUNT: usize = 9;

    /// From whether a point is outside the polarized set's range, and the unpolarized set's.
    pub fn of_ranges([polarized, unpolarized]: [bool; 2]) -> i32 {
        (i32::from(polarized) * POLARIZED_RANGE) | (i32::from(unpolarized) * UNPOLARIZED_RANGE)
    }
}
