//! What a set was fitted with: its order, its α_s and its flavours.

use super::evolution::{Coupling, Running};
use crate::physics::coefficients::Order;
use std::f64::consts::PI;

/// The squared masses of c and b that the paper's sets have in common.
pub const USUAL_THRESHOLDS: [f64; 2] = [2.25, 20.25];

#[derive(Clone, Default)]
pub enum AlphaS {
    #[default]
    Unknown,
    Lambda(Coupling),
    /// (ln Q², α_s), ascending. A scale is repeated where α_s or its slope jumps.
    Knots(Vec<(f64, f64)>),
}

#[derive(Clone)]
pub struct Theory {
    /// The order of the fit, or `None` if the set does not say. Higher orders count as NLO.
    pub order: Option<Order>,
    /// Whether the fit is of such a higher order.
    pub is_nnlo: bool,
    pub alpha_s: AlphaS,
    /// The Q² from which c and b are partons.
    pub thresholds: [f64; 2],
    /// Whether the gluon also couples to c and b above their thresholds, in the coefficients.
    pub heavy_pairs: bool,
}

impl Default for Theory {
    fn default() -> Self {
        Self {
            order: None,
            is_nnlo: false,
            alpha_s: AlphaS::Unknown,
            thresholds: USUAL_THRESHOLDS,
            heavy_pairs: true,
        }
    }
}

impl Theory {
    /// A set with one Λ between each pair of thresholds.
    pub fn of_coupling(coupling: Coupling, heavy_pairs: bool) -> Self {
        let order = if coupling.running == Running::Leading {
            Order::Lo
        } else {
            Order::Nlo
        };
        let absent = if heavy_pairs {
            [f64::MAX; 2]
        } else {
            USUAL_THRESHOLDS
        };
        let threshold = |k: usize| match (k + 3).checked_sub(coupling.light_flavours) {
            Some(index) => coupling.thresholds.get(index).copied().unwrap_or(absent[k]),
            None => 0.0,
        };
        Self {
            order: Some(order),
            is_nnlo: false,
            thresholds: [0, 1].map(threshold),
            alpha_s: AlphaS::Lambda(coupling),
            heavy_pairs,
        }
    }

    /// The number of active flavours, n_f.
    pub fn flavours(&self, q2: f64) -> i32 {
        let [charm, bottom] = self.thresholds;
        3 + i32::from(q2 >= charm) + i32::from(q2 >= bottom)
    }

    /// The scales at which n_f or α_s jumps.
    pub fn kinks(&self) -> Vec<f64> {
        match &self.alpha_s {
            AlphaS::Lambda(coupling) => [&self.thresholds[..], &coupling.thresholds].concat(),
            _ => self.thresholds.into(),
        }
    }
}

impl AlphaS {
    /// α_s from its value at one scale, run at two loops, or at one for [`Order::Lo`].
    pub fn through(q2: f64, alpha_s: f64, order: Order, theory: &Theory) -> Self {
        const STEP: f64 = 0.05;
        let slope = |ln_q2: f64, a: f64| {
            let flavours = theory.flavours(ln_q2.exp()) as usize;
            let [b0, b1] = Coupling::beta_of(flavours);
            -a * a * (b0 + if order == Order::Nlo { b1 * a } else { 0.0 })
        };
        let run = |step: f64| {
            std::iter::successors(Some((q2.ln(), alpha_s / (4.0 * PI))), move |&(t, a)| {
                let next_a = a + step * slope(t + 0.5 * step, a + 0.5 * step * slope(t, a));
                ((t + step).abs() < 25.0 && next_a < 0.1).then_some((t + step, next_a))
            })
        };
        let mut knots: Vec<(f64, f64)> = run(-STEP)
            .chain(run(STEP).skip(1))
            .map(|(t, a)| (t, 4.0 * PI * a))
            .collect();
        knots.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self::Knots(knots)
    }

    /// Between knots α_s is the cubic through the nearest four, and outside them it is frozen.
    pub fn at(&self, q2: f64) -> Option<f64> {
        let knots = match self {
            Self::Unknown => return None,
            Self::Lambda(coupling) => {
                return Some(4.0 * PI * coupling.a(coupling.interval(q2), q2));
            }
            Self::Knots(knots) => knots,
        };
        let t = q2.ln().clamp(knots.first()?.0, knots.last()?.0);
        let knots = knots
            .chunk_by(|a, b| b.0 - a.0 > 1e-6)
            .rfind(|smooth| smooth[0].0 <= t)?;
        let above = knots.partition_point(|knot| knot.0 <= t);
        let first = above.saturating_sub(2).min(knots.len().saturating_sub(4));
        let near = &knots[first..knots.len().min(first + 4)];
        let weight = |own: f64| {
            let others = near.iter().filter(|k| k.0 != own);
            others.map(|k| (t - k.0) / (own - k.0)).product::<f64>()
        };
        Some(near.iter().map(|knot| knot.1 * weight(knot.0)).sum())
    }
}
