//! The sets that the options name.

use super::options::Options;
use crate::error::Result;
use crate::physics::coefficients::Order;
use crate::prediction::Recipe;
use crate::sets::catalog::{self, DEFAULT_SWITCH, GRV94_HO, GRV94_LO};
use crate::sets::identity::Origin;
use crate::sets::polarized::Polarized;
use crate::sets::unpolarized::Unpolarized;
use std::sync::Arc;

pub fn polarized(options: &Options) -> Result<Arc<Polarized>> {
    let set = match &options.polarized {
        Some(name) => Polarized::named(name, None)?,
        None => Polarized::of_switch(DEFAULT_SWITCH, None)?,
    };
    Ok(Arc::new(set))
}

/// The generator's set.
pub fn unpolarized(options: &Options, polarized: &Polarized) -> Result<Arc<Unpolarized>> {
    let set = match &options.unpolarized {
        Some(name) => catalog::named(name)?,
        None => catalog::built_in(polarized.partner.unwrap_or(GRV94_LO))?,
    };
    Ok(Arc::new(set))
}

/// What the prediction is made from. Its partner is the first of these that there is:
///
/// 1. the choice `partner`;
/// 2. the set that the user named as `unpolarized`, unless that is a built-in set which the scheme
///    `matched` needs as the generator's;
/// 3. the polarized set's own partner;
/// 4. GRV-94 at the polarized set's order.
pub fn recipe(
    options: &Options,
    polarized: &Arc<Polarized>,
    unpolarized: &Arc<Unpolarized>,
) -> Result<Recipe> {
    let is_named = unpolarized.identity.origin == Origin::Lhapdf
        || (options.unpolarized.is_some() && !options.scheme.has_offset());
    let partner = match (&options.partner, polarized.partner) {
        (Some(name), _) => Arc::new(catalog::named(name)?),
        // A set without a theory of its own is made from the unpolarized one.
        _ if is_named || polarized.theory.is_none() => unpolarized.clone(),
        (None, Some(code)) => Arc::new(catalog::built_in(code)?),
        (None, None) => {
            let is_lo = polarized.order().or(options.order) == Some(Order::Lo);
            let mut partner = catalog::built_in(if is_lo { GRV94_LO } else { GRV94_HO })?;
            partner.identity.caveats.push(format!(
                "no partner of {} is named, so the prediction divides by the built-in {}. \
                 Name the set that it was fitted with in `partner`",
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
