use super::*;
use crate::testing::{Random, fuzz_rounds, shared};

fn a1() -> Choice {
    Choice {
        quantity: "a1",
        ..Choice::default()
    }
}

fn table(which: &str) -> Choice {
    Choice {
        table: Some(which.into()),
        ..a1()
    }
}

/// The points, and all that is said of them.
fn points(content: impl AsRef<[u8]>, choice: &Choice) -> Result<(Vec<Point>, String)> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    read(file.path(), choice).map(|(points, notes)| (points, notes.join("\n")))
}

fn refusal(content: &str, choice: &Choice) -> String {
    points(content, choice).unwrap_err().to_string()
}

#[track_caller]
fn assert_point(point: &Point, expected: [f64; 4]) {
    let found = [point.x, point.value, point.error[0], point.error[1]];
    assert!(
        found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() < 1e-12),
        "{found:?} for {expected:?}"
    );
}

#[test]
fn errors_are_known_by_their_usual_names_and_the_rest_is_named() {
    // The columns after x and the value, the errors down and up, and what is passed over.
    let cases = [
        ("stat syst", "3 4", [5.0, 5.0], ""),
        ("stat_u syst_u", "3 4", [5.0, 5.0], ""),
        ("err sys", "3 4", [5.0, 5.0], ""),
        ("A1_stat_err SystematicError", "3 4", [5.0, 5.0], ""),
        ("dA1 dx", "3 4", [3.0, 3.0], "\"dx\""),
        ("stat sys1 sys_lumi", "3 4 12", [13.0, 13.0], ""),
        (
            "stat sys_a sys_b sys_tot",
            "3 1 1 4",
            [5.0, 5.0],
            "\"sys_a\", \"sys_b\"",
        ),
        ("stat syst error", "3 4 6", [6.0, 6.0], "\"stat\", \"syst\""),
        ("stat+ stat- sys", "3 -7.5 4", [8.5, 5.0], ""),
        ("err_low err_high", "1 2", [1.0, 2.0], ""),
        ("stat %sys_c", "3 40", [5.0, 5.0], ""),
        (
            "stat g1 stat_g1 sys_g1 y dy D",
            "3 1 1 1 1 1 1",
            [3.0, 3.0],
            "\"g1\", \"stat_g1\", \"sys_g1\", \"y\", \"dy\", \"D\"",
        ),
        ("wobble", "3", [0.0, 0.0], "\"wobble\""),
    ];
    for (names, row, [down, up], unused) in cases {
        let (points, notes) = points(format!("x A1 {names}\n0.1 10 {row}\n"), &a1()).unwrap();
        assert_point(&points[0], [0.1, 10.0, down, up]);
        assert_eq!(
            notes
                .split_once("passed over: ")
                .map_or("", |parts| parts.1),
            unused,
            "{names}"
        );
    }
}

#[test]
fn plain_tables_have_bins_percentages_and_chosen_columns() {
    let (found, notes) = points("# x_min;x_max;A1 [%];stat\n0,1;0,3;25;2\n", &a1()).unwrap();
    assert_point(&found[0], [0.2, 0.25, 0.02, 0.02]);
    assert!(found[0].edges == Some([0.1, 0.3]) && notes.contains("divided by 100"));
    let chosen = a1()
        .with_columns("x=z,value=A(h+),errors=wobble+stat")
        .unwrap();
    let (found, notes) = points("x z A(h+) wobble stat sys\n0.1 0.4 0.5 3 4 9\n", &chosen).unwrap();
    assert_point(&found[0], [0.4, 0.5, 5.0, 5.0]);
    assert!(notes.ends_with("passed over: \"x\", \"sys\""));
    let cases = [
        ("x value\n0.1 nan\n", "(line 2): \"value\" is \"nan\""),
        ("x,A1/D\n0.1,0.2\n", "has no column"),
        ("x value err_up\n0.1 0.2 1\n", "no partner"),
        ("x a1p a1d\n0.1 0.2 0.3\n", "--columns"),
        ("x value err tot\n0.1 0.2 1 1\n", "seems to be a total"),
        ("x value\n", "has no value"),
        ("xlo xhi value\n0.2 0.1 1\n", "from 0.2 down to 0.1"),
    ];
    for (content, cause) in cases {
        assert!(
            refusal(content, &a1()).contains(cause),
            "{}",
            refusal(content, &a1())
        );
    }
    assert!(
        refusal(&format!("x value\n{}", "1 1\n".repeat(10_001)), &a1())
            .contains("limit is 10000 points")
    );
}

