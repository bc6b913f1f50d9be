//! The formulae, on plain values. Nothing here reads a file or knows of a common block.

pub mod event;
pub mod flavours;
pub mod partonic;
pub mod r;
