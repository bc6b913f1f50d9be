//! A variable or a flag means the same in a Fortran program and in the command.

use crate::columns::column;
use crate::finding_sets::write_toy;
use crate::support::*;

/// One event, as the driver sets it and as a table.
const SET_EVENT: &str = "&set lst(21)=0, lst(22)=1, lst(24)=1, lst(25)=2, x=0.0078125, y=0.75, \
    q2=1.5, parl(1)=1, parl(2)=1 /\n";
const TABLE: &str = "x y q2 lst24 lst25\n0.0078125 0.75 1.5 1 2\n";

/// The event's ΔF/F from a Fortran program, which must also be what the command gives for these
/// `choices` as variables and as flags.
fn polarization(desk: &Desk, choices: &[(&str, &str)]) -> f64 {
    let spelled = |spell: fn(&str, &str) -> String| {
        let words = choices.iter().map(|(name, value)| spell(name, value));
        words.collect::<Vec<_>>().join(" ")
    };
    let variables = spelled(|name, value| format!("POLDIS_{}={value}", name.to_uppercase()));
    let flags = spelled(|name, value| format!("--{}={value}", name.replace('_', "-")));
    let script = format!("{SET_EVENT}polini\npolasym\nshow\n");
    let rows = desk.drive_after(&variables, &script).ok().rows();
    let fortran = polpar(&rows[0], 4, 4)[0];
    desk.write("table", TABLE);
    for line in [
        format!("{variables} $B/bin/poldis weigh table"),
        format!("$B/bin/poldis weigh table {flags}"),
    ] {
        let command = column(&desk.sh(&line).ok().out, "pol_1");
        assert_near(&command, &[fortran], 1e-7 * fortran.abs());
    }
    fortran
}

#[test]
fn each_variable_acts_and_is_its_flag() {
    let desk = Desk::new().with("LHAPDF_DATA_PATH", "sets");
    write_toy(&desk, "sets", Some("NumMembers: 1"), &[(0, 0.03)]);
    desk.write("sets/pdfsets.index", "251000 Toy 1\n");
    let inclusive = ("scheme", "inclusive");
    let cases: [&[(&str, &str)]; 9] = [
        &[],
        &[("polarized", "4")],
        &[("polarized", "251000")],
        &[("unpolarized", "5006")],
        &[("nucleon_spins", "0.5,0.5")],
        &[inclusive],
        &[inclusive, ("order", "nlo")],
        &[inclusive, ("target_mass", "on")],
        &[inclusive, ("partner", "3039")],
    ];
    let mut found = cases.map(|choices| polarization(&desk, choices));
    assert_eq!(polarization(&desk, &[("polarized", "Toy")]), found[2]);
    assert_eq!(
        polarization(&desk, &[inclusive, ("unpolarized", "3039")]),
        found[8]
    );
    found.sort_by(f64::total_cmp);
    assert!(found.windows(2).all(|pair| pair[0] < pair[1]), "{found:?}");
}

#[test]
fn weigh_and_predict_divide_by_the_same_set() {
    let desk = Desk::new();
    desk.write("point", "x y q2\n0.005 0.7 1.5\n");
    let value = |arguments: &str, name: &str| column(&desk.poldis(arguments).ok().out, name);
    let weight = value(
        "weigh point --scheme inclusive --unpolarized 3039",
        "w_ll_1",
    );
    let prediction = value("predict point --unpolarized 3039", "a_ll_1");
    assert_near(&weight, &prediction, 1e-9);
    assert!(value("predict point", "a_ll_1")[0] > 1.5 * prediction[0]);
}

#[test]
fn the_command_obeys_the_variables_for_the_beam_and_the_results() {
    let desk = Desk::new();
    desk.write("table", "x y q2 lst24 lst25\n0.2 0.5 3000 1 2\n");
    let by_flags = desk.poldis("weigh table --exchange nc --beam -11").ok().out;
    let by_variables = desk
        .with("POLDIS_BEAM", "-11")
        .with("POLDIS_RESULTS", "job.json");
    let run = by_variables.poldis("weigh table --exchange nc").ok();
    assert_eq!(run.out, by_flags);
    by_variables.poldis("show job.json").says(&["e+"]);
}
