//! What the events really are. /LEPTOU/ says what the program wants now, and the generator goes by
//! what it took up in LINIT.

use super::blocks::Leptou;
use super::choice::SetChoice;
use super::djangoh::Djangoh;
use super::host::Host;
use super::stand_ins::generator::StandIn;
use crate::error::{Error, Result};
use crate::physics::electroweak::{Beam, Couplings};
use crate::physics::target::{Draw, neutron_share};

/// What a generator has taken up in LINIT.
#[derive(Clone, Copy, PartialEq)]
pub struct GeneratorRun {
    /// Whether it is real LEPTO, and not the stand-in.
    pub is_lepto: bool,
    pub choice: SetChoice,
    pub neutrons: f64,
    pub beam: Option<Beam>,
    /// The bits of LST(23), PARL(23) and [`fixed_s`], which another LINIT is apt to change.
    marks: [u64; 3],
}

/// The beam's code in /LUJETS/, which a program that replays events may have filled.
pub fn recorded_beam(host: &impl Host) -> Option<Beam> {
    host.blocks().lujets?.beam.get().try_into().ok()
}

impl GeneratorRun {
    /// `None` if no generator has been started, so that the events are replayed.
    pub fn of(host: &impl Host, stand_in: &StandIn) -> Option<Self> {
        let leptou = host.leptou();
        let blocks = host.blocks();
        let marks = [
            leptou.lst(23).get().into(),
            leptou.parl(23),
            fixed_s(leptou).into(),
        ];
        let marks = marks.map(f64::to_bits);
        if let Some(taken_up) = stand_in.taken_up() {
            return Some(Self {
                is_lepto: false,
                choice: taken_up.choice,
                neutrons: taken_up.neutrons,
                beam: taken_up.beam,
                marks,
            });
        }
        let saved_share = blocks
            .neutron_share()
            .filter(|share| (0.0..=1.0).contains(share));
        let saved_beam = blocks
            .lintrl
            .and_then(|saved| saved.beam.get().try_into().ok());
        (host.linked().lepto && leptou.parl(21) > 0.0).then(|| Self {
            is_lepto: true,
            choice: SetChoice::of_lepto(host),
            neutrons: saved_share.map_or(neutron_share(leptou.parl(1), leptou.parl(2)), f64::from),
            beam: saved_beam.or_else(|| recorded_beam(host)),
            marks,
        })
    }

    /// How this generator makes its neutron, from what its LNSTRF makes of the proton. LEPTO swaps
    /// the valence quarks; PEPSI's descendants swap the sea too, or leave it all to each event.
    pub fn draw(&self, host: &impl Host) -> Draw {
        const X: f64 = 0.125;
        const Q2: f64 = 8.0;
        let target = (self.is_lepto && self.neutrons > 1e-3)
            .then(|| host.target_densities(X, Q2))
            .flatten();
        let Some(target) = target else {
            return Draw::Lepto;
        };
        let proton = host.lepto_densities()(X, Q2);
        match [2, -2].map(|parton| target[parton] == proton[parton]) {
            [true, _] => Draw::ByNucleon,
            [false, true] => Draw::Lepto,
            [false, false] => Draw::Isospin,
        }
    }
}

/// PARL(21), which is 2k·P, or 0 if LST(17) lets the beams vary.
pub fn fixed_s(leptou: &Leptou) -> f32 {
    match leptou.lst(17).get() {
        0 => leptou.parl(21) as f32,
        _ => 0.0,
    }
}

/// The settings whose change takes effect with the next event. Reals are kept as their bits, so
/// that a NaN equals itself.
#[derive(Clone, Copy, PartialEq)]
pub struct Watched {
    lst: [i32; 7],
    parl: [u32; 3],
    s: u32,
    r_switch: i32,
    /// The neutrons' share and PYTHIA's set, as real LEPTO has taken them up.
    taken_up: Option<(u32, i32)>,
    /// The beam's polarization and a replayed event's beam, which only the Z and the W need.
    weak: Option<(u32, Option<Beam>)>,
}

impl Watched {
    pub fn now(host: &impl Host, run: Option<GeneratorRun>) -> Self {
        let leptou = host.leptou();
        let blocks = host.blocks();
        let bits = |index: usize| leptou.parl[index - 1].get().to_bits();
        let taken_up = || {
            let share = blocks.neutron_share().map_or(0, f32::to_bits);
            (share, blocks.mstp(51).unwrap_or(0))
        };
        let weak = || (bits(6), run.map_or_else(|| recorded_beam(host), |_| None));
        Self {
            lst: [2, 7, 8, 15, 16, 19, 23].map(|index| leptou.lst(index).get()),
            parl: [1, 2, 23].map(bits),
            s: fixed_s(leptou).to_bits(),
            r_switch: host.poldisu().pollst(4).get(),
            taken_up: run.is_some_and(|run| run.is_lepto).then(taken_up),
            weak: (leptou.lst(23).get() > 1).then(weak),
        }
    }
}

pub fn beam_polarization(leptou: &Leptou) -> f64 {
    Some(leptou.parl(6))
        .filter(|p| p.is_finite())
        .map_or(0.0, |p| p.clamp(-1.0, 1.0))
}

/// Whether LEPTO returns before it chooses a subprocess.
pub fn is_stale(leptou: &Leptou) -> bool {
    leptou.lst(7).get() == -1 || leptou.lst(2).get() <= 0
}

/// Whether the generated cross section has F_L. The digits of LST(11) switch on the higher twist,
/// the target mass and QCD, and act only where there is a photon.
pub fn has_longitudinal(host: &impl Host) -> bool {
    let leptou = host.leptou();
    let switch = (host.djangoh()).map_or(leptou.lst(11).get(), Djangoh::longitudinal_switch);
    matches!(switch, 1 | 2 | 10..) && !matches!(leptou.lst(23).get(), 2 | 3)
}

/// Refuses the switches of PEPSI whose events cannot be weighed.
pub fn check_pepsi(leptou: &Leptou) -> Result<()> {
    match [39, 40].map(|index| leptou.lst(index).get()) {
        [0, 0] => Ok(()),
        [lst39, 0] => Err(Error::setting(format!(
            "LST(39) = {lst39} puts helium-3 in place of this generator's proton, which the \
             weights cannot follow. Set it to 0, with PARL(1) = 3 and PARL(2) = 2"
        ))),
        [_, lst40] => Err(Error::setting(format!(
            "LST(40) = {lst40} makes this generator's events polarized, and the weights are for \
             unpolarized ones. Set it to 0"
        ))),
    }
}

/// LEPTO's couplings, from /LEPTOU/ and JETSET's masses, or its defaults if the block lacks them.
pub fn couplings(host: &impl Host, run: Option<GeneratorRun>) -> Couplings {
    let constants = [5, 16, 17, 18].map(|index| host.leptou().parl(index));
    let lst18 = host.leptou().lst(18).get();
    if !(constants[..3].iter().all(|&v| v > 0.0) && constants.iter().all(|v| v.abs() < 1.0)) {
        return Couplings::lepto();
    }
    // With LST(18) >= 1, LINIT has put the masses that follow from the constants there.
    let masses = host
        .blocks()
        .pmas(23)
        .zip(host.blocks().pmas(24))
        .map(<[f64; 2]>::from);
    let masses = masses
        .filter(|masses| masses.iter().all(|&mass| mass > 1.0) && (run.is_some() || lst18 == 0));
    Couplings::of_lepto(constants, masses, lst18 >= 2)
}
