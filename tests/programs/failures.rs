//! Bad set-ups and bad events, from Fortran, with floating-point traps on.

use crate::support::*;

#[test]
fn a_bad_setup_stops_with_the_routine_the_value_and_the_mend() {
    let cases = [
        (
            "&set pollst(1)=6 /\npolini",
            &["POLINI", "POLLST(1) = 6", "Set it to"][..],
        ),
        (
            "&set pollst(4)=-1 /\npolini",
            &["POLINI", "POLLST(4) = -1", "Set it to"],
        ),
        ("&set pollst(5)=2 /\npolini", &["POLLST(5) = 2"]),
        ("&set pollst(7)=2 /\npolini", &["POLLST(7) = 2", "MeV"]),
        (
            "&set pollst(9)=3 /\npolini",
            &["POLLST(9) = 3", "2 (inclusive)"],
        ),
        (
            "&set pollst=0,5,0 /\npolini",
            &["POLLST(2) = 5", "POLLST(3) = 0"],
        ),
        (
            "&set pollst(1)=1073741824 /\npolini",
            &["REAL number 2.0", "INTEGER POLLST"],
        ),
        ("polasym", &["POLASYM", "POLINI has not been called"]),
        ("polend", &["POLEND", "POLINI has not been called"]),
        ("polstr 0.1 4", &["POLSTR", "POLINI has not been called"]),
        ("&set pollst(4)=9 /\nrpar 0.1 4", &["RPAR", "POLLST(4) = 9"]),
        (
            "polini\n&set pollst(4)=9 /\npolasym",
            &["POLASYM", "POLLST(4) = 9"],
        ),
        ("polini\nfill 3 0.5", &["POLDIS_FILL", "no asymmetry 3"]),
        (
            "polini\nbook 1 'a' 2 0 2 1",
            &["POLDIS_BOOK", "bin 2 runs from 2.0 to 1.0"],
        ),
        (
            "polini\nbook 1 'a' 1 0 1\nget 1 2",
            &["POLDIS_GET", "bins 1 to 1"],
        ),
    ];
    for (script, words) in cases {
        assert!(
            drive(&format!("say earlier\n{script}\nsay later\n"))
                .refused(words)
                .out
                .starts_with(" earlier"),
            "{script}"
        );
    }
}

#[test]
fn damaged_or_half_present_grids_stop_the_run() {
    let desk = Desk::new();
    desk.write("stdlo.grid", "");
    desk.drive("&set pollst(1)=4 /\npolini\n").refused(&[
        "POLINI",
        "stdlo.grid",
        "but not VALLO.GRID",
    ]);
    desk.write("VALLO.GRID", "");
    desk.drive("&set pollst(1)=4 /\npolini\n")
        .refused(&["stdlo.grid, line 1", "empty"]);
}

#[test]
fn the_stand_in_generator_refuses_what_it_lacks() {
    let settings = [
        "lst(2)=2",
        "lst(7)=-1",
        "lst(8)=9",
        "lst(11)=1",
        "lst(17)=1",
        "lst(20)=3",
        "lst(36)=3",
        "parl(8)=0",
        "cut(5)=0.01",
    ];
    for setting in settings {
        let name = setting.split('=').next().unwrap().to_uppercase();
        drive(&format!("polini\n&set {setting} /\n{LINIT}")).refused(&[
            "LINIT",
            "does not implement",
            &name,
        ]);
    }
    drive("polini\nlinit -13 190 0 4\n").refused(&["INTER = 4"]);
    drive("polini\nlinit 14 190 0 1\n").refused(&["LEPIN = 14"]);
    drive("polini\nlinit 11 NaN 0 1\n").refused(&["PLZ = NaN"]);
    drive(&format!("polini\n&set cut(5)=1000 /\n{LINIT}")).refused(&["no events are possible"]);
    drive(LINIT).refused(&["LST(15) = 9", "POLINI"]);
    drive("polini\ngenerate 1\n").refused(&["LEPTO", "LINIT has not been called"]);
}

/// Each change to [`EVENT`], and whether the event is still good.
fn changes() -> Vec<(String, bool)> {
    let mut changes = Vec::new();
    let values = [
        "NaN",
        "Inf",
        "-Inf",
        "0",
        "-1",
        "1",
        "1.0000001",
        "1e-45",
        "3e38",
    ];
    // For each of those values, G if the event stays good.
    let fields = [
        ("x", ".......G."),
        ("y", ".....G.G."),
        ("q2", ".....GGG."),
        ("w2", "...GGGGGG"),
        ("u", "...GGGGGG"),
        ("parl(1)", "...GGGGGG"),
        ("parl(2)", "...GGGGGG"),
        ("parl(28)", "........."),
        ("parl(29)", ".......G."),
        ("parl(30)", "...GGGGG."),
        ("parl(23)", "GGGGGGGGG"),
        ("parl(24)", "GGGGGGGGG"),
        ("cut(1)", "GGGGGGGGG"),
    ];
    for (field, verdicts) in fields {
        for (value, verdict) in values.into_iter().zip(verdicts.chars()) {
            changes.extend([2, 3].map(|process| {
                (
                    format!("lst(24)={process}, {field}={value}"),
                    verdict == 'G',
                )
            }));
        }
    }
    let bad = [
        "lst(21)=2",
        "lst(21)=-1",
        "lst(22)=0",
        "lst(22)=3",
        "lst(24)=0",
        "lst(24)=4",
        "lst(24)=-1",
        "lst(24)=2147483647",
        "lst(25)=0",
        "lst(25)=21",
        "lst(25)=-2147483647",
        "parl(28)=0.03125",
        "lst(24)=5, lst(25)=5",
        "lst(24)=5, parl(29)=0.01",
        "lst(24)=5, parl(28)=0.9",
        "lst(24)=5, q2=1e-45",
        "lst(24)=5, parl(29)=1e-45",
    ];
    let good = [
        "lst(24)=1, parl(28)=NaN",
        "lst(24)=3, lst(25)=0",
        "lst(24)=5, lst(22)=0",
        "lst(24)=1, x=0.99999994",
        "x=0.12, q2=0.04",
        "lst(25)=6",
    ];
    changes
        .into_iter()
        .chain(bad.map(|change| (change.into(), false)))
        .chain(good.map(|change| (change.into(), true)))
        .collect()
}

