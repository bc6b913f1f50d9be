//! How LEPTO chooses the subprocess, as the scheme `matched` must know it.

use super::host::Host;
use super::review::{self, GeneratorRun};
use crate::error::{Error, Result};
use crate::physics::lepto::{Cutoffs, Remnant};
use crate::weigher::Generation;

/// LEPTO's cut-offs, for the scheme `matched`, which refuses what it has no model of.
pub fn generation(host: &impl Host, run: Option<GeneratorRun>) -> Result<Generation> {
    let leptou = host.leptou();
    let lst = |index: usize| leptou.lst(index).get();
    let refusal = |setting: String, allowed: &str| {
        Err(Error::setting(format!(
            "the scheme matched cannot follow {setting}. It needs LEPTO's cut-offs in /LEPTOU/, \
             with {allowed}; the scheme inclusive needs none"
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
    if review::has_longitudinal(host) {
        let allowed = "no longitudinal structure function";
        match host.djangoh() {
            Some(_) => refusal(
                "DJANGOH's card FLONG".into(),
                &format!("{allowed}, FLONG 0"),
            ),
            None => switch(11, false, &format!("{allowed}, LST(11) = 0")),
        }?;
    }
    switch(
        33,
        lst(33) != -91,
        "the leading-order cross section as the total",
    )?;
    switch(13, (1..=6).contains(&lst(13)), "LST(13) from 1 to 6")?;
    // By way of text, so that a single-precision 0.04 equals the option's.
    let [z_min, s_min] = [8, 9].map(|k| (leptou.parl(k) as f32).to_string().parse().unwrap_or(0.0));
    for (index, value, [low, high]) in [(8, z_min, Cutoffs::Z_RANGE), (9, s_min, Cutoffs::S_RANGE)]
    {
        if !(low..=high).contains(&value) {
            refusal(
                format!("PARL({index}) = {value}"),
                &format!("PARL({index}) from {low} to {high}"),
            )?;
        }
    }
    let is_stand_in = run.is_some_and(|run| !run.is_lepto);
    let remnant = match (lst(8), lst(14)) {
        _ if is_stand_in => Remnant::Parton,
        (1, 0) => Remnant::Parton,
        (1, _) => Remnant::Baryon,
        _ => Remnant::Showers,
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

/// Makes LEPTO work out its first-order rates in each event, if its beams vary, as DJANGOH's do.
/// Its grid then counts the rates once for each power of y, and so up to three times.
pub fn avoid_grid(host: &impl Host) {
    let [varying, grid] = [17, 19].map(|index| host.leptou().lst(index));
    if varying.get() != 0 && grid.get() != -1 {
        host.print(&format!(
            "POLASYM: LST(19) = {} is replaced by -1 for the scheme matched. With LST(17) = 1, \
             LEPTO's grid makes too many first-order events",
            grid.get()
        ));
        grid.set(-1);
    }
}
