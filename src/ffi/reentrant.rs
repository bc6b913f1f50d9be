//! The functions of `include/poldis.h` for weighers, samples and predictors. The header says what
//! their arguments must be.

use super::calls::{OK, array, call, copy_out, create, given, path_of, status_of, string};
use crate::error::{Error, Result};
use crate::sample::MAX_BINS;
use crate::{
    Asymmetry, Event, FullWeight, Options, Prediction, Predictor, Sample, Settings, SingleSpin,
    Weigher, Weight,
};
use libc::{c_char, c_int};

/// `poldis_settings`: the numbers of [`Settings`].
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Numbers {
    pub target_a: f64,
    pub target_z: f64,
    pub charm_mass: f64,
    pub bottom_mass: f64,
    pub polarized_switch: i32,
    pub unpolarized_code: i32,
    pub r_switch: i32,
    pub by_nucleon: i32,
    pub scale_q2_4m2: i32,
    pub reserved: i32,
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_default_settings() -> Numbers {
    let usual = Settings::default();
    Numbers {
        target_a: usual.target_a,
        target_z: usual.target_z,
        charm_mass: usual.charm_mass,
        bottom_mass: usual.bottom_mass,
        polarized_switch: usual.polarized_switch,
        unpolarized_code: usual.unpolarized_code,
        r_switch: usual.r_switch,
        by_nucleon: 0,
        scale_q2_4m2: 0,
        reserved: 0,
    }
}

/// # Safety
/// The two names and the options are null or end in a NUL.
unsafe fn settings(
    numbers: Option<&Numbers>,
    texts: [*const c_char; 3],
) -> Result<(Settings, Options)> {
    let n = *given(numbers, "settings")?;
    if !matches!(
        (n.by_nucleon, n.scale_q2_4m2, n.reserved),
        (0 | 1, 0 | 1, 0)
    ) {
        return Err(Error::setting(
            "by_nucleon and scale_q2_4m2 must be 0 or 1, and reserved 0. Start from \
             poldis_default_settings()",
        ));
    }
    // SAFETY: the caller's promise.
    let [polarized, unpolarized, options] = texts.map(|text| unsafe { string(text) });
    let settings = Settings {
        polarized_switch: n.polarized_switch,
        polarized,
        unpolarized_code: n.unpolarized_code,
        unpolarized,
        r_switch: n.r_switch,
        target_a: n.target_a,
        target_z: n.target_z,
        by_nucleon: n.by_nucleon == 1,
        scale_q2_4m2: n.scale_q2_4m2 == 1,
        charm_mass: n.charm_mass,
        bottom_mass: n.bottom_mass,
    };
    Ok((settings, Options::parse(&options.unwrap_or_default())?))
}

/// # Safety
/// The names are null or end in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_weigher_new(
    numbers: Option<&Numbers>,
    polarized: *const c_char,
    unpolarized: *const c_char,
    weigher: Option<&mut *mut Weigher>,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe {
        poldis_weigher_with_options(numbers, polarized, unpolarized, std::ptr::null(), weigher)
    }
}

