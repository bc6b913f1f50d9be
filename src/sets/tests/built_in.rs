//! The built-in sets against sum rules, and against their authors' grids.
//! With `--nocapture`, these print the figures in `data/README.md`.

use super::{polarized, unpolarized};
use crate::math::geometric;
use crate::math::quadrature::gauss;
use crate::physics::flavours::Flavours;
use crate::testing::{Random, shared};

/// ∫ xf dx/x.
fn first_moment(xf: impl Fn(f64) -> f64) -> f64 {
    gauss(1e-5f64.ln(), 0.0, 150)
        .map(|(ln_x, w)| w * xf(ln_x.exp()))
        .sum()
}

#[test]
fn unpolarized_sets_meet_the_sum_rules() {
    for code in [1010, 3039, 5005, 5006, 5012] {
        let set = unpolarized(code, &[]);
        let xf = |x| set.xf(x, 10.0);
        // GRV-94's own partons carry all the momentum; its charm comes from another fit.
        let flavours = if code > 5000 { 3 } else { 5 };
        let momentum = first_moment(|x| x * (-flavours..=flavours).map(|q| xf(x)[q]).sum::<f64>());
        let (uv, dv) = (
            first_moment(|x| xf(x)[2] - xf(x)[-2]),
            first_moment(|x| xf(x)[1] - xf(x)[-1]),
        );
        assert!(
            (momentum - 1.0).abs() < 0.02 && (uv - 2.0).abs() < 0.03 && (dv - 1.0).abs() < 0.04,
            "{code}: {momentum} {uv} {dv}"
        );
    }
}

#[test]
fn valence_moments_stay_those_of_the_inputs() {
    // At leading order they are conserved. Up to 0.01 lies below x = 1e-5.
    for (switch, eta_u, eta_d) in [(1, 0.848, -0.294), (2, 0.823, -0.303)] {
        let set = polarized(switch, &[]);
        for (subset, q2) in [(0, 4.0), (1, 30.0), (2, 100.0)] {
            let valence =
                |q: i32| first_moment(|x| set.grid.xdf(x, q2).map(|f| f[q] - f[-q])[subset]);
            assert!(
                (valence(2) - eta_u).abs() < 0.01 && (valence(1) - eta_d).abs() < 0.005,
                "{switch}: {} {}",
                valence(2),
                valence(1)
            );
        }
    }
}

#[test]
fn default_pair_matches_rows_from_the_authors_routines() {
    let xdf = polarized(2, &[]).grid.xdf(1.723_98e-5, 9.554_61)[0];
    for (ours, theirs) in [
        (xdf[2] - xdf[-2], 2.914_242_5e-3),
        (xdf[-1], -7.969_150_5e-4),
        (xdf[0], 2.431_599_8e-2),
    ] {
        assert!((ours / theirs - 1.0).abs() < 1e-3, "{ours} for {theirs}");
    }
    let xf = unpolarized(5005, &[]).xf(1.142_65e-5, 33.0708);
    for (ours, theirs) in [
        (xf[-2], 3.652_536_9),
        (xf[3], 3.643_750_7),
        (xf[4], 2.679_814_8),
        (xf[5], 0.598_848_94),
        (xf[0], 165.867_78),
    ] {
        assert!((ours / theirs - 1.0).abs() < 2e-5, "{ours} for {theirs}");
    }
}

