//! Banners: at POLEND, in the results file, and in every merge of it.

use crate::support::*;

/// Runs a job that writes the results file `name`.
fn job(desk: &Desk, name: &str, seed: u32, after_polini: &str, events: &str) -> Run {
    let script = format!("{SMC_CUTS}polini\n{after_polini}{LINIT}generate 1000\n{events}polend\n");
    desk.drive_after(
        &format!("POLDIS_RESULTS={name} POLDIS_SEED={seed}"),
        &script,
    )
    .ok()
}

#[track_caller]
fn assert_lasts(desk: &Desk, name: &str, words: &str) {
    job(desk, "clean", 77, "", &"generate 1000\n".repeat(20));
    desk.poldis(&format!("merge --replace -o both {name} clean"))
        .ok();
    desk.poldis("merge --replace -o again both").ok();
    for file in [name, "again"] {
        desk.poldis(&format!("show {file}"))
            .says(&["BIASED", words]);
        for other in ["show --format csv", "plot -o plot.svg"] {
            let run = desk.poldis(&format!("{other} {file}")).ok();
            assert!(
                run.out.contains("BIASED") || run.err.contains("BIASED"),
                "{other}"
            );
        }
    }
    assert!(!desk.poldis("show clean").ok().out.contains("BIASED"));
}

#[test]
fn more_than_one_percent_skipped_is_a_banner_unless_the_generator_flagged_them() {
    let desk = Desk::new();
    let spoiled = |setting: &str, count: u32| {
        job(
            &desk,
            "a",
            1,
            "",
            &format!("&set {setting} /\nrepeat {count}\n"),
        )
    };
    assert!(
        !spoiled("lst(21)=3", 500).out.contains("BIASED")
            && !spoiled("x=2", 10).out.contains("BIASED")
    );
    spoiled("x=2", 11).says(&["more than 1%"]);
    // In the merge they are far fewer than 1%.
    assert_lasts(&desk, "a", "more than 1%");
}

#[test]
fn an_overridden_seed_is_a_banner() {
    let desk = Desk::new();
    job(&desk, "a", 1, "&set mrlu(1)=5 /\n", "").says(&["POLDIS_SEED had no effect"]);
    assert_lasts(&desk, "a", "POLDIS_SEED had no effect");
}

#[test]
fn equal_seeds_stay_suspect() {
    let desk = Desk::new();
    job(&desk, "a", 1, "", "");
    job(&desk, "b", 1, "", "generate 5\n");
    desk.poldis("merge -o twins a b").ok();
    assert_lasts(&desk, "twins", "same seed");
}

#[test]
fn a_second_linit_within_a_sample_is_a_banner() {
    let desk = Desk::new();
    let again = |between: &str| {
        job(
            &desk,
            "a",
            1,
            "",
            &format!("{between}linit -13 100 0 1\ngenerate 9\n"),
        )
    };
    assert!(!again("&set pollst(10)=0 /\n").out.contains("BIASED"));
    again("").says(&["a second LINIT"]);
    desk.poldis("show a").says(&["a second LINIT"]);
    assert!(
        !job(&desk, "a", 1, "", &format!("{LINIT}generate 9\n"))
            .out
            .contains("BIASED")
    );
}

#[test]
fn version_1_results_on_neutrons_are_called_biased_and_on_protons_merge_with_todays() {
    let desk = Desk::new();
    desk.write("old.json", include_str!("stored/results-v1-deuteron.json"));
    desk.poldis("show old.json")
        .says(&["BIASED", "sea swapped"]);
    desk.write("old.json", include_str!("stored/results-v1-proton.json"));
    let (old, new) = (
        desk.poldis("show old.json").ok(),
        job(&desk, "new.json", 2, "", ""),
    );
    desk.poldis("merge -o both.json old.json new.json").ok();
    let both = desk
        .poldis("show both.json")
        .says(&["Events used      2000"]);
    assert!(!both.out.contains("BIASED"));
    assert_near(
        &both.line("A ")[..1],
        &[0.5 * (old.line("A ")[0] + new.line("A ")[0])],
        1e-6,
    );
}

#[test]
fn each_doubt_of_a_prediction_is_a_caution_that_reaches_the_picture() {
    let desk = Desk::new();
    let cases = [
        ("0.2 0.5 10", "", None),
        ("0.95 0.5 2", "", Some("W < 1.073 GeV")),
        (
            "0.01 0.5 0.5",
            "",
            Some("most events lie outside a set's range"),
        ),
        // GS-96 NLO goes on evolving below Q² = 5 GeV², where its partner is frozen.
        ("0.75 0.5 1.5", "--polarized 3", Some("|A_1| > 1")),
    ];
    for (point, flags, caution) in cases {
        desk.write("table", format!("x y q2\n{point}\n{point}\n"));
        let weigh = format!("weigh table --scheme inclusive {flags} -o rows --results results");
        let table = desk.poldis(&weigh).ok().out;
        assert!(
            caution.map_or(!table.contains("CAUTION"), |own| table.contains(own)),
            "{table}"
        );
        desk.poldis("plot results -o picture.svg").ok();
        assert_eq!(
            desk.read("picture.svg").contains("CAUTION"),
            caution.is_some()
        );
    }
}
