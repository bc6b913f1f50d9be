//! HEPData's YAML: one table, or several as documents of one file.

use super::names;
use super::table::{COLUMN_LIMIT, Cell, Source, Table, Variable};
use super::yaml::{self, Node};
use crate::error::{Error, Result};
use crate::quoting::quoted;
use std::path::Path;
use std::rc::Rc;

pub fn is_one(content: &str) -> bool {
    content.contains("dependent_variables:") || content.contains("dependent_variables\":")
}

struct Reader<'a>(&'a Path);

impl Reader<'_> {
    fn fault(&self, node: &Node, message: impl std::fmt::Display) -> Error {
        Error::at_line(self.0, node.line, message)
    }

    /// An absent list is empty.
    fn list<'n>(&self, node: &'n Node, key: &str) -> Result<&'n [Rc<Node>]> {
        node.get(key).map_or(Ok(&[]), |list| {
            list.list()
                .ok_or_else(|| self.fault(list, format!("{key} must be a list")))
        })
    }

    /// An absent value is blank.
    fn cell(&self, node: &Node, key: &str) -> Result<Cell> {
        let Some(value) = node.get(key) else {
            return Ok(Cell {
                line: node.line,
                text: String::new(),
            });
        };
        let text = value
            .text()
            .ok_or_else(|| self.fault(value, format!("{key} must be a single value")))?;
        Ok(Cell {
            line: value.line,
            text: text.trim().into(),
        })
    }

    /// Refuses a misspelt key, whose numbers would be lost.
    fn only(&self, node: &Node, keys: &[&str]) -> Result<()> {
        let unknown = node
            .entries()
            .map(|entry| entry.0)
            .find(|key| !keys.contains(key));
        match unknown.or_else(|| {
            node.entries()
                .next()
                .is_none()
                .then(|| node.text().unwrap_or(""))
        }) {
            Some(found) => Err(self.fault(
                node,
                format!(
                    "{} stands where one of {} belongs",
                    quoted(found),
                    keys.join(", ")
                ),
            )),
            None => Ok(()),
        }
    }

    /// With its unit, as in the CSV files.
    fn name(&self, node: &Node) -> Result<String> {
        let (name, unit) = (
            self.cell(node, "name")?.text,
            self.cell(node, "units")?.text,
        );
        Ok(if unit.is_empty() {
            name
        } else {
            format!("{name} [{unit}]")
        })
    }

    fn header(&self, node: &Node) -> Result<String> {
        self.name(
            node.get("header")
                .ok_or_else(|| self.fault(node, "this variable has no header"))?,
        )
    }

    fn column(&self, rows: &[Rc<Node>], key: &str) -> Result<Vec<Cell>> {
        rows.iter().map(|row| self.cell(row, key)).collect()
    }

    fn variable(&self, node: &Node) -> Result<Variable> {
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

    fn errors(&self, rows: &[Rc<Node>]) -> Result<Vec<Source>> {
        let mut sources = Vec::<Source>::new();
        for (row, node) in rows.iter().enumerate() {
            for error in self.list(node, "errors")? {
                self.only(error, &["symerror", "asymerror", "label"])?;
                let shift = match (error.get("symerror"), error.get("asymerror")) {
                    (Some(_), None) => (row, self.cell(error, "symerror")?, None),
                    (None, Some(sides))
                        if sides.get("plus").is_some() && sides.get("minus").is_some() =>
                    {
                        (
                            row,
                            self.cell(sides, "plus")?,
                            Some(self.cell(sides, "minus")?),
                        )
                    }
                    _ => {
                        return Err(self.fault(
                            error,
                            "an error has either symerror, or asymerror with plus and minus",
                        ));
                    }
                };
                let label = self.cell(error, "label")?.text;
                let name = if label.is_empty() {
                    "error".into()
                } else {
                    label
                };
                match sources.iter().position(|source| source.name == name) {
                    Some(known) => sources[known].shifts.push(shift),
                    None if sources.len() == COLUMN_LIMIT => {
                        return Err(self.fault(
                            error,
                            format!("the limit is {COLUMN_LIMIT} sources of error"),
                        ));
                    }
                    None => sources.push(Source {
                        kind: names::kind(&name),
                        name,
                        shifts: vec![shift],
                    }),
                }
            }
        }
        Ok(sources)
    }

    fn table(&self, node: &Node, title: &str, variables: &Rc<[Variable]>) -> Result<Table> {
        let (name, rows) = (self.header(node)?, self.list(node, "values")?);
        rows.iter()
            .try_for_each(|row| self.only(row, &["value", "errors"]))?;
        if let Some(variable) = variables
            .iter()
            .find(|variable| variable.values.len() != rows.len())
        {
            let [ours, theirs] = [&name, &variable.name].map(|name| quoted(name));
            return Err(self.fault(
                node,
                format!(
                    "{ours} has {} values, but {theirs} has {}",
                    rows.len(),
                    variable.values.len()
                ),
            ));
        }
        let mut remarks = Vec::from_iter((!title.is_empty()).then(|| names::shortened(title)));
        for qualifier in self.list(node, "qualifiers")? {
            remarks.push(format!(
                "{} = {}",
                self.name(qualifier)?,
                self.cell(qualifier, "value")?.text
            ));
        }
        let (values, errors) = (self.column(rows, "value")?, self.errors(rows)?);
        Ok(Table {
            remarks,
            variables: variables.clone(),
            name,
            values,
            errors,
            others: Vec::new(),
        })
    }
}

pub fn tables(path: &Path, content: &str) -> Result<Vec<Table>> {
    let (reader, mut tables) = (Reader(path), Vec::new());
    for document in yaml::documents(path, content)? {
        let variables = reader
            .list(&document, "independent_variables")?
            .iter()
            .map(|node| reader.variable(node));
        let (variables, title) = (
            variables.collect::<Result<Rc<[_]>>>()?,
            reader.cell(&document, "name")?.text,
        );
        for quantity in reader.list(&document, "dependent_variables")? {
            tables.push(reader.table(quantity, &title, &variables)?);
            super::check_count(path, &tables)?;
        }
    }
    Ok(tables)
}
