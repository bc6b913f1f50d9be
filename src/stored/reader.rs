//! Any file of events, recognised by its content and streamed in constant memory.
//!
//! A [`Reader`] is an iterator of [`Chunk`]s. For several threads, [`Reader::next_text`] only cuts
//! the text between events, and any thread can then call [`Parser::parse`].

use super::columns::Shape;
use super::eic_smear;
use super::hepmc::RunInfo;
use super::hepmc::listing::{self, Version};
use super::input::{Input, Piece, trimmed};
use super::lund::Lund;
use super::record::{Chunk, Wants};
use super::roles::Naming;
use super::source::Generator;
use super::table::EventTable;
use crate::error::{Error, Result};

use crate::files::text::number;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The most bytes that one event may have.
const EVENT_LIMIT: usize = 16 << 20;
/// The bytes that are searched for an event that says what made the file.
const PREVIEW_LIMIT: usize = 16 << 20;

enum Format {
    Table(Box<EventTable>),
    HepMc(Version, RunInfo),
    EicSmear(Generator),
    Lund(Lund),
}

/// The text of whole events.
pub struct EventText {
    pub piece: Piece,
    /// The events before it, in a format that does not number them.
    before: i64,
    is_last: bool,
}

/// Makes chunks of one file's blocks.
pub struct Parser {
    pub path: PathBuf,
    format: Format,
    wants: Wants,
}

impl Parser {
    pub fn table(&self) -> Option<&EventTable> {
        if let Format::Table(table) = &self.format {
            Some(table)
        } else {
            None
        }
    }

    pub fn format_name(&self) -> &'static str {
        match self.format {
            Format::Table(_) => "table",
            Format::HepMc(Version::Two, _) => "HepMC2",
            Format::HepMc(Version::Three, _) => "HepMC3",
            Format::EicSmear(_) => "eic-smear text",
            Format::Lund(_) => "LUND",
        }
    }

    /// For a table, the shape of each line comes too.
    pub fn parse(&self, block: &EventText) -> Result<(Chunk, Vec<Shape>)> {
        let path = self.path.as_path();
        let wants = self.wants;
        let piece = &block.piece;
        let chunk = match &self.format {
            Format::Table(table) => return table.parse(path, wants.scheme, piece),
            Format::HepMc(version, run) => {
                listing::parse(path, *version, run, wants, piece, block.is_last)
            }
            Format::EicSmear(generator) => eic_smear::parse(path, *generator, wants, piece),
            Format::Lund(lund) => lund.parse(path, wants, piece, block.before, block.is_last),
        };
        Ok((chunk?, Vec::new()))
    }
}

pub struct Reader {
    pub parser: Arc<Parser>,
    pub input: Input,
    /// The first chunk that has a source, or an empty one. Its events come again in their turn.
    pub preview: Chunk,
    /// Blocks that the preview has read.
    ahead: VecDeque<EventText>,
    /// The start of an event that the last block did not finish. `None` at the end of the file.
    rest: Option<Piece>,
    events: i64,
}

/// HepMC3 writes HEPEVT as a line `E number entries`, and then only numbers.
fn is_hepevt(start: &str) -> bool {
    let mut lines = start.lines().map(trimmed).filter(|line| !line.is_empty());
    let count_numbers = |line: &str| {
        line.split_ascii_whitespace()
            .map(|word| number(word).map(|_| 1))
            .sum::<Option<usize>>()
    };
    let header = lines.next().and_then(|line| line.strip_prefix("E "));
    header.and_then(count_numbers) == Some(2) && lines.next().and_then(count_numbers) >= Some(8)
}

