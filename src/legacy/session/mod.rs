//! The session behind POLASYM and POLEND, which lasts from one POLINI to the next.

mod changes;

use super::choice::Choice;
use super::host::Host;
use super::review::{self, Run};
use super::seed::Seed;
use super::stand_ins::generator::StandIn;
use super::start::Setup;
use super::store::{Written, generator_settings};
use crate::error::{Error, Result};
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Event, Process};
use crate::physics::skip::Skip;
use crate::physics::target::neutron_share;
use crate::physics::weight::FullWeight;
use crate::sample::Sample;
use crate::sample::bias::Bias;
use crate::sample::results::Results;
use crate::weigher::{Context, Kind, Polarization, Weigher};
use parking_lot::RwLock;
use std::sync::Arc;

/// Skipped events that are warned of after each POLINI.
const WARNINGS: u32 = 5;
/// Events between reviews, when no watched word has changed.
const REVIEW_INTERVAL: u64 = 4096;

/// What a session looks at besides itself.
pub struct Surroundings<'a, H> {
    pub host: &'a H,
    pub stand_in: &'a StandIn,
    pub seed: &'a Seed,
    pub sets: &'a RwLock<Option<(Arc<Polarization>, i32)>>,
}

/// How POLASYM first tries the next event.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Paper,
    Predicted,
    Slow,
}

pub struct Session {
    way: Way,
    pub sample: Sample,
    pub setup: Setup,
    /// The generator's, at the last review.
    run: Option<Run>,
    denominator: Choice,
    /// [`review::watched`] at the last review.
    seen: [u32; 12],
    /// Why no event can be weighed as things are.
    obstacle: Option<Skip>,
    /// Until the program has had weak exchange, POLPAR(7..10) and (35..40) are left to it.
    has_been_weak: bool,
    /// POLEND has reported a sample without a used event. POLLST(10) is then 0 already, so the next
    /// event starts a new one.
    has_ended_empty: bool,
    skips_warned_of: u32,
    /// Each warning is given once after POLINI.
    warned: Vec<String>,
    written: Written,
}

fn clear_results(host: &impl Host, has_been_weak: bool) {
    host.poldisu().pollst(10).set(0);
    host.poldisu().set_polpar(1, [0.0; 6]);
    host.poldisu().set_polpar(11, [0.0; 24]);
    if has_been_weak {
        host.poldisu().set_polpar(7, [0.0; 4]);
        host.poldisu().set_polpar(35, [0.0; 6]);
    }
}

#[inline(always)]
fn publish(
    host: &impl Host,
    FullWeight {
        weight, a_ll, a_1, ..
    }: &FullWeight,
    [means, errors]: [[f64; 6]; 2],
    events: u64,
) {
    let output = host.poldisu();
    output.set_polpar(1, [weight.a_ll, weight.r, weight.d]);
    output.set_polpar(4, weight.polarization);
    output.set_polpar(11, *a_ll);
    output.set_polpar(14, *a_1);
    output.set_polpar(17, means);
    output.set_polpar(23, errors);
    output
        .pollst(10)
        .set(i32::try_from(events).unwrap_or(i32::MAX));
}

/// The weight needs neither W² nor ν, but an event in which they are NaN is broken.
#[inline(always)]
fn is_finite(host: &impl Host) -> bool {
    host.leptou().w2.get().is_finite() && host.leptou().u.get().is_finite()
}

impl Session {
    pub fn new(
        host: &impl Host,
        weigher: &Weigher,
        setup: Setup,
        earlier: Option<Self>,
    ) -> Result<Self> {
        let mut sample = earlier.as_ref().map_or_else(
            || Ok(Sample::new(weigher)),
            |old| old.sample.successor(weigher),
        )?;
        (sample.binning, sample.deferred) = (setup.results.is_some(), Some(Default::default()));
        let has_been_weak = earlier.as_ref().is_some_and(|old| old.has_been_weak);
        clear_results(host, has_been_weak);
        Ok(Self {
            way: Way::Slow,
            has_been_weak,
            sample,
            denominator: setup.assumed.1,
            setup,
            run: None,
            seen: [0; 12],
            obstacle: None,
            has_ended_empty: false,
            skips_warned_of: 0,
            warned: Vec::new(),
            written: earlier.map(|old| old.written).unwrap_or_default(),
        })
    }

