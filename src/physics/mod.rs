//! The formulae, on plain values. Nothing here reads a file or knows of a common block.

pub mod asymmetries;
pub mod beams;
pub mod charges;
pub mod coefficients;
pub mod electroweak;
pub mod event;
pub mod flavours;
pub mod hadrons;
pub mod lepto;
pub mod partonic;
pub mod r;
pub mod showers;
pub mod skip;
pub mod target;
pub mod weight;
