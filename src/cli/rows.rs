//! Weighs the rows of one piece of an event table.

use crate::error::Result;
use crate::physics::event::{Event, Process};
use crate::physics::skip::Skip;
use crate::physics::weight::Weight;
use crate::stored::columns::{Columns, Line};
use crate::stored::input::{Input, Piece};
use crate::{Sample, Weigher};

const X: &[&str] = &["x", "xbj"];
const Y: &[&str] = &["y"];
const Q2: &[&str] = &["q2"];
const PROCESS: &[&str] = &["lst24"];
const FLAVOUR: &[&str] = &["lst25"];
pub const REQUIRED: [&[&str]; 5] = [X, Y, Q2, PROCESS, FLAVOUR];
const OPTIONAL: [&[&str]; 8] = [
    &["lst21"],
    &["lst22"],
    &["xp", "parl28"],
    &["zq", "parl29"],
    &["phi", "parl30"],
    &["parl24"],
    &["w2"],
    &["nu", "u"],
];

/// POLPAR(1..6), POLPAR(11..16), and the status.
const ADDED: [&str; 13] =
    ["a_ll", "r", "d", "pol_1", "pol_2", "pol_3", "w_ll_1", "w_ll_2", "w_ll_3", "w_a1_1", "w_a1_2", "w_a1_3", "skip"];

pub struct Layout {
    columns: Columns,
    required: [usize; 5],
    optional: [Option<usize>; 8],
    /// For a table without LST(22).
    nucleon: i32,
    /// Of the added columns' names, which keeps them apart from the table's own.
    pub suffix: String,
}

/// What came of a piece.
pub struct Weighed {
    pub text: Vec<u8>,
    pub sample: Sample,
    /// Each unreadable row's line, and its fault.
    pub unreadable: Vec<(usize, String)>,
    /// The last PARL(24).
    pub sigma0: Option<f64>,
    /// The first line with an event on a proton, and on a neutron.
    pub nucleons: [Option<usize>; 2],
}

impl Layout {
    pub fn new(input: &Input, columns: Columns, nucleon: i32) -> Result<Self> {
        let (mut required, mut optional) = ([0; 5], [None; 8]);
        for (place, aliases) in required.iter_mut().zip(REQUIRED) {
            *place = columns.find(input, aliases)?.unwrap_or_default();
        }
        for (place, aliases) in optional.iter_mut().zip(OPTIONAL) {
            *place = columns.find(input, aliases)?;
        }
        let is_free = |suffix: &String| {
            ADDED.iter().all(|name| !columns.names.contains(&format!("{name}{suffix}").replace('_', "")))
        };
        let suffix =
            [String::new()].into_iter().chain((2..).map(|n| format!("_v{n}"))).find(is_free).unwrap_or_default();
        Ok(Self { columns, required, optional, nucleon, suffix })
    }

    pub fn has_nucleons(&self) -> bool {
        self.optional[1].is_some()
    }

    /// The event, whether its W² and ν are finite as POLASYM demands, and its PARL(24).
    fn event(&self, fields: &[&str]) -> std::result::Result<(Event, bool, Option<f64>), String> {
        let real = |place| self.columns.number(fields, place);
        let whole = |place| match real(place)? {
            value if f64::from(value as i32) == value => Ok(value as i32),
            value => Err(format!("{} is {value}, which is not a whole number", self.columns.names[place])),
        };
        let ([x, y, q2, process, flavour], [flag, nucleon, xp, zq, phi, sigma, w2, nu]) =
            (self.required, self.optional);
        let mut event = Event {
            x: real(x)?,
            y: real(y)?,
            q2: real(q2)?,
            error_flag: flag.map_or(Ok(0), whole)?,
            nucleon: nucleon.map_or(Ok(self.nucleon), whole)?,
            process: whole(process)?,
            flavour: whole(flavour)?,
            ..Event::default()
        };
        if Process::from_code(event.process).is_some_and(|process| process != Process::LeadingOrder) {
            let needed =
                |place: Option<usize>| real(place.ok_or("a first-order event needs the columns xp, zq and phi")?);
            (event.xp, event.zq, event.phi) = (needed(xp)?, needed(zq)?, needed(phi)?);
        }
        let unneeded = |place: Option<usize>| real(place?).ok();
        let finite = [w2, nu].into_iter().filter_map(unneeded).all(f64::is_finite);
        Ok((event, finite, unneeded(sigma).filter(|&sigma| sigma > 0.0 && sigma.is_finite())))
    }

