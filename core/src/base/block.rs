//! An allocator that owns one block of the arena and gives it out once.
//!
//! A hash table built on `&Bump` is not `Send`, and could grow. One built on this is `Send`, and cannot.

#![allow(unsafe_code)]

use core::alloc::Layout;
use core::cell::Cell;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use allocator_api2::alloc::{AllocError, Allocator};

use crate::base::arena::Arena;

/// Aligned for hashbrown's vector loads.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Chunk(#[expect(dead_code, reason = "only its size and alignment matter")] MaybeUninit<[u8; 16]>);

#[derive(Default)]
pub(super) struct Block<'a>(Cell<&'a mut [Chunk]>);

impl<'a> Block<'a> {
    /// `None` when the arena only measures.
    pub(super) fn carve(arena: &mut Arena<'a>, bytes: usize) -> Option<Self> {
        let chunks = arena.slice(bytes.div_ceil(size_of::<Chunk>()), Chunk(MaybeUninit::uninit()));
        (!chunks.is_empty()).then_some(Self(Cell::new(chunks)))
    }
}

// SAFETY: the block is borrowed exclusively for `'a`, which outlasts this allocator, and stays put when the
// allocator moves. It is given out at most once, and only for a layout that its size and alignment satisfy.
unsafe impl Allocator for Block<'_> {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        let chunks = self.0.take();
        if layout.size() > size_of_val(chunks) || layout.align() > align_of::<Chunk>() {
            return Err(AllocError);
        }
        Ok(NonNull::slice_from_raw_parts(NonNull::from(chunks).cast(), layout.size()))
    }

    unsafe fn deallocate(&self, _block: NonNull<u8>, _layout: Layout) {}
}
