//! `poldis weigh` on small tables: no column that could change the answer is ignored in silence.

use crate::reference_data::{shared, shared_table};
use crate::support::*;

const ADDED: &str = "a_ll r d pol_1 pol_2 pol_3 w_ll_1 w_ll_2 w_ll_3 w_a1_1 w_a1_2 w_a1_3 skip";

/// One column of a table that blanks part.
#[track_caller]
pub fn column(table: &str, name: &str) -> Vec<f64> {
    let mut lines = table
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(str::split_whitespace);
    let place = lines
        .next()
        .unwrap()
        .position(|word| word == name)
        .unwrap_or_else(|| panic!("no {name} in {table}"));
    lines
        .map(|mut words| words.nth(place).unwrap().parse().unwrap())
        .collect()
}

/// A_LL of the first subset and its error, from a results file. An unknown error is NaN.
pub fn a_ll(desk: &Desk, file: &str) -> [f64; 2] {
    let csv = desk.poldis(&format!("show --format csv {file}")).ok().out;
    let rows: Vec<Vec<&str>> = csv
        .lines()
        .take(2)
        .map(|line| line.split(',').collect())
        .collect();
    ["a_ll", "a_ll_error"].map(|name| {
        match rows[1][rows[0].iter().position(|&cell| cell == name).unwrap()] {
            "" => f64::NAN,
            cell => cell.parse().unwrap(),
        }
    })
}

fn weigh(desk: &Desk, table: &str, flags: &str) -> Run {
    desk.write("t", table);
    desk.poldis(&format!("weigh t --results results {flags}"))
}

#[test]
fn rows_keep_the_radiation_sophias_mark_and_bjorkens_x() {
    let desk = Desk::new().with("POLDIS_UNPOLARIZED", "5005");
    let hepmc = include_str!("../stored/files/dis.hepmc3")
        .replace("2 11 0.1 1", "2 11 0.125 1")
        .replace("P 3 1 2 0 0 10 10", "P 3 1 2 0 0 12.5 12.5");
    let hepmc = &hepmc[..hepmc.find("E 8").unwrap()];
    let djangoh = include_str!("../stored/files/djangoh_photon.txt");
    for (file, scheme, couplings) in [
        (djangoh, "paper", "standard"),
        (djangoh, "inclusive", "standard"),
        (hepmc, "inclusive", "standard"),
        (hepmc, "matched", "pythia"),
    ] {
        let rows = weigh(&desk, file, &format!("--scheme {scheme}")).ok().out;
        let header = rows.lines().next().unwrap();
        assert!(
            header.ends_with("x_bj y_bj x_lepton y_lepton q2_lepton radiative_a_ll flavourless")
        );
        let flags = format!("--scheme {scheme} --beam 11 --couplings {couplings}");
        let again = weigh(&desk, &rows, &flags).ok().out;
        assert_eq!(column(&again, "w_ll_1_v2"), column(&rows, "w_ll_1"));
    }
    // The prediction of the last rows is that at Bjorken's point.
    let predicted = desk.poldis("predict t --columns lst23=").ok().out;
    desk.write("point", "x y q2\n0.1 0.25 100\n");
    let expected = column(&desk.poldis("predict point").ok().out, "f2");
    assert_near(&column(&predicted, "f2_v2"), &expected, 1e-7);

    weigh(&desk, djangoh, "-o out").says(&["had F_L on"]);
    desk.poldis("show results").says(&["had F_L on"]);
}

