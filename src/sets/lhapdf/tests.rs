use super::*;
use crate::testing::{Random, fuzz_rounds, shared};
use std::path::{Path, PathBuf};

/// (set, x, Q², flavour, x·f) of member 0, from neopdf-hep.
#[rustfmt::skip]
const NEOPDF: [(&str, f64, f64, i32, f64); 13] = [
    ("DSSV_REP_LHAPDF6", 1.1e-05, 1.03, 2, 6.651898145e-03),
    ("DSSV_REP_LHAPDF6", 0.0123, 1.95, 0, 2.039495244e-02),
    ("DSSV_REP_LHAPDF6", 0.0123, 1.97, 0, 2.064614452e-02),
    ("DSSV_REP_LHAPDF6", 0.3, 22.0, 1, -8.001269441e-02),
    ("DSSV_REP_LHAPDF6", 0.3, 23.0, -2, -3.993015102e-03),
    ("DSSV_REP_LHAPDF6", 0.97, 99000.0, 2, 1.467838102e-05),
    ("NNPDFpol11_100", 0.0345, 7.7, 3, -1.440275653e-02),
    ("NNPDFpol11_100", 0.61, 1.1, 0, 2.826978922e-02),
    ("JAM25-PPDF_proton_nlo", 0.2, 4.4, -1, -1.850907399e-02),
    ("JAM25-PPDF_proton_nlo", 0.002, 300.0, 4, -9.896466734e-04),
    ("JAM25-PDF_proton_nlo", 0.15, 1.4, -3, 1.821510925e-02),
    ("JAM25-PDF_proton_nlo", 0.15, 1.4, 3, 1.396718259e-02),
    ("JAM20-SIDIS_PDF_proton_nlo", 0.45, 55.0, 1, 7.876589192e-02),
];

#[test]
fn published_sets_match_neopdf() {
    for (name, x, q2, flavour, expected) in NEOPDF {
        let Some(path) = shared(&format!("lhapdf/{name}")) else {
            return;
        };
        let central = Central::read(&Directory::find(path.to_str().unwrap()).unwrap()).unwrap();
        assert!(
            (central.xf(x, q2)[flavour] / expected - 1.0).abs() < 1e-6,
            "{name} {x} {q2}"
        );
    }
}

#[test]
fn published_sets_load_only_in_their_own_role() {
    let sets = [
        ("NNPDFpol11_100", 5),
        ("DSSV_REP_LHAPDF6", 5),
        ("JAM25-PPDF_proton_nlo", 10),
        ("JAM25-PDF_proton_nlo", 0),
        ("JAM20-SIDIS_PDF_proton_nlo", 0),
    ];
    for (name, members) in sets {
        let Some(path) = shared(&format!("lhapdf/{name}")) else {
            return;
        };
        match (
            Set::load(path.to_str().unwrap()),
            load_unpolarized(path.to_str().unwrap()),
        ) {
            (Ok(set), Err(error)) => {
                assert!(
                    set.ensemble.members.len() == members
                        && error.to_string().contains("it is polarized")
                )
            }
            (Err(error), Ok(_)) => {
                assert!(members == 0 && error.to_string().contains("it is unpolarized"))
            }
            (polarized, partner) => panic!("{name}: {:?} and {:?}", polarized.err(), partner.err()),
        }
    }
}

/// Bilinear in ln x and ln Q², which the rule reproduces exactly.
fn plane(x: f64, q2: f64) -> f64 {
    -0.01 * x.ln() * (1.0 + q2.ln())
}

/// Two subgrids that meet at Q = 2, where the gluon doubles. Δu is `factor`·[`plane`].
fn member_text(factor: f64) -> String {
    member_on(
        factor,
        &[1e-3, 0.01, 0.3, 0.5, 1.0],
        [&[1.0, 2.0], &[2.0, 3.0, 10.0, 50.0]],
    )
}

fn line(knots: &[f64]) -> String {
    knots.iter().map(|knot| format!("{knot} ")).collect()
}

