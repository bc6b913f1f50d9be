use super::*;
use crate::math::quadrature::gauss;
use crate::physics::asymmetries::{Asymmetries, Polarized as Functions, gamma2};
use crate::physics::flavours::charge_squared;
use crate::physics::target::Mixture;
use crate::physics::weight::edge;
use crate::testing::{Random, shared, shared_table};
use crate::{Options, Prediction, Predictor, Settings};
use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::sync::Arc;

const PAIRS: [(&str, &str, &str); 2] = [
    ("jam25", "JAM25-PPDF_proton_nlo", "JAM25-PDF_proton_nlo"),
    ("nnpdfpol11", "NNPDFpol11_100", "JAM20-SIDIS_PDF_proton_nlo"),
];

fn predictor(settings: Settings, options: &str) -> Predictor {
    Predictor::new(&settings, &Options::parse(options).unwrap()).unwrap()
}

fn built_in(switch: i32, z: f64, options: &str) -> Predictor {
    predictor(
        Settings {
            polarized_switch: switch,
            target_z: z,
            ..Settings::default()
        },
        options,
    )
}

/// Calls `check` with the words and numbers of each row below x = 0.65, and with a predictor for
/// the `options` of those words. It gives (ours, expected, scale), which must agree within 1e-3.
fn compare(
    table: &str,
    options: impl Fn(&[&str], &[f64]) -> String,
    check: impl Fn(&Predictor, &[&str], &[f64]) -> Vec<[f64; 3]>,
) {
    for (name, polarized, partner) in PAIRS {
        let Some(rows) = shared_table(&format!("expected/structure-functions/{table}_{name}.txt"))
        else {
            return;
        };
        let path = |set: &str| {
            Some(
                shared(&format!("lhapdf/{set}/{set}_0000.dat"))?
                    .parent()?
                    .display()
                    .to_string(),
            )
        };
        let central = |set: &str| path(set).map(|path| path + "/0");
        let (mut predictors, mut worst, mut count) = (BTreeMap::new(), (0.0, String::new()), 0);
        for row in rows.iter().filter(|row| row.numbers[0] < 0.65) {
            let words: Vec<&str> = row.label.split(' ').collect();
            let key = (
                words.contains(&"n"),
                format!(
                    "order={} {}",
                    if words.contains(&"LO") { "lo" } else { "nlo" },
                    options(&words, &row.numbers)
                ),
            );
            let predictor = predictors
                .entry(key)
                .or_insert_with_key(|(neutron, options)| {
                    let target_z = if *neutron { 0.0 } else { 1.0 };
                    predictor(
                        Settings {
                            polarized: central(polarized),
                            unpolarized: central(partner),
                            target_z,
                            ..Settings::default()
                        },
                        options,
                    )
                });
            for (k, [ours, expected, scale]) in check(predictor, &words, &row.numbers)
                .into_iter()
                .enumerate()
            {
                let deviation = if ours == expected {
                    0.0
                } else {
                    (ours - expected).abs() / expected.abs().max(scale)
                };
                if deviation > worst.0 || deviation.is_nan() {
                    worst = (
                        deviation,
                        format!(
                            "value {k} of {} {:?}: {ours} for {expected}",
                            row.label,
                            &row.numbers[..2]
                        ),
                    );
                }
                count += 1;
            }
        }
        println!(
            "{table}_{name}: {count} values, within {:.1e}, at {}",
            worst.0, worst.1
        );
        assert!(count > 1000 && worst.0 < 1e-3);
    }
}

/// Functions that pass through zero are held to this share of their unpolarized counterparts.
const FLOOR: f64 = 0.02;

