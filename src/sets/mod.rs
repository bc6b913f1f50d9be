//! Parton densities of the proton. Every value is x times a density, at Q² in GeV².
//!
//! Each module imports only from those before it: `identity` and `range`, `evolution`, `theory`,
//! `paper`, `grv98`, `lhapdf`, `unpolarized`, `catalog`, `polarized`.

pub mod catalog;
pub mod evolution;
mod grv98;
pub mod identity;
pub mod lhapdf;
pub mod paper;
pub mod polarized;
pub mod range;
pub mod theory;
pub mod unpolarized;

#[cfg(test)]
mod tests;
