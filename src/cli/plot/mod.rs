//! `poldis plot`.

mod arguments;
mod axis;
mod curve;
mod figure;
mod markup;
mod measured;
mod source;

pub use arguments::{Arguments, Quantity};

use super::console::{print, tell};
use crate::error::{Error, Result};
use crate::files::atomic::{AtomicFile, unwritable};
use crate::projection::Projection;
use crate::quoting::printable;
use crate::sample::results::Results;
use arguments::{Scale, given};
use axis::Axis;
use curve::{Curve, spans_decades};
use figure::{Figure, Line};
use markup::Text;
use measured::Point;
use source::Source;
use std::io::Write;
use std::path::Path;

fn tell_of(path: &Path, note: &str) {
    tell(format_args!(
        "poldis: {}.",
        printable(&format!("{}: {note}", path.display()))
    ));
}

fn hull(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], v| {
        [low.min(v), high.max(v)]
    })
}

fn horizontal(arguments: &Arguments, sources: &[Source]) -> Result<Axis> {
    let curves = sources.iter().flat_map(|source| &source.curves);
    let range = arguments
        .x_range
        .unwrap_or_else(|| hull(curves.filter_map(Curve::range).flatten()));
    let logarithmic = arguments
        .x_scale
        .map_or(spans_decades(range), |scale| scale == Scale::Log);
    Axis::new(range, logarithmic).ok_or_else(|| {
        let kind = if logarithmic { "a logarithmic" } else { "an" };
        Error::argument(format!(
            "{kind} axis cannot run from {:?} to {:?}. Give another --x-range",
            range[0], range[1]
        ))
    })
}

fn vertical(
    arguments: &Arguments,
    across: Axis,
    lines: &[Line],
    measured: &[(Text, Vec<Point>)],
) -> Result<Axis> {
    let is_seen =
        |bin: &&curve::Bin| bin.edges[1] > across.range[0] && bin.edges[0] < across.range[1];
    let bins: Vec<_> = lines
        .iter()
        .flat_map(|line| line.bins)
        .filter(is_seen)
        .collect();
    if bins.is_empty() {
        return Err(Error::argument("no filled bin lies within --x-range"));
    }
    let points = || measured.iter().flat_map(|set| &set.1);
    let bars = bins.iter().flat_map(|bin| {
        [-1.0, 1.0].map(|sign| bin.value + sign * bin.error.max(bin.density_error.unwrap_or(0.0)))
    });
    let [low, high] = hull(
        bars.chain(points().flat_map(|p| [p.value - p.error[0], p.value + p.error[1]]))
            .chain([0.0]),
    );
    let margin = if high > low {
        0.06 * (high - low)
    } else {
        0.01
    };
    let axis = Axis::new(
        arguments.y_range.unwrap_or([low - margin, high + margin]),
        false,
    )
    .ok_or_else(|| {
        Error::argument(
            "the vertical range is too wide or too narrow to draw. Give another --y-range",
        )
    })?;
    let hidden = bins
        .iter()
        .map(|bin| bin.value)
        .chain(points().map(|p| p.value))
        .filter(|&v| !axis.holds(v))
        .count();
    if hidden > 0 {
        tell(format_args!(
            "poldis: bins and points that lie outside --y-range: {hidden}."
        ));
    }
    Ok(axis)
}

/// The points of each measured file that lie within the axis, with their name.
fn measured_points(arguments: &Arguments, across: Axis) -> Result<Vec<(Text, Vec<Point>)>> {
    let read = |(place, path): (usize, &std::path::PathBuf)| {
        let (mut points, notes) = measured::read(path, &arguments.choice(place)?)?;
        notes.iter().for_each(|note| tell_of(path, note));
        let outside = points
            .extract_if(.., |point| !across.holds(point.x))
            .count();
        if outside > 0 {
            let [low, high] = across.range;
            tell_of(
                path,
                &format!(
                    "points outside the axis, {low} to {high}, are left out: {outside}. --x-range \
                     widens it"
                ),
            );
        }
        let stem = || Text::literal(&path.file_stem().unwrap_or_default().to_string_lossy());
        Ok((
            given(&arguments.label, place).map_or_else(stem, |label| Text::marked(label)),
            points,
        ))
    };
    arguments.measured.iter().enumerate().map(read).collect()
}

fn agreement(curve: &Curve, points: &[Point]) -> String {
    let found = curve.agreement(points);
    let mut text = match found.points {
        0 => "no chi2".into(),
        count => format!("chi2 = {:.2} for {count} points", found.chi2),
    };
    if found.interpolated > 0 {
        text += &format!(
            "; approximate, since {} have other bins and the curve is interpolated",
            found.interpolated
        );
    }
    if found.points < points.len() {
        text += &format!(
            "; {} have no error or no filled bin",
            points.len() - found.points
        );
    }
    text
}

