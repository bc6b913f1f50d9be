//! Tables with named columns, as people save them.

use super::input::{Input, Piece, trimmed};
use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;
use std::iter::zip;

/// The most lines, and the most bytes, of titles and comments above the header.
const PREAMBLE_LIMIT: usize = 10_000;
const PREAMBLE_BYTES: usize = 16 << 20;
/// So many rows are looked at to see whether the rows have names.
const SAMPLED_ROWS: usize = 100;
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
    /// The character between the fields, or `None` for blanks.
    pub delimiter: Option<char>,
    /// The columns' names, in the form that [`key`] gives.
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

/// The text after the comment mark, if the line is a comment.
fn uncommented(line: &str) -> Option<&str> {
    let line = trimmed(line);
    if SPREADSHEET_ERRORS.iter().any(|e| line.starts_with(e)) {
        return None;
    }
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
    let parts = parts.filter(|part| delimiter.is_some() || !part.is_empty());
    fields.extend(parts.map(|part| trimmed(trimmed(part).trim_matches('"'))));
}

/// What a line of a table is.
pub enum LineKind {
    /// A comment, an empty row, or the header again.
    Other,
    Row,
    /// A row with this many fields instead of the header's.
    Miscounted(usize),
}

/// How a line is written out again.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// A comment, a title, or an empty row.
    Other,
    Header,
    RepeatedHeader,
    /// A row with this many fields.
    Row(usize),
    Unreadable,
}

/// Takes a row's line, and its fields or why it has none. Returns whether the row could be read.
pub type Visitor<'a> =
    &'a mut dyn FnMut(usize, std::result::Result<&[&str], String>) -> Result<bool>;

/// The name without its type, if it has one as in `x/F`.
fn untyped(name: &str) -> Option<&str> {
    let (name, kind) = name.rsplit_once('/')?;
    (kind.len() == 1 && ROOT_TYPES.contains(kind)).then_some(name)
}