#[test]
fn structure_functions_match_an_independent_convolution() {
    let options = |words: &[&str], _: &[f64]| match words[2] {
        "g" => String::new(),
        "W-" => "exchange=cc beam=11".into(),
        "W+" => "exchange=cc beam=-11".into(),
        _ => "exchange=nc beam=11".into(),
    };
    compare("sf", options, |predictor, words, row| {
        let x = row[0];
        let nearby = predictor.tabulation.near(x, row[1]);
        // S and P of up and of down types.
        let weights = [(2.0 / 3.0, 0.5), (-1.0 / 3.0, -0.5)].map(|(e, a): (f64, f64)| {
            match (words[2], a - 2.0 * e * 0.23122) {
                ("g", _) => [1.0, 0.0],
                ("gZ", v) => [2.0 * e * v, 2.0 * e * a],
                ("Z", v) => [v * v + a * a, 2.0 * v * a],
                _ => [2.0, 2.0],
            }
        });
        let f = nearby.unpolarized();
        let g = nearby.polarized(0);
        let [f2, fl, xf3] = [(0, 0), (1, 0), (2, 1)]
            .map(|(k, parity)| (0..2).map(|c| weights[c][parity] * f[c][k]).sum::<f64>());
        let [g1, g2, g4, gl] = [(0, 0), (1, 0), (2, 1), (3, 1)]
            .map(|(k, parity)| (0..2).map(|c| weights[c][parity] * g[c][k]).sum::<f64>());
        let ours = [
            (f2 - fl) / (2.0 * x),
            f2,
            fl,
            xf3,
            g1 / (2.0 * x),
            g4,
            gl,
            (g4 - gl) / (2.0 * x),
            g2 / (2.0 * x),
        ];
        let [f1, f2, fl] = [6, 7, 8].map(|k| FLOOR * row[k]);
        // g2 is the difference of g1 and its integral.
        (0..9)
            .map(|k| {
                [
                    ours[k],
                    row[6 + k],
                    [0.0, 0.0, 0.0, f2, f1, f2, fl, f1, f1.max(row[10].abs())][k],
                ]
            })
            .collect()
    });
}

#[test]
fn photon_asymmetries_match_with_and_without_the_mass() {
    let options = |words: &[&str], _: &[f64]| format!("target_mass={}", words[3] == "tmc");
    compare("photon", options, |predictor, words, row| {
        let (x, q2, y) = (row[0], row[1], row[2]);
        let p = predictor.predict(x, q2, y);
        let mut ours = [
            p.f1,
            p.f2,
            p.g1[0],
            p.g2[0],
            p.r,
            p.d,
            p.a1[0],
            p.a2[0],
            p.a_ll[0],
            p.a_perp[0],
        ];
        if words[3] == "none" {
            // That table leaves g2 out where it has no effect.
            ours[3] = 0.0;
        } else if words[3] == "ww" {
            // Massless functions in the formulae with the mass, which overshoots and is not offered.
            let a =
                Asymmetries::photon(y, gamma2(x, q2), p.f2, p.fl + gamma2(x, q2) * p.f2).unwrap();
            let g: Functions = [[2.0 * x * p.g1[0], 2.0 * x * p.g2[0], 0.0, 0.0], [0.0; 4]];
            ours[4..].copy_from_slice(&[
                a.r,
                a.d,
                a.a_1.of(&g),
                a.a_2.of(&g),
                a.a_ll.of(&g),
                a.a_perp.of(&g),
            ]);
        }
        let (f1, d, gamma) = (row[3], row[8], gamma2(x, q2).sqrt());
        (0..10)
            .map(|k| {
                [
                    ours[k],
                    row[3 + k],
                    FLOOR
                        * [
                            0.0,
                            0.0,
                            f1,
                            f1.max(row[5].abs() / FLOOR),
                            0.0,
                            0.0,
                            1.0,
                            gamma,
                            d,
                            d * gamma,
                        ][k],
                ]
            })
            .collect()
    });
}

#[test]
fn weak_asymmetries_match_the_four_helicity_cross_sections() {
    let options = |words: &[&str], row: &[f64]| format!("exchange={} beam={}", words[3], row[3]);
    compare("electroweak", options, |predictor, _, row| {
        let p = predictor.predict(row[0], row[1], row[2]);
        // A_N vanishes with the weak share of the cross section, as A_l does, and A_LL with y.
        let floors = [0.0, FLOOR * row[8].abs(), FLOOR * row[8].abs().max(p.d)];
        (0..3)
            .map(|k| [[p.a_l, p.a_n[0], p.a_ll[0]][k], row[8 + k], floors[k]])
            .collect()
    });
}

/// ∫ dx of a quantity at Q² = 2, where there are three flavours.
fn moment(predictor: &Predictor, quantity: impl Fn(f64, Prediction) -> f64) -> f64 {
    let points = gauss(1e-8f64.ln(), 0.1f64.ln(), 30)
        .map(|(t, w)| (t.exp(), w * t.exp()))
        .chain(gauss(0.1, 0.99, 10));
    points
        .map(|(x, weight)| weight * quantity(x, predictor.predict(x, 2.0, 0.5)))
        .sum()
}

