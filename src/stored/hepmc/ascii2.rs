//! An event in HepMC2's layout `IO_GenEvent`.
//!
//! ```text
//! E number mpi scale α_s α process signal vertices beam1 beam2 n states... n weights...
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
use crate::stored::record::{Fault, Reading};
use crate::stored::words;
use crate::weigher::Scheme;

pub fn event(lines: &[&str], scheme: Scheme) -> Result<Reading, Fault> {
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
    if words::whole(header.nth(states as usize), "the number of weights")? > 0 {
        event.weight = words::real(header.next(), "the weight")?;
    }
    let mut momenta = Vec::with_capacity(lines.len());
    let mut vertices = 0;
    let mut announced_particles = 0;
    // The latest vertex, and how many of its orphans are still to come.
    let mut vertex = 0;
    let mut orphans = 0;
    for line in &lines[1..] {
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
    ascii::reading(&event, &momenta, scheme)
}
