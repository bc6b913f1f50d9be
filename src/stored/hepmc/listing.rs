//! What HepMC2's and HepMC3's ASCII files share: an event runs from its line E to the next, or to a
//! line that starts with `HepMC::`.

use super::{RunInfo, ascii2, ascii3};
use crate::error::{Error, Result};
use crate::quoting::quoted;
use crate::stored::input::{Piece, trimmed};
use crate::stored::record::{Chunk, Fault, Wants};
use crate::stored::words::number_of_event;

use std::path::Path;

const MARK: &str = "HepMC::";

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    Two,
    Three,
}

/// The version and the header, if this is the start of such a file. A generator's own output may come first.
pub fn recognise(path: &Path, start: &str) -> Result<Option<(Version, RunInfo)>> {
    let header = start
        .lines()
        .map(trimmed)
        .skip_while(|line| !line.starts_with(MARK));
    let run = || RunInfo::of_header(header.take_while(|line| !line.starts_with("E ")));
    let mut marks = start
        .lines()
        .filter_map(|line| trimmed(line).strip_prefix(MARK));
    match marks.find_map(|mark| mark.strip_suffix("-START_EVENT_LISTING")) {
        None => Ok(None),
        Some("Asciiv3") => Ok(Some((Version::Three, run()))),
        Some("IO_GenEvent") => Ok(Some((Version::Two, RunInfo::default()))),
        Some(other) => {
            let cause = format!(
                "is HepMC in the layout {}, and only Asciiv3 and IO_GenEvent are read",
                quoted(other)
            );
            Err(Error::file(path, cause))
        }
    }
}

/// The length of the whole events at the start of these lines.
pub fn whole_events(bytes: &[u8]) -> Option<usize> {
    memchr::memmem::rfind(bytes, b"\nE ").map(|at| at + 1)
}

/// Reads the events of a piece, which may be the file's `last`.
pub fn parse(
    path: &Path,
    version: Version,
    run: &RunInfo,
    wants: Wants,
    piece: &Piece,
    last: bool,
) -> Result<Chunk> {
    let scheme = wants.scheme;
    let text = piece.text();
    let mut chunk = Chunk::default();
    // The lines of the current event, and the number of the first of them.
    let mut lines = Vec::<&str>::new();
    let mut first = 0;
    let mut ended = false;
    let mut last_line = piece.first_line;
    let read = |lines: &[&str]| match version {
        Version::Two => ascii2::event(lines, wants),
        Version::Three => ascii3::event(lines, run, wants),
    };
    for (line_number, line) in piece.numbered(&text) {
        let line = if line.starts_with(|c: char| c.is_ascii_uppercase()) {
            line
        } else {
            trimmed(line)
        };
        let starts = line.starts_with("E ");
        let is_mark = line.starts_with(MARK);
        if (starts || is_mark) && !lines.is_empty() {
            chunk.push((path, first), number_of_event(&lines), scheme, read(&lines))?;
            lines.clear();
        }
        if is_mark {
            ended = line.contains("END_EVENT_LISTING");
        } else if lines.is_empty() && (starts || line.starts_with("P ") || line.starts_with("V ")) {
            // Particles whose line E is lost make an unreadable event.
            first = line_number;
            ended = false;
            lines.push(line);
        } else if !lines.is_empty() && !line.is_empty() {
            lines.push(line);
        } else if line.starts_with("W ")
            && RunInfo::of_header([line].into_iter()).nominal != run.nominal
        {
            let cause = "the nominal weight has another place here than in the file's first header. \
                If the file joins different runs, weigh them apart";
            return Err(Error::at_line(path, line_number, cause));
        }
        last_line = line_number;
    }
    if !lines.is_empty() {
        let mut reading = read(&lines);
        if last && (piece.is_unended || matches!(reading, Err(Fault::Unreadable(_)))) {
            reading = Err(Fault::cut());
        }
        chunk.push((path, first), number_of_event(&lines), scheme, reading)?;
    }
    if last && !ended {
        chunk.cut = Some((last_line, "the line END_EVENT_LISTING is missing"));
    }
    Ok(chunk)
}
