//! What an x86-64 processor can do, found out without `std`.

#![allow(unsafe_code)]

use core::arch::x86_64::{__cpuid, __cpuid_count, _xgetbv};

/// The proof that AVX2 and FMA can be used. Only `detect` makes one.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    /// Asks the processor for the instructions, and whether the operating system saves their registers.
    /// Under a hypervisor that takes microseconds, so callers keep the answer.
    pub(crate) fn detect() -> Option<Self> {
        const FMA_OSXSAVE_AVX: u32 = 1 << 12 | 1 << 27 | 1 << 28;
        const SSE_AND_AVX_STATE: u64 = 0b110;
        const AVX2: u32 = 1 << 5;
        if cfg!(miri) {
            return None;
        }
        // SAFETY: every x86-64 processor has CPUID, and XGETBV runs only once OSXSAVE has been seen.
        let usable = unsafe {
            __cpuid(0).eax >= 7
                && __cpuid(1).ecx & FMA_OSXSAVE_AVX == FMA_OSXSAVE_AVX
                && _xgetbv(0) & SSE_AND_AVX_STATE == SSE_AND_AVX_STATE
                && __cpuid_count(7, 0).ebx & AVX2 != 0
        };
        usable.then_some(Self(()))
    }
}

/// Whether AVX-512F can be used, with its registers saved by the operating system.
#[cfg(has_avx512)]
pub(crate) fn has_avx512() -> bool {
    const VECTOR_AND_MASK_STATE: u64 = 0b1110_0110;
    const AVX512F: u32 = 1 << 16;
    // SAFETY: with AVX2 usable, leaf 7 of CPUID and XGETBV are there.
    Avx2::detect().is_some()
        && unsafe {
            _xgetbv(0) & VECTOR_AND_MASK_STATE == VECTOR_AND_MASK_STATE
                && __cpuid_count(7, 0).ebx & AVX512F != 0
        }
}
