//! The asymmetries at one (x, y, Q²), from structure functions.
//!
//! Each is linear in the polarized functions, so it is kept as a [`Form`], which then serves every
//! subset and every member of a set.

use super::electroweak::Vertex;
use super::partonic::{y_minus, y_plus};

/// The nucleon's mass in GeV.
pub const MASS: f64 = 0.938_272;

/// Parts of the structure functions that couple differently: up and down types with the Z, and
/// only the first part otherwise.
pub const CHANNELS: usize = 2;

/// F2, FL and xF3 of each channel.
pub type Unpolarized = [[f64; 3]; CHANNELS];
/// 2x·g1, 2x·g2, g4 and gL of each channel.
pub type Polarized = [[f64; 4]; CHANNELS];

/// The factor of each number of [`Polarized`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Form(pub Polarized);

impl Form {
    fn of_g(g1: f64, g2: f64) -> Self {
        Self([[g1, g2, 0.0, 0.0], [0.0; 4]])
    }

    pub fn times(self, factor: f64) -> Self {
        Self(self.0.map(|channel| channel.map(|v| v * factor)))
    }

    /// The form's value for these structure functions.
    #[inline]
    pub fn of(&self, functions: &Polarized) -> f64 {
        let terms = self.0.as_flattened().iter().zip(functions.as_flattened());
        terms.map(|(factor, function)| factor * function).sum()
    }
}

/// γ² = 4M²x²/Q².
pub fn gamma2(x: f64, q2: f64) -> f64 {
    4.0 * MASS * MASS * x * x / q2
}

