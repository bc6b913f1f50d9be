//! Text as users save it: encodings, line ends and Fortran's ways to write a number.

use crate::error::{Error, Result};
use std::hash::Hasher;
use std::io::Read;
use std::path::Path;

pub const MIB: u64 = 1 << 20;

/// Reads a text file of at most `limit` bytes. Its lines end in `\n` afterwards.
pub fn read(path: &Path, limit: u64) -> Result<String> {
    let failed = |e: std::io::Error| Error::file(path, format!("cannot be read: {e}"));
    let metadata = std::fs::metadata(path).map_err(failed)?;
    if !metadata.is_file() {
        return Err(Error::file(path, "is not a regular file"));
    }
    if metadata.len() > limit {
        let size = metadata.len();
        let mib = limit / MIB;
        let message =
            format!("is too large: {size} bytes, and the limit for such a file is {mib} MiB");
        return Err(Error::file(path, message));
    }
    crate::memory::require(
        2 * metadata.len() as usize,
        &format!("the text of {}", path.display()),
    )?;
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    let file = std::fs::File::open(path).map_err(failed)?;
    file.take(limit).read_to_end(&mut bytes).map_err(failed)?;
    Ok(match String::from_utf8(bytes) {
        // Most files need no change, and so no copy.
        Ok(text) if !text.starts_with('\u{feff}') => with_plain_ends(text),
        Ok(text) => decode(text.as_bytes()),
        Err(error) => decode(error.as_bytes()),
    })
}

/// Decodes UTF-8, or UTF-16 if a byte-order mark says so. Other bytes can only be in comments and
/// names, so they become U+FFFD instead of an error.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = rest.chunks_exact(2).map(|b| unit([b[0], b[1]])).collect();
        String::from_utf16_lossy(&units)
    };
    with_plain_ends(match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            // The strict check is much the faster.
            str::from_utf8(rest)
                .map_or_else(|_| String::from_utf8_lossy(rest).into_owned(), String::from)
        }
    })
}

fn with_plain_ends(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS ends a text file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    text
}

/// The lines that are not blank, each with its number from 1.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty())
}

/// A finite number, in Fortran's spellings too: `1.5D-3`, `-.5`, and `1.5-103` or `0.2+002`,
/// whose E gave way to a third digit.
pub fn number(word: &str) -> Option<f64> {
    let value = word.parse::<f64>().ok().or_else(|| {
        let mut plain = word.replace(['d', 'D'], "e").replace('\u{2212}', "-");
        if let Some([digit, b'+' | b'-', b'0'..=b'3', tens, ones]) = plain.as_bytes().last_chunk()
            && [digit, tens, ones].into_iter().all(u8::is_ascii_digit)
            && plain.contains('.')
        {
            plain.insert(plain.len() - 4, 'e');
        }
        plain.parse().ok()
    })?;
    value.is_finite().then_some(value)
}

/// Takes the first word off the `text` if it is a number in the usual spelling, or NaN or infinite.
/// That is one pass over the digits, for files with millions of numbers.
#[inline]
pub fn take_number(text: &mut &str) -> Option<f64> {
    let (value, length) = fast_float2::parse_partial(*text).ok()?;
    let rest = &text[length..];
    let ends_word = rest.as_bytes().first().is_none_or(u8::is_ascii_whitespace);
    ends_word.then(|| {
        *text = rest;
        value
    })
}

/// FNV-1a, which results files store: the same on every machine and in every release.
pub fn fingerprint(bytes: impl IntoIterator<Item = u8>) -> u64 {
    let mut hasher = fnv::FnvHasher::default();
    bytes.into_iter().for_each(|byte| hasher.write(&[byte]));
    hasher.finish()
}

/// [`fingerprint`] of a list of numbers. The sign of zero does not count.
pub fn fingerprint_of(numbers: impl IntoIterator<Item = f64>) -> u64 {
    fingerprint(numbers.into_iter().flat_map(|v| (v + 0.0).to_le_bytes()))
}

/// The value of an environment variable, unless it is unset or blank.
pub fn variable(name: &str) -> Option<String> {
    let value = std::env::var_os(name)?.to_string_lossy().trim().to_owned();
    (!value.is_empty()).then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_fortran_numbers() {
        for (word, value) in [
            ("1.5D-3", 1.5e-3),
            ("-.5", -0.5),
            ("+2d0", 2.0),
            ("1.5-103", 1.5e-103),
            ("0.2+002", 20.0),
            ("\u{2212}4.", -4.0),
        ] {
            assert_eq!(number(word), Some(value), "{word}");
        }
        for word in [
            "", "nan", "inf", "1e999", "1,5", "1.2.3", "****", "1-100", "0.5-1",
        ] {
            assert_eq!(number(word), None, "{word}");
        }
    }

    #[test]
    fn the_short_way_gives_the_same_bits() {
        let mut random = crate::testing::Random::new(5);
        for _ in 0..20_000 {
            let decimals = random.below(18);
            let mantissa = random.uniform(-10.0, 10.0);
            let word = format!("{mantissa:.decimals$}e{:+03}", random.below(80) as i32 - 40);
            let [found, expected] = [take_number(&mut word.as_str()), word.parse().ok()];
            assert_eq!(
                found.unwrap().to_bits(),
                expected.unwrap().to_bits(),
                "{word}"
            );
        }
    }

    #[test]
    fn a_number_is_taken_only_if_it_is_a_whole_word() {
        let mut text = "-4.06060000e-04\t2";
        assert_eq!(take_number(&mut text), Some(-4.0606e-4));
        assert_eq!(text, "\t2");
        for word in ["", "-", "1.x0e+00", "1.00e+0x", "1.5D-3", "1.5-103", "1,5"] {
            let mut text = word;
            assert_eq!((take_number(&mut text), text), (None, word));
        }
    }

    #[test]
    fn decodes_marks_and_line_ends() {
        assert_eq!(decode(b"\xef\xbb\xbfa\r\nb\rc\x1a"), "a\nb\nc");
        assert_eq!(decode(b"\xff\xfea\0\r\0\n\0"), "a\n");
        assert_eq!(decode(b"\xfe\xff\0a"), "a");
    }

    #[test]
    fn fingerprint_is_the_published_fnv_1a() {
        assert_eq!(fingerprint(*b"foobar"), 0x8594_4171_f739_67e8);
        let bytes = [1.5f64, 0.0, -2.0].map(f64::to_le_bytes).concat();
        assert_eq!(fingerprint_of([1.5, -0.0, -2.0]), fingerprint(bytes));
    }
}