fn member_on(factor: f64, x: &[f64], blocks: [&[f64]; 2]) -> String {
    let mut text = String::from("PdfType: central\nFormat: lhagrid1\n---\n");
    for (jump, scales) in [1.0, 2.0].into_iter().zip(blocks) {
        text += &format!("{}\n{}\n21 22 2 1 -1 -2 3 -3\n", line(x), line(scales));
        for &x in x {
            scales.iter().for_each(|q| {
                text += &format!(
                    "{:e} 7 {:e} 0 0 0 0 0\n",
                    jump * plane(x, q * q),
                    factor * plane(x, q * q)
                )
            });
        }
        text += "---\n";
    }
    text
}

fn write_set(root: &Path, info: &str, factors: &[(usize, f64)]) -> PathBuf {
    let directory = root.join("renamed");
    std::fs::create_dir(&directory).unwrap();
    std::fs::write(directory.join("Toy.info"), info).unwrap();
    for &(index, factor) in factors {
        std::fs::write(
            directory.join(format!("Toy_{index:04}.dat")),
            member_text(factor),
        )
        .unwrap();
    }
    directory
}

fn toy(info: &str, factors: &[(usize, f64)]) -> Result<Set> {
    let root = tempfile::tempdir().unwrap();
    Set::load(write_set(root.path(), info, factors).to_str().unwrap())
}

#[test]
fn interpolates_within_subgrids_and_freezes_outside() {
    let set = toy("ErrorType: replicas", &[(0, 1.0)]).unwrap();
    let cases = [
        (0.02, 3.9, plane(0.02, 3.9)),
        (0.4, 4.0, 2.0 * plane(0.4, 4.0)),
        (0.9, 77.0, 2.0 * plane(0.9, 77.0)),
        (1e-6, 0.1, plane(1e-3, 1.0)),
        (0.1, 1e9, 2.0 * plane(0.1, 2500.0)),
    ];
    for (x, q2, expected) in cases {
        assert!(
            (set.central.xf(x, q2)[0] - expected).abs() < 1e-14,
            "{x} {q2}"
        );
    }
    assert!(set.central.range().excludes(1e-6, 2.0) && !set.central.range().excludes(0.1, 2.0));
}

#[test]
fn members_share_the_central_stencil() {
    let factors: Vec<(usize, f64)> = (0..137).map(|k| (k, 1.0 + 0.1 * k as f64)).collect();
    let set = toy("ErrorType: replicas", &factors).unwrap();
    let mut sums = Rows::zeros(1, 137);
    set.add_members(
        0.05,
        20.0,
        &Flavours::from_fn(|own| if own == 2 { 2.0 } else { 0.0 }),
        sums.row_mut(0),
    );
    for (sum, (_, factor)) in sums.numbers(0).zip(factors) {
        assert!((sum / (2.0 * factor * plane(0.05, 20.0)) - 1.0).abs() < 1e-6);
    }
}

#[test]
fn uncertainty_follows_the_error_type() {
    let all = [(0, 1.0), (1, 4.0), (2, -2.0), (3, 5.0), (4, -3.0)];
    let uncertainty = |info: &str, factors: &[(usize, f64)]| {
        let ensemble = toy(info, factors).unwrap().ensemble;
        let values: Vec<f64> = ensemble.members.iter().map(|&k| all[k].1).collect();
        (ensemble.uncertainty(&values), ensemble.shortfall())
    };
    let close = |found: Option<f64>, expected: f64| {
        assert!(
            (found.unwrap() - expected).abs() < 1e-6,
            "{found:?} for {expected}"
        )
    };
    close(
        uncertainty("ErrorType: replicas\nErrorConfLevel: 90", &all).0,
        (50.0f64 / 3.0).sqrt(),
    );
    close(uncertainty("ErrorType: hessian", &all).0, 5.0);
    close(
        uncertainty(" ErrorType: 'hessian'\r\nErrorConfLevel: 90", &all).0,
        5.0 / 1.644_853_6,
    );
    close(uncertainty("ErrorType: symmhessian", &all).0, 50f64.sqrt());
    close(
        uncertainty("ErrorType: hessian+as\nNumMembers: 5", &all).0,
        3.0,
    );
    // Member 1 has lost its twin.
    let (partial, shortfall) = uncertainty(
        "ErrorType: hessian\nNumMembers: 5",
        &[all[0], all[1], all[3], all[4]],
    );
    close(partial, 4.0);
    assert!(shortfall.unwrap().contains("TOO SMALL"));
    assert_eq!(uncertainty("ErrorType: replicas", &all[..2]).0, None);
}

