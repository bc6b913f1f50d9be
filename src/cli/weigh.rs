//! `poldis weigh`: one thread reads pieces of the table, workers weigh them, and this one writes
//! them in order. A few pieces are under way at a time, whatever the size of the table.

use super::flags::Flags;
use super::rows::{self, Layout, Weighed};
use super::{keep_apart, print, tell};
use crate::error::{Error, Result};
use crate::files::atomic::{AtomicFile, unwritable};
use crate::quoting::printable;
use crate::stored::columns::Columns;
use crate::stored::input::{Input, Piece};
use crate::{Sample, Weigher};
use flate2::write::GzEncoder;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::sync::mpsc::sync_channel;
use std::time::{Duration, Instant};

/// Unreadable rows that are reported one by one.
const REPORTS: u64 = 20;

#[derive(clap::Args)]
#[command(after_help = "\
The table needs the columns x, y, q2, lst24 and lst25, and for first-order events xp, zq and phi.
It may have lst21, lst22 and parl24. Other columns are passed through.
Added are a_ll, r, d, pol_1..3 (Delta F/F), w_ll_1..3 and w_a1_1..3 (the weights for A_LL and
A_1), and skip (0, or why the event has no weight).")]
pub struct Arguments {
    /// The event table, plain or gzip; - for standard input
    events: PathBuf,
    /// Write the weighed table here instead of to standard output; gzip if it ends in .gz
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Also write a results file
    #[arg(long, value_name = "FILE")]
    results: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
    /// Succeed and write the files even if some rows are unreadable
    #[arg(long)]
    skip_unreadable: bool,
    /// Threads that weigh [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

enum Output {
    Standard,
    Nowhere,
    Plain(AtomicFile),
    Gzip(GzEncoder<AtomicFile>),
}

impl Output {
    fn open(path: Option<&Path>) -> Result<Self> {
        Ok(match path {
            Some(path) if path == Path::new("/dev/null") => Self::Nowhere,
            Some(path) if path.extension().is_some_and(|e| e == "gz") => {
                Self::Gzip(GzEncoder::new(AtomicFile::create(path)?, flate2::Compression::fast()))
            }
            Some(path) if path != Path::new("-") => Self::Plain(AtomicFile::create(path)?),
            _ => Self::Standard,
        })
    }

    fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        match self {
            Self::Standard if !print(bytes)? => *self = Self::Nowhere,
            Self::Standard | Self::Nowhere => {}
            Self::Plain(file) => file.write_all(bytes).map_err(|e| unwritable(path, e))?,
            Self::Gzip(file) => file.write_all(bytes).map_err(|e| unwritable(path, e))?,
        }
        Ok(())
    }

    fn finish(self, path: &Path) -> Result<()> {
        match self {
            Self::Standard | Self::Nowhere => Ok(()),
            Self::Plain(file) => file.commit(),
            Self::Gzip(file) => file.finish().map_err(|e| unwritable(path, e))?.commit(),
        }
    }
}

/// Calls `take` on each weighed piece in order, until it returns `false`.
fn in_parallel(
    mut input: Input,
    first: Piece,
    threads: usize,
    weigh: impl Fn(&Piece) -> Weighed + Sync,
    mut take: impl FnMut(Weighed) -> Result<bool>,
) -> Result<()> {
    std::thread::scope(|scope| {
        let (mut to_workers, mut from_workers, weigh) = (Vec::new(), Vec::new(), &weigh);
        for _ in 0..threads {
            let ((send_piece, pieces), (send_weighed, weighed)) = (sync_channel::<Result<Piece>>(1), sync_channel(1));
            scope.spawn(move || {
                pieces.into_iter().try_for_each(|piece| send_weighed.send(piece.map(|piece| weigh(&piece))).ok())
            });
            to_workers.push(send_piece);
            from_workers.push(weighed);
        }
        scope.spawn(move || {
            let pieces = [Ok(first)].into_iter().chain(std::iter::from_fn(|| input.next_piece().transpose()));
            pieces.zip(to_workers.iter().cycle()).try_for_each(|(piece, worker)| worker.send(piece).ok())
        });
        for weighed in from_workers.iter().cycle().map_while(|worker| worker.recv().ok()) {
            if !take(weighed?)? {
                break;
            }
        }
        Ok(())
    })
}

/// The sums over the pieces so far.
struct Total {
    sample: Sample,
    unreadable: u64,
    sigma0: Option<f64>,
    nucleons: [Option<usize>; 2],
}

