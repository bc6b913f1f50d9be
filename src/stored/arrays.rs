//! Files that Python's packages read into arrays: EDM4hep, HepMC3's tree and HIPO. The command that
//! pip installs weighs them through [`OPENER`].

use super::record::{Chunk, Wants};
use crate::error::Result;
use std::path::Path;
use std::sync::OnceLock;

/// A record's `line` is the index of its entry.
pub struct ArrayFile {
    pub format: String,
    /// The first chunk, until it is taken.
    pub first: Chunk,
    pub rest: Box<dyn Iterator<Item = Result<Chunk>> + Send>,
}

/// Opens a path or an address, unless that is a file of text.
pub type Opener = fn(&Path, Wants) -> Result<Option<ArrayFile>>;

/// Only the Python package sets it.
pub static OPENER: OnceLock<Opener> = OnceLock::new();
