//! The structure functions of one channel at one Q², for all x. The formulae are in
//! `physics::coefficients` and `physics::asymmetries`.

use super::convolution::Functions;
use super::recipe::Recipe;
use crate::physics::asymmetries::TargetMass;
use crate::physics::coefficients::Coefficient::{self, C2, C3, CL, DeltaG, G2, GL};
use crate::physics::coefficients::Order;
use crate::physics::electroweak::{Current, Exchange, absorbs};
use crate::physics::flavours::{Flavours, charge_squared, is_up_type};
use crate::physics::target::Mixture;
use crate::sets::range::Range;
use crate::sets::theory::Theory;
use std::f64::consts::TAU;

/// Quarks that couple alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Channel {
    /// All, with their squared charges.
    Photon,
    UpTypes,
    DownTypes,
    /// Those that absorb a W of this charge. Only whole doublets count, without mixing.
    Charged(i32),
}

impl Channel {
    /// The channels of this `current`.
    pub fn of(current: &Current) -> &'static [Self] {
        match current.exchange {
            Exchange::Photon => &[Self::Photon],
            Exchange::Neutral | Exchange::Z => &[Self::UpTypes, Self::DownTypes],
            Exchange::Charged if current.beam.w_charge() < 0 => &[Self::Charged(-1)],
            Exchange::Charged => &[Self::Charged(1)],
        }
    }

    /// S_f of a quark or antiquark among `flavours` active ones.
    fn coupling(self, flavour: i32, flavours: i32) -> f64 {
        match self {
            _ if flavour == 0 || flavour.abs() > flavours => 0.0,
            Self::Photon => charge_squared(flavour),
            Self::UpTypes | Self::DownTypes => {
                f64::from(u8::from(is_up_type(flavour) == (self == Self::UpTypes)))
            }
            Self::Charged(charge) => f64::from(u8::from(
                absorbs(charge, flavour) && flavour.abs() <= flavours / 2 * 2,
            )),
        }
    }

    /// The weights of the densities in Σ S_f f, in Σ S_f g, and in Σ P_f f.
    fn weights(self, theory: &Theory, q2: f64) -> [Flavours; 3] {
        let even = Flavours::from_fn(|flavour| self.coupling(flavour, theory.flavours(q2)));
        let pairs = if theory.heavy_pairs { -6..=6 } else { -3..=3 }
            .map(|flavour| even[flavour])
            .sum();
        let odd = Flavours::from_fn(|flavour| {
            if self == Self::Photon {
                0.0
            } else {
                f64::from(flavour.signum()) * even[flavour]
            }
        });
        [
            even,
            Flavours::from_fn(|flavour| if flavour == 0 { pairs } else { 0.0 }),
            odd,
        ]
    }
}

/// A set's sums over flavours at one Q².
struct FlavourSums<'a> {
    recipe: &'a Recipe,
    quarks: Functions,
    gluon: Functions,
    odd: Functions,
    /// α_s/2π, or zero at leading order.
    a: f64,
}

impl<'a> FlavourSums<'a> {
    /// `sums` gives the three at one x, one after another. α_s is frozen where the set is.
    fn new(
        recipe: &'a Recipe,
        theory: &Theory,
        range: Range,
        q2: f64,
        sums: impl Fn(f64) -> Vec<f64>,
    ) -> Self {
        let rows: Vec<Vec<f64>> = recipe.lattice.x.nodes.iter().map(|&x| sums(x)).collect();
        let columns = rows[0].len() / 3;
        let [quarks, gluon, odd] = [0, 1, 2].map(|k| Functions {
            columns,
            values: rows
                .iter()
                .flat_map(|row| &row[k * columns..][..columns])
                .copied()
                .collect(),
        });
        let alpha_s = theory
            .alpha_s
            .at(q2.clamp(range.q2[0], range.q2[1]))
            .filter(|_| recipe.order == Order::Nlo);
        Self {
            recipe,
            quarks,
            gluon,
            odd,
            a: alpha_s.unwrap_or(0.0) / TAU,
        }
    }

