//! The numbers in a generator's line of text.

use super::record::Fault;
use crate::files::text;
use crate::quoting::quoted;

#[cold]
fn unreadable(word: Option<&str>, what: &str, kind: &str) -> Fault {
    Fault::Unreadable(match word {
        Some(word) => format!("{what} is {}, which is not {kind}", quoted(word)),
        None => format!("{what} is missing"),
    })
}

/// The word as a number. It may be NaN or infinite, which is for the weigher to turn down.
#[inline]
pub fn real(word: Option<&str>, what: &str) -> Result<f64, Fault> {
    let value = word.and_then(|word| word.parse().ok().or_else(|| text::number(word)));
    value.ok_or_else(|| unreadable(word, what, "a number"))
}

/// The word as a whole number, which some writers end with a decimal point.
#[inline]
pub fn whole(word: Option<&str>, what: &str) -> Result<i32, Fault> {
    let plain = word.and_then(|word| word.parse().ok());
    plain.map_or_else(|| pointed_whole(word, what), Ok)
}

#[cold]
fn pointed_whole(word: Option<&str>, what: &str) -> Result<i32, Fault> {
    match word.and_then(text::number) {
        Some(value) if f64::from(value as i32) == value => Ok(value as i32),
        _ => Err(unreadable(word, what, "a whole number")),
    }
}

pub fn event_number(word: Option<&str>) -> Result<i64, Fault> {
    word.and_then(|word| word.parse().ok())
        .ok_or_else(|| unreadable(word, "the event's number", "a whole number"))
}

/// The number of the event with these lines, which is the second word in HepMC and in eic-smear.
pub fn number_of_event(lines: &[&str]) -> Option<i64> {
    event_number(lines[0].split_ascii_whitespace().nth(1)).ok()
}

/// A particle's p_x, p_y, p_z, E and m, from the next five words.
pub fn momentum<'a>(mut words: impl Iterator<Item = &'a str>) -> Result<[f64; 5], Fault> {
    let mut values = [0.0; 5];
    for value in &mut values {
        *value = real(words.next(), "a particle's momentum")?;
    }
    Ok(values)
}

/// Takes the first word off the text, as a number. It is one pass over the usual ones.
#[inline]
pub fn first_real(text: &mut &str, what: &str) -> Result<f64, Fault> {
    *text = text.trim_ascii_start();
    text::take_number(text).map_or_else(|| real(first_word(text), what), Ok)
}

/// The next `N` words of the text, as numbers.
pub fn reals<const N: usize>(mut text: &str, what: &str) -> Result<[f64; N], Fault> {
    let mut values = [0.0; N];
    for value in &mut values {
        *value = first_real(&mut text, what)?;
    }
    Ok(values)
}

/// Takes the first word off the text, as a whole number. It is one pass over the usual digits.
#[inline(always)]
pub fn first_whole(text: &mut &str, what: &str) -> Result<i32, Fault> {
    /// So many digits cannot overflow.
    const SAFE_DIGITS: usize = 9;
    let (sign, digits) = text
        .strip_prefix('-')
        .map_or((1, *text), |digits| (-1, digits));
    let mut value = 0;
    for (length, byte) in digits.bytes().enumerate().take(SAFE_DIGITS) {
        match byte {
            b'0'..=b'9' => value = 10 * value + i32::from(byte - b'0'),
            b' ' if length > 0 => {
                *text = &digits[length + 1..];
                return Ok(sign * value);
            }
            _ => break,
        }
    }
    whole(first_word(text), what)
}

/// Takes the first word off the text, which is part of one line.
#[inline]
pub fn first_word<'a>(text: &mut &'a str) -> Option<&'a str> {
    let rest = text.trim_ascii_start();
    let end = memchr::memchr3(b' ', b'\t', b'\r', rest.as_bytes());
    let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
    *text = after;
    Some(word).filter(|word| !word.is_empty())
}

/// The text before the last word, and that word.
#[inline]
pub fn last_word(text: &str) -> (&str, Option<&str>) {
    let text = text.trim_ascii_end();
    let blank = text.bytes().rposition(|b| b.is_ascii_whitespace());
    let (rest, word) = text.split_at(blank.map_or(0, |at| at + 1));
    (rest, Some(word).filter(|word| !word.is_empty()))
}
