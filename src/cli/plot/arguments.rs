//! The options of `poldis plot`.

use super::figure::{COLOURS, MARKERS};
use super::measured::Choice;
use crate::error::{Error, Result};
use crate::files::text;
use std::path::PathBuf;

const TEXT_LIMIT: usize = 500;
/// The headings in the help.
const LOOK: &str = "Look";
const MEASURED: &str = "Measured points";

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Quantity {
    #[value(name = "a_ll", alias = "all")]
    All,
    #[default]
    #[value(name = "a_1", alias = "a1")]
    A1,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Scale {
    Linear,
    Log,
}

#[derive(Default, clap::Args)]
#[command(
    after_help = "In titles, labels and names, A_1, Q^2 and p_{T}^{2} are set as subscripts \
                  and superscripts."
)]
pub struct Arguments {
    /// Results files
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The SVG file to write
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The asymmetry to draw
    #[arg(long, value_enum, default_value = "a_1", ignore_case = true)]
    pub quantity: Quantity,
    /// Draw the booked asymmetry with this number [default: the bins of `weigh --bins`, or else
    /// the standard bins of x]
    #[arg(long, value_name = "ID")]
    pub booked: Option<i32>,
    /// The binned variable along the axis. The others get a curve for each bin [default: the first]
    #[arg(long, value_name = "NAME")]
    pub against: Option<String>,
    /// Draw only the subset with this name or number
    #[arg(long)]
    pub subset: Option<String>,
    /// What to call each results file, in their order [default: its polarized set]
    #[arg(long, allow_hyphen_values = true, value_parser = short_text)]
    pub name: Vec<String>,

    /// The title [default: that of the booked asymmetry]
    #[arg(long, help_heading = LOOK, allow_hyphen_values = true, value_parser = short_text)]
    pub title: Option<String>,
    /// The label of the horizontal axis
    #[arg(long, help_heading = LOOK, value_name = "TEXT")]
    #[arg(allow_hyphen_values = true, value_parser = short_text)]
    pub x_label: Option<String>,
    /// The label of the vertical axis
    #[arg(long, help_heading = LOOK, value_name = "TEXT")]
    #[arg(allow_hyphen_values = true, value_parser = short_text)]
    pub y_label: Option<String>,
    /// The horizontal range [default: the filled bins]
    #[arg(long, help_heading = LOOK, value_name = "LOW,HIGH")]
    #[arg(allow_hyphen_values = true, value_parser = range)]
    pub x_range: Option<[f64; 2]>,
    /// The vertical range [default: all that is drawn, and 0]
    #[arg(long, help_heading = LOOK, value_name = "LOW,HIGH")]
    #[arg(allow_hyphen_values = true, value_parser = range)]
    pub y_range: Option<[f64; 2]>,
    /// [default: log for a positive range of more than a decade]
    #[arg(long, help_heading = LOOK, value_enum, value_name = "SCALE")]
    pub x_scale: Option<Scale>,

    /// Add points from HEPData's CSV or YAML, or from a table with the columns x, value and errors.
    /// If it is repeated, give each option below once for each, or not at all
    #[arg(long, help_heading = MEASURED, value_name = "TABLE")]
    pub measured: Vec<PathBuf>,
    /// What to call the points [default: the file's name]
    #[arg(long, help_heading = MEASURED, requires = "measured")]
    #[arg(allow_hyphen_values = true, value_parser = short_text)]
    pub label: Vec<String>,
    /// Which of a HEPData file's tables: a number, or words of its name or qualifiers
    #[arg(long, help_heading = MEASURED, requires = "measured")]
    #[arg(value_name = "WHICH")]
    pub table: Vec<String>,
    /// Columns with other than the usual names, as in x=z,value=A1p,errors=stat+sys
    #[arg(long, help_heading = MEASURED, requires = "measured")]
    #[arg(value_name = "ROLES")]
    pub columns: Vec<String>,
}

fn short_text(text: &str) -> std::result::Result<String, String> {
    if text.chars().count() > TEXT_LIMIT {
        Err(format!("the limit is {TEXT_LIMIT} characters"))
    } else {
        Ok(text.into())
    }
}

fn range(text: &str) -> std::result::Result<[f64; 2], &'static str> {
    let ends = text
        .split_once([',', ':'])
        .and_then(|(low, high)| Some([text::number(low.trim())?, text::number(high.trim())?]));
    ends.filter(|[low, high]| low < high)
        .ok_or("give two ascending numbers, as in 0.003,0.7")
}

/// What a repeated option says for the file at `place`. An empty text leaves the default.
pub fn given(option: &[String], place: usize) -> Option<&String> {
    option.get(place).filter(|text| !text.is_empty())
}

impl Arguments {
    pub fn check(&self) -> Result<()> {
        let inputs = self.files.iter().chain(&self.measured);
        crate::cli::paths::keep_apart(&self.output, inputs.map(PathBuf::as_path))?;

        if self.files.len() > COLOURS.len() || self.measured.len() > MARKERS.len() {
            let message = format!(
                "a picture takes {} results files and {} of measured points",
                COLOURS.len(),
                MARKERS.len()
            );
            return Err(Error::argument(message).with_mend("Merge the jobs of one sample first"));
        }
        let once_each = |option: &str, values: &[String], each: &str, count: usize| {
            if values.is_empty() || values.len() == count {
                return Ok(());
            }
            Err(Error::argument(format!(
                "give --{option} once for each {each} ({count}), or not at all. \
                 '' leaves the default"
            )))
        };
        once_each("name", &self.name, "results file", self.files.len())?;
        once_each("label", &self.label, "--measured", self.measured.len())?;
        once_each("table", &self.table, "--measured", self.measured.len())?;
        once_each("columns", &self.columns, "--measured", self.measured.len())
    }

    /// What to take from the file of measured points at `place`.
    pub fn choice(&self, place: usize) -> Result<Choice> {
        let choice = Choice {
            quantity: match self.quantity {
                Quantity::All => "all",
                Quantity::A1 => "a1",
            },
            booked: self.booked.is_some(),
            table: given(&self.table, place).cloned(),
            ..Choice::default()
        };
        choice.with_columns(given(&self.columns, place).map_or("", String::as_str))
    }
}
