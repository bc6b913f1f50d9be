//! From an event to its weights.
//!
//! Every event goes through [`Weigher::weigh_in`], which hands it to its scheme: `paper`,
//! `matched` or `inclusive`. `batch` is a layer of its own, for arrays of the paper's weights.

mod arrays;
mod batch;
pub(crate) mod choices;
mod describe;
mod dialect;
mod energies;
mod factors;
mod first_order;
mod inclusive;
mod loaded;
mod matched;
mod members;
mod offsets;
mod options;
mod paper;
mod polarization;
mod predictor;
mod ratios;
mod rules;
mod scheme;
mod sets;
mod settings;
mod weigh;

pub use loaded::Weigher;
pub use options::Options;
pub use predictor::{Prediction, Predictor};
pub use settings::Settings;

pub(crate) use describe::Caution;
pub(crate) use dialect::Dialect;
#[cfg(feature = "cli")]
pub(crate) use energies::Energies;
pub(crate) use members::Members;
pub(crate) use options::{Generation, Q2Range};
pub(crate) use polarization::Polarization;
pub(crate) use rules::{Rules, is_mass};
pub(crate) use scheme::Scheme;

#[cfg(test)]
pub(crate) mod tests;
