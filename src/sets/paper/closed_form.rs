//! GRV-94 and DO 1.1, whose authors give formulae. The files in `data/` spell the forms out.

use super::card::{Card, Section};
use crate::error::Result;
use crate::math::special::beta;
use crate::physics::flavours::Partons;
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
enum Formula {
    V,
    W,
    H,
    D,
}

impl Formula {
    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::V => &["N", "a", "b", "A", "B", "C", "D"],
            Self::W => &["alpha", "beta", "a", "b", "A", "B", "C", "D", "E", "E'"],
            Self::H => &["s0", "alpha", "beta", "a", "A", "B", "D", "E", "E'"],
            Self::D => &["A", "a", "b", "c1", "c2", "c3"],
        }
    }
}

struct Density {
    form: Formula,
    mu2: f64,
    lambda2: f64,
    /// For each key of the form, the coefficients of 1, s, s², s³ and √s.
    coefficients: Vec<[f64; 5]>,
    /// ∫f dx, if that fixes the first coefficient.
    number: Option<f64>,
}

impl Density {
    fn read(head: &Section, section: &Section) -> Result<Self> {
        let form = section.require("form")?.choice(&[
            ("V", Formula::V),
            ("W", Formula::W),
            ("H", Formula::H),
            ("D", Formula::D),
        ])?;
        let scale = |key| section.get(key).map_or_else(|| head.require(key), Ok);
        let number = section.get("number").map(|n| n.number()).transpose()?;
        let mut coefficients = vec![[0.0; 5]; form.keys().len()];
        let lists = form.keys().iter().zip(&mut coefficients);
        for (key, list) in lists.skip(number.is_some().into()) {
            let entry = section.require(key)?;
            let (powers, root) = entry.value.split_once("sqrt").unwrap_or((entry.value, "0"));
            for (slot, word) in list.iter_mut().zip(powers.split_whitespace()) {
                *slot = entry.number_in(word)?;
            }
            list[4] = entry.number_in(root.trim())?;
        }
        Ok(Self {
            form,
            mu2: scale("mu2")?.number()?,
            lambda2: scale("lambda")?.number()?.powi(2),
            coefficients,
            number,
        })
    }

    /// The evolution variable s = ln[ln(Q²/Λ²)/ln(μ²/Λ²)], which is 0 below μ².
    fn s(&self, q2: f64) -> f64 {
        ((q2.max(self.mu2) / self.lambda2).ln() / (self.mu2 / self.lambda2).ln()).ln()
    }

    /// The scale at which the density starts to evolve.
    fn threshold(&self) -> f64 {
        let s0 = match self.form {
            Formula::H => self.coefficients[0][0],
            _ => 0.0,
        };
        self.lambda2 * (self.mu2 / self.lambda2).powf(s0.exp())
    }

    fn xf(&self, x: f64, s: f64) -> f64 {
        let mut values = [0.0; 10];
        for (value, c) in values.iter_mut().zip(&self.coefficients) {
            *value = c[0] + s * (c[1] + s * (c[2] + s * c[3])) + c[4] * s.sqrt();
        }
        let l = -x.ln();
        let rise =
            |e: f64, e_prime: f64, beta: f64| ((e_prime * s.powf(beta) * l).sqrt() - e).exp();
        match (self.form, values) {
            (Formula::V, [n, a, b, big_a, big_b, c, d, ..]) => {
                n * x.powf(a)
                    * (1.0 + big_a * x.powf(b) + x * (big_b + c * x.sqrt()))
                    * (1.0 - x).powf(d)
            }
            (Formula::W, [alpha, beta, a, b, big_a, big_b, c, d, e, e_prime]) => {
                (x.powf(a) * (big_a + x * (big_b + x * c)) * l.powf(b)
                    + s.powf(alpha) * rise(e, e_prime, beta))
                    * (1.0 - x).powf(d)
            }
            (Formula::H, [s0, ..]) if s <= s0 => 0.0,
            (Formula::H, [s0, alpha, beta, a, big_a, big_b, d, e, e_prime, _]) => {
                (s - s0).powf(alpha)
                    * l.powf(-a)
                    * (1.0 + big_a * x.sqrt() + big_b * x)
                    * (1.0 - x).powf(d)
                    * rise(e, e_prime, beta)
            }
            (Formula::D, [norm, a, b, c1, c2, c3, ..]) => {
                // B(a+k+1, b+1) = B(a+k, b+1)·(a+k)/(a+k+b+1)
                let step = |k: f64| (a + k) / (a + k + b + 1.0);
                let integral = || {
                    beta(a.into(), b + 1.0).re
                        * (1.0 + step(0.0) * (c1 + step(1.0) * (c2 + step(2.0) * c3)))
                };
                let norm = self.number.map_or(norm, |number| number / integral());
                norm * x.powf(a) * (1.0 - x).powf(b) * (1.0 + x * (c1 + x * (c2 + x * c3)))
            }
        }
    }
}

const GRV_SECTIONS: [&str; 8] = ["uv", "dv", "dbar-ubar", "ubar+dbar", "g", "s", "c", "b"];
const DO_SECTIONS: [&str; 5] = ["uv+dv", "dv", "sea", "c", "g"];

pub struct ClosedForm {
    /// The densities, in the order of [`GRV_SECTIONS`] or of [`DO_SECTIONS`].
    densities: Vec<Density>,
    pub fingerprint: u64,
}

impl ClosedForm {
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let card = Card::parse(path, text)?;
        let sections = card.sections.iter();
        let titles: Vec<&str> = sections.clone().map(|section| section.title.key).collect();
        if titles != GRV_SECTIONS && titles != DO_SECTIONS {
            let message = "the sections are neither those of GRV-94 nor those of DO 1.1";
            return Err(card.head.title.error(message));
        }
        let densities = sections.map(|section| Density::read(&card.head, section));
        Ok(Self {
            densities: densities.collect::<Result<_>>()?,
            fingerprint: card.fingerprint,
        })
    }

    pub fn thresholds(&self) -> Vec<f64> {
        self.densities.iter().map(Density::threshold).collect()
    }

    pub fn xf(&self, x: f64, q2: f64) -> Partons {
        let mut values = [0.0; 8];
        for (value, density) in values.iter_mut().zip(&self.densities) {
            *value = density.xf(x, density.s(q2));
        }
        if self.densities.len() == DO_SECTIONS.len() {
            let [valence, dv, sea, c, g, ..] = values;
            return Partons {
                uv: valence - dv,
                dv,
                ubar: sea / 6.0,
                dbar: sea / 6.0,
                s: sea / 6.0,
                c,
                b: 0.0,
                g,
            };
        }
        let [uv, dv, difference, sum, g, s, c, b] = values;
        Partons {
            uv,
            dv,
            ubar: 0.5 * (sum - difference),
            dbar: 0.5 * (sum + difference),
            s,
            c,
            b,
            g,
        }
    }
}
