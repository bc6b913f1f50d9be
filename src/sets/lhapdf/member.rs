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
/// The most nodes in all subgrids together. Published members have about ten thousand.
const NODE_LIMIT: usize = 1_000_000;
const CODE_LIMIT: usize = 1000;
/// The gluon's PDG code.
const GLUON: f64 = 21.0;
/// Gluons at x = 1e-9 reach 1e5.
const VALUE_LIMIT: f64 = 1e15;

pub struct Member {
    pub knots: Knots,
    /// x·f at each node. A flavour that the file lacks is zero.
    pub values: Vec<Flavours>,
    /// The PDG codes that every subgrid has, with 0 for the gluon.
    pub codes: Vec<i32>,
}

/// The lines of a file, and the number of the one last taken.
struct MemberReader<'a, I: Iterator> {
    path: &'a Path,
    lines: std::iter::Peekable<I>,
    number: usize,
    member: Member,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> MemberReader<'a, I> {
    fn fault(&self, message: impl std::fmt::Display) -> Error {
        Error::at_line(self.path, self.number, message)
    }

    fn line(&mut self) -> Result<&'a str> {
        let Some((number, line)) = self.lines.next() else {
            return Err(self.fault("the file ends here, before its closing ---"));
        };
        self.number = number;
        Ok(line.trim())
    }

    fn numbers(&mut self, numbers: &mut Vec<f64>) -> Result<()> {
        numbers.clear();
        let mut rest = self.line()?;
        while !rest.is_empty() {
            let start = rest;
            let value = text::take_number(&mut rest).or_else(|| {
                let word = start.split_ascii_whitespace().next()?;
                rest = &start[word.len()..];
                text::number(word)
            });
            let Some(value) = value.filter(|v| v.abs() < VALUE_LIMIT) else {
                let word = quoted(&start[..start.len() - rest.len()]);
                return Err(self.fault(format!("{word} stands where a number belongs")));
            };
            numbers.push(value);
            rest = rest.trim_ascii_start();
        }
        Ok(())
    }

    /// Appends what stands between two `---` to the member.
    fn block(&mut self) -> Result<()> {
        let mut x = Vec::new();
        let mut q = Vec::new();
        let mut codes = Vec::new();
        let mut row = Vec::new();
        self.numbers(&mut x)?;
        self.numbers(&mut q)?;
        let start = self.member.values.len();
        let count = x.len() * q.len();
        if start + count > NODE_LIMIT {
            let message = format!("the grid has more than the {NODE_LIMIT} nodes allowed");
            return Err(self.fault(message));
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
            let message = "this line and the one before must list ascending knots in Q and in x, \
                           with Q continuing the last subgrid";
            return Err(self.fault(message));
        }
        self.numbers(&mut codes)?;
        // Other particles, such as the photon, are not struck and are left out.
        let flavour = |&code: &f64| match code {
            GLUON => Some(0),
            _ => (code.abs() <= 6.0).then_some(code as i32),
        };
        let flavours: Vec<Option<i32>> = codes.iter().map(flavour).collect();
        let repeated =
            (-6..=6).any(|wanted| flavours.iter().filter(|&&f| f == Some(wanted)).count() > 1);
        if repeated || codes.len() > CODE_LIMIT || codes.iter().any(|code| code.fract() != 0.0) {
            let message = format!("this line must list distinct PDG codes, at most {CODE_LIMIT}");
            return Err(self.fault(message));
        }
        let listed = codes
            .iter()
            .zip(&flavours)
            .map(|(&code, flavour)| flavour.unwrap_or(code as i32));
        let common = &mut self.member.codes;
        match start {
            0 => *common = listed.collect(),
            _ => common.retain(|&code| listed.clone().any(|other| other == code)),
        }
        self.member.values.reserve(count);
        for _ in 0..count {
            self.numbers(&mut row)?;
            if row.len() != codes.len() {
                let message = format!("{} numbers for {} flavours", row.len(), codes.len());
                return Err(self.fault(message));
            }
            let mut xf = Flavours::default();
            for (&flavour, &value) in flavours.iter().zip(&row) {
                if let Some(flavour) = flavour {
                    xf[flavour] = value;
                }
            }
            self.member.values.push(xf);
        }
        if self.line()? != "---" {
            let message = format!("--- belongs here, after the subgrid's {count} rows");
            return Err(self.fault(message));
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
        let mut reader = MemberReader {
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

    /// This member's values at the nodes of another member.
    pub fn on_knots_of(&self, other: &Self) -> Vec<Flavours> {
        let mut values = vec![Flavours::default(); other.values.len()];
        for (node, stencil) in other.knots.stencils_on(&self.knots) {
            values[node] = self.xf(&stencil);
        }
        values
    }

    pub fn fingerprint(&self) -> u64 {
        let kinks = self.knots.kinks();
        let rule = self.knots.rule;
        // The usual rule adds nothing, as in the results files that exist.
        let rule =
            (rule != Rule::LOG_CUBIC).then_some([rule.logarithmic, rule.cubic].map(f64::from));
        let values = self.values.iter().flat_map(|xf| xf.0);
        let values = values.chain(rule.into_iter().flatten());
        text::fingerprint_of(kinks.x.into_iter().chain(kinks.q2).chain(values))
    }
}
