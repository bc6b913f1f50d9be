//! Tables with named columns, as people save them.

use super::input::{Input, Piece, trimmed};
use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;

/// Lines of titles and comments above the header.
const PREAMBLE_LIMIT: usize = 10_000;
const COMMENT_MARKS: [&str; 4] = ["#", "!", "%", "//"];
/// In a first column these would pass for a comment, and the row would be lost without a word.
const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!",
];
/// Parts the fields that ROOT's `TTree::Scan` prints.
pub const SCAN: char = '*';
/// The letters after a slash that give a column's type to ROOT's `TTree::ReadFile`.
const ROOT_TYPES: &str = "CBbSsIiFfDdLlGgO";
/// Names of columns that count the rows.
const COUNTERS: [&str; 10] = [
    "event", "ievent", "evt", "iev", "entry", "row", "index", "id", "i", "n",
];

pub struct Columns {
    /// `None` for blanks.
    pub delimiter: Option<char>,
    /// In the form that [`key`] gives.
    pub names: Vec<String>,
    /// The number of the header's line.
    pub line: usize,
    /// What parts the names, if the header is a descriptor such as `x/F:y/F`.
    pub descriptor: Option<char>,
    /// Whether the rows have a first field more than the header, as R and pandas write them. Its
    /// name is empty.
    pub has_row_names: bool,
    header: String,
}

/// A column's name without case, punctuation or a unit in brackets: `LST(24)` is `lst24`, and
/// `Q^2 [GeV^2]` is `q2`.
pub fn key(name: &str) -> String {
    let name = name.replace('²', "2").to_lowercase();
    let unit = name.find('[').or(name.find("(gev")).or(name.find("(rad"));
    let key: String = name[..unit.unwrap_or(name.len())]
        .chars()
        .filter(|c| c.is_alphanumeric())
        .collect();
    // Only a column without any name has an empty key.
    if key.is_empty() { name } else { key }
}

fn uncommented(line: &str) -> Option<&str> {
    let line = Some(trimmed(line)).filter(|line| {
        !SPREADSHEET_ERRORS
            .iter()
            .any(|error| line.starts_with(error))
    })?;
    COMMENT_MARKS
        .iter()
        .find_map(|mark| line.strip_prefix(mark))
}

/// Puts the fields in `fields`. Double quotes protect delimiters.
fn split<'a>(line: &'a str, delimiter: Option<char>, fields: &mut Vec<&'a str>) {
    fields.clear();
    if delimiter.is_none() && line.is_ascii() && !line.contains('"') {
        return fields.extend(line.split_ascii_whitespace());
    }
    let mut quoted = false;
    let parts = line.split(|c: char| {
        quoted ^= c == '"';
        !quoted && delimiter.map_or(c.is_whitespace(), |delimiter| c == delimiter)
    });
    fields.extend(
        parts
            .filter(|part| delimiter.is_some() || !part.is_empty())
            .map(|part| trimmed(trimmed(part).trim_matches('"'))),
    );
}

/// What a line of a table is.
pub enum Line {
    /// A comment, an empty row, or the header again.
    Other,
    Row,
    /// With this many fields instead of the header's.
    Miscounted(usize),
}

/// How a line is written out again.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// A comment, a title, or an empty row.
    Other,
    Header,
    RepeatedHeader,
    /// With this many fields.
    Row(usize),
    Unreadable,
}

/// Takes a row's line, and its fields or why it has none. Returns whether the row could be read.
pub type Visitor<'a> =
    &'a mut dyn FnMut(usize, std::result::Result<&[&str], String>) -> Result<bool>;

fn untyped(name: &str) -> Option<&str> {
    name.rsplit_once('/')
        .filter(|(_, kind)| kind.len() == 1 && ROOT_TYPES.contains(kind))
        .map(|(name, _)| name)
}

