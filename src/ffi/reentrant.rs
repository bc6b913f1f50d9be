//! The `poldis_*` functions of `include/poldis.h`, which says what their arguments must be.
//! They report through status codes, and never print or exit.

use super::guard::{BUG, contained};
use crate::error::{Error, ErrorKind, Result};
use crate::sample::binned::MAX_BINS;
use crate::{
    Asymmetry, Event, FullWeight, Options, Prediction, Predictor, Sample, Settings, SingleSpin,
    Weigher, Weight,
};
use libc::{c_char, c_int};
use std::cell::RefCell;
use std::ffi::CStr;
use std::path::Path;

pub const OK: c_int = 0;
pub const SKIPPED: c_int = 1;
pub const BAD_ARGUMENT: c_int = 2;
pub const BAD_SETTING: c_int = 3;
pub const BAD_FILE: c_int = 4;
pub const INTERNAL_ERROR: c_int = 5;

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

thread_local! {
    static LAST_ERROR: RefCell<String> = const { RefCell::new(String::new()) };
}

#[cold]
fn fail(status: c_int, text: &dyn std::fmt::Display) -> c_int {
    // While a thread ends, its text may already be gone.
    let _ = LAST_ERROR.try_with(|last| last.replace(text.to_string()));
    status
}

#[inline(always)]
fn call(body: impl FnOnce() -> Result<c_int>) -> c_int {
    match contained(true, body) {
        Some(Ok(status)) => status,
        Some(Err(error)) => {
            let status = match error.kind() {
                ErrorKind::Argument => BAD_ARGUMENT,
                ErrorKind::Setting => BAD_SETTING,
                ErrorKind::File => BAD_FILE,
            };
            fail(status, &error)
        }
        None => fail(INTERNAL_ERROR, &BUG),
    }
}

fn given<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| Error::argument(format!("the argument {name} is a null pointer")))
}

fn status_of(weight: &Weight) -> c_int {
    match weight.status {
        0 => OK,
        _ => fail(
            SKIPPED,
            &format_args!(
                "the event is skipped, because {}",
                weight.skip_reason().unwrap_or_default()
            ),
        ),
    }
}

/// `None` for a null pointer or a blank string.
///
/// # Safety
/// `text` is null or ends in a NUL.
unsafe fn string(text: *const c_char) -> Option<String> {
    // SAFETY: the caller's promise.
    let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })?;
    Some(text.to_string_lossy().trim().to_owned()).filter(|text| !text.is_empty())
}

/// The start of an array, which may be null only if the array is empty.
fn array<T>(start: *const T, count: usize, name: &str) -> Result<*mut T> {
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(Error::argument(format!(
            "{name} cannot have {count} elements"
        )));
    }
    if count == 0 {
        Ok(std::ptr::dangling_mut())
    } else {
        given((!start.is_null()).then_some(start.cast_mut()), name)
    }
}

/// Copies as much of `text` as fits with a NUL, and returns its length.
///
/// # Safety
/// `buffer` is null or has `size` bytes.
unsafe fn copy_out(text: &str, buffer: *mut c_char, size: usize) -> usize {
    if buffer.is_null() || size == 0 {
        return 0;
    }
    let length = (0..=text.len().min(size - 1))
        .rfind(|&length| text.is_char_boundary(length))
        .unwrap_or(0);
    // SAFETY: `length` is less than `size`, and `text` is ours.
    unsafe {
        buffer.copy_from_nonoverlapping(text.as_ptr().cast(), length);
        buffer.add(length).write(0);
    }
    length
}

/// Stores what `make` returns, or else a null pointer.
fn create<T>(out: Option<&mut *mut T>, name: &str, make: impl FnOnce() -> Result<T>) -> c_int {
    call(|| {
        let out = given(out, name)?;
        *out = std::ptr::null_mut();
        *out = Box::into_raw(Box::new(make()?));
        Ok(OK)
    })
}

/// # Safety
/// `buffer` is null or has `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_error_text(buffer: *mut c_char, size: usize) -> usize {
    // SAFETY: the caller's promise.
    LAST_ERROR
        .try_with(|last| unsafe { copy_out(&last.borrow(), buffer, size) })
        .unwrap_or(0)
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_default_settings() -> Numbers {
    let Settings {
        target_a,
        target_z,
        charm_mass,
        bottom_mass,
        polarized_switch,
        unpolarized_code,
        r_switch,
        ..
    } = Settings::default();
    Numbers {
        target_a,
        target_z,
        charm_mass,
        bottom_mass,
        polarized_switch,
        unpolarized_code,
        r_switch,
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
            "by_nucleon and scale_q2_4m2 must be 0 or 1, and reserved 0. Start from poldis_default_settings()",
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
        let (events, weights) = (
            array(events, count, "events")?,
            array(weights, count, "weights")?,
        );
        // SAFETY: the caller's promise.
        let (events, weights) = unsafe {
            (
                std::slice::from_raw_parts(events, count),
                std::slice::from_raw_parts_mut(weights, count),
            )
        };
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
        let (weigher, weight) = (given(weigher, "weigher")?, given(weight, "weight")?);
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
    let path = unsafe { string(path) }.ok_or_else(|| Error::argument("the path is null or empty"));
    call(|| {
        given(sample, "sample")?
            .write(Path::new(&path?), sigma0)
            .map(|()| OK)
    })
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
