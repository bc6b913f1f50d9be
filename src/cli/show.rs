//! `poldis show`.

use super::console::{print, tell};
use crate::error::{Error, Result};
use crate::physics::event::Process;
use crate::quoting::printable;
use crate::sample::binned::Binned;
use crate::sample::estimate::Quantity;
use crate::sample::results::Results;
use crate::sample::tally::Tally;
use crate::weigher::Dialect;
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// POLEND's table, then the bins of x and Q2
    Table,
    /// One row for each subset in the sample, each subprocess and each bin
    Csv,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// A results file
    file: PathBuf,
}

fn table(results: &Results) -> std::result::Result<String, std::fmt::Error> {
    let sums = &results.sums;
    let mut text = results.table(Dialect::Variables);
    if sums.all.events == 0 {
        return Ok(text);
    }
    for (id, binned) in &sums.booked {
        let heading = format!("Asymmetry {id}: {}", binned.title);
        results.write_binned(&mut text, &heading, binned, Quantity::ALl)?;
    }
    for binned in [&sums.x, &sums.q2] {
        let heading = format!("In bins of {}", binned.title);
        results.write_binned(&mut text, &heading, binned, Quantity::A1)?;
        results.write_binned(&mut text, &heading, binned, Quantity::ALl)?;
    }
    Ok(text)
}

/// A user's text in a cell. A spreadsheet would run it if it began like a formula.
pub fn cell(text: &str) -> String {
    match text.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{}", printable(text)),
        false => printable(text),
    }
}

/// A number with all its digits, or an empty cell if it is unknown.
pub fn number(value: Option<f64>) -> String {
    value.map_or(String::new(), |value| format!("{value:?}"))
}

/// The events that a few rows of the CSV are about.
struct Group<'a> {
    name: String,
    title: &'a str,
    /// The name and the edges of each binned variable.
    edges: Vec<(&'a str, [f64; 2])>,
    tally: &'a Tally,
}

fn groups(results: &Results) -> Vec<Group<'_>> {
    let sums = &results.sums;
    let group = |name: &str, title, tally| Group {
        name: name.into(),
        title,
        edges: Vec::new(),
        tally,
    };
    let mut groups = vec![group("all", "", &sums.all)];
    for (process, tally) in Process::ALL.iter().zip(&sums.subprocesses) {
        groups.push(group("subprocess", process.name(), tally));
    }
    let mut binned: Vec<(String, &Binned)> = vec![("x".into(), &sums.x), ("q2".into(), &sums.q2)];
    binned.extend((sums.booked.iter()).map(|(id, own)| (format!("booked {id}"), own)));
    for (name, binned) in binned {
        let names = binned.axes.iter().map(|axis| axis.name.as_str());
        groups.extend(binned.filled().map(|(edges, tally)| Group {
            edges: names.clone().zip(edges).collect(),
            ..group(&name, &binned.title, tally)
        }));
    }
    groups.retain(|group| group.tally.events > 0);
    groups
}

fn csv(results: &Results) -> csv::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut header = Vec::from(
        [
            "group", "title", "from", "to", "subset", "events", "entries",
        ]
        .map(String::from),
    );
    header.extend(
        [Quantity::ALl, Quantity::A1]
            .into_iter()
            .flat_map(Quantity::columns),
    );
    header.extend(["sigma_equal_pb", "sigma_opposite_pb"].map(String::from));
    header.extend(Quantity::AN.columns());
    header.push("sigma_pb".into());
    let axes = results.sums.booked.values().flat_map(|binned| &binned.axes);
    let mut names: Vec<&str> = Vec::new();
    for axis in axes.filter(|axis| !axis.name.is_empty()) {
        if !names.contains(&axis.name.as_str()) {
            names.push(&axis.name);
            header.extend(["from", "to"].map(|end| cell(&format!("{}_{end}", axis.name))));
        }
    }
    writer.write_record(header)?;
    let is_weak = results.conditions.weak.is_some();
    let ends =
        |edges: Option<&(&str, [f64; 2])>| [0, 1].map(|end| number(edges.map(|own| own.1[end])));
    for Group {
        name,
        title,
        edges,
        tally,
    } in groups(results)
    {
        let has_sigma = name == "all" && results.sigma0 > 0.0;
        for (k, subset) in results.subsets.iter().enumerate() {
            let columns = |quantity| tally.columns(quantity, k, results.ensemble.as_ref());
            let mut row = vec![name.clone(), cell(title)];
            row.extend(ends(edges.first()));
            row.extend([
                cell(subset),
                tally.events.to_string(),
                tally.entries.to_string(),
            ]);
            row.extend(columns(Quantity::ALl).map(number));
            row.extend(columns(Quantity::A1).map(number));
            row.extend((results.cross_sections()).map(|own| number(has_sigma.then_some(own[k]))));
            row.extend(columns(Quantity::AN).map(|value| number(value.filter(|_| is_weak))));
            row.push(number(results.sigma_of(tally)));
            for name in &names {
                row.extend(ends(edges.iter().find(|own| own.0 == *name)));
            }
            writer.write_record(row)?;
        }
    }
    writer.into_inner().map_err(|own| own.into_error().into())
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let results = Results::read(&arguments.file)?;
    match arguments.format {
        Format::Table => print(table(&results).map_err(Error::argument)?).map(drop),
        Format::Csv => {
            // The table has the warnings in it, and a spreadsheet has no place for them.
            results.banners().iter().for_each(super::console::warn);
            (results.cautions.iter()).for_each(|caution| tell(Dialect::Variables.spell(caution)));
            print(csv(&results).map_err(Error::argument)?).map(drop)
        }
    }
}
