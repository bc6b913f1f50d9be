//! The `poldis` command. This module is not part of the Rust interface.

mod console;
mod flags;
mod generate;
mod interrupts;
mod listing;
mod merge;
mod output;
mod paths;
mod pipeline;
pub(crate) mod plot;
mod predict;
mod project;
mod rows;
mod selection;
mod show;
mod weigh;

use crate::weigher::Dialect;
use clap::Parser;
use std::ffi::OsString;
use std::process::ExitCode;

pub use interrupts::out_of_memory;

/// Spin asymmetries of polarized deep inelastic scattering, from unpolarized events.
///
/// To plan a measurement, start with project. To weigh a generator's events, start with weigh. A
/// Fortran job writes a results file, for merge, show and plot, if POLDIS_RESULTS names one.
#[derive(Parser)]
#[command(name = "poldis", version)]
#[command(after_help = "Exit status: 0 success, 1 failure, 2 wrong usage.")]
enum Command {
    /// Add results files up to what one long run would have given
    Merge(merge::Arguments),
    /// Print a results file
    Show(show::Arguments),
    /// Draw the asymmetry in a results file, as SVG
    Plot(plot::Arguments),
    /// Weigh stored events: HepMC, eic-smear text, LUND or a table
    Weigh(weigh::Arguments),
    /// Add structure functions and asymmetries to a table of x, Q2 and y
    Predict(predict::Arguments),
    /// Work out what an experiment would measure in each bin, and how well
    Project(Box<project::Arguments>),
    /// Make a table of unpolarized events with the stand-in generator
    Generate(generate::Arguments),
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Runs a command line, and returns the exit status.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = Command::parse_from(arguments);
    interrupts::watch();
    let outcome = match command {
        Command::Merge(arguments) => merge::run(&arguments),
        Command::Show(arguments) => show::run(&arguments),
        Command::Plot(arguments) => plot::run(&arguments),
        Command::Weigh(arguments) => weigh::run(&arguments),
        Command::Predict(arguments) => predict::run(&arguments),
        Command::Project(arguments) => project::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
    };
    if let Err(error) = &outcome {
        console::tell(format_args!("poldis: {}.", Dialect::Flags.spell(error)));
    }
    outcome.is_err().into()
}
