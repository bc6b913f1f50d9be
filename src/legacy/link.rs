//! What a link can get wrong: blocks that are not ours, and defaults that are lost.

use super::blocks::{Leptou, Poldisu};
use super::host::Host;
use super::symbols::Contents;
use crate::error::{Error, Result};
use crate::physics::lepto::HEAVY_MASSES;
use crate::sets::catalog::DEFAULT_SWITCH;
use crate::weigher::is_mass;

/// Stands in both switches when we cannot tell whether the program meant its zeros.
const UNSURE: i32 = -99;

/// Where the program's declaration wins the link, /POLDISU/ starts as zeros, and 0 is a real
/// choice for both switches. So the defaults are put in before the program starts.
pub fn restore_defaults(host: &impl Host) {
    let block = host.poldisu();
    if block.pollst.iter().all(|switch| switch.get() == 0) {
        let value = match host.declared()[0].map_or(Contents::Declared, |block| block.origin) {
            Contents::Declared => DEFAULT_SWITCH,
            Contents::Unsure => UNSURE,
            Contents::BlockData => return,
        };
        block.pollst(1).set(value);
        block.pollst(4).set(value);
    }
}

/// POLLST(`index`), unless its bits show that the program and we disagree about the block.
pub fn switch(host: &impl Host, index: usize) -> Result<i32> {
    let value = host.poldisu().pollst(index).get();
    let as_real = f32::from_bits(value as u32);
    if value == UNSURE && host.declared()[0].is_some_and(|block| block.origin == Contents::Unsure) {
        Err(Error::setting(
            "/POLDISU/ started as all zeros, and this link does not show whether a BLOCK DATA \
             meant that. Assign POLLST(1) and POLLST(4) before POLINI (the defaults are 2 and 2), \
             or add libpoldis.a to the link line in place of -lpoldis",
        ))
    } else if (1.0..1e4).contains(&as_real.abs()) && as_real.fract() == 0.0 {
        Err(Error::setting(format!(
            "POLLST({index}) holds the REAL number {as_real:?}. Declare INTEGER POLLST and DOUBLE \
             PRECISION POLPAR, or INCLUDE 'poldis.inc'"
        )))
    } else {
        Ok(value)
    }
}

/// POLLST(7) and POLLST(8).
pub fn masses_in_mev(host: &impl Host) -> Result<[i32; 2]> {
    let mass = |index| match switch(host, index)? {
        mev if mev == 0 || is_mass(f64::from(mev) / 1000.0) => Ok(mev),
        mev => Err(Error::setting(format!(
            "POLLST({index}) = {mev} is no heavy-quark mass. Set it in MeV, from 100 up, or to 0 \
             for JETSET's"
        ))),
    };
    Ok([mass(7)?, mass(8)?])
}

/// The masses of c and b: those in MeV where they are set, else JETSET's PMAS, else its defaults.
pub fn heavy_masses(host: &impl Host, mev: [i32; 2]) -> [f64; 2] {
    let jetset = |k: usize| host.blocks().pmas(4 + k).filter(|&mass| is_mass(mass));
    std::array::from_fn(|k| {
        if mev[k] != 0 {
            f64::from(mev[k]) / 1000.0
        } else {
            jetset(k).unwrap_or(HEAVY_MASSES[k])
        }
    })
}

/// Refuses a LEPTO whose events would never reach us.
pub fn check_loading(host: &impl Host) -> Result<()> {
    match host.is_lepto_apart() {
        true => Err(Error::setting(
            "LEPTO has been loaded, but not so that poldis shares its routines and /LEPTOU/. Load \
             LEPTO with RTLD_GLOBAL before poldis is loaded, or link the two together",
        )),
        false => Ok(()),
    }
}

/// Refuses a program whose blocks are not ours, or whose generator has lost its defaults.
pub fn check(host: &impl Host) -> Result<()> {
    check_loading(host)?;
    let expected = [
        (
            "/POLDISU/",
            size_of::<Poldisu>(),
            "INTEGER POLLST(10), DOUBLE PRECISION POLPAR(40)",
        ),
        (
            "/LEPTOU/",
            size_of::<Leptou>(),
            "REAL CUT(14), INTEGER LST(40), REAL PARL(30), X, Y, W2, Q2, U",
        ),
    ];
    for (block, (name, size, members)) in host.declared().into_iter().zip(expected) {
        if let Some(block) = block.filter(|block| block.size != size as u64) {
            return Err(Error::setting(format!(
                "the program's common block {name} has {} bytes, and ours has {size}: {members}. \
                 Declare it so, and compile without -fdefault-real-8 and -fdefault-integer-8",
                block.size
            )));
        }
    }
    // α, the charge of the d quark and PYTHIA's version: none is ever zero.
    let linked = host.linked();
    let blocks = host.blocks();
    let has_no_charges = blocks.ludat2.is_some_and(|block| block.kchg[0].get() == 0);
    let lost = [
        (linked.lepto && host.leptou().parl(16) == 0.0).then_some("LEPTO"),
        (linked.jetset && has_no_charges).then_some("JETSET"),
        // PEPSI has PYTHIA's densities without its BLOCK DATA.
        (linked.pythia && !linked.pepsi && blocks.mstp(181) == Some(0)).then_some("PYTHIA"),
    ];
    match lost.into_iter().flatten().next() {
        Some(owner) => Err(Error::setting(format!(
            "{owner}'s defaults are missing. If its BLOCK DATA was left in an archive, add \
             -Wl,-u,leptod_,-u,ludata_,-u,pydata_ to the line that links that archive. If the \
             program has a BLOCK DATA for the same common block, make assignments of it"
        ))),
        None => Ok(()),
    }
}
