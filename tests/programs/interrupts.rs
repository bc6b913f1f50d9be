//! Signals, and resources that cannot be had, leave nothing half done.

use crate::support::*;

const TABLE: &str = "x y q2 lst24 lst25\n0.3 0.5 20 1 2\n";

#[test]
fn a_signal_leaves_no_file_behind() {
    use std::io::Write;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let desk = Desk::new();
        // The tests may themselves have been started with SIGINT ignored.
        let mut child = Command::new("env")
            .args(["--default-signal=INT", &format!("{ROOT}/build/bin/poldis")])
            .args(["weigh", "-", "-o", "out", "--results", "results"])
            .current_dir(desk.path(""))
            .stdin(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut input = child.stdin.take().unwrap();
        let rows = "0.2 0.5 20 1 2\n".repeat(10_000);
        input.write_all(TABLE.as_bytes()).unwrap();
        let files = || std::fs::read_dir(desk.path("")).unwrap().count();
        while files() == 0 {
            input.write_all(rows.as_bytes()).unwrap();
        }
        desk.sh(&format!("kill -{name} {}", child.id())).ok();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(files(), 0, "{name}");
    }
}

#[test]
fn threads_that_cannot_start_are_done_without() {
    let desk = Desk::new();
    desk.write("table", TABLE);
    let expected = desk.poldis("weigh table").ok().out;
    // Each thread's stack would take 1 GB of the address space.
    let run = desk
        .sh("ulimit -v 2000000; RUST_MIN_STACK=1000000000 $B/bin/poldis weigh table --threads 8")
        .ok();
    assert!(run.err.contains("threads cannot be started"), "{}", run.err);
    assert_eq!(run.out, expected);
}

#[test]
fn memory_that_cannot_be_had_gets_a_message() {
    let desk = Desk::new().with("LHAPDF_DATA_PATH", ".");
    let members: Vec<_> = (0..1000).map(|index| (index, 0.01)).collect();
    let info = "NumMembers: 1000\nErrorType: replicas\nOrderQCD: 0";
    crate::finding_sets::write_toy(&desk, ".", Some(info), &members);
    desk.write("table", TABLE);
    let limit = "ulimit -v 60000; POLDIS_POLARIZED=Toy POLDIS_SCHEME=inclusive";
    let cause = ["not enough memory", "ulimit -v"];
    desk.sh(&format!("{limit} $B/bin/poldis weigh table -o out"))
        .refused(&cause);
    assert!(!desk.path("out").exists());
    desk.drive_after(limit, &format!("polini\n{EVENT}polasym\n"))
        .refused(&cause);
}
