//! `poldis merge`.

use super::console::{print, warn};
use super::flags::{Flags, Merging};
use super::listing;
use super::paths::{is_same_file, keep_apart};
use crate::error::{Error, Result};
use crate::files::atomic::AtomicFile;
use crate::quoting::shown;
use crate::sample::Combination;
use crate::sample::bias::Bias;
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
    /// Results files of jobs or of earlier merges, or directories of *.json files
    #[arg(required_unless_present = "from", value_name = "IN")]
    inputs: Vec<PathBuf>,
    /// Take more inputs from a list with one on each line; - is standard input
    #[arg(long, value_name = "LIST")]
    from: Vec<PathBuf>,
    /// Overwrite an earlier merge even if it holds jobs that are not among the inputs
    #[arg(long)]
    replace: bool,
    #[command(flatten)]
    flags: Flags<Merging>,
}

impl Arguments {
    fn files(&self) -> Result<Vec<PathBuf>> {
        let mut named = self.inputs.clone();
        for list in &self.from {
            keep_apart(&self.output, [list.as_path()])?;
            named.extend(listing::listed(list)?);
        }
        let mut files = Vec::new();
        for path in named {
            match path.is_dir() {
                true => files.extend(listing::in_directory(&path, &self.output)?),
                false => files.push(path),
            }
        }
        Ok(files)
    }
}

/// A results file, with the cross section that the user has listed for it.
struct Input<'a> {
    path: &'a Path,
    sigma: Option<f64>,
}

impl Input<'_> {
    fn add_to(&self, total: Combination, mut part: Combination) -> Result<Combination> {
        let given = self
            .sigma
            .map_or(Ok(()), |pb| part.amend(|own| own.offer.give(pb)));
        let sum = given.and_then(|()| total.plus(part, self.sigma.is_some()));
        sum.map_err(|error| Error::file(self.path, error))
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
fn keep_earlier_jobs(output: &Path, total: &Combination) -> Result<()> {
    let jobs: HashSet<&String> = total.parts().map(|part| &part.id).collect();
    let old = Combination::read(output).unwrap_or_default();
    match old.parts().filter(|part| !jobs.contains(&part.id)).count() {
        0 => Ok(()),
        lost => {
            let cause = format!("holds {lost} jobs that are not among the inputs");
            Err(Error::file(output, cause).with_mend(
                "Give all files to one command, by their directory or with --from, and not through \
                 xargs. To add to it, name it as an input too; to discard it, add --replace",
            ))
        }
    }
}

fn first_id(part: &Combination) -> Option<String> {
    part.parts().next().map(|part| part.id.clone())
}

/// Tries the merge in the given order, so that a fault is blamed on the file that brings it.
/// Returns the id of each file's first job.
fn rehearse(inputs: &[Input], mut total: Combination) -> Result<Vec<Option<String>>> {
    let mut ids = Vec::new();
    let mut jobs = HashMap::new();
    let mut seeds = HashMap::new();
    let mut repeats = 0;
    for input @ &Input { path, .. } in inputs {
        let file = Combination::read(path)?;
        for part in file.parts() {
            if let Some(earlier) = jobs.insert(part.id.clone(), path) {
                let twice = match is_same_file(earlier, path) {
                    true => "is given twice".into(),
                    false => format!("holds a job that {} holds too", earlier.display()),
                };
                return Err(Error::file(
                    path,
                    format!("{twice}, so its events would count twice"),
                ));
            }
            if let Some(earlier) =
                (part.first_event.clone()).and_then(|own| seeds.insert(own, path))
            {
                repeats += 1;
                if repeats <= WARNINGS {
                    let [earlier, path] = [earlier, path].map(shown);
                    warn(format_args!(
                        "jobs in {earlier} and {path} start with the same event. \
                         If they had the same seed, the merged errors are too small"
                    ));
                }
            }
        }
        ids.push(first_id(&file));
        total = input.add_to(total, file)?;
    }
    if repeats > WARNINGS {
        warn(format_args!(
            "{repeats} jobs in all seem to repeat another's seed"
        ));
    }
    Ok(ids)
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = &arguments.output;
    let mut options = arguments.flags.options()?;
    AtomicFile::check(output)?;
    let files = arguments.files()?;
    let sigmas = options.take_cross_sections(files.len())?;
    let inputs = files.iter().zip(sigmas);
    let inputs: Vec<_> = inputs.map(|(path, sigma)| Input { path, sigma }).collect();
    // `-o job*.json`, with the output's name forgotten, must not cost the first job.
    let old = Combination::read(output).unwrap_or_default();
    let is_a_jobs_own = old.content().is_ok_and(|old| !old.merged);
    if is_a_jobs_own && !files.iter().any(|file| is_same_file(file, output)) {
        let cause = "holds a job's own results, which merging into it would destroy";
        return Err(Error::file(output, cause).with_mend("Choose another name for the output"));
    }

    let mut total = Combination::new(&options)?;
    // In the order of the jobs' ids, the rounding does not depend on the order of the files.
    let mut order: Vec<_> = rehearse(&inputs, total.clone())?
        .into_iter()
        .zip(&inputs)
        .collect();
    order.sort_by(|a, b| a.0.cmp(&b.0));
    for (id, input) in order {
        let file = Combination::read(input.path)?;
        if first_id(&file) != id {
            let cause = "was replaced during the merge. Merge again when its job has ended";
            return Err(Error::file(input.path, cause));
        }
        total = input.add_to(total, file)?;
    }
    total.content_mut()?.merged = true;
    let results = total.results()?;
    // Equal seeds have been warned of already, with the names of the files.
    let said = Bias::EqualSeeds.to_string();
    let banners = results.banners();
    (banners.iter().filter(|&banner| *banner != said)).for_each(warn);
    let turn = take_turn(output);
    if !arguments.replace {
        keep_earlier_jobs(output, &total)?;
    }
    total.write(output)?;
    drop(turn);
    let jobs = total.size();
    let events = results.sums.all.events;
    print(format!("{}: {jobs} jobs, {events} events\n", shown(output))).map(drop)
}
