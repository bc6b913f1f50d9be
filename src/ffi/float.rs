//! Keeps our arithmetic from raising the program's floating-point traps or flags.

/// A call that is not inlined keeps the compiler from moving arithmetic out of the masked stretch.
#[inline(never)]
fn apart<T>(body: impl FnOnce() -> T) -> T {
    body()
}

/// Runs `body` with traps masked, and puts the flags back afterwards.
///
/// On x86-64 only the SSE register matters, and it is far cheaper to reach than `<fenv.h>`.
#[cfg(target_arch = "x86_64")]
pub fn without_traps<T>(body: impl FnOnce() -> T) -> T {
    use std::arch::asm;
    const MASKS: u32 = 0x1f80;
    let read = || {
        let mut register = 0u32;
        // SAFETY: it stores four bytes in `register`.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) &raw mut register, options(nostack, preserves_flags))
        };
        register
    };
    // SAFETY: the value is the caller's own, or that with all traps masked, as Rust expects.
    let write = |register: u32| unsafe {
        asm!("ldmxcsr [{}]", in(reg) &raw const register, options(nostack))
    };
    let saved = read();
    if saved & MASKS != MASKS {
        write(saved | MASKS);
    }
    let result = apart(body);
    if read() != saved {
        write(saved);
    }
    result
}

#[cfg(not(target_arch = "x86_64"))]
pub fn without_traps<T>(body: impl FnOnce() -> T) -> T {
    /// Room for any platform's `fenv_t`.
    type Environment = [u64; 16];
    unsafe extern "C" {
        fn feholdexcept(saved: *mut Environment) -> libc::c_int;
        fn fesetenv(saved: *const Environment) -> libc::c_int;
    }
    let mut saved = Environment::default();
    // SAFETY: `saved` is large enough.
    unsafe { feholdexcept(&raw mut saved) };
    let result = apart(body);
    // SAFETY: `saved` was filled just above.
    unsafe { fesetenv(&raw const saved) };
    result
}
