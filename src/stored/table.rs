//! Tables with a row for each event, in LEPTO's variables.

use super::columns::{Columns, Shape};
use super::input::{Input, Piece};
use super::momentum::lst22;
use super::reader::Request;
use super::record::{Chunk, Fault, Generator, Reading, Source};
use super::roles::{self, Casting};
use crate::error::{Error, Result};
use crate::physics::event::{Event, Process};
use crate::physics::skip::Skip;
use crate::weigher::{Context, Scheme};
use std::path::Path;

/// Where a table has what.
pub struct Table {
    pub columns: Columns,
    /// The columns that are used and those that are not, for the user.
    pub report: String,
    pub source: Source,
    kinematics: [usize; 3],
    flag: Option<usize>,
    nucleon: Option<usize>,
    exchange: Option<usize>,
    process: Option<usize>,
    flavour: Option<usize>,
    /// x_p, z_q and φ.
    partons: [Option<usize>; 3],
    weight: Option<usize>,
    density: Option<usize>,
    /// PARL(25) and PARL(27).
    in_force: [Option<usize>; 2],
    sigma: Option<usize>,
    /// W² and ν, which POLASYM demands to be finite.
    finite: [Option<usize>; 2],
    /// For a table without LST(22).
    default_nucleon: i32,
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

impl Table {
    /// Reads the header. Returns the lines read so far too, which start at the top of the file.
    pub fn open(input: &mut Input, request: &Request) -> Result<(Self, Piece)> {
        let (by_flavour, matched) = (request.scheme.is_by_flavour(), request.scheme.has_offset());
        let needed = [
            roles::X,
            roles::Y,
            roles::Q2,
            roles::PROCESS,
            roles::FLAVOUR,
        ];
        let required = request
            .naming
            .required(&needed[..if by_flavour { 5 } else { 3 }]);
        let required: Vec<&[&str]> = required.iter().map(Vec::as_slice).collect();
        let Some((columns, first)) = Columns::search(input, &required)? else {
            let unknown = format!(
                "is not HepMC, eic-smear text or LUND, and as a table {}",
                Columns::absent(&required)
            );
            let inclusive = if by_flavour {
                ", and --scheme inclusive needs only the first three"
            } else {
                ""
            };
            return Err(Error::file(
                &input.path,
                format!("{unknown}. --columns gives them other names{inclusive}"),
            ));
        };
        let mut cast = Casting::new(&input.path, &columns, &request.naming);
        let kinematics = [
            cast.required(roles::X)?,
            cast.required(roles::Y)?,
            cast.required(roles::Q2)?,
        ];
        let mut place = |role, is_needed: bool| {
            if is_needed {
                cast.optional(role)
            } else {
                Ok(None)
            }
        };
        let (flag, nucleon) = (place(roles::FLAG, true)?, place(roles::NUCLEON, true)?);
        let (exchange, process) = (place(roles::EXCHANGE, true)?, place(roles::PROCESS, true)?);
        let (flavour, density) = (
            place(roles::FLAVOUR, by_flavour)?,
            place(roles::DENSITY, by_flavour)?,
        );
        let partons = [
            place(roles::XP, by_flavour)?,
            place(roles::ZQ, by_flavour)?,
            place(roles::PHI, by_flavour)?,
        ];
        let (weight, sigma) = (place(roles::WEIGHT, true)?, place(roles::SIGMA, true)?);
        let in_force = [
            place(roles::ALPHA_S, matched)?,
            place(roles::Z_CUT, matched)?,
        ];
        let finite = [place(roles::W2, true)?, place(roles::NU, true)?];
        if by_flavour && (process.is_none() || flavour.is_none()) {
            return Err(Error::at_line(
                &input.path,
                columns.line,
                "lst24 and lst25 each need a column of their own",
            ));
        }
        if in_force[0].is_some() != in_force[1].is_some() {
            let cause = "the scheme matched can use the columns parl25 and parl27 only together";
            return Err(Error::at_line(&input.path, columns.line, cause)
                .with_mend("Add the other, or rename this one"));
        }
        let (ends_in_use, report) = (cast.uses_last(), cast.report());
        let source = Source {
            has_densities: density.is_some(),
            ..Source::new(Generator::Table, None)
        };
        let default_nucleon = request.nucleon as i32;
        #[rustfmt::skip]
        let table = Self {
            columns, report, source, kinematics, flag, nucleon, exchange, process, flavour, partons, weight, density,
            in_force, sigma, finite, default_nucleon, ends_in_use,
        };
        Ok((table, first))
    }

