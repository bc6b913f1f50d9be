//! The command's flags as keywords. Its own parser reads them, so the two cannot differ.

use crate::cli::flags::Flags;
use crate::quoting::{printable, quoted};
use clap::{Arg, Args, Command, FromArgMatches};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use std::error::Error;
use std::fmt::Display;

fn parser() -> Command {
    Flags::augment_args(Command::new("poldis").no_binary_name(true))
}

fn argument(flag: &Arg, value: &str) -> PyResult<Option<String>> {
    let keyword = flag.get_id();
    let name = flag
        .get_long()
        .map_or_else(|| format!("-{keyword}"), |long| format!("--{long}"));
    match value {
        _ if flag.get_action().takes_values() => Ok(Some(format!("{name}={value}"))),
        "True" => Ok(Some(name)),
        "False" => Ok(None),
        _ => Err(PyValueError::new_err(format!(
            "{keyword} is {}. Set it to True or False",
            quoted(value)
        ))),
    }
}

/// No environment variable is obeyed: a weigher must be the same on every worker.
pub fn parse(keywords: &[(String, String)]) -> PyResult<Flags> {
    let (mut parser, mut arguments) = (parser().mut_args(|flag| flag.env(None)), Vec::new());
    for (keyword, value) in keywords {
        let Some(flag) = parser
            .get_arguments()
            .find(|flag| flag.get_id() == keyword.as_str())
        else {
            let known: Vec<_> = parser
                .get_arguments()
                .map(|flag| flag.get_id().as_str())
                .collect();
            return Err(PyTypeError::new_err(format!(
                "{} is no keyword; these are: {}",
                quoted(keyword),
                known.join(", ")
            )));
        };
        let argument = argument(flag, value)?;
        // Alone, so that a fault is known to be this keyword's.
        parser
            .clone()
            .try_get_matches_from(&argument)
            .map_err(|error| {
                let cause = error
                    .source()
                    .map_or_else(|| error.kind().to_string(), ToString::to_string);
                PyValueError::new_err(format!("{keyword} is {}: {cause}", quoted(value)))
            })?;
        arguments.extend(argument);
    }
    let flags = parser
        .try_get_matches_from_mut(arguments)
        .and_then(|matches| Flags::from_arg_matches(&matches));
    flags.map_err(|error| PyValueError::new_err(error.to_string()))
}

/// A warning for each variable that the command would obey, and that no keyword overrides.
pub fn idle_variables(keywords: &[(String, String)]) -> Vec<String> {
    let idle = |flag: &Arg| {
        let (variable, keyword) = (flag.get_env()?.to_str()?, flag.get_id());
        let value = crate::files::text::variable(variable)?;
        let text = format!(
            "{variable}={} has no effect in Python. Give it as the keyword {keyword}",
            printable(&value)
        );
        keywords
            .iter()
            .all(|given| keyword != given.0.as_str())
            .then_some(text)
    };
    parser().get_arguments().filter_map(idle).collect()
}

/// A message of the library, with keywords where it names flags and their variables.
pub fn reworded(message: &impl Display) -> String {
    let is_flag = |word: &str| {
        word.trim_start_matches('(')
            .strip_prefix("--")
            .is_some_and(|name| name.starts_with(char::is_lowercase))
    };
    let message = message.to_string();
    let (mut words, mut kept) = (message.split(' ').peekable(), Vec::<String>::new());
    while let Some(word) = words.next() {
        let next = words.peek().copied().unwrap_or_default();
        if word.starts_with("POLDIS_") && next == "or" && words.clone().nth(1).is_some_and(is_flag)
        {
            words.next();
        } else if is_flag(word) {
            let flag = word.trim_start_matches(['(', '-']);
            let (name, rest) = flag.split_at(
                flag.find(|c: char| !c.is_alphanumeric() && c != '-')
                    .unwrap_or(flag.len()),
            );
            let rest = rest
                .strip_prefix(')')
                .filter(|_| word.starts_with('('))
                .unwrap_or(rest);
            kept.push(format!("`{}`{rest}", name.replace('-', "_")));
        } else if !(word.starts_with("POLDIS_") && is_flag(next)) {
            kept.push(word.into());
        }
    }
    kept.join(" ")
}
