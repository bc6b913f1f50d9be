//! Real generators' files, against values that other programs found in them.

use super::*;
use crate::Weigher;
use crate::physics::event::Event;
use crate::physics::skip::Skip;
use crate::stored::eic_smear;
use crate::stored::input::Input;
use crate::stored::jetset::{Entry, Listing};
use crate::testing::{shared, shared_table};

pub fn sample(name: &str) -> Option<Chunk> {
    Some(read_file(&shared(&format!("samples/{name}"))?, Scheme::Paper).unwrap())
}

pub fn unpacked(path: &Path) -> String {
    let mut input = Input::open(path).unwrap();
    std::iter::from_fn(|| input.next_piece().unwrap())
        .map(|piece| piece.text().into_owned())
        .collect()
}

/// The largest difference, as a share of the expected weight or of a tenth of `scale`.
#[derive(Default)]
struct Worst(f64);

impl Worst {
    fn add(&mut self, found: f64, expected: f64, scale: f64) {
        let share =
            (found - expected).abs() / expected.abs().max(0.1 * scale.abs()).max(f64::MIN_POSITIVE);
        assert!(share.is_finite());
        self.0 = self.0.max(share);
    }
}

#[test]
fn pythia_8_gives_the_expected_weights() {
    let stems = [
        "photon",
        "fsr",
        "qed",
        "z_weighted",
        "hadrons",
        "crossing_mev",
    ]
    .map(|name| format!("pythia8/ep_18x275_{name}"));
    let own = stems
        .into_iter()
        .chain(["pythia8/ne_10x110_neutron".into()])
        .map(|stem| (format!("{stem}.hepmc3.gz"), stem));
    let public = ["public/nc_hepmc3.dat.gz", "public/nc_hepmc2.dat.gz"]
        .map(|file| (file.into(), "public/nc_hepmc3".into()));
    for (file, stem) in own.chain(public) {
        let (Some(chunk), Some(rows)) = (
            sample(&file),
            shared_table(&format!("samples/{stem}.expected.txt")),
        ) else {
            return;
        };
        let (photon, with_z) = (
            weigh(&chunk, "exchange=photon").unwrap(),
            weigh(&chunk, "").unwrap(),
        );
        assert!(chunk.records.len() == rows.len() && chunk.cut.is_none());
        let mut worst = Worst::default();
        for (k, (record, row)) in chunk.records.iter().zip(&rows).enumerate() {
            let [
                event,
                nucleon,
                flavour,
                x,
                y,
                q2,
                _,
                xf,
                mc_weight,
                x_vertex,
                y_vertex,
                x_lepton,
                y_lepton,
                q2_lepton,
                a_ll,
                a_ll_z,
                w_partner,
                w_file,
                u,
                _,
            ] = row.numbers[..]
            else {
                panic!()
            };
            assert_eq!(
                (record.number, codes(record)),
                (
                    Some(event as i64),
                    [if nucleon == 2212.0 { 1 } else { 2 }, 1, flavour as i32]
                )
            );
            assert_close(&kinematics(record), &[x, y, q2], 1e-6);
            let leptonic = [x_lepton, y_lepton, q2_lepton];
            assert_close(&record.leptonic.unwrap(), &leptonic, 1e-6);
            // With the lepton's density on, the beam hadron is not in the hard vertex's frame.
            if !file.contains("qed") {
                assert_close(&record.bjorken(), &[x_vertex, y_vertex], 1e-3);
            }
            assert_close(
                &[
                    record.context.generator_xf.unwrap(),
                    record.context.mc_weight,
                ],
                &[xf, mc_weight],
                1e-8,
            );
            worst.add(photon[k].a_ll[0], w_partner, a_ll);
            worst.add(photon[k].a_ll[0] * photon[k].u, w_file, a_ll * u);
            worst.add(photon[k].u, u, 0.0);
            worst.add(with_z[k].a_ll[0], w_partner * a_ll_z / a_ll, a_ll_z);
        }
        println!("{file}: {:.1e}", worst.0);
        assert!(worst.0 < 5e-4, "{file}: {}", worst.0);
    }
}