#[test]
fn unusable_sets_are_refused() {
    let refusal = |info, factors| toy(info, factors).err().unwrap().to_string();
    assert!(refusal("ErrorType: replicas", &[(1, 1.0)]).contains("Toy_0000.dat"));
    assert!(refusal("Interpolator: spline", &[(0, 1.0)]).contains("\"spline\""));
    assert!(
        refusal("ErrorType: hessian\nErrorConfLevel: 0.9", &[(0, 1.0)])
            .contains("must be a percentage")
    );
    assert!(refusal("Particle: neutron", &[(0, 1.0)]).contains("Particle"));
    assert!(refusal("", &[(0, 0.0)]).contains("only zeros for u and d"));
    assert!(refusal("Particle: 211", &[(0, 1.0)]).contains("Particle"));
    assert!(refusal("QMax: 316", &[(0, 1.0)]).contains("ends at Q = 50"));
    assert!(
        Set::load("NoSuchSet")
            .err()
            .unwrap()
            .to_string()
            .contains("/usr/share/LHAPDF/NoSuchSet")
    );
}

#[test]
fn a_damaged_member_is_refused_with_its_line() {
    let text = member_text(1.0);
    let refusal = |text: &str| {
        Member::parse(Path::new("m.dat"), text, Rule::LOG_CUBIC)
            .err()
            .unwrap()
            .to_string()
    };
    assert!(refusal(&text.replacen(" 7 ", " x ", 1)).starts_with("m.dat, line 7:"));
    assert!(refusal(&text.replacen(" 7 ", " ", 1)).contains("line 7: 7 numbers for 8"));
    assert!(refusal(&text.replacen("0.3 0.5", "0.5 0.3", 1)).contains("ascending"));
    assert!(refusal(&text[..text.len() - 4]).contains("ends here"));
}

#[test]
fn fuzzed_members_are_refused_or_finite() {
    let (mut random, text) = (Random::new(5), member_text(1.0));
    let sound = Member::parse(Path::new("m.dat"), &text, Rule::LOG_CUBIC).unwrap();
    for _ in 0..fuzz_rounds(3000) {
        let mutant = random.mutate(&text);
        let rule = Rule {
            logarithmic: random.below(2) == 0,
            cubic: random.below(2) == 0,
        };
        if let Ok(member) = Member::parse(Path::new("m.dat"), &mutant, rule) {
            assert!(
                member
                    .on_knots_of(&sound)
                    .iter()
                    .all(|xf| xf.0.iter().all(|v| v.is_finite())),
                "{mutant}"
            );
            let xf =
                Central(member).xf(random.log_uniform(1e-5, 1.0), random.log_uniform(0.1, 1e5));
            assert!(xf.0.iter().all(|v| v.is_finite()), "{mutant}");
        }
    }
}

const CURVED_X: [f64; 6] = [1e-3, 0.01, 0.1, 0.3, 0.5, 1.0];
const CURVED_Q: [&[f64]; 2] = [&[1.0, 1.5, 2.0], &[2.0, 3.0, 10.0, 50.0]];

