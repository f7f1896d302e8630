//! What the images share: a heap on a static buffer, and an exit status.

#![no_std]

use cortex_m_semihosting::debug;
use embedded_alloc::LlffHeap;

/// Arenas come from here.
#[global_allocator]
pub static HEAP: LlffHeap = LlffHeap::empty();

/// Gives the heap its buffer. A second call panics.
pub fn init_heap() {
    // SAFETY: nothing has been allocated yet, since an empty heap refuses.
    unsafe {
        embedded_alloc::init!(HEAP, 3 << 20);
    }
}

/// Ends the emulator with status 0 or 1.
pub fn exit(success: bool) -> ! {
    loop {
        debug::exit(if success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}
