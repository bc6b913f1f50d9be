//! The session behind POLASYM and POLEND, which lasts from one POLINI to the next.

use super::choice::{self, Choice};
use super::host::Host;
use super::link;
use super::review::{self, Run};
use super::seed::Seed;
use super::stand_ins::generator::StandIn;
use super::start::Setup;
use super::store::{Written, generator_settings};
use crate::error::{Error, Result};
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Event, Process};
use crate::physics::r::R;
use crate::physics::skip::Skip;
use crate::physics::target::{Draw, neutron_share};
use crate::physics::weight::FullWeight;
use crate::quoting::printable;
use crate::sample::Sample;
use crate::sample::bias::Bias;
use crate::sample::results::Results;
use crate::sample::table::banner;
use crate::sets::identity::Origin;
use crate::weigher::{Context, Kind, Polarization, Rules, Scheme, Weigher};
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

pub struct Session {
    pub sample: Sample,
    pub setup: Setup,
    /// The generator's, at the last review.
    run: Option<Run>,
    denominator: Choice,
    /// [`review::watched`] at the last review.
    seen: [u32; 13],
    /// Why no event can be weighed as things are.
    obstacle: Option<Skip>,
    /// Until the program has had weak exchange, POLPAR(7..10) and (35..40) are left to it.
    has_been_weak: bool,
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
    FullWeight { weight, a_ll, a_1, .. }: &FullWeight,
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
    output.pollst(10).set(i32::try_from(events).unwrap_or(i32::MAX));
}

