//! POLINI, POLASYM and POLEND on good events.

use crate::reference_data::{shared, shared_table};
use crate::support::*;

#[test]
fn recorded_lepto_events_get_the_expected_weights() {
    let (Some(grids), Some(totals)) =
        (shared("grids"), shared_table("expected/weights/totals.txt"))
    else {
        return;
    };
    for (desk, tolerance, source) in [
        (Desk::new().with("POLDIS_DATA", grids), 2e-4, "polparC.dat"),
        (Desk::new(), 5e-4, "GS-96 LO (built in)"),
    ] {
        let mut worst = 0.0f64;
        for (sample, a) in [
            ("smc_proton", 1),
            ("smc_deuteron", 2),
            ("hermes_proton", 1),
            ("collider_ep", 1),
        ] {
            let events = shared(&format!("events/{sample}.txt")).unwrap();
            let run = desk
                .drive(&format!(
                    "polini\n&set parl(1)={a} /\nreplay '{}' 1\n",
                    events.display()
                ))
                .says(&[source]);
            assert!(!run.out.contains("WARNING") && !run.out.contains("skipped"));
            let rows = run.rows();
            for (row, expected) in rows
                .iter()
                .zip(shared_table(&format!("expected/weights/{sample}.txt")).unwrap())
            {
                assert_near(polpar(row, 1, 6), &expected.numbers, tolerance);
                worst = polpar(row, 1, 6)
                    .iter()
                    .zip(&expected.numbers)
                    .fold(worst, |worst, (a, b)| worst.max((a - b).abs()));
            }
            let last = &rows[rows.len() - 1];
            for (k, total) in totals
                .iter()
                .filter(|total| total.label.starts_with(sample))
                .enumerate()
            {
                assert_near(
                    &[
                        last[9],
                        last[26 + k],
                        last[32 + k],
                        last[29 + k],
                        last[35 + k],
                    ],
                    &total.numbers,
                    1e-5,
                );
            }
        }
        println!("{source}: POLPAR(1..6) within {worst:.1e}");
    }
}

#[test]
fn partonic_functions_match_dirac_traces() {
    let Some(table) = shared_table("expected/partonic.txt") else {
        return;
    };
    let command = |row: &crate::reference_data::Row| match (row.label.as_str(), &row.numbers) {
        ("allqqhf", n) => format!(
            "allqqhf {} {} {} {} {} {}\n",
            n[0], n[1], n[2], n[3], n[4], n[5]
        ),
        (name, n) => format!("{name} {} {} {} {}\n", n[0], n[2], n[3], n[4]),
    };
    let found = drive(&table.iter().map(command).collect::<String>())
        .ok()
        .rows()
        .concat();
    assert_near(
        &found,
        &table.iter().map(|row| row.numbers[6]).collect::<Vec<_>>(),
        1e-7,
    );
}

#[test]
fn the_library_agrees_with_the_fortran_reference() {
    let shared = shared("").unwrap_or_else(|| "absent".into());
    Desk::new()
        .with("DATA", shared)
        .sh("make -C \"$R\" regress SHARED=\"$DATA\"")
        .says(&["It was caught."]);
}

#[test]
fn polini_selects_the_partner() {
    for (settings, group, set) in [
        ("1", 1, 10),
        ("2,4,4", 5, 5),
        ("3", 3, 39),
        ("4", 5, 5),
        ("5", 5, 6),
        ("0", 5, 5),
        ("0,1,10", 1, 10),
        ("-1,4,32", 4, 32),
    ] {
        let rows = drive(&format!("&set pollst={settings} /\npolini\nshow\nleptou\n"))
            .ok()
            .rows();
        assert_eq!(
            [&rows[0][1..3], &rows[1][14..16]].concat(),
            [group, set, 1000 * group + set, 2].map(f64::from),
            "{settings}"
        );
    }
}

#[test]
fn substituted_definitions_are_announced() {
    drive("&set pollst(1)=1, pollst(4)=3 /\npolini\n")
        .says(&["UNVERIFIED RECONSTRUCTION", "SUBSTITUTE for BKS-97"]);
    drive("polini\n").says(&["GS-96 LO (built in)", "its 10 measured values"]);
}

#[test]
fn absent_subsets_and_no_polarization_give_zeros() {
    let last = |switch| {
        drive(&format!(
            "&set pollst(1)={switch}, parl(23)=50 /\npolini\n{EVENT}repeat 3\npolend\nshow\n"
        ))
        .ok()
        .rows()
        .remove(0)
    };
    let (grsv, none) = (last(4), last(-1));
    for first in [4, 11, 14, 17, 20, 29, 32] {
        assert!(
            matches!(polpar(&grsv, first, first + 2), &[a, b, c] if a != 0.0 && b != 0.0 && c == 0.0),
            "{first}"
        );
    }
    assert_eq!(
        (
            polpar(&none, 1, 3),
            polpar(&none, 4, 28),
            polpar(&none, 29, 34)
        ),
        (polpar(&grsv, 1, 3), &[0.0; 25][..], &[25.0; 6][..])
    );
}

