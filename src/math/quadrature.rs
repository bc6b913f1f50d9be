//! Gauss-Legendre integration.

/// The positive nodes of the 8-point rule on [−1, 1], with their weights.
const GAUSS_8: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

/// Nodes and weights of the 8-point rule on each of `panels` equal parts of [a, b].
pub fn gauss(a: f64, b: f64, panels: usize) -> impl Iterator<Item = (f64, f64)> {
    let half = 0.5 * (b - a) / panels as f64;
    (0..8 * panels).map(move |k| {
        let (node, weight) = GAUSS_8[k % 4];
        let side = if k % 8 < 4 { -node } else { node };
        (a + half * ((2 * (k / 8) + 1) as f64 + side), half * weight)
    })
}

#[test]
fn is_exact_to_degree_15() {
    let integral: f64 = gauss(0.0, 2.0, 1).map(|(x, w)| w * x.powi(15)).sum();
    assert!((integral - 4096.0).abs() < 1e-10);
}
