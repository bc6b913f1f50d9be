//! The one global session behind POLINI, POLASYM and POLEND.

use super::blocks::{fresh, leptou, poldisu};
use super::host;
use super::partner::{self, Choice};
use super::start::{self, Start};
use crate::error::{Error, Result};
use crate::physics::event::{Event, HEAVY, Skip, Weight};
use crate::physics::r::R;
use crate::quoting::printable;
use crate::sample::Sample;
use crate::sample::results::Results;
use crate::sample::tally::Entry;
use crate::weigher::Polarization;
use parking_lot::{Mutex, RwLock};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Skipped events that are warned of after each POLINI.
const WARNINGS: u32 = 5;
/// Events between looks at the generator's set, when no switch has changed.
const REVIEW_INTERVAL: u64 = 4096;

static SESSION: Mutex<Option<Session>> = Mutex::new(None);
/// The session's sets and the code of their partner. They have a lock of their own, so that the
/// program's RPAR may call POLSTR from within POLASYM.
static SETS: RwLock<Option<(Arc<Polarization>, i32)>> = RwLock::new(None);

pub struct Session {
    sample: Sample,
    code: i32,
    denominator: Choice,
    follows: bool,
    /// POLLST(1..9) as POLINI left them, but for POLLST(4), which is followed.
    switches: [i32; 9],
    /// [`watched`] at the last review.
    seen: [u32; 5],
    target_is_finite: bool,
    r_changed: bool,
    skips_warned_of: u32,
    warned: Vec<Warning>,
    results: Option<PathBuf>,
    /// The results file that this process wrote last, and the id of its sample.
    written: Option<(PathBuf, String)>,
}

/// Each is given once after POLINI.
#[derive(Clone, Copy, PartialEq)]
enum Warning {
    OtherSet,
    Switches,
    WeakCurrent,
}

/// POLLST(4), LST(15,16) and PARL(1,2), whose changes take effect with the next event.
#[inline(always)]
fn watched() -> [u32; 5] {
    let (lst, parl) = (|k| leptou().lst(k).get() as u32, |k: usize| fresh(&leptou().parl[k - 1]).to_bits());
    [lst(15), lst(16), parl(1), parl(2), poldisu().pollst(4).get() as u32]
}

#[cold]
fn not_started() -> Error {
    Error::setting(
        "POLINI has not been called. Call it first, before LINIT. If the program does, another library's POLINI has won the link: PEPSI, clasdis and DJANGOH each have one. Rename theirs, or take it off the link line",
    )
}

pub fn sets() -> Result<(Arc<Polarization>, i32)> {
    SETS.read().clone().ok_or_else(not_started)
}

/// Runs `body` on the session. POLLST(10) = 0 has started a new sample by then.
#[inline(always)]
pub fn with<T>(body: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
    let mut guard = SESSION.lock();
    let session = guard.as_mut().ok_or_else(not_started)?;
    if poldisu().pollst(10).get() == 0 && session.sample.sums.all.events > 0 {
        session.new_sample();
    }
    body(session)
}

fn clear_results() {
    poldisu().pollst(10).set(0);
    poldisu().set_polpar(1, [0.0; 6]);
    poldisu().set_polpar(11, [0.0; 24]);
}

/// POLINI. Bookings outlast it.
pub fn begin() -> Result<()> {
    let Start { weigher, code, denominator, follows, results } = start::start()?;
    let mut guard = SESSION.lock();
    let mut sample = guard.as_ref().map_or_else(|| Sample::new(&weigher), |old| old.sample.successor(&weigher));
    sample.binning = results.is_some();
    *SETS.write() = Some((weigher.polarization, code));
    clear_results();
    *guard = Some(Session {
        sample,
        code,
        denominator,
        follows,
        switches: std::array::from_fn(|k| poldisu().pollst[k].get()),
        seen: watched(),
        target_is_finite: true,
        r_changed: false,
        skips_warned_of: 0,
        warned: Vec::new(),
        results,
        written: guard.take().and_then(|old| old.written),
    });
    Ok(())
}

impl Session {
    pub fn sample(&mut self) -> &mut Sample {
        &mut self.sample
    }

    #[cold]
    fn new_sample(&mut self) {
        self.sample = self.sample.successor(&self.sample.weigher);
        self.r_changed = false;
        clear_results();
    }

    fn warn(&mut self, warning: Warning, text: impl FnOnce(&Self) -> String) {
        if !self.warned.contains(&warning) {
            self.warned.push(warning);
            let rule = "*".repeat(78);
            host::print(&format!("{rule}\nPOLDIS WARNING: {}\n{rule}", text(self)));
        }
    }

