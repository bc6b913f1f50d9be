//! `poldis merge`.

use super::{is_same_file, listing, print, tell};
use crate::error::{Error, Result};
use crate::files::atomic::AtomicFile;
use crate::quoting::printable;
use crate::sample::results::Results;
use std::collections::{HashMap, HashSet};
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Warnings of equal seeds that are spelled out.
const WARNINGS: usize = 10;

#[derive(clap::Args)]
pub struct Arguments {
    /// The merged results file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Results files of jobs with the same settings or of earlier merges, or directories of *.json files
    #[arg(required_unless_present = "from", value_name = "IN")]
    inputs: Vec<PathBuf>,
    /// Take more inputs from a list with one on each line; - is standard input
    #[arg(long, value_name = "LIST")]
    from: Vec<PathBuf>,
    /// Overwrite an earlier merge even if it holds jobs that are not among the inputs
    #[arg(long)]
    replace: bool,
}

impl Arguments {
    fn files(&self) -> Result<Vec<PathBuf>> {
        let (mut named, mut files) = (self.inputs.clone(), Vec::new());
        for list in &self.from {
            super::keep_apart(&self.output, [list.as_path()])?;
            named.extend(listing::listed(list)?);
        }
        for path in named {
            files.extend(if path.is_dir() {
                listing::in_directory(&path, &self.output)?
            } else {
                vec![path]
            });
        }
        Ok(files)
    }
}

/// Makes merges into one directory take turns at writing, as under `xargs -P`. Not every file
/// system can, and another program may hold the lock for good, so it is only waited for a while.
fn take_turn(output: &Path) -> Option<File> {
    let directory = File::open(std::path::absolute(output).ok()?.parent()?).ok()?;
    for _ in 0..1000 {
        match directory.try_lock() {
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
            _ => break,
        }
    }
    Some(directory)
}

/// Refuses to drop jobs from an earlier merge, as each batch of `xargs` would.
fn keep_earlier_jobs(output: &Path, total: &Results) -> Result<()> {
    let jobs: HashSet<&str> = total.runs.iter().map(|run| run.id.as_str()).collect();
    let lost = Results::read(output).map_or(0, |old| {
        old.runs
            .iter()
            .filter(|run| !jobs.contains(&*run.id))
            .count()
    });
    if lost > 0 {
        let mend = "Give all files to one command, by their directory or with --from, and not through xargs. To add to it, name it as an input too; to discard it, add --replace";
        return Err(Error::file(
            output,
            format!("holds {lost} jobs that are not among the inputs"),
        )
        .with_mend(mend));
    }
    Ok(())
}

/// Checks every file, and returns them in an order that does not depend on the given one, so
/// that rounding does not either.
fn survey(inputs: &[PathBuf]) -> Result<Vec<(String, &Path)>> {
    let (first, mut order) = (Results::read(&inputs[0])?, Vec::new());
    let (mut jobs, mut seeds, mut repeats) = (HashMap::new(), HashMap::new(), 0);
    for path in inputs {
        let results = Results::read(path)?;
        if let Some([key, theirs, ours]) = first.difference(&results) {
            let other = inputs[0].display();
            return Err(Error::file(
                path,
                format!(
                    "has other settings than {other}: {key} is {ours} here, and {theirs} there"
                ),
            ));
        }
        for run in &results.runs {
            if let Some(earlier) = jobs.insert(run.id.clone(), path) {
                let twice = if is_same_file(earlier, path) {
                    "is given twice".into()
                } else {
                    format!("holds a job that {} holds too", earlier.display())
                };
                return Err(Error::file(
                    path,
                    format!("{twice}, so its events would count twice"),
                ));
            }
            if let Some(earlier) = run
                .first_event
                .clone()
                .and_then(|event| seeds.insert(event, path))
            {
                repeats += 1;
                if repeats <= WARNINGS {
                    let pair = printable(&format!("{} and {}", earlier.display(), path.display()));
                    tell(format_args!(
                        "poldis: warning: jobs in {pair} start with the same event. If they had the same seed, the merged errors are too small."
                    ));
                }
            }
        }
        order.push((results.runs[0].id.clone(), path.as_path()));
    }
    if repeats > WARNINGS {
        tell(format_args!(
            "poldis: warning: {repeats} jobs in all seem to repeat another's seed."
        ));
    }
    order.sort();
    Ok(order)
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = &arguments.output;
    AtomicFile::check(output)?;
    let inputs = &arguments.files()?;
    // `-o job*.json`, with the output's name forgotten, must not cost the first job.
    if Results::read(output).is_ok_and(|old| !old.merged)
        && !inputs.iter().any(|input| is_same_file(input, output))
    {
        return Err(Error::file(
            output,
            "holds a job's own results, which merging into it would destroy. Choose another name for the output",
        ));
    }
    let mut total: Option<Results> = None;
    for (id, path) in survey(inputs)? {
        let results = Results::read(path)?;
        if results.runs[0].id != id {
            return Err(Error::file(
                path,
                "was replaced during the merge. Merge again when its job has ended",
            ));
        }
        match &mut total {
            Some(total) => {
                // A file of version 1 may not name its nucleon, and so agree with two that differ.
                if let Some([key, theirs, ours]) = total.difference(&results) {
                    let message = format!(
                        "has other settings than other files: {key} is {ours} here, and {theirs} there"
                    );
                    return Err(Error::file(path, message));
                }
                total.add_sums(&results);
                total.runs.extend(results.runs);
            }
            None => {
                total = Some(Results {
                    merged: true,
                    ..results
                })
            }
        }
    }
    let total = total.ok_or_else(|| Error::argument("there is nothing to merge"))?;
    let turn = take_turn(output);
    if !arguments.replace {
        keep_earlier_jobs(output, &total)?;
    }
    total.write(output)?;
    drop(turn);
    let name = printable(&output.display().to_string());
    print(
        format!(
            "{name}: {} jobs, {} events\n",
            total.runs.len(),
            total.all.events
        )
        .as_bytes(),
    )
    .map(drop)
}