impl Columns {
    /// The line as a header, if it names one of each list of `required`. It may be a comment.
    fn of(line: &str, number: usize, required: &[&[&str]]) -> Option<Self> {
        let header = trimmed(line);
        let line = uncommented(line).unwrap_or(line);
        let scan = header.starts_with(SCAN).then_some(Some(SCAN));
        scan.into_iter()
            .chain([Some('\t'), Some(';'), Some(','), None, Some(':')])
            .find_map(|delimiter| {
                let mut fields = Vec::new();
                split(line, delimiter, &mut fields);
                let is_typed =
                    delimiter == Some(':') || fields.iter().all(|field| untyped(field).is_some());
                let names = fields
                    .into_iter()
                    .map(|name| key(untyped(name).filter(|_| is_typed).unwrap_or(name)));
                let (names, descriptor) = (
                    names.collect::<Vec<_>>(),
                    is_typed.then_some(delimiter.unwrap_or(' ')),
                );
                required
                    .iter()
                    .all(|aliases| names.iter().any(|name| aliases.contains(&name.as_str())))
                    .then(|| Self {
                        delimiter,
                        names,
                        line: number,
                        descriptor,
                        has_row_names: false,
                        header: header.into(),
                    })
            })
    }

    /// Finds the header: the last line that could be one before the first row. Returns it with
    /// the lines read so far, which start at the top of the file.
    pub fn read(input: &mut Input, required: &[&[&str]]) -> Result<(Self, Piece)> {
        Self::search(input, required)?
            .ok_or_else(|| Error::file(&input.path, Self::absent(required)))
    }

