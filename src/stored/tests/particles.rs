//! The hadrons of an event, and their variables.

use super::*;
use crate::stored::momentum::Momentum;
use crate::stored::particles::{Fate, Frame, Particle};
use crate::testing::shared;

#[test]
fn a_hadrons_variables_are_those_of_the_nucleons_rest_frame() {
    // A nucleon of mass 9 is at rest. The boson goes along z, and the lepton lies towards x.
    let frame = Frame {
        k: Momentum([3.0, 0.0, 4.0, 5.0]),
        nucleon: Momentum([0.0, 0.0, 0.0, 9.0]),
        q: Momentum([0.0, 0.0, 5.0, 4.0]),
    };
    let h = Momentum([0.0, 1.2, 1.6, 2.0]);
    // W = 12, and the boost to the hadrons' rest frame has γ = 13/12 and βγ = 5/12.
    let p_l = (13.0 * 1.6 - 5.0 * 2.0) / 12.0;
    let expected = [
        0.5,
        1.2,
        p_l / 6.0,
        std::f64::consts::FRAC_PI_2,
        2.0,
        3.0_f64.ln(),
    ];
    assert_close(
        &frame.particle(211, Fate::Final, h).variables,
        &expected,
        1e-12,
    );

    // A boost along x and a turn about it change only the momentum and the pseudorapidity.
    let moved =
        |Momentum([x, y, z, e])| Momentum([1.25 * x + 0.75 * e, z, -y, 1.25 * e + 0.75 * x]);
    let other = Frame {
        k: moved(frame.k),
        nucleon: moved(frame.nucleon),
        q: moved(frame.q),
    };
    let found = other.particle(211, Fate::Final, moved(h)).variables;
    assert_close(&found[..4], &expected[..4], 1e-12);
}

#[test]
fn in_every_format_the_hadrons_share_the_bosons_energy() {
    let files = [
        "pythia8/ep_18x275_hadrons.hepmc3.gz",
        "public/nc_hepmc2.dat.gz",
        "other-generators/pepsi_5x130.txt.gz",
        "other-generators/pythia6_10x250.txt.gz",
        "other-generators/clasdis_deuteron_22.lund.gz",
        "epic/beagle_he3.txt.gz",
        "epic/beagle_he3.hepmc.gz",
        "epic/smear_pepsi_weighted.hepmc.gz",
        "epic/smear_pythia6_no_attributes.hepmc.gz",
    ];
    for name in files {
        let Some(path) = shared(&format!("samples/{name}")) else {
            return;
        };
        let chunk = read_file(&path, Scheme::Inclusive).unwrap();
        // Σ P·h = P·(P + q), so the z of all but the scattered lepton add up to 1 + 2xM²/Q².
        let miss = |(record, particles): (&Record, &Vec<Particle>)| {
            let [_, y] = record.bjorken();
            let finals = particles.iter().filter(|own| !own.has_decayed);
            let all: f64 = finals.map(|own| own.variables[0]).sum();
            let target = 2.0 * record.bjorken()[0] * 0.88 / record.event.q2;
            (all - (1.0 - y) / y - 1.0 - target).abs() * y
        };
        let mut misses = Vec::from_iter(chunk.records.iter().zip(&chunk.particles).map(miss));
        misses.sort_by(f64::total_cmp);
        // clasdis does not conserve energy in a quarter of its events.
        assert!(misses[misses.len() * 2 / 3] < 1e-3, "{name}");
    }
}
