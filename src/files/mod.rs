//! Reading and writing files, whatever is in them.

pub mod atomic;
pub mod text;
