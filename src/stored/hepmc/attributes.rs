//! Events that eic-smear has turned into HepMC. Their event line has become attributes.

use super::event::GenEvent;
use crate::physics::event::Event;
use crate::stored::djangoh::{self, Channel};
use crate::stored::event_line;
use crate::stored::momentum::{Scattered, is_parton, lst22};
use crate::stored::record::{Fault, Reading};
use crate::stored::source::{Generator, Source};
use crate::stored::words;
use crate::weigher::Scheme;

/// What eic-smear's attributes say of the event, or `None` if it has none of them.
/// `scattered` reads the record's leptons and boson.
pub fn reading(
    event: &GenEvent,
    beam: i32,
    scheme: Scheme,
    scattered: impl Fn() -> Result<Option<Scattered>, Fault>,
) -> Result<Option<Reading>, Fault> {
    let has = |name: &str| event.attribute(name).is_some();
    let real = |name| words::real(event.attribute(name), name);
    let whole = |name| words::whole(event.attribute(name), name);
    // Each generator has its own names for the attributes.
    let (generator, process, flavour) = if has("dtrueX") {
        (Generator::Djangoh, "process", "dstruckparton")
    } else if has("trueX") && has("struckparton") {
        (Generator::Pepsi, "subprocess", "struckparton")
    } else if has("trueX") && has("tgtparton") {
        (Generator::Pythia6, "process", "tgtparton")
    } else {
        return Ok(None);
    };
    let [x, y, q2] = match generator {
        Generator::Djangoh => ["dtrueX", "dtrueY", "dtrueQ2"],
        _ => ["trueX", "trueY", "trueQ2"],
    };
    let read = Event {
        x: real(x)?,
        y: real(y)?,
        q2: real(q2)?,
        nucleon: lst22(whole("nucleon")?),
        process: whole(process)?,
        flavour: whole(flavour)?,
        ..Event::default()
    };
    let mut reading = Reading::new(read, Source::new(generator, Some(beam)));
    match generator {
        Generator::Pythia6 => event_line::set_pythia6_process(&mut reading, read.process),
        Generator::Djangoh => {
            reading.context.lst23 = Some(whole("dprocess")?);
            if has("evtstatus") {
                reading.event.error_flag = whole("evtstatus")?;
            }
            if has("G1NC") {
                event_line::check_unpolarized(real("G1NC")?)?;
            }
            // A record that has kept its boson would have kept LEPTO's partons. SOPHIA has none.
            let record = scattered()?;
            if record.is_some() && !event.particles.iter().any(|own| is_parton(own.code)) {
                djangoh::forget_parton(&mut reading);
            }
            if has("IChannel") {
                let leptonic = Event {
                    x: real("dX")?,
                    y: real("dY")?,
                    q2: real("dQ2")?,
                    ..Event::default()
                };
                Channel::new(whole("IChannel")?)?.complete(&mut reading, leptonic, record)?;
            }
        }
        _ => reading.context.lst23 = has("process").then(|| whole("process")).transpose()?,
    }
    if scheme.is_by_flavour() && event_line::is_first_order(&reading.event) {
        let cause = "the partons of a first-order event cannot be told in eic-smear's HepMC. \
            Weigh the text file that it was made from, or choose `scheme` inclusive";
        return Err(Fault::Refused(cause.into()));
    }
    Ok(Some(reading))
}
