//! Where the rows of `weigh` and `predict` go, and the progress line beside them.

use super::console::{print, tell, warn};
use super::paths::keep_apart;
use crate::error::{Error, Result};
use crate::files::atomic::{AtomicFile, unwritable};
use crate::stored::input::Input;
use crate::stored::roles::Naming;
use flate2::write::GzEncoder;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Unreadable rows that are reported one by one.
const REPORTS: u64 = 20;

/// The flags of a command that streams rows.
#[derive(clap::Args)]
pub struct Streaming {
    /// Write the rows here instead of to standard output; gzip if it ends in .gz
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// A table's columns with other than the usual names, as in q2=Qsq,weight=w_gen. With no name
    /// after the =, no column is used for that
    #[arg(long, value_name = "ROLE=NAME,...", value_parser = Naming::parse)]
    columns: Option<Naming>,
    /// Succeed and write the files even if some rows or events are unreadable
    #[arg(long)]
    skip_unreadable: bool,
    /// Threads that work [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Streaming {
    pub fn path(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("-"))
    }

    pub fn naming(&self) -> Naming {
        self.columns.clone().unwrap_or_default()
    }

    pub fn threads(&self) -> usize {
        self.threads.map_or_else(
            || std::thread::available_parallelism().map_or(1, usize::from),
            usize::from,
        )
    }

    /// Counts the unreadable rows of one file, and reports the first ones.
    pub fn report(&self, faults: impl Iterator<Item = Error>, count: &mut u64) {
        for fault in faults {
            *count += 1;
            if *count <= REPORTS {
                tell(format_args!("poldis: {fault}"));
            }
        }
    }

    /// Fails if any of the file's `things` was unreadable, unless the user allows that.
    pub fn allow(&self, path: &Path, unreadable: u64, things: &str) -> Result<()> {
        let count = Error::file(path, format!("{unreadable} of its {things} cannot be read"));
        match unreadable {
            0 => {}
            _ if self.skip_unreadable => warn(format_args!("{count}, and are skipped")),
            _ => {
                return Err(count.with_mend(
                    "No file is written. Mend them, or leave them out with `skip_unreadable`",
                ));
            }
        }
        Ok(())
    }
}

enum Sink {
    Standard,
    /// Standard output, whose reader has left.
    Abandoned,
    Nowhere,
    Plain(AtomicFile),
    Gzip(GzEncoder<AtomicFile>),
}

pub struct Output {
    path: PathBuf,
    sink: Sink,
}

impl Output {
    /// Opens an output, which must be none of the `inputs`.
    pub fn open(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let sink = if path == Path::new("-") {
            Sink::Standard
        } else if path == Path::new("/dev/null") {
            Sink::Nowhere
        } else {
            keep_apart(path, inputs.iter().map(PathBuf::as_path))?;
            let file = AtomicFile::create(path)?;
            match path.extension().is_some_and(|e| e == "gz") {
                true => Sink::Gzip(GzEncoder::new(file, flate2::Compression::fast())),
                false => Sink::Plain(file),
            }
        };
        Ok(Self {
            path: path.into(),
            sink,
        })
    }

    pub fn is_standard(&self) -> bool {
        matches!(self.sink, Sink::Standard | Sink::Abandoned)
    }

    pub fn is_abandoned(&self) -> bool {
        matches!(self.sink, Sink::Abandoned)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match &mut self.sink {
            Sink::Standard if !print(bytes)? => self.sink = Sink::Abandoned,
            Sink::Standard | Sink::Abandoned | Sink::Nowhere => {}
            Sink::Plain(file) => file
                .write_all(bytes)
                .map_err(|e| unwritable(&self.path, e))?,
            Sink::Gzip(file) => file
                .write_all(bytes)
                .map_err(|e| unwritable(&self.path, e))?,
        }
        Ok(())
    }

    /// Puts a file in its place. Until then it is hidden.
    pub fn finish(self) -> Result<()> {
        match self.sink {
            Sink::Standard | Sink::Abandoned | Sink::Nowhere => Ok(()),
            Sink::Plain(file) => file.commit(),
            Sink::Gzip(file) => file
                .finish()
                .map_err(|e| unwritable(&self.path, e))?
                .commit(),
        }
    }
}

/// A line on a terminal, which is wiped at the end.
pub struct Progress {
    bar: ProgressBar,
    consumed: Arc<AtomicU64>,
}

impl Progress {
    pub fn new(input: &Input, output: &Output) -> Self {
        let template = input.size.map_or("{msg}", |_| "{msg}, {percent}%");
        let has_rows_on_screen = output.is_standard() && std::io::stdout().is_terminal();
        let bar = match ProgressStyle::with_template(template) {
            Ok(style) if !has_rows_on_screen => {
                ProgressBar::new(input.size.unwrap_or(0)).with_style(style)
            }
            _ => ProgressBar::hidden(),
        };
        Self {
            bar: bar.with_finish(ProgressFinish::AndClear),
            consumed: input.consumed.clone(),
        }
    }

    pub fn show(&self, count: u64, things: &str) {
        self.bar.set_position(self.consumed.load(Ordering::Relaxed));
        self.bar.set_message(format!("{count} {things}"));
    }
}
