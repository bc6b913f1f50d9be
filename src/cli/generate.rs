//! `poldis generate`: a table of events from the stand-in generator.

use super::console::tell;
use super::flags::{Flags, Generating};
use super::output::Output;
use super::rows::Cells;
use crate::error::{Error, Result};
use crate::files::text::variable;
use crate::generator::run::{Drawn, Run};
use crate::quoting::{printable, quoted};
use crate::sample::selection::Selection;
use crate::stored::names::Value::{Real, Whole};
use crate::weigher::Energies;
use std::path::PathBuf;

const HEADER: &str = "x y q2 flavour process nucleon xp zq phi generator_xf parl24\n";
/// Rows that are written at a time.
const BLOCK: u64 = 4096;

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  poldis generate --energies 160 --events 100000 | poldis weigh - -o /dev/null

The events are unpolarized, with photon exchange and partons only. Unless --cutoffs says otherwise,
they follow LEPTO's defaults, which are --cutoffs 0.04,4. Without a lower limit on q2, the cut q2=1:
applies.")]
pub struct Arguments {
    /// The beams in GeV: 10x100 at a collider, or 160 on a fixed target
    #[arg(long, value_name = "GEV", allow_hyphen_values = true)]
    energies: String,
    /// How many events to make
    #[arg(short = 'n', long, value_name = "N", default_value = "100000")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    events: u64,
    /// Make only events in this range of x, y, q2 or w2; either end may be left out. It may be
    /// repeated
    #[arg(long, value_name = "NAME=LOW:HIGH")]
    cut: Vec<String>,
    /// Make only massive charm pairs, down to Q2 = 0
    #[arg(long, conflicts_with = "cutoffs")]
    charm: bool,
    /// Runs with different seeds are independent [default: 1] [env: POLDIS_SEED]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Write the table here instead of to standard output; gzip if it ends in .gz
    #[arg(
        short,
        long,
        value_name = "OUT",
        default_value = "-",
        hide_default_value = true
    )]
    output: PathBuf,
    #[command(flatten)]
    flags: Flags<Generating>,
}

impl Arguments {
    fn seed(&self) -> Result<u64> {
        let (None, Some(text)) = (self.seed, variable("POLDIS_SEED")) else {
            return Ok(self.seed.unwrap_or(1));
        };
        let refusal = format!("POLDIS_SEED is {}. Set it to a whole number", quoted(&text));
        text.parse().map_err(|_| Error::setting(refusal))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let energies = Energies::parse(&arguments.energies)?;
    let selection = Selection::parse(&arguments.cut, &[], None)?;
    let options = arguments.flags.options()?;
    let mut output = Output::open(&arguments.output, &[])?;
    let mut run = Run::new(
        &options,
        energies,
        selection,
        arguments.charm,
        arguments.seed()?,
    )?;
    let sigma = run.sigma();
    let description = printable(&format!(
        "The poldis stand-in generator: {}",
        run.description
    ));
    tell(format_args!("{description}; {sigma:.6e} pb per nucleon."));
    output.write(format!("# {description}\n{HEADER}").as_bytes())?;
    let mut left = arguments.events;
    while left > 0 && !output.is_abandoned() {
        let mut cells = Cells::new(0);
        for _ in 0..left.min(BLOCK) {
            let Drawn { event, xf } = run.draw();
            let codes = [event.flavour, event.process as i32, event.nucleon as i32];
            [event.x, event.y, event.q2]
                .into_iter()
                .for_each(|own| cells.add(Real(own)));
            codes
                .into_iter()
                .for_each(|own| cells.add(Whole(own.into())));
            [event.xp, event.zq, event.phi, xf, sigma]
                .into_iter()
                .for_each(|own| cells.add(Real(own)));
            cells.end_row();
        }
        output.write(&cells.text)?;
        left = left.saturating_sub(BLOCK);
    }
    output.finish()
}