impl Total {
    fn add(&mut self, arguments: &Arguments, piece: &Weighed) -> Result<()> {
        for (line, fault) in &piece.unreadable {
            self.unreadable += 1;
            if self.unreadable <= REPORTS {
                tell(format_args!("poldis: {}", Error::at_line(&arguments.events, *line, fault)));
            }
        }
        self.nucleons = [0, 1].map(|k| self.nucleons[k].or(piece.nucleons[k]));
        if let [Some(proton), Some(neutron)] = self.nucleons
            && !arguments.flags.by_nucleon
            && !self.sample.weigher.rules().target.is_mixed()
        {
            let mend = "Give the mixed target with --target A,Z, such as 2,1 for deuterons: going by lst22 is biased for LEPTO's events";
            return Err(Error::at_line(
                &arguments.events,
                proton.max(neutron),
                "the table has both protons and neutrons",
            )
            .with_mend(mend));
        }
        self.sample.append(&piece.sample);
        self.sigma0 = piece.sigma0.or(self.sigma0);
        Ok(())
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { events, output, results, .. } = arguments;
    let (settings, output_path) = (arguments.flags.settings(), output.as_deref().unwrap_or(Path::new("-")));
    if output_path != Path::new("-") {
        keep_apart(output_path, [events.as_path()])?;
    }
    if let Some(results) = results {
        keep_apart(results, [events, output_path])?;
        AtomicFile::check(results)?;
    }
    let (weigher, mut input) = (Weigher::with_options(&settings, &arguments.flags.options()?)?, Input::open(events)?);
    tell(&weigher);
    let (columns, first) = Columns::read(&mut input, &rows::REQUIRED)?;
    let layout = Layout::new(&input, columns, if settings.target_z == 0.0 { 2 } else { 1 })?;
    if settings.by_nucleon && !layout.has_nucleons() {
        return Err(Error::file(events, "has no column lst22, which --by-nucleon needs"));
    }
    if !layout.suffix.is_empty() {
        tell(format_args!("The added columns end in {}, for the table has some of their names.", layout.suffix));
    }

    let mut output = Output::open(output.as_deref())?;
    let mut total = Total { sample: Sample::new(&weigher), unreadable: 0, sigma0: None, nucleons: [None; 2] };
    let threads =
        arguments.threads.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
    let (size, consumed, to_standard) = (input.size, input.consumed.clone(), matches!(output, Output::Standard));
    let shows_progress = std::io::stderr().is_terminal() && !(to_standard && std::io::stdout().is_terminal());
    let mut shown: Option<Instant> = None;
    let outcome = in_parallel(
        input,
        first,
        threads,
        |piece| layout.weigh(&weigher, piece),
        |piece| {
            total.add(arguments, &piece)?;
            output.write(output_path, &piece.text)?;
            if shows_progress && shown.is_none_or(|shown| shown.elapsed() > Duration::from_millis(100)) {
                let percent =
                    size.map_or(String::new(), |size| format!(", {}%", 100 * consumed.load(Ordering::Relaxed) / size));
                let _ = write!(std::io::stderr(), "{} events{percent}\r", total.sample.sums.all.events);
                shown = Some(Instant::now());
            }
            // Once the reader of standard output has left, only a results file is worth going on for.
            Ok(!(to_standard && matches!(output, Output::Nowhere)) || results.is_some())
        },
    );
    if shown.is_some() {
        let _ = write!(std::io::stderr(), "{:40}\r", "");
    }
    outcome?;
    if to_standard && matches!(output, Output::Nowhere) && results.is_none() {
        return Ok(());
    }

    if total.unreadable > 0 {
        let count = Error::file(events, format!("{} of its rows cannot be read", total.unreadable));
        if !arguments.skip_unreadable {
            return Err(count.with_mend("No file is written. Mend the rows, or leave them out with --skip-unreadable"));
        }
        tell(format_args!("poldis: warning: {count}, and are left out."));
    }
    output.finish(output_path)?;
    let summary = total.sample.results(total.sigma0.unwrap_or(0.0));
    if let Some(results) = results {
        summary.write(results)?;
        tell(format_args!("Results written to {}", printable(&results.display().to_string())));
    }
    if to_standard {
        tell(format_args!("\n{summary}"))
    } else {
        _ = print(summary.to_string().as_bytes())?
    }
    Ok(())
}