#[test]
fn bad_events_are_skipped_and_leave_the_sample_as_it_was() {
    for switches in ["2,0,0,2", "3,0,0,1", "5,0,0,3", "0,1,10,0"] {
        let script = |changes: &[(String, bool)]| {
            let event = |(change, _): &(String, bool)| {
                format!("{EVENT}&set parl(1)=1, parl(2)=1 /\n&set {change} /\npolasym\nshow\n")
            };
            format!(
                "&set pollst={switches} /\npolini\n{}polend\nshow\n",
                changes.iter().map(event).collect::<String>()
            )
        };
        let (all, good) = (
            changes(),
            changes()
                .into_iter()
                .filter(|change| change.1)
                .collect::<Vec<_>>(),
        );
        let run = drive(&script(&all)).says(&[
            "below its threshold",
            "NaN or infinite",
            "LST(21) is set",
        ]);
        let rows = run.rows();
        assert!(rows.iter().flatten().all(|v| v.is_finite()));
        let mut used = 0.0;
        for ((change, good), row) in all.iter().zip(&rows) {
            used += f64::from(u8::from(*good));
            assert_eq!(row[9], used, "{change}");
            assert!(
                *good || (polpar(row, 1, 6) == [0.0; 6] && polpar(row, 11, 16) == [0.0; 6]),
                "{change}"
            );
        }
        assert_eq!(
            run.line("Events skipped"),
            [(all.len() - good.len()) as f64]
        );
        assert_eq!(rows.last(), drive(&script(&good)).ok().rows().last());
    }
}

#[test]
fn a_million_bad_events_make_a_few_lines() {
    let run = drive(&format!(
        "polini\n{EVENT}&set y=NaN /\nrepeat 1000000\npolend\n"
    ))
    .says(&["1000000  because a variable is NaN"]);
    assert!(run.out.lines().count() < 40);
}

#[test]
fn an_empty_run_ends_with_zeros() {
    let rows = drive("&set parl(24)=NaN /\npolini\npolend\nshow\n")
        .says(&["There are no events"])
        .rows();
    assert_eq!(rows[0][9..], [0.0; 41]);
}

#[test]
fn stand_alone_functions_give_zero_for_unphysical_arguments() {
    let calls = [
        ("allq", &[0.5][..]),
        ("allqg", &[0.5, 0.2, 0.3, 1.0]),
        ("allqq", &[0.5, 0.2, 0.3, 1.0]),
        ("allqqhf", &[0.5, 4.0, 0.1, 0.3, 1.0, 1.5]),
        ("rpar", &[0.2, 4.0]),
        ("polstr", &[0.2, 4.0]),
        ("polintl", &[0.2, 4.0]),
        ("structm", &[0.2, 4.0]),
    ];
    let (mut script, mut zero) = (String::from("polini\n"), Vec::new());
    for (name, sound) in calls {
        for (place, is_phi) in (0..sound.len()).map(|place| (place, sound[place] == 1.0)) {
            for value in [
                "NaN",
                "Inf",
                "-Inf",
                "1e300",
                "-1",
                "0",
                "1",
                "1e-310",
                "1e-59",
                "0.04",
                "0.9999999999999999",
            ] {
                let arguments: Vec<String> = (0..sound.len())
                    .map(|k| {
                        if k == place {
                            value.into()
                        } else {
                            sound[k].to_string()
                        }
                    })
                    .collect();
                script += &format!("{name} {}\n", arguments.join(" "));
                zero.push(
                    value.ends_with(['N', 'f'])
                        || value == "1e300"
                        || (value == "-1" && !is_phi && name != "structm"),
                );
            }
        }
    }
    for switches in ["2,0,0,1", "4,0,0,2", "0,0,0,3"] {
        let rows = drive(&format!("&set pollst={switches} /\n{script}"))
            .ok()
            .rows();
        assert_eq!(rows.len(), zero.len());
        for ((row, zero), call) in rows.iter().zip(&zero).zip(script.lines().skip(1)) {
            assert!(
                row.iter()
                    .all(|&v| if *zero { v == 0.0 } else { v.is_finite() }),
                "{call}: {row:?}"
            );
        }
    }
    assert_eq!(
        drive("allqqhf 0.5 4 0.5 0.3 1 1.5\nallqg 0.5 1 1 0\nallq 1\n")
            .ok()
            .rows()
            .concat(),
        [0.0, 0.0, 1.0]
    );
}

#[test]
fn a_good_run_leaves_no_floating_point_flags() {
    let run = Desk::new().sh(&format!("sed 's/^      END$/      STOP\\n&/; s/200000/20000/' \"$R/examples/inclusive.f\" >a.f && gfortran a.f {STAND_INS} {STATIC} && ./a.out"));
    assert_eq!(run.ok().err, "");
}
