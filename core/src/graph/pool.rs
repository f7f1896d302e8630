//! Blocks for segments, in a pool of fixed size that is compacted a little at a time.
//!
//! The pool is counted in *slots*, each the size of an arc. A block is a header slot (its segment, its length and
//! its capacity), then its targets, then the low and any high halves of their gains. A full block moves to the
//! pool's end with a quarter more room, and leaves a dead one behind.
//!
//! When little is left at the end, a *sweep* starts to slide the live blocks to the front, trimmed to a quarter of
//! spare room. Each slot taken drives it on by [`SWEEP_RATE`] slots, so it is through before the end is used up, and
//! no update does more than a fixed multiple of its own rows and one more block. With 7 slots for every 4 arcs, a
//! sweep frees over a tenth of the pool, so insertions pay for it.

use core::ops::Range;

use super::rows::{Holder, Place, Row, Segment};
use super::{Graph, pass_work};
use crate::base::arch::Vectors;
use crate::base::arch::prefetch::{HAS_CACHE, LINE_WORDS, prefetch};
use crate::base::arch::words::{OVERREAD, position};
use crate::base::arena::{Arena, ArenaVec, scaled_len};
use crate::base::ids::{Id, VertexId, typed_id};

typed_id! {
    /// The slot of a block's header. Block 0 has no room, and stands for every empty row that has none.
    BlockId
}

const SWEEP_RATE: usize = 16;
/// Up to here, asking the processor what it can do would take longer than a solve.
const SMALL_POOL_WORDS: usize = 2048;
const DEAD: Segment = Segment(u32::MAX);
/// The words of a header that are used: the segment, and the length under the capacity.
const HEADER: usize = 2;
const CAPACITY_SHIFT: u32 = 16;

/// What a block's header says. It lasts until that block changes or any block is allocated.
#[derive(Clone, Copy)]
pub(super) struct Block {
    /// The word at which its targets start.
    start: usize,
    pub(super) len: usize,
    pub(super) capacity: usize,
}

pub(super) struct Pool<'a> {
    /// Written as far as blocks have ever reached, and [`OVERREAD`] further, so that searches may read past a row.
    words: ArenaVec<'a, u32>,
    /// The words in a slot.
    stride: usize,
    slots: usize,
    /// The slot after the last block.
    end: usize,
    /// While a sweep runs, the slots from `packed` up to `swept` are vacant. Otherwise both are 0.
    packed: usize,
    swept: usize,
    /// The blocks that have an arc. It is kept only where [`HAS_CACHE`].
    pub(super) filled: u32,
    pub(super) vectors: Vectors,
    /// Whether a typical block is well over three cache lines.
    has_long_rows: bool,
}

