//! The rebuild game: an adversary deletes edges of `G_n`, and Algorithm 1 rebuilds in one of two ways.

use std::collections::BinaryHeap;
use std::error::Error;

use entromatch::adversary::{self, Adversary};
use entromatch::fractional::MatchingPolytope;
use entromatch::framework::{self, Decremental, EntropyOracle, Request, Status};
use entromatch::{Bump, Config, Edge, Engine, Matcher};

/// Who chooses the deletions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deletions {
    /// Algorithm 3, to its last round.
    LowerBound,
    /// Always the edge with the most mass, until the graph is empty.
    Heaviest,
}

/// What a rebuild computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rebuilds {
    /// The entropy-regularised fractional matching.
    Entropy,
    /// A maximum matching.
    Plain,
}

/// The graph, the adversary and the accuracy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Game {
    /// The adversary.
    pub deletions: Deletions,
    /// The vertices on each side.
    pub side: u32,
    /// The share of the optimum that may be missing.
    pub epsilon: f64,
}

/// What a game counted.
#[derive(Clone, Copy, Debug)]
pub struct Score {
    /// Rebuilds after the first solve.
    pub rebuilds: u64,
    /// Algorithm 3's rounds.
    pub rounds: u32,
}

/// Answers every request with a maximum matching, and ignores the regulariser.
struct Plain<'a> {
    matcher: Matcher<'a>,
    edges: &'a [Edge],
}

impl EntropyOracle for Plain<'_> {
    fn first_bound(&mut self, _: &[f64]) -> f64 {
        self.matcher.upper_bound() as f64
    }

    fn solve(&mut self, _: &Request<'_>, x: &mut [f64]) -> f64 {
        self.matcher.set_deferred(false);
        self.matcher.set_deferred(true);
        for (x, edge) in x.iter_mut().zip(self.edges) {
            *x = f64::from(self.matcher.mate(edge.u) == Some(edge.v));
        }
        self.matcher.upper_bound() as f64
    }

    fn delete(&mut self, coordinate: u32) {
        let edge = self.edges[coordinate as usize];
        self.matcher.delete(edge.u, edge.v).expect("the framework deletes each edge once");
    }
}

impl Game {
    /// Plays to the end, checking the guarantee after every deletion.
    pub fn play(&self, rebuilds: Rebuilds) -> Result<Score, Box<dyn Error>> {
        let (arena, side) = (Bump::new(), self.side);
        let edges: Vec<Edge> =
            (0..side).flat_map(|gap| (gap..side).map(move |i| Edge::new(i, side + i - gap, 1))).collect();
        let config = Config::for_edges(2 * side, &edges).with_engine(Engine::Direct);
        match rebuilds {
            Rebuilds::Entropy => self
                .against(MatchingPolytope::new(&arena, &config.with_epsilon(self.epsilon), &edges)?, &edges),
            Rebuilds::Plain => {
                let matcher = Matcher::new(&arena, &config.with_epsilon(0.0), &edges)?;
                self.against(Plain { matcher, edges: &edges }, &edges)
            }
        }
    }

    fn against(&self, oracle: impl EntropyOracle, edges: &[Edge]) -> Result<Score, Box<dyn Error>> {
        let arena = Bump::new();
        let config = framework::Config::new(edges.len() as u32).with_epsilon(self.epsilon);
        let mut lazy = Decremental::new(&arena, &config, edges.iter().map(|_| 1.0), oracle)?;
        let mut rounds = 0;
        match self.deletions {
            Deletions::LowerBound => {
                let mut adversary = Adversary::new(&arena, &adversary::Config::new(self.side, self.epsilon))?;
                assert!(adversary.edges().eq(edges.iter().copied()));
                while let Some(target) = adversary.next_deletion(|target| lazy.x()[target.index as usize]) {
                    assert_eq!(lazy.delete(target.index)?, Status::Guaranteed);
                }
                rounds = adversary.rounds();
            }
            Deletions::Heaviest => {
                while lazy.live_count() > 0 {
                    delete_until_rebuilt(&mut lazy)?;
                }
            }
        }
        Ok(Score { rebuilds: lazy.counters().rebuilds - 1, rounds })
    }
}

fn delete_until_rebuilt(lazy: &mut Decremental<'_, impl EntropyOracle>) -> Result<(), Box<dyn Error>> {
    // Positive floats are ordered as their bits are.
    let support = lazy.x().iter().zip(0..).filter(|(x, _)| **x > 0.0);
    let mut heap: BinaryHeap<(u64, u32)> = support.map(|(x, edge)| (x.to_bits(), edge)).collect();
    let before = lazy.counters().rebuilds;
    while lazy.counters().rebuilds == before && lazy.live_count() > 0 {
        let (_, edge) = heap.pop().ok_or("no mass is left, yet there was no rebuild")?;
        assert_eq!(lazy.delete(edge)?, Status::Guaranteed);
    }
    Ok(())
}
