//! All that a weight depends on besides the event and the densities.

use super::options::{Generation, Options};
use super::scheme::Scheme;
use super::settings::Settings;
use crate::error::{Error, Result};
use crate::physics::electroweak::{Beam, Couplings, Current, Exchange};
use crate::physics::r::R;
use crate::physics::target::{Draw, Target, is_target, neutron_share};

#[derive(Clone, Copy)]
pub struct Rules {
    pub r: R,
    /// The program's own RPAR, which overrides `r`.
    pub own_r: Option<fn(f64, f64) -> f64>,
    pub target: Target,
    pub scale_q2_4m2: bool,
    /// Of c and b.
    pub masses: [f64; 2],
    pub scheme: Scheme,
    pub target_mass: bool,
    pub generation: Option<Generation>,
    /// Of events that do not bring their own.
    pub exchange: Exchange,
    pub beam: Option<Beam>,
    pub beam_polarization: f64,
    pub couplings: Couplings,
}

pub fn is_mass(mass: f64) -> bool {
    (0.1..=1000.0).contains(&mass)
}

impl Rules {
    pub fn new(settings: &Settings, options: &Options) -> Result<Self> {
        let &Settings {
            target_a: a,
            target_z: z,
            by_nucleon,
            scale_q2_4m2,
            ..
        } = settings;
        if !is_target(a, z) {
            return Err(Error::setting(format!(
                "the target has A = {a} and Z = {z}, but needs A > 0 and 0 <= Z <= A"
            )));
        }
        let masses = [settings.charm_mass, settings.bottom_mass];
        if let Some(mass) = masses.iter().find(|&&mass| !is_mass(mass)) {
            return Err(Error::setting(format!(
                "a heavy quark's mass is {mass} GeV, but must lie between 0.1 and 1000"
            )));
        }
        let &Options {
            scheme,
            target_mass,
            generation,
            spins,
            beam,
            beam_polarization,
            ..
        } = options;
        // A weight by flavour must have the generator's couplings.
        let couplings = if !scheme.is_by_flavour() {
            Couplings::standard
        } else {
            Couplings::lepto
        };
        Ok(Self {
            r: R::from_switch(settings.r_switch)?,
            own_r: None,
            target: Target {
                neutrons: neutron_share(a, z),
                draw: if by_nucleon {
                    Draw::ByNucleon
                } else {
                    Draw::Lepto
                },
                spins,
            },
            scale_q2_4m2,
            masses,
            scheme,
            target_mass,
            generation,
            exchange: options.exchange.unwrap_or_default(),
            beam,
            beam_polarization,
            couplings: options.couplings.unwrap_or_else(couplings),
        })
    }

    /// The lepton's side of events with this `exchange`, or why they cannot be weighed.
    #[inline(always)]
    pub fn current(&self, exchange: Exchange) -> std::result::Result<Current, &'static str> {
        let beam = self.beam.unwrap_or(Beam::ELECTRON);
        let current = Current {
            exchange,
            beam,
            polarization: self.beam_polarization,
            couplings: self.couplings,
        };
        match exchange {
            Exchange::Photon if beam.is_neutrino() => {
                Err("needs a charged lepton. For neutrinos, set the exchange to nc or cc")
            }
            Exchange::Photon => Ok(current),
            _ if self.beam.is_none() => {
                Err("needs the beam. Give its PDG code with --beam or the option beam")
            }
            _ if self.target_mass => Err(
                "has no target-mass corrections, which are for the photon alone. Switch them off",
            ),
            _ if self.scheme.has_offset() => Err(
                "cannot be weighed in the scheme matched, which is for the photon alone. Choose inclusive or paper",
            ),
            Exchange::Charged
                if !beam.is_neutrino() && self.beam_polarization == -beam.weak_helicity() =>
            {
                Err(
                    "has no cross section for a beam of this helicity. Check the sign of its polarization",
                )
            }
            _ => Ok(current),
        }
    }

    /// Refuses, by name, what cannot be weighed rightly with this `exchange`.
    pub fn check(&self, exchange: Exchange) -> Result<()> {
        self.current(exchange)
            .map_err(|cause| Error::setting(format!("{} exchange {cause}", exchange.name())))?;
        if self.scheme.has_offset() && self.generation.is_none() {
            return Err(Error::setting(
                "the scheme matched needs the cut-offs that LEPTO generated with. Give PARL(8),PARL(9) with --cutoffs or the option cutoffs, such as 0.04,4, or off if the matrix elements were off",
            ));
        }
        match self.target.spins.and_then(|spins| spins.nucleus) {
            Some((a, z)) if (neutron_share(a, z) - self.target.neutrons).abs() > 1e-3 => {
                Err(Error::setting(format!(
                    "the nucleon spins are those of the nucleus A,Z = {a},{z}, but the target has {:.2}% neutrons. Set the target, or give the spins as two numbers",
                    100.0 * self.target.neutrons
                )))
            }
            _ => Ok(()),
        }
    }

    /// Whether every weight is the paper's, with an R that needs no call.
    pub fn are_plain(&self) -> bool {
        !self.scheme.has_prediction()
            && self.exchange == Exchange::Photon
            && self.current(Exchange::Photon).is_ok()
            && self.own_r.is_none()
    }
}
