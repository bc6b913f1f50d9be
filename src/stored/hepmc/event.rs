//! The plain content of a HepMC event: its particles, their vertices and its attributes.

use super::RunInfo;
use crate::stored::momentum::Momentum;
use crate::stored::record::Fault;

/// HepMC's statuses of a particle in the final state, of one that has decayed, and of a beam.
pub const FINAL: i32 = 1;
pub const DECAYED: i32 = 2;
pub const BEAM: i32 = 4;

#[derive(Clone, Copy, Debug, Default)]
pub struct Particle {
    pub code: i32,
    pub status: i32,
    /// The negative numbers of the vertices that it leaves and enters, or 0.
    pub from: i32,
    pub to: i32,
}

/// An event, however it was stored. [`GenEvent::reading`] says what it means, and
/// [`crate::stored::record::Chunk::push`] makes a record of that.
pub struct GenEvent<'a> {
    pub particles: Vec<Particle>,
    /// The nominal weight.
    pub weight: f64,
    /// The momenta's unit in GeV.
    pub unit: f64,
    /// The event's own attributes, whose id is 0: each a name and its text, as in HepMC3's ASCII.
    pub attributes: Vec<(&'a str, &'a str)>,
    pub run: Option<&'a RunInfo>,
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
            run: None,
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

    /// Lets a particle leave the vertex that its parents enter, and makes that vertex if there is
    /// none yet. Particles are counted from 0 here.
    pub fn descend(&mut self, child: usize, parents: &[usize]) -> Result<(), Fault> {
        let Some(&first) = parents.first() else {
            return Ok(());
        };
        if let Some(stray) = parents.iter().find(|&&k| k >= self.particles.len()) {
            let cause = format!(
                "particle {} has the parent {}, which is not there",
                child + 1,
                stray + 1
            );
            return Err(Fault::Unreadable(cause));
        }
        // The file's own vertices count down from −1, so these count up from the lowest number.
        let vertex = match self.particles[first].to {
            0 => i32::MIN + first as i32,
            known => known,
        };
        for &parent in parents {
            self.particles[parent].to = vertex;
        }
        self.particles[child].from = vertex;
        Ok(())
    }

    pub(super) fn find(&self, is_it: impl Fn(&Particle) -> bool) -> Option<usize> {
        self.particles.iter().position(is_it)
    }

    /// In GeV.
    pub(super) fn momentum(&self, momenta: Momenta, index: usize) -> Result<Momentum, Fault> {
        let [px, py, pz, e, _] = momenta(index)?;
        Ok(Momentum([px, py, pz, e]) * self.unit)
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&'a str> {
        let (_, text) = self.attributes.iter().find(|(key, _)| *key == name)?;
        Some(text.trim())
    }
}