impl Session {
    pub fn new(host: &impl Host, weigher: &Weigher, setup: Setup, earlier: Option<Self>) -> Result<Self> {
        let mut sample =
            earlier.as_ref().map_or_else(|| Ok(Sample::new(weigher)), |old| old.sample.successor(weigher))?;
        (sample.binning, sample.deferred) = (setup.results.is_some(), Some(Default::default()));
        let has_been_weak = earlier.as_ref().is_some_and(|old| old.has_been_weak);
        clear_results(host, has_been_weak);
        Ok(Self {
            has_been_weak,
            sample,
            denominator: setup.assumed.1,
            setup,
            run: None,
            seen: [0; 13],
            obstacle: None,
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
        self.seen = [u32::MAX; 13];
    }

    fn warn(&mut self, host: &impl Host, text: String) {
        // The values in a warning may change with every event, so its start is what counts.
        if !self.warned.iter().any(|given| given.get(..20) == text.get(..20)) {
            host.print(&banner(&text));
            self.warned.push(text);
        }
    }

    /// Warns now, and leaves a banner in the sample's results.
    fn flag(&mut self, host: &impl Host, bias: Bias) {
        self.sample.sums.biases.insert(bias);
        self.warn(host, bias.to_string());
    }

    fn check_switches(&mut self, host: &impl Host) {
        if let Some(k) = (1..=9).find(|&k| k != 4 && host.poldisu().pollst(k).get() != self.setup.switches[k - 1]) {
            self.warn(
                host,
                format!("POLLST({k}) was changed after POLINI, and has no effect until POLINI is called again"),
            );
        }
    }

    /// Makes F the generator's set. Without a generator, only a change of LST(15,16) says anything.
    fn follow(&mut self, around: &Surroundings<impl Host>, run: Option<Run>) -> Result<()> {
        let (host, weigher, (assumed, partner)) = (around.host, &self.sample.weigher, self.setup.assumed);
        let (switches, is_lepto) = (host.leptou().set_switches(), run.is_some_and(|run| run.is_lepto));
        let replayed =
            || if switches == assumed || switches[0] == 0 { partner } else { Choice::served(host, switches) };
        let (choice, current) = (run.map_or_else(replayed, |run| run.choice), weigher.polarization.unpolarized.clone());
        let is_missing = current.identity.origin == Origin::NotNeeded;
        let is_needed = !weigher.polarization.polarized.is_zero() && weigher.rules().scheme != Scheme::Inclusive;
        if !is_needed || (choice == self.denominator && run == self.run && !is_missing) {
            return Ok(());
        }
        let loaded = if choice == self.denominator && !is_missing {
            Some(current.clone())
        } else {
            choice.load(host)?.map(Arc::new)
        };
        let set = match loaded.filter(|set| !is_lepto || choice::is_leptos(host, set)) {
            Some(set) => set,
            None if is_lepto => Arc::new(choice.through_lepto(host)),
            None if is_missing => return Err(choice.refusal()),
            None => {
                self.warn(host, format!("the events seem to be generated with {choice}, which is not available"));
                self.flag(host, Bias::OtherSet);
                return Ok(());
            }
        };
        if !Arc::ptr_eq(&set, &current) {
            host.print(&format!(
                "POLASYM: the weights divide by the generator's set: {}",
                printable(&set.identity.describe())
            ));
            self.sample.weigher.set_unpolarized(set);
            *around.sets.write() = Some((self.sample.weigher.polarization.clone(), self.setup.code));
        }
        self.denominator = choice;
        Ok(())
    }

    /// The target is the one that the generator took up, if there is a generator.
    fn take_up_target(&mut self, host: &impl Host, run: Option<Run>, rules: &mut Rules) {
        let (a, z) = (host.leptou().parl(1), host.leptou().parl(2));
        let asked = neutron_share(a, z);
        let Some(run) = run else {
            if a.is_finite() && z.is_finite() {
                rules.target.neutrons = asked;
            } else {
                self.obstacle = Some(Skip::NotFinite);
            }
            return;
        };
        // LEPTO's own share is in single precision.
        rules.target.neutrons = asked;
        if (asked - run.neutrons).abs() > 1e-6 {
            rules.target.neutrons = run.neutrons;
            let percent = 100.0 * run.neutrons;
            self.warn(host, format!(
                "the target was changed to PARL(1) = {a}, PARL(2) = {z} without LINIT. The generator still makes {percent:.2}% neutrons, and the weights are for those"
            ));
        }
        if self.setup.switches[4] == 0 && Some(run) != self.run {
            rules.target.draw = run.draw(host);
            if rules.target.draw != Draw::Lepto {
                let how = if rules.target.draw == Draw::ByNucleon { "by LST(22), " } else { "" };
                host.print(&format!(
                    "POLASYM: this generator draws the quark {how}from a neutron with its sea swapped, and F does too"
                ));
            }
        }
    }

    fn take_up_boson(&mut self, host: &impl Host, run: Option<Run>, rules: &mut Rules) {
        let leptou = host.leptou();
        rules.exchange = Exchange::from_code(leptou.lst(23).get()).unwrap_or_default();
        let recorded = || review::recorded_beam(host).filter(|_| rules.exchange != Exchange::Photon);
        rules.beam = run.and_then(|run| run.beam).or(self.setup.options.beam).or_else(recorded);
        if rules.exchange == Exchange::Photon {
            return;
        }
        rules.couplings = review::couplings(host, run);
        rules.beam_polarization = Some(leptou.parl(6)).filter(|p| p.is_finite()).map_or(0.0, |p| p.clamp(-1.0, 1.0));
        if rules.beam.is_none() && rules.scheme == Scheme::Paper {
            rules.exchange = Exchange::Photon;
            self.flag(host, Bias::PhotonWeights);
        }
    }

    /// Takes up what the program has changed since the last look.
    #[cold]
    #[inline(never)]
    fn review(&mut self, around: &Surroundings<impl Host>) -> Result<()> {
        let (host, mut rules) = (around.host, *self.sample.weigher.rules());
        let (run, has_events) = (Run::of(host, around.stand_in), self.sample.sums.all.events > 0);
        let is_lepto = run.is_some_and(|run| run.is_lepto);
        if is_lepto && host.linked().pepsi && host.leptou().lst(40).get() != 0 {
            return Err(Error::setting(format!(
                "LST(40) = {} makes this generator's events polarized, and the weights are for unpolarized ones. Set it to 0",
                host.leptou().lst(40).get()
            )));
        }
        if has_events && self.run.is_some() && run != self.run {
            self.flag(host, Bias::MixedRuns);
        }
        let is_stale = is_lepto && rules.scheme != Scheme::Inclusive && review::is_stale(host.leptou());
        self.obstacle = is_stale.then_some(Skip::Stale);
        self.follow(around, run)?;
        self.take_up_target(host, run, &mut rules);
        self.take_up_boson(host, run, &mut rules);
        if rules.scheme == Scheme::Matched {
            rules.generation = Some(review::generation(host.leptou(), run)?);
        }
        if host.poldisu().pollst(4).get() != self.setup.switches[3] && rules.own_r.is_none() {
            rules.r = R::from_switch(link::switch(host, 4)?)?;
            if has_events && rules.scheme == Scheme::Paper {
                self.flag(host, Bias::RChanged);
            }
        }
        self.setup.switches[3] = host.poldisu().pollst(4).get();
        self.check_switches(host);
        rules.check(rules.exchange)?;
        self.has_been_weak |= rules.exchange != Exchange::Photon;
        self.sample.weigher.set_rules(rules);
        (self.run, self.seen) = (run, review::watched(host, is_lepto));
        Ok(())
    }

    /// The program may set JETSET's masses at any time.
    fn read_masses(&mut self, host: &impl Host) {
        let masses = link::heavy_masses(host, [self.setup.switches[6], self.setup.switches[7]]);
        if masses != self.sample.weigher.rules().masses {
            self.sample.weigher.set_rules(Rules { masses, ..*self.sample.weigher.rules() });
        }
    }

    /// Whether the program may have changed something that [`Self::review`] takes up.
    #[inline(always)]
    fn is_due_for_review(&self, host: &impl Host) -> bool {
        let watched = review::watched(host, self.run.is_some_and(|run| run.is_lepto));
        let changes = watched.iter().zip(self.seen).fold(0, |changes, (now, seen)| changes | (now ^ seen));
        changes != 0 || self.sample.sums.all.events.is_multiple_of(REVIEW_INTERVAL)
    }

    /// The weight needs neither W² nor ν, but an event in which they are NaN is broken.
    #[inline(always)]
    fn obstacle(&self, host: &impl Host) -> Option<Skip> {
        let finite = host.leptou().w2.get().is_finite() && host.leptou().u.get().is_finite();
        self.obstacle.or((!finite).then_some(Skip::NotFinite))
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
        if !self.sample.is_plain()
            || self.has_been_weak
            || self.is_due_for_review(host)
            || self.obstacle(host).is_some()
        {
            return false;
        }
        if !self.sample.weigher.is_plain() {
            return self.predict_quickly(host);
        }
        let event = host.leptou().event();
        let Some((collision, weight)) = self.sample.weigher.weigh_quickly(&event) else { return false };
        self.add_quickly(host, &event, Kind::of_photon(&collision), &FullWeight::from(weight));
        true
    }

    #[inline(never)]
    fn predict_quickly(&mut self, host: &impl Host) -> bool {
        let event = host.leptou().event();
        let Some((kind, full)) = self.sample.weigher.predict_quickly(&event, self.in_force(host)) else { return false };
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
        let (host, rules) = (around.host, self.sample.weigher.rules());
        let may_change_beam =
            rules.exchange != Exchange::Photon && self.run.is_none() && self.setup.options.beam.is_none();
        if self.is_due_for_review(host) || (may_change_beam && review::recorded_beam(host) != rules.beam) {
            self.review(around)?;
        }
        let event = host.leptou().event();
        if event.process == Process::Heavy as i32 {
            self.read_masses(host);
        }
        let outcome = match self.obstacle(host).filter(|_| event.error_flag == 0) {
            Some(skip) => Err(skip),
            None => self.sample.try_add(&event, &Context { in_force: self.in_force(host), ..Context::NONE }),
        };
        let full = outcome.or_else(|skip| self.skip(host, skip))?;
        publish(host, &full, self.sample.sums.all.means_and_errors(), self.sample.sums.all.events);
        if !self.has_been_weak {
            return Ok(());
        }
        let single_spin = self.sample.sums.all.single_spin(None);
        host.poldisu().set_polpar(7, full.a_n);
        host.poldisu().set_polpar(10, [if full.weight.status == 0 { full.u - 1.0 } else { 0.0 }]);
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
            let Event { x, y, q2, xp, zq, phi, error_flag, nucleon, process, flavour } = host.leptou().event();
            let ([x, y, q2, xp, zq, phi], reason) = ([x, y, q2, xp, zq, phi].map(|v| v as f32), skip.describe());
            host.print(&format!(
                "POLASYM warning: an event is skipped, because {reason}: LST(21,22,24,25) = {error_flag} {nucleon} {process} {flavour}, X,Y,Q2 = {x:?} {y:?} {q2:?}, PARL(28,29,30) = {xp:?} {zq:?} {phi:?}"
            ));
            if self.skips_warned_of == WARNINGS {
                host.print("POLASYM warning: further skipped events are only counted, for POLEND's table.");
            }
        }
        Ok(self.sample.skip(skip, 1.0))
    }

    /// POLEND.
    pub fn end(&mut self, around: &Surroundings<impl Host>) -> Result<()> {
        let (host, leptou) = (around.host, around.host.leptou());
        if self.sample.sums.all.events == 0 {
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
        let sigma =
            [24, 23].map(|index| leptou.parl(index)).into_iter().find(|&sigma| sigma > 0.0 && sigma.is_finite());
        let results = Results { generator: generator_settings(leptou), ..self.sample.results(sigma.unwrap_or(0.0)) };
        let [plus, minus] = results.cross_sections();
        host.poldisu().set_polpar(29, plus);
        host.poldisu().set_polpar(32, minus);
        let rule = "-".repeat(95);
        host.print(&format!("\nPOLDIS results\n{rule}\n{results}{rule}"));
        self.setup.results.as_deref().map_or(Ok(()), |path| self.written.store(host, &results, path))
    }
}
