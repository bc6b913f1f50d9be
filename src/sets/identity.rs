//! What a set is called, and where it came from.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    BuiltIn,
    AuthorsFiles,
    ParameterFile,
    Lhapdf,
    /// The program's own POLINTL.
    OwnRoutine,
    /// POLLST(1) = −1.
    Zero,
    /// The program's PDFLIB, with 1000·group + set.
    Pdflib(i32),
    /// Whatever LEPTO's LYSTFU gives, with LST(15) and LST(16).
    Lepto([i32; 2]),
    /// A set that is only named, for no weight divides by it.
    NotNeeded,
}

/// What a set is, for the log and for results files.
#[derive(Clone, Debug)]
pub struct Identity {
    pub name: String,
    pub origin: Origin,
    /// Where this run found the set, if in files.
    pub place: Option<String>,
    /// A hash of the set's numbers, wherever they are stored.
    pub fingerprint: u64,
    /// What every user of the set must be told.
    pub caveats: Vec<String>,
}

impl Origin {
    /// A set of this origin, in words.
    pub fn describe(self, name: &str) -> String {
        let origin = match self {
            Self::BuiltIn => "built in",
            Self::AuthorsFiles => "the authors' grid files",
            Self::ParameterFile => "the user's parameter file",
            Self::Lhapdf => "LHAPDF6",
            Self::OwnRoutine => "the program's own POLINTL",
            Self::Zero => "all weights are zero",
            Self::Pdflib(_) => "from PDFLIB",
            Self::Lepto(_) => "from LEPTO",
            Self::NotNeeded => "not needed",
        };
        format!("{name} ({origin})")
    }
}

impl Identity {
    pub fn named(name: impl Into<String>, origin: Origin) -> Self {
        Self {
            name: name.into(),
            origin,
            place: None,
            fingerprint: 0,
            caveats: Vec::new(),
        }
    }

    pub fn describe(&self) -> String {
        self.origin.describe(&self.name)
    }
}
