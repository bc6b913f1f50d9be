//! Writes rows: a table's own with cells added, or new ones.

use super::console::tell;
use crate::stored::columns::{Columns, SCAN, Shape, key};
use crate::stored::input::Piece;
use crate::stored::names::Value;

/// Adds cells to the row at the end of the text.
pub struct Cells {
    pub text: Vec<u8>,
    delimiter: u8,
    decimal_comma: bool,
}

impl Cells {
    pub fn new(capacity: usize) -> Self {
        Self {
            text: Vec::with_capacity(capacity),
            delimiter: b' ',
            decimal_comma: false,
        }
    }

    #[inline]
    fn push(&mut self, cell: &[u8]) {
        if self.delimiter == SCAN as u8 {
            self.text.push(b' ');
            self.text.extend(cell);
            self.text.extend(b" *");
        } else {
            let starts_row = self.text.last().is_none_or(|&byte| byte == b'\n');
            if !starts_row {
                self.text.push(self.delimiter);
            }
            self.text.extend(cell);
        }
    }

    /// Adds a number, with all its digits.
    pub fn add(&mut self, value: Value) {
        let start = self.text.len();
        match value {
            // This pattern takes −0 too.
            Value::Real(0.0) => self.push(b"0.0"),
            Value::Real(value) => self.push(zmij::Buffer::new().format(value).as_bytes()),
            Value::Whole(digit @ 0..=9) => self.push(&[b'0' + digit as u8]),
            Value::Whole(value) => self.push(value.to_string().as_bytes()),
        }
        if self.decimal_comma {
            let points = self.text[start..].iter_mut().filter(|byte| **byte == b'.');
            points.for_each(|point| *point = b',');
        }
    }

    pub fn end_row(&mut self) {
        self.text.push(b'\n');
    }
}

/// The names, with a suffix if that is needed to keep them apart from the table's own.
pub fn apart(columns: &Columns, names: &[impl AsRef<str>]) -> Vec<String> {
    let mut added: Vec<String> = names.iter().map(|name| name.as_ref().into()).collect();
    let mut version = 1;
    while added.iter().any(|name| columns.names.contains(&key(name))) {
        version += 1;
        let with_suffix = names
            .iter()
            .map(|name| format!("{}_v{version}", name.as_ref()));
        added = with_suffix.collect();
    }
    if version > 1 {
        let first = names[0].as_ref();
        tell(format_args!(
            "The added columns from {first} on end in _v{version}, \
             for the table has some of their names."
        ));
    }
    added
}

/// The lines of a piece of a table, none lost. The header gets the `added` names, or becomes a
/// comment if there are none, and `fill` adds the cells of each readable row in turn.
pub fn extend(
    columns: &Columns,
    piece: &Piece,
    shapes: &[Shape],
    added: &[String],
    fill: &mut dyn FnMut(&mut Cells),
) -> Vec<u8> {
    let mut cells = Cells::new(3 * piece.bytes.len());
    let delimiter = columns.delimiter.unwrap_or(' ') as u8;
    for ((_, line), &shape) in piece.lines().zip(shapes) {
        // A repeated header would lack the added names.
        if matches!(shape, Shape::Unreadable | Shape::RepeatedHeader)
            || (shape == Shape::Header && added.is_empty())
        {
            cells.text.extend(b"# ");
        }
        cells.text.extend(line);
        match shape {
            Shape::Header => {
                cells.delimiter = columns
                    .descriptor
                    .map_or(delimiter, |delimiter| delimiter as u8);
                let kind = if columns.descriptor.is_some() {
                    "/D"
                } else {
                    ""
                };
                added
                    .iter()
                    .for_each(|name| cells.push(format!("{name}{kind}").as_bytes()));
            }
            Shape::Row(fields) => {
                // Empty fields beyond the header's would shift the added columns.
                let excess = fields.saturating_sub(columns.names.len());
                let surplus = memchr::memrchr_iter(delimiter, line)
                    .take(excess)
                    .last()
                    .map_or(0, |at| line.len() - at);
                cells.text.truncate(cells.text.len() - surplus);
                cells
                    .text
                    .extend((fields..columns.names.len()).map(|_| delimiter));
                cells.delimiter = delimiter;
                cells.decimal_comma = delimiter == b';' && line.contains(&b',');
                fill(&mut cells);
            }
            _ => {}
        }
        cells.end_row();
    }
    cells.text
}
