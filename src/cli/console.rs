//! Standard output and standard error.

use crate::error::Result;
use crate::files::atomic::unwritable;
use crate::weigher::Dialect;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

/// Writes a line on standard error, which may be closed.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    let message = Dialect::Flags.spell(message);
    tell(format_args!("poldis: warning: {message}."));
}

/// Writes to standard output. Returns whether anyone still reads it: `head` may have had enough.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<bool> {
    let mut out = io::stdout();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(unwritable(Path::new("standard output"), error)),
    }
}
