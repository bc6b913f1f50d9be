mod averages;

use super::*;
use crate::physics::flavours::Flavours;
use crate::physics::target::Draw;
use crate::physics::weight::edge;
use crate::testing::{Random, shared};
use crate::{Event, Weight};

pub fn weigher(edit: impl FnOnce(&mut Settings)) -> Weigher {
    let mut settings = Settings::default();
    edit(&mut settings);
    Weigher::new(&settings).unwrap()
}

/// A physical event of any subprocess, anywhere.
pub fn physical(random: &mut Random) -> Event {
    let (x, q2) = (
        random.log_uniform(3e-7, 0.99),
        random.log_uniform(0.05, 2e5),
    );
    let mut event = Event {
        x,
        y: random.uniform(0.0, 1.0),
        q2,
        xp: random.uniform(x, 1.0),
        zq: random.uniform(0.0, 1.0),
        phi: random.uniform(0.0, 6.3),
        error_flag: 0,
        nucleon: random.pick(&[1, 2]),
        process: random.pick(&[1, 1, 2, 3, 5]),
        flavour: random.pick(&[-4, -3, -2, -1, 1, 2, 3, 5]),
    };
    if event.process == 5 {
        let s = random.log_uniform(150.0, 1e4);
        event = Event {
            xp: q2 / (q2 + s),
            x: x * q2 / (q2 + s),
            zq: random.uniform(0.25, 0.75),
            ..event
        };
    }
    event
}

/// ΔF/F as the design states it, from the sets themselves.
fn plain_ratio(weigher: &Weigher, event: &Event, neutrons: f64) -> [f64; 3] {
    let xi = if event.process == 1 {
        event.x
    } else {
        event.x / event.xp
    };
    let scale = if event.process == 5 {
        event.q2 * (1.0 - event.xp) / event.xp
    } else {
        event.q2
    };
    let q = if event.process > 2 { 0 } else { event.flavour };
    let swapped = if matches!(q.abs(), 1 | 2) {
        q.signum() * (3 - q.abs())
    } else {
        q
    };
    let nucleon = |f: Flavours| (1.0 - neutrons) * f[q] + neutrons * f[swapped];
    let xf = weigher.polarization.unpolarized.xf(xi, scale);
    // LEPTO's neutron: u = d_v + ū, d = u_v + d̄, and the proton's sea.
    let in_neutron = if matches!(q, 1 | 2) {
        xf[swapped] - xf[-swapped] + xf[-q]
    } else {
        xf[q]
    };
    let f = if weigher.rules.target.draw == Draw::Lepto {
        (1.0 - neutrons) * xf[q] + neutrons * in_neutron
    } else {
        nucleon(xf)
    };
    weigher
        .polarization
        .xdf(xi, scale)
        .map(|xdf| if f > 0.0 { nucleon(xdf) / f } else { 0.0 })
}

#[test]
fn the_table_follows_the_sets_on_every_target() {
    let mut random = Random::new(9);
    for switch in -1..=5 {
        let pure = weigher(|s| s.polarized_switch = switch);
        let on = |neutrons: f64, draw: Draw| {
            let (mut weigher, mut rules) = (pure.clone(), pure.rules);
            (rules.target.neutrons, rules.target.draw) = (neutrons, draw);
            weigher.set_rules(rules);
            weigher
        };
        let [helium, swapped, by_nucleon] =
            [Draw::Lepto, Draw::Isospin, Draw::ByNucleon].map(|draw| on(1.0 / 3.0, draw));
        for _ in 0..4000 {
            let event = physical(&mut random);
            let own = f64::from(event.nucleon - 1);
            for (weigher, neutrons) in [
                (&pure, own),
                (&by_nucleon, own),
                (&helium, 1.0 / 3.0),
                (&swapped, 1.0 / 3.0),
            ] {
                let weight = weigher.weigh(&event);
                assert!(
                    weight.status == 0
                        && weight.a_ll.abs() <= 1.0 + 1e-12
                        && weight.d > 0.0
                        && weight.d <= 1.0,
                    "{event:?}"
                );
                for (ours, plain) in weight
                    .polarization
                    .into_iter()
                    .zip(plain_ratio(weigher, &event, neutrons))
                {
                    assert!(
                        (ours - plain).abs() < 1e-5 * plain.abs().max(1.0),
                        "switch {switch}: {ours} for {plain}, {event:?}"
                    );
                }
            }
        }
    }
}

