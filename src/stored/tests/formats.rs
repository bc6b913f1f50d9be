//! Each reader on a file whose numbers are known on paper.

use super::*;
use crate::physics::event::Event;
use crate::physics::skip::Skip;
use crate::stored::hepmc::{GenEvent, Particle};
use crate::stored::jetset::{Entry, Listing};
use crate::stored::momentum::Momentum;
use crate::stored::source::Generator;
use std::f64::consts::FRAC_PI_2;

const POINT: [f64; 3] = [0.1, 0.25, 100.0];

#[test]
fn hepmc_gives_the_hard_vertex_in_either_layout_and_unit() {
    for text in [HEPMC3, HEPMC2] {
        let chunk = read(text, Scheme::Paper).unwrap();
        let [neutral, charged] = chunk.records[..] else {
            panic!("{:?}", chunk.records)
        };
        // The first event's final lepton has lost half of its energy.
        [neutral, charged]
            .iter()
            .for_each(|record| assert_close(&kinematics(record), &POINT, 1e-9));
        assert_eq!(
            [neutral, charged].map(|record| codes(&record)),
            [[1, 1, 2], [2, 1, -1]]
        );
        let contexts = [neutral, charged].map(|r| {
            (
                r.number,
                r.context.mc_weight,
                r.context.generator_xf,
                r.context.lst23,
            )
        });
        assert_eq!(
            contexts,
            [
                (Some(7), 2.0, Some(0.5), None),
                (Some(8), 1.0, Some(0.125), Some(2))
            ]
        );
        assert_eq!(
            chunk.source.unwrap().to_string(),
            "Pythia 8, e- beam, with its densities"
        );
        assert!(chunk.sigma == Some(1000.0) && chunk.cut.is_none() && chunk.unreadable.is_empty());
        // A W⁻ on an antiquark has opposite helicities only.
        let weights = weigh(&chunk, "exchange=photon").unwrap();
        assert_close(
            &[weights[0].weight.a_ll, weights[1].weight.a_ll],
            &[0.28, -1.0],
            1e-9,
        );
    }
}

#[test]
fn the_prediction_goes_by_bjorkens_x_and_the_papers_weight_by_the_partons() {
    // A parton with x = 0.125 in place of 0.1 gives the outgoing quark a mass of 5 GeV.
    let massive = HEPMC3
        .replace("2 11 0.1 1", "2 11 0.125 1")
        .replace("P 3 1 2 0 0 10 10", "P 3 1 2 0 0 12.5 12.5");
    let record = read(&massive, Scheme::Paper).unwrap().records[0];
    assert_close(&kinematics(&record), &[0.125, 0.2, 100.0], 1e-9);
    assert_close(&record.bjorken(), &[0.1, 0.25], 1e-9);
    assert_close(&record.leptonic.unwrap(), &[0.02, 0.625, 50.0], 1e-9);
    let inclusive = |text: &str| {
        let chunk = read(text, Scheme::Inclusive).unwrap();
        weigh(&chunk, "scheme=inclusive").unwrap()[0].a_ll
    };
    assert_close(&inclusive(&massive), &inclusive(HEPMC3), 1e-7);
}

#[test]
fn pythia_8_is_matched_without_cutoffs() {
    let neutral = &HEPMC3[..HEPMC3.find("E 8").unwrap()];
    let chunk = read(neutral, Scheme::Matched).unwrap();
    let weights = weigh(&chunk, "scheme=matched").unwrap();
    assert_eq!(weights[0].weight.status, 0);
    assert_eq!(
        weights,
        weigh(&chunk, "scheme=matched cutoffs=off").unwrap()
    );
    assert_refused(
        weigh(&chunk, "scheme=matched cutoffs=0.04,4"),
        "all of leading order",
    );
}

