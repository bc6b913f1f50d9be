//! Hints to the processor: its widest vector instructions, picked at run time, and how to load.

/// Work whose loops are worth compiling once for each instruction set.
pub trait Kernel {
    /// Must be `#[inline(always)]`, like all that it calls in its loops.
    fn run(self);
}

/// Runs `kernel` with AVX2 where there is AVX2, and with the build's baseline elsewhere.
#[allow(unsafe_code)]
#[inline]
pub fn dispatch(kernel: impl Kernel) {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(kernel: impl Kernel) {
            kernel.run();
        }
        // SAFETY: the processor has just reported AVX2.
        return unsafe { with_avx2(kernel) };
    }
    kernel.run();
}

/// Starts to load the cache line at `place`.
#[allow(unsafe_code, unused_variables)]
#[inline(always)]
pub fn prefetch<T>(place: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has this instruction, and it changes no memory.
    unsafe {
        std::arch::x86_64::_mm_prefetch(
            std::ptr::from_ref(place).cast(),
            std::arch::x86_64::_MM_HINT_T0,
        );
    }
}
