//! HEPData's YAML: one table, or several as documents of one file.

use super::names;
use super::table::{
    COLUMN_LIMIT, ErrorSource, Measurement, Shift, TextCell, Variable, check_count,
};
use super::yaml::{self, YamlNode};
use crate::error::{Error, Result};
use crate::quoting::quoted;
use std::path::Path;
use std::rc::Rc;

pub fn is_one(content: &str) -> bool {
    content.contains("dependent_variables:") || content.contains("dependent_variables\":")
}

/// Reads tables from the nodes of the file at this path, which its messages name.
struct YamlReader<'a>(&'a Path);

impl YamlReader<'_> {
    fn fault(&self, node: &YamlNode, message: impl std::fmt::Display) -> Error {
        Error::at_line(self.0, node.line, message)
    }

    /// The list under `key`. An absent list is empty.
    fn list<'n>(&self, node: &'n YamlNode, key: &str) -> Result<&'n [Rc<YamlNode>]> {
        node.get(key).map_or(Ok(&[]), |list| {
            list.list()
                .ok_or_else(|| self.fault(list, format!("{key} must be a list")))
        })
    }

    /// The single value under `key`. An absent value is blank.
    fn cell(&self, node: &YamlNode, key: &str) -> Result<TextCell> {
        let Some(value) = node.get(key) else {
            return Ok(TextCell {
                line: node.line,
                text: String::new(),
            });
        };
        let text = value
            .text()
            .ok_or_else(|| self.fault(value, format!("{key} must be a single value")))?;
        Ok(TextCell {
            line: value.line,
            text: text.trim().into(),
        })
    }

    /// Refuses a misspelt key, whose numbers would be lost.
    fn only(&self, node: &YamlNode, keys: &[&str]) -> Result<()> {
        let mut present = node.entries().map(|(key, _)| key).peekable();
        let stray = match present.peek() {
            Some(_) => present.find(|key| !keys.contains(key)),
            None => Some(node.text().unwrap_or("")),
        };
        let Some(stray) = stray.map(quoted) else {
            return Ok(());
        };
        let message = format!("{stray} stands where one of {} belongs", keys.join(", "));
        Err(self.fault(node, message))
    }

    /// The node's name with its unit, as in the CSV files.
    fn name(&self, node: &YamlNode) -> Result<String> {
        let name = self.cell(node, "name")?.text;
        let unit = self.cell(node, "units")?.text;
        Ok(if unit.is_empty() {
            name
        } else {
            format!("{name} [{unit}]")
        })
    }

    fn header(&self, node: &YamlNode) -> Result<String> {
        let absent = || self.fault(node, "this variable has no header");
        self.name(node.get("header").ok_or_else(absent)?)
    }

    fn column(&self, rows: &[Rc<YamlNode>], key: &str) -> Result<Vec<TextCell>> {
        rows.iter().map(|row| self.cell(row, key)).collect()
    }

    fn variable(&self, node: &YamlNode) -> Result<Variable> {
        let rows = self.list(node, "values")?;
        rows.iter()
            .try_for_each(|row| self.only(row, &["value", "low", "high"]))?;
        let has_bins = rows.iter().any(|row| row.get("low").is_some());
        let edges = if has_bins {
            [self.column(rows, "low")?, self.column(rows, "high")?]
        } else {
            Default::default()
        };
        Ok(Variable {
            name: self.header(node)?,
            values: self.column(rows, "value")?,
            edges,
        })
    }

    fn errors(&self, rows: &[Rc<YamlNode>]) -> Result<Vec<ErrorSource>> {
        let mut sources = Vec::<ErrorSource>::new();
        for (row, node) in rows.iter().enumerate() {
            for error in self.list(node, "errors")? {
                self.only(error, &["symerror", "asymerror", "label"])?;
                let has_both =
                    |sides: &YamlNode| sides.get("plus").and(sides.get("minus")).is_some();
                let (plus, minus) = match (error.get("symerror"), error.get("asymerror")) {
                    (Some(_), None) => (self.cell(error, "symerror")?, None),
                    (None, Some(sides)) if has_both(sides) => {
                        (self.cell(sides, "plus")?, Some(self.cell(sides, "minus")?))
                    }
                    _ => {
                        let rule = "an error has either symerror, or asymerror with plus and minus";
                        return Err(self.fault(error, rule));
                    }
                };
                let shift = Shift { row, plus, minus };
                let mut name = self.cell(error, "label")?.text;
                if name.is_empty() {
                    name = "error".into();
                }
                match sources.iter().position(|source| source.name == name) {
                    Some(known) => sources[known].shifts.push(shift),
                    None if sources.len() == COLUMN_LIMIT => {
                        let message = format!("the limit is {COLUMN_LIMIT} sources of error");
                        return Err(self.fault(error, message));
                    }
                    None => sources.push(ErrorSource {
                        kind: names::kind(&name),
                        name,
                        shifts: vec![shift],
                    }),
                }
            }
        }
        Ok(sources)
    }

    fn table(
        &self,
        node: &YamlNode,
        title: &str,
        variables: &Rc<[Variable]>,
    ) -> Result<Measurement> {
        let name = self.header(node)?;
        let rows = self.list(node, "values")?;
        rows.iter()
            .try_for_each(|row| self.only(row, &["value", "errors"]))?;
        let count = rows.len();
        if let Some(variable) = variables.iter().find(|v| v.values.len() != count) {
            let [ours, theirs] = [&name, &variable.name].map(|name| quoted(name));
            let their_count = variable.values.len();
            let message = format!("{ours} has {count} values, but {theirs} has {their_count}");
            return Err(self.fault(node, message));
        }
        let mut remarks = Vec::from_iter((!title.is_empty()).then(|| names::shortened(title)));
        for qualifier in self.list(node, "qualifiers")? {
            let subject = self.name(qualifier)?;
            let value = self.cell(qualifier, "value")?.text;
            remarks.push(format!("{subject} = {value}"));
        }
        Ok(Measurement {
            remarks,
            variables: variables.clone(),
            name,
            values: self.column(rows, "value")?,
            errors: self.errors(rows)?,
            others: Vec::new(),
        })
    }
}

pub fn tables(path: &Path, content: &str) -> Result<Vec<Measurement>> {
    let reader = YamlReader(path);
    let mut tables = Vec::new();
    for document in yaml::documents(path, content)? {
        let nodes = reader.list(&document, "independent_variables")?;
        let variables = nodes.iter().map(|node| reader.variable(node));
        let variables = variables.collect::<Result<Rc<[_]>>>()?;
        let title = reader.cell(&document, "name")?.text;
        for quantity in reader.list(&document, "dependent_variables")? {
            tables.push(reader.table(quantity, &title, &variables)?);
            check_count(path, &tables)?;
        }
    }
    Ok(tables)
}
