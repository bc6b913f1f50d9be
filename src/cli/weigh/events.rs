//! A file of events: text, or arrays that Python reads for the command.

use crate::cli::output::{Output, Progress};
use crate::error::{Error, Result};
use crate::stored::arrays::{ArrayFile, OPENER};
use crate::stored::reader::{EventText, Parser, Reader};
use crate::stored::record::{Chunk, Wants};
use crate::stored::roles::Naming;
use std::path::Path;
use std::sync::Arc;

pub enum EventFile {
    Text(Box<Reader>),
    Arrays(Box<ArrayFile>),
}

/// Some consecutive events, as a worker gets them.
pub enum Block {
    Text(Arc<Parser>, EventText),
    Read(Box<Chunk>),
}

/// Whether this is an address such as root://..., which only uproot can look at.
pub fn is_address(path: &Path) -> bool {
    OPENER.get().is_some() && path.to_string_lossy().contains("://")
}

impl EventFile {
    pub fn open(path: &Path, wants: Wants, naming: &Naming) -> Result<Self> {
        let opener = OPENER.get().filter(|_| path != Path::new("-"));
        match opener.map_or(Ok(None), |open| open(path, wants))? {
            None => Ok(Self::Text(Box::new(Reader::open(path, wants, naming)?))),
            Some(file) if naming.is_empty() => Ok(Self::Arrays(Box::new(file))),
            Some(_) => Err(Error::file(
                path,
                "is no table, so `columns` has no meaning for it",
            )),
        }
    }

    pub fn parser(&self) -> Option<&Arc<Parser>> {
        match self {
            Self::Text(reader) => Some(&reader.parser),
            Self::Arrays(_) => None,
        }
    }

    /// The first events, which come again in their turn.
    pub fn preview(&self) -> &Chunk {
        match self {
            Self::Text(reader) => &reader.preview,
            Self::Arrays(file) => &file.first,
        }
    }

    pub fn format_name(&self) -> &str {
        match self {
            Self::Text(reader) => reader.parser.format_name(),
            Self::Arrays(file) => &file.format,
        }
    }

    pub fn progress(&self, output: &Output) -> Option<Progress> {
        match self {
            Self::Text(reader) => Some(Progress::new(&reader.input, output)),
            Self::Arrays(_) => None,
        }
    }

    /// What makes an error name an entry in place of a line, if the file has entries.
    pub fn placing(&self) -> fn(Error) -> Error {
        match self {
            #[cfg(feature = "python")]
            Self::Arrays(_) => Error::in_tree,
            _ => |error| error,
        }
    }

    pub fn next_block(&mut self) -> Result<Option<Block>> {
        let read = |chunk| Block::Read(Box::new(chunk));
        Ok(match self {
            Self::Text(reader) => {
                (reader.next_text()?).map(|text| Block::Text(reader.parser.clone(), text))
            }
            Self::Arrays(file) if file.first.records.is_empty() => {
                file.rest.next().transpose()?.map(read)
            }
            Self::Arrays(file) => Some(read(std::mem::take(&mut file.first))),
        })
    }
}
