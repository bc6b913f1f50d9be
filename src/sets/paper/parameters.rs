//! What a parameter file means: inputs, and how to evolve them. See `docs/parameter-files.md`.

use super::card::{Card, Entry, Section};
use super::grid::{Family, Nodes, PolarizedGrid};
use crate::error::{Error, Result};
use crate::quoting::quoted;
use crate::sets::evolution::{Coupling, Evolution, Inputs, Kernels, Running, Shape, Solution};
use crate::sets::identity::{Identity, Origin};
use num_complex::Complex64;
use std::path::Path;

/// Terms in one density, after products are multiplied out. GRSV has four.
const MAX_TERMS: usize = 64;
const EVOLUTION_KEYS: [&str; 9] = [
    "name",
    "order",
    "coupling",
    "solution",
    "flavours",
    "kernel_flavours",
    "q2_input",
    "lambda",
    "thresholds",
];
const POLARIZED_KEYS: [&str; 6] = [
    "caveat",
    "partner",
    "kernels",
    "nodes",
    "q2_range",
    "light_sea",
];

pub struct Parameters {
    pub identity: Identity,
    pub evolution: Evolution,
    pub subsets: Vec<String>,
    pub inputs: Vec<Inputs>,
}

pub struct PolarizedParameters {
    pub common: Parameters,
    /// PDFLIB's 1000·group + set.
    pub partner: i32,
    pub nodes: Nodes,
    /// Whether Δū and Δd̄ are both replaced by their mean, as in GRSV's grids.
    average_light_sea: bool,
}

impl Parameters {
    pub fn unpolarized(path: &Path, text: &str) -> Result<Self> {
        let card = Card::parse(path, text)?;
        card.head.allow_only(&EVOLUTION_KEYS)?;
        Self::read(&card, Kernels::Unpolarized, f64::INFINITY)
    }

    /// `lowest_q2` is the lowest node to which the inputs will be evolved.
    fn read(card: &Card, kernels: Kernels, lowest_q2: f64) -> Result<Self> {
        let evolution = evolution(&card.head, kernels, lowest_q2)?;
        let mut shapes = Vec::new();
        let mut subsets = Vec::new();
        let mut inputs = Vec::new();
        for section in &card.sections {
            let title = section.title;
            match title.key.split_once(char::is_whitespace) {
                None if title.key == "shapes" && shapes.is_empty() => {
                    for entry in &section.entries {
                        shapes.push((entry.key, shape(entry, &shapes)?));
                    }
                }
                Some(("subset", _)) if subsets.len() == 3 => {
                    return Err(title.error("POLPAR has room for three subsets only"));
                }
                Some(("subset", name)) => {
                    subsets.push(name.trim().to_owned());
                    let with_charm = evolution.coupling.light_flavours > 3;
                    inputs.push(subset(section, &shapes, with_charm)?);
                }
                _ => return Err(title.error("a section is [subset NAME], or the one [shapes]")),
            }
        }
        if subsets.is_empty() {
            let message = "the file has no [subset NAME] section";
            return Err(card.head.title.error(message));
        }
        let caveat = card.head.get("caveat").map(|entry| entry.value.to_owned());
        let identity = Identity {
            fingerprint: card.fingerprint,
            caveats: Vec::from_iter(caveat),
            ..Identity::named(card.head.require("name")?.value, Origin::BuiltIn)
        };
        Ok(Self {
            identity,
            evolution,
            subsets,
            inputs,
        })
    }
}

