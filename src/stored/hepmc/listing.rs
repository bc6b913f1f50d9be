//! What HepMC2's and HepMC3's ASCII files share: an event runs from its line E to the next, or to a
//! line that starts with `HepMC::`.

use super::{GenEvent, ascii2, ascii3};
use crate::error::{Error, Result};
use crate::quoting::quoted;
use crate::stored::input::{Piece, trimmed};
use crate::stored::record::{Chunk, Fault, Reading};
use crate::stored::words;
use crate::weigher::Scheme;
use std::path::Path;

const MARK: &str = "HepMC::";

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    Two,
    Three,
}

/// The version, if this is the start of such a file. A generator's own output may come first.
pub fn recognise(path: &Path, start: &str) -> Result<Option<Version>> {
    let mut marks = start
        .lines()
        .filter_map(|line| trimmed(line).strip_prefix(MARK));
    match marks.find_map(|mark| mark.strip_suffix("-START_EVENT_LISTING")) {
        None => Ok(None),
        Some("Asciiv3") => Ok(Some(Version::Three)),
        Some("IO_GenEvent") => Ok(Some(Version::Two)),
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

/// The momenta's unit in GeV, from a line U.
pub fn unit(line: &str) -> std::result::Result<f64, Fault> {
    match line.split_ascii_whitespace().next() {
        Some("GEV") => Ok(1.0),
        Some("MEV") => Ok(1e-3),
        _ => Err(Fault::Unreadable(format!(
            "the units are {}, and must start with GEV or MEV",
            quoted(line.trim())
        ))),
    }
}

pub fn stray(line: &str) -> Fault {
    Fault::Unreadable(format!(
        "the event has the line {}, which is not HepMC",
        quoted(line)
    ))
}

pub fn miscounted(what: &str, announced: i64, found: usize) -> Fault {
    Fault::Unreadable(format!(
        "the event announces {announced} {what}, and has {found}"
    ))
}

/// `momenta` has each particle's text from p_x on. Most of it is never needed.
pub fn reading(
    event: &GenEvent,
    momenta: &[&str],
    scheme: Scheme,
) -> std::result::Result<Reading, Fault> {
    event.reading(
        &|index| words::momentum(momenta[index].split_ascii_whitespace()),
        scheme,
    )
}

/// The piece may be the file's `last`.
pub fn parse(
    path: &Path,
    version: Version,
    scheme: Scheme,
    piece: &Piece,
    last: bool,
) -> Result<Chunk> {
    let (text, mut chunk) = (piece.text(), Chunk::default());
    let (mut lines, mut first, mut ended, mut last_line) =
        (Vec::<&str>::new(), 0, false, piece.first_line);
    let read = |lines: &[&str]| match version {
        Version::Two => ascii2::event(lines, scheme),
        Version::Three => ascii3::event(lines, scheme),
    };
    let number =
        |lines: &[&str]| words::event_number(lines[0].split_ascii_whitespace().nth(1)).ok();
    for (line_number, line) in piece.numbered(&text) {
        let line = if line.starts_with(|c: char| c.is_ascii_uppercase()) {
            line
        } else {
            trimmed(line)
        };
        let (starts, is_mark) = (line.starts_with("E "), line.starts_with(MARK));
        if (starts || is_mark) && !lines.is_empty() {
            chunk.push((path, first), number(&lines), scheme, read(&lines))?;
            lines.clear();
        }
        if is_mark {
            ended = line.contains("END_EVENT_LISTING");
        } else if lines.is_empty() && (starts || line.starts_with("P ") || line.starts_with("V ")) {
            // Particles whose line E is lost make an unreadable event.
            (first, ended) = (line_number, false);
            lines.push(line);
        } else if !lines.is_empty() && !line.is_empty() {
            lines.push(line);
        }
        last_line = line_number;
    }
    if !lines.is_empty() {
        let reading = read(&lines);
        let is_cut = last && (piece.is_unended || matches!(reading, Err(Fault::Unreadable(_))));
        chunk.push(
            (path, first),
            number(&lines),
            scheme,
            if is_cut { Err(Fault::cut()) } else { reading },
        )?;
    }
    if last && !ended {
        chunk.cut = Some((last_line, "the line END_EVENT_LISTING is missing"));
    }
    Ok(chunk)
}
