//! Checks of the physics against values that were calculated without poldis. They need no
//! reference data and use only the public interface. `make test-mutations` shows that they notice
//! a wrong sign or factor.
//!
//! The structure functions are those of two toy sets, which the tests write as LHAPDF6 grids. Their
//! expected values come from a separate Python program, which applies scipy's adaptive quadrature
//! to the formulae of the toy sets themselves, with no grid. The published formulae in that program
//! are model-recalled, and each test says what was also compared with HOPPET.

use crate::{Event, FullWeight, Options, Predictor, Settings, Weigher};
use std::fmt::Write;
use std::path::Path;

/// One parton of a toy set: its PDG code, and [N, a, b] of x·f = N·x^a (1 − x)^b at every Q².
type ToyParton = (i32, [f64; 3]);

const UNPOLARIZED: [ToyParton; 9] = [
    (-4, [0.04, -0.1, 7.0]),
    (-3, [0.08, -0.1, 7.0]),
    (-2, [0.15, -0.1, 7.0]),
    (-1, [0.2, -0.1, 7.0]),
    (1, [1.1, 0.5, 4.0]),
    (2, [2.0, 0.5, 3.0]),
    (3, [0.1, -0.1, 7.0]),
    (4, [0.04, -0.1, 7.0]),
    (21, [1.8, -0.1, 5.0]),
];

const POLARIZED: [ToyParton; 9] = [
    (-4, [0.02, 0.6, 7.0]),
    (-3, [-0.04, 0.6, 7.0]),
    (-2, [0.1, 0.6, 7.0]),
    (-1, [-0.15, 0.6, 7.0]),
    (1, [-0.6, 0.8, 4.0]),
    (2, [1.6, 0.8, 3.0]),
    (3, [-0.06, 0.6, 7.0]),
    (4, [0.02, 0.6, 7.0]),
    (21, [1.5, 0.7, 5.0]),
];

/// Both toy sets are of NLO, with four flavours and α_s = 0.25 at every Q².
const INFO: &str = "Format: lhagrid1\nNumMembers: 1\nOrderQCD: 1\nFlavorScheme: fixed\n\
    NumFlavors: 4\nAlphaS_Qs: [1, 1000]\nAlphaS_Vals: [0.25, 0.25]\n";

/// Writes a toy set into `parent`, and returns its directory.
fn write_set(parent: &Path, name: &str, partons: &[ToyParton]) -> String {
    const SCALES: [f64; 4] = [1.0, 10.0, 100.0, 1000.0];
    // The knots are even in ln(x/(1 − x)), from x = 0.001 to 0.998, and the last is 1.
    let inner = (-140..=120).map(|k| 1.0 / (1.0 + (-0.05 * f64::from(k)).exp()));
    let xs: Vec<f64> = inner.chain([1.0]).collect();
    let line = |numbers: &[f64]| Vec::from_iter(numbers.iter().map(f64::to_string)).join(" ");
    let codes: Vec<f64> = partons.iter().map(|&(code, _)| code.into()).collect();
    let mut grid = format!("---\n{}\n{}\n{}\n", line(&xs), line(&SCALES), line(&codes));
    for x in xs {
        let density = |&(_, [norm, a, b]): &ToyParton| norm * x.powf(a) * (1.0 - x).powf(b);
        let row = line(&Vec::from_iter(partons.iter().map(density)));
        for _ in SCALES {
            writeln!(grid, "{row}").unwrap();
        }
    }
    let directory = parent.join(name);
    std::fs::create_dir(&directory).unwrap();
    std::fs::write(directory.join(format!("{name}.info")), INFO).unwrap();
    std::fs::write(directory.join(format!("{name}_0000.dat")), grid + "---\n").unwrap();
    directory.display().to_string()
}

/// Settings for the toy sets on a proton, with their files in `parent`.
fn toy_settings(parent: &Path) -> Settings {
    Settings {
        polarized: Some(write_set(parent, "polarized", &POLARIZED)),
        unpolarized: Some(write_set(parent, "unpolarized", &UNPOLARIZED)),
        ..Settings::default()
    }
}

/// From `keyword=value` pairs, parted by blanks.
fn options(pairs: &str) -> Options {
    let mut options = Options::default();
    for pair in pairs.split_whitespace() {
        let (keyword, value) = pair.split_once('=').unwrap();
        options.set(keyword, value).unwrap();
    }
    options
}

/// A prediction interpolates in tables, so it may differ by this share of the expected value.
const RELATIVE: f64 = 3e-4;
/// This much more allows for the rounding of the expected values, and for cancellations.
const ABSOLUTE: f64 = 5e-6;

