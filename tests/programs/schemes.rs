//! The schemes, nuclei, and what the default says that it cannot do.

use crate::reference_data::shared;
use crate::support::*;

/// Asserts that `matched` equals `inclusive` within 3σ + `allowance` in every bin of x. `desk` has
/// the generator, and `run` is the script from POLINI to the events.
pub fn assert_matched_is_inclusive(desk: &Desk, run: &str, allowance: f64) {
    let bins = |scheme: &str, script: &str| -> Vec<[f64; 5]> {
        let script = format!("{script}polend\n");
        let run = desk
            .drive_after(
                &format!("POLDIS_SCHEME={scheme} POLDIS_RESULTS={scheme}.json"),
                &script,
            )
            .ok();
        assert!(!run.out.contains("BIASED"), "{}", run.out);
        let table = desk
            .poldis(&format!("show --format csv {scheme}.json"))
            .ok()
            .out;
        let names: Vec<&str> = table
            .lines()
            .find(|line| !line.starts_with('#'))
            .unwrap()
            .split(',')
            .collect();
        let columns = ["from", "a_ll", "a_ll_error", "a_1", "a_1_error"]
            .map(|name| names.iter().position(|&n| n == name).unwrap());
        let rows = table
            .lines()
            .map(|line| line.split(',').collect::<Vec<_>>());
        let is_first = |subset| ["A", "central"].contains(&subset);
        rows.filter(|row| row[0] == "x" && is_first(row[4]) && row[5].parse::<u64>().unwrap() > 100)
            .map(|row| columns.map(|k| row[k].parse().unwrap()))
            .collect()
    };
    let (matched, inclusive) = (bins("matched", run), bins("inclusive", run));
    assert!(matched.len() > 5 && matched.len() == inclusive.len());
    for (matched, inclusive) in matched.into_iter().zip(inclusive) {
        for (name, k) in [("A_LL", 1), ("A_1", 3)] {
            let miss = matched[k] - inclusive[k];
            let allowed = 3.0 * matched[k + 1] + allowance * inclusive[k].abs();
            println!(
                "x > {}: {name} misses by {:.2} of what is allowed",
                matched[0],
                miss.abs() / allowed
            );
            assert!(miss.abs() < allowed);
        }
    }
}

#[test]
fn matched_equals_inclusive_with_the_stand_in() {
    for settings in [
        "pollst(1)=3",
        "parl(8)=0.01, parl(9)=2, parl(2)=0",
        "lst(8)=0, pollst(1)=3, parl(1)=2",
    ] {
        let run = format!("{SMC_CUTS}&set {settings} /\npolini\n{LINIT}generate 150000\n");
        assert_matched_is_inclusive(&Desk::new(), &run, 0.02);
    }
}

#[test]
fn matched_leaves_first_order_events_the_papers_weight() {
    let weights = |scheme: u32| {
        let script = format!(
            "&set pollst(9)={scheme} /\npolini\n{EVENT}polasym\nshow\n&set lst(24)=1 /\npolasym\nshow\n"
        );
        let rows = drive(&script).ok().rows();
        for row in &rows {
            assert_near(
                &[polpar(row, 1, 1)[0] * polpar(row, 4, 4)[0]],
                polpar(row, 11, 11),
                1e-15,
            );
        }
        [0, 1].map(|k| polpar(&rows[k], 11, 11)[0])
    };
    let [paper, matched, inclusive] = [0, 1, 2].map(weights);
    assert!(
        paper[0] == matched[0]
            && (paper[1] - matched[1]).abs() > 1e-4
            && inclusive[0] == inclusive[1]
    );
}

#[test]
fn the_members_of_matched_are_those_of_inclusive() {
    let Some(set) = shared("lhapdf/NNPDFpol11_100") else {
        return;
    };
    let desk = Desk::new().with("POLDIS_POLARIZED", set);
    let [matched, inclusive] = ["matched", "inclusive"].map(|scheme| {
        let script = format!("{SMC_CUTS}polini\n{LINIT}generate 400000\nget 0 0\n");
        desk.drive_after(&format!("POLDIS_SCHEME={scheme}"), &script)
            .says(&["GRV-94 HO"])
            .rows()
            .remove(0)
    });
    assert!((matched[0] - inclusive[0]).abs() < 3.0 * matched[6] + 0.02 * inclusive[0]);
    assert!(
        inclusive[12] > 1e-4 && (matched[12] / inclusive[12] - 1.0).abs() < 0.1,
        "{matched:?} {inclusive:?}"
    );
}

#[test]
fn the_default_says_what_it_cannot_do() {
    let mends = ["POLDIS_SCHEME", "POLDIS_NUCLEON_SPINS"];
    let notes = |before: &str, settings: &str| {
        let script = format!("&set {settings} /\npolini\n{LINIT}generate 200\nsay END\npolend\n");
        let out = Desk::new().drive_after(before, &script).ok().out;
        let end: Vec<&str> = out.split("END").last().unwrap().lines().collect();
        mends.map(|mend| end.iter().filter(|line| line.contains(mend)).count())
    };
    assert_eq!(notes("", "lst(8)=0"), [0, 0]);
    assert_eq!(notes("", "lst(8)=12"), [1, 0]);
    assert_eq!(notes("", "lst(8)=0, pollst(1)=3"), [1, 0]);
    assert_eq!(notes("", "pollst(1)=3, parl(1)=2"), [2, 1]);
    assert_eq!(
        notes(
            "POLDIS_SCHEME=matched POLDIS_NUCLEON_SPINS=deuteron",
            "pollst(1)=3, parl(1)=2"
        ),
        [0, 0]
    );
}

