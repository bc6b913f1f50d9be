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

use super::RunInfo;
use super::ascii::{self, miscounted, stray};
use super::event::{GenEvent, Particle};
use crate::stored::record::{Fault, Reading, Wants};
use crate::stored::words::{self, first_word};

/// Pythia 8 gives an event fewer attributes than this.
const USUAL_ATTRIBUTES: usize = 16;

/// The text between the first [ and the next ].
fn bracketed(text: &str) -> Option<&str> {
    let list = &text[text.bytes().position(|byte| byte == b'[')? + 1..];
    Some(&list[..list.bytes().position(|byte| byte == b']')?])
}

pub fn event(lines: &[&str], run: &RunInfo, wants: Wants) -> Result<Reading, Fault> {
    let mut header = ascii::header(lines[0])?;
    let announced = words::whole(header.nth(1), "the number of particles")?;
    let room = lines.len().min(announced as usize);
    let mut event = GenEvent {
        particles: Vec::with_capacity(room),
        attributes: Vec::with_capacity(USUAL_ATTRIBUTES),
        run: Some(run),
        ..GenEvent::default()
    };
    let mut momenta = Vec::with_capacity(room);
    let mut vertices = Vec::with_capacity(room);
    for line in &lines[1..] {
        let (kind, mut rest) = line.split_at_checked(2).ok_or_else(|| stray(line))?;
        match kind {
            "P " => {
                let id = words::first_whole(&mut rest, "a particle's number")?;
                let parent = words::first_whole(&mut rest, "a particle's parent")?;
                let code = words::first_whole(&mut rest, "a particle's code")?;
                let (momentum, status) = words::last_word(rest);
                if id as usize != momenta.len() + 1 {
                    let cause = format!("particle {id} follows particle {}", momenta.len());
                    return Err(Fault::Unreadable(cause));
                }
                let status = words::whole(status, "a particle's status")?;

                event.particles.push(Particle {
                    code,
                    status,
                    from: parent,
                    to: 0,
                });
                momenta.push(momentum);
            }
            // The attributes of particles, mostly their colours, are not needed.
            "A " if rest.starts_with(|c| matches!(c, '1'..='9')) => {}
            "A " if first_word(&mut rest) == Some("0") => event
                .attributes
                .extend(first_word(&mut rest).map(|name| (name, rest))),
            "A " | "T " => {}
            "V " => vertices.push(rest),
            "W " if rest.trim_ascii().is_empty() => event.weight = 1.0,
            "W " => {
                (0..run.nominal).for_each(|_| _ = first_word(&mut rest));
                event.weight = words::first_real(&mut rest, "the weight")?;
            }
            "U " => event.unit = ascii::unit(rest)?,
            _ => return Err(stray(line)),
        }
    }
    if announced as usize != momenta.len() {
        return Err(miscounted("particles", announced.into(), momenta.len()));
    }
    for mut rest in vertices {
        let vertex = words::first_whole(&mut rest, "a vertex's number")?;
        let particles = bracketed(rest)
            .unwrap_or("")
            .split(',')
            .map(str::trim_ascii);
        for particle in particles.filter(|word| !word.is_empty()) {
            event.link(words::whole(Some(particle), "a vertex's particle")?, vertex)?;
        }
    }
    // A positive parent is a particle, and no vertex.
    for child in 0..event.particles.len() {
        let parent = event.particles[child].from;
        if parent > 0 {
            event.descend(child, &[parent as usize - 1])?;
        }
    }
    ascii::reading(&event, &momenta, wants)
}
