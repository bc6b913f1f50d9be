//! Taking up what the program has changed: its generator, set, target, boson and switches.

use super::{Session, Surroundings};
use crate::error::{Error, Result};
use crate::legacy::choice::{self, Choice};
use crate::legacy::host::Host;
use crate::legacy::link;
use crate::legacy::review::{self, Run};
use crate::physics::electroweak::Exchange;
use crate::physics::r::R;
use crate::physics::skip::Skip;
use crate::physics::target::{Draw, neutron_share};
use crate::quoting::printable;
use crate::sample::bias::Bias;
use crate::sample::table::banner;
use crate::sets::identity::Origin;
use crate::weigher::Rules;
use std::sync::Arc;

impl Session {
    fn warn(&mut self, host: &impl Host, text: String) {
        // The values in a warning may change with every event, so its start is what counts.
        if !self
            .warned
            .iter()
            .any(|given| given.get(..20) == text.get(..20))
        {
            host.print(&banner(&text));
            self.warned.push(text);
        }
    }

    /// Warns now, and leaves a banner in the sample's results.
    fn flag(&mut self, host: &impl Host, bias: Bias) {
        self.sample.sums.biases.insert(bias);
        self.warn(host, bias.to_string());
    }

    pub(super) fn check_switches(&mut self, host: &impl Host) {
        if let Some(k) = (1..=9)
            .find(|&k| k != 4 && host.poldisu().pollst(k).get() != self.setup.switches[k - 1])
        {
            self.warn(
                host,
                format!("POLLST({k}) was changed after POLINI, and has no effect until POLINI is called again"),
            );
        }
    }

    /// Makes F the generator's set. Without a generator, only a change of LST(15,16) says anything.
    fn follow(&mut self, around: &Surroundings<impl Host>, run: Option<Run>) -> Result<()> {
        let (host, weigher, (assumed, partner)) =
            (around.host, &self.sample.weigher, self.setup.assumed);
        let (switches, is_lepto) = (
            host.leptou().set_switches(),
            run.is_some_and(|run| run.is_lepto),
        );
        let replayed = || {
            if switches == assumed || switches[0] == 0 {
                partner
            } else {
                Choice::served(host, switches)
            }
        };
        let (choice, current) = (
            run.map_or_else(replayed, |run| run.choice),
            weigher.polarization.unpolarized.clone(),
        );
        let is_missing = current.identity.origin == Origin::NotNeeded;
        let is_needed =
            !weigher.polarization.polarized.is_zero() && weigher.rules().scheme.is_by_flavour();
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
                self.warn(
                    host,
                    format!(
                        "the events seem to be generated with {choice}, which is not available"
                    ),
                );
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
            *around.sets.write() =
                Some((self.sample.weigher.polarization.clone(), self.setup.code));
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
                let how = if rules.target.draw == Draw::ByNucleon {
                    "by LST(22), "
                } else {
                    ""
                };
                host.print(&format!(
                    "POLASYM: this generator draws the quark {how}from a neutron with its sea swapped, and F does too"
                ));
            }
        }
    }

    fn take_up_boson(&mut self, host: &impl Host, run: Option<Run>, rules: &mut Rules) {
        let leptou = host.leptou();
        rules.exchange = Exchange::from_code(leptou.lst(23).get()).unwrap_or_default();
        let recorded =
            || review::recorded_beam(host).filter(|_| rules.exchange != Exchange::Photon);
        rules.beam = run
            .and_then(|run| run.beam)
            .or(self.setup.options.beam)
            .or_else(recorded);
        if rules.exchange == Exchange::Photon {
            return;
        }
        rules.couplings = review::couplings(host, run);
        rules.beam_polarization = review::beam_polarization(leptou);
        if rules.beam.is_none() && !rules.scheme.has_prediction() {
            rules.exchange = Exchange::Photon;
            self.flag(host, Bias::PhotonWeights);
        }
    }

    /// Takes up what the program has changed since the last look.
    #[cold]
    #[inline(never)]
    pub(super) fn review(&mut self, around: &Surroundings<impl Host>) -> Result<()> {
        let (host, mut rules) = (around.host, *self.sample.weigher.rules());
        let (run, has_events) = (
            Run::of(host, around.stand_in),
            self.sample.sums.all.events > 0,
        );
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
        let is_stale = is_lepto && rules.scheme.is_by_flavour() && review::is_stale(host.leptou());
        self.obstacle = is_stale.then_some(Skip::Stale);
        self.follow(around, run)?;
        self.take_up_target(host, run, &mut rules);
        self.take_up_boson(host, run, &mut rules);
        if rules.scheme.has_offset() {
            rules.generation = Some(review::generation(host.leptou(), run)?);
        }
        if host.poldisu().pollst(4).get() != self.setup.switches[3] && rules.own_r.is_none() {
            rules.r = R::from_switch(link::switch(host, 4)?)?;
            if has_events && !rules.scheme.has_prediction() {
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
    pub(super) fn read_masses(&mut self, host: &impl Host) {
        let masses = link::heavy_masses(host, [self.setup.switches[6], self.setup.switches[7]]);
        if masses != self.sample.weigher.rules().masses {
            self.sample.weigher.set_rules(Rules {
                masses,
                ..*self.sample.weigher.rules()
            });
        }
    }
}