impl PolarizedParameters {
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let card = Card::parse(path, text)?;
        let head = &card.head;
        // The grids hold three flavours, so the keys that would add more are not allowed.
        let light = EVOLUTION_KEYS
            .into_iter()
            .filter(|key| !key.ends_with("flavours"));
        head.allow_only(&light.chain(POLARIZED_KEYS).collect::<Vec<_>>())?;
        let mut nodes =
            Nodes::of(head.choice("nodes", &[("GS", Family::Gs), ("GRSV", Family::Grsv)])?);
        if let Some(entry) = head.get("q2_range") {
            match entry.numbers()?[..] {
                [low, high] if low >= 0.1 && high >= 2.0 * low && high <= 1e9 => {
                    nodes.respace_q2(low, high)
                }
                _ => {
                    let message = "q2_range needs two scales between 0.1 and 1e9, the second at \
                                   least twice the first";
                    return Err(entry.error(message));
                }
            }
        }
        let kernels = head.choice(
            "kernels",
            &[("standard", Kernels::Polarized), ("GS-96", Kernels::Gs96)],
        )?;
        Ok(Self {
            common: Parameters::read(&card, kernels, nodes.q2[0])?,
            partner: head.require("partner")?.choice(&[
                ("5005", 5005),
                ("5006", 5006),
                ("5012", 5012),
                ("3039", 3039),
                ("1010", 1010),
            ])?,
            average_light_sea: head
                .choice("light_sea", &[("separate", false), ("averaged", true)])?,
            nodes,
        })
    }

    /// Evolves the inputs onto the nodes.
    pub fn grid(&self, path: &Path) -> Result<PolarizedGrid> {
        let Parameters {
            evolution, inputs, ..
        } = &self.common;
        let table = evolution.tabulate(inputs, &self.nodes.x, &self.nodes.q2);
        let partons = table.iter().flatten().flatten();
        let mut densities = partons.flat_map(|&p| <[f64; 8]>::from(p));
        if !densities.all(|v| v.abs() < 1e6) {
            return Err(Error::file(
                path,
                "the evolved densities exceed 1e6. Check the inputs, q2_input and lambda",
            ));
        }
        let reduced = |subset: usize, ix: usize, iq: usize| {
            let mut p = table[ix][subset][iq];
            if self.average_light_sea {
                p.ubar = 0.5 * (p.ubar + p.dbar);
                p.dbar = p.ubar;
            }
            self.nodes
                .reduce(ix, [p.uv, p.dv, p.ubar, p.dbar, p.s, p.g])
        };
        let nodes = self.nodes.clone();
        Ok(PolarizedGrid::new(nodes, inputs.len(), reduced))
    }
}

fn evolution(head: &Section, kernels: Kernels, lowest_q2: f64) -> Result<Evolution> {
    let couplings = [("expanded", Running::Expanded), ("exact", Running::Exact)];
    let running = head.choice("coupling", &couplings)?;
    let solutions = [
        ("truncated", Solution::Truncated),
        ("untruncated", Solution::Untruncated),
    ];
    let solution = head.choice("solution", &solutions)?;
    let orders = [
        ("LO", (Running::Leading, Solution::Leading)),
        ("NLO", (running, solution)),
    ];
    let (running, solution) = head.require("order")?.choice(&orders)?;
    let thresholds = match head.get("thresholds") {
        Some(entry) => Some(entry.numbers()?)
            .filter(|t| {
                t.len() <= 3 && t.iter().all(|&q2| q2 > 0.0) && t.is_sorted_by(|a, b| a < b)
            })
            .ok_or_else(|| {
                entry.error("thresholds are up to three positive, ascending values of Q2")
            })?,
        None => Vec::new(),
    };
    let entry = head.require("lambda")?;
    let lambda = entry.numbers()?;
    if lambda.len() != thresholds.len() + 1 || !lambda.iter().all(|l| (0.001..=1.0).contains(l)) {
        let count = thresholds.len() + 1;
        return Err(entry.error(format!(
            "lambda needs {count} value(s) between 0.001 and 1 GeV, one more than there are \
             thresholds"
        )));
    }
    let q2_input = head.require("q2_input")?.number()?;
    let lowest = q2_input.min(lowest_q2);
    for (interval, l) in lambda.iter().enumerate() {
        let start = interval
            .checked_sub(1)
            .map_or(lowest, |below| lowest.max(thresholds[below]));
        if start < 2.0 * l * l {
            return Err(entry.error(format!(
                "lambda = {l} is too large for the scale Q2 = {start}, which must exceed 2 lambda^2"
            )));
        }
    }
    let light_flavours = head.choice("flavours", &[("3", 3), ("4", 4)])?;
    Ok(Evolution {
        kernels,
        solution,
        coupling: Coupling {
            running,
            light_flavours,
            lambda,
            thresholds,
        },
        running_flavours: head.choice("kernel_flavours", &[("fixed", false), ("running", true)])?,
        q2_input,
    })
}