/// One of the values that break things, in one of the fields.
pub fn spoil(mut event: Event, random: &mut Random) -> Event {
    let real = random.pick(&[
        f64::NAN,
        f64::INFINITY,
        -f64::INFINITY,
        0.0,
        -0.5,
        1.0,
        1.5,
        1e-310,
        1e-59,
        1e300,
        1.0 - 1e-16,
    ]);
    let whole = random.pick(&[i32::MIN, -7, -1, 0, 4, 7, 21, i32::MAX]);
    match random.below(10) {
        k @ 0..6 => {
            *[
                &mut event.x,
                &mut event.y,
                &mut event.q2,
                &mut event.xp,
                &mut event.zq,
                &mut event.phi,
            ][k] = real
        }
        k => {
            *[
                &mut event.error_flag,
                &mut event.nucleon,
                &mut event.process,
                &mut event.flavour,
            ][k - 6] = whole
        }
    }
    event
}

#[test]
fn arrays_equal_single_events_to_the_bit_and_nothing_is_nan() {
    let mut random = Random::new(10);
    for (switch, r_switch, target_a) in [(2, 2, 1.0), (3, 1, 2.0), (5, 3, 1.0), (0, 0, 3.0)] {
        let weigher = weigher(|s| {
            (s.polarized_switch, s.r_switch, s.target_a) = (switch, r_switch, target_a)
        });
        let events: Vec<Event> = (0..20_001)
            .map(|k| {
                (0..k % 4 / 2 * (k % 3)).fold(physical(&mut random), |e, _| spoil(e, &mut random))
            })
            .collect();
        let mut weights = vec![Weight::default(); events.len()];
        weigher.weigh_all(&events, &mut weights);
        for (event, weight) in events.iter().zip(weights) {
            assert_eq!(weight, weigher.weigh(event), "{event:?}");
            assert!(
                weight
                    .for_a_1()
                    .iter()
                    .chain(&[weight.r])
                    .all(|v| v.is_finite()),
                "{event:?}"
            );
            assert!(
                weight.status == 0
                    || weight
                        == Weight {
                            status: weight.status,
                            ..Weight::default()
                        }
            );
        }
    }
}

#[test]
fn full_blocks_of_one_subprocess_are_weighed() {
    let weigher = weigher(|_| ());
    let events = [Event {
        x: 0.2,
        y: 0.5,
        q2: 5.0,
        xp: 0.5,
        zq: 0.3,
        phi: 1.0,
        nucleon: 1,
        process: 2,
        flavour: 2,
        error_flag: 0,
    }; 300];
    let mut weights = [Weight::default(); 300];
    weigher.weigh_all(&events, &mut weights);
    assert_eq!(weights, [weigher.weigh(&events[0]); 300]);
}

#[test]
fn edges_are_flagged() {
    let (default, nlo) = (weigher(|_| ()), weigher(|s| s.polarized_switch = 5));
    let event = |x, q2, flavour| Event {
        x,
        y: 0.5,
        q2,
        nucleon: 1,
        process: 1,
        flavour,
        ..Event::default()
    };
    assert_eq!(default.weigh(&event(0.1, 1.0, 2)).edges, 0);
    assert_eq!(
        default.weigh(&event(0.1, 0.5, 2)).edges,
        edge::POLARIZED_RANGE
    );
    assert_eq!(
        default.weigh(&event(1e-7, 5.0, 2)).edges,
        edge::POLARIZED_RANGE | edge::UNPOLARIZED_RANGE
    );
    assert_eq!(
        default.weigh(&event(0.1, 50.0, -4)).edges,
        edge::HEAVY_QUARK
    );
    let (above, zero) = (
        nlo.weigh(&event(0.65, 1.0, -2)),
        nlo.weigh(&event(0.9, 1.0, -2)),
    );
    assert!(above.edges == edge::ABOVE_ONE && above.polarization[0].abs() > 1.0);
    assert!(zero.edges == edge::ZERO_DENSITY && zero.polarization == [0.0; 3]);
}

