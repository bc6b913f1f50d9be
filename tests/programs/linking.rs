//! Every link line.

use crate::reference_data::skipped;
use crate::support::*;

const PULL_DEFAULTS: &str = "-Wl,-u,leptod_,-u,ludata_,-u,pydata_";

/// A desk with `steer.o`, and the mock LEPTO as `liblepto.a`.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.sh("gfortran -c -I$B/include $S/steer.f90 $S/mock_lepto.f90 $S/mock_leptod.f90 && ar rcs liblepto.a mock_lepto.o mock_leptod.o").ok();
    desk
}

/// Each linker, with each of our libraries before and after `generator`.
fn lines(generator: &str) -> Vec<String> {
    let libraries = [
        STATIC.to_owned(),
        SHARED.to_owned(),
        format!("-Wl,--as-needed {SHARED}"),
    ];
    let orders = libraries
        .iter()
        .flat_map(|ours| [format!("{generator} {ours}"), format!("{ours} {generator}")]);
    let linkers = linkers();
    orders
        .flat_map(|order| {
            linkers
                .iter()
                .map(move |linker| format!("{linker} {order}"))
        })
        .collect()
}

/// What `steer.f90` prints last for the mock's event, from the driver's plain static link.
fn mock_result(switches: &str) -> Vec<f64> {
    let row = &drive(&format!(
        "&set pollst={switches} /\npolini\n{EVENT}&set lst(24)=1, x=0.125 /\nrepeat 50\nshow\n"
    ))
    .ok()
    .rows()[0];
    vec![row[9], row[11], row[13], row[26]]
}

#[track_caller]
fn assert_in_order(output: &str) {
    let marks = [
        "before POLINI",
        "POLINI: poldis",
        "POLINI: R",
        "after POLINI",
        "before POLEND",
        "POLDIS results",
        "leading order",
        "after POLEND",
    ];
    assert!(
        marks
            .map(|mark| output
                .find(mark)
                .unwrap_or_else(|| panic!("no {mark} in {output}")))
            .is_sorted(),
        "{output}"
    );
}

/// Links and runs. If the run stops and asks for LEPTO's BLOCK DATA, it does as it is told.
fn link_and_run(desk: &Desk, line: &str) -> Run {
    let run = desk.sh(&format!("{line} && ./a.out"));
    if run.status == Some(1) && run.err.contains(PULL_DEFAULTS) && !line.contains("bfd") {
        return desk.sh(&format!("{line} {PULL_DEFAULTS} && ./a.out"));
    }
    run
}

#[test]
fn both_sets_of_defaults_survive_with_a_lepto_like_archive() {
    let (desk, expected) = (desk(), mock_result("2"));
    for line in lines("liblepto.a") {
        let run = link_and_run(&desk, &format!("gfortran steer.o {line}")).ok();
        assert_eq!(
            (&run.rows()[0][..], run.err.as_str()),
            (&[2.0, 2.0, 12.0, 4.0][..], ""),
            "{line}"
        );
        assert_near(&run.rows()[1], &expected, 1e-14);
        assert_in_order(&run.out);
    }
}

/// A desk with `steer.o`, and the mock LEPTO as `liblepto.so`.
fn desk_with_shared_lepto() -> Desk {
    let desk = desk();
    desk.sh(
        "gfortran -shared -fPIC -I$B/include $S/mock_lepto.f90 $S/mock_leptod.f90 -o liblepto.so",
    )
    .ok();
    desk
}

#[test]
fn both_sets_of_defaults_survive_with_a_shared_lepto() {
    let (desk, expected) = (desk_with_shared_lepto(), mock_result("2"));
    for line in lines("./liblepto.so") {
        for flag in ["-pie", "-no-pie"] {
            let line = format!("gfortran {flag} steer.o {line} && ./a.out");
            let rows = desk.sh(&line).ok().rows();
            assert_eq!(rows[0], [2.0, 2.0, 12.0, 4.0], "{line}");
            assert_near(&rows[1], &expected, 1e-14);
        }
    }
}

