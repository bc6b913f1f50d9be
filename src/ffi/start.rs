//! POLINI's work: from POLLST and the environment to a weigher.

use super::blocks::{self, leptou, poldisu};
use super::host;
use super::partner::{self, Choice};
use crate::error::{Error, Result};
use crate::files::atomic::AtomicFile;
use crate::files::text;
use crate::quoting::printable;
use crate::quoting::quoted;
use crate::sets::catalog;
use crate::weigher::settings::{Rules, is_mass};
use crate::weigher::{Polarization, Polarized, Settings, Weigher};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct Start {
    pub weigher: Weigher,
    /// What was written in LST(15).
    pub code: i32,
    pub denominator: Choice,
    /// Whether the denominator is to be whatever the program generates with.
    pub follows: bool,
    pub results: Option<PathBuf>,
}

/// The environment variables that were obeyed, for the log.
#[derive(Default)]
struct Obeyed(Vec<String>);

impl Obeyed {
    fn variable(&mut self, name: &str) -> Option<String> {
        text::variable(name).inspect(|value| self.0.push(format!("obeying {name}={}", printable(value))))
    }
}

fn flag(index: usize, meanings: &str) -> Result<bool> {
    match poldisu().switch(index)? {
        value @ (0 | 1) => Ok(value == 1),
        value => Err(Error::setting(format!("POLLST({index}) = {value} is no option. Set it to {meanings}"))),
    }
}

/// POLLST(7) and POLLST(8).
pub fn masses_in_mev() -> Result<[i32; 2]> {
    let mass = |index| match poldisu().switch(index)? {
        mev if mev == 0 || is_mass(f64::from(mev) / 1000.0) => Ok(mev),
        mev => Err(Error::setting(format!(
            "POLLST({index}) = {mev} is no heavy-quark mass. Set it in MeV, from 100 up, or to 0 for JETSET's"
        ))),
    };
    Ok([mass(7)?, mass(8)?])
}

fn rules() -> Result<Rules> {
    let reserved = poldisu().switch(9)?;
    if reserved != 0 {
        return Err(Error::setting(format!("POLLST(9) = {reserved} is no option. Set it to 0")));
    }
    let own_r = host::own_rpar();
    let [charm_mass, bottom_mass] = host::heavy_masses(masses_in_mev()?);
    let settings = Settings {
        // The program's own RPAR may give POLLST(4) any meaning.
        r_switch: if own_r.is_some() { 0 } else { poldisu().switch(4)? },
        by_nucleon: flag(5, "0 (average the densities of a mixed target) or 1 (go by LST(22))")?,
        scale_q2_4m2: flag(6, "0 (massive fusion at the scale s-hat) or 1 (at Q2 + 4 m^2)")?,
        charm_mass,
        bottom_mass,
        ..Settings::default()
    };
    Ok(Rules { own_r, ..Rules::new(&settings)? })
}

/// The partner of POLLST(1) = 1 to 5, or the user's POLLST(2,3) for 0 and −1.
fn partner_of_switch(switch: i32) -> Result<i32> {
    if !matches!(switch, -1 | 0) {
        return catalog::partner_of(switch);
    }
    match (poldisu().switch(2)?, poldisu().switch(3)?) {
        (0, 0) => Ok(catalog::GRV94_LO),
        (group @ 1..1000, set @ 1..1000) => Ok(1000 * group + set),
        (group, set) => Err(Error::setting(format!(
            "POLLST(2) = {group} and POLLST(3) = {set} are no PDFLIB group and set. Set both, or leave both 0 for GRV-94 LO"
        ))),
    }
}