#[test]
fn grv98_matches_rows_from_clasdis() {
    // x, Q², and u, d, ū, d̄, s and g from its routine GRV98PA.
    #[rustfmt::skip]
    let rows = [
        (2e-5, 50.0, [2.7623, 2.7595, 2.7502, 2.7521, 2.5857, 1.2191e2]),
        (0.002, 1.2, [3.9589e-1, 3.7367e-1, 3.2175e-1, 3.2882e-1, 7.4871e-2, 5.2044]),
        (0.035, 2.0, [4.8976e-1, 3.8880e-1, 2.0038e-1, 2.2544e-1, 4.1824e-2, 1.9969]),
        (0.11, 900.0, [5.8409e-1, 3.5877e-1, 8.6929e-2, 1.2143e-1, 4.3577e-2, 9.2251e-1]),
        (0.21, 3.0, [6.4799e-1, 3.4491e-1, 4.3028e-2, 6.9723e-2, 1.5900e-2, 6.2622e-1]),
        (0.29, 1.5, [6.4586e-1, 2.9534e-1, 2.3919e-2, 3.3252e-2, 8.9126e-3, 4.7508e-1]),
        (0.36, 4.5, [5.1035e-1, 1.9615e-1, 9.6650e-3, 9.6650e-3, 5.6199e-3, 2.3243e-1]),
        (0.42, 20.0, [3.4915e-1, 1.1836e-1, 4.8158e-3, 5.8762e-3, 3.0847e-3, 9.4287e-2]),
        (0.63, 7.0, [1.2919e-1, 2.8753e-2, 3.3766e-4, 3.4752e-4, 2.9338e-4, 1.4615e-2]),
        (0.78, 50000.0, [5.4468e-3, 6.6797e-4, 2.8616e-6, 2.8636e-6, 2.8202e-6, 5.6607e-5]),
    ];
    let set = unpolarized(5012, &[]);
    for (x, q2, theirs) in rows {
        let xf = set.xf(x, q2);
        for (parton, theirs) in [2, 1, -2, -1, 3, 0].into_iter().zip(theirs) {
            let miss = xf[parton] / theirs - 1.0;
            assert!(miss.abs() < 2e-3, "{parton} at {x}, {q2}: {miss}");
        }
        assert_eq!([xf[4], xf[5]], [0.0; 2]);
    }
}

#[test]
fn structm_table_follows_the_sets() {
    let mut random = Random::new(6);
    for code in [1010, 3039, 5005, 5006, 5012] {
        let set = unpolarized(code, &[]);
        for _ in 0..3000 {
            let (x, q2) = (random.log_uniform(1e-6, 1.0), random.log_uniform(0.1, 2e5));
            let (quick, exact) = (set.quick_xf(x, q2), set.xf(x, q2));
            for q in -5..=5i32 {
                let size = exact[q].max(if q.abs() > 3 { 0.1 * exact[-2] } else { 0.0 });
                assert!(
                    (quick[q] - exact[q]).abs() <= 2e-5 * size,
                    "{code}, flavour {q} at {x}, {q2}"
                );
            }
        }
    }
}

/// 1e-3 < x < 0.7 and `q2_min` < Q² < 100, evenly in the logarithms. These are the points that
/// the targets below were taken on; at x = 0.7 itself the MRSA′ sea vanishes.
fn scan(q2_min: f64) -> Vec<(f64, f64)> {
    geometric(1e-3, 0.699, 120)
        .into_iter()
        .flat_map(|x| {
            geometric(1.001 * q2_min, 100.0, 41)
                .into_iter()
                .map(move |q2| (x, q2))
        })
        .collect()
}

/// The worst of `deviation` over the scan, for u, d, the sea below x = 0.3, all the sea, and the gluon.
fn worst(q2_min: f64, deviation: impl Fn(f64, f64) -> Flavours) -> [f64; 5] {
    scan(q2_min).into_iter().fold([0.0; 5], |worst, (x, q2)| {
        let d = deviation(x, q2);
        let sea = d[-1].max(d[-2]).max(d[3]);
        let here = [d[2], d[1], if x < 0.3 { sea } else { 0.0 }, sea, d[0]];
        std::array::from_fn(|k| here[k].max(worst[k]))
    })
}

/// Whether `found`, rounded like the figure `bound`, does not exceed it.
fn reaches(found: f64, bound: &str) -> bool {
    let digits = bound
        .split('e')
        .next()
        .unwrap()
        .trim_start_matches(['0', '.'])
        .replace('.', "")
        .len();
    format!("{found:.*e}", digits - 1).parse::<f64>().unwrap() <= bound.parse().unwrap()
}