#[test]
fn a_shared_real_lepto_gives_the_static_ones_numbers() {
    let Some(lepto) = std::env::var_os("LEPTO_LIBS").filter(|libraries| !libraries.is_empty())
    else {
        return skipped("LEPTO_LIBS does not name a build of real LEPTO");
    };
    let desk = desk().with("LEPTO", lepto);
    let plain = format!("gfortran steer.o $LEPTO {STATIC} && ./a.out");
    let expected = desk.sh(&plain).ok().rows();
    let roots = format!("-Wl,-u,linit_,-u,lepto_ {PULL_DEFAULTS}");
    let cernlib = "$B/lib/libpoldis-pdflib.a";
    let line = format!("gfortran -shared {roots} $LEPTO {cernlib} -o liblepto.so");
    if desk.sh(&line).status != Some(0) {
        return skipped("LEPTO_LIBS were not compiled with -fPIC");
    }
    for line in lines("./liblepto.so") {
        let run = desk.sh(&format!("gfortran steer.o {line} && ./a.out"));
        assert_eq!(run.ok().rows(), expected, "{line}");
    }
}

#[test]
fn loading_by_dlopen_works_or_stops() {
    let desk = desk_with_shared_lepto();
    desk.sh("cc $S/loader.c -ldl -o loader").ok();
    let load = |start: &str| desk.sh(&format!("./loader {start} linit_ lepto_ polasym_ polend_"));
    let advice = ["LEPTO has been loaded", "RTLD_GLOBAL before poldis"];
    for [lepto, poldis] in [["G", "G"], ["G", "L"], ["L", "G"], ["L", "L"]] {
        let is_global = lepto == "G";
        let lepto = format!("{lepto}./liblepto.so");
        let poldis = format!("{poldis}$B/lib/libpoldis.so");
        match load(&format!("{lepto} {poldis} polini_")) {
            run if is_global => run.says(&["Events used      1"]),
            run => run.refused(&advice),
        };
        load(&format!("{poldis} {lepto} polini_")).refused(&advice);
        load(&format!("{poldis} polini_ {lepto}")).refused(&advice);
    }
    // A user's library that is linked with both may be loaded in any way.
    for linker in linkers() {
        for order in [
            format!("./liblepto.so {SHARED}"),
            format!("./liblepto.so -Wl,-u,polini_ {STATIC}"),
            format!("{SHARED} ./liblepto.so"),
        ] {
            desk.sh(&format!(
                "cc {linker} -shared -Wl,--no-as-needed {order} -o both.so"
            ))
            .ok();
            load("L./both.so polini_").says(&["Events used      1"]);
        }
    }
    // Loaded alone beforehand, LEPTO keeps to its own /LEPTOU/, and the last of those has ours first.
    load("L./liblepto.so L./both.so polini_").refused(&advice);
}

#[test]
fn both_sets_of_defaults_survive_with_the_stand_in() {
    let desk = desk();
    // A shared library that nothing before it needs is dropped by --as-needed, but steer.o needs ours.
    let runs: Vec<_> = lines("$B/lib/libpoldis-gen.a")
        .iter()
        .map(|line| {
            desk.sh(&format!("gfortran steer.o {line} && ./a.out"))
                .ok()
                .rows()
        })
        .collect();
    assert!(
        runs.iter()
            .all(|rows| rows[0] == [2.0, 2.0, 12.0, 4.0] && rows[1][0] == 50.0 && *rows == runs[0]),
        "{runs:?}"
    );
    for flags in [
        "-static",
        "-no-pie",
        "-s",
        "-static-libgfortran",
        "-Wl,--gc-sections",
        "-flto",
    ] {
        if flags.starts_with("-static") && !has("static-libraries") {
            continue;
        }
        let run = desk
            .sh(&format!(
                "gfortran {flags} steer.o $B/lib/libpoldis-gen.a {STATIC} && ./a.out"
            ))
            .ok();
        assert_eq!(run.rows(), runs[0], "{flags}");
        assert_in_order(&run.out);
    }
}

