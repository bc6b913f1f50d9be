//! Finds and reads the grid files of the sets' authors. `data/README.md` describes them.

use super::grid::{Columns, Family, Nodes, PolarizedGrid};
use super::mrs::{self, MrsGrid};
use crate::error::{Error, Result};
use crate::files::text;
use crate::physics::flavours::Partons;
use crate::quoting::quoted;
use crate::sets::identity::{Identity, Origin};
use std::path::{Path, PathBuf};

/// The largest published file has 0.25 MiB.
const SIZE_LIMIT: u64 = 8 * text::MIB;
/// No published number reaches 1000.
const VALUE_LIMIT: f64 = 1e4;
const MEND: &str = "Restore the file, or remove the set's files to use the built-in set";

/// One file as its authors published it.
pub struct Published {
    /// The usual name, then others that circulate.
    names: &'static [&'static str],
    first_number: f64,
    /// [`text::fingerprint_of`] its numbers, for each form that circulates.
    fingerprints: &'static [u64],
}

const fn published(
    names: &'static [&'static str],
    first_number: f64,
    fingerprints: &'static [u64],
) -> Published {
    Published {
        names,
        first_number,
        fingerprints,
    }
}

pub const GS96_LO: [Published; 3] = [
    published(
        &["polparA.dat"],
        1.540736878,
        &[0xc13f_eecd_8933_5249, 0x7869_ef3b_a738_ed4b],
    ),
    published(&["polparB.dat"], 1.465422369, &[0xcdbe_2544_e011_5e04]),
    published(&["polparC.dat"], 1.470477550, &[0x42e9_d646_df2d_b2f2]),
];
pub const GS96_NLO: [Published; 3] = [
    published(&["polnloA.dat"], 2.698027528, &[0xef80_7151_4e35_78ef]),
    published(&["polnloB.dat"], 2.822523857, &[0x2d83_b142_b305_98d7]),
    published(&["polnloC.dat"], 3.701327032, &[0xaaff_8675_96a5_9311]),
];
pub const GRSV_LO: [Published; 2] = [
    published(
        &["STDLO.GRID", "STDLOA1.GRID"],
        1.731e-3,
        &[0x7449_36e7_bc61_aca4],
    ),
    published(
        &["VALLO.GRID", "VALLOA1.GRID"],
        1.846e-3,
        &[0xc133_e3a2_9af2_d2a1],
    ),
];
pub const GRSV_NLO: [Published; 2] = [
    published(
        &["STDNLO.GRID", "STDNLOA1.GRID"],
        1.040e-3,
        &[0x0408_1345_a353_6aad],
    ),
    published(
        &["VALNLO.GRID", "VALNLOA1.GRID"],
        9.740e-4,
        &[0x4a5c_5373_ed0a_9e89],
    ),
];
pub const MRSA: [Published; 1] = [published(
    &["MRSa1.dat", "for020.dat", "ftn20"],
    0.00341,
    &[0x748b_c8bf_b5c4_d13c],
)];

/// The number of Q² nodes in the later GRSV release, and the places of the four that it added.
const LATER_Q2_NODES: usize = 25;
const ADDED_Q2_NODES: [usize; 4] = [1, 2, 5, 7];

/// The working directory, then those of POLDIS_DATA.
pub fn directories() -> Vec<PathBuf> {
    let listed = std::env::var_os("POLDIS_DATA").unwrap_or_default();
    let listed = std::env::split_paths(&listed).filter(|path| !path.as_os_str().is_empty());
    [PathBuf::from(".")].into_iter().chain(listed).collect()
}

impl Published {
    /// Finds the file in any letter case. A dangling link counts, and is refused when it is read.
    fn find(&self, directories: &[PathBuf]) -> Option<PathBuf> {
        let in_directory = |directory: &PathBuf, name: &str| {
            let exact = directory.join(name);
            if exact.symlink_metadata().is_ok() {
                return Some(exact);
            }
            let entries = std::fs::read_dir(directory).ok()?.flatten();
            entries
                .filter(|entry| entry.file_name().eq_ignore_ascii_case(name))
                .map(|entry| entry.path())
                .min()
        };
        let any_name = |directory| self.names.iter().find_map(|n| in_directory(directory, n));
        directories.iter().find_map(any_name)
    }