#[test]
fn sum_rules_hold() {
    let alpha_s = built_in(5, 1.0, "")
        .recipe
        .polarized_theory()
        .alpha_s
        .at(2.0)
        .unwrap();
    // At two loops, with three flavours and Λ = 0.248 GeV.
    let log = (2.0 / 0.248f64.powi(2)).ln();
    assert!(
        (alpha_s - 4.0 * PI / (9.0 * log) * (1.0 - 64.0 / 81.0 * log.ln() / log)).abs() < 1e-12
    );
    // Bjorken's is (Δu − Δd)/6 · (1 − α_s/π), and GRSV fix Δu − Δd at 1.257.
    let bjorken = |order: &str| {
        moment(&built_in(5, 1.0, order), |_, p| p.g1[0])
            - moment(&built_in(5, 0.0, order), |_, p| p.g1[0])
    };
    assert!((6.0 * bjorken("order=lo") / 1.257 - 1.0).abs() < 0.01);
    assert!((bjorken("order=nlo") / bjorken("order=lo") - (1.0 - alpha_s / PI)).abs() < 1e-3);
    for order in ["lo", "nlo"] {
        // Adler's has no corrections.
        let adler = |beam: i32| {
            moment(
                &built_in(5, 1.0, &format!("order={order} exchange=cc beam={beam}")),
                |x, p| p.f2 / x,
            )
        };
        assert!(
            (adler(11) - adler(-11) - 2.0).abs() < 0.02,
            "{}",
            adler(11) - adler(-11)
        );
        // Burkhardt and Cottingham's.
        assert!(moment(&built_in(5, 1.0, &format!("order={order}")), |_, p| p.g2[0]).abs() < 1e-3);
    }
}

#[test]
fn leading_order_is_the_parton_model() {
    let mut random = Random::new(21);
    for switch in 0..=5 {
        let predictor = built_in(switch, 1.0, "order=lo");
        for _ in 0..300 {
            let (x, q2, y) = (
                random.log_uniform(1e-4, 0.6),
                random.log_uniform(1.0, 1e3),
                random.uniform(0.01, 1.0),
            );
            let (p, xf) = (
                predictor.predict(x, q2, y),
                predictor.recipe.partner.xf(x, q2),
            );
            let sum = |xf: &crate::physics::flavours::Flavours| {
                (-5..=5i32)
                    .filter(|&q| q != 0 && q.abs() <= predictor.recipe.partner.theory.flavours(q2))
                    .map(|q| charge_squared(q) * xf[q])
                    .sum::<f64>()
            };
            for (k, xdf) in predictor
                .recipe
                .polarized
                .xdf(x, q2, || xf)
                .iter()
                .enumerate()
            {
                let a_ll = sum(xdf) / sum(&xf) * y * (2.0 - y) / (1.0 + (1.0 - y).powi(2));
                assert!(
                    (p.a_ll[k] - a_ll).abs() < 1e-3 * p.d,
                    "switch {switch}, {x} {q2}: {} for {a_ll}",
                    p.a_ll[k]
                );
            }
            assert!(
                (p.f2 / sum(&xf) - 1.0).abs() < 1e-3,
                "switch {switch}, {x} {q2}: {} for {}",
                p.f2,
                sum(&xf)
            );
            assert!(
                (p.fl, p.r, p.a_l, p.a2[0], p.a_n[0]) == (0.0, 0.0, 0.0, 0.0, 0.0)
                    && (2.0 * x * p.f1 / p.f2 - 1.0).abs() < 1e-12
            );
        }
    }
}

