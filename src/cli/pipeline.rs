//! One thread reads a file's parts, workers convert them, and the caller's takes them in order.
//! A few parts are under way at a time, whatever the size of the file.

use super::console::warn;
use crate::error::Result;
use std::sync::mpsc::sync_channel;
use std::thread::{self, Builder};

/// Calls `take` on each converted part in order, until it returns `false`. So the first error in
/// the file is the one returned, with any number of threads.
pub fn in_order<Part: Send, Done: Send>(
    threads: usize,
    mut next: impl FnMut() -> Result<Option<Part>> + Send,
    convert: impl Fn(Part) -> Result<Done> + Sync,
    mut take: impl FnMut(Done) -> Result<bool>,
) -> Result<()> {
    if threads > 1 {
        match side_by_side(threads, &mut next, &convert, &mut take) {
            Ok(outcome) => return outcome,
            Err(cause) => warn(format_args!(
                "{threads} threads cannot be started, so one does all the work: {cause}"
            )),
        }
    }
    while let Some(part) = next()? {
        if !take(convert(part)?)? {
            break;
        }
    }
    Ok(())
}

/// The outer error says that a thread could not be started. Nothing has been read by then.
fn side_by_side<Part: Send, Done: Send>(
    threads: usize,
    next: &mut (impl FnMut() -> Result<Option<Part>> + Send),
    convert: &(impl Fn(Part) -> Result<Done> + Sync),
    take: &mut impl FnMut(Done) -> Result<bool>,
) -> std::io::Result<Result<()>> {
    thread::scope(|scope| {
        let mut to_workers = Vec::new();
        let mut from_workers = Vec::new();
        for _ in 0..threads {
            let (send_part, parts) = sync_channel::<Result<Part>>(1);
            let (send_done, done) = sync_channel(1);
            let work = move |part: Result<Part>| send_done.send(part.and_then(convert)).ok();
            Builder::new().spawn_scoped(scope, move || parts.into_iter().try_for_each(work))?;
            to_workers.push(send_part);
            from_workers.push(done);
        }
        Builder::new().spawn_scoped(scope, move || {
            let parts = std::iter::from_fn(|| next().transpose());
            let mut turns = parts.zip(to_workers.iter().cycle());
            turns.try_for_each(|(part, worker)| worker.send(part).ok())
        })?;
        let turns = from_workers.iter().cycle();
        for done in turns.map_while(|worker| worker.recv().ok()) {
            match done.and_then(&mut *take) {
                Ok(true) => {}
                outcome => return Ok(outcome.map(drop)),
            }
        }
        Ok(Ok(()))
    })
}
