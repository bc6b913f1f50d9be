//! The set that the paper makes from the unpolarized densities.

use crate::physics::flavours::{Flavours, Partons};

/// The paper's internal set (section 3.2): SU(6) valence quarks, an unpolarized sea and ΔG = xG.
pub fn su6(x: f64, xf: &Flavours) -> [Flavours; 3] {
    let Partons { uv, dv, g, .. } = Partons::from(*xf);
    let polarized = Partons {
        uv: uv - 2.0 / 3.0 * dv,
        dv: -dv / 3.0,
        g: x * g,
        ..Partons::default()
    };
    [polarized.into(), Flavours::default(), Flavours::default()]
}
