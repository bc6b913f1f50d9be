//! Numerical tools that know no physics.

pub mod cache;
pub mod elementary;
pub mod lattice;
pub mod patches;
pub mod quadrature;
pub mod rows;
pub mod simd;
pub mod special;

pub use rows::add_scaled;

/// The cell of the ascending `nodes` that holds `v`, and the fraction of the way through it.
/// Outside the nodes this is the nearest cell, with a fraction below 0 or above 1.
pub fn locate(nodes: &[f64], v: f64) -> (usize, f64) {
    let cell = nodes
        .partition_point(|&node| node <= v)
        .clamp(1, nodes.len() - 1)
        - 1;
    (cell, (v - nodes[cell]) / (nodes[cell + 1] - nodes[cell]))
}

/// The point a fraction `t` of the way from `a` to `b`.
pub fn lerp(a: f64, b: f64, t: f64) -> f64 {
    a + t * (b - a)
}

/// `count` points from `first` to `last`, evenly spaced in the logarithm.
pub fn geometric(first: f64, last: f64, count: usize) -> Vec<f64> {
    let point = |i: usize| first * (last / first).powf(i as f64 / (count - 1) as f64);
    (0..count - 1).map(point).chain([last]).collect()
}