const CSV: &str = "#: name: Table 3\n#: description: Asymmetries, for\nQ2 > 1, in two parts.\n\n#: data_file: t.yaml\n\
#: RE,,,,MU P --> MU X\n\
$x$,$x$ LOW,$x$ HIGH,Q**2 [GEV**2],$A_1^{\\rm p}$,stat +,stat -,\"sys,norm +\",\"sys,norm -\"\n\
0.15,0.1,0.3,5,0.5,0.03,-0.075,8%,-8%\n0.35,0.3,0.4,9,-,0,0,0,0\n0.5,0.4,0.6,20,0.7,0.03,-0.03,0.04,0.01\n\n\
#: RE,,,,MU DEUT --> MU X\n\
$x$,$x$ LOW,$x$ HIGH,Q**2 [GEV**2],ASYM(NAME=A1),error +,error -\n\
0.15,0.1,0.3,5,0.25,0.02,-0.02\n0.35,0.3,0.4,9,0.3,0.02,\n0.5,0.4,0.6,20,0.4,0.02,-0.02\n";

const YAML: &str = "comment: A record.\n---\nname: Table 3
independent_variables:
- header: {name: $x$}
  values:
  - {low: 0.1, high: 0.3, value: 0.15}
  - {low: 0.3, high: 0.4, value: 0.35}
  - {low: 0.4, high: 0.6}
- header: {name: Q**2, units: GEV**2}
  values: [{value: 5}, {value: 9}, {value: 20}]
dependent_variables:
- header: {name: '$A_1^{\\rm p}$'}
  qualifiers: [{name: RE, value: MU P --> MU X}]
  values:
  - value: 0.5
    errors:
    - {label: stat, asymerror: {plus: 3e-2, minus: -0.075}}
    - {label: 'sys,norm', symerror: 8%}
  - value: '-'
  - value: 0.7
    errors:
    - {label: stat, symerror: 0.03}
    - {label: 'sys,norm', asymerror: {plus: 0.04, minus: 0.01}}
- header: {name: ASYM(NAME=A1)}
  qualifiers: [{name: RE, value: MU DEUT --> MU X}]
  values:
  - {value: 0.25, errors: &usual [{symerror: 0.02}]}
  - {value: 0.3, errors: [{asymerror: {plus: 0.02, minus: ''}}]}
  - {value: 0.4, errors: *usual}
";

#[test]
fn an_error_whose_label_is_in_per_cent_is_relative() {
    for (header, value, label, cell, error) in [
        ("A1", "0.5", "sys [%]", "8", 0.04),
        ("A1", "0.5", "sys1 %", "8", 0.04),
        ("A1", "0.5", "sys (%)", "8%", 0.04),
        ("A1", "0.5", "stat (68% CL)", "0.08", 0.08),
        ("A1 [%]", "50", "sys [%]", "8", 0.08),
        ("A1 %", "50", "sys %", "8", 0.08),
    ] {
        let csv =
            format!("#: name: T\nx,{header},{label} +,{label} -\n0.1,{value},{cell},-{cell}\n");
        let yaml = format!(
            "independent_variables:\n- {{header: {{name: x}}, values: [{{value: 0.1}}]}}
dependent_variables:\n- header: {{name: '{header}'}}
  values: [{{value: {value}, errors: [{{label: '{label}', symerror: '{cell}'}}]}}]\n"
        );
        let plain = format!("x,{header},{label}\n0.1,{value},{cell}\n");
        // A plain table's errors are known by their names, so an unusual one must be chosen.
        let chosen = Choice {
            errors: Some(vec![label.into()]),
            ..a1()
        };
        for (content, choice) in [(csv, a1()), (yaml, a1()), (plain, chosen)] {
            let (found, _) = points(content, &choice).unwrap();
            assert_point(&found[0], [0.1, 0.5, error, error]);
        }
    }
}

