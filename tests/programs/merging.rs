//! `poldis merge`.

use crate::command::{job, numbers};
use crate::support::*;

#[test]
fn merging_parts_gives_the_long_run_in_any_order() {
    let desk = Desk::new();
    desk.drive(&format!("{SMC_CUTS}polini\n{LINIT}record events 3000\n"))
        .ok();
    desk.sh(
        "for part in 2,501 502,2000 2001,3001; do sed -n \"1p; ${part}p\" events >part$part; done",
    )
    .ok();
    for (file, events) in [
        ("long", "events"),
        ("a", "part2,501"),
        ("b", "part502,2000"),
        ("c", "part2001,3001"),
    ] {
        desk.drive_after(
            &format!("POLDIS_RESULTS={file}"),
            &format!("polini\nreplay '{events}' 0\n&set parl(24)=100 /\npolend\n"),
        )
        .ok();
    }
    assert_eq!(
        desk.poldis("merge -o abc a b c")
            .says(&["3 jobs, 3000 events"])
            .err,
        ""
    );
    desk.sh("P=$B/bin/poldis; $P merge -o cab c a b && $P merge -o nested b c && $P merge -o nested nested a").ok();
    assert_eq!(desk.read("abc"), desk.read("cab"));
    assert!(numbers(&desk, "long").len() > 400);
    for merged in ["abc", "nested"] {
        assert_near(&numbers(&desk, merged), &numbers(&desk, "long"), 1e-11);
    }
}

#[test]
fn merge_refuses_by_name_and_warns_of_equal_seeds() {
    let desk = Desk::new();
    for (file, seed, settings) in [
        ("a", 1, ""),
        ("b", 2, ""),
        ("same", 1, ""),
        ("set", 3, "pollst(1)=4"),
        ("cut", 4, "cut(5)=2"),
        ("deuteron", 5, "parl(1)=2"),
    ] {
        job(&desk, file, seed, settings);
    }
    desk.sh("cp a copy && head -c 3000 b >short && sed 's/\"events\":420/\"events\":421/' b >edited && sed 's/\"version\":3/\"version\":4/' b >newer && : >empty && $B/bin/poldis merge -o ab a b").ok();
    let cases = [
        ("set", "polarized is GRSV-96 LO"),
        ("cut", "CUT(5) is 2.0 here, and 1.0 there"),
        ("deuteron", "the target is protons and neutrons here"),
        ("./a", "is given twice"),
        ("copy", "holds a job that a holds too"),
        ("ab", "holds a job"),
        ("short", "is damaged"),
        ("edited", "checksum"),
        ("newer", "version 4"),
        ("empty", "is damaged"),
        ("script", "not a results file"),
        ("absent", "cannot be read"),
    ];
    for (file, cause) in cases {
        desk.poldis(&format!("merge -o out a {file}"))
            .refused(&[&format!("poldis: {file}: "), cause]);
    }
    assert!(!desk.path("out").exists());
    desk.poldis("merge -o a b")
        .refused(&["a: holds a job's own results"]);
    assert!(
        desk.poldis("merge -o out a b same")
            .ok()
            .err
            .contains("jobs in a and same start with the same event")
    );
}

#[test]
fn thousands_of_files_merge() {
    let (desk, weigher) = (
        Desk::new(),
        poldis::Weigher::new(&poldis::Settings::default()).unwrap(),
    );
    let mut whole = poldis::Sample::new(&weigher);
    for k in 0..2000 {
        let event = poldis::Event {
            x: 1e-4 * f64::from(k + 1),
            y: 0.5,
            q2: 3.0,
            nucleon: 1,
            process: 1,
            flavour: 1 + k % 2,
            ..Default::default()
        };
        let mut part = poldis::Sample::new(&weigher);
        assert_eq!(part.add(&event), whole.add(&event));
        part.write(&desk.path(&format!("{k}.json")), f64::from(k % 2 * 2 + 1))
            .unwrap();
    }
    whole.write(&desk.path("whole"), 2.0).unwrap();
    assert_eq!(
        desk.sh("ulimit -n 64 && $B/bin/poldis merge -o merged *.json")
            .ok()
            .err,
        ""
    );
    assert_near(&numbers(&desk, "merged"), &numbers(&desk, "whole"), 1e-7);
}

#[test]
fn a_directory_or_a_list_stands_for_its_files() {
    let desk = Desk::new();
    desk.sh("mkdir -p jobs/deeper empty && touch jobs/1.log jobs/._1.json")
        .ok();
    for (seed, file) in [
        (1, "1.json"),
        (2, "'two words.json'"),
        (3, "3.JSON"),
        (4, "3.JSON.1"),
    ] {
        job(&desk, &format!("jobs/{file}"), seed, "");
    }
    desk.poldis("merge -o named jobs/1.json jobs/two* jobs/3.JSON")
        .ok();
    // The second time, the output is in the directory already.
    for _ in 0..2 {
        let run = desk
            .poldis("merge -o jobs/all.json jobs")
            .says(&["3 *.json files taken, 3 others", "3 jobs"]);
        assert!(
            run.err
                .contains("left out: 2 in all, such as jobs/3.JSON.1")
        );
    }
    desk.write(
        "list",
        "\u{feff}# The good ones\r\njobs/two words.json \r\n\r\njobs/3.JSON",
    );
    desk.poldis("merge -o listed jobs/1.json --from list").ok();
    desk.sh("ls jobs/[1t]*.json jobs/*.JSON | $B/bin/poldis merge -o piped --from -")
        .ok();
    for file in ["jobs/all.json", "listed", "piped"] {
        assert_eq!(desk.read(file), desk.read("named"));
    }
    desk.poldis("merge -o out empty")
        .refused(&["empty: holds no *.json file"]);
    desk.poldis("merge -o out --from -")
        .refused(&["names no file"]);
    desk.poldis("merge -o list --from list")
        .refused(&["named twice"]);
    desk.poldis("merge -o jobs/1.json --replace jobs")
        .refused(&["holds a job's own results"]);
    desk.sh("yes | $B/bin/poldis merge -o out --from -")
        .refused(&["at most 1000000 lines"]);
    desk.sh("find jobs -print0 | $B/bin/poldis merge -o out --from -")
        .refused(&["one name on each line"]);
}

#[test]
fn xargs_cannot_drop_a_batch_in_silence() {
    let desk = Desk::new();
    (1..=4).for_each(|seed| job(&desk, &format!("{seed}.json"), seed, ""));
    for (out, parallel) in [("turns", 1), ("together", 2)] {
        let run = desk.sh(&format!(
            "ls ?.json | xargs -n 2 -P {parallel} $B/bin/poldis merge -o {out}"
        ));
        assert!(
            run.status == Some(123)
                && run
                    .err
                    .contains("holds 2 jobs that are not among the inputs"),
            "{}",
            run.err
        );
    }
    desk.poldis("merge -o turns turns 3.json").says(&["3 jobs"]);
    desk.poldis("merge -o turns ?.json").says(&["4 jobs"]);
    desk.poldis("merge -o turns --replace 4.json")
        .says(&["1 jobs"]);
}
