//! What an event in HepMC2's layout has in common with one in HepMC3's.

use super::event::GenEvent;
use crate::quoting::quoted;
use crate::stored::record::{Fault, Reading, Wants};
use crate::stored::words;

use std::str::SplitAsciiWhitespace;

/// The fields of an event's line E that follow the event's number.
pub fn header(line: &str) -> Result<SplitAsciiWhitespace<'_>, Fault> {
    let rest = line.strip_prefix("E ").ok_or_else(|| stray(line))?;
    let mut fields = rest.split_ascii_whitespace();
    words::event_number(fields.next())?;
    Ok(fields)
}

/// The momenta's unit in GeV, from a line U.
pub fn unit(line: &str) -> Result<f64, Fault> {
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
pub fn reading(event: &GenEvent, momenta: &[&str], wants: Wants) -> Result<Reading, Fault> {
    let momentum = |index: usize| words::reals(momenta[index], "a particle's momentum");
    event.reading(&momentum, wants)
}
