//! A projection without events: the prediction, integrated over each bin.
//!
//! Each point of the quadrature enters a sample of the scheme `inclusive` as an event, whose weight
//! is its cross section.

use super::window::{Point, Window};
use super::{Experiment, Projection};
use crate::error::{Error, Result};
use crate::physics::electroweak::Couplings;
use crate::physics::event::Event;
use crate::physics::weight::edge;
use crate::sample::Sample;
use crate::sample::binned::Binned;
use crate::sample::selection::{BOOKED_ID, Cut, Selection, Variable};
use crate::weigher::{Caution, Energies, Options, Scheme, Weigher};

/// In GeV². The structure functions are frozen below this Q².
const LEAST_Q2: f64 = 0.1;

/// The window of a `selection`, for beams with this s. Where nothing bounds Q² from below, the
/// selection gets the usual cut at 1 GeV².
pub fn bounded_window(selection: &mut Selection, s: f64) -> Result<Window> {
    let window = Window::of(selection);
    let is_q2 = |(_, variable)| matches!(variable, Variable::Q2 | Variable::Q2Lepton);
    let mut q2_limits = selection.variables().filter(|&own| is_q2(own));
    let is_named = q2_limits.any(|(_, variable)| selection.range(variable)[0].is_finite());
    drop(q2_limits);
    if !is_named && window.least_q2(s) < 1.0 {
        selection.cuts.push(Cut {
            variable: Variable::Q2,
            range: [1.0, f64::INFINITY],
        });
        return Ok(Window::of(selection));
    }
    match window.least_q2(s) >= LEAST_Q2 {
        true => Ok(window),
        false => Err(Error::setting(format!(
            "`cut` or `bins` goes below Q2 = {LEAST_Q2} GeV^2, where there are no densities. \
             Raise the lower limit of q2"
        ))),
    }
}

/// A weigher whose weights are the prediction, with a running α.
fn weigher(options: &Options) -> Result<Weigher> {
    if options.has_given("scheme") && options.scheme != Scheme::Inclusive {
        return Err(Error::setting(
            "with `energies` the prediction is integrated, and `scheme` can only be inclusive. \
             For another scheme, weigh events and project their results",
        ));
    }
    if options.by_nucleon == Some(true) {
        return Err(Error::setting(
            "`by_nucleon` needs events. For a tagged nucleon, make that the `target`, and give \
             its polarization in `nucleon_spins`",
        ));
    }
    if options.beam.is_some_and(|beam| beam.is_neutrino()) {
        return Err(Error::setting(
            "`beam` is a neutrino, which has no A_LL to project",
        ));
    }
    let mut options = options.clone();
    options.scheme = Scheme::Inclusive;
    if options
        .couplings
        .is_none_or(|own| own == Couplings::standard())
    {
        options.couplings = Some(Couplings::standard().running());
    }
    options.check_scheme()?;
    let weigher = Weigher::load(&options)?;
    weigher.rules().check(weigher.rules().exchange)?;
    Ok(weigher)
}

/// The cross sections in pb that have been integrated.
#[derive(Default)]
struct Integrals {
    all: f64,
    /// The part that lies outside a set's range.
    outside: f64,
}

/// Adds the points of one bin's `window` to the sample. `middle` is a value in the bin for each
/// binned variable.
fn integrate(sample: &mut Sample, window: Window, middle: &[f64], s: f64) -> Result<Integrals> {
    let nucleon = sample.weigher.rules().target.usual_nucleon() as i32;
    let mut sums = Integrals::default();
    for Point { x, y, area } in window.points(s) {
        let event = Event {
            x,
            y,
            q2: x * y * s,
            nucleon,
            ..Event::default()
        };
        let sigma = area * sample.weigher.generated_cross_section(&event);
        if sigma > 0.0 {
            let full = sample.add_weighted(&event, sigma);
            sample.fill_grid(BOOKED_ID, middle)?;
            sums.all += sigma;
            if full.weight.edges & (edge::POLARIZED_RANGE | edge::UNPOLARIZED_RANGE) != 0 {
                sums.outside += sigma;
            }
        }
    }
    Ok(sums)
}

impl Projection {
    pub fn integrate(
        options: &Options,
        energies: Energies,
        mut selection: Selection,
        experiment: Experiment,
    ) -> Result<Self> {
        if !selection.hadrons.is_empty() {
            return Err(Error::setting(
                "`hadrons` needs events, and `energies` has none. Weigh a generator's file with \
                 it, and project the results",
            ));
        }
        let s = energies.beams(options).s();
        let whole = bounded_window(&mut selection, s)?;
        let mut sample = Sample::new(&weigher(options)?);
        selection.prepare(&mut sample)?;
        let grid = Binned::new(&selection.title(), selection.axes());
        sample.book_axes(BOOKED_ID, &grid.title, grid.axes.clone())?;

        let mut sigma = 0.0;
        let mut closed = 0;
        let mut outside = 0;
        for bin in 0..grid.bins.len() {
            let mut window = whole;
            let edges = grid.edges(bin);
            for (&(variable, _), &edges) in selection.bins.iter().zip(&edges) {
                window.narrow(variable, edges);
            }
            let middle: Vec<_> = edges
                .iter()
                .map(|[low, high]| low.midpoint(*high))
                .collect();
            let own = integrate(&mut sample, window, &middle, s)?;
            sigma += own.all;
            closed += usize::from(own.all == 0.0);
            outside += usize::from(own.outside > 0.5 * own.all);
        }
        if sigma == 0.0 {
            return Err(Error::setting(format!(
                "`cut` and `bins` leave nothing that {energies} can reach"
            )));
        }

        let mut results = sample.combination(sigma)?.results_alone()?;
        results.s = Some(s);
        // The sample counts points, where the cross section matters.
        results.cautions.remove(&Caution::OutsideRange);
        let mut projection = Self::of_sample(results, None, experiment)?;
        projection.integrated = Some(energies.to_string());
        let notes = [
            (closed, "are kinematically closed, and are left out"),
            (
                outside,
                "lie mostly outside a set's range of x or Q2, where no fit stands behind the \
                 numbers. Cut them away, or name a set that reaches further",
            ),
        ];
        for (count, note) in notes.into_iter().filter(|own| own.0 > 0) {
            projection
                .notes
                .push(format!("{count} of the {} bins {note}", grid.bins.len()));
        }
        Ok(projection)
    }
}
