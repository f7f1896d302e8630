//! The ladder of depths that the rounder and the entropy engine climb when a draw is too sparse.

/// A draw at depth `d` has about `2^d |x|` edges.
#[derive(Clone, Copy)]
pub(crate) struct Depth {
    pub(crate) now: u32,
    pub(crate) leanest: u32,
    pub(crate) deepest: u32,
}

impl Depth {
    /// Doubles the draws to come. False if they are the deepest already.
    pub(crate) fn deepen(&mut self) -> bool {
        let deepens = self.now < self.deepest;
        self.now += u32::from(deepens);
        deepens
    }

    /// Halves them unless they are the leanest: what once needed the depth may be gone.
    pub(crate) fn relax(&mut self) {
        self.now = self.now.saturating_sub(1).max(self.leanest);
    }
}
