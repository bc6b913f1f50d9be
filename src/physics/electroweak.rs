//! The couplings of the photon, the Z and the W, by helicity.
//!
//! λ and Λ are the helicities of the beam particle and the nucleon. Pairs by λ have −1 first.

use super::flavours::is_up_type;
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, SQRT_2};

/// The boson, with its number in LST(23).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Exchange {
    #[default]
    Photon = 1,
    Charged,
    Z,
    /// The photon and the Z.
    Neutral,
}

impl Exchange {
    pub fn from_code(lst23: i32) -> Option<Self> {
        [Self::Photon, Self::Charged, Self::Z, Self::Neutral]
            .into_iter()
            .find(|&exchange| exchange as i32 == lst23)
    }

    pub fn name(self) -> &'static str {
        ["photon", "W", "Z", "photon and Z"][self as usize - 1]
    }
}

/// A lepton or antilepton, by its PDG code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "i32", into = "i32")]
pub struct Beam(i32);

impl TryFrom<i32> for Beam {
    type Error = &'static str;
    fn try_from(code: i32) -> Result<Self, Self::Error> {
        match code.unsigned_abs() {
            11..=16 => Ok(Self(code)),
            _ => Err("the beam is no lepton"),
        }
    }
}

impl From<Beam> for i32 {
    fn from(beam: Beam) -> Self {
        beam.0
    }
}

impl Beam {
    pub const ELECTRON: Self = Self(11);

    pub fn is_neutrino(self) -> bool {
        self.0 % 2 == 0
    }

    /// The helicity that couples to the W.
    pub fn weak_helicity(self) -> f64 {
        -f64::from(self.0.signum())
    }

    /// The charge of the W that the beam emits: −1 for e⁻ and ν̄, +1 for e⁺ and ν.
    pub fn w_charge(self) -> i32 {
        if self.is_neutrino() {
            self.0.signum()
        } else {
            -self.0.signum()
        }
    }

    pub fn name(self) -> &'static str {
        const NAMES: [[&str; 2]; 6] = [
            ["e-", "e+"],
            ["nu_e", "anti-nu_e"],
            ["mu-", "mu+"],
            ["nu_mu", "anti-nu_mu"],
            ["tau-", "tau+"],
            ["nu_tau", "anti-nu_tau"],
        ];
        NAMES[self.0.unsigned_abs() as usize - 11][usize::from(self.0 < 0)]
    }
}

/// Whether a W of this charge is absorbed by this quark or antiquark.
pub fn absorbs(w_charge: i32, flavour: i32) -> bool {
    (is_up_type(flavour) == (flavour > 0)) == (w_charge < 0)
}

/// (ħc)² in pb·GeV².
pub const PICOBARN: f64 = 0.389_379_4e9;

/// α at Q² = 0, as JETSET has it.
pub const ALPHA: f64 = 7.297_35e-3;

/// α(Q²) from the vacuum polarization of Burkhardt et al., CERN 89-08, which JETSET also uses.
pub fn running_alpha(q2: f64) -> f64 {
    // Leptons: (α/3π)(l₀ + l₁ ln Q²). Hadrons: h₀ + h₁ ln(1 + h₂Q²).
    let (l0, l1, h0, h1, h2) = match q2 {
        ..2e-6 => return ALPHA,
        ..0.09 => (13.4916, 1.0, 0.0, 0.00835, 1.0),
        ..9.0 => (16.32, 2.0, 0.0, 0.00238, 3.927),
        ..1e4 => (13.4955, 3.0, 0.00165, 0.00299, 1.0),
        _ => (13.4955, 3.0, 0.00221, 0.00293, 1.0),
    };
    ALPHA / (1.0 - ALPHA / (3.0 * PI) * (l0 + l1 * q2.ln()) - h0 - h1 * (h2 * q2).ln_1p())
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Couplings {
    pub sin2_theta: f64,
    /// The masses of the Z and the W, in GeV.
    pub masses: [f64; 2],
    /// G_F M²/(2√2 πα) of the Z and the W.
    pub strengths: [f64; 2],
    /// The α in the strengths, if the photon's own α runs away from it.
    pub running_from: Option<f64>,
}

impl Couplings {
    pub fn new(sin2_theta: f64, masses: [f64; 2], g_fermi: f64, alpha: f64, running: bool) -> Self {
        let strengths = masses.map(|mass| g_fermi * mass * mass / (2.0 * SQRT_2 * PI * alpha));
        Self {
            sin2_theta,
            masses,
            strengths,
            running_from: running.then_some(alpha),
        }
    }

    /// The measured constants, with a fixed α.
    pub fn standard() -> Self {
        let g_fermi = 1.166_378_7e-5;
        let alpha = 1.0 / 137.035_999;
        Self::new(0.23122, [91.1876, 80.377], g_fermi, alpha, false)
    }

    /// The same, with the photon's α running up from its value at Q² = 0.
    pub fn running(self) -> Self {
        Self {
            running_from: Some(ALPHA),
            ..self
        }
    }

    /// LEPTO's couplings, from PARL(5,16,17,18). With LST(18) ≥ 1 these also give the masses.
    pub fn of_lepto(
        [sin2_theta, alpha, g_fermi, delta_r]: [f64; 4],
        masses: Option<[f64; 2]>,
        running: bool,
    ) -> Self {
        let w = (PI * alpha / (SQRT_2 * g_fermi * sin2_theta * (1.0 - delta_r))).sqrt();
        let masses = masses.unwrap_or([w / (1.0 - sin2_theta).sqrt(), w]);
        Self::new(sin2_theta, masses, g_fermi, alpha, running)
    }

    /// The couplings with LEPTO 6.5.1's defaults.
    pub fn lepto() -> Self {
        Self::of_lepto([0.2319, ALPHA, 1.166_39e-5, 0.044], None, true)
    }

    /// Pythia 8's couplings, whose strengths come from the mixing angle.
    pub fn pythia() -> Self {
        const SIN2: f64 = 0.2312;
        let strengths = [0.25 / (SIN2 * (1.0 - SIN2)), 0.25 / SIN2];
        Self {
            sin2_theta: 0.2315,
            masses: [91.1876, 80.385],
            strengths,
            running_from: None,
        }
    }
}

/// The lepton's side of a collision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Current {
    pub exchange: Exchange,
    pub beam: Beam,
    /// The beam particle's mean helicity in the generated events.
    pub polarization: f64,
    pub couplings: Couplings,
}

