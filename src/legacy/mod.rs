//! What the 1997 interface means: POLINI, POLASYM, POLEND and the stand-ins, for any [`Host`].
//!
//! Data flows one way: /LEPTOU/ → event → weight → sample → /POLDISU/.

pub mod blocks;
mod choice;
pub mod functions;
pub mod host;
pub mod link;
mod review;
mod seed;
mod session;
mod stand_ins;
mod start;
mod store;
pub mod symbols;

use crate::error::{Error, Result};
use crate::physics::event::{is_fraction, is_q2};
use crate::physics::flavours::Flavours;
use crate::sample::{Asymmetry, Sample};
use crate::weigher::Polarization;
use host::Host;
use parking_lot::{Mutex, RwLock};
use seed::Seed;
use session::{Session, Surroundings};
use stand_ins::generator::StandIn;
use stand_ins::pdflib::Pdflib;
use std::sync::Arc;

pub use stand_ins::generator::fill_defaults;

/// The one owner of all that the 1997 interface keeps between calls.
pub struct Poldis<H> {
    pub host: H,
    session: Mutex<Option<Session>>,
    /// The session's sets, and the code of the partner that POLINI chose. They have a lock of their
    /// own, so that the program's RPAR may call POLSTR from within POLASYM.
    sets: RwLock<Option<(Arc<Polarization>, i32)>>,
    seed: Seed,
    generator: StandIn,
    pdflib: Pdflib,
}

#[cold]
fn not_started() -> Error {
    Error::setting(
        "POLINI has not been called. Call it first, before LINIT. If the program does, another library's POLINI has won the link: PEPSI, clasdis and DJANGOH each have one. Rename theirs, or take it off the link line",
    )
}

impl<H: Host> Poldis<H> {
    pub const fn new(host: H) -> Self {
        Self {
            host,
            session: Mutex::new(None),
            sets: RwLock::new(None),
            seed: Seed::new(),
            generator: StandIn::new(),
            pdflib: Pdflib::new(),
        }
    }

    #[inline(always)]
    fn surroundings(&self) -> Surroundings<'_, H> {
        Surroundings {
            host: &self.host,
            stand_in: &self.generator,
            seed: &self.seed,
            sets: &self.sets,
        }
    }

    /// Runs `body` on the session. POLLST(10) = 0 has started a new sample by then.
    #[inline(always)]
    fn with_session<T>(&self, body: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
        let mut guard = self.session.lock();
        let session = guard.as_mut().ok_or_else(not_started)?;
        if self.host.poldisu().pollst(10).get() == 0 && session.sample.sums.all.events > 0 {
            session.new_sample(&self.host)?;
        }
        body(session)
    }

    /// For booking and filling binned asymmetries.
    pub fn with_sample<T>(&self, body: impl FnOnce(&mut Sample) -> Result<T>) -> Result<T> {
        self.with_session(|session| body(&mut session.sample))
    }

    /// POLDIS_GET.
    pub fn get(&self, id: i32, bin: usize) -> Result<Asymmetry> {
        self.with_sample(|sample| {
            sample.settle();
            sample.get(id, bin)
        })
    }

    /// Bookings outlast it.
    pub fn polini(&self) -> Result<()> {
        let wrote = self
            .session
            .lock()
            .as_ref()
            .and_then(|session| session.setup.wrote);
        let (weigher, setup) = start::start(&self.host, &self.seed, wrote)?;
        *self.sets.write() = Some((weigher.polarization.clone(), setup.code));
        let mut guard = self.session.lock();
        *guard = Some(Session::new(&self.host, &weigher, setup, guard.take())?);
        Ok(())
    }

    #[inline(always)]
    pub fn polasym(&self) -> Result<()> {
        self.with_session(
            #[inline(always)]
            |session| {
                if session.weigh_quickly(&self.host) {
                    Ok(())
                } else {
                    self.host.tidily(|| session.weigh(&self.surroundings()))
                }
            },
        )
    }

    pub fn polend(&self) -> Result<()> {
        self.with_session(|session| session.end(&self.surroundings()))
    }

    /// Zeros for unphysical arguments.
    pub fn polstr(&self, x: f64, q2: f64) -> Result<[Flavours; 3]> {
        let (sets, _) = self.sets.read().clone().ok_or_else(not_started)?;
        Ok(if is_fraction(x) && is_q2(q2) {
            sets.xdf(x, q2)
        } else {
            Default::default()
        })
    }

    pub fn linit(&self, lfile: i32, lepin: i32, momenta: [f32; 2], inter: i32) -> Result<()> {
        self.generator
            .linit(&self.host, &self.seed, lfile, lepin, momenta, inter)?;
        self.session
            .lock()
            .iter_mut()
            .for_each(Session::ask_for_review);
        Ok(())
    }

    pub fn lepto(&self) -> Result<()> {
        self.generator.lepto(&self.host)
    }

    fn partner_code(&self) -> Option<i32> {
        self.sets.read().as_ref().map(|sets| sets.1)
    }

    /// `take(k)` gives the name and value `k`, and blanks the name if it `is_known`.
    pub fn pdfset(
        &self,
        take: impl FnMut(usize, &dyn Fn(&[u8]) -> bool) -> ([u8; 20], f64),
    ) -> Result<()> {
        self.pdflib.pdfset(&self.host, self.partner_code(), take)
    }

    #[inline(always)]
    pub fn structm(&self, x: f64, q: f64) -> Result<[f64; 8]> {
        self.pdflib
            .structm(&self.host, || self.partner_code(), x, q)
    }
}

#[cfg(test)]
mod tests;
