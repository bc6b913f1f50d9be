//! The density uncertainty of a quantity, from its value in each member.

use super::directory::Directory;
use crate::error::{Error, Result};
use crate::math::quadrature::gauss;
use crate::quoting::quoted;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ErrorType {
    /// The standard deviation of the members after the central one.
    Replicas,
    /// ½√Σ(A₊ − A₋)², over the pairs (1, 2), (3, 4), …
    Hessian,
    /// √Σ(A_k − A₀)².
    SymmHessian,
}

/// The members in use, and how they combine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ensemble {
    pub error_type: ErrorType,
    /// The set's Hessian shifts, in standard deviations.
    pub sigmas: f64,
    /// Ascending from 0. For [`ErrorType::Hessian`], whole pairs follow the 0.
    pub members: Vec<usize>,
    /// How many the whole set has.
    pub published: usize,
}

/// The half-width, in standard deviations, of a Gaussian's central interval of `percent`.
fn sigmas(percent: f64) -> f64 {
    let density = |z: f64| (2.0 / std::f64::consts::PI).sqrt() * (-0.5 * z * z).exp();
    let within = |z: f64| gauss(0.0, z, 4).map(|(t, w)| w * density(t)).sum::<f64>();
    (0..30).fold(0.0, |z, _| z + (0.01 * percent - within(z)) / density(z))
}

impl Ensemble {
    pub(super) fn new(directory: &Directory) -> Result<Self> {
        let mut members = directory.members.clone();
        let stated = directory.value("ErrorType").unwrap_or("").to_ascii_lowercase();
        let mut parts = stated.split('+');
        let error_type = match parts.next() {
            Some("hessian") => ErrorType::Hessian,
            Some("symmhessian") => ErrorType::SymmHessian,
            Some("replicas") => ErrorType::Replicas,
            _ if members.len() == 1 => ErrorType::Replicas,
            _ => {
                let message = format!("ErrorType is {}, but must be replicas, hessian or symmhessian", quoted(&stated));
                return Err(Error::file(&directory.path, message));
            }
        };
        // Some sets have one file more than their NumMembers.
        let mut published =
            directory.number("NumMembers").map_or(0, |n| n as usize).max(members[members.len() - 1] + 1);
        // "hessian+as" ends in two members that vary α_s, and so for each further parameter.
        published = published.saturating_sub(2 * parts.count()).max(1);
        members.retain(|&k| k < published);
        if error_type == ErrorType::Hessian {
            members.retain(|&k| k == 0 || directory.members.contains(&(if k % 2 == 1 { k + 1 } else { k - 1 })));
            members.truncate((members.len() - 1) | 1);
        }
        let sigmas = match directory.number("ErrorConfLevel") {
            Some(percent) if error_type != ErrorType::Replicas && percent > 0.0 && percent < 99.999 => sigmas(percent),
            _ => 1.0,
        };
        Ok(Self { error_type, sigmas, members, published })
    }

    pub fn describe(&self) -> String {
        let rule = match self.error_type {
            ErrorType::Replicas => "replicas",
            ErrorType::Hessian => "Hessian",
            ErrorType::SymmHessian => "symmetric Hessian",
        };
        format!("{} of {} members used, the central one included; {rule}", self.members.len(), self.published)
    }

    /// What missing members do to the uncertainty.
    pub fn shortfall(&self) -> Option<String> {
        let effect = match self.error_type {
            _ if self.members.len() == self.published => return None,
            _ if !self.has_spread() => "there is no density uncertainty",
            ErrorType::Replicas => "the density uncertainty is estimated from those present",
            _ => "the density uncertainty is TOO SMALL, for it lacks their directions",
        };
        Some(format!("members are missing, so {effect}"))
    }

    fn has_spread(&self) -> bool {
        self.members.len() > if self.error_type == ErrorType::SymmHessian { 1 } else { 2 }
    }

    /// One standard deviation, given a value for each member. `None` with too few members.
    pub fn uncertainty(&self, values: &[f64]) -> Option<f64> {
        let (central, others) =
            values.split_first().filter(|_| self.has_spread() && values.len() == self.members.len())?;
        let spread = |about: f64| others.iter().map(|v| (v - about).powi(2)).sum::<f64>();
        let count = others.len() as f64;
        let variance = match self.error_type {
            ErrorType::Replicas => spread(others.iter().sum::<f64>() / count) / (count - 1.0),
            ErrorType::Hessian => others.chunks_exact(2).map(|pair| 0.25 * (pair[0] - pair[1]).powi(2)).sum(),
            ErrorType::SymmHessian => spread(*central),
        };
        Some(variance.sqrt() / self.sigmas)
    }
}
