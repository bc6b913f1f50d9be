//! PDFSET and STRUCTM for our unpolarized sets.

use crate::error::{Error, Result};
use crate::legacy::blocks::{Blocks, PdflibSet};
use crate::legacy::choice::SetChoice;
use crate::legacy::host::Host;
use crate::physics::event::{is_fraction, is_q2};
use crate::quoting::{printable, quoted};
use crate::sets::unpolarized::Unpolarized;
use parking_lot::RwLock;

const NAMES: [&str; 13] = [
    "NPTYPE", "NGROUP", "NSET", "NFL", "LO", "TMAS", "QCDL4", "QCDL5", "XMIN", "XMAX", "Q2MIN",
    "Q2MAX", "INIT0",
];

/// The sets that have been asked for, with the current one last.
pub struct Pdflib(RwLock<Vec<(SetChoice, Unpolarized)>>);

fn word(name: &[u8]) -> String {
    String::from_utf8_lossy(name)
        .trim_matches([' ', '\0'])
        .to_ascii_uppercase()
}

fn slot(name: &[u8]) -> Option<usize> {
    NAMES.iter().position(|&known| known == word(name))
}

impl Pdflib {
    pub const fn new() -> Self {
        Self(RwLock::new(Vec::new()))
    }

    /// `given` has a value for some of the [`NAMES`]. `partner` is POLINI's.
    fn select(
        &self,
        host: &impl Host,
        partner: Option<i32>,
        given: [Option<f64>; 13],
    ) -> Result<()> {
        let current = host.blocks().pdflib_code().or(partner);
        let group = given[1]
            .map(|v| v as i32)
            .or(current.map(|code| code / 1000));
        let number = given[2]
            .map(|v| v as i32)
            .or(current.map(|code| code % 1000));
        // The set that the user has named is served for any code.
        let is_named = SetChoice::served(host, [0, 0]) == SetChoice::Lhapdf;
        let Some((group, number)) = group.zip(number).or(is_named.then_some((0, 0))) else {
            return Err(Error::setting(
                "no set is chosen. Call PDFSET with the names NPTYPE, NGROUP and NSET, or call \
                 POLINI",
            ));
        };
        let is_code = (1..1000).contains(&group) && (1..1000).contains(&number);
        if given[0].is_some_and(|kind| kind != 1.0) || !(is_code || is_named) {
            let kind = given[0].unwrap_or(1.0);
            return Err(Error::setting(format!(
                "NPTYPE = {kind}, NGROUP = {group}, NSET = {number} is no set of the nucleon. \
                 Others need real PDFLIB"
            )));
        }
        let choice = if is_named {
            SetChoice::Lhapdf
        } else {
            SetChoice::Pdflib(1000 * group + number)
        };
        let mut sets = self.0.write();
        let set = match sets.iter().position(|set| set.0 == choice) {
            Some(index) => sets.remove(index).1,
            None => choice.load_ours(host)?,
        };
        if let Blocks {
            w50511: Some(numbers),
            w50512: Some(lambda),
            w50513: Some(range),
            ..
        } = host.blocks()
        {
            let order = if matches!(choice, SetChoice::Pdflib(1010 | 5005 | 5012)) {
                1.0
            } else {
                2.0
            };
            let nfl = given[3].unwrap_or(-5.0) as i32;
            let lo = given[4].unwrap_or(order) as i32;
            let tmas = given[5].unwrap_or(180.0);
            numbers.set(PdflibSet {
                nptype: 1,
                ngroup: group,
                nset: number,
                mode: 0,
                nfl,
                lo,
                tmas,
            });
            lambda.set(std::array::from_fn(|k| {
                given[6 + k].unwrap_or(set.lambda[k])
            }));
            range.set(std::array::from_fn(|k| {
                given[8 + k].unwrap_or([set.range.x, set.range.q2][k / 2][k % 2])
            }));
        }
        sets.push((choice, set));
        Ok(())
    }

    /// As in PDFLIB, the list ends at the first unknown name, and the names are blanked.
    pub fn pdfset(
        &self,
        host: &impl Host,
        partner: Option<i32>,
        mut take: impl FnMut(usize, &dyn Fn(&[u8]) -> bool) -> ([u8; 20], f64),
    ) -> Result<()> {
        let mut given = [None; 13];
        for k in 0..20 {
            let (name, value) = take(k, &|name| slot(name).is_some());
            let Some(slot) = slot(&name) else {
                // PDFLIB also takes MODE and the groups' names. Ignoring one would leave the wrong
                // set.
                let is_word = word(&name).starts_with(|c: char| c.is_ascii_alphabetic());
                if is_word
                    && given[2].is_none()
                    && SetChoice::served(host, [0, 0]) != SetChoice::Lhapdf
                {
                    return Err(Error::setting(format!(
                        "the name {} needs real PDFLIB. Choose the set with NPTYPE, NGROUP and \
                         NSET",
                        quoted(&word(&name))
                    )));
                }
                break;
            };
            given[slot] = Some(value);
        }
        // INIT0 alone only asks PDFLIB to fill tables that the stand-in does not have.
        if given[12].is_some() && given[2].is_none() {
            return Ok(());
        }
        let known = self.0.read().len();
        self.select(host, partner, given)?;
        if let Some((_, set)) = self.0.read().get(known) {
            host.print(&format!(
                "PDFSET: the stand-in for PDFLIB serves {}",
                printable(&set.identity.describe())
            ));
        }
        Ok(())
    }

    /// u_v, d_v, ū, d̄, s, c, b and g, or zeros for unphysical arguments.
    #[inline(always)]
    pub fn structm(
        &self,
        host: &impl Host,
        partner: impl Fn() -> Option<i32>,
        x: f64,
        q: f64,
    ) -> Result<[f64; 8]> {
        loop {
            if let Some((_, set)) = self.0.read().last() {
                // Like PDFLIB, take Q = 0 for the set's starting scale.
                let q2 = if q == 0.0 { 1e-30 } else { q * q };
                return Ok(if is_fraction(x) && is_q2(q2) {
                    set.structm(x, q2).into()
                } else {
                    [0.0; 8]
                });
            }
            self.select(host, partner(), [None; 13])?;
        }
    }
}
