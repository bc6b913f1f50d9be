mod damaged;
mod djangoh;
mod epic;
mod formats;
mod particles;
mod samples;

use super::fit::Fit;
use super::reader::Reader;
use super::record::{Chunk, Record, Wants};

use crate::error::{Error, Result};
use crate::weigher::Scheme;
use crate::{FullWeight, Options, Sample, Settings, Weigher};
use std::path::Path;

const HEPMC3: &str = include_str!("../../../tests/stored/files/dis.hepmc3");
const HEPMC2: &str = include_str!("../../../tests/stored/files/dis.hepmc2");
const PHOTONS: &str = include_str!("../../../tests/stored/files/photons.hepmc3");
const PEPSI: &str = include_str!("../../../tests/stored/files/pepsi.txt");
const DJANGOH: &str = include_str!("../../../tests/stored/files/djangoh.txt");
const PYTHIA6: &str = include_str!("../../../tests/stored/files/pythia6.txt");
const CLASDIS: &str = include_str!("../../../tests/stored/files/clasdis.lund");
const FINAL_LUND: &str = include_str!("../../../tests/stored/files/final.lund");

/// A whole file as one chunk.
fn read_file(path: &Path, scheme: Scheme) -> Result<Chunk> {
    let mut all = Chunk::default();
    let wants = Wants {
        scheme,
        particles: !path.ends_with("beagle_test_data.txt"),
    };
    for chunk in Reader::open(path, wants, &Default::default())? {
        let chunk = chunk?;
        all.records.extend(chunk.records);
        all.particles.extend(chunk.particles);
        all.unreadable.extend(chunk.unreadable);
        (all.source, all.sigma, all.cut) = (
            all.source.or(chunk.source),
            chunk.sigma.or(all.sigma),
            chunk.cut,
        );
    }
    Ok(all)
}

fn read(text: impl AsRef<[u8]>, scheme: Scheme) -> Result<Chunk> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), text).unwrap();
    read_file(file.path(), scheme)
}

/// With GS-96 LO over GRV-94 LO.
fn weigh(chunk: &Chunk, options: &str) -> Result<Vec<FullWeight>> {
    let options = Options::parse(&format!("unpolarized=5005 {options}"))?;
    let fit = Fit::new(Weigher::load(&options)?, Path::new("file"), chunk)?;
    let mut sample = Sample::new(&fit.weigher);
    let keep = |record| {
        fit.keep(&mut sample, 0, record)
            .map_err(|skip| Error::argument(skip.describe()))
    };
    chunk.records.iter().map(keep).collect()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance * b.abs();
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_close),
        "{found:?} for {expected:?}"
    );
}

fn kinematics(record: &Record) -> [f64; 3] {
    [record.event.x, record.event.y, record.event.q2]
}

/// LST(22), LST(24) and LST(25).
fn codes(record: &Record) -> [i32; 3] {
    [
        record.event.nucleon,
        record.event.process,
        record.event.flavour,
    ]
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, words: &str) {
    let message = outcome.err().expect("it is accepted").to_string();
    assert!(message.contains(words), "{message}");
}