#[test]
fn members_are_divided_by_the_central_partner() {
    let (Some(polarized), Some(partner)) = (
        shared("lhapdf/JAM25-PPDF_proton_nlo"),
        shared("lhapdf/JAM25-PDF_proton_nlo"),
    ) else {
        return;
    };
    let load = |polarized: &std::path::Path| {
        weigher(|s| {
            (s.polarized, s.unpolarized, s.target_a) = (
                polarized.to_str().map(Into::into),
                partner.to_str().map(Into::into),
                2.0,
            )
        })
    };
    // Member 7 alone, as the central member of a set of its own.
    let alone = tempfile::tempdir().unwrap();
    std::fs::write(alone.path().join("Alone.info"), "").unwrap();
    std::fs::copy(
        polarized.join("JAM25-PPDF_proton_nlo_0007.dat"),
        alone.path().join("Alone_0000.dat"),
    )
    .unwrap();
    let (all, alone, mut random, mut members) = (
        load(&polarized),
        load(alone.path()),
        Random::new(11),
        [0.0; 10],
    );
    for _ in 0..2000 {
        let event = Event {
            x: random.log_uniform(1e-4, 0.3),
            xp: 0.7,
            process: random.pick(&[1, 2, 3]),
            flavour: random.pick(&[-2, -1, 1, 2]),
            q2: random.log_uniform(2.0, 100.0),
            ..physical(&mut random)
        };
        let weight = all.weigh_members(&event, &mut members);
        assert!(
            (weight.polarization[0] - plain_ratio(&all, &event, 0.5)[0]).abs() < 5e-6
                && weight.polarization[1..] == [0.0; 2]
        );
        assert!(
            (members[0] - weight.polarization[0]).abs() < 1e-6
                && (members[7] - alone.weigh(&event).polarization[0]).abs() < 1e-6
        );
    }
}

/// Speed is the benchmark's business; this only checks that the table is not bypassed.
#[test]
fn the_table_serves_nearly_all_recorded_events() {
    let samples = ["smc_proton", "hermes_proton", "collider_ep"]
        .map(|name| crate::testing::shared_table(&format!("events/{name}.txt")));
    let Some(rows) = samples.into_iter().collect::<Option<Vec<_>>>() else {
        return;
    };
    for switch in 0..=5 {
        let weigher = weigher(|s| s.polarized_switch = switch);
        let (mut missed, mut light) = (0, 0);
        for row in rows
            .iter()
            .flatten()
            .map(|row| &row.numbers)
            .filter(|row| row[2] == 3.0 || row[3].abs() < 4.0)
        {
            let (parton, spot) = (
                if row[2] == 3.0 { 0 } else { row[3] as i32 },
                weigher.polarization.spot(row[4] / row[9], row[7]),
            );
            missed += u32::from(
                spot.and_then(|spot| weigher.blend.look_up(spot, parton, Default::default()))
                    .is_none(),
            );
            light += 1;
        }
        assert!(missed * 200 < light, "switch {switch}: {missed} of {light}");
    }
}

#[test]
fn a_choice_is_spelled_in_each_dialect_and_other_text_stays() {
    let message = "give `target_mass`, `r` or `cutoffs` for `my file` and `scheme";
    let spelled =
        [Dialect::Keywords, Dialect::Flags, Dialect::Variables].map(|own| own.spell(message));
    assert_eq!(
        spelled,
        [
            message,
            "give --target-mass, -r or --cutoffs for `my file` and `scheme",
            "give POLDIS_TARGET_MASS (--target-mass), -r or --cutoffs for `my file` and `scheme",
        ]
    );
}

#[test]
fn keywords_mean_what_the_settings_mean() {
    let by_settings = weigher(|s| {
        (s.polarized_switch, s.unpolarized_code, s.r_switch) = (4, 5006, 1);
        (s.target_a, s.target_z, s.by_nucleon) = (3.0, 2.0, true);
        (s.scale_q2_4m2, s.charm_mass, s.bottom_mass) = (true, 1.5, 4.5);
    });
    let keywords = "polarized=4 unpolarized=5006 r=1 target=3,2 by_nucleon=on \
                    scale_q2_4m2=on charm_mass=1.5 Bottom-Mass=4.5";
    let options = Options::parse(keywords).unwrap();
    let by_keywords = Weigher::with_options(&Settings::default(), &options).unwrap();
    let mut random = Random::new(12);
    for _ in 0..500 {
        let event = physical(&mut random);
        assert_eq!(by_keywords.weigh(&event), by_settings.weigh(&event));
    }
}

#[test]
fn the_weights_average_to_the_prediction_of_the_same_options() {
    let event = Event {
        x: 0.005,
        y: 0.7,
        q2: 1.5,
        nucleon: 1,
        process: 1,
        flavour: 2,
        ..Event::default()
    };
    let mut found = Vec::new();
    for sets in ["", "unpolarized=3039", "unpolarized=5006 partner=3039"] {
        let options = Options::parse(&format!("scheme=inclusive {sets}")).unwrap();
        let weigher = Weigher::with_options(&Settings::default(), &options).unwrap();
        let predictor = Predictor::new(&Settings::default(), &options).unwrap();
        let predicted = predictor.predict(event.x, event.q2, event.y).a_ll[0];
        assert!((weigher.weigh(&event).for_a_ll()[0] / predicted - 1.0).abs() < 1e-12);
        found.push(predicted);
    }
    assert!(
        found[1] == found[2] && (found[0] / found[1] - 1.0).abs() > 0.1,
        "{found:?}"
    );
}
