//! `poldis project` and `poldis generate`.

use crate::reference_data::shared;
use crate::support::*;

/// The numbers of one column of `project --format csv`, for the first subset.
pub fn column(csv: &str, name: &str) -> Vec<f64> {
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let [place, subset] =
        [name, "subset"].map(|name| rows[0].iter().position(|&own| own == name).unwrap());
    let of_first = rows[1..]
        .iter()
        .filter(|row| row[subset] == rows[1][subset]);
    of_first.map(|row| row[place].parse().unwrap()).collect()
}

fn project(desk: &Desk, arguments: &str) -> String {
    desk.poldis(&format!("project --format csv {arguments}"))
        .ok()
        .out
}

fn assert_within(found: f64, expected: f64, share: f64) {
    assert!(
        (found / expected - 1.0).abs() < share,
        "{found} for {expected}"
    );
}

/// The flags of `project`, the settings of LEPTO, the arguments of LINIT, and what 400,000
/// leading-order events of LEPTO 6.5.1 gave: PARL(24), and the paper's A_LL for GS-96 LO set A.
pub const WINDOWS: [(&str, &str, &str, [f64; 2]); 6] = [
    (
        "--energies 10x100 --cut x=0.01:0.1 --cut q2=2:20 --cut y=0.05:0.9",
        "cut(1:6)=0.01,0.1,0.05,0.9,2,20",
        "11 10 -100 1",
        [37544.0, 0.00499],
    ),
    (
        "--energies 18x275 --cut x=0.1:0.6 --cut q2=500: --cut y=0.1:0.9 --exchange nc --beam 11",
        "cut(1:5)=0.1,0.6,0.1,0.9,500",
        "11 18 -275 4",
        [147.69, 0.13025],
    ),
    (
        "--energies 18x275 --cut x=0.05:0.6 --cut q2=200: --cut y=0.1:0.9 --exchange cc --beam 11 --couplings lepto",
        "cut(1:5)=0.05,0.6,0.1,0.9,200",
        "11 18 -275 2",
        [16.127, 0.39398],
    ),
    (
        "--energies 160 --cut x=0.1:0.5 --cut q2=2: --cut y=0.1:0.9 --beam=-13",
        "cut(1:5)=0.1,0.5,0.1,0.9,2",
        "-13 160 0 1",
        [17360.0, 0.06592],
    ),
    (
        "--energies 160 --cut x=0.02:0.06 --cut q2=1:5 --cut y=0.2:0.9 --beam=-13",
        "cut(1:6)=0.02,0.06,0.2,0.9,1,5",
        "-13 160 0 1",
        [26316.0, 0.02022],
    ),
    (
        "--energies 27.6 --cut x=0.1:0.6 --cut q2=1.5: --cut y=0.1:0.85 --cut w2=10:",
        "cut(1:5)=0.1,0.6,0.1,0.85,1.5, cut(7)=10",
        "11 27.6 0 1",
        [30432.0, 0.11525],
    ),
];

/// Asserts that a window's cross section and A_LL are LEPTO's within 2%.
pub fn assert_is_leptos(flags: &str, [sigma, a_ll]: [f64; 2]) {
    let csv = project(&Desk::new(), flags);
    let [own_sigma, own_a_ll] = ["sigma_pb", "a_ll"].map(|name| column(&csv, name)[0]);
    println!("{flags}: {own_sigma} for {sigma} pb, {own_a_ll} for {a_ll}");
    assert_within(own_sigma, sigma, 0.02);
    assert_within(own_a_ll, a_ll, 0.02);
}

#[test]
fn without_events_the_windows_are_those_of_real_lepto() {
    for (flags, _, _, leptos) in WINDOWS {
        assert_is_leptos(flags, leptos);
    }
}

