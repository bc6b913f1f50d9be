//! LEPTO's grid of the chances of first-order events, /LGRID/.
//!
//! The grid is coarse, and misses the true chance by about 1%. At a collider's lowest x few events
//! stay at leading order, so that miss would move the mean weight of the scheme `matched` by 5%.

use super::blocks::Leptou;
use crate::math::{lerp, locate};
use std::cell::Cell;

const X_NODES: usize = 31;
const W_NODES: usize = 21;

/// A value at each node, by W or y and then by x.
type Plane = [[Cell<f32>; X_NODES]; W_NODES];

#[repr(C)]
pub struct Lgrid {
    /// How many nodes of x, and of W or y, are in use.
    counts: [Cell<i32>; 2],
    x: [Cell<f32>; X_NODES],
    w_or_y: [Cell<f32>; W_NODES],
    /// The chances over α_s. With fixed beams only the first plane is in use.
    compton: [Plane; 3],
    fusion: [Plane; 2],
    _maxima: [Plane; 5],
    z_cut: Plane,
    _cross_section: Plane,
    planes: Cell<i32>,
}

/// LST(19) for the default grid, which LEPTO uses only in cells whose corners have the same cut.
const AUTOMATIC: i32 = -10;
/// From this LST(19) on, as with the default, the grid is in y and not in W.
const IN_Y: i32 = 10;

/// The cell of a value among the first `count` nodes, and how far through that cell it lies.
fn place<const N: usize>(
    nodes: &[Cell<f32>; N],
    count: &Cell<i32>,
    value: f64,
) -> Option<(usize, f64)> {
    let nodes = nodes.each_ref().map(|node| f64::from(node.get()));
    let used = nodes.get(..usize::try_from(count.get()).ok()?)?;
    let (cell, fraction) = (used.len() > 1).then(|| locate(used, value))?;
    Some((cell, fraction.clamp(0.0, 1.0)))
}

impl Lgrid {
    /// The chance with which LEPTO tried a first-order subprocess in its latest event, if it took
    /// that from the grid.
    pub fn chance(&self, leptou: &Leptou) -> Option<f64> {
        let lst19 = leptou.lst(19).get();
        let second = match lst19 {
            _ if self.planes.get() != 1 => return None,
            AUTOMATIC | IN_Y.. => leptou.y.get(),
            1.. => leptou.w2.get().sqrt(),
            _ => return None,
        };
        let (column, along_x) = place(&self.x, &self.counts[0], leptou.x.get().into())?;
        let (row, along_second) = place(&self.w_or_y, &self.counts[1], second.into())?;
        let corners = |plane: &Plane| {
            [row, row + 1].map(|row| [column, column + 1].map(|k| f64::from(plane[row][k].get())))
        };
        let cuts = corners(&self.z_cut);
        if lst19 == AUTOMATIC && cuts != [[cuts[0][0]; 2]; 2] {
            return None;
        }
        let between = |plane: &Plane| {
            let [lower, upper] = corners(plane).map(|[left, right]| lerp(left, right, along_x));
            lerp(lower, upper, along_second)
        };
        let chance = leptou.parl(25) * (between(&self.compton[0]) + between(&self.fusion[0]));
        (chance > 0.0).then(|| chance.min(1.0))
    }
}

#[test]
fn the_block_has_the_size_that_lepto_declares() {
    assert_eq!(size_of::<Lgrid>(), 4 * (2 + 31 + 21 + 31 * 21 * 12 + 1));
}

#[test]
fn the_chance_is_bilinear_in_cells_with_one_cut() {
    let plane = |value: fn(f32, f32) -> f32| -> Plane {
        std::array::from_fn(|row| std::array::from_fn(|k| value(k as f32, row as f32).into()))
    };
    let grid = Lgrid {
        counts: [3.into(), 2.into()],
        x: std::array::from_fn(|k| (0.25 * k as f32).into()),
        w_or_y: std::array::from_fn(|k| (k as f32).into()),
        compton: std::array::from_fn(|_| plane(|x, _| 0.4 * x)),
        fusion: std::array::from_fn(|_| plane(|x, y| 1.6 * x * y)),
        _maxima: Default::default(),
        z_cut: plane(|x, _| if x < 2.0 { 0.04 } else { 0.1 }),
        _cross_section: Default::default(),
        planes: 1.into(),
    };
    let leptou = Leptou::zeros();
    leptou.set_parl(25, 0.25);
    leptou.y.set(0.25);
    let chance = |lst19, x| {
        leptou.lst(19).set(lst19);
        leptou.x.set(x);
        grid.chance(&leptou)
    };
    assert!((chance(AUTOMATIC, 0.125).unwrap() - 0.1).abs() < 1e-7);
    assert!((chance(IN_Y, 0.375).unwrap() - 0.3).abs() < 1e-7);
    assert_eq!([chance(AUTOMATIC, 0.375), chance(-1, 0.125)], [None; 2]);
}
