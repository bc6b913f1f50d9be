//! Results files that are named by their directory, or in a list.

use super::console::{print, warn};
use super::paths::is_same_file;
use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::shown;
use crate::stored::input::Input;
use std::ffi::OsStr;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

const LINE_LIMIT: usize = 1_000_000;
/// Linux's PATH_MAX.
const NAME_LIMIT: usize = 4096;

/// The names in a list, one on each line. `-` is standard input.
pub fn listed(list: &Path) -> Result<Vec<PathBuf>> {
    let mut input = Input::open(list)?;
    let mut names = Vec::new();
    while let Some(piece) = input.next_piece()? {
        for (number, line) in piece.lines() {
            if number > LINE_LIMIT || line.len() > NAME_LIMIT || line.contains(&0) {
                let message =
                    format!("a list has one name on each line, and at most {LINE_LIMIT} lines");
                return Err(Error::at_line(list, number, message));
            }
            let [whole, trimmed] =
                [line, line.trim_ascii()].map(|name| Path::new(OsStr::from_bytes(name)));
            match line.trim_ascii() {
                _ if whole.exists() => names.push(whole.into()),
                [] | [b'#', ..] => {}
                _ => names.push(trimmed.into()),
            }
        }
    }
    if names.is_empty() {
        return Err(Error::file(list, "names no file"));
    }
    Ok(names)
}

fn looks_like_results(path: &Path) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && std::fs::File::open(path)
            .and_then(|file| file.take(256).read_to_end(&mut start))
            .is_ok()
        && text::decode(&start).contains("\"poldis-results\"")
}

/// The `*.json` files of a directory, without the `output`. Says what it has passed over.
pub fn in_directory(directory: &Path, output: &Path) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(directory)
        .and_then(|entries| entries.collect::<std::io::Result<Vec<_>>>());
    let entries = entries.map_err(|e| Error::file(directory, format!("cannot be read: {e}")))?;
    // Hidden are the files that jobs are still writing, and macOS's twins.
    let visible = entries
        .iter()
        .filter(|entry| !entry.file_name().as_bytes().starts_with(b"."));
    let mut paths: Vec<PathBuf> = visible
        .map(|entry| entry.path())
        .filter(|path| !is_same_file(path, output))
        .collect();
    paths.sort();
    let is_taken = |path: &PathBuf| {
        path.extension()
            .is_some_and(|e| e.eq_ignore_ascii_case("json"))
            && !path.is_dir()
    };
    let (taken, others): (Vec<_>, Vec<_>) = paths.into_iter().partition(is_taken);
    if taken.is_empty() {
        let mend = "For other names or subdirectories, use: find DIRECTORY -name PATTERN | poldis \
            merge -o OUT --from -";
        return Err(Error::file(directory, "holds no *.json file to merge").with_mend(mend));
    }

    let doubtful: Vec<_> = others
        .iter()
        .filter(|path| path.is_dir() || looks_like_results(path))
        .collect();
    if let Some(first) = doubtful.first() {
        warn(format_args!(
            "subdirectories, and results files not named *.json, are left out: \
             {} in all, such as {}",
            doubtful.len(),
            shown(first)
        ));
    }
    print(format!(
        "{}: {} *.json files taken, {} others passed over\n",
        shown(directory),
        taken.len(),
        others.len()
    ))?;
    Ok(taken)
}
