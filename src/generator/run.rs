//! A run of the stand-in generator for the command and for Python, which describe it by keywords.

use super::{Generator, Setup};
use crate::error::{Error, Result};
use crate::physics::event::{Collision, Nucleon, Process};
use crate::physics::lepto::{Cutoffs, Remnant};
use crate::physics::partonic::s_hat;
use crate::projection::bounded_window;
use crate::projection::window::Window;
use crate::sample::selection::Selection;
use crate::weigher::{Energies, Options, Weigher};
use oorandom::Rand64;
use std::f64::consts::PI;

/// The choices that act on a run. The others are the weigher's.
pub const KEYWORDS: [&str; 6] = [
    "unpolarized",
    "polarized",
    "target",
    "beam",
    "cutoffs",
    "charm_mass",
];

const LEPTOS_CUTOFFS: Cutoffs = Cutoffs {
    z_min: 0.04,
    s_min: 4.0,
    flavours: 5,
    remnant: Remnant::Showers,
};

/// Protons and neutrons have a generator each, so that an event's quark is its nucleon's.
pub struct Run {
    /// Each generator with its cross section in pb, times its nucleon's share of the target.
    generators: Vec<(Nucleon, Generator, f64)>,
    random: Rand64,
    /// The set, the beams and the cuts, in words.
    pub description: String,
}

/// An event, with the x·f that its parton was drawn from. With that, any polarized set can weigh it.
pub struct Drawn {
    pub event: Collision,
    pub xf: f64,
}

impl Run {
    /// With `charm`, all events are massive fusion, which needs no lower limit on Q².
    pub fn new(
        options: &Options,
        energies: Energies,
        mut selection: Selection,
        charm: bool,
        seed: u64,
    ) -> Result<Self> {
        if options.beam.is_some_and(|beam| beam.is_neutrino()) {
            return Err(Error::setting(
                "`beam` is a neutrino, and the stand-in generator has only the photon",
            ));
        }
        let beams = energies.beams(options);
        let window = match charm {
            true => Window::of(&selection),
            false => bounded_window(&mut selection, beams.s())?,
        };
        let [x, y, q2, w2] = window.limits;
        let weigher = Weigher::load(options)?;
        let rules = weigher.rules();
        let densities = &weigher.polarization.unpolarized;
        let mut generators = Vec::new();
        for nucleon in [Nucleon::Proton, Nucleon::Neutron] {
            let share = [1.0 - rules.target.neutrons, rules.target.neutrons][nucleon.index()];
            let setup = Setup {
                beams,
                cuts: [x, y, q2, w2, [0.0, f64::MAX], [0.0, f64::MAX], [0.0, PI]],
                densities: densities.clone(),
                neutron_share: nucleon.index() as f64,
                flavours: 4,
                alpha: None,
                matrix_elements: rules
                    .generation
                    .map_or(Some(LEPTOS_CUTOFFS), |own| own.cutoffs),
                heavy: charm.then_some((4, rules.masses[0])),
            };
            if share > 0.0 {
                let empty =
                    |_| Error::setting(format!("`cut` leaves nothing that {energies} can reach"));
                let generator = Generator::new(setup).map_err(empty)?;
                let sigma = share * generator.sigma;
                generators.push((nucleon, generator, sigma));
            }
        }
        let cuts: String = selection
            .cuts
            .iter()
            .map(|cut| format!(", {cut}"))
            .collect();
        Ok(Self {
            generators,
            random: Rand64::new(seed.into()),
            description: format!("{}, {energies}{cuts}", densities.identity.name),
        })
    }

    /// The cross section in pb per nucleon.
    pub fn sigma(&self) -> f64 {
        self.generators.iter().map(|own| own.2).sum()
    }

    pub fn draw(&mut self) -> Drawn {
        let is_second = self.random.rand_float() * self.sigma() > self.generators[0].2;
        let (nucleon, generator, _) = &mut self.generators[usize::from(is_second)];
        let mut event = generator.next(&mut self.random).event;
        event.nucleon = *nucleon;
        let scale = match event.process {
            Process::Heavy => s_hat(event.q2, event.xp),
            _ => event.q2,
        };
        let setup = &generator.setup;
        let xf = setup.densities(event.xi(), scale, setup.neutron_share)[event.parton()];
        Drawn { event, xf }
    }
}