#[test]
fn the_hepmc2_and_hepmc3_copies_of_a_sample_agree() {
    let (Some(two), Some(three)) = (
        sample("public/nc_hepmc2.dat.gz"),
        sample("public/nc_hepmc3.dat.gz"),
    ) else {
        return;
    };
    let numbers = |chunk| {
        weigh(chunk, "")
            .unwrap()
            .iter()
            .flat_map(|w| [w.a_ll[0], w.a_1[0], w.u])
            .collect::<Vec<_>>()
    };
    // HepMC3 writes GenPdfInfo with nine digits only.
    assert_close(&numbers(&two), &numbers(&three), 1e-6);
    assert_eq!(two.source, three.source);
    assert_close(&[two.sigma.unwrap()], &[three.sigma.unwrap()], 1e-8);
}

#[test]
fn direct_photoproduction_gives_the_expected_weights() {
    for stem in [
        "photoproduction/mu160_charm",
        "photoproduction/ep_direct_photon",
    ] {
        let (Some(chunk), Some(rows)) = (
            sample(&format!("{stem}.hepmc3.gz")),
            shared_table(&format!("samples/{stem}.expected.txt")),
        ) else {
            return;
        };
        assert_eq!(chunk.records.len(), rows.len());
        let mut worst = Worst::default();
        for ((record, full), row) in chunk
            .records
            .iter()
            .zip(weigh(&chunk, "").unwrap())
            .zip(rows)
        {
            let [_, _, lst24, _, y, q2, .., a_ll, _, w_ll] = row.numbers[..] else {
                panic!()
            };
            assert_close(
                &[record.event.process.into(), record.event.y, record.event.q2],
                &[lst24, y, q2],
                1e-6,
            );
            worst.add(full.weight.a_ll, a_ll, 0.0);
            worst.add(full.a_ll[0] * full.u, w_ll, a_ll);
        }
        println!("{stem}: {:.1e}", worst.0);
        assert!(worst.0 < 5e-4, "{stem}: {}", worst.0);
    }
}

/// Pairs of an event as it was rebuilt, and as the generator had it.
fn assert_mean_weights(name: &str, pairs: &[(Event, Event)]) {
    let weigher = Weigher::new(&Settings::default()).unwrap();
    for process in [2, 3] {
        let pairs = || pairs.iter().filter(|pair| pair.1.process == process);
        let weight = |event: &Event| {
            Some(weigher.weigh(event))
                .filter(|weight| weight.status == 0)
                .unwrap()
                .for_a_ll()[0]
        };
        let [rebuilt, own] = [
            pairs().map(|pair| weight(&pair.0)).sum::<f64>(),
            pairs().map(|pair| weight(&pair.1)).sum(),
        ];
        println!(
            "{name}, LST(24) = {process}: {} events, {:+.3}%",
            pairs().count(),
            100.0 * (rebuilt / own - 1.0)
        );
        assert_close(&[rebuilt], &[own], 0.01);
    }
    assert!(
        pairs
            .iter()
            .all(|(rebuilt, own)| rebuilt.process == own.process)
            && pairs.iter().any(|pair| pair.1.process > 1)
    );
    assert!(
        pairs
            .iter()
            .all(|(rebuilt, own)| rebuilt.flavour == own.flavour
                || (own.process == 3 && rebuilt.flavour == -own.flavour))
    );
}

