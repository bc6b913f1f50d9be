//! The weights of all the events at one point average to the prediction there.

use crate::generator::{Beams, Generator, Setup};
use crate::physics::event::{Collision, Context};
use crate::physics::lepto::{Cutoffs, Remnant};
use crate::physics::partonic::{leading_order, massless};
use crate::physics::weight::edge;
use crate::sets::catalog::built_in;
use crate::testing::shared;
use crate::weigher::Members;
use crate::{Event, FullWeight, Options, Predictor, Sample, Settings, Weigher};
use std::sync::Arc;

fn options(pairs: &str) -> Options {
    Options::parse(&format!("r=0 couplings=standard beam=11 {pairs}")).unwrap()
}

fn weigher(pairs: &str) -> Weigher {
    Weigher::with_options(&Settings::default(), &options(pairs)).unwrap()
}

/// A_LL, A_1 and A_N of the first subset.
fn predicted(pairs: &str, event: &Event) -> [f64; 3] {
    let predictor = Predictor::new(&Settings::default(), &options(pairs)).unwrap();
    let own = predictor.predict(event.x, event.q2, event.y);
    [own.a_ll[0], own.a1[0], own.a_n[0]]
}

fn weigh(weigher: &Weigher, event: &Event, context: &Context) -> FullWeight {
    let weighed = weigher.weigh_in(event, context, &mut Members::default());
    weighed.unwrap().full
}

fn first_subset(full: &FullWeight) -> [f64; 3] {
    [full.a_ll[0], full.a_1[0], full.a_n[0]]
}

fn assert_close(found: [f64; 3], expected: [f64; 3], tolerance: f64) {
    let is_close = |k: usize| (found[k] - expected[k]).abs() <= tolerance * expected[k].abs();
    assert!((0..3).all(is_close), "{found:?} for {expected:?}");
}

/// The cross section of an electron of mean helicity `p` on a quark, in units of e⁴/Q⁴, from the
/// amplitudes for each helicity. `a_ll` is the photon's partonic asymmetry.
fn rate(exchange: &str, p: f64, flavour: i32, q2: f64, a_ll: f64) -> f64 {
    const SIN2: f64 = 0.23122;
    let is_up = flavour % 2 == 0;
    let (charge, isospin) = if is_up {
        (2.0 / 3.0, 0.5)
    } else {
        (-1.0 / 3.0, -0.5)
    };
    let z = 4.0 * 1.4958 * q2 / (q2 + 91.1876f64.powi(2));
    let mut sum = 0.0;
    for (is_left_lepton, share) in [(true, 0.5 - 0.5 * p), (false, 0.5 + 0.5 * p)] {
        for is_left_field in [true, false] {
            let lepton = SIN2 - if is_left_lepton { 0.5 } else { 0.0 };
            let quark = if is_left_field { isospin } else { 0.0 } - charge * SIN2;
            let is_weak = is_left_lepton && is_left_field && is_up == (flavour > 0);
            let amplitude: f64 = match exchange {
                "photon" => -charge,
                "nc" => -charge + z * lepton * quark,
                _ => u8::from(is_weak).into(),
            };
            let are_equal = (is_left_field == (flavour > 0)) == is_left_lepton;
            sum += share * amplitude.powi(2) * if are_equal { 1.0 + a_ll } else { 1.0 - a_ll };
        }
    }
    sum
}

const POINT: Event = Event {
    x: 0.25,
    y: 0.6,
    q2: 3000.0,
    xp: 1.0,
    zq: 1.0,
    phi: 0.0,
    error_flag: 0,
    nucleon: 1,
    process: 1,
    flavour: 0,
};

/// The mean weights of leading-order events whose flavour is drawn as LEPTO draws it.
fn mean(weigher: &Weigher, exchange: &str, p: f64, point: Event, context: &Context) -> [f64; 3] {
    let mut xf = built_in(5005).unwrap().xf(point.x, point.q2);
    if point.nucleon == 2 {
        [xf[1], xf[2]] = [xf[2] - xf[-2] + xf[-1], xf[1] - xf[-1] + xf[-2]];
    }
    let mut sums = [0.0; 3];
    let mut total = 0.0;
    // The prediction has b for neutral currents. The scheme `matched` is told that there is none.
    let heaviest = if exchange == "cc" || weigher.rules().scheme.has_offset() {
        4
    } else {
        5
    };
    for flavour in (-heaviest..=heaviest).filter(|&flavour| flavour != 0) {
        let chance = xf[flavour] * rate(exchange, p, flavour, point.q2, leading_order(point.y));
        if chance > 0.0 {
            let full = weigh(weigher, &Event { flavour, ..point }, context);
            crate::math::add_scaled(&mut sums, chance * full.u, &first_subset(&full));
            total += chance * full.u;
        }
    }
    sums.map(|sum| sum / total)
}

