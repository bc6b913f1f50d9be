//! `poldis predict`.

use crate::columns::column;
use crate::reference_data::shared;
use crate::support::*;
use poldis::{Options, Predictor, Settings};

const POINTS: &str = "bin x q2 y\n1 0.01 3 0.6\n2 0.3 20 0.2\n";
const POLARIZED: [&str; 7] = ["g1", "g2", "a1", "a2", "a_ll", "a_perp", "a_n"];

fn predict(desk: &Desk, table: &str, flags: &str) -> Run {
    desk.write("t", table);
    desk.poldis(&format!("predict t {flags}"))
}

#[test]
fn each_column_is_the_librarys_number_of_that_name() {
    let desk = Desk::new();
    for choices in [
        [("target-mass", "on"), ("order", "lo")],
        [("exchange", "nc"), ("beam", "-11")],
    ] {
        let (mut settings, mut options) = (Settings::default(), Options::default());
        settings.target_a = 2.0;
        choices
            .iter()
            .for_each(|(keyword, value)| options.set(keyword, value).unwrap());
        let p = Predictor::new(&settings, &options)
            .unwrap()
            .predict(0.3, 20.0, 0.2);
        let flags = choices
            .map(|(keyword, value)| format!("--{keyword}={value}"))
            .join(" ");
        let out = predict(&desk, POINTS, &format!("--target 2,1 {flags}"))
            .ok()
            .out;
        assert!(out.starts_with(
            "bin x q2 y f1 f2 fl r d a_l g1_1 g2_1 a1_1 a2_1 a_ll_1 a_perp_1 a_n_1 g1_2 "
        ));
        assert!(out.lines().next().unwrap().ends_with(" a_n_3 skip"));
        assert_eq!(
            ["f1", "f2", "fl", "r", "d", "a_l"].map(|name| column(&out, name)[1]),
            [p.f1, p.f2, p.fl, p.r, p.d, p.a_l]
        );
        let found =
            POLARIZED.map(|name| [1, 2, 3].map(|k| column(&out, &format!("{name}_{k}"))[1]));
        assert_eq!(found, [p.g1, p.g2, p.a1, p.a2, p.a_ll, p.a_perp, p.a_n]);
    }
    // At leading order, D = y(2 − y)/(1 + (1 − y)²). GRSV has two subsets.
    let out = predict(&desk, POINTS, "--polarized 4").ok().out;
    assert_near(&column(&out, "d"), &[0.84 / 1.16, 0.36 / 1.64], 1e-12);
    assert!(out.lines().next().unwrap().ends_with(" a_n_2 skip"));
}

#[test]
fn a_set_with_members_adds_their_spread() {
    let Some(sets) = shared("lhapdf") else { return };
    let (desk, partner) = (
        Desk::new().with("LHAPDF_DATA_PATH", sets),
        "--unpolarized JAM25-PDF_proton_nlo",
    );
    let out = predict(
        &desk,
        POINTS,
        &format!("--polarized JAM25-PPDF_proton_nlo {partner}"),
    )
    .ok()
    .out;
    assert!(
        out.lines()
            .next()
            .unwrap()
            .ends_with("a_n_1 g1_err g2_err a1_err a2_err a_ll_err a_perp_err a_n_err skip")
    );
    let [g1, f1, a1, d, a_ll] =
        ["g1_err", "f1", "a1_err", "d", "a_ll_err"].map(|name| column(&out, name)[0]);
    assert!(g1 > 0.0);
    assert_near(&[a1, a_ll], &[g1 / f1, d * g1 / f1], 1e-5 * a1);
}

#[test]
fn what_has_no_prediction_or_contradicts_the_flags_is_told() {
    let desk = Desk::new();
    let run = predict(&desk, &format!("{POINTS}3 1.5 3 0.5\n4 0.1 0.01 0.5\n"), "").ok();
    assert_eq!(column(&run.out, "skip"), [0.0, 0.0, 3.0, 0.0]);
    let words = [
        "passed over: bin",
        "1  skipped, because x, y or Q2",
        "1  outside the polarized set's range",
    ];
    assert!(
        words.iter().all(|word| run.err.contains(word)),
        "{}",
        run.err
    );
    predict(&desk, "x q2 y\n1.5 3 0.5\n", "-o out").refused(&["all its points are skipped"]);
    predict(&desk, &format!("{POINTS}3 0.1 ? 0.5\n"), "-o out").refused(&["line 4: q2 is \"?\""]);
    predict(&desk, "x q2\n0.1 3\n", "-o out").refused(&["must name the columns x, q2, y"]);
    assert!(!desk.path("out").exists());
    assert!(
        predict(&desk, POINTS.trim_end(), "")
            .ok()
            .err
            .contains("line 3: the last line has no end")
    );

    let neutron = "x q2 y nucleon\n0.05 5 0.5 2112\n";
    predict(&desk, neutron, "").refused(&["line 2", "--target"]);
    assert!(column(&predict(&desk, neutron, "--target 1,0").ok().out, "g1_1")[0] < 0.0);
    predict(&desk, "x q2 y lst23\n0.3 2000 0.5 2\n", "").refused(&["line 2", "--exchange"]);
    predict(&desk, POINTS, "--exchange cc").refused(&["needs the beam"]);
}