#[test]
fn the_expected_errors_follow_from_the_number_of_events() {
    let csv = project(
        &Desk::new(),
        "--energies 10x100 --bins x=0.01,0.1,0.5 --bins q2=1,10,100 --luminosity 10 --polarizations 0.8,0.7 --dilution 0.5",
    );
    assert!(
        csv.starts_with("x_from,x_to,q2_from,q2_to,subset,x,q2,y,d,sigma_pb,expected_events,a_ll,")
    );
    assert_eq!(column(&csv, "q2_from"), [1.0, 10.0, 1.0, 10.0]);
    for bin in 0..4 {
        let [sigma, events, a_ll, a_1, d] = [
            "sigma_pb",
            "expected_events",
            "a_ll_expected_error",
            "a_1_expected_error",
            "d",
        ]
        .map(|name| column(&csv, name)[bin]);
        assert_within(events, 1e4 * sigma, 1e-12);
        assert_within(a_ll, 1.0 / (0.28 * events.sqrt()), 1e-12);
        assert_within(a_1, a_ll / d, 1e-12);
    }
}

#[test]
fn generated_events_are_projected_as_the_prediction_is() {
    let desk = Desk::new();
    let cuts = "--cut x=0.02:0.5 --cut y=0.1:0.9";
    // The second set has another partner than the one that made the events.
    for (target, set, scheme) in [
        ("1,1", 2, "matched --cutoffs 0.04,4"),
        ("1,1", 3, "matched --cutoffs 0.04,4"),
        ("2,1", 2, "inclusive"),
    ] {
        let choices = format!("--target {target} --polarized {set} --bins x=0.02,0.1,0.5");
        desk.sh(&format!(
            "$B/bin/poldis generate --energies 160 --target {target} {cuts} -n 60000 |
             $B/bin/poldis weigh - {choices} --scheme {scheme} -o /dev/null --results r.json"
        ))
        .ok();
        let of_events = project(&desk, "r.json");
        let integrated = project(&desk, &format!("--energies 160 {choices} {cuts}"));
        for bin in 0..2 {
            let pair = |name| [&of_events, &integrated].map(|csv| column(csv, name)[bin]);
            let [found, expected] = pair("a_1");
            let error = column(&of_events, "a_1_monte_carlo_error")[bin];
            assert_near(&[found], &[expected], 3.0 * error + 0.02 * expected);
            // At NLO, and on LEPTO's neutron, the generator has another cross section.
            if (target, set) == ("1,1", 2) {
                for name in ["sigma_pb", "x", "q2", "d", "a_1_expected_error"] {
                    assert_within(pair(name)[0], pair(name)[1], 0.02);
                }
            }
        }
    }
}

#[test]
fn a_seed_repeats_its_events_and_charm_is_massive() {
    let desk = Desk::new();
    let table = |flags: &str| {
        desk.poldis(&format!("generate --energies 10x100 -n 50 {flags}"))
            .ok()
            .out
    };
    assert!(table("") == table("--seed 1") && table("") != table("--seed 2"));
    assert_eq!(table("").lines().count(), 52);
    desk.write("charm", table("--charm"));
    desk.poldis("weigh charm -o /dev/null")
        .says(&["heavy-flavour fusion  100.00%", "Events skipped   0"]);
}

#[test]
fn a_lepto_programs_results_get_their_projection() {
    let desk = Desk::new();
    let script = format!("{SMC_CUTS}polini\n{LINIT}generate 3000\nleptou\npolend\n");
    let run = desk.drive_after("POLDIS_RESULTS=r.json", &script).ok();
    let csv = project(&desk, "r.json");
    assert_within(
        column(&csv, "sigma_pb").iter().sum(),
        run.rows()[0][40 + 23],
        1e-6,
    );
    // The last bin of x has some tens of events, and the first some hundreds.
    let marks = column(&csv, "few_events");
    assert_eq!([marks[0], marks[marks.len() - 1]], [0.0, 1.0]);
    desk.poldis("project r.json").says(&[
        "few events",
        "MC +-",
        "expected +-",
        "Subset C against A",
    ]);
}

