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
    let grv98 = drive("pdfset 5 12\npftopdg 0.125 2\n").ok().rows()[0][8];
    assert_divides_by(
        run(&desk, "", "lst(15)=5012").says(&["GRV-98 LO"]),
        [5012.0, 2.0, grv98],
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
fn cuts_that_linit_refuses_are_not_blamed_on_the_partner() {
    for kind in ["LIBRARY", "STRANGER", "OWN"] {
        let desk = hosted(kind, &format!("{OURS} {STATIC}"));
        let stopped = run(&desk, "cut(5)=1000", "").refused(&["ended inside LINIT"]);
        assert!(!stopped.err.contains("LST(15)"), "{}", stopped.err);
    }
}

#[test]
fn pepsis_polarized_events_and_its_helium_are_refused() {
    let desk = hosted("PEPSI", STATIC);
    run(&desk, "lst(40)=1", "").refused(&["LST(40) = 1", "Set it to 0"]);
    run(&desk, "lst(39)=1", "").refused(&["LST(39) = 1", "PARL(1) = 3"]);
}

const F_L: &str = "has F_L on";

#[test]
fn f_l_gets_a_banner_where_it_acts_and_the_weight_lacks_it() {
    let desk = hosted("PEPSI", STATIC);
    for (settings, has_banner) in [
        ("lst(11)=0", false),
        ("lst(11)=1", true),
        ("lst(11)=2", true),
        ("lst(11)=3", false),
        ("lst(11)=10", true),
        ("lst(11)=100", true),
        ("lst(11)=1, pollst(9)=2", false),
    ] {
        let out = run(&desk, settings, "").ok().out;
        let table = out.split("POLDIS results").last().unwrap();
        assert_eq!(table.contains(F_L), has_banner, "{settings}");
    }
}

/// `mock_djangoh.f90`, linked as `a.out`.
fn djangoh() -> Desk {
    let desk = Desk::new();
    desk.sh(&format!("gfortran -DLIBRARY -I$B/include $S/mock_djangoh.f90 $S/mock_host.F90 $S/mock_leptod.f90 {OURS} {STATIC}"))
        .ok();
    desk
}

/// Unless they are changed, the events have x = 0.125, y = 0.5 and Q² = 4, and the Z does not couple.
fn run_djangoh(desk: &Desk, cards: &str, events: &[&str]) -> Run {
    let lines = [cards].into_iter().chain(events.iter().copied());
    let lines: Vec<_> = lines.map(|line| format!("&set {line} /\n")).collect();
    desk.write("cards", lines.concat());
    desk.sh("./a.out <cards")
}

#[test]
fn djangoh_keeps_its_set_and_has_its_cross_section_in_nb() {
    let run = run_djangoh(&djangoh(), "", &["parl(24)=2"]).says(&["STRUCTFUNC"]);
    assert_near(&run.rows()[1], &[2000.0], 1e-9);
}

#[test]
fn cards_of_djangoh_that_cannot_be_weighed_are_refused() {
    let desk = djangoh();
    for (cards, word) in [
        ("hpolar=0.7", "PR-BEAM"),
        ("ihsonl=1", "FRAG"),
        ("iweigs=1", "WEIGHTS"),
        ("llept=1, polari=0.5", "EL-BEAM"),
        ("ichnn=2", "channel 2"),
        ("ichnn=9", "channel 9"),
    ] {
        run_djangoh(&desk, cards, &[""]).refused(&["DJANGOH", word]);
    }
}

#[test]
fn djangohs_f_l_gets_a_banner_only_where_heracles_uses_it() {
    let desk = djangoh();
    for (cards, has_banner) in [
        ("ipdfop=2, iflopt=111", true),
        ("ipdfop=2, iflopt=100", false),
        ("ipdfop=1, iflopt=111, lst(11)=111", false),
    ] {
        let out = run_djangoh(&desk, cards, &[""]).ok().out;
        assert_eq!(out.contains(F_L), has_banner, "{cards}");
    }
}

#[test]
fn djangohs_beam_polarization_is_taken_out_as_heracles_put_it_in() {
    // The cross sections are those of DJANGOH's HSSGNC at 18 × 275 GeV with GRV-94 LO, for the
    // polarizations 0 and 1. The last is with the Z's strength from the mixing angle.
    let desk = djangoh();
    for (cards, [unpolarized, polarized]) in [
        ("llept=-1, vafi(8)=-0.6115013", [0.1497415, 0.1286804]),
        ("llept=1, vafi(8)=-0.6115013", [0.1122869, 0.0980999]),
        (
            "llept=-1, vafi(8)=-0.6005759, parl(5)=0.2230132",
            [0.1486101, 0.1286524],
        ),
    ] {
        let cards = format!("{cards}, polari=1, parl(6)=0.99, pollst(9)=2");
        let rows = run_djangoh(&desk, &cards, &["x=0.25, q2=2475"]).ok().rows();
        assert_near(&rows[0][1..2], &[unpolarized / polarized - 1.0], 5e-4);
    }
}

#[test]
fn djangohs_radiative_events_get_the_radiative_a_ll() {
    // Less the masses' 0.5, s, s′, u and u′ are 64, 32, 16 and 32, which makes 3840/6400. The Y
    // that DJANGOH leaves counts for nothing.
    let cards = "masses(5)=0.25, masses(10)=16, invariants=64.5,0,-15.5,32.5,0,-31.5,0,0,8";
    let events = ["ichnn=6, y=1.5", "ichnn=7", "ichnn=8", "ichnn=1, y=0.25"];
    let rows = run_djangoh(&djangoh(), cards, &events).ok().rows();
    let a_ll: Vec<f64> = rows[..4].iter().map(|row| row[0]).collect();
    assert_near(&a_ll, &[0.6, 0.6, 0.6, 7.0 / 25.0], 1e-12);
}

#[test]
fn matched_takes_djangoh_off_its_grid_and_refuses_flong() {
    const MATCHED: &str = "pollst(9)=1, lst(8)=12, lst(12)=4, lst(13)=5, lst(20)=5, lst(17)=1, \
                           lst(19)=-10, parl(8)=0.04, parl(9)=4";
    const NOTICE: &str = "LST(19) = -10 is replaced by -1";
    let desk = djangoh();
    for (cards, notices) in [
        ("", 1),
        ("lst(11)=111", 1),
        ("lst(17)=0", 0),
        ("lst(8)=0", 0),
        ("pollst(9)=0", 0),
    ] {
        let run = run_djangoh(&desk, &format!("{MATCHED}, {cards}"), &["", ""]).ok();
        assert_eq!(run.out.matches(NOTICE).count(), notices, "{cards}");
    }
    run_djangoh(&desk, &format!("{MATCHED}, ipdfop=2, iflopt=111"), &[""]).refused(&["FLONG"]);
}

#[test]
fn djangohs_elastic_events_are_skipped() {
    run_djangoh(&djangoh(), "", &["", "ichnn=3", "ichnn=15, lst(21)=1"])
        .says(&["Events used      1", "2  because the process is soft"]);
}

#[test]
fn djangohs_neutrons_average_to_the_parton_model_with_and_without_sophia() {
    const QUARKS: [i32; 8] = [1, 2, 3, 4, -1, -2, -3, -4];
    let densities = drive("polini\npdfset 5 5\npftopdg 0.125 2\npolstr 0.125 4\n");
    let [xf, xdf] = &densities.ok().rows()[..] else {
        panic!()
    };
    let proton = |row: &[f64], quark: i32| row[(quark + 6) as usize];
    let charge2 = |quark: i32| if quark % 2 == 0 { 4.0 } else { 1.0 };
    let mirror = |quark: i32| [2, 1, 3, 4][quark.unsigned_abs() as usize - 1] * quark.signum();
    let neutron = |row| QUARKS.map(|quark| charge2(quark) * proton(row, mirror(quark)));
    let expected = 0.6 * neutron(xdf).iter().sum::<f64>() / neutron(xf).iter().sum::<f64>();

    let desk = djangoh();
    let stale = ["nspacc=1", "lst(22)=2, lst(24)=3, lst(25)=-3"];
    for row in &run_djangoh(&desk, "parl(2)=0", &stale).ok().rows()[..2] {
        assert_near(&row[2..], &[expected], 2e-5);
    }

    // Its LEPTO draws the flavour from a neutron in which only the valence quarks are swapped.
    let valence = |quark: i32| proton(xf, quark) - proton(xf, -quark);
    let rates = QUARKS.map(|quark| match quark {
        1 | 2 => charge2(quark) * (valence(3 - quark) + proton(xf, -quark)),
        _ => charge2(quark) * proton(xf, quark),
    });
    let events = QUARKS.map(|quark| format!("lst(22)=2, lst(25)={quark}"));
    let events = events.each_ref().map(String::as_str);
    let rows = run_djangoh(&desk, "parl(2)=0", &events).ok().rows();
    let sum = |term: fn(&[f64]) -> f64| -> f64 {
        let terms = rates.iter().zip(&rows);
        terms.map(|(rate, row)| rate * term(row)).sum()
    };
    let mean = sum(|row| (1.0 + row[1]) * row[2]) / sum(|row| 1.0 + row[1]);
    assert_near(&[mean], &[expected], 2e-5);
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