#[test]
fn a_hepmc_event_from_arrays_means_what_its_text_does() {
    let particles = [(2212, 4), (11, 4), (2, 21), (11, 21), (2, 23), (11, 1)];
    let pt = 75.0_f64.sqrt();
    let momenta = [
        [0.0, 100.0, 100.0],
        [0.0, -10.0, 10.0],
        [0.0, 10.0, 10.0],
        [0.0, -10.0, 10.0],
        [-pt, 5.0, 10.0],
        [pt, -5.0, 10.0],
    ];
    let mut event = GenEvent {
        particles: particles
            .map(|(code, status)| Particle {
                code,
                status,
                ..Particle::default()
            })
            .into(),
        attributes: vec![("GenPdfInfo", "2 11 0.1 1 8.66 0.5 1 0 0")],
        ..GenEvent::default()
    };
    let links = [
        (1, -1),
        (-1, 3),
        (2, -2),
        (-2, 4),
        (3, -3),
        (4, -3),
        (-3, 5),
        (-3, 6),
    ];
    links
        .into_iter()
        .for_each(|(first, second)| event.link(first, second).unwrap());
    assert!(
        [(7, -1), (1, 2), (-1, -2), (0, -1)]
            .into_iter()
            .all(|(first, second)| event.link(first, second).is_err())
    );
    let momentum = |k: usize| Ok([momenta[k][0], 0.0, momenta[k][1], momenta[k][2], 0.0]);
    let mut chunk = Chunk::default();
    chunk
        .push(
            (Path::new("tree"), 1),
            Some(0),
            Scheme::Paper,
            event.reading(&momentum, Scheme::Paper.into()),
        )
        .unwrap();
    assert_close(&kinematics(&chunk.records[0]), &POINT, 1e-12);
    assert_eq!(codes(&chunk.records[0]), [1, 1, 2]);
}

#[test]
fn hepmc_without_a_leading_order_vertex_is_for_the_inclusive_scheme() {
    let gluon = HEPMC3
        .replace("GenPdfInfo 2 11 0.1", "GenPdfInfo 21 11 0.3")
        .replace("P 3 1 2 ", "P 3 1 21 ");
    for text in [gluon, HEPMC3.replace("W 2.0", "W -2.0")] {
        assert_eq!(
            read(&text, Scheme::Paper).unwrap().records[0].skip,
            Some(Skip::MatchedNlo)
        );
        let record = read(&text, Scheme::Inclusive).unwrap().records[0];
        assert!(record.skip.is_none() && record.context.generator_xf.is_none());
        assert_close(&kinematics(&record), &POINT, 1e-9);
    }
    let other = read(HEPMC3.replace(" 21\n", " 3\n"), Scheme::Paper).unwrap();
    assert_eq!(
        (other.source.unwrap().generator, codes(&other.records[0])),
        (Generator::OtherHepMc, [1, 1, 2])
    );

    let unlinked = HEPMC3.replace("[3,4]", "[]");
    assert_refused(
        read(&unlinked, Scheme::Paper),
        "line 4: the event has no vertex",
    );
    // With half of k′: Q² = 50 and 1 − y = 0.375.
    assert_close(
        &kinematics(&read(&unlinked, Scheme::Inclusive).unwrap().records[0]),
        &[0.02, 0.625, 50.0],
        1e-9,
    );
    assert_refused(
        read(HEPMC3.replace("GenPdfInfo", "other"), Scheme::Paper),
        "no GenPdfInfo",
    );
    assert_refused(
        read(HEPMC3.replace("2212", "1000010020"), Scheme::Paper),
        "the beam is a nucleus",
    );
    assert_refused(
        read(HEPMC3.replace("P 2 0 11", "P 2 0 2212"), Scheme::Inclusive),
        "is no DIS",
    );
}

#[test]
fn direct_photons_are_first_order_events_and_resolved_ones_are_skipped() {
    let chunk = read(PHOTONS, Scheme::Paper).unwrap();
    let [charm, compton, resolved] = chunk.records[..] else {
        panic!("{:?}", chunk.records)
    };
    assert_eq!(
        (codes(&charm), codes(&compton), resolved.skip),
        ([1, 5, 4], [1, 2, 1], Some(Skip::Resolved))
    );
    // z_q = (E − p_z)/√ŝ of the quark, for a parton along +z.
    for (Record { event, context, .. }, zq) in [(charm, 0.2), (compton, 0.8)] {
        assert_close(
            &[event.y, event.q2, event.xp, event.zq],
            &[0.5, 1e-4, 1e-6, zq],
            2e-6,
        );
        assert!(context.parton == Some([0.05, 100.0]) && context.flat_phi);
    }
    assert_eq!(charm.context.mass, Some(1.5));
    // Compton scattering of real photons has a_LL = D(ŝ² − û²)/(ŝ² + û²), with −û/ŝ = 1 − z_q.
    assert_close(
        &[weigh(&chunk, "").unwrap()[1].weight.a_ll],
        &[0.6 * 0.96 / 1.04],
        1e-4,
    );
    assert_refused(read(PHOTONS, Scheme::Inclusive), "this is photoproduction");
}

