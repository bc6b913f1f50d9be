//! Mocks of LEPTO as people have it. Each keeps working, and F is what it draws from.

use crate::reference_data::shared;
use crate::support::*;

const OURS: &str = "$B/lib/libpoldis-pdflib.a";

/// `hosted.f90` linked as `a.out` with a host of this `kind`.
fn hosted(kind: &str, libraries: &str) -> Desk {
    let desk = Desk::new();
    desk.sh(&format!("gfortran -D{kind} -I$B/include $S/hosted.f90 $S/mock_host.F90 $S/mock_leptod.f90 {libraries}"))
        .ok();
    desk
}

fn run(desk: &Desk, before: &str, after: &str) -> Run {
    desk.sh(&format!(
        "printf '&set {before} /\\n&set {after} /\\n' | ./a.out"
    ))
}

/// Asserts LST(15,16) and F, and that nothing is called biased.
#[track_caller]
fn assert_divides_by(run: Run, expected: [f64; 3]) {
    assert_near(&run.rows().concat(), &expected, 2e-5);
    assert!(
        !run.out.contains("WARNING") && run.err.is_empty(),
        "{}{}",
        run.out,
        run.err
    );
}

fn grv94_lo() -> f64 {
    drive("pdfset 5 5\npftopdg 0.125 2\n").ok().rows()[0][8]
}

#[test]
fn a_host_that_cannot_serve_the_partner_keeps_its_set() {
    let shared = format!("{OURS} {SHARED}");
    for (kind, cause) in [
        ("DUMMY", "PYTHIA's dummy"),
        ("LHAGLUE", "LHAPDF's"),
        ("OWN", "own"),
        ("PEPSI", "own"),
    ] {
        for libraries in [STATIC, &shared] {
            let desk = hosted(kind, libraries);
            let words = [
                cause,
                "the program's own set stays",
                "to generate with GRV-94 LO",
                "the generator's set",
            ];
            assert_divides_by(run(&desk, "", "").says(&words), [9.0, 1.0, 1.0 / 9.0]);
            assert_divides_by(
                run(&desk, "lst(15)=4, lst(16)=1", "").ok(),
                [4.0, 1.0, 0.25],
            );
            assert_divides_by(run(&desk, "", "lst(15)=2, lst(16)=1").ok(), [2.0, 1.0, 0.5]);
        }
    }
    let desk = hosted("LHAGLUE", STATIC);
    assert_divides_by(
        run(&desk, "lst(15)=951500, lst(16)=2", "").ok(),
        [951_500.0, 2.0, 0.625],
    );
}

#[test]
fn a_host_that_can_gets_the_partner_unless_a_set_is_chosen_later() {
    let desk = hosted("LIBRARY", &format!("{OURS} {STATIC}"));
    let plain = run(&desk, "", "").ok();
    assert!(!plain.out.contains("replaced"));
    assert_divides_by(plain, [5005.0, 2.0, grv94_lo()]);
    let replaced =
        run(&desk, "lst(15)=4, lst(16)=1", "").says(&["LST(15) = 4, LST(16) = 1 are replaced"]);
    assert_divides_by(replaced, [5005.0, 2.0, grv94_lo()]);
    assert_divides_by(
        run(&desk, "", "lst(15)=4, lst(16)=1").says(&["the generator's set"]),
        [4.0, 1.0, 0.25],
    );
    let grv94_ho = drive("pdfset 5 6\npftopdg 0.125 2\n").ok().rows()[0][8];
    assert_divides_by(
        run(&desk, "", "lst(15)=5006").says(&["GRV-94 HO"]),
        [5006.0, 2.0, grv94_ho],
    );
}

#[test]
fn the_stand_in_serves_the_named_set_for_any_code() {
    let Some(set) = shared("lhapdf/JAM25-PDF_proton_nlo") else {
        return;
    };
    let named = Desk::new()
        .with("POLDIS_UNPOLARIZED", &set)
        .drive("pdfset 5 5\npftopdg 0.125 2\npdfset 4 32\npftopdg 0.125 2\n");
    let [first, second] = &named.ok().rows()[..] else {
        panic!()
    };
    assert!(first == second && (first[8] - grv94_lo()).abs() > 0.01);
    let desk = hosted("LIBRARY", &format!("{OURS} {STATIC}")).with("POLDIS_UNPOLARIZED", set);
    assert_divides_by(run(&desk, "", "lst(15)=4032").ok(), [4032.0, 2.0, first[8]]);
}

#[test]
fn a_stranger_that_stops_in_linit_is_explained_and_fails() {
    for libraries in [STATIC, &format!("{OURS} {SHARED}")] {
        let desk = hosted("STRANGER", libraries);
        let stopped =
            run(&desk, "", "").refused(&["ended inside LINIT", "LST(15) = 5005", "after POLINI"]);
        assert!(stopped.out.contains("POLINI: poldis"));
        assert_divides_by(
            run(&desk, "", "lst(15)=4, lst(16)=1").ok(),
            [4.0, 1.0, 0.25],
        );
        assert_eq!(run(&desk, "", "events=-1").ok().err, "");
    }
    assert_eq!(
        run(
            &hosted("LIBRARY", &format!("{OURS} {STATIC}")),
            "",
            "events=0"
        )
        .ok()
        .err,
        ""
    );
}

#[test]
fn polarized_events_of_pepsi_are_refused() {
    run(&hosted("PEPSI", STATIC), "lst(40)=1", "").refused(&["LST(40) = 1", "Set it to 0"]);
}

#[test]
fn cernlib_is_not_needed_and_does_not_clash() {
    let desk = hosted("DUMMY", STATIC);
    for (switch, routine) in [(2, "DIVON"), (3, "PARTN"), (4, "RIWIAD")] {
        run(&desk, &format!("lst(10)={switch}"), "").refused(&[routine, "LST(10) = 1"]);
    }
    let routines = ["timex", "divon", "partn", "intgrl", "riwiad"];
    desk.write(
        "cern.f90",
        routines
            .map(|name| format!("subroutine {name}\nprint *, 'CERN {name}'\nend\n"))
            .concat(),
    );
    desk.sh("gfortran -DDUMMY -I$B/include -c -fPIC cern.f90 $S/hosted.f90 $S/mock_host.F90 $S/mock_leptod.f90 && ar rcs libkern.a cern.o && gfortran -shared cern.o -o libkern.so").ok();
    for ours in [
        STATIC.into(),
        format!("{OURS} {STATIC}"),
        format!("{OURS} {SHARED}"),
    ] {
        for cernlib in ["cern.o", "./libkern.a", "-Wl,--no-as-needed ./libkern.so"] {
            let link = |order: String| {
                desk.sh(&format!(
                    "gfortran hosted.o mock_host.o mock_leptod.o {order}"
                ))
                .ok()
            };
            link(format!("{cernlib} {ours}"));
            run(&desk, "lst(10)=2", "").says(&["CERN timex", "CERN divon"]);
            link(format!("{ours} {cernlib}"));
            run(&desk, "", "").says(&["Events used      10"]);
            match run(&desk, "lst(10)=2", "") {
                hidden if cernlib.ends_with(".a") => {
                    hidden.refused(&["name CERNLIB before poldis"])
                }
                found => found.says(&["CERN divon"]),
            };
        }
    }
}
