//! DJANGOH's habits. HERACLES draws each event's kinematics, and hands it to a LEPTO or, at low W,
//! to SOPHIA. So /LEPTOU/ tells only a part of what happened.

use crate::error::{Error, Result};
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Context, Event};
use crate::physics::partonic;
use crate::physics::skip::Skip;
use crate::physics::target::only_nucleon;
use crate::weigher::Rules;
use std::cell::Cell;

/// DJANGOH has PARL(23) and PARL(24) in nb.
pub const PB_PER_NB: f64 = 1e3;

/// The start of /HSPARM/.
#[repr(C)]
struct Beams {
    lepton_polarization: Cell<f64>,
    nucleon_polarization: Cell<f64>,
    lepton_charge: Cell<i32>,
}

/// The starts of DJANGOH's blocks, as `djangoh` in `fortran-shim/host.c` has them.
#[repr(C)]
pub struct Djangoh<'a> {
    beams: &'a Beams,
    /// ICHNN, HERACLES's channel of this event.
    channel: &'a Cell<i32>,
    /// /HSIKP/: s, t, u, s′, t′ and u′ of the lepton and the quark, then k·k_γ, k′·k_γ and p·k_γ.
    invariants: &'a Cell<[f64; 9]>,
    /// /HSGSW1/, whose fifth and tenth members are the squared masses of the lepton and the proton.
    masses: &'a Cell<[f64; 10]>,
    /// /SPPASS/, whose fourth member is 0 unless SOPHIA made this event.
    sophia: &'a Cell<[i32; 4]>,
    /// IHSONL, which is 0 unless the card FRAG has switched LEPTO off.
    heracles_only: &'a Cell<i32>,
    /// IWEIGS, from the card WEIGHTS.
    thinning: &'a Cell<i32>,
    /// IPDFOP, which is 2 if the rate has F_L, and IFLOPT from the card FLONG.
    longitudinal: &'a Cell<[i32; 2]>,
    /// LPAR(1..7). LPAR(2) switches the loops on, and LPAR(7) the photon's self-energy.
    corrections: &'a Cell<[i32; 7]>,
    /// VAFI, whose eighth member is the electron's axial coupling to the Z.
    couplings: &'a Cell<[f64; 8]>,
}

impl Djangoh<'_> {
    /// The digits of FLONG that act, in the form of LST(11). The higher twist alone does not.
    pub fn longitudinal_switch(&self) -> i32 {
        match self.longitudinal.get() {
            [2, switch] => switch % 100,
            _ => 0,
        }
    }

    /// Refuses the cards whose events cannot be weighed.
    pub fn check(&self) -> Result<()> {
        let polarization = self.beams.nucleon_polarization.get();
        if polarization != 0.0 {
            return Err(Error::setting(format!(
                "DJANGOH's nucleon has the polarization {polarization}, and the weights are for \
                 unpolarized events. Set it to 0 on the card PR-BEAM"
            )));
        }
        if self.heracles_only.get() != 0 {
            return Err(Error::setting(
                "with FRAG -1 DJANGOH leaves no event in /LEPTOU/. Set FRAG to 0 or 1",
            ));
        }
        if self.thinning.get() > 0 {
            return Err(Error::setting(
                "the card WEIGHTS gives DJANGOH's events weights that POLASYM cannot see. Take \
                 that card out",
            ));
        }
        Ok(())
    }

    /// Changes LEPTO's rules into those by which HERACLES has drawn the kinematics.
    pub fn amend_rules(&self, rules: &mut Rules, alpha: f64) -> Result<()> {
        rules.has_isospin_rate = true;
        rules.couplings.strengths[0] = 4.0 * self.couplings.get()[7].powi(2);
        let [_, loops, .., self_energy] = self.corrections.get();
        rules.couplings.running_from = (loops != 0 && self_energy != 0).then_some(alpha);
        // PARL(6) stops short of ±1.
        let polarization = self.beams.lepton_polarization.get();
        // In neutral currents HERACLES gives a positive lepton the opposite of that helicity.
        let is_reversed = self.beams.lepton_charge.get() > 0 && rules.exchange != Exchange::Charged;
        if is_reversed && polarization != 0.0 && rules.scheme.is_by_flavour() {
            return Err(Error::setting(format!(
                "DJANGOH takes a positive lepton's polarization {polarization} with one sign for \
                 the rate of neutral currents, and with the other for their flavours. Set it to 0 \
                 on the card EL-BEAM, or set `scheme` to inclusive"
            )));
        }
        rules.beam_polarization = match is_reversed {
            true => 0.0 - polarization,
            false => polarization,
        };
        Ok(())
    }

    /// Completes the event of /LEPTOU/, or says why it is to be skipped.
    pub fn amend_event(
        &self,
        event: &mut Event,
        context: &mut Context,
        rules: &Rules,
    ) -> Result<Option<Skip>> {
        match (self.channel.get(), rules.exchange) {
            (1, Exchange::Neutral) | (2, Exchange::Charged) => {}
            (6 | 8, Exchange::Neutral) | (12, Exchange::Charged) => {
                self.radiate(event, context, true);
            }
            (7, Exchange::Neutral) => self.radiate(event, context, false),
            (3 | 15..=17, _) => {
                // Elastic scattering and its tail leave an earlier event in /LEPTOU/.
                event.error_flag = 0;
                return Ok(Some(Skip::Soft));
            }
            (channel, _) => {
                return Err(Error::setting(format!(
                    "DJANGOH's LEPTO does not describe events of the channel {channel}. On the \
                     cards SAM-OPT-NC and SAM-OPT-CC, choose one of the two currents, and no \
                     radiation from the quark"
                )));
            }
        }
        if self.sophia.get()[3] != 0 {
            // LST(22,24,25) and PARL(25,27) are those of an earlier event.
            context.is_flavourless = true;
            context.in_force = None;
            let nucleon = only_nucleon(rules.target.neutrons);
            event.nucleon = nucleon.map_or(0, |nucleon| nucleon.index() as i32 + 1);
        }
        Ok(None)
    }

    /// Gives the event its radiative a_LL, and the y of its hard vertex. X and Q2 are that
    /// vertex's already, but Y is a share of an s in which the masses count.
    fn radiate(&self, event: &mut Event, context: &mut Context, is_before_vertex: bool) {
        let [s, _, u, s_out, _, u_out, _, _, p_photon] = self.invariants.get();
        let [.., lepton_mass2, _, _, _, _, proton_mass2] = self.masses.get();
        let masses2 = lepton_mass2 + event.x.powi(2) * proton_mass2;
        let [s, s_out, u, u_out] = [s, s_out, u, u_out].map(|value| (value - masses2).abs());
        context.radiative_a_ll = Some(partonic::radiative(s, s_out, u, u_out));
        event.y = match is_before_vertex {
            true => event.q2 / (s - 2.0 * p_photon),
            false => event.q2 / s,
        };
    }
}