#[test]
fn eic_smear_text_goes_by_each_generators_own_fields() {
    // PEPSI's own main program leaves the particles on one line.
    for text in [PEPSI.to_owned(), PEPSI.replace(" 0 0 0\n", " 0 0 0 ")] {
        let chunk = read(text, Scheme::Paper).unwrap();
        let [leading, compton] = chunk.records[..] else {
            panic!("{:?}", chunk.unreadable)
        };
        assert_eq!(
            (kinematics(&leading), codes(&leading), codes(&compton)),
            (POINT, [1, 1, 2], [1, 2, 1])
        );
        assert_close(
            &[compton.event.xp, compton.event.zq, compton.event.phi],
            &[0.5, 0.5, FRAC_PI_2],
            1e-6,
        );
        assert_eq!(
            (
                compton.context.mc_weight,
                compton.context.lst23,
                chunk.sigma
            ),
            (3.0, Some(1), Some(5000.0))
        );
    }
    let chunk = read(DJANGOH, Scheme::Paper).unwrap();
    // The beam has 12.5 GeV, of which it radiates 2.5 first.
    let Record { event, context, .. } = chunk.records[0];
    assert_close(
        &[event.x, event.y, event.q2, event.xp, event.zq],
        &[0.1, 0.25, 100.0, 0.5, 0.5],
        1e-6,
    );
    assert_eq!(
        (codes(&chunk.records[0]), context.lst23),
        ([1, 2, 2], Some(4))
    );
    // A quark that leaves on the side of the lepton has φ = 0 in LEPTO's record, and π in DJANGOH's.
    let in_plane = |text: &str| {
        text.replace("-4.330127 5 7.5 10 ", "0.669873 0 8.5 10 ")
            .replace("-4.330127 -5 7.5 10 ", "-9.330127 0 6.5 10 ")
    };
    let cos_phi = |text: &str, k: usize| {
        read(in_plane(text), Scheme::Paper).unwrap().records[k]
            .event
            .phi
            .cos()
    };
    assert_close(
        &[cos_phi(PEPSI, 1), cos_phi(DJANGOH, 0)],
        &[1.0, -1.0],
        1e-6,
    );
    // In fusion without radiation, the pair's 100 GeV² hold M²(1 + y(1 − x)) besides ŝ.
    let fusion = DJANGOH
        .replace(" 0 1 6 4 2 ", " 0 1 1 4 3 ")
        .replace(" 9 21 21 ", " 9 21 -2 ");
    let xp = read(fusion, Scheme::Paper).unwrap().records[0].event.xp;
    assert_close(&[xp], &[100.0 / (200.0 - 0.9383 * 0.9383 * 1.18)], 1e-6);
    assert_eq!(
        (chunk.records[1].event.error_flag, chunk.sigma),
        (3, Some(5000.0))
    );
    assert_refused(
        read(DJANGOH.replace("7 0.1 0 ", "7 0.1 0.3 "), Scheme::Paper),
        "polarized target",
    );

    let records = read(PYTHIA6, Scheme::Paper).unwrap().records;
    assert_eq!(
        (
            kinematics(&records[0]),
            codes(&records[0]),
            codes(&records[1])
        ),
        (POINT, [1, 1, 2], [2, 3, -3])
    );
    assert_eq!(
        (
            records[1].event.xp,
            records[1].event.zq,
            records[1].context.parton
        ),
        (0.25, 0.25, Some([0.35, 175.0]))
    );
    assert_eq!(
        [records[2].skip, records[3].skip],
        [Some(Skip::Soft), Some(Skip::Resolved)]
    );
    let inclusive = weigh(
        &read(PYTHIA6, Scheme::Inclusive).unwrap(),
        "scheme=inclusive",
    )
    .unwrap();
    assert!(
        inclusive[0].a_ll[0] > 0.0 && inclusive[2] == inclusive[0] && inclusive[3] == inclusive[0]
    );
    assert_refused(
        weigh(
            &read(PYTHIA6, Scheme::Matched).unwrap(),
            "scheme=matched cutoffs=off",
        ),
        "LEPTO's cut-offs",
    );
    assert_refused(
        read(PEPSI.replace("PEPSI", "SARTRE"), Scheme::Paper),
        "cannot be weighed: \"SARTRE EVENT FILE\"",
    );
}

