//! The one error type of the library.

use std::fmt;
use std::path::Path;

/// What went wrong, in the terms that a caller can act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument of the call is unusable.
    Argument,
    /// A switch or a set name is unknown, or does not fit the others.
    Setting,
    /// A file is missing, unreadable, damaged or cannot be written.
    File,
}

/// A failure, with a message that names the cause and the mend.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        let message = crate::quoting::printable(&message.to_string());
        Self { kind, message }
    }

    pub(crate) fn argument(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Argument, message)
    }

    pub(crate) fn setting(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Setting, message)
    }

    pub(crate) fn file(path: &Path, message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::File, format!("{}: {message}", path.display()))
    }

    pub(crate) fn at_line(path: &Path, line: usize, message: impl fmt::Display) -> Self {
        let place = format!("{}, line {line}", path.display());
        Self::new(ErrorKind::File, format!("{place}: {message}"))
    }

    /// Appends what the user can do about it.
    pub(crate) fn with_mend(self, mend: &str) -> Self {
        Self::new(self.kind, format!("{}. {mend}", self.message))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
