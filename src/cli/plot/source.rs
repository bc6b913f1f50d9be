//! What each results file gives to a picture: its curves, its name and its caption.

use super::arguments::{Arguments, given};
use super::curve::{Curve, has_mean};
use super::figure::{COLOURS, DASHES, Line};
use super::markup::Text;
use crate::error::{Error, Result};
use crate::projection::Projection;
use crate::quoting::{printable, quoted};
use crate::sample::binned::Binned;
use crate::sample::estimate::Quantity;
use crate::sample::results::Results;
use crate::sample::tally::Tally;
use crate::sets::lhapdf::Ensemble;
use crate::weigher::Dialect;
use std::path::Path;

pub struct Source<'a> {
    pub path: &'a Path,
    pub results: &'a Results,
    binned: &'a Binned,
    /// The place of the variable that is drawn along the axis.
    axis: usize,
    pub curves: Vec<Curve>,
}

/// The place of the variable that the user wants along the axis.
fn axis(binned: &Binned, against: Option<&str>) -> Result<usize> {
    let names = binned.names();
    let is_wanted = |name: &&str| against.is_none_or(|wanted| name.eq_ignore_ascii_case(wanted));
    names
        .iter()
        .position(is_wanted)
        .ok_or_else(|| match against {
            Some(name) if !names.is_empty() => Error::argument(format!(
                "`against` is {}, but the bins are in {}",
                quoted(name),
                printable(&names.join(", "))
            )),
            _ => Error::argument("there is no binned variable to draw against. Give `bins`"),
        })
}

impl<'a> Source<'a> {
    /// A results file, with its Monte Carlo errors.
    pub fn of_file(path: &'a Path, results: &'a Results, arguments: &Arguments) -> Result<Self> {
        // Measured points are of x unless the user asks for other bins.
        let mut booked = results.sums.booked.values();
        let named = booked.find(|own| !own.is_unnamed() && arguments.measured.is_empty());
        let error = |tally: &Tally, quantity, subset| {
            has_mean(tally).then(|| tally.errors(quantity)[subset])
        };
        let source = || {
            let booked = arguments.booked.map(|id| results.booked(id)).transpose()?;
            Self::new(
                path,
                results,
                booked.or(named).unwrap_or(&results.sums.x),
                arguments,
                error,
            )
        };
        source().map_err(|error| Error::file(path, error))
    }

    /// A projection, with the expected errors on the first of its curves.
    pub fn of_projection(projection: &'a Projection, arguments: &Arguments) -> Result<Self> {
        let error = |tally: &Tally, quantity, subset| {
            let row = projection.row(Vec::new(), tally)?;
            let has_bar = subset == 0 || arguments.subset.is_some();
            let length = if has_bar {
                row.expected_errors[quantity as usize]
            } else {
                0.0
            };
            (!projection.has_few_events(&row)).then_some(length)
        };
        let source = Self::new(
            Path::new(""),
            &projection.results,
            &projection.binned,
            arguments,
            error,
        );
        source.map_err(|error| Error::argument(format!("the picture cannot be drawn: {error}")))
    }

    fn new(
        path: &'a Path,
        results: &'a Results,
        binned: &'a Binned,
        arguments: &Arguments,
        error: impl Fn(&Tally, Quantity, usize) -> Option<f64>,
    ) -> Result<Self> {
        let axis = axis(binned, arguments.against.as_deref())?;
        let subsets = match &arguments.subset {
            // Among several files, one with a single subset has nothing to choose from.
            Some(wanted) if results.subsets.len() > 1 || arguments.files.len() <= 1 => {
                vec![results.subset(wanted)?]
            }
            _ if binned.axes.len() > 1 => vec![0],
            _ => (0..results.subsets.len()).collect(),
        };
        let quantity = Quantity::ALL[arguments.quantity as usize];
        let mut curves = Vec::new();
        for slice in binned.slices(axis) {
            for &subset in &subsets {
                let error = |tally: &Tally| error(tally, quantity, subset);
                curves.push(Curve::new(results, slice.clone(), quantity, subset, error));
            }
        }
        curves.retain(|curve| !curve.bins.is_empty());
        if curves.is_empty() {
            return Err(Error::argument(
                "has no bin with enough events to draw. A result needs 2, and a projection 100",
            ));
        }
        Ok(Self {
            path,
            results,
            binned,
            axis,
            curves,
        })
    }