    fn starts_with(&self, number: f64) -> bool {
        // Sets differ by 0.3% and more, and a file may have been saved with fewer digits.
        (number / self.first_number - 1.0).abs() < 3e-4
    }
}

/// All the files of a set, or none.
fn find_all(files: &[Published], directories: &[PathBuf]) -> Result<Option<Vec<PathBuf>>> {
    let found: Vec<Option<PathBuf>> = files.iter().map(|file| file.find(directories)).collect();
    let missing: Vec<&str> = files
        .iter()
        .zip(&found)
        .filter(|(_, path)| path.is_none())
        .map(|(file, _)| file.names[0])
        .collect();
    match found.iter().flatten().next() {
        Some(present) if !missing.is_empty() => Err(Error::file(
            present,
            format!(
                "this grid file is present, but not {}. Put the missing ones in the working \
                 directory or a directory of POLDIS_DATA, or remove the set's files to use the \
                 built-in set",
                missing.join(" and ")
            ),
        )),
        _ => Ok(found.into_iter().collect()),
    }
}

/// The fields of a line. They are parted by blanks, or touch where one starts with its sign.
fn fields(line: &str) -> Vec<&str> {
    let mut fields = Vec::new();
    for word in line.split_whitespace() {
        let mut start = 0;
        for (at, pair) in word.as_bytes().windows(2).enumerate() {
            if matches!(pair, [b'0'..=b'9' | b'.', b'-' | b'+']) {
                fields.push(&word[start..=at]);
                start = at + 1;
            }
        }
        fields.push(&word[start..]);
    }
    fields
}

/// The numbers of one line of a grid file.
struct GridRow {
    line: usize,
    numbers: Vec<f64>,
}

struct GridFile<'a> {
    path: &'a Path,
    rows: Vec<GridRow>,
}

impl<'a> GridFile<'a> {
    /// `shapes` lists the (columns, rows) that the file may have.
    pub fn parse(path: &'a Path, content: &str, shapes: &[(usize, usize)]) -> Result<Self> {
        let Some((_, first)) = text::lines(content).next() else {
            return Err(Error::at_line(path, 1, "the file is empty"));
        };
        let columns = fields(first).len();
        let shape = shapes.iter().find(|shape| shape.0 == columns);
        let (columns, count) = *shape.unwrap_or(&shapes[0]);
        let mut rows = Vec::with_capacity(count);
        let mut lines = text::lines(content).peekable();
        while let Some((line, written)) = lines.next() {
            let fault = |message: String| Err(Error::at_line(path, line, message));
            let words = fields(written);
            let mut numbers = Vec::with_capacity(columns);
            for word in &words {
                // Fortran would supply a missing decimal point from its format, and we would not.
                match text::number(word)
                    .filter(|&v| v.abs() < VALUE_LIMIT && (word.contains('.') || v == 0.0))
                {
                    Some(value) => numbers.push(value),
                    None => return fault(format!("{} is not a number of this grid", quoted(word))),
                }
            }
            if rows.len() == count {
                return fault(format!("this set's file has only {count} lines of numbers"));
            }
            let found = numbers.len();
            if found != columns {
                return fault(format!(
                    "{found} numbers, where this set's file has {columns}"
                ));
            }
            if lines.peek().is_none()
                && content.ends_with(words[columns - 1])
                && last_is_cut(&words)
            {
                return fault("the file ends in the middle of a number".into());
            }
            rows.push(GridRow { line, numbers });
        }
        if rows.len() < count {
            let message = format!(
                "the file ends here, after {} of its {count} lines of numbers",
                rows.len()
            );
            let line = rows.last().map_or(1, |row| row.line);
            return Err(Error::at_line(path, line, message));
        }
        Ok(Self { path, rows })
    }

