//! The `poldis` command. This module is not part of the Rust interface.

pub(crate) mod flags;
mod listing;
mod merge;
mod output;
mod pipeline;
mod plot;
mod predict;
mod rows;
mod show;
mod weigh;

use crate::error::{Error, Result};
use clap::Parser;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

/// Merges, shows and plots the results of polarized DIS jobs, weighs stored events, and predicts
/// asymmetries.
///
/// A job writes its results file when POLDIS_RESULTS names one.
#[derive(Parser)]
#[command(
    name = "poldis",
    version,
    after_help = "Exit status: 0 success, 1 failure, 2 wrong usage."
)]
enum Command {
    /// Add results files up to what one long run would have given
    Merge(merge::Arguments),
    /// Print a results file
    Show(show::Arguments),
    /// Draw an asymmetry against x, as SVG
    Plot(plot::Arguments),
    /// Weigh stored events: HepMC, eic-smear text, LUND or a table
    Weigh(weigh::Arguments),
    /// Add structure functions and asymmetries to a table of x, Q2 and y
    Predict(predict::Arguments),
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Runs a command line, and returns the exit status.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = match Command::parse_from(arguments) {
        Command::Merge(arguments) => merge::run(&arguments),
        Command::Show(arguments) => show::run(&arguments),
        Command::Plot(arguments) => plot::run(&arguments),
        Command::Weigh(arguments) => weigh::run(&arguments),
        Command::Predict(arguments) => predict::run(&arguments),
    };
    outcome.map_or_else(
        |error| {
            tell(format_args!("poldis: {error}."));
            1
        },
        |()| 0,
    )
}

/// Writes a line on standard error, which may be closed.
fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Writes to standard output. Returns whether anyone still reads it: `head` may have had enough.
fn print(bytes: &[u8]) -> Result<bool> {
    match io::stdout()
        .write_all(bytes)
        .and_then(|()| io::stdout().flush())
    {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        other => other
            .map(|()| true)
            .map_err(|error| crate::files::atomic::unwritable(Path::new("standard output"), error)),
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    let resolved = |path: &Path| {
        path.canonicalize()
            .or_else(|_| std::path::absolute(path))
            .ok()
    };
    resolved(a) == resolved(b)
}

/// Refuses an output that would replace one of the command's `other` files.
fn keep_apart<'a>(output: &Path, others: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    if others.into_iter().any(|other| is_same_file(output, other)) {
        return Err(Error::file(
            output,
            "is named twice, and writing it would destroy the other. Choose another name for the output",
        ));
    }
    Ok(())
}
