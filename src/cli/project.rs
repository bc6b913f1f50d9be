//! `poldis project`: what an experiment would measure, and how well.

use super::console::{print, tell, warn};
use super::flags::{Flags, Predicting};
use super::paths::keep_apart;
use super::plot;
use super::selection::SelectionFlags;
use super::show::{Format, cell, number};
use crate::error::{Error, Result};
use crate::projection::report::Column;
use crate::projection::{Experiment, Projection};
use crate::sample::results::Results;
use crate::weigher::{Dialect, Energies};
use std::path::PathBuf;

const EXPERIMENT: &str = "The experiment";
const OUTPUT: &str = "Output";

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  poldis project --energies 10x100 --luminosity 10 --polarizations 0.7,0.7 --bins x=0.001,0.01,0.1,0.7
  poldis project results.json --luminosity 1 --plot projection.svg

With --energies and no lower limit on q2, the cut q2=1: applies.")]
pub struct Arguments {
    /// A results file, whose own bins are projected. Without one, give --energies
    #[arg(required_unless_present = "energies", conflicts_with = "energies")]
    file: Option<PathBuf>,
    /// The file's booked asymmetry with this number, or 0 for its bins of x [default: its only
    /// one, or else 0]
    #[arg(long, value_name = "ID", requires = "file")]
    booked: Option<i32>,
    /// Integrate the prediction for these beams, in GeV: 10x100 at a collider, or 160 on a fixed
    /// target. A nucleus has its energy for each nucleon
    #[arg(long, help_heading = EXPERIMENT, value_name = "GEV", allow_hyphen_values = true)]
    energies: Option<String>,
    /// In fb^-1 for each nucleon, summed over both spin states [default: 1]
    #[arg(long, help_heading = EXPERIMENT, value_name = "L", allow_hyphen_values = true)]
    luminosity: Option<String>,
    /// Those of the beam and of the target [default: 1,1]
    #[arg(long, help_heading = EXPERIMENT, value_name = "PB,PT", allow_hyphen_values = true)]
    polarizations: Option<String>,
    /// The target's dilution factor [default: 1]
    #[arg(long, help_heading = EXPERIMENT, value_name = "F", allow_hyphen_values = true)]
    dilution: Option<String>,
    /// A table to read, or CSV with a row for each bin and subset
    #[arg(long, help_heading = OUTPUT, value_enum, default_value = "table", hide_possible_values = true)]
    format: Format,
    /// Draw the projection in this SVG file
    #[arg(long, help_heading = OUTPUT, value_name = "OUT")]
    plot: Option<PathBuf>,
    /// The binned variable along the picture's axis. The others get a curve for each bin
    /// [default: the first]
    #[arg(long, help_heading = OUTPUT, value_name = "NAME", requires = "plot")]
    against: Option<String>,
    /// The asymmetry in the picture
    #[arg(long, help_heading = OUTPUT, value_enum, default_value = "a_1", ignore_case = true)]
    quantity: plot::Quantity,
    /// The picture's title
    #[arg(long, help_heading = OUTPUT, allow_hyphen_values = true, requires = "plot")]
    title: Option<String>,
    /// Write one possible outcome of the experiment to this file: .csv, or .yaml for HEPData's form
    #[arg(long, help_heading = OUTPUT, value_name = "OUT")]
    pseudo_data: Option<PathBuf>,
    /// The seed of the pseudo-data
    #[arg(long, help_heading = OUTPUT, value_name = "N", default_value = "1")]
    seed: u64,
    /// The subset of the pseudo-data and the picture, by name or number
    #[arg(long, help_heading = OUTPUT)]
    subset: Option<String>,
    #[command(flatten)]
    selection: SelectionFlags,
    #[command(flatten, next_help_heading = "The prediction, with --energies")]
    flags: Flags<Predicting>,
}

impl Arguments {
    fn projection(&self) -> Result<Projection> {
        let experiment = Experiment::parse(
            self.luminosity.as_deref(),
            self.polarizations.as_deref(),
            self.dilution.as_deref(),
        )?;
        let selection = self.selection.selection()?;
        let Some(path) = &self.file else {
            let energies = Energies::parse(self.energies.as_deref().unwrap_or_default())?;
            return Projection::integrate(&self.flags.options()?, energies, selection, experiment);
        };
        let selects = selection.variables().map(|(keyword, _)| keyword);
        let hadrons = (!selection.hadrons.is_empty()).then_some("hadrons");
        if let Some(keyword) = hadrons
            .into_iter()
            .chain(selects)
            .chain(self.flags.given())
            .next()
        {
            return Err(Error::argument(format!(
                "`{keyword}` cannot act on a results file, whose events are weighed and binned \
                 already. Give it to poldis weigh"
            )));
        }
        for output in self.plot.iter().chain(&self.pseudo_data) {
            keep_apart(output, [path.as_path()])?;
        }
        let projection = Projection::of_sample(Results::read(path)?, self.booked, experiment);
        projection.map_err(|error| Error::file(path, error))
    }
}

fn csv(projection: &Projection) -> String {
    let columns = projection.columns();
    let texts = |(name, column): (String, Column)| {
        let cells: Vec<String> = match column {
            Column::Numbers(values) => values.into_iter().map(number).collect(),
            Column::Texts(texts) => texts.iter().map(|text| cell(text)).collect(),
        };
        [vec![name], cells].concat()
    };
    let columns: Vec<_> = columns.into_iter().map(texts).collect();
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in 0..columns[0].len() {
        // Writing to memory cannot fail.
        let _ = writer.write_record(columns.iter().map(|column| &column[row]));
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into()
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let projection = arguments.projection()?;
    let subset = arguments.subset.as_deref();
    let place = subset
        .map(|name| projection.results.subset(name))
        .transpose();
    let place = place.map_err(|cause| Error::argument(format!("the polarized set {cause}")))?;
    if let Some(path) = &arguments.plot {
        let picture = plot::Arguments {
            output: path.clone(),
            quantity: arguments.quantity,
            against: arguments.against.clone(),
            subset: arguments.subset.clone(),
            title: arguments.title.clone(),
            ..Default::default()
        };
        plot::write(path, &plot::of_projection(&projection, &picture)?)?;
    }
    if let Some(path) = &arguments.pseudo_data {
        projection.write_pseudo_data(path, place.unwrap_or(0), arguments.seed)?;
    }
    if matches!(arguments.format, Format::Table) {
        return print(projection.table(Dialect::Flags)).map(drop);
    }
    // A spreadsheet has no place for these.
    let mut settings = String::new();
    let _ = projection
        .results
        .write_settings(&mut settings, Dialect::Flags);
    tell(format_args!(
        "{settings}Experiment       {}",
        projection.describe()
    ));
    projection.results.banners().iter().for_each(warn);
    for line in projection
        .conclusions()
        .into_iter()
        .chain(projection.remarks())
    {
        tell(Dialect::Flags.spell(line));
    }
    print(csv(&projection)).map(drop)
}