    /// Like [`Self::read`], but a missing header is no error.
    pub fn search(input: &mut Input, required: &[&[&str]]) -> Result<Option<(Self, Piece)>> {
        let (mut start, mut found) = (Piece::START, None::<(Self, bool)>);
        'search: while let Some(piece) = input.next_piece()? {
            start.append(&piece);
            for (number, line) in piece.lines() {
                let line = String::from_utf8_lossy(line);
                let is_comment = uncommented(&line).is_some();
                match (Self::of(&line, number, required), &found) {
                    // Below a plain header, a comment that names the columns is only a comment.
                    (Some(_), Some((_, false))) if is_comment => {}
                    (Some(columns), _) => found = Some((columns, is_comment)),
                    (None, Some(_)) if !is_comment && !trimmed(&line).is_empty() => break 'search,
                    _ if number > PREAMBLE_LIMIT || start.bytes.len() > 16 << 20 => break 'search,
                    _ => {}
                }
            }
        }
        Ok(found.map(|(columns, _)| (columns.fitted(&start), start)))
    }

    pub fn absent(required: &[&[&str]]) -> String {
        let names = required
            .iter()
            .map(|aliases| aliases[0])
            .collect::<Vec<_>>()
            .join(", ");
        format!(
            "has no header among its first {PREAMBLE_LIMIT} lines. One line must name the columns {names}"
        )
    }

    /// With what only the first rows show: a descriptor's delimiter, and row names.
    fn fitted(mut self, start: &Piece) -> Self {
        let text = start.text();
        let is_row = |line: &str| {
            uncommented(line).is_none() && !["", &self.header].contains(&trimmed(line))
        };
        let rows: Vec<&str> = text
            .lines()
            .skip(self.line)
            .filter(|line| is_row(line))
            .take(100)
            .collect();
        let Some(first) = rows.first() else {
            return self;
        };
        if self.delimiter == Some(':') {
            self.delimiter = [';', ',', ':']
                .into_iter()
                .find(|&delimiter| first.contains(delimiter));
        }
        // A column that merely lacks its name must not shift the others. So the names must all differ, and be
        // counts or words; and a header that starts with a count of its own must find one in the second field.
        let counts_itself = self
            .names
            .first()
            .is_some_and(|name| COUNTERS.contains(&name.as_str()));
        let (mut fields, mut seen) = (Vec::new(), std::collections::BTreeSet::new());
        self.has_row_names = rows.iter().all(|row| {
            split(row, self.delimiter, &mut fields);
            fields.len() == self.names.len() + 1
                && fields.last().is_some_and(|last| !last.is_empty())
                && (fields[0].parse::<u64>().is_ok() || fields[0].starts_with(char::is_alphabetic))
                && (!counts_itself || fields[1].parse::<u64>().is_ok())
                && seen.insert(fields[0])
        });
        if self.has_row_names {
            self.names.insert(0, String::new());
        }
        self
    }

    /// Sorts out the line with this number, and puts a row's fields in `fields`.
    pub fn classify<'a>(&self, number: usize, line: &'a str, fields: &mut Vec<&'a str>) -> Line {
        // Scan ends with a count of the entries.
        let is_remark = self.delimiter == Some(SCAN) && !line.contains(SCAN);
        if number <= self.line || uncommented(line).is_some() || is_remark {
            return Line::Other;
        }
        split(line, self.delimiter, fields);
        if fields.len() != self.names.len() && self.delimiter == Some('\t') {
            // Typed tables mix tabs and blanks.
            split(line, None, fields);
        }
        // Empty columns at the end of the header or of the row do not count.
        let named = self
            .names
            .iter()
            .rposition(|name| !name.is_empty())
            .map_or(0, |last| last + 1);
        let has_names = || {
            fields
                .iter()
                .zip(&self.names)
                .all(|(field, name)| key(field) == *name)
        };
        let is_header = || trimmed(line) == self.header || (fields.len() >= named && has_names());
        if fields.iter().all(|field| trimmed(field).is_empty())
            || (text::number(fields[0]).is_none() && is_header())
        {
            Line::Other
        } else if fields.len() < named
            || fields
                .iter()
                .skip(self.names.len())
                .any(|field| !field.is_empty())
        {
            Line::Miscounted(fields.len())
        } else {
            Line::Row
        }
    }

    /// Visits each row of the piece, and returns the shape of each line.
    pub fn rows(&self, piece: &Piece, visit: Visitor) -> Result<Vec<Shape>> {
        let (text, mut fields) = (piece.text(), Vec::with_capacity(self.names.len()));
        let shape = |(number, line)| {
            fields.clear();
            let is_read = match self.classify(number, line, &mut fields) {
                Line::Other if number == self.line => return Ok(Shape::Header),
                Line::Other if fields.iter().any(|field| !trimmed(field).is_empty()) => {
                    return Ok(Shape::RepeatedHeader);
                }
                Line::Other => return Ok(Shape::Other),
                Line::Row => visit(number, Ok(&fields))?,
                Line::Miscounted(count) => visit(number, Err(self.miscount(count)))?,
            };
            Ok(if is_read {
                Shape::Row(fields.len())
            } else {
                Shape::Unreadable
            })
        };
        piece.numbered(&text).map(shape).collect()
    }

    /// The last line, and what is amiss with it, if the file may be cut inside a row.
    pub fn cut(&self, piece: &Piece, shapes: &[Shape]) -> Option<(usize, &'static str)> {
        let is_open =
            piece.is_unended && self.delimiter != Some(SCAN) && !piece.bytes.ends_with(b"\"\n");
        (is_open && matches!(shapes.last(), Some(Shape::Row(_) | Shape::Unreadable))).then(|| {
            (
                piece.first_line + shapes.len() - 1,
                "the last line has no end, so its last number may lack digits",
            )
        })
    }

    pub fn whole(&self, fields: &[&str], place: usize) -> std::result::Result<i32, String> {
        match self.number(fields, place)? {
            value if f64::from(value as i32) == value => Ok(value as i32),
            value => Err(format!(
                "{} is {value}, which is not a whole number",
                self.names[place]
            )),
        }
    }

    /// A field as a number, which may be NaN or infinite. Semicolons go with decimal commas.
    pub fn number(&self, fields: &[&str], place: usize) -> std::result::Result<f64, String> {
        let field = fields[place];
        let with_comma =
            || text::number(&field.replace(',', ".")).filter(|_| self.delimiter == Some(';'));
        let value = field
            .parse()
            .ok()
            .or_else(|| text::number(field))
            .or_else(with_comma);
        value.ok_or_else(|| {
            format!(
                "{} is {}, which is not a number",
                self.names[place],
                quoted(field)
            )
        })
    }

    pub fn miscount(&self, count: usize) -> String {
        format!("{count} fields, where the header has {}", self.names.len())
    }
}
