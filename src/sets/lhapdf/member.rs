//! Reads one member's file.

use super::knots::{Knots, Subgrid};
use crate::error::{Error, Result};
use crate::files::text;
use crate::physics::flavours::Flavours;
use crate::quoting::quoted;
use std::path::Path;

/// Published members have up to a few MiB.
const SIZE_LIMIT: u64 = 64 * text::MIB;
/// In all subgrids together. Published members have about ten thousand.
const NODE_LIMIT: usize = 1_000_000;
/// Gluons at x = 1e-9 reach 1e5.
const VALUE_LIMIT: f64 = 1e15;

pub struct Member {
    pub knots: Knots,
    /// By node. A flavour that the file lacks is zero.
    pub values: Vec<Flavours>,
}

/// The lines of a file, and the number of the one last taken.
struct Reader<'a, I: Iterator> {
    path: &'a Path,
    lines: std::iter::Peekable<I>,
    number: usize,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> Reader<'a, I> {
    fn fault(&self, message: impl std::fmt::Display) -> Error {
        Error::at_line(self.path, self.number, message)
    }

    fn line(&mut self) -> Result<&'a str> {
        let (number, line) =
            self.lines.next().ok_or_else(|| self.fault("the file ends here, before its closing ---"))?;
        self.number = number;
        Ok(line.trim())
    }

    fn numbers(&mut self, numbers: &mut Vec<f64>) -> Result<()> {
        numbers.clear();
        for word in self.line()?.split_ascii_whitespace() {
            let value = text::number(word).filter(|v| v.abs() < VALUE_LIMIT);
            numbers.push(value.ok_or_else(|| self.fault(format!("{} stands where a number belongs", quoted(word))))?);
        }
        Ok(())
    }

    /// Appends one subgrid's nodes to `values`.
    fn subgrid(&mut self, values: &mut Vec<Flavours>, below: Option<&Subgrid>) -> Result<Subgrid> {
        let (mut x, mut q, mut codes, mut row) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        self.numbers(&mut x)?;
        self.numbers(&mut q)?;
        let (count, physical) =
            (x.len() * q.len(), x.iter().all(|x| (1e-30..1.001).contains(x)) && q.iter().all(|&q| q > 1e-6));
        let subgrid = Subgrid::new(x, &q, values.len());
        if !(physical && subgrid.is_ascending() && below.is_none_or(|below| subgrid.continues(below))) {
            return Err(self.fault("this line and the one before must list ascending knots in Q and in x, with Q continuing the last subgrid"));
        }
        if values.len() + count > NODE_LIMIT {
            return Err(self.fault(format!("the grid has more than the {NODE_LIMIT} nodes allowed")));
        }
        self.numbers(&mut codes)?;
        // Other particles, such as the photon, are not struck and are left out.
        let flavour = |&code: &f64| if code == 21.0 { Some(0) } else { (code.abs() <= 6.0).then_some(code as i32) };
        let flavours: Vec<Option<i32>> = codes.iter().map(flavour).collect();
        let repeated = (-6..=6).any(|wanted| flavours.iter().filter(|&&f| f == Some(wanted)).count() > 1);
        if repeated || codes.iter().any(|code| code.fract() != 0.0) {
            return Err(self.fault("this line must list distinct PDG codes"));
        }
        for _ in 0..count {
            self.numbers(&mut row)?;
            if row.len() != codes.len() {
                return Err(self.fault(format!("{} numbers for {} flavours", row.len(), codes.len())));
            }
            let mut xf = Flavours::default();
            flavours.iter().zip(&row).filter_map(|(&f, &value)| Some((f?, value))).for_each(|(f, value)| xf[f] = value);
            values.push(xf);
        }
        if self.line()? != "---" {
            return Err(self.fault(format!("--- belongs here, after the subgrid's {count} rows")));
        }
        Ok(subgrid)
    }
}

impl Member {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(path, &text::read(path, SIZE_LIMIT)?)
    }

    pub fn parse(path: &Path, content: &str) -> Result<Self> {
        let lines = text::lines(content).filter(|(_, line)| !line.trim_start().starts_with('#'));
        let mut reader = Reader { path, lines: lines.peekable(), number: 1 };
        while reader.line()? != "---" {}
        let (mut subgrids, mut values) = (Vec::new(), Vec::new());
        while subgrids.is_empty() || reader.lines.peek().is_some() {
            subgrids.push(reader.subgrid(&mut values, subgrids.last())?);
        }
        Ok(Self { knots: Knots(subgrids), values })
    }

    pub fn fingerprint(&self) -> u64 {
        let kinks = self.knots.kinks();
        text::fingerprint_of(kinks.x.into_iter().chain(kinks.q2).chain(self.values.iter().flat_map(|xf| xf.0)))
    }
}
