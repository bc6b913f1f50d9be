//! The 1997 interface in a pretended program.

use super::Poldis;
use super::blocks::{Blocks, Leptou, Poldisu};
use super::djangoh::Djangoh;
use super::host::{Host, Linked};
use super::symbols::Declaration;
use crate::physics::flavours::Flavours;
use crate::sets::polarized::OwnInternal;
use crate::sets::unpolarized::HostDensities;
use std::cell::{Cell, RefCell};

struct Pretended {
    poldisu: Poldisu,
    leptou: Leptou,
    blocks: Blocks<'static>,
    linked: Linked,
    /// What LNSTRF makes of the proton.
    neutron: fn(Flavours) -> Flavours,
    printed: RefCell<String>,
}

/// ū, d̄, d and u are 0.1, 0.2, 0.4 and 0.7.
fn proton() -> Flavours {
    Flavours::from_fn(|parton| {
        [0.1, 0.2, 1.0, 0.4, 0.7]
            .get((parton + 2) as usize)
            .copied()
            .unwrap_or(0.05)
    })
}

fn valence_swapped(p: Flavours) -> Flavours {
    Flavours::from_fn(|q| {
        if matches!(q, 1 | 2) {
            p[3 - q] - p[q - 3] + p[-q]
        } else {
            p[q]
        }
    })
}

fn all_swapped(p: Flavours) -> Flavours {
    Flavours::from_fn(|q| {
        if matches!(q.abs(), 1 | 2) {
            p[q.signum() * (3 - q.abs())]
        } else {
            p[q]
        }
    })
}

impl Host for Pretended {
    fn poldisu(&self) -> &Poldisu {
        &self.poldisu
    }
    fn leptou(&self) -> &Leptou {
        &self.leptou
    }
    fn blocks(&self) -> &Blocks<'_> {
        &self.blocks
    }
    fn linked(&self) -> Linked {
        self.linked
    }
    fn djangoh(&self) -> Option<&Djangoh<'_>> {
        None
    }
    fn is_lepto_apart(&self) -> bool {
        false
    }
    fn declared(&self) -> [Option<Declaration>; 2] {
        [None, None]
    }
    fn variable(&self, _: &str) -> Option<String> {
        None
    }
    fn print(&self, text: &str) {
        self.printed.borrow_mut().push_str(text);
    }
    fn own_rpar(&self) -> Option<fn(f64, f64) -> f64> {
        None
    }
    fn own_polintl(&self) -> Option<OwnInternal> {
        None
    }
    fn lepto_densities(&self) -> HostDensities {
        Box::new(|_, _| proton())
    }
    fn target_densities(&self, _: f64, _: f64) -> Option<Flavours> {
        Some((self.neutron)(proton()))
    }
    fn pdflib_densities(&self, _: i32) -> HostDensities {
        panic!("there is no PDFLIB")
    }
    fn explain_stop_in_linit(&self, _: Option<i32>) {}
}

impl Poldis<Pretended> {
    /// After POLINI, and the LINIT of a LEPTO with its own densities, whose target has this Z and A = 1.
    fn started(z: f64, neutron: fn(Flavours) -> Flavours) -> Self {
        let blocks = Blocks {
            linter: Some(Box::leak(Box::default())),
            ..Blocks::default()
        };
        let (poldisu, leptou, linked) = (
            Poldisu::with_defaults(),
            Leptou::zeros(),
            Linked {
                lepto: true,
                ..Linked::default()
            },
        );
        super::fill_defaults(&leptou);
        let poldis = Self::new(Pretended {
            poldisu,
            leptou,
            blocks,
            linked,
            neutron,
            printed: RefCell::default(),
        });
        poldis.polini().unwrap();
        poldis.take_up(z);
        poldis
    }

    fn take_up(&self, z: f64) {
        self.host.leptou.set_parl(2, z);
        self.host.leptou.set_parl(21, 356.0);
        self.host.blocks.linter.unwrap()[10].set(1.0 - z as f32);
    }

    /// POLPAR(4) of a leading-order event.
    fn weigh(&self, nucleon: i32, flavour: i32) -> f64 {
        let block = &self.host.leptou;
        [(22, nucleon), (24, 1), (25, flavour)]
            .into_iter()
            .for_each(|(index, value)| block.lst(index).set(value));
        [(&block.x, 0.125), (&block.y, 0.5), (&block.q2, 4.0)]
            .into_iter()
            .for_each(|(slot, v): (&Cell<f32>, _)| slot.set(v));
        self.polasym().unwrap();
        self.host.poldisu.polpar[3].get()
    }

