//! `poldis predict`: structure functions and asymmetries at the points of a table.

use super::console::{tell, warn};
use super::flags::{Flags, Predicting};
use super::output::{Output, Progress, Streaming};
use super::{pipeline, rows};
use crate::Predictor;
use crate::error::{Error, Result};
use crate::stored::input::{Input, Piece};
use crate::stored::names::{Value, prediction_columns};
use crate::stored::points::{Outcomes, Points};
use crate::weigher::{Dialect, Energies};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
The table needs the columns x and q2, and y unless --energies is given.
Other columns are passed through.
Added are f1, f2, fl, r, d and a_l; for each subset k of the polarized set g1_k, g2_k, a1_k, a2_k,
a_ll_k, a_perp_k and a_n_k; for a set with members the density uncertainties g1_err to a_n_err; and
skip (0, or why the point has no prediction).
The flags are those of weigh, and the prediction is the one that its weights average to. The flags
for events (--cutoffs, -r, --by-nucleon and the masses) do not change it.")]
pub struct Arguments {
    /// The table of points, plain or packed with gzip, xz, zstd or bzip2; - for standard input
    points: PathBuf,
    #[command(flatten)]
    streaming: Streaming,
    /// The beams in GeV, in place of the column y: 160 on a fixed target, or 10x100 at a collider. The
    /// rows then gain y
    #[arg(long, value_name = "GEV", allow_hyphen_values = true)]
    energies: Option<String>,
    #[command(flatten)]
    flags: Flags<Predicting>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let path = &arguments.points;
    let streaming = &arguments.streaming;
    let options = arguments.flags.options()?;
    let energies = arguments
        .energies
        .as_deref()
        .map(Energies::parse)
        .transpose()?;
    let s = energies.map(|own| own.beams(&options).s());
    let mut output = Output::open(streaming.path(), std::slice::from_ref(path))?;
    let predictor = Predictor::load(&options)?;
    let mut input = Input::open(path)?;
    let points = Points::open(&mut input, &streaming.naming(), &options, s)?;
    tell(&points.report);
    tell(Dialect::Flags.spell(&predictor));
    if options.r.is_some() {
        tell("R: the prediction's, whatever -r says");
    }
    let columns = prediction_columns(&predictor);
    let mut names = Vec::from_iter(s.map(|_| "y"));
    names.extend(columns.iter().map(|(name, _)| name.as_str()));
    let added = rows::apart(&points.columns, &names);

    let convert = |piece: Piece| {
        let read = points.parse(path, &piece)?;
        let mut outcomes = Outcomes::default();
        let mut points_left = read.points.iter();
        let text = rows::extend(
            &points.columns,
            &piece,
            &read.shapes,
            &added,
            &mut |cells| {
                if let Some(&[x, q2, y]) = points_left.next() {
                    let prediction = predictor.predict(x, q2, y);
                    outcomes.note(&prediction);
                    if s.is_some() {
                        cells.add(Value::Real(y));
                    }
                    (columns.iter()).for_each(|(_, value)| cells.add(value(&prediction)));
                }
            },
        );
        Ok((text, outcomes, read))
    };
    let progress = Progress::new(&input, &output);
    let mut total = Outcomes::default();
    let mut unreadable = 0;
    let next = || input.next_piece();
    pipeline::in_order(
        streaming.threads(),
        next,
        convert,
        |(text, outcomes, read)| {
            let faults = read.unreadable.iter();
            streaming.report(
                faults.map(|(line, fault)| Error::at_line(path, *line, fault)),
                &mut unreadable,
            );
            if let Some((line, sign)) = read.cut {
                warn(Error::at_line(path, line, sign).with_mend("The file may be cut short"));
            }
            total.add(&outcomes);
            output.write(&text)?;
            progress.show(total.predicted, "points");
            Ok(!output.is_abandoned())
        },
    )?;
    drop(progress);
    if output.is_abandoned() {
        return Ok(());
    }
    streaming.allow(path, unreadable, "rows")?;
    tell(format_args!("\nPoints predicted {}", total.predicted));
    for (count, remark) in total.remarks() {
        tell(format_args!(
            "{count:>15}  {}",
            Dialect::Flags.spell(remark)
        ));
    }
    for (skip, count) in &total.skipped {
        tell(format_args!(
            "{count:>15}  skipped, because {}",
            skip.describe()
        ));
    }
    if total.predicted == 0 && (unreadable > 0 || !total.skipped.is_empty()) {
        return Err(Error::file(
            path,
            "all its points are skipped. No file is written",
        ));
    }
    output.finish()
}