/// Whether W² = M² + Q²(1 − x)/x is too small for a nucleon and a π⁰, so that nothing is inelastic.
pub fn is_below_pion_threshold(x: f64, q2: f64) -> bool {
    const PION_MASS: f64 = 0.134_977;
    q2 * (1.0 - x) < x * PION_MASS * (2.0 * MASS + PION_MASS)
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Asymmetries {
    /// The unpolarized dσ/d ln x d ln y, over 4πα²/Q².
    pub reduced: f64,
    /// 2x·F1.
    pub f1: f64,
    pub f2: f64,
    pub fl: f64,
    pub r: f64,
    pub d: f64,
    /// The lepton's single-spin asymmetry.
    pub a_l: f64,
    /// The unpolarized cross section over that of the polarized beam.
    pub u: f64,
    /// 2x·g1 and 2x·g2.
    pub g: [Form; 2],
    pub a_1: Form,
    pub a_2: Form,
    pub a_ll: Form,
    pub a_perp: Form,
    /// The nucleon's single-spin asymmetry.
    pub a_n: Form,
}

impl Asymmetries {
    /// The asymmetries of photon exchange. `gamma2` is 0 without the nucleon's mass. `None` where
    /// no cross section is positive, or y is beyond the kinematic limit.
    #[inline]
    pub fn photon(y: f64, gamma2: f64, f2: f64, fl: f64) -> Option<Self> {
        let f1 = (1.0 + gamma2) * f2 - fl;
        let recoil = 0.25 * gamma2 * y * y;
        let transverse = 1.0 - y + 0.5 * y * y + recoil;
        // A generator's rounding can put an event just beyond ε = 0.
        let epsilon = Some((1.0 - y - recoil) / transverse).filter(|&e| e > -1e-3)?;
        let epsilon = epsilon.max(0.0);
        let per_f1 = 1.0 / f1;
        let sigma = f1 + epsilon * fl;
        // 1 − (1 − y)ε, in a form that does not cancel at small y.
        let transfer = y * (1.0 - 0.5 * y) * (1.0 + 0.5 * gamma2 * y) / transverse;
        let d = transfer * f1 / sigma;
        let gamma = gamma2.sqrt();
        // A∥ = D(A1 + ηA2) and A⊥ = d(A2 − ζA1).
        let eta_per_epsilon = gamma * y / transfer;
        let d_perp = d * (2.0 * epsilon / (1.0 + epsilon)).sqrt();
        let eta = epsilon * eta_per_epsilon;
        let zeta = 0.5 * (1.0 + epsilon) * eta_per_epsilon;
        let mix = |a_1: f64, a_2: f64| {
            let g1 = (a_1 + gamma * a_2) * per_f1;
            let g2 = (gamma * a_2 - gamma2 * a_1) * per_f1;
            Form::of_g(g1, g2)
        };
        (f1 > 0.0 && sigma > 0.0).then(|| Self {
            reduced: transverse * sigma / (1.0 + gamma2),
            f1,
            f2,
            fl,
            r: fl * per_f1,
            d,
            a_l: 0.0,
            u: 1.0,
            g: [Form::of_g(1.0, 0.0), Form::of_g(0.0, 1.0)],
            a_1: mix(1.0, 0.0),
            a_2: mix(0.0, 1.0),
            a_ll: mix(d, d * eta),
            a_perp: mix(-d_perp * zeta, d_perp),
            a_n: Form::default(),
        })
    }

    /// The asymmetries with the Z or the W, on a massless nucleon, from
    ///
    /// ```text
    /// σ(λ,Λ) ∝ Y₊F2 − y²FL − λY₋xF3 + Λ(λY₋ 2x g1 − Y₊g4 + y²gL)
    /// ```
    ///
    /// F1, F2, FL, g1 and g2 are those of the beam as it is polarized, and R, D and A1 follow from
    /// them as for the photon.
    pub fn weak(y: f64, vertex: &Vertex, functions: &Unpolarized) -> Option<Self> {
        let plus = 2.0 * y_plus(y);
        let minus = 2.0 * y_minus(y);
        let mut sigma = [0.0; 2];
        let mut f2 = 0.0;
        let mut fl = 0.0;
        let [mut g1, mut g2, mut a_ll, mut a_n] = [Form::default(); 4];
        for (helicity, lambda) in [-1.0, 1.0].into_iter().enumerate() {
            for (channel, &[own_f2, own_fl, own_xf3]) in functions.iter().enumerate() {
                let [left, right] = vertex.chiral(helicity, channel == 0);
                // The parity-even and parity-odd couplings, S_f and P_f.
                let s = 0.5 * (left + right);
                let p = 0.5 * (left - right);
                sigma[helicity] +=
                    s * (plus * own_f2 - y * y * own_fl) - lambda * p * minus * own_xf3;
                let spin_terms = [lambda * s * minus, 0.0, -p * plus, p * y * y];
                for (k, spin) in spin_terms.into_iter().enumerate() {
                    a_ll.0[channel][k] += lambda * spin;
                    a_n.0[channel][k] += spin;
                }
                let share = s * vertex.shares[helicity] / vertex.norm();
                f2 += share * own_f2;
                fl += share * own_fl;
                g1.0[channel][0] += share;
                g2.0[channel][1] += share;
            }
        }
        let total = sigma[0] + sigma[1];
        let generated = vertex.shares[0] * sigma[0] + vertex.shares[1] * sigma[1];
        let photon = Self::photon(y, 0.0, f2, fl).filter(|_| total > 0.0 && generated > 0.0)?;
        Some(Self {
            reduced: 0.25 * total,
            a_l: (sigma[1] - sigma[0]) / total,
            u: 0.5 * total / generated,
            g: [g1, g2],
            a_1: g1.times(1.0 / photon.f1),
            a_ll: a_ll.times(1.0 / total),
            a_n: a_n.times(1.0 / total),
            ..photon
        })
    }
}

/// The target-mass corrections at one point, as factors of massless functions at Nachtmann's ξ.
/// After Georgi and Politzer, and Blümlein and Tkabladze.
pub struct TargetMass {
    pub xi: f64,
    /// For F2: the factors of F2, H = ∫_ξ¹ F2/u² du and K = ∫_ξ¹ H du.
    pub f2: [f64; 3],
    /// For FL: the factors of FL, H and K.
    pub fl: [f64; 3],
    /// For 2x·g1 and 2x·g2: the factors of 2ξ·g1, I = ∫_ξ¹ 2g1/u du and J = ∫_ξ¹ I/u du.
    pub g: [[f64; 3]; 2],
}

impl TargetMass {
    pub fn at(x: f64, q2: f64) -> Self {
        let gamma2 = gamma2(x, q2);
        let mu = MASS * MASS / q2;
        let r = (1.0 + gamma2).sqrt();
        let xi = 2.0 * x / (1.0 + r);
        let own = (x / xi).powi(2);
        let h = mu * x.powi(3);
        let k = mu * mu * x.powi(4);
        let [r3, r4, r5] = [3, 4, 5].map(|power| r.powi(power));
        let g1_of_i = x * gamma2 * (x + xi) / (xi * r4);
        let g1_of_j = -x * gamma2 * (2.0 - gamma2) / (2.0 * r5);
        let g2_of_i = x * (x - gamma2 * xi) / (xi * r4);
        let g2_of_j = 1.5 * x * gamma2 / r5;
        Self {
            xi,
            f2: [own / r3, 6.0 * h / r4, 12.0 * k / r5],
            fl: [own / r, 4.0 * h / (r * r), 8.0 * k / r3],
            g: [[own / r3, g1_of_i, g1_of_j], [-own / r3, g2_of_i, g2_of_j]],
        }
    }
}