#[track_caller]
fn assert_close<const N: usize>(what: &str, found: [f64; N], expected: [f64; N]) {
    let close = |k: usize| (found[k] - expected[k]).abs() < RELATIVE * expected[k].abs() + ABSOLUTE;
    assert!(
        (0..N).all(close),
        "{what}: found {found:.6?}, expected {expected:?}"
    );
}

/// The expected values are convolutions with the MSbar coefficient functions, and g2 is Wandzura
/// and Wilczek's. HOPPET 2.3.0 gives the same F2 and FL to 1e-7; g1 and g2 were not compared.
#[test]
fn structure_functions_at_nlo() {
    let directory = tempfile::tempdir().unwrap();
    let predictor = Predictor::new(&toy_settings(directory.path()), &options("")).unwrap();
    for (x, expected) in [
        (0.01, [0.310058, 0.084628, 0.938515, 0.756352]),
        (0.1, [0.283989, 0.033442, 0.326904, -0.018079]),
        (0.3, [0.190539, 0.007494, 0.132961, -0.074552]),
        (0.6, [0.056218, 0.000640, 0.028344, -0.023825]),
    ] {
        let p = predictor.predict(x, 10.0, 0.5);
        let what = format!("F2, FL, g1 and g2 at x = {x}");
        assert_close(&what, [p.f2, p.fl, p.g1[0], p.g2[0]], expected);
    }
}

/// The expected values take other routes than poldis does:
///
/// - F1 and F2 are Georgi and Politzer's, and FL is (1 + γ²)F2 − 2xF1.
/// - g1 and g2 are numerical derivatives, in Blümlein and Tkabladze's form. With
///   B = x/(rξ)·∫_ξ¹ ln(u/ξ) g1/u du and r² = 1 + γ², they are (x d/dx)² B and −x d²(xB)/dx².
/// - A∥ and A⊥ are ratios of cross sections in F1, F2, g1 and g2, without D, d, η or ζ.
#[test]
fn target_mass_corrections() {
    let directory = tempfile::tempdir().unwrap();
    let settings = toy_settings(directory.path());
    let predictor = Predictor::new(&settings, &options("target_mass=on")).unwrap();
    for ([x, q2, y], functions, asymmetries) in [
        (
            [0.2, 1.5, 0.6],
            [0.237367, 0.027029, 0.200822, -0.076053],
            [0.357589, 0.065742, 0.251049, -0.005396],
        ),
        (
            [0.4, 2.0, 0.5],
            [0.132419, 0.015495, 0.081052, -0.052962],
            [0.497816, 0.077336, 0.303484, -0.057983],
        ),
        (
            [0.6, 2.5, 0.4],
            [0.058220, 0.006746, 0.028833, -0.022550],
            [0.596582, 0.066282, 0.295513, -0.108570],
        ),
    ] {
        let p = predictor.predict(x, q2, y);
        let what = format!("F2, FL, g1 and g2 at x = {x}");
        assert_close(&what, [p.f2, p.fl, p.g1[0], p.g2[0]], functions);
        let what = format!("A1, A2, A_LL and A_perp at x = {x}");
        let found = [p.a1[0], p.a2[0], p.a_ll[0], p.a_perp[0]];
        assert_close(&what, found, asymmetries);
    }
}

/// The expected values combine the γ, γZ, Z and W structure functions at NLO, with vector and axial
/// couplings where poldis has chiral ones. The constants are those of `couplings=standard`.
/// HOPPET 2.3.0 gives the same F2 and xF3 for the W⁻ to 1e-7, apart from its factor of ½.
#[test]
fn inclusive_asymmetries_with_the_z_and_the_w() {
    let directory = tempfile::tempdir().unwrap();
    let settings = toy_settings(directory.path());
    for (choices, expected) in [
        ("exchange=nc beam=11", [-0.202717, 0.291181, -0.033610]),
        ("exchange=nc beam=-11", [0.212816, 0.142318, 0.013936]),
        ("exchange=z beam=11", [-0.498918, 0.090059, -0.092791]),
        ("exchange=nc beam=14", [-1.0, 0.121988, -0.121988]),
        ("exchange=cc beam=11", [-1.0, 0.475964, -0.475964]),
        ("exchange=cc beam=-11", [1.0, 0.263070, 0.263070]),
        ("exchange=cc beam=14", [-1.0, -0.340034, 0.340034]),
        ("exchange=cc beam=-14", [1.0, -0.405923, -0.405923]),
    ] {
        let predictor = Predictor::new(&settings, &options(choices)).unwrap();
        let p = predictor.predict(0.2, 5000.0, 0.6);
        let what = format!("A_l, A_LL and A_N with {choices}");
        assert_close(&what, [p.a_l, p.a_ll[0], p.a_n[0]], expected);
    }
}

