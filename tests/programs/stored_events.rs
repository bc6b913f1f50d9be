//! `poldis weigh` on generators' files.

use crate::columns::{a_ll, column};
use crate::command::numbers;
use crate::support::*;

/// `$F` has the small files, and `$P` is the command.
fn desk() -> Desk {
    Desk::new()
        .with("F", format!("{ROOT}/tests/stored/files"))
        .with("P", format!("{ROOT}/build/bin/poldis"))
}

/// Σ mc_weight·u·w/Σ mc_weight·u of the rows.
fn mean(table: &str) -> f64 {
    let [weight, u, w] = ["mc_weight", "u", "w_ll_1"].map(|name| column(table, name));
    let sum = |term: &dyn Fn(usize) -> f64| {
        (0..w.len())
            .map(|k| weight[k] * u[k] * term(k))
            .sum::<f64>()
    };
    sum(&|k| w[k]) / sum(&|_| 1.0)
}

#[test]
fn every_format_gives_a_row_for_each_event_and_their_weighted_mean() {
    let desk = desk();
    let cases: [(&str, &str, &[f64]); 8] = [
        ("dis.hepmc3", "", &[0.0, 0.0]),
        ("dis.hepmc2", "", &[0.0, 0.0]),
        ("photons.hepmc3", "", &[0.0, 0.0, 16.0]),
        ("pepsi.txt", "--unpolarized 5005", &[0.0, 0.0]),
        ("djangoh.txt", "--unpolarized 5005", &[0.0, 1.0]),
        ("pythia6.txt", "--unpolarized 5005", &[0.0, 0.0, 15.0, 16.0]),
        ("clasdis.lund", "--unpolarized 5005", &[0.0]),
        ("final.lund", "--scheme inclusive", &[0.0, 18.0]),
    ];
    for (file, flags, skips) in cases {
        let out = desk
            .poldis(&format!("weigh $F/{file} {flags} --results results"))
            .ok()
            .out;
        assert!(out.starts_with("event x y q2 flavour process nucleon lst23 xp zq phi mc_weight "));
        assert_eq!(column(&out, "skip"), skips, "{file}");
        assert_near(&a_ll(&desk, "results")[..1], &[mean(&out)], 1e-12);
        assert_eq!(
            desk.sh(&format!("gzip <$F/{file} | $P weigh - {flags}"))
                .ok()
                .out,
            out
        );
    }
    desk.poldis("weigh $F/pythia6.txt --unpolarized 5005 -o out")
        .says(&["soft", "(25.00% of the cross section)", "BIASED"]);
    desk.poldis("weigh $F/dis.hepmc3 -o out")
        .says(&["Largest u", "W or photon and Z"]);
    desk.poldis("weigh $F/pepsi.txt")
        .refused(&["does not say which densities"]);
    desk.poldis("weigh $F/final.lund --unpolarized 5005")
        .refused(&["--scheme inclusive"]);
}

#[test]
fn the_weights_are_a_tables_and_the_rows_can_be_weighed_again() {
    let desk = desk();
    desk.write("t", "x y q2 lst24 lst25 xp zq phi\n0.1 0.25 100 1 2 0 0 0\n0.1 0.25 100 2 1 0.5 0.5 1.570796327\n");
    let expected = column(&desk.poldis("weigh t").ok().out, "w_a1_1");
    assert_near(
        &column(
            &desk
                .poldis("weigh $F/pepsi.txt --unpolarized 5005")
                .ok()
                .out,
            "w_a1_1",
        ),
        &expected,
        1e-6,
    );
    assert_near(
        &column(
            &desk
                .poldis("weigh $F/dis.hepmc3 --exchange photon")
                .ok()
                .out,
            "w_a1_1",
        )[..1],
        &expected[..1],
        1e-9,
    );
    desk.sh(
        "$P weigh $F/dis.hepmc3 -o rows --results first && $P weigh rows --beam 11 --couplings pythia --results again",
    )
    .ok();
    assert_eq!(a_ll(&desk, "again"), a_ll(&desk, "first"));
    // Rows do not have all that a flat φ needs, so they must not pass for LEPTO's.
    desk.sh("$P weigh $F/photons.hepmc3 | $P weigh -")
        .refused(&[
            "line 2: poldis weigh wrote this row",
            "Weigh that file itself",
        ]);
}

