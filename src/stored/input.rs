//! A text file of any size, read in pieces of whole lines: packed or plain, UTF-8 or UTF-16.

use crate::error::{Error, Result};
use std::borrow::Cow;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// The rough size of a piece in bytes. It is fixed, so that sums over pieces round alike with any
/// number of threads.
const PIECE: usize = 256 << 10;
/// The most bytes that a line may have.
const LINE_LIMIT: usize = 1 << 20;

/// So many first bytes tell every kind of file apart.
const MAGIC_LENGTH: u64 = 10;
/// Files that only the Python package reads, by their first bytes, and what to do with each.
const BINARY: [(&[u8], &str); 3] = [
    (
        b"root\0",
        "is a ROOT file. The poldis command that pip installs weighs EDM4eic, EDM4hep and HepMC3 \
         trees: run pip install '.[root]' in the source of poldis. A tree of plain columns is read \
         as the text that TTree::Scan prints",
    ),
    (b"HIPO", HIPO),
    (b"HREC", HIPO),
];
const HIPO: &str = "is a HIPO file. The poldis command that pip installs weighs its bank MC::Lund: \
                    run pip install '.[hipo]' in the source of poldis";

type Bytes = Box<dyn Read + Send>;

/// What a packed file holds, however many were joined to make it. Its first bytes are the `magic`.
fn unpacked(magic: &[u8], file: impl Read + Send + 'static) -> io::Result<Bytes> {
    Ok(match magic {
        [0x1f, 0x8b, ..] => Box::new(flate2::read::MultiGzDecoder::new(file)),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => {
            Box::new(lzma_rust2::XzReader::new(io::BufReader::new(file), true))
        }
        // The second kind of start is that of a frame to be skipped, with which pzstd begins.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            Box::new(zstd::Decoder::new(file)?)
        }
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => {
            Box::new(bzip2::read::MultiBzDecoder::new(file))
        }
        _ => Box::new(file),
    })
}

/// The line without the blanks around it, DOS's end mark, and the byte-order marks of joined files.
pub fn trimmed(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}'))
}

/// Whole lines, each ending in `\n`.
pub struct Piece {
    pub first_line: usize,
    pub bytes: Vec<u8>,
    /// Whether the file ends here, and its last line had no end.
    pub is_unended: bool,
}

/// Where each line stands in `bytes`, without its end.
fn spans(bytes: &[u8]) -> impl Iterator<Item = std::ops::Range<usize>> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', bytes).map(move |end| std::mem::replace(&mut start, end + 1)..end)
}

fn count_lines(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}

impl Piece {
    /// No lines, at the top of a file.
    pub const START: Self = Self {
        first_line: 1,
        bytes: Vec::new(),
        is_unended: false,
    };

    /// Each line with its number, and without its end.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &[u8])> {
        (self.first_line..).zip(spans(&self.bytes).map(|span| &self.bytes[span]))
    }

    /// The piece as text, in which bytes that are not UTF-8 become U+FFFD.
    pub fn text(&self) -> Cow<'_, str> {
        let valid = simdutf8::basic::from_utf8(&self.bytes);
        valid.map_or_else(|_| String::from_utf8_lossy(&self.bytes), Cow::from)
    }

    /// Like [`Self::lines`], for its [`Self::text`].
    pub fn numbered<'a>(&self, text: &'a str) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        (self.first_line..).zip(spans(text.as_bytes()).map(|span| &text[span]))
    }

    /// Adds the piece that follows.
    pub fn append(&mut self, next: &Self) {
        self.bytes.extend_from_slice(&next.bytes);
        self.is_unended = next.is_unended;
    }
}

/// A reader that counts the bytes which pass through it.
struct Counting<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counting<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self(source, consumed) = self;
        let count = source.read(buffer)?;
        consumed.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

pub struct Input {
    pub path: PathBuf,
    /// The size of the file as it is stored, if that is known, and how much of it has been read.
    pub size: Option<u64>,
    pub consumed: Arc<AtomicU64>,
    reader: Bytes,
    /// The start of a line that the last piece did not finish.
    rest: Vec<u8>,
    next_line: usize,
    /// A piece that was given back.
    unread: Option<Piece>,
    /// Whether the latest piece is known to be the last.
    pub is_at_end: bool,
}