#[test]
fn a_users_block_data_is_obeyed() {
    let desk = desk();
    for (name, data) in [("some", "4,0,0,1,6*0"), ("zeros", "10*0")] {
        desk.write(
            &format!("{name}.f90"),
            format!("block data mine\ninclude 'poldis.inc'\ndata pollst/{data}/\nend\n"),
        );
    }
    desk.sh("sed 's/cut(5).4/cut(5)\\/2/; s/leptod/mine/' $S/mock_leptod.f90 >cuts.f90 && gfortran -c -I$B/include some.f90 zeros.f90 cuts.f90 && gfortran -O2 -c -I$B/include zeros.f90 -o zeros2.o").ok();
    let (some, zeros) = (mock_result("4,0,0,1"), mock_result("0,0,0,0"));
    for line in lines("liblepto.a") {
        assert_near(
            &link_and_run(&desk, &format!("gfortran steer.o some.o {line}"))
                .ok()
                .rows()[1],
            &some,
            1e-14,
        );
        assert_eq!(
            desk.sh(&format!("gfortran steer.o cuts.o {line} && ./a.out"))
                .ok()
                .rows()[0],
            [2.0, 2.0, 12.0, 2.0],
            "{line}"
        );
        // Zeros are a real choice. Where the link cannot show that they were meant, the run stops.
        for object in ["zeros.o", "zeros2.o"] {
            let run = link_and_run(&desk, &format!("gfortran steer.o {object} {line}"));
            if line.contains("-lpoldis") && run.status != Some(0) {
                run.refused(&["all zeros", "add libpoldis.a to the link line"]);
            } else {
                assert_near(&run.ok().rows()[1], &zeros, 1e-14);
            }
        }
    }
}

#[test]
fn a_users_own_rpar_and_polintl_replace_ours() {
    let desk = desk();
    desk.sh("sed 's/^  call polini/  pollst(1) = 0\\n&/' $S/steer.f90 >own.f90 && gfortran -c -I$B/include own.f90 $S/own_routines.f90").ok();
    for line in lines("liblepto.a") {
        let run = link_and_run(&desk, &format!("gfortran own.o own_routines.o {line}"))
            .says(&["own RPAR", "own POLINTL"]);
        assert_near(&run.rows()[1], &[50.0, 0.75, 0.25, 0.15], 1e-14);
    }
    desk.sh(&format!(
        "gfortran -I$B/include $S/driver.f90 own_routines.o {STAND_INS} {STATIC} -o own"
    ))
    .ok();
    desk.write(
        "script",
        format!("&set pollst(1)=0 /\npolini\n{EVENT}&set lst(24)=1, x=0.95 /\npolasym\npolend\n"),
    );
    desk.sh("./own <script")
        .says(&["1  because R or a density gave no finite weight"]);
}

#[test]
fn another_rust_static_library_can_be_beside_ours() {
    let (desk, expected) = (desk(), mock_result("2"));
    desk.write("other.rs", "#[no_mangle] pub extern \"C\" fn other_() { assert!(std::panic::catch_unwind(|| println!(\"other\")).is_ok()) }");
    desk.sh("(cd \"$R\" && rustc --edition 2021 --crate-type staticlib \"$OLDPWD/other.rs\" -o \"$OLDPWD/libother.a\") && sed 's/^  call polini/  call other\\n&/' $S/steer.f90 >both.f90 && gfortran -c -I$B/include both.f90").ok();
    for linker in linkers() {
        for order in [
            format!("libother.a {STATIC}"),
            format!("{STATIC} libother.a"),
        ] {
            assert_near(
                &link_and_run(
                    &desk,
                    &format!("gfortran {linker} both.o liblepto.a {order}"),
                )
                .says(&["other"])
                .rows()[1],
                &expected,
                1e-14,
            );
        }
    }
}

#[test]
fn c_and_cpp_programs_need_no_fortran_library() {
    let (desk, expected) = (Desk::new(), mock_result("2"));
    let cpp = has("g++").then_some("g++ -std=c++11");
    for compiler in ["gcc -std=c99"].into_iter().chain(cpp) {
        for library in [STATIC, SHARED] {
            let run = desk
                .sh(&format!(
                    "{compiler} -Wall -Wextra -Werror -pedantic -I$B/include $S/legacy.c {library} && ./a.out"
                ))
                .ok();
            assert_near(&run.rows()[0], &expected, 1e-14);
            assert_in_order(&run.out);
        }
    }
}

#[test]
fn flang_programs_link_and_keep_their_output_in_order() {
    let desk = Desk::new();
    let found =
        desk.sh("for name in flang flang-new flang-new-19 flang-19 flang-20; do command -v $name && break; done").out;
    if found.is_empty() {
        return skipped("flang is not installed");
    }
    let flang = found.trim();
    let gfortran = desk
        .sh(&format!(
            "gfortran -I$B/include $S/steer.f90 {STAND_INS} {STATIC} && ./a.out"
        ))
        .ok()
        .rows();
    for library in [STATIC, SHARED] {
        let run = desk
            .sh(&format!(
                "{flang} -I$B/include $S/steer.f90 {STAND_INS} {library} && ./a.out >log && cat log"
            ))
            .ok();
        assert_eq!(run.rows(), gfortran);
        assert_in_order(&run.out);
    }
    desk.sh(&format!(
        "sed s/200000/5000/ \"$R/examples/inclusive.f\" >a.f && {flang} a.f {STAND_INS} {STATIC} && ./a.out"
    ))
    .says(&["Events used      5000", "A1, subset 3"]);
    desk.sh(&format!(
        "{flang} $B/include/poldis.f90 \"$R/examples/reentrant.f90\" {STATIC} && ./a.out"
    ))
    .says(&["of 5 events"]);
}

