mod combining;

use super::*;
use crate::physics::skip::Skip;
use crate::testing::Random;
use crate::{Event, Settings, Weigher};

fn sample() -> Sample {
    let mut sample = Sample::new(
        &Weigher::new(&Settings {
            polarized_switch: 4,
            ..Settings::default()
        })
        .unwrap(),
    );
    sample.book(7, "=hadrons <z>", &[0.0, 0.5, 1.0]).unwrap();
    sample
}

fn sums(sample: &Sample) -> sums::Sums {
    sample.combination(0.0).unwrap().results().unwrap().sums
}

/// Both samples together, by way of their results files.
fn stored_sum(samples: [Sample; 2], directory: &std::path::Path) -> sums::Sums {
    let mut total = Combination::default();
    for sample in samples {
        sample.write(&directory.join("part.json"), 100.0).unwrap();
        total
            .add(Combination::read(&directory.join("part.json")).unwrap())
            .unwrap();
    }
    total.results().unwrap().sums
}

/// Adds seeded events, each with 0 to 3 entries in bin 1. Returns their numbers and A_1 weights.
fn fill(sample: &mut Sample, seed: u128, count: usize) -> Vec<(f64, f64)> {
    let mut random = Random::new(seed);
    let add = |_| {
        let (x, y, flavour) = (
            random.log_uniform(0.01, 0.5),
            random.uniform(0.1, 1.1),
            random.pick(&[1, 2, -2]),
        );
        let weight = sample.add(&Event {
            x,
            y,
            q2: 4.0,
            nucleon: 1,
            process: 1,
            flavour,
            ..Event::default()
        });
        let entries = random.below(4);
        (0..entries).for_each(|_| {
            [0.25, 2.0]
                .into_iter()
                .for_each(|value| sample.fill(7, value).unwrap())
        });
        (weight.status == 0).then(|| (entries as f64, weight.for_a_1()[0]))
    };
    (0..count).filter_map(add).collect()
}

/// The mean of a cluster sample and its error, in two passes.
fn cluster_mean(events: &[(f64, f64)]) -> (f64, f64) {
    let (n, entries) = (
        events.iter().filter(|e| e.0 > 0.0).count() as f64,
        events.iter().map(|e| e.0).sum::<f64>(),
    );
    let mean = events.iter().map(|(k, w)| k * w).sum::<f64>() / entries;
    (
        mean,
        (events
            .iter()
            .map(|(k, w)| (k * (w - mean)).powi(2))
            .sum::<f64>()
            * n
            / (n - 1.0))
            .sqrt()
            / entries,
    )
}

fn assert_close(asymmetry: Asymmetry, (mean, error): (f64, f64)) {
    assert!(
        (asymmetry.a_1[0] - mean).abs() < 1e-13
            && (asymmetry.a_1_error[0] / error - 1.0).abs() < 1e-10,
        "{asymmetry:?}"
    );
}

#[test]
fn errors_allow_for_events_that_fill_a_bin_repeatedly() {
    let mut sample = sample();
    let events = fill(&mut sample, 1, 5000);
    assert_close(sample.bin(7, 1).unwrap(), cluster_mean(&events));
    assert_close(
        sample.asymmetry(),
        cluster_mean(&events.iter().map(|e| (1.0, e.1)).collect::<Vec<_>>()),
    );
    assert_eq!(sample.bin(7, 2).unwrap(), Asymmetry::default());
    assert_eq!(
        sums(&sample).booked[&7].outside as f64,
        events.iter().map(|e| e.0).sum::<f64>()
    );
}

#[test]
fn stored_parts_add_up_to_the_whole() {
    let (mut first, mut second, directory) = (sample(), sample(), tempfile::tempdir().unwrap());
    let events = [fill(&mut first, 1, 700), fill(&mut second, 2, 1900)].concat();
    let sum = stored_sum([first, second], directory.path());

    assert_close(sum.booked[&7].bin(0).asymmetry(None), cluster_mean(&events));
    assert_eq!(
        sum.x.filled().map(|(_, bin)| bin.events).sum::<u64>() as usize,
        events.len()
    );
    assert_eq!(sum.skipped_events() as usize, 2600 - events.len());
    assert_eq!(std::fs::read_dir(directory.path()).unwrap().count(), 1);
}

