//! The scenario of the `rounding_invariants` fuzz target and of the seeded property tests.

pub mod checks;
pub mod even;
pub mod levels;
pub mod mix;

use entromatch::rounding::inspect::{LAST_LEVEL, Probe};
use entromatch::rounding::{Rounder, RounderConfig};
use entromatch::{Bump, Edge, Rounding, sealed_arena};

use self::checks::{check_bitwise, check_rounder, check_sampled, check_split};
use self::levels::Levels;
use self::mix::{Entry, Mix};
use crate::tape::Tape;

/// Mostly depths at which small graphs lose edges. 23 is the paper's at epsilon 0.1.
const DEPTHS: [u32; 12] = [3, 0, 1, 2, 2, 3, 4, 4, 5, 7, 23, LAST_LEVEL];

/// A scenario stops after this many updates, which keeps a fuzzer's runs short.
const MAX_UPDATES: usize = 200;

/// What a scenario reached.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reach {
    /// Entries set.
    pub updates: usize,
    /// Updates after which the bit-by-bit sparsifier lacked edges of the support.
    pub bitwise_dropped: usize,
    /// The same for the sampled sparsifier.
    pub sampled_dropped: usize,
    /// The same for the subgraph in which the rounder seeks its matching.
    pub rounder_dropped: usize,
}

/// Both sparsifiers, a rounder, and the vector that they have been told.
struct Subjects<'a> {
    vertices: u32,
    x: Vec<Entry>,
    epsilon: f64,
    depth: u32,
    bitwise: Probe<'a>,
    levels: Levels,
    sampled: Probe<'a>,
    rounder: Rounder<'a>,
    reach: Reach,
}

impl Subjects<'_> {
    fn set(&mut self, entry: Entry) {
        self.x[entry.slot] = entry;
        self.bitwise.set(entry.slot, entry.edge, entry.value());
        self.sampled.set(entry.slot, entry.edge, entry.value());
        let Edge { u, v, weight, .. } = entry.edge;
        self.rounder.set(u, v, weight, entry.value()).expect("a feasible vector is never refused");
    }

    fn reload(&mut self) {
        self.bitwise.clear();
        self.sampled.clear();
        for entry in self.x.clone() {
            self.set(entry);
        }
    }

    fn set_depth(&mut self, depth: u32) {
        self.depth = depth;
        self.bitwise.set_depth(depth);
        self.sampled.set_depth(depth);
    }

    /// Catches up in pieces of `budget`, and checks everything.
    fn check(&mut self, budget: u64) {
        while !self.bitwise.catch_up(&mut { budget }) {}
        let dropped = check_bitwise(&mut self.bitwise, &mut self.levels, &self.x, self.depth, self.epsilon);
        self.reach.bitwise_dropped += usize::from(dropped > 0);
        self.reach.sampled_dropped += usize::from(check_sampled(&mut self.sampled, &self.x, self.depth) > 0);
        check_rounder(&self.rounder, &self.x);
        self.reach.rounder_dropped +=
            usize::from(self.rounder.counters().subgraph_edges < self.rounder.entry_count());
        self.reach.updates += 1;

        // Some bits of `x` make a multigraph with doubled edges and odd cycles.
        let shift = LAST_LEVEL - 4 - self.reach.updates as u32 % 6;
        let chosen = self.x.iter().filter(|entry| entry.raw >> shift & 3 != 0);
        let multigraph: Vec<_> = chosen.map(|entry| (entry.edge, entry.raw >> shift & 3 == 3)).collect();
        check_split(self.vertices, &multigraph);
    }
}

/// Builds a feasible `x` from `bytes`, changes it as they say, and checks every invariant after each update.
///
/// # Panics
/// If an invariant fails.
pub fn run(bytes: &[u8]) -> Reach {
    let tape = &mut Tape::new(bytes);
    let mut mix = Mix::new(tape);
    let (vertices, slots) = (mix.vertices, mix.entries.len() as u32);
    let epsilon = tape.pick(&[0.1, 0.0, 0.001, 0.02, 0.3, 0.6, 0.99]);
    let budget = tape.pick(&[u64::MAX, 1, 7]);
    let seed = tape.below(256);
    let by_weight = tape.pick(&[Some(mix.weights.heaviest()), None]);
    let depth = tape.pick(&DEPTHS);
    let config = RounderConfig::new(vertices, slots, mix.weights.heaviest())
        .with_rounding(tape.pick(&[Rounding::Bitwise, Rounding::Sampled]))
        .with_epsilon(epsilon)
        .with_depth(depth)
        .with_seed(seed);
    let entries: Vec<_> = mix.entries.iter().map(Entry::public).collect();
    let (arena, sealed) = (Bump::new(), sealed_arena(config.arena_bytes().unwrap()).unwrap());
    let mut subjects = Subjects {
        vertices,
        x: mix.entries.clone(),
        epsilon,
        depth: 0,
        bitwise: Probe::bitwise(&arena, vertices, slots, epsilon).unwrap(),
        levels: Levels::new(vertices, slots as usize),
        sampled: Probe::sampled(&arena, slots, by_weight, seed).unwrap(),
        rounder: Rounder::new(&sealed, &config, &entries).expect("a feasible vector is never refused"),
        reach: Reach::default(),
    };
    subjects.set_depth(depth);
    subjects.reload();
    subjects.check(budget);
    while !tape.is_empty() && subjects.reach.updates < MAX_UPDATES {
        match tape.below(32) {
            1 => subjects.set_depth(tape.pick(&DEPTHS)),
            2 => {
                subjects.rounder.clear();
                subjects.reload();
            }
            3 => {
                // Updates that arrive in the middle of a rebuild.
                for entry in mix.step(tape) {
                    subjects.set(entry);
                    subjects.bitwise.catch_up(&mut tape.below(256).pow(2).div_ceil(16));
                }
            }
            _ => {
                for entry in mix.step(tape) {
                    subjects.set(entry);
                    subjects.check(budget);
                }
                continue;
            }
        }
        subjects.check(budget);
    }
    subjects.reach
}
