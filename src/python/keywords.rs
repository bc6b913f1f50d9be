//! Python's keywords, whose values arrive as a command line has them.

use crate::Options;
use crate::error::Result;
use crate::files::text::variable;
use crate::quoting::printable;
use crate::sample::selection::Selection;
use crate::weigher::choices::Choice;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

/// Keywords with their values as text.
pub type Keywords = Vec<(String, String)>;

/// What the keywords say, without the environment.
pub fn options(keywords: &Keywords) -> PyResult<Options> {
    let mut options = Options::default();
    for (keyword, value) in keywords {
        Choice::find(keyword).map_err(|error| PyTypeError::new_err(error.to_string()))?;
        options.set(keyword, value)?;
    }
    options.check_no_files()?;
    Ok(options)
}

/// What the keywords say, and with `environment` also the `POLDIS_` variables.
pub struct Settings {
    pub options: Options,
    /// The keywords that the variables stand for, where no keyword overrides them.
    pub variables: Keywords,
}

impl Settings {
    pub fn new(keywords: &Keywords) -> PyResult<Self> {
        let mut options = options(keywords)?;
        let value =
            |(choice, name): (&Choice, String)| Some((choice.keyword.into(), variable(&name)?));
        let variables = options.unset().into_iter().filter_map(value).collect();
        if options.obeys_environment {
            options.obey(variable)?;
        }
        Ok(Self { options, variables })
    }

    /// A warning for each variable that is set and not obeyed.
    pub fn warnings(&self) -> Vec<String> {
        let warning = |(keyword, value): &(String, String)| {
            format!(
                "POLDIS_{}={} has no effect without environment=True. \
                 Give that, or the keyword {keyword}",
                keyword.to_ascii_uppercase(),
                printable(value)
            )
        };
        match self.options.obeys_environment {
            true => Vec::new(),
            false => self.variables.iter().map(warning).collect(),
        }
    }
}

#[derive(FromPyObject)]
pub struct SelectionTexts {
    cut: Vec<String>,
    bins: Vec<String>,
    hadrons: Option<String>,
}

impl SelectionTexts {
    pub fn parse(&self) -> Result<Selection> {
        Selection::parse(&self.cut, &self.bins, self.hadrons.as_deref())
    }
}