#[test]
fn means_stay_right_past_two_to_the_31_events() {
    let mut sample = sample();
    let events: Vec<_> = fill(&mut sample, 3, 2000)
        .iter()
        .map(|e| (1.0, e.1))
        .collect();
    let mut sums = sums(&sample);
    (0..22).for_each(|_| sums.add(&sums.clone(), 1.0));
    let ((mean, error), n, asymmetry) = (
        cluster_mean(&events),
        events.len() as f64,
        sums.all.asymmetry(None),
    );
    assert!(asymmetry.entries > 1 << 32);
    assert_close(
        asymmetry,
        (mean, error * ((n - 1.0) / (n * 4_194_304.0 - 1.0)).sqrt()),
    );
}

#[test]
fn bad_bookings_are_refused_and_change_nothing() {
    let mut sample = sample();
    fill(&mut sample, 4, 20);
    let before = sample.bin(7, 1).unwrap();
    assert!(sample.book(7, "=hadrons <z>", &[0.0, 0.5, 1.0]).is_ok());
    for (id, edges) in [
        (7, &[0.0, 1.0][..]),
        (0, &[0.0, 1.0]),
        (8, &[1.0]),
        (8, &[1.0, 1.0]),
        (8, &[0.0, f64::NAN]),
    ] {
        assert!(sample.book(id, "other", edges).is_err(), "{id} {edges:?}");
    }
    assert!(sample.fill(8, 0.1).is_err() && sample.bin(7, 0).is_err() && sample.bin(7, 3).is_err());
    assert_eq!(sample.bin(7, 1).unwrap(), before);
}

/// Adds seeded events with weights of either sign, each with 0 to 3 entries in bin 1. Returns their
/// event weights, numbers of entries and A_1 weights.
fn fill_weighted(sample: &mut Sample, seed: u128, count: usize) -> Vec<[f64; 3]> {
    let mut random = Random::new(seed);
    let add = |_| {
        let (x, y, flavour) = (
            random.log_uniform(0.01, 0.5),
            random.uniform(0.1, 1.0),
            random.pick(&[1, 2, -2]),
        );
        let event = Event {
            x,
            y,
            q2: 4.0,
            nucleon: 1,
            process: 1,
            flavour,
            ..Event::default()
        };
        let (weight, entries) = (
            random.pick(&[1.0, 1.0, 0.0, -0.7, 2.5, 30.0 * x]),
            random.below(4),
        );
        let a_1 = sample.add_weighted(&event, weight).a_1[0];
        (0..entries).for_each(|_| sample.fill(7, 0.25).unwrap());
        [weight, entries as f64, a_1]
    };
    (0..count).map(add).collect()
}

#[test]
fn weighted_parts_add_up_to_the_whole_with_unweighted_ones() {
    let (mut first, mut second, directory) = (sample(), sample(), tempfile::tempdir().unwrap());
    let mut events: Vec<[f64; 3]> = fill(&mut first, 1, 700)
        .iter()
        .map(|e| [1.0, e.0, e.1])
        .collect();
    events.extend(fill(&mut second, 2, 50).iter().map(|e| [1.0, e.0, e.1]));
    events.extend(fill_weighted(&mut second, 3, 1900));
    let sum = stored_sum([first, second], directory.path());

    let expected = |entries: fn(f64) -> f64| {
        let (n, total) = (
            events.iter().filter(|e| entries(e[1]) > 0.0).count() as f64,
            events.iter().map(|e| e[0] * entries(e[1])).sum::<f64>(),
        );
        let mean = events
            .iter()
            .map(|&[c, k, w]| c * entries(k) * w)
            .sum::<f64>()
            / total;
        let squares: f64 = events
            .iter()
            .map(|&[c, k, w]| (c * entries(k) * (w - mean)).powi(2))
            .sum();
        (mean, (squares * n / (n - 1.0)).sqrt() / total)
    };
    assert_close(sum.all.asymmetry(None), expected(|_| 1.0));
    assert_close(sum.booked[&7].bin(0).asymmetry(None), expected(|k| k));
}

#[test]
fn the_errors_of_weighted_samples_are_their_spread() {
    let (mut sample, mut results) = (sample(), Vec::new());
    for seed in 100..500 {
        sample = sample.successor(&sample.weigher).unwrap();
        fill_weighted(&mut sample, seed, 400);
        results.push(sample.bin(7, 1).unwrap());
    }
    let mean = results.iter().map(|a| a.a_1[0]).sum::<f64>() / 400.0;
    let [spread, error]: [f64; 2] = [
        results.iter().map(|a| (a.a_1[0] - mean).powi(2)).sum(),
        results.iter().map(|a| a.a_1_error[0].powi(2)).sum(),
    ];
    assert!(
        ((spread / error).sqrt() - 1.0).abs() < 0.1,
        "{spread} {error}"
    );
}