impl Input {
    /// Opens a file, or standard input if the path is `-`.
    pub fn open(path: &Path) -> Result<Self> {
        let failed = |error: io::Error| Error::file(path, format!("cannot be read: {error}"));
        let mut size = None;
        let source: Bytes = if path == Path::new("-") {
            Box::new(io::stdin())
        } else {
            let file = std::fs::File::open(path).map_err(failed)?;
            size = file.metadata().ok().map(|metadata| metadata.len());
            Box::new(file)
        };
        let consumed = Arc::new(AtomicU64::new(0));
        let mut source = Counting(source, consumed.clone());
        let mut magic = Vec::new();
        let mut start = (&mut source).take(MAGIC_LENGTH);
        start.read_to_end(&mut magic).map_err(failed)?;
        if let Some((_, cause)) = BINARY.iter().find(|binary| magic.starts_with(binary.0)) {
            return Err(Error::file(path, cause));
        }
        let whole = io::Cursor::new(magic.clone()).chain(source);
        let plain = unpacked(&magic, whole).map_err(failed)?;
        let reader = encoding_rs_io::DecodeReaderBytesBuilder::new()
            .utf8_passthru(true)
            .strip_bom(true)
            .build(plain);
        Ok(Self {
            path: path.into(),
            size: size.filter(|&size| size > 0),
            consumed,
            reader: Box::new(reader),
            rest: Vec::new(),
            next_line: 1,
            unread: None,
            is_at_end: false,
        })
    }

    /// Gives the latest piece back, so that it comes again.
    pub fn put_back(&mut self, piece: Piece) {
        self.unread = Some(piece);
    }

    pub fn next_piece(&mut self) -> Result<Option<Piece>> {
        if self.unread.is_some() {
            return Ok(self.unread.take());
        }
        let mut piece = Piece {
            first_line: self.next_line,
            ..Piece::START
        };
        Ok(self.extend(&mut piece)?.then_some(piece))
    }

    /// Appends the next piece to the one before it. Returns whether there was any.
    pub fn extend(&mut self, piece: &mut Piece) -> Result<bool> {
        if let Some(unread) = self.unread.take() {
            piece.append(&unread);
            return Ok(true);
        }
        let bytes = &mut piece.bytes;
        let start = bytes.len();
        bytes.reserve(self.rest.len() + PIECE + 1);
        bytes.append(&mut self.rest);
        loop {
            let mut portion = (&mut self.reader).take(PIECE as u64);
            let count = portion.read_to_end(bytes).map_err(|error| {
                let line = self.next_line - 1 + count_lines(&bytes[start..]);
                let cause = format!("cannot be read beyond line {line}: {error}");
                Error::file(&self.path, cause)
            })?;
            if count < PIECE {
                self.is_at_end = true;
                break;
            }
            // A last \r may be half of a \r\n, so the piece ends before it.
            if let Some(at) = memchr::memrchr2(b'\n', b'\r', &bytes[start..bytes.len() - 1]) {
                let end = start + at;
                let next = end + 1 + usize::from(bytes[end..].starts_with(b"\r\n"));
                self.rest.extend(bytes.drain(next..));
                break;
            }
            if bytes.len() - start > LINE_LIMIT {
                let cause = "the line is longer than the limit of 1 MiB";
                return Err(Error::at_line(&self.path, self.next_line, cause));
            }
        }
        if bytes.len() == start {
            return Ok(false);
        }
        if memchr::memchr(b'\r', &bytes[start..]).is_some() {
            // Both \r\n and a lone \r become \n.
            let mut previous = 0;
            bytes.retain_mut(|b| {
                let keep = !(previous == b'\r' && *b == b'\n');
                previous = *b;
                *b = if *b == b'\r' { b'\n' } else { *b };
                keep
            });
        }
        // After a blank or DOS's end mark, the last word is whole.
        piece.is_unended = bytes.last().is_some_and(|&b| b > b' ');
        if !bytes.ends_with(b"\n") {
            bytes.push(b'\n');
        }
        self.next_line += count_lines(&bytes[start..]);
        Ok(true)
    }

    /// Splits the latest piece at the byte `at`, and returns the lines from there on.
    pub fn split(&self, piece: &mut Piece, at: usize) -> Piece {
        let bytes = piece.bytes.split_off(at);
        Piece {
            first_line: self.next_line - count_lines(&bytes),
            bytes,
            is_unended: std::mem::take(&mut piece.is_unended),
        }
    }
}
