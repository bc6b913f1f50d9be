//! The sets of the paper, by POLLST(1) and by PDFLIB code, and a user's parameter file.

use super::grv98::Grv98Grid;
use super::paper::authors_files as files;
pub use super::paper::authors_files::directories;
use super::paper::closed_form::ClosedForm;
use super::paper::grid::{Family, PolarizedGrid};
use super::paper::mrs::{self, MrsGrid};
use super::paper::parameters::{Parameters, PolarizedParameters};
use super::unpolarized::{Source, Unpolarized};
use crate::error::{Error, Result};
use crate::files::text;
use crate::sets::evolution::{Coupling, Running};
use crate::sets::identity::{Identity, Origin};
use crate::sets::range::Range;
use crate::sets::theory::{Theory, USUAL_THRESHOLDS};
use std::path::{Path, PathBuf};

/// A file of `data/`, as (name, content).
macro_rules! data {
    ($name:literal) => {
        (
            Path::new($name),
            include_str!(concat!("../../data/", $name)),
        )
    };
}

/// The paper's POLLST(1) and POLLST(4): GS-96 LO and NMC-97.
pub const DEFAULT_SWITCH: i32 = 2;
pub const DO_1_1: i32 = 1010;
pub const GRV94_LO: i32 = 5005;
pub const GRV94_HO: i32 = 5006;
pub const GRV98_LO: i32 = 5012;
pub const MRSA: i32 = 3039;

/// The name of each value of POLLST(1), and of each built-in set of PDFLIB.
const POLARIZED_NAMES: [(&str, i32); 7] = [
    ("none", -1),
    ("internal", 0),
    ("GS95", 1),
    ("GS96-LO", 2),
    ("GS96-NLO", 3),
    ("GRSV96-LO", 4),
    ("GRSV96-NLO", 5),
];
const UNPOLARIZED_NAMES: [(&str, i32); 5] = [
    ("DO1.1", DO_1_1),
    ("MRSA", MRSA),
    ("GRV94-LO", GRV94_LO),
    ("GRV94-HO", GRV94_HO),
    ("GRV98-LO", GRV98_LO),
];

fn listed(names: &[(&str, i32)]) -> String {
    let each = names
        .iter()
        .map(|(name, number)| format!("{number} ({name})"));
    each.collect::<Vec<_>>().join(", ")
}

pub fn polarized_sets() -> String {
    listed(&POLARIZED_NAMES)
}

pub fn unpolarized_sets() -> String {
    listed(&UNPOLARIZED_NAMES)
}

/// The number of the set with this name, which may be written as in papers: `GRV-94 LO`. The order
/// must stand apart, since LHAPDF has sets such as `GRV98lo`.
fn number_of(name: &str, known: &[(&str, i32)]) -> Option<i32> {
    let key = |name: &str| {
        let plain = name
            .to_ascii_uppercase()
            .replace([' ', '_'], "-")
            .replace(['\'', '′'], "");
        plain
            .replace("-9", "9")
            .replace("-1", "1")
            .replace("-NLO", "-HO")
    };
    let found = known.iter().find(|own| key(own.0) == key(name));
    found.map(|own| own.1).or(name.parse().ok())
}

pub struct PolarizedSet {
    pub identity: Identity,
    pub subsets: Vec<String>,
    /// PDFLIB's 1000·group + set.
    pub partner: i32,
    pub theory: Theory,
    pub grid: PolarizedGrid,
}

fn parameters(switch: i32) -> Result<(&'static Path, PolarizedParameters)> {
    let (path, content) = match switch {
        1 => data!("gs95.txt"),
        2 => data!("gs96_lo.txt"),
        3 => data!("gs96_nlo.txt"),
        4 => data!("grsv96_lo.txt"),
        5 => data!("grsv96_nlo.txt"),
        _ => {
            return Err(Error::setting(format!(
                "POLLST(1) = {switch} is no polarized set. Set it to one of {}",
                polarized_sets()
            )));
        }
    };
    Ok((path, PolarizedParameters::parse(path, content)?))
}

/// The first entry of `POLDIS_DATA` that is no directory.
pub fn absent_directory() -> Option<PathBuf> {
    directories().into_iter().find(|path| !path.is_dir())
}

/// The value of POLLST(1) that a name stands for. A larger number is an LHAPDF ID.
pub fn as_switch(name: &str) -> Option<i32> {
    number_of(name, &POLARIZED_NAMES).filter(|&number| number <= 5)
}

/// The code of the built-in unpolarized set that a name stands for.
pub fn as_code(name: &str) -> Option<i32> {
    let is_built_in = |code: &i32| UNPOLARIZED_NAMES.iter().any(|own| own.1 == *code);
    number_of(name, &UNPOLARIZED_NAMES).filter(is_built_in)
}

/// The partner of POLLST(1) = 1 to 5.
pub fn partner_of(switch: i32) -> Result<i32> {
    Ok(parameters(switch)?.1.partner)
}

impl PolarizedSet {
    /// POLLST(1) = 1 to 5: from the authors' files if the `directories` have them, else built in.
    pub fn of_switch(switch: i32, directories: &[PathBuf]) -> Result<Self> {
        let (path, mut parameters) = parameters(switch)?;
        let identity = &mut parameters.common.identity;
        let from_files = match switch {
            2 => files::polarized(
                Family::Gs,
                &files::GS96_LO,
                &files::GS_LO_SHAPE,
                directories,
                identity,
            )?,
            3 => files::polarized(
                Family::Gs,
                &files::GS96_NLO,
                &files::GS_NLO_SHAPE,
                directories,
                identity,
            )?,
            4 => files::polarized(
                Family::Grsv,
                &files::GRSV_LO,
                &files::GRSV_SHAPES,
                directories,
                identity,
            )?,
            5 => files::polarized(
                Family::Grsv,
                &files::GRSV_NLO,
                &files::GRSV_SHAPES,
                directories,
                identity,
            )?,
            _ => None,
        };
        let grid = from_files.map_or_else(|| parameters.grid(path), Ok)?;
        Ok(Self::new(parameters, grid))
    }