    fn check_switches(&mut self) {
        if let Some(k) = (1..=9).find(|&k| k != 4 && poldisu().pollst(k).get() != self.switches[k - 1]) {
            self.warn(Warning::Switches, |_| {
                format!("POLLST({k}) was changed after POLINI, and has no effect until POLINI is called again.")
            });
        }
    }

    /// Takes up what the program has changed since the last look.
    #[cold]
    #[inline(never)]
    fn review(&mut self) -> Result<()> {
        self.seen = watched();
        let (a, z, rules) = (leptou().parl(1), leptou().parl(2), &mut self.sample.weigher.rules);
        self.target_is_finite = a.is_finite() && z.is_finite();
        if self.target_is_finite {
            rules.set_target(a, z);
        }
        if poldisu().pollst(4).get() != self.switches[3] && rules.own_r.is_none() {
            rules.r = R::from_switch(poldisu().switch(4)?)?;
            self.r_changed |= self.sample.sums.all.events > 0;
        }
        self.switches[3] = poldisu().pollst(4).get();
        self.check_switches();
        if let current @ (2 | 3) = leptou().lst(23).get() {
            self.warn(Warning::WeakCurrent, |_| {
                format!("LST(23) = {current} is a weak current. The weights hold for photon exchange only.")
            });
        }
        let unpolarized = self.switches[0] == -1;
        match partner::generating(self.code).filter(|&choice| choice != self.denominator && !unpolarized) {
            Some(choice) if self.follows => self.follow(choice)?,
            Some(choice) => self.warn(Warning::OtherSet, |session| {
                let ours = printable(&session.sample.weigher.polarization.partner.identity.name);
                let mend = match session.denominator {
                    Choice::Lhapdf => "Link libpoldis-pdflib.a in place of PDFLIB, and leave LST(16) as POLINI sets it.",
                    _ => "Call POLINI before LINIT, and leave LST(15) and LST(16) as it sets them.",
                };
                format!("the asymmetries are BIASED.\nThe events are generated with {choice},\nbut the weights divide by {ours}.\n{mend}")
            }),
            None => {}
        }
        Ok(())
    }

    fn follow(&mut self, choice: Choice) -> Result<()> {
        let partner = Arc::new(choice.load(true)?);
        host::print(&format!("POLASYM: the unpolarized set is now the generator's: {}", partner.identity.describe()));
        let polarization = &mut self.sample.weigher.polarization;
        *polarization = Arc::new(Polarization::new(polarization.polarized.clone(), partner));
        *SETS.write() = Some((polarization.clone(), self.code));
        self.denominator = choice;
        Ok(())
    }

    /// The program may set JETSET's masses at any time.
    fn read_masses(&mut self) {
        self.sample.weigher.rules.masses = host::heavy_masses([self.switches[6], self.switches[7]]);
    }

    /// Whether the program may have changed something that [`Self::review`] takes up.
    #[inline(always)]
    fn is_due_for_review(&self) -> bool {
        let changes = watched().iter().zip(self.seen).fold(0, |changes, (now, seen)| changes | (now ^ seen));
        changes != 0 || self.sample.sums.all.events.is_multiple_of(REVIEW_INTERVAL)
    }

    /// The weight needs neither W² nor ν, but an event in which they are NaN is broken.
    #[inline(always)]
    fn rest_is_finite(&self) -> bool {
        self.target_is_finite && leptou().w2.get().is_finite() && leptou().u.get().is_finite()
    }

    /// POLASYM.
    #[inline(always)]
    pub fn weigh(&mut self) -> Result<()> {
        if !self.is_due_for_review()
            && self.rest_is_finite()
            && let Some(added) = self.sample.add_quickly(&leptou().event())
        {
            self.publish(added);
            self.sample.bin_latest(leptou().x.get().into(), leptou().q2.get().into());
            return Ok(());
        }
        self.weigh_fully()
    }

    #[inline(never)]
    fn weigh_fully(&mut self) -> Result<()> {
        if self.is_due_for_review() {
            self.review()?;
        }
        let event = leptou().event();
        if event.process == HEAVY {
            self.read_masses();
        }
        let outcome = if self.rest_is_finite() || event.error_flag != 0 {
            self.sample.try_add(&event)
        } else {
            Err(Skip::NotFinite)
        };
        match outcome {
            Ok(added) => self.publish(added),
            Err(skip) => self.skip(skip),
        }
        Ok(())
    }

    #[inline(always)]
    fn publish(&self, (weight, entry): (Weight, Entry)) {
        let (all, output) = (&self.sample.sums.all, poldisu());
        let [means, errors] = all.means_and_errors();
        output.set_polpar(1, [weight.a_ll, weight.r, weight.d]);
        output.set_polpar(4, weight.polarization);
        output.set_polpar(11, entry.weights());
        output.set_polpar(17, means);
        output.set_polpar(23, errors);
        output.pollst(10).set(i32::try_from(all.events).unwrap_or(i32::MAX));
    }