    fn fault(&self, row: usize, message: impl std::fmt::Display) -> Error {
        Error::at_line(self.path, self.rows[row].line, message)
    }

    /// Refuses a file whose first number, as its authors would store it, is not `expected`'s.
    fn identify(&self, first_number: f64, expected: &Published) -> Result<()> {
        if expected.starts_with(first_number) {
            return Ok(());
        }
        let all = [&GS96_LO[..], &GS96_NLO, &GRSV_LO, &GRSV_NLO, &MRSA];
        let mut all = all.into_iter().flatten();
        let other = all.find(|file| file.starts_with(first_number));
        let other = other.map_or("another set's file, or a damaged one", |file| file.names[0]);
        let name = expected.names[0];
        let number = expected.first_number;
        let own = self.rows[0].numbers[0];
        let message =
            format!("{name} starts with {number}, and this file with {own}: it is {other}");
        Err(self.fault(0, message))
    }

    fn fingerprint(&self) -> u64 {
        text::fingerprint_of(self.rows.iter().flat_map(|row| &row.numbers).copied())
    }

    /// x·Δf over the weights, by `[x][Q²]`, from a file of Gehrmann and Stirling.
    pub fn gs(&self, nodes: &Nodes, expected: &Published) -> Result<Vec<Columns>> {
        let first = self.rows[0].numbers[0];
        // The polparA.dat of clasdis holds plain x·Δf, a thousand times smaller at the first node.
        let plain = first < 0.1;
        let reduced = |ix, columns| match plain {
            true => nodes.reduce(ix, columns),
            false => columns,
        };
        self.identify(reduced(0, [first; 6])[0], expected)?;
        let mut values = Vec::new();
        for ix in 0..nodes.x.len() {
            for iq in 0..nodes.q2.len() {
                let row = iq * nodes.x.len() + ix;
                let r = &self.rows[row].numbers;
                // Leading order has no column for Δd̄.
                let columns = [r[0], r[1], r[3], r[r.len() - 2], r[r.len() - 1], r[2]];
                if ix + 1 == nodes.x.len() && columns != [0.0; 6] {
                    let message =
                        "this line is for x = 1 and must be all zeros: lines are out of place";
                    return Err(self.fault(row, message));
                }
                values.push(reduced(ix, columns));
            }
        }
        Ok(values)
    }

    /// The same from a file of GRSV. The later release is cut down to the first, so that both give
    /// the same numbers.
    pub fn grsv(&mut self, nodes: &Nodes, expected: &Published) -> Result<Vec<Columns>> {
        self.identify(self.rows[0].numbers[0], expected)?;
        let [(first_columns, _), (later_columns, _)] = GRSV_SHAPES;
        if self.rows[0].numbers.len() == later_columns {
            let mut is_added = (0..).map(|k| ADDED_Q2_NODES.contains(&(k % LATER_Q2_NODES)));
            self.rows.retain(|_| is_added.next() == Some(false));
            for row in &mut self.rows {
                row.numbers.truncate(first_columns);
            }
        }
        let node = |(k, GridRow { numbers: r, .. }): (usize, &GridRow)| {
            nodes.reduce(k / nodes.q2.len(), [r[0], r[1], r[2], r[2], r[3], r[4]])
        };
        let below_one = self.rows.iter().enumerate().map(node);
        Ok(below_one.chain(vec![[0.0; 6]; nodes.q2.len()]).collect())
    }