#[test]
fn the_internal_set_is_the_papers() {
    let script = format!(
        "&set pollst(1)=0 /\npolini\npolintl 0.25 4\npftopdg 0.25 2\n{EVENT}polasym\nshow\n&set lst(24)=3 /\npolasym\nshow\n"
    );
    let [xdf, xf, compton, fusion] = &drive(&script).ok().rows()[..] else {
        panic!()
    };
    // The driver's XF(k) is 10 + k, so that u_v = 4, d_v = 2 and G = 10.
    assert_near(
        xdf,
        &[
            &[0.0; 6][..],
            &[2.5, -2.0 / 3.0, 4.0 - 4.0 / 3.0],
            &[0.0; 30],
        ]
        .concat(),
        1e-15,
    );
    assert_near(
        polpar(compton, 4, 6),
        &[
            (xf[8] - xf[4] - 2.0 / 3.0 * (xf[7] - xf[5])) / xf[8],
            0.0,
            0.0,
        ],
        2e-5,
    );
    assert_near(polpar(fusion, 4, 6), &[0.25, 0.0, 0.0], 1e-5);
}

#[test]
fn targets_and_options_choose_the_densities() {
    let ratio = |settings: &str| {
        let rows = drive(&format!(
            "{EVENT}&set {settings} /\npolini\npolasym\nshow\n"
        ))
        .ok()
        .rows();
        [rows[0][10], rows[0][13]]
    };
    // At ξ = 0.25: Q² = 4, ŝ = 28, and Q² + 4m² = 13 for m = 1.5.
    let densities = |q2: f64| {
        drive(&format!(
            "polini\npolstr 0.25 {q2}\npftopdg 0.25 {}\n",
            q2.sqrt()
        ))
        .ok()
        .rows()
    };
    let [low, s_hat, sum] = [4.0, 28.0, 13.0].map(densities);
    let of = |rows: &[Vec<f64>], k: usize| rows[0][k] / rows[1][k];
    let (gluon, d, u) = (6, 7, 8);
    // LEPTO's neutron has u = d_v + ū.
    let in_neutron = low[1][d] - low[1][5] + low[1][4];
    let helium = (2.0 * low[0][u] + low[0][d]) / (2.0 * low[1][u] + in_neutron);
    let cases = [
        ("lst(22)=2, parl(2)=0", low[0][d] / in_neutron),
        ("lst(22)=2, parl(1)=3, parl(2)=2", helium),
        ("lst(22)=2, parl(1)=3, parl(2)=2, pollst(5)=1", of(&low, d)),
        ("lst(24)=3, lst(25)=4", of(&low, gluon)),
        ("lst(24)=5", of(&s_hat, gluon)),
        ("lst(24)=5, pollst(6)=1, pollst(7)=1500", of(&sum, gluon)),
    ];
    for (settings, expected) in cases {
        assert_near(&ratio(settings)[1..], &[expected], 3e-5);
    }
    let massive = |mass| {
        drive(&format!("allqqhf 0.5 4 0.125 0.25 1 {mass}\n"))
            .ok()
            .rows()[0][0]
    };
    for (settings, mass) in [
        ("lst(24)=3, lst(25)=4", 0.0),
        ("lst(24)=5, lst(25)=0", 1.35),
        ("lst(24)=5, lst(25)=-5, pollst(8)=2000", 2.0),
    ] {
        assert_near(&ratio(settings)[..1], &[massive(mass)], 1e-12);
    }
}

#[test]
fn polend_gives_cross_sections_and_may_be_repeated() {
    let run = drive(&format!(
        "{SMC_CUTS}polini\n{LINIT}generate 3000\npolend\nshow\nleptou\npolend\nshow\n&set parl(24)=0 /\npolend\nshow\n"
    ));
    let [first, leptou, second, integrated] = &run.rows()[..] else {
        panic!("{}", run.err)
    };
    assert_eq!(first, second);
    for (row, sigma0) in [(first, leptou[63]), (integrated, leptou[62])] {
        let expected: Vec<f64> = [1.0, -1.0]
            .iter()
            .flat_map(|sign| {
                polpar(row, 17, 19)
                    .iter()
                    .map(move |a| 0.5 * sigma0 * (1.0 + sign * a))
            })
            .collect();
        assert_near(polpar(row, 29, 34), &expected, 1e-6);
    }
    assert_near(
        &run.line("B "),
        &[
            first[27], first[33], first[30], first[36], first[39], first[42],
        ],
        0.051,
    );
    assert_near(
        &run.line("B ")[..4],
        &[first[27], first[33], first[30], first[36]],
        5.1e-7,
    );
    let parts = ["leading order", "QCD Compton", "photon-gluon fusion"].map(|name| run.line(name));
    assert_near(
        &[
            parts.iter().map(|p| p[0]).sum(),
            parts.iter().map(|p| p[0] * p[1]).sum(),
        ],
        &[100.0, 100.0 * first[26]],
        0.02,
    );
}