#[test]
fn our_lines_keep_their_place_wherever_unit_6_goes() {
    let desk = desk();
    desk.sh("sed 's/^  write (6, \\*) .before POLINI./  close (6)\\n  open (6, file=\"reopened\")\\n&/' $S/steer.f90 >reopen.f90").ok();
    for library in [STATIC, SHARED] {
        desk.sh(&format!(
            "gfortran steer.o liblepto.a {library} && gfortran -I$B/include reopen.f90 liblepto.a {library} -o reopen"
        ))
        .ok();
        for line in [
            "./a.out | cat",
            "./a.out >log && cat log",
            "script -qec ./a.out /dev/null",
            "./reopen >/dev/null && cat reopened",
        ] {
            assert_in_order(&desk.sh(line).ok().out);
        }
    }
}

#[test]
fn a_program_with_other_blocks_is_told_so() {
    let desk = desk();
    desk.write("pepsi.f90", "subroutine polini\nend\n");
    desk.write(
        "implicit.f",
        "      COMMON /POLDISU/ POLLST(10),POLPAR(40)\n      POLLST(1)=2\n      CALL POLINI\n      END\n",
    );
    for linker in linkers() {
        for library in [STATIC, SHARED] {
            for flag in ["-fdefault-real-8", "-fdefault-integer-8"] {
                desk.sh(&format!(
                    "gfortran {linker} {flag} -I$B/include $S/steer.f90 {STAND_INS} {library} && ./a.out"
                ))
                .refused(&["POLINI", "bytes", flag]);
            }
            desk.sh(&format!(
                "gfortran {linker} implicit.f {library} && ./a.out"
            ))
            .refused(&["POLINI", "INTEGER POLLST"]);
            desk.sh(&format!("gfortran {linker} steer.o pepsi.f90 liblepto.a {library} {PULL_DEFAULTS} && ./a.out"))
                .refused(&["POLASYM", "PEPSI"]);
        }
    }
}

#[test]
fn the_libraries_export_a_fixed_list_under_a_soname() {
    let desk = Desk::new();
    // The archive also has what LEPTO calls in CERNLIB.
    let archive = "nm -g --defined-only $B/lib/libpoldis.a | grep -Ev ' W (timex|divon|partn|intgrl|riwiad)_$'";
    for symbols in ["nm -D --defined-only $B/lib/libpoldis.so", archive] {
        assert_eq!(
            desk.sh(&format!(
                "{symbols} | awk 'NF == 3 {{ print $3 }}' | LC_ALL=C sort"
            ))
            .ok()
            .out,
            include_str!("exports.txt")
        );
    }
    let dynamic = desk
        .sh("readelf -d $B/lib/libpoldis.so")
        .says(&["soname: [libpoldis.so.0]"]);
    assert!(!dynamic.out.contains("gfortran"));
}

#[test]
fn the_blocks_have_one_layout_in_rust_c_and_fortran() {
    let desk = Desk::new();
    let rows = desk
        .sh(&format!(
            "gfortran -I$B/include $S/layout.c $S/layout.f90 {STATIC} && ./a.out"
        ))
        .ok()
        .rows();
    let marks = [
        101, 110, 201, 240, 301, 314, 401, 440, 501, 530, 601, 602, 603, 604, 605,
    ]
    .map(f64::from);
    assert_eq!(
        (&rows[0][..], &rows[1..].concat()[..]),
        (&[360.0, 356.0][..], &marks[..])
    );
    // The members' offsets in Rust are compared with C's beside the Rust definitions.
    for symbols in [
        "gfortran -c -I$B/include $S/layout.f90 && nm -S -t d layout.o",
        "nm -D -S -t d $B/lib/libpoldis.so",
    ] {
        assert_eq!(
            desk.sh(&format!(
                "{symbols} | awk '/(leptou|poldisu)_$/ {{ print \"@\", $2 }}'"
            ))
            .ok()
            .rows()
            .concat(),
            [356.0, 360.0]
        );
    }
}
