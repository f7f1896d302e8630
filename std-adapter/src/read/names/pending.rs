//! Small numbers that name vertices, noted in a bitmap until the whole graph is read.
//!
//! The bitmap stays in the cache where a table of vertices would not. Numbering by rank afterwards also keeps
//! the file's own order, so a sorted file needs no sorting.

/// Marks an end that is still a number from the file. It sorts after every vertex.
const PROVISIONAL: u32 = 1 << 31;

#[derive(Default)]
pub(crate) struct Pending(Vec<u64>);

impl Pending {
    /// Notes `number`, and returns what stands for its vertex until [`Self::ranker`] is applied.
    #[inline(always)]
    pub(crate) fn note(&mut self, number: usize) -> u32 {
        match self.0.get_mut(number / 64) {
            Some(word) if *word >> (number % 64) & 1 == 1 => {}
            Some(word) => *word |= 1 << (number % 64),
            None => self.extend_to(number),
        }
        PROVISIONAL | number as u32
    }

    #[cold]
    fn extend_to(&mut self, number: usize) {
        self.0.resize(number / 64, 0);
        self.0.push(1 << (number % 64));
    }

    pub(super) fn contains(&self, number: u64) -> bool {
        usize::try_from(number / 64)
            .ok()
            .and_then(|at| self.0.get(at))
            .is_some_and(|word| word >> (number % 64) & 1 == 1)
    }

    pub(super) fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// The numbers in ascending order.
    pub(super) fn iter(&self) -> impl Iterator<Item = u64> {
        let words = (0u64..).zip(&self.0).filter(|&(_, &word)| word != 0);
        words.flat_map(|(at, &word)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * at + bit)
        })
    }

    /// Maps provisional ends, in order, to the vertices from `first` on. It leaves other ends as they are.
    pub(super) fn ranker(self, first: u32) -> impl Fn(u32) -> u32 {
        // Most files use every number from their lowest to their highest, and then a rank needs no look-up.
        let lowest = self.iter().next().unwrap_or(0) as u32;
        let past_highest = 64 * self.0.len() as u32 - self.0.last().map_or(0, |word| word.leading_zeros());
        let is_dense = past_highest - lowest == self.len();
        let count =
            |next: &mut u32, word: u64| Some((word, std::mem::replace(next, *next + word.count_ones())));
        let words: Vec<_> = self.0.into_iter().scan(first, count).collect();
        move |end| match end.checked_sub(PROVISIONAL) {
            Some(number) if is_dense => first + number - lowest,
            Some(number) => {
                let (word, before) = words[number as usize / 64];
                before + (word & ((1 << (number % 64)) - 1)).count_ones()
            }
            None => end,
        }
    }
}