    pub fn has_nucleons(&self) -> bool {
        self.nucleon.is_some()
    }

    pub fn has_exchanges(&self) -> bool {
        self.exchange.is_some()
    }

    fn row(&self, fields: &[&str]) -> std::result::Result<Reading, Fault> {
        let real = |place| {
            self.columns
                .number(fields, place)
                .map_err(Fault::Unreadable)
        };
        let whole = |place| self.columns.whole(fields, place).map_err(Fault::Unreadable);
        let struck = |place| nucleon(&self.columns, fields, place).map_err(Fault::Unreadable);
        let mut event = Event {
            x: real(self.kinematics[0])?,
            y: real(self.kinematics[1])?,
            q2: real(self.kinematics[2])?,
            error_flag: self.flag.map_or(Ok(0), whole)?,
            nucleon: self.nucleon.map_or(Ok(self.default_nucleon), struck)?,
            process: self.process.map_or(Ok(0), whole)?,
            flavour: self.flavour.map_or(Ok(0), whole)?,
            ..Event::default()
        };
        let is_first_order = Process::from_code(event.process)
            .is_some_and(|process| process != Process::LeadingOrder);
        match self.partons {
            _ if !is_first_order || self.flavour.is_none() => {}
            [Some(xp), Some(zq), Some(phi)] => {
                (event.xp, event.zq, event.phi) = (real(xp)?, real(zq)?, real(phi)?)
            }
            _ if event.error_flag != 0 => {}
            _ => {
                return Err(Fault::needs_inclusive(
                    "a first-order event needs the columns xp, zq and phi",
                ));
            }
        }
        let in_force = match self.in_force {
            [Some(alpha_s), Some(z_cut)] => Some([real(alpha_s)?, real(z_cut)?]),
            _ => None,
        };
        let context = Context {
            mc_weight: self.weight.map_or(Ok(1.0), real)?,
            lst23: self.exchange.map(whole).transpose()?,
            generator_xf: self.density.map(real).transpose()?,
            // LEPTO leaves them at zero where it makes no first-order events.
            in_force: in_force.filter(|&[alpha_s, z_cut]| {
                alpha_s > 0.0 && alpha_s < 20.0 && z_cut > 0.0 && z_cut <= 0.5
            }),
            ..Context::NONE
        };
        let unneeded = |place: Option<usize>| self.columns.number(fields, place?).ok();
        let is_finite = self
            .finite
            .into_iter()
            .filter_map(unneeded)
            .all(f64::is_finite);
        let skip = (!is_finite && event.error_flag == 0).then_some(Skip::NotFinite);
        Ok(Reading {
            context,
            skip,
            sigma: unneeded(self.sigma),
            ..Reading::new(event, self.source)
        })
    }

    /// The records, and the shape of each line. Each row, readable or not, has a record.
    pub fn parse(&self, path: &Path, scheme: Scheme, piece: &Piece) -> Result<(Chunk, Vec<Shape>)> {
        let mut chunk = Chunk::default();
        let shapes = self.columns.rows(piece, &mut |line, fields| {
            let reading = fields
                .map_err(Fault::Unreadable)
                .and_then(|fields| self.row(fields));
            let is_read = reading.is_ok();
            chunk
                .push((path, line), None, scheme, reading)
                .map(|()| is_read)
        })?;
        chunk.cut = self
            .columns
            .cut(piece, &shapes)
            .filter(|_| self.ends_in_use);
        Ok((chunk, shapes))
    }
}
