//! `poldis plot`.

use crate::command::job;
use crate::support::*;

#[test]
fn a_users_text_stays_text() {
    let desk = Desk::new();
    job(&desk, "a", 1, "");
    desk.write("points", "x value\n0.5 0.1\n");
    desk.poldis("plot a --booked 4 --measured points --label '</text><script>' -o a.svg").ok();
    let svg = desk.read("a.svg");
    assert!(
        svg.contains("=h+ &lt;b&gt;, &quot;z&quot; &amp; co")
            && svg.contains("&lt;script&gt;")
            && !svg.contains("<script")
    );
}

#[test]
fn plot_draws_bins_band_and_measured_points() {
    let desk = Desk::new();
    desk.write("old.json", include_str!("stored/results-v1.json"));
    let plot = |table: &str| {
        desk.write("points", table);
        desk.poldis("plot old.json -o plot.svg --measured points").ok();
        desk.read("plot.svg")
    };
    let svg = plot("# SMC\nxlo x value stat syst\n0 0.05 0.125 0.375 0.5\n0 0.2 0.5 0 0.25\n0 0.0001 0 1 1\n");
    assert!(svg.starts_with("<svg") && svg.contains("density uncertainty") && svg.contains("with statistical errors"));
    // Two points, and their mark in the legend.
    assert_eq!(svg.lines().filter(|line| line.starts_with("<circle") && line.contains("#000000")).count(), 3);
    assert_eq!(plot("\u{feff}My points\r\nError;A1;X\r\n0,625;0,125;0,05\r\n0,25;0,5;0,2"), svg);
    desk.write("points", "x value\n0.1 oops\n");
    desk.poldis("plot old.json -o plot.svg --measured points").refused(&["points, line 2", "\"oops\""]);
    desk.poldis("plot old.json -o old.json").refused(&["named twice"]);
    desk.poldis("plot old.json -o plot.svg --booked 9").refused(&["no booked asymmetry 9"]);
}
