use super::*;

const POLARIZED: Kernels = Kernels::Polarized;
const UNPOLARIZED: Kernels = Kernels::Unpolarized;

fn gamma(kernels: Kernels, n: f64, flavours: usize) -> anomalous::Gamma {
    kernels.at(&anomalous::Sums::at(n.into()), flavours)
}

#[test]
fn unpolarized_kernels_conserve_quark_number_and_momentum() {
    for flavours in 3..=5 {
        for order in 0..2 {
            assert!(gamma(UNPOLARIZED, 1.0, flavours).non_singlet[order].0[0][0].norm() < 1e-7);
            let [[qq, qg], [gq, gg]] = gamma(UNPOLARIZED, 2.0, flavours).singlet[order].0;
            assert!((qq + gq).norm() < 1e-7 && (qg + gg).norm() < 1e-7);
        }
    }
}

#[test]
fn polarized_kernels_have_the_known_first_moments() {
    for flavours in 3..=5 {
        let (f, gamma) = (flavours as f64, gamma(POLARIZED, 1.0, flavours));
        // The axial anomaly gives γ¹_qq, and α_s·ΔG is constant up to it, so that γ_gg = −2β.
        let known = [
            (0.0, -2.0 * (11.0 - 2.0 * f / 3.0)),
            (16.0 * f, -2.0 * (102.0 - 38.0 * f / 3.0)),
        ];
        for (order, (known_qq, known_gg)) in known.into_iter().enumerate() {
            let [[qq, qg], [_, gg]] = gamma.singlet[order].0;
            assert!(
                (qq - known_qq).norm() < 1e-7 && qg.norm() < 1e-7 && (gg - known_gg).norm() < 1e-7
            );
            // Bjorken's sum rule.
            assert!(gamma.non_singlet[order].0[1][1].norm() < 1e-7);
        }
    }
}

/// Four flavours throughout, with α_s(2 GeV²) = 0.35, as in the Les Houches benchmarks.
fn les_houches(kernels: Kernels, solution: Solution) -> (Evolution, Inputs) {
    let (b0, b1, a): (f64, f64, f64) = (25.0 / 3.0, 154.0 / 3.0, 0.35 / (4.0 * PI));
    let k = if solution == Solution::Leading {
        0.0
    } else {
        b1 / (b0 * b0)
    };
    let lambda = (2.0 / (1.0 / (b0 * a) - k * (1.0 / (b0 * a) + k).ln()).exp()).sqrt();
    let running = if solution == Solution::Leading {
        Running::Leading
    } else {
        Running::Exact
    };
    let coupling = Coupling {
        running,
        light_flavours: 4,
        lambda: vec![lambda],
        thresholds: Vec::new(),
    };
    let shape = |norm: f64, a, b| Shape::new(a, b, &[norm]);
    let inputs = if kernels == UNPOLARIZED {
        let (dbar, ubar) = (shape(0.1939875, -0.1, 6.0), shape(0.1939875, -0.1, 7.0));
        let s = dbar.clone().plus(ubar.clone()).scaled(0.2);
        Inputs {
            uv: shape(5.1072, 0.8, 3.0),
            dv: shape(3.06432, 0.8, 4.0),
            sea: [ubar, dbar, s, Shape::default()],
            g: shape(1.7, -0.1, 5.0),
        }
    } else {
        let sea = shape(-0.045, 0.3, 7.0);
        Inputs {
            uv: Shape::new(0.7, 3.0, &[1.3, 0.0, 3.9]),
            dv: Shape::new(0.7, 4.0, &[-0.5, 0.0, -2.0]),
            sea: [sea.clone(), sea.clone(), sea.scaled(0.5), Shape::default()],
            g: shape(1.5, 0.5, 5.0),
        }
    };
    (
        Evolution {
            kernels,
            solution,
            coupling,
            running_flavours: false,
            q2_input: 2.0,
        },
        inputs,
    )
}

#[test]
fn inversion_returns_the_input_at_the_input_scale() {
    let (evolution, inputs) = les_houches(UNPOLARIZED, Solution::Truncated);
    let xs = [1e-5, 1e-3, 0.1, 0.6, 0.93];
    for (x, row) in xs
        .into_iter()
        .zip(evolution.tabulate(&[inputs], &xs, &[2.0]))
    {
        assert!(
            (row[0][0].uv / (5.1072 * x.powf(0.8) * (1.0 - x).powi(3)) - 1.0).abs() < 1e-6,
            "{x}"
        );
        assert!(
            (row[0][0].g / (1.7 * x.powf(-0.1) * (1.0 - x).powi(5)) - 1.0).abs() < 1e-6,
            "{x}"
        );
    }
}

/// x·u_v, x·d_v, x·ū, x·c and x·g at Q² = 1e4, and x = 1e-4, 0.01 and 0.5, from hoppet 2.3.0.
#[rustfmt::skip]
const HOPPET: [(Kernels, Solution, [[f64; 5]; 3]); 4] = [
    (UNPOLARIZED, Solution::Leading, [
        [1.0056830e-02, 5.9075654e-03, 2.8306434e+00, 2.3765089e+00, 9.7370895e+01],
        [2.1954833e-01, 1.2432864e-01, 5.0833388e-01, 2.6623386e-01, 8.0546213e+00],
        [1.3475902e-01, 3.5363752e-02, 5.0153361e-04, 1.3240586e-04, 7.9240386e-03],
    ]),
    (UNPOLARIZED, Solution::Untruncated, [
        [1.2841191e-02, 7.4557644e-03, 3.6863581e+00, 3.2384409e+00, 9.2872517e+01],
        [2.3026070e-01, 1.2928089e-01, 5.6051284e-01, 3.2622825e-01, 8.1065654e+00],
        [1.2270837e-01, 3.1966771e-02, 4.1181582e-04, 8.4772985e-05, 8.0472989e-03],
    ]),
    (POLARIZED, Solution::Leading, [
        [5.1989581e-03, -1.9817802e-03, -6.7952800e-03, -3.1526018e-03, 2.4424049e-01],
        [9.1489270e-02, -3.4199891e-02, -7.2236325e-03, 3.8023997e-03, 4.9813399e-01],
        [9.7646684e-02, -1.9652216e-02, 1.2110481e-05, 7.8662070e-05, 4.3807276e-03],
    ]),
    (POLARIZED, Solution::Untruncated, [
        [6.2084553e-03, -2.3546280e-03, -7.4935019e-03, -3.8076123e-03, 2.7985920e-01],
        [9.6288045e-02, -3.5778372e-02, -5.2660010e-03, 5.4563035e-03, 4.8643329e-01],
        [8.9180289e-02, -1.7817257e-02, -1.6329190e-05, 4.2719016e-05, 4.5809270e-03],
    ]),
];

#[test]
fn agrees_with_hoppet() {
    for (kernels, solution, expected) in HOPPET {
        let (evolution, inputs) = les_houches(kernels, solution);
        for (row, expected) in evolution
            .tabulate(&[inputs], &[1e-4, 0.01, 0.5], &[1e4])
            .iter()
            .zip(expected)
        {
            let p = row[0][0];
            for (ours, theirs) in [p.uv, p.dv, p.ubar, p.c, p.g].into_iter().zip(expected) {
                assert!(
                    (ours / theirs - 1.0).abs() < 2e-5,
                    "{kernels:?} {solution:?}: {ours} for {theirs}"
                );
            }
        }
    }
}
