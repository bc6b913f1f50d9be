//! The cuts, the bins and the hadrons that a user asks for by name.

use super::binned::{Axis, short};
use super::booking::check_axes;
use super::one_run::Sample;
use super::results::Results;
use crate::error::{Error, Result};
use crate::files::text::number;
use crate::physics::hadrons::Species;
use crate::physics::lepto;
use crate::quoting::quoted;

/// The number under which a selection's bins are booked.
pub const BOOKED_ID: i32 = 1;

/// What can be cut on, or binned in.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Eq, Ord)]
pub enum Variable {
    // Bjorken's variables at the hard vertex.
    X,
    Y,
    Q2,
    W2,
    // The same from the final lepton.
    XLepton,
    YLepton,
    Q2Lepton,
    // A hadron's variables about the boson.
    Z,
    Pt,
    Xf,
    PhiH,
    // A hadron's variables in the laboratory.
    P,
    Eta,
}

impl Variable {
    pub const ALL: [(Self, &str); 13] = [
        (Self::X, "x"),
        (Self::Y, "y"),
        (Self::Q2, "q2"),
        (Self::W2, "w2"),
        (Self::XLepton, "x_lepton"),
        (Self::YLepton, "y_lepton"),
        (Self::Q2Lepton, "q2_lepton"),
        (Self::Z, "z"),
        (Self::Pt, "pt"),
        (Self::Xf, "xf"),
        (Self::PhiH, "phi_h"),
        (Self::P, "p"),
        (Self::Eta, "eta"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn is_of_lepton(self) -> bool {
        (Self::XLepton..=Self::Q2Lepton).contains(&self)
    }

    pub fn is_of_hadron(self) -> bool {
        self >= Self::Z
    }
}

/// The value of each [`Variable`], for an event or for one of its hadrons. NaN is unknown.
#[derive(Clone, Copy)]
pub struct Values([f64; Variable::ALL.len()]);

impl Values {
    /// From x, y and Q² at the hard vertex, and those from the final lepton.
    pub fn of_event([x, y, q2]: [f64; 3], of_lepton: [f64; 3]) -> Self {
        let mut values = [f64::NAN; Variable::ALL.len()];
        values[..4].copy_from_slice(&[x, y, q2, lepto::w2(x, q2)]);
        values[Variable::XLepton as usize..][..3].copy_from_slice(&of_lepton);
        Self(values)
    }

    /// The event's values, with a hadron's z, p_T, x_F, φ_h, momentum and pseudorapidity.
    pub fn with_hadron(mut self, of_hadron: [f64; 6]) -> Self {
        self.0[Variable::Z as usize..].copy_from_slice(&of_hadron);
        self
    }

    fn of(&self, variable: Variable) -> f64 {
        self.0[variable as usize]
    }
}

/// A range holds its lower end and not its upper one, so that cuts which meet share no event.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub variable: Variable,
    pub range: [f64; 2],
}

#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub cuts: Vec<Cut>,
    pub bins: Vec<(Variable, Vec<f64>)>,
    /// Each such hadron is an entry. Without any, each event is.
    pub hadrons: Vec<Species>,
}

fn refusal(keyword: &str, text: &str, cause: impl std::fmt::Display) -> Error {
    Error::setting(format!("`{keyword}` is {}: {cause}", quoted(text)))
}

/// The variable before the `=`, and the text after it.
fn named<'a>(keyword: &str, text: &'a str, form: &str) -> Result<(Variable, &'a str)> {
    let malformed = || refusal(keyword, text, format_args!("write it as {form}"));
    let (name, rest) = text.split_once('=').ok_or_else(malformed)?;
    let mut known = Variable::ALL.into_iter();
    let (variable, _) = known
        .find(|own| own.1.eq_ignore_ascii_case(name.trim()))
        .ok_or_else(|| {
            let known = Variable::ALL.map(|own| own.1).join(", ");
            refusal(
                keyword,
                text,
                format_args!("there is no such variable. These are: {known}"),
            )
        })?;
    Ok((variable, rest))
}