impl<'a> Pool<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, max_edges: u32, segments: u32, is_wide: bool) -> Self {
        // Trimmed blocks take 2.5 slots an edge, and one that moves takes up to 1 more.
        let (slots, stride) = (3 * max_edges + max_edges.div_ceil(2) + segments + 4, 2 + u32::from(is_wide));
        let words = arena.vec(scaled_len(slots, stride, OVERREAD as u32));
        let vectors =
            if words.capacity() > SMALL_POOL_WORDS { Vectors::detect() } else { Vectors::default() };
        let mut pool = Self {
            words,
            stride: stride as usize,
            slots: slots as usize,
            end: 1,
            packed: 0,
            swept: 0,
            filled: 0,
            has_long_rows: max_edges / 12 > segments,
            vectors,
        };
        pool.words.resize(pool.words.capacity().min(pool.stride + OVERREAD), 0);
        pool
    }

    pub(super) fn clear(&mut self) {
        (self.end, self.packed, self.swept, self.filled) = (1, 0, 0, 0);
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn block(&self, id: BlockId) -> Block {
        let start = id.index() * self.stride + HEADER;
        let sizes = self.words[start - 1];
        Block { start, len: usize::from(sizes as u16), capacity: (sizes >> CAPACITY_SHIFT) as usize }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn row(&self, id: BlockId) -> Row<'_> {
        let Block { start, len, capacity } = self.block(id);
        let column = |column: usize| &self.words[start + column * capacity..][..len];
        Row { targets: column(0), low: column(1), high: if self.stride > 2 { column(2) } else { &[] } }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn prefetch(&self, id: BlockId) {
        self.prefetch_lines(id, 0..3);
        if self.has_long_rows {
            self.prefetch_lines(id, 3..8);
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn prefetch_lines(&self, id: BlockId, lines: Range<usize>) {
        let start = id.index().wrapping_mul(self.stride);
        lines.for_each(|line| prefetch(&self.words, start.wrapping_add(LINE_WORDS * line)));
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn position(&self, Block { start, len, .. }: Block, target: VertexId) -> Option<usize> {
        position(self.vectors, &self.words[start..], len, target.get())
    }

    /// Starts to load the arc that a removal moves.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn prefetch_last(&self, Block { start, len, capacity }: Block) {
        prefetch(&self.words, start + len - 1);
        prefetch(&self.words, start + len - 1 + capacity);
    }

    /// The target and the gain of an arc.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn arc(&self, Block { start, capacity, .. }: Block, index: usize) -> (VertexId, u64) {
        let high = if self.stride > 2 { self.words[start + index + 2 * capacity] } else { 0 };
        (
            self.words[start + index].into(),
            u64::from(high) << 32 | u64::from(self.words[start + index + capacity]),
        )
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn write(
        &mut self,
        Block { start, capacity, .. }: Block,
        index: usize,
        target: VertexId,
        gain: u64,
    ) {
        let (is_wide, words) = (self.stride > 2, &mut *self.words);
        words[start + index + capacity] = gain as u32;
        words[start + index] = target.get();
        if is_wide {
            words[start + index + 2 * capacity] = (gain >> 32) as u32;
        }
    }

    /// Whether a push needs no [`Graph::make_room`] before it.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn is_ready(&self, block: Block) -> bool {
        block.len < block.capacity && self.swept == 0
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn push(&mut self, block: Block, target: VertexId, gain: u64) {
        debug_assert!(block.len < block.capacity);
        self.words[block.start - 1] += 1;
        self.filled += u32::from(HAS_CACHE && block.len == 0);
        self.write(block, block.len, target, gain);
    }

    /// Pushes both arcs of each edge onto empty blocks that have the room, of which there is one for each of `places`.
    /// Their headers are kept in `sizes` meanwhile, since those of long rows would crowd each other out of the cache.
    #[inline(never)]
    pub(super) fn fill(
        &mut self,
        places: &[Place],
        sizes: &mut [VertexId],
        edges: impl Iterator<Item = (VertexId, VertexId, u64)>,
    ) {
        let (stride, words, sizes) = (self.stride, &mut *self.words, &mut sizes[..places.len()]);
        let start = |place: Place| place.block().index() * stride + HEADER;
        sizes.iter_mut().zip(places).for_each(|(size, &place)| *size = words[start(place) - 1].into());
        for (u, v, gain) in edges {
            for (u, v) in [(u, v), (v, u)] {
                let size = sizes[u.index()].get();
                let (at, capacity) =
                    (start(places[u.index()]) + usize::from(size as u16), (size >> CAPACITY_SHIFT) as usize);
                sizes[u.index()] = (size + 1).into();
                words[at + capacity] = gain as u32;
                words[at] = v.get();
                if stride > 2 {
                    words[at + 2 * capacity] = (gain >> 32) as u32;
                }
            }
        }
        sizes.iter().zip(places).for_each(|(size, &place)| words[start(place) - 1] = size.get());
        self.filled = sizes.iter().filter(|size| size.get() > 0).count() as u32;
    }

    /// Moves the block's last arc over that at `index`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn swap_remove(&mut self, block: Block, index: usize) {
        let (target, gain) = self.arc(block, block.len - 1);
        self.words[block.start - 1] -= 1;
        self.filled -= u32::from(HAS_CACHE && block.len == 1);
        self.write(block, index, target, gain);
    }

    pub(super) fn segment(&self, block: BlockId) -> Segment {
        Segment(self.words[block.index() * self.stride])
    }

    pub(super) fn set_segment(&mut self, block: BlockId, segment: Segment) {
        self.words[block.index() * self.stride] = segment.0;
    }

    pub(super) fn release(&mut self, block: BlockId) {
        self.set_segment(block, DEAD);
    }

    /// An empty block at the pool's end, where there is room for it.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn append(&mut self, segment: Segment, capacity: usize) -> BlockId {
        let block = BlockId::at(self.end);
        self.end += 1 + capacity;
        self.words.grow_to(self.end * self.stride + OVERREAD, 0);
        self.set_segment(block, segment);
        self.words[block.index() * self.stride + 1] = (capacity as u32) << CAPACITY_SHIFT;
        block
    }

    /// Writes the segment and the arcs of `from` as a block of this capacity at `to`. They may overlap if `to` is
    /// neither later nor roomier.
    fn copy(&mut self, from: BlockId, to: BlockId, capacity: usize) {
        let (Block { start: source, len, capacity: old_capacity }, segment) =
            (self.block(from), self.segment(from));
        let start = to.index() * self.stride + HEADER;
        self.set_segment(to, segment);
        self.words[start - 1] = (capacity as u32) << CAPACITY_SHIFT | len as u32;
        for column in 0..self.stride {
            let (old, new) = (source + column * old_capacity, start + column * capacity);
            if HAS_CACHE {
                self.words.copy_within(old..old + len, new);
            } else {
                // `memmove` takes 1.5 KiB of flash.
                (0..len).for_each(|index| self.words[new + index] = self.words[old + index]);
            }
        }
    }

    fn vacant(&self) -> usize {
        self.slots - self.end
    }

    /// The live blocks, in the order of their addresses.
    #[cfg(any(test, feature = "inspect"))]
    pub(super) fn blocks(&self) -> impl Iterator<Item = BlockId> {
        let skip_gap =
            |slot| Some(if slot == self.packed { self.swept } else { slot }).filter(|&slot| slot < self.end);
        core::iter::successors(skip_gap(1), move |&slot| {
            skip_gap(slot + 1 + self.block(BlockId::at(slot)).capacity)
        })
        .map(BlockId::at)
        .filter(|&block| self.segment(block) != DEAD)
    }
}

fn trimmed(len: usize) -> usize {
    len + len / 4
}

impl Graph<'_> {
    /// Makes room for one more arc in `segment`, and returns its block.
    #[inline(never)]
    pub(super) fn make_room(&mut self, segment: Segment) -> BlockId {
        self.sweep_for(1);
        let Block { len, capacity, .. } = self.pool.block(self.block_of(segment));
        if len < capacity {
            return self.block_of(segment);
        }
        let block = self.allocate(segment, len + 1);
        let old = self.block_of(segment);
        if old != Place::EMPTY.block() {
            self.pool.copy(old, block, self.pool.block(block).capacity);
            self.pool.release(old);
        }
        self.work += pass_work(len);
        self.set_block(segment, block);
        block
    }

    /// An empty block with room for `len` arcs or more. Any other block may move.
    pub(super) fn allocate(&mut self, segment: Segment, len: usize) -> BlockId {
        let wanted = trimmed(len) + 2;
        self.sweep_for(1 + wanted);
        // This happens only where the block is a good part of the whole pool.
        while self.pool.vacant() <= len {
            self.sweep(usize::MAX);
        }
        self.pool.append(segment, wanted.min(self.pool.vacant() - 1))
    }

    pub(super) fn set_block(&mut self, segment: Segment, block: BlockId) {
        match segment.holder() {
            Holder::Vertex(v) => self.places[v] = Place::of_block(block),
            Holder::Leaf(leaf) => self.hubs.set_block(leaf, block),
        }
    }

    /// Sweeps as far as taking so many slots calls for.
    fn sweep_for(&mut self, slots: usize) {
        if self.pool.swept > 0 || self.pool.vacant() < slots + self.pool.slots / SWEEP_RATE {
            self.sweep(SWEEP_RATE * slots);
        }
    }

    /// Starts or continues a sweep, and stops after passing so many slots or at the pool's end.
    fn sweep(&mut self, slots: usize) {
        let (mut packed, mut swept) = (self.pool.packed.max(1), self.pool.swept.max(1));
        let stop = self.pool.end.min(swept.saturating_add(slots));
        while swept < stop {
            let block = BlockId::at(swept);
            let (segment, Block { len, capacity, .. }) = (self.pool.segment(block), self.pool.block(block));
            swept += 1 + capacity;
            self.work += pass_work(len);
            if segment != DEAD && len == 0 {
                self.set_block(segment, Place::EMPTY.block());
            } else if segment != DEAD {
                let capacity = capacity.min(trimmed(len));
                self.pool.copy(block, BlockId::at(packed), capacity);
                self.set_block(segment, BlockId::at(packed));
                packed += 1 + capacity;
            }
        }
        let pool = &mut self.pool;
        (pool.end, pool.packed, pool.swept) =
            if swept == pool.end { (packed, 0, 0) } else { (pool.end, packed, swept) };
    }
}
