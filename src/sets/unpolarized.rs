//! An unpolarized set: the denominator of ΔF/F, and what the stand-ins generate with.

use super::grv98::Grv98Grid;
use super::paper::closed_form::ClosedForm;
use super::paper::mrs::MrsGrid;
use crate::error::Result;
use crate::math::patches::{Axis, Patch, Patchwork, Tabulated};
use crate::physics::flavours::{Flavours, Partons};
use crate::sets::identity::Identity;
use crate::sets::lhapdf;
use crate::sets::range::{Kinks, Range};
use crate::sets::theory::Theory;
use std::sync::OnceLock;
use wide::f32x4;

pub enum Source {
    Formulae(ClosedForm),
    Mrs(MrsGrid),
    Grv98(Grv98Grid),
    Lhapdf {
        grid: lhapdf::Central,
        /// Whether events come through STRUCTM, which has no s̄, c̄ or b̄ of their own.
        through_structm: bool,
    },
    /// The program's own densities, as its generator uses them.
    Host(HostDensities),
}

pub type HostDensities =
    Box<dyn Fn(f64, f64) -> Flavours + Send + Sync + std::panic::RefUnwindSafe>;

pub struct Unpolarized {
    pub identity: Identity,
    pub range: Range,
    /// Λ₄ and Λ₅ in GeV, for the generator's α_s.
    pub lambda: [f64; 2],
    pub theory: Theory,
    source: Source,
    table: OnceLock<Patchwork<2>>,
}

/// An empty table with borders at these kinks, and cells small enough for parton densities.
/// `step` is about their width in ln ln Q².
pub fn table_for<const N: usize>(kinks: &Kinks, step: f64) -> Patchwork<N> {
    // Densities fall as high powers of 1 − x, and evolve fastest at low Q².
    let x = Axis::new(1e-6, 0.9, &kinks.x, |x| (0.02 * (1.0 - x) / x).min(0.08));
    let q2 = Axis::new(0.1, 1e5, &kinks.q2, |q2| {
        (step * (q2 / 0.04).ln()).min(7.5 * step)
    });
    Patchwork::new(x, q2)
}

impl Unpolarized {
    pub fn new(
        identity: Identity,
        range: Range,
        lambda: [f64; 2],
        theory: Theory,
        source: Source,
    ) -> Self {
        Self {
            identity,
            range,
            lambda,
            theory,
            source,
            table: OnceLock::new(),
        }
    }

    /// The central member of an LHAPDF6 set.
    pub fn lhapdf(name: &str, through_structm: bool) -> Result<Self> {
        let (identity, lambda, theory, grid) = lhapdf::load_unpolarized(name)?;
        let range = grid.range();
        let source = Source::Lhapdf {
            grid,
            through_structm,
        };
        Ok(Self::new(identity, range, lambda, theory, source))
    }

    /// The kinks of the light partons. `None` for densities that we can only call.
    pub fn kinks(&self) -> Option<Kinks> {
        let kinks = match &self.source {
            Source::Formulae(_) => Kinks::default(),
            Source::Mrs(_) => MrsGrid::kinks(),
            Source::Grv98(_) => Grv98Grid::kinks(),
            Source::Lhapdf { grid, .. } => grid.kinks(),
            Source::Host(_) => return None,
        };
        Some(kinks.and(self.range.kinks()))
    }

    /// What PDFLIB's STRUCTM returns: nothing negative, and nothing above the largest x.
    fn partons(&self, x: f64, q2: f64) -> Partons {
        let raw = match &self.source {
            Source::Lhapdf { .. } | Source::Host(_) => return self.xf(x, q2).into(),
            _ if x > self.range.x[1] => return Partons::default(),
            Source::Formulae(formulae) => formulae.xf(x, q2),
            Source::Mrs(grid) => grid.xf(x, q2),
            Source::Grv98(grid) => grid.xf(x, q2),
        };
        <[f64; 8]>::from(raw).map(non_negative).into()
    }

