//! LINIT and LEPTO for the stand-in generator.

use crate::error::{Error, Result};
use crate::generator::{Beams, Generated, Generator, Setup};
use crate::legacy::blocks::Leptou;
use crate::legacy::choice::SetChoice;
use crate::legacy::host::Host;
use crate::legacy::link;
use crate::legacy::seed::Seed;
use crate::physics::beams::lepton_mass;
use crate::physics::electroweak::Beam;
use crate::physics::lepto::{Cutoffs, Remnant};
use crate::physics::target::{is_target, neutron_share};
use crate::quoting::printable;
use oorandom::Rand64;
use parking_lot::Mutex;
use std::array::from_fn;
use std::sync::Arc;

// LEPTO 6.5.1's defaults. The members that are not listed are zero.
const CUT: [f32; 14] = [
    1e-4,
    1.0,
    0.0,
    1.0,
    4.0,
    1e8,
    5.0,
    1e8,
    1.0,
    1e8,
    1.0,
    1e8,
    0.0,
    31416.0 / 1e4,
];
const LST: [i32; 35] = [
    0, 1, 5, 1, 3, 1, 1, 12, 5, 1, 0, 4, 5, 4, 9, 1, 0, 2, -10, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 2, 1,
];
const PARL: [f32; 20] = [
    1.0, 1.0, 0.44, 0.75, 0.2319, 0.0, 0.5, 0.04, 4.0, 0.44, 0.01, 0.01, 0.1, 0.35, 0.01,
    7.29735e-3, 1.16639e-5, 0.044, 0.03, 0.1,
];
/// JETSET's MRLU(1).
const DEFAULT_SEED: i32 = 19_780_503;

/// What the stand-in's LINIT has taken up.
#[derive(Clone, Copy)]
pub struct TakenUp {
    pub choice: SetChoice,
    pub neutrons: f64,
    pub beam: Option<Beam>,
}

pub struct StandIn {
    generator: Mutex<Option<(Generator, TakenUp)>>,
    /// Like JETSET's, the sequence runs on through a second LINIT.
    random: Mutex<Option<Rand64>>,
}

/// LEPTO's defaults. A block that a BLOCK DATA has filled is left alone.
pub fn fill_defaults(block: &Leptou) {
    if block.lst.iter().all(|v| v.get() == 0)
        && block
            .cut
            .iter()
            .chain(&block.parl)
            .all(|v| v.get().to_bits() == 0)
    {
        block
            .cut
            .iter()
            .zip(CUT)
            .chain(block.parl.iter().zip(PARL))
            .for_each(|(slot, value)| slot.set(value));
        block
            .lst
            .iter()
            .zip(LST)
            .for_each(|(slot, value)| slot.set(value));
    }
}

fn require(holds: bool, setting: impl std::fmt::Display, allowed: &str) -> Result<()> {
    let refusal = || {
        Error::setting(format!(
            "the stand-in generator does not implement {setting}. It has {allowed}; all else needs \
             real LEPTO"
        ))
    };
    if holds { Ok(()) } else { Err(refusal()) }
}

fn switch(leptou: &Leptou, index: usize, values: &[i32], allowed: &str) -> Result<i32> {
    let value = leptou.lst(index).get();
    require(
        values.contains(&value),
        format_args!("LST({index}) = {value}"),
        allowed,
    )
    .map(|()| value)
}

fn parameter(leptou: &Leptou, index: usize, [low, high]: [f64; 2]) -> Result<f64> {
    let value = leptou.parl(index);
    require(
        (low..=high).contains(&value),
        format_args!("PARL({index}) = {:?}", value as f32),
        &format!("{low} to {high}"),
    )
    .map(|()| value)
}