fn subset(section: &Section, shapes: &[(&str, Shape)], with_charm: bool) -> Result<Inputs> {
    let charm_key = if with_charm { &["c"][..] } else { &[] };
    section.allow_only(&[&["uv", "dv", "g", "sea", "ubar", "dbar", "s"], charm_key].concat())?;
    let density = |entry: Entry| {
        let shape = shape(&entry, shapes)?;
        // A steeper rise would put a pole on or beyond the contour of the inversion.
        if shape.leading_power() < -0.5 {
            return Err(entry.error("the density may not rise faster than x^-0.5"));
        }
        Ok(shape)
    };
    let entry = |key| section.get(key).map_or_else(|| section.require("sea"), Ok);
    let sea = |key| density(entry(key)?);
    let charm = if with_charm {
        density(section.require("c")?)?
    } else {
        Shape::default()
    };
    Ok(Inputs {
        uv: density(section.require("uv")?)?,
        dv: density(section.require("dv")?)?,
        sea: [sea("ubar")?, sea("dbar")?, sea("s")?, charm],
        g: density(section.require("g")?)?,
    })
}

/// `0`, or terms joined by ` + `.
fn shape(entry: &Entry, shapes: &[(&str, Shape)]) -> Result<Shape> {
    let mut sum = Shape::default();
    if crate::files::text::number(entry.value) == Some(0.0) {
        return Ok(sum);
    }
    let spaced = entry.value.replace('=', " = ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    for words in words.split(|&word| word == "+") {
        sum = sum.plus(term(entry, words, shapes)?);
        if sum.term_count() > MAX_TERMS {
            return Err(entry.error(format!(
                "multiplied out, this has more than the {MAX_TERMS} terms allowed"
            )));
        }
    }
    Ok(sum)
}

/// norm·x^a (1−x)^b (1 + ρ√x + γx + δx^1.5)·times, or the same with the first moment η.
fn term(entry: &Entry, words: &[&str], shapes: &[(&str, Shape)]) -> Result<Shape> {
    const NAMES: [&str; 8] = ["norm", "eta", "a", "b", "rho", "gamma", "delta", "times"];
    let mut given = [None; 8];
    for triple in words.chunks(3) {
        let (&[_, "=", value], Some(slot)) =
            (triple, NAMES.iter().position(|&name| name == triple[0]))
        else {
            return Err(entry.error(format!(
                "at {}: expected NAME=VALUE, with one of the names {}",
                quoted(triple[0]),
                NAMES.join(", ")
            )));
        };
        if given[slot].replace(value).is_some() {
            return Err(entry.error(format!("{} is given twice in one term", triple[0])));
        }
    }
    let [norm, eta, given_a, given_b, rho, gamma, delta, times] = given;
    let number = |word: Option<&str>| word.map_or(Ok(0.0), |word| entry.number_in(word));
    let a = number(given_a)?;
    let b = number(given_b)?;
    if !(-1.0..=20.0).contains(&a) || !(0.0..=50.0).contains(&b) {
        return Err(entry.error("a must lie between -1 and 20, and b between 0 and 50"));
    }
    let mut shape = Shape::new(a, b, &[1.0, number(rho)?, number(gamma)?, number(delta)?]);
    match times {
        Some(name) => {
            let Some((_, named)) = shapes.iter().find(|shape| shape.0 == name) else {
                return Err(entry.error(format!("no shape {} is defined above", quoted(name))));
            };
            shape = shape.times(named);
        }
        // A line that was cut short must not pass for a flat density.
        None if given_a.is_none() || given_b.is_none() => {
            return Err(entry.error("a term needs both a= and b=, or times="));
        }
        None => {}
    }
    match (norm, eta) {
        (Some(_), None) => Ok(shape.scaled(number(norm)?)),
        (None, Some(_)) if shape.leading_power() > 0.0 => {
            Ok(shape.scaled(number(eta)? / shape.moment(Complex64::ONE).re))
        }
        (None, Some(_)) => {
            Err(entry.error("the first moment eta exists only for a > 0; give norm instead"))
        }
        _ => Err(entry.error("a term needs either norm= or eta=")),
    }
}
