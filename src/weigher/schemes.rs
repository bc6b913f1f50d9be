//! An event's weights in each scheme, and with each boson.

use super::factors::{Any, Ready};
use super::offsets::{Offsets, SAFE_SHARE};
use super::{Context, Members, Weigher, paper};
use crate::math::lattice::Point;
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

impl Kind {
    #[inline(always)]
    pub fn of_photon(event: &Collision) -> Self {
        Self {
            process: Some(event.process),
            nucleon: event.nucleon,
            exchange: Exchange::Photon,
            share: None,
        }
    }
}

/// The schemes are compiled twice. An ordinary event has the photon, no target mass, no members and
/// a ready table, so that all of it stays in registers.
const ORDINARY: bool = true;
const ANY: bool = false;

impl Weigher {
    /// The event as the scheme reads it, and whether its target is averaged.
    #[inline(always)]
    fn as_read(&self, event: &Event) -> (Event, bool) {
        if !self.rules.scheme.is_by_flavour() {
            (
                Event {
                    process: Process::LeadingOrder as i32,
                    flavour: 1,
                    ..*event
                },
                self.rules.target.is_mixed(),
            )
        } else {
            (*event, self.blend.averaged)
        }
    }

    /// The weights of an ordinary event in a scheme with a prediction. Whatever is unusual is left to
    /// [`Self::weigh_in`], which gives the same bits.
    #[inline(always)]
    pub(crate) fn predict_quickly(
        &self,
        event: &Event,
        in_force: Option<[f64; 2]>,
    ) -> Option<(Kind, FullWeight)> {
        let recipe = self
            .recipe
            .as_ref()
            .filter(|recipe| !recipe.target_mass && self.rules.exchange == Exchange::Photon)?;
        let ((read, averaged), current) = (
            self.as_read(event),
            self.rules.current(Exchange::Photon).ok()?,
        );
        let collision = read
            .collision(averaged)
            .filter(|_| event.process != Process::Heavy as i32)?;
        let mut kind = Kind::of_photon(&collision);
        let mut none = std::mem::ManuallyDrop::new(Members::default());
        let full = if !self.rules.scheme.is_by_flavour() {
            kind.process = None;
            self.inclusive::<ORDINARY>(recipe, &collision, &current, &mut none)
                .ok()?
        } else {
            let context = Context {
                in_force,
                ..Context::NONE
            };
            self.matched::<ORDINARY>(
                recipe,
                &collision,
                &context,
                &current,
                &mut none,
                &mut kind.share,
            )
            .ok()?
        };
        Some((kind, full))
    }

    /// The weights of any event, also with each of the `members`, which may be empty.
    #[inline(always)]
    pub(crate) fn weigh_in(
        &self,
        event: &Event,
        context: &Context,
        members: &mut Members,
    ) -> Result<(Kind, FullWeight), Skip> {
        let (inclusive, (read, averaged)) =
            (!self.rules.scheme.is_by_flavour(), self.as_read(event));
        let collision = read
            .collision(averaged)
            .ok_or_else(|| read.fault(averaged))?;
        let exchange = context
            .lst23
            .map_or(Some(self.rules.exchange), Exchange::from_code)
            .ok_or(Skip::Exchange)?;
        let current = self.rules.current(exchange).map_err(|_| Skip::Exchange)?;
        // The scheme `inclusive` needs no hard process, but a sample of heavy flavour alone is not inclusive.
        if event.process == Process::Heavy as i32
            && (self.recipe.is_some() || matches!(exchange, Exchange::Z | Exchange::Charged))
        {
            return Err(Skip::HeavyFlavour);
        }
        let mut share = None;
        let mut full = match &self.recipe {
            None => self.by_the_paper(&collision, context, &current, members)?,
            Some(recipe) if inclusive => {
                self.inclusive::<ANY>(recipe, &collision, &current, members)?
            }
            Some(recipe) => {
                self.matched::<ANY>(recipe, &collision, context, &current, members, &mut share)?
            }
        };
        if let Some(xf) = context.generator_xf {
            full.u *= self.reweighting(event, context, xf)?;
        }
        if !(context.mc_weight.abs() <= WEIGHT_LIMIT && full.u <= WEIGHT_LIMIT) {
            return Err(Skip::EventWeight);
        }
        Ok((
            Kind {
                process: (!inclusive).then_some(collision.process),
                nucleon: collision.nucleon,
                exchange,
                share,
            },
            full,
        ))
    }