    #[cold]
    fn skip(&mut self, skip: Skip) {
        let weight = self.sample.skip(skip);
        self.publish((weight, Entry::new(&weight, 0.0)));
        if self.skips_warned_of == WARNINGS {
            return;
        }
        self.skips_warned_of += 1;
        let Event { x, y, q2, xp, zq, phi, error_flag, nucleon, process, flavour } = leptou().event();
        let ([x, y, q2, xp, zq, phi], reason) = ([x, y, q2, xp, zq, phi].map(|v| v as f32), skip.describe());
        host::print(&format!(
            "POLASYM warning: an event is skipped, because {reason}: LST(21,22,24,25) = {error_flag} {nucleon} {process} {flavour}, X,Y,Q2 = {x:?} {y:?} {q2:?}, PARL(28,29,30) = {xp:?} {zq:?} {phi:?}"
        ));
        if self.skips_warned_of == WARNINGS {
            host::print("POLASYM warning: further skipped events are only counted, for POLEND's table.");
        }
    }

    /// POLEND.
    pub fn end(&mut self) -> Result<()> {
        if self.sample.sums.all.events == 0 {
            // No event has shown the target yet.
            self.sample.weigher.rules.set_target(leptou().parl(1), leptou().parl(2));
        }
        self.check_switches();
        self.read_masses();
        let sigma0 =
            [24, 23].map(|index| leptou().parl(index)).into_iter().find(|&sigma| sigma > 0.0 && sigma.is_finite());
        let mut results = Results { generator: generator_settings(), ..self.sample.results(sigma0.unwrap_or(0.0)) };
        let notes = [
            (self.r_changed, "r", " (and another before POLLST(4) was changed)"),
            (self.warned.contains(&Warning::OtherSet), "unpolarized", ", which is NOT the generator's"),
        ];
        for (_, key, note) in notes.into_iter().filter(|note| note.0) {
            results.settings.entry(key.into()).or_default().push_str(note);
        }
        let [plus, minus] = results.cross_sections();
        poldisu().set_polpar(29, plus);
        poldisu().set_polpar(32, minus);
        let rule = "-".repeat(95);
        host::print(&format!("\nPOLDIS results\n{rule}\n{results}{rule}"));
        self.results.clone().map_or(Ok(()), |path| self.store(&results, path))
    }

    fn store(&mut self, results: &Results, path: PathBuf) -> Result<()> {
        let shown = |path: &Path| printable(&path.display().to_string());
        // An earlier sample of this program makes way, but is not lost.
        if self.written.as_ref().is_some_and(|(earlier, id)| *earlier == path && *id != self.sample.id) {
            let numbered = |n: u32| PathBuf::from(format!("{}.{n}", path.display()));
            if let Some(kept) =
                (1..).map(numbered).find(|kept| !kept.exists()).filter(|kept| std::fs::rename(&path, kept).is_ok())
            {
                host::print(&format!("POLEND: the previous sample's results are kept in {}", shown(&kept)));
            }
        }
        if let Err(error) = results.write(&path) {
            let spares = [PathBuf::from("."), std::env::temp_dir()]
                .map(|directory| directory.join(format!("poldis-{}.json", self.sample.id)));
            let saved = spares.iter().find(|spare| results.write(spare).is_ok());
            return Err(saved.map_or(error.clone(), |spare| {
                error.with_mend(&format!("The results are saved in {} instead", spare.display()))
            }));
        }
        host::print(&format!("POLEND: results written to {}", shown(&path)));
        self.written = Some((path, self.sample.id.clone()));
        Ok(())
    }
}

/// The inputs in /LEPTOU/ that shape a sample, so that only like jobs are merged.
fn generator_settings() -> BTreeMap<String, String> {
    let block = leptou();
    // Not those for printing, frames or the integration of PARL(23).
    let switches = [2, 7, 8, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 23, 33, 34, 35, 36];
    // PARL(21) is 2 P·k, which is an input unless LST(17) lets the beams vary.
    let parameters = 1..=20 + usize::from(block.lst(17).get() == 0);
    let cuts = (1..).zip(&block.cut).map(|(k, cut)| (format!("CUT({k})"), format!("{:?}", cut.get())));
    cuts.chain(switches.map(|k| (format!("LST({k})"), block.lst(k).get().to_string())))
        .chain(parameters.map(|k| (format!("PARL({k})"), format!("{:?}", block.parl(k) as f32))))
        .collect()
}