#[test]
fn eic_smears_hepmc_goes_by_its_attributes() {
    let with = |attributes: &str| {
        let lines: String = attributes
            .split(',')
            .map(|attribute| format!("A 0 {attribute}\n"))
            .collect();
        HEPMC3[..HEPMC3.find("E 8").unwrap()].replace("A 3 flow1 101\n", &lines)
    };
    let djangoh =
        with("dtrueX 0.2,dtrueY 0.3,dtrueQ2 240,nucleon 2,process 1,dprocess 2,dstruckparton -1");
    let record = read(&djangoh, Scheme::Paper).unwrap().records[0];
    assert_eq!(
        (kinematics(&record), codes(&record), record.context.lst23),
        ([0.2, 0.3, 240.0], [2, 1, -1], Some(2))
    );
    let pepsi =
        with("trueX 0.2,trueY 0.3,trueQ2 240,nucleon 1,process 1,subprocess 2,struckparton 2");
    assert_refused(read(&pepsi, Scheme::Paper), "has lost its boson");
    assert_eq!(
        kinematics(&read(&pepsi, Scheme::Inclusive).unwrap().records[0]),
        [0.2, 0.3, 240.0]
    );
    let pythia = with("trueX 0.2,trueY 0.3,trueQ2 240,nucleon 2112,process 99,tgtparton 3");
    assert_eq!(
        codes(&read(&pythia, Scheme::Paper).unwrap().records[0]),
        [2, 1, 3]
    );
}

#[test]
fn lund_goes_by_leptos_record_or_by_the_final_lepton() {
    let older = CLASDIS.replace("11 10.000 2212 1 0.3000000E+05", "0.2 0.5 9 2 5");
    for (text, sigma) in [(CLASDIS, Some(3e4)), (&older, None)] {
        let chunk = read(text, Scheme::Paper).unwrap();
        assert_close(&kinematics(&chunk.records[0]), &[0.2, 0.5, 2.0], 1e-4);
        assert_eq!(
            (
                codes(&chunk.records[0]),
                chunk.records[0].context.mc_weight,
                chunk.sigma
            ),
            ([2, 1, 1], 1.0, sigma)
        );
        assert_eq!(
            chunk.source.unwrap().to_string(),
            "clasdis, e- beam, target A,Z = 2,1"
        );
    }
    assert_refused(
        read(
            CLASDIS.replace("2 1 0.0 1.0", "2 1 -1.0 1.0"),
            Scheme::Inclusive,
        ),
        "polarized target",
    );
    assert_refused(read(FINAL_LUND, Scheme::Paper), "final particles only");
    let records = read(FINAL_LUND, Scheme::Inclusive).unwrap().records;
    assert_close(
        &kinematics(&records[0]),
        &[0.2000025 / 0.938272, 0.5, 2.000025],
        1e-9,
    );
    let rest = records
        .iter()
        .map(|record| (record.number, record.context.mc_weight, record.skip));
    assert!(rest.eq([(Some(1), 0.5, None), (Some(2), 1.5, Some(Skip::NoLepton))]));
}

