//! An event in HepMC3's layout `Asciiv3`.
//!
//! ```text
//! E number vertices particles
//! U GEV MM
//! W weights
//! A id name text
//! V id status [in1,in2]
//! P id parent code px py pz E m status
//! ```

use super::listing::{self, miscounted, stray};
use super::{GenEvent, Particle};
use crate::stored::record::{Fault, Reading};
use crate::stored::words::{self, first_word};
use crate::weigher::Scheme;

pub fn event(lines: &[&str], scheme: Scheme) -> Result<Reading, Fault> {
    let mut header = lines[0]
        .strip_prefix("E ")
        .ok_or_else(|| stray(lines[0]))?
        .split_ascii_whitespace();
    words::event_number(header.next())?;
    let announced = words::whole(header.nth(1), "the number of particles")?;
    let mut event = GenEvent {
        particles: Vec::with_capacity(lines.len()),
        ..GenEvent::default()
    };
    let (mut momenta, mut vertices) = (Vec::with_capacity(lines.len()), Vec::new());
    for line in &lines[1..] {
        let (kind, mut rest) = line.split_at_checked(2).ok_or_else(|| stray(line))?;
        match kind {
            "P " => {
                let id = words::first_whole(&mut rest, "a particle's number")?;
                let parent = words::first_whole(&mut rest, "a particle's parent")?;
                let code = words::first_whole(&mut rest, "a particle's code")?;
                let (momentum, status) = words::last_word(rest);
                if id as usize != momenta.len() + 1 {
                    return Err(Fault::Unreadable(format!(
                        "particle {id} follows particle {}",
                        momenta.len()
                    )));
                }
                let status = words::whole(status, "a particle's status")?;
                // A positive parent is a particle, whose vertex has no other.
                event.particles.push(Particle {
                    code,
                    status,
                    from: parent.min(0),
                    to: 0,
                });
                momenta.push(momentum);
            }
            // Most are particles' colours.
            "A " if rest.starts_with(|c| matches!(c, '1'..='9')) => {}
            "A " if first_word(&mut rest) == Some("0") => event
                .attributes
                .extend(first_word(&mut rest).map(|name| (name, rest))),
            "A " | "T " => {}
            "V " => vertices.push(rest),
            "W " => {
                event.weight = first_word(&mut rest)
                    .map_or(Ok(1.0), |word| words::real(Some(word), "the weight"))?
            }
            "U " => event.unit = listing::unit(rest)?,
            _ => return Err(stray(line)),
        }
    }
    if announced as usize != momenta.len() {
        return Err(miscounted("particles", announced.into(), momenta.len()));
    }
    for mut rest in vertices {
        let vertex = words::first_whole(&mut rest, "a vertex's number")?;
        let incoming = rest
            .split_once('[')
            .and_then(|(_, list)| list.split_once(']'))
            .map_or("", |(list, _)| list);
        for particle in incoming
            .split(',')
            .map(str::trim)
            .filter(|word| !word.is_empty())
        {
            event.link(words::whole(Some(particle), "a vertex's particle")?, vertex)?;
        }
    }
    listing::reading(&event, &momenta, scheme)
}