#[test]
fn the_mass_and_the_z_vanish_in_their_limits() {
    let [plain, weak] = ["", "exchange=nc beam=11"].map(|options| built_in(5, 1.0, options));
    // On one lattice, so that the errors of interpolation cancel.
    let [massless, massive] = [false, true].map(|target_mass| {
        let mut recipe = Recipe::new(
            plain.recipe.polarized.clone(),
            plain.recipe.partner.clone(),
            None,
            true,
        )
        .unwrap();
        recipe.target_mass = target_mass;
        let recipe = Arc::new(recipe);
        let table = Tabulation::new(recipe.clone(), Mixture::of_lepto(0.0), &[Channel::Photon]);
        let mut predictor = plain.clone();
        predictor.recipe = recipe;
        predictor.tabulation = Arc::new(table);
        predictor
    });
    let change = |from: &Predictor, to: &Predictor, q2: f64| {
        (to.predict(0.4, q2, 0.6).a_ll[0] / from.predict(0.4, q2, 0.6).a_ll[0] - 1.0).abs()
    };
    assert!(change(&massless, &massive, 2.0) > 5e-3 && change(&massless, &massive, 2000.0) < 1e-4);
    assert!(change(&plain, &weak, 2000.0) > 0.02 && change(&plain, &weak, 2.0) < 3e-4);
    // At JLab the lepton's asymmetry on deuterons is Cahn and Gilman's, about −0.9e-4·Q².
    let deuteron = predictor(
        Settings {
            target_a: 2.0,
            ..Settings::default()
        },
        "exchange=nc beam=11",
    );
    let (y, sin2) = (0.5f64, 0.23122);
    let bracket = (1.0 - 20.0 / 9.0 * sin2)
        + (1.0 - 4.0 * sin2) * (1.0 - (1.0 - y).powi(2)) / (1.0 + (1.0 - y).powi(2));
    let expected = -0.9 * 1.166_378_7e-5 * 137.036 / (2.0 * 2f64.sqrt() * PI) * 3.0 * bracket;
    assert!((deuteron.predict(0.6, 3.0, y).a_l / expected - 1.0).abs() < 2e-3);
}

#[test]
fn a_nucleus_adds_its_nucleons_with_their_spins() {
    let helium = predictor(
        Settings {
            target_a: 3.0,
            target_z: 2.0,
            ..Settings::default()
        },
        "nucleon_spins=helium3",
    );
    let [he, p, n] = [helium, built_in(2, 1.0, ""), built_in(2, 0.0, "")]
        .map(|target| target.predict(0.25, 4.0, 0.5));
    let expected = (2.0 * -0.028 * p.g1[0] + 0.86 * n.g1[0]) / (2.0 * p.f1 + n.f1);
    assert!(expected < 0.0 && (he.a1[0] / expected - 1.0).abs() < 1e-5);
}

#[test]
fn bands_are_the_spread_of_the_members_own_predictions() {
    let Some(set) = shared("lhapdf/NNPDFpol11_100") else {
        return;
    };
    for options in ["target_mass=on", "exchange=nc beam=-11"] {
        let predict = |member: &str| {
            let polarized = Some(format!("{}{member}", set.display()));
            predictor(
                Settings {
                    polarized,
                    ..Settings::default()
                },
                options,
            )
            .predict(0.2, 300.0, 0.4)
        };
        let band = predict("").density_errors;
        let members = ["/1", "/2", "/3", "/4"].map(predict);
        for (quantity, band) in band.into_iter().enumerate() {
            let values =
                members.map(|m| [m.g1, m.g2, m.a1, m.a2, m.a_ll, m.a_perp, m.a_n][quantity][0]);
            let mean = values.iter().sum::<f64>() / 4.0;
            let spread = (values.iter().map(|v| (v - mean).powi(2)).sum::<f64>() / 3.0).sqrt();
            assert!(
                (band - spread).abs() <= 1e-3 * spread,
                "{options}, quantity {quantity}: {band} for {spread}"
            );
        }
    }
}

#[test]
fn a_point_without_a_prediction_has_a_status_and_zeros() {
    let predictor = built_in(2, 1.0, "target_mass=on");
    // The last is beyond the largest y that a massive nucleon allows.
    for (x, q2, y, status) in [
        (f64::NAN, 2.0, 0.5, 2),
        (1.0, 2.0, 0.5, 3),
        (0.1, -1.0, 0.5, 3),
        (0.1, 2.0, 0.0, 3),
        (0.8, 1.0, 0.99, 9),
    ] {
        assert_eq!(
            predictor.predict(x, q2, y),
            Prediction {
                status,
                ..Prediction::default()
            }
        );
    }
    assert_eq!(
        [0.5, 2.0].map(|q2| predictor.predict(0.1, q2, 0.5).edges),
        [edge::POLARIZED_RANGE, 0]
    );
}
