//! Without an operating system, memory and the reaction to a panic come from the C program.

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::{c_char, c_void};
use core::panic::PanicInfo;

unsafe extern "C" {
    fn em_hook_alloc(bytes: usize, alignment: usize) -> *mut c_void;
    fn em_hook_free(block: *mut c_void, bytes: usize);
    fn em_hook_panic(file: *const c_char, file_length: usize, line: u32);
}

struct Hooks;

// SAFETY: the header asks of the two hooks what `GlobalAlloc` asks of these methods.
unsafe impl GlobalAlloc for Hooks {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the hook takes any size and any power of two.
        unsafe { em_hook_alloc(layout.size(), layout.align()).cast() }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: `block` came from `em_hook_alloc` with this size.
        unsafe { em_hook_free(block.cast(), layout.size()) }
    }
}

#[global_allocator]
static ALLOCATOR: Hooks = Hooks;

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    let (file, line) = info.location().map_or(("", 0), |place| (place.file(), place.line()));
    // SAFETY: `file` holds that many bytes for the whole call.
    unsafe { em_hook_panic(file.as_ptr().cast(), file.len(), line) };
    loop {
        core::hint::spin_loop();
    }
}
