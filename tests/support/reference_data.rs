//! Other people's files, which tests read from `../shared` (or POLDIS_SHARED) where it exists.

use std::io::Write;
use std::path::{Path, PathBuf};

/// Tells of a skipped test. It writes past the test harness, which hides what passing tests print.
pub fn skipped(reason: &str) {
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    std::io::stderr()
        .write_all(format!("SKIPPED {test}: {reason}\n").as_bytes())
        .unwrap();
}

/// The path of a reference file. Without the reference data, says that the test is skipped.
pub fn shared(name: &str) -> Option<PathBuf> {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let root = std::env::var_os("POLDIS_SHARED").map_or_else(beside, PathBuf::from);
    if !root.join("expected").is_dir() {
        skipped(&format!("it needs {name} from ../shared, which is absent"));
        return None;
    }
    Some(root.join(name).canonicalize().unwrap())
}

/// A row of a table: its words, joined, and its numbers.
pub struct Row {
    pub label: String,
    pub numbers: Vec<f64>,
}

/// The rows below the header of a reference table.
pub fn shared_table(name: &str) -> Option<Vec<Row>> {
    let text = std::fs::read_to_string(shared(name)?).unwrap();
    let row = |line: &str| {
        let words: Vec<&str> = line
            .split_whitespace()
            .filter(|word| word.parse::<f64>().is_err())
            .collect();
        let numbers = line
            .split_whitespace()
            .filter_map(|word| word.parse().ok())
            .collect();
        Row {
            label: words.join(" "),
            numbers,
        }
    };
    let rows: Vec<Row> = text
        .lines()
        .filter(|line| !line.starts_with('#'))
        .skip(1)
        .map(row)
        .collect();
    assert!(!rows.is_empty(), "{name} has no rows");
    Some(rows)
}