    #[track_caller]
    fn assert_ratio(&self, found: f64, polarized: i32, f: f64) {
        let expected = self.polstr(0.125, 4.0).unwrap()[0][polarized] / f;
        assert!((found - expected).abs() < 1e-5, "{found} for {expected}");
    }

    fn count(&self, words: &str) -> usize {
        self.host.printed.borrow().matches(words).count()
    }
}

#[test]
fn f_is_the_hosts_own_neutron() {
    let (lepto, pepsi) = (
        Poldis::started(0.0, valence_swapped),
        Poldis::started(0.0, all_swapped),
    );
    for (flavour, polarized, valence, all) in [
        (2, 1, 0.3, 0.4),
        (1, 2, 0.8, 0.7),
        (-2, -1, 0.1, 0.2),
        (3, 3, 0.05, 0.05),
    ] {
        lepto.assert_ratio(lepto.weigh(2, flavour), polarized, valence);
        pepsi.assert_ratio(pepsi.weigh(2, flavour), polarized, all);
    }
    assert_eq!(
        [&lepto, &pepsi].map(|poldis| poldis.count("sea swapped")),
        [0, 1]
    );
}

#[test]
fn a_target_changed_without_linit_is_not_followed() {
    let poldis = Poldis::started(1.0, valence_swapped);
    let before = poldis.weigh(1, 2);
    poldis.assert_ratio(before, 2, 0.7);
    poldis.host.leptou.set_parl(1, 2.0);
    assert_eq!([(); 3].map(|()| poldis.weigh(1, 2)), [before; 3]);
    assert_eq!(
        [poldis.count("without LINIT"), poldis.count("BIASED")],
        [1, 0]
    );
}

#[test]
fn stale_subprocesses_are_skipped() {
    for (index, stale, sound) in [(7, -1, 0), (2, 0, 1), (2, -2, 1)] {
        let poldis = Poldis::started(1.0, valence_swapped);
        let weights = [sound, stale, sound].map(|value| {
            poldis.host.leptou.lst(index).set(value);
            poldis.weigh(1, 2)
        });
        assert!(
            weights[0] > 0.0
                && weights[1..] == [0.0, weights[0]]
                && poldis.host.poldisu.pollst(10).get() == 2
        );
    }
}

#[test]
fn a_second_linit_is_followed_and_warned_of_within_a_sample() {
    for is_new_sample in [false, true] {
        let poldis = Poldis::started(1.0, valence_swapped);
        poldis.weigh(1, 2);
        if is_new_sample {
            poldis.host.poldisu.pollst(10).set(0);
        }
        poldis.take_up(0.0);
        poldis.assert_ratio(poldis.weigh(2, 2), 1, 0.3);
        assert_eq!(poldis.count("a second LINIT"), usize::from(!is_new_sample));
    }
}

#[test]
fn a_sample_of_only_skipped_events_does_not_taint_the_next() {
    let poldis = Poldis::started(1.0, valence_swapped);
    for lst7 in [-1, 0] {
        poldis.host.leptou.lst(7).set(lst7);
        poldis.weigh(1, 2);
        poldis.polend().unwrap();
        poldis.host.poldisu.pollst(10).set(0);
    }
    assert_eq!(
        [
            poldis.count("more than 1%"),
            poldis.count("Events skipped   0")
        ],
        [1, 1]
    );
}

/// `make test-long` really makes so many calls.
#[test]
fn pollst_10_saturates_at_two_to_the_31_events_and_the_mean_goes_on() {
    let poldis = Poldis::started(1.0, valence_swapped);
    let output = &poldis.host.poldisu;
    let double_the_events = |sample: &mut crate::Sample| {
        let copy = sample.running.clone();
        sample.running.add(&copy, 1.0);
        Ok(())
    };
    poldis.weigh(1, 2);
    let up = output.polpar[10].get();
    (0..30).for_each(|_| poldis.with_sample(double_the_events).unwrap());
    poldis.weigh(1, 2);
    assert_eq!(output.pollst(10).get(), (1 << 30) + 1);

    poldis.with_sample(double_the_events).unwrap();
    poldis.weigh(1, 1);
    let down = output.polpar[10].get();
    assert_eq!(output.pollst(10).get(), i32::MAX);
    let shift = (down - up) / (2f64.powi(31) + 3.0);
    let found = output.polpar[16].get() - up;
    assert!((found / shift - 1.0).abs() < 1e-5, "{found} for {shift}");
}
