//! An event in HepMC2's layout `IO_GenEvent`.
//!
//! ```text
//! E number mpi scale α_s α process signal vertices beam1 beam2 n states... n weights...
//! N n "names of the weights"...
//! U GEV MM
//! C GenCrossSection
//! F GenPdfInfo
//! V barcode status x y z t orphans outgoing ...
//! P barcode code px py pz E m status θ φ end-vertex ...
//! ```
//!
//! A vertex is followed by its orphans, which enter it and have no origin, and then by the
//! particles that leave it.

use super::ascii::{self, miscounted, stray};
use super::event::{BEAM, GenEvent, Particle};
use super::run_info::nominal;
use crate::stored::record::{Fault, Reading, Wants};
use crate::stored::words;

/// The line N, which follows the line E if there is one, and the lines after it. A name is in
/// quotes, and may run over several lines.
fn weight_names<'a, 'b>(lines: &'a [&'b str]) -> (String, &'a [&'b str]) {
    if !lines.first().is_some_and(|line| line.starts_with("N ")) {
        return (String::new(), lines);
    }
    let mut quotes = 0;
    let last = lines.iter().position(|line| {
        quotes += line.matches('"').count();
        quotes.is_multiple_of(2)
    });
    let (names, rest) = lines.split_at(last.unwrap_or(0) + 1);
    (names.join(" "), rest)
}

pub fn event(lines: &[&str], wants: Wants) -> Result<Reading, Fault> {
    let mut header = ascii::header(lines[0])?;
    let mut event = GenEvent::default();
    if let Some(process) = header.nth(4) {
        event.attributes.push(("signal_process_id", process));
    }
    let announced = words::whole(header.nth(1), "the number of vertices")?;
    let beams = [
        words::whole(header.next(), "a beam")?,
        words::whole(header.next(), "a beam")?,
    ];
    let states = words::whole(header.next(), "the number of random states")?;
    let weights = words::whole(header.nth(states as usize), "the number of weights")?;
    let (names, rest) = weight_names(&lines[1..]);
    if weights > 0 {
        let quoted = names.split('"').skip(1).step_by(2);
        event.weight = words::real(header.nth(nominal(quoted)), "the weight")?;
    }
    let mut momenta = Vec::with_capacity(lines.len());
    let mut vertices = 0;
    let mut announced_particles = 0;
    // The latest vertex, and how many of its orphans are still to come.
    let mut vertex = 0;
    let mut orphans = 0;
    for line in rest {
        let (kind, mut rest) = line.split_at_checked(2).ok_or_else(|| stray(line))?;
        match kind {
            "P " => {
                let barcode = words::first_whole(&mut rest, "a particle's barcode")?;
                let code = words::first_whole(&mut rest, "a particle's code")?;
                let mut after = rest.split_ascii_whitespace();
                let mut status = words::whole(after.nth(5), "a particle's status")?;
                let to = words::whole(after.nth(2), "a particle's end vertex")?;
                // Older writers mark the beams only in the line E.
                if beams.contains(&barcode) {
                    status = BEAM;
                }
                event.particles.push(Particle {
                    code,
                    status,
                    from: if orphans > 0 { 0 } else { vertex },
                    to,
                });
                momenta.push(rest);
                orphans -= 1;
            }
            "V " => {
                let mut fields = rest.split_ascii_whitespace();
                vertex = words::whole(fields.next(), "a vertex's barcode")?;
                orphans = i64::from(words::whole(fields.nth(5), "a vertex's number of orphans")?);
                let outgoing = words::whole(fields.next(), "a vertex's number of particles")?;
                announced_particles += orphans + i64::from(outgoing);
                vertices += 1;
            }
            "U " => event.unit = ascii::unit(rest)?,
            "C " => event.attributes.push(("GenCrossSection", rest)),
            "F " => event.attributes.push(("GenPdfInfo", rest)),
            "N " | "H " => {}
            _ => return Err(stray(line)),
        }
    }
    if announced as usize != vertices {
        return Err(miscounted("vertices", announced.into(), vertices));
    }
    if announced_particles != momenta.len() as i64 {
        return Err(miscounted("particles", announced_particles, momenta.len()));
    }
    ascii::reading(&event, &momenta, wants)
}
