//! The sums over one file, or over a block of one.

use crate::Sample;
use crate::error::{Error, Result};
use crate::physics::event::Process;
use crate::physics::target::Draw;
use crate::physics::weight::FullWeight;
use crate::stored::record::{Chunk, Record};
use crate::stored::weighing::Weighing;
use std::path::Path;

pub struct Part {
    pub sample: Sample,
    /// The last cross section, in pb.
    pub sigma: Option<f64>,
    /// The sum of 2k·P, and the number of its terms.
    pub s: (f64, u64),
    /// Of the weighed events: the sum of ln Q², and the largest Q².
    pub q2: (f64, f64),
    /// x, y and Q² of the first weighed event.
    pub first_event: Option<[f32; 3]>,
    /// The first line with an event on a proton, and on a neutron.
    nucleons: [Option<usize>; 2],
}

impl Part {
    pub fn new(weighing: &Weighing) -> Self {
        let sample = Sample::new(&weighing.weigher);
        Self {
            sample,
            sigma: None,
            s: (0.0, 0),
            q2: (0.0, 0.0),
            first_event: None,
            nucleons: [None; 2],
        }
    }

    /// Weighs a chunk of the file at `path`.
    pub fn of(weighing: &Weighing, path: &Path, chunk: &Chunk) -> Result<(Self, Vec<FullWeight>)> {
        weighing.check(path, chunk)?;
        let mut part = Self {
            sigma: chunk.sigma,
            s: chunk.s,
            ..Self::new(weighing)
        };
        let weights = chunk
            .records
            .iter()
            .map(|record| part.add(record, path))
            .collect::<Result<_>>()?;
        Ok((part, weights))
    }

    fn add(&mut self, record: &Record, path: &Path) -> Result<FullWeight> {
        let (full, event) = (record.add_to(&mut self.sample, path)?, &record.event);
        if full.weight.status == 0 {
            self.q2 = (self.q2.0 + event.q2.ln(), self.q2.1.max(event.q2));
            self.first_event
                .get_or_insert([event.x, event.y, event.q2].map(|value| value as f32));
            if event.process < Process::Fusion as i32 && matches!(event.nucleon, 1 | 2) {
                self.nucleons[event.nucleon as usize - 1].get_or_insert(record.line);
            }
        }
        Ok(full)
    }

    /// Adds the block that follows.
    pub fn append(&mut self, next: &Self, path: &Path) -> Result<()> {
        self.meet(next, path)?;
        self.sample.append(&next.sample);
        (self.sigma, self.first_event) = (
            next.sigma.or(self.sigma),
            self.first_event.or(next.first_event),
        );
        (self.s, self.q2) = (
            (self.s.0 + next.s.0, self.s.1 + next.s.1),
            (self.q2.0 + next.q2.0, self.q2.1.max(next.q2.1)),
        );
        Ok(())
    }

    /// Takes up the nucleons of a part of the file at `path`. LEPTO's must not be mixed unawares.
    pub fn meet(&mut self, other: &Self, path: &Path) -> Result<()> {
        let target = self.sample.weigher.rules().target;
        let newest = [0, 1]
            .into_iter()
            .filter(|&k| self.nucleons[k].is_none())
            .filter_map(|k| other.nucleons[k])
            .max();
        self.nucleons = [0, 1].map(|k| self.nucleons[k].or(other.nucleons[k]));
        match (self.nucleons, newest) {
            ([Some(_), Some(_)], Some(line)) if target.draw != Draw::ByNucleon && !target.is_mixed() => {
                Err(Error::at_line(path, line, "the events have both protons and neutrons").with_mend(
                    "Give the mixed target with --target A,Z, such as 2,1 for deuterons: going by lst22 is biased for LEPTO's events",
                ))
            }
            _ => Ok(()),
        }
    }
}
