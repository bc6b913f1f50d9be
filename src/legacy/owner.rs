//! The state of the 1997 interface, and its routines.

use super::host::Host;
use super::seed::Seed;
use super::session::{Session, Sets, Surroundings};
use super::stand_ins::generator::StandIn;
use super::stand_ins::pdflib::Pdflib;
use super::start;
use crate::error::{Error, Result};
use crate::physics::event::{is_fraction, is_q2};
use crate::physics::flavours::Flavours;
use crate::sample::Sample;
use parking_lot::{Mutex, RwLock};

/// The one owner of all that the 1997 interface keeps between calls.
pub struct Poldis<H> {
    pub host: H,
    session: Mutex<Option<Session>>,
    /// The session's sets have a lock of their own, so that the program's RPAR may call POLSTR
    /// from within POLASYM.
    sets: RwLock<Option<Sets>>,
    seed: Seed,
    generator: StandIn,
    pdflib: Pdflib,
}

#[cold]
fn not_started() -> Error {
    Error::setting(
        "POLINI has not been called. Call it first, before LINIT. If the program does, another \
         library's POLINI has won the link: PEPSI, clasdis and DJANGOH each have one. Rename \
         theirs, or take it off the link line",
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

    fn surroundings(&self) -> Surroundings<'_, H> {
        Surroundings {
            host: &self.host,
            stand_in: &self.generator,
            seed: &self.seed,
            sets: &self.sets,
        }
    }

    /// Runs `body` on the session. POLLST(10) = 0 has started a new sample by then.
    fn with_session<T>(&self, body: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
        let mut guard = self.session.lock();
        let session = guard.as_mut().ok_or_else(not_started)?;
        if self.host.poldisu().pollst(10).get() == 0 && session.sample.events() > 0 {
            session.new_sample(&self.host)?;
        }
        body(session)
    }

    /// Runs `body` on the sample, to book, fill or read its asymmetries.
    pub fn with_sample<T>(&self, body: impl FnOnce(&mut Sample) -> Result<T>) -> Result<T> {
        self.with_session(|session| body(&mut session.sample))
    }

    /// Starts a new session, which keeps the bookings of the last.
    pub fn polini(&self) -> Result<()> {
        let wrote = self
            .session
            .lock()
            .as_ref()
            .and_then(|session| session.setup.wrote);
        let (weigher, setup) = start::start(&self.host, &self.seed, wrote)?;
        *self.sets.write() = Some(Sets {
            polarization: weigher.polarization.clone(),
            partner_code: setup.partner_code,
        });
        let mut guard = self.session.lock();
        *guard = Some(Session::new(&self.host, &weigher, setup, guard.take())?);
        Ok(())
    }

    pub fn polasym(&self) -> Result<()> {
        self.with_session(|session| session.weigh(&self.surroundings()))
    }

    pub fn polend(&self) -> Result<()> {
        self.with_session(|session| session.end(&self.surroundings()))
    }

    /// POLSTR, which gives zeros for unphysical arguments.
    pub fn polstr(&self, x: f64, q2: f64) -> Result<[Flavours; 3]> {
        let sets = self
            .sets
            .read()
            .clone()
            .ok_or_else(not_started)?
            .polarization;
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
        self.sets.read().as_ref().map(|sets| sets.partner_code)
    }

    /// `take(k)` gives the name and value `k`, and blanks the name if it `is_known`.
    pub fn pdfset(
        &self,
        take: impl FnMut(usize, &dyn Fn(&[u8]) -> bool) -> ([u8; 20], f64),
    ) -> Result<()> {
        self.pdflib.pdfset(&self.host, self.partner_code(), take)
    }

    pub fn structm(&self, x: f64, q: f64) -> Result<[f64; 8]> {
        self.pdflib
            .structm(&self.host, || self.partner_code(), x, q)
    }
}