#[test]
fn hepdata_has_asymmetric_errors_bins_and_tables_to_choose_from() {
    let resaved = format!(
        "\u{feff}{}",
        CSV.replace(',', ";")
            .replace("0.", "0,")
            .replace('\n', ";;\r\n")
    );
    for content in [CSV, YAML, &resaved] {
        let (proton, notes) = points(content, &table("1")).unwrap();
        assert_point(&proton[0], [0.15, 0.5, 0.085, 0.05]);
        // Both of its systematic shifts go up.
        assert_point(&proton[1], [0.5, 0.7, 0.03, 0.05]);
        assert_eq!(
            (proton.len(), proton[0].edges, proton[0].statistical),
            (2, Some([0.1, 0.3]), [0.075, 0.03])
        );
        for words in [
            "passed over: \"Q**2 [GEV**2]\"",
            "without a value are left out: 1",
            "tables passed over: 2: ASYM",
        ] {
            assert!(notes.contains(words), "{notes}");
        }
        assert_point(
            &points(content, &table("deut")).unwrap().0[1],
            [0.35, 0.3, 0.0, 0.02],
        );
        for choice in [a1(), table("Table 3")] {
            let message = refusal(content, &choice);
            assert!(
                message.contains("several tables")
                    && message.contains("2: ASYM(NAME=A1) (Table 3, RE = MU DEUT"),
                "{message}"
            );
        }
        assert!(
            refusal(
                content,
                &Choice {
                    quantity: "all",
                    ..a1()
                }
            )
            .contains("no table is called ALL")
        );
        assert!(refusal(content, &table("3 x")).contains("no table is the one asked for"));
        assert!(
            refusal(
                content,
                &Choice {
                    booked: true,
                    ..table("1")
                }
            )
            .contains("--columns x=NAME")
        );
        assert_eq!(
            points(content, &table("1").with_columns("x=Q2").unwrap())
                .unwrap()
                .0[1]
                .x,
            20.0
        );
    }
    let packed = "#: name: T\n#: RE,P,,,D\nX,G1,stat +,stat -,A1 [PCT],stat +,stat -,total +,total -\n0.1,1,1,-1,30,2,-2,3,-3\n";
    for choice in [a1(), table("RE = D")] {
        assert_point(
            &points(packed, &choice).unwrap().0[0],
            [0.1, 0.3, 0.03, 0.03],
        );
    }
}

#[test]
fn compass_reads_alike_in_both_layouts() {
    for name in ["inputs/hepdata.csv", "inputs/hepdata.yaml"] {
        let Some(path) = shared(name) else { return };
        let (points, _) = read(&path, &a1()).unwrap();
        assert_point(
            &points[0],
            [0.0036, 0.02, 338e-6f64.sqrt(), 338e-6f64.sqrt()],
        );
    }
}

/// One table as CSV, as YAML and as a plain table. The `names` are those of x, the value and its
/// error, and a row has x, its two edges, the value and the error.
fn layouts([x, value, error]: [&str; 3], rows: &[[&str; 5]]) -> [String; 3] {
    let each = |row: fn(&[&str; 5]) -> String| rows.iter().map(row).collect::<String>();
    let csv = each(|row| format!("{},-{}\n", row.join(","), row[4]));
    let plain = each(|row| row.join(",") + "\n");
    let xs = each(|[x, low, high, ..]| format!("{{value: '{x}', low: '{low}', high: '{high}'}},"));
    let values = each(|[.., a, e]| format!("{{value: '{a}', errors: [{{symerror: '{e}', @}}]}},"));
    let values = values.replace('@', &format!("label: '{error}'"));
    [
        format!("#: name: T\n{x},{x} LOW,{x} HIGH,{value},{error} +,{error} -\n{csv}"),
        format!(
            "independent_variables: [{{header: {{name: '{x}'}}, values: [{xs}]}}]\n\
             dependent_variables: [{{header: {{name: '{value}'}}, values: [{values}]}}]\n"
        ),
        format!("{x},xlo,xhi,{value},{error}\n{plain}"),
    ]
}