#[test]
fn with_the_z_and_the_w_the_papers_weights_average_to_the_structure_functions() {
    for (exchange, p) in [("nc", 0.0), ("nc", -0.8), ("cc", 0.0), ("cc", 0.5)] {
        let choices = format!("exchange={exchange} beam_polarization={p}");
        for y in [0.002, 0.9] {
            let point = Event { y, ..POINT };
            let found = mean(&weigher(&choices), exchange, p, point, &Context::NONE);
            assert_close(found, predicted(&choices, &point), 2e-3);
        }
    }
}

#[test]
fn with_the_z_the_offset_gives_all_three_predictions() {
    for p in [0.0, 0.7] {
        // The prediction is at NLO, and of another partner than the generator's.
        let choices = format!("exchange=nc beam_polarization={p} polarized=5");
        let weigher = weigher(&format!(
            "{choices} scheme=matched cutoffs=off unpolarized=5005"
        ));
        let found = mean(&weigher, "nc", p, POINT, &Context::NONE);
        assert_close(found, predicted(&choices, &POINT), 3e-3);
    }
}

#[test]
fn with_the_z_the_offset_allows_for_the_first_order_events() {
    let setup = Setup {
        beams: Beams {
            lepton_mass: 0.000_511,
            lepton: 18.0,
            nucleon: 275.0,
        },
        cuts: [
            [0.25, 0.26],
            [0.6, 0.62],
            [1.0, 1e8],
            [5.0, 1e8],
            [0.0, 1e8],
            [0.0, 1e8],
            [0.0, 1e8],
        ],
        densities: Arc::new(built_in(5005).unwrap()),
        neutron_share: 0.0,
        flavours: 4,
        alpha: None,
        matrix_elements: Some(Cutoffs {
            z_min: 0.04,
            s_min: 4.0,
            flavours: 5,
            remnant: Remnant::Parton,
        }),
        heavy: None,
    };
    let mut generator = Generator::new(setup).unwrap();
    let mut random = oorandom::Rand64::new(18);
    let schemes = ["paper", "matched cutoffs=0.04,4,parton", "inclusive"];
    let mut samples =
        schemes.map(|own| Sample::new(&weigher(&format!("exchange=nc scheme={own}"))));
    // The generator has only the photon, so each event is weighted up to the Z's rate.
    let weighted = |own: Collision| {
        let a_ll = match own.process as i32 {
            1 => leading_order(own.y),
            2 => massless(own.process, own.y, own.xp, own.zq).asymmetry(own.phi.cos()),
            _ => 0.0,
        };
        let [with_z, photon] =
            ["nc", "photon"].map(|boson| rate(boson, 0.0, own.flavour, own.q2, a_ll));
        (Event::from(own), with_z / photon)
    };
    let events = (0..300_000).map(|_| weighted(generator.next(&mut random).event));
    let (leading, first_order): (Vec<_>, Vec<_>) = events.partition(|own| own.0.process == 1);
    // Leading order has what the first order leaves of the Born cross section.
    let sum = |events: &[(Event, f64)]| events.iter().map(|own| own.1).sum::<f64>();
    let rest = 3e5 / leading.len() as f64 - sum(&first_order) / sum(&leading);
    for (event, weight) in leading
        .iter()
        .map(|&(own, w)| (own, w * rest))
        .chain(first_order)
    {
        for sample in &mut samples {
            sample.add_weighted(&event, weight);
        }
    }
    let [paper, matched, inclusive] = samples.map(|sample| {
        let double = sample.asymmetry();
        let single = sample.single_spin(0, 0).unwrap();
        [
            [double.a_ll[0], double.a_ll_error[0]],
            [double.a_1[0], double.a_1_error[0]],
            [single.a_n[0], single.a_n_error[0]],
        ]
    });
    for k in 0..3 {
        let pull = |own: [[f64; 2]; 3]| ((own[k][0] - inclusive[k][0]) / own[k][1]).abs();
        assert!(
            pull(matched) < 3.0 && pull(paper) > 5.0,
            "{matched:?} {paper:?} {inclusive:?}"
        );
    }
}