#[test]
fn a_weight_of_two_is_the_event_twice_also_in_the_band() {
    let Some(set) = crate::testing::shared("lhapdf/NNPDFpol11_100") else {
        return;
    };
    let weigher = Weigher::new(&Settings {
        polarized: set.to_str().map(Into::into),
        ..Settings::default()
    })
    .unwrap();
    let (mut weighted, mut repeated, mut random) =
        (Sample::new(&weigher), Sample::new(&weigher), Random::new(5));
    for _ in 0..200 {
        let (x, flavour, times) = (
            random.log_uniform(0.01, 0.5),
            random.pick(&[1, 2, -2]),
            random.below(3),
        );
        let event = Event {
            x,
            y: 0.5,
            q2: 4.0,
            nucleon: 1,
            process: 1,
            flavour,
            ..Event::default()
        };
        [times as f64 + 1.5, -1.5]
            .into_iter()
            .for_each(|weight| _ = weighted.add_weighted(&event, weight));
        (0..times).for_each(|_| _ = repeated.add(&event));
    }
    let (ours, plain) = (weighted.asymmetry(), repeated.asymmetry());
    assert!(
        (ours.a_1[0] - plain.a_1[0]).abs() < 1e-12
            && (ours.a_1_density_error / plain.a_1_density_error - 1.0).abs() < 1e-4
    );
}

#[test]
fn an_event_weight_that_is_no_number_is_skipped() {
    let (mut sample, event) = (
        sample(),
        Event {
            x: 0.2,
            y: 0.5,
            q2: 4.0,
            nucleon: 1,
            process: 1,
            flavour: 2,
            ..Event::default()
        },
    );
    let plain = sample.add(&event);
    for weight in [f64::NAN, f64::INFINITY, -1e300] {
        assert_eq!(
            sample.add_weighted(&event, weight).weight.status,
            Skip::EventWeight as i32
        );
    }
    assert_eq!(
        (sample.asymmetry().a_1, sample.asymmetry().entries),
        (plain.for_a_1(), 1)
    );
}

#[test]
fn protons_and_neutrons_are_not_merged() {
    let [mut protons, neutrons] = [1, 2].map(|nucleon| {
        let mut sample = sample();
        sample.add(&Event {
            x: 0.2,
            y: 0.5,
            q2: 4.0,
            nucleon,
            process: 1,
            flavour: 2,
            ..Event::default()
        });
        sample.combination(0.0).unwrap()
    });
    assert!(
        protons.add(neutrons).is_err() && protons.add(sample().combination(0.0).unwrap()).is_ok()
    );
}

#[test]
fn bookings_past_the_limit_in_bytes_are_refused() {
    let (mut sample, edges) = (sample(), (0..=10_000).map(f64::from).collect::<Vec<_>>());
    let refusal = (8..1000)
        .find_map(|id| sample.book(id, "many", &edges).err())
        .unwrap();
    assert!(refusal.to_string().contains("536870912 bytes"), "{refusal}");
}

#[test]
fn a_results_file_has_the_sums_that_a_projection_needs() {
    let mut sample = sample();
    // x, Q², y, the event weight and the number of entries.
    let events = [(0.1, 4.0, 0.5, 2.0, 3), (0.3, 40.0, 0.25, 0.5, 1)];
    let mut d = Vec::new();
    for (x, q2, y, weight, entries) in events {
        let event = Event {
            x,
            y,
            q2,
            nucleon: 1,
            process: 1,
            flavour: 2,
            ..Event::default()
        };
        d.push(sample.add_weighted(&event, weight).weight.d);
        (0..entries).for_each(|_| sample.fill(7, 0.25).unwrap());
    }
    let directory = tempfile::tempdir().unwrap();
    let sums = stored_sum([sample, self::sample()], directory.path());
    let planning = sums.booked[&7].bin(0).planning.unwrap();
    let expected = [0.75, 44.0, 3.125, 6.0 * d[0] + 0.5 * d[1]];
    for (found, expected) in planning.kinematics.into_iter().zip(expected) {
        assert!((found - expected).abs() < 1e-12, "{planning:?}");
    }
    assert_eq!(planning.sharing, 2.0 * 9.0 + 0.5);
}
