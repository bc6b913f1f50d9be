//! POLDIS_SEED, which goes into JETSET's MRLU(1). The stand-in generator takes its seed from there
//! too.

use super::host::Host;
use crate::error::{Error, Result};
use crate::quoting::quoted;
use std::sync::OnceLock;

pub struct Seed(OnceLock<i32>);

impl Seed {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// Sets the seed, the first time only, and returns a line for the log.
    pub fn sow(&self, host: &impl Host) -> Result<Option<String>> {
        let Some(value) = host
            .variable("POLDIS_SEED")
            .filter(|_| self.0.get().is_none())
        else {
            return Ok(None);
        };
        let Some(seed) = value
            .parse()
            .ok()
            .filter(|seed| (1..=900_000_000).contains(seed))
        else {
            return Err(Error::setting(format!(
                "POLDIS_SEED is {}. Set it to a whole number from 1 to 900000000",
                quoted(&value)
            )));
        };
        self.0.get_or_init(|| seed);
        let Some([number, taken_up]) = host.blocks().ludatr else {
            return Ok(Some(
                "WARNING: POLDIS_SEED has no effect, for neither JETSET nor the stand-in generator \
                 is linked".into(),
            ));
        };
        number.set(seed);
        taken_up.set(0);
        Ok(Some(format!("obeying POLDIS_SEED={seed}")))
    }

    /// Once a generator has made an event: whether it did so with another seed, or with an RLU
    /// that never looked at ours.
    pub fn is_overridden(&self, host: &impl Host) -> bool {
        let holds = |seed: i32| {
            host.blocks()
                .ludatr
                .is_some_and(|[number, taken_up]| number.get() == seed && taken_up.get() != 0)
        };
        self.0.get().is_some_and(|&seed| !holds(seed))
    }
}
