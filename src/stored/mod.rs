//! Reads stored events and tables, for the command and for Python.
//!
//! [`reader::Reader`] recognises a file and streams it as [`record::Chunk`]s of plain records. A
//! [`ledger::Ledger`] keeps what the chunks say of their run, and a [`fit::Fit`] is a weigher for
//! what the file says of itself. A HepMC event that was read by other means goes through
//! [`hepmc::GenEvent`].

pub mod admission;
pub mod arrays;
pub mod columns;
mod djangoh;
mod eic_smear;
mod event_line;
pub mod fit;
pub mod hepmc;
pub mod input;
pub mod jetset;
pub mod ledger;
pub mod lund;
pub mod momentum;
pub mod names;
mod notes;
pub mod particles;
pub mod points;
mod pythia6;
pub mod reader;
pub mod record;
pub mod roles;
mod selecting;
pub mod source;
pub mod table;
mod words;

#[cfg(test)]
mod tests;
