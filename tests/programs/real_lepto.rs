//! With a user's own build of LEPTO 6.5.1. `LEPTO_LIBS` links it with JETSET, PYTHIA and PDFLIB,
//! and `LEPTO_LIBS_WITHOUT_PDFLIB` the same without PDFLIB. Paths in them are absolute.
//! With `--nocapture`, these print the figures in `docs/validation.md`.

use crate::projecting::{WINDOWS, assert_is_leptos};
use crate::reference_data::{shared, shared_table, skipped};
use crate::schemes::assert_matched_is_inclusive;
use crate::support::*;

const QUIET: &str = "&set lst(3)=0 /\n";

/// A desk whose `$LEPTO` is the libraries in `variable`, and whose driver is linked with them.
fn desk(variable: &str) -> Option<Desk> {
    let Some(libraries) = std::env::var(variable)
        .ok()
        .filter(|libraries| !libraries.is_empty())
    else {
        skipped(&format!("{variable} does not name a build of real LEPTO"));
        return None;
    };
    let desk = Desk::new()
        .with("LEPTO", libraries)
        .with("DRIVER", "./driver");
    desk.sh(&format!(
        "gfortran -I$B/include $S/driver.f90 $LEPTO $B/lib/libpoldis-pdflib.a {STATIC} -o driver"
    ))
    .ok();
    Some(desk)
}

#[test]
fn the_examples_run_unchanged_with_both_libraries() {
    let Some(desk) = desk("LEPTO_LIBS") else {
        return;
    };
    let run = |example: &str, library| {
        desk.sh(&format!(
            "gfortran -O2 -I$B/include \"$R/examples/{example}\" $LEPTO {library} && ./a.out"
        ))
        .says(&["Events used      200000"])
    };
    let [_, legacy] = ["inclusive.f", "semi_inclusive.f"].map(|example| {
        let [with_static, with_shared] = [STATIC, SHARED].map(|library| run(example, library));
        assert_eq!(with_static.line("A "), with_shared.line("A "));
        with_static
    });
    // The booked asymmetry against the sums that the old example makes for itself.
    assert_near(
        &run("semi_inclusive_modern.f90", SHARED).line("0.1     0.15")[..3],
        &legacy.line("0.100  0.150")[..3],
        6e-5,
    );
}

#[test]
fn without_matrix_elements_the_asymmetry_is_the_known_one() {
    let Some(desk) = desk("LEPTO_LIBS") else {
        return;
    };
    for (flavours, known) in [(4, 0.0230), (3, 0.0232)] {
        let found = desk.drive(&format!("{SMC_CUTS}{QUIET}&set lst(8)=0, lst(12)={flavours}, lst(34)=0 /\npolini\n{LINIT}generate 1000000\npolend\n")).ok().line("A ");
        println!("LST(12) = {flavours}: {found:?}");
        assert!((found[0] - known).abs() < 2.0 * found[1].hypot(1e-4));
    }
}

#[test]
fn every_linker_keeps_leptos_defaults_or_says_how() {
    let Some(desk) = desk("LEPTO_LIBS") else {
        return;
    };
    let mut results = Vec::new();
    for linker in linkers() {
        for order in [STATIC, SHARED]
            .into_iter()
            .flat_map(|ours| [format!("$LEPTO {ours}"), format!("{ours} $LEPTO")])
        {
            let line = format!("gfortran {linker} -I$B/include $S/steer.f90 {order}");
            let mut run = desk.sh(&format!("{line} && ./a.out"));
            if let Some(flag) = run
                .err
                .split_whitespace()
                .find(|word| word.starts_with("-Wl,-u") && !linker.ends_with("bfd"))
            {
                run = desk.sh(&format!("{line} {flag} && ./a.out"));
            }
            results.push(run.ok().rows());
        }
    }
    assert!(
        results
            .iter()
            .all(|rows| rows[0] == [2.0, 2.0, 12.0, 4.0] && *rows == results[0]),
        "{results:?}"
    );
}

#[test]
fn our_pdflib_gives_lepto_the_same_cross_sections() {
    let (Some(real), Some(ours), Some(grids)) = (
        desk("LEPTO_LIBS"),
        desk("LEPTO_LIBS_WITHOUT_PDFLIB"),
        shared("grids"),
    ) else {
        return;
    };
    let with_grids = format!("POLDIS_DATA='{}'", grids.display());
    for (switch, before, tolerance) in [
        (1, "", 0.002),
        (2, "", 0.002),
        (3, "", 0.02),
        (3, &with_grids, 0.002),
        (4, "", 0.002),
        (5, "", 0.002),
    ] {
        let script = format!(
            "{SMC_CUTS}{QUIET}&set pollst(1)={switch} /\npolini\n{LINIT}generate 3000\nleptou\npolend\n"
        );
        let runs = [
            real.drive(&script),
            ours.drive_after(before, &script)
                .says(&["stand-in for PDFLIB"]),
        ];
        assert!(runs.iter().all(|run| run.out.contains("Events used      3000") && !run.out.contains("BIASED")));
        let [theirs, ours] = runs.map(|run| run.rows().remove(0));
        println!(
            "POLLST(1) = {switch} {before}: PARL(23) = {} for {}, off by {:.1e}",
            ours[62],
            theirs[62],
            ours[62] / theirs[62] - 1.0
        );
        assert!((ours[62] / theirs[62] - 1.0).abs() < tolerance && ours[65] == theirs[65]);
    }
}

