//! `poldis predict`: structure functions and asymmetries at the points of a table.

use super::flags::Flags;
use super::output::{Output, Progress, Streaming};
use super::rows;
use super::{pipeline, tell};
use crate::error::{Error, Result};
use crate::physics::skip::Skip;
use crate::physics::weight::edge;
use crate::stored::input::{Input, Piece};
use crate::stored::names::PredictionColumns;
use crate::stored::points::Points;
use crate::{Predictor, Settings};
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
The table needs the columns x, q2 and y. Other columns are passed through.
Added are f1, f2, fl, r, d and a_l; for each subset k of the polarized set g1_k, g2_k, a1_k, a2_k,
a_ll_k, a_perp_k and a_n_k; for a set with members the density uncertainties g1_err to a_n_err; and
skip (0, or why the point has no prediction).
The flags are those of weigh. Those for events (--scheme, --cutoffs, -r, --by-nucleon and the
masses) do not change a prediction.")]
pub struct Arguments {
    /// The table of points, plain or gzip; - for standard input
    points: PathBuf,
    #[command(flatten)]
    streaming: Streaming,
    #[command(flatten)]
    flags: Flags,
}

/// Points by their status and their edges.
type Counts = BTreeMap<(i32, i32), u64>;

/// Tells what came of the points. It is an error if none has a prediction.
fn summarize(arguments: &Arguments, counts: &Counts, unreadable: u64) -> Result<()> {
    let count = |is_it: &dyn Fn(i32, i32) -> bool| -> u64 {
        counts
            .iter()
            .filter(|((status, edges), _)| is_it(*status, *edges))
            .map(|(_, count)| count)
            .sum()
    };
    let predicted = count(&|status, _| status == 0);
    tell(format_args!("\nPoints predicted {predicted}"));
    for (bit, set) in [
        (edge::POLARIZED_RANGE, "the polarized set's"),
        (edge::UNPOLARIZED_RANGE, "the partner's"),
    ] {
        match count(&|_, edges| edges & bit != 0) {
            0 => {}
            outside => tell(format_args!(
                "{outside:>15}  outside {set} range, where no fit stands behind the numbers"
            )),
        }
    }
    let skipped: Vec<_> = counts
        .iter()
        .filter_map(|((status, _), count)| Some((Skip::describe_code(*status)?, count)))
        .collect();
    skipped
        .iter()
        .for_each(|(reason, count)| tell(format_args!("{count:>15}  skipped, because {reason}")));
    if predicted == 0 && (unreadable > 0 || !skipped.is_empty()) {
        return Err(Error::file(
            &arguments.points,
            "all its points are skipped. No file is written",
        ));
    }
    Ok(())
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments {
        points: path,
        streaming,
        flags,
    } = arguments;
    let (settings, options) = (flags.settings(), flags.options()?);
    let mut output = Output::open(streaming.path(), std::slice::from_ref(path))?;
    let (predictor, mut input) = (Predictor::new(&settings, &options)?, Input::open(path)?);
    let points = Points::open(&mut input, &streaming.naming(), &settings, &options)?;
    tell(format_args!("{}\n{predictor}", points.report));
    if settings.r_switch != Settings::default().r_switch {
        tell("R: the prediction's, whatever -r says");
    }
    let layout = PredictionColumns::of(&predictor);
    let (added, suffix) = rows::apart(&points.columns, &layout.names());
    if !suffix.is_empty() {
        tell(format_args!(
            "The added columns end in {suffix}, for the table has some of their names."
        ));
    }

    let convert = |piece: Piece| {
        let (read, mut counts) = (points.parse(path, &piece)?, Counts::new());
        let mut predictions = read
            .points
            .iter()
            .map(|&[x, q2, y]| predictor.predict(x, q2, y));
        let text = rows::extend(
            &points.columns,
            &piece,
            &read.shapes,
            &added,
            &mut |cells| {
                if let Some(prediction) = predictions.next() {
                    *counts
                        .entry((prediction.status, prediction.edges))
                        .or_default() += 1;
                    layout
                        .values(prediction)
                        .for_each(|value| cells.real(value));
                    cells.whole(prediction.status.into());
                }
            },
        );
        Ok((text, counts, read))
    };
    let (mut progress, mut total, mut unreadable) =
        (Progress::new(&input, &output), Counts::new(), 0);
    pipeline::in_order(
        streaming.threads(),
        || input.next_piece(),
        convert,
        |(text, counts, read)| {
            streaming.report(path, &read.unreadable, &mut unreadable);
            if let Some((line, sign)) = read.cut {
                tell(format_args!(
                    "poldis: warning: {}: the file may be cut short.",
                    Error::at_line(path, line, sign)
                ));
            }
            counts
                .into_iter()
                .for_each(|(kind, count)| *total.entry(kind).or_default() += count);
            output.write(&text)?;
            progress.show(total.values().sum(), "points");
            Ok(!output.is_abandoned())
        },
    )?;
    drop(progress);
    if output.is_abandoned() {
        return Ok(());
    }
    streaming.allow(path, unreadable, "rows")?;
    summarize(arguments, &total, unreadable)?;
    output.finish()
}
