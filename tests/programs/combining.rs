//! The three ways to combine runs, through `poldis weigh`, `poldis merge`, Fortran and C.

use crate::columns::{a_ll, column};
use crate::command::numbers;
use crate::reference_data::shared;
use crate::support::*;
use oorandom::Rand64;

/// A table of leading-order events on one nucleon, with 2k·P = `s` and Q² in a range.
fn table(seed: u128, count: usize, nucleon: i32, s: f64, [low, high]: [f64; 2]) -> String {
    let mut random = Rand64::new(seed);
    let mut text = String::from("lst21 lst22 lst24 lst25 x y q2\n");
    for _ in 0..count {
        let q2 = low * (high / low).powf(random.rand_float());
        let y = 0.3 + 0.6 * random.rand_float();
        let flavour = 1 + random.rand_range(0..2);
        text += &format!("0 {nucleon} 1 {flavour} {} {y} {q2}\n", q2 / (s * y));
    }
    text
}

fn desk() -> Desk {
    Desk::new().with("P", format!("{ROOT}/build/bin/poldis"))
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The unpolarized cross section in a results file, in pb.
fn sigma(desk: &Desk, file: &str) -> f64 {
    let csv = desk.poldis(&format!("show --format csv {file}")).ok().out;
    let cells = |line: usize| csv.lines().nth(line).unwrap().split(',');
    let named = cells(0).zip(cells(1));
    let sigmas = named.filter(|(name, _)| ["sigma_equal_pb", "sigma_opposite_pb"].contains(name));
    sigmas.map(|(_, cell)| cell.parse::<f64>().unwrap()).sum()
}

#[track_caller]
fn assert_same_numbers(desk: &Desk, found: &str, expected: &str) {
    let [found, expected] = [found, expected].map(|file| numbers(desk, file));
    assert!(found.len() == expected.len() && found.len() > 100);
    for (a, b) in found.iter().zip(&expected) {
        assert!((a - b).abs() <= 1e-9 * b.abs() + 1e-13, "{a} for {b}");
    }
}

#[test]
fn runs_with_other_beams_are_refused() {
    let desk = desk();
    desk.write("fixed", table(1, 200, 1, 50.0, [1.0, 10.0]));
    desk.write("collider", table(2, 200, 1, 11000.0, [1.0, 10.0]));
    desk.sh("for f in fixed collider; do $P weigh $f -o out --results $f.json; done")
        .ok();
    let cause = ["other beam energies", "11000.0", "50.0"];
    desk.poldis("weigh fixed collider -o out").refused(&cause);
    for flags in ["", "--cross-sections"] {
        desk.poldis(&format!("merge {flags} -o both fixed.json collider.json"))
            .refused(if flags.is_empty() { &cause } else { &[] });
    }
    assert!(!desk.path("both").exists());
}

#[test]
fn bins_of_q2_give_the_same_weighed_apart_or_together() {
    let desk = desk();
    desk.write("low", table(1, 300, 1, 4000.0, [1.0, 10.0]));
    desk.write("high", table(2, 500, 1, 4000.0, [10.0, 300.0]));
    desk.sh(
        "$P weigh low --cross-sections=100000 -o low.out --results low.json &&
         $P weigh high --cross-sections=5000 -o high.out --results high.json &&
         $P merge -o merged high.json low.json &&
         $P weigh low high --cross-sections=100000,5000 -o out --results together",
    )
    .ok();
    assert_same_numbers(&desk, "merged", "together");
    assert_near(&[sigma(&desk, "merged")], &[105_000.0], 1e-6);
    let [low, high] = ["low.out", "high.out"].map(|own| mean(&column(&desk.read(own), "w_ll_1")));
    let expected = (100.0 * low + 5.0 * high) / 105.0;
    assert_near(&a_ll(&desk, "merged")[..1], &[expected], 1e-12);
}

#[test]
fn flagged_rows_are_no_events() {
    let desk = desk();
    let low = table(1, 300, 1, 4000.0, [1.0, 10.0]);
    let flagged = table(3, 75, 1, 4000.0, [1.0, 10.0]).replace("\n0 ", "\n1 ");
    desk.write("flagged", low.clone() + flagged.split_once('\n').unwrap().1);
    desk.write("low", low);
    desk.write("high", table(2, 500, 1, 4000.0, [10.0, 300.0]));
    for file in ["low", "flagged"] {
        desk.poldis(&format!(
            "weigh {file} high --cross-sections=900,100 -o out --results {file}.json"
        ))
        .ok();
    }
    assert_same_numbers(&desk, "flagged.json", "low.json");
}

#[test]
fn a_lone_cross_section_changes_no_asymmetry_and_no_error() {
    let desk = desk();
    let script = format!("{SMC_CUTS}polini\n{LINIT}record events 2000\n");
    desk.drive(&script).ok();
    let [plain, scaled] = ["", "--cross-sections=1"].map(|flag| {
        let run = desk.poldis(&format!("weigh events -o out {flag}")).ok();
        [&run.line("A ")[..4], &run.line("leading order")].concat()
    });
    assert!(plain[4] < 99.0);
    assert_eq!(plain, scaled);
}

#[test]
fn a_proton_file_passes_for_no_other_target() {
    let desk = desk().with("F", format!("{ROOT}/tests/stored/files/photons.hepmc3"));
    desk.poldis("weigh $F -o out --target 3,2 --nucleon-spins helium3")
        .refused(&["protons alone", "33.33% neutrons"]);
    desk.poldis("weigh $F -o out --target 1,0")
        .refused(&["on protons, but --target says neutrons"]);
    assert!(!desk.path("out").exists());
}

#[test]
fn protons_and_neutrons_count_by_their_numbers_and_cross_sections() {
    let desk = desk();
    desk.write("p", table(1, 300, 1, 50.0, [1.0, 10.0]));
    desk.write("n", table(2, 300, 2, 50.0, [1.0, 10.0]));
    desk.sh(
        "$P weigh p --by-nucleon --cross-sections=1000 -o p.out --results p.json &&
         $P weigh n --by-nucleon --cross-sections=700 -o n.out --results n.json",
    )
    .ok();
    desk.poldis("merge -o out p.json n.json")
        .refused(&["neutrons here, and protons there", "--target"]);
    let helium = "--target 3,2 --nucleon-spins helium3";
    desk.sh(&format!(
        "$P merge {helium} -o merged n.json p.json &&
         $P weigh {helium} --by-nucleon --cross-sections=1000,700 p n -o out --results together"
    ))
    .ok();
    let [p, n] = ["p.out", "n.out"].map(|own| mean(&column(&desk.read(own), "w_ll_1")));
    let expected = (2000.0 * -0.028 * p + 700.0 * 0.86 * n) / 2700.0;
    for file in ["merged", "together"] {
        assert_near(&a_ll(&desk, file)[..1], &[expected], 1e-9);
        assert_near(&[sigma(&desk, file)], &[900.0], 1e-9);
    }
}

#[test]
fn epics_overlapping_samples_count_by_their_luminosities() {
    let Some(samples) = shared("samples/epic") else {
        return;
    };
    let desk = desk().with("S", samples).with("POLDIS_SCHEME", "inclusive");
    desk.sh("for k in 1 10 100; do
           ln -s $S/pythia8_minq2_$k.hepmc.gz $k && $P weigh $k -o $k.out --results $k.json || exit
         done
         $P merge --q2-ranges 1:,10:,100: -o merged 100.json 1.json 10.json &&
         $P weigh --q2-ranges 1:,10:,100: 1 10 100 -o out --results together")
        .ok();
    desk.poldis("weigh --cross-sections 1 10 100 -o out")
        .refused(&["overlap", "--q2-ranges"]);
    assert_same_numbers(&desk, "merged", "together");

    // The cuts, with the cross sections in pb that stand last in the files.
    let runs = [
        (1.0, 7.05745895e5),
        (10.0, 6.63099512e4),
        (100.0, 3.37284870e3),
    ];
    let rows = runs.map(|(cut, _)| desk.read(&format!("{cut}.out")));
    let luminosity = |q2: f64| {
        let passed = runs.iter().zip(&rows).filter(|((cut, _), _)| q2 >= *cut);
        let events = |rows: &str| (rows.lines().count() - 1) as f64;
        passed
            .map(|((_, sigma), rows)| events(rows) / sigma)
            .sum::<f64>()
    };
    let mut total = 0.0;
    let mut polarized = 0.0;
    for rows in &rows {
        for (q2, w) in column(rows, "q2").into_iter().zip(column(rows, "w_ll_1")) {
            total += 1.0 / luminosity(q2);
            polarized += w / luminosity(q2);
        }
    }
    assert_near(&a_ll(&desk, "merged")[..1], &[polarized / total], 1e-12);
    assert_near(&[sigma(&desk, "merged") / total], &[1.0], 1e-9);
}

#[test]
fn any_split_into_fortran_jobs_gives_the_numbers_of_one_job() {
    let desk = desk();
    let start = format!("{SMC_CUTS}polini\n");
    desk.drive(&format!("{start}{LINIT}record events 3000\n"))
        .ok();
    // Each job ends on the run's last estimate of the cross section.
    let replay = |name: &str, header: &str, rows: &[&str]| {
        desk.write("part", format!("{header}\n{}\n", rows.join("\n")));
        let script = format!(
            "{start}&set parl(1)=1, parl(2)=1 /\nreplay part 0\n&set parl(24)=250000 /\npolend\n"
        );
        desk.drive_after(&format!("POLDIS_RESULTS={name}"), &script)
            .ok();
    };
    let events = desk.read("events");
    let lines: Vec<&str> = events.lines().collect();
    replay("whole", lines[0], &lines[1..]);
    assert_near(&[sigma(&desk, "whole")], &[250_000.0], 1e-6);
    let mut random = Rand64::new(17);
    for trial in 0..4 {
        let mut rest = &lines[1..];
        let mut names = Vec::new();
        while !rest.is_empty() {
            let size = 1 + random.rand_range(0..[3, 1500][names.len() % 2]) as usize;
            let (part, after) = rest.split_at(size.min(rest.len()));
            let name = format!("{trial}-{}", names.len());
            replay(&name, lines[0], part);
            names.insert(random.rand_range(0..names.len() as u64 + 1) as usize, name);
            rest = after;
        }
        desk.poldis(&format!("merge --replace -o merged {}", names.join(" ")))
            .ok();
        assert_same_numbers(&desk, "merged", "whole");
    }
}

#[test]
fn a_replay_that_changes_the_target_gets_a_banner() {
    let replay = |change: &str| {
        let first = "&set parl(1)=1, parl(2)=1 /\npolini\n";
        drive(&format!(
            "{first}{EVENT}repeat 3\n{change}repeat 3\npolend\n"
        ))
        .ok()
    };
    replay("&set parl(1)=2 /\n").says(&["changed the target PARL(1,2)", "BIASED"]);
    assert!(!replay("").out.contains("BIASED"));
}

#[test]
fn c_and_fortran_combine_samples_and_files() {
    let [c, fortran] = [
        "gcc -std=c99 -Wall -Werror $S/combining.c",
        "gfortran $S/combining.f90",
    ]
    .map(|compile| {
        let desk = desk();
        let line = format!("{compile} -I$B/include {SHARED} && ./a.out");
        let rows = desk.sh(&line).ok().rows();
        assert_near(&a_ll(&desk, "total.json")[..1], &rows[1][..1], 1e-14);
        rows
    });
    assert_eq!(c, fortran);
    // Half of the low bin's 900 pb fail the cut.
    let expected = (450.0 * c[0][0] + 100.0 * c[0][1]) / 550.0;
    assert_near(&c[1], &[expected, 0.0, 550.0], 1e-12);
}

#[test]
fn the_error_of_one_event_is_unknown() {
    let desk = desk();
    desk.write("one", table(1, 1, 1, 50.0, [1.0, 10.0]));
    desk.poldis("weigh one -o out --results results")
        .says(&["+- unknown"]);
    let [value, error] = a_ll(&desk, "results");
    assert!(value != 0.0 && error.is_nan());
}

#[test]
fn the_rows_of_a_generators_file_give_its_numbers_or_are_refused() {
    let Some(samples) = shared("samples") else {
        return;
    };
    let desk = desk().with("S", samples).with("POLDIS_UNPOLARIZED", "5005");
    let weigh = |file: &str| {
        desk.poldis(&format!("weigh $S/{file} -o rows --results first"))
            .ok()
    };
    weigh("other-generators/clasdis_deuteron_22.lund.gz");
    desk.poldis("weigh rows -o out --target 2,1")
        .refused(&["poldis weigh wrote this row", "--by-nucleon"]);
    desk.poldis("weigh rows -o out --target 2,1 --by-nucleon --results again")
        .ok();
    assert_near(&a_ll(&desk, "again"), &a_ll(&desk, "first"), 1e-12);
    for file in [
        "other-generators/pythia6_10x250.txt.gz",
        "photoproduction/mu160_charm.hepmc3.gz",
    ] {
        weigh(file);
        desk.poldis("weigh rows -o out")
            .refused(&["poldis weigh wrote this row", "Weigh that file itself"]);
    }
}
