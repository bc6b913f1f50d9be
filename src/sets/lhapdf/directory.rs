//! Finds a set, and reads its `.info` file.

use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;
use std::path::{Path, PathBuf};

pub struct Directory {
    pub path: PathBuf,
    /// The stem of the `.info` file, and of the members' files.
    pub name: String,
    /// The members whose files are present, ascending from 0.
    pub members: Vec<usize>,
    info: String,
}

/// Where a set may be: `name` as a path, then along LHAPDF_DATA_PATH, then where LHAPDF installs.
fn candidates(name: &Path) -> Vec<PathBuf> {
    let listed = std::env::var_os("LHAPDF_DATA_PATH").unwrap_or_default();
    let roots = std::env::split_paths(&listed).filter(|root| !root.as_os_str().is_empty());
    let roots = roots.chain(["/usr/local/share/LHAPDF", "/usr/share/LHAPDF"].map(PathBuf::from));
    let searched = roots.filter(|_| name.components().count() == 1 && name.is_relative()).map(|root| root.join(name));
    [Path::new(".").join(name)].into_iter().chain(searched).collect()
}

impl Directory {
    /// `name` is a set's name, its directory or its `.info` file.
    pub fn find(name: &str) -> Result<Self> {
        let given = Path::new(name);
        let given = given.parent().filter(|_| name.ends_with(".info")).unwrap_or(given);
        let candidates = candidates(given);
        let Some(path) = candidates.iter().find(|path| path.is_dir()) else {
            let places: Vec<String> = candidates.iter().map(|path| path.display().to_string()).collect();
            return Err(Error::setting(format!(
                "the set {name} was not found. Searched: {}. Give its path, or add the directory that holds it to LHAPDF_DATA_PATH",
                places.join(", ")
            )));
        };
        let entries = std::fs::read_dir(path).map_err(|e| Error::file(path, format!("cannot be read: {e}")))?;
        // macOS leaves a hidden "._" twin beside each file of an archive.
        let files: Vec<String> = entries
            .flatten()
            .filter_map(|e| e.file_name().into_string().ok())
            .filter(|f| !f.starts_with('.'))
            .collect();
        let mut stems: Vec<&str> = files.iter().filter_map(|file| file.strip_suffix(".info")).collect();
        if stems.len() > 1 {
            stems.retain(|stem| path.ends_with(stem));
        }
        let [stem] = stems[..] else {
            return Err(Error::file(path, "is not an LHAPDF6 set, which has one .info file"));
        };
        let index = |file: &String| {
            let digits = file.strip_prefix(stem)?.strip_prefix('_')?.strip_suffix(".dat")?;
            digits.parse().ok().filter(|_| digits.len() == 4)
        };
        let mut members: Vec<usize> = files.iter().filter_map(index).collect();
        members.sort_unstable();
        if members.first() != Some(&0) {
            return Err(Error::file(path, format!("lacks the central member, {stem}_0000.dat")));
        }
        let info_path = path.join(format!("{stem}.info"));
        let directory =
            Self { path: path.clone(), name: stem.to_owned(), members, info: text::read(&info_path, text::MIB)? };
        for (key, wanted) in [("Format", "lhagrid1"), ("Particle", "2212")] {
            if let Some(value) = directory.value(key).filter(|&value| value != wanted) {
                return Err(Error::file(&info_path, format!("{key} is {}; only {wanted} can be used", quoted(value))));
            }
        }
        Ok(directory)
    }

    pub fn member_path(&self, index: usize) -> PathBuf {
        self.path.join(format!("{}_{index:04}.dat", self.name))
    }

    /// A scalar of the `.info` file. Published files are too often invalid YAML to be read as such.
    pub fn value(&self, key: &str) -> Option<&str> {
        let (_, value) =
            self.info.lines().filter_map(|line| line.split_once(':')).find(|(name, _)| name.trim() == key)?;
        Some(value.split('#').next()?.trim().trim_matches(['"', '\'']))
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        text::number(self.value(key)?)
    }
}
