//! The order, α_s and quark masses in a set's `.info` file.

use super::directory::Directory;
use crate::files::text;
use crate::physics::coefficients::Order;
use crate::sets::theory::{AlphaS, Theory, USUAL_THRESHOLDS};

fn knots(directory: &Directory) -> Option<AlphaS> {
    let list = |key: &str| -> Option<Vec<f64>> {
        let list = directory.value(key)?.trim_matches(['[', ']']);
        let words = list.split(',').map(str::trim).filter(|w| !w.is_empty());
        words
            .map(|word| text::number(word).filter(|&v| v > 0.0))
            .collect()
    };
    let scales = list("AlphaS_Qs")?;
    let values = list("AlphaS_Vals")?;
    let sound = scales.len() > 1 && scales.len() == values.len() && scales.is_sorted();
    sound.then(|| AlphaS::Knots(scales.iter().map(|q| 2.0 * q.ln()).zip(values).collect()))
}

/// What is absent or unsound stays unknown, and only a prediction that needs it is refused.
pub fn read(directory: &Directory) -> Theory {
    let order = |key| {
        directory
            .number(key)
            .map(|order| if order < 1.0 { Order::Lo } else { Order::Nlo })
    };
    let most = directory.number("NumFlavors").unwrap_or(5.0);
    let is_fixed = directory
        .value("FlavorScheme")
        .is_some_and(|scheme| scheme.eq_ignore_ascii_case("fixed"));
    let threshold = |k: usize| {
        let keys = [["ThresholdCharm", "MCharm"], ["ThresholdBottom", "MBottom"]][k];
        let mass = |key| directory.number(key).filter(|&mass| mass > 0.0);
        match keys.into_iter().find_map(mass) {
            _ if most < (4 + k) as f64 => f64::MAX,
            _ if is_fixed => 0.0,
            mass => mass.map_or(USUAL_THRESHOLDS[k], |mass| mass * mass),
        }
    };
    let theory = Theory {
        order: order("OrderQCD"),
        is_nnlo: directory
            .number("OrderQCD")
            .is_some_and(|order| order >= 2.0),
        thresholds: [0, 1].map(threshold),
        ..Theory::default()
    };
    let solved = || {
        let mass = directory.number("MZ").filter(|&mass| mass > 0.5);
        let mass = mass.unwrap_or(91.1876);
        let value = directory.number("AlphaS_MZ");
        let value = value.filter(|value| (0.01..1.0).contains(value))?;
        let order = order("AlphaS_OrderQCD").or(theory.order)?;
        Some(AlphaS::through(mass * mass, value, order, &theory))
    };
    Theory {
        alpha_s: knots(directory).or_else(solved).unwrap_or_default(),
        ..theory
    }
}