    /// What the picture does not show.
    pub fn notes(&self) -> Vec<String> {
        let lonely = self
            .binned
            .filled()
            .filter(|(_, tally)| !has_mean(tally))
            .count();
        let lonely = (lonely > 0)
            .then(|| format!("bins with one event, or without weight, are left out: {lonely}"));
        let banners = self.results.banners().into_iter();
        let cautions = self.results.cautions.iter().map(ToString::to_string);
        (banners.map(|banner| format!("warning: {banner}")))
            .chain(cautions)
            .map(|note| Dialect::Variables.spell(note.trim_end_matches('.')))
            .chain(self.results.ensemble.as_ref().and_then(Ensemble::shortfall))
            .chain(lonely)
            .collect()
    }

    fn caption(&self) -> Text {
        let partial = self
            .results
            .ensemble
            .as_ref()
            .filter(|ensemble| ensemble.shortfall().is_some());
        let members =
            partial.map(|set| format!("; only {} of {} members", set.members.len(), set.published));
        let cuts = self.results.cuts.iter().filter(|cuts| !cuts.is_empty());
        let cuts: String = cuts.map(|cuts| format!("; {}", symbols(cuts))).collect();
        typeset(&(self.results.caption() + &cuts + &members.unwrap_or_default()))
    }
}

fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

/// The user's names, or else the sets', with the file's where that is needed to tell them apart.
pub fn names(sources: &[Source], arguments: &Arguments) -> Vec<Text> {
    let stems_differ =
        distinct(sources.iter().map(|source| source.path.file_stem())).len() == sources.len();
    let name = |(place, source): (usize, &Source)| {
        let set = &source.results.conditions.polarized.name;
        let file = source
            .path
            .file_stem()
            .filter(|_| stems_differ)
            .map_or(source.path, Path::new);
        match given(&arguments.name, place) {
            Some(name) => Text::marked(name),
            None if sources
                .iter()
                .filter(|other| other.results.conditions.polarized.name == *set)
                .count()
                == 1 =>
            {
                Text::literal(set)
            }
            None => Text::literal(&format!("{set} [{}]", file.display())),
        }
    };
    sources.iter().enumerate().map(name).collect()
}

/// Colours tell files apart, or the subsets of a single file. Dashes tell subsets apart. The slices
/// of a second variable take the colours in turn, and then again with other dashes.
pub fn lines<'a>(sources: &'a [Source], names: &[Text]) -> Result<Vec<Line<'a>>> {
    let has_slices = sources.iter().any(|source| source.binned.axes.len() > 1);
    let mut lines = Vec::new();
    for (place, (source, name)) in sources.iter().zip(names).enumerate() {
        let subsets = &source.results.subsets;
        for (turn, curve) in source.curves.iter().enumerate() {
            let mut name = name.clone();
            if subsets.len() > 1 {
                name = name.and(&Text::literal(&format!(", {}", subsets[curve.subset])));
            }
            if source.binned.axes.len() > 1 {
                let slice = Text::marked(&symbols(&curve.binned.title));
                // In a single file, only the first slice needs the set's name.
                name = match sources.len() == 1 && turn > 0 {
                    true => slice,
                    false => name.and(&Text::literal(": ")).and(&slice),
                };
            }
            let [colour, dashes] = match sources.len() {
                _ if has_slices => [lines.len() % COLOURS.len(), lines.len() / COLOURS.len()],
                1 => [curve.subset, turn],
                _ => [place, turn],
            };
            lines.push(Line {
                name,
                bins: &curve.bins,
                colour,
                dashes,
            });
        }
    }
    let most = COLOURS.len() * DASHES.len();
    match lines.len() <= most {
        true => Ok(lines),
        false => Err(Error::argument(format!(
            "the picture would have {} curves, and takes {most}. Choose another variable with \
             `against`, or fewer bins",
            lines.len()
        ))),
    }
}

