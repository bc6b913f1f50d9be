//! LHAPDF6 sets, booked asymmetries, results files and the reentrant interface.

use crate::reference_data::shared;
use crate::support::*;

const POLARIZED: &str = "JAM25-PPDF_proton_nlo";
const PARTNER: &str = "JAM25-PDF_proton_nlo";

fn lhapdf_desk() -> Option<Desk> {
    Some(Desk::new().with(
        "LHAPDF_DATA_PATH",
        format!("/no/such/place:{}", shared("lhapdf")?.display()),
    ))
}

#[test]
fn an_lhapdf_pair_serves_the_weights_and_both_stand_ins() {
    let Some(desk) = lhapdf_desk() else { return };
    let desk = desk
        .with("POLDIS_POLARIZED", POLARIZED)
        .with("POLDIS_UNPOLARIZED", PARTNER);
    let event = format!("{EVENT}&set lst(24)=1, lst(25)=-1, x=0.2, q2=4.4 /\npolasym\nshow\n");
    let script = format!(
        "{SMC_CUTS}polini\n{LINIT}polstr 0.2 4.4\npdfset 5 5\npftopdg 0.2 {}\nstructm 0.15 {}\n{event}generate 3000\npolend\n",
        4.4f64.sqrt(),
        1.4f64.sqrt()
    );
    let run = desk.drive(&script).says(&[
        "obeying POLDIS_POLARIZED=",
        "obeying POLDIS_UNPOLARIZED=",
        "obeying LHAPDF_DATA_PATH=",
        "10 of 199 members",
        "LINIT: JAM25-PDF",
    ]);
    let [xdf, xf, structm, weights] = &run.rows()[..] else {
        panic!()
    };
    // From neopdf-hep.
    assert_near(
        &[xdf[5], structm[4]],
        &[-1.850_907_399e-2, 1.396_718_259e-2],
        1e-10,
    );
    assert_eq!(xdf[13..], [0.0; 26]);
    assert_near(polpar(weights, 4, 6), &[xdf[5] / xf[5], 0.0, 0.0], 1e-6);
    // The cuts reach below the sets' Q² = 1.3.
    assert!(!run.out.contains("BIASED") && !run.out.contains(" 0  outside the"));
}

#[test]
fn the_density_uncertainty_is_the_spread_of_runs_with_each_member() {
    let Some(set) = shared("lhapdf/NNPDFpol11_100") else {
        return;
    };
    let desk = Desk::new().with("SET", set);
    desk.drive(&format!(
        "{SMC_CUTS}&set parl(1)=2 /\npolini\n{LINIT}record events 2000\n"
    ))
    .ok();
    let script = "&set parl(1)=2 /\npolini\nbook 1 'last' 1 0 1\nreplay events 0\nfill 1 0.5\nget 0 0\nget 1 1\npolend\n";
    let alone: Vec<_> = (1..=4)
        .map(|k| {
            desk.sh(&format!("mkdir -p one && touch one/one.info && ln -sf \"$SET\"/*_000{k}.dat one/one_0000.dat"))
                .ok();
            desk.drive_after("POLDIS_POLARIZED=one", script).ok().rows()
        })
        .collect();
    let together = desk
        .drive_after("POLDIS_POLARIZED=\"$SET\"", script)
        .says(&["5 of 101 members", "Density uncertainty"])
        .rows();
    for (row, column, uncertainty) in [(0, 0, 12), (0, 3, 13), (1, 3, 13)] {
        let mean = alone
            .iter()
            .map(|rows| rows[row][column] / 4.0)
            .sum::<f64>();
        let spread = alone
            .iter()
            .map(|rows| (rows[row][column] - mean).powi(2) / 3.0)
            .sum::<f64>()
            .sqrt();
        assert!(spread > 1e-5);
        assert_near(&[together[row][uncertainty]], &[spread], 1e-7);
    }
}

#[test]
fn without_a_partner_the_denominator_is_the_generators() {
    let Some(desk) = lhapdf_desk() else { return };
    let script = format!(
        "polini\n&set lst(15)=1010 /\n{LINIT}{EVENT}polasym\nshow\npolstr 0.25 4\npdfset 1 10\npftopdg 0.25 2\npolend\n"
    );
    let run = desk
        .with("POLDIS_POLARIZED", POLARIZED)
        .drive(&script)
        .says(&["Unpolarized set  DO 1.1"]);
    assert_near(
        &run.rows()[0][13..14],
        &[run.rows()[1][8] / run.rows()[2][8]],
        1e-6,
    );
    assert!(!run.out.contains("BIASED"));
}

#[test]
fn missing_and_swapped_sets_are_refused() {
    Desk::new()
        .drive_after("LHAPDF_DATA_PATH=/a:/b POLDIS_POLARIZED=Nope", "polini\n")
        .refused(&["Nope was not found", "/a/Nope, /b/Nope"]);
    let Some(desk) = lhapdf_desk() else { return };
    desk.drive_after(&format!("POLDIS_POLARIZED={PARTNER}"), "polini\n")
        .refused(&[PARTNER, "it is unpolarized"]);
    desk.drive_after(&format!("POLDIS_UNPOLARIZED={POLARIZED}"), "polini\n")
        .refused(&[POLARIZED, "it is polarized"]);
}

