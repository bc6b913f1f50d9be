//! An event's weights in each scheme, and with each boson.

use super::factors::Any;
use super::offsets::{Offsets, SAFE_SHARE};
use super::{Context, Members, Scheme, Weigher, paper};
use crate::physics::asymmetries::{Asymmetries, Form};
use crate::physics::electroweak::{Current, Exchange, absorbs};
use crate::physics::event::{Collision, Event, Nucleon, Process, is_quark};
use crate::physics::partonic::s_hat;
use crate::physics::skip::Skip;
use crate::physics::target::Mixture;
use crate::physics::weight::{FullWeight, WEIGHT_LIMIT, Weight, edge};
use crate::prediction::{Recipe, Table};
use std::array::from_fn;

/// What a sample must know of a weighed event besides its weights.
#[derive(Clone, Copy)]
pub struct Kind {
    /// `None` in the scheme `inclusive`, which does not read it.
    pub process: Option<Process>,
    pub nucleon: Nucleon,
    pub exchange: Exchange,
    /// For a leading-order event of the scheme `matched`: the chance that it had to be one.
    pub share: Option<f64>,
}

impl Weigher {
    /// The weights of any event, also with each of the `members`, which may be empty.
    #[inline(always)]
    pub(crate) fn weigh_in(
        &self,
        event: &Event,
        context: &Context,
        members: &mut Members,
    ) -> Result<(Kind, FullWeight), Skip> {
        let (inclusive, mut read) = (self.rules.scheme == Scheme::Inclusive, *event);
        if inclusive {
            // It needs no hard process, but a sample of heavy flavour alone is not inclusive.
            (read.process, read.flavour) = (Process::LeadingOrder as i32, 1);
        }
        let averaged = if inclusive { self.rules.target.is_mixed() } else { self.blend.averaged };
        let collision = read.collision(averaged).ok_or_else(|| read.fault(averaged))?;
        let exchange = context.lst23.map_or(Some(self.rules.exchange), Exchange::from_code).ok_or(Skip::Exchange)?;
        let current = self.rules.current(exchange).map_err(|_| Skip::Exchange)?;
        if event.process == Process::Heavy as i32
            && (self.recipe.is_some() || matches!(exchange, Exchange::Z | Exchange::Charged))
        {
            return Err(Skip::HeavyFlavour);
        }
        let mut share = None;
        let mut full = match &self.recipe {
            None => self.by_the_paper(&collision, context, &current, members)?,
            Some(recipe) if inclusive => self.inclusive(recipe, &collision, &current, members)?,
            Some(recipe) => self.matched(recipe, &collision, context, &current, members, &mut share)?,
        };
        if let Some(xf) = context.generator_xf {
            full.u *= self.reweighting(event, context, xf)?;
        }
        if !(context.mc_weight.abs() <= WEIGHT_LIMIT && full.u <= WEIGHT_LIMIT) {
            return Err(Skip::EventWeight);
        }
        Ok((
            Kind { process: (!inclusive).then_some(collision.process), nucleon: collision.nucleon, exchange, share },
            full,
        ))
    }

    /// F over the density that the generator drew the event from.
    #[inline(never)]
    fn reweighting(&self, event: &Event, context: &Context, xf: f64) -> Result<f64, Skip> {
        let event =
            event.collision(self.blend.averaged).filter(|_| xf > 0.0 && xf.is_finite()).ok_or(Skip::EventWeight)?;
        let [xi, scale] = self.parton_point(&event, context, event.xi());
        let densities = self.polarization.unpolarized.quick_xf(xi, scale);
        Ok(self.rules.target.struck(event.nucleon).generated(&densities)[event.parton()] / xf)
    }

    /// a_LL·ΔF/F, in which the Z and the W change a_LL and add a single-spin asymmetry.
    #[inline(never)]
    fn by_the_paper(
        &self,
        event: &Collision,
        context: &Context,
        current: &Current,
        members: &mut Members,
    ) -> Result<FullWeight, Skip> {
        let mut weight = paper::weight(event, Any { weigher: self, event, context, members, r: None })?;
        let (mut a_n, mut u) = (0.0, 1.0);
        if current.exchange != Exchange::Photon {
            // The Z matters only far above a heavy quark's mass, so massive fusion couples as massless does.
            let is_charm = event.process == Process::Heavy && event.flavour.unsigned_abs() != 5;
            let (fusion, flavour) = (event.process.strikes_gluon(), if is_charm { 4 } else { event.flavour });
            let absorbed = current.exchange != Exchange::Charged || fusion || absorbs(current.beam.w_charge(), flavour);
            if !(is_quark(flavour) && absorbed) {
                return Err(Skip::Flavour);
            }
            let weak = current.partonic(event.q2, flavour, fusion, weight.a_ll);
            if !(weak.a_ll.is_finite() && weak.u.is_finite()) {
                return Err(Skip::NoWeight);
            }
            (weight.a_ll, a_n, u) = (weak.a_ll, weak.a_n, weak.u);
        }
        members.share([weight.a_ll, weight.a_ll / weight.d, a_n]);
        Ok(FullWeight { a_n: weight.polarization.map(|polarization| a_n * polarization + 0.0), u, ..weight.into() })
    }

    #[inline(always)]
    fn table(&self, recipe: &Recipe, nucleon: Nucleon, current: &Current, target: impl Fn() -> Mixture) -> &Table {
        self.at_hand.predictions[nucleon.index()][current.exchange as usize - 1]
            .get_or_init(|| recipe.table(target(), current))
    }

