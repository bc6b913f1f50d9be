//! Hadrons by their PDG codes: their names and their charges.

/// The hadrons that have a name here. Any other is given by its code.
const NAMES: [(&str, i32); 17] = [
    ("pi+", 211),
    ("pi-", -211),
    ("pi0", 111),
    ("K+", 321),
    ("K-", -321),
    ("K0S", 310),
    ("p", 2212),
    ("pbar", -2212),
    ("n", 2112),
    ("Lambda", 3122),
    ("Lambdabar", -3122),
    ("D0", 421),
    ("D0bar", -421),
    ("D+", 411),
    ("D-", -411),
    ("D*+", 413),
    ("D*-", -413),
];

/// The quarks in a hadron's code. A meson has 0 for the first. `None` for any other particle,
/// which includes diquarks and nuclei.
fn quarks(code: i32) -> Option<[u32; 3]> {
    let size = code.unsigned_abs();
    let digits = [1000, 100, 10].map(|place| size / place % 10);
    let is_hadron =
        size < 10_000_000 && digits[0] <= 5 && digits[1..].iter().all(|q| (1..=5).contains(q));
    is_hadron.then_some(digits)
}

/// A hadron's charge, or `None` if the code is no hadron's.
pub fn charge(code: i32) -> Option<i32> {
    let thirds = |quark: u32| if quark.is_multiple_of(2) { 2 } else { -1 };
    let sum = match quarks(code)? {
        // In a meson with a positive code, a heavier quark of the down type is the antiquark.
        [0, heavier, lighter] if heavier % 2 == 1 => thirds(lighter) - thirds(heavier),
        [0, heavier, lighter] => thirds(heavier) - thirds(lighter),
        three => three.map(thirds).iter().sum(),
    };
    Some(code.signum() * sum / 3)
}

/// A kind of hadron that a user asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Species {
    Code(i32),
    /// Any hadron with a charge of this sign.
    Charged(i32),
}

impl Species {
    /// From a name in any letter case, `h+`, `h-`, or a PDG code.
    pub fn named(name: &str) -> Option<Self> {
        let by_name = NAMES.iter().find(|own| own.0.eq_ignore_ascii_case(name));
        let code = by_name.map(|own| own.1).or(name.parse().ok());
        match name {
            "h+" | "H+" => Some(Self::Charged(1)),
            "h-" | "H-" => Some(Self::Charged(-1)),
            _ => code.filter(|&code| charge(code).is_some()).map(Self::Code),
        }
    }

    /// All that [`Self::named`] takes, in words.
    pub fn known() -> String {
        format!(
            "h+, h-, {}, or a hadron's PDG code",
            NAMES.map(|own| own.0).join(", ")
        )
    }

    pub fn name(self) -> String {
        match self {
            Self::Charged(sign) => if sign > 0 { "h+" } else { "h-" }.into(),
            Self::Code(code) => {
                let named = NAMES.iter().find(|own| own.1 == code);
                named.map_or(code.to_string(), |own| own.0.into())
            }
        }
    }

    /// Whether a particle is one of these. A hadron that is named counts also if it `has_decayed`,
    /// as every D⁰ has.
    pub fn has(self, code: i32, has_decayed: bool) -> bool {
        match self {
            Self::Code(own) => own == code,
            Self::Charged(sign) => {
                !has_decayed && charge(code).is_some_and(|own| own.signum() == sign)
            }
        }
    }
}

#[test]
fn charges_are_those_of_the_particle_tables() {
    let positive = [
        211, 321, 411, 431, 521, 2212, 3222, -3112, -3312, -3334, 4122,
    ];
    let neutral = [111, 130, 310, 311, 421, 443, 511, 2112, 3122];
    for (codes, expected) in [(&positive[..], 1), (&neutral, 0)] {
        for &code in codes {
            assert_eq!(
                [code, -code].map(charge),
                [Some(expected), Some(-expected)],
                "{code}"
            );
        }
    }
    assert_eq!([11, 22, 2, 91, 2101, 1_000_020_030].map(charge), [None; 6]);
}
