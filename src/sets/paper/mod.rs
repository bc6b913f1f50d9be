//! The paper's sets: their parameter files, their authors' grid files, and their interpolation.

pub mod authors_files;
pub mod card;
pub mod closed_form;
pub mod grid;
pub mod internal;
pub mod mrs;
pub mod parameters;