    /// The prediction at the event's x, y and Q².
    #[inline(never)]
    fn inclusive(
        &self,
        recipe: &Recipe,
        event: &Collision,
        current: &Current,
        members: &mut Members,
    ) -> Result<FullWeight, Skip> {
        let table = self.table(recipe, event.nucleon, current, || self.rules.target.whole(event.nucleon));
        let (predicted, point) = recipe.at(table, current, [event.x, event.y, event.q2]).ok_or(Skip::NoWeight)?;
        let Asymmetries { r, d, u, .. } = predicted;
        let weight = Weight { a_ll: d, r, d, edges: recipe.edges(event.x, event.q2), ..Weight::default() };
        let mut full = FullWeight { weight, u, ..FullWeight::default() };
        for (k, functions) in (0..3).map_while(|k| table.polarized(&point, k)).enumerate() {
            full.weight.polarization[k] = predicted.a_ll.of(&functions) / d;
            (full.a_1[k], full.a_n[k]) = (predicted.a_1.of(&functions), predicted.a_n.of(&functions) + 0.0);
        }
        full.a_ll = full.weight.for_a_ll();
        if !members.is_empty() {
            let nodes = point.sixteen();
            table.add_members(&nodes, &predicted.a_ll, 1.0 / d, members.start(0));
            members.share([d, 1.0, 0.0]);
            if recipe.target_mass || current.exchange != Exchange::Photon {
                for (row, form) in [(1, &predicted.a_1), (2, &predicted.a_n)] {
                    table.add_members(&nodes, form, 1.0, members.start(row));
                    members.terms[row] = (row, 1.0);
                }
            }
        }
        finite(full)
    }

    /// The paper's weight. Leading-order events also get the offset that makes the mean over all
    /// events at this x, y and Q² the prediction.
    #[inline(never)]
    fn matched(
        &self,
        recipe: &Recipe,
        event: &Collision,
        context: &Context,
        current: &Current,
        members: &mut Members,
        share: &mut Option<f64>,
    ) -> Result<FullWeight, Skip> {
        let (generation, target) =
            (self.rules.generation.ok_or(Skip::NoWeight)?, || self.rules.target.struck(event.nucleon));
        let table = self.table(recipe, event.nucleon, current, target);
        let (predicted, point) = recipe.at(table, current, [event.x, event.y, event.q2]).ok_or(Skip::NoWeight)?;
        let mut weight = paper::weight(event, Any { weigher: self, event, context, members, r: Some(predicted.r) })?;
        (weight.d, weight.edges) = (predicted.d, weight.edges | recipe.edges(event.x, event.q2));
        members.share([weight.a_ll, weight.a_ll / weight.d, 0.0]);
        if event.process != Process::LeadingOrder {
            // There is room for the rounding of events that are rebuilt from their partons.
            let is_within = generation.cutoffs.is_some_and(|cutoffs| s_hat(event.q2, event.xp) > 0.8 * cutoffs.s_min);
            return if is_within { Ok(weight.into()) } else { Err(Skip::Cutoffs) };
        }

        let offsets = self.at_hand.offsets[event.nucleon.index()].get_or_init(|| {
            self.offsets.get((target(), generation), |_| {
                Offsets::new(&recipe.lattice, &self.polarization, &target(), generation)
            })
        });
        let made = offsets.at(&point, event.y, context.in_force);
        *share = Some(made.share);
        weight.edges |= i32::from(made.share < SAFE_SHARE) * edge::SMALL_SHARE;
        // With a target mass, A_1 is not A_LL/D, and the leading-order events make up for that too.
        let rest = Form(from_fn(|c| from_fn(|n| predicted.a_1.0[c][n] - predicted.a_ll.0[c][n] / predicted.d)));
        let (mut offset, mut a_1_offset) = ([0.0; 3], [0.0; 3]);
        for (k, functions) in (0..3).map_while(|k| table.polarized(&point, k)).enumerate() {
            // δ/a_LL, from: share·(a_LL·⟨ΔF/F⟩ + δ) + the first-order events' part = the prediction.
            offset[k] =
                (predicted.a_ll.of(&functions) / weight.a_ll - made.first_order[k]) / made.share - made.leading[k];
            weight.polarization[k] += offset[k];
            if recipe.target_mass {
                a_1_offset[k] = rest.of(&functions) / made.share;
            }
        }
        let mut full = FullWeight::from(weight);
        full.a_1 = from_fn(|k| full.a_1[k] + a_1_offset[k]);
        if !members.is_empty() {
            // The members' departures from the central one need only the nearest nodes.
            let (corners, rows) = (point.corners(), members.rows());
            table.add_members(&corners, &predicted.a_ll, 1.0 / (weight.a_ll * made.share), rows.row_mut(0));
            offsets.subtract_members(&corners, &made, rows.row_mut(0));
            rows.shift_to(0, weight.polarization[0]);
            if recipe.target_mass {
                rows.copy(0, 1);
                table.add_members(&corners, &rest, weight.d / (weight.a_ll * made.share), rows.row_mut(1));
                rows.shift_to(1, full.a_1[0] * weight.d / weight.a_ll);
                members.terms[1].0 = 1;
            }
        }
        finite(full)
    }
}

/// A program's own POLINTL can put anything into a table.
#[inline(always)]
fn finite(full: FullWeight) -> Result<FullWeight, Skip> {
    let sum: f64 = [full.weight.polarization, full.a_1].as_flattened().iter().map(|weight| weight.abs()).sum();
    if sum <= WEIGHT_LIMIT { Ok(full) } else { Err(Skip::NoWeight) }
}
