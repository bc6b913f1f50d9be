//! All that a weight depends on besides the event and the densities.

use super::options::{Generation, Options};
use super::scheme::Scheme;
use crate::error::{Error, Result};
use crate::physics::electroweak::{Beam, Couplings, Current, Exchange};
use crate::physics::lepto::HEAVY_MASSES;
use crate::physics::r::R;
use crate::physics::target::{Draw, Nucleus, Target};
use crate::sets::catalog::DEFAULT_SWITCH;

#[derive(Clone, Copy)]
pub struct Rules {
    pub r: R,
    /// The program's own RPAR, which overrides `r`.
    pub own_r: Option<fn(f64, f64) -> f64>,
    pub target: Target,
    /// Whether the rate of events comes from a neutron with full isospin symmetry, though their
    /// flavour is drawn as `target` says. DJANGOH does that.
    pub has_isospin_rate: bool,
    /// Whether a heavy flavour is drawn less often near its threshold in W, as it is in LEPTO.
    pub has_flavour_thresholds: bool,
    pub scale_q2_4m2: bool,
    /// The masses of c and b.
    pub masses: [f64; 2],
    pub scheme: Scheme,
    pub target_mass: bool,
    pub generation: Option<Generation>,
    /// The boson of events that do not name their own.
    pub exchange: Exchange,
    pub beam: Option<Beam>,
    pub beam_polarization: f64,
    pub couplings: Couplings,
}

pub fn is_mass(mass: f64) -> bool {
    (0.1..=1000.0).contains(&mass)
}

impl Rules {
    pub fn new(options: &Options) -> Result<Self> {
        let masses = [
            options.charm_mass.unwrap_or(HEAVY_MASSES[0]),
            options.bottom_mass.unwrap_or(HEAVY_MASSES[1]),
        ];
        if let Some(mass) = masses.iter().find(|&&mass| !is_mass(mass)) {
            return Err(Error::setting(format!(
                "a heavy quark's mass is {mass} GeV, but must lie between 0.1 and 1000"
            )));
        }
        // A weight by flavour must have the generator's couplings.
        let usual_couplings = match options.scheme.is_by_flavour() {
            true => Couplings::lepto,
            false => Couplings::standard,
        };
        Ok(Self {
            r: R::from_switch(options.r.unwrap_or(DEFAULT_SWITCH))?,
            own_r: None,
            has_isospin_rate: false,
            has_flavour_thresholds: true,
            target: Target {
                neutrons: options.target.unwrap_or(Nucleus::PROTON).checked_share()?,
                draw: match options.by_nucleon {
                    Some(true) => Draw::ByNucleon,
                    _ => Draw::Lepto,
                },
                tags_nucleon: options.by_nucleon == Some(true),
                spins: options.spins,
            },
            scale_q2_4m2: options.scale_q2_4m2 == Some(true),
            masses,
            scheme: options.scheme,
            target_mass: options.target_mass,
            generation: options.generation,
            exchange: options.exchange.unwrap_or_default(),
            beam: options.beam,
            beam_polarization: options.beam_polarization,
            couplings: options.couplings.unwrap_or_else(usual_couplings),
        })
    }

    /// The lepton's side of events with this `exchange`, or why they cannot be weighed.
    #[inline]
    pub fn current(&self, exchange: Exchange) -> std::result::Result<Current, &'static str> {
        let beam = self.beam.unwrap_or(Beam::ELECTRON);
        let current = Current {
            exchange,
            beam,
            polarization: self.beam_polarization,
            couplings: self.couplings,
        };
        let is_sterile = !beam.is_neutrino() && self.beam_polarization == -beam.weak_helicity();
        Err(match exchange {
            Exchange::Photon if beam.is_neutrino() => {
                "needs a charged lepton. For neutrinos, set the exchange to nc or cc"
            }
            Exchange::Photon => return Ok(current),
            _ if self.beam.is_none() => "needs the beam. Name it with `beam`, such as e- or mu+",
            _ if self.target_mass => {
                "has no target-mass corrections, which are for the photon alone. Switch them off"
            }
            Exchange::Charged if self.scheme.has_offset() => {
                "cannot be weighed in the scheme matched, which is for neutral currents. \
                 Choose inclusive or paper"
            }
            Exchange::Charged if is_sterile => {
                "has no cross section for a beam of this helicity. \
                 Check the sign of its polarization"
            }
            _ => return Ok(current),
        })
    }

    /// Refuses, by name, what cannot be weighed rightly with this `exchange`.
    pub fn check(&self, exchange: Exchange) -> Result<()> {
        self.current(exchange)
            .map_err(|cause| Error::setting(format!("{} exchange {cause}", exchange.name())))?;
        if self.scheme.has_offset() && self.generation.is_none() {
            return Err(Error::setting(
                "the scheme matched needs the cut-offs that LEPTO generated with. \
                 Give PARL(8),PARL(9) with `cutoffs`, such as 0.04,4, \
                 or off if the matrix elements were off",
            ));
        }
        let spins = self.target.spins;
        spins.map_or(Ok(()), |spins| spins.check(self.target.neutrons))
    }

    /// Whether every weight is the paper's for the photon, with a built-in R.
    pub fn are_plain(&self) -> bool {
        !self.scheme.has_prediction()
            && self.exchange == Exchange::Photon
            && self.current(Exchange::Photon).is_ok()
            && self.own_r.is_none()
            && !self.has_isospin_rate
    }
}
