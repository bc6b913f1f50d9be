//! What a file has said of its run so far.

use super::record::Chunk;
use super::source::Source;
use crate::error::{Error, Result};
use crate::sample::run::{Offer, name_of_run};
use crate::sample::survey::Survey;
use std::path::Path;

#[derive(Clone, Default)]
pub struct Ledger {
    pub source: Option<Source>,
    /// Whether the file seems to be cut short.
    pub is_truncated: bool,
    /// The name of the run, which every reading of the file finds from its first events.
    run: Option<String>,
    /// The latest cross section, in pb.
    sigma: Option<f64>,
    survey: Survey,
}

impl Ledger {
    /// Takes note of the next chunk of the file at `path`. Returns a warning if the file seems to
    /// be cut short there.
    pub fn note(&mut self, path: &Path, chunk: &Chunk) -> Result<Option<Error>> {
        if let (Some(source), Some(first)) = (chunk.source, chunk.records.first()) {
            let admitted = self.source.get_or_insert(source).admit(&source);
            admitted.map_err(|cause| Error::at_line(path, first.line, cause))?;
        }
        if self.run.is_none() && chunk.survey.offered.events > 0 {
            self.run = Some(format!("file-{}", name_of_run(&chunk.survey, chunk.sigma)));
        }
        self.sigma = chunk.sigma.or(self.sigma);
        self.survey.add(&chunk.survey);
        self.is_truncated |= chunk.cut.is_some();
        let warning = |(line, sign)| Error::at_line(path, line, sign);
        Ok((chunk.cut.map(warning)).map(|error| error.with_mend("The file may be cut short")))
    }

    /// All the events so far.
    pub fn offer(&self) -> Offer {
        let mut offer = Offer::whole(self.survey.clone(), self.sigma);
        offer.run = self.run.clone().unwrap_or(offer.run);
        offer
    }
}