impl Columns {
    /// The line as a header, if it names one of each list of `required`. It may be a comment.
    fn of(line: &str, number: usize, required: &[&[&str]]) -> Option<Self> {
        let header = trimmed(line);
        let line = uncommented(line).unwrap_or(line);
        let scan = header.starts_with(SCAN).then_some(Some(SCAN));
        let usual = [Some('\t'), Some(';'), Some(','), None, Some(':')];
        scan.into_iter().chain(usual).find_map(|delimiter| {
            let mut fields = Vec::new();
            split(line, delimiter, &mut fields);
            let is_typed =
                delimiter == Some(':') || fields.iter().all(|field| untyped(field).is_some());
            let name = |field| key(untyped(field).filter(|_| is_typed).unwrap_or(field));
            let names: Vec<String> = fields.into_iter().map(name).collect();
            let is_named = |aliases: &&[&str]| names.iter().any(|n| aliases.contains(&n.as_str()));
            required.iter().all(is_named).then(|| Self {
                delimiter,
                names,
                line: number,
                descriptor: is_typed.then_some(delimiter.unwrap_or(' ')),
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
        let mut start = Piece::START;
        let mut found = None::<Self>;
        'search: while let Some(piece) = input.next_piece()? {
            start.append(&piece);
            for (number, line) in piece.lines() {
                let line = String::from_utf8_lossy(line);
                let is_comment = uncommented(&line).is_some();
                let is_too_far = number > PREAMBLE_LIMIT || start.bytes.len() > PREAMBLE_BYTES;
                match (Self::of(&line, number, required), &found) {
                    // Below a plain header, a comment that names the columns is only a comment.
                    (Some(_), Some(above))
                        if is_comment && uncommented(&above.header).is_none() => {}
                    (Some(columns), _) => found = Some(columns),
                    (None, Some(_)) if !is_comment && !trimmed(&line).is_empty() => break 'search,
                    _ if is_too_far => break 'search,
                    _ => {}
                }
            }
        }
        Ok(found.map(|columns| (columns.fitted(&start), start)))
    }

    /// The message for a file that has no header.
    pub fn absent(required: &[&[&str]]) -> String {
        let names: Vec<&str> = required.iter().map(|aliases| aliases[0]).collect();
        format!(
            "has no header among its first {PREAMBLE_LIMIT} lines. \
             One line must name the columns {}",
            names.join(", ")
        )
    }

    /// Adds what only the first rows show: a descriptor's delimiter, and row names.
    fn fitted(mut self, start: &Piece) -> Self {
        let text = start.text();
        let is_row = |line: &&str| {
            uncommented(line).is_none() && !["", &self.header].contains(&trimmed(line))
        };
        let below = text.lines().skip(self.line);
        let rows: Vec<&str> = below.filter(is_row).take(SAMPLED_ROWS).collect();
        let Some(first) = rows.first() else {
            return self;
        };
        if self.delimiter == Some(':') {
            self.delimiter = [';', ',', ':'].into_iter().find(|&c| first.contains(c));
        }
        // A column that merely lacks its name must not shift the others. So the rows' names must
        // all differ, and be counts or words; and a header that starts with a count of its own must
        // find one in the second field.
        let first_name = self.names.first();
        let counts_itself = first_name.is_some_and(|name| COUNTERS.contains(&name.as_str()));
        let mut fields = Vec::new();
        let mut seen = std::collections::BTreeSet::new();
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
    pub fn classify<'a>(
        &self,
        number: usize,
        line: &'a str,
        fields: &mut Vec<&'a str>,
    ) -> LineKind {
        // Scan ends with a count of the entries.
        let is_remark = self.delimiter == Some(SCAN) && !line.contains(SCAN);
        if number <= self.line || uncommented(line).is_some() || is_remark {
            return LineKind::Other;
        }
        split(line, self.delimiter, fields);
        if fields.len() != self.names.len() && self.delimiter == Some('\t') {
            // Typed tables mix tabs and blanks.
            split(line, None, fields);
        }
        // Empty columns at the end of the header or of the row do not count.
        let last_named = self.names.iter().rposition(|name| !name.is_empty());
        let named = last_named.map_or(0, |last| last + 1);
        let mut surplus = fields.iter().skip(self.names.len());
        let has_names = || zip(&*fields, &self.names).all(|(field, name)| key(field) == *name);
        let is_header = || trimmed(line) == self.header || (fields.len() >= named && has_names());
        if fields.iter().all(|field| trimmed(field).is_empty())
            || (text::number(fields[0]).is_none() && is_header())
        {
            LineKind::Other
        } else if fields.len() < named || surplus.any(|field| !field.is_empty()) {
            LineKind::Miscounted(fields.len())
        } else {
            LineKind::Row
        }
    }

    /// Visits each row of the piece, and returns the shape of each line.
    pub fn rows(&self, piece: &Piece, visit: Visitor) -> Result<Vec<Shape>> {
        let text = piece.text();
        let mut fields = Vec::with_capacity(self.names.len());
        let shape = |(number, line)| {
            fields.clear();
            let is_read = match self.classify(number, line, &mut fields) {
                LineKind::Other if number == self.line => return Ok(Shape::Header),
                LineKind::Other if fields.iter().any(|field| !trimmed(field).is_empty()) => {
                    return Ok(Shape::RepeatedHeader);
                }
                LineKind::Other => return Ok(Shape::Other),
                LineKind::Row => visit(number, Ok(&fields))?,
                LineKind::Miscounted(count) => visit(number, Err(self.miscount(count)))?,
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
        let is_row = matches!(shapes.last(), Some(Shape::Row(_) | Shape::Unreadable));
        let sign = "the last line has no end, so its last number may lack digits";
        (is_open && is_row).then(|| (piece.first_line + shapes.len() - 1, sign))
    }

    pub fn whole(&self, fields: &[&str], place: usize) -> std::result::Result<i32, String> {
        let name = &self.names[place];
        match self.number(fields, place)? {
            value if f64::from(value as i32) == value => Ok(value as i32),
            value => Err(format!("{name} is {value}, which is not a whole number")),
        }
    }

    /// A field as a number, which may be NaN or infinite. Semicolons go with decimal commas.
    pub fn number(&self, fields: &[&str], place: usize) -> std::result::Result<f64, String> {
        let field = fields[place];
        let with_comma =
            || text::number(&field.replace(',', ".")).filter(|_| self.delimiter == Some(';'));
        let value = field.parse().ok().or_else(|| text::number(field));
        value.or_else(with_comma).ok_or_else(|| {
            let name = &self.names[place];
            format!("{name} is {}, which is not a number", quoted(field))
        })
    }

    pub fn miscount(&self, count: usize) -> String {
        format!("{count} fields, where the header has {}", self.names.len())
    }
}
