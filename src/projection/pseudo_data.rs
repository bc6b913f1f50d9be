//! One outcome that the experiment could have, for those who fit.

use super::{Projection, Row};
use crate::error::{Error, Result};
use crate::files::atomic::{AtomicFile, unwritable};
use crate::quoting::printable;
use crate::sample::estimate::Quantity;
use oorandom::Rand64;
use std::f64::consts::TAU;
use std::fmt::{self, Write};
use std::io::Write as _;
use std::path::Path;

const MEASURED: [Quantity; 2] = [Quantity::ALl, Quantity::A1];

/// A bin, with the values of A_LL and A_1 that were measured in it.
struct Measurement<'a> {
    row: Row<'a>,
    values: [f64; 2],
}

/// A standard normal deviate, by Box and Muller's method.
fn normal(random: &mut Rand64) -> f64 {
    let radius = (-2.0 * (1.0 - random.rand_float()).ln()).sqrt();
    radius * (TAU * random.rand_float()).cos()
}

/// A number that YAML 1.1 reads as one too: with a point, and a sign in its exponent.
fn yaml_number(value: f64) -> String {
    let text = format!("{value:.9e}");
    if text.contains("e-") {
        text
    } else {
        text.replace('e', "e+")
    }
}

/// Any text as a YAML string, since JSON's strings are YAML's.
fn yaml_text(text: &str) -> String {
    serde_json::Value::from(printable(text)).to_string()
}

impl Projection {
    /// Each bin's asymmetries of one `subset`, moved by their expected errors. A_LL and A_1 are one
    /// measurement, and so move together.
    fn measure(&self, subset: usize, seed: u64) -> Vec<Measurement<'_>> {
        let mut random = Rand64::new(seed.into());
        let measure = |row| {
            let row: Row = row;
            let pull = normal(&mut random);
            let moved =
                |own| row.tally.means(own)[subset] + pull * row.expected_errors[own as usize];
            let values = MEASURED.map(moved);
            Measurement { row, values }
        };
        self.rows().into_iter().map(measure).collect()
    }

    /// What the numbers are, and every reason to distrust them.
    fn comments(&self, subset: usize, seed: u64) -> Vec<String> {
        let results = &self.results;
        let mut lines = vec![
            format!("Pseudo-data from poldis, with the seed {seed}. They are no measurement."),
            format!(
                "{}, subset {}; {}",
                results.conditions.polarized,
                results.subsets[subset],
                results.caption()
            ),
            format!("{}; {}", self.entries(), self.describe()),
            "The errors are the expected statistical ones. The bins are drawn independently."
                .into(),
        ];
        lines.extend(results.cuts.iter().filter(|cuts| !cuts.is_empty()).cloned());
        lines.extend(results.banners().into_iter().chain(self.remarks()));
        lines
    }

    fn write_csv(&self, f: &mut String, bins: &[Measurement]) -> fmt::Result {
        for name in self.names() {
            write!(f, "{name}_from,{name}_to,")?;
        }
        writeln!(f, "x,q2,y,d,a_ll,a_ll_stat,a_1,a_1_stat")?;
        for Measurement { row, values } in bins {
            let measured = [0, 1].map(|k| [values[k], row.expected_errors[k]]);
            let numbers = [
                row.edges.as_flattened(),
                &row.means,
                measured.as_flattened(),
            ]
            .concat();
            let cells: Vec<_> = numbers.iter().map(|number| format!("{number:?}")).collect();
            writeln!(f, "{}", cells.join(","))?;
        }
        Ok(())
    }

    /// A data file of a HEPData record.
    fn write_yaml(&self, f: &mut String, bins: &[Measurement]) -> fmt::Result {
        let names = self.names();
        writeln!(f, "independent_variables:")?;
        let means = ["x", "q2", "y"];
        let unbinned = means
            .into_iter()
            .filter(|mean| !names.iter().any(|name| name == mean));
        for (axis, name) in names.iter().map(String::as_str).chain(unbinned).enumerate() {
            writeln!(f, "- header: {{name: {}}}\n  values:", yaml_text(name))?;
            for Measurement { row, .. } in bins {
                let mean = means
                    .iter()
                    .position(|&own| own == name)
                    .map(|k| row.means[k]);
                let edges = row.edges.get(axis).map(|edges| edges.map(yaml_number));
                let mean = mean.map(|mean| format!("value: {}", yaml_number(mean)));
                let edges = edges.map(|[low, high]| format!("low: {low}, high: {high}"));
                let parts: Vec<_> = mean.into_iter().chain(edges).collect();
                writeln!(f, "  - {{{}}}", parts.join(", "))?;
            }
        }
        writeln!(f, "dependent_variables:")?;
        for (k, quantity) in MEASURED.into_iter().enumerate() {
            writeln!(f, "- header: {{name: {}}}\n  qualifiers:", quantity.name())?;
            writeln!(
                f,
                "  - {{name: PSEUDO-DATA, value: {}}}",
                yaml_text(&self.describe())
            )?;
            writeln!(f, "  values:")?;
            for Measurement { row, values } in bins {
                let [value, error] = [values[k], row.expected_errors[k]].map(yaml_number);
                writeln!(
                    f,
                    "  - value: {value}\n    errors:\n    - {{symerror: {error}, label: stat}}"
                )?;
            }
        }
        Ok(())
    }

    /// Writes pseudo-data of one `subset`, as the ending of the file's name says.
    pub fn write_pseudo_data(&self, path: &Path, subset: usize, seed: u64) -> Result<()> {
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        let write = match ending.to_str() {
            Some("csv") => Self::write_csv,
            Some("yaml" | "yml") => Self::write_yaml,
            _ => {
                return Err(Error::file(
                    path,
                    "must end in .csv or .yaml, to hold pseudo-data",
                ));
            }
        };
        let comments = self.comments(subset, seed).into_iter();
        let mut text = String::from_iter(comments.map(|line| format!("# {}\n", printable(&line))));
        // Writing to a string cannot fail.
        let _ = write(self, &mut text, &self.measure(subset, seed));
        let mut file = AtomicFile::create(path)?;
        (file.write_all(text.as_bytes())).map_err(|error| unwritable(path, error))?;
        file.commit()
    }
}
