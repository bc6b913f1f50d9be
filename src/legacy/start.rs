//! POLINI's work: from POLLST and the environment to a weigher.

use super::choice::{self, SetChoice, Supplier};
use super::host::Host;
use super::link::{self, switch};
use super::seed::Seed;
use crate::error::{Error, Result};
use crate::files::atomic::{AtomicFile, RESULTS_VARIABLE};
use crate::quoting::printable;
use crate::sets::catalog;
use crate::sets::polarized::Polarized;
use crate::weigher::{Dialect, Options, Rules, Scheme, Weigher};
use std::path::PathBuf;
use std::sync::Arc;

/// LEPTO's own LST(15) and LST(16).
const LEPTOS_DEFAULT: [i32; 2] = [9, 1];
/// The POLLST(1) that asks for no polarization.
const UNPOLARIZED: i32 = -1;

/// What POLINI has settled besides the weigher.
pub struct Setup {
    /// The set that events are taken to come from, while no generator says otherwise.
    pub partner: SetChoice,
    /// PDFLIB's code of the set that POLINI asks for.
    pub partner_code: i32,
    /// LST(15,16), if POLINI has written them.
    pub wrote: Option<[i32; 2]>,
    /// LST(15,16) as POLINI left them.
    pub set_switches: [i32; 2],
    switches: [i32; 9],
    pub results: Option<PathBuf>,
}

impl Setup {
    /// POLLST(`index`) as POLINI left it.
    pub fn pollst(&self, index: usize) -> i32 {
        self.switches[index - 1]
    }
}

/// POLINI's lines on unit 6.
struct Log<'a, H> {
    host: &'a H,
    lines: Vec<String>,
}

impl<H: Host> Log<'_, H> {
    fn say(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    /// An environment variable, which is then said to be obeyed.
    fn variable(&mut self, name: &str) -> Option<String> {
        let value = self.host.variable(name)?;
        self.say(format!("obeying {name}={}", printable(&value)));
        Some(value)
    }
}

fn flag(host: &impl Host, index: usize, meanings: &str) -> Result<Option<bool>> {
    match switch(host, index)? {
        value @ (0 | 1) => Ok(Some(value == 1)),
        value => Err(Error::setting(format!(
            "POLLST({index}) = {value} is no option. Set it to {meanings}"
        ))),
    }
}

/// The choices in POLLST, and the variables that override them.
fn options(log: &mut Log<impl Host>) -> Result<Options> {
    let host = log.host;
    let set = switch(host, 1)?;
    let number = switch(host, 9)?;
    let Some(&scheme) = Scheme::ALL.get(number as usize) else {
        return Err(Error::setting(format!(
            "POLLST(9) = {number} is no scheme. Set it to 0 (paper), 1 (matched) or 2 (inclusive)"
        )));
    };
    let mut options = Options::default();
    options.scheme = scheme;
    options.obey(|name| {
        if set == UNPOLARIZED && name == "POLDIS_POLARIZED" {
            host.variable(name)?;
            log.say(format!(
                "WARNING: {name} has no effect, for POLLST(1) = -1 asks for no polarization"
            ));
            return None;
        }
        log.variable(name)
    })?;
    if number != 0 && options.scheme != scheme {
        log.say(format!(
            "WARNING: POLDIS_SCHEME overrides POLLST(9) = {number}"
        ));
    }
    options.check_scheme()?;
    // The program's own RPAR may give POLLST(4) any meaning.
    options.r = Some(host.own_rpar().map_or_else(|| switch(host, 4), |_| Ok(0))?);
    let targets = "0 (average the densities of a mixed target) or 1 (go by LST(22))";
    options.by_nucleon = flag(host, 5, targets)?;
    let scales = "0 (massive fusion at the scale s-hat) or 1 (at Q2 + 4 m^2)";
    options.scale_q2_4m2 = flag(host, 6, scales)?;
    let masses = link::heavy_masses(host, link::masses_in_mev(host)?);
    [options.charm_mass, options.bottom_mass] = masses.map(Some);
    Ok(options)
}

/// The partner of POLLST(1) = 1 to 5, or the user's POLLST(2,3) for 0 and −1.
fn partner_of_switch(host: &impl Host, set: i32) -> Result<i32> {
    if !matches!(set, UNPOLARIZED | 0) {
        return catalog::partner_of(set);
    }
    match (switch(host, 2)?, switch(host, 3)?) {
        (0, 0) => Ok(catalog::GRV94_LO),
        (group @ 1..1000, set @ 1..1000) => Ok(1000 * group + set),
        (group, set) => Err(Error::setting(format!(
            "POLLST(2) = {group} and POLLST(3) = {set} are no PDFLIB group and set. \
             Set both, or leave both 0 for GRV-94 LO"
        ))),
    }
}

fn results_path(name: String) -> Result<PathBuf> {
    // Absolute, in case the program changes its directory.
    let path = std::path::absolute(&name).unwrap_or_else(|_| name.into());
    let mend = "Set POLDIS_RESULTS to a file in a directory that exists and is writable";
    AtomicFile::check(&path).map_err(|error| error.with_mend(mend))?;
    Ok(path)
}

