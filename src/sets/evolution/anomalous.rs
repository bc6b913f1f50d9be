//! Anomalous dimensions γ⁰ and γ¹ in the MSbar scheme, at complex n.

use super::operator::Matrix;
use crate::math::special::{ZETA_2, ZETA_3, dilogarithm_moment, harmonic_sums};
use num_complex::Complex64 as C;

const CF: f64 = 4.0 / 3.0;
const CA: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kernels {
    Unpolarized,
    Polarized,
    /// The polarized kernels with two departures from the standard, both inferred from the
    /// GS-96 NLO grids, which cannot be reproduced without them:
    ///
    /// 1. The C_F² bracket of γ¹_NS has −8S′₂ where −8S′₃ belongs, also within γ¹_qq.
    /// 2. The non-singlets swap signatures: valence takes σ = −1, and differences of q + q̄ take
    ///    σ = +1. The singlet keeps σ = −1.
    Gs96,
}

/// [γ⁰, γ¹] for (valence, differences of q + q̄), and for (Σ, g).
pub struct Gamma {
    pub non_singlet: [Matrix; 2],
    pub singlet: [Matrix; 2],
}

/// The sums that are continued from even n (σ = +1) or from odd n (σ = −1).
#[derive(Clone, Copy)]
struct Signature {
    sigma: f64,
    /// S′₂ and S′₃.
    s2: C,
    s3: C,
    /// S̃.
    tilde: C,
}

/// All that the kernels need at one n.
pub struct Sums {
    n: C,
    s1: C,
    s2: C,
    even: Signature,
    odd: Signature,
}

impl Sums {
    pub fn at(n: C) -> Self {
        let [s1, s2, _] = harmonic_sums(n);
        let even = harmonic_sums(0.5 * n);
        let odd = harmonic_sums(0.5 * (n - 1.0));
        // ψ((n+1)/2) − ψ(n/2)
        let psi_step = odd[0] - even[0] + 2.0 / n;
        let tail = s1 / (n * n) - 0.5 * ZETA_2 * psi_step + dilogarithm_moment(n);
        let signature = |sigma: f64, [_, s2, s3]: [C; 3]| Signature {
            sigma,
            s2,
            s3,
            tilde: sigma * tail - 0.625 * ZETA_3,
        };
        Self {
            n,
            s1,
            s2,
            even: signature(1.0, even),
            odd: signature(-1.0, odd),
        }
    }

    /// The polynomial in n with these coefficients, highest power first.
    fn poly(&self, coefficients: &[i32]) -> C {
        coefficients
            .iter()
            .fold(C::ZERO, |sum, &c| sum * self.n + f64::from(c))
    }

    /// γ¹_NS. `s3` is the S′₃ of its C_F² bracket, and `t` half the number of flavours.
    fn non_singlet(&self, h: Signature, s3: C, t: f64) -> C {
        let Self { n, s1, s2, .. } = *self;
        let nm = n * (n + 1.0);
        let d = nm * nm * nm;
        let soft = 2.0 * s1 - nm.inv();
        let alternating = h.sigma * self.poly(&[2, 2, 1]) / d;
        let cf = 16.0 * (2.0 * n + 1.0) * s1 / (nm * nm)
            + 16.0 * soft * (s2 - h.s2)
            + 24.0 * s2
            + 64.0 * h.tilde
            - 8.0 * s3
            - 3.0
            - 8.0 * self.poly(&[3, 1, 0, -1]) / d
            - 16.0 * alternating;
        let ca =
            536.0 / 9.0 * s1 - 8.0 * soft * (2.0 * s2 - h.s2) - 88.0 / 3.0 * s2 - 32.0 * h.tilde
                + 4.0 * h.s3
                - 17.0 / 3.0
                - 4.0 * self.poly(&[151, 236, 88, 3, 18]) / (9.0 * d)
                + 8.0 * alternating;
        let tf = -160.0 / 9.0 * s1
            + 32.0 / 3.0 * s2
            + 4.0 / 3.0
            + 16.0 * self.poly(&[11, 5, -3]) / (9.0 * nm * nm);
        CF * (CF * cf + CA * ca + t * tf)
    }

    /// The polarized singlet, given the non-singlet parts of γ⁰_qq and γ¹_qq.
    fn polarized(&self, qq: [C; 2], t: f64) -> [Matrix; 2] {
        let Self { n, s1, s2, .. } = *self;
        let h = self.odd;
        let m = n + 1.0;
        let p = n - 1.0;
        let k = n + 2.0;
        let nm = n * m;
        let s11 = s1 * s1;
        let d = nm * nm * nm;
        let gg0 = 2.0 * CA * (4.0 * s1 - 11.0 / 3.0 - 8.0 / nm) + 8.0 * t / 3.0;
        let qq1 = qq[1] + 16.0 * CF * t * self.poly(&[1, 2, 2, 5, 2]) / d;
        let qg1 = 8.0
            * CF
            * t
            * (2.0 * p * (s2 - s11) / nm + 4.0 * p * s1 / (n * nm)
                - self.poly(&[5, 5, -10, -1, 3, -2]) / d)
            + 16.0
                * CA
                * t
                * (p * (s11 - s2 + h.s2) / nm
                    - 4.0 * s1 / (nm * m)
                    - self.poly(&[1, 1, -4, 3, -7, -2]) / d);
        let gq1 = 32.0 * CF * t * (-k * s1 / (3.0 * nm) + self.poly(&[5, 12, 4]) / (9.0 * nm * m))
            + 4.0
                * CF
                * CF
                * (2.0 * k * (s2 + s11) / nm - 2.0 * self.poly(&[3, 7, 2]) * s1 / (nm * m)
                    + self.poly(&[9, 30, 24, -7, -16, -4]) / d)
            + 8.0
                * CA
                * CF
                * (k * (h.s2 - s2 - s11) / nm + self.poly(&[11, 22, 12]) * s1 / (3.0 * n * nm)
                    - self.poly(&[76, 271, 254, 41, 72, 36]) / (9.0 * d));
        let gg1 = 8.0 * CF * t * self.poly(&[1, 3, 5, 1, -8, 2, 4]) / d
            + 32.0 * CA * t * (-5.0 / 9.0 * s1 + self.poly(&[3, 6, 16, 13, -3]) / (9.0 * nm * nm))
            + 4.0
                * CA
                * CA
                * (-h.s3 - 4.0 * s1 * h.s2
                    + 8.0 * h.tilde
                    + 8.0 * h.s2 / nm
                    + 2.0 * self.poly(&[67, 134, 67, 144, 72]) * s1 / (9.0 * nm * nm)
                    - self.poly(&[48, 144, 469, 698, 7, 258, 144]) / (9.0 * d));
        [
            Matrix([[qq[0], -8.0 * t * p / nm], [-4.0 * CF * k / nm, gg0]]),
            Matrix([[qq1, qg1], [gq1, gg1]]),
        ]
    }