    /// F over the density that the generator drew the event from.
    #[inline(never)]
    fn reweighting(&self, event: &Event, context: &Context, xf: f64) -> Result<f64, Skip> {
        let event = event
            .collision(self.blend.averaged)
            .filter(|_| xf > 0.0 && xf.is_finite())
            .ok_or(Skip::EventWeight)?;
        let [xi, scale] = self.parton_point(&event, context, event.xi());
        let densities = self.polarization.unpolarized.quick_xf(xi, scale);
        Ok(self
            .rules
            .target
            .struck(event.nucleon)
            .generated(&densities)[event.parton()]
            / xf)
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
        let mut weight = paper::weight(
            event,
            Any {
                weigher: self,
                event,
                context,
                members,
                r: None,
            },
        )?;
        let (mut a_n, mut u) = (0.0, 1.0);
        if current.exchange != Exchange::Photon {
            // The Z matters only far above a heavy quark's mass, so massive fusion couples as massless does.
            let is_charm = event.process == Process::Heavy && event.flavour.unsigned_abs() != 5;
            let (fusion, flavour) = (
                event.process.strikes_gluon(),
                if is_charm { 4 } else { event.flavour },
            );
            let absorbed = current.exchange != Exchange::Charged
                || fusion
                || absorbs(current.beam.w_charge(), flavour);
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
        Ok(FullWeight {
            a_n: weight
                .polarization
                .map(|polarization| a_n * polarization + 0.0),
            u,
            ..weight.into()
        })
    }

    /// Only an unusual event has it made.
    #[inline(always)]
    fn table<const IS_ORDINARY: bool>(
        &self,
        recipe: &Recipe,
        nucleon: Nucleon,
        current: &Current,
        target: impl Fn() -> Mixture,
    ) -> Result<&Table, Skip> {
        let slot = &self.at_hand.predictions[nucleon.index()][current.exchange as usize - 1];
        Ok(if IS_ORDINARY {
            slot.get().ok_or(Skip::NoWeight)?
        } else {
            slot.get_or_init(|| recipe.table(target(), current))
        })
    }

    /// The prediction at the event's x, y and Q².
    #[inline(always)]
    fn inclusive<const IS_ORDINARY: bool>(
        &self,
        recipe: &Recipe,
        event: &Collision,
        current: &Current,
        members: &mut Members,
    ) -> Result<FullWeight, Skip> {
        let table = self.table::<IS_ORDINARY>(recipe, event.nucleon, current, || {
            self.rules.target.whole(event.nucleon)
        })?;
        let point = recipe.point(event.x, event.q2);
        let values = Predicted::<IS_ORDINARY>::new(recipe, table, &point, event, current)
            .ok_or(Skip::NoWeight)?;
        let predicted = &values.asymmetries;
        let Asymmetries { r, d, u, .. } = *predicted;
        let weight = Weight {
            a_ll: d,
            r,
            d,
            edges: recipe.edges(event.x, event.q2),
            ..Weight::default()
        };
        let mut full = FullWeight {
            weight,
            u,
            ..FullWeight::default()
        };
        let [a_ll, a_1, a_n] = values.by_subset([&predicted.a_ll, &predicted.a_1, &predicted.a_n]);
        (full.weight.polarization, full.a_1) = (each(|k| a_ll[k] / d), a_1);
        full.a_ll = full.weight.for_a_ll();
        if !IS_ORDINARY {
            full.a_n = a_n;
        }
        if !IS_ORDINARY && !members.is_empty() {
            let nodes = point.sixteen();
            table.add_members(&nodes, &predicted.a_ll, 1.0 / d, &mut members.start(0));
            members.share([d, 1.0, 0.0]);
            if recipe.target_mass || current.exchange != Exchange::Photon {
                for (row, form) in [(1, &predicted.a_1), (2, &predicted.a_n)] {
                    table.add_members(&nodes, form, 1.0, &mut members.start(row));
                    members.terms[row] = (row, 1.0);
                }
            }
        }
        finite(full)
    }

    /// The paper's weight. Leading-order events also get the offset that makes the mean over all
    /// events at this x, y and Q² the prediction.
    #[inline(always)]
    fn matched<const IS_ORDINARY: bool>(
        &self,
        recipe: &Recipe,
        event: &Collision,
        context: &Context,
        current: &Current,
        members: &mut Members,
        share: &mut Option<f64>,
    ) -> Result<FullWeight, Skip> {
        let (generation, target) = (self.rules.generation.ok_or(Skip::NoWeight)?, || {
            self.rules.target.struck(event.nucleon)
        });
        let table = self.table::<IS_ORDINARY>(recipe, event.nucleon, current, target)?;
        let offsets = self.at_hand.offsets[event.nucleon.index()].get_or_init(|| {
            self.offsets.get((target(), generation), |_| {
                Offsets::new(&recipe.lattice, &self.polarization, &target(), generation)
            })
        });
        let point = recipe.point(event.x, event.q2);
        table.prefetch(&point);
        offsets.prefetch(&point);
        // R and D are replaced by the prediction's, which is still on its way from memory.
        let r = Some(0.0);
        let mut weight = if IS_ORDINARY {
            paper::weight(
                event,
                Ready {
                    weigher: self,
                    event,
                    r,
                },
            )
            .map_err(|()| Skip::NoWeight)?
        } else {
            paper::weight(
                event,
                Any {
                    weigher: self,
                    event,
                    context,
                    members,
                    r,
                },
            )?
        };
        let values = Predicted::<IS_ORDINARY>::new(recipe, table, &point, event, current)
            .ok_or(Skip::NoWeight)?;
        let predicted = &values.asymmetries;
        (weight.r, weight.d, weight.edges) = (
            predicted.r,
            predicted.d,
            weight.edges | recipe.edges(event.x, event.q2),
        );
        if !IS_ORDINARY {
            members.share([weight.a_ll, weight.a_ll / weight.d, 0.0]);
        }
        if event.process != Process::LeadingOrder {
            // There is room for the rounding of events that are rebuilt from their partons.
            let is_within = generation
                .cutoffs
                .is_some_and(|cutoffs| s_hat(event.q2, event.xp) > 0.8 * cutoffs.s_min);
            return if is_within {
                Ok(FullWeight::from(weight))
            } else {
                Err(Skip::Cutoffs)
            };
        }

        let made = offsets.at(&point, event.y, context.in_force);
        *share = Some(made.share);
        weight.edges |= i32::from(made.share < SAFE_SHARE) * edge::SMALL_SHARE;
        // With a target mass, A_1 is not A_LL/D, and the leading-order events make up for that too.
        let rest = if IS_ORDINARY {
            Form::default()
        } else {
            Form(from_fn(|c| {
                from_fn(|n| predicted.a_1.0[c][n] - predicted.a_ll.0[c][n] / predicted.d)
            }))
        };
        let [a_ll, a_1_rest] = values.by_subset([&predicted.a_ll, &rest]);
        // δ/a_LL, from: share·(a_LL·⟨ΔF/F⟩ + δ) + the first-order events' part = the prediction.
        let (per_a_ll, per_share) = (1.0 / weight.a_ll, 1.0 / made.share);
        let offset =
            each(|k| (a_ll[k] * per_a_ll - made.first_order[k]) * per_share - made.leading[k]);
        weight.polarization = each(|k| weight.polarization[k] + offset[k]);
        let mut full = FullWeight::from(weight);
        if !IS_ORDINARY && recipe.target_mass {
            full.a_1 = each(|k| full.a_1[k] + a_1_rest[k] * per_share);
        }
        if !IS_ORDINARY && !members.is_empty() {
            // The members' departures from the central one need only the nearest nodes.
            let corners = point.corners();
            table.add_members(
                &corners,
                &predicted.a_ll,
                1.0 / (weight.a_ll * made.share),
                &mut members.row(0),
            );
            offsets.subtract_members(&corners, &made, &mut members.row(0));
            members.anchor(weight.polarization[0]);
            if recipe.target_mass {
                let rows = members.rows();
                rows.copy(0, 1);
                table.add_members(
                    &corners,
                    &rest,
                    weight.d / (weight.a_ll * made.share),
                    rows.row_mut(1),
                );
                rows.shift_to(1, full.a_1[0] * weight.d / weight.a_ll);
                members.terms[1].0 = 1;
            }
        }
        finite(full)
    }
}

#[inline(always)]
fn each(of_subset: impl Fn(usize) -> f64) -> [f64; 3] {
    [of_subset(0), of_subset(1), of_subset(2)]
}

/// The prediction at an event.
struct Predicted<'a, const IS_ORDINARY: bool> {
    asymmetries: Asymmetries,
    table: &'a Table,
    point: &'a Point,
    /// 2x·g1 of each subset, for an ordinary event.
    g1: [f64; 3],
}

