//! What all the `poldis_*` functions share: status codes, error texts and C's arguments.
//! They report through status codes, and never print or exit.

use super::guard::{BUG, contained};
use crate::Weight;
use crate::error::{Error, ErrorKind, Result};
use libc::{c_char, c_int};
use std::cell::RefCell;
use std::ffi::CStr;
use std::path::PathBuf;

pub const OK: c_int = 0;
pub const SKIPPED: c_int = 1;
pub const BAD_ARGUMENT: c_int = 2;
pub const BAD_SETTING: c_int = 3;
pub const BAD_FILE: c_int = 4;
pub const INTERNAL_ERROR: c_int = 5;

thread_local! {
    static LAST_ERROR: RefCell<String> = const { RefCell::new(String::new()) };
}

#[cold]
fn fail(status: c_int, text: &dyn std::fmt::Display) -> c_int {
    // While a thread ends, its text may already be gone.
    let _ = LAST_ERROR.try_with(|last| last.replace(text.to_string()));
    status
}

pub fn call(body: impl FnOnce() -> Result<c_int>) -> c_int {
    match contained(body) {
        Some(Ok(status)) => status,
        Some(Err(error)) => {
            let status = match error.kind() {
                ErrorKind::Argument => BAD_ARGUMENT,
                ErrorKind::Setting | ErrorKind::Memory => BAD_SETTING,
                ErrorKind::File => BAD_FILE,
            };
            fail(status, &error)
        }
        None => fail(INTERNAL_ERROR, &BUG),
    }
}

pub fn given<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| Error::argument(format!("the argument {name} is a null pointer")))
}

pub fn status_of(weight: &Weight) -> c_int {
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
pub unsafe fn string(text: *const c_char) -> Option<String> {
    // SAFETY: the caller's promise.
    let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })?;
    Some(text.to_string_lossy().trim().to_owned()).filter(|text| !text.is_empty())
}

/// The start of an array, which may be null only if the array is empty.
pub fn array<T>(start: *const T, count: usize, name: &str) -> Result<*mut T> {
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
pub unsafe fn copy_out(text: &str, buffer: *mut c_char, size: usize) -> usize {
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
pub fn create<T>(out: Option<&mut *mut T>, name: &str, make: impl FnOnce() -> Result<T>) -> c_int {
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

/// # Safety
/// `path` is null or ends in a NUL.
pub unsafe fn path_of(path: *const c_char) -> Result<PathBuf> {
    // SAFETY: the caller's promise.
    let path = unsafe { string(path) }.map(PathBuf::from);
    path.ok_or_else(|| Error::argument("the path is null or empty"))
}
