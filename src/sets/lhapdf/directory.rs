//! Finds the files of a set, and reads what they say of it.

use super::knots::Rule;
use super::search::Search;
use super::{member, metadata};
use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub struct Directory {
    /// The directory that holds the `.info` file.
    pub path: PathBuf,
    /// The stem of the `.info` file, and of the members' files.
    pub name: String,
    /// The member that stands for the set: 0, unless the user has named another.
    pub central: usize,
    files: BTreeMap<usize, PathBuf>,
    info: String,
    central_head: String,
    /// LHAPDF's `lhapdf.conf`, if there is one.
    defaults: Option<PathBuf>,
}

/// What has been found of a set. LHAPDF takes each file from the first directory that has it.
#[derive(Default)]
struct Found {
    stem: Option<String>,
    /// The directory and the text of the `.info` file.
    info: Option<(PathBuf, String)>,
    files: BTreeMap<usize, PathBuf>,
}

impl Found {
    fn gather(&mut self, path: &Path) -> Result<()> {
        let entries = std::fs::read_dir(path)
            .map_err(|e| Error::file(path, format!("cannot be read: {e}")))?;
        // macOS leaves a hidden "._" twin beside each file of an archive.
        let files: Vec<String> = entries
            .flatten()
            .filter_map(|e| e.file_name().into_string().ok())
            .filter(|f| !f.starts_with('.'))
            .collect();
        // A directory may have been renamed.
        let stems: Vec<&str> = files
            .iter()
            .filter_map(|file| file.strip_suffix(".info"))
            .collect();
        let own_name = path.file_name().unwrap_or_default();
        let stem = match (&self.stem, &stems[..]) {
            (Some(stem), _) => stem.clone(),
            (None, &[stem]) if files.iter().any(|file| member_of(file, stem).is_some()) => {
                stem.to_owned()
            }
            _ => own_name.to_string_lossy().into(),
        };
        for file in &files {
            if let Some(index) = member_of(file, &stem) {
                self.files.entry(index).or_insert_with(|| path.join(file));
            }
        }
        if self.info.is_none() && stems.contains(&stem.as_str()) {
            let info = text::read(&path.join(format!("{stem}.info")), text::MIB)?;
            self.info = Some((path.into(), info));
        }
        self.stem = (self.info.is_some() || !self.files.is_empty()).then_some(stem);
        Ok(())
    }

    fn is_set(&self) -> bool {
        self.info.is_some() && !self.files.is_empty()
    }

    fn is_whole(&self) -> bool {
        let info = self.info.as_ref();
        let stated = info.and_then(|(_, info)| text::number(metadata::value(info, "NumMembers")?));
        self.is_set() && self.files.len() as f64 >= stated.unwrap_or(0.0)
    }

    /// Looks for the set at `name` as a path, or else where LHAPDF would look.
    fn of(name: &Path, search: &Search) -> Result<Self> {
        let mut found = Self::default();
        let mut places = vec![Path::new(".").join(name)];
        let is_plain = name.components().count() == 1 && name.is_relative();
        if places[0].is_dir() {
            match found.gather(&places[0]) {
                Ok(()) if found.is_set() => return Ok(found),
                Err(error) if !is_plain => return Err(error),
                _ => found = Self::default(),
            }
        }
        let roots = is_plain.then(|| search.roots()).into_iter().flatten();
        for place in roots.map(|root| root.join(name)) {
            if place.is_dir() {
                found.gather(&place)?;
            }
            if found.is_whole() {
                break;
            }
            places.push(place);
        }
        if found.is_set() {
            return Ok(found);
        }
        let describe = |place: &PathBuf| match place.is_dir() {
            true => format!("{} (it lacks NAME.info or NAME_0000.dat)", place.display()),
            false => place.display().to_string(),
        };
        Err(Error::setting(format!(
            "the set {} was not found. Searched: {}. Give its path, or add the directory that \
             holds it to LHAPDF_DATA_PATH",
            name.display(),
            places.iter().map(describe).collect::<Vec<_>>().join(", ")
        )))
    }
}

fn member_of(file: &str, stem: &str) -> Option<usize> {
    let rest = file.strip_prefix(stem)?.strip_prefix('_')?;
    let digits = rest.strip_suffix(".dat")?;
    let index: u32 = digits.parse().ok()?;
    (format!("{index:04}") == digits).then_some(index as usize)
}

