use super::*;
use crate::testing::{Random, shared_table};
use std::f64::consts::TAU;

struct Point {
    y: f64,
    q2: f64,
    xp: f64,
    zq: f64,
    mass: f64,
}

/// Seeded points all over the phase space of a heavy pair.
fn points() -> impl Iterator<Item = Point> {
    let mut random = Random::new(3);
    (0..20_000).map(move |_| {
        let (mass, q2) = (random.uniform(1.0, 5.0), random.log_uniform(1e-3, 1e3));
        let s = 4.0 * mass * mass * random.log_uniform(1.0001, 300.0);
        let zq = 0.5 + random.uniform(-0.5, 0.5) * (1.0 - 4.0 * mass * mass / s).sqrt();
        Point {
            y: random.uniform(0.0, 1.0),
            q2,
            xp: q2 / (q2 + s),
            zq,
            mass,
        }
    })
}

fn massive(p: &Point) -> Terms {
    fusion(p.y, p.xp, p.zq, beta(p.q2, p.xp, p.mass))
}

/// (dσ₀, dΔσ₀) of Appendix B, less the Jacobian 1/(ŝ+Q²)². `None` is the Compton process.
fn appendix_b(p: &Point, mass: Option<f64>) -> (f64, f64) {
    let (y, q2, m2) = (p.y, p.q2, mass.unwrap_or(0.0).powi(2));
    let (s, u, t) = (
        q2 * (1.0 - p.xp) / p.xp,
        m2 - q2 * p.zq / p.xp,
        m2 - q2 * (1.0 - p.zq) / p.xp,
    );
    let (plus, minus, w) = (
        (1.0 + (1.0 - y).powi(2)) / 2.0,
        (1.0 - (1.0 - y).powi(2)) / 2.0,
        s + q2,
    );
    if mass.is_none() {
        let pole = (q2 * q2 + u * u) / (s * t);
        let sigma =
            plus * (2.0 - 2.0 * u * q2 / (w * w) - pole) - (1.0 - y) * 4.0 * q2 * u / (w * w);
        return (
            sigma * 2.0 / (3.0 * PI),
            minus * (2.0 * (q2 - u) / w - pole) * 2.0 / (3.0 * PI),
        );
    }
    let (u, t) = (m2 - u, m2 - t);
    let (ut, ratio) = (u * t, (u * u + t * t) / (u * t));
    let transverse = (q2 * q2 + s * s) / (w * w) * ratio
        + 2.0 * m2 / ut * (2.0 * (s - q2) + q2 * w * w / ut)
        - 4.0 * (m2 * w / ut).powi(2);
    let sigma = plus * transverse + (1.0 - y) * 8.0 * q2 * (s / (w * w) - m2 / ut);
    (
        sigma / (4.0 * PI),
        minus * ((q2 - s) / w + 2.0 * m2 * w / ut) * ratio / (4.0 * PI),
    )
}

#[test]
fn appendix_b_is_the_azimuthal_average_of_appendix_a() {
    for p in points() {
        let cases = [
            (compton(p.y, p.xp, p.zq), None),
            (fusion(p.y, p.xp, p.zq, 0.0), Some(0.0)),
            (massive(&p), Some(p.mass)),
        ];
        for (terms, mass) in cases {
            let cosines = (0..5).map(|k| (0.3 + TAU * f64::from(k) / 5.0).cos());
            let sigma: f64 = cosines.clone().map(|c| terms.unpolarized(c) / 5.0).sum();
            let delta: f64 = cosines
                .map(|c| terms.unpolarized(c) * terms.asymmetry(c) / 5.0)
                .sum();
            let expected = appendix_b(&p, mass);
            assert!((sigma - expected.0).abs() < 1e-9 * sigma, "{mass:?}");
            assert!((delta - expected.1).abs() < 1e-9 * sigma, "{mass:?}");
        }
    }
}

#[test]
fn asymmetries_are_bounded_by_one() {
    let mut random = Random::new(4);
    for p in points() {
        let (xp, zq, c) = (
            random.uniform(0.0, 1.0),
            random.uniform(0.0, 1.0),
            random.uniform(0.0, TAU).cos(),
        );
        for terms in [compton(p.y, xp, zq), fusion(p.y, xp, zq, 0.0), massive(&p)] {
            assert!(terms.unpolarized(c) > 0.0 && terms.asymmetry(c).abs() <= 1.0 + 1e-12);
        }
    }
}

#[test]
fn massless_limit_is_the_printed_light_quark_formula() {
    for Point {
        y, q2, xp, zq: z, ..
    } in points().take(2000)
    {
        let (zz, z2, c) = (z * (1.0 - z), z * z + (1.0 - z).powi(2), 0.4);
        let root = 2.0 * ((1.0 - y) * xp * (1.0 - xp) / zz).sqrt() * (1.0 - 2.0 * z);
        let sigma = (1.0 + (1.0 - y).powi(2)) / 2.0 * (xp * xp + (1.0 - xp).powi(2)) * z2 / zz
            + (1.0 - y) * xp * (1.0 - xp) * (8.0 + 4.0 * (2.0 * c * c - 1.0))
            + c * (y - 2.0) * root * (1.0 - 2.0 * xp);
        let delta = (1.0 - (1.0 - y).powi(2)) / 2.0 * (2.0 * xp - 1.0) * z2 / zz + c * y * root;
        assert!((fusion(y, xp, z, beta(q2, xp, 1e-7)).asymmetry(c) - delta / sigma).abs() < 1e-9);
    }
}

#[test]
fn real_photon_asymmetry_runs_from_plus_one_at_threshold_to_minus_one() {
    let (q2, mass) = (1e-10, 1.5);
    let a_ll = |s: f64| fusion(1.0, q2 / s, 0.5, beta(q2, q2 / s, mass)).asymmetry(0.3);
    assert!((a_ll(4.0 * mass * mass) - 1.0).abs() < 1e-9);
    assert!((a_ll(1e9) + 1.0).abs() < 1e-7);
}

#[test]
fn match_dirac_traces() {
    let Some(rows) = shared_table("expected/partonic.txt") else {
        return;
    };
    for row in rows {
        let [y, q2, xp, zq, phi, mass, expected] = row.numbers[..] else {
            panic!("a short row")
        };
        let terms = match row.label.as_str() {
            "allqg" => compton(y, xp, zq),
            _ => fusion(y, xp, zq, beta(q2, xp, mass)),
        };
        assert!(
            (terms.asymmetry(phi.cos()) - expected).abs() < 1e-7,
            "{} {:?}",
            row.label,
            row.numbers
        );
    }
}
