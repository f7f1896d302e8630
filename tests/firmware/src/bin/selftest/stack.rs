//! Measures the stack that a call uses, by painting the free stack first.

const PAINT: u32 = 0xC5AC_CE55;
const PAINTED_BYTES: usize = 32 << 10;

/// The most stack that any call given to [`Self::watch`] has used.
#[derive(Default)]
pub struct PeakStack {
    pub bytes: usize,
}

impl PeakStack {
    pub fn watch<R>(&mut self, mut call: impl FnMut() -> R) -> R {
        let mut result = None;
        self.bytes = self.bytes.max(used_by(&mut || result = Some(call())));
        result.unwrap()
    }
}

#[inline(never)]
fn used_by(call: &mut dyn FnMut()) -> usize {
    let top = cortex_m::register::msp::read() as usize;
    let mut address = top - PAINTED_BYTES;
    while address < top {
        // SAFETY: this is RAM below the stack pointer, and no interrupt is enabled that could use it.
        unsafe { (address as *mut u32).write_volatile(PAINT) };
        address += size_of::<u32>();
    }
    core::hint::black_box(call)();
    address = top - PAINTED_BYTES;
    // SAFETY: as above.
    while address < top && unsafe { (address as *const u32).read_volatile() } == PAINT {
        address += size_of::<u32>();
    }
    assert!(top - address < PAINTED_BYTES, "the call used all the painted stack");
    top - address
}