    pub fn mrs(&self) -> Result<MrsGrid> {
        self.identify(self.rows[0].numbers[0], &MRSA[0])?;
        /// The file's column for each density of [`Partons`].
        const COLUMNS: [usize; 8] = [0, 1, 3, 7, 6, 4, 5, 2];
        let partons = |row: usize| COLUMNS.map(|column| self.rows[row].numbers[column]);
        for row in 0..(mrs::TENTH + 1) * mrs::Q2_NODES {
            let densities = partons(row);
            if (0..densities.len()).any(|k| k != mrs::BOTTOM && densities[k] <= 0.0) {
                return Err(self.fault(row, "a density at x <= 0.1 is not positive"));
            }
        }
        Ok(MrsGrid::new(|ix, iq| {
            Partons::from(partons(ix * mrs::Q2_NODES + iq))
        }))
    }
}

/// Whether the last field has fewer digits than all the others, which share a format.
fn last_is_cut(words: &[&str]) -> bool {
    let digits = |word: &&str| word.split_once('.').map_or(0, |(_, tail)| tail.len());
    let last = &words[words.len() - 1];
    let others = &words[..words.len() - 1];
    others.iter().all(|word| digits(word) == digits(&others[0]))
        && digits(last) < digits(&others[0])
}

/// Reads each of a set's files with `convert`, if they are present, and says so in `identity`.
fn read_all<T>(
    files: &[Published],
    directories: &[PathBuf],
    shapes: &[(usize, usize)],
    identity: &mut Identity,
    convert: impl Fn(&mut GridFile, &Published) -> Result<T>,
) -> Result<Option<Vec<T>>> {
    let Some(paths) = find_all(files, directories)? else {
        return Ok(None);
    };
    let mut converted = Vec::new();
    let mut fingerprints = Vec::new();
    let mut differing = Vec::new();
    for (path, file) in paths.iter().zip(files) {
        let read = || {
            let mut grid = GridFile::parse(path, &text::read(path, SIZE_LIMIT)?, shapes)?;
            Ok((convert(&mut grid, file)?, grid.fingerprint()))
        };
        let (values, fingerprint) = read().map_err(|error: Error| error.with_mend(MEND))?;
        differing.extend((!file.fingerprints.contains(&fingerprint)).then_some(file.names[0]));
        converted.push(values);
        fingerprints.extend(fingerprint.to_le_bytes());
    }
    if !differing.is_empty() {
        identity.caveats.push(format!(
            "WARNING: what is in {} DIFFERS from the published file, and is used as it is",
            differing.join(", ")
        ));
    }
    let shown: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
    identity.origin = Origin::AuthorsFiles;
    identity.place = Some(shown.join(", "));
    identity.fingerprint = text::fingerprint(fingerprints);
    Ok(Some(converted))
}

// The (columns, rows) that each kind of file may have.
pub const GS_LO_SHAPE: [(usize, usize); 1] = [(5, 3020)];
pub const GS_NLO_SHAPE: [(usize, usize); 1] = [(6, 3020)];
pub const GRSV_SHAPES: [(usize, usize); 2] = [(5, 861), (8, 1025)];
pub const MRS_SHAPE: [(usize, usize); 1] = [(8, 874)];

pub fn polarized(
    family: Family,
    files: &[Published],
    shapes: &[(usize, usize)],
    directories: &[PathBuf],
    identity: &mut Identity,
) -> Result<Option<PolarizedGrid>> {
    let nodes = Nodes::of(family);
    let convert = |grid: &mut GridFile, file: &Published| match family {
        Family::Gs => grid.gs(&nodes, file),
        Family::Grsv => grid.grsv(&nodes, file),
    };
    let subsets = read_all(files, directories, shapes, identity, convert)?;
    let count = nodes.q2.len();
    Ok(subsets.map(|subsets| {
        PolarizedGrid::new(nodes, subsets.len(), |subset, ix, iq| {
            subsets[subset][ix * count + iq]
        })
    }))
}

pub fn mrsa(directories: &[PathBuf], identity: &mut Identity) -> Result<Option<MrsGrid>> {
    let grids = read_all(&MRSA, directories, &MRS_SHAPE, identity, |grid, _| {
        grid.mrs()
    })?;
    Ok(grids.and_then(|mut grids| grids.pop()))
}
