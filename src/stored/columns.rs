//! Tables with named columns, as people save them.

use super::input::{Input, Piece};
use crate::error::{Error, Result};
use crate::files::text;
use crate::quoting::quoted;

/// Lines of titles and comments above the header.
const PREAMBLE_LIMIT: usize = 10_000;
const COMMENT_MARKS: [&str; 4] = ["#", "!", "%", "//"];
/// In a first column these would pass for a comment, and the row would be lost without a word.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

pub struct Columns {
    /// `None` for blanks.
    pub delimiter: Option<char>,
    /// In the form that [`key`] gives.
    pub names: Vec<String>,
    /// The number of the header's line.
    pub line: usize,
}

/// A column's name without case, punctuation or a unit in brackets: `LST(24)` is `lst24`, and
/// `Q^2 [GeV^2]` is `q2`.
fn key(name: &str) -> String {
    let name = name.replace('²', "2").to_lowercase();
    let unit = name.find('[').or(name.find("(gev")).or(name.find("(rad"));
    let key: String = name[..unit.unwrap_or(name.len())].chars().filter(|c| c.is_alphanumeric()).collect();
    // Only a column without any name has an empty key.
    if key.is_empty() { name } else { key }
}

/// Without what is not content: blanks, DOS's end mark, and the byte-order marks of joined files.
fn trimmed(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}'))
}

fn uncommented(line: &str) -> Option<&str> {
    let line = Some(trimmed(line)).filter(|line| !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error)))?;
    COMMENT_MARKS.iter().find_map(|mark| line.strip_prefix(mark))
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

impl Columns {
    /// The line as a header, if it names one of each list of `required`. It may be a comment.
    fn of(line: &str, number: usize, required: &[&[&str]]) -> Option<Self> {
        let line = uncommented(line).unwrap_or(line);
        [Some('\t'), Some(';'), Some(','), None].into_iter().find_map(|delimiter| {
            let mut fields = Vec::new();
            split(line, delimiter, &mut fields);
            let columns = Self { delimiter, names: fields.into_iter().map(key).collect(), line: number };
            required
                .iter()
                .all(|aliases| columns.names.iter().any(|name| aliases.contains(&name.as_str())))
                .then_some(columns)
        })
    }

    /// Finds the header: the last line that could be one before the first row. Returns it with
    /// the lines read so far, which start at the top of the file.
    pub fn read(input: &mut Input, required: &[&[&str]]) -> Result<(Self, Piece)> {
        let (mut start, mut found) = (Piece { first_line: 1, bytes: Vec::new() }, None::<(Self, bool)>);
        'search: while let Some(piece) = input.next_piece()? {
            start.bytes.extend(&piece.bytes);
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
        let names: Vec<&str> = required.iter().map(|aliases| aliases[0]).collect();
        let absent = || {
            format!(
                "has no header among its first {PREAMBLE_LIMIT} lines. One line must name the columns {}",
                names.join(", ")
            )
        };
        Ok((found.ok_or_else(|| Error::file(&input.path, absent()))?.0, start))
    }

    /// The place of the column with one of these names. Two such columns are an error.
    pub fn find(&self, input: &Input, aliases: &[&str]) -> Result<Option<usize>> {
        let mut places = (0..self.names.len()).filter(|&k| aliases.contains(&self.names[k].as_str()));
        match (places.next(), places.next()) {
            (Some(a), Some(b)) => Err(Error::at_line(
                &input.path,
                self.line,
                format!("columns {} and {} both mean {}", a + 1, b + 1, aliases[0]),
            )),
            (place, _) => Ok(place),
        }
    }

    /// Sorts out the line with this number, and puts a row's fields in `fields`.
    pub fn classify<'a>(&self, number: usize, line: &'a str, fields: &mut Vec<&'a str>) -> Line {
        if number <= self.line || uncommented(line).is_some() {
            return Line::Other;
        }
        split(line, self.delimiter, fields);
        if fields.len() != self.names.len() && self.delimiter == Some('\t') {
            // Typed tables mix tabs and blanks.
            split(line, None, fields);
        }
        // Empty columns at the end of the header or of the row do not count.
        let named = self.names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let is_header =
            || fields.len() >= named && fields.iter().zip(&self.names).all(|(field, name)| key(field) == *name);
        if fields.iter().all(|field| trimmed(field).is_empty()) || (text::number(fields[0]).is_none() && is_header()) {
            Line::Other
        } else if fields.len() < named || fields.iter().skip(self.names.len()).any(|field| !field.is_empty()) {
            Line::Miscounted(fields.len())
        } else {
            Line::Row
        }
    }

    /// A field as a number, which may be NaN or infinite. Semicolons go with decimal commas.
    pub fn number(&self, fields: &[&str], place: usize) -> std::result::Result<f64, String> {
        let field = fields[place];
        let with_comma = || text::number(&field.replace(',', ".")).filter(|_| self.delimiter == Some(';'));
        let value = field.parse().ok().or_else(|| text::number(field)).or_else(with_comma);
        value.ok_or_else(|| format!("{} is {}, which is not a number", self.names[place], quoted(field)))
    }

    pub fn miscount(&self, count: usize) -> String {
        format!("{count} fields, where the header has {}", self.names.len())
    }
}
