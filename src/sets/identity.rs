//! What a set is called, and where it came from.

/// What a set is, for the log and for results files.
#[derive(Clone, Debug)]
pub struct Identity {
    pub name: String,
    /// The kind of source, such as "built in".
    pub origin: &'static str,
    /// Where this run found it, if in files.
    pub place: Option<String>,
    /// Of its numbers, wherever they are stored.
    pub fingerprint: u64,
    /// What every user of the set must be told.
    pub caveats: Vec<String>,
}

impl Identity {
    pub fn named(name: impl Into<String>, origin: &'static str) -> Self {
        Self { name: name.into(), origin, place: None, fingerprint: 0, caveats: Vec::new() }
    }

    pub fn describe(&self) -> String {
        format!("{} ({})", self.name, self.origin)
    }
}