#[test]
fn first_order_variables_come_back_from_their_partons() {
    // In the Breit frame, with Q = 4, x = 0.05 and y = 0.4.
    let (x, y, xp, zq, phi) = (0.05, 0.4_f64, 0.25_f64, 0.7, 1.0_f64);
    let (nucleon, q) = (
        Momentum([0.0, 0.0, 2.0 / x, 2.0 / x]),
        Momentum([0.0, 0.0, -4.0, 0.0]),
    );
    let k = Momentum([4.0 * (1.0 - y).sqrt() / y, 0.0, -2.0, 2.0 * (2.0 - y) / y]);
    let (pair, pt) = (
        nucleon * (x / xp) + q,
        (16.0 * (1.0 - xp) / xp * zq * (1.0 - zq)).sqrt(),
    );
    let (minus, plus) = (4.0 * zq, pt * pt / (4.0 * zq));
    let quark = Momentum([
        pt * phi.cos(),
        pt * phi.sin(),
        0.5 * (plus - minus),
        0.5 * (plus + minus),
    ]);
    for (showers, other, process) in [(false, 21, 2), (true, 21, 2), (false, -2, 3), (true, -2, 3)]
    {
        let (first, status) = if showers { (7, 21) } else { (5, 13) };
        let lines = [
            (1, 21, 11, k),
            (2, 21, 2212, nucleon),
            (3, 21, 22, q),
            (first, status, 2, quark),
            (first + 1, status, other, pair - quark),
            (5, 21, 21, q),
        ];
        let entries = lines.map(|(index, status, code, momentum)| Entry {
            index,
            status,
            code,
            parent: 0,
            momentum,
            mass: 0.325,
        });
        let listing = Listing(entries[..if showers { 6 } else { 5 }].into());
        let event = listing
            .hard_process(
                Event {
                    x,
                    y,
                    q2: 16.0,
                    ..Event::default()
                },
                0.0,
            )
            .unwrap();
        // In fusion LEPTO has given the pair the nucleon's M² as well.
        let s_hat = if process == 3 {
            48.0 - 0.9383 * 0.9383
        } else {
            48.0
        };
        assert_close(
            &[event.xp, event.zq, event.phi],
            &[16.0 / (16.0 + s_hat), zq, phi],
            1e-10,
        );
        assert_eq!((event.process, event.flavour), (process, 2));
    }
}

#[test]
fn the_users_choices_must_not_contradict_the_file() {
    let (hepmc, pepsi) = (
        read(HEPMC3, Scheme::Paper).unwrap(),
        read(PEPSI, Scheme::Paper).unwrap(),
    );
    assert_refused(
        weigh(&hepmc, "beam=-11"),
        "has a beam of e-, but `beam` says e+",
    );
    assert_refused(
        weigh(&hepmc, "exchange=cc"),
        "line 4: this event has neutral exchange",
    );
    assert_refused(
        weigh(&pepsi, "exchange=nc"),
        "has photon exchange, but `exchange` says photon and Z",
    );
    assert_refused(
        weigh(&hepmc, "scheme=inclusive target_mass=on"),
        "give `exchange` photon",
    );
    let new = |settings: &Settings, chunk| {
        Fit::new(Weigher::new(settings).unwrap(), Path::new("file"), chunk)
    };
    assert_refused(
        new(&Settings::default(), &pepsi),
        "Name them with `unpolarized`",
    );
    let (protons, deuterons) = (
        Settings {
            unpolarized_code: 5005,
            ..Settings::default()
        },
        read(CLASDIS, Scheme::Paper).unwrap(),
    );
    assert_refused(new(&protons, &deuterons), "has the target A,Z = 2,1");
    let positrons = HEPMC3.replace(" 11 ", " -11 ").replace(" 12 ", " -12 ");
    assert_refused(
        read(HEPMC3.to_owned() + &positrons, Scheme::Paper),
        "line 36: these events (Pythia 8, e+ beam",
    );
}

#[test]
fn what_jetset_does_to_the_partons_is_undone() {
    let compton = |lines: &str| {
        let text = PEPSI.replace(
            " 6 12 21 0 0 0 -4.330127 -5 7.5 10 0 0 0 0\n",
            &format!(" 6 12 21 0 0 0 {lines}\n"),
        );
        let event = read(text, Scheme::Paper).unwrap().records[1].event;
        [event.xp, event.zq]
    };
    // LQMCUT had 0.65 GeV for this diquark. The gluon has 2p·r = 400 with the remnant, of 800 in all.
    let excess = 0.7713_f64.powi(2) - 0.65 * 0.65;
    let expected = [
        100.0 / (200.0 - excess),
        1.0 - (400.0 + excess) / (800.0 + excess),
    ];
    assert_close(
        &compton("-4.330127 -5 7.5 10 0 0 0 0\n 7 11 2203 2 0 0 0 0 80 80 0.7713 0 0 0"),
        &expected,
        1e-6,
    );
    // A cluster has given the gluon a fifth more momentum.
    let cluster =
        "7 11 91 5 0 0 -0.8660254 -1 11.5 12.5 1 0 0 0\n 8 1 211 7 0 0 0 0 10 10.5 1 0 0 0";
    assert_close(
        &compton(&format!("-5.1961524 -6 9 12 0 0 0 0\n {cluster}")),
        &[0.5, 0.5],
        1e-6,
    );
}
