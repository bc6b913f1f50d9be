//! `poldis plot`.

use crate::command::job;
use crate::support::*;

const STORED: &str = include_str!("stored/results-v1.json");

/// With the results file `old.json`, whose bins of x are filled from 0.003 to 0.7.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("old.json", STORED);
    desk
}

fn elements<'a>(svg: &'a str, class: &str) -> Vec<&'a str> {
    svg.lines()
        .filter(|line| line.contains(&format!(" class=\"{class}\"")))
        .collect()
}

/// What a reader sees of each text of this class.
fn texts(svg: &str, class: &str) -> Vec<String> {
    let seen = |element: &str| {
        element
            .split('<')
            .filter_map(|part| Some(part.split_once('>')?.1))
            .collect()
    };
    elements(svg, class).into_iter().map(seen).collect()
}

fn numbers(element: &str, attribute: &str) -> Vec<f64> {
    let value = element
        .split(&format!(" {attribute}=\""))
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap();
    value
        .split(|c: char| c == ' ' || c.is_alphabetic())
        .filter_map(|word| word.parse().ok())
        .collect()
}

/// The mean A_1 and its error over some bins of x, from the sums in the file.
fn stored_a_1(bins: std::ops::RangeInclusive<usize>) -> [f64; 2] {
    let file: serde_json::Value = serde_json::from_str(STORED).unwrap();
    let total = |pointer: &str| -> f64 {
        bins.clone()
            .map(|k| {
                file["results"]["x"]["bins"][k]
                    .pointer(pointer)
                    .unwrap()
                    .as_f64()
                    .unwrap()
            })
            .sum()
    };
    let (n, sum, squares) = (
        total("/events"),
        total("/sum/3"),
        total("/sum_of_squares/3"),
    );
    [
        sum / n,
        ((squares / n - (sum / n).powi(2)) / (n - 1.0)).sqrt(),
    ]
}

#[test]
fn everything_is_drawn_at_its_place() {
    let desk = desk();
    desk.write(
        "points",
        "x q2 value stat syst\n0.1 5 0.5 0.15 0.2\n0.0001 1 0 1 1\n",
    );
    let run = desk
        .poldis("plot old.json -o a.svg --measured points --x-range 0.001,1 --y-range -1,1")
        .ok();
    for words in [
        "\"stat\", \"syst\" in quadrature",
        "passed over: \"q2\"",
        "are left out: 1",
    ] {
        assert!(run.err.contains(words), "{}", run.err);
    }
    let svg = desk.read("a.svg");
    let [left, top, width, height] =
        ["x", "y", "width", "height"].map(|name| numbers(elements(&svg, "frame")[0], name)[0]);
    let (x, y) = (
        |x: f64| left + width * (x.log10() + 3.0) / 3.0,
        |y: f64| top + height * (1.0 - y) / 2.0,
    );
    assert_eq!(elements(&svg, "point").len(), 1);
    assert_near(
        &numbers(elements(&svg, "point")[0], "d")[..2],
        &[x(0.1), y(0.5)],
        0.06,
    );
    assert_near(
        &numbers(elements(&svg, "error")[0], "d")[..5],
        &[x(0.1), y(0.25), y(0.75), x(0.1), y(0.35)],
        0.06,
    );
    assert_near(
        &numbers(elements(&svg, "line")[0], "d")[..2],
        &[x(18e-6f64.sqrt()), y(stored_a_1(9..=9)[0])],
        0.06,
    );
    // The members of the file's set are 0.8, 1.1 and 1.25 times the central one.
    let (value, band) = (stored_a_1(9..=9)[0], 0.0525f64.sqrt());
    let corners = [
        x(0.003),
        y(value * (1.0 - band)),
        x(0.006),
        y(value * (1.0 + band)),
    ];
    assert_near(
        &numbers(elements(&svg, "band")[0], "d")[..4],
        &corners,
        0.06,
    );
    for (element, label) in elements(&svg, "x").into_iter().zip(texts(&svg, "x")) {
        assert_near(&numbers(element, "x"), &[x(label.parse().unwrap())], 0.06);
    }
    assert_eq!(texts(&svg, "x").len(), 10);
    assert_eq!(texts(&svg, "legend"), ["Toy", "points"]);
    assert!(
        elements(&svg, "legend")
            .iter()
            .all(|entry| numbers(entry, "y")[0] < top)
    );
    assert!(
        elements(&svg, "label")[1].contains(">A<tspan dy=\"6.0\" font-size=\"16.8\">1</tspan>")
    );
}

#[test]
fn chi2_is_over_the_points_own_bins_where_it_can_be() {
    let desk = desk();
    let chi2 = |table: &str| {
        desk.write("points", table);
        let run = desk
            .sh("cat points | $B/bin/poldis plot old.json -o a.svg --measured -")
            .ok();
        (
            run.line("old.json, subset central, against -: chi2 =")[0],
            run.out,
        )
    };
    let term = |[value, error]: [f64; 2], measured: f64, its_error: f64| {
        (value - measured).powi(2) / (error * error + its_error * its_error)
    };
    // The curve is below the first point, and above the second, which spans two bins.
    let (found, out) =
        chi2("xlo xhi value err- err+\n0.06 0.1 0.5 0.03 9\n0.01 0.03 -0.2 9 0.04\n");
    assert_near(
        &[found],
        &[term(stored_a_1(15..=15), 0.5, 0.03) + term(stored_a_1(11..=12), -0.2, 0.04)],
        0.006,
    );
    assert!(out.ends_with("for 2 points\n"), "{out}");
    // 0.02 lies between the centres √(0.01·0.02) and √(0.02·0.03).
    let ([below, above], t) = ([11, 12].map(|k| stored_a_1(k..=k)), 2f64.ln() / 3f64.ln());
    let between = [
        below[0] + t * (above[0] - below[0]),
        ((1.0 - t) * below[1]).hypot(t * above[1]),
    ];
    let (found, out) = chi2("x value error\n0.02 0.3 0.01\n0.1 0.1 0\n");
    assert_near(&[found], &[term(between, 0.3, 0.01)], 0.006);
    assert!(
        out.contains("for 1 points; approximate") && out.contains("1 have no error"),
        "{out}"
    );
}