    #[cold]
    pub fn new_sample(&mut self, host: &impl Host) -> Result<()> {
        self.sample = self.sample.successor(&self.sample.weigher)?;
        clear_results(host, self.has_been_weak);
        Ok(())
    }

    pub fn ask_for_review(&mut self) {
        self.seen = [u32::MAX; 12];
    }

    /// Whether the program may have changed something that [`Self::review`] takes up.
    #[inline(always)]
    fn is_due_for_review(&self, host: &impl Host) -> bool {
        let watched = review::watched(host, self.run.is_some_and(|run| run.is_lepto));
        let changes = watched
            .iter()
            .zip(self.seen)
            .fold(0, |changes, (now, seen)| changes | (now ^ seen));
        changes != 0 || self.sample.sums.all.events.is_multiple_of(REVIEW_INTERVAL)
    }

    /// α_s and the cut on z_q of the event, if a generator has left them in PARL(25) and PARL(27).
    #[inline(always)]
    fn in_force(&self, host: &impl Host) -> Option<[f64; 2]> {
        let (alpha_s, z_min) = (host.leptou().parl(25), host.leptou().parl(27));
        (self.run.is_some() && alpha_s > 0.0 && alpha_s < 20.0 && z_min > 0.0 && z_min <= 0.5)
            .then_some([alpha_s, z_min])
    }

    /// POLASYM, if the event is an ordinary one.
    #[inline(always)]
    pub fn weigh_quickly(&mut self, host: &impl Host) -> bool {
        if self.way == Way::Slow || self.is_due_for_review(host) || !is_finite(host) {
            return false;
        }
        if self.way == Way::Predicted {
            return self.predict_quickly(host);
        }
        let event = host.leptou().event();
        let Some((collision, weight)) = self.sample.weigher.weigh_quickly(&event) else {
            return false;
        };
        self.add_quickly(
            host,
            &event,
            Kind::of_photon(&collision),
            &FullWeight::from(weight),
        );
        true
    }

    #[inline(never)]
    fn predict_quickly(&mut self, host: &impl Host) -> bool {
        let event = host.leptou().event();
        let Some((kind, full)) = self
            .sample
            .weigher
            .predict_quickly(&event, self.in_force(host))
        else {
            return false;
        };
        self.add_quickly(host, &event, kind, &full);
        true
    }

    #[inline(always)]
    fn add_quickly(&mut self, host: &impl Host, event: &Event, kind: Kind, full: &FullWeight) {
        self.sample.add_quickly(
            event,
            kind,
            full,
            #[inline(always)]
            |means, events| publish(host, full, means, events),
        );
    }

