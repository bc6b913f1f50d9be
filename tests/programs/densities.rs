//! POLSTR, and the stand-in for PDFLIB.

use crate::reference_data::{shared, shared_table};
use crate::support::*;

/// The worst difference from a reference table, as a share of each column's largest value.
fn deviation(
    table: &str,
    setup: &str,
    command: fn(f64, f64) -> String,
    columns: impl Fn(&[f64]) -> Vec<f64>,
) -> Option<f64> {
    let (grids, expected) = (
        shared("grids")?,
        shared_table(&format!("expected/densities/{table}.txt"))?,
    );
    let script: String = expected
        .iter()
        .map(|row| command(row.numbers[0], row.numbers[1]))
        .collect();
    let run = Desk::new()
        .with("POLDIS_DATA", grids)
        .drive(&format!("{setup}\n{script}"))
        .ok();
    assert!(
        !run.out.contains("WARNING") && run.rows().len() == expected.len(),
        "{}",
        run.out
    );
    let found: Vec<Vec<f64>> = run.rows().iter().map(|row| columns(row)).collect();
    let column = |k: usize| {
        let peak = expected
            .iter()
            .map(|row| row.numbers[2 + k].abs())
            .fold(1e-300, f64::max);
        found
            .iter()
            .zip(&expected)
            .map(|(ours, theirs)| (ours[k] - theirs.numbers[2 + k]).abs() / peak)
            .fold(0.0, f64::max)
    };
    let worst = (0..found[0].len()).map(column).fold(0.0, f64::max);
    println!("{table}: {worst:.1e}");
    Some(worst)
}

#[test]
fn polstr_matches_the_authors_routines() {
    let sets = [
        (2, "gs96_lo", &["a", "b", "c"][..]),
        (3, "gs96_nlo", &["a", "b", "c"]),
        (4, "grsv96_lo", &["standard", "valence"]),
        (5, "grsv96_nlo", &["standard", "valence"]),
    ];
    for (switch, set, subsets) in sets {
        for (k, subset) in subsets.iter().enumerate() {
            let columns = |row: &[f64]| {
                let f = &row[13 * k..];
                vec![f[8] - f[4], f[7] - f[5], f[4], f[5], f[9], f[6]]
            };
            let setup = format!("&set pollst(1)={switch} /\npolini");
            let Some(worst) = deviation(
                &format!("{set}_{subset}"),
                &setup,
                |x, q2| format!("polstr {x} {q2}\n"),
                columns,
            ) else {
                return;
            };
            assert!(worst < 2e-5);
        }
    }
}

#[test]
fn structm_matches_pdflib() {
    for (table, set) in [
        ("do11", "1 10"),
        ("mrsa_prime", "3 39"),
        ("grv94_lo", "5 5"),
        ("grv94_ho_msbar", "5 6"),
    ] {
        let command = |x, q2: f64| format!("structm {x} {}\n", q2.sqrt());
        let Some(worst) = deviation(table, &format!("pdfset {set}"), command, |row| {
            [&row[..7], &row[8..]].concat()
        }) else {
            return;
        };
        assert!(worst < 5e-4);
    }
}

#[test]
fn structf_and_pftopdg_rearrange_structm() {
    let rows = drive(
        "pdfset 5 6\nstructm 0.01 20\npdfset 1 10\npdfset 5 6\nstructf 0.01 20\npftopdg 0.01 20\n",
    )
    .ok()
    .rows();
    let [uv, dv, ubar, dbar, s, c, b, t, g] = rows[0][..] else {
        panic!()
    };
    assert!(b > 0.0 && ubar != dbar);
    assert_eq!(rows[1], [uv, dv, 0.5 * (ubar + dbar), s, c, b, t, g]);
    assert_eq!(
        rows[2],
        [t, b, c, s, ubar, dbar, g, dv + dbar, uv + ubar, s, c, b, t]
    );
}

#[test]
fn pdfset_fills_the_blocks_that_pythia_reads() {
    let rows = Desk::new()
        .sh(&format!(
            "gfortran $S/pdflib_blocks.f90 {STAND_INS} {SHARED} && ./a.out"
        ))
        .ok()
        .rows();
    assert_eq!(
        rows[0],
        [
            1.0,
            3.0,
            39.0,
            175.0,
            0.231,
            0.1529,
            1e-5,
            0.99999,
            5.0,
            1_310_720.0
        ]
    );
}

#[test]
fn other_pdflib_sets_are_refused_by_name() {
    drive("pdfset 4 32\n").refused(&["PDFSET", "group 4, set 32", "5005 (GRV94-LO)"]);
    drive("structm 0.1 2\n").refused(&["STRUCTM", "no set is chosen"]);
    drive("&set pollst=0,4,32 /\npolini\n").refused(&["POLINI", "group 4, set 32", "real PDFLIB"]);
}

#[test]
fn a_parameter_file_runs_without_recompiling() {
    let desk = Desk::new();
    desk.sh("sed 's/eta=0.848/eta=0.424/; /^caveat/d; s/^name:.*/name: mine/' \"$R/data/gs95.txt\" >mine.txt").ok();
    let valence = |run: Run| run.rows()[0][8] - run.rows()[0][4];
    let halved = desk
        .drive_after(
            "POLDIS_POLARIZED=mine.txt",
            "polini\npolstr 0.2 9\nleptou\n",
        )
        .says(&["obeying POLDIS_POLARIZED=mine.txt", "mine (", "DO 1.1"]);
    assert_eq!(halved.rows()[1][14], 1010.0);
    assert_near(
        &[2.0 * valence(halved)],
        &[valence(drive("&set pollst(1)=1 /\npolini\npolstr 0.2 9\n"))],
        1e-12,
    );
}
