//! What the images share: a heap on a static buffer, and an exit status.

#![no_std]

use cortex_m_semihosting::debug;
use embedded_alloc::LlffHeap;

/// Arenas come from here.
#[global_allocator]
pub static HEAP: LlffHeap = LlffHeap::empty();

/// Gives the heap a buffer of so many bytes. A second call panics.
#[macro_export]
macro_rules! init_heap {
    ($bytes:expr) => {
        // SAFETY: nothing has been allocated yet, since an empty heap refuses.
        unsafe {
            use $crate::HEAP;
            embedded_alloc::init!(HEAP, $bytes);
        }
    };
}

/// Ends the emulator with status 0 or 1.
pub fn exit(success: bool) -> ! {
    loop {
        debug::exit(if success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}
