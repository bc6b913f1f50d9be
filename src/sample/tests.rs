use super::*;
use crate::Settings;
use crate::testing::Random;

fn sample() -> Sample {
    let mut sample = Sample::new(&Weigher::new(&Settings { polarized_switch: 4, ..Settings::default() }).unwrap());
    sample.book(7, "=hadrons <z>", &[0.0, 0.5, 1.0]).unwrap();
    sample
}

/// Adds seeded events, each with 0 to 3 entries in bin 1. Returns their numbers and A_1 weights.
fn fill(sample: &mut Sample, seed: u128, count: usize) -> Vec<(f64, f64)> {
    let mut random = Random::new(seed);
    let add = |_| {
        let (x, y, flavour) = (random.log_uniform(0.01, 0.5), random.uniform(0.1, 1.1), random.pick(&[1, 2, -2]));
        let weight = sample.add(&Event { x, y, q2: 4.0, nucleon: 1, process: 1, flavour, ..Event::default() });
        let entries = random.below(4);
        (0..entries).for_each(|_| [0.25, 2.0].into_iter().for_each(|value| sample.fill(7, value).unwrap()));
        (weight.status == 0).then(|| (entries as f64, weight.for_a_1()[0]))
    };
    (0..count).filter_map(add).collect()
}

/// The mean of a cluster sample and its error, in two passes.
fn cluster_mean(events: &[(f64, f64)]) -> (f64, f64) {
    let (n, entries) = (events.iter().filter(|e| e.0 > 0.0).count() as f64, events.iter().map(|e| e.0).sum::<f64>());
    let mean = events.iter().map(|(k, w)| k * w).sum::<f64>() / entries;
    (mean, (events.iter().map(|(k, w)| (k * (w - mean)).powi(2)).sum::<f64>() * n / (n - 1.0)).sqrt() / entries)
}

fn assert_close(asymmetry: Asymmetry, (mean, error): (f64, f64)) {
    assert!(
        (asymmetry.a_1[0] - mean).abs() < 1e-13 && (asymmetry.a_1_error[0] / error - 1.0).abs() < 1e-10,
        "{asymmetry:?}"
    );
}

#[test]
fn errors_allow_for_events_that_fill_a_bin_repeatedly() {
    let mut sample = sample();
    let events = fill(&mut sample, 1, 5000);
    assert_close(sample.bin(7, 1).unwrap(), cluster_mean(&events));
    assert_close(sample.asymmetry(), cluster_mean(&events.iter().map(|e| (1.0, e.1)).collect::<Vec<_>>()));
    assert_eq!(sample.bin(7, 2).unwrap(), Asymmetry::default());
    assert_eq!(sample.sums.booked[&7].outside as f64, events.iter().map(|e| e.0).sum::<f64>());
}

#[test]
fn stored_parts_add_up_to_the_whole() {
    let (mut first, mut second, directory) = (sample(), sample(), tempfile::tempdir().unwrap());
    let events = [fill(&mut first, 1, 700), fill(&mut second, 2, 1900)].concat();
    let [mut sum, other] = [first, second].map(|sample| {
        sample.write(&directory.path().join("part.json"), 100.0).unwrap();
        Results::read(&directory.path().join("part.json")).unwrap()
    });
    assert_eq!(sum.difference(&other), None);
    sum.add_sums(&other);
    assert_close(sum.booked[&7].bins[0].asymmetry(None), cluster_mean(&events));
    assert_eq!(sum.x.bins.iter().map(|bin| bin.events).sum::<u64>() as usize, events.len());
    assert_eq!(sum.skipped.values().sum::<u64>() as usize, 2600 - events.len());
    assert_eq!(std::fs::read_dir(directory.path()).unwrap().count(), 1);
}

#[test]
fn means_stay_right_past_two_to_the_31_events() {
    let mut sample = sample();
    let events: Vec<_> = fill(&mut sample, 3, 2000).iter().map(|e| (1.0, e.1)).collect();
    (0..22).for_each(|_| sample.sums.add_sums(&sample.sums.clone()));
    let ((mean, error), n, asymmetry) = (cluster_mean(&events), events.len() as f64, sample.asymmetry());
    assert!(asymmetry.entries > 1 << 32);
    assert_close(asymmetry, (mean, error * ((n - 1.0) / (n * 4_194_304.0 - 1.0)).sqrt()));
}

#[test]
fn bad_bookings_are_refused_and_change_nothing() {
    let mut sample = sample();
    fill(&mut sample, 4, 20);
    let before = sample.bin(7, 1).unwrap();
    assert!(sample.book(7, "=hadrons <z>", &[0.0, 0.5, 1.0]).is_ok());
    for (id, edges) in [(7, &[0.0, 1.0][..]), (0, &[0.0, 1.0]), (8, &[1.0]), (8, &[1.0, 1.0]), (8, &[0.0, f64::NAN])] {
        assert!(sample.book(id, "other", edges).is_err(), "{id} {edges:?}");
    }
    assert!(sample.fill(8, 0.1).is_err() && sample.bin(7, 0).is_err() && sample.bin(7, 3).is_err());
    assert_eq!(sample.bin(7, 1).unwrap(), before);
}