    pub fn from_parameter_file(path: &Path) -> Result<Self> {
        let mut parameters = PolarizedParameters::parse(path, &text::read(path, text::MIB)?)?;
        let identity = &mut parameters.common.identity;
        identity.origin = Origin::ParameterFile;
        identity.place = Some(path.display().to_string());
        let grid = parameters.grid(path)?;
        Ok(Self::new(parameters, grid))
    }

    fn new(parameters: PolarizedParameters, grid: PolarizedGrid) -> Self {
        let Parameters {
            identity,
            subsets,
            evolution,
            ..
        } = parameters.common;
        // The grids hold three flavours, whatever α_s sees.
        Self {
            identity,
            subsets,
            partner: parameters.partner,
            theory: Theory::of_coupling(evolution.coupling, false),
            grid,
        }
    }
}

/// The unpolarized set with PDFLIB's code 1000·group + set, if it is one of ours. Ranges and Λ₄,
/// Λ₅ are those that PDFLIB 8.04 reports.
pub fn unpolarized(code: i32, directories: &[PathBuf]) -> Result<Option<Unpolarized>> {
    let (name, (path, content), x_min, q2, lambda) = match code {
        DO_1_1 => (
            "DO 1.1",
            data!("do11.txt"),
            5e-5,
            [4.0, 4e7],
            [0.177, 0.133],
        ),
        MRSA => (
            "MRSA'",
            data!("mrsa_prime.txt"),
            1e-5,
            [5.0, 1_310_720.0],
            [0.231, 0.1529],
        ),
        GRV94_LO => (
            "GRV-94 LO",
            data!("grv94_lo.txt"),
            1e-6,
            [0.4, 1e6],
            [0.2, 0.153],
        ),
        GRV94_HO => (
            "GRV-94 HO",
            data!("grv94_ho.txt"),
            1e-6,
            [0.4, 1e6],
            [0.2, 0.131],
        ),
        GRV98_LO => (
            "GRV-98 LO",
            data!("grv98_lo.txt"),
            1e-6,
            [0.8, 1e6],
            [0.175, 0.132],
        ),
        _ => return Ok(None),
    };
    let mut identity = Identity::named(name, Origin::BuiltIn);
    let (source, coupling) = if matches!(code, MRSA | GRV98_LO) {
        let Parameters {
            identity: own,
            evolution,
            inputs,
            ..
        } = Parameters::unpolarized(path, content)?;
        identity.fingerprint = own.fingerprint;
        let evolve_mrs = || {
            let table = evolution.tabulate(&inputs, &mrs::x_nodes(), &mrs::q2_nodes());
            MrsGrid::new(|ix, iq| table[ix][0][iq])
        };
        let source = match code {
            MRSA => {
                Source::Mrs(files::mrsa(directories, &mut identity)?.unwrap_or_else(evolve_mrs))
            }
            _ => Source::Grv98(Grv98Grid::new(&evolution, &inputs)),
        };
        (source, evolution.coupling)
    } else {
        let formulae = ClosedForm::parse(path, content)?;
        identity.fingerprint = formulae.fingerprint;
        // GRV's Λ₃ is the one in their formulae. DO 1.1 has four flavours throughout.
        let grv = |running, lambda3| Coupling {
            running,
            light_flavours: 3,
            lambda: vec![lambda3, lambda[0], lambda[1]],
            thresholds: USUAL_THRESHOLDS.into(),
        };
        let coupling = match code {
            GRV94_LO => grv(Running::Leading, 0.232),
            GRV94_HO => grv(Running::Expanded, 0.248),
            _ => Coupling {
                running: Running::Leading,
                light_flavours: 4,
                lambda: vec![lambda[0]],
                thresholds: Vec::new(),
            },
        };
        (Source::Formulae(formulae), coupling)
    };
    let x = [x_min, 0.99999];
    let range = Range { x, q2 };
    let theory = Theory::of_coupling(coupling, code != GRV98_LO);
    Ok(Some(Unpolarized::new(
        identity, range, lambda, theory, source,
    )))
}

fn not_built_in(code: i32) -> Error {
    Error::setting(format!(
        "the unpolarized set {code} (PDFLIB group {}, set {}) is not built in; \
         those are {}",
        code / 1000,
        code % 1000,
        unpolarized_sets()
    ))
}

/// The built-in set with this code, for whose files the usual directories are searched.
pub fn built_in(code: i32) -> Result<Unpolarized> {
    unpolarized(code, &directories())?.ok_or_else(|| not_built_in(code))
}

/// A built-in unpolarized set by its code or name, or an LHAPDF6 set by name, directory or ID.
pub fn named(name: &str) -> Result<Unpolarized> {
    if let Some(code) = as_code(name) {
        return built_in(code);
    }
    Unpolarized::lhapdf(name, false).map_err(|error| match name.parse() {
        // PDFLIB's codes have four digits.
        Ok(code @ ..10_000) => not_built_in(code).with_mend(&format!("As an LHAPDF ID: {error}")),
        _ if name.contains('/') => error,
        _ => error.with_mend(&format!("The built-in sets are {}", unpolarized_sets())),
    })
}