    /// POLASYM.
    #[inline(never)]
    pub fn weigh(&mut self, around: &Surroundings<impl Host>) -> Result<()> {
        if std::mem::take(&mut self.has_ended_empty) {
            self.new_sample(around.host)?;
        }
        let (host, rules) = (around.host, self.sample.weigher.rules());
        let may_change_beam = rules.exchange != Exchange::Photon
            && self.run.is_none()
            && self.setup.options.beam.is_none();
        let has_other_polarization = rules.exchange != Exchange::Photon
            && review::beam_polarization(host.leptou()) != rules.beam_polarization;
        if self.is_due_for_review(host)
            || has_other_polarization
            || (may_change_beam && review::recorded_beam(host) != rules.beam)
        {
            self.review(around)?;
        }
        let event = host.leptou().event();
        if event.process == Process::Heavy as i32 {
            self.read_masses(host);
        }
        let outcome = match self
            .obstacle
            .or((!is_finite(host)).then_some(Skip::NotFinite))
            .filter(|_| event.error_flag == 0)
        {
            Some(skip) => Err(skip),
            None => self.sample.try_add(
                &event,
                &Context {
                    in_force: self.in_force(host),
                    ..Context::NONE
                },
            ),
        };
        let full = outcome.or_else(|skip| self.skip(host, skip))?;
        publish(
            host,
            &full,
            self.sample.sums.all.means_and_errors(),
            self.sample.sums.all.events,
        );
        self.way = match (
            self.sample.is_plain() && !self.has_been_weak && self.obstacle.is_none(),
            self.sample.weigher.is_plain(),
        ) {
            (true, true) => Way::Paper,
            (true, false) => Way::Predicted,
            (false, _) => Way::Slow,
        };
        if !self.has_been_weak {
            return Ok(());
        }
        let single_spin = self.sample.sums.all.single_spin(None);
        host.poldisu().set_polpar(7, full.a_n);
        host.poldisu().set_polpar(
            10,
            [if full.weight.status == 0 {
                full.u - 1.0
            } else {
                0.0
            }],
        );
        host.poldisu().set_polpar(35, single_spin.a_n);
        host.poldisu().set_polpar(38, single_spin.a_n_error);
        Ok(())
    }

    #[cold]
    fn skip(&mut self, host: &impl Host, skip: Skip) -> Result<FullWeight> {
        if skip.is_refusal() {
            return Err(Error::setting(skip.describe()));
        }
        if self.skips_warned_of < WARNINGS {
            self.skips_warned_of += 1;
            let Event {
                x,
                y,
                q2,
                xp,
                zq,
                phi,
                error_flag,
                nucleon,
                process,
                flavour,
            } = host.leptou().event();
            let ([x, y, q2, xp, zq, phi], reason) =
                ([x, y, q2, xp, zq, phi].map(|v| v as f32), skip.describe());
            host.print(&format!(
                "POLASYM warning: an event is skipped, because {reason}: LST(21,22,24,25) = {error_flag} {nucleon} {process} {flavour}, X,Y,Q2 = {x:?} {y:?} {q2:?}, PARL(28,29,30) = {xp:?} {zq:?} {phi:?}"
            ));
            if self.skips_warned_of == WARNINGS {
                host.print(
                    "POLASYM warning: further skipped events are only counted, for POLEND's table.",
                );
            }
        }
        Ok(self.sample.skip(skip, 1.0))
    }

    /// POLEND.
    pub fn end(&mut self, around: &Surroundings<impl Host>) -> Result<()> {
        let (host, leptou) = (around.host, around.host.leptou());
        if self.sample.sums.all.events == 0 {
            self.has_ended_empty = self.sample.sums.skipped_events() > 0;
            // No event has shown the target yet.
            let mut rules = *self.sample.weigher.rules();
            rules.target.neutrons = neutron_share(leptou.parl(1), leptou.parl(2));
            self.sample.weigher.set_rules(rules);
        } else if self.run.is_some() && around.seed.is_overridden(host) {
            self.sample.sums.biases.insert(Bias::SeedOverridden);
        }
        self.check_switches(host);
        self.read_masses(host);
        self.sample.settle();
        let sigma = [24, 23]
            .map(|index| leptou.parl(index))
            .into_iter()
            .find(|&sigma| sigma > 0.0 && sigma.is_finite());
        let results = Results {
            generator: generator_settings(leptou),
            ..self.sample.results(sigma.unwrap_or(0.0))
        };
        let [plus, minus] = results.cross_sections();
        host.poldisu().set_polpar(29, plus);
        host.poldisu().set_polpar(32, minus);
        let rule = "-".repeat(95);
        host.print(&format!("\nPOLDIS results\n{rule}\n{results}{rule}"));
        self.setup
            .results
            .as_deref()
            .map_or(Ok(()), |path| self.written.store(host, &results, path))
    }
}