#[test]
fn chi2_is_that_of_the_columns_and_grows_with_the_luminosity() {
    let desk = Desk::new();
    let flags = "--energies 10x100 --bins x=0.001,0.01,0.1 --luminosity 50";
    let csv = project(&desk, flags);
    let of_c: String = csv
        .lines()
        .filter(|line| !line.contains(",A,") && !line.contains(",B,"))
        .map(|line| format!("{line}\n"))
        .collect();
    let pull = |bin: usize| {
        (column(&of_c, "a_ll")[bin] - column(&csv, "a_ll")[bin])
            / column(&csv, "a_ll_expected_error")[bin]
    };
    let chi2 = pull(0).powi(2) + pull(1).powi(2);
    let needed: f64 = format!("{:.2e}", 50.0 * 9.0 / chi2).parse().unwrap();
    desk.poldis(&format!("project {flags}")).says(&[&format!(
        "Subset C against A: chi2 = {chi2:.2} for 2 bins. {needed} fb^-1"
    )]);
}

#[test]
fn the_band_is_the_predictions_and_bins_below_it_are_marked() {
    let Some(set) = shared("lhapdf/NNPDFpol11_100") else {
        return;
    };
    let desk = Desk::new().with("POLDIS_POLARIZED", set);
    let point = desk
        .sh("printf 'x q2 y\\n0.1 40 0.1\\n' | $B/bin/poldis predict -")
        .ok()
        .out;
    let rows: Vec<Vec<&str>> = point
        .lines()
        .map(|line| line.split(' ').collect())
        .collect();
    let band: f64 = rows[1][rows[0].iter().position(|&name| name == "a1_err").unwrap()]
        .parse()
        .unwrap();
    for (luminosity, is_below) in [(1e-3, 0.0), (1e6, 1.0)] {
        let csv = project(
            &desk,
            &format!(
                "--energies 10x100 --bins x=0.0999,0.1001 --cut q2=39.9:40.1 --luminosity {luminosity}"
            ),
        );
        assert_within(column(&csv, "a_1_density_error")[0], band, 1e-3);
        assert_eq!(column(&csv, "below_band"), [is_below]);
    }
}

#[test]
fn pseudo_data_scatter_by_their_errors_and_can_be_plotted() {
    let desk = Desk::new();
    let edges: Vec<String> = (0..=400)
        .map(|k| format!("{}", 0.1 + 0.001 * f64::from(k)))
        .collect();
    let flags = format!("--energies 160 --bins x={}", edges.join(","));
    let truth = column(
        &project(&desk, &format!("{flags} --pseudo-data a.csv --seed 5")),
        "a_1",
    );
    let text = desk.read("a.csv");
    let rows = text.lines().filter(|line| line.starts_with("0."));
    let pull = |(row, truth): (&str, &f64)| {
        let numbers: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        ((numbers[8] - truth) / numbers[9]).powi(2)
    };
    // χ² for 400 bins has a standard deviation of 28.
    assert_near(&[rows.zip(&truth).map(pull).sum()], &[400.0], 85.0);
    project(&desk, &format!("{flags} --pseudo-data b.csv --seed 5"));
    project(&desk, &format!("{flags} --pseudo-data c.csv --seed 6"));
    assert!(desk.read("b.csv") == text && desk.read("c.csv") != text);

    project(&desk, &format!("{flags} --pseudo-data a.yaml --seed 5"));
    desk.drive_after(
        "POLDIS_RESULTS=r.json",
        &format!("{SMC_CUTS}polini\n{LINIT}generate 3000\npolend\n"),
    )
    .ok();
    let [of_csv, of_yaml] = ["a.csv", "a.yaml"].map(|file| {
        desk.poldis(&format!(
            "plot r.json --subset A --measured {file} -o a.svg"
        ))
        .ok()
        .out
        .replace(file, "")
    });
    assert!(
        of_csv == of_yaml && of_csv.contains("for 400 points"),
        "{of_csv} {of_yaml}"
    );
}

#[test]
fn a_picture_has_a_curve_for_each_slice_and_names_its_error_bars() {
    let desk = Desk::new();
    let flags = "--energies 10x100 --bins x=0.01,0.03,0.1,0.3 --bins q2=1,10,100 --plot a.svg";
    for (against, curves) in [("x", 2), ("q2", 3)] {
        project(&desk, &format!("{flags} --against {against}"));
        let svg = desk.read("a.svg");
        assert_eq!(svg.matches("class=\"line\"").count(), curves);
        assert!(svg.contains("Error bars: expected errors"));
    }
    desk.poldis(&format!("project {flags} --against z"))
        .refused(&["--against", "x, q2"]);
}

