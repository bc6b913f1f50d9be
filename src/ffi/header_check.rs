//! Proves that `include/poldis.h`, as bindgen reads it, agrees with the Rust exports.

#[allow(
    dead_code,
    non_camel_case_types,
    non_upper_case_globals,
    clippy::undocumented_unsafe_blocks
)]
mod c {
    include!(concat!(env!("OUT_DIR"), "/header.rs"));
}

use super::calls::*;
use super::combination::*;
use super::fortran::*;
use super::grids::*;
use super::reentrant::*;
use crate::legacy::blocks::{Leptou, Poldisu};
use crate::physics::flavours::Flavours;
use crate::physics::skip::Skip;
use crate::physics::weight::edge;
use crate::{
    Asymmetry, Combination, Event, FullWeight, Prediction, Predictor, Sample, SingleSpin, Weigher,
    Weight,
};
use std::any::type_name;
use std::cell::Cell;
use std::mem::offset_of;

/// A type as the calling convention sees it. Constness does not count.
trait Abi {
    fn abi() -> String;
}

macro_rules! abi {
    ($($name:literal: $($type:ty),+;)+) => {
        $($(impl Abi for $type {
            fn abi() -> String {
                $name.into()
            }
        })+)+
    };
}

abi! {
    "void": ();
    "char": i8, u8;
    "i32": i32, Cell<i32>;
    "u64": u64;
    "usize": usize;
    "f32": f32, Cell<f32>;
    "f64": f64, Cell<f64>, Flavours;
    "settings": Numbers, c::poldis_settings;
    "event": Event, c::poldis_event;
    "weight": Weight, c::poldis_weight;
    "asymmetry": Asymmetry, c::poldis_asymmetry;
    "full weight": FullWeight, c::poldis_full_weight;
    "single spin": SingleSpin, c::poldis_single_spin;
    "prediction": Prediction, c::poldis_prediction;
    "predictor": Predictor, c::poldis_predictor;
    "weigher": Weigher, c::poldis_weigher;
    "sample": Sample, c::poldis_sample;
    "combination": Combination, c::poldis_combination;
}

/// C passes an array as a pointer to its first element.
impl<T: Abi, const N: usize> Abi for [T; N] {
    fn abi() -> String {
        T::abi()
    }
}

macro_rules! pointers {
    ($($type:ty),+) => {
        $(impl<T: Abi> Abi for $type {
            fn abi() -> String {
                format!("*{}", T::abi())
            }
        })+
    };
}

pointers!(
    *const T,
    *mut T,
    &T,
    &mut T,
    Option<&T>,
    Option<&mut T>,
    Option<Box<T>>
);

/// Each function is listed with a name for each argument's type.
macro_rules! assert_same_signatures {
    ($($function:ident($($argument:ident)*))+) => {{
        $({
            fn signature<$($argument: Abi,)* Z: Abi>(_: unsafe extern "C" fn($($argument),*) -> Z) -> Vec<String> {
                vec![$($argument::abi(),)* Z::abi()]
            }
            assert_eq!(signature($function), signature(c::$function), stringify!($function));
        })+
        [$(stringify!($function)),+].len()
    }};
}

#[test]
fn functions_agree() {
    let checked = assert_same_signatures! {
        polini_() polasym_() polend_() allq_(A) allqg_(A B C D) allqq_(A B C D) allqqhf_(A B C D E F) rpar_(A B)
        polstr_(A B C) polintl_(A B C D) poldis_book_(A B C D E) poldis_fill_(A B) poldis_get_(A B C D E F)
        poldis_error_text(A B) poldis_default_settings() poldis_weigher_new(A B C D) poldis_weigher_free(A)
        poldis_describe(A B C) poldis_weigh(A B C) poldis_weigh_all(A B C D) poldis_members(A)
        poldis_weigh_members(A B C D E) poldis_sample_new(A B) poldis_sample_free(A) poldis_sample_add(A B C)
        poldis_sample_book(A B C D E) poldis_sample_fill(A B C) poldis_sample_get(A B C D) poldis_sample_write(A B C)
        poldis_weigher_with_options(A B C D E) poldis_weigh_fully(A B C D) poldis_sample_add_weighted(A B C D)
        poldis_sample_single_spin(A B C D) poldis_predictor_new(A B C D E) poldis_predictor_free(A)
        poldis_predictor_describe(A B C) poldis_predict(A B C D E) poldis_sample_reject(A B C)
        poldis_combination_new(A B) poldis_combination_free(A) poldis_combination_add_sample(A B C)
        poldis_combination_add_file(A B) poldis_combination_get(A B C D) poldis_combination_single_spin(A B C D)
        poldis_combination_cross_section(A B) poldis_combination_describe(A B C) poldis_combination_write(A B)
        poldis_combination_bin_cross_section(A B C D)
        poldis_book_grid_(A B C D E F G) poldis_fill_grid_(A B)
        poldis_sample_book_grid(A B C D E F) poldis_sample_fill_grid(A B C)
    };
    assert_eq!(
        checked,
        include_str!(concat!(env!("OUT_DIR"), "/header.rs"))
            .matches("pub fn ")
            .count()
    );
}

