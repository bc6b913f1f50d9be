//! One thread reads a file's parts, workers convert them, and the caller's takes them in order.
//! A few parts are under way at a time, whatever the size of the file.

use crate::error::Result;
use std::sync::mpsc::sync_channel;

/// Calls `take` on each converted part in order, until it returns `false`. So the first error in
/// the file is the one returned, with any number of threads.
pub fn in_order<Part: Send, Done: Send>(
    threads: usize,
    mut next: impl FnMut() -> Result<Option<Part>> + Send,
    convert: impl Fn(Part) -> Result<Done> + Sync,
    mut take: impl FnMut(Done) -> Result<bool>,
) -> Result<()> {
    if threads == 1 {
        while let Some(part) = next()?
            && take(convert(part)?)?
        {}
        return Ok(());
    }
    std::thread::scope(|scope| {
        let (mut to_workers, mut from_workers, convert) = (Vec::new(), Vec::new(), &convert);
        for _ in 0..threads {
            let ((send_part, parts), (send_done, done)) =
                (sync_channel::<Result<Part>>(1), sync_channel(1));
            scope.spawn(move || {
                parts
                    .into_iter()
                    .try_for_each(|part| send_done.send(part.and_then(convert)).ok())
            });
            to_workers.push(send_part);
            from_workers.push(done);
        }
        scope.spawn(move || {
            let parts = std::iter::from_fn(|| next().transpose());
            parts
                .zip(to_workers.iter().cycle())
                .try_for_each(|(part, worker)| worker.send(part).ok())
        });
        for done in from_workers
            .iter()
            .cycle()
            .map_while(|worker| worker.recv().ok())
        {
            if !take(done?)? {
                break;
            }
        }
        Ok(())
    })
}
