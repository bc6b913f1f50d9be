//! POLASYM and POLEND.

use super::state::{Session, Surroundings};
use crate::error::{Error, Result};
use crate::legacy::djangoh::PB_PER_NB;
use crate::legacy::host::Host;
use crate::legacy::review::Watched;
use crate::legacy::store::generator_settings;
use crate::physics::event::{Context, InForce, Process};
use crate::physics::skip::Skip;
use crate::physics::target::neutron_share;
use crate::physics::weight::FullWeight;
use crate::sample::bias::Bias;
use crate::sample::estimate::Quantity;
use crate::sample::table::WIDTH;
use crate::weigher::Dialect;

/// Skipped events that are warned of after each POLINI.
const WARNINGS: u32 = 5;
/// Events between reviews, when no watched setting has changed.
const REVIEW_INTERVAL: u64 = 4096;

impl Session {
    /// POLASYM.
    pub fn weigh(&mut self, around: &Surroundings<impl Host>) -> Result<()> {
        let host = around.host;
        let leptou = host.leptou();
        let mut event = leptou.event();
        if std::mem::take(&mut self.has_ended_empty) {
            self.new_sample(host)?;
        }
        let is_due = self.sample.events().is_multiple_of(REVIEW_INTERVAL);
        if is_due || self.seen != Some(Watched::now(host, self.run)) {
            self.review(around)?;
        }
        if event.process == Process::Heavy as i32 {
            self.read_masses(host);
        }
        let mut context = Context::NONE;
        // A program that replays events may have left anything in PARL(25) and PARL(27).
        context.in_force = self.run.and(InForce::new(leptou.parl(25), leptou.parl(27)));
        if let Some(in_force) = &mut context.in_force
            && self.sample.weigher.rules().scheme.has_offset()
        {
            in_force.chance = host.blocks().lgrid.and_then(|grid| grid.chance(leptou));
        }
        // The weight needs neither W² nor ν, but an event in which they are NaN is broken.
        let is_broken = !(leptou.w2.get().is_finite() && leptou.u.get().is_finite());
        let mut skip = self.obstacle.or(is_broken.then_some(Skip::NotFinite));
        if let Some(djangoh) = host.djangoh() {
            let rules = self.sample.weigher.rules();
            skip = djangoh
                .amend_event(&mut event, &mut context, rules)?
                .or(skip);
        }
        let skip = skip.filter(|_| event.error_flag == 0);
        let place = self.sample.offer(&event, &context);
        let full = match self.sample.keep(place, &event, &context, skip) {
            Ok(full) => full,
            Err(skip) => self.warn_of_skip(host, skip)?,
        };
        self.publish(host, &full);
        Ok(())
    }

    /// Fills /POLDISU/ with the event's weights and the sample's means.
    #[inline(always)]
    fn publish(&self, host: &impl Host, full: &FullWeight) {
        let output = host.poldisu();
        let weight = &full.weight;
        let all = &self.sample.running;
        output.set_polpar(1, [weight.a_ll, weight.r, weight.d]);
        output.set_polpar(4, weight.polarization);
        output.set_polpar(11, full.a_ll);
        output.set_polpar(14, full.a_1);
        output.set_polpar(17, all.means(Quantity::ALl));
        output.set_polpar(20, all.means(Quantity::A1));
        output.set_polpar(23, all.errors(Quantity::ALl));
        output.set_polpar(26, all.errors(Quantity::A1));
        output
            .pollst(10)
            .set(all.events.try_into().unwrap_or(i32::MAX));
        if self.has_been_weak {
            let u_excess = if weight.status == 0 {
                full.u - 1.0
            } else {
                0.0
            };
            output.set_polpar(7, full.a_n);
            output.set_polpar(10, [u_excess]);
            output.set_polpar(35, all.means(Quantity::AN));
            output.set_polpar(38, all.errors(Quantity::AN));
        }
    }

    #[cold]
    fn warn_of_skip(&mut self, host: &impl Host, skip: Skip) -> Result<FullWeight> {
        if skip.is_refusal() {
            return Err(Error::setting(skip.describe()));
        }
        if self.skips_warned_of < WARNINGS {
            self.skips_warned_of += 1;
            let event = host.leptou().event();
            let [flag, nucleon, process, flavour] =
                [21, 22, 24, 25].map(|k| host.leptou().lst(k).get());
            let [x, y, q2] = [event.x, event.y, event.q2].map(|value| value as f32);
            let [xp, zq, phi] = [event.xp, event.zq, event.phi].map(|value| value as f32);
            host.print(&format!(
                "POLASYM warning: an event is skipped, because {}: \
                 LST(21,22,24,25) = {flag} {nucleon} {process} {flavour}, \
                 X,Y,Q2 = {x:?} {y:?} {q2:?}, PARL(28,29,30) = {xp:?} {zq:?} {phi:?}",
                skip.describe()
            ));
            if self.skips_warned_of == WARNINGS {
                host.print(
                    "POLASYM warning: further skipped events are only counted, for POLEND's table.",
                );
            }
        }
        Ok(skip.into())
    }

    /// POLEND.
    pub fn end(&mut self, around: &Surroundings<impl Host>) -> Result<()> {
        let host = around.host;
        let leptou = host.leptou();
        if self.sample.events() == 0 {
            self.has_ended_empty = !self.sample.is_empty();
            // No event has shown the target yet.
            let mut rules = *self.sample.weigher.rules();
            rules.target.neutrons = neutron_share(leptou.parl(1), leptou.parl(2));
            self.sample.weigher.set_rules(rules);
        } else if self.run.is_some() && around.seed.is_overridden(host) {
            self.sample.biases.insert(Bias::SeedOverridden);
        }
        self.check_switches(host);
        self.read_masses(host);
        let mut sigmas = [24, 23].into_iter().map(|index| leptou.parl(index));
        let sigma = sigmas.find(|&sigma| sigma > 0.0 && sigma.is_finite());
        let unit = host.djangoh().map_or(1.0, |_| PB_PER_NB);
        let mut run = self.sample.combination(unit * sigma.unwrap_or(0.0))?;
        run.describe_generator(generator_settings(leptou));
        let results = run.results_alone()?;
        let [plus, minus] = results.cross_sections();
        host.poldisu().set_polpar(29, plus);
        host.poldisu().set_polpar(32, minus);
        let rule = "-".repeat(WIDTH);
        let table = results.table(Dialect::Variables);
        host.print(&format!("\nPOLDIS results\n{rule}\n{table}{rule}"));
        match &self.setup.results {
            Some(path) => self.written.store(host, &run, &self.sample.id, path),
            None => Ok(()),
        }
    }
}
