//! The library's choices as flags.

use crate::Options;
use crate::error::Result;
use crate::weigher::Dialect;
use crate::weigher::choices::{CHOICES, Choice, Scope};
use clap::{Arg, ArgMatches, Command};
use std::marker::PhantomData;

/// Which of the choices a subcommand has.
pub trait Purpose {
    /// Whether it obeys the choices' variables too, as a job does.
    const OBEYS_VARIABLES: bool = true;

    fn has(choice: &Choice) -> bool;
}

pub struct Weighing;
pub struct Predicting;
pub struct Merging;
pub struct Generating;

impl Purpose for Weighing {
    fn has(choice: &Choice) -> bool {
        choice.scope != Scope::Library
    }
}

impl Purpose for Predicting {
    fn has(choice: &Choice) -> bool {
        matches!(choice.scope, Scope::Weights | Scope::Both)
    }
}

impl Purpose for Merging {
    const OBEYS_VARIABLES: bool = false;

    fn has(choice: &Choice) -> bool {
        choice.scope.acts_on_runs()
    }
}

impl Purpose for Generating {
    fn has(choice: &Choice) -> bool {
        crate::generator::run::KEYWORDS.contains(&choice.keyword)
    }
}

/// The keyword and the value of each flag that is given.
pub struct Flags<P>(Vec<(&'static str, String)>, PhantomData<P>);

impl<P: Purpose> Flags<P> {
    fn choices() -> impl Iterator<Item = &'static Choice> {
        CHOICES.iter().filter(|choice| P::has(choice))
    }

    fn flag(choice: &Choice) -> Arg {
        let mut help = format!("{}. It takes {}", choice.meaning, choice.values);
        if let Some(variable) = choice.variable().filter(|_| P::OBEYS_VARIABLES) {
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

    /// What the flags say.
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        // An empty value, such as that of an unset shell variable, leaves the flag out.
        for (keyword, value) in self.0.iter().filter(|(_, value)| !value.trim().is_empty()) {
            options.set(keyword, value)?;
        }
        if P::OBEYS_VARIABLES {
            options.obey(crate::files::text::variable)?;
        }
        Ok(options)
    }
}

impl<P: Purpose> clap::Args for Flags<P> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::choices().map(Self::flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<P: Purpose> clap::FromArgMatches for Flags<P> {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |choice: &Choice| {
            let value = matches.get_one::<String>(choice.keyword)?;
            Some((choice.keyword, value.clone()))
        };
        Ok(Self(
            Self::choices().filter_map(given).collect(),
            PhantomData,
        ))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