const ROW: [&str; 5] = ["0.5", "0.4", "0.6", "9", "2"];

#[test]
fn one_bad_point_gets_a_warning_and_spares_the_table() {
    // The bad row, the warning, and the error of the point if it is drawn.
    let cases = [
        (["0.2", "0.1", "0.03", "7", "1"], "down to 0.03", Some(1.0)),
        (["0.2", "0.1", "0.15", "7", "1"], "not between", Some(1.0)),
        (["0.2", "0.1", "?", "7", "1"], "without its bin", Some(1.0)),
        (["0.2", "0.1", "0.3", "7", ".nan"], "not in χ²", Some(0.0)),
        (["0.2", "0.1", "0.3", "---", "---"], "left out", None),
        (["0.2", "0.1", "0.3", "oops", "1"], "left out", None),
        (["nan", "0.1", "0.3", "7", "1"], "left out", None),
        (["", "0.3", "0.1", "7", "1"], "left out", None),
    ];
    for (row, warning, error) in cases {
        for content in layouts(["x", "A1", "stat"], &[ROW, row]) {
            let (found, notes) = points(&content, &a1()).unwrap();
            let last = notes.lines().last().unwrap();
            assert!(
                last.starts_with("warning: row 2") && last.contains(warning),
                "{notes}"
            );
            assert_point(&found[0], [0.5, 9.0, 2.0, 2.0]);
            assert_eq!(found.len(), 1 + usize::from(error.is_some()));
            if let Some(error) = error {
                assert_point(&found[1], [0.2, 7.0, error, error]);
                assert_eq!(found[1].edges.is_none(), error > 0.0);
            }
        }
    }
}

#[test]
fn a_scale_factor_is_applied_or_refused() {
    let named = |name| a1().with_columns(&format!("value={name}")).unwrap();
    for (name, scale) in [
        (r"$A_1\times 10^{-2}$", 0.01),
        ("A1 × 10³", 1e-3),
        ("A1 (x10^-3)", 1e-3),
        ("A1 [10**-4]", 1e-4),
        ("A1 [1E-2]", 0.01),
        ("A1 [0.01]", 0.01),
        ("A1 (10⁻²)", 0.01),
        ("100*A1", 0.01),
        ("A1x100", 0.01),
        ("A1 (PCT)", 0.01),
        ("A1 (Q2>10)", 1.0),
        ("A1 (100 GeV)", 1.0),
        ("A1 2007", 1.0),
    ] {
        for content in layouts(["x", name, "stat"], &[ROW]) {
            let (found, _) = points(&content, &named(name)).unwrap();
            assert_point(&found[0], [0.5, 9.0 * scale, 2.0 * scale, 2.0 * scale]);
        }
    }
    for names in [
        ["x", "2*A1", "stat"],
        ["x", "100 A1", "stat"],
        ["x", "10^2A1", "stat"],
        ["x", "A1 [10^-2 %]", "stat"],
        ["x", "A1 [10^-2 PB]", "stat"],
        ["x [10^-3]", "A1", "stat"],
        ["x [10^3 GeV]", "A1", "stat"],
        ["x [%]", "A1", "stat"],
        ["x", "A1", "stat [10^-3]"],
    ] {
        for content in layouts(names, &[ROW]) {
            assert!(refusal(&content, &named(names[1])).contains("not clear"));
        }
    }
    assert!(refusal("x A1 [10^-2] stat\n0.5 9 2\n", &a1()).contains("the header has 4"));
}

#[test]
fn only_the_asymmetry_itself_is_taken_for_it() {
    for name in ["A1+ETA*A2", r"$A_1 + \eta A_2$", "A1P-A1N", "A1/D", "A1*F1"] {
        for content in layouts(["x", name, "stat"], &[ROW]) {
            assert!(points(&content, &a1()).is_err(), "{content}");
        }
    }
    let [csv, ..] = layouts(["x", "A1+ETA*A2", "stat"], &[ROW]);
    assert!(
        points(csv, &table("1"))
            .unwrap()
            .1
            .contains("not called so")
    );
    for name in [r"$A_1^{\pi^+}$", "A1(H-)", r"$A_1\times 10^{-2}$"] {
        assert!(names::is_quantity(name, "a1"), "{name}");
    }
    let a_ll = Choice {
        quantity: "all",
        ..a1()
    };
    for content in layouts(["x", "ASYM(LL)", "stat"], &[ROW]) {
        assert_point(&points(content, &a_ll).unwrap().0[0], [0.5, 9.0, 2.0, 2.0]);
    }
}

