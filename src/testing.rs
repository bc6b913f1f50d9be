//! Helpers for the unit tests.

#[path = "../tests/support/reference_data.rs"]
mod reference_data;

pub use reference_data::{shared, shared_table};

/// A seeded source of test points.
pub struct Random(oorandom::Rand64);

impl Random {
    pub fn new(seed: u128) -> Self {
        Self(oorandom::Rand64::new(seed))
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.rand_float()
    }

    pub fn log_uniform(&mut self, low: f64, high: f64) -> f64 {
        self.uniform(low.ln(), high.ln()).exp()
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.rand_range(0..count as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// `text` after a few edits of the kinds that break readers.
    pub fn mutate(&mut self, text: &str) -> String {
        const PIECES: [&str; 24] = [
            "",
            "\n",
            " ",
            "-",
            "+",
            ".",
            "0",
            "9",
            "E",
            "D",
            "=",
            ":",
            "[",
            "]",
            "#",
            "\0",
            "é",
            "1e308",
            "-1e308",
            "1e-320",
            "nan",
            "99999999999",
            "---\n",
            "sqrt",
        ];
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..=self.below(3) {
            let start = self.below(bytes.len() + 1);
            let end = (start + self.pick(&[0, 0, 1, 1, 2, 5, 14, 80, 4000])).min(bytes.len());
            let copied = bytes[start..end].repeat(2);
            let piece = if self.below(8) == 0 {
                &copied[..]
            } else {
                self.pick(&PIECES).as_bytes()
            };
            bytes.splice(start..end, piece.iter().copied());
        }
        crate::files::text::decode(&bytes)
    }
}

/// How many inputs a fuzzing test tries: `usual`, or POLDIS_FUZZ times as many.
pub fn fuzz_rounds(usual: usize) -> usize {
    usual * crate::files::text::variable("POLDIS_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}
