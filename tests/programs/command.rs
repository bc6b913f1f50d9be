//! `poldis show`, and what the subcommands share.

use crate::columns::column;
use crate::support::*;

/// A job of the stand-in generator, with a booked asymmetry whose title is awkward.
pub fn job(desk: &Desk, file: &str, seed: u32, settings: &str) {
    let events = "generate 1\nfill 4 0.5\nfill 4 0.5\n".repeat(20);
    let script = format!(
        "{SMC_CUTS}&set lst(8)=0, {settings} /\npolini\nbook 4 '=h+ <b>, \"z\" & co' 2 0 1 2\n{LINIT}{events}generate 400\npolend\n"
    );
    desk.drive_after(
        &format!("POLDIS_SEED={seed} POLDIS_RESULTS={file}"),
        &script,
    )
    .ok();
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
fn a_stored_version_1_file_opens_whole_even_reformatted() {
    let desk = Desk::new();
    let stored = include_str!("stored/results-v1.json");
    let pretty =
        serde_json::to_string_pretty(&serde_json::from_str::<serde_json::Value>(stored).unwrap())
            .unwrap();
    for text in [
        stored.to_owned(),
        format!(
            "\u{feff}{}",
            pretty.replace(".0,\n", ",\n").replace('\n', "\r\n")
        ),
    ] {
        desk.write("old.json", text);
        desk.poldis("merge -o again.json old.json").ok();
        for file in ["old.json", "again.json"] {
            // As the job that wrote the file printed them.
            desk.poldis(&format!("show {file}")).says(
                &include_str!("stored/results-v1.txt")
                    .lines()
                    .collect::<Vec<_>>(),
            );
        }
    }
}

#[test]
fn stored_files_of_later_versions_open_whole() {
    let desk = Desk::new();
    for (stored, printed) in [
        (
            include_str!("stored/results-v2-matched.json"),
            include_str!("stored/results-v2-matched.txt"),
        ),
        (
            include_str!("stored/results-v2-weak.json"),
            include_str!("stored/results-v2-weak.txt"),
        ),
        (
            include_str!("stored/results-v2-bins.json"),
            include_str!("stored/results-v2-bins.txt"),
        ),
        (
            include_str!("stored/results-v3.json"),
            include_str!("stored/results-v3.txt"),
        ),
    ] {
        desk.write("old.json", stored);
        desk.poldis("merge --replace -o again.json old.json").ok();
        for file in ["old.json", "again.json"] {
            desk.poldis(&format!("show {file}"))
                .says(&printed.lines().collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_users_text_stays_text() {
    let desk = Desk::new();
    job(&desk, "a", 1, "");
    desk.poldis("show --format csv a")
        .says(&["booked 4,\"'=h+ <b>, \"\"z\"\" & co\",0.0,1.0,A,20,40,"]);
}

#[test]
fn help_succeeds_and_wrong_usage_is_status_2() {
    let desk = Desk::new();
    desk.poldis("--help")
        .says(&["merge", "show", "plot", "weigh"]);
    for arguments in [
        "",
        "frobnicate",
        "merge a",
        "show --format xml a",
        "weigh a --threads many",
    ] {
        assert_eq!(desk.poldis(arguments).status, Some(2), "{arguments}");
    }
}

#[test]
fn sets_targets_and_beams_have_names_in_any_letter_case() {
    let desk = Desk::new();
    desk.write("points", "x q2 y\n0.1 500 0.5\n");
    let predict = |flags: &str| desk.poldis(&format!("predict points --exchange nc {flags}"));
    let pairs = [
        (
            "--polarized grsv96-lo --unpolarized GRV94-HO --target Deuteron --beam MU+",
            "--polarized 4 --unpolarized 5006 --target 2,1 --beam -13",
        ),
        (
            "--polarized 'GS-96 NLO' --partner \"MRSA'\" --target helium3 --beam e-",
            "--polarized 3 --partner 3039 --target 3,2 --beam 11",
        ),
    ];
    for (names, numbers) in pairs {
        assert_eq!(predict(names).ok().out, predict(numbers).ok().out);
    }
    predict("--beam e- --polarized GRSV").refused(&["4 (GRSV96-LO)"]);
    predict("--beam e- --unpolarized GRV98lo").refused(&["not found", "5012 (GRV98-LO)"]);
    predict("--beam e- --target lead").refused(&["deuteron"]);
    predict("--beam muon").refused(&["mu+"]);
}

#[test]
fn predict_takes_the_beams_in_place_of_y() {
    let desk = Desk::new();
    // A beam of 160 GeV has 2ME = 300.256 GeV².
    desk.write("points", "x q2\n0.1 15.0128\n0.01 30\n");
    desk.write("whole", "x q2 y\n0.1 15.0128 0.5\n");
    let found = desk.poldis("predict points --energies 160").ok().out;
    let expected = desk.poldis("predict whole").ok().out;
    for name in ["y", "a_ll_1"] {
        assert_near(&column(&found, name)[..1], &column(&expected, name), 1e-6);
    }
    assert_ne!(column(&found, "skip")[1], 0.0);

    desk.write("edges", "x q2 y\n0.95 2 0.5\n");
    assert!(
        desk.poldis("predict edges")
            .ok()
            .err
            .contains("below the pion threshold")
    );
}
