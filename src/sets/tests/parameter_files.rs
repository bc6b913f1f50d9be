//! A user's own parameter file.

use super::polarized;
use crate::error::Result;
use crate::sets::catalog::PolarizedSet;
use crate::sets::paper::parameters::PolarizedParameters;
use crate::testing::{Random, fuzz_rounds};
use std::path::Path;

const GS96: &str = include_str!("../../../data/gs96_lo.txt");
const GRSV: &str = include_str!("../../../data/grsv96_nlo.txt");

fn load(text: &str) -> Result<PolarizedSet> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("mine.txt");
    std::fs::write(&path, text).unwrap();
    PolarizedSet::from_parameter_file(&path)
}

#[test]
fn a_resaved_copy_is_the_same_set() {
    let resaved = format!(
        "\u{feff}{}",
        GS96.replace('\n', " \r\n")
            .replace("eta=0.823", "eta = 8.23D-1")
            .replace("a=0.520", "\ta=.52")
    );
    let (copy, built_in) = (load(resaved.trim_end()).unwrap(), polarized(2, &[]));
    assert_eq!(copy.grid.xdf(0.1, 7.0), built_in.grid.xdf(0.1, 7.0));
    assert_eq!(copy.identity.fingerprint, built_in.identity.fingerprint);
}

#[test]
fn an_input_comes_back_at_its_scale() {
    let set = load(
        "name: toy\npartner: 5005\norder: nlo\nq2_input: 1\nlambda: 0.2\n[subset only]\nuv: eta=0.5 a=1 b=3\n\
         dv: 0\nsea: 0\nubar: norm=0.1 a=0.5 b=7 + norm=0.2 a=1 b=7\ng: norm=2 a=1 b=5 rho=-1",
    );
    let (x, [xdf, second, _]) = (0.1f64, set.unwrap().grid.xdf(0.1, 1.0));
    let ubar = (0.1 * x.sqrt() + 0.2 * x) * 0.9f64.powi(7);
    for (ours, expected) in [
        (xdf[-2], ubar),
        (xdf[2] - ubar, 2.0 * x * 0.729),
        (xdf[1], 0.0),
        (xdf[0], 2.0 * x * 0.59049 * (1.0 - x.sqrt())),
    ] {
        assert!((ours - expected).abs() < 1e-8, "{ours} for {expected}");
    }
    assert_eq!(second, Default::default());
}

#[test]
fn mistakes_are_named_with_their_line() {
    let cases = [
        ("order:      LO", "order: NNLO", "line 9: order is \"NNLO\""),
        ("order:      LO", "ordre: LO", "line 9: \"ordre\" is no key"),
        (
            "q2_input:   4",
            "q2_input: 4,0",
            "line 10: \"4,0\" is not a number",
        ),
        (
            "q2_input:   4",
            "q2_input: 0.05",
            "line 11: lambda = 0.2322 is too large",
        ),
        (" 0.0778", "", "line 11: lambda needs 4"),
        ("2.25 20.25", "20.25 2.25", "line 12: thresholds"),
        ("partner:    5005", "", "no line \"partner: ...\""),
        (
            "eta=0.823   a=0.578",
            "eta=0.823 a=0",
            "line 16: the first moment",
        ),
        (
            "eta=0.823   a=0.578",
            "norm=1 a=-0.9",
            "line 16: the density may not rise",
        ),
        ("a=0.578 b=3.73", "a=0.578", "line 16: a term needs both"),
        ("gamma=9.38", "gama=9.38", "line 16: at \"gama\""),
        ("gamma=9.38", "times=other", "line 16: no shape \"other\""),
        (
            "dv:  eta=-0.303  a=0.666",
            "uv: eta=1 a=1",
            "line 17: \"uv\" was already given on line 16",
        ),
        ("eta=1.9 ", "eta=1e300 ", "exceed 1e6"),
        (
            "[subset C]",
            "[subset C]\nuv: 0\ndv: 0\nsea: 0\ng: 0\n[subset D]",
            "three subsets",
        ),
    ];
    for (old, new, expected) in cases {
        let error = load(&GS96.replacen(old, new, 1)).err().unwrap().to_string();
        assert!(
            error.contains("mine.txt") && error.contains(expected),
            "{error}"
        );
    }
    assert!(load("").is_err());
    assert!(
        load(&"#".repeat(2 << 20))
            .err()
            .unwrap()
            .to_string()
            .contains("1 MiB")
    );
}

#[test]
fn nested_shapes_cannot_explode() {
    let chain: String = (1..40)
        .map(|k| format!("s{k}: norm=1 rho=1 gamma=1 times=s{}\n", k - 1))
        .collect();
    let error = load(&GRSV.replace(
        "[shapes]\n",
        &format!("[shapes]\ns0: norm=1 a=1 b=1\n{chain}"),
    ))
    .err()
    .unwrap();
    assert!(error.to_string().contains("more than the 64 terms"));
}

#[test]
fn fuzzed_files_are_refused_or_finite() {
    let (mut random, path) = (Random::new(8), Path::new("mine.txt"));
    let uncommented = [GS96, GRSV].map(|text| {
        text.lines()
            .filter(|line| !line.starts_with('#'))
            .collect::<Vec<_>>()
            .join("\n")
    });
    for round in 0..fuzz_rounds(4000) {
        let mutant = random.mutate(&uncommented[round % 2]);
        // Evolution is the slow part, so only some of the files that parse get that far.
        if let Ok(parameters) = PolarizedParameters::parse(path, &mutant)
            && random.below(8) == 0
            && let Ok(grid) = parameters.grid(path)
        {
            assert!(
                grid.xdf(0.3, 5.0)
                    .iter()
                    .flat_map(|f| f.0)
                    .all(f64::is_finite),
                "{mutant}"
            );
        }
    }
}
