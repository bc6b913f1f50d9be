//! A polarized set, of whatever kind.

use super::catalog::{self, PolarizedSet};
use super::identity::{Identity, Origin};
use super::lhapdf;
use super::paper::grid::PolarizedGrid;
use super::paper::internal::su6;
use super::range::{Kinks, Range};
use super::theory::Theory;
use crate::error::Result;
use crate::math::rows::{Lanes, Rows};
use crate::physics::coefficients::Order;
use crate::physics::flavours::Flavours;
use std::path::Path;

/// The program's own POLINTL.
pub type OwnInternal = fn(f64, f64, &Flavours) -> [Flavours; 3];

enum Source {
    Zero,
    Su6,
    Own(OwnInternal),
    Grid(PolarizedGrid),
    Lhapdf(Box<lhapdf::Set>),
}

pub struct Polarized {
    pub identity: Identity,
    pub subsets: Vec<String>,
    /// PDFLIB's code of the set that belongs with this one.
    pub partner: Option<i32>,
    /// `None` for a set that is made from its partner, and shares that one's.
    pub theory: Option<Theory>,
    source: Source,
}

impl From<PolarizedSet> for Polarized {
    fn from(set: PolarizedSet) -> Self {
        Self {
            identity: set.identity,
            subsets: set.subsets,
            partner: Some(set.partner),
            theory: Some(set.theory),
            source: Source::Grid(set.grid),
        }
    }
}

impl Polarized {
    fn unpaired(identity: Identity, subsets: &[&str], source: Source) -> Self {
        Self {
            identity,
            subsets: subsets.iter().map(|&name| name.into()).collect(),
            partner: None,
            theory: None,
            source,
        }
    }

    /// The set of a value of POLLST(1).
    pub fn of_switch(switch: i32, own: Option<OwnInternal>) -> Result<Self> {
        const THREE: [&str; 3] = ["1", "2", "3"];
        Ok(match (switch, own) {
            (-1, _) => Self::unpaired(Identity::named("none", Origin::Zero), &THREE, Source::Zero),
            (0, None) => Self::unpaired(
                Identity::named("internal SU(6)", Origin::BuiltIn),
                &["SU(6)"],
                Source::Su6,
            ),
            (0, Some(own)) => Self::unpaired(
                Identity::named("internal", Origin::OwnRoutine),
                &THREE,
                Source::Own(own),
            ),
            _ => PolarizedSet::of_switch(switch, &catalog::directories())?.into(),
        })
    }

    /// A value of POLLST(1) or its name, a parameter file, or an LHAPDF6 set by name, directory or ID.
    pub fn named(name: &str, own: Option<OwnInternal>) -> Result<Self> {
        if let Some(switch) = catalog::as_switch(name) {
            return Self::of_switch(switch, own);
        }
        let path = Path::new(name);
        let set = if path.exists() && !path.is_dir() && !name.ends_with(".info") {
            match PolarizedSet::from_parameter_file(path) {
                Ok(set) => return Ok(set.into()),
                // An unrelated file may have a set's name.
                Err(error) => lhapdf::Set::load(name).map_err(|_| error)?,
            }
        } else if !name.contains('/') {
            let mend = format!("The built-in sets are {}", catalog::polarized_sets());
            lhapdf::Set::load(name).map_err(|error| error.with_mend(&mend))?
        } else {
            lhapdf::Set::load(name)?
        };
        let identity = set.identity.clone();
        Ok(Self {
            theory: Some(set.theory.clone()),
            ..Self::unpaired(identity, &["central"], Source::Lhapdf(set.into()))
        })
    }

    pub fn order(&self) -> Option<Order> {
        self.theory.as_ref()?.order
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.source, Source::Zero)
    }

    /// Whether Δc = Δb = 0, as in the paper's sets.
    pub fn is_light(&self) -> bool {
        matches!(self.source, Source::Su6 | Source::Grid(_))
    }

    pub fn ensemble(&self) -> Option<&lhapdf::Ensemble> {
        match &self.source {
            Source::Lhapdf(set) => Some(&set.ensemble),
            _ => None,
        }
    }

    /// How many members are weighed beside the subsets: none unless they can give a spread.
    pub fn members(&self) -> usize {
        self.ensemble()
            .map(|ensemble| ensemble.members.len())
            .filter(|&count| count > 1)
            .unwrap_or(0)
    }

    pub fn range(&self) -> Range {
        match &self.source {
            Source::Grid(grid) => grid.range(),
            Source::Lhapdf(set) => set.central.range(),
            _ => Range::EVERYWHERE,
        }
    }

    /// `None` for densities that we can only call.
    pub fn kinks(&self) -> Option<Kinks> {
        let kinks = match &self.source {
            Source::Grid(grid) => grid.kinks(),
            Source::Lhapdf(set) => set.central.kinks(),
            Source::Zero | Source::Su6 => Kinks::default(),
            Source::Own(_) => return None,
        };
        Some(kinks.and(self.range().kinks()))
    }

    /// The proton's x·Δf for each subset. `xf` is called if the set is made from the partner.
    pub fn xdf(&self, x: f64, q2: f64, xf: impl Fn() -> Flavours) -> [Flavours; 3] {
        let none = Flavours::default();
        match &self.source {
            Source::Zero => [none; 3],
            Source::Su6 => su6(x, &xf()),
            Source::Own(own) => own(x, q2, &xf()),
            Source::Grid(grid) => grid.xdf(x, q2),
            Source::Lhapdf(set) => [set.central.xf(x, q2), none, none],
        }
    }

    /// Adds to `sums` each member's Σ factor·x·Δf, if the set has members.
    pub fn add_members(&self, x: f64, q2: f64, factors: &Flavours, sums: &mut [Lanes]) {
        if let Source::Lhapdf(set) = &self.source {
            set.add_members(x, q2, factors, sums);
        }
    }

    /// Likewise, but from only the four nearest nodes.
    pub fn add_members_roughly(&self, x: f64, q2: f64, factors: &Flavours, sums: &mut [Lanes]) {
        if let Source::Lhapdf(set) = &self.source {
            set.add_members_roughly(x, q2, factors, sums);
        }
    }

    /// The members if there are any, and otherwise the subsets.
    pub fn columns(&self) -> usize {
        self.members().max(self.subsets.len())
    }

    /// Σ weight·x·Δf at this point for each of the [`Self::columns`], one sum after another for
    /// each of the `weights`.
    pub fn sums(
        &self,
        x: f64,
        q2: f64,
        xf: impl Fn() -> Flavours,
        weights: &[Flavours],
    ) -> Vec<f64> {
        let columns = self.columns();
        let mut sums = Vec::new();
        if self.members() == 0 {
            let subsets = &self.xdf(x, q2, xf)[..columns];
            for weights in weights {
                sums.extend(subsets.iter().map(|xdf| xdf.dot(weights)));
            }
            return sums;
        }
        for weights in weights {
            let mut row = Rows::zeros(1, columns);
            self.add_members(x, q2, weights, row.row_mut(0));
            sums.extend(row.numbers(0).take(columns));
        }
        sums
    }
}
