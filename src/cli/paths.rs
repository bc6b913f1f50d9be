//! Keeps a command from destroying its own files.

use crate::error::{Error, Result};
use std::path::Path;

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    let resolved = |path: &Path| path.canonicalize().or(std::path::absolute(path)).ok();
    resolved(a) == resolved(b)
}

/// Refuses an output that would replace one of the command's `other` files.
pub fn keep_apart<'a>(output: &Path, others: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    if others.into_iter().any(|other| is_same_file(output, other)) {
        let cause = "is named twice, and writing it would destroy the other";
        return Err(Error::file(output, cause).with_mend("Choose another name for the output"));
    }
    Ok(())
}
