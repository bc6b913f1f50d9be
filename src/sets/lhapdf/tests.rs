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
        let Some(path) = shared(&format!("lhapdf/{name}")) else { return };
        let central = Central::read(&Directory::find(path.to_str().unwrap()).unwrap()).unwrap();
        assert!((central.xf(x, q2)[flavour] / expected - 1.0).abs() < 1e-6, "{name} {x} {q2}");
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
        let Some(path) = shared(&format!("lhapdf/{name}")) else { return };
        match (Set::load(path.to_str().unwrap()), load_unpolarized(path.to_str().unwrap())) {
            (Ok(set), Err(error)) => {
                assert!(set.ensemble.members.len() == members && error.to_string().contains("it is polarized"))
            }
            (Err(error), Ok(_)) => assert!(members == 0 && error.to_string().contains("it is unpolarized")),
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
    let mut text = String::from("PdfType: central\nFormat: lhagrid1\n---\n");
    for (jump, scales) in [(1.0, &[1.0, 2.0][..]), (2.0, &[2.0, 3.0, 10.0, 50.0])] {
        text +=
            &format!("1e-3 0.01 0.3 0.5 1\n{}\n21 22 2\n", scales.iter().map(|q| format!("{q} ")).collect::<String>());
        for x in [1e-3, 0.01, 0.3, 0.5, 1.0] {
            scales
                .iter()
                .for_each(|q| text += &format!("{:e} 7 {:e}\n", jump * plane(x, q * q), factor * plane(x, q * q)));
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
        std::fs::write(directory.join(format!("Toy_{index:04}.dat")), member_text(factor)).unwrap();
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
        assert!((set.central.xf(x, q2)[0] - expected).abs() < 1e-14, "{x} {q2}");
    }
    assert!(set.central.range().excludes(1e-6, 2.0) && !set.central.range().excludes(0.1, 2.0));
}

#[test]
fn members_share_the_central_stencil() {
    let factors: Vec<(usize, f64)> = (0..137).map(|k| (k, 1.0 + 0.1 * k as f64)).collect();
    let set = toy("ErrorType: replicas", &factors).unwrap();
    let mut sums = vec![0.0; 137];
    set.add_members(&set.central.stencil(0.05, 20.0), 2, 2.0, &mut sums);
    for (sum, (_, factor)) in sums.into_iter().zip(factors) {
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
        assert!((found.unwrap() - expected).abs() < 1e-6, "{found:?} for {expected}")
    };
    close(uncertainty("ErrorType: replicas\nErrorConfLevel: 90", &all).0, (50.0f64 / 3.0).sqrt());
    close(uncertainty("ErrorType: hessian", &all).0, 5.0);
    close(uncertainty(" ErrorType: 'hessian'\r\nErrorConfLevel: 90", &all).0, 5.0 / 1.644_853_6);
    close(uncertainty("ErrorType: symmhessian", &all).0, 50f64.sqrt());
    close(uncertainty("ErrorType: hessian+as\nNumMembers: 5", &all).0, 3.0);
    // Member 1 has lost its twin.
    let (partial, shortfall) = uncertainty("ErrorType: hessian\nNumMembers: 5", &[all[0], all[1], all[3], all[4]]);
    close(partial, 4.0);
    assert!(shortfall.unwrap().contains("TOO SMALL"));
    assert_eq!(uncertainty("ErrorType: replicas", &all[..2]).0, None);
}

#[test]
fn unusable_sets_are_refused() {
    let refusal = |info, factors| toy(info, factors).err().unwrap().to_string();
    assert!(refusal("ErrorType: replicas", &[(1, 1.0)]).contains("Toy_0000.dat"));
    assert!(refusal("ErrorType: guess", &[(0, 1.0), (1, 1.0)]).contains("\"guess\""));
    assert!(refusal("Particle: 211", &[(0, 1.0)]).contains("Particle"));
    assert!(refusal("QMax: 316", &[(0, 1.0)]).contains("ends at Q = 50"));
    assert!(Set::load("NoSuchSet").err().unwrap().to_string().contains("/usr/share/LHAPDF/NoSuchSet"));
}

#[test]
fn a_damaged_member_is_refused_with_its_line() {
    let text = member_text(1.0);
    let refusal = |text: &str| Member::parse(Path::new("m.dat"), text).err().unwrap().to_string();
    assert!(refusal(&text.replacen(" 7 ", " x ", 1)).starts_with("m.dat, line 7:"));
    assert!(refusal(&text.replacen(" 7 ", " ", 1)).contains("line 7: 2 numbers for 3"));
    assert!(refusal(&text.replacen("0.3 0.5", "0.5 0.3", 1)).contains("ascending"));
    assert!(refusal(&text[..text.len() - 4]).contains("ends here"));
}

#[test]
fn fuzzed_members_are_refused_or_finite() {
    let (mut random, text) = (Random::new(5), member_text(1.0));
    for _ in 0..fuzz_rounds(3000) {
        let mutant = random.mutate(&text);
        if let Ok(member) = Member::parse(Path::new("m.dat"), &mutant) {
            let xf = Central(member).xf(random.log_uniform(1e-5, 1.0), random.log_uniform(0.1, 1e5));
            assert!(xf.0.iter().all(|v| v.is_finite()), "{mutant}");
        }
    }
}