/// A leading-order event on a proton.
fn struck(flavour: i32, [x, y, q2]: [f64; 3]) -> Event {
    Event {
        x,
        y,
        q2,
        nucleon: 1,
        process: 1,
        flavour,
        ..Event::default()
    }
}

fn compton(event: Event, [xp, zq, phi]: [f64; 3]) -> Event {
    Event {
        process: 2,
        xp,
        zq,
        phi,
        ..event
    }
}

fn fusion(event: Event, partons: [f64; 3]) -> Event {
    Event {
        process: 3,
        ..compton(event, partons)
    }
}

/// The events were recorded from LEPTO 6.5.1 with its default couplings. A separate Python program
/// gave each its four weights w(λ,Λ), for the helicities λ of the lepton and Λ of the nucleon.
/// The expected values are ΣλΛw/Σw and ΣΛw/Σw, both over that program's ΔF/F, and ¼Σw. None of the
/// three depends on the densities, so the toy sets serve here too.
#[test]
fn event_weights_with_the_z_and_the_w() {
    let directory = tempfile::tempdir().unwrap();
    let settings = toy_settings(directory.path());
    let check = |choices: &str, event: Event, expected: [f64; 3]| {
        let weigher = Weigher::with_options(&settings, &options(choices)).unwrap();
        let mut weights = [FullWeight::default()];
        weigher.weigh_fully(&[event], &mut weights);
        let [full] = weights;
        let polarization = full.weight.polarization[0];
        let [a_ll, a_n] = [full.a_ll[0], full.a_n[0]].map(|weight| weight / polarization);
        let what = format!("A_LL, A_N and u with {choices} for {event:?}");
        assert_close(&what, [a_ll, a_n, full.u], expected);
    };

    let choices = "exchange=nc beam=11";
    let event = struck(2, [0.0482407, 0.54968, 2683.52]);
    check(choices, event, [0.78426, -0.08213, 1.0]);
    let event = struck(1, [0.0662575, 0.445401, 2986.53]);
    check(choices, event, [0.81465, -0.24964, 1.0]);
    let event = struck(-1, [0.0730212, 0.145748, 1077.04]);
    check(choices, event, [-0.08584, 0.01157, 1.0]);

    let choices = "exchange=nc beam=-11 beam_polarization=0.7";
    let event = struck(2, [0.0735275, 0.363624, 529.381]);
    check(choices, event, [0.36958, 0.00512, 0.98425]);
    let event = struck(-1, [0.152731, 0.319762, 966.991]);
    check(choices, event, [0.54191, 0.08135, 0.90428]);

    let choices = "exchange=nc beam=11 beam_polarization=-1";
    let event = struck(2, [0.161192, 0.359055, 1145.97]);
    let event = compton(event, [0.675731, 0.884, 4.04933]);
    check(choices, event, [0.47475, -0.02927, 0.95095]);
    let event = struck(2, [0.0388198, 0.557569, 428.567]);
    let event = fusion(event, [0.975703, 0.878505, 2.49985]);
    check(choices, event, [0.62963, -0.01266, 0.98029]);

    let choices = "exchange=cc beam=11";
    let event = struck(2, [0.0347808, 0.675256, 465.024]);
    check(choices, event, [1.0, -1.0, 1.0]);
    let event = struck(-1, [0.112342, 0.352052, 783.096]);
    check(choices, event, [-1.0, 1.0, 1.0]);

    let choices = "exchange=cc beam=-11 beam_polarization=0.5";
    let event = struck(-2, [0.0339585, 0.206523, 709.736]);
    check(choices, event, [1.0, 1.0, 0.66667]);
    let event = struck(1, [0.0371207, 0.087584, 329.02]);
    check(choices, event, [-1.0, -1.0, 0.66667]);

    let choices = "exchange=cc beam=11 beam_polarization=-1";
    let event = struck(-1, [0.0994166, 0.223941, 440.817]);
    let event = compton(event, [0.788307, 0.688338, 3.03939]);
    check(choices, event, [-1.0, 1.0, 0.5]);
    let event = struck(2, [0.239252, 0.120118, 569.022]);
    let event = fusion(event, [0.810229, 0.552195, 2.95863]);
    check(choices, event, [0.05345, -0.05345, 0.5]);
}
