//! Lays a picture out and writes it as SVG. The legend stands above the frame, to cover nothing.

use super::axis::{Axis, Tick};
use super::curve::Bin;
use super::markup::Text;
use super::measured::Point;
use std::fmt::{Result, Write};

/// The colours of the curves, which stay apart for colour-blind readers.
pub const COLOURS: [&str; 8] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255", "#777777",
];
pub const DASHES: [&str; 3] = ["none", "9 5", "2 5"];
/// A circle, a square, a triangle and a diamond, and what fills each.
pub const MARKERS: [(&str, &str); 4] = [
    ("m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0z", "black"),
    ("m-4-4h8v8h-8z", "white"),
    ("m0-5.5l5 9h-10z", "black"),
    ("m0-6l5 6l-5 6l-5-6z", "white"),
];

const WIDTH: f64 = 800.0;
const MARGIN: f64 = 16.0;
const RIGHT: f64 = WIDTH - 34.0;
const FRAME_HEIGHT: f64 = 410.0;
/// The sizes of the fonts.
const TITLE: f64 = 24.0;
const LABEL: f64 = 24.0;
const TICK: f64 = 18.0;
const LEGEND: f64 = 17.0;
const CAPTION: f64 = 15.0;
/// The room for a sample of a line in the legend.
const SAMPLE: f64 = 40.0;

pub struct Line<'a> {
    pub name: Text,
    pub bins: &'a [Bin],
    /// Places in [`COLOURS`] and [`DASHES`].
    pub colour: usize,
    pub dashes: usize,
}

pub struct Figure<'a> {
    pub title: Text,
    /// The horizontal and the vertical axis. `labels` has the same order.
    pub axes: [Axis; 2],
    pub labels: [Text; 2],
    pub lines: Vec<Line<'a>>,
    pub measured: Vec<(Text, Vec<Point>)>,
    pub captions: Vec<Text>,
    pub warnings: Vec<Text>,
}

impl Line<'_> {
    fn has_band(&self) -> bool {
        self.bins.iter().any(|bin| bin.density_error.is_some())
    }

    fn stroke(&self) -> String {
        let colour = COLOURS[self.colour];
        let dashes = DASHES[self.dashes];
        format!(
            "fill=\"none\" stroke=\"{colour}\" stroke-width=\"2.5\" stroke-dasharray=\"{dashes}\""
        )
    }

    fn shade(&self) -> String {
        format!("fill=\"{}\" fill-opacity=\"0.22\"", COLOURS[self.colour])
    }
}

fn marker(svg: &mut String, class: &str, kind: usize, x: f64, y: f64) -> Result {
    let (shape, fill) = MARKERS[kind];
    writeln!(
        svg,
        "<path class=\"{class}\" d=\"M{x:.1} {y:.1}{shape}\" fill=\"{fill}\" \
         stroke=\"black\" stroke-width=\"1.5\"/>"
    )
}

/// The picture so far, from the top down to `y`.
struct Page {
    svg: String,
    y: f64,
    /// The left edge of the frame.
    left: f64,
}

impl Page {
    fn text(&mut self, text: &Text, [x, y]: [f64; 2], size: f64, attributes: &str) -> Result {
        writeln!(
            self.svg,
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size:.1}\" {attributes}>{}</text>",
            text.svg(size)
        )
    }

    fn paragraph(&mut self, text: &Text, size: f64, attributes: &str) -> Result {
        for line in text.wrapped(size, WIDTH - MARGIN - self.left) {
            self.y += 1.3 * size;
            self.text(&line, [self.left, self.y - 0.3 * size], size, attributes)?;
        }
        Ok(())
    }
}