#[test]
fn a_new_sample_forgets_the_old() {
    let fresh = drive(&format!("polini\n{EVENT}polasym\nshow\n"))
        .ok()
        .rows();
    for restart in ["polini", "&set pollst(10)=0 /"] {
        let script = format!(
            "{SMC_CUTS}polini\n{LINIT}generate 500\npolend\n{restart}\n{EVENT}polasym\nshow\npolend\n"
        );
        assert_eq!(drive(&script).says(&["Events used      1\n"]).rows(), fresh);
    }
}

#[test]
fn a_generator_on_another_set_is_followed() {
    let densities = drive("polini\npolstr 0.25 4\npftopdg 0.25 2\npdfset 5 6\npftopdg 0.25 2\n")
        .ok()
        .rows();
    let [lo, ho] = [1, 2].map(|k| densities[0][8] / densities[k][8]);
    for (start, expected) in [
        (format!("polini\n&set lst(15)=5006 /\n{LINIT}"), ho),
        ("polini\n&set lst(15)=5006 /\n".into(), ho),
        // The generator took up its set in LINIT.
        (format!("polini\n{LINIT}&set lst(15)=5006 /\n"), lo),
        (format!("polini\n&set lst(15)=5006 /\n{LINIT}polini\n"), ho),
    ] {
        let run = drive(&format!("{start}{EVENT}repeat 9000\nshow\npolend\n")).ok();
        assert_near(polpar(&run.rows()[0], 4, 4), &[expected], 3e-5);
        assert!(
            !run.out.contains("BIASED")
                && run.out.matches("generator's set").count() == usize::from(expected == ho)
        );
    }
    // Replayed events, from a set that we cannot have.
    assert_eq!(
        drive(&format!(
            "polini\n{EVENT}repeat 9\n&set lst(16)=1 /\nrepeat 9000\n"
        ))
        .ok()
        .out
        .matches("BIASED")
        .count(),
        1
    );
}

#[test]
fn switches_changed_after_polini_are_followed_or_warned_of() {
    let rows = drive(&format!(
        "polini\n{EVENT}polasym\n&set pollst(4)=0 /\npolasym\nshow\n&set pollst(1)=4 /\npolend\n"
    ))
    .says(&[
        "POLLST(1) was changed after POLINI",
        "before POLLST(4) was changed",
    ])
    .rows();
    assert_eq!(polpar(&rows[0], 2, 3), [0.0, 0.6]);
}

#[test]
fn the_stand_in_generator_is_seeded_and_fills_leptou() {
    let event = |before, settings| {
        Desk::new()
            .drive_after(
                before,
                &format!("&set {settings} /\npolini\n{LINIT}generate 20\nleptou\n"),
            )
            .ok()
            .rows()
            .remove(0)
    };
    let (default, seeded) = (event("", "mrlu(1)=19780503"), event("", "mrlu(1)=7"));
    assert_eq!(
        (&default, &seeded),
        (
            &event("", "mrlu(1)=0"),
            &event("POLDIS_SEED=7", "mrlu(1)=3")
        )
    );
    assert_ne!(default, seeded);
    let ([x, y, w2, q2, nu], s) = (<[f64; 5]>::try_from(&default[70..75]).unwrap(), default[60]);
    assert_near(
        &[s, q2, nu, w2],
        &[
            2.0 * 190.0 * 0.9383,
            x * y * s,
            190.0 * y,
            0.8804 + q2 * (1.0 - x) / x,
        ],
        1e-3,
    );
    assert!(q2 >= 4.0 && default[7] == 12.0);
}

#[test]
fn memory_does_not_grow_with_the_events() {
    let script = format!(
        "{SMC_CUTS}polini\n{LINIT}record events 2000\nmemory\n{}repeat 3000000\nmemory\n",
        "replay events 0\n".repeat(20)
    );
    let rows = Desk::new()
        .with("POLDIS_RESULTS", "out.json")
        .drive(&script)
        .ok()
        .rows();
    assert!(rows[1][0] - rows[0][0] < 500.0, "{rows:?}");
}

#[test]
#[ignore = "it takes half an hour"]
fn past_two_to_the_31_events_the_means_hold_and_pollst_10_saturates() {
    let script = format!(
        "polini\n{EVENT}repeat 1100000000\nshow\n&set lst(24)=1, lst(25)=1 /\nrepeat 1100000000\nshow\npolend\n"
    );
    let [first, both] = &drive(&script).says(&["Events used      2200000000"]).rows()[..] else {
        panic!()
    };
    assert_eq!(both[9], f64::from(i32::MAX));
    let pairs = || polpar(first, 11, 16).iter().zip(polpar(both, 11, 16));
    assert_near(
        polpar(both, 17, 22),
        &pairs().map(|(a, b)| 0.5 * (a + b)).collect::<Vec<_>>(),
        1e-7,
    );
    assert_near(
        polpar(both, 23, 28),
        &pairs()
            .map(|(a, b)| 0.5 * (a - b).abs() / 2.2e9f64.sqrt())
            .collect::<Vec<_>>(),
        1e-11,
    );
}