#[test]
fn helium_3_is_a_polarized_neutron() {
    let a_ll = |before: &str, a: u32, z: u32| {
        let settings = format!("parl(1)={a}, parl(2)={z}, cut(1)=0.2, cut(2)=0.4, lst(8)=0");
        let script = format!(
            "&set {settings} /\npolini\nlinit 11 27.5 0 1\ngenerate 400000\nshow\nleptou\n"
        );
        let rows = Desk::new().drive_after(before, &script).ok().rows();
        [
            polpar(&rows[0], 17, 17)[0],
            polpar(&rows[0], 23, 23)[0],
            rows[1][62],
        ]
    };
    let ([p, _, sigma_p], [n, n_error, sigma_n]) = (a_ll("", 1, 1), a_ll("", 1, 0));
    let expected = (2.0 * -0.028 * p * sigma_p + 0.86 * n * sigma_n) / (2.0 * sigma_p + sigma_n);
    assert!(expected < -0.003 && a_ll("", 3, 2)[0] > 0.05);
    for scheme in ["paper", "matched"] {
        for spins in ["helium3", "-0.028,0.86"] {
            let [found, error, _] = a_ll(
                &format!("POLDIS_SCHEME={scheme} POLDIS_NUCLEON_SPINS={spins}"),
                3,
                2,
            );
            assert_near(&[found], &[expected], 3.0 * error.hypot(0.25 * n_error));
        }
    }
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let cases = [
        ("POLDIS_SCHEME=exact", "", "paper, matched or inclusive"),
        ("", "pollst(9)=3", "POLLST(9) = 3"),
        ("POLDIS_ORDER=nlo", "", "no meaning in the scheme paper"),
        (
            "POLDIS_TARGET_MASS=on",
            "",
            "no meaning in the scheme paper",
        ),
        ("POLDIS_NUCLEON_SPINS=helium3", "parl(1)=2", "A,Z = 3,2"),
        ("POLDIS_NUCLEON_SPINS=1,2", "", "POLDIS_NUCLEON_SPINS"),
        ("POLDIS_SCHEME=inclusive", "lst(24)=5", "heavy"),
        ("POLDIS_SCHEME=matched", "lst(24)=5", "heavy"),
        ("POLDIS_SCHEME=matched", "lst(20)=1", "LST(20) = 1"),
        ("POLDIS_SCHEME=matched", "lst(8)=9", "LST(8) = 9"),
        ("POLDIS_SCHEME=matched", "parl(8)=0", "PARL(8) = 0"),
        (
            "POLDIS_SCHEME=matched POLDIS_BEAM=11",
            "lst(23)=2",
            "neutral currents",
        ),
        (
            "POLDIS_SCHEME=inclusive POLDIS_BEAM=11 POLDIS_TARGET_MASS=on",
            "lst(23)=2",
            "target-mass",
        ),
        ("POLDIS_SCHEME=inclusive", "lst(23)=4", "needs the beam"),
    ];
    for (before, settings, words) in cases {
        Desk::new()
            .drive_after(
                before,
                &format!("{EVENT}&set {settings} /\npolini\npolasym\n"),
            )
            .refused(&[words]);
    }
}

#[test]
fn a_matched_sample_measures_its_own_miss() {
    let desk = Desk::new();
    desk.drive(&format!(
        "{SMC_CUTS}&set parl(8)=0.1, parl(9)=10, cut(2)=0.006 /\npolini\n{LINIT}record events 20000\n"
    ))
    .ok();
    let results = |name: &str, choices: &str| {
        desk.poldis(&format!(
            "weigh events {choices} -o /dev/null --results {name}.json"
        ))
        .ok();
        desk.poldis(&format!("show {name}.json")).ok()
    };
    let right = results("right", "--scheme matched --cutoffs 0.1,10,parton");
    assert!(!right.out.contains("BIASED"));

    // The banner's two numbers are this sample's mean, and that of the scheme inclusive.
    let wrong = results("wrong", "--scheme matched --cutoffs 0.04,4,parton");
    let inclusive = results("inclusive", "--scheme inclusive");
    let banner = wrong.out.split_whitespace().collect::<Vec<_>>().join(" ");
    let column = if banner.contains("give A_1") { 2 } else { 0 };
    let [found, predicted] = [&wrong, &inclusive].map(|run| run.line("A ")[column]);
    assert!(
        banner.contains("For 0.003 < x < 0.006 they give"),
        "{banner}"
    );
    assert!(banner.contains(&format!("= {found:.3e} +-")), "{banner}");
    assert!(
        banner.contains(&format!("prediction is {predicted:.3e}")),
        "{banner}"
    );
    let merged = desk.poldis("merge -o merged.json wrong.json").ok();
    assert!(merged.err.contains("miss the prediction"));
    desk.sh("$B/bin/poldis plot merged.json -o a.svg && cat a.svg")
        .says(&["MAY BE BIASED"]);
}

#[test]
fn no_scheme_leaves_a_floating_point_flag() {
    for variables in [
        "POLDIS_SCHEME=inclusive",
        "POLDIS_SCHEME=matched",
        "POLDIS_SCHEME=matched POLDIS_TARGET_MASS=on",
    ] {
        let script =
            format!("polini\n{EVENT}repeat 2\n&set lst(22)=2, lst(24)=1 /\nrepeat 2\npolend\n");
        // gfortran's STOP names those that are raised.
        assert_eq!(
            Desk::new().drive_after(variables, &script).ok().err,
            "",
            "{variables}"
        );
    }
}
