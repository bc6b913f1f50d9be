//! The columns that the command and Python give: their names, and their values in the same order.

use super::record::Record;
use crate::physics::event::Process;
use crate::physics::weight::FullWeight;
use crate::{Prediction, Predictor};

/// POLPAR(1..6), POLPAR(11..16), and the status.
pub const ADDED: [&str; 13] = [
    "a_ll", "r", "d", "pol_1", "pol_2", "pol_3", "w_ll_1", "w_ll_2", "w_ll_3", "w_a1_1", "w_a1_2",
    "w_a1_3", "skip",
];
/// 1 + POLPAR(10), and POLPAR(7..9).
pub const FURTHER: [&str; 4] = ["u", "w_n_1", "w_n_2", "w_n_3"];
/// What a generator's file says of an event, under names that a table may have.
pub const OWN: [&str; 12] = [
    "event",
    "x",
    "y",
    "q2",
    "flavour",
    "process",
    "nucleon",
    "lst23",
    "xp",
    "zq",
    "phi",
    "mc_weight",
];
/// It follows those where the file has its densities.
pub const DENSITY: &str = "generator_xf";

const UNPOLARIZED: [&str; 6] = ["f1", "f2", "fl", "r", "d", "a_l"];
/// In the order of [`Prediction::polarized`].
const POLARIZED: [&str; 7] = ["g1", "g2", "a1", "a2", "a_ll", "a_perp", "a_n"];

/// Those of [`ADDED`] without the status, and of [`FURTHER`].
#[inline(always)]
pub fn weight_values(
    &FullWeight {
        weight,
        a_ll,
        a_1,
        a_n,
        u,
    }: &FullWeight,
) -> [f64; 16] {
    let threes = [
        [weight.a_ll, weight.r, weight.d],
        weight.polarization,
        a_ll,
        a_1,
    ];
    std::array::from_fn(|k| match k {
        ..12 => threes[k / 3][k % 3],
        12 => u,
        _ => a_n[k - 13],
    })
}

#[derive(Clone, Copy)]
pub enum Value {
    Whole(i64),
    Real(f64),
}

/// Those of [`OWN`], for an event with this boson.
pub fn own_values(
    &Record {
        number,
        event,
        context,
        ..
    }: &Record,
    lst23: i32,
) -> [Value; 12] {
    // Without this NaN, a second `weigh` of these rows would take a flat φ for a real one.
    let phi = if context.flat_phi && event.process != Process::LeadingOrder as i32 {
        f64::NAN
    } else {
        event.phi
    };
    let [x, y, q2, xp, zq, phi, weight] = [
        event.x,
        event.y,
        event.q2,
        event.xp,
        event.zq,
        phi,
        context.mc_weight,
    ]
    .map(Value::Real);
    let [flavour, process, nucleon, lst23] =
        [event.flavour, event.process, event.nucleon, lst23].map(|code| Value::Whole(code.into()));
    [
        Value::Whole(number.unwrap_or(-1)),
        x,
        y,
        q2,
        flavour,
        process,
        nucleon,
        lst23,
        xp,
        zq,
        phi,
        weight,
    ]
}

/// Which of a prediction's numbers are given.
pub struct PredictionColumns {
    subsets: usize,
    has_errors: bool,
}

impl PredictionColumns {
    pub fn of(predictor: &Predictor) -> Self {
        let polarized = &predictor.recipe.polarized;
        Self {
            subsets: polarized.subsets.len(),
            has_errors: polarized.members() > 0,
        }
    }

    /// The last is the status.
    pub fn names(&self) -> Vec<String> {
        let suffixes = (1..=self.subsets)
            .map(|k| k.to_string())
            .chain(self.has_errors.then(|| "err".into()));
        let polarized =
            suffixes.flat_map(|suffix| POLARIZED.map(|name| format!("{name}_{suffix}")));
        UNPOLARIZED
            .into_iter()
            .map(String::from)
            .chain(polarized)
            .chain(["skip".into()])
            .collect()
    }

    /// All but the status.
    pub fn values(&self, mut prediction: Prediction) -> impl Iterator<Item = f64> {
        let Prediction {
            f1,
            f2,
            fl,
            r,
            d,
            a_l,
            density_errors,
            ..
        } = prediction;
        let polarized = prediction.polarized().map(|values| *values);
        let subsets = (0..self.subsets).flat_map(move |k| polarized.map(|values| values[k]));
        [f1, f2, fl, r, d, a_l]
            .into_iter()
            .chain(subsets)
            .chain(density_errors.into_iter().filter(|_| self.has_errors))
    }
}