#[test]
fn threads_change_nothing_and_the_cross_section_is_that_of_the_weighed_events() {
    let desk = desk();
    desk.write(
        "long",
        include_str!("../stored/files/dis.hepmc3").repeat(2000),
    );
    let run = |threads| {
        (
            desk.poldis(&format!("weigh long --threads {threads} --results r"))
                .ok()
                .out,
            numbers(&desk, "r"),
        )
    };
    assert!(run(1) == run(5) && run(1).0.lines().count() == 4001);
    // The weights are 1 and 3, and σ = 5000 pb.
    desk.sh("sed 's/^ 0 2 1 1 2/ 0 2 1 1 4/' $F/pepsi.txt >t")
        .ok();
    let sigmas = desk
        .poldis("weigh t --unpolarized 5005 -o out")
        .ok()
        .line("A ");
    assert_near(&[sigmas[2] + sigmas[3]], &[1250.0], 0.01);
}

#[test]
fn a_cut_file_is_reported_by_line_and_no_row_is_lost() {
    let desk = desk();
    desk.sh("head -n 28 $F/dis.hepmc3 >cut; head -n -1 $F/dis.hepmc3 >open")
        .ok();
    desk.poldis("weigh cut -o out").refused(&[
        "cut, line 20: the file is cut short inside this event",
        "--skip-unreadable",
    ]);
    assert!(!desk.path("out").exists());
    desk.poldis("weigh cut -o out --skip-unreadable")
        .says(&["cut short", "Events skipped   1"]);
    assert_eq!(
        (
            column(&desk.read("out"), "event"),
            column(&desk.read("out"), "skip")
        ),
        (vec![7.0, 8.0], vec![0.0, 14.0])
    );
    desk.poldis("weigh open -o out")
        .says(&["cut short", "Events skipped   0"]);
}

/// A PEPSI file with this cross section, of leading-order events at these (x, Q²).
fn pepsi(sigma: f64, events: &[(f64, f64)]) -> String {
    let lines: Vec<&str> = include_str!("../stored/files/pepsi.txt")
        .split_inclusive('\n')
        .collect();
    let event = |(x, q2): &(f64, f64)| {
        lines[6..14]
            .concat()
            .replace("100 0.1", &format!("{q2} {x}"))
            .replace("5000", &sigma.to_string())
    };
    lines[..6].concat() + &events.iter().map(event).collect::<String>()
}

#[test]
fn bins_of_q2_combine_by_their_cross_sections() {
    let desk = desk().with("POLDIS_UNPOLARIZED", "5005");
    let spread = |count: usize, q2: f64| {
        (0..count)
            .map(|k| (0.01 * (1 + k % 40) as f64, q2 + k as f64 / 100.0))
            .collect::<Vec<_>>()
    };
    desk.write("low", pepsi(900.0, &spread(100, 2.0)));
    desk.write(
        "high",
        pepsi(100.0, &spread(400, 50.0)).replace(" 1 1 1 1 2 5", " 1 1 1 1 1 5"),
    );
    desk.poldis("weigh low high")
        .refused(&["not runs of one kind", "--cross-sections"]);
    for (flag, shares) in [
        ("--cross-sections", [0.9, 0.1]),
        ("--cross-sections=500,500", [0.5, 0.5]),
    ] {
        let run = desk
            .poldis(&format!("weigh {flag} low high -o out --results results"))
            .ok();
        let (files, w) = (
            column(&desk.read("out"), "file"),
            column(&desk.read("out"), "w_ll_1"),
        );
        assert_eq!(files, [[1.0; 100].as_slice(), &[2.0; 400]].concat());
        // Stratified sampling: A = Σ f·mean, with the variance Σ f²·variance/n.
        let (mut mean, mut variance) = (0.0, 0.0);
        for (w, share) in [&w[..100], &w[100..]].into_iter().zip(shares) {
            let (n, own) = (w.len() as f64, w.iter().sum::<f64>() / w.len() as f64);
            mean += share * own;
            variance +=
                share * share * w.iter().map(|w| (w - own).powi(2)).sum::<f64>() / (n * (n - 1.0));
        }
        let [found, error] = a_ll(&desk, "results");
        assert_near(&[found], &[mean], 1e-12);
        assert_near(&[run.line("A ")[4..].iter().sum()], &[1000.0], 0.01);
        // The two differ in what they take for n/(n − 1).
        assert_near(&[error / variance.sqrt()], &[1.0], 0.005);
    }
    desk.write(
        "open",
        pepsi(1000.0, &[spread(50, 3.0), spread(5, 90.0)].concat()),
    );
    desk.poldis("weigh --cross-sections open high").refused(&[
        "high: the runs overlap in Q2",
        "twice",
        "--q2-ranges",
    ]);
    desk.poldis("weigh --cross-sections=1 low high")
        .refused(&["1 values for 2 files"]);
    desk.poldis("weigh --cross-sections $F/pythia6.txt")
        .refused(&["does not say what its cross section is"]);
}