    /// x·f as LEPTO uses it, for 0 < x < 1 and Q² > 0: frozen below the set's lowest Q².
    pub fn xf(&self, x: f64, q2: f64) -> Flavours {
        match &self.source {
            Source::Lhapdf {
                grid,
                through_structm,
            } => {
                let xf = Flavours(grid.xf(x, q2).0.map(non_negative));
                if *through_structm {
                    Partons::from(xf).into()
                } else {
                    xf
                }
            }
            Source::Host(xf) => Flavours(xf(x, q2).0.map(non_negative)),
            _ => self.partons(x, q2.max(self.range.q2[0])).into(),
        }
    }

    /// x·f as it was fitted, for predictions: negative densities are kept.
    pub fn signed_xf(&self, x: f64, q2: f64) -> Flavours {
        if let Source::Lhapdf { grid, .. } = &self.source {
            grid.xf(x, q2)
        } else {
            self.xf(x, q2)
        }
    }

    fn new_table(&self) -> Patchwork<2> {
        let mut kinks = self.kinks().unwrap_or_default();
        if let Source::Formulae(formulae) = &self.source {
            // Above its threshold a density rises as a broken power, which needs narrow cells.
            const BORDERS: [f64; 12] = [
                1.0, 1.003, 1.008, 1.02, 1.045, 1.09, 1.15, 1.25, 1.4, 1.6, 1.9, 2.3,
            ];
            for threshold in formulae.thresholds() {
                kinks.q2.extend(BORDERS.map(|factor| threshold * factor));
            }
        }
        table_for(&kinks, 0.07)
    }

    /// STRUCTM's result from the table, for 0 < x < 1 and Q² > 0.
    #[inline]
    pub fn structm(&self, x: f64, q2: f64) -> Partons {
        if let Source::Formulae(_) | Source::Mrs(_) | Source::Grv98(_) = self.source
            && let table = self.table.get_or_init(|| self.new_table())
            && let Some(spot) = table.spot(x, q2, self)
            && let Some(light) = spot.patch(0)
            && let Some(rest) = spot.patch(1)
        {
            let values = |patch: &Patch| patch.at(spot.t).fast_max(f32x4::ZERO).to_array();
            let [uv, dv, ubar, dbar] = values(light);
            let [s, c, b, g] = values(rest);
            return [uv, dv, ubar, dbar, s, c, b, g].map(f64::from).into();
        }
        self.partons(x, q2)
    }

    /// [`Self::xf`], from the table where there is one.
    pub fn quick_xf(&self, x: f64, q2: f64) -> Flavours {
        match self.source {
            Source::Formulae(_) | Source::Mrs(_) | Source::Grv98(_) => {
                self.structm(x, q2.max(self.range.q2[0])).into()
            }
            _ => self.xf(x, q2),
        }
    }
}

/// Zero for a negative density, and for the overflow of a formula far outside its range.
fn non_negative(xf: f64) -> f64 {
    if xf > 0.0 && xf.is_finite() { xf } else { 0.0 }
}

impl Tabulated<2> for Unpolarized {
    fn exact(&self, x: f64, q2: f64) -> [[f64; 4]; 2] {
        let p = self.partons(x, q2);
        [[p.uv, p.dv, p.ubar, p.dbar], [p.s, p.c, p.b, p.g]]
    }

    /// The error may be 1e-5 of each density, which is below PDFLIB's own rounding. Charm and
    /// bottom start from zero, so they are held to 1e-5 of a tenth of ū where that is more.
    fn accepts(exact: &[[f64; 4]; 2], group: usize, error: [f64; 4]) -> bool {
        let heavy = 0.1 * exact[0][2];
        let floors = [[0.0; 4], [0.0, heavy, heavy, 0.0]];
        (0..4).all(|k| error[k] <= 1e-5 * exact[group][k].max(floors[group][k]))
    }
}
