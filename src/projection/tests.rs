use super::window::Window;
use crate::sample::selection::Selection;
use crate::testing::Random;

/// The area in ln x and ln y of random windows, against a count of the cells of a fine grid.
#[test]
fn the_points_cover_their_window() {
    const MASS2: f64 = 0.9383 * 0.9383;
    const CELLS: usize = 700;
    let mut random = Random::new(19);
    let mut open = 0;
    for _ in 0..40 {
        let s = random.log_uniform(10.0, 2e4);
        let mut range = |low: f64, high: f64| {
            let start = random.log_uniform(low, high);
            [start, start * random.log_uniform(3.0, 300.0)]
        };
        let [x, y, q2, w2] = [
            range(1e-3, 0.3),
            range(0.01, 0.3),
            range(0.5, 5.0),
            range(2.0, 20.0),
        ];
        let named = [("x", x), ("y", y), ("q2", q2), ("w2", w2)];
        let cuts = named.map(|(name, [low, high])| format!("{name}={low}:{high}"));
        let window = Window::of(&Selection::parse(&cuts, &[], None).unwrap());
        let area: f64 = window.points(s).map(|point| point.area).sum();

        let step = |[low, high]: [f64; 2]| (high.min(1.0) / low).ln() / CELLS as f64;
        let is_inside = |&cell: &usize| {
            let own_x = x[0] * (step(x) * ((cell / CELLS) as f64 + 0.5)).exp();
            let own_y = y[0] * (step(y) * ((cell % CELLS) as f64 + 0.5)).exp();
            (q2[0]..q2[1]).contains(&(own_x * own_y * s))
                && (w2[0]..w2[1]).contains(&(MASS2 + own_y * s * (1.0 - own_x)))
                && 1.0 - own_y > MASS2 * own_x * own_y / s
        };
        let counted = (0..CELLS * CELLS).filter(is_inside).count() as f64 * step(x) * step(y);
        assert!(
            (area - counted).abs() < 0.01 * counted + 1e-3,
            "{cuts:?} {s}: {area} for {counted}"
        );
        open += usize::from(counted > 0.1);
    }
    assert!(open > 10);
}
