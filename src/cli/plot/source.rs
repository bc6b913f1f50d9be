//! What each results file gives to a picture: its curves, its name and its caption.

use super::arguments::{Arguments, given};
use super::curve::{Curve, has_mean};
use super::figure::Line;
use super::markup::Text;
use crate::error::{Error, Result};
use crate::quoting::quoted;
use crate::sample::binned::Binned;
use crate::sample::estimate::Quantity;
use crate::sample::results::Results;
use crate::sets::lhapdf::Ensemble;
use crate::weigher::Dialect;
use std::path::Path;

pub struct Source<'a> {
    pub path: &'a Path,
    pub results: &'a Results,
    binned: &'a Binned,
    /// Each curve, after the place of its subset.
    pub curves: Vec<(usize, Curve<'a>)>,
}

impl<'a> Source<'a> {
    pub fn new(path: &'a Path, results: &'a Results, arguments: &Arguments) -> Result<Self> {
        let binned = match arguments.booked {
            Some(id) => results.sums.booked.get(&id).ok_or_else(|| {
                Error::file(
                    path,
                    format!(
                        "has no booked asymmetry {id}; it has {:?}",
                        results.sums.booked.keys()
                    ),
                )
            })?,
            None => &results.sums.x,
        };
        let names = &results.subsets;
        let subsets = match &arguments.subset {
            // A file with one subset has nothing to choose from.
            Some(wanted) if names.len() > 1 || arguments.files.len() == 1 => {
                let by_number = || {
                    wanted
                        .parse::<usize>()
                        .ok()?
                        .checked_sub(1)
                        .filter(|&k| k < names.len())
                };
                let absent = || {
                    Error::file(
                        path,
                        format!(
                            "has no subset {}; it has {}",
                            quoted(wanted),
                            names.join(", ")
                        ),
                    )
                };
                let place = names
                    .iter()
                    .position(|name| name.eq_ignore_ascii_case(wanted))
                    .or_else(by_number)
                    .ok_or_else(absent)?;
                place..place + 1
            }
            _ => 0..names.len(),
        };
        let curves: Vec<_> = subsets
            .map(|k| {
                (
                    k,
                    Curve::new(
                        results,
                        binned,
                        Quantity::ALL[arguments.quantity as usize],
                        k,
                    ),
                )
            })
            .collect();
        if curves.iter().all(|(_, curve)| curve.bins.is_empty()) {
            return Err(Error::file(
                path,
                "has no bin with two events or more to draw",
            ));
        }
        Ok(Self {
            path,
            results,
            binned,
            curves,
        })
    }

    /// What the picture does not show.
    pub fn notes(&self) -> Vec<String> {
        let lonely = self
            .binned
            .iter()
            .filter(|(_, tally)| tally.events > 0 && !has_mean(tally))
            .count();
        let lonely = (lonely > 0)
            .then(|| format!("bins with one event, or without weight, are left out: {lonely}"));
        let banners = self.results.banners().into_iter();
        let cautions = self.results.cautions.iter().map(ToString::to_string);
        (banners.map(|banner| format!("warning: {banner}")))
            .chain(cautions)
            .map(|note| Dialect::Variables.spell(note))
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
        typeset(&(self.results.caption() + &members.unwrap_or_default()))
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

/// Colours tell files apart, or the subsets of a single file. Dashes tell subsets apart.
pub fn lines<'a>(sources: &'a [Source], names: &[Text]) -> Vec<Line<'a>> {
    let mut lines = Vec::new();
    for (place, (source, name)) in sources.iter().zip(names).enumerate() {
        let subsets = &source.results.subsets;
        for (dashes, (subset, curve)) in source.curves.iter().enumerate() {
            let suffix = if subsets.len() > 1 {
                format!(", {}", subsets[*subset])
            } else {
                String::new()
            };
            let colour = if sources.len() > 1 { place } else { *subset };
            lines.push(Line {
                name: name.clone().and(&Text::literal(&suffix)),
                bins: &curve.bins,
                colour,
                dashes,
            });
        }
    }
    lines
}

/// A booked title such as "h+ against z" names its variable too.
pub fn title_and_variable<'a>(
    sources: &[Source<'a>],
    arguments: &Arguments,
) -> (String, Option<&'a str>) {
    if arguments.booked.is_none() {
        return (String::new(), Some("x"));
    }
    let titles = distinct(sources.iter().map(|source| source.binned.title.trim()));
    let variable = |title: &&'a str| {
        let mut links = [" against ", " versus ", " vs. ", " vs ", " in bins of "].into_iter();
        links.find_map(|link| Some(&title[title.to_ascii_lowercase().rfind(link)? + link.len()..]))
    };
    let variables = distinct(titles.iter().map(variable));
    (
        titles.join(" / "),
        if let [only] = variables[..] {
            only
        } else {
            None
        },
    )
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
