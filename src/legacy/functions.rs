//! The stand-alone functions. Each gives zero for unphysical arguments.

use super::host::Host;
use super::link;
use crate::error::Result;
use crate::physics::event::{Process, are_partons, is_fraction, is_q2, is_y};
use crate::physics::flavours::Flavours;
use crate::physics::partonic;
use crate::physics::r::R;
use crate::sets::paper::internal::su6;

pub fn allq(y: f64) -> f64 {
    if is_y(y) {
        partonic::leading_order(y)
    } else {
        0.0
    }
}

/// ALLQG or ALLQQ.
pub fn massless(process: Process, y: f64, xp: f64, zq: f64, phi: f64) -> f64 {
    let a_ll = (is_y(y) && are_partons(xp, zq, phi))
        .then(|| partonic::massless(process, y, xp, zq).asymmetry(phi.cos()));
    a_ll.filter(|a_ll| a_ll.is_finite()).unwrap_or(0.0)
}

pub fn allqqhf(y: f64, q2: f64, xp: f64, zq: f64, phi: f64, mass: f64) -> f64 {
    let physical = is_y(y) && is_q2(q2) && are_partons(xp, zq, phi) && mass >= 0.0;
    let terms = partonic::massive(y, q2, xp, zq, mass).filter(|_| physical);
    terms
        .and_then(|terms| partonic::massive_asymmetry(terms, phi.cos()))
        .unwrap_or(0.0)
}

pub fn rpar(host: &impl Host, x: f64, q2: f64) -> Result<f64> {
    R::from_switch(link::switch(host, 4)?).map(|r| {
        if is_fraction(x) && is_q2(q2) {
            r.at(x, q2)
        } else {
            0.0
        }
    })
}

pub fn polintl(x: f64, q2: f64, xf: &Flavours) -> [Flavours; 3] {
    let xdf = (is_fraction(x) && is_q2(q2)).then(|| su6(x, xf));
    xdf.filter(|xdf| xdf[0].0.iter().all(|v| v.is_finite()))
        .unwrap_or_default()
}
