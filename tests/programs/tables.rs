//! `poldis weigh`.

use crate::command::numbers;
use crate::support::*;

/// A desk with a table `events` of deuteron events, long enough for several pieces.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.drive(&format!(
        "{SMC_CUTS}&set parl(1)=2 /\npolini\n{LINIT}record events 5000\n"
    ))
    .ok();
    desk
}

#[test]
fn weights_and_results_are_polasyms() {
    let desk = desk();
    let blocks = desk
        .drive_after(
            "POLDIS_RESULTS=fortran",
            "&set parl(1)=2 /\npolini\nreplay events 1\npolend\n",
        )
        .ok()
        .rows();
    let table = desk
        .poldis("weigh events --target 2,1 --results command")
        .ok()
        .out;
    assert!(
        table.starts_with("lst21 lst22 lst24 lst25 x y w2 q2 nu xp zq phi parl24 a_ll r d pol_1")
            && table.lines().count() == 5001
    );
    for (line, block) in table.lines().skip(1).zip(blocks) {
        let added: Vec<f64> = line
            .split_whitespace()
            .skip(13)
            .map(|word| word.parse().unwrap())
            .collect();
        assert_near(
            &added,
            &[polpar(&block, 1, 6), polpar(&block, 11, 16), &[0.0]].concat(),
            2e-6,
        );
    }
    let relative: Vec<f64> = numbers(&desk, "command")
        .iter()
        .zip(numbers(&desk, "fortran"))
        .map(|(a, b)| (a - b) / b.abs().max(1.0))
        .collect();
    assert_near(&relative, &vec![0.0; numbers(&desk, "fortran").len()], 1e-6);
    for threads in [1, 7] {
        assert_eq!(
            desk.poldis(&format!(
                "weigh events --target 2,1 --threads {threads} --results again"
            ))
            .ok()
            .out,
            table
        );
        assert_eq!(numbers(&desk, "again"), numbers(&desk, "command"));
    }
}

#[test]
fn a_table_as_people_save_it_reads_like_a_clean_one() {
    let desk = desk();
    let clean = desk.read("events");
    let joined = |delimiter: &str| {
        clean
            .lines()
            .map(|line| line.split_whitespace().collect::<Vec<_>>().join(delimiter) + "\n")
            .collect::<String>()
    };
    let (header, rows) = clean.split_once('\n').unwrap();
    let reversed: String = clean
        .lines()
        .map(|line| line.split_whitespace().rev().collect::<Vec<_>>().join(" ") + "\n")
        .collect();
    let variants: [Vec<u8>; 15] = [
        joined(",").into(),
        joined(", ").replace('\n', ",\r\n").into(),
        joined("\t").into(),
        joined(";").replace('.', ",").into(),
        (String::from("\"") + &joined("\",\"").replace('\n', "\"\n\"") + "\"").into(),
        reversed.to_uppercase().into(),
        clean.replace('E', "D").trim_end().into(),
        clean.replace('\n', "\r").into(),
        format!("\u{feff}{}\u{1a}", clean.replace('\n', " \r\n")).into(),
        format!("\u{feff}{}", joined("\t").replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        [
            &b"Run 7, d\xe9ut\xe9rons\n\n# with x y q2 lst24 lst25 and more\n"[..],
            clean.replacen("\n ", "\n# note\n\n ", 3).as_bytes(),
        ]
        .concat(),
        format!("#{clean}").into(),
        format!(
            "LST(21) LST(22) LST(24) LST(25) X Y W^2 Q^2[GeV^2] U x_p z_q PARL(30) PARL(24)\n{rows}"
        )
        .into(),
        clean
            .replacen("\n  0  2", &format!("\n{header}\n  0  2"), 2)
            .into(),
        (joined(",") + ",,,\n,,,\n").into(),
    ];
    let weigh = |file: &str| {
        desk.poldis(&format!(
            "weigh {file} --target 2,1 --results results -o weighed"
        ))
        .ok();
        numbers(&desk, "results")
    };
    let expected = weigh("events");
    for (k, variant) in variants.into_iter().enumerate() {
        println!("variant {k}");
        desk.write("variant", variant);
        assert_near(&weigh("variant"), &expected, 1e-9);
        // What it writes is as good a table.
        desk.sh("mv weighed variant").ok();
        assert_near(&weigh("variant"), &expected, 1e-9);
    }
    desk.sh("(head -n 99 events | gzip; tail -n +100 events | gzip) >packed && $B/bin/poldis weigh - --target 2,1 -o out.gz <packed && gzip -t out.gz").ok();
    assert_eq!(weigh("packed"), expected);
    assert_near(&weigh("out.gz"), &expected, 1e-9);
}

#[test]
fn unreadable_rows_are_reported_by_line_and_nothing_is_lost() {
    let desk = desk();
    desk.sh("sed '7s/E-0/X-0/; 4000s/ [^ ]*$//; 4500s/^  0  [12]/  0 1.5/; 4600s/^  0/  2/' events >damaged && echo precious >out").ok();
    let words = [
        "damaged, line 7: x is",
        "line 4000: 12 fields, where the header has 13",
        "line 4500: lst22 is 1.5",
        "3 of its rows",
    ];
    desk.poldis("weigh damaged --target 2,1 -o out --results results")
        .refused(&words);
    assert!(desk.read("out") == "precious\n" && !desk.path("results").exists());
    desk.sh("sed '9s|^  0|#N/A|' events | $B/bin/poldis weigh - --target 2,1")
        .refused(&["line 9: lst21 is \"#N/A\""]);
    desk.poldis("weigh damaged --target 2,1 -o out --skip-unreadable")
        .says(&[
            "Events used      4996",
            "1  because the generator's error flag",
        ]);
    assert_eq!(
        (
            desk.read("out").lines().count(),
            desk.read("out").matches("\n# ").count()
        ),
        (5001, 3)
    );
}

#[test]
fn tables_that_would_give_wrong_numbers_are_refused() {
    let desk = desk();
    desk.poldis("weigh events")
        .refused(&["both protons and neutrons", "--target"]);
    desk.poldis("weigh events --target 2,1 -o ./events")
        .refused(&["named twice"]);
    let cases = [
        (": >t", "has no header"),
        (
            "sed '1s/q2/qq/' events >t",
            "must name the columns x, y, q2",
        ),
        ("sed '1s/w2/X/' events >t", "columns 5 and 7 both mean x"),
        (
            "sed '1s/phi/angle/' events >t",
            "needs the columns xp, zq and phi",
        ),
        (
            "gzip <events | head -c 150000 >t",
            "cannot be read beyond line",
        ),
        ("head -c 5000000 /dev/zero >t", "longer than the limit"),
    ];
    for (make, cause) in cases {
        desk.sh(&format!(
            "{make} && $B/bin/poldis weigh t --target 2,1 -o out"
        ))
        .refused(&[cause]);
    }
    assert_eq!(desk.sh("ls -A").out, "events\nscript\nt\n");
}

#[test]
fn progress_shows_on_a_terminal_only_and_a_closed_pipe_is_no_error() {
    let desk = desk();
    desk.sh("script -qec \"$B/bin/poldis weigh events --target 2,1 -o out\" /dev/null")
        .says(&[" events, "]);
    let run =
        desk.sh("($B/bin/poldis weigh events --target 2,1 --results results; echo \"status $?\" >&2) | head -n 1").ok();
    assert!(run.err.ends_with("status 0\n") && !run.err.contains('\r'));
    assert_eq!(desk.poldis("show results").line("Events used"), [5000.0]);
}