#[test]
fn any_pdflib_set_can_be_the_partner_and_lepto_is_not_disturbed() {
    let Some(desk) = desk("LEPTO_LIBS") else {
        return;
    };
    // CTEQ4L.
    let start = format!(
        "{SMC_CUTS}{QUIET}&set pollst=0,4,32 /\npolini\npolstr 0.25 9\n{LINIT}pftopdg 0.25 3\ngenerate 100\n"
    );
    let plain = desk
        .drive(&format!("{start}generate 100\nleptou\n"))
        .says(&["group 4, set 32"])
        .rows();
    assert_near(&[plain[0][6]], &[0.25 * plain[1][6]], 1e-12);
    // Another set for us, and LEPTO's switches put back: it must make the same events.
    let other = format!(
        "{start}&set pollst=0,3,41 /\npolini\n&set lst(15)=4032 /\npolstr 0.25 9\ngenerate 100\nleptou\n"
    );
    let disturbed = desk
        .drive(&other)
        .says(&["the generator's set: PDFLIB group 4, set 32"])
        .rows();
    assert!(disturbed[3] == plain[2] && disturbed[2] != disturbed[0]);
}

#[test]
fn lepto_on_another_set_is_followed() {
    let (Some(real), Some(ours), Some(sets)) = (
        desk("LEPTO_LIBS"),
        desk("LEPTO_LIBS_WITHOUT_PDFLIB"),
        shared("lhapdf"),
    ) else {
        return;
    };
    let [real, ours] = [real, ours].map(|desk| desk.with("LHAPDF_DATA_PATH", &sets));
    real.drive(&format!("{QUIET}{LINIT}polini\ngenerate 9\n"))
        .says(&["the generator's set", "LST(15) = 9"]);
    let pythias =
        format!("{QUIET}polini\n&set lst(15)=9, lst(16)=1 /\n{LINIT}generate 99\npolend\n");
    real.drive_after("POLDIS_POLARIZED=NNPDFpol11_100", &pythias)
        .says(&["(from LEPTO)", "Events used      99"]);
    let pair = "POLDIS_POLARIZED=JAM25-PPDF_proton_nlo POLDIS_UNPOLARIZED=JAM25-PDF_proton_nlo";
    let script = format!("{SMC_CUTS}{QUIET}polini\n{LINIT}generate 5000\npolend\nleptou\n");
    real.drive_after(pair, &script)
        .says(&["WARNING", "libpoldis-pdflib.a in place of PDFLIB"]);
    let (lepto, stand_in) = (
        ours.drive_after(pair, &script).ok(),
        Desk::new()
            .with("LHAPDF_DATA_PATH", &sets)
            .drive_after(pair, &script)
            .ok(),
    );
    assert!(
        !lepto.out.contains("BIASED")
            && (lepto.rows()[0][62] / stand_in.rows()[0][62] - 1.0).abs() < 0.01
    );
}

#[test]
fn jetsets_seed_and_masses_are_used() {
    let Some(desk) = desk("LEPTO_LIBS") else {
        return;
    };
    let event = |before, settings| {
        desk.drive_after(
            before,
            &format!("{QUIET}&set {settings} /\npolini\n{LINIT}generate 5\nleptou\n"),
        )
        .ok()
        .rows()
    };
    assert!(
        event("POLDIS_SEED=7", "") == event("", "mrlu(1)=7")
            && event("POLDIS_SEED=7", "") != event("", "")
    );
    desk.write("mass.f", "      COMMON/LUDAT2/KCHG(500,3),PMAS(500,4),PARF(2000),VCKM(4,4)\n      COMMON/LEPTOU/CUT(14),LST(40),PARL(30),X,Y,W2,Q2,U\n      CALL POLINI\n      PMAS(4,1)=1.5\n      CALL LINIT(0,-13,190.,0.,1)\n      CALL LEPTO\n      LST(24)=5\n      X=0.01\n      PARL(28)=0.1\n      PARL(29)=0.5\n      CALL POLASYM\n      CALL POLEND\n      END\n");
    desk.sh(&format!("gfortran mass.f $LEPTO {SHARED} && ./a.out"))
        .says(&["m_c = 1.5000 GeV"]);
}