#[test]
fn several_files_are_told_apart_and_captioned() {
    let desk = Desk::new();
    for (file, settings) in [
        ("p.json", ""),
        ("d.json", "parl(1)=2"),
        ("grsv.json", "pollst(1)=4"),
    ] {
        job(&desk, file, 1, settings);
    }
    desk.poldis("plot p.json d.json grsv.json --subset 1 -o a.svg")
        .ok();
    let svg = desk.read("a.svg");
    assert_eq!(elements(&svg, "line").len(), 3);
    let (legend, captions) = (texts(&svg, "legend"), texts(&svg, "caption"));
    assert!(
        legend[..2] == ["GS-96 LO [p], A", "GS-96 LO [d], A"]
            && legend[2].starts_with("GRSV-96 LO, "),
        "{legend:?}"
    );
    assert!(
        captions[0].starts_with("GS-96 LO [p]: μ+ on proton")
            && captions[0].contains("scheme paper"),
        "{captions:?}"
    );
    assert!(captions[1].contains("isoscalar"), "{captions:?}");
    assert!(
        svg.contains("CAUTION: every nucleon") && !svg.contains("BIASED"),
        "{svg}"
    );
    desk.poldis("plot p.json d.json --name mine --name '' --subset b --title T --x-label X --y-label Y -o a.svg").ok();
    let svg = desk.read("a.svg");
    assert_eq!(
        [
            texts(&svg, "title"),
            texts(&svg, "label"),
            texts(&svg, "legend")
        ]
        .concat(),
        ["T", "X", "Y", "mine, B", "GS-96 LO [d], B"]
    );
}

#[test]
fn a_booked_title_is_the_title() {
    let desk = desk();
    desk.poldis("plot old.json --booked 3 -o a.svg").ok();
    let svg = desk.read("a.svg");
    assert_eq!(
        [texts(&svg, "title"), texts(&svg, "label")].concat(),
        ["h+ against z", "z", "A1"]
    );
}

#[test]
fn a_biased_result_says_so_in_the_picture() {
    let desk = Desk::new();
    ["a", "same"]
        .into_iter()
        .for_each(|file| job(&desk, file, 1, ""));
    desk.poldis("merge -o both a same").ok();
    assert!(
        desk.poldis("plot both -o a.svg")
            .ok()
            .err
            .contains("both: warning: ")
    );
    assert!(texts(&desk.read("a.svg"), "warning")[0].starts_with("MAY BE BIASED: GS-96 LO"));
}

#[test]
fn a_users_text_stays_text() {
    let desk = Desk::new();
    job(&desk, "a", 1, "");
    desk.write("points", "x value\n0.5 0.1\n");
    let run = desk
        .poldis("plot a --booked 4 --measured points --label '</text><script>' -o a.svg")
        .says(&["no chi2"]);
    let svg = desk.read("a.svg");
    assert_eq!(
        texts(&svg, "title"),
        ["=h+ &lt;b&gt;, &quot;z&quot; &amp; co"]
    );
    assert!(
        svg.contains("&lt;script&gt;") && !svg.contains("<script") && run.err.contains("--x-label")
    );
}

#[test]
fn a_table_as_a_spreadsheet_saves_it_gives_the_same_picture() {
    let desk = desk();
    let plot = |table: &str| {
        desk.write("points", table);
        desk.poldis("plot old.json -o plot.svg --measured points")
            .ok();
        desk.read("plot.svg")
    };
    let svg = plot("# SMC\nx value error\n0.05 0.125 0.625\n0.2 0.5 0.25\n");
    assert_eq!(elements(&svg, "point").len(), 2);
    assert_eq!(
        plot("\u{feff}My points\r\nError;A1;X\r\n0,625;0,125;0,05\r\n0,25;0,5;0,2"),
        svg
    );
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let desk = desk();
    desk.write("points", "x value\n0.1 oops\n");
    let cases = [
        ("--measured points", "(line 2): \"value\" is \"oops\""),
        ("--booked 9", "no booked asymmetry 9"),
        ("--subset B", "no subset \"B\"; it has central"),
        ("--x-range 2,3", "no filled bin"),
        (
            "--x-range 0,1 --x-scale log",
            "a logarithmic axis cannot run from 0.0",
        ),
        ("--y-range -1e300,1e300", "--y-range"),
        ("--name a --name b", "once for each results file (1)"),
        ("--measured points --columns y=1", "--columns has \"y=1\""),
    ];
    for (options, cause) in cases {
        desk.poldis(&format!("plot old.json -o plot.svg {options}"))
            .refused(&[cause]);
    }
    assert!(!desk.path("plot.svg").exists());
    desk.poldis("plot old.json -o old.json")
        .refused(&["named twice"]);
    assert_eq!(
        desk.poldis("plot old.json -o plot.svg --x-range 1,0")
            .status,
        Some(2)
    );
}
