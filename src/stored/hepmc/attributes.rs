//! Events that eic-smear has turned into HepMC. Their event line has become attributes.

use super::GenEvent;
use crate::physics::event::Event;
use crate::physics::skip::Skip;
use crate::stored::event_line;
use crate::stored::momentum::lst22;
use crate::stored::record::{Fault, Generator, Reading, Source};
use crate::stored::words;
use crate::weigher::Scheme;

/// `None` for an event without such attributes.
pub fn reading(event: &GenEvent, beam: i32, scheme: Scheme) -> Result<Option<Reading>, Fault> {
    let has = |name: &str| event.attribute(name).is_some();
    let (real, whole) = (
        |name| words::real(event.attribute(name), name),
        |name| words::whole(event.attribute(name), name),
    );
    let (generator, [x, y, q2], [process, flavour]) = if has("dtrueX") {
        (
            Generator::Djangoh,
            ["dtrueX", "dtrueY", "dtrueQ2"],
            ["process", "dstruckparton"],
        )
    } else if has("trueX") && has("struckparton") {
        (
            Generator::Pepsi,
            ["trueX", "trueY", "trueQ2"],
            ["subprocess", "struckparton"],
        )
    } else if has("trueX") && has("tgtparton") {
        (
            Generator::Pythia6,
            ["trueX", "trueY", "trueQ2"],
            ["process", "tgtparton"],
        )
    } else {
        return Ok(None);
    };
    let (x, y, q2, nucleon) = (real(x)?, real(y)?, real(q2)?, lst22(whole("nucleon")?));
    let read = Event {
        x,
        y,
        q2,
        nucleon,
        process: whole(process)?,
        flavour: whole(flavour)?,
        ..Event::default()
    };
    let mut reading = Reading::new(read, Source::new(generator, Some(beam)));
    match generator {
        Generator::Pythia6 => {
            let process = event_line::pythia6_process(read.process);
            reading.event.process = process.map_or(0, |process| process as i32);
            reading.skip = process.err().filter(|&skip| skip != Skip::Process);
        }
        Generator::Djangoh => {
            reading.context.lst23 = Some(whole("dprocess")?);
            if has("IChannel") && has("dY") {
                reading.event.y = event_line::djangoh_y(whole("IChannel")?, y, real("dY")?);
            }
            reading.event.error_flag = if has("evtstatus") {
                whole("evtstatus")?
            } else {
                0
            };
            event_line::check_unpolarized(if has("G1NC") { real("G1NC")? } else { 0.0 })?;
        }
        _ => reading.context.lst23 = has("process").then(|| whole("process")).transpose()?,
    }
    if scheme.is_by_flavour() && event_line::is_first_order(&reading.event) {
        return Err(Fault::Refused(
            "the partons of a first-order event cannot be told in eic-smear's HepMC. Weigh the text file that it was made from, or choose --scheme inclusive".into(),
        ));
    }
    Ok(Some(reading))
}
