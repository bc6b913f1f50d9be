//! The functions of `include/poldis.h` that combine samples and results files.

use super::calls::{OK, call, copy_out, create, given, path_of, string};
use crate::{Asymmetry, Combination, Options, Sample, SingleSpin};
use libc::{c_char, c_int};

/// # Safety
/// `options` is null or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_combination_new(
    options: *const c_char,
    total: Option<&mut *mut Combination>,
) -> c_int {
    // SAFETY: the caller's promise.
    let options = unsafe { string(options) }.unwrap_or_default();
    create(total, "total", || {
        Combination::new(&Options::parse(&options)?)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_combination_free(total: Option<Box<Combination>>) {
    drop(total);
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_combination_add_sample(
    total: Option<&mut Combination>,
    sample: Option<&Sample>,
    sigma0: f64,
) -> c_int {
    call(|| {
        let run = given(sample, "sample")?.combination(sigma0)?;
        given(total, "total")?.add(run).map(|()| OK)
    })
}

/// # Safety
/// `path` is null or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_combination_add_file(
    total: Option<&mut Combination>,
    path: *const c_char,
) -> c_int {
    // SAFETY: the caller's promise.
    let path = unsafe { path_of(path) };
    call(|| {
        given(total, "total")?.add(Combination::read(&path?)?)?;
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_combination_get(
    total: Option<&Combination>,
    id: i32,
    bin: usize,
    asymmetry: Option<&mut Asymmetry>,
) -> c_int {
    call(|| {
        *given(asymmetry, "asymmetry")? = given(total, "total")?.asymmetry(id, bin)?;
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_combination_single_spin(
    total: Option<&Combination>,
    id: i32,
    bin: usize,
    asymmetry: Option<&mut SingleSpin>,
) -> c_int {
    call(|| {
        *given(asymmetry, "asymmetry")? = given(total, "total")?.single_spin(id, bin)?;
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_combination_cross_section(
    total: Option<&Combination>,
    sigma0: Option<&mut f64>,
) -> c_int {
    call(|| {
        *given(sigma0, "sigma0")? = given(total, "total")?.cross_section()?;
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn poldis_combination_bin_cross_section(
    total: Option<&Combination>,
    id: i32,
    bin: usize,
    sigma: Option<&mut f64>,
) -> c_int {
    call(|| {
        *given(sigma, "sigma")? = given(total, "total")?.bin_cross_section(id, bin)?;
        Ok(OK)
    })
}

/// # Safety
/// `buffer` is null or has `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_combination_describe(
    total: Option<&Combination>,
    buffer: *mut c_char,
    size: usize,
) -> usize {
    let text = super::guard::contained(|| total.map(Combination::to_string));
    // SAFETY: the caller's promise.
    unsafe { copy_out(&text.flatten().unwrap_or_default(), buffer, size) }
}

/// # Safety
/// `path` is null or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn poldis_combination_write(
    total: Option<&Combination>,
    path: *const c_char,
) -> c_int {
    // SAFETY: the caller's promise.
    let path = unsafe { path_of(path) };
    call(|| given(total, "total")?.write(&path?).map(|()| OK))
}