    /// `leading`, or else zero, plus a·Σ C⊗f.
    fn corrected(
        &self,
        leading: Option<&Functions>,
        terms: &[(Coefficient, &Functions)],
    ) -> Functions {
        let start = leading.map_or_else(|| self.quarks.zeros_like(), Functions::clone);
        let terms = terms
            .iter()
            .filter(|term| self.a != 0.0 && term.1.values.iter().any(|&v| v != 0.0));
        terms.fold(start, |sum, &(c, f)| {
            sum.plus(self.a, &self.recipe.convolutions()[c as usize], f)
        })
    }
}

impl Recipe {
    /// At each node, Σ factor·function(ξ), with the `factors` of that node's corrections.
    fn with_mass(
        &self,
        q2: f64,
        functions: [&Functions; 3],
        factors: impl Fn(&TargetMass) -> [f64; 3],
    ) -> Functions {
        let mut sum = functions[0].zeros_like();
        for (node, &x) in self.lattice.x.nodes.iter().enumerate() {
            let corrections = TargetMass::at(x, q2);
            let span = self.lattice.x.span(corrections.xi);
            for (function, factor) in functions.into_iter().zip(factors(&corrections)) {
                (span.first..)
                    .zip(span.weights)
                    .for_each(|(from, w)| sum.add(node, factor * f64::from(w), function, from));
            }
        }
        sum
    }

    /// F2, FL and xF3.
    pub(super) fn unpolarized(
        &self,
        target: &Mixture,
        channel: Channel,
        q2: f64,
    ) -> [Functions; 3] {
        let theory = &self.partner.theory;
        let [plain, _, over_u2] = self.tails();
        let weights = channel
            .weights(theory, q2)
            .map(|weights| target.symmetric(&weights));
        let s = FlavourSums::new(self, theory, self.partner.range, q2, |x| {
            let xf = self.partner.signed_xf(x, q2);
            weights.iter().map(|weights| weights.dot(&xf)).collect()
        });
        let f2 = s.corrected(Some(&s.quarks), &[(C2, &s.quarks), (G2, &s.gluon)]);
        let fl = s.corrected(None, &[(CL, &s.quarks), (GL, &s.gluon)]);
        let xf3 = s.corrected(Some(&s.odd), &[(C3, &s.odd)]);
        if !self.target_mass {
            return [f2, fl, xf3];
        }
        let h = over_u2.of(&f2);
        let k = plain.of(&h);
        [
            self.with_mass(q2, [&f2, &h, &k], |mass| mass.f2),
            self.with_mass(q2, [&fl, &h, &k], |mass| mass.fl),
            xf3,
        ]
    }

    /// 2x·g1, 2x·g2, g4 and gL, for each of the polarized set's columns.
    pub(super) fn polarized(&self, target: &Mixture, channel: Channel, q2: f64) -> [Functions; 4] {
        let theory = self.polarized_theory();
        let [_, over_u, over_u2] = self.tails();
        // Isospin is its own inverse, so it can act on the weights instead of on every member.
        let weights = channel
            .weights(theory, q2)
            .map(|weights| target.polarized(&weights));
        let s = FlavourSums::new(self, theory, self.polarized_range(), q2, |x| {
            self.polarized
                .sums(x, q2, || self.partner.xf(x, q2), &weights)
        });
        let g1 = s.corrected(Some(&s.quarks), &[(C3, &s.quarks), (DeltaG, &s.gluon)]);
        let g4 = s.corrected(Some(&s.odd), &[(C2, &s.odd)]);
        let gl = s.corrected(None, &[(CL, &s.odd)]);
        let i = over_u2.of(&g1);
        if self.target_mass {
            let j = over_u.of(&i);
            let [g1, g2] = [0, 1].map(|k| self.with_mass(q2, [&g1, &i, &j], |mass| mass.g[k]));
            return [g1, g2, g4, gl];
        }
        // Wandzura and Wilczek: g2 = −g1 + ∫ₓ¹ g1/u du.
        let mut g2 = g1.zeros_like();
        for (node, &x) in self.lattice.x.nodes.iter().enumerate() {
            g2.add(node, -1.0, &g1, node);
            g2.add(node, x, &i, node);
        }
        [g1, g2, g4, gl]
    }
}
