//! HepMC events: their plain content here, its meaning in `meaning` and `attributes`, and the two
//! ASCII layouts in `ascii3` and `ascii2`, which `listing` feeds.

mod ascii2;
mod ascii3;
mod attributes;
pub(super) mod listing;
mod meaning;

use super::record::Fault;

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
/// [`super::record::Chunk::push`] makes a record of that.
pub struct GenEvent<'a> {
    pub particles: Vec<Particle>,
    /// The first of its weights.
    pub weight: f64,
    /// The momenta's unit in GeV.
    pub unit: f64,
    /// Those of the event itself, with the id 0. Each is a name and its text, as in HepMC3's ASCII.
    pub attributes: Vec<(&'a str, &'a str)>,
}

/// Gives p_x, p_y, p_z, E and m of the particle with this index, from 0. Only a few are asked for.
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
        let particle = self
            .particles
            .get_mut((first.max(second) as usize).wrapping_sub(1));
        match particle.filter(|_| first.min(second) < 0) {
            Some(particle) if first > 0 => particle.to = second,
            Some(particle) => particle.from = first,
            None => {
                return Err(Fault::Unreadable(format!(
                    "the link from {first} to {second} joins no particle and vertex"
                )));
            }
        }
        Ok(())
    }

    fn attribute(&self, name: &str) -> Option<&'a str> {
        self.attributes
            .iter()
            .find(|attribute| attribute.0 == name)
            .map(|attribute| attribute.1.trim())
    }
}
