//! What the user must know of the weights of a generator's files.

use super::fit::Fit;
use super::source::Generator;
use crate::physics::electroweak::Exchange;
use crate::weigher::{Caution, Rules};

impl Fit {
    /// The rules, with the boson of the first event.
    fn first_rules(&self) -> Rules {
        let mut rules = *self.weigher.rules();
        rules.exchange = self.first_exchange.unwrap_or(rules.exchange);
        rules
    }

    /// The weigher's description, with the notes on this generator.
    pub fn describe(&self) -> String {
        let mut shown = self.weigher.clone();
        shown.set_rules(self.first_rules());
        let mut text = shown.to_string();
        let is_reweighted = self.source.has_densities && shown.rules().scheme.is_by_flavour();
        let reweighs = is_reweighted.then_some(
            "the unpolarized set need not be the generator's: u = F/xf turns the file's density \
             into it",
        );
        for note in reweighs.into_iter().chain(self.doubts()) {
            text += &format!("\nNOTE: {note}.");
        }
        text
    }

    /// What the results must say of this generator. No file shows whether it had F_L on, which
    /// only neutral currents can have. clasdis has it off by default.
    pub fn caution(&self) -> Option<Caution> {
        let rules = self.first_rules();
        let may_have_it = matches!(self.source.generator, Generator::Pepsi | Generator::Djangoh)
            && matches!(rules.exchange, Exchange::Photon | Exchange::Neutral);
        (may_have_it && !rules.scheme.has_prediction()).then_some(Caution::MaybeLongitudinal)
    }

    /// What could make the weights of this generator's files wrong.
    pub fn doubts(&self) -> Vec<&'static str> {
        let rules = self.first_rules();
        let generator = self.source.generator;
        let mut doubts = Vec::new();
        let is_assumed = generator.may_have_z() && self.weigher.options.exchange.is_none();
        if is_assumed && rules.exchange == Exchange::Neutral {
            doubts.push(
                "the file does not say whether the Z was on. If it was not, give `exchange` photon",
            );
        }
        let has_cutoffs = rules.generation.is_some_and(|own| own.cutoffs.is_some());
        if generator == Generator::Djangoh && has_cutoffs {
            doubts.push(
                "the file lacks DJANGOH's alpha_s and its raised cut on z_q, so the scheme matched \
                 can miss by 15% in a bin of x. Compare with `scheme` inclusive",
            );
        }
        if self.source.lacks_event_line
            && !matches!(generator, Generator::Pythia6 | Generator::Beagle)
        {
            doubts.push("the file lacks eic-smear's attributes, and with them any event weights and the sign of a \
  polarized run. The weights are right only if the run had neither");
        }
        if generator == Generator::Beagle
            && self.source.nucleus.is_none()
            && !rules.target.is_mixed()
        {
            doubts.push("the file does not name its nucleus, so each event has the weight of its struck nucleon. \
  Give `target` and `nucleon_spins`");
        }
        doubts.push(match generator {
            Generator::Pepsi => {
                "the file does not say whether the run was polarized. \
                 The weights are right only if it was not"
            }
            Generator::Djangoh if rules.beam_polarization == 0.0 => {
                "the file does not say whether the beam was polarized. \
                 If it was, give `beam_polarization`"
            }
            Generator::OtherHepMc | Generator::OtherEicSmear => {
                "no real file of this generator has been tried. Check x, y and q2 against its own"
            }
            Generator::FinalHepMc | Generator::FinalLund => {
                "x, y and Q2 are those of the final lepton, \
                 so QED radiation in the events biases the weights"
            }
            _ => return doubts,
        });
        doubts
    }
}
