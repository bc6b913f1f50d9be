//! The plain content of a HepMC event: its particles, their vertices and its attributes.

use crate::stored::record::Fault;

/// HepMC's statuses of a particle in the final state and of a beam particle.
pub const FINAL: i32 = 1;
pub const BEAM: i32 = 4;

#[derive(Clone, Copy, Debug, Default)]
pub struct Particle {
    pub code: i32,
    pub status: i32,
    /// The negative numbers of the vertices that it leaves and enters, or 0. A vertex with one
    /// incoming particle may be left out.
    pub from: i32,
    pub to: i32,
}

/// An event, however it was stored. [`GenEvent::reading`] says what it means, and
/// [`crate::stored::record::Chunk::push`] makes a record of that.
pub struct GenEvent<'a> {
    pub particles: Vec<Particle>,
    /// The first of its weights.
    pub weight: f64,
    /// The momenta's unit in GeV.
    pub unit: f64,
    /// The event's own attributes, whose id is 0: each a name and its text, as in HepMC3's ASCII.
    pub attributes: Vec<(&'a str, &'a str)>,
}

/// Gives p_x, p_y, p_z, E and m of the particle with this index, from 0. Few are ever asked for.
pub type Momenta<'a> = &'a dyn Fn(usize) -> Result<[f64; 5], Fault>;

impl Default for GenEvent<'_> {
    fn default() -> Self {
        Self {
            particles: Vec::new(),
            weight: 1.0,
            unit: 1.0,
            attributes: Vec::new(),
        }
    }
}

impl<'a> GenEvent<'a> {
    /// Enters a pair of HepMC3's `links1` and `links2`: a particle, counted from 1, into a negative
    /// vertex, or the reverse.
    pub fn link(&mut self, first: i32, second: i32) -> Result<(), Fault> {
        let index = (first.max(second) as usize).wrapping_sub(1);
        let particle = self.particles.get_mut(index);
        match particle.filter(|_| first.min(second) < 0) {
            Some(particle) if first > 0 => particle.to = second,
            Some(particle) => particle.from = first,
            None => {
                let cause =
                    format!("the link from {first} to {second} joins no particle and vertex");
                return Err(Fault::Unreadable(cause));
            }
        }
        Ok(())
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&'a str> {
        let (_, text) = self.attributes.iter().find(|(key, _)| *key == name)?;
        Some(text.trim())
    }
}
