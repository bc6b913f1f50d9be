//! `poldis show`, and what the subcommands share.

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
