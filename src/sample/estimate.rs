//! The asymmetries and the errors that follow from a tally.
//!
//! An asymmetry is A = Σcw/Σc, and its variance for n events is Σc²(w − A)²/(Σc)² · n/(n − 1).

use super::tally::Tally;
use crate::sets::lhapdf::Ensemble;
use std::array::from_fn;

/// Mean weights and their errors. What cannot be known is zero: the means of no events, and the
/// errors of fewer than two.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Asymmetry {
    /// A_LL of each subset.
    pub a_ll: [f64; 3],
    /// A_1 of each subset.
    pub a_1: [f64; 3],
    /// Statistical errors of `a_ll`.
    pub a_ll_error: [f64; 3],
    /// Statistical errors of `a_1`.
    pub a_1_error: [f64; 3],
    /// The density uncertainty of `a_ll[0]`, or 0 if the set has no members to give one.
    pub a_ll_density_error: f64,
    /// The density uncertainty of `a_1[0]`, likewise.
    pub a_1_density_error: f64,
    /// How many entries were averaged.
    pub entries: u64,
}

/// The nucleon's single-spin asymmetry, which only the Z and the W give.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SingleSpin {
    /// A_N of each subset.
    pub a_n: [f64; 3],
    /// Statistical errors of `a_n`.
    pub a_n_error: [f64; 3],
    /// The density uncertainty of `a_n[0]`, or 0 if the set has no members to give one.
    pub a_n_density_error: f64,
}

/// An asymmetry, numbered as in a tally.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    ALl,
    A1,
    AN,
}

impl Quantity {
    pub const ALL: [Self; 3] = [Self::ALl, Self::A1, Self::AN];

    pub fn name(self) -> &'static str {
        ["A_LL", "A_1", "A_N"][self as usize]
    }

    /// The names of its value, its statistical error and its density error in a table.
    pub fn columns(self) -> [String; 3] {
        ["", "_error", "_density_error"].map(|suffix| self.name().to_lowercase() + suffix)
    }
}

impl Tally {
    /// `None` without events, or if their weights cancel.
    pub fn mean(&self, quantity: Quantity, subset: usize) -> Option<f64> {
        let sum = self.sum[3 * quantity as usize + subset];
        (self.count != 0.0)
            .then(|| sum / self.count)
            .filter(|mean| mean.is_finite())
    }

    /// The statistical error of the mean, which takes two events to be known.
    pub fn error(&self, quantity: Quantity, subset: usize) -> Option<f64> {
        let mean = self.mean(quantity, subset).filter(|_| self.events > 1)?;
        let k = 3 * quantity as usize + subset;
        let n = self.events as f64;
        let linear = 2.0 * self.cross[k] - mean * self.count_of_squares;
        let spread = (self.sum_of_squares[k] - mean * linear).max(0.0);
        Some((spread * n / (n - 1.0)).sqrt() / self.count.abs()).filter(|error| error.is_finite())
    }

    /// The spread of the mean over the set's members, if it has any.
    pub fn density_error(&self, quantity: Quantity, ensemble: Option<&Ensemble>) -> Option<f64> {
        let spread = match &self.members[quantity as usize][..] {
            // The photon gives no member a single-spin asymmetry.
            [] if quantity == Quantity::AN => ensemble?.uncertainty(&self.members[0]).map(|_| 0.0),
            sums => ensemble?.uncertainty(sums),
        };
        Some(spread? / self.count.abs()).filter(|error| error.is_finite())
    }

    /// The values of [`Quantity::columns`].
    pub fn columns(
        &self,
        quantity: Quantity,
        subset: usize,
        ensemble: Option<&Ensemble>,
    ) -> [Option<f64>; 3] {
        let density_error = self.density_error(quantity, ensemble);
        let error = self.error(quantity, subset);
        [self.mean(quantity, subset), error, density_error]
    }

    /// Each subset's mean as C and Fortran get it, with 0 for what is unknown.
    pub fn means(&self, quantity: Quantity) -> [f64; 3] {
        from_fn(|subset| self.mean(quantity, subset).unwrap_or(0.0))
    }

    /// Each subset's error, likewise.
    pub fn errors(&self, quantity: Quantity) -> [f64; 3] {
        from_fn(|subset| self.error(quantity, subset).unwrap_or(0.0))
    }

    pub fn asymmetry(&self, ensemble: Option<&Ensemble>) -> Asymmetry {
        Asymmetry {
            a_ll: self.means(Quantity::ALl),
            a_1: self.means(Quantity::A1),
            a_ll_error: self.errors(Quantity::ALl),
            a_1_error: self.errors(Quantity::A1),
            a_ll_density_error: self.density_error(Quantity::ALl, ensemble).unwrap_or(0.0),
            a_1_density_error: self.density_error(Quantity::A1, ensemble).unwrap_or(0.0),
            entries: self.entries,
        }
    }

    pub fn single_spin(&self, ensemble: Option<&Ensemble>) -> SingleSpin {
        SingleSpin {
            a_n: self.means(Quantity::AN),
            a_n_error: self.errors(Quantity::AN),
            a_n_density_error: self.density_error(Quantity::AN, ensemble).unwrap_or(0.0),
        }
    }
}
