//! POLINI's work: from POLLST and the environment to a weigher.

use super::choice::{self, Choice, Supplier};
use super::host::Host;
use super::link::{self, switch};
use super::seed::Seed;
use crate::error::{Error, Result};
use crate::files::atomic::AtomicFile;
use crate::physics::target::Draw;
use crate::quoting::printable;
use crate::sets::catalog;
use crate::sets::polarized::Polarized;
use crate::weigher::{self, Options, Polarization, Rules, Scheme, Settings, Weigher};
use std::path::PathBuf;
use std::sync::Arc;

/// LEPTO's own LST(15) and LST(16).
const LEPTOS_DEFAULT: [i32; 2] = [9, 1];

/// What POLINI has settled besides the weigher.
pub struct Setup {
    /// PDFLIB's code of the partner.
    pub code: i32,
    /// LST(15,16), if POLINI has written them.
    pub wrote: Option<[i32; 2]>,
    /// LST(15,16) as POLINI left them, and what they stand for while no generator says otherwise.
    pub assumed: ([i32; 2], Choice),
    /// POLLST(1..9) as POLINI left them.
    pub switches: [i32; 9],
    pub options: Options,
    pub results: Option<PathBuf>,
}

/// POLINI's lines on unit 6.
struct Log<'a, H> {
    host: &'a H,
    lines: Vec<String>,
}

impl<H: Host> Log<'_, H> {
    /// An environment variable, which is then said to be obeyed.
    fn variable(&mut self, name: &str) -> Option<String> {
        self.host.variable(name).inspect(|value| {
            self.lines
                .push(format!("obeying {name}={}", printable(value)))
        })
    }
}

fn flag(host: &impl Host, index: usize, meanings: &str) -> Result<bool> {
    match switch(host, index)? {
        value @ (0 | 1) => Ok(value == 1),
        value => Err(Error::setting(format!(
            "POLLST({index}) = {value} is no option. Set it to {meanings}"
        ))),
    }
}

fn options(log: &mut Log<impl Host>) -> Result<Options> {
    let number = switch(log.host, 9)?;
    let Some(&scheme) = Scheme::ALL.get(number as usize) else {
        return Err(Error::setting(format!(
            "POLLST(9) = {number} is no scheme. Set it to 0 (paper), 1 (matched) or 2 (inclusive)"
        )));
    };
    let mut options = Options {
        scheme,
        ..Options::default()
    };
    for keyword in ["scheme", "order", "target_mass", "nucleon_spins", "beam"] {
        let name = format!("POLDIS_{}", keyword.to_ascii_uppercase());
        log.variable(&name)
            .map(|value| options.set_as(&name, keyword, &value))
            .transpose()?;
    }
    if number != 0 && options.scheme != scheme {
        log.lines.push(format!(
            "WARNING: POLDIS_SCHEME overrides POLLST(9) = {number}"
        ));
    }
    options.check_scheme().map(|()| options)
}

fn rules(host: &impl Host, options: &Options) -> Result<Rules> {
    let (own_r, [charm_mass, bottom_mass]) = (
        host.own_rpar(),
        link::heavy_masses(host, link::masses_in_mev(host)?),
    );
    let settings = Settings {
        // The program's own RPAR may give POLLST(4) any meaning.
        r_switch: if own_r.is_some() { 0 } else { switch(host, 4)? },
        by_nucleon: flag(
            host,
            5,
            "0 (average the densities of a mixed target) or 1 (go by LST(22))",
        )?,
        scale_q2_4m2: flag(
            host,
            6,
            "0 (massive fusion at the scale s-hat) or 1 (at Q2 + 4 m^2)",
        )?,
        charm_mass,
        bottom_mass,
        ..Settings::default()
    };
    Ok(Rules {
        own_r,
        ..Rules::new(&settings, options)?
    })
}

/// The partner of POLLST(1) = 1 to 5, or the user's POLLST(2,3) for 0 and −1.
fn partner_of_switch(host: &impl Host, set: i32) -> Result<i32> {
    if !matches!(set, -1 | 0) {
        return catalog::partner_of(set);
    }
    match (switch(host, 2)?, switch(host, 3)?) {
        (0, 0) => Ok(catalog::GRV94_LO),
        (group @ 1..1000, set @ 1..1000) => Ok(1000 * group + set),
        (group, set) => Err(Error::setting(format!(
            "POLLST(2) = {group} and POLLST(3) = {set} are no PDFLIB group and set. Set both, or leave both 0 for GRV-94 LO"
        ))),
    }
}

fn results_path(name: &str) -> Result<PathBuf> {
    // Absolute, in case the program changes its directory.
    let path = std::path::absolute(name).unwrap_or_else(|_| name.into());
    AtomicFile::check(&path).map_err(|error| {
        error.with_mend("Set POLDIS_RESULTS to a file in a directory that exists and is writable")
    })?;
    Ok(path)
}

fn polarized(log: &mut Log<impl Host>, set: i32) -> Result<Polarized> {
    if set == -1 && log.host.variable("POLDIS_POLARIZED").is_some() {
        log.lines.push(
            "WARNING: POLDIS_POLARIZED has no effect, for POLLST(1) = -1 asks for no polarization"
                .into(),
        );
    } else if let Some(name) = log.variable("POLDIS_POLARIZED") {
        return Polarized::named(&name);
    }
    Polarized::of_switch(set, log.host.own_polintl())
}