/// The lepton's couplings at one Q², by λ, in units of the photon's.
pub struct Vertex {
    /// Q_l, or 0 without the photon.
    photon: f64,
    /// κ = 2η_Z(T_l δ − Q_l sin²θ), or η_W δ.
    weak: [f64; 2],
    /// sin²θ in the quark's coupling, which is 0 for the W.
    sin2_theta: f64,
    /// The share of each λ in the beam.
    pub shares: [f64; 2],
}

impl Current {
    /// The beam's mean helicity. A neutrino has only one.
    pub fn mean_helicity(&self) -> f64 {
        match self.beam.is_neutrino() {
            true => self.beam.weak_helicity(),
            false => self.polarization,
        }
    }

    /// The α whose square multiplies the cross sections of `physics::asymmetries`. It runs, unless
    /// the vertex has the running already.
    pub fn alpha(&self, q2: f64) -> f64 {
        let in_vertex = self
            .couplings
            .running_from
            .filter(|_| self.exchange != Exchange::Photon);
        in_vertex.unwrap_or_else(|| running_alpha(q2))
    }

    pub fn vertex(&self, q2: f64) -> Vertex {
        let Couplings {
            masses, strengths, ..
        } = self.couplings;
        let sin2_theta = self.couplings.sin2_theta;
        let [eta_z, eta_w] = [0, 1].map(|k| strengths[k] * q2 / (q2 + masses[k] * masses[k]));
        let delta =
            [-1.0, 1.0].map(|helicity| f64::from(u8::from(helicity == self.beam.weak_helicity())));
        let is_neutrino = self.beam.is_neutrino();
        let charge = if is_neutrino { 0.0 } else { -1.0 };
        let isospin = if is_neutrino { 0.5 } else { -0.5 };
        let p = self.mean_helicity();
        let running = |alpha| running_alpha(q2) / alpha;
        let photon = charge * self.couplings.running_from.map_or(1.0, running);
        let z = delta.map(|delta| 2.0 * eta_z * (isospin * delta - charge * sin2_theta));
        let (photon, weak, sin2_theta) = match self.exchange {
            Exchange::Photon => (photon, [0.0; 2], sin2_theta),
            Exchange::Neutral => (photon, z, sin2_theta),
            Exchange::Z => (0.0, z, sin2_theta),
            // Twice the coupling of a left-handed quark with isospin ½.
            Exchange::Charged => (0.0, delta.map(|delta| 2.0 * eta_w * delta), 0.0),
        };
        Vertex {
            photon,
            weak,
            sin2_theta,
            shares: [0.5 * (1.0 - p), 0.5 * (1.0 + p)],
        }
    }
}

impl Vertex {
    /// The squared couplings to left- and right-handed quarks of one type, for λ = −1 (`helicity`
    /// 0) or +1 (1): C = Q_l e + 2κ(a δ_f − e sin²θ).
    pub fn chiral(&self, helicity: usize, up_type: bool) -> [f64; 2] {
        let e = if up_type { 2.0 / 3.0 } else { -1.0 / 3.0 };
        let a = if up_type { 0.5 } else { -0.5 };
        [a, 0.0].map(|a| {
            (self.photon * e + 2.0 * self.weak[helicity] * (a - e * self.sin2_theta)).powi(2)
        })
    }

    /// The factor that is left out of the beam's structure functions by convention: 1 with the
    /// photon, κ² for the Z alone, and η_W² for the W.
    pub fn norm(&self) -> f64 {
        let weak = self.shares[0] * self.weak[0].powi(2) + self.shares[1] * self.weak[1].powi(2);
        match (self.photon != 0.0, self.sin2_theta != 0.0) {
            (true, _) => self.photon * self.photon,
            (false, true) => weak,
            (false, false) => 0.25 * weak,
        }
    }
}