/// Δu = √x (1 − x)³ Q^0.3, which no rule reproduces.
fn curved(head: &str, x: &[f64], blocks: &[&[f64]]) -> String {
    let mut text = format!("PdfType: central\n{head}---\n");
    for q in blocks {
        text += &format!("{}\n{}\n1 2 -1 -2 3 -3 21\n", line(x), line(q));
        for (x, q) in x.iter().flat_map(|x| q.iter().map(move |q| (x, q))) {
            text += &format!(
                "-0.1 {:e} 0 0 0 0 0\n",
                x.sqrt() * (1.0 - x).powi(3) * q.powf(0.3)
            );
        }
        text += "---\n";
    }
    text
}

/// `suffix` follows the directory's name.
fn set_of(info: &str, members: &[String], suffix: &str) -> Result<Set> {
    let root = tempfile::tempdir().unwrap();
    let directory = write_set(root.path(), info, &[]);
    for (index, text) in members.iter().enumerate() {
        std::fs::write(directory.join(format!("Toy_{index:04}.dat")), text).unwrap();
    }
    Set::load(&format!("{}{suffix}", directory.display()))
}

#[test]
fn every_interpolator_gives_lhapdfs_values() {
    // From LHAPDF 6.5.2.
    let logcubic = [
        5.112241441301e-2,
        2.708045060091e-1,
        3.405210611746e-1,
        1.200615410241e-1,
    ];
    let log = [
        5.339059609071e-2,
        2.497659462228e-1,
        3.222166744925e-1,
        1.291961792847e-1,
    ];
    let cubic = [
        4.035415446608e-2,
        2.867045107281e-1,
        3.404647237333e-1,
        1.451338397634e-1,
    ];
    let linear = [
        4.001065631549e-2,
        2.563378081260e-1,
        2.392319779662e-1,
        1.277063071489e-1,
    ];
    let plain = curved("", &CURVED_X, &CURVED_Q);
    let cases = [
        ("", plain.clone(), logcubic),
        ("", curved("", &CURVED_X, &[&CURVED_Q.concat()]), logcubic),
        ("Interpolator: log", plain.clone(), log),
        ("Interpolator: Cubic", plain.clone(), cubic),
        ("Interpolator: linear", plain, linear),
        (
            "Interpolator: cubic",
            curved("Interpolator: log\n", &CURVED_X, &CURVED_Q),
            log,
        ),
    ];
    let mut fingerprints = std::collections::BTreeSet::new();
    for (info, member, expected) in cases {
        let set = set_of(info, &[member], "").unwrap();
        for ((x, q2), expected) in [(0.002, 1.3), (0.2, 3.9), (0.05, 30.0), (0.7, 900.0)]
            .into_iter()
            .zip(expected)
        {
            assert!(
                (set.central.xf(x, q2)[2] - expected).abs() < 1e-12,
                "{info} {x} {q2}"
            );
        }
        fingerprints.insert(set.identity.fingerprint);
    }
    // Jobs with different rules must not merge.
    assert!(fingerprints.len() >= 4);
}

#[test]
fn core_members_are_counted_as_lhapdf_counts_them() {
    let ten: Vec<(usize, f64)> = (0..10).map(|k| (k, 1.0 + k as f64)).collect();
    // The first four from LHAPDF 6.5.2.
    let cases = [
        ("symmhessian+$mc", 10, 9, ""),
        ("symmhessian+as", 10, 8, ""),
        ("symmhessian+as*mb # the usual", 10, 6, ""),
        ("replicas+#a*#b*#c+as", 10, 5, ""),
        ("replicas", 9, 10, ""),
        ("symmhessian", 9, 9, "beyond its NumMembers of 9"),
        ("replicas+as", 9, 7, "beyond its NumMembers of 9"),
        (
            "custom",
            10,
            1,
            "\"custom\", not replicas, hessian or symmhessian, so there is no density uncertainty",
        ),
    ];
    for (error_type, size, core, caveat) in cases {
        let set = toy(
            &format!("Particle: <particle>\nNumMembers: {size}\nErrorType: {error_type}"),
            &ten,
        )
        .unwrap();
        assert_eq!(
            (&set.ensemble.members, set.ensemble.published),
            (&(0..core).collect(), core),
            "{error_type}"
        );
        assert!(
            set.identity.caveats.concat().contains(caveat)
                && set.identity.caveats.is_empty() == caveat.is_empty()
        );
        assert_eq!(
            set.ensemble.uncertainty(&vec![1.0; core]).is_some(),
            core > 1
        );
    }
}

