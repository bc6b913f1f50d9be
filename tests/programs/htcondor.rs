//! The scripts of `examples/htcondor`, with a stand-in for HTCondor.

use crate::command::numbers;
use crate::finding_sets::write_toy;
use crate::support::*;

const SUBMIT: &str = "PATH=$PWD/bin:$B/bin:$PATH $R/examples/htcondor/submit.sh";

/// Its `program` reads the file `script`, and leaves a file of its own.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write(
        "script",
        format!("{SMC_CUTS}&set lst(8)=0 /\npolini\n{LINIT}generate 300\npolend\n"),
    );
    // The stand-in's jobs can see this desk, so it hides the sets from them.
    desk.write(
        "dag",
        "#!/bin/sh\nmv ../home ../away\nsh \"$S/condor_submit_dag\" \"$@\"\nmv ../away ../home\n",
    );
    let program = format!(
        "#!/bin/sh\n[ -e {0}/stop$POLDIS_SEED ] && echo 'no more room' >&2 && exit 0\n\
         echo \"$POLDIS_NOTE\" >histograms\nexec ./driver <script\n",
        desk.path("").display()
    );
    desk.write("text", program);
    desk.sh("mkdir bin home && install dag bin/condor_submit_dag && install text program && cp \"$DRIVER\" driver")
        .ok();
    desk
}

#[test]
fn tasks_get_the_users_sets_and_only_a_whole_sample_is_merged() {
    let desk = desk()
        .with("POLDIS_NOTE", "it's $(a) \"b\" `c`")
        .with("POLDIS_POLARIZED", "Toy");
    write_toy(
        &desk,
        "home/my sets",
        Some("ErrorType: replicas"),
        &[(0, 0.01), (1, 0.02), (2, 0.04)],
    );
    let sets = format!("/none:{}", desk.path("home/my sets").display());
    let desk = desk.with("LHAPDF_DATA_PATH", sets);
    let submit = format!("{SUBMIT} ./program 3 'a batch' script driver");
    desk.write("stop2", "");
    desk.sh(&submit).says(&["running task3"]);
    assert_eq!(
        desk.read("a batch/task-2.err"),
        "no more room\nthe program has ended without calling POLEND\n"
    );
    assert!(!desk.path("a batch/merge.log").exists() && !desk.path("a batch/merged.json").exists());
    assert_eq!(
        desk.sh(&format!("rm stop2 && {submit}")).ok().out,
        "running task2\n"
    );
    assert!(desk.read("a batch/merge.log").contains("Toy (LHAPDF6)"));
    assert_eq!(
        desk.sh("tar -xOzf 'a batch/task-1.tar.gz'").ok().out,
        "it's $(a) \"b\" `c`\n"
    );
    desk.sh("for k in 1 2 3; do POLDIS_SEED=$k POLDIS_RESULTS=$k.json ./program; done")
        .ok();
    desk.poldis("merge -o direct 1.json 2.json 3.json")
        .says(&["900 events"]);
    assert_near(
        &numbers(&desk, "'a batch/merged.json'"),
        &numbers(&desk, "direct"),
        1e-9,
    );
}

#[test]
fn every_way_to_name_a_set_is_packed_or_refused() {
    let desk = desk();
    write_toy(
        &desk,
        "home",
        Some("ErrorType: replicas"),
        &[(0, 0.01), (1, 0.02)],
    );
    desk.sh(
        "cp $R/data/grsv96_lo.txt home/mine.txt && mkdir home/grids && echo 1 >home/grids/file",
    )
    .ok();
    let cases = [
        ("POLDIS_POLARIZED=home/Toy/", "Toy (LHAPDF6)"),
        ("POLDIS_POLARIZED=$PWD/home/Toy/Toy.info", "Toy (LHAPDF6)"),
        ("LHAPATH=home POLDIS_POLARIZED=Toy/1", "Toy/1 (LHAPDF6)"),
        ("POLDIS_POLARIZED=home/mine.txt", "mine.txt"),
        ("POLDIS_POLARIZED=4", "GRSV-96 LO"),
        (
            "POLDIS_DATA=home/grids:home",
            "obeying POLDIS_DATA=../data/1:../data/2",
        ),
    ];
    for (k, (variables, expected)) in cases.into_iter().enumerate() {
        desk.sh(&format!(
            "{variables} {SUBMIT} ./program 1 {k} script driver"
        ))
        .ok();
        let log = desk.read(&format!("{k}/task-1.log"));
        assert!(
            log.contains(expected) && !log.contains("not a directory"),
            "{log}"
        );
        assert!(desk.path(&format!("{k}/merged.json")).exists());
    }
    desk.sh(&format!("POLDIS_POLARIZED=251000 {SUBMIT} ./program 1 id"))
        .refused(&["251000 was not found"]);
    desk.sh(&format!("touch 0/tasks.dag.lock && {SUBMIT} ./program 1 0"))
        .refused(&["still running"]);
}