/// Asks LEPTO for the partner, where the host can serve it. `earlier` is what the last POLINI
/// wrote.
fn ask_for_partner(
    log: &mut Log<impl Host>,
    code: i32,
    partner: &str,
    earlier: Option<[i32; 2]>,
) -> Option<[i32; 2]> {
    let host = log.host;
    let chosen @ [set, library] = host.leptou().set_switches();
    if let Some([cause, mend]) = Supplier::obstacle(host) {
        log.say(format!(
            "{cause}, so the program's own set stays, and the weights divide by that"
        ));
        log.say(format!("to generate with {partner}, {mend}"));
        return None;
    }
    if ![[0, 0], LEPTOS_DEFAULT, [code, 2]].contains(&chosen) && Some(chosen) != earlier {
        log.say(format!(
            "the program's LST(15) = {set}, LST(16) = {library} are replaced by the partner's \
             {code} and 2. To keep them, set them after POLINI"
        ));
    }
    if Supplier::of(host) == Supplier::Pdflib && choice::lhapdf_name(host).is_some() {
        log.say(
            "WARNING: real PDFLIB cannot serve POLDIS_UNPOLARIZED, so the events and F have \
             PDFLIB's set. Link libpoldis-pdflib.a in place of PDFLIB",
        );
    }
    host.poldisu().pollst(2).set(code / 1000);
    host.poldisu().pollst(3).set(code % 1000);
    host.leptou().lst(15).set(code);
    host.leptou().lst(16).set(2);
    Some([code, 2])
}

/// Says which of the search paths are obeyed.
fn log_paths(log: &mut Log<impl Host>, has_lhapdf_set: bool) {
    log.variable("POLDIS_DATA");
    if let Some(absent) = catalog::absent_directory() {
        let absent = printable(&absent.display().to_string());
        log.say(format!(
            "WARNING: {absent} in POLDIS_DATA is not a directory"
        ));
    }
    if has_lhapdf_set && log.variable("LHAPDF_DATA_PATH").is_none() {
        log.variable("LHAPATH");
    }
}

pub fn start(host: &impl Host, seed: &Seed, wrote: Option<[i32; 2]>) -> Result<(Weigher, Setup)> {
    link::check(host)?;
    let title = format!(
        "poldis {}, with POLLST(1) = {} and POLLST(4) = {}",
        env!("CARGO_PKG_VERSION"),
        switch(host, 1)?,
        host.poldisu().pollst(4).get()
    );
    let lines = vec![title];
    let mut log = Log { host, lines };
    let options = options(&mut log)?;
    let mut rules = Rules::new(&options)?;
    rules.own_r = host.own_rpar();
    let named_switch = options.polarized.as_deref().and_then(catalog::as_switch);
    let set = named_switch.unwrap_or(switch(host, 1)?);
    let usual_code = partner_of_switch(host, set)?;
    let results = log
        .variable(RESULTS_VARIABLE)
        .map(results_path)
        .transpose()?;
    let polarized = Arc::new(match &options.polarized {
        Some(name) => Polarized::named(name, host.own_polintl())?,
        None => Polarized::of_switch(set, host.own_polintl())?,
    });

    let named_code = options.unpolarized.as_deref().and_then(catalog::as_code);
    let partner_code = named_code.or(polarized.partner).unwrap_or(usual_code);
    let partner = SetChoice::served(host, [partner_code, 2]);
    // Where the generator keeps its own set, that is not known yet.
    let keeps_own = Supplier::obstacle(host).is_some();
    let unpolarized = Arc::new(match partner.load(host)? {
        Some(set) => set,
        None if set == UNPOLARIZED || keeps_own => partner.unneeded(host),
        None => return Err(partner.refusal()),
    });
    log.lines.extend(seed.sow(host)?);
    log_paths(
        &mut log,
        polarized.ensemble().is_some() || partner == SetChoice::Lhapdf,
    );

    let partner_name = printable(&unpolarized.identity.name);
    let weigher = Weigher::with_sets(&options, rules, polarized, unpolarized)?;
    let description = Dialect::Variables.spell(weigher.describe(!keeps_own));
    log.lines.extend(description.lines().map(String::from));
    let wrote = ask_for_partner(&mut log, partner_code, &partner_name, wrote);
    if host.linked().lepto {
        host.explain_stop_in_linit(wrote.map(|[code, _]| code));
    }
    if rules.target.is_by_nucleon() {
        log.say(
            "POLLST(5) = 1: LST(22) decides on mixed targets too, which is biased for LEPTO 6.5.1",
        );
    }
    if rules.scale_q2_4m2 {
        log.say("POLLST(6) = 1: massive fusion takes the densities at Q2 + 4 m^2");
    }
    let lines = log.lines.iter().map(|line| format!("POLINI: {line}\n"));
    host.print(&lines.collect::<String>());
    let setup = Setup {
        partner,
        partner_code,
        wrote,
        set_switches: host.leptou().set_switches(),
        switches: std::array::from_fn(|k| host.poldisu().pollst[k].get()),
        results,
    };
    Ok((weigher, setup))
}
