//! `poldis plot`.

use crate::error::{Error, Result};
use crate::files::atomic::{AtomicFile, unwritable};
use crate::quoting::printable;
use crate::sample::binned::Binned;
use crate::sample::results::Results;
use crate::stored::columns::{Columns, Line};
use crate::stored::input::Input;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;
use std::io::Write;
use std::path::{Path, PathBuf};

/// More would only hide each other.
const POINT_LIMIT: usize = 10_000;
/// Of the subsets. They stay apart for colour-blind readers.
const COLOURS: [RGBColor; 3] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115)];

#[derive(Clone, Copy, clap::ValueEnum)]
enum Quantity {
    #[value(name = "a_ll", alias = "all")]
    All,
    #[value(name = "a_1", alias = "a1")]
    A1,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A results file
    file: PathBuf,
    /// The SVG file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[arg(long, value_enum, default_value = "a_1", ignore_case = true)]
    quantity: Quantity,
    /// Draw the booked asymmetry with this number instead of the bins of x
    #[arg(long, value_name = "ID")]
    booked: Option<i32>,
    /// Add measured points from a table with the columns x and value, and error or stat and syst
    #[arg(long, value_name = "TABLE")]
    measured: Option<PathBuf>,
    /// What to call the measured points [default: the table's name]
    #[arg(long, requires = "measured", allow_hyphen_values = true)]
    label: Option<String>,
}

/// (x, value, error)
type Point = (f64, f64, f64);

/// The errors are added in quadrature.
fn measured(path: &Path, quantity: Quantity) -> Result<Vec<Point>> {
    let required: [&[&str]; 2] = [&["x"], &["value", ["all", "a1"][quantity as usize]]];
    let mut input = Input::open(path)?;
    let (columns, first) = Columns::read(&mut input, &required)?;
    let mut places = Vec::new();
    for aliases in required.into_iter().chain([&["error", "err"][..], &["stat"], &["syst", "sys"]]) {
        places.extend(columns.find(&input, aliases)?);
    }
    if columns.find(&input, &["error", "err"])?.is_some() {
        places.truncate(3);
    }
    let (mut points, mut piece) = (Vec::new(), Some(first));
    while let Some(lines) = piece {
        for (number, line) in lines.lines() {
            let (line, mut fields) = (String::from_utf8_lossy(line), Vec::new());
            let values: Vec<f64> = match columns.classify(number, &line, &mut fields) {
                Line::Other => continue,
                Line::Miscounted(count) => Err(columns.miscount(count)),
                Line::Row if points.len() == POINT_LIMIT => Err(format!("the limit is {POINT_LIMIT} points")),
                Line::Row => places.iter().map(|&place| columns.number(&fields, place)).collect(),
            }
            .and_then(|values: Vec<f64>| {
                if values.iter().all(|v| v.abs() < 1e30) { Ok(values) } else { Err("a number is not finite".into()) }
            })
            .map_err(|fault| Error::at_line(path, number, fault))?;
            points.push((values[0], values[1], values[2..].iter().fold(0.0f64, |sum, error| sum.hypot(*error))));
        }
        piece = input.next_piece()?;
    }
    Ok(points)
}

struct Figure {
    title: String,
    labels: [String; 2],
    subsets: Vec<(String, Vec<Point>)>,
    /// Each bin's edges, and the limits of its density band.
    band: Vec<([f64; 2], [f64; 2])>,
    measured: Option<(String, Vec<Point>)>,
}

impl Figure {
    /// With the range of its horizontal axis, and whether that is logarithmic.
    fn new(results: &Results, binned: &Binned, quantity: Quantity) -> Option<(Self, [f64; 2], bool)> {
        let quantity = quantity as usize;
        // One event has no error, and the first bin of x reaches down to 0.
        let mut bins: Vec<_> = binned.iter().filter(|(_, tally)| tally.events > 1).collect();
        if let Some(([low, high], _)) =
            bins.first_mut().filter(|bin| std::ptr::eq(binned, &results.x) && bin.0[0] == 0.0)
        {
            *low = 0.1 * *high;
        }
        let range = [bins.first()?.0[0], bins.last()?.0[1]];
        let logarithmic = range[0] > 0.0 && range[1] > 10.0 * range[0];
        let subset = |(k, name): (usize, &String)| {
            let point = |&([low, high], tally): &([f64; 2], &crate::sample::tally::Tally)| {
                let [means, errors] = tally.means_and_errors();
                (
                    if logarithmic { (low * high).sqrt() } else { 0.5 * (low + high) },
                    means[3 * quantity + k],
                    errors[3 * quantity + k],
                )
            };
            (printable(name), bins.iter().map(point).collect::<Vec<_>>())
        };
        let subsets: Vec<_> = results.subsets.iter().enumerate().map(subset).collect();
        let band = bins.iter().zip(&subsets.first()?.1).filter_map(|((edges, tally), point)| {
            tally
                .density_errors(results.ensemble.as_ref())
                .map(|errors| (*edges, [point.1 - errors[quantity], point.1 + errors[quantity]]))
        });
        let title = printable(results.polarized_name());
        let labels = [printable(&binned.title), ["A_LL", "A_1"][quantity].into()];
        Some((Self { title, labels, band: band.collect(), subsets, measured: None }, range, logarithmic))
    }

