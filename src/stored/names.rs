//! The columns that the command and Python give. Each is declared once, with its value.

use super::record::Record;
use crate::physics::event::Process;
use crate::physics::weight::FullWeight;
use crate::{Prediction, Predictor};

#[derive(Clone, Copy)]
pub enum Value {
    Whole(i64),
    Real(f64),
}

use Value::{Real, Whole};

#[cfg(feature = "python")]
impl Value {
    pub fn real(self) -> f64 {
        match self {
            Whole(value) => value as f64,
            Real(value) => value,
        }
    }

    pub fn whole(self) -> i64 {
        match self {
            Whole(value) => value,
            Real(value) => value as i64,
        }
    }
}

/// A column's name, and how its value follows from a `T`.
pub type Column<T> = (&'static str, fn(&T) -> Value);

/// An event's weights: POLPAR(1..6), POLPAR(11..16), the status, 1 + POLPAR(10), and POLPAR(7..9).
pub const WEIGHTS: [Column<FullWeight>; 17] = [
    ("a_ll", |full| Real(full.weight.a_ll)),
    ("r", |full| Real(full.weight.r)),
    ("d", |full| Real(full.weight.d)),
    ("pol_1", |full| Real(full.weight.polarization[0])),
    ("pol_2", |full| Real(full.weight.polarization[1])),
    ("pol_3", |full| Real(full.weight.polarization[2])),
    ("w_ll_1", |full| Real(full.a_ll[0])),
    ("w_ll_2", |full| Real(full.a_ll[1])),
    ("w_ll_3", |full| Real(full.a_ll[2])),
    ("w_a1_1", |full| Real(full.a_1[0])),
    ("w_a1_2", |full| Real(full.a_1[1])),
    ("w_a1_3", |full| Real(full.a_1[2])),
    ("skip", |full| Whole(full.weight.status.into())),
    ("u", |full| Real(full.u)),
    ("w_n_1", |full| Real(full.a_n[0])),
    ("w_n_2", |full| Real(full.a_n[1])),
    ("w_n_3", |full| Real(full.a_n[2])),
];
/// How many of the weights' columns are always there.
pub const USUAL_WEIGHTS: usize = 13;

/// The weights' columns: with u where it need not be 1, and with all for the Z and the W.
pub fn weight_columns(has_u: bool, is_weak: bool) -> &'static [Column<FullWeight>] {
    match is_weak {
        true => &WEIGHTS,
        false => &WEIGHTS[..USUAL_WEIGHTS + usize::from(has_u)],
    }
}

/// What a generator's file says of an event, under names that a table may have.
const EVENT: [Column<Record>; 13] = [
    ("event", |own| Whole(own.number.unwrap_or(-1))),
    ("x", |own| Real(own.event.x)),
    ("y", |own| Real(own.event.y)),
    ("q2", |own| Real(own.event.q2)),
    ("flavour", |own| Whole(own.event.flavour.into())),
    ("process", |own| Whole(own.event.process.into())),
    ("nucleon", |own| Whole(own.event.nucleon.into())),
    ("lst23", |own| Whole(own.context.lst23.unwrap_or(0).into())),
    ("xp", |own| Real(own.event.xp)),
    ("zq", |own| Real(own.event.zq)),
    ("phi", |own| Real(phi(own))),
    ("mc_weight", |own| Real(own.context.mc_weight)),
    (DENSITY, |own| Real(own.context.generator_xf.unwrap_or(0.0))),
];
const DENSITY: &str = "generator_xf";

/// A φ that was drawn flat is NaN, so that nobody takes it for a real one.
fn phi(record: &Record) -> f64 {
    let is_first_order = record.event.process != Process::LeadingOrder as i32;
    match record.context.flat_phi && is_first_order {
        true => f64::NAN,
        false => record.event.phi,
    }
}

pub fn event_columns(has_densities: bool) -> impl Iterator<Item = Column<Record>> {
    (EVENT.into_iter()).filter(move |&(name, _)| has_densities || name != DENSITY)
}

/// What else a generator's file says of an event. In a row these follow the weights. A value that
/// the event has not is NaN.
pub const FURTHER: [Column<Record>; 7] = [
    ("x_bj", |own| Real(own.bjorken()[0])),
    ("y_bj", |own| Real(own.bjorken()[1])),
    ("x_lepton", |own| or_nan(own.leptonic.map(|[x, ..]| x))),
    ("y_lepton", |own| or_nan(own.leptonic.map(|[_, y, _]| y))),
    ("q2_lepton", |own| or_nan(own.leptonic.map(|[.., q2]| q2))),
    ("radiative_a_ll", |own| or_nan(own.context.radiative_a_ll)),
    ("flavourless", |own| {
        Whole(own.context.is_flavourless.into())
    }),
];

fn or_nan(value: Option<f64>) -> Value {
    Real(value.unwrap_or(f64::NAN))
}

const UNPOLARIZED: [Column<Prediction>; 6] = [
    ("f1", |own| Real(own.f1)),
    ("f2", |own| Real(own.f2)),
    ("fl", |own| Real(own.fl)),
    ("r", |own| Real(own.r)),
    ("d", |own| Real(own.d)),
    ("a_l", |own| Real(own.a_l)),
];

type BySubset = fn(&Prediction) -> [f64; 3];

/// In the order of [`Prediction::density_errors`].
const POLARIZED: [(&str, BySubset); 7] = [
    ("g1", |own| own.g1),
    ("g2", |own| own.g2),
    ("a1", |own| own.a1),
    ("a2", |own| own.a2),
    ("a_ll", |own| own.a_ll),
    ("a_perp", |own| own.a_perp),
    ("a_n", |own| own.a_n),
];

pub type PredictionColumn = (String, Box<dyn Fn(&Prediction) -> Value + Send + Sync>);

pub fn prediction_columns(predictor: &Predictor) -> Vec<PredictionColumn> {
    let set = &predictor.recipe.polarized;
    let mut columns = Vec::<PredictionColumn>::new();
    for (name, value) in UNPOLARIZED {
        columns.push((name.into(), Box::new(value)));
    }
    for subset in 0..set.subsets.len() {
        for (name, values) in POLARIZED {
            let value = move |own: &Prediction| Real(values(own)[subset]);
            columns.push((format!("{name}_{}", subset + 1), Box::new(value)));
        }
    }
    if set.members() > 0 {
        for (k, (name, _)) in POLARIZED.into_iter().enumerate() {
            let error = move |own: &Prediction| Real(own.density_errors[k]);
            columns.push((format!("{name}_err"), Box::new(error)));
        }
    }
    columns.push(("skip".into(), Box::new(|own| Whole(own.status.into()))));
    columns
}