#[test]
fn bad_input_names_its_flag() {
    let desk = Desk::new();
    for (flags, words) in [
        ("--bins x=0.1,0.01", &["--bins", "ascending"][..]),
        ("--bins x=0.1", &["--bins"]),
        ("--bins x=0.1,0.2 --bins x=0.3,0.4", &["--bins", "twice"]),
        (
            "--bins x=0,1 --bins y=0,1 --bins q2=1,9 --bins w2=5,9",
            &["--bins", "3 variables"],
        ),
        ("--cut Qsq=1:", &["--cut", "no such variable", "q2"]),
        ("--cut y=0.9:0.1", &["--cut", "lower end"]),
        ("--cut y=0.1", &["--cut", "NAME=LOW:HIGH"]),
        ("--cut z=0.2:", &["--cut", "--hadrons"]),
        ("--cut q2=0:", &["--cut", "0.1 GeV^2"]),
        ("--cut q2=1e6:", &["--cut", "leave nothing"]),
        (
            "--cut x=:0.01 --bins x=0.1,0.2",
            &["--cut", "no value of x"],
        ),
        ("--hadrons pi+", &["--hadrons", "needs events"]),
        ("--hadrons pion", &["--hadrons", "pi+"]),
        ("--polarizations 1.2,0.7", &["--polarizations", "at most 1"]),
        ("--polarizations 0.7", &["--polarizations"]),
        ("--luminosity -1", &["--luminosity"]),
        ("--dilution 0", &["--dilution"]),
        ("--scheme paper", &["--scheme", "inclusive"]),
        ("--exchange nc", &["--beam"]),
        ("--pseudo-data a.txt", &[".csv or .yaml"]),
    ] {
        desk.poldis(&format!("project --energies 10x100 {flags}"))
            .refused(words);
    }
    desk.poldis("project --energies 10x")
        .refused(&["--energies"]);
    desk.poldis("generate --energies 5 --cut q2=100:")
        .refused(&["--cut", "leaves nothing"]);
    desk.poldis("project --energies 10x100 --bins x=1e-6,1e-5,0.1")
        .says(&["1 of the 2 bins are kinematically closed"]);
}

#[test]
fn a_file_that_lacks_something_says_so() {
    let desk = Desk::new();
    desk.write("old.json", include_str!("stored/results-v2-matched.json"));
    desk.poldis("project old.json")
        .refused(&["old.json", "earlier poldis"]);
    desk.write("table", "x y q2\n0.1 0.5 10\n0.1 0.4 8\n");
    desk.poldis("weigh table --scheme inclusive -o /dev/null --results r.json")
        .ok();
    desk.poldis("project r.json")
        .refused(&["no cross section", "--cross-sections"]);
    desk.poldis("merge --cross-sections=50 -o known.json r.json")
        .ok();
    assert_eq!(column(&project(&desk, "known.json"), "sigma_pb"), [50.0]);
    for flag in ["--bins x=0,1", "--cut y=0.1:", "--polarized 4"] {
        desk.poldis(&format!("project known.json {flag}"))
            .refused(&[flag.split(' ').next().unwrap(), "poldis weigh"]);
    }
}

#[test]
fn fortran_and_c_book_bins_in_several_variables() {
    let desk = Desk::new();
    let fortran = desk.sh(&format!("gfortran -I$B/include $S/grids.f90 $B/lib/libpoldis-gen.a {STATIC} && POLDIS_RESULTS=r.json ./a.out")).ok();
    let csv = project(&desk, "r.json");
    // The program prints its own count and mean of each bin, and then those of POLDIS_GET.
    for (bin, row) in fortran.rows().iter().enumerate() {
        assert_near(&row[..2], &row[2..], 1e-12);
        assert_near(&[column(&csv, "a_ll")[bin]], &row[1..2], 1e-12);
    }
    assert_eq!(column(&csv, "y_from"), [0.0, 0.25, 0.5, 0.0, 0.25, 0.5]);
    desk.sh(&format!("cc -I$B/include $S/grids.c {STATIC} && ./a.out"))
        .ok();
}
