//! Where the lattice has its nodes.

use crate::math::lattice::{Lattice, Ruler};
use crate::physics::flavours::Flavours;
use crate::sets::range::{Kinks, Range};

/// Outside these the functions are frozen. The nucleon's mass and the generator's cut-offs go on
/// mattering below the sets' lowest Q².
pub const REACH: Range = Range {
    x: [1e-8, 0.99],
    q2: [0.1, 1e7],
};

/// The integrals go on above the reach, in a coarser stretch: some sets do not vanish at x = 1.
const TOP: f64 = 0.9999;

fn x_width(x: f64) -> f64 {
    (1.0 - x)
        * if x < REACH.x[1] {
            (-0.024 * x.ln()).clamp(0.06, 0.35) + 0.1 * x.powi(8)
        } else {
            0.6
        }
}

fn q2_width(q2: f64) -> f64 {
    (0.06 * (q2 / 0.04).ln()).clamp(0.15, 0.5)
}

/// Whether densities depart at `knot` from the cubic through four points around it that are `width`
/// apart, by more than `tolerance` of their own size or of the light quarks' mean.
fn is_rough(knot: f64, width: f64, tolerance: f64, densities: impl Fn(f64) -> Flavours) -> bool {
    let [a, b, own, c, d] =
        [-1.5, -0.5, 0.0, 0.5, 1.5].map(|steps: f64| densities(knot * (steps * width).exp()));
    let size = [-2, -1, 1, 2]
        .map(|quark| own[quark].abs())
        .iter()
        .sum::<f64>()
        / 4.0;
    // The gluon enters only with α_s.
    let allowed = |f: i32| tolerance * size.max(own[f].abs()) * if f == 0 { 5.0 } else { 1.0 };
    (-5..=5).any(|f| ((9.0 * (b[f] + c[f]) - a[f] - d[f]) / 16.0 - own[f]).abs() > allowed(f))
}

/// Those of a set's `knots` across which it cannot be interpolated: where it is linear between
/// them, or a flavour sets in abruptly.
pub fn corners(
    knots: Option<Kinks>,
    range: Range,
    densities: impl Fn(f64, f64) -> Flavours,
) -> Kinks {
    let Kinks { mut x, mut q2 } = knots.unwrap_or_default();
    x.retain(|&x| {
        x > 1e-5
            && x < 0.7
            && [3.0, 30.0]
                .iter()
                .any(|&q2| is_rough(x, x_width(x), 1e-3, |x| densities(x, q2)))
    });
    q2.retain(|&q2| {
        [1e-4, 0.003, 0.05, 0.3, 0.6]
            .iter()
            .any(|&x| is_rough(q2, q2_width(q2), 4e-4, |q2| densities(x, q2)))
    });
    Kinks { x, q2 }.and(Kinks {
        x: vec![range.x[0]],
        q2: range.q2.into(),
    })
}

pub fn lattice(kinks: &Kinks, highest_q2: f64, target_mass: bool) -> Lattice {
    // The mass brings powers of Q², where the densities have only its logarithm.
    let q2_width = |q2: f64| {
        q2_width(q2).min(if target_mass {
            (0.02 * q2.sqrt()).clamp(0.11, 0.22)
        } else {
            1.0
        })
    };
    // It also shifts x, so that a value is interpolated twice.
    let x_width = |x: f64| {
        x_width(x)
            * if target_mass && x > 0.2 && x < 0.8 {
                0.5
            } else {
                1.0
            }
    };
    Lattice {
        x: Ruler::new(
            [REACH.x[0], TOP],
            &[&kinks.x[..], &[REACH.x[1]]].concat(),
            x_width,
        ),
        q2: Ruler::new([REACH.q2[0], highest_q2.max(1e3)], &kinks.q2, q2_width),
    }
}
