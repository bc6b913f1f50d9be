//! The three ways to combine runs, against sums that are written out here event by event.

use crate::testing::Random;
use crate::{Combination, Event, Options, Sample, Settings, Weigher};

/// 2k·P of the runs' beams.
const S: f64 = 4000.0;

fn weigher(options: &str) -> Weigher {
    let options = Options::parse(&format!("polarized=4 {options}")).unwrap();
    Weigher::with_options(&Settings::default(), &options).unwrap()
}

fn empty(options: &str) -> Combination {
    Combination::new(&Options::parse(options).unwrap()).unwrap()
}

#[derive(Clone, Copy)]
struct Generated {
    event: Event,
    weight: f64,
    /// How many entries it makes in the booked bin.
    hadrons: usize,
}

impl Generated {
    fn passes_cut(&self) -> bool {
        self.event.y > 0.3
    }
}

struct Run {
    events: Vec<Generated>,
    sigma: f64,
    q2: [f64; 2],
}

/// Weighted events with dσ/dQ² ∝ 1/Q⁴, of which a tenth have the generator's error flag.
fn run(random: &mut Random, nucleon: i32, [low, high]: [f64; 2]) -> Run {
    let event = |_| {
        let q2 = 1.0 / random.uniform(1.0 / high, 1.0 / low);
        let y = random.uniform(0.15, 0.9);
        let event = Event {
            x: q2 / (S * y),
            y,
            q2,
            nucleon,
            process: 1,
            flavour: random.pick(&[1, 2, 2, -2]),
            error_flag: i32::from(random.below(10) == 0),
            ..Event::default()
        };
        let weight = random.pick(&[1.0, 1.0, 2.5, -0.3]);
        Generated {
            event,
            weight,
            hadrons: random.below(3),
        }
    };
    Run {
        events: (0..600).map(event).collect(),
        sigma: 1e5 * (1.0 / low - 1.0 / high) / f64::from(nucleon),
        q2: [low, high],
    }
}

/// A sample that is offered all the `events`, and keeps those that `keeps` says.
fn sample(weigher: &Weigher, events: &[Generated], keeps: impl Fn(&Generated) -> bool) -> Sample {
    let mut sample = Sample::new(weigher);
    sample.book(1, "hadrons", &[0.0, 1.0]).unwrap();
    for own in events {
        match keeps(own) {
            true => _ = sample.add_weighted(&own.event, own.weight),
            false => sample.reject(&own.event, own.weight),
        }
        (0..own.hadrons).for_each(|_| sample.fill(1, 0.5).unwrap());
    }
    sample
}

/// The events that pass the cut, split into jobs, into complementary cuts and through files, and
/// added in a random order and grouping.
fn combine_split(
    random: &mut Random,
    weigher: &Weigher,
    runs: &[Run],
    options: &str,
) -> Combination {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("part.json");
    let mut parts = Vec::new();
    for run in runs {
        for job in run.events.chunks(random.pick(&[100, 150, 300, 600])) {
            let threshold = random.pick(&[0.0, 0.4, 0.88]);
            for side in [false, true] {
                let keeps = |own: &Generated| own.passes_cut() && (own.event.y > threshold) == side;
                let mut part = empty(options);
                part.add(sample(weigher, job, keeps).combination(run.sigma).unwrap())
                    .unwrap();
                parts.push(part);
            }
        }
    }
    while parts.len() > 1 {
        let mut part = parts.swap_remove(random.below(parts.len()));
        if random.below(3) == 0 {
            part.write(&path).unwrap();
            part = Combination::read(&path).unwrap();
        }
        let other = random.below(parts.len());
        parts[other].add(part).unwrap();
    }
    parts.remove(0)
}

/// The cross section, and the mean A_1 of the hadrons with its error, by the design's formulae.
/// `nucleons` has the share and the polarization of protons and of neutrons.
fn expected(weigher: &Weigher, runs: &[Run], nucleons: [[f64; 2]; 2]) -> [f64; 3] {
    let real = |run: &Run| {
        Vec::from_iter(
            run.events
                .iter()
                .copied()
                .filter(|own| own.event.error_flag == 0),
        )
    };
    let nucleon = |run: &Run| run.events[0].event.nucleon as usize - 1;
    let per_pb = |run: &Run| real(run).iter().map(|own| own.weight).sum::<f64>() / run.sigma;
    let mut sigma = 0.0;
    // For each run, each event's count c and weight w.
    let mut terms = Vec::<Vec<[f64; 2]>>::new();
    for run in runs {
        let [share, polarization] = nucleons[nucleon(run)];
        let term = |own: &Generated| {
            let holds = |other: &&Run| {
                nucleon(other) == nucleon(run) && (other.q2[0]..other.q2[1]).contains(&own.event.q2)
            };
            let factor = share / runs.iter().filter(holds).map(per_pb).sum::<f64>();
            let count = if own.passes_cut() {
                factor * own.weight
            } else {
                0.0
            };
            sigma += count;
            [
                count * own.hadrons as f64,
                polarization * weigher.weigh(&own.event).for_a_1()[0],
            ]
        };
        terms.push(real(run).iter().map(term).collect());
    }
    let all = terms.concat();
    let count: f64 = all.iter().map(|[c, _]| c).sum();
    let mean = all.iter().map(|[c, w]| c * w).sum::<f64>() / count;
    let variance = |run: &Vec<[f64; 2]>| {
        let t = Vec::from_iter(run.iter().map(|[c, w]| c * (w - mean)));
        let centre = t.iter().sum::<f64>() / t.len() as f64;
        t.iter().map(|t| (t - centre).powi(2)).sum::<f64>()
    };
    let n = all.iter().filter(|[c, _]| *c != 0.0).count() as f64;
    [
        sigma,
        mean,
        (terms.iter().map(variance).sum::<f64>() * n / (n - 1.0)).sqrt() / count,
    ]
}

