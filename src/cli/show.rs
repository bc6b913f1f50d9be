//! `poldis show`.

use crate::error::{Error, Result};
use crate::physics::event::Process;
use crate::quoting::printable;
use crate::sample::results::Results;
use crate::sample::tally::Tally;
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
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
    let mut text = results.to_string();
    if results.all.events > 0 {
        for (id, binned) in &results.booked {
            results.write_binned(
                &mut text,
                &format!("Asymmetry {id}: {}", binned.title),
                binned,
                0,
            )?;
        }
        for (binned, quantity) in [
            (&results.x, 1),
            (&results.x, 0),
            (&results.q2, 1),
            (&results.q2, 0),
        ] {
            results.write_binned(
                &mut text,
                &format!("In bins of {}", binned.title),
                binned,
                quantity,
            )?;
        }
    }
    Ok(text)
}

/// A user's text in a cell. A spreadsheet would run it if it began like a formula.
fn cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    format!("{guard}{}", printable(text))
}

const HEADER: [&str; 18] = [
    "group",
    "title",
    "from",
    "to",
    "subset",
    "events",
    "entries",
    "a_ll",
    "a_ll_error",
    "a_ll_density_error",
    "a_1",
    "a_1_error",
    "a_1_density_error",
    "sigma_equal_pb",
    "sigma_opposite_pb",
    "a_n",
    "a_n_error",
    "a_n_density_error",
];

fn csv(results: &Results) -> csv::Result<Vec<u8>> {
    let mut groups: Vec<(String, &str, Option<[f64; 2]>, &Tally)> =
        vec![("all".into(), "", None, &results.all)];
    groups.extend(
        Process::ALL
            .iter()
            .zip(&results.subprocesses)
            .map(|(process, tally)| ("subprocess".into(), process.name(), None, tally)),
    );
    let booked = results
        .booked
        .iter()
        .map(|(id, binned)| (format!("booked {id}"), binned));
    for (group, binned) in [("x".into(), &results.x), ("q2".into(), &results.q2)]
        .into_iter()
        .chain(booked)
    {
        groups.extend(
            binned
                .iter()
                .map(|(edges, tally)| (group.clone(), binned.title.as_str(), Some(edges), tally)),
        );
    }
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(HEADER)?;
    for (group, title, edges, tally) in groups.into_iter().filter(|group| group.3.events > 0) {
        let (a, density) = (
            tally.asymmetry(None),
            tally.density_errors(results.ensemble.as_ref()),
        );
        let single_spin = results
            .conditions
            .weak
            .as_ref()
            .map(|_| tally.single_spin(results.ensemble.as_ref()));
        let sigma = (group == "all" && results.sigma0() > 0.0).then(|| results.cross_sections());
        for (k, subset) in results.subsets.iter().enumerate() {
            let number =
                |value: Option<f64>| value.map_or(String::new(), |value| format!("{value:?}"));
            let labels = [
                group.clone(),
                cell(title),
                number(edges.map(|e| e[0])),
                number(edges.map(|e| e[1])),
                cell(subset),
            ];
            let counts = [tally.events, a.entries].map(|count| count.to_string());
            let a_ll = [
                Some(a.a_ll[k]),
                Some(a.a_ll_error[k]),
                density.map(|d| d[0]),
            ];
            let a_1 = [Some(a.a_1[k]), Some(a.a_1_error[k]), density.map(|d| d[1])];
            let numbers = a_ll
                .into_iter()
                .chain(a_1)
                .chain([0, 1].map(|sign| sigma.map(|sigma| sigma[sign][k])));
            let a_n = [0, 1, 2].map(|which| {
                single_spin.and_then(|a| {
                    [
                        Some(a.a_n[k]),
                        Some(a.a_n_error[k]),
                        density.and(Some(a.a_n_density_error)),
                    ][which]
                })
            });
            writer.write_record(
                labels
                    .into_iter()
                    .chain(counts)
                    .chain(numbers.chain(a_n).map(number)),
            )?;
        }
    }
    writer
        .into_inner()
        .map_err(|error| error.into_error().into())
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let results = Results::read(&arguments.file)?;
    let bytes = match arguments.format {
        Format::Table => table(&results).map_err(Error::argument)?.into_bytes(),
        Format::Csv => {
            // The table has them in it, and a spreadsheet has no place for them.
            results
                .banners()
                .iter()
                .for_each(|text| super::tell(format_args!("poldis: warning: {text}.")));
            results.all_cautions().iter().for_each(super::tell);
            csv(&results).map_err(Error::argument)?
        }
    };
    super::print(&bytes).map(drop)
}