    /// The unpolarized singlet, given the non-singlet parts of γ⁰_qq and γ¹_qq.
    fn unpolarized(&self, qq: [C; 2], t: f64) -> [Matrix; 2] {
        let Self { n, s1, s2, .. } = *self;
        let h = self.even;
        let m = n + 1.0;
        let p = n - 1.0;
        let k = n + 2.0;
        let u = n * n + n + 2.0;
        let nm = n * m;
        let s11 = s1 * s1;
        let d = nm * nm * nm;
        let k3 = k * k * k;
        let pnmk = p * nm * k;
        let to_quark = u / (nm * k);
        let to_gluon = u / (p * nm);
        let gg0 =
            2.0 * CA * (4.0 * s1 - 11.0 / 3.0 - 4.0 / (n * p) - 4.0 / (m * k)) + 8.0 * t / 3.0;
        let qq1 = qq[1] - 16.0 * CF * t * self.poly(&[5, 32, 49, 38, 28, 8]) / (p * d * k * k);
        let qg1 = -8.0
            * CA
            * t
            * (2.0 * to_quark * (s2 - s11 - h.s2)
                + 8.0 * (2.0 * n + 3.0) * s1 / (m * k).powi(2)
                + 2.0 * self.poly(&[1, 6, 15, 25, 36, 85, 128, 104, 64, 16]) / (p * d * k3))
            - 8.0
                * CF
                * t
                * (to_quark * (2.0 * s11 - 2.0 * s2 + 5.0) - 4.0 * s1 / (n * n)
                    + self.poly(&[11, 26, 15, 8, 4]) / (d * k));
        let gq1 = -4.0
            * CF
            * CF
            * (to_gluon * (10.0 * s1 - 2.0 * s11 - 2.0 * s2)
                - 4.0 * s1 / (m * m)
                - self.poly(&[12, 30, 43, 28, -1, -12, -4]) / (p * d))
            - 8.0
                * CA
                * CF
                * (to_gluon * (s11 + s2 - h.s2)
                    - self.poly(&[17, 0, 41, -22, -12]) * s1 / (3.0 * p * p * n * nm)
                    + self.poly(&[109, 621, 1400, 1678, 695, -1031, -1304, -152, 432, 144])
                        / (9.0 * p * p * d * k * k))
            - 32.0 / 3.0 * CF * t * (to_gluon * (s1 - 8.0 / 3.0) + (m * m).inv());
        let gg1 = CA
            * t
            * (-160.0 / 9.0 * s1
                + 32.0 / 3.0
                + 16.0 * self.poly(&[38, 76, 94, 56, 12]) / (9.0 * pnmk * nm))
            + CF * t * (8.0 + 16.0 * self.poly(&[2, 4, 1, -10, -5, -4, -4]) / (p * d * k))
            + CA * CA
                * (536.0 / 9.0 * s1 + 64.0 * self.poly(&[2, 5, 8, 7, -2, -2]) * s1 / (pnmk * pnmk)
                    - 64.0 / 3.0
                    + 32.0 * self.poly(&[1, 1, 1]) * h.s2 / pnmk
                    - 16.0 * s1 * h.s2
                    + 32.0 * h.tilde
                    - 4.0 * h.s3
                    - 4.0
                        * self.poly(&[457, 2742, 6040, 6098, 1567, -2344, -1632, 560, 1488, 576])
                        / (9.0 * p * p * d * k3));
        [
            Matrix([[qq[0], -8.0 * t * to_quark], [-4.0 * CF * to_gluon, gg0]]),
            Matrix([[qq1, qg1], [gq1, gg1]]),
        ]
    }
}

impl Kernels {
    pub fn at(self, sums: &Sums, flavours: usize) -> Gamma {
        let t = 0.5 * flavours as f64;
        let qq0 = 2.0 * CF * (4.0 * sums.s1 - 3.0 - 2.0 / (sums.n * (sums.n + 1.0)));
        let [even, odd] = [sums.even, sums.odd]
            .map(|h| sums.non_singlet(h, if self == Self::Gs96 { h.s2 } else { h.s3 }, t));
        let (valence, plus, singlet) = match self {
            Self::Unpolarized => (odd, even, sums.unpolarized([qq0, even], t)),
            Self::Polarized => (even, odd, sums.polarized([qq0, odd], t)),
            Self::Gs96 => (odd, even, sums.polarized([qq0, odd], t)),
        };
        Gamma {
            non_singlet: [Matrix::diagonal(qq0, qq0), Matrix::diagonal(valence, plus)],
            singlet,
        }
    }
}