#[test]
fn the_usual_names_and_codes_mean_what_leptos_do() {
    let desk = Desk::new();
    let weights = |table: &str, flags: &str| column(&weigh(&desk, table, flags).ok().out, "w_ll_1");
    // By isospin, a neutron's d is a proton's u.
    let proton = weights("x y q2 lst24 lst25\n0.3 0.5 20 1 2\n", "");
    let tables = [
        "x y q2 lst24 lst25 lst22\n0.3 0.5 20 1 1 2\n",
        "x y q2 subprocess struck_parton nucleon\n0.3 0.5 20 1 1 2112\n",
        "trueX trueY trueQ2 process Flavor nucleon\n0.3 0.5 0.2+002 1 1 n\n",
        "x y q2 lst24 lst25 flavour lst22 nucleon\n0.3 0.5 20 1 2 1 2212 2\n",
    ];
    tables
        .iter()
        .for_each(|table| assert_near(&weights(table, "--by-nucleon"), &proton, 1e-9));
    let run = weigh(
        &desk,
        "x y q2 lst24 kf nucleon Z\n0.3 0.5 20 1 1 2 7\n",
        "--columns flavour=kf",
    )
    .ok();
    assert!(run.err.contains(
        "used: x, y, q2, lst24, kf (as lst25), nucleon (as lst22)\ncolumns passed over: z\n"
    ));
    assert!(run.err.contains("LST(22): neutrons") && column(&run.out, "w_a1_1")[0] > 0.4);
    weigh(
        &desk,
        "x y q2 lst24 lst25 lst22\n0.3 0.5 20 1 1 2112\n0.3 0.5 20 1 2 2212\n",
        "",
    )
    .refused(&["line 3", "--target"]);
    weigh(
        &desk,
        "x y q2 process subprocess lst25\n0.3 0.5 20 1 1 2\n",
        "",
    )
    .refused(&["both mean lst24", "--columns"]);
    weigh(&desk, tables[0], "--columns weight=w").refused(&["there is no column \"w\""]);
}

#[test]
fn event_weights_count() {
    let (desk, table) = (
        Desk::new(),
        "x y q2 lst24 lst25 weight\n0.3 0.5 20 1 2 1\n0.01 0.5 2 1 2 99\n",
    );
    for name in ["weight", "mc_weight", "genWeight", "wgt"] {
        assert!(
            weigh(&desk, &table.replace("weight", name), "")
                .ok()
                .out
                .lines()
                .next()
                .unwrap()
                .ends_with(ADDED)
        );
        assert_near(&a_ll(&desk, "results")[..1], &[0.0869], 5e-5);
    }
    weigh(&desk, table, "--columns weight=").ok();
    assert_near(&a_ll(&desk, "results")[..1], &[0.196], 5e-4);
    weigh(
        &desk,
        "x y q2 lst24 lst25 weight wgt\n0.3 0.5 20 1 2 1 2\n",
        "",
    )
    .refused(&["both mean weight"]);
}

#[test]
fn weak_exchange_goes_by_lst23_and_adds_its_columns_last() {
    let (desk, table) = (
        Desk::new(),
        "x y q2 lst24 lst25 lst23\n0.3 0.5 2000 1 2 1\n0.3 0.5 2000 1 2 2\n",
    );
    weigh(&desk, table, "").refused(&["line 3", "W exchange needs the beam", "--beam"]);
    weigh(&desk, table, "--beam 11 --exchange cc").refused(&["line 2", "--exchange says W"]);
    weigh(&desk, table, "--beam 11 --scheme matched --cutoffs off")
        .refused(&["line 3", "scheme matched"]);
    let out = weigh(&desk, table, "--beam 11").ok().out;
    assert!(
        out.lines()
            .next()
            .unwrap()
            .ends_with(&format!("{ADDED} u w_n_1 w_n_2 w_n_3"))
    );
    // A W⁻ strikes only quarks of the electron's helicity.
    assert_near(&column(&out, "a_ll"), &[0.6, 1.0], 1e-12);
    assert_near(
        &column(&out, "w_n_1"),
        &[0.0, -column(&out, "pol_1")[1]],
        1e-12,
    );
    let photon = weigh(&desk, &table.replace(" 2 2\n", " 2 1\n"), "")
        .ok()
        .out;
    assert!(photon.lines().next().unwrap().ends_with(ADDED));
    let late = table.replace(
        "0.3 0.5 2000 1 2 1\n",
        &"0.3 0.5 2000 1 2 1\n".repeat(20_000),
    );
    assert_eq!(
        column(&weigh(&desk, &late, "--beam 11").ok().out, "a_ll")[20_000],
        1.0
    );
}

