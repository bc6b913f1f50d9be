//! An axis and its ticks.

#[derive(Clone, Copy)]
pub struct Axis {
    pub range: [f64; 2],
    pub logarithmic: bool,
}

pub struct Tick {
    pub at: f64,
    /// A major tick's label, in the markup of [`super::markup::Text::marked`].
    pub label: Option<String>,
}

/// `digits`·10^`power`, in the shortest way that is easily read.
fn label(mut digits: i64, mut power: i32) -> String {
    while digits != 0 && digits % 10 == 0 {
        digits /= 10;
        power += 1;
    }
    let sign = if digits < 0 { "\u{2212}" } else { "" };
    let figures = digits.unsigned_abs().to_string();
    let magnitude = power + figures.len() as i32 - 1;
    match figures.split_at(1) {
        ("0", _) => figures,
        _ if (-4..=4).contains(&magnitude) => format!("{sign}{}", value(digits.abs(), power)),
        ("1", "") => format!("{sign}10^{{{magnitude}}}"),
        (first, "") => format!("{sign}{first}×10^{{{magnitude}}}"),
        (first, rest) => format!("{sign}{first}.{rest}×10^{{{magnitude}}}"),
    }
}

/// The nearest double to `digits`·10^`power`.
fn value(digits: i64, power: i32) -> f64 {
    format!("{digits}e{power}").parse().unwrap_or(f64::NAN)
}

impl Axis {
    /// An axis over this range, or `None` if the range cannot be drawn.
    pub fn new([low, high]: [f64; 2], logarithmic: bool) -> Option<Self> {
        let size = low.abs().max(high.abs());
        let is_sound = (1e-100..1e100).contains(&size)
            && high - low > 1e-9 * size
            && (!logarithmic || low > 1e-100);
        is_sound.then_some(Self {
            range: [low, high],
            logarithmic,
        })
    }

    /// Where `v` lies, from 0 at the axis's start to 1 at its end. It is clamped to stay finite.
    pub fn place(&self, v: f64) -> f64 {
        let [low, high, v] = [self.range[0], self.range[1], v].map(|v| {
            if self.logarithmic {
                v.max(1e-300).ln()
            } else {
                v
            }
        });
        ((v - low) / (high - low)).clamp(-1000.0, 1000.0)
    }

    pub fn holds(&self, v: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.place(v))
    }

    pub fn ticks(&self) -> Vec<Tick> {
        let [low, high] = self.range;
        let mut ticks = if self.logarithmic && high >= 8.0 * low {
            self.by_decades()
        } else {
            self.by_steps()
        };
        ticks.retain(|tick| self.holds(tick.at));
        ticks
    }

    /// Labels at 1, 2 and 5 while there is room for them, and else at powers of ten.
    fn by_decades(&self) -> Vec<Tick> {
        let [low, high] = self.range.map(f64::log10);
        let is_roomy = high - low <= 3.01;
        let stride = ((high - low) / 10.0).ceil() as i32;
        let tick = |(digit, power): (i64, i32)| {
            let label = match (digit, power) {
                (1 | 2 | 5, _) if is_roomy => Some(label(digit, power)),
                (1, 0 | 1) if power % stride == 0 => Some(label(1, power)),
                (1, _) if power % stride == 0 => Some(format!("10^{{{power}}}")),
                _ => None,
            };
            Tick {
                at: value(digit, power),
                label,
            }
        };
        let digits = if stride > 1 { 1..2 } else { 1..10 };
        (low.floor() as i32..=high.ceil() as i32)
            .flat_map(|power| digits.clone().map(move |digit| (digit, power)))
            .map(tick)
            .collect()
    }

    /// Labels at the multiples of 1, 2 or 5 times a power of ten.
    fn by_steps(&self) -> Vec<Tick> {
        let [low, high] = self.range;
        let span = high - low;
        let has_long_labels =
            span < 1e-2 * high.abs().max(low.abs()) || !(1e-3..1e5).contains(&span);
        let most_steps = if has_long_labels { 4.0 } else { 8.0 };
        let power = (span / most_steps).log10().floor() as i32 - 1;
        let fits = |&(step, _): &(i64, i64)| value(step, power) * most_steps >= span * (1.0 - 1e-9);
        // The steps between labels and between ticks, in units of 10^power.
        let (step, minor) = [(10, 2), (20, 5), (50, 10)]
            .into_iter()
            .find(fits)
            .unwrap_or((100, 20));
        let [first, last] = self.range.map(|v| (v / value(minor, power)).round() as i64);
        let tick = |digits: i64| Tick {
            at: value(digits, power),
            label: (digits % step == 0).then(|| label(digits, power)),
        };
        (first..=last).map(|k| tick(k * minor)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    fn labels(range: [f64; 2], logarithmic: bool) -> Vec<String> {
        Axis::new(range, logarithmic)
            .unwrap()
            .ticks()
            .into_iter()
            .filter_map(|tick| tick.label)
            .collect()
    }

    #[test]
    fn labels_suit_the_range() {
        assert_eq!(
            labels([0.003, 0.7], true).join(" "),
            "0.005 0.01 0.02 0.05 0.1 0.2 0.5"
        );
        assert_eq!(
            labels([1e-4, 1.0], true).join(" "),
            "10^{-4} 10^{-3} 10^{-2} 10^{-1} 1"
        );
        assert_eq!(
            labels([0.2, 0.6], true).join(" "),
            "0.2 0.25 0.3 0.35 0.4 0.45 0.5 0.55 0.6"
        );
        assert_eq!(
            labels([-0.23, 0.9], false).join(" "),
            "\u{2212}0.2 0 0.2 0.4 0.6 0.8"
        );
        assert_eq!(
            labels([0.0, 3e-6], false).join(" "),
            "0 10^{-6} 2×10^{-6} 3×10^{-6}"
        );
    }

    #[test]
    fn every_range_has_a_few_labels() {
        let mut random = Random::new(6);
        for _ in 0..3000 {
            let low = random.log_uniform(1e-30, 1e30);
            let (widest, logarithmic) = (random.pick(&[1e3, 1e40]), random.below(2) == 0);
            let range = [low, low * (1.0 + random.log_uniform(1e-8, widest))];
            assert!(
                (1..=11).contains(&labels(range, logarithmic).len()),
                "{range:?} {logarithmic}"
            );
        }
        assert!(
            Axis::new([0.0, 1.0], true).is_none() && Axis::new([-1e308, 1e308], false).is_none()
        );
    }
}