    fn draw<X>(&self, axis: X) -> std::result::Result<String, Box<dyn std::error::Error>>
    where
        X: AsRangedCoord<Value = f64>,
        X::CoordDescType: ValueFormatter<f64>,
    {
        let points = self.subsets.iter().chain(&self.measured).flat_map(|series| &series.1);
        let heights = points.flat_map(|p| [p.1 - p.2, p.1 + p.2]).chain(self.band.iter().flat_map(|bin| bin.1));
        let (low, high) = heights.fold((0.0f64, 0.0f64), |(low, high), v| (low.min(v), high.max(v)));
        let margin = 0.06 * (high - low).max(0.01);
        let mut svg = String::new();
        {
            let area = SVGBackend::with_string(&mut svg, (760, 520)).into_drawing_area();
            area.fill(&WHITE)?;
            let mut chart = ChartBuilder::on(&area)
                .caption(&self.title, ("sans-serif", 20))
                .margin(18)
                .x_label_area_size(48)
                .y_label_area_size(70)
                .build_cartesian_2d(axis, low - margin..high + margin)?;
            let tick = |v: &f64| {
                format!("{}", format!("{v:.6e}").parse().map_or(*v, |v: f64| if v.abs() < 1e-12 { 0.0 } else { v }))
            };
            let mut mesh = chart.configure_mesh();
            mesh.x_desc(&self.labels[0]).y_desc(&self.labels[1]).x_label_formatter(&tick).y_label_formatter(&tick);
            mesh.label_style(("sans-serif", 16))
                .light_line_style(TRANSPARENT)
                .bold_line_style(BLACK.mix(0.12))
                .draw()?;
            if !self.band.is_empty() {
                let shade = COLOURS[0].mix(0.25).filled();
                let boxes = self.band.iter().map(|(x, y)| Rectangle::new([(x[0], y[0]), (x[1], y[1])], shade));
                chart
                    .draw_series(boxes)?
                    .label("density uncertainty")
                    .legend(move |(x, y)| Rectangle::new([(x, y - 6), (x + 20, y + 6)], shade));
            }
            for ((name, points), colour) in self.subsets.iter().zip(COLOURS) {
                let style = colour.stroke_width(2);
                let line = chart.draw_series(LineSeries::new(points.iter().map(|p| (p.0, p.1)), style))?;
                line.label(format!("{name}, with statistical errors"))
                    .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
                chart.draw_series(
                    points.iter().map(|p| ErrorBar::new_vertical(p.0, p.1 - p.2, p.1, p.1 + p.2, colour.filled(), 5)),
                )?;
            }
            if let Some((name, points)) = &self.measured {
                let bars = chart.draw_series(
                    points.iter().map(|p| ErrorBar::new_vertical(p.0, p.1 - p.2, p.1, p.1 + p.2, BLACK.filled(), 7)),
                )?;
                bars.label(name).legend(|(x, y)| Circle::new((x + 10, y), 3, BLACK.filled()));
            }
            let mut legend = chart.configure_series_labels();
            legend
                .position(SeriesLabelPosition::UpperLeft)
                .label_font(("sans-serif", 16))
                .background_style(WHITE.mix(0.8))
                .draw()?;
            area.present()?;
        }
        Ok(svg)
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { file, output, quantity, .. } = arguments;
    super::keep_apart(output, [file.as_path()].into_iter().chain(arguments.measured.as_deref()))?;
    if output.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        return Err(Error::file(output, "the plot is SVG, so its name must end in .svg"));
    }
    let results = Results::read(file)?;
    let binned = match arguments.booked {
        Some(id) => results.booked.get(&id).ok_or_else(|| {
            Error::file(file, format!("has no booked asymmetry {id}; it has {:?}", results.booked.keys()))
        })?,
        None => &results.x,
    };
    let (mut figure, [low, high], logarithmic) = Figure::new(&results, binned, *quantity)
        .ok_or_else(|| Error::file(file, "has no bin with two events or more to draw"))?;
    if let Some(path) = &arguments.measured {
        let (inside, outside): (Vec<Point>, _) =
            measured(path, *quantity)?.into_iter().partition(|p| (low..=high).contains(&p.0));
        if !outside.is_empty() {
            super::tell(format_args!(
                "poldis: {} measured points lie outside the filled bins, and are left out.",
                outside.len()
            ));
        }
        let name =
            arguments.label.clone().unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into());
        figure.measured = Some((printable(&name), inside));
    }
    let svg = if logarithmic { figure.draw((low..high).log_scale()) } else { figure.draw(low..high) };
    let mut out = AtomicFile::create(output)?;
    out.write_all(svg.map_err(|e| unwritable(output, e))?.as_bytes()).map_err(|e| unwritable(output, e))?;
    out.commit()
}
