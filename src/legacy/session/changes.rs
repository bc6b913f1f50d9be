//! Taking up what the program has changed: its generator, set, target, boson and switches.

use super::state::{Session, Sets, Surroundings};
use crate::error::Result;
use crate::legacy::choice::{self, SetChoice};
use crate::legacy::generation::{avoid_grid, generation};
use crate::legacy::host::Host;
use crate::legacy::link;
use crate::legacy::review::{self, GeneratorRun, Watched};
use crate::physics::electroweak::Exchange;
use crate::physics::r::R;
use crate::physics::skip::Skip;
use crate::physics::target::{Draw, neutron_share};
use crate::quoting::printable;
use crate::sample::bias::Bias;
use crate::sample::survey::BEAM_SPREAD;
use crate::sample::table::banner;
use crate::sets::identity::Origin;
use crate::weigher::Rules;
use std::sync::Arc;

impl Session {
    fn warn(&mut self, host: &impl Host, text: String) {
        // The values in a warning may change with every event, so its start is what counts.
        let has_same_start = |given: &String| given.get(..20) == text.get(..20);
        if !self.warned.iter().any(has_same_start) {
            host.print(&banner(&text));
            self.warned.push(text);
        }
    }

    /// Warns now, and leaves a banner in the sample's results.
    fn flag(&mut self, host: &impl Host, bias: Bias) {
        self.sample.biases.insert(bias);
        self.warn(host, bias.to_string());
    }

    pub(super) fn check_switches(&mut self, host: &impl Host) {
        let is_changed = |&k: &usize| host.poldisu().pollst(k).get() != self.setup.pollst(k);
        // A change of POLLST(4) is followed.
        if let Some(k) = (1..=9).filter(|&k| k != 4).find(is_changed) {
            let effect = "has no effect until POLINI is called again";
            self.warn(
                host,
                format!("POLLST({k}) was changed after POLINI, and {effect}"),
            );
        }
    }

    /// Makes F the generator's set. Without a generator, only a change of LST(15,16) says anything.
    fn follow(
        &mut self,
        around: &Surroundings<impl Host>,
        run: Option<GeneratorRun>,
    ) -> Result<()> {
        let host = around.host;
        let weigher = &self.sample.weigher;
        let choice = match (run, host.leptou().set_switches()) {
            (Some(run), _) => run.choice,
            (None, [0, _]) => self.setup.partner,
            (None, switches) if switches == self.setup.set_switches => self.setup.partner,
            (None, switches) => SetChoice::served(host, switches),
        };
        let current = weigher.polarization.unpolarized.clone();
        let is_missing = current.identity.origin == Origin::NotNeeded;
        let is_current = choice == self.denominator && !is_missing;
        let is_zero = weigher.polarization.polarized.is_zero();
        if is_zero || !weigher.rules().scheme.is_by_flavour() || (is_current && run == self.run) {
            return Ok(());
        }
        let loaded = match is_current {
            true => Some(current.clone()),
            false => choice.load(host)?.map(Arc::new),
        };
        let is_lepto = run.is_some_and(|run| run.is_lepto);
        let set = match loaded.filter(|set| !is_lepto || choice::is_leptos(host, set)) {
            Some(set) => set,
            None if is_lepto => Arc::new(choice.through_lepto(host)),
            None if is_missing => return Err(choice.refusal()),
            None => {
                let cause = format!(
                    "the events seem to be generated with {choice}, which is not available"
                );
                self.warn(host, cause);
                self.flag(host, Bias::OtherSet);
                return Ok(());
            }
        };
        if !Arc::ptr_eq(&set, &current) {
            let name = printable(&set.identity.describe());
            host.print(&format!(
                "POLASYM: the weights divide by the generator's set: {name}"
            ));
            self.sample.weigher.set_unpolarized(set);
            *around.sets.write() = Some(Sets {
                polarization: self.sample.weigher.polarization.clone(),
                partner_code: self.setup.partner_code,
            });
        }
        self.denominator = choice;
        Ok(())
    }