#[test]
fn rebuilt_events_of_pepsi_and_clasdis_have_the_generators_mean_weight() {
    for (stem, ending) in [("pepsi_5x130", "txt"), ("clasdis_deuteron_22", "lund")] {
        let (file, truth) = (
            format!("other-generators/{stem}.{ending}.gz"),
            format!("samples/other-generators/{stem}.truth.txt"),
        );
        let (Some(chunk), Some(rows)) = (sample(&file), shared_table(&truth)) else {
            return;
        };
        assert_eq!(chunk.records.len(), rows.len());
        let pair = |(record, row): (&Record, &[f64])| {
            let [.., nucleon, process, flavour, x, y, q2, xp, zq, phi] = *row else {
                panic!()
            };
            let [nucleon, process, flavour] = [nucleon, process, flavour].map(|code| code as i32);
            assert_close(&kinematics(record), &[x, y, q2], 1e-3);
            assert_eq!((record.event.nucleon, record.skip), (nucleon, None));
            (
                record.event,
                Event {
                    x,
                    y,
                    q2,
                    xp,
                    zq,
                    phi,
                    error_flag: 0,
                    nucleon,
                    process,
                    flavour,
                },
            )
        };
        assert_mean_weights(
            stem,
            &chunk
                .records
                .iter()
                .zip(rows.iter().map(|row| &row.numbers[..]))
                .map(pair)
                .collect::<Vec<_>>(),
        );
    }
}

#[test]
fn rebuilt_events_of_lepto_have_its_mean_weight() {
    for name in ["lepto_190_matrix_elements", "lepto_190_showers"] {
        let Some(path) = shared(&format!("samples/other-generators/{name}.txt.gz")) else {
            return;
        };
        let text = unpacked(&path);
        let lines: Vec<Vec<&str>> = text
            .lines()
            .map(|line| line.split_whitespace().collect())
            .collect();
        let pair = |lines: &[Vec<&str>]| {
            let numbers: Vec<f64> = lines[0][2..]
                .iter()
                .map(|word| word.parse().unwrap())
                .collect();
            let [process, flavour, _, x, y, q2, xp, zq, phi] = numbers[..] else {
                panic!()
            };
            let bare = Event {
                x,
                y,
                q2,
                nucleon: 1,
                ..Event::default()
            };
            let listing = Listing(
                lines[1..]
                    .iter()
                    .map(|fields| Entry::read(fields, eic_smear::USUAL).unwrap())
                    .collect(),
            );
            (
                listing.hard_process(bare, 0.0).unwrap(),
                Event {
                    xp,
                    zq,
                    phi,
                    process: process as i32,
                    flavour: flavour as i32,
                    ..bare
                },
            )
        };
        assert_mean_weights(
            name,
            &lines
                .chunk_by(|_, next| next[0] != "E")
                .map(pair)
                .collect::<Vec<_>>(),
        );
    }
}

#[test]
fn public_files_are_weighed_or_turned_down_for_the_right_cause() {
    let count = |chunk: &Chunk, status: i32| {
        weigh(chunk, "")
            .unwrap()
            .iter()
            .filter(|full| full.weight.status == status)
            .count()
    };
    for (name, events) in [
        ("public/clasdis_all.dat.gz", 200),
        ("public/clasdis_acc.dat.gz", 200),
        ("public/dis.dat.gz", 11),
    ] {
        let Some(chunk) = sample(name) else { return };
        assert_eq!((chunk.records.len(), count(&chunk, 0)), (events, events));
    }
    // The older event line has x, y and Q² itself, to three decimals.
    assert_close(
        &kinematics(&sample("public/dis.dat.gz").unwrap().records[0]),
        &[0.331, 0.616, 4.211],
        2e-3,
    );
    assert_eq!(
        count(
            &sample("public/dis_hepmc3.dat.gz").unwrap(),
            Skip::Resolved as i32
        ),
        100
    );
    let pythia = sample("other-generators/pythia6_10x250.txt.gz").unwrap();
    assert_eq!(
        [0, Skip::Soft as i32, Skip::Resolved as i32].map(|status| count(&pythia, status)),
        [282, 95, 23]
    );
    assert_refused(
        read_file(
            &shared("samples/public/ep_sartre.txt.gz").unwrap(),
            Scheme::Inclusive,
        ),
        "SARTRE",
    );
    assert_refused(
        read_file(
            &shared("samples/public/inputIO7.root").unwrap(),
            Scheme::Inclusive,
        ),
        "ROOT file",
    );
}
