//! Measures one matcher on one workload.
//!
//! The adversary plays once, off the clock, while its updates are recorded and the answers checked. The
//! record is then replayed on fresh matchers, on the clock.

use std::time::Instant;

use entromatch::{Edge, VertexId};
use entromatch_tests::adversaries::{Adversary, Player};
use entromatch_tests::families::Family;
use entromatch_tests::random::Random;

use crate::referee::{self, Record, Yardstick};

/// A timing is the least of this many runs, or of fewer once they have used up [`ENOUGH_SECONDS`].
const RUNS: usize = 5;
const ENOUGH_SECONDS: f64 = 0.3;
const ENOUGH_SECONDS_IN_TURN: f64 = 2.0;

/// A kind of matcher that can be started again and again.
pub trait Contender {
    /// The memory that a player borrows.
    type Room;
    type Player<'a>: Player
    where
        Self: 'a;

    fn room(&self, workload: &Workload) -> Self::Room;
    fn start<'a>(&'a self, room: &'a Self::Room, workload: &Workload) -> Self::Player<'a>;
    /// Checks the player's proof, if it has one.
    fn audit(&self, player: &Self::Player<'_>, live: &[Edge]);
    /// The work counted so far, or 0 if none is.
    fn work(player: &Self::Player<'_>) -> u64;
    /// The pairs made since the last call. It empties `touched`, the ends of the edges changed since then, and
    /// may keep its own record in `mates`.
    fn new_pairs(
        player: &mut Self::Player<'_>,
        touched: &mut Vec<VertexId>,
        mates: &mut [Option<VertexId>],
    ) -> usize;
    /// The share of the optimum that it promises.
    fn guarantee(&self) -> f64;
}

/// A graph and an adversary.
pub struct Workload {
    pub family: Family,
    pub vertices: u32,
    pub adversary: Adversary,
    pub edges: Vec<Edge>,
    /// The edges that are alive at the start.
    pub initial: Vec<Edge>,
    pub heaviest: u64,
    /// Seeds the adversary, so that one which does not watch gives all contenders the same updates.
    pub seed: u64,
}

/// The cost of building a matcher and making all updates.
#[derive(Default)]
pub struct Outcome {
    pub seconds: f64,
    pub work: u64,
    /// How many times an edge came, went or changed its weight.
    pub changes: usize,
    /// The pairs made after the start, net within each update or batch.
    pub new_pairs: usize,
    /// The least weight over optimum at a checkpoint, if there was a [`Yardstick`].
    pub worst_share: f64,
}

impl Workload {
    pub fn new(family: Family, vertices: u32, adversary: Adversary, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let edges = family.generate(vertices, &mut random);
        let heaviest = edges.iter().map(|edge| edge.weight).max().unwrap_or(1);
        let initial = adversary.initial(vertices, &edges).into_owned();
        Self { family, vertices, adversary, edges, initial, heaviest, seed: random.below(u64::MAX) }
    }

    pub fn measure<C: Contender>(&self, contender: &C, yardstick: Option<&Yardstick>) -> Outcome {
        let record = referee::record(self, contender, yardstick);
        Outcome { seconds: least_seconds(|| self.replay(contender, &record)), ..record.outcome }
    }

    /// The seconds that a fresh player takes for its set-up and the recorded updates.
    fn replay<C: Contender>(&self, contender: &C, record: &Record) -> f64 {
        let (early, late) = record.updates.split_at(record.halfway.0);
        let start = Instant::now();
        let room = contender.room(self);
        let mut player = contender.start(&room, self);
        early.iter().for_each(|&update| player.apply(update));
        let first_half = start.elapsed();
        assert!(self.mates(&player) == record.halfway.1, "the replay left the recorded course");
        let start = Instant::now();
        late.iter().for_each(|&update| player.apply(update));
        (first_half + start.elapsed()).as_secs_f64()
    }

    pub fn mates(&self, player: &impl Player) -> Vec<Option<VertexId>> {
        (0..self.vertices).map(|v| player.mate(VertexId::new(v))).collect()
    }
}

/// Times the workloads in turn and equally often, so that all meet the same moods of a shared machine.
pub fn measure_in_turn<C: Contender, const N: usize>(runs: [(&Workload, &C); N]) -> [Outcome; N] {
    let mut records = runs.map(|(workload, contender)| referee::record(workload, contender, None));
    let (mut least, start) = ([f64::INFINITY; N], Instant::now());
    for _ in (0..RUNS).take_while(|_| start.elapsed().as_secs_f64() < ENOUGH_SECONDS_IN_TURN) {
        for (((workload, contender), record), least) in runs.iter().zip(&records).zip(&mut least) {
            *least = least.min(workload.replay(*contender, record));
        }
    }
    records.iter_mut().zip(least).for_each(|(record, seconds)| record.outcome.seconds = seconds);
    records.map(|record| record.outcome)
}

pub fn least_seconds(mut run: impl FnMut() -> f64) -> f64 {
    let mut times = Vec::new();
    while times.len() < RUNS && times.iter().sum::<f64>() < ENOUGH_SECONDS {
        times.push(run());
    }
    times.into_iter().fold(f64::INFINITY, f64::min)
}