    /// The target is the one that the generator took up, if there is a generator.
    fn take_up_target(&mut self, host: &impl Host, run: Option<GeneratorRun>, rules: &mut Rules) {
        let [a, z] = [1, 2].map(|index| host.leptou().parl(index));
        if run.is_none() && !(a.is_finite() && z.is_finite()) {
            self.obstacle = Some(Skip::NotFinite);
            return;
        }
        rules.target.neutrons = neutron_share(a, z);
        let Some(run) = run else { return };
        // LEPTO's own share is in single precision.
        if (rules.target.neutrons - run.neutrons).abs() > 1e-6 {
            rules.target.neutrons = run.neutrons;
            let warning = format!(
                "the target was changed to PARL(1) = {a}, PARL(2) = {z} without LINIT. \
                 The generator still makes {:.2}% neutrons, and the weights are for those",
                100.0 * run.neutrons
            );
            self.warn(host, warning);
        }
        if self.setup.pollst(5) == 0 && Some(run) != self.run {
            rules.target.draw = run.draw(host);
            let how = match rules.target.draw {
                Draw::Lepto => return,
                Draw::Isospin => "",
                _ => "by LST(22), ",
            };
            host.print(&format!(
                "POLASYM: this generator draws the quark {how}from a neutron with its sea swapped, \
                 and F does too"
            ));
        }
    }

    fn take_up_boson(&mut self, host: &impl Host, run: Option<GeneratorRun>, rules: &mut Rules) {
        let leptou = host.leptou();
        let named = self.sample.weigher.options.beam;
        rules.exchange = Exchange::from_code(leptou.lst(23).get()).unwrap_or_default();
        rules.beam = run.and_then(|run| run.beam).or(named);
        if rules.exchange == Exchange::Photon {
            return;
        }
        rules.beam = rules.beam.or_else(|| review::recorded_beam(host));
        rules.couplings = review::couplings(host, run);
        rules.beam_polarization = review::beam_polarization(leptou);
        if rules.beam.is_none() && !rules.scheme.has_prediction() {
            rules.exchange = Exchange::Photon;
            self.flag(host, Bias::PhotonWeights);
        }
    }

    /// Takes up what the program has changed since the last look.
    #[cold]
    pub(super) fn review(&mut self, around: &Surroundings<impl Host>) -> Result<()> {
        let host = around.host;
        let leptou = host.leptou();
        let before = *self.sample.weigher.rules();
        let denominator = self.denominator;
        let run = GeneratorRun::of(host, around.stand_in);
        let is_lepto = run.is_some_and(|run| run.is_lepto);
        if self.seen.is_none() {
            link::check_loading(host)?;
        }
        if is_lepto && host.linked().pepsi {
            review::check_pepsi(leptou)?;
        }
        if let Some(djangoh) = host.djangoh() {
            djangoh.check()?;
        }
        let mut rules = before;
        let is_stale = is_lepto && rules.scheme.is_by_flavour() && review::is_stale(leptou);
        self.obstacle = is_stale.then_some(Skip::Stale);
        self.follow(around, run)?;
        self.take_up_target(host, run, &mut rules);
        self.take_up_boson(host, run, &mut rules);
        if let Some(djangoh) = host.djangoh() {
            djangoh.amend_rules(&mut rules, leptou.parl(16))?;
        }
        if !rules.scheme.has_prediction() && review::has_longitudinal(host) {
            self.flag(host, Bias::Longitudinal);
        }
        if rules.scheme.has_offset() {
            let generation = generation(host, run)?;
            if is_lepto && generation.cutoffs.is_some() {
                avoid_grid(host);
            }
            rules.generation = Some(generation);
        }
        if rules.own_r.is_none() {
            rules.r = R::from_switch(link::switch(host, 4)?)?;
        }
        let s = f64::from(review::fixed_s(leptou));
        if self.sample.events() > 0 {
            let has_other_beams = s > 0.0 && self.s > 0.0 && (s / self.s).ln().abs() > BEAM_SPREAD;
            let has_other_target = rules.target.neutrons != before.target.neutrons;
            if self.run.is_some() && run != self.run {
                self.flag(host, Bias::MixedRuns);
            } else if has_other_beams || has_other_target || self.denominator != denominator {
                self.flag(host, Bias::MixedReplay);
            }
            if rules.r != before.r && !rules.scheme.has_prediction() {
                self.flag(host, Bias::RChanged);
            }
        }
        self.check_switches(host);
        rules.check(rules.exchange)?;
        self.has_been_weak |= rules.exchange != Exchange::Photon;
        self.sample.weigher.set_rules(rules);
        self.run = run;
        self.s = s;
        self.seen = Some(Watched::now(host, run));
        Ok(())
    }

    /// The program may set JETSET's masses at any time.
    pub(super) fn read_masses(&mut self, host: &impl Host) {
        let mut rules = *self.sample.weigher.rules();
        rules.masses = link::heavy_masses(host, [7, 8].map(|k| self.setup.pollst(k)));
        if rules.masses != self.sample.weigher.rules().masses {
            self.sample.weigher.set_rules(rules);
        }
    }
}
