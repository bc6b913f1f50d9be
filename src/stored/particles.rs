//! The particles that an event leaves, with the variables of semi-inclusive analyses.

use super::momentum::Momentum;
use crate::physics::hadrons::charge;

/// A final particle, or a hadron that has decayed.
#[derive(Clone, Copy, Debug)]
pub struct Particle {
    pub code: i32,
    pub has_decayed: bool,
    /// In GeV, in the frame of the file.
    pub momentum: Momentum,
    /// z, p_T, x_F and φ_h about the boson, and the momentum and the pseudorapidity in the frame of
    /// the file.
    pub variables: [f64; 6],
}

/// What has become of an entry of an event record.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Final,
    Decayed,
}

impl Fate {
    /// The fate of an entry that counts as a particle. Of those that have decayed, only hadrons do.
    pub fn of(code: i32, is_final: bool, has_decayed: bool) -> Option<Self> {
        match is_final {
            true => Some(Self::Final),
            false => (has_decayed && charge(code).is_some()).then_some(Self::Decayed),
        }
    }
}

/// The beam lepton k, the nucleon P, and the boson q that the nucleon absorbs.
#[derive(Clone, Copy)]
pub struct Frame {
    pub k: Momentum,
    pub nucleon: Momentum,
    pub q: Momentum,
}

impl Frame {
    /// The variables about the boson are written with invariants, so that a crossing angle does not
    /// change them.
    pub fn particle(&self, code: i32, fate: Fate, h: Momentum) -> Particle {
        let Self { k, nucleon, q } = *self;
        let z = nucleon.dot(h) / nucleon.dot(q);

        let h_t = h.transverse(nucleon, q);
        let p_t = (-h_t.square()).max(0.0).sqrt();

        // x_F = 2p_L/W, along the boson in the rest frame of all hadrons.
        let hadrons = nucleon + q;
        let axis = q - hadrons * (q.dot(hadrons) / hadrons.square());
        let p_l = -h.dot(axis) / (-axis.square()).sqrt();
        let x_f = 2.0 * p_l / hadrons.square().sqrt();

        // The Trento convention, Eqs. (16) and (17) of Phys. Rev. D 70 (2004) 117504. In the
        // nucleon's rest frame the determinant is M(k × h)·q, and the root is M|q|.
        let m_times_q = (nucleon.dot(q).powi(2) - nucleon.square() * q.square()).sqrt();
        let sine = determinant([k, h, q, nucleon]) / m_times_q;
        let cosine = -k.transverse(nucleon, q).dot(h_t);

        let [px, py, pz, _] = h.0;
        let across = (px * px + py * py).sqrt();
        let p = (across * across + pz * pz).sqrt();
        Particle {
            code,
            has_decayed: fate == Fate::Decayed,
            momentum: h,
            variables: [z, p_t, x_f, sine.atan2(cosine), p, (pz / across).asinh()],
        }
    }
}

/// The determinant whose rows are these momenta, each as p_x, p_y, p_z and E.
fn determinant(rows: [Momentum; 4]) -> f64 {
    let [a, b, c, d] = rows.map(|row| row.0);
    let upper = |i: usize, j: usize| a[i] * b[j] - a[j] * b[i];
    let lower = |i: usize, j: usize| c[i] * d[j] - c[j] * d[i];
    upper(0, 1) * lower(2, 3) - upper(0, 2) * lower(1, 3)
        + upper(0, 3) * lower(1, 2)
        + upper(1, 2) * lower(0, 3)
        - upper(1, 3) * lower(0, 2)
        + upper(2, 3) * lower(0, 1)
}
