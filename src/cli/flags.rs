//! The flags that choose the sets, the target, the scheme and the boson.

use crate::error::Result;
use crate::{Options, Settings};

#[derive(clap::Args)]
pub struct Flags {
    /// The polarized set: POLLST(1), a parameter file, or an LHAPDF6 set
    #[arg(
        long,
        value_name = "SET",
        env = "POLDIS_POLARIZED",
        default_value = "2",
        allow_negative_numbers = true
    )]
    polarized: String,
    /// The set that the events were generated with: 1010, 3039, 5005, 5006 or an LHAPDF6 set
    /// [default: the polarized set's partner, or 5005]. eic-smear text and LUND need it. For HepMC,
    /// which has its own densities, it is the set that the asymmetry is defined over
    #[arg(long, value_name = "SET", env = "POLDIS_UNPOLARIZED")]
    unpolarized: Option<String>,
    /// The choice of R, POLLST(4)
    #[arg(short, long, value_name = "N", default_value_t = 2)]
    r: i32,
    /// The target, such as 2,1 for deuterons. Needed if a table has protons and neutrons
    #[arg(long, value_name = "A,Z", value_parser = target)]
    pub target: Option<(f64, f64)>,
    /// Go by lst22 on a mixed target too, as with POLLST(5)=1
    #[arg(long)]
    by_nucleon: bool,
    /// Take the densities of massive fusion at Q2 + 4 m^2, as with POLLST(6)=1
    #[arg(long)]
    scale_q2_4m2: bool,
    /// For massive fusion
    #[arg(long, value_name = "GEV", default_value_t = Settings::default().charm_mass)]
    charm_mass: f64,
    /// For massive fusion
    #[arg(long, value_name = "GEV", default_value_t = Settings::default().bottom_mass)]
    bottom_mass: f64,
    /// paper, matched or inclusive [default: paper]
    #[arg(long, env = "POLDIS_SCHEME")]
    scheme: Option<String>,
    /// Of the prediction: lo or nlo [default: the polarized set's own]
    #[arg(long, env = "POLDIS_ORDER")]
    order: Option<String>,
    /// Correct the prediction for the nucleon's mass
    #[arg(long, value_name = "on|off", env = "POLDIS_TARGET_MASS", num_args = 0..=1, require_equals = true, default_missing_value = "on")]
    target_mass: Option<String>,
    /// The prediction's unpolarized set, if that is not --unpolarized's or the polarized set's own
    #[arg(long, value_name = "SET")]
    partner: Option<String>,
    /// For the scheme matched: LEPTO's PARL(8),PARL(9), such as 0.04,4, with ,baryon if LST(8) = 1;
    /// or off, without matrix elements
    #[arg(long, value_name = "Z,S")]
    cutoffs: Option<String>,
    /// Each proton's and each neutron's polarization, or deuteron, or helium3 [default: 1,1]
    #[arg(
        long,
        value_name = "PP,PN",
        env = "POLDIS_NUCLEON_SPINS",
        allow_hyphen_values = true
    )]
    nucleon_spins: Option<String>,
    /// photon, nc (photon and Z), cc (W) or z [default: the events' own; else nc for HepMC, and photon]
    #[arg(long)]
    exchange: Option<String>,
    /// The beam's PDG code, such as 11 or -13. The Z and the W need it, if the file does not have it
    #[arg(long, value_name = "CODE", allow_negative_numbers = true)]
    beam: Option<String>,
    /// The beam's mean helicity in the generated events, from -1 to 1 [default: 0]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    beam_polarization: Option<String>,
    /// Of the Z and the W: standard, lepto or pythia [default: the generator's for weights by
    /// flavour, and standard for predictions]
    #[arg(long, value_name = "WHOSE")]
    couplings: Option<String>,
}

fn target(text: &str) -> std::result::Result<(f64, f64), &'static str> {
    let numbers = text
        .split_once(',')
        .and_then(|(a, z)| a.trim().parse().ok().zip(z.trim().parse().ok()));
    numbers.ok_or("write it as A,Z, such as 2,1")
}

impl Flags {
    pub fn settings(&self) -> Settings {
        // A whole number is a switch or a code, and anything else but an empty variable is a name.
        let choose = |text: &str, default: i32| match text.trim() {
            "" => (default, None),
            text => text
                .parse()
                .map_or((default, Some(text.into())), |number| (number, None)),
        };
        let (polarized_switch, polarized) =
            choose(&self.polarized, Settings::default().polarized_switch);
        let (unpolarized_code, unpolarized) = choose(self.unpolarized.as_deref().unwrap_or(""), 0);
        let (target_a, target_z) = self.target.unwrap_or((1.0, 1.0));
        let &Self {
            r: r_switch,
            by_nucleon,
            scale_q2_4m2,
            charm_mass,
            bottom_mass,
            ..
        } = self;
        Settings {
            polarized_switch,
            polarized,
            unpolarized_code,
            unpolarized,
            r_switch,
            target_a,
            target_z,
            by_nucleon,
            scale_q2_4m2,
            charm_mass,
            bottom_mass,
        }
    }

    pub fn options(&self) -> Result<Options> {
        let given = [
            ("scheme", &self.scheme),
            ("order", &self.order),
            ("target-mass", &self.target_mass),
            ("partner", &self.partner),
            ("cutoffs", &self.cutoffs),
            ("nucleon-spins", &self.nucleon_spins),
            ("exchange", &self.exchange),
            ("beam", &self.beam),
            ("beam-polarization", &self.beam_polarization),
            ("couplings", &self.couplings),
        ];
        let mut options = Options::default();
        for (keyword, value) in given {
            // An empty variable counts as unset.
            if let Some(value) = value.as_deref().filter(|value| !value.trim().is_empty()) {
                options.set_as(&format!("--{keyword}"), keyword, value)?;
            }
        }
        Ok(options)
    }
}
