//! The beams of a HepMC event, and the backgrounds that may have been merged into it.

use super::event::{BEAM, FINAL, GenEvent, Momenta, Particle};
use crate::physics::lepto::NUCLEON_MASS;
use crate::physics::target::Nucleus;
use crate::stored::momentum::{Momentum, NEUTRON, PROTON, is_lepton};
use crate::stored::record::Fault;

#[derive(Clone, Copy)]
pub struct Beams {
    /// The places of the lepton and the hadron among the particles.
    pub lepton: usize,
    pub hadron: usize,
    pub k: Momentum,
    /// The momentum of one nucleon.
    pub nucleon: Momentum,
    /// What the hadron is, if it is a nucleus or a nucleon.
    pub target: Option<Nucleus>,
}

/// The PDG's code of a nucleus has the digits 10LZZZAAAI.
fn nucleus(code: i32) -> Option<Nucleus> {
    let (a, z) = match code {
        PROTON => (1, 1),
        NEUTRON => (1, 0),
        1_000_000_000..1_010_000_000 => (code / 10 % 1000, code / 10_000 % 1000),
        _ => return None,
    };
    (a > 0 && z <= a).then_some(Nucleus {
        a: a.into(),
        z: z.into(),
    })
}

impl GenEvent<'_> {
    /// The first lepton and the first hadron with the status of a beam. Where a writer has given
    /// them another status, they are the first two that nothing has produced.
    pub(super) fn beams(&self, momenta: Momenta) -> Result<Beams, Fault> {
        let marked = |lepton| self.find(|p| p.status == BEAM && is_lepton(p.code) == lepton);
        let is_root = |p: &Particle| p.from == 0 && p.status != FINAL;
        let roots = || {
            let lepton = self.find(|p| is_root(p) && is_lepton(p.code))?;
            Some((
                lepton,
                self.find(|p| is_root(p) && nucleus(p.code).is_some())?,
            ))
        };
        let Some((lepton, hadron)) = marked(true).zip(marked(false)).or_else(roots) else {
            let cause = "the event has not a lepton and a hadron as its beams, with status 4, \
                         and so is no DIS";
            return Err(Fault::Refused(cause.into()));
        };
        let target = nucleus(self.particles[hadron].code);
        // Some writers give a nucleus the momentum and the mass of one nucleon.
        let [px, py, pz, e, mass] = momenta(hadron)?;
        let is_whole = mass * self.unit > 1.5 * NUCLEON_MASS;
        let nucleons = target.filter(|_| is_whole).map_or(1.0, |own| own.a);
        Ok(Beams {
            lepton,
            hadron,
            k: self.momentum(momenta, lepton)?,
            nucleon: Momentum([px, py, pz, e]) * (self.unit / nucleons),
            target,
        })
    }

    /// The particles without those of other collisions, if the event has further beams. Each
    /// particle keeps its place, and one that is left out becomes blank.
    pub(super) fn without_backgrounds(
        &self,
        beams: &Beams,
        momenta: Momenta,
    ) -> Result<Option<Vec<Particle>>, Fault> {
        let all = &self.particles;
        let ours = [beams.lepton, beams.hadron];
        let is_other_beam =
            |&k: &usize| all[k].status == BEAM && all[k].from == 0 && !ours.contains(&k);
        let others: Vec<usize> = (0..all.len()).filter(is_other_beam).collect();
        if others.is_empty() {
            return Ok(None);
        }
        let mut is_clear = all[beams.lepton].to != 0;
        // Gas is at rest, so a collision with it has far less energy than the signal.
        let own = beams.k.dot(self.momentum(momenta, beams.hadron)?);
        for &other in others.iter().filter(|&&k| !is_lepton(all[k].code)) {
            is_clear &= beams.k.dot(self.momentum(momenta, other)?) < 2.0 * own;
        }
        if !is_clear {
            return Err(Fault::Refused(
                "the event has more than two beams, and its signal cannot be told from the merged \
                 backgrounds. The signal must come first, with the parents of its particles"
                    .into(),
            ));
        }

        let mut by_origin: Vec<usize> = (0..all.len()).collect();
        by_origin.sort_by_key(|&k| all[k].from);
        let mut signal = vec![Particle::default(); all.len()];
        let mut vertices = std::collections::BTreeSet::from([0]);
        let mut pending = ours.to_vec();
        while let Some(k) = pending.pop() {
            signal[k] = all[k];
            let vertex = all[k].to;
            if vertices.insert(vertex) {
                let rest = &by_origin[by_origin.partition_point(|&k| all[k].from < vertex)..];
                pending.extend(rest.iter().take_while(|&&k| all[k].from == vertex));
            }
        }
        Ok(Some(signal))
    }
}