#[test]
fn real_tables_of_compass_and_phenix_are_read() {
    let Some(directory) = shared("measured") else {
        return;
    };
    let (found, notes) = read(&directory.join("hepdata_compass_a1p.yaml"), &a1()).unwrap();
    assert_eq!((found.len(), found[4].x, found[4].edges), (17, 0.009, None));
    assert_eq!(notes.join("").matches("warning").count(), 1);
    let booked = Choice {
        quantity: "all",
        booked: true,
        ..a1()
    };
    let (found, _) = read(&directory.join("hepdata_phenix_all.yaml"), &booked).unwrap();
    assert_eq!(
        (found.len(), found[11].x, found[11].value),
        (12, 13.1, 0.061)
    );
}

#[test]
fn damaged_hepdata_is_refused_with_its_line() {
    let cases = [
        (
            CSV.replace("0.5,0.03,-0.075", "0.5,0.03"),
            "line 8: 8 fields",
        ),
        (
            CSV.replace("0.35,0.3,0.4,9,-,0,0,0,0", "0.35,a,b,c,d,e,f,g,h"),
            "line 9",
        ),
        (CSV.replace("p}$,", "p}$ [PB],"), "has a unit"),
        (
            YAML.replace("symerror: 8%", "symerr: 8%"),
            "line 19: \"symerr\" stands where",
        ),
        (
            YAML.replace("    errors:", "    error:"),
            "\"error\" stands where",
        ),
        (
            YAML.replace(", {value: 20}", ""),
            "has 3 values, but \"Q**2 [GEV**2]\" has 2",
        ),
        (format!("{YAML}dependent_variables: []\n"), "repeated"),
        (YAML.replace("0.15}", "0.15"), "invalid YAML"),
        ("name: T\ndata_file: t.yaml\n".into(), "only describes"),
        ("PK\x03\x04".into(), "archive"),
    ];
    for (content, cause) in cases {
        assert!(
            refusal(&content, &table("1")).contains(cause),
            "{}",
            refusal(&content, &table("1"))
        );
    }
}

#[test]
fn yaml_past_its_limits_is_refused() {
    let levels: String = (1..40)
        .map(|k| format!("a{k}: &a{k} [{}]\n", format!("*a{}, ", k - 1).repeat(9)))
        .collect();
    assert!(
        refusal(&format!("a0: &a0 [1]\n{levels}{YAML}"), &a1()).contains("limit of 2000000 values")
    );
    assert!(
        refusal(
            &format!("dependent_variables:\n{}1\n", "- ".repeat(100_000)),
            &a1()
        )
        .contains("limit of 32")
    );
    assert!(refusal("dependent_variables: &a [*a]\n", &a1()).contains("its own anchor"));
    assert!(refusal(&"# comment\n".repeat(2 << 20), &a1()).contains("limit of 16 MiB"));
}

#[test]
fn fuzzed_files_are_refused_or_finite() {
    let (mut random, mut accepted) = (Random::new(9), 0);
    let plain = "xlo xhi x q2 value stat+ stat- %sys\n0.1 0.2 0.15 3 0.3 0.01 0.02 5\n0.2 0.3 0.25 4 0.4 0.02 0.03 5\n";
    for _ in 0..fuzz_rounds(6000) {
        let sound = random.pick(&[CSV, YAML, plain]);
        let mutant = random.mutate(sound);
        if let Ok((points, _)) = points(&mutant, &table("1")) {
            let is_sound = |p: &Point| {
                p.x.is_finite()
                    && p.value.is_finite()
                    && p.error.iter().all(|e| (0.0..1e70).contains(e))
            };
            assert!(
                !points.is_empty() && points.iter().all(is_sound),
                "{mutant}"
            );
            accepted += 1;
        }
    }
    assert!(accepted > 500);
}