impl Cut {
    fn parse(text: &str) -> Result<Self> {
        const FORM: &str = "NAME=LOW:HIGH, such as y=0.01:0.95 or q2=1:";
        let (variable, rest) = named("cut", text, FORM)?;
        let end = |text: &str, open: f64| match text.trim() {
            "" => Some(open),
            text => number(text),
        };
        let ends = |(low, high)| Some([end(low, f64::NEG_INFINITY)?, end(high, f64::INFINITY)?]);
        match rest.split_once(':').and_then(ends) {
            None => Err(refusal("cut", text, format_args!("write it as {FORM}"))),
            Some([low, high]) if low >= high => {
                Err(refusal("cut", text, "the lower end must come first"))
            }
            Some(range) => Ok(Self { variable, range }),
        }
    }

    fn holds(&self, values: &Values) -> bool {
        (self.range[0]..self.range[1]).contains(&values.of(self.variable))
    }
}

impl std::fmt::Display for Cut {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let name = self.variable.name();
        match self.range.map(|end| end.is_finite().then(|| short(end))) {
            [Some(low), Some(high)] => write!(f, "{low} < {name} < {high}"),
            [Some(low), None] => write!(f, "{name} > {low}"),
            [None, Some(high)] => write!(f, "{name} < {high}"),
            [None, None] => write!(f, "any {name}"),
        }
    }
}

fn parse_bins(text: &str) -> Result<(Variable, Vec<f64>)> {
    const FORM: &str = "NAME=E0,E1,..., such as z=0.2,0.4,0.8";
    let (variable, rest) = named("bins", text, FORM)?;
    let edges: Option<Vec<f64>> = rest.split(',').map(|edge| number(edge.trim())).collect();
    let edges = edges.ok_or_else(|| refusal("bins", text, format_args!("write it as {FORM}")))?;
    check_axes(&[Axis::new("", &edges)]).map_err(|cause| refusal("bins", text, cause))?;
    Ok((variable, edges))
}

impl Selection {
    /// From the texts of the flags `--cut`, `--bins` and `--hadrons`.
    pub fn parse(cuts: &[String], bins: &[String], hadrons: Option<&str>) -> Result<Self> {
        let species = |name: &str| {
            let unknown = || refusal("hadrons", name, format_args!("give {}", Species::known()));
            Species::named(name.trim()).ok_or_else(unknown)
        };
        let names = hadrons.into_iter().flat_map(|list| list.split(','));
        let mut selection = Self {
            cuts: cuts
                .iter()
                .map(|text| Cut::parse(text))
                .collect::<Result<_>>()?,
            bins: bins
                .iter()
                .map(|text| parse_bins(text))
                .collect::<Result<_>>()?,
            hadrons: names.map(species).collect::<Result<_>>()?,
        };
        selection.cuts.sort_by_key(|cut| cut.variable);
        check_axes(&selection.axes())
            .map_err(|cause| Error::setting(format!("`bins`: {cause}")))?;
        for (keyword, variable) in selection.variables() {
            let name = variable.name();
            let [low, high] = selection.range(variable);
            if variable.is_of_hadron() && selection.hadrons.is_empty() {
                return Err(Error::setting(format!(
                    "`{keyword}` has {name}, which is a hadron's variable. Name the hadron in `hadrons`"
                )));
            } else if low >= high {
                return Err(Error::setting(format!(
                    "`cut` and `bins` leave no value of {name}"
                )));
            }
        }
        Ok(selection)
    }

    /// Each variable that is used, after the keyword that uses it.
    pub fn variables(&self) -> impl Iterator<Item = (&'static str, Variable)> {
        let cut = self.cuts.iter().map(|cut| ("cut", cut.variable));
        cut.chain(self.bins.iter().map(|(variable, _)| ("bins", *variable)))
    }

    /// The values of a variable that are within all cuts and in some bin.
    pub fn range(&self, variable: Variable) -> [f64; 2] {
        let cuts = self.cuts.iter().map(|cut| (cut.variable, cut.range));
        let bins =
            (self.bins.iter()).map(|(own, edges)| (*own, [edges[0], edges[edges.len() - 1]]));
        let ranges = cuts.chain(bins).filter(|own| own.0 == variable);
        ranges.fold(
            [f64::NEG_INFINITY, f64::INFINITY],
            |[low, high], (_, own)| [low.max(own[0]), high.min(own[1])],
        )
    }