impl<'a, const IS_ORDINARY: bool> Predicted<'a, IS_ORDINARY> {
    #[inline(always)]
    fn new(
        recipe: &Recipe,
        table: &'a Table,
        point: &'a Point,
        event: &Collision,
        current: &Current,
    ) -> Option<Self> {
        if IS_ORDINARY {
            let ([f2, fl], g1) = table.usual(point);
            return Some(Self {
                asymmetries: Asymmetries::photon(event.y, 0.0, f2, fl)?,
                table,
                point,
                g1,
            });
        }
        Some(Self {
            asymmetries: recipe.at(table, current, point, [event.x, event.y, event.q2])?,
            table,
            point,
            g1: [0.0; 3],
        })
    }

    /// Each of the `forms` for each subset, or 0 for one that the set lacks.
    #[inline(always)]
    fn by_subset<const N: usize>(&self, forms: [&Form; N]) -> [[f64; 3]; N] {
        let mut values = [[0.0; 3]; N];
        if IS_ORDINARY {
            for (values, form) in values.iter_mut().zip(forms) {
                *values = each(|subset| form.0[0][0] * self.g1[subset] + 0.0);
            }
            return values;
        }
        for (subset, functions) in (0..3)
            .map_while(|subset| self.table.polarized(self.point, subset))
            .enumerate()
        {
            values
                .iter_mut()
                .zip(forms)
                .for_each(|(values, form)| values[subset] = form.of(&functions) + 0.0);
        }
        values
    }
}

/// A program's own POLINTL can put anything into a table.
#[inline(always)]
fn finite(full: FullWeight) -> Result<FullWeight, Skip> {
    let [a, b, c] = each(|k| full.weight.polarization[k].abs() + full.a_1[k].abs());
    if a + b + c <= WEIGHT_LIMIT {
        Ok(full)
    } else {
        Err(Skip::NoWeight)
    }
}
