//! Reads stored events and tables, for the command and for Python.
//!
//! [`reader::Reader`] recognises a file and streams it as [`record::Chunk`]s of plain records.
//! [`weighing`] fits a weigher to what the file says of itself. A HepMC event that was read by
//! other means goes through [`hepmc::GenEvent`].

pub mod columns;
mod eic_smear;
mod event_line;
pub mod hepmc;
pub mod input;
mod jetset;
mod lund;
pub mod momentum;
pub mod names;
pub mod points;
pub mod reader;
pub mod record;
pub mod roles;
pub mod runs;
pub mod table;
pub mod weighing;
mod words;

#[cfg(test)]
mod tests;