#[test]
fn filling_each_event_twice_does_not_shrink_the_error() {
    let event = "generate 1\nfill 1 0.5\nfill 2 0.5\nfill 2 0.5\n".repeat(200);
    let script = format!(
        "{SMC_CUTS}polini\nbook 1 'once' 1 0 1\nbook 2 'twice' 1 0 1\n{LINIT}{event}&set y=2 /\npolasym\nfill 1 0.5\nget 1 1\nget 2 1\nshow\npolend\n&set pollst(10)=0 /\nget 2 1\n"
    );
    let [once, twice, block, emptied] = &drive(&script).says(&["Asymmetry 2: twice"]).rows()[..]
    else {
        panic!()
    };
    assert_near(&once[..12], polpar(block, 17, 28), 1e-15);
    assert_near(&twice[..12], polpar(block, 17, 28), 1e-14);
    assert_eq!(
        (once[14], twice[14], &emptied[..]),
        (200.0, 400.0, &[0.0; 15][..])
    );
}

#[test]
fn an_unwritable_place_stops_the_job_at_its_start() {
    for place in [
        "no/such/directory.json",
        ".",
        "/proc/results.json",
        "script/x.json",
    ] {
        Desk::new()
            .with("POLDIS_RESULTS", place)
            .drive("polini\n")
            .refused(&["POLINI", "cannot be written", "POLDIS_RESULTS"]);
    }
    Desk::new()
        .with("POLDIS_SEED", "seven")
        .drive("polini\n")
        .refused(&["POLDIS_SEED is \"seven\""]);
}

#[test]
fn no_sample_is_lost() {
    let desk = Desk::new();
    let script =
        format!("polini\n{EVENT}repeat 2\npolend\nrepeat 1\npolend\npolini\nrepeat 5\npolend\n");
    desk.drive_after("POLDIS_RESULTS=out.json", &script)
        .says(&["obeying POLDIS_RESULTS=out.json", "kept in"]);
    assert_eq!(desk.sh("ls -A").out, "out.json\nout.json.1\nscript\n");
    assert_eq!(
        ["out.json.1", "out.json"]
            .map(|file| desk.poldis(&format!("show {file}")).line("Events used")),
        [[3.0], [5.0]]
    );

    // The directory vanishes while the job runs.
    desk.write("script", format!("{EVENT}repeat 7\npolend\n"));
    let feed =
        "(echo polini; until grep -q 'POLINI: R' log; do sleep 0.05; done; rmdir gone; cat script)";
    desk.sh(&format!(
        "mkdir gone && touch log && {feed} | POLDIS_RESULTS=gone/out.json \"$DRIVER\" >log"
    ))
    .refused(&["POLEND", "saved in ./poldis-"]);
    assert_eq!(desk.poldis("show poldis-*.json").line("Events used"), [7.0]);
}

#[test]
fn the_c_interface_reports_instead_of_exiting_and_serves_threads() {
    let desk = Desk::new();
    for library in [SHARED, STATIC] {
        let run = desk
            .sh(&format!(
                "gcc -Wall -Werror -I$B/include $S/reentrant.c {library} -pthread && ./a.out '' ''"
            ))
            .ok();
        assert!(run.out.lines().count() == 2 && run.err.is_empty() && run.rows()[0] == [0.0]);
        assert_near(&run.rows()[1][1..], &[run.rows()[1][0], 0.0], 1e-14);
        assert_eq!(
            desk.poldis("show sample.json").line("Events used"),
            [6000.0]
        );
    }
    let Some(sets) = shared("lhapdf") else { return };
    let rows = desk
        .with("LHAPDF_DATA_PATH", sets)
        .sh(&format!("./a.out {POLARIZED} {PARTNER}"))
        .ok()
        .rows();
    assert!(rows[0] == [10.0] && rows[1][2] > 0.0);
}

#[test]
fn c_and_fortran_get_the_same_schemes_and_predictions() {
    let [c, fortran] = [
        "gcc -std=c99 -Wall -Werror $S/beyond.c",
        "gfortran $S/beyond.f90",
    ]
    .map(|compile| {
        Desk::new()
            .sh(&format!("{compile} -I$B/include {SHARED} && ./a.out"))
            .ok()
            .rows()
    });
    assert_eq!(c, fortran);
    assert!(c[0][0] > 0.01 && c[0][1].abs() > 1e-4 && c[0][2] == 1.0);
    assert_near(&c[1], &[c[0][0], c[0][1], c[0][1]], 1e-14);
}

#[test]
fn an_nnlo_set_has_a_caution() {
    let Some(desk) = lhapdf_desk() else { return };
    let from = format!("${{LHAPDF_DATA_PATH#*:}}/{POLARIZED}/{POLARIZED}");
    desk.sh(&format!("mkdir nnlo && sed 's/^OrderQCD:.*/OrderQCD: 2/' {from}.info >nnlo/nnlo.info && cp {from}_0000.dat nnlo/nnlo_0000.dat")).ok();
    desk.write("points", "x q2 y\n0.1 5 0.5\n");
    for (set, is_nnlo) in [("nnlo", true), (POLARIZED, false)] {
        let run = desk
            .poldis(&format!(
                "predict points --polarized {set} --partner {PARTNER}"
            ))
            .ok();
        assert_eq!(
            run.err.contains("a set is an NNLO fit"),
            is_nnlo,
            "{}",
            run.err
        );
    }
}
