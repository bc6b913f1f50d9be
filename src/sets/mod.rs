//! Parton densities of the proton. Every value is x times a density, at Q² in GeV².
//!
//! Each module imports only from those before it: `identity` and `range`, `evolution`, `theory`,
//! `paper`, `lhapdf`, `unpolarized`, `catalog`, `polarized`.

pub mod catalog;
pub mod evolution;
pub mod identity;
pub mod lhapdf;
pub mod paper;
pub mod polarized;
pub mod range;
pub mod theory;
pub mod unpolarized;

#[cfg(test)]
mod tests;
