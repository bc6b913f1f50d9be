//! The examples, with the stand-in generator. `real_lepto.rs` has them with LEPTO.

use crate::support::*;

fn run(example: &str) -> Run {
    Desk::new().sh(&format!(
        "gfortran -O2 -Wall -Werror -I$B/include \"$R/examples/{example}\" {STAND_INS} {STATIC} && ./a.out"
    ))
}

#[test]
fn inclusive_follows_real_lepto() {
    let run = run("inclusive.f").ok();
    // (A, error) from the same program with real LEPTO.
    for (ours, (leptos, error)) in [
        (&run.line("A ")[..], (0.020085, 0.000152)),
        (&run.line("0.300  0.400")[1..], (0.4683, 0.0085)),
    ] {
        assert!(
            (ours[0] - leptos).abs() < 3.0 * ours[1].hypot(error),
            "{ours:?}"
        );
    }
}

#[test]
fn open_charm_tells_the_gluons_apart() {
    let run = run("open_charm.f").says(&["heavy-flavour fusion  100.00%", "Events skipped   0"]);
    // Gluon C changes its sign at x = 1/9, and gluon A is positive.
    let (low, high) = (run.line("0.000  0.060"), run.line("0.150  0.250"));
    assert!(low[1] > 0.0 && low[5] > 0.0 && high[1] > 0.0 && high[5] < 0.0);
}

#[test]
fn the_semi_inclusive_examples_link_and_ask_for_hadrons() {
    assert!(
        run("semi_inclusive.f")
            .refused(&[])
            .out
            .contains("needs real LEPTO and JETSET")
    );
    run("semi_inclusive_modern.f90").refused(&["needs real LEPTO and JETSET"]);
}

#[test]
fn the_fortran_module_gives_polasyms_weights() {
    let run = run("reentrant.f90").says(&["of 5 events"]);
    let legacy = [2, 4].map(|switch| {
        drive(&format!("&set pollst(1)={switch} /\npolini\n{EVENT}&set lst(24)=1, x=0.3, q2=10 /\npolasym\nshow\n"))
            .ok()
            .rows()[0][23]
    });
    assert_near(&run.line("0.30"), &legacy, 5.1e-5);
    let mean = ["0.01", "0.03", "0.10", "0.30", "0.60"]
        .iter()
        .map(|x| run.line(x)[0] / 5.0)
        .sum();
    assert_near(&run.line("mean"), &[mean, 5.0], 1e-4);
}
