//! DJANGOH's radiation, SOPHIA's events and its neutrons.

use super::samples::{sample, unpacked};
use super::*;
use crate::physics::skip::Skip;
use crate::testing::shared;

const PHOTON_AND_SOPHIA: &str = include_str!("../../../tests/stored/files/djangoh_photon.txt");
/// (s² + s′² − u² − u′²)/(s² + s′² + u² + u′²) of its first event.
const RADIATIVE_A_LL: f64 = (19024.0 - 3904.0) / (19024.0 + 3904.0);

fn mean(weights: &[FullWeight]) -> f64 {
    let sum: f64 = weights.iter().map(|full| full.u * full.a_ll[0]).sum();
    sum / weights.iter().map(|full| full.u).sum::<f64>()
}

/// The standard error of the mean weight.
fn error(weights: &[FullWeight]) -> f64 {
    let mean = mean(weights);
    let squares = weights.iter().map(|full| (full.a_ll[0] - mean).powi(2));
    squares.sum::<f64>().sqrt() / weights.len() as f64
}

#[test]
fn a_radiative_event_has_the_a_ll_of_its_photon() {
    let chunk = read(PHOTON_AND_SOPHIA, Scheme::Paper).unwrap();
    let record = chunk.records[0];
    assert_eq!(kinematics(&record), [0.03, 0.5, 60.0]);
    assert_eq!(record.leptonic, Some([0.016666667, 0.6, 40.0]));
    let a_ll = record.context.radiative_a_ll.unwrap();
    assert_close(&[a_ll], &[RADIATIVE_A_LL], 1e-12);
    // The Z adds less than 2%, and y = 0.5 would give 0.6.
    let weight = weigh(&chunk, "").unwrap()[0].weight;
    assert_close(&[weight.a_ll], &[RADIATIVE_A_LL], 0.02);

    // A photon along the beam leaves the a_LL of the hard vertex, at y = 0.25.
    let collinear = read(DJANGOH, Scheme::Paper).unwrap().records[0].context;
    assert_close(&[collinear.radiative_a_ll.unwrap()], &[0.28], 1e-6);

    let without_photon = PHOTON_AND_SOPHIA.replace("-4 -2 -7 3 -7.745967", "-4 0 -7 5 -6.324555");
    let chunk = read(without_photon, Scheme::Inclusive).unwrap();
    assert!(chunk.unreadable[0].1.contains("does not show the photon"));
}

#[test]
fn sophias_events_get_the_leading_order_prediction_whatever_their_stale_flavour() {
    let chunk = read(PHOTON_AND_SOPHIA, Scheme::Paper).unwrap();
    let [lepto, sophia] = chunk.records[..] else {
        panic!("{:?}", chunk.unreadable)
    };
    assert!(sophia.context.is_flavourless && !lepto.context.is_flavourless);
    assert_eq!((codes(&sophia), sophia.skip), ([1, 0, 0], None));
    assert_eq!(sophia.context.radiative_a_ll, None);
    let paper = weigh(&chunk, "").unwrap()[1];
    let inclusive = weigh(&chunk, "scheme=inclusive").unwrap()[1];
    assert_close(&paper.a_ll, &inclusive.a_ll, 1e-3);

    // Before LEPTO's first event, LST(22) is 1 even on neutrons.
    let first = PHOTON_AND_SOPHIA.replace(" 4 2 1 -3 5 ", " 4 0 1 0 0 ");
    let neutron = PHOTON_AND_SOPHIA.replace(" 4 2 1 -3 5 ", " 4 2 2 -3 5 ");
    let [first, neutron] = [first, neutron].map(|text| read(text, Scheme::Paper).unwrap());
    assert_eq!(
        weigh(&first, "target=1,0").unwrap()[1],
        weigh(&neutron, "").unwrap()[1]
    );
    assert_refused(weigh(&chunk, "by_nucleon=on"), "not `by_nucleon`");
}

#[test]
fn channels_that_bypass_lepto_do_not_pass_for_its_events() {
    let with_channel = |channel: i32| {
        let text = PHOTON_AND_SOPHIA.replace(" 0 1 7 4 ", &format!(" 0 1 {channel} 4 "));
        read(text, Scheme::Inclusive).unwrap()
    };
    let elastic = weigh(&with_channel(15), "scheme=inclusive").unwrap()[0];
    assert_eq!(elastic.weight.status, Skip::Kinematics as i32);
    let quark = with_channel(9).records[0];
    assert!(quark.context.is_flavourless && quark.event.q2 == 40.0);
    assert!(with_channel(4).unreadable[0].1.contains("the channel is 4"));
}