/// # Safety
/// The names and the options are null or end in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_weigher_with_options(
    numbers: Option<&Numbers>,
    polarized: *const c_char,
    unpolarized: *const c_char,
    options: *const c_char,
    weigher: Option<&mut *mut Weigher>,
) -> c_int {
    create(weigher, "weigher", || {
        // SAFETY: the caller's promise.
        let (settings, options) = unsafe { settings(numbers, [polarized, unpolarized, options]) }?;
        Weigher::with_options(&settings, &options)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_weigher_free(weigher: Option<Box<Weigher>>) {
    drop(weigher);
}

/// # Safety
/// `buffer` is null or has `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_describe(
    weigher: Option<&Weigher>,
    buffer: *mut c_char,
    size: usize,
) -> usize {
    // SAFETY: the caller's promise.
    unsafe {
        copy_out(
            &weigher.map(Weigher::to_string).unwrap_or_default(),
            buffer,
            size,
        )
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_weigh(
    weigher: Option<&Weigher>,
    event: Option<&Event>,
    weight: Option<&mut Weight>,
) -> c_int {
    call(|| {
        let weight = given(weight, "weight")?;
        *weight = given(weigher, "weigher")?.weigh(given(event, "event")?);
        Ok(status_of(weight))
    })
}

/// # Safety
/// Both arrays have `count` elements, and do not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_weigh_all(
    weigher: Option<&Weigher>,
    count: usize,
    events: *const Event,
    weights: *mut Weight,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { weigh_arrays(weigher, count, events, weights, Weigher::weigh_all) }
}

/// # Safety
/// Both arrays have `count` elements, and do not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_weigh_fully(
    weigher: Option<&Weigher>,
    count: usize,
    events: *const Event,
    weights: *mut FullWeight,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { weigh_arrays(weigher, count, events, weights, Weigher::weigh_fully) }
}

/// # Safety
/// Both arrays have `count` elements, and do not overlap.
unsafe fn weigh_arrays<T>(
    weigher: Option<&Weigher>,
    count: usize,
    events: *const Event,
    weights: *mut T,
    weigh: fn(&Weigher, &[Event], &mut [T]),
) -> c_int {
    call(|| {
        let events = array(events, count, "events")?;
        let weights = array(weights, count, "weights")?;
        // SAFETY: the caller's promise.
        let events = unsafe { std::slice::from_raw_parts(events, count) };
        // SAFETY: the caller's promise.
        let weights = unsafe { std::slice::from_raw_parts_mut(weights, count) };
        weigh(given(weigher, "weigher")?, events, weights);
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_members(weigher: Option<&Weigher>) -> usize {
    weigher.map_or(0, Weigher::members)
}

/// # Safety
/// `members` has `count` elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_weigh_members(
    weigher: Option<&Weigher>,
    event: Option<&Event>,
    weight: Option<&mut Weight>,
    count: usize,
    members: *mut f64,
) -> c_int {
    call(|| {
        let weigher = given(weigher, "weigher")?;
        let weight = given(weight, "weight")?;
        if count != weigher.members() {
            return Err(Error::argument(format!(
                "count is {count}, but the weigher has {} members",
                weigher.members()
            )));
        }
        // SAFETY: the caller's promise.
        let members =
            unsafe { std::slice::from_raw_parts_mut(array(members, count, "members")?, count) };
        *weight = weigher.weigh_members(given(event, "event")?, members);
        Ok(status_of(weight))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_sample_new(
    weigher: Option<&Weigher>,
    sample: Option<&mut *mut Sample>,
) -> c_int {
    create(sample, "sample", || {
        given(weigher, "weigher").map(Sample::new)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_sample_free(sample: Option<Box<Sample>>) {
    drop(sample);
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_sample_add(
    sample: Option<&mut Sample>,
    event: Option<&Event>,
    weight: Option<&mut Weight>,
) -> c_int {
    call(|| {
        let weight = given(weight, "weight")?;
        *weight = given(sample, "sample")?.add(given(event, "event")?);
        Ok(status_of(weight))
    })
}

/// # Safety
/// `title` is null or ends in a NUL, and `edges` has `bins` + 1 elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_sample_book(
    sample: Option<&mut Sample>,
    id: i32,
    title: *const c_char,
    bins: usize,
    edges: *const f64,
) -> c_int {
    call(|| {
        // Too many bins are refused like none, without a look at the array.
        let count = if bins <= MAX_BINS { bins + 1 } else { 0 };
        // SAFETY: the caller's promise.
        let (title, edges) = unsafe {
            (
                string(title),
                std::slice::from_raw_parts(array(edges, count, "edges")?, count),
            )
        };
        given(sample, "sample")?
            .book(id, &title.unwrap_or_default(), edges)
            .map(|()| OK)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_sample_fill(sample: Option<&mut Sample>, id: i32, value: f64) -> c_int {
    call(|| given(sample, "sample")?.fill(id, value).map(|()| OK))
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_sample_get(
    sample: Option<&Sample>,
    id: i32,
    bin: usize,
    asymmetry: Option<&mut Asymmetry>,
) -> c_int {
    call(|| {
        *given(asymmetry, "asymmetry")? = given(sample, "sample")?.get(id, bin)?;
        Ok(OK)
    })
}

/// # Safety
/// `path` is null or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_sample_write(
    sample: Option<&Sample>,
    path: *const c_char,
    sigma0: f64,
) -> c_int {
    // SAFETY: the caller's promise.
    let path = unsafe { path_of(path) };
    call(|| given(sample, "sample")?.write(&path?, sigma0).map(|()| OK))
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_sample_add_weighted(
    sample: Option<&mut Sample>,
    event: Option<&Event>,
    mc_weight: f64,
    weight: Option<&mut FullWeight>,
) -> c_int {
    call(|| {
        let full = given(weight, "weight")?;
        *full = given(sample, "sample")?.add_weighted(given(event, "event")?, mc_weight);
        Ok(status_of(&full.weight))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_sample_reject(
    sample: Option<&mut Sample>,
    event: Option<&Event>,
    mc_weight: f64,
) -> c_int {
    call(|| {
        given(sample, "sample")?.reject(given(event, "event")?, mc_weight);
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_sample_single_spin(
    sample: Option<&Sample>,
    id: i32,
    bin: usize,
    asymmetry: Option<&mut SingleSpin>,
) -> c_int {
    call(|| {
        *given(asymmetry, "asymmetry")? = given(sample, "sample")?.single_spin(id, bin)?;
        Ok(OK)
    })
}

/// # Safety
/// The names and the options are null or end in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_predictor_new(
    numbers: Option<&Numbers>,
    polarized: *const c_char,
    unpolarized: *const c_char,
    options: *const c_char,
    predictor: Option<&mut *mut Predictor>,
) -> c_int {
    create(predictor, "predictor", || {
        // SAFETY: the caller's promise.
        let (settings, options) = unsafe { settings(numbers, [polarized, unpolarized, options]) }?;
        Predictor::new(&settings, &options)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_predictor_free(predictor: Option<Box<Predictor>>) {
    drop(predictor);
}

/// # Safety
/// `buffer` is null or has `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_predictor_describe(
    predictor: Option<&Predictor>,
    buffer: *mut c_char,
    size: usize,
) -> usize {
    // SAFETY: the caller's promise.
    unsafe {
        copy_out(
            &predictor.map(Predictor::to_string).unwrap_or_default(),
            buffer,
            size,
        )
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_predict(
    predictor: Option<&Predictor>,
    x: f64,
    q2: f64,
    y: f64,
    prediction: Option<&mut Prediction>,
) -> c_int {
    call(|| {
        let prediction = given(prediction, "prediction")?;
        *prediction = given(predictor, "predictor")?.predict(x, q2, y);
        Ok(status_of(&Weight {
            status: prediction.status,
            ..Weight::default()
        }))
    })
}
