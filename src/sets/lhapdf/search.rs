//! Where LHAPDF looks for sets, and its index of their numbers.

use crate::error::{Error, Result};
use crate::files::text;
use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub struct Search {
    listed: Vec<PathBuf>,
    /// LHAPDF's own directories, which are only asked for when the listed ones do not suffice.
    installed: LazyCell<Vec<PathBuf>>,
}

fn installed() -> Vec<PathBuf> {
    let answer = Command::new("lhapdf-config")
        .arg("--datadir")
        .stdin(Stdio::null())
        .output()
        .ok();
    let answer = answer
        .filter(|output| output.status.success())
        .map(|output| text::decode(&output.stdout));
    let configured = answer
        .map(|answer| PathBuf::from(answer.trim()))
        .filter(|path| path.is_absolute());
    let prefixes = text::variable("CONDA_PREFIX")
        .into_iter()
        .chain(["/usr/local".into(), "/usr".into()]);
    configured
        .into_iter()
        .chain(prefixes.map(|prefix| PathBuf::from(prefix).join("share/LHAPDF")))
        .collect()
}

impl Search {
    pub fn from_environment() -> Self {
        let list = std::env::var_os("LHAPDF_DATA_PATH")
            .or_else(|| std::env::var_os("LHAPATH"))
            .unwrap_or_default();
        let listed = std::env::split_paths(&list)
            .filter(|root| !root.as_os_str().is_empty())
            .collect();
        let is_closed = list.as_encoded_bytes().ends_with(b"::");
        Self {
            listed,
            installed: LazyCell::new(if is_closed { Vec::new } else { installed }),
        }
    }

    /// The directories that the user has listed.
    pub fn listed(&self) -> &[PathBuf] {
        &self.listed
    }

    /// The listed directories, and then the ones that LHAPDF may be installed with.
    pub fn roots(&self) -> impl Iterator<Item = &PathBuf> {
        self.listed
            .iter()
            .chain(std::iter::once_with(|| self.installed.iter()).flatten())
    }

    /// The set and the member with this LHAPDF ID. Where index files disagree, the first counts.
    pub fn look_up(&self, id: usize) -> Result<(String, usize)> {
        let mut sets = BTreeMap::new();
        let indexes = self.roots().map(|root| root.join("pdfsets.index"));
        for path in indexes.filter(|path| path.is_file()) {
            for line in text::read(&path, 16 * text::MIB)?.lines() {
                let mut words = line.split_whitespace();
                if let Some(Ok(first)) = words.next().map(str::parse::<usize>)
                    && let Some(name) = words.next()
                {
                    sets.entry(first).or_insert_with(|| name.to_owned());
                }
            }
        }
        let (first, name) = sets.range(..=id).next_back().ok_or_else(|| {
            let roots: Vec<_> = self.roots().map(|root| root.to_string_lossy()).collect();
            Error::setting(format!(
                "the LHAPDF ID {id} is in no pdfsets.index. Searched: {}. Give the set's name \
                 instead",
                roots.join(", ")
            ))
        })?;
        Ok((name.clone(), id - first))
    }
}