#[test]
fn any_split_in_any_order_gives_the_numbers_of_the_design() {
    let weigher = weigher("");
    let plain = [[1.0, 1.0]; 2];
    let helium = [[2.0 / 3.0, -0.028], [1.0 / 3.0, 0.86]];
    let overlapping = [[1.0, 500.0], [10.0, 500.0], [100.0, 500.0]];
    let cases: [(&str, &[[f64; 2]], _); 5] = [
        ("", &[[2.0, 500.0]], plain),
        (
            "cross_sections=on",
            &[[1.0, 2.0], [2.0, 30.0], [30.0, 500.0]],
            plain,
        ),
        ("q2_ranges=1:,10:,100:", &overlapping, plain),
        ("target=3,2 nucleon_spins=helium3", &[[2.0, 500.0]], helium),
        (
            "target=3,2 nucleon_spins=helium3 q2_ranges=1:,10:,100:",
            &overlapping,
            helium,
        ),
    ];
    for seed in 0..20 {
        let mut random = Random::new(seed);
        let (options, ranges, nucleons) = cases[seed as usize % cases.len()];
        let mut runs = Vec::new();
        for nucleon in 1..=(if nucleons == helium { 2 } else { 1 }) {
            runs.extend(ranges.iter().map(|&range| run(&mut random, nucleon, range)));
        }
        let total = combine_split(&mut random, &weigher, &runs, options);
        let bin = total.asymmetry(1, 1).unwrap();
        let found = [total.cross_section().unwrap(), bin.a_1[0], bin.a_1_error[0]];
        let expected = expected(&weigher, &runs, nucleons);
        for (found, expected) in found.into_iter().zip(expected) {
            assert!(
                (found / expected - 1.0).abs() < 1e-10,
                "seed {seed}: {found} for {expected}"
            );
        }
        assert!(
            !total.to_string().contains("WARNING"),
            "seed {seed}: {total}"
        );
    }
}

fn whole(weigher: &Weigher, run: &Run) -> Combination {
    sample(weigher, &run.events, |_| true)
        .combination(run.sigma)
        .unwrap()
}

#[test]
fn runs_that_do_not_belong_together_are_refused_and_change_nothing() {
    let weigher = weigher("");
    let mut random = Random::new(1);
    let first = run(&mut random, 1, [1.0, 500.0]);
    let mut other_beams = run(&mut random, 1, [1.0, 500.0]);
    other_beams
        .events
        .iter_mut()
        .for_each(|own| own.event.x /= 2.0);
    let higher = run(&mut random, 1, [5.0, 500.0]);
    let neutrons = run(&mut random, 2, [1.0, 500.0]);
    for (options, other, words) in [
        ("", &other_beams, "other beam energies"),
        ("", &higher, "not runs of one kind"),
        ("", &neutrons, "give `target`"),
        ("target=1,1", &neutrons, "are on neutrons"),
        ("cross_sections=on", &higher, "overlap in Q2"),
        ("q2_ranges=1:", &higher, "fits none of `q2_ranges`"),
    ] {
        let mut total = empty(options);
        total.add(whole(&weigher, &first)).unwrap();
        let before = total.to_string();
        let refusal = total.add(whole(&weigher, other)).unwrap_err().to_string();
        assert!(
            refusal.contains(words) && total.to_string() == before,
            "{refusal}"
        );
    }
}

#[test]
fn what_is_incomplete_gives_no_numbers() {
    let mut random = Random::new(2);
    let runs = [[1.0, 500.0], [5.0, 500.0]].map(|range| run(&mut random, 1, range));
    let total = |weigher: &Weigher, options: &str| {
        let mut total = empty(options);
        runs.iter()
            .for_each(|run| total.add(whole(weigher, run)).unwrap());
        total.cross_section().map_err(|error| error.to_string())
    };
    let divided = weigher("q2_ranges=1:,5:");
    assert!(
        total(&weigher(""), "q2_ranges=1:,5:")
            .unwrap_err()
            .contains("not divided at Q2 = 5")
    );
    assert!(
        total(&divided, "target=2,1")
            .unwrap_err()
            .contains("protons alone")
    );
    assert!((total(&divided, "").unwrap() / runs[0].sigma - 1.0).abs() < 0.1);
}

#[test]
fn cuts_that_overlap_get_a_banner() {
    let weigher = weigher("");
    let run = run(&mut Random::new(3), 1, [1.0, 500.0]);
    let mut total = Combination::default();
    for [low, high] in [[0.3, 0.5], [0.4, 0.6]] {
        let part = sample(&weigher, &run.events, |own| {
            (low..high).contains(&own.event.y)
        });
        total.add(part.combination(run.sigma).unwrap()).unwrap();
    }
    assert!(total.to_string().contains("BIASED"), "{total}");
}
