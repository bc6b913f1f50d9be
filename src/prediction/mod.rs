//! The prediction: asymmetries from the structure functions of a polarized set and its partner.
//!
//! The convolutions are done once, on a lattice in (x, Q²), for each target and boson that is
//! asked for. A point then costs one interpolation.

mod convolution;
mod nodes;
mod recipe;
mod slice;
mod tabulation;

pub use recipe::Recipe;
pub use slice::Channel;
pub use tabulation::{Nearby, Tabulation};

#[cfg(test)]
mod tests;