/// A line for each curve and each set of points.
fn comparison(
    arguments: &Arguments,
    sources: &[Source],
    measured: &[(Text, Vec<Point>)],
) -> String {
    let mut text = String::new();
    for (path, (_, points)) in arguments.measured.iter().zip(measured) {
        for source in sources {
            for curve in &source.curves {
                let ours = source.path.display();
                let subset = format!(
                    "{} {}",
                    source.results.subsets[curve.subset], curve.binned.title
                );
                let subset = subset.trim_end();
                let theirs = path.display();
                let agreement = agreement(curve, points);
                let line = format!("{ours}, subset {subset}, against {theirs}: {agreement}");
                text += &(printable(&line) + "\n");
            }
        }
    }
    text
}

/// What the marks mean.
fn key(bars: &str, lines: &[Line], measured: &[(Text, Vec<Point>)]) -> Text {
    let has_band = lines
        .iter()
        .flat_map(|line| line.bins)
        .any(|bin| bin.density_error.is_some());
    let has_ticks = measured
        .iter()
        .flat_map(|set| &set.1)
        .any(|p| p.statistical != [0.0; 2] && p.statistical != p.error);
    let parts = [
        (true, bars),
        (has_band, " Bands: density uncertainty."),
        (has_ticks, " Ticks on points: statistical part."),
    ];
    Text::literal(
        &parts
            .iter()
            .filter(|part| part.0)
            .map(|part| part.1)
            .collect::<String>(),
    )
}

/// The picture as SVG, and how well its curves meet the measured points. `bars` says what the error
/// bars are.
fn draw(sources: &[Source], arguments: &Arguments, bars: &str) -> Result<[String; 2]> {
    let names = source::names(sources, arguments);
    let lines = source::lines(sources, &names)?;
    let across = horizontal(arguments, sources)?;
    let measured = measured_points(arguments, across)?;
    let (title, variable) = source::title_and_variable(sources);
    let x_label = arguments.x_label.clone().or(variable).unwrap_or_else(|| {
        tell("poldis: the booked title does not say what the bins are of. Give --x-label.");
        String::new()
    });
    let y_label = arguments.y_label.as_deref();
    let y_label = y_label.unwrap_or(["A_LL", "A_1"][arguments.quantity as usize]);
    let report = comparison(arguments, sources, &measured);
    let mut captions = source::captions(sources, &names);
    captions.push(key(bars, &lines, &measured));
    let figure = Figure {
        title: Text::marked(arguments.title.as_ref().unwrap_or(&title)),
        axes: [across, vertical(arguments, across, &lines, &measured)?],
        labels: [&x_label, y_label].map(Text::marked),
        captions,
        warnings: source::warnings(sources, &names),
        lines,
        measured,
    };
    Ok([figure.svg().map_err(Error::argument)?, report])
}

pub fn write(path: &Path, svg: &str) -> Result<()> {
    if path
        .extension()
        .is_some_and(|extension| !extension.eq_ignore_ascii_case("svg"))
    {
        return Err(Error::file(
            path,
            "the plot is SVG, so its name must end in .svg",
        ));
    }
    let mut file = AtomicFile::create(path)?;
    (file.write_all(svg.as_bytes())).map_err(|error| unwritable(path, error))?;
    file.commit()
}

/// A projection as SVG.
pub fn of_projection(projection: &Projection, arguments: &Arguments) -> Result<String> {
    let source = Source::of_projection(projection, arguments)?;
    let experiment = projection.describe().replace("^-1", "\u{207b}\u{b9}");
    let mut bars = format!("Error bars: expected errors, for {experiment}.");
    if projection
        .rows()
        .iter()
        .any(|row| projection.has_few_events(row))
    {
        bars += " Bins with few Monte Carlo events are left out.";
    }
    draw(&[source], arguments, &bars).map(|[svg, _]| svg)
}

pub fn run(arguments: &Arguments) -> Result<()> {
    arguments.check()?;
    let results = arguments.files.iter().map(|path| Results::read(path));
    let results = results.collect::<Result<Vec<_>>>()?;
    let mut sources = Vec::new();
    for (path, results) in arguments.files.iter().zip(&results) {
        let source = Source::of_file(path, results, arguments)?;
        source.notes().iter().for_each(|note| tell_of(path, note));
        sources.push(source);
    }
    let [svg, report] = draw(
        &sources,
        arguments,
        "Error bars on curves: Monte Carlo errors.",
    )?;
    write(&arguments.output, &svg)?;
    print(report).map(drop)
}