#[test]
fn polarized_sets_reproduce_the_authors_grids() {
    let Some(grids) = shared("grids").map(|directory| [directory]) else {
        return;
    };
    // What an independent evolution of the same inputs reached: the worst deviation in Δf/f.
    let gs_lo = ["2e-4"; 5];
    let targets = [
        (2, vec![gs_lo, gs_lo, gs_lo]),
        (
            3,
            vec![
                ["0.0014", "0.0022", "0.0063", "2.2", "0.017"],
                ["0.0014", "0.0020", "0.0030", "0.50", "0.0029"],
                ["0.0014", "0.0018", "8e-4", "0.67", "0.0019"],
            ],
        ),
        (
            4,
            vec![
                ["8e-4", "7e-4", "8e-4", "0.0018", "0.0018"],
                ["6e-4", "6e-4", "7e-4", "0.0016", "5e-4"],
            ],
        ),
        (
            5,
            vec![
                ["6e-4", "7e-4", "0.0011", "0.12", "9e-4"],
                ["8e-4", "4e-4", "4e-4", "0.23", "4e-4"],
            ],
        ),
    ];
    let mut misses = Vec::new();
    for (switch, subsets) in targets {
        let (ours, theirs) = (polarized(switch, &[]), polarized(switch, &grids));
        let partner = unpolarized(ours.partner, &grids);
        for (subset, bounds) in subsets.into_iter().enumerate() {
            let found = worst(1.0, |x, q2| {
                let (a, b, f) = (
                    ours.grid.xdf(x, q2)[subset],
                    theirs.grid.xdf(x, q2)[subset],
                    partner.xf(x, q2),
                );
                Flavours(std::array::from_fn(|k| {
                    if f.0[k] > 0.0 {
                        (a.0[k] - b.0[k]).abs() / f.0[k]
                    } else {
                        0.0
                    }
                }))
            });
            println!(
                "{} {}: {:?}",
                ours.identity.name,
                ours.subsets[subset],
                found.map(|v| format!("{v:.2e}"))
            );
            misses.extend(
                found
                    .into_iter()
                    .zip(bounds)
                    .filter(|&(found, bound)| !reaches(found, bound))
                    .map(|miss| (switch, subset, miss)),
            );
        }
    }
    assert!(misses.is_empty(), "{misses:?}");
}

#[test]
fn mrsa_prime_reproduces_the_authors_grid() {
    let Some(grids) = shared("grids") else { return };
    let (ours, theirs) = (unpolarized(3039, &[]), unpolarized(3039, &[grids]));
    let [u, d, sea, _, gluon] = worst(5.0, |x, q2| {
        let (a, b) = (ours.xf(x, q2), theirs.xf(x, q2));
        Flavours(std::array::from_fn(|k| {
            if b.0[k] > 0.0 {
                (a.0[k] / b.0[k] - 1.0).abs()
            } else {
                0.0
            }
        }))
    });
    println!("MRSA', relative: {u:.2e} {d:.2e} {sea:.2e} {gluon:.2e}");
    assert!(
        [
            (u, "0.0035"),
            (d, "0.0046"),
            (sea, "0.010"),
            (gluon, "0.040")
        ]
        .into_iter()
        .all(|(found, bound)| reaches(found, bound))
    );
}

#[test]
fn only_the_default_pair_keeps_positivity_everywhere() {
    for switch in 1..=5 {
        let set = polarized(switch, &[]);
        let partner = unpolarized(set.partner, &[]);
        let mut violations = 0;
        for (subset, name) in set.subsets.iter().enumerate() {
            for (parton, flavours) in [
                ("u", &[2][..]),
                ("d", &[1]),
                ("sea", &[-2, -1, 3]),
                ("g", &[0]),
            ] {
                let onset = |scales: &[f64]| {
                    let exceeds = |x: f64, q2: f64| {
                        let (xdf, xf) = (set.grid.xdf(x, q2)[subset], partner.xf(x, q2));
                        flavours
                            .iter()
                            .any(|&q| xf[q] > 0.0 && xdf[q].abs() > xf[q])
                    };
                    (1..190)
                        .map(|k| f64::from(k) / 200.0)
                        .find(|&x| scales.iter().any(|&q2| exceeds(x, q2)))
                };
                let onsets = [
                    onset(&[1.0, 1.5, 2.0, 3.0]),
                    onset(&[4.0, 5.0, 10.0, 30.0, 100.0]),
                ];
                if onsets != [None; 2] {
                    println!(
                        "{} {name}, {parton}: |df/f| > 1 from x = {onsets:?} below and above Q2 = 4",
                        set.identity.name
                    );
                    violations += 1;
                }
            }
        }
        assert_eq!(violations == 0, switch == 2);
    }
}
