//! What `libpoldis-pdflib.a` calls: PDFSET and STRUCTM for our unpolarized sets.

use super::host::{self, PdflibSet};
use super::partner::Choice;
use super::{function, session, subroutine};
use crate::error::{Error, Result};
use crate::physics::event::{is_fraction, is_q2};
use crate::quoting::quoted;
use crate::sets::unpolarized::Unpolarized;
use parking_lot::RwLock;

/// The sets that have been asked for, with the current one last.
static SETS: RwLock<Vec<(Choice, Unpolarized)>> = RwLock::new(Vec::new());

const NAMES: [&str; 13] =
    ["NPTYPE", "NGROUP", "NSET", "NFL", "LO", "TMAS", "QCDL4", "QCDL5", "XMIN", "XMAX", "Q2MIN", "Q2MAX", "INIT0"];

/// `given` has a value for some of the [`NAMES`].
fn select(given: [Option<f64>; 13]) -> Result<()> {
    let linked = host::linked();
    let current = linked.pdflib_code().or(session::sets().ok().map(|sets| sets.1));
    let (Some(group), Some(number)) = (
        given[1].map(|v| v as i32).or(current.map(|code| code / 1000)),
        given[2].map(|v| v as i32).or(current.map(|code| code % 1000)),
    ) else {
        return Err(Error::setting(
            "no set is chosen. Call PDFSET with the names NPTYPE, NGROUP and NSET, or call POLINI",
        ));
    };
    if given[0].is_some_and(|kind| kind != 1.0) || !(1..1000).contains(&group) || !(1..1000).contains(&number) {
        let kind = given[0].unwrap_or(1.0);
        return Err(Error::setting(format!(
            "NPTYPE = {kind}, NGROUP = {group}, NSET = {number} is no set of the nucleon. Others need real PDFLIB"
        )));
    }
    let code = 1000 * group + number;
    let choice = Choice::served([code, 2]);
    let mut sets = SETS.write();
    let set = match sets.iter().position(|set| set.0 == choice) {
        Some(index) => sets.remove(index).1,
        None => choice.load_ours()?,
    };
    if let (Some(numbers), Some(lambda), Some(range)) = (linked.w50511, linked.w50512, linked.w50513) {
        let order = if matches!(choice, Choice::Pdflib(1010 | 5005)) { 1.0 } else { 2.0 };
        let (nfl, lo, tmas) =
            (given[3].unwrap_or(-5.0) as i32, given[4].unwrap_or(order) as i32, given[5].unwrap_or(180.0));
        numbers.set(PdflibSet { nptype: 1, ngroup: group, nset: number, mode: 0, nfl, lo, tmas });
        lambda.set(std::array::from_fn(|k| given[6 + k].unwrap_or(set.lambda[k])));
        range.set(std::array::from_fn(|k| given[8 + k].unwrap_or([set.range.x, set.range.q2][k / 2][k % 2])));
    }
    sets.push((choice, set));
    Ok(())
}

/// PDFSET. As in PDFLIB, the list ends at the first unknown name, and the names are blanked.
///
/// # Safety
/// Both arrays reach at least to the first unknown name, or else have 20 elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_internal_pdfset(names: *mut [u8; 20], values: *const f64) {
    subroutine("PDFSET", || {
        let mut given = [None; 13];
        for k in 0..20 {
            // SAFETY: the caller's promise.
            let name = unsafe { &mut *names.add(k) };
            let word = String::from_utf8_lossy(name).trim_matches([' ', '\0']).to_ascii_uppercase();
            let Some(slot) = NAMES.iter().position(|&known| known == word) else {
                // PDFLIB also takes MODE and the groups' names. Ignoring one would leave the wrong set.
                if word.starts_with(|c: char| c.is_ascii_alphabetic()) && given[2].is_none() {
                    return Err(Error::setting(format!(
                        "the name {} needs real PDFLIB. Choose the set with NPTYPE, NGROUP and NSET",
                        quoted(&word)
                    )));
                }
                break;
            };
            // SAFETY: the caller's promise.
            given[slot] = Some(unsafe { *values.add(k) });
            name.fill(b' ');
        }
        // INIT0 alone only asks PDFLIB to fill tables that the stand-in does not have.
        if given[12].is_some() && given[2].is_none() {
            return Ok(());
        }
        let known = SETS.read().len();
        select(given)?;
        if let Some((_, set)) = SETS.read().get(known) {
            host::print(&format!(
                "PDFSET: the stand-in for PDFLIB serves {}",
                crate::quoting::printable(&set.identity.describe())
            ));
        }
        Ok(())
    });
}

/// STRUCTM: u_v, d_v, ū, d̄, s, c, b and g, or zeros for unphysical arguments.
#[unsafe(no_mangle)]
pub extern "C" fn poldis_internal_structm(x: f64, q: f64, xf: &mut [f64; 8]) {
    *xf = function("STRUCTM", || {
        loop {
            if let Some((_, set)) = SETS.read().last() {
                // Like PDFLIB, take Q = 0 for the set's starting scale.
                let q2 = if q == 0.0 { 1e-30 } else { q * q };
                return Ok(if is_fraction(x) && is_q2(q2) { set.structm(x, q2).into() } else { [0.0; 8] });
            }
            select([None; 13])?;
        }
    });
}
