//! Which column of a table means what.

use super::columns::{Columns, key};
use super::names::{event_columns, weight_columns};
use crate::error::{Error, Result};
use crate::quoting::{printable, quoted};
use std::path::Path;

/// A quantity, and the names that columns have for it, in the form that [`key`] gives.
#[derive(Clone, Copy, PartialEq)]
pub struct Role {
    /// LEPTO's names, of which the first is the role's own.
    pub names: &'static [&'static str],
    /// These names count only where none of the above is present.
    usual: &'static [&'static str],
}

const fn role(names: &'static [&'static str], usual: &'static [&'static str]) -> Role {
    Role { names, usual }
}

pub const X: Role = role(
    &["x", "xbj"],
    &["xb", "xbjorken", "bjorkenx", "truex", "xtrue"],
);
pub const Y: Role = role(&["y"], &["ybj", "inelasticity", "truey", "ytrue"]);
pub const Q2: Role = role(&["q2"], &["qsq", "qsquared", "trueq2", "q2true"]);
pub const FLAG: Role = role(&["lst21"], &["errorflag"]);
pub const NUCLEON: Role = role(
    &["lst22"],
    &[
        "nucleon",
        "strucknucleon",
        "targetnucleon",
        "nucleonid",
        "nucleonpdg",
    ],
);
pub const EXCHANGE: Role = role(&["lst23"], &["exchange", "inter"]);
// ROOT's Scan cuts names to nine characters.
pub const PROCESS: Role = role(&["lst24"], &["subprocess", "subproces", "process"]);
pub const FLAVOUR: Role = role(
    &["lst25"],
    &[
        "flavour",
        "flavor",
        "struckparton",
        "struckpar",
        "struckquark",
        "struckqua",
        "quark",
        "parton",
    ],
);
pub const XP: Role = role(&["xp", "parl28"], &[]);
pub const ZQ: Role = role(&["zq", "parl29"], &[]);
pub const PHI: Role = role(&["phi", "parl30"], &[]);
pub const WEIGHT: Role = role(
    &["weight", "mcweight"],
    &[
        "eventweight",
        "eventweig",
        "evtweight",
        "evweight",
        "genweight",
        "weights",
        "wgt",
        "evtwgt",
        "wt",
    ],
);
pub const DENSITY: Role = role(&["generatorxf"], &[]);
pub const RADIATIVE: Role = role(&["radiativeall"], &[]);
pub const FLAVOURLESS: Role = role(&["flavourless"], &[]);
pub const SIGMA: Role = role(&["parl24"], &[]);
pub const ALPHA_S: Role = role(&["parl25"], &[]);
pub const Z_CUT: Role = role(&["parl27"], &[]);
pub const W2: Role = role(&["w2"], &[]);
pub const NU: Role = role(&["nu"], &["u"]);

/// These four are read only in the rows that `poldis weigh` wrote from a generator's file.
pub const SKIP: Role = role(&["skip"], &[]);
pub const FILE: Role = role(&["file"], &[]);
pub const X_BJORKEN: Role = role(&["xbj"], &[]);
pub const Y_BJORKEN: Role = role(&["ybj"], &[]);

const ALL: [Role; 22] = [
    X,
    Y,
    Q2,
    FLAG,
    NUCLEON,
    EXCHANGE,
    PROCESS,
    FLAVOUR,
    XP,
    ZQ,
    PHI,
    WEIGHT,
    DENSITY,
    SIGMA,
    ALPHA_S,
    Z_CUT,
    W2,
    NU,
    SKIP,
    FILE,
    RADIATIVE,
    FLAVOURLESS,
];

impl Role {
    fn all_names(self) -> impl Iterator<Item = &'static str> {
        self.names.iter().chain(self.usual).copied()
    }
}

/// The user's own names for roles. An empty one leaves the role without a column.
#[derive(Clone, Default)]
pub struct Naming(Vec<(Role, String)>);

impl Naming {
    /// From text such as `weight=w_gen,nucleon=`.
    pub fn parse(text: &str) -> std::result::Result<Self, String> {
        let pair = |pair: &str| {
            let (role, name) = pair
                .split_once('=')
                .ok_or("write it as ROLE=NAME, such as weight=w_gen")?;
            let known = ALL
                .into_iter()
                .find(|known| known.all_names().any(|name| name == key(role)));
            let unknown = || {
                format!(
                    "{} is none of {}",
                    quoted(role),
                    ALL.map(|role| role.names[0]).join(", ")
                )
            };
            Ok((known.ok_or_else(unknown)?, key(name.trim())))
        };
        text.split(',')
            .map(pair)
            .collect::<std::result::Result<_, String>>()
            .map(Self)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn of(&self, role: Role) -> Option<&str> {
        self.0
            .iter()
            .rfind(|named| named.0 == role)
            .map(|named| named.1.as_str())
    }

    /// The names by which a header can have each of these roles.
    pub fn required(&self, roles: &[Role]) -> Vec<Vec<&str>> {
        roles
            .iter()
            .map(|&role| {
                self.of(role)
                    .map_or_else(|| role.all_names().collect(), |name| vec![name])
            })
            .collect()
    }
}

/// Gives a table's columns their roles, and remembers which it has given.
pub struct Casting<'a> {
    path: &'a Path,
    columns: &'a Columns,
    naming: &'a Naming,
    used: Vec<(usize, Role)>,
}

