//! The session behind POLASYM and POLEND, which lasts from one POLINI to the next.

mod changes;
mod routines;
mod state;

pub use state::{Session, Sets, Surroundings};