#[test]
fn a_rate_with_full_isospin_gives_the_neutrons_prediction() {
    let point = Event {
        x: 0.1,
        q2: 100.0,
        nucleon: 2,
        ..POINT
    };
    for (exchange, scheme) in [
        ("cc", "paper"),
        ("nc", "paper"),
        ("nc", "matched cutoffs=off"),
    ] {
        let choices = format!("exchange={exchange} target=1,0");
        let mut weigher = weigher(&format!("{choices} scheme={scheme}"));
        let mut rules = *weigher.rules();
        rules.has_isospin_rate = true;
        weigher.set_rules(rules);
        let found = mean(&weigher, exchange, 0.0, point, &Context::NONE);
        assert_close(found, predicted(&choices, &point), 5e-3);
    }
}

#[test]
fn an_event_without_a_parton_gets_the_mean_over_the_flavours() {
    let context = Context {
        is_flavourless: true,
        ..Context::NONE
    };
    // There is no b at this Q².
    let point = Event { q2: 20.0, ..POINT };
    // Its subprocess and flavour are nonsense.
    let event = Event {
        process: 5,
        flavour: 9,
        ..point
    };
    for (exchange, p) in [("photon", 0.0), ("nc", 0.6), ("cc", 0.0)] {
        let weigher = weigher(&format!("exchange={exchange} beam_polarization={p}"));
        let full = weigh(&weigher, &event, &context);
        assert_close(
            first_subset(&full),
            mean(&weigher, exchange, p, point, &Context::NONE),
            1e-4,
        );
        assert_eq!(full.weight.edges, edge::FLAVOURLESS);
    }
    let full = weigh(&weigher("scheme=matched cutoffs=0.04,4"), &event, &context);
    assert_close(first_subset(&full), predicted("", &point), 1e-12);
}

#[test]
fn the_prediction_goes_by_bjorkens_variables_and_the_radiative_asymmetry() {
    let point = Event { q2: 5.0, ..POINT };
    // (1 − 0.5²)/(1 + 0.5²) is a_LL at y = 0.5.
    for (radiative_a_ll, y) in [(None, 0.7), (Some(0.6), 0.5)] {
        let context = Context {
            bjorken: Some([0.2, 0.7]),
            radiative_a_ll,
            ..Context::NONE
        };
        let expected = predicted("", &Event { x: 0.2, y, ..point });
        for scheme in ["inclusive", "matched cutoffs=off"] {
            let mut weigher = weigher(&format!("scheme={scheme}"));
            let mut rules = *weigher.rules();
            rules.has_flavour_thresholds = false;
            weigher.set_rules(rules);
            assert_close(
                mean(&weigher, "photon", 0.0, point, &context),
                expected,
                2e-3,
            );
        }
        let paper = weigh(
            &weigher(""),
            &Event {
                flavour: 2,
                ..point
            },
            &context,
        );
        assert!((paper.weight.a_ll - radiative_a_ll.unwrap_or(0.84 / 1.16)).abs() < 1e-12);
    }
}

#[test]
fn each_members_weights_are_those_that_it_has_alone() {
    let Some(set) = shared("lhapdf/JAM25-PPDF_proton_nlo") else {
        return;
    };
    let event = Event {
        flavour: 1,
        ..POINT
    };
    for (choices, is_flavourless) in [
        ("exchange=nc", false),
        ("exchange=nc", true),
        ("exchange=nc scheme=matched cutoffs=0.04,4", false),
        ("scheme=matched cutoffs=0.04,4 target_mass=on", false),
    ] {
        let context = Context {
            is_flavourless,
            ..Context::NONE
        };
        let [all, alone] = ["", "/7"]
            .map(|member| weigher(&format!("{choices} polarized={}{member}", set.display())));
        let mut members = all.new_members();
        let central = first_subset(&all.weigh_in(&event, &context, &mut members).unwrap().full);
        let expected = first_subset(&weigh(&alone, &event, &context));
        for quantity in 0..3 {
            let mut sums = vec![0.0; members.len()];
            members.add_to(&mut sums, quantity, 1.0);
            let departure = expected[quantity] - central[quantity];
            assert!(
                (sums[7] - expected[quantity]).abs() <= 0.02 * departure.abs(),
                "{choices} {quantity}"
            );
        }
    }
}
