//! What a session keeps, and how it starts a sample.

use crate::error::Result;
use crate::legacy::choice::SetChoice;
use crate::legacy::host::Host;
use crate::legacy::review::{GeneratorRun, Watched};
use crate::legacy::seed::Seed;
use crate::legacy::stand_ins::generator::StandIn;
use crate::legacy::start::Setup;
use crate::legacy::store::Written;
use crate::physics::skip::Skip;
use crate::sample::Sample;
use crate::weigher::{Polarization, Weigher};
use parking_lot::RwLock;
use std::sync::Arc;

/// What POLSTR and the stand-in for PDFLIB need of a session.
#[derive(Clone)]
pub struct Sets {
    pub polarization: Arc<Polarization>,
    /// PDFLIB's code of the partner that POLINI chose.
    pub partner_code: i32,
}

/// What a session looks at besides itself.
pub struct Surroundings<'a, H> {
    pub host: &'a H,
    pub stand_in: &'a StandIn,
    pub seed: &'a Seed,
    pub sets: &'a RwLock<Option<Sets>>,
}

pub struct Session {
    pub sample: Sample,
    pub setup: Setup,
    /// What the generator had taken up at the last review.
    pub(super) run: Option<GeneratorRun>,
    /// The set that the weights divide by.
    pub(super) denominator: SetChoice,
    /// The program's settings at the last review. `None` asks for a review.
    pub(super) seen: Option<Watched>,
    /// PARL(21) at the last review.
    pub(super) s: f64,
    /// Why no event can be weighed as things are.
    pub(super) obstacle: Option<Skip>,
    /// Until the program has had weak exchange, POLPAR(7..10) and (35..40) are left to it.
    pub(super) has_been_weak: bool,
    /// POLEND has reported a sample without a used event. POLLST(10) is then 0 already, so the next
    /// event starts a new one.
    pub(super) has_ended_empty: bool,
    pub(super) skips_warned_of: u32,
    /// The warnings that have been given. Each is given once after POLINI.
    pub(super) warned: Vec<String>,
    pub(super) written: Written,
}

impl Session {
    pub fn new(
        host: &impl Host,
        weigher: &Weigher,
        setup: Setup,
        earlier: Option<Self>,
    ) -> Result<Self> {
        let session = Self {
            sample: match &earlier {
                Some(old) => old.sample.successor(weigher)?,
                None => Sample::new(weigher),
            },
            denominator: setup.partner,
            setup,
            run: None,
            seen: None,
            s: 0.0,

            obstacle: None,
            has_been_weak: earlier.as_ref().is_some_and(|old| old.has_been_weak),
            has_ended_empty: false,
            skips_warned_of: 0,
            warned: Vec::new(),
            written: earlier.map(|old| old.written).unwrap_or_default(),
        };
        session.clear_results(host);
        Ok(session)
    }

    fn clear_results(&self, host: &impl Host) {
        let output = host.poldisu();
        output.pollst(10).set(0);
        output.set_polpar(1, [0.0; 6]);
        output.set_polpar(11, [0.0; 24]);
        if self.has_been_weak {
            output.set_polpar(7, [0.0; 4]);
            output.set_polpar(35, [0.0; 6]);
        }
    }

    #[cold]
    pub fn new_sample(&mut self, host: &impl Host) -> Result<()> {
        self.sample = self.sample.successor(&self.sample.weigher)?;
        self.clear_results(host);
        Ok(())
    }

    pub fn ask_for_review(&mut self) {
        self.seen = None;
    }
}
