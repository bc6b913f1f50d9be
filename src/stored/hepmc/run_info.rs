//! What a HepMC file says of all its events.

/// The names that generators give to the nominal weight, in any letter case.
const NOMINAL_NAMES: [&str; 5] = ["weight", "default", "nominal", "0", ""];

#[derive(Clone, Default, PartialEq)]
pub struct RunInfo {
    /// The names of the tools that made the file, in lower case.
    pub(super) tools: String,
    /// The place of the nominal weight among an event's weights, from 0.
    pub nominal: usize,
}

impl RunInfo {
    pub fn new<'a>(
        tools: impl IntoIterator<Item = &'a str>,
        weight_names: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        Self {
            tools: Vec::from_iter(tools).join(" ").to_lowercase(),
            nominal: nominal(weight_names),
        }
    }

    /// From the lines W and T that precede the first event of an `Asciiv3` file. They part their
    /// fields by `\|`, and names of weights also by blanks.
    pub(super) fn of_header<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Self {
        let after = |kind| {
            lines
                .clone()
                .filter_map(move |line| line.strip_prefix(kind))
        };
        let tools = after("T ").filter_map(|fields| fields.split("\\|").next());
        let names = after("W ").flat_map(|names| match names.contains("\\|") {
            true => Vec::from_iter(names.split("\\|")),
            false => Vec::from_iter(names.split_ascii_whitespace()),
        });
        Self::new(tools, names)
    }
}

/// The place of the nominal weight. If no name marks it, it is the first.
pub fn nominal<'a>(names: impl IntoIterator<Item = &'a str>) -> usize {
    let is_nominal = |name: &str| (NOMINAL_NAMES.iter()).any(|own| own.eq_ignore_ascii_case(name));
    let mut names = names.into_iter().map(str::trim);
    names.position(is_nominal).unwrap_or(0)
}
