//! Files that appear whole or not at all.

use crate::error::{Error, Result};
use parking_lot::Mutex;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The variable that names the results file of a Fortran program, of `poldis weigh`, and of
/// Python's `write`.
pub const RESULTS_VARIABLE: &str = "POLDIS_RESULTS";

/// The hidden files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes all unfinished files, for a process that is about to be ended. No more can be made.
#[cfg(feature = "cli")]
pub fn abandon_all() {
    // A thread that runs out of memory may be holding the lock itself.
    if let Some(paths) = UNFINISHED.try_lock_for(std::time::Duration::from_secs(1)) {
        paths.iter().for_each(|path| _ = fs::remove_file(path));
        std::mem::forget(paths);
    }
}

/// Renames a file to the first free one of `path.1`, `path.2` and so on, and returns that.
pub fn move_aside(path: &Path) -> Option<PathBuf> {
    let numbered = |n: u32| PathBuf::from(format!("{}.{n}", path.display()));
    let free = (1..).map(numbered).find(|other| !other.exists())?;
    fs::rename(path, &free).ok().map(|()| free)
}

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

/// A file that is written beside its destination under a hidden name, and removed unless it is
/// committed.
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
        let mut unfinished = UNFINISHED.lock();
        let file = File::create_new(&temporary).map_err(|e| unwritable(path, e))?;
        unfinished.push(temporary.clone());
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
        UNFINISHED.lock().retain(|path| *path != self.temporary);
    }
}
