//! What the user asks for of a file of measured points.

use crate::error::{Error, Result};
use crate::quoting::quoted;

/// What to take from a file.
#[derive(Default)]
pub struct Choice {
    /// The start of the asymmetry's name: `a1` or `all`.
    pub quantity: &'static str,
    /// Whether the variable may be another than x.
    pub booked: bool,
    /// The table's number from 1, or a part of its description.
    pub table: Option<String>,
    /// The names that the user gave for these columns.
    pub x: Option<String>,
    pub value: Option<String>,
    pub errors: Option<Vec<String>>,
}

impl Choice {
    /// Takes the columns' names from a text such as `x=z,value=A1p,errors=stat+sys`.
    pub fn with_columns(mut self, columns: &str) -> Result<Self> {
        for part in columns.split(',').filter(|part| !part.trim().is_empty()) {
            let pair = part.split_once('=');
            match pair.map(|(role, name)| (role.trim(), name.trim())) {
                Some(("x", name)) if !name.is_empty() => self.x = Some(name.into()),
                Some(("value", name)) if !name.is_empty() => self.value = Some(name.into()),
                Some(("errors" | "error", names)) => {
                    let names = names.split('+').filter(|name| !name.is_empty());
                    self.errors = Some(names.map(String::from).collect());
                }
                _ => {
                    let message = format!(
                        "--columns has {}, but takes x=NAME, value=NAME and errors=NAME+NAME",
                        quoted(part)
                    );
                    let mend = "Leave out any comma within a name";
                    return Err(Error::argument(message).with_mend(mend));
                }
            }
        }
        Ok(self)
    }
}