/// Asks LEPTO for the partner, where the host can serve it. `earlier` is what the last POLINI wrote.
fn ask_for_partner(
    log: &mut Log<impl Host>,
    code: i32,
    partner: &str,
    earlier: Option<[i32; 2]>,
) -> Option<[i32; 2]> {
    let (host, supplier) = (log.host, Supplier::of(log.host));
    let chosen @ [set, library] = host.leptou().set_switches();
    if let Some([cause, mend]) = supplier.obstacle() {
        log.lines.push(format!(
            "{cause}, so the program's own set stays, and the weights divide by that"
        ));
        log.lines
            .push(format!("to generate with {partner}, {mend}"));
        return None;
    }
    if ![[0, 0], LEPTOS_DEFAULT, [code, 2]].contains(&chosen) && Some(chosen) != earlier {
        log.lines.push(format!(
            "the program's LST(15) = {set}, LST(16) = {library} are replaced by the partner's {code} and 2. To keep them, set them after POLINI"
        ));
    }
    if supplier == Supplier::Pdflib && host.variable(choice::VARIABLE).is_some() {
        log.lines.push(format!(
            "WARNING: real PDFLIB cannot serve {}, so the events and F have PDFLIB's set. Link libpoldis-pdflib.a in place of PDFLIB",
            choice::VARIABLE
        ));
    }
    host.poldisu().pollst(2).set(code / 1000);
    host.poldisu().pollst(3).set(code % 1000);
    host.leptou().lst(15).set(code);
    host.leptou().lst(16).set(2);
    if host.linked().lepto {
        host.explain_stop_in_linit(code, &format!(
            " POLDIS error: the program ended inside LINIT, after POLINI had asked for the partner set with LST(15) = {code} and LST(16) = 2. This LEPTO may be unable to serve it. Set LST(15) and LST(16) to a set that it has, after POLINI and before LINIT: the weights then divide by that."
        ));
    }
    Some([code, 2])
}

pub fn start(host: &impl Host, seed: &Seed, wrote: Option<[i32; 2]>) -> Result<(Weigher, Setup)> {
    link::check(host)?;
    let set = switch(host, 1)?;
    let title = format!(
        "poldis {}, with POLLST(1) = {set} and POLLST(4) = {}",
        env!("CARGO_PKG_VERSION"),
        host.poldisu().pollst(4).get()
    );
    let mut log = Log {
        host,
        lines: vec![title],
    };
    let options = options(&mut log)?;
    let (rules, code) = (rules(host, &options)?, partner_of_switch(host, set)?);
    let results = log
        .variable("POLDIS_RESULTS")
        .map(|name| results_path(&name))
        .transpose()?;
    let polarized = Arc::new(polarized(&mut log, set)?);
    let code = polarized.partner.unwrap_or(code);
    let choice = log
        .variable(choice::VARIABLE)
        .map_or(Choice::Pdflib(code), |_| Choice::Lhapdf);
    let unpolarized = Arc::new(match choice.load(host)? {
        Some(set) => set,
        None if set == -1 || Supplier::of(host).obstacle().is_some() => choice.unneeded(host),
        None => return Err(choice.refusal()),
    });
    let recipe = (options.scheme.has_prediction())
        .then(|| weigher::recipe(&polarized, &unpolarized, &options))
        .transpose()?;
    log.lines.extend(seed.sow(host)?);
    log.variable("POLDIS_DATA");
    if let Some(absent) = catalog::directories()
        .iter()
        .find(|directory| !directory.is_dir())
    {
        log.lines.push(format!(
            "WARNING: {} in POLDIS_DATA is not a directory",
            printable(&absent.display().to_string())
        ));
    }
    if polarized.ensemble().is_some() || choice == Choice::Lhapdf {
        log.variable("LHAPDF_DATA_PATH")
            .or_else(|| log.variable("LHAPATH"));
    }

    let partner = printable(&unpolarized.identity.name);
    let weigher = Weigher::from_parts(Polarization::new(polarized, unpolarized), recipe, rules);
    // Where the generator keeps its own set, that is not known yet.
    let keeps_own = Supplier::of(host).obstacle().is_some();
    log.lines
        .extend(weigher.describe(!keeps_own).lines().map(String::from));
    let wrote = ask_for_partner(&mut log, code, &partner, wrote);
    let notes = [
        (
            rules.target.draw == Draw::ByNucleon,
            "POLLST(5) = 1: LST(22) decides on mixed targets too, which is biased for LEPTO 6.5.1",
        ),
        (
            rules.scale_q2_4m2,
            "POLLST(6) = 1: massive fusion takes the densities at Q2 + 4 m^2",
        ),
    ];
    log.lines.extend(
        notes
            .into_iter()
            .filter(|note| note.0)
            .map(|note| note.1.into()),
    );
    host.print(
        &log.lines
            .iter()
            .map(|line| format!("POLINI: {line}\n"))
            .collect::<String>(),
    );
    let switches = std::array::from_fn(|k| host.poldisu().pollst[k].get());
    Ok((
        weigher,
        Setup {
            code,
            wrote,
            assumed: (host.leptou().set_switches(), choice),
            switches,
            options,
            results,
        },
    ))
}