fn recognise(path: &Path, start: &str) -> Result<Option<Format>> {
    if start
        .lines()
        .take(10)
        .any(|line| trimmed(line).starts_with("<LesHouchesEvents"))
    {
        return Err(Error::file(
            path,
            "is a Les Houches file, which is not read. Shower it, and give the HepMC file",
        ));
    }
    if is_hepevt(start) {
        let cause = "is HEPEVT text, which has neither the densities nor the cross section. Write the events as HepMC3";
        return Err(Error::file(path, cause));
    }
    let hepmc = listing::recognise(path, start)?.map(|(version, run)| Format::HepMc(version, run));
    let text = eic_smear::recognise(path, start)?.map(Format::EicSmear);
    Ok(hepmc
        .or(text)
        .or_else(|| Lund::recognise(start).map(Format::Lund)))
}

impl Reader {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, wants: Wants, naming: &Naming) -> Result<Self> {
        let mut input = Input::open(path)?;
        let empty = || Error::file(path, "is empty, and so has no header and no events");
        let mut start = input.next_piece()?.ok_or_else(empty)?;
        let format = match recognise(path, &start.text())? {
            Some(_) if !naming.is_empty() => {
                return Err(Error::file(
                    path,
                    "is no table, so `columns` has no meaning for it",
                ));
            }
            Some(format) => format,
            None => {
                input.put_back(start);
                let table;
                (table, start) = EventTable::open(&mut input, wants.scheme, naming)?;
                Format::Table(Box::new(table))
            }
        };
        input.put_back(start);
        let parser = Arc::new(Parser {
            path: path.into(),
            format,
            wants,
        });

        let mut reader = Self {
            parser,
            input,
            preview: Chunk::default(),
            ahead: VecDeque::new(),
            rest: Some(Piece::START),
            events: 0,
        };
        let mut size = 0;
        while reader.preview.source.is_none()
            && size < PREVIEW_LIMIT
            && let Some(block) = reader.cut_text()?
        {
            let (chunk, _) = reader.parser.parse(&block)?;
            if chunk.source.is_some() || reader.preview.records.is_empty() {
                reader.preview = chunk;
            }
            size += block.piece.bytes.len();
            reader.ahead.push_back(block);
        }
        reader.preview.source = reader
            .parser
            .table()
            .map(|table| table.source)
            .or(reader.preview.source);
        Ok(reader)
    }

    pub fn next_text(&mut self) -> Result<Option<EventText>> {
        self.ahead
            .pop_front()
            .map_or_else(|| self.cut_text(), |block| Ok(Some(block)))
    }

    fn cut_text(&mut self) -> Result<Option<EventText>> {
        let Some(mut piece) = self.rest.take() else {
            return Ok(None);
        };
        while self.input.extend(&mut piece)? {
            let length = match &self.parser.format {
                _ if self.input.is_at_end => break,
                Format::Table(_) => Some(piece.bytes.len()),
                Format::HepMc(..) => listing::whole_events(&piece.bytes),
                Format::EicSmear(_) => eic_smear::whole_events(&piece.bytes),
                Format::Lund(lund) => lund.whole_events(&piece.bytes),
            };
            if let Some(length) = length {
                self.rest = Some(self.input.split(&mut piece, length));
                break;
            }
            if piece.bytes.len() > EVENT_LIMIT {
                let cause = format!(
                    "the event is larger than the limit of {} MiB",
                    EVENT_LIMIT >> 20
                );
                return Err(Error::at_line(&self.input.path, piece.first_line, cause));
            }
        }
        let before = self.events;
        if let Format::Lund(lund) = &self.parser.format {
            self.events += lund.events_in(&piece);
        }
        Ok((!piece.bytes.is_empty()).then_some(EventText {
            piece,
            before,
            is_last: self.rest.is_none(),
        }))
    }
}

/// A chunk may be empty. A [`super::ledger::Ledger`] checks that all come from one source.
impl Iterator for Reader {
    type Item = Result<Chunk>;

    fn next(&mut self) -> Option<Self::Item> {
        let block = self.next_text().transpose()?;
        Some(
            block
                .and_then(|block| self.parser.parse(&block))
                .map(|(chunk, _)| chunk),
        )
    }
}