#[test]
fn the_spin_dependent_cross_section_is_the_same_for_every_generating_set() {
    let Some(desk) = desk("LEPTO_LIBS") else {
        return;
    };
    for z in [1, 0] {
        // GRV-94 LO, and PYTHIA's CTEQ2L and EHLQ 1.
        let differences = ["lst(16)=2", "lst(15)=9, lst(16)=1", "lst(15)=1, lst(16)=1"].map(|set| {
            let start = format!("{SMC_CUTS}{QUIET}&set lst(8)=0, lst(34)=0, parl(2)={z} /\npolini\n&set {set} /\n");
            let run = desk.drive(&format!("{start}{LINIT}generate 500000\npolend\n")).ok();
            let &[a_ll, error, a_1, a_1_error, plus, minus] = &run.line("A ")[..] else { panic!() };
            println!(
                "Z = {z}, {set}: A_1 = {a_1} +- {a_1_error}, {:.0} +- {:.0} pb",
                plus - minus,
                error * (plus + minus)
            );
            assert!(z == 1 || set != "lst(16)=2" || (a_1 + 0.0666).abs() < 3.0 * a_1_error.hypot(2e-4));
            // PARL(24) has an error of its own.
            (plus - minus, error.hypot(a_ll / 700.0) * (plus + minus))
        });
        assert!(differences.iter().all(|a| {
            differences
                .iter()
                .all(|b| (a.0 - b.0).abs() < 3.0 * a.1.hypot(b.1))
        }));
    }
}

/// The showers are LEPTO's default ones. Hadrons are left out, since they change no weight.
#[test]
fn matched_equals_inclusive() {
    let Some(desk) = desk("LEPTO_LIBS") else {
        return;
    };
    let cuts =
        "&set lst(7)=0, cut(1)=1e-5, cut(2)=0.7, cut(3)=0.01, cut(4)=0.9, cut(5)=1, cut(7)=10 /\n";
    let mut runs = Vec::new();
    // Of these, only 27.6 GeV and 18 × 275 GeV were used to fit the model of the showers.
    for beams in [
        "27.6 0 1",
        "160 0 1",
        "5 -41 1",
        "18 -275 4",
        "40 0 1",
        "10 -100 4",
    ] {
        runs.extend([("parl(1)=1", beams), ("parl(1)=2", beams)]);
    }
    runs.extend([
        ("parl(8)=0.01, parl(9)=2", "190 0 1"),
        ("parl(2)=0", "190 0 1"),
        ("cut(5)=1000, parl(6)=-0.8", "18 -275 4"),
    ]);
    for (settings, beams) in runs {
        println!("{settings}: {beams}");
        let run =
            format!("{QUIET}{cuts}&set {settings} /\npolini\nlinit 11 {beams}\ngenerate 400000\n");
        assert_matched_is_inclusive(&desk, &run, 0.02);
    }
}

#[test]
fn projections_without_events_are_leptos_at_leading_order() {
    let Some(desk) = desk("LEPTO_LIBS") else {
        return;
    };
    for (flags, cuts, linit, _) in WINDOWS {
        let settings = format!("&set lst(7)=0, lst(8)=0, lst(34)=0, {cuts} /\n");
        let script =
            format!("{QUIET}{settings}polini\nlinit {linit}\ngenerate 400000\nshow\nleptou\n");
        let rows = desk.drive(&script).ok().rows();
        assert_is_leptos(flags, [rows[1][40 + 23], polpar(&rows[0], 17, 17)[0]]);
    }
}

#[test]
fn weak_asymmetries_are_the_integrals_of_the_structure_functions() {
    let (Some(desk), Some(means)) = (
        desk("LEPTO_LIBS"),
        shared_table("expected/weights/electroweak/means.txt"),
    ) else {
        return;
    };
    let quantity = |name: &'static str| {
        means
            .iter()
            .filter(move |row| row.label == name)
            .map(|row| &row.numbers)
    };
    for (nucleon, double) in quantity("nucleon").zip(quantity("double")) {
        let &[lepton, energy, proton, inter, polarization, q2] = &double[..6] else {
            panic!()
        };
        let settings = format!(
            "lst(7)=0, lst(8)=0, lst(34)=0, parl(6)={polarization}, cut(2)=0.7, cut(3)=0.05, cut(4)=0.9, cut(5)={q2}"
        );
        let script = format!(
            "{QUIET}&set {settings} /\npolini\nlinit {lepton} {energy} -{proton} {inter}\ngenerate 100000\nshow\npolend\n"
        );
        let run = desk.drive(&script).says(&["Events used      100000"]);
        // The table's means are over the generated cross section, and ours over the unpolarized one.
        let u = if run.out.contains("Sum of weights") {
            run.line("Sum of weights")[0] / 1e5
        } else {
            1.0
        };
        for (expected, slot) in [(nucleon, 35), (double, 17)] {
            let pull = (u * polpar(&run.rows()[0], slot, slot)[0] - expected[8]) / expected[7];
            println!("{:?}, POLPAR({slot}): pull {pull:.1}", &double[..6]);
            assert!(pull.abs() < 3.5);
        }
    }
}