    pub fn axes(&self) -> Vec<Axis> {
        let axis = |(variable, edges): &(Variable, Vec<f64>)| Axis::new(variable.name(), edges);
        self.bins.iter().map(axis).collect()
    }

    /// The cuts on hadrons, or else those on events, in words.
    fn cuts_in_words(&self, of_hadrons: bool) -> String {
        let cuts = self
            .cuts
            .iter()
            .filter(|cut| cut.variable.is_of_hadron() == of_hadrons);
        cuts.map(ToString::to_string).collect::<Vec<_>>().join(", ")
    }

    /// What the entries are.
    pub fn title(&self) -> String {
        let names: Vec<_> = self.hadrons.iter().map(|species| species.name()).collect();
        match (names.join(" and "), self.cuts_in_words(true)) {
            (names, _) if names.is_empty() => "events".into(),
            (names, cuts) if cuts.is_empty() => names,
            (names, cuts) => format!("{names} with {cuts}"),
        }
    }

    /// Whether every event is kept, and nothing is booked.
    pub fn is_empty(&self) -> bool {
        self.cuts.is_empty() && !self.is_booked()
    }

    /// Whether it books an asymmetry of its own.
    pub fn is_booked(&self) -> bool {
        !(self.bins.is_empty() && self.hadrons.is_empty())
    }

    /// Records the cuts in an empty sample, and books the bins there.
    pub fn prepare(&self, sample: &mut Sample) -> Result<()> {
        let scheme = sample.weigher.rules().scheme;
        if !self.hadrons.is_empty() && !scheme.is_by_flavour() {
            return Err(Error::setting(format!(
                "the scheme {} knows nothing of the struck parton, so it is wrong for `hadrons`. \
                 Set `scheme` to matched or paper",
                scheme.name()
            )));
        }
        sample.cuts = self.cuts_in_words(false);
        match self.is_booked() {
            true => sample.book_axes(BOOKED_ID, &self.title(), self.axes()),
            false => Ok(()),
        }
    }

    /// Refuses results that have no event within the cuts, or no entry in any bin.
    pub fn check_any_left(&self, results: &Results) -> Result<()> {
        let sums = &results.sums;
        let booked = sums.booked.get(&BOOKED_ID).filter(|_| self.is_booked());
        let cause = if !self.cuts.is_empty() && sums.all.events == 0 {
            format!(
                "`cut` leaves no event: none has {}",
                self.cuts_in_words(false)
            )
        } else if booked.is_none_or(|binned| binned.filled().next().is_some()) {
            return Ok(());
        } else if booked.is_some_and(|binned| binned.outside > 0) {
            format!("all {} lie outside `bins`", self.title())
        } else {
            format!(
                "`hadrons` and `cut` leave nothing: the events have no {}",
                self.title()
            )
        };
        Err(Error::setting(cause))
    }

    /// Whether an event passes the cuts on events.
    pub fn passes(&self, event: &Values) -> bool {
        (self.cuts.iter()).all(|cut| cut.variable.is_of_hadron() || cut.holds(event))
    }

    /// Whether a particle is one of the hadrons, before any cut.
    pub fn wants(&self, code: i32, has_decayed: bool) -> bool {
        self.hadrons
            .iter()
            .any(|species| species.has(code, has_decayed))
    }

    /// Enters the sample's latest event in the bins: once, or once for each of its wanted
    /// `hadrons` that passes the cuts.
    pub fn fill(
        &self,
        sample: &mut Sample,
        event: &Values,
        hadrons: impl Iterator<Item = [f64; 6]>,
    ) -> Result<()> {
        let whole = (self.is_booked() && self.hadrons.is_empty()).then_some(*event);
        for entry in whole
            .into_iter()
            .chain(hadrons.map(|own| event.with_hadron(own)))
        {
            if self.cuts.iter().all(|cut| cut.holds(&entry)) {
                let mut values = [0.0; 3];
                for (value, (variable, _)) in values.iter_mut().zip(&self.bins) {
                    *value = entry.of(*variable);
                }
                sample.fill_grid(BOOKED_ID, &values[..self.bins.len()])?;
            }
        }
        Ok(())
    }
}