impl<'a> Casting<'a> {
    pub fn new(path: &'a Path, columns: &'a Columns, naming: &'a Naming) -> Self {
        Self {
            path,
            columns,
            naming,
            used: Vec::new(),
        }
    }

    fn refusal(&self, cause: String) -> Error {
        Error::at_line(self.path, self.columns.line, cause)
    }

    /// The place of the role's column. Two columns with an equal claim are an error.
    pub fn optional(&mut self, role: Role) -> Result<Option<usize>> {
        let names = &self.columns.names;
        let own = role.names[0];
        let chosen = self.naming.of(role);
        let with = |aliases: &[&str]| -> Vec<usize> {
            let is_free = |name: &String| {
                chosen.is_some() || self.naming.0.iter().all(|named| named.1 != *name)
            };
            (0..names.len())
                .filter(|&k| aliases.contains(&names[k].as_str()) && is_free(&names[k]))
                .filter(|&k| chosen.is_some() || self.used.iter().all(|used| used.0 != k))
                .collect()
        };
        let places = match chosen {
            Some("") => return Ok(None),
            Some(name) => with(&[name]),
            // No weight is LEPTO's, so none has a better claim than another.
            None if role == WEIGHT => with(&role.all_names().collect::<Vec<_>>()),
            None => Some(with(role.names))
                .filter(|places| !places.is_empty())
                .unwrap_or_else(|| with(role.usual)),
        };
        match (&places[..], chosen) {
            ([], None) => Ok(None),
            ([], Some(name)) => Err(self.refusal(format!(
                "there is no column {}, which `columns` names",
                quoted(name)
            ))),
            (&[place], _) => {
                self.used.push((place, role));
                Ok(Some(place))
            }
            ([a, b, ..], _) => Err(self.refusal(format!(
                "columns {} and {} both mean {own}. Choose one with `columns` {own}=NAME, or \
                 rename the other",
                a + 1,
                b + 1
            ))),
        }
    }

    pub fn required(&mut self, role: Role) -> Result<usize> {
        self.optional(role)?
            .ok_or_else(|| self.refusal(format!("there is no column for {}", role.names[0])))
    }

    /// Whether the table has the columns that `poldis weigh` writes for a generator's file.
    pub fn is_written_by_us(&self) -> bool {
        let events = event_columns(false).map(|(name, _)| name);
        let mut names = events.chain(weight_columns(true, false).iter().map(|(name, _)| *name));
        names.all(|name| self.columns.names.contains(&key(name)))
    }

    /// The places of x_bj and y_bj in such rows, unless the user has chosen another x or y. They
    /// must be cast first, since other tables have x under the name xbj.
    pub fn bjorken(&mut self) -> Result<Option<(usize, usize)>> {
        if !self.is_written_by_us() || self.naming.of(X).or(self.naming.of(Y)).is_some() {
            return Ok(None);
        }
        Ok(self.optional(X_BJORKEN)?.zip(self.optional(Y_BJORKEN)?))
    }

    /// Whether the last column that has a name has a role.
    pub fn uses_last(&self) -> bool {
        let last = self.columns.names.iter().rposition(|name| !name.is_empty());
        self.used.iter().any(|used| Some(used.0) == last)
    }

    /// Two lines: the columns that are used, and those that are passed over.
    pub fn report(mut self) -> String {
        /// The most names that are listed.
        const SHOWN: usize = 100;
        let names = &self.columns.names;
        self.used.sort_by_key(|used| used.0);
        let used = self.used.iter().map(|&(place, role)| {
            match role.names.contains(&names[place].as_str()) {
                true => names[place].clone(),
                false => format!("{} (as {})", names[place], role.names[0]),
            }
        });
        let is_passed =
            |&k: &usize| !names[k].is_empty() && self.used.iter().all(|used| used.0 != k);
        let mut passed: Vec<String> = (0..names.len())
            .filter(is_passed)
            .map(|k| names[k].clone())
            .collect();
        if passed.len() > SHOWN {
            let more = format!("and {} more", passed.len() - SHOWN);
            passed.splice(SHOWN.., [more]);
        }
        if self.columns.has_row_names {
            passed.insert(
                0,
                "the first, which has no name and is taken for the rows' names".into(),
            );
        }
        let [used, passed] =
            [used.collect(), passed].map(|names: Vec<String>| printable(&names.join(", ")));
        format!(
            "columns used: {used}\ncolumns passed over: {}",
            if passed.is_empty() { "none" } else { &passed }
        )
    }
}