#[test]
fn leptos_weak_events_have_the_expected_weights() {
    let desk = Desk::new();
    for (name, flags) in [
        ("nc_eic_positron", "--beam -11 --beam-polarization 0.7"),
        ("cc_eic_electron_me", "--beam 11 --beam-polarization -1"),
    ] {
        let expected = shared_table(&format!("expected/weights/electroweak/{name}.txt"));
        let (Some(events), Some(rows)) =
            (shared(&format!("events/electroweak/{name}.txt")), expected)
        else {
            return;
        };
        let out = desk
            .poldis(&format!("weigh '{}' {flags}", events.display()))
            .ok()
            .out;
        let [u, w_ll, w_n] = ["u", "w_ll_1", "w_n_1"].map(|name| column(&out, name));
        for (k, row) in rows.iter().enumerate() {
            let [.., pp, pm, mp, mm] = row.numbers[..] else {
                panic!()
            };
            let expected =
                [pp + pm + mp + mm, pp - pm - mp + mm, pp - pm + mp - mm].map(|sum| sum / 4.0);
            assert_near(
                &[u[k], u[k] * w_ll[k], u[k] * w_n[k]],
                &expected,
                2e-4 * pp.max(pm).max(mp).max(mm),
            );
        }
    }
}

#[test]
fn a_table_without_the_hard_process_is_for_the_inclusive_scheme() {
    let (desk, table) = (
        Desk::new(),
        "x y q2 lst24 lst25\n0.3 0.5 20 1 2\n0.02 0.5 4 3 2\n",
    );
    weigh(&desk, table, "--skip-unreadable").refused(&[
        "line 3",
        "xp, zq and phi",
        "--scheme inclusive",
    ]);
    weigh(&desk, "x y q2\n0.3 0.5 20\n", "").refused(&["lst24, lst25", "--scheme inclusive"]);
    for table in [table, "x y q2\n0.3 0.5 20\n0.02 0.5 4\n"] {
        let weighed = weigh(&desk, table, "--scheme inclusive --target-mass")
            .ok()
            .out;
        let predicted = desk.poldis("predict t --target-mass").ok().out;
        assert_near(
            &column(&weighed, "w_ll_2"),
            &column(&predicted, "a_ll_2"),
            1e-12,
        );
        assert_near(
            &column(&weighed, "w_a1_2"),
            &column(&predicted, "a1_2"),
            1e-12,
        );
    }
    weigh(
        &desk,
        &table.replace(" 3 2\n", " 5 4\n"),
        "--scheme inclusive",
    )
    .refused(&["line 3", "heavy-flavour"]);
}

#[test]
fn the_matched_scheme_takes_the_cut_offs_in_force_and_refuses_others() {
    let (desk, flags) = (Desk::new(), "--scheme matched --cutoffs 0.04,4");
    let table = "x y q2 lst24 lst25 parl25 parl27\n0.01 0.5 3 1 2 0.1 0.04\n0.01 0.5 3 1 2 0.3 0.04\n0.01 0.5 3 1 2 0.3 0.2\n";
    let (used, unused) = (
        weigh(&desk, table, flags).ok(),
        weigh(&desk, &table.replace("parl", "p"), flags).ok(),
    );
    let (w, plain) = (column(&used.out, "w_ll_1"), column(&unused.out, "w_ll_1"));
    assert!(
        w[0] != w[1]
            && w[1] != w[2]
            && plain == [plain[0]; 3]
            && used.err.contains("parl25, parl27\n"),
        "{w:?}"
    );
    weigh(&desk, &table.replace("parl25", "other"), flags).refused(&["only together"]);
    weigh(&desk, table, "--scheme matched").refused(&["--cutoffs"]);
    weigh(
        &desk,
        "x y q2 lst24 lst25 xp zq phi\n0.01 0.5 3 3 2 0.75 0.5 1\n",
        flags,
    )
    .refused(&["line 2", "outside the cut-offs"]);
}

