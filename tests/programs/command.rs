//! `poldis merge`, `show` and `plot`.

use crate::support::*;

/// A job of the stand-in generator, with a booked asymmetry whose title is awkward.
fn job(desk: &Desk, file: &str, seed: u32, settings: &str) {
    let events = "generate 1\nfill 4 0.5\nfill 4 0.5\n".repeat(20);
    let script = format!(
        "{SMC_CUTS}&set lst(8)=0, {settings} /\npolini\nbook 4 '=h+ <b>, \"z\" & co' 2 0 1 2\n{LINIT}{events}generate 400\npolend\n"
    );
    desk.drive_after(&format!("POLDIS_SEED={seed} POLDIS_RESULTS={file}"), &script).ok();
}

/// The numbers of `poldis show --format csv`.
pub fn numbers(desk: &Desk, file: &str) -> Vec<f64> {
    desk.poldis(&format!("show --format csv {file}"))
        .ok()
        .out
        .split([',', '\n'])
        .filter_map(|cell| cell.parse().ok())
        .collect()
}

#[test]
fn merging_parts_gives_the_long_run_in_any_order() {
    let desk = Desk::new();
    desk.drive(&format!("{SMC_CUTS}polini\n{LINIT}record events 3000\n")).ok();
    desk.sh("for part in 2,501 502,2000 2001,3001; do sed -n \"1p; ${part}p\" events >part$part; done").ok();
    for (file, events) in [("long", "events"), ("a", "part2,501"), ("b", "part502,2000"), ("c", "part2001,3001")] {
        desk.drive_after(
            &format!("POLDIS_RESULTS={file}"),
            &format!("polini\nreplay '{events}' 0\n&set parl(24)=100 /\npolend\n"),
        )
        .ok();
    }
    assert_eq!(desk.poldis("merge -o abc a b c").says(&["3 jobs, 3000 events"]).err, "");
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
    desk.sh("cp a copy && head -c 3000 b >short && sed 's/\"events\":420/\"events\":421/' b >edited && sed 's/\"version\":1/\"version\":2/' b >newer && : >empty && $B/bin/poldis merge -o ab a b").ok();
    let cases = [
        ("set", "polarized is GRSV-96 LO"),
        ("cut", "CUT(5) is 2.0 here, and 1.0 there"),
        ("deuteron", "PARL(1)"),
        ("./a", "is given twice"),
        ("copy", "holds a job that a holds too"),
        ("ab", "holds a job"),
        ("short", "is damaged"),
        ("edited", "checksum"),
        ("newer", "version 2"),
        ("empty", "is damaged"),
        ("script", "not a results file"),
        ("absent", "cannot be read"),
    ];
    for (file, cause) in cases {
        desk.poldis(&format!("merge -o out a {file}")).refused(&[&format!("poldis: {file}: "), cause]);
    }
    assert!(!desk.path("out").exists());
    desk.poldis("merge -o a b").refused(&["a: holds a job's own results"]);
    assert!(desk.poldis("merge -o out a b same").ok().err.contains("jobs in a and same start with the same event"));
}

#[test]
fn thousands_of_files_merge() {
    let (desk, weigher) = (Desk::new(), poldis::Weigher::new(&poldis::Settings::default()).unwrap());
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
        part.write(&desk.path(&format!("{k}.json")), f64::from(k % 2 * 2 + 1)).unwrap();
    }
    whole.write(&desk.path("whole"), 2.0).unwrap();
    assert_eq!(desk.sh("ulimit -n 64 && $B/bin/poldis merge -o merged *.json").ok().err, "");
    assert_near(&numbers(&desk, "merged"), &numbers(&desk, "whole"), 1e-7);
}

#[test]
fn a_stored_version_1_file_opens_whole_even_reformatted() {
    let desk = Desk::new();
    let stored = include_str!("stored/results-v1.json");
    let pretty = serde_json::to_string_pretty(&serde_json::from_str::<serde_json::Value>(stored).unwrap()).unwrap();
    for text in [stored.to_owned(), format!("\u{feff}{}", pretty.replace(".0,\n", ",\n").replace('\n', "\r\n"))] {
        desk.write("old.json", text);
        desk.poldis("merge -o again.json old.json").ok();
        for file in ["old.json", "again.json"] {
            // As the job that wrote the file printed them.
            desk.poldis(&format!("show {file}"))
                .says(&include_str!("stored/results-v1.txt").lines().collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_users_text_stays_text() {
    let desk = Desk::new();
    job(&desk, "a", 1, "");
    desk.poldis("show --format csv a").says(&["booked 4,\"'=h+ <b>, \"\"z\"\" & co\",0.0,1.0,A,20,40,"]);
    desk.write("points", "x value\n0.5 0.1\n");
    desk.poldis("plot a --booked 4 --measured points --label '</text><script>' -o a.svg").ok();
    let svg = desk.read("a.svg");
    assert!(
        svg.contains("=h+ &lt;b&gt;, &quot;z&quot; &amp; co")
            && svg.contains("&lt;script&gt;")
            && !svg.contains("<script")
    );
}

#[test]
fn plot_draws_bins_band_and_measured_points() {
    let desk = Desk::new();
    desk.write("old.json", include_str!("stored/results-v1.json"));
    let plot = |table: &str| {
        desk.write("points", table);
        desk.poldis("plot old.json -o plot.svg --measured points").ok();
        desk.read("plot.svg")
    };
    let svg = plot("# SMC\nxlo x value stat syst\n0 0.05 0.125 0.375 0.5\n0 0.2 0.5 0 0.25\n0 0.0001 0 1 1\n");
    assert!(svg.starts_with("<svg") && svg.contains("density uncertainty") && svg.contains("with statistical errors"));
    // Two points, and their mark in the legend.
    assert_eq!(svg.lines().filter(|line| line.starts_with("<circle") && line.contains("#000000")).count(), 3);
    assert_eq!(plot("\u{feff}My points\r\nError;A1;X\r\n0,625;0,125;0,05\r\n0,25;0,5;0,2"), svg);
    desk.write("points", "x value\n0.1 oops\n");
    desk.poldis("plot old.json -o plot.svg --measured points").refused(&["points, line 2", "\"oops\""]);
    desk.poldis("plot old.json -o old.json").refused(&["named twice"]);
    desk.poldis("plot old.json -o plot.svg --booked 9").refused(&["no booked asymmetry 9"]);
}

#[test]
fn help_succeeds_and_wrong_usage_is_status_2() {
    let desk = Desk::new();
    desk.poldis("--help").says(&["merge", "show", "plot", "weigh"]);
    for arguments in ["", "frobnicate", "merge a", "show --format xml a", "weigh a --target 2"] {
        assert_eq!(desk.poldis(arguments).status, Some(2), "{arguments}");
    }
}
