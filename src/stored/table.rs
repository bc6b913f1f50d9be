//! Tables with a row for each event, in LEPTO's variables.

use super::columns::{Columns, Shape};
use super::input::{Input, Piece};
use super::momentum::lst22;
use super::record::{Chunk, Fault, Reading};
use super::roles::{self, Casting, Naming};
use super::source::{Generator, Source};
use crate::error::{Error, Result};
use crate::physics::event::{Event, InForce, Process};
use crate::physics::skip::Skip;
use crate::weigher::Scheme;
use std::path::Path;

/// The skip codes that come from a generator's file, and that the rows written from it keep.
const SKIPS_OF_FILES: [Skip; 6] = [
    Skip::Partons,
    Skip::Unreadable,
    Skip::Soft,
    Skip::Resolved,
    Skip::MatchedNlo,
    Skip::NoLepton,
];

/// Where a table has each quantity.
struct Places {
    x: usize,
    y: usize,
    q2: usize,
    bjorken: Option<(usize, usize)>,
    radiative_a_ll: Option<usize>,
    flavourless: Option<usize>,
    flag: Option<usize>,
    nucleon: Option<usize>,
    exchange: Option<usize>,
    process: Option<usize>,
    flavour: Option<usize>,
    density: Option<usize>,
    xp: Option<usize>,
    zq: Option<usize>,
    phi: Option<usize>,
    weight: Option<usize>,
    sigma: Option<usize>,
    alpha_s: Option<usize>,
    z_cut: Option<usize>,
    w2: Option<usize>,
    nu: Option<usize>,
    skip: Option<usize>,
    file: Option<usize>,
}

pub struct EventTable {
    pub columns: Columns,
    /// The columns that are used and those that are not, for the user.
    pub report: String,
    pub source: Source,
    places: Places,
    /// Whether a row that is cut inside its last field would have a wrong number.
    ends_in_use: bool,
}

/// LST(22) from a cell that has it, a PDG code, or the nucleon's name.
pub fn nucleon(
    columns: &Columns,
    fields: &[&str],
    place: usize,
) -> std::result::Result<i32, String> {
    match fields[place] {
        "p" | "proton" => Ok(1),
        "n" | "neutron" => Ok(2),
        _ => columns.whole(fields, place).map(lst22),
    }
}

impl Places {
    fn find(cast: &mut Casting, scheme: Scheme, is_ours: bool) -> Result<Self> {
        let by_flavour = scheme.is_by_flavour();
        let bjorken = cast.bjorken()?;
        let [x, y, q2] = [roles::X, roles::Y, roles::Q2].map(|role| cast.required(role));
        let mut find = |role, is_needed: bool| match is_needed {
            true => cast.optional(role),
            false => Ok(None),
        };
        Ok(Self {
            x: x?,
            y: y?,
            q2: q2?,
            bjorken,
            radiative_a_ll: find(roles::RADIATIVE, true)?,
            flavourless: find(roles::FLAVOURLESS, by_flavour)?,
            flag: find(roles::FLAG, true)?,
            nucleon: find(roles::NUCLEON, true)?,
            exchange: find(roles::EXCHANGE, true)?,
            process: find(roles::PROCESS, true)?,
            flavour: find(roles::FLAVOUR, by_flavour)?,
            density: find(roles::DENSITY, by_flavour)?,
            xp: find(roles::XP, by_flavour)?,
            zq: find(roles::ZQ, by_flavour)?,
            phi: find(roles::PHI, by_flavour)?,
            weight: find(roles::WEIGHT, true)?,
            sigma: find(roles::SIGMA, true)?,
            alpha_s: find(roles::ALPHA_S, scheme.has_offset())?,
            z_cut: find(roles::Z_CUT, scheme.has_offset())?,
            w2: find(roles::W2, true)?,
            nu: find(roles::NU, true)?,
            skip: find(roles::SKIP, is_ours)?,
            file: find(roles::FILE, is_ours)?,
        })
    }
}