impl Figure<'_> {
    fn legend(&self, page: &mut Page) -> Result {
        let curves = self.lines.iter().map(|line| &line.name);
        let names = curves.chain(self.measured.iter().map(|(name, _)| name));
        let step = 1.45 * LEGEND;
        // The first name starts a new row.
        let mut x = f64::INFINITY;
        for (k, name) in names.enumerate() {
            if x + SAMPLE + name.width(LEGEND) > RIGHT {
                x = page.left;
                page.y += step;
            }
            let middle = page.y - 0.5 * step;
            if let Some(line) = self.lines.get(k) {
                let start = format!("M{x:.1} {middle:.1}");
                if line.has_band() {
                    let shade = line.shade();
                    writeln!(page.svg, "<path d=\"{start}m0-7h32v14h-32z\" {shade}/>")?;
                }
                writeln!(page.svg, "<path d=\"{start}h32\" {}/>", line.stroke())?;
            } else {
                let kind = k - self.lines.len();
                marker(&mut page.svg, "sample", kind, x + 22.0, middle)?;
            }
            let rows = name.wrapped(LEGEND, RIGHT - page.left - SAMPLE);
            for (row, part) in rows.iter().enumerate() {
                page.y += if row > 0 { step } else { 0.0 };
                let baseline = page.y - 0.5 * step + 0.35 * LEGEND;
                page.text(part, [x + SAMPLE, baseline], LEGEND, "class=\"legend\"")?;
            }
            x += SAMPLE + name.width(LEGEND) + 12.0;
        }
        Ok(())
    }

    /// Draws the bands, the curves and the points. `x` and `y` turn values into places on the page.
    fn data(&self, svg: &mut String, x: impl Fn(f64) -> f64, y: impl Fn(f64) -> f64) -> Result {
        for line in &self.lines {
            for bin in line.bins {
                let Some(error) = bin.density_error else {
                    continue;
                };
                let [left, right] = bin.edges.map(&x);
                let [low, high] = [bin.value - error, bin.value + error].map(&y);
                writeln!(
                    svg,
                    "<path class=\"band\" \
                     d=\"M{left:.1} {low:.1}H{right:.1}V{high:.1}H{left:.1}z\" {}/>",
                    line.shade()
                )?;
            }
        }
        for line in &self.lines {
            let mut path = String::new();
            let mut bars = String::new();
            let mut last_edge = f64::NAN;
            let has_place = |bin: &&Bin| bin.centre > 0.0 || !self.axes[0].logarithmic;
            for bin in line.bins.iter().filter(has_place) {
                let at = x(bin.centre);
                let middle = y(bin.value);
                let [low, high] = [bin.value - bin.error, bin.value + bin.error].map(&y);
                // No line crosses an empty bin.
                let command = if bin.edges[0] == last_edge { 'L' } else { 'M' };
                write!(path, "{command}{at:.1} {middle:.1}")?;
                write!(
                    bars,
                    "M{at:.1} {low:.1}V{high:.1}\
                     M{at:.1} {middle:.1}m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0"
                )?;
                last_edge = bin.edges[1];
            }
            let colour = COLOURS[line.colour];
            writeln!(
                svg,
                "<path class=\"line\" d=\"{path}\" {} stroke-linejoin=\"round\"/>",
                line.stroke()
            )?;
            writeln!(
                svg,
                "<path d=\"{bars}\" fill=\"{colour}\" stroke=\"{colour}\" stroke-width=\"1.5\"/>"
            )?;
        }
        for (kind, (_, points)) in self.measured.iter().enumerate() {
            for point in points {
                let ends = |[down, up]: [f64; 2]| [y(point.value - down), y(point.value + up)];
                let at = x(point.x);
                let [low, high] = ends(point.error);
                write!(svg, "<path class=\"error\" d=\"M{at:.1} {low:.1}V{high:.1}")?;
                if point.statistical != [0.0; 2] {
                    for end in ends(point.statistical) {
                        write!(svg, "M{at:.1} {end:.1}m-4 0h8")?;
                    }
                }
                writeln!(svg, "\" stroke=\"black\" stroke-width=\"1.5\"/>")?;
                marker(svg, "point", kind, at, y(point.value))?;
            }
        }
        Ok(())
    }

    /// The frame with all that is in it and around it.
    fn frame(&self, page: &mut Page) -> Result {
        let left = page.left;
        let top = page.y;
        let bottom = top + FRAME_HEIGHT;
        let x = |v: f64| left + (RIGHT - left) * self.axes[0].place(v);
        let y = |v: f64| bottom - FRAME_HEIGHT * self.axes[1].place(v);
        let frame = format!(
            "x=\"{left:.1}\" y=\"{top:.1}\" width=\"{:.1}\" height=\"{FRAME_HEIGHT}\"",
            RIGHT - left
        );
        // The id holds the frame's place, so that pictures in one page do not clip each other.
        let id = format!("frame-{left:.0}-{top:.0}");
        writeln!(
            page.svg,
            "<clipPath id=\"{id}\"><rect {frame}/></clipPath>\n<g clip-path=\"url(#{id})\">"
        )?;
        writeln!(
            page.svg,
            "<path d=\"M{left:.1} {:.1}H{RIGHT}\" stroke=\"#999999\"/>",
            y(0.0)
        )?;
        self.data(&mut page.svg, x, y)?;
        page.svg += "</g>\n";
        let mut marks = String::new();
        let length = |tick: &Tick| if tick.label.is_some() { 10 } else { 5 };
        for tick in self.axes[0].ticks() {
            let at = x(tick.at);
            let length = length(&tick);
            write!(marks, "M{at:.1} {bottom:.1}v-{length}")?;
            write!(marks, "M{at:.1} {top:.1}v{length}")?;
            if let Some(label) = tick.label.as_deref().map(Text::marked) {
                let attributes = "class=\"x\" text-anchor=\"middle\"";
                page.text(&label, [at, bottom + 1.4 * TICK], TICK, attributes)?;
            }
        }
        for tick in self.axes[1].ticks() {
            let at = y(tick.at);
            let length = length(&tick);
            write!(marks, "M{left:.1} {at:.1}h{length}")?;
            write!(marks, "M{RIGHT} {at:.1}h-{length}")?;
            if let Some(label) = tick.label.as_deref().map(Text::marked) {
                let attributes = "class=\"y\" text-anchor=\"end\"";
                page.text(&label, [left - 8.0, at + 0.35 * TICK], TICK, attributes)?;
            }
        }
        writeln!(
            page.svg,
            "<path d=\"{marks}\" stroke=\"black\" stroke-width=\"1.2\"/>"
        )?;
        writeln!(
            page.svg,
            "<rect class=\"frame\" {frame} fill=\"none\" stroke=\"black\" stroke-width=\"1.5\"/>"
        )?;
        // A long label shrinks to fit.
        let size = |label: &Text, room: f64| LABEL.min(room / label.width(1.0));
        let [across, up] = &self.labels;
        let middle = "class=\"label\" text-anchor=\"middle\"";
        page.y = bottom + 1.7 * TICK + 1.5 * LABEL;
        let below = [0.5 * (left + RIGHT), page.y - 0.5 * LABEL];
        page.text(across, below, size(across, RIGHT - left), middle)?;
        let turned = format!("{middle} transform=\"rotate(-90)\"");
        let beside = [-0.5 * (top + bottom), MARGIN + 0.8 * LABEL];
        page.text(up, beside, size(up, FRAME_HEIGHT), &turned)
    }

    pub fn svg(&self) -> std::result::Result<String, std::fmt::Error> {
        let ticks = self.axes[1].ticks().into_iter();
        let widths = ticks.filter_map(|tick| Some(Text::marked(&tick.label?).width(TICK)));
        let left = (MARGIN + 1.4 * LABEL + 8.0 + widths.fold(0.0, f64::max)).round();
        let mut page = Page {
            svg: String::new(),
            y: MARGIN,
            left,
        };
        page.paragraph(&self.title, TITLE, "class=\"title\"")?;
        self.legend(&mut page)?;
        page.y = (page.y + 8.0).round();
        self.frame(&mut page)?;
        for caption in &self.captions {
            page.paragraph(caption, CAPTION, "class=\"caption\" fill=\"#444444\"")?;
        }
        for warning in &self.warnings {
            page.paragraph(warning, CAPTION, "class=\"warning\" fill=\"#c00000\"")?;
        }
        let height = (page.y + MARGIN).round();
        let body = page.svg;
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" \
             font-family=\"Helvetica, Arial, sans-serif\" xml:space=\"preserve\">\n\
             <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"white\"/>\n{body}</svg>\n"
        ))
    }
}
