//! The library's choices as flags.

use crate::Options;
use crate::error::Result;
use crate::weigher::Dialect;
use crate::weigher::choices::{CHOICES, Choice, Scope};
use clap::{Arg, ArgMatches, Command};

/// The flags of a subcommand that makes weights or predictions, that combines runs, or both.
pub struct Flags<const WEIGHS: bool, const COMBINES: bool>(Vec<(&'static str, String)>);

impl<const WEIGHS: bool, const COMBINES: bool> Flags<WEIGHS, COMBINES> {
    fn choices() -> impl Iterator<Item = &'static Choice> {
        CHOICES.iter().filter(|choice| match choice.scope {
            Scope::Weights => WEIGHS,
            Scope::Runs => COMBINES,
            Scope::Both => true,
            Scope::Library => false,
        })
    }

    fn flag(choice: &Choice) -> Arg {
        let mut help = format!("{}. It takes {}", choice.meaning, choice.values);
        if let Some(variable) = choice.variable().filter(|_| WEIGHS) {
            help += &format!(" [env: {variable}]");
        }
        let flag = Arg::new(choice.keyword).help(Dialect::Flags.spell(help));
        let flag = match choice.keyword.as_bytes() {
            &[letter] => flag.short(char::from(letter)).alias(choice.keyword),
            _ => flag.long(choice.keyword.replace('_', "-")),
        };
        let flag = flag.value_name(choice.placeholder.trim_matches(['[', ']']));
        match choice.placeholder.starts_with('[') {
            true => (flag.num_args(0..=1).require_equals(true)).default_missing_value("on"),
            // Only a list of numbers may start with a hyphen and be no number.
            false if choice.placeholder.contains(',') => flag.allow_hyphen_values(true),
            false => flag.allow_negative_numbers(true),
        }
    }

    /// The keywords of the flags that are given.
    pub fn given(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|(keyword, _)| *keyword)
    }

    /// What the flags say. A subcommand that weighs obeys the variables too, as a job does.
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        // An empty value, such as that of an unset shell variable, leaves the flag out.
        for (keyword, value) in self.0.iter().filter(|(_, value)| !value.trim().is_empty()) {
            options.set(keyword, value)?;
        }
        if WEIGHS {
            options.obey(crate::files::text::variable)?;
        }
        Ok(options)
    }
}

impl<const WEIGHS: bool, const COMBINES: bool> clap::Args for Flags<WEIGHS, COMBINES> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::choices().map(Self::flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const WEIGHS: bool, const COMBINES: bool> clap::FromArgMatches for Flags<WEIGHS, COMBINES> {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |choice: &Choice| {
            let value = matches.get_one::<String>(choice.keyword)?;
            Some((choice.keyword, value.clone()))
        };
        Ok(Self(Self::choices().filter_map(given).collect()))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
