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
    /// The memory that the call needs cannot be had.
    Memory,
}

/// A failure, with a message that names the cause and the mend.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    /// Where in the message the word "line" stands, if it names a line of a file.
    line_at: Option<usize>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        let message = crate::quoting::printable(&message.to_string());
        Self {
            kind,
            message,
            line_at: None,
        }
    }

    pub(crate) fn argument(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Argument, message)
    }

    pub(crate) fn setting(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Setting, message)
    }

    pub(crate) fn memory(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Memory, message)
    }

    pub(crate) fn file(path: &Path, message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::File, format!("{}: {message}", path.display()))
    }

    pub(crate) fn at_line(path: &Path, line: usize, message: impl fmt::Display) -> Self {
        let file = crate::quoting::shown(path) + ", ";
        Self {
            line_at: Some(file.len()),
            ..Self::new(ErrorKind::File, format!("{file}line {line}: {message}"))
        }
    }

    /// The same error in a ROOT tree, which has entries where text has lines.
    #[cfg(feature = "python")]
    pub(crate) fn in_tree(mut self) -> Self {
        if let Some(start) = self.line_at.take() {
            self.message
                .replace_range(start..start + "line".len(), "entry");
        }
        self
    }

    /// Appends what the user can do about it.
    pub(crate) fn with_mend(self, mend: &str) -> Self {
        let line_at = self.line_at;
        Self {
            line_at,
            ..Self::new(self.kind, format!("{}. {mend}", self.message))
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