fn beams(lepin: i32, plz: f64, ppz: f64) -> Result<Beams> {
    let lepton_mass = lepton_mass(lepin);
    require(
        lepton_mass.is_some(),
        format_args!("LEPIN = {lepin}"),
        "the charged leptons, +-11, +-13 and +-15",
    )?;
    let head_on = plz * ppz <= 0.0 && plz.abs().max(ppz.abs()) <= 1e7;
    require(
        head_on,
        format_args!("PLZ = {:?} with PPZ = {:?}", plz as f32, ppz as f32),
        "REAL momenta of opposite sign, up to 1e7 GeV",
    )?;
    Ok(Beams {
        lepton_mass: lepton_mass.unwrap_or(0.0),
        lepton: plz.abs(),
        nucleon: ppz.abs(),
    })
}

fn setup(host: &impl Host, beams: Beams, choice: SetChoice) -> Result<Setup> {
    let leptou = host.leptou();
    switch(
        leptou,
        2,
        &[1],
        "1, with x and y drawn from the cross section",
    )?;
    switch(
        leptou,
        7,
        &[0, 1],
        "0 and 1, and makes no hadrons with either",
    )?;
    switch(
        leptou,
        11,
        &[0],
        "0, with no longitudinal structure function",
    )?;
    switch(leptou, 17, &[0], "0, with fixed beam energies")?;
    switch(leptou, 33, &[0], "0")?;
    let qcd = switch(
        leptou,
        8,
        &[0, 1, 2, 3, 4, 5, 12, 13, 14, 15],
        "0 to 5 and 12 to 15, and makes no showers with any",
    )?;
    let matrix_elements = if qcd == 1 || qcd > 10 {
        switch(leptou, 20, &[5], "5, with cut-offs in z_q and s-hat")?;
        let flavours = switch(leptou, 13, &[1, 2, 3, 4, 5], "1 to 5")?;
        let z_min = parameter(leptou, 8, Cutoffs::Z_RANGE)?;
        let s_min = parameter(leptou, 9, Cutoffs::S_RANGE)?;
        Some(Cutoffs {
            z_min,
            s_min,
            flavours,
            remnant: Remnant::Parton,
        })
    } else {
        None
    };
    let heavy = match switch(leptou, 36, &[0, 4, 5], "0 (DIS), 4 (charm) and 5 (bottom)")? {
        0 => None,
        flavour => Some((
            flavour,
            link::heavy_masses(host, link::masses_in_mev(host)?)[flavour as usize - 4],
        )),
    };
    let [a, z] = [1, 2].map(|index| leptou.parl(index));
    require(
        is_target(a, z),
        format_args!("the target PARL(1) = {a}, PARL(2) = {z}"),
        "A > 0 with 0 <= Z <= A",
    )?;
    let cuts: [[f64; 2]; 7] = from_fn(|k| from_fn(|side| leptou.cut[2 * k + side].get().into()));
    require(
        !cuts.iter().flatten().any(|cut| cut.is_nan()),
        "a CUT that is NaN",
        "numbers",
    )?;
    let least_q2 = cuts[2][0].max(beams.s() * cuts[0][0] * cuts[1][0]);
    require(
        heavy.is_some() || least_q2 as f32 >= 0.1,
        format_args!("CUT(5) = {:?}", cuts[2][0] as f32),
        "Q2 >= 0.1, or any Q2 for heavy flavour (LST(36) = 4 or 5)",
    )?;
    Ok(Setup {
        beams,
        cuts,
        neutron_share: neutron_share(a, z),
        flavours: switch(leptou, 12, &[2, 3, 4, 5, 6], "2 to 6")?,
        alpha: if leptou.lst(18).get() >= 2 {
            None
        } else {
            Some(parameter(leptou, 16, [1e-3, 0.1])?)
        },
        matrix_elements,
        heavy,
        densities: Arc::new(
            choice
                .load_ours(host)
                .map_err(|e| e.with_mend("POLINI, called before LINIT, chooses the set"))?,
        ),
    })
}

impl StandIn {
    pub const fn new() -> Self {
        Self {
            generator: Mutex::new(None),
            random: Mutex::new(None),
        }
    }