#[test]
fn several_files_are_one_sample_only_if_they_are_of_one_kind() {
    let desk = desk().with("POLDIS_UNPOLARIZED", "5005");
    let events = [(0.1, 5.0), (0.2, 6.0), (0.3, 7.0)];
    [("a", &events[..1]), ("b", &events[1..]), ("all", &events)]
        .iter()
        .for_each(|(name, own)| desk.write(name, pepsi(900.0, own)));
    desk.sh("$P weigh a b --results parts && $P weigh all --results whole")
        .ok();
    assert_near(&numbers(&desk, "parts"), &numbers(&desk, "whole"), 1e-9);
    desk.poldis("weigh a ./a").refused(&["named twice"]);
    desk.poldis("weigh a absent -o out")
        .refused(&["absent: cannot be read"]);
    desk.poldis("weigh a $F/pythia6.txt -o out")
        .refused(&["(Pythia 6, e- beam) differ from those before (PEPSI"]);
    desk.sh("sed 's/100 100/275 275/' b >faster; $P weigh a faster -o out")
        .refused(&["other beam energies"]);
    desk.sh("$P weigh faster --results other; $P merge -o merged whole other")
        .refused(&["other beam energies"]);
    desk.poldis("weigh $F/dis.hepmc3 $F/dis.hepmc2 -o out")
        .says(&["start with the same event"]);

    desk.write("p", "x y q2 lst24 lst25 lst22\n0.3 0.5 20 1 2 1\n");
    desk.write("n", "x y q2 lst24 lst25 lst22\n0.2 0.5 20 1 2 2\n");
    desk.poldis("weigh p n")
        .refused(&["n: ", "both protons and neutrons"]);
    assert_eq!(
        column(&desk.poldis("weigh p n --target 2,1").ok().out, "x"),
        [0.3, 0.2]
    );
    desk.sh("sed 's/x y/y x/' p >other; $P weigh p other")
        .refused(&["has other columns than p"]);
}

#[test]
fn every_packed_file_reads_like_the_plain_one() {
    let desk = desk();
    let plain = desk.poldis("weigh $F/dis.hepmc3").ok().out;
    for packer in ["gzip", "xz", "zstd", "bzip2"]
        .into_iter()
        .filter(|tool| has(tool))
    {
        // Parallel packers, and cat, join several streams.
        let parts =
            format!("(head -9 $F/dis.hepmc3 | {packer}; tail +10 $F/dis.hepmc3 | {packer})");
        desk.sh(&format!("{parts} >packed; head -c -9 packed >cut"))
            .ok();
        assert_eq!(desk.poldis("weigh packed").ok().out, plain, "{packer}");
        desk.poldis("weigh cut").refused(&["cannot be read"]);
    }
}

#[test]
fn protons_and_neutrons_in_one_file_are_not_taken_as_polarized_in_silence() {
    let weigh = "weigh $F/pythia6.txt --scheme inclusive -o rows";
    let caution = "counts as fully polarized";
    assert!(desk().poldis(weigh).ok().out.contains(caution));
    let named = desk()
        .poldis(&format!("{weigh} --nucleon-spins=-0.028,0.86"))
        .ok();
    assert!(!named.out.contains(caution));
}