impl Directory {
    /// `name` is a set's name, directory or `.info` file, one of the first two with `/member`, or
    /// an LHAPDF ID.
    pub fn find(name: &str) -> Result<Self> {
        let search = Search::from_environment();
        let given = Path::new(name);
        let given = given
            .parent()
            .filter(|_| name.ends_with(".info"))
            .unwrap_or(given);
        let with_member = name
            .rsplit_once('/')
            .and_then(|(set, member)| Some((set.trim(), member.parse().ok()?)));
        let (found, central) = match (Found::of(given, &search), with_member, name.parse()) {
            (Ok(found), ..) => (found, 0),
            (Err(_), Some((set, member)), _) => (Found::of(Path::new(set), &search)?, member),
            (Err(_), _, Ok(id)) => {
                let (set, member) = search.look_up(id)?;
                let meaning = format!("By pdfsets.index, the ID {id} is member {member} of {set}");
                let found = Found::of(Path::new(&set), &search);
                (found.map_err(|error| error.with_mend(&meaning))?, member)
            }
            (Err(error), ..) => return Err(error),
        };
        let name = found.stem.unwrap_or_default();
        let (path, info) = found.info.unwrap_or_default();
        let Some(file) = found.files.get(&central) else {
            let message = format!("lacks member {central}, {name}_{central:04}.dat");
            return Err(Error::file(&path, message));
        };
        let central_head = metadata::head(&text::read(file, member::SIZE_LIMIT)?).to_owned();
        let listed = search.listed().iter().map(PathBuf::as_path);
        let defaults = listed
            .chain(path.parent())
            .map(|root| root.join("lhapdf.conf"))
            .find(|file| file.is_file());
        let directory = Self {
            path,
            name,
            central,
            files: found.files,
            info,
            central_head,
            defaults,
        };
        if let Some(format) = directory.value("Format")
            && format != "lhagrid1"
        {
            let message = format!("Format is {}; only lhagrid1 can be used", quoted(format));
            return Err(directory.fault(message));
        }
        // JAM22 has kept its template's "<particle>".
        let is_proton = |p: &str| {
            p.starts_with('<') || ["", "2212", "proton"].contains(&p.to_lowercase().as_str())
        };
        if let Some(particle) = directory.value("Particle")
            && !is_proton(particle)
        {
            let message = format!("Particle is {}; only 2212 can be used", quoted(particle));
            return Err(directory.fault(message));
        }
        Ok(directory)
    }

    /// A fault of the `.info` file.
    pub fn fault(&self, message: impl std::fmt::Display) -> Error {
        Error::file(&self.path.join(format!("{}.info", self.name)), message)
    }

    /// The members whose files are present, ascending.
    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.files.keys().copied()
    }

    /// `index` is one of [`Self::members`].
    pub fn member_path(&self, index: usize) -> &Path {
        &self.files[&index]
    }

    /// Every directory that holds some of its files.
    pub fn place(&self) -> String {
        let mut places = vec![self.path.as_path()];
        for place in self.files.values().filter_map(|file| file.parent()) {
            if !places.contains(&place) {
                places.push(place);
            }
        }
        let shown: Vec<_> = places.iter().map(|place| place.to_string_lossy()).collect();
        shown.join(" and ")
    }

    /// The value of a key in the central member's head, or else in the `.info` file. A list keeps
    /// its brackets.
    pub fn value(&self, key: &str) -> Option<&str> {
        metadata::value(&self.central_head, key).or_else(|| metadata::value(&self.info, key))
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        text::number(self.value(key)?)
    }

    /// The rule of interpolation for the members which name none themselves.
    pub fn rule(&self) -> Result<Rule> {
        const KEY: &str = "Interpolator";
        match (metadata::value(&self.info, KEY), &self.defaults) {
            (Some(name), _) => Rule::named(name).map_err(|message| self.fault(message)),
            (None, Some(path)) => metadata::value(&text::read(path, text::MIB)?, KEY)
                .map_or(Ok(Rule::LOG_CUBIC), Rule::named)
                .map_err(|message| Error::file(path, message)),
            (None, None) => Ok(Rule::LOG_CUBIC),
        }
    }
}