#[test]
fn a_named_member_stands_alone() {
    let members = [1.0, 3.0, 5.0].map(member_text);
    let set = set_of("ErrorType: replicas", &members, "/2").unwrap();
    assert!((set.central.xf(0.05, 20.0)[2] - 5.0 * plane(0.05, 20.0)).abs() < 1e-14);
    assert_eq!(
        (set.identity.name.as_str(), set.ensemble.members.len()),
        ("Toy/2", 1)
    );
    assert_eq!(
        set_of("ErrorType: replicas", &members, "/0")
            .unwrap()
            .ensemble
            .members
            .len(),
        3
    );
    assert!(
        set_of("", &members, "/3")
            .err()
            .unwrap()
            .to_string()
            .contains("lacks member 3")
    );
}

#[test]
fn a_member_with_other_knots_keeps_its_values_and_its_threshold() {
    let x = [1e-4, 0.02, 0.2, 0.6, 1.0];
    let other = member_on(3.0, &x, [&[0.9, 1.3, 2.0], &[2.0, 7.0, 60.0]]);
    let set = set_of("ErrorType: replicas", &[member_text(1.0), other], "").unwrap();
    assert!(set.identity.caveats.concat().contains("other knots"));
    for (x, q2, flavour, factor) in [
        (0.05, 20.0, 2, 3.0),
        (0.4, 3.99, 0, 1.0),
        (0.4, 4.01, 0, 2.0),
    ] {
        let mut sums = Rows::zeros(1, 2);
        set.add_members(
            x,
            q2,
            &Flavours::from_fn(|own| if own == flavour { 1.0 } else { 0.0 }),
            sums.row_mut(0),
        );
        assert!(
            (sums.numbers(0).nth(1).unwrap() / (factor * plane(x, q2)) - 1.0).abs() < 1e-6,
            "{x} {q2}"
        );
    }
    let cut = curved("", &CURVED_X, &CURVED_Q[..1]);
    let error = set_of("ErrorType: replicas", &[member_text(1.0), cut], "")
        .err()
        .unwrap()
        .to_string();
    assert!(error.contains("Toy_0001.dat: the grid ends at Q = 2"));
}

#[test]
fn a_set_that_does_not_separate_flavours_is_refused() {
    let with = |codes| member_text(1.0).replace("21 22 2 1 -1 -2 3 -3", codes);
    let refusal = |members: &[String]| {
        set_of("ErrorType: replicas", members, "")
            .err()
            .unwrap()
            .to_string()
    };
    // As in JAM15.
    assert!(
        refusal(&[with("21 22 902 901 903 904 905 906")])
            .contains("no column for u, d, ubar, dbar")
    );
    assert!(refusal(&[with("21 22 2 1 901 902 3 -3")]).contains("no column for ubar, dbar"));
    assert!(
        refusal(&[member_text(1.0), with("21 22 2 1 -1 -2 3 4")])
            .contains("_0001.dat: has no column for the parton -3")
    );
    let without_gluon = set_of("", &[with("4 22 2 1 -1 -2 3 -3")], "").unwrap();
    assert_eq!(
        without_gluon.identity.caveats,
        ["it has no column for g, taken as zero"]
    );
}

#[test]
fn fingerprints_are_those_in_existing_results_files() {
    let Some(path) = shared("lhapdf/DSSV_REP_LHAPDF6") else {
        return;
    };
    assert_eq!(
        Set::load(path.to_str().unwrap())
            .unwrap()
            .identity
            .fingerprint,
        0x60c8_26bb_1988_f11a
    );
}
