//! Tables of points (x, Q², y) for predictions.

use super::columns::{Columns, Shape};
use super::input::{Input, Piece};
use super::roles::{self, Casting, Naming};
use super::table;
use crate::error::{Error, Result};
use crate::physics::target::neutron_share;
use crate::{Options, Settings};
use std::path::Path;

pub struct Points {
    pub columns: Columns,
    /// The columns that are used and those that are not, for the user.
    pub report: String,
    /// Of x, Q² and y.
    places: [usize; 3],
    /// A prediction has one target and one boson. These are the columns that could say otherwise,
    /// each with the value that it must have.
    nucleon: Option<(usize, i32)>,
    exchange: Option<(usize, i32)>,
    ends_in_use: bool,
}

/// What a piece of the table holds.
pub struct Rows {
    /// x, Q² and y of each readable row.
    pub points: Vec<[f64; 3]>,
    pub shapes: Vec<Shape>,
    /// Each unreadable row's line, and its fault.
    pub unreadable: Vec<(usize, String)>,
    /// The line at which the file seems to be cut short, and what shows it.
    pub cut: Option<(usize, &'static str)>,
}

impl Points {
    /// Reads the header. The input's next piece is then the top of the file again.
    pub fn open(
        input: &mut Input,
        naming: &Naming,
        settings: &Settings,
        options: &Options,
    ) -> Result<Self> {
        let required = naming.required(&[roles::X, roles::Q2, roles::Y]);
        let (columns, first) = Columns::read(
            input,
            &required.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        )?;
        let mut cast = Casting::new(&input.path, &columns, naming);
        let places = [
            cast.required(roles::X)?,
            cast.required(roles::Q2)?,
            cast.required(roles::Y)?,
        ];
        let nucleon = match neutron_share(settings.target_a, settings.target_z) {
            0.0 => cast.optional(roles::NUCLEON)?.zip(Some(1)),
            1.0 => cast.optional(roles::NUCLEON)?.zip(Some(2)),
            _ => None,
        };
        let exchange = cast
            .optional(roles::EXCHANGE)?
            .zip(Some(options.exchange.unwrap_or_default() as i32));
        let (ends_in_use, report) = (cast.uses_last(), cast.report());
        input.put_back(first);
        Ok(Self {
            columns,
            report,
            places,
            nucleon,
            exchange,
            ends_in_use,
        })
    }

    /// The point, or what it contradicts.
    fn row(
        &self,
        fields: &[&str],
    ) -> std::result::Result<std::result::Result<[f64; 3], &'static str>, String> {
        let columns = &self.columns;
        if let Some((place, expected)) = self.nucleon
            && table::nucleon(columns, fields, place)? != expected
        {
            return Ok(Err(
                "the nucleon is not the target's. Give the target with --target A,Z, such as 1,0 for neutrons or 2,1 for deuterons, or pass the column over with --columns lst22=",
            ));
        }
        if let Some((place, expected)) = self.exchange
            && columns.whole(fields, place)? != expected
        {
            return Ok(Err(
                "lst23 is not the prediction's exchange. Give that with --exchange and --beam, or pass the column over with --columns lst23=",
            ));
        }
        let [x, q2, y] = self.places.map(|place| columns.number(fields, place));
        Ok(Ok([x?, q2?, y?]))
    }

    pub fn parse(&self, path: &Path, piece: &Piece) -> Result<Rows> {
        let (mut points, mut unreadable) = (Vec::new(), Vec::new());
        let shapes = self.columns.rows(piece, &mut |line, fields| {
            let row = fields.and_then(|fields| self.row(fields));
            let is_read = row.is_ok();
            match row {
                Ok(point) => points.push(point.map_err(|cause| Error::at_line(path, line, cause))?),
                Err(fault) => unreadable.push((line, fault)),
            }
            Ok(is_read)
        })?;
        let cut = self
            .columns
            .cut(piece, &shapes)
            .filter(|_| self.ends_in_use);
        Ok(Rows {
            points,
            shapes,
            unreadable,
            cut,
        })
    }
}