    /// `None` until LINIT has been called.
    pub fn taken_up(&self) -> Option<TakenUp> {
        self.generator
            .lock()
            .as_ref()
            .map(|&(_, taken_up)| taken_up)
    }

    pub fn linit(
        &self,
        host: &impl Host,
        seed: &Seed,
        lfile: i32,
        lepin: i32,
        [plz, ppz]: [f32; 2],
        inter: i32,
    ) -> Result<()> {
        link::check(host)?;
        require(
            inter == 1,
            format_args!("INTER = {inter}"),
            "1, photon exchange",
        )?;
        require(
            lfile == 0,
            format_args!("LFILE = {lfile}"),
            "0, with no file of QCD weights",
        )?;
        let block = host.leptou();
        let choice = SetChoice::served(host, block.set_switches());
        let generator =
            Generator::new(setup(host, beams(lepin, plz.into(), ppz.into())?, choice)?)?;
        let setup = &generator.setup;
        block.lst(23).set(inter);
        block.set_parl(21, setup.beams.s());
        block.set_parl(
            23,
            if block.lst(10).get() > 0 {
                generator.sigma
            } else {
                0.0
            },
        );
        block.set_parl(24, 0.0);
        block.set_parl(26, setup.densities.lambda[0]);
        if let Some(line) = seed.sow(host)? {
            host.print(&format!("LINIT: {line}"));
        }
        let mode = match (setup.heavy, setup.matrix_elements) {
            (Some((_, mass)), _) => format!("massive fusion with m = {mass:.3} GeV"),
            (None, Some(_)) => "matrix elements on".into(),
            (None, None) => "matrix elements off".into(),
        };
        host.print(&format!(
            "LINIT: this is the poldis stand-in generator, not LEPTO: partons only, no \
             hadrons\nLINIT: {}, {mode}: {:.6e} pb per nucleon",
            printable(&setup.densities.identity.name),
            generator.sigma
        ));
        let taken_up = TakenUp {
            choice,
            neutrons: setup.neutron_share,
            beam: lepin.try_into().ok(),
        };
        *self.generator.lock() = Some((generator, taken_up));
        Ok(())
    }

    pub fn lepto(&self, host: &impl Host) -> Result<()> {
        let mut generator = self.generator.lock();
        let mut random = self.random.lock();
        let (generator, ..) = generator
            .as_mut()
            .ok_or_else(|| Error::setting("LINIT has not been called. Call it first"))?;
        // As in JETSET, MRLU(2) = 0 starts the sequence of the seed MRLU(1).
        if let Some([seed, taken_up]) = host.blocks().ludatr.filter(|mrlu| mrlu[1].get() == 0) {
            *random = Some(Rand64::new(if seed.get() == 0 {
                DEFAULT_SEED
            } else {
                seed.get()
            } as u128));
            taken_up.set(1);
        }
        let random = random.get_or_insert_with(|| Rand64::new(DEFAULT_SEED as u128));
        let Generated {
            event,
            alpha_s,
            z_min,
        } = generator.next(random);
        let block = host.leptou();
        let beams = generator.setup.beams;
        let helicity = if random.rand_float() < 0.5 * (1.0 + block.parl(6)) {
            1
        } else {
            -1
        };
        block.lst(21).set(0);
        block.lst(22).set(event.nucleon as i32);
        block.lst(24).set(event.process as i32);
        block.lst(25).set(event.flavour);
        block.lst(30).set(helicity);
        block.set_parl(22, event.y * beams.s());
        block.set_parl(24, generator.estimate());
        block.set_parl(25, alpha_s);
        block.set_parl(27, z_min);
        block.set_parl(28, event.xp);
        block.set_parl(29, event.zq);
        block.set_parl(30, event.phi);
        block.x.set(event.x as f32);
        block.y.set(event.y as f32);
        block.w2.set(beams.w2(event.x, event.y) as f32);
        block.q2.set(event.q2 as f32);
        block.u.set(beams.nu(event.y) as f32);
        Ok(())
    }
}
