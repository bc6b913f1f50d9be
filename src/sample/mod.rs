//! From weighed events to asymmetries.
//!
//! A [`Sample`] weighs the events of one run and keeps their `sums`. A [`Combination`] holds any
//! number of runs, each with what it offered, and is the content of a results file. It works out
//! the `results` that a user reads.

pub(crate) mod bias;
pub(crate) mod binned;
pub(crate) mod booking;
mod closure;
mod combination;
pub(crate) mod conditions;
mod content;
mod difference;
pub(crate) mod estimate;
mod file;
mod kind;
mod normalization;
mod old;
mod one_run;
pub(crate) mod results;
pub(crate) mod run;
pub(crate) mod selection;
pub(crate) mod sums;
pub(crate) mod survey;
pub(crate) mod table;
pub(crate) mod tally;
mod way;

pub(crate) use booking::MAX_BINS;
pub use combination::Combination;
pub use estimate::{Asymmetry, SingleSpin};
pub use one_run::Sample;

#[cfg(test)]
mod tests;
