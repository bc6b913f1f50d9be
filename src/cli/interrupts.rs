//! Ends the command without leaving anything half done: on a signal, or when memory runs out.

use crate::files::atomic::abandon_all;
use parking_lot::Mutex;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level;
use std::io::Write;
use std::sync::mpsc::channel;

/// Held while files that belong together are put in their places. A signal waits for that.
pub static COMMITTING: Mutex<()> = Mutex::new(());

/// Whether the process was started with this signal ignored, as by `nohup`.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    mask.is_some_and(|mask| mask & (1 << (signal - 1)) != 0)
}

/// From now on, a signal removes the unfinished files before it ends the process. If no thread can
/// be had for that, signals end the process at once.
pub fn watch() {
    let (is_watching, wait) = channel::<()>();
    let watcher = move || {
        let wanted = [SIGHUP, SIGINT, SIGTERM].into_iter();
        let signals = Signals::new(wanted.filter(|&signal| !is_ignored(signal)));
        drop(is_watching);
        if let Some(signal) = signals.ok().and_then(|mut own| own.forever().next()) {
            let _last = COMMITTING.lock();
            abandon_all();
            let _ = low_level::emulate_default_handler(signal);
        }
    };
    if std::thread::Builder::new().spawn(watcher).is_ok() {
        let _ = wait.recv();
    }
}

/// Ends the process with a message, since `bytes` could not be allocated. It allocates nothing.
pub fn out_of_memory(bytes: usize) -> ! {
    let _ = writeln!(
        std::io::stderr(),
        "poldis: there is not enough memory: {bytes} bytes more could not be had. No file is \
         written. Raise the job's limit (ulimit -v), or use fewer members or --threads."
    );
    abandon_all();
    low_level::exit(1)
}
