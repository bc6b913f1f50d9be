//! Tables of points (x, Q², y) for predictions.

use super::columns::{Columns, Shape};
use super::input::{Input, Piece};
use super::roles::{self, Casting, Naming};
use super::table;
use crate::error::{Error, Result};
use crate::physics::skip::Skip;
use crate::physics::target::{neutron_share, only_nucleon};
use crate::physics::weight::edge;
use crate::{Options, Prediction};
use std::collections::BTreeMap;
use std::path::Path;

/// Where a point has its y from.
#[derive(Clone, Copy)]
enum Inelasticity {
    Column(usize),
    /// y = Q²/(xs), with this s = 2k·P of the beams.
    Beams(f64),
}

pub struct Points {
    pub columns: Columns,
    /// The columns that are used and those that are not, for the user.
    pub report: String,
    /// The places of x and Q².
    places: [usize; 2],
    y: Inelasticity,
    /// A prediction has one target and one boson. These are the columns that could say otherwise,
    /// each with the value that it must have.
    nucleon: Option<(usize, i32)>,
    exchange: Option<(usize, i32)>,
    ends_in_use: bool,
}

/// What a piece of the table holds.
pub struct PointRows {
    /// x, Q² and y of each readable row.
    pub points: Vec<[f64; 3]>,
    pub shapes: Vec<Shape>,
    /// Each unreadable row's line, and its fault.
    pub unreadable: Vec<(usize, String)>,
    /// The line at which the file seems to be cut short, and what shows it.
    pub cut: Option<(usize, &'static str)>,
}

/// What came of some points.
#[derive(Default)]
pub struct Outcomes {
    pub predicted: u64,
    pub skipped: BTreeMap<Skip, u64>,
    /// How many points have each of the [`REMARKS`].
    remarked: [u64; REMARKS.len()],
}

/// What the user is told of points with these bits of [`edge`].
const REMARKS: [(i32, &str); 4] = [
    (
        edge::POLARIZED_RANGE,
        "outside the polarized set's range, where no fit stands behind the numbers",
    ),
    (
        edge::UNPOLARIZED_RANGE,
        "outside the partner's range, where no fit stands behind the numbers",
    ),
    (
        edge::NOT_POSITIVE,
        "beyond positivity, with |A_1| > 1 or R < 0. Leave them out, or name the \
         polarized set's own `partner`",
    ),
    (
        edge::BELOW_THRESHOLD,
        "below the pion threshold of W = 1.073 GeV, where the numbers mean nothing. \
     Leave them out",
    ),
];

impl Outcomes {
    pub fn note(&mut self, prediction: &Prediction) {
        match Skip::from_code(prediction.status) {
            Some(skip) => *self.skipped.entry(skip).or_default() += 1,
            None => self.predicted += 1,
        }
        for (count, (bit, _)) in self.remarked.iter_mut().zip(REMARKS) {
            *count += u64::from(prediction.edges & bit != 0);
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.predicted += other.predicted;
        for (&skip, count) in &other.skipped {
            *self.skipped.entry(skip).or_default() += count;
        }
        self.remarked = std::array::from_fn(|k| self.remarked[k] + other.remarked[k]);
    }

    /// Each remark that applies, after the number of its points.
    pub fn remarks(&self) -> impl Iterator<Item = (u64, &'static str)> {
        let remarks = REMARKS.map(|(_, remark)| remark);
        (self.remarked.into_iter().zip(remarks)).filter(|&(count, _)| count > 0)
    }
}

impl Points {
    /// Reads the header. The input's next piece is then the top of the file again. With the
    /// beams' `s`, the table needs no y.
    pub fn open(
        input: &mut Input,
        naming: &Naming,
        options: &Options,
        s: Option<f64>,
    ) -> Result<Self> {
        let required =
            naming.required(&[roles::X, roles::Q2, roles::Y][..3 - usize::from(s.is_some())]);
        let (columns, first) = Columns::read(
            input,
            &required.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        )?;
        let mut cast = Casting::new(&input.path, &columns, naming);
        let bjorken = cast.bjorken()?;
        let x = bjorken.map_or_else(|| cast.required(roles::X), |(x, _)| Ok(x))?;
        let places = [x, cast.required(roles::Q2)?];
        let y = match (s, bjorken) {
            (Some(s), _) => Inelasticity::Beams(s),
            (None, Some((_, y))) => Inelasticity::Column(y),
            (None, None) => Inelasticity::Column(cast.required(roles::Y)?),
        };
        let neutrons = options
            .target
            .map_or(0.0, |own| neutron_share(own.a, own.z));
        let nucleon = match only_nucleon(neutrons) {
            Some(only) => cast.optional(roles::NUCLEON)?.zip(Some(only as i32)),
            None => None,
        };
        let exchange = cast
            .optional(roles::EXCHANGE)?
            .zip(Some(options.exchange.unwrap_or_default() as i32));
        let ends_in_use = cast.uses_last();
        let report = cast.report();
        input.put_back(first);
        Ok(Self {
            columns,
            report,
            places,
            y,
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
                "the nucleon is not the target's. Give `target` as A,Z, such as 1,0 for neutrons \
                 or 2,1 for deuterons, or pass the column over with `columns` lst22=",
            ));
        }
        if let Some((place, expected)) = self.exchange
            && columns.whole(fields, place)? != expected
        {
            return Ok(Err(
                "lst23 is not the prediction's exchange. Give that with `exchange` and `beam`, or \
                 pass the column over with `columns` lst23=",
            ));
        }
        let [x, q2] = self.places.map(|place| columns.number(fields, place));
        let [x, q2] = [x?, q2?];
        let y = match self.y {
            Inelasticity::Column(place) => columns.number(fields, place)?,
            Inelasticity::Beams(s) => q2 / (x * s),
        };
        Ok(Ok([x, q2, y]))
    }

    pub fn parse(&self, path: &Path, piece: &Piece) -> Result<PointRows> {
        let mut points = Vec::new();
        let mut unreadable = Vec::new();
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
        Ok(PointRows {
            points,
            shapes,
            unreadable,
            cut,
        })
    }
}