    fn delimiter(&self) -> char {
        self.columns.delimiter.unwrap_or(' ')
    }

    fn append(&self, text: &mut Vec<u8>, cell: &str) {
        text.push(self.delimiter() as u8);
        text.extend(cell.as_bytes());
    }

    fn append_weight(&self, text: &mut Vec<u8>, line: &str, fields: usize, weight: &Weight) {
        let delimiter = self.delimiter();
        // Empty fields beyond the header's would shift the added columns.
        let excess = fields.saturating_sub(self.columns.names.len());
        let surplus = line.rmatch_indices(delimiter).take(excess).last().map_or(0, |(at, _)| line.len() - at);
        text.truncate(text.len() - surplus);
        (fields..self.columns.names.len()).for_each(|_| self.append(text, ""));
        let (start, mut buffer) = (text.len(), ryu::Buffer::new());
        for value in [[weight.a_ll, weight.r, weight.d], weight.polarization, weight.for_a_ll(), weight.for_a_1()]
            .into_iter()
            .flatten()
        {
            self.append(text, buffer.format(value + 0.0));
        }
        if delimiter == ';' && line.contains(',') {
            text[start..].iter_mut().filter(|b| **b == b'.').for_each(|b| *b = b',');
        }
        self.append(text, &weight.status.to_string());
    }

    /// Every line of the piece is kept, an unreadable one as a comment.
    pub fn weigh(&self, weigher: &Weigher, piece: &Piece) -> Weighed {
        let text = Vec::with_capacity(3 * piece.bytes.len());
        let mut out =
            Weighed { text, sample: Sample::new(weigher), unreadable: Vec::new(), sigma0: None, nucleons: [None; 2] };
        for (number, bytes) in piece.lines() {
            let (line, mut fields) = (String::from_utf8_lossy(bytes), Vec::with_capacity(self.columns.names.len()));
            let row = match self.columns.classify(number, &line, &mut fields) {
                Line::Other => None,
                Line::Row => Some(self.event(&fields)),
                Line::Miscounted(count) => Some(Err(self.columns.miscount(count))),
            };
            // A repeated header would lack the added names, so it becomes a comment too.
            let is_header = row.is_none() && fields.iter().any(|field| !field.is_empty());
            if is_header || matches!(row, Some(Err(_))) {
                out.text.extend(b"# ");
            }
            out.text.extend(bytes);
            match row {
                Some(Ok((event, finite, sigma0))) => {
                    let weight = if finite || event.error_flag != 0 {
                        out.sample.add(&event)
                    } else {
                        out.sample.skip(Skip::NotFinite, 1.0).weight
                    };
                    self.append_weight(&mut out.text, &line, fields.len(), &weight);
                    out.sigma0 = sigma0.or(out.sigma0);
                    if weight.status == 0 && event.process < Process::Fusion as i32 && matches!(event.nucleon, 1 | 2) {
                        out.nucleons[event.nucleon as usize - 1].get_or_insert(number);
                    }
                }
                Some(Err(fault)) => out.unreadable.push((number, fault)),
                None if number == self.columns.line => {
                    ADDED.iter().for_each(|name| self.append(&mut out.text, &format!("{name}{}", self.suffix)))
                }
                None => {}
            }
            out.text.push(b'\n');
        }
        out
    }
}
