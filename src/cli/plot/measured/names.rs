//! What the names of columns mean.

use super::scale;
use crate::quoting::quoted;

/// The names of Bjorken's x, in the form that [`key`] gives.
pub const X: [&str; 9] = [
    "x",
    "xb",
    "xbj",
    "xbjorken",
    "xmean",
    "meanx",
    "meannamex",
    "xavg",
    "xave",
];

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum SourceKind {
    Statistical,
    Systematic,
    SystematicTotal,
    Total,
    Unspecified,
}

/// A name without case, punctuation, TeX's fonts or a unit in brackets: `$A_1^{\rm p}$` is `a1p`.
pub fn key(name: &str) -> String {
    let bare = name.split('[').next().unwrap_or("");
    let mut name = bare.to_lowercase().replace('²', "2").replace('₁', "1");
    for command in [
        "\\mathrm", "\\textrm", "\\text", "\\rm", "\\langle", "\\rangle", "\\left", "\\right",
    ] {
        name = name.replace(command, "");
    }
    name.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Whether the name is of the asymmetry whose key starts with `quantity`. Older tables say
/// ASYM(NAME=A1) and ASYM(LL).
pub fn is_quantity(name: &str, quantity: &str) -> bool {
    let key = key(name);
    let bare = key.trim_start_matches("asym").trim_start_matches("name");
    let is_it = bare.starts_with(quantity) || (quantity == "all" && bare == "ll");
    is_it && !scale::is_compound(name)
}

/// The kind of an error with this label.
pub fn kind(label: &str) -> SourceKind {
    let key = key(label);
    let [statistical, systematic, total] = ["stat", "sys", "tot"].map(|word| key.contains(word));
    match (statistical, systematic, total) {
        // As in "sys,MC stat".
        (true, true, false) if key.starts_with("sys") && !label.contains(['+', '⊕']) => {
            SourceKind::Systematic
        }
        (true, true, _) | (false, false, true) => SourceKind::Total,
        (true, false, _) => SourceKind::Statistical,
        (false, true, true) => SourceKind::SystematicTotal,
        (false, true, false) => SourceKind::Systematic,
        (false, false, false) => SourceKind::Unspecified,
    }
}

/// The sides of a bin or of an error, as places in a pair.
pub const LOWER: usize = 0;
pub const UPPER: usize = 1;

/// A name without its mark of the [`LOWER`] or the [`UPPER`] side, and that side.
pub fn side(name: &str) -> (&str, Option<usize>) {
    const MARKS: [&[&str]; 2] = [
        &[
            "-", "\u{2212}", "minus", "lower", "low", "lo", "down", "dn", "min",
        ],
        &["+", "plus", "upper", "high", "hi", "up", "max"],
    ];
    let lower = name.to_ascii_lowercase();
    let whole = lower.trim_end_matches([')', '}']);
    let separators = [' ', '_', '-', '.', '(', '{', '^'];
    if whole.contains("+-") || whole.contains("+/-") {
        return (name, None);
    }
    for (side, marks) in MARKS.into_iter().enumerate() {
        let unmarked = marks.iter().find_map(|mark| whole.strip_suffix(mark));
        if let Some(rest) = unmarked.filter(|rest| !rest.is_empty()) {
            return (name[..rest.len()].trim_end_matches(separators), Some(side));
        }
        if let Some(rest) = name.strip_prefix(marks[0]) {
            return (rest.trim_start(), Some(side));
        }
    }
    (name, None)
}

/// Whether a column of a plain table is an error of the value whose key is `value`. `others` are
/// the keys of all columns, since `stat_g1` belongs to `g1`.
pub fn is_error(name: &str, value: &str, others: &[String]) -> bool {
    const MARKERS: &str = "stat statistical sys syst systematic systematics systot systotal tot \
        total err error errors unc uncert uncertainty std stddev";
    const FILLERS: &str = "u uncor uncorr uncorrelated c cor corr correlated d delta e sigma";
    let whole = key(name);
    // Plotting programs call the value y, unless that is the lepton's.
    let y = if others.iter().any(|other| other == "y") {
        value
    } else {
        "y"
    };
    let subjects = [
        value,
        if value.starts_with("a1") { "a1" } else { value },
        "value",
        y,
    ];
    let is_short = ["d", "e", "delta", "sigma"]
        .iter()
        .any(|p| whole.strip_prefix(p).is_some_and(|s| subjects.contains(&s)));
    let mut rest = whole.as_str();
    let mut marked = false;
    let words = || MARKERS.split(' ').chain(FILLERS.split(' ')).chain(subjects);
    while let Some(word) = words()
        .filter(|word| !word.is_empty() && rest.starts_with(*word))
        .max_by_key(|word| word.len())
    {
        rest = &rest[word.len()..];
        marked |= MARKERS.split(' ').any(|marker| marker == word);
    }
    // "sys_lumi" and "sys2" are parts of the systematic error.
    let end = name.find(|c: char| !c.is_alphabetic());
    let (first, tail) = name.split_at(end.unwrap_or(name.len()));
    let is_part = ["sys", "syst"].contains(&key(first).as_str()) && !others.contains(&key(tail));
    is_short || (marked && rest.is_empty()) || is_part
}

pub fn shortened(text: &str) -> String {
    let start: String = text.chars().take(60).collect();
    if start.len() < text.len() {
        start + "..."
    } else {
        start
    }
}

pub fn list<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| quoted(name)).collect();
    if names.is_empty() {
        "none".into()
    } else {
        names.join(", ")
    }
}