/// Puts POLDIS_SEED in JETSET's MRLU(1), once, and returns a line for the log. The stand-in
/// generator takes its seed from there too.
pub fn seed() -> Result<Option<String>> {
    static DONE: AtomicBool = AtomicBool::new(false);
    let Some(value) = text::variable("POLDIS_SEED").filter(|_| !DONE.swap(true, Ordering::Relaxed)) else {
        return Ok(None);
    };
    let Some(seed) = value.parse().ok().filter(|seed| (1..=900_000_000).contains(seed)) else {
        return Err(Error::setting(format!(
            "POLDIS_SEED is {}. Set it to a whole number from 1 to 900000000",
            quoted(&value)
        )));
    };
    let Some([number, taken_up]) = host::linked().ludatr else {
        return Ok(Some(
            "WARNING: POLDIS_SEED has no effect, for neither JETSET nor the stand-in generator is linked".into(),
        ));
    };
    number.set(seed);
    taken_up.set(0);
    Ok(Some(format!("obeying POLDIS_SEED={seed}")))
}

fn results_path(name: &str) -> Result<PathBuf> {
    // Absolute, in case the program changes its directory.
    let path = std::path::absolute(name).unwrap_or_else(|_| name.into());
    AtomicFile::check(&path)
        .map_err(|error| error.with_mend("Set POLDIS_RESULTS to a file in a directory that exists and is writable"))?;
    Ok(path)
}

pub fn start() -> Result<Start> {
    blocks::check_link()?;
    let switch = poldisu().switch(1)?;
    let (rules, mut code) = (rules()?, partner_of_switch(switch)?);
    let mut log = Obeyed::default();
    let results = log.variable("POLDIS_RESULTS").map(|name| results_path(&name)).transpose()?;
    let named = if switch == -1 { None } else { log.variable("POLDIS_POLARIZED") };
    if switch == -1 && text::variable("POLDIS_POLARIZED").is_some() {
        log.0.push("WARNING: POLDIS_POLARIZED has no effect, for POLLST(1) = -1 asks for no polarization".into());
    }
    let polarized = match &named {
        Some(name) => Polarized::named(name)?,
        None => Polarized::of_switch(switch, host::own_polintl())?,
    };
    code = polarized.partner.unwrap_or(code);
    let denominator = log.variable(partner::VARIABLE).map_or(Choice::Pdflib(code), |_| Choice::Lhapdf);
    let partner = denominator.load(switch != -1)?;
    log.0.extend(seed()?);
    log.variable("POLDIS_DATA");
    if let Some(absent) = catalog::directories().iter().find(|directory| !directory.is_dir()) {
        log.0.push(format!("WARNING: {} in POLDIS_DATA is not a directory", printable(&absent.display().to_string())));
    }
    let has_members = polarized.ensemble().is_some();
    if has_members || denominator == Choice::Lhapdf {
        log.variable("LHAPDF_DATA_PATH");
    }

    poldisu().pollst(2).set(code / 1000);
    poldisu().pollst(3).set(code % 1000);
    leptou().lst(15).set(code);
    leptou().lst(16).set(2);
    let weigher = Weigher { polarization: Arc::new(Polarization::new(Arc::new(polarized), Arc::new(partner))), rules };
    let follows = has_members && denominator != Choice::Lhapdf;
    let mut lines = vec![format!(
        "poldis {}, with POLLST(1) = {switch} and POLLST(4) = {}",
        env!("CARGO_PKG_VERSION"),
        poldisu().pollst(4).get()
    )];
    lines.extend(log.0);
    lines.extend(weigher.to_string().lines().map(String::from));
    let options = [
        (follows, "the unpolarized set is the generator's, and follows it if that changes"),
        (rules.by_nucleon, "POLLST(5) = 1: LST(22) decides on mixed targets too, which is biased for LEPTO 6.5.1"),
        (rules.scale_q2_4m2, "POLLST(6) = 1: massive fusion takes the densities at Q2 + 4 m^2"),
    ];
    lines.extend(options.into_iter().filter(|option| option.0).map(|option| option.1.into()));
    host::print(&lines.iter().map(|line| format!("POLINI: {line}\n")).collect::<String>());
    Ok(Start { weigher, code, denominator, follows, results })
}
