//! What the events really are. /LEPTOU/ says what the program wants now, and the generator goes by
//! what it took up in LINIT.

use super::blocks::Leptou;
use super::choice::Choice;
use super::host::Host;
use super::stand_ins::generator::StandIn;
use crate::error::{Error, Result};
use crate::math::simd::fresh;
use crate::physics::electroweak::{Beam, Couplings};
use crate::physics::lepto::{Cutoffs, Remnant};
use crate::physics::target::{Draw, neutron_share};
use crate::weigher::Generation;

/// What a generator has taken up in LINIT.
#[derive(Clone, Copy, PartialEq)]
pub struct Run {
    /// Real LEPTO, and not the stand-in.
    pub is_lepto: bool,
    pub choice: Choice,
    pub neutrons: f64,
    pub beam: Option<Beam>,
    /// The bits of LST(23), PARL(23), and PARL(21) unless the beams vary.
    marks: [u32; 3],
}

/// The beam's code in /LUJETS/, which a program that replays events may have filled.
pub fn recorded_beam(host: &impl Host) -> Option<Beam> {
    host.blocks().lujets?[4001].get().try_into().ok()
}

impl Run {
    /// `None` if no generator has been started, so that the events are replayed.
    pub fn of(host: &impl Host, stand_in: &StandIn) -> Option<Self> {
        let (leptou, blocks) = (host.leptou(), host.blocks());
        let s = if leptou.lst(17).get() == 0 {
            leptou.parl[20].get()
        } else {
            0.0
        };
        let marks = [
            leptou.lst(23).get() as u32,
            leptou.parl[22].get().to_bits(),
            s.to_bits(),
        ];
        if let Some((choice, neutrons, beam)) = stand_in.taken_up() {
            return Some(Self {
                is_lepto: false,
                choice,
                neutrons,
                beam,
                marks,
            });
        }
        (host.linked().lepto && leptou.parl(21) > 0.0).then(|| {
            let neutrons = blocks
                .linter
                .map(|pari| f64::from(pari[10].get()))
                .filter(|share| (0.0..=1.0).contains(share));
            let beam = blocks
                .lintrl
                .and_then(|saved| saved[60].get().try_into().ok())
                .or_else(|| recorded_beam(host));
            let neutrons =
                neutrons.unwrap_or_else(|| neutron_share(leptou.parl(1), leptou.parl(2)));
            Self {
                is_lepto: true,
                choice: Choice::of_lepto(host),
                neutrons,
                beam,
                marks,
            }
        })
    }

    /// How this generator makes its neutron, from what its LNSTRF makes of the proton. LEPTO swaps
    /// the valence quarks; PEPSI's descendants swap the sea too, or leave it all to each event.
    pub fn draw(&self, host: &impl Host) -> Draw {
        const POINT: (f64, f64) = (0.125, 8.0);
        let target = (self.is_lepto && self.neutrons > 1e-3)
            .then(|| host.target_densities(POINT.0, POINT.1))
            .flatten();
        let Some(target) = target else {
            return Draw::Lepto;
        };
        let proton = host.lepto_densities()(POINT.0, POINT.1);
        match [2, -2].map(|parton| target[parton] == proton[parton]) {
            [true, _] => Draw::ByNucleon,
            [false, true] => Draw::Lepto,
            [false, false] => Draw::Isospin,
        }
    }
}

/// The words whose change takes effect with the next event. Those of /LINTER/ and /PYPARS/ are
/// only looked at `with_lepto`.
#[inline(always)]
pub fn watched(host: &impl Host, with_lepto: bool) -> [u32; 12] {
    let (leptou, blocks) = (host.leptou(), host.blocks());
    let (lst, parl) = (
        |k| leptou.lst(k).get() as u32,
        |k: usize| fresh(&leptou.parl[k - 1]).to_bits(),
    );
    let (mut neutrons, mut set) = (0, 0);
    if with_lepto {
        neutrons = blocks.linter.map_or(0, |pari| pari[10].get().to_bits());
        set = blocks.pypars.map_or(0, |mstp| mstp[50].get() as u32);
    }
    let r = host.poldisu().pollst(4).get() as u32;
    [
        lst(2),
        lst(7),
        lst(8),
        lst(15),
        lst(16),
        lst(23),
        parl(1),
        parl(2),
        parl(23),
        r,
        neutrons,
        set,
    ]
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

/// LEPTO's, from /LEPTOU/ and JETSET's masses. A block that lacks them gets LEPTO's defaults.
pub fn couplings(host: &impl Host, run: Option<Run>) -> Couplings {
    let (constants, lst18) = (
        [5, 16, 17, 18].map(|index| host.leptou().parl(index)),
        host.leptou().lst(18).get(),
    );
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

/// LEPTO's cut-offs, for the scheme `matched`, which refuses what it has no model of.
pub fn generation(leptou: &Leptou, run: Option<Run>) -> Result<Generation> {
    let lst = |index: usize| leptou.lst(index).get();
    let refusal = |setting: String, allowed: &str| {
        Err(Error::setting(format!(
            "the scheme matched cannot follow {setting}. It needs LEPTO's cut-offs in /LEPTOU/, with {allowed}; the scheme inclusive needs none"
        )))
    };
    let switch = |index: usize, holds: bool, allowed: &str| {
        if holds {
            Ok(())
        } else {
            refusal(format!("LST({index}) = {}", lst(index)), allowed)
        }
    };
    switch(12, (2..=6).contains(&lst(12)), "LST(12) from 2 to 6")?;
    switch(
        8,
        matches!(lst(8), 0..=5 | 12..=15),
        "LST(8) from 0 to 5 or 12 to 15",
    )?;
    if matches!(lst(8), 0 | 2..=5) {
        return Ok(Generation {
            cutoffs: None,
            flavours: lst(12),
        });
    }
    switch(20, lst(20) == 5, "the default scheme LST(20) = 5")?;
    switch(
        11,
        lst(11) == 0,
        "no longitudinal structure function, LST(11) = 0",
    )?;
    switch(
        33,
        lst(33) != -91,
        "the leading-order cross section as the total",
    )?;
    switch(13, (1..=6).contains(&lst(13)), "LST(13) from 1 to 6")?;
    // By way of text, so that a single-precision 0.04 equals the option's.
    let [z_min, s_min] = [7, 8].map(|k| leptou.parl[k].get().to_string().parse().unwrap_or(0.0));
    for (index, value, [low, high]) in [(8, z_min, Cutoffs::Z_RANGE), (9, s_min, Cutoffs::S_RANGE)]
    {
        if !(low..=high).contains(&value) {
            refusal(
                format!("PARL({index}) = {value}"),
                &format!("PARL({index}) from {low} to {high}"),
            )?;
        }
    }
    let has_baryon = lst(8) == 1 && lst(14) != 0 && run.is_none_or(|run| run.is_lepto);
    let remnant = if has_baryon {
        Remnant::Baryon
    } else {
        Remnant::Parton
    };
    Ok(Generation {
        cutoffs: Some(Cutoffs {
            z_min,
            s_min,
            flavours: lst(13).min(5),
            remnant,
        }),
        flavours: lst(12),
    })
}