impl EventTable {
    /// Reads the header. Returns the lines read so far too, which start at the top of the file.
    pub fn open(input: &mut Input, scheme: Scheme, naming: &Naming) -> Result<(Self, Piece)> {
        let mut needed = vec![roles::X, roles::Y, roles::Q2];
        let mut mend = String::from("`columns` gives them other names");
        if scheme.is_by_flavour() {
            needed.extend([roles::PROCESS, roles::FLAVOUR]);
            mend += ", and `scheme` inclusive needs only the first three";
        }
        let required = naming.required(&needed);
        let required: Vec<&[&str]> = required.iter().map(Vec::as_slice).collect();
        let Some((columns, first)) = Columns::search(input, &required)? else {
            let absent = Columns::absent(&required);
            let cause = format!("is not HepMC, eic-smear text or LUND, and as a table {absent}");
            return Err(Error::file(&input.path, cause).with_mend(&mend));
        };
        let mut cast = Casting::new(&input.path, &columns, naming);
        let is_ours = cast.is_written_by_us();
        let places = Places::find(&mut cast, scheme, is_ours)?;
        let refusal = |cause| Err(Error::at_line(&input.path, columns.line, cause));
        if scheme.is_by_flavour() && (places.process.is_none() || places.flavour.is_none()) {
            return refusal("lst24 and lst25 each need a column of their own");
        }
        if places.alpha_s.is_some() != places.z_cut.is_some() {
            return refusal(
                "the scheme matched can use the columns parl25 and parl27 only together. \
                 Add the other, or rename this one",
            );
        }
        let table = Self {
            source: Source {
                generator: if is_ours {
                    Generator::Rows
                } else {
                    Generator::Table
                },
                has_densities: places.density.is_some(),
                has_nucleons: places.nucleon.is_some(),
                has_files: places.file.is_some(),
                ..Source::TABLE
            },
            places,
            ends_in_use: cast.uses_last(),
            report: cast.report(),
            columns,
        };
        Ok((table, first))
    }

    pub fn has_exchanges(&self) -> bool {
        self.places.exchange.is_some()
    }

    fn row(&self, fields: &[&str]) -> std::result::Result<Reading, Fault> {
        let at = &self.places;
        let real = |place| {
            self.columns
                .number(fields, place)
                .map_err(Fault::Unreadable)
        };
        let whole = |place| self.columns.whole(fields, place).map_err(Fault::Unreadable);
        let struck = |place| nucleon(&self.columns, fields, place).map_err(Fault::Unreadable);
        let mut event = Event {
            x: real(at.x)?,
            y: real(at.y)?,
            q2: real(at.q2)?,
            error_flag: at.flag.map_or(Ok(0), whole)?,
            nucleon: at.nucleon.map_or(Ok(0), struck)?,
            process: at.process.map_or(Ok(0), whole)?,
            flavour: at.flavour.map_or(Ok(0), whole)?,
            ..Event::default()
        };
        let process = Process::from_code(event.process).unwrap_or_default();
        match (at.xp, at.zq, at.phi) {
            _ if process == Process::LeadingOrder || at.flavour.is_none() => {}
            (Some(xp), Some(zq), Some(phi)) => {
                event.xp = real(xp)?;
                event.zq = real(zq)?;
                event.phi = real(phi)?;
            }
            _ if event.error_flag != 0 => {}
            _ => {
                return Err(Fault::needs_inclusive(
                    "a first-order event needs the columns xp, zq and phi",
                ));
            }
        }
        let mut reading = Reading::new(event, self.source);
        let context = &mut reading.context;
        if let Some((alpha_s, z_cut)) = at.alpha_s.zip(at.z_cut) {
            context.in_force = InForce::new(real(alpha_s)?, real(z_cut)?);
        }
        context.mc_weight = at.weight.map_or(Ok(1.0), real)?;
        context.lst23 = at.exchange.map(whole).transpose()?;
        context.generator_xf = at.density.map(real).transpose()?;
        if let Some((x, y)) = at.bjorken {
            context.bjorken = Some([real(x)?, real(y)?]).filter(|&own| own != [event.x, event.y]);
        }
        let radiative_a_ll = at.radiative_a_ll.map(real).transpose()?;
        context.radiative_a_ll = radiative_a_ll.filter(|a_ll| !a_ll.is_nan());
        context.is_flavourless = at.flavourless.map_or(Ok(0), whole)? != 0;
        let if_readable = |place: usize| real(place).ok();
        reading.sigma = at.sigma.and_then(if_readable);
        // The weight needs neither W² nor ν, but POLASYM demands that they be finite.
        let is_finite = [at.w2, at.nu]
            .into_iter()
            .flatten()
            .filter_map(if_readable)
            .all(f64::is_finite);
        match at.skip.map(whole).transpose()?.and_then(Skip::from_code) {
            Some(Skip::ErrorFlag) => reading.event.error_flag = 1,
            Some(skip) if SKIPS_OF_FILES.contains(&skip) => reading.skip = Some(skip),
            _ if !is_finite && event.error_flag == 0 => reading.skip = Some(Skip::NotFinite),
            _ => {}
        }
        Ok(reading)
    }

    /// The records, and the shape of each line. Each row, readable or not, has a record.
    pub fn parse(&self, path: &Path, scheme: Scheme, piece: &Piece) -> Result<(Chunk, Vec<Shape>)> {
        let mut chunk = Chunk::default();
        let shapes = self.columns.rows(piece, &mut |line, fields| {
            let reading = fields
                .map_err(Fault::Unreadable)
                .and_then(|own| self.row(own));
            let is_read = reading.is_ok();
            chunk.push((path, line), None, scheme, reading)?;
            Ok(is_read)
        })?;
        chunk.cut = (self.columns.cut(piece, &shapes)).filter(|_| self.ends_in_use);
        Ok((chunk, shapes))
    }
}
