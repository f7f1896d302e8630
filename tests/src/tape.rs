//! Choices read from bytes, so that one scenario serves a fuzzer and a seeded test alike.

use crate::random::Random;

/// A source of choices. Past its end, every choice is the first.
pub struct Tape<'a>(&'a [u8]);

impl<'a> Tape<'a> {
    /// Reads `bytes` from the front.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// `len` seeded bytes to read.
    pub fn seeded_bytes(seed: u64, len: usize) -> Vec<u8> {
        let mut random = Random::new(seed);
        (0..len).map(|_| random.below(256) as u8).collect()
    }

    /// `bytes`, continued to `len` with seeded ones. A fuzzer starts from inputs too short to say much.
    pub fn padded_bytes(bytes: &[u8], len: usize) -> Vec<u8> {
        let seed =
            bytes.iter().fold(0u64, |seed, &byte| seed.wrapping_mul(257).wrapping_add(1 + u64::from(byte)));
        [bytes, &Self::seeded_bytes(seed, len.saturating_sub(bytes.len()))].concat()
    }

    /// Whether every byte has been read.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A number in `0..bound`, from as few bytes as can give them all.
    pub fn below(&mut self, bound: u64) -> u64 {
        let wanted = (u64::BITS - (bound - 1).leading_zeros()).div_ceil(8) as usize;
        let (read, rest) = self.0.split_at(wanted.min(self.0.len()));
        self.0 = rest;
        read.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)) % bound
    }

    /// An index into a slice of `len` items.
    pub fn index(&mut self, len: usize) -> usize {
        self.below(len as u64) as usize
    }

    /// One of `options`.
    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.index(options.len())]
    }

    /// A generator for choices too many to spell out.
    pub fn random(&mut self) -> Random {
        Random::new(self.below(1 << 16))
    }
}
