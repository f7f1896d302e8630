//! Lemmas 6.6, 6.9 and 6.10 at every level of the bit-by-bit sparsifier.
//!
//! An update changes few slots, and a bound can only break where something has changed. So this remembers what
//! it last saw, and checks those slots and their ends.

use entromatch::rounding::inspect::{LAST_LEVEL, Probe};

use super::mix::{Entry, ONE};

/// `x^(i) - x` on one edge or at one vertex, by level.
type Excess = [i128; LAST_LEVEL as usize + 1];

const NO_EXCESS: Excess = [0; LAST_LEVEL as usize + 1];

/// What the last check saw. Each slot always names the same pair.
pub struct Levels {
    depth: u32,
    /// Each slot's value, and its state in the sparsifier.
    seen: Vec<Option<(u64, [u64; 2])>>,
    on_edge: Vec<Excess>,
    at_vertex: Vec<Excess>,
}

impl Levels {
    /// Having seen nothing.
    pub fn new(vertices: u32, slots: usize) -> Self {
        let (on_edge, at_vertex) = (vec![NO_EXCESS; slots], vec![NO_EXCESS; vertices as usize]);
        Self { depth: 0, seen: vec![None; slots], on_edge, at_vertex }
    }

    /// Checks the levels from `depth` to the last.
    pub fn check(&mut self, probe: &Probe, x: &[Entry], depth: u32) {
        if std::mem::replace(&mut self.depth, depth) != depth {
            self.seen.fill(None);
        }
        let mut is_touched = vec![false; self.at_vertex.len()];
        for entry in x {
            let now = Some((entry.raw, probe.state(entry.slot).unwrap()));
            if std::mem::replace(&mut self.seen[entry.slot], now) != now {
                self.check_edge(probe, entry);
                is_touched[entry.edge.u.index()] = true;
                is_touched[entry.edge.v.index()] = true;
            }
        }
        for v in (0..is_touched.len()).filter(|&v| is_touched[v]) {
            for level in depth..=LAST_LEVEL {
                let (excess, unit) = (self.at_vertex[v][level as usize], i128::from(ONE >> level));
                assert!(excess <= 2 * unit, "Lemma 6.9: vertex {v} is {excess} over at level {level}");
            }
        }
    }

    fn check_edge(&mut self, probe: &Probe, entry: &Entry) {
        for level in self.depth..=LAST_LEVEL {
            let near = probe.rounded(entry.slot, level).unwrap();
            assert!(entry.raw > 0 || near == 0, "Lemma 6.10: level {level} holds {entry:?}");
            assert!(
                entry.raw.abs_diff(near) <= ONE >> level,
                "Lemma 6.6: level {level} has {near} for {entry:?}"
            );
            let excess = i128::from(near) - i128::from(entry.raw);
            let change = excess - std::mem::replace(&mut self.on_edge[entry.slot][level as usize], excess);
            self.at_vertex[entry.edge.u.index()][level as usize] += change;
            self.at_vertex[entry.edge.v.index()][level as usize] += change;
        }
    }
}