/// A text with the names of variables as physicists write them.
fn symbols(text: &str) -> String {
    const SYMBOLS: [(&str, &str); 9] = [
        ("q2", "Q^2"),
        ("w2", "W^2"),
        ("x_lepton", "x_{lepton}"),
        ("y_lepton", "y_{lepton}"),
        ("q2_lepton", "Q^2_{lepton}"),
        ("pt", "p_T"),
        ("xf", "x_F"),
        ("phi_h", "φ_h"),
        ("eta", "η"),
    ];
    let symbol = |word| {
        SYMBOLS
            .iter()
            .find(|own| own.0 == word)
            .map_or(word, |own| own.1)
    };
    text.split(' ').map(symbol).collect::<Vec<_>>().join(" ")
}

/// The booked titles, and the variable along the axis if all files have the same.
pub fn title_and_variable(sources: &[Source]) -> (String, Option<String>) {
    let is_booked = |source: &&Source| !std::ptr::eq(source.binned, &source.results.sums.x);
    let titles = sources
        .iter()
        .filter(is_booked)
        .map(|source| match source.binned.title.trim() {
            "events" => String::new(),
            title if source.binned.is_unnamed() => title.into(),
            title => symbols(title),
        });
    let variables = sources
        .iter()
        .map(|source| source.binned.names()[source.axis]);
    let variable = match distinct(variables)[..] {
        [only] if !only.is_empty() => Some(symbols(only)),
        _ => None,
    };
    (distinct(titles).join(" / "), variable)
}

/// A caption, with the beam that it starts with as a symbol.
fn typeset(caption: &str) -> Text {
    const SYMBOLS: [(&str, &str); 8] = [
        ("-", "^-"),
        ("+", "^+"),
        ("anti^-", "anti-"),
        ("nu_e", "ν_{e}"),
        ("nu_mu", "ν_{μ}"),
        ("nu_tau", "ν_{τ}"),
        ("mu", "μ"),
        ("tau", "τ"),
    ];
    let (beam, rest) = caption.split_at(caption.find(' ').unwrap_or(0));
    Text::marked(
        &(SYMBOLS
            .iter()
            .fold(beam.to_owned(), |beam, (word, symbol)| {
                beam.replace(word, symbol)
            })
            + rest),
    )
}

/// One caption for all files, or else one for each.
pub fn captions(sources: &[Source], names: &[Text]) -> Vec<Text> {
    let captions: Vec<Text> = sources.iter().map(Source::caption).collect();
    match distinct(captions.clone()) {
        common if common.len() == 1 => common,
        _ => names
            .iter()
            .zip(&captions)
            .map(|(name, caption)| name.clone().and(&Text::literal(": ")).and(caption))
            .collect(),
    }
}

/// The warnings across a picture: which files have a banner, and each caution's cause.
pub fn warnings(sources: &[Source], names: &[Text]) -> Vec<Text> {
    let named = || sources.iter().zip(names);
    let biased = named().filter(|(source, _)| !source.results.banners().is_empty());
    let listed = biased
        .map(|(_, name)| name.clone())
        .reduce(|list, name| list.and(&Text::literal(", ")).and(&name));
    let banner = listed.map(|list| {
        Text::literal("MAY BE BIASED: ")
            .and(&list)
            .and(&Text::literal(". See the warnings of \"poldis show\"."))
    });
    let cautions = sources.iter().flat_map(|source| &source.results.cautions);
    let cautions = distinct(cautions.map(|caution| Text::literal(&caution.cause())));
    banner.into_iter().chain(cautions).collect()
}
