//! An experiment's luminosity and polarizations, and the errors that they lead to.

use crate::error::{Error, Result};
use crate::files::text::number;
use crate::quoting::quoted;

const PB_PER_FB: f64 = 1e-3;

#[derive(Clone, Copy)]
pub struct Experiment {
    /// In fb⁻¹ for each nucleon, summed over both spin states.
    pub luminosity: f64,
    /// Of the beam and of the target.
    pub polarizations: [f64; 2],
    /// The share of the events that are on the polarized material.
    pub dilution: f64,
}

/// The `N` numbers of a keyword, which are above 0 and at most `limit`. By default they are 1.
fn numbers<const N: usize>(
    keyword: &str,
    text: Option<&str>,
    limit: f64,
    values: &str,
) -> Result<[f64; N]> {
    let Some(text) = text else {
        return Ok([1.0; N]);
    };
    let sound = |word: &str| number(word.trim()).filter(|own| (1e-30..=limit).contains(own));
    let listed: Option<Vec<f64>> = text.split(',').map(sound).collect();
    listed
        .and_then(|listed| listed.try_into().ok())
        .ok_or_else(|| {
            Error::setting(format!(
                "`{keyword}` is {}. Set it to {values}",
                quoted(text)
            ))
        })
}

impl Experiment {
    /// From the texts of the three flags.
    pub fn parse(
        luminosity: Option<&str>,
        polarizations: Option<&str>,
        dilution: Option<&str>,
    ) -> Result<Self> {
        let pair = "those of the beam and the target, each above 0 and at most 1, such as 0.7,0.7";
        let [luminosity] = numbers("luminosity", luminosity, 1e12, "a positive number of fb^-1")?;
        let [dilution] = numbers("dilution", dilution, 1.0, "a number above 0 and at most 1")?;
        Ok(Self {
            luminosity,
            polarizations: numbers("polarizations", polarizations, 1.0, pair)?,
            dilution,
        })
    }

    /// The number of entries with a cross section in pb.
    pub fn events(&self, sigma: f64) -> f64 {
        self.luminosity * sigma / PB_PER_FB
    }

    /// The errors of A_LL, A_1 and A_N from so many entries, whose mean depolarization is `d`.
    ///
    /// An event with k entries moves the count by k. So the variance is larger than for single
    /// entries by the factor `sharing`, which is ⟨k²⟩/⟨k⟩.
    pub fn errors(&self, entries: f64, sharing: f64, d: f64) -> [f64; 3] {
        let [beam, target] = self.polarizations;
        let a_n = (sharing / entries).sqrt() / (target * self.dilution);
        let a_ll = a_n / beam;
        [a_ll, a_ll / d.abs(), a_n]
    }
}
