//! The density uncertainty of a quantity, from its value in each member.

use super::directory::Directory;
use crate::error::Result;
use crate::files::text;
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
    /// One member is used, so there is no spread.
    Single,
}

/// The members in use, and how they combine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ensemble {
    pub error_type: ErrorType,
    /// The set's Hessian shifts, in standard deviations.
    pub sigmas: f64,
    /// The members, ascending from 0. For [`ErrorType::Hessian`], whole pairs follow the 0.
    pub members: Vec<usize>,
    /// How many members the whole set has.
    pub published: usize,
}

/// The half-width, in standard deviations, of a Gaussian's central interval of `percent`.
fn sigmas(percent: f64) -> f64 {
    let density = |z: f64| (2.0 / std::f64::consts::PI).sqrt() * (-0.5 * z * z).exp();
    let within = |z: f64| gauss(0.0, z, 4).map(|(t, w)| w * density(t)).sum::<f64>();
    (0..30).fold(0.0, |z, _| z + (0.01 * percent - within(z)) / density(z))
}

impl Ensemble {
    /// The ensemble of a set, with what the user must be told of the members that are left out.
    pub(super) fn new(directory: &Directory) -> Result<(Self, Vec<String>)> {
        let single = Self {
            error_type: ErrorType::Single,
            sigmas: 1.0,
            members: vec![0],
            published: 1,
        };
        if directory.central > 0 {
            return Ok((single, Vec::new()));
        }
        let present: Vec<usize> = directory.members().collect();
        let stated = directory.value("ErrorType").unwrap_or("");
        let stated = stated.to_ascii_lowercase();
        let mut parts = stated
            .split(['+', '*'])
            .map(str::trim)
            .filter(|part| !part.is_empty());
        let error_type = match parts.next() {
            Some("hessian") => ErrorType::Hessian,
            Some("symmhessian") => ErrorType::SymmHessian,
            Some("replicas") => ErrorType::Replicas,
            _ if present.len() == 1 => ErrorType::Replicas,
            _ => {
                let caveat = format!(
                    "its ErrorType is {}, not replicas, hessian or symmhessian, so there is no \
                     density uncertainty",
                    quoted(&stated)
                );
                return Ok((single, vec![caveat]));
            }
        };
        // The last members vary parameters such as α_s: two for each, or one for "#a" and "$a".
        let variations: usize = parts
            .map(|part| if part.starts_with(['#', '$']) { 1 } else { 2 })
            .sum();
        let files = present[present.len() - 1] + 1;
        let size = match directory.number("NumMembers").map(|n| (n as usize).max(1)) {
            // JAM's NumMembers leaves out the central one.
            Some(size)
                if size == files - 1 && error_type == ErrorType::Replicas && variations == 0 =>
            {
                files
            }
            size => size.unwrap_or(files),
        };
        let published = size.saturating_sub(variations).max(1);
        let twin = |k: usize| if k % 2 == 1 { k + 1 } else { k - 1 };
        let has_twin = |k: usize| k == 0 || present.binary_search(&twin(k)).is_ok();
        let mut members: Vec<usize> = present.iter().copied().filter(|&k| k < published).collect();
        if error_type == ErrorType::Hessian {
            members.retain(|&k| has_twin(k));
            // The central member and whole pairs make an odd count.
            members.truncate((members.len() - 1) | 1);
        }
        let level = directory
            .value("ErrorConfLevel")
            .filter(|level| error_type != ErrorType::Replicas && !level.is_empty());
        let percent = |level: &str| text::number(level.trim_end_matches(['%', ' ']));
        let sigmas = match level.map(|level| (level, percent(level))) {
            Some((_, Some(percent))) if percent > 1.0 && percent < 99.999 => sigmas(percent),
            None | Some((_, Some(..=0.0))) => 1.0,
            Some((level, _)) => {
                let level = quoted(level);
                let message = format!("ErrorConfLevel is {level}, but must be a percentage");
                return Err(directory.fault(message));
            }
        };
        let ensemble = Self {
            error_type,
            sigmas,
            members,
            published,
        };
        let surplus = (files > size)
            .then(|| format!("the files beyond its NumMembers of {size} are left out"));
        let caveats = ensemble.shortfall().into_iter().chain(surplus).collect();
        Ok((ensemble, caveats))
    }

    pub fn describe(&self) -> String {
        let rule = match self.error_type {
            ErrorType::Replicas => "replicas",
            ErrorType::Hessian => "Hessian",
            ErrorType::SymmHessian => "symmetric Hessian",
            ErrorType::Single => return "one member used, so no density uncertainty".into(),
        };
        format!(
            "{} of {} members used, the central one included; {rule}",
            self.members.len(),
            self.published
        )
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
        match self.error_type {
            ErrorType::SymmHessian => self.members.len() > 1,
            _ => self.members.len() > 2,
        }
    }

    /// One standard deviation, given a value for each member. `None` with too few members.
    pub fn uncertainty(&self, values: &[f64]) -> Option<f64> {
        let (central, others) = values
            .split_first()
            .filter(|_| self.has_spread() && values.len() == self.members.len())?;
        let spread = |about: f64| others.iter().map(|v| (v - about).powi(2)).sum::<f64>();
        let count = others.len() as f64;
        let variance = match self.error_type {
            ErrorType::Replicas => spread(others.iter().sum::<f64>() / count) / (count - 1.0),
            ErrorType::Hessian => others
                .chunks_exact(2)
                .map(|pair| 0.25 * (pair[0] - pair[1]).powi(2))
                .sum(),
            ErrorType::SymmHessian => spread(*central),
            ErrorType::Single => return None,
        };
        Some(variance.sqrt() / self.sigmas)
    }
}
