//! The sets that settings and options name.

use super::{Options, Settings};
use crate::error::Result;
use crate::physics::coefficients::Order;
use crate::prediction::Recipe;
use crate::sets::catalog::{self, GRV94_HO, GRV94_LO};
use crate::sets::identity::Origin;
use crate::sets::polarized::Polarized;
use crate::sets::unpolarized::Unpolarized;
use std::sync::Arc;

pub fn polarized(settings: &Settings) -> Result<Arc<Polarized>> {
    match &settings.polarized {
        Some(name) => Polarized::named(name),
        None => Polarized::of_switch(settings.polarized_switch, None),
    }
    .map(Arc::new)
}

/// The generator's set.
pub fn unpolarized(settings: &Settings, polarized: &Polarized) -> Result<Arc<Unpolarized>> {
    match (&settings.unpolarized, settings.unpolarized_code) {
        (Some(name), _) => Unpolarized::lhapdf(name, false),
        (None, 0) => catalog::built_in(polarized.partner.unwrap_or(GRV94_LO)),
        (None, code) => catalog::built_in(code),
    }
    .map(Arc::new)
}

/// The prediction's partner is the option `partner`; else the `unpolarized` set, if that is an
/// LHAPDF6 set or the polarized set is made from it; else the polarized set's own; else GRV-94 at
/// the polarized set's order.
pub fn recipe(
    polarized: &Arc<Polarized>,
    unpolarized: &Arc<Unpolarized>,
    options: &Options,
) -> Result<Recipe> {
    let partner = match (&options.partner, polarized.partner) {
        (Some(name), _) => Arc::new(
            name.parse()
                .map_or_else(|_| Unpolarized::lhapdf(name, false), catalog::built_in)?,
        ),
        _ if unpolarized.identity.origin == Origin::Lhapdf || polarized.theory.is_none() => {
            unpolarized.clone()
        }
        (None, Some(code)) => Arc::new(catalog::built_in(code)?),
        (None, None) => {
            let is_lo = polarized.order().or(options.order) == Some(Order::Lo);
            let mut partner = catalog::built_in(if is_lo { GRV94_LO } else { GRV94_HO })?;
            partner.identity.caveats.push(format!(
                "no partner of {} is named, so the prediction divides by the built-in {}. Name the set that it was fitted with in POLDIS_UNPOLARIZED or --partner",
                polarized.identity.name, partner.identity.name
            ));
            Arc::new(partner)
        }
    };
    Recipe::new(
        polarized.clone(),
        partner,
        options.order,
        options.target_mass,
    )
}
