//! Reads one member's file.

use super::knots::{Knots, Rule, Stencil, Subgrid};
use super::metadata;
use crate::error::{Error, Result};
use crate::files::text;
use crate::physics::flavours::Flavours;
use crate::quoting::quoted;
use std::path::Path;

/// Published members have up to a few MiB.
pub const SIZE_LIMIT: u64 = 64 * text::MIB;
/// In all subgrids together. Published members have about ten thousand.
const NODE_LIMIT: usize = 1_000_000;
const CODE_LIMIT: usize = 1000;
/// Gluons at x = 1e-9 reach 1e5.
const VALUE_LIMIT: f64 = 1e15;

pub struct Member {
    pub knots: Knots,
    /// By node. A flavour that the file lacks is zero.
    pub values: Vec<Flavours>,
    /// The PDG codes that every subgrid has, with 0 for the gluon.
    pub codes: Vec<i32>,
}

/// The lines of a file, and the number of the one last taken.
struct Reader<'a, I: Iterator> {
    path: &'a Path,
    lines: std::iter::Peekable<I>,
    number: usize,
    member: Member,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> Reader<'a, I> {
    fn fault(&self, message: impl std::fmt::Display) -> Error {
        Error::at_line(self.path, self.number, message)
    }

    fn line(&mut self) -> Result<&'a str> {
        let (number, line) = self
            .lines
            .next()
            .ok_or_else(|| self.fault("the file ends here, before its closing ---"))?;
        self.number = number;
        Ok(line.trim())
    }

    fn numbers(&mut self, numbers: &mut Vec<f64>) -> Result<()> {
        numbers.clear();
        for word in self.line()?.split_ascii_whitespace() {
            let value = text::number(word).filter(|v| v.abs() < VALUE_LIMIT);
            numbers.push(value.ok_or_else(|| {
                self.fault(format!("{} stands where a number belongs", quoted(word)))
            })?);
        }
        Ok(())
    }

    /// Appends what stands between two `---` to the member.
    fn block(&mut self) -> Result<()> {
        let (mut x, mut q, mut codes, mut row) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        self.numbers(&mut x)?;
        self.numbers(&mut q)?;
        let (start, count) = (self.member.values.len(), x.len() * q.len());
        if start + count > NODE_LIMIT {
            return Err(self.fault(format!(
                "the grid has more than the {NODE_LIMIT} nodes allowed"
            )));
        }
        let mut sound = count > 0
            && x.iter().all(|x| (1e-30..1.001).contains(x))
            && q.iter().all(|&q| q > 1e-6);
        for subgrid in Subgrid::of_block(&x, &q, start) {
            let subgrids = &mut self.member.knots.subgrids;
            sound = sound
                && subgrid.is_ascending()
                && subgrids.last().is_none_or(|below| subgrid.continues(below));
            subgrids.push(subgrid);
        }
        if !sound {
            return Err(self.fault("this line and the one before must list ascending knots in Q and in x, with Q continuing the last subgrid"));
        }
        self.numbers(&mut codes)?;
        // Other particles, such as the photon, are not struck and are left out.
        let flavour = |&code: &f64| {
            if code == 21.0 {
                Some(0)
            } else {
                (code.abs() <= 6.0).then_some(code as i32)
            }
        };
        let flavours: Vec<Option<i32>> = codes.iter().map(flavour).collect();
        let repeated =
            (-6..=6).any(|wanted| flavours.iter().filter(|&&f| f == Some(wanted)).count() > 1);
        if repeated || codes.len() > CODE_LIMIT || codes.iter().any(|code| code.fract() != 0.0) {
            return Err(self.fault(format!(
                "this line must list distinct PDG codes, at most {CODE_LIMIT}"
            )));
        }
        let listed = codes
            .iter()
            .zip(&flavours)
            .map(|(&code, flavour)| flavour.unwrap_or(code as i32));
        match start {
            0 => self.member.codes = listed.collect(),
            _ => self
                .member
                .codes
                .retain(|&code| listed.clone().any(|other| other == code)),
        }
        for _ in 0..count {
            self.numbers(&mut row)?;
            if row.len() != codes.len() {
                return Err(self.fault(format!(
                    "{} numbers for {} flavours",
                    row.len(),
                    codes.len()
                )));
            }
            let mut xf = Flavours::default();
            flavours
                .iter()
                .zip(&row)
                .filter_map(|(&f, &value)| Some((f?, value)))
                .for_each(|(f, value)| xf[f] = value);
            self.member.values.push(xf);
        }
        if self.line()? != "---" {
            return Err(self.fault(format!(
                "--- belongs here, after the subgrid's {count} rows"
            )));
        }
        Ok(())
    }
}

impl Member {
    /// `rule` holds unless the file names its own.
    pub fn read(path: &Path, rule: Rule) -> Result<Self> {
        Self::parse(path, &text::read(path, SIZE_LIMIT)?, rule)
    }

    pub fn parse(path: &Path, content: &str, rule: Rule) -> Result<Self> {
        let own_rule = metadata::value(metadata::head(content), "Interpolator").map(Rule::named);
        let rule = own_rule
            .unwrap_or(Ok(rule))
            .map_err(|message| Error::file(path, message))?;
        let member = Self {
            knots: Knots {
                subgrids: Vec::new(),
                rule,
            },
            values: Vec::new(),
            codes: Vec::new(),
        };
        let lines = text::lines(content).filter(|(_, line)| !line.trim_start().starts_with('#'));
        let mut reader = Reader {
            path,
            lines: lines.peekable(),
            number: 1,
            member,
        };
        while reader.line()? != "---" {}
        while reader.member.values.is_empty() || reader.lines.peek().is_some() {
            reader.block()?;
        }
        Ok(reader.member)
    }

    pub fn xf(&self, stencil: &Stencil) -> Flavours {
        let mut sums = Flavours::default();
        for &(node, weight) in stencil {
            for (sum, value) in sums.0.iter_mut().zip(&self.values[node].0) {
                *sum += weight * value;
            }
        }
        sums
    }

    /// Its values at the nodes of another member.
    pub fn on_knots_of(&self, other: &Self) -> Vec<Flavours> {
        let mut values = vec![Flavours::default(); other.values.len()];
        other
            .knots
            .stencils_on(&self.knots)
            .for_each(|(node, stencil)| values[node] = self.xf(&stencil));
        values
    }

    pub fn fingerprint(&self) -> u64 {
        let (kinks, rule) = (self.knots.kinks(), self.knots.rule);
        // The usual rule adds nothing, as in the results files that exist.
        let rule =
            (rule != Rule::LOG_CUBIC).then_some([rule.logarithmic, rule.cubic].map(f64::from));
        let values = self
            .values
            .iter()
            .flat_map(|xf| xf.0)
            .chain(rule.into_iter().flatten());
        text::fingerprint_of(kinks.x.into_iter().chain(kinks.q2).chain(values))
    }
}
