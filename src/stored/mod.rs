//! Reads stored events and tables, for the command and for Python.

pub mod columns;
pub mod input;
