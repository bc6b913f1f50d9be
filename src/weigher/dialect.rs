//! How each interface spells a choice.
//!
//! A message names a choice by its keyword in backticks, as in "give `target`". That is right as
//! it stands in C, Rust and Python.

use super::choices::Choice;

/// Keywords that only the command and Python have.
const OTHERS: [&str; 12] = [
    "columns",
    "skip_unreadable",
    "cut",
    "bins",
    "hadrons",
    "energies",
    "luminosity",
    "polarizations",
    "dilution",
    "booked",
    "against",
    "subset",
];

#[derive(Clone, Copy)]
pub enum Dialect {
    /// `target_mass`.
    Keywords,
    /// --target-mass.
    Flags,
    /// POLDIS_TARGET_MASS (--target-mass), for a Fortran program and for its results.
    Variables,
}

impl Dialect {
    /// The message, with each choice that it names spelled in this dialect.
    pub fn spell(self, message: impl std::fmt::Display) -> String {
        let message = message.to_string();
        let mut spelled = String::new();
        let mut rest = message.as_str();
        while let Some((before, after)) = rest.split_once('`') {
            let named = after.split_once('`');
            let named = named.and_then(|(keyword, after)| Some((self.name(keyword)?, after)));
            let (name, after) = named.unwrap_or(("`".into(), after));
            spelled += &format!("{before}{name}");
            rest = after;
        }
        spelled + rest
    }

    fn name(self, keyword: &str) -> Option<String> {
        let variable = match Choice::find(keyword) {
            Ok(choice) if choice.keyword == keyword => choice.variable(),
            _ => OTHERS.contains(&keyword).then_some(None)?,
        };
        let dashes = if keyword.len() == 1 { "-" } else { "--" };
        let flag = format!("{dashes}{}", keyword.replace('_', "-"));
        match (self, variable) {
            (Self::Keywords, _) => None,
            (Self::Variables, Some(variable)) => Some(format!("{variable} ({flag})")),
            _ => Some(flag),
        }
    }
}
