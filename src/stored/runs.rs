//! What files must share to be runs of one kind, whose events may be pooled.

use super::record::Generator;

/// Runs of one kind have cross sections within this factor, unless they are very short.
const SAME_SIGMA: f64 = 1.25;

/// Whether two cross sections agree, of which the less certain rests on so many `events`.
pub fn are_alike([a, b]: [f64; 2], events: u64) -> bool {
    // A generator's running estimate is as uncertain as its events are few.
    a.max(b) / a.min(b) <= SAME_SIGMA + 4.0 / (events as f64).sqrt()
}

/// Only results that agree in these are merged. `s` is the sum of 2k·P and the number of its terms.
pub fn conditions(generator: Generator, s: (f64, u64)) -> impl Iterator<Item = (String, String)> {
    let name =
        (generator != Generator::Table).then(|| ("generator".into(), generator.name().into()));
    // Three digits hide the spread of the beams.
    name.into_iter()
        .chain((s.1 > 0).then(|| ("PARL(21)".into(), format!("{:.2e}", s.0 / s.1 as f64))))
}