fn member<S, T: Abi>(_: fn(&S) -> &T) -> (String, usize) {
    (T::abi(), size_of::<T>())
}

macro_rules! assert_same_layout {
    ($ours:ty, $theirs:ty: $($member:ident)+) => {
        assert_eq!((size_of::<$ours>(), align_of::<$ours>()), (size_of::<$theirs>(), align_of::<$theirs>()), "{}", type_name::<$ours>());
        $(assert_eq!(
            (offset_of!($ours, $member), member::<$ours, _>(|s| &s.$member)),
            (offset_of!($theirs, $member), member::<$theirs, _>(|s| &s.$member)),
            stringify!($member)
        );)+
    };
}

#[test]
fn structures_agree() {
    assert_same_layout!(Poldisu, c::poldis_poldisu: pollst polpar);
    assert_same_layout!(Leptou, c::poldis_leptou: cut lst parl x y w2 q2 u);
    assert_same_layout!(Event, c::poldis_event: x y q2 xp zq phi error_flag nucleon process flavour);
    assert_same_layout!(Weight, c::poldis_weight: a_ll r d polarization status edges);
    assert_same_layout!(Asymmetry, c::poldis_asymmetry: a_ll a_1 a_ll_error a_1_error a_ll_density_error a_1_density_error entries);
    assert_same_layout!(FullWeight, c::poldis_full_weight: weight a_ll a_1 a_n u);
    assert_same_layout!(SingleSpin, c::poldis_single_spin: a_n a_n_error a_n_density_error);
    assert_same_layout!(Prediction, c::poldis_prediction: f1 f2 fl r d a_l g1 g2 a1 a2 a_ll a_perp a_n density_errors status edges);
    assert_same_layout!(Numbers, c::poldis_settings:
        target_a target_z charm_mass bottom_mass polarized_switch unpolarized_code r_switch by_nucleon scale_q2_4m2 reserved);
}

#[test]
fn constants_agree() {
    use c::*;
    let pairs = [
        (OK, POLDIS_OK),
        (SKIPPED, POLDIS_SKIPPED),
        (BAD_ARGUMENT, POLDIS_BAD_ARGUMENT),
        (BAD_SETTING, POLDIS_BAD_SETTING),
        (BAD_FILE, POLDIS_BAD_FILE),
        (INTERNAL_ERROR, POLDIS_INTERNAL_ERROR),
        (Skip::ErrorFlag as i32, POLDIS_SKIP_ERROR_FLAG),
        (Skip::NotFinite as i32, POLDIS_SKIP_NOT_FINITE),
        (Skip::Kinematics as i32, POLDIS_SKIP_KINEMATICS),
        (Skip::Process as i32, POLDIS_SKIP_PROCESS),
        (Skip::Flavour as i32, POLDIS_SKIP_FLAVOUR),
        (Skip::Nucleon as i32, POLDIS_SKIP_NUCLEON),
        (Skip::Partons as i32, POLDIS_SKIP_PARTONS),
        (Skip::Threshold as i32, POLDIS_SKIP_THRESHOLD),
        (Skip::NoWeight as i32, POLDIS_SKIP_NO_WEIGHT),
        (Skip::HeavyFlavour as i32, POLDIS_SKIP_HEAVY_FLAVOUR),
        (Skip::Exchange as i32, POLDIS_SKIP_EXCHANGE),
        (Skip::EventWeight as i32, POLDIS_SKIP_EVENT_WEIGHT),
        (Skip::Stale as i32, POLDIS_SKIP_STALE),
        (Skip::Unreadable as i32, POLDIS_SKIP_UNREADABLE),
        (Skip::Soft as i32, POLDIS_SKIP_SOFT),
        (Skip::Resolved as i32, POLDIS_SKIP_RESOLVED),
        (Skip::MatchedNlo as i32, POLDIS_SKIP_MATCHED_NLO),
        (Skip::NoLepton as i32, POLDIS_SKIP_NO_LEPTON),
        (Skip::Cutoffs as i32, POLDIS_SKIP_CUTOFFS),
        (edge::POLARIZED_RANGE, POLDIS_EDGE_POLARIZED_RANGE),
        (edge::UNPOLARIZED_RANGE, POLDIS_EDGE_UNPOLARIZED_RANGE),
        (edge::ZERO_DENSITY, POLDIS_EDGE_ZERO_DENSITY),
        (edge::ABOVE_ONE, POLDIS_EDGE_ABOVE_ONE),
        (edge::HEAVY_QUARK, POLDIS_EDGE_HEAVY_QUARK),
        (edge::SMALL_SHARE, POLDIS_EDGE_SMALL_SHARE),
        (edge::NOT_POSITIVE, POLDIS_EDGE_NOT_POSITIVE),
        (edge::BELOW_THRESHOLD, POLDIS_EDGE_BELOW_THRESHOLD),
        (edge::FLAVOURLESS, POLDIS_EDGE_FLAVOURLESS),
    ];
    for (k, (ours, theirs)) in pairs.into_iter().enumerate() {
        assert_eq!(ours as u32, theirs, "pair {k}");
    }
}
