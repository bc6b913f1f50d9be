//! Files that appear whole or not at all.

use crate::error::{Error, Result};
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Sixteen hexadecimal digits that no other call, in this process or any other, returns.
pub fn unique_id() -> String {
    // The keys are random for each process. The rest tells apart processes forked from one.
    format!(
        "{:016x}",
        RandomState::new().hash_one((std::process::id(), std::time::SystemTime::now()))
    )
}

pub fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::file(path, format!("cannot be written: {cause}"))
}

/// Written beside its destination under a hidden name, and removed unless it is committed.
pub struct AtomicFile {
    file: File,
    temporary: PathBuf,
    destination: PathBuf,
}

impl AtomicFile {
    pub fn create(path: &Path) -> Result<Self> {
        // Write through a symbolic link instead of replacing it.
        let destination = path.canonicalize().unwrap_or_else(|_| path.into());
        let names_a_directory =
            path.file_name().is_none() || path.as_os_str().as_encoded_bytes().ends_with(b"/");
        if names_a_directory
            || destination
                .metadata()
                .is_ok_and(|metadata| !metadata.is_file())
        {
            return Err(unwritable(path, "it is not a regular file"));
        }
        if let Some(error) = destination
            .metadata()
            .err()
            .filter(|e| e.kind() != io::ErrorKind::NotFound)
        {
            return Err(unwritable(path, error));
        }
        let temporary = destination.with_file_name(format!(".poldis-{}.tmp", unique_id()));
        let file = File::create_new(&temporary).map_err(|e| unwritable(path, e))?;
        Ok(Self {
            file,
            temporary,
            destination,
        })
    }

    /// Finds out now whether `path` could be written later, and leaves nothing behind.
    pub fn check(path: &Path) -> Result<()> {
        Self::create(path)?
            .write_all(b"\n")
            .map_err(|e| unwritable(path, e))
    }

    pub fn commit(self) -> Result<()> {
        let commit = || {
            self.file
                .sync_all()
                .and_then(|()| fs::rename(&self.temporary, &self.destination))
        };
        commit().map_err(|e| unwritable(&self.destination, e))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for AtomicFile {
    fn drop(&mut self) {
        // After a commit there is nothing left to remove.
        let _ = fs::remove_file(&self.temporary);
    }
}
