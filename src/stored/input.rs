//! A text file of any size, read in pieces of whole lines: gzip or plain, UTF-8 or UTF-16.

use crate::error::{Error, Result};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Bytes in a piece, about. It is fixed, so that sums over pieces round alike with any number of threads.
const PIECE: usize = 256 << 10;
/// Bytes in a line.
const LINE_LIMIT: usize = 1 << 20;

/// Whole lines, each ending in `\n`.
pub struct Piece {
    pub first_line: usize,
    pub bytes: Vec<u8>,
}

impl Piece {
    /// Each line with its number, and without its end.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &[u8])> {
        (self.first_line..).zip(self.bytes.split_inclusive(|&b| b == b'\n').map(|line| &line[..line.len() - 1]))
    }
}

struct Counting<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counting<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = self.1.fetch_add(count as u64, Ordering::Relaxed))
    }
}

pub struct Input {
    pub path: PathBuf,
    /// Of the file as it is stored, if that is known, and how much of it has been read.
    pub size: Option<u64>,
    pub consumed: Arc<AtomicU64>,
    reader: Box<dyn Read + Send>,
    /// The start of a line that the last piece did not finish.
    rest: Vec<u8>,
    next_line: usize,
}

impl Input {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        let failed = |error: io::Error| Error::file(path, format!("cannot be read: {error}"));
        let (source, size): (Box<dyn Read + Send>, _) = if path == Path::new("-") {
            (Box::new(io::stdin()), None)
        } else {
            let file = std::fs::File::open(path).map_err(failed)?;
            let size = file.metadata().ok().map(|metadata| metadata.len()).filter(|&size| size > 0);
            (Box::new(file), size)
        };
        let consumed = Arc::new(AtomicU64::new(0));
        let (mut source, mut magic) = (Counting(source, consumed.clone()), Vec::new());
        (&mut source).take(2).read_to_end(&mut magic).map_err(failed)?;
        let (is_gzip, source) = (magic == [0x1f, 0x8b], io::Cursor::new(magic).chain(source));
        let plain: Box<dyn Read + Send> =
            if is_gzip { Box::new(flate2::read::MultiGzDecoder::new(source)) } else { Box::new(source) };
        let reader = encoding_rs_io::DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(plain);
        Ok(Self { path: path.into(), size, consumed, reader: Box::new(reader), rest: Vec::new(), next_line: 1 })
    }

    pub fn next_piece(&mut self) -> Result<Option<Piece>> {
        let mut bytes = std::mem::take(&mut self.rest);
        loop {
            let count = (&mut self.reader).take(PIECE as u64).read_to_end(&mut bytes).map_err(|error| {
                Error::file(&self.path, format!("cannot be read beyond line {}: {error}", self.next_line - 1))
            })?;
            if count < PIECE {
                break;
            }
            // A last \r may be half of a \r\n, so the piece ends before it.
            if let Some(end) = bytes[..bytes.len() - 1].iter().rposition(|&b| b == b'\n' || b == b'\r') {
                self.rest = bytes.split_off(end + 1 + usize::from(bytes[end..].starts_with(b"\r\n")));
                break;
            }
            if bytes.len() > LINE_LIMIT {
                return Err(Error::at_line(&self.path, self.next_line, "the line is longer than the limit of 1 MiB"));
            }
        }
        if bytes.contains(&b'\r') {
            let mut previous = 0;
            bytes.retain_mut(|b| {
                let keep = (std::mem::replace(&mut previous, *b), *b) != (b'\r', b'\n');
                *b = if *b == b'\r' { b'\n' } else { *b };
                keep
            });
        }
        if bytes.last().is_some_and(|&b| b != b'\n') {
            bytes.push(b'\n');
        }
        let first_line = self.next_line;
        self.next_line += bytes.iter().filter(|&&b| b == b'\n').count();
        Ok((!bytes.is_empty()).then_some(Piece { first_line, bytes }))
    }
}