#[test]
fn eic_smears_hepmc_shows_the_photon_and_sophia_too() {
    let attributes = "IChannel 7,dX 0.016666667,dY 0.6,dQ2 40,dtrueX 0.03,dtrueY 0.5,dtrueQ2 60,\
        nucleon 1,process 1,dprocess 4,dstruckparton 2";
    let attributes = attributes.replace(',', "\nA 0 ");
    let text = format!(
        "HepMC::Version 3.03.01\nHepMC::Asciiv3-START_EVENT_LISTING\nE 0 3 6\nA 0 {attributes}
P 1 0 11 0 0 -10 10 0 4
P 2 1 23 -4 -2 -7 3 -7.745967 21
P 3 0 2212 0 0 100 100 0.938 4
P 4 1 11 4 0 -3 5 0 1
P 5 4 22 0 2 0 2 0 1
P 6 3 2 -4 -2 -4 6 0 12
HepMC::Asciiv3-END_EVENT_LISTING\n"
    );
    let without_quark = text.replace("P 6 3 2 ", "P 6 3 211 ");
    for (text, is_sophias) in [(&text, false), (&without_quark, true)] {
        let context = read(text, Scheme::Paper).unwrap().records[0].context;
        assert_close(&[context.radiative_a_ll.unwrap()], &[RADIATIVE_A_LL], 1e-12);
        assert_eq!(context.is_flavourless, is_sophias);
    }
    // An older conversion has only the record. SOPHIA's π⁺ and π⁻ are no pair of quarks.
    let bare = text
        .replace(&format!("A 0 {attributes}\n"), "")
        .replace("E 0 3 6", "T DJANGOH\nE 0 3 6");
    let pions = "P 6 3 211 -4 -2 -4 6 0 1\nP 7 3 111 0 0 1 1 0 1\nP 8 3 -211 0 0 1 1 0 1";
    let sophia = bare
        .replace("P 6 3 2 -4 -2 -4 6 0 12", pions)
        .replace("E 0 3 6", "E 0 3 8");
    let along_final_lepton = bare
        .replace("-4 -2 -7 3 -7.745967", "-5 0 -6.25 3.75 -7.071068")
        .replace("22 0 2 0 2", "22 1 0 -0.75 1.25");
    for (text, flavour) in [(bare, 2), (sophia, 0)] {
        let record = read(text, Scheme::Paper).unwrap().records[0];
        // The photon is closer to the beam, so y = P·q/P·(q + k′).
        assert_close(&kinematics(&record), &[0.03, 1000.0 / 1800.0, 60.0], 1e-6);
        let a_ll = record.context.radiative_a_ll.unwrap();
        assert_close(&[a_ll], &[RADIATIVE_A_LL], 1e-6);
        assert_eq!(record.event.flavour, flavour);
        assert_eq!(record.context.is_flavourless, flavour == 0);
    }
    // A photon along the final lepton leaves y = P·q/P·k, and the a_LL of the hard vertex.
    let record = read(along_final_lepton, Scheme::Paper).unwrap().records[0];
    assert_close(&kinematics(&record), &[0.025, 0.5, 50.0], 1e-6);
    assert_close(&[record.context.radiative_a_ll.unwrap()], &[0.6], 1e-3);

    let chunk = read(text.replace("-7.745967 21", "0 11"), Scheme::Paper).unwrap();
    assert!(chunk.unreadable[0].1.contains("does not show the photon"));
}

#[test]
fn the_radiative_sample_has_djangohs_own_weights() {
    let chunk = sample("djangoh/djangoh_radiative_evt.dat.gz");
    let truth = shared("samples/djangoh/djangoh_radiative_truth.txt.gz");
    let Some((chunk, truth)) = chunk.zip(truth) else {
        return;
    };
    let text = unpacked(&truth);
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().ok()).collect();
    let truth: Vec<Vec<f64>> = text.lines().filter_map(numbers).collect();
    let inclusive = weigh(&chunk, "scheme=inclusive").unwrap();
    assert_close(&[mean(&inclusive)], &[0.1041], 0.01);
    assert_eq!(inclusive.len(), truth.len());
    let mut close = 0;
    for ((record, full), row) in chunk.records.iter().zip(&inclusive).zip(&truth) {
        let [_, channel, x, y, q2, w_ll, _] = row[..] else {
            panic!()
        };
        assert_close(&record.leptonic.unwrap(), &[x, y, q2], 1e-6);
        assert_eq!(record.context.radiative_a_ll.is_some(), channel > 2.0);
        close += usize::from((full.a_ll[0] / w_ll - 1.0).abs() < 0.01);
    }
    // HERACLES shares a wide-angle photon among its channels, and each has a weight of its own.
    assert!(close > 9 * truth.len() / 10, "{close}");
    let paper = weigh(&chunk, "").unwrap();
    assert!((mean(&paper) - 0.1041).abs() < 2.0 * error(&paper));
}

#[test]
fn the_samples_of_sophia_and_of_neutrons_are_right_by_flavour() {
    let sophia = sample("djangoh/djangoh_sophia_evt.dat.gz");
    let Some((sophia, neutron)) = sophia.zip(sample("djangoh/djangoh_cc_neutron_evt.dat.gz"))
    else {
        return;
    };
    assert_close(&[mean(&weigh(&sophia, "").unwrap())], &[0.00400], 0.002);
    // The drawn flavours scatter about their mean, which is DJANGOH's weight.
    let paper = weigh(&neutron, "").unwrap();
    assert!((mean(&paper) + 0.191).abs() < 2.0 * error(&paper));
}