#[test]
fn what_is_skipped_or_cut_shows_in_the_results() {
    let (desk, table) = (
        Desk::new(),
        "x y lst24 lst25 q2\n0.1 0.5 1 2 1.25E+01\n0.1 0.5 1 2 1.25",
    );
    assert!(
        weigh(&desk, table, "")
            .ok()
            .err
            .contains("t, line 3: the last line has no end")
    );
    desk.poldis("show results").says(&["cut short"]);
    assert!(
        !weigh(&desk, &format!("{table}\n"), "")
            .ok()
            .err
            .contains("cut short")
    );
    weigh(&desk, &format!("{table}x\n"), "--skip-unreadable").ok();
    desk.poldis("show results")
        .says(&["Events skipped   1", "cannot be read (50.00%", "BIASED"]);
    desk.sh("rm results").ok();
    weigh(&desk, "x y q2 lst24 lst25\n0.1 0.5 4 99 2\n", "-o out")
        .refused(&["all 1 events are skipped", "LST(24) is unknown"]);
    assert_eq!(desk.sh("ls -A").out, "t\n");
}

#[test]
fn tables_of_r_pandas_and_root_are_read_and_stay_what_they_are() {
    let desk = Desk::new();
    weigh(
        &desk,
        "x y q2 lst24 lst25\n0.3 0.5 20 1 2\n0.1 0.4 8 1 1\n",
        "",
    )
    .ok();
    let expected = a_ll(&desk, "results");
    let scan =
        "*****\n*  Row * x * y * q2 * lst24 * lst25 *\n*****\n*  0 * 0.3 * 0.5 * 20 * 1 * 2 *\n";
    let tables = [
        "\"x\" \"y\" \"q2\" \"lst24\" \"lst25\"\n\"1\" 0.3 0.5 20 1 2\n\"2\" 0.1 0.4 8 1 1\n",
        "x\ty\tq2\tlst24\tlst25\nfirst\t0.3\t0.5\t20\t1\t2\nsecond\t0.1\t0.4\t8\t1\t1\n",
        "     x    y  q2  lst24  lst25\n0  0.3  0.5  20      1      2\n7  0.1  0.4   8      1      1\n",
        ",x,y,q2,lst24,lst25\n0,0.3,0.5,20.0,1.0,2.0\n1,0.1,0.4,8.0,1.0,1.0\n",
        &format!(
            "{scan}Type <CR> to continue or q to quit ==> *  1 * 0.1 * 0.4 * 8 * 1 * 1 *\n*****\n==> 2 selected entries\n"
        ),
        "x/F:y/F:q2/D:lst24/I:lst25/I\n0.3 0.5 20 1 2\n0.1 0.4 8 1 1\n",
        "x/F:y:q2:lst24/I:lst25\n0.3,0.5,20,1,2\n0.1,0.4,8,1,1\n",
        "x/F,y/F,q2/D,lst24/I,lst25/I\n0.3,0.5,20,1,2\n0.1,0.4,8,1,1\n",
    ];
    for table in tables {
        let out = weigh(&desk, table, "").ok().out;
        assert_eq!(a_ll(&desk, "results"), expected, "{table}");
        assert!(weigh(&desk, &out, "").ok().out.contains("skip_v2"), "{out}");
        assert_eq!(a_ll(&desk, "results"), expected, "{out}");
    }
    // A column that only lacks its name is not the rows' names.
    for table in [
        "x y q2 lst24 lst25\n0.3 0.5 20 1 2 7\n",
        "event x y q2 lst24 lst25\n1 0.3 0.5 20 1 2 7\n2 0.3 0.5 20 1 2 7\n",
    ] {
        weigh(&desk, table, "").refused(&["line 2", "fields, where the header has"]);
    }
}
