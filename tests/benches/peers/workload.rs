//! Measures one matcher on one workload.
//!
//! The adversary plays once, off the clock, while its updates are recorded and the answers checked. The
//! record is then replayed on fresh matchers, on the clock.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::time::Instant;

use entromatch::{Edge, VertexId};
use entromatch_tests::adversaries::{Adversary, Player, Update};
use entromatch_tests::families::Family;
use entromatch_tests::random::Random;

use crate::shim::Peers;

/// Answers are checked at the start, and after each of this many equal stretches of updates.
const STRETCHES: usize = 8;
/// A timing is the least of this many runs, or of fewer once they have used up [`ENOUGH_SECONDS`].
const RUNS: usize = 5;
const ENOUGH_SECONDS: f64 = 1.0;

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
    /// The share of the optimum that it promises.
    fn guarantee(&self) -> f64;
}

/// A graph and an adversary.
pub struct Workload {
    pub family: Family,
    pub vertices: u32,
    pub adversary: Adversary,
    pub edges: Vec<Edge>,
    pub heaviest: u64,
    /// Seeds the adversary, so that one which does not watch gives all contenders the same updates.
    seed: u64,
}

/// The cost of building a matcher and making all updates.
pub struct Outcome {
    pub seconds: f64,
    pub work: u64,
    /// The least weight over optimum at a checkpoint, if there was a [`Yardstick`].
    pub worst_share: f64,
}

impl Workload {
    pub fn new(family: Family, vertices: u32, adversary: Adversary, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let edges = family.generate(vertices, &mut random);
        let heaviest = edges.iter().map(|edge| edge.weight).max().unwrap_or(1);
        Self { family, vertices, adversary, edges, heaviest, seed: random.below(u64::MAX) }
    }

    pub fn initial(&self) -> &[Edge] {
        self.adversary.initial(&self.edges)
    }

    pub fn updates(&self) -> usize {
        self.adversary.updates(self.edges.len())
    }

    pub fn measure<C: Contender>(&self, contender: &C, yardstick: Option<&Yardstick>) -> Outcome {
        let record = self.record(contender, yardstick);
        let (early, late) = record.updates.split_at(self.updates() / 2);
        let seconds = least_seconds(|| {
            let start = Instant::now();
            let room = contender.room(self);
            let mut player = contender.start(&room, self);
            early.iter().for_each(|&update| player.apply(update));
            let first_half = start.elapsed();
            assert!(self.mates(&player) == record.halfway, "the replay left the recorded course");
            let start = Instant::now();
            late.iter().for_each(|&update| player.apply(update));
            (first_half + start.elapsed()).as_secs_f64()
        });
        Outcome { seconds, work: record.work, worst_share: record.worst_share }
    }

    fn record<C: Contender>(&self, contender: &C, yardstick: Option<&Yardstick>) -> Record {
        let room = contender.room(self);
        let mut referee = Referee {
            workload: self,
            contender,
            yardstick,
            player: contender.start(&room, self),
            live: self.initial().iter().map(|&edge| (ends(edge.u, edge.v), edge)).collect(),
            record: Record { updates: Vec::new(), halfway: Vec::new(), work: 0, worst_share: 1.0 },
        };
        referee.observe();
        self.adversary.play(self.vertices, &self.edges, &mut referee, &mut Random::new(self.seed));
        assert_eq!(referee.record.updates.len(), self.updates());
        Record { work: C::work(&referee.player), ..referee.record }
    }

    fn mates(&self, player: &impl Player) -> Vec<Option<VertexId>> {
        (0..self.vertices).map(|v| player.mate(VertexId::new(v))).collect()
    }
}

fn least_seconds(mut run: impl FnMut() -> f64) -> f64 {
    let mut times = Vec::new();
    while times.len() < RUNS && times.iter().sum::<f64>() < ENOUGH_SECONDS {
        times.push(run());
    }
    times.into_iter().fold(f64::INFINITY, f64::min)
}

fn ends(u: VertexId, v: VertexId) -> (u32, u32) {
    (u.get().min(v.get()), u.get().max(v.get()))
}

/// LEMON's time for a workload's first graph, and its optima for the later ones.
pub struct Yardstick<'a> {
    pub seconds: f64,
    peers: &'a Peers,
    vertices: u32,
    hasher: RandomState,
    /// By the sum of the edges' hashes. Contenders often meet the same graphs.
    optima: RefCell<HashMap<u128, u64>>,
}

impl<'a> Yardstick<'a> {
    pub fn new(peers: &'a Peers, workload: &Workload) -> Self {
        let vertices = workload.vertices;
        let seconds = least_seconds(|| peers.lemon(vertices, workload.initial()).seconds);
        Self { seconds, peers, vertices, hasher: RandomState::new(), optima: RefCell::default() }
    }

    fn optimum(&self, edges: &[Edge]) -> u64 {
        let graph = edges.iter().map(|edge| u128::from(self.hasher.hash_one(edge))).sum();
        *self
            .optima
            .borrow_mut()
            .entry(graph)
            .or_insert_with(|| self.peers.lemon(self.vertices, edges).weight)
    }
}

struct Record {
    updates: Vec<Update>,
    /// The mates after half of the updates. A replay has to reach the same, or it faces a weaker adversary.
    halfway: Vec<Option<VertexId>>,
    work: u64,
    worst_share: f64,
}

/// Stands between adversary and player, and keeps its own copy of the graph.
struct Referee<'a, C: Contender> {
    workload: &'a Workload,
    contender: &'a C,
    yardstick: Option<&'a Yardstick<'a>>,
    player: C::Player<'a>,
    live: HashMap<(u32, u32), Edge>,
    record: Record,
}

impl<C: Contender> Referee<'_, C> {
    fn observe(&mut self) {
        let (made, planned) = (self.record.updates.len(), self.workload.updates());
        if made == planned / 2 {
            self.record.halfway = self.workload.mates(&self.player);
        }
        if (0..=STRETCHES).any(|stretch| made == planned * stretch / STRETCHES) {
            self.check();
        }
    }

    fn check(&mut self) {
        let live: Vec<Edge> = self.live.values().copied().collect();
        self.contender.audit(&self.player, &live);
        let weight = self.matched_weight();
        if let Some(yardstick) = self.yardstick.filter(|_| !live.is_empty()) {
            let optimum = yardstick.optimum(&live);
            let allowed = (1.0 - self.contender.guarantee()) * optimum as f64 * (1.0 + 1e-12);
            assert!(weight <= optimum && (optimum - weight) as f64 <= allowed, "{weight} of {optimum}");
            self.record.worst_share = self.record.worst_share.min(weight as f64 / optimum as f64);
        }
    }

    /// Also checks that the mates are a matching of live edges.
    fn matched_weight(&self) -> u64 {
        let at_vertex = |u: VertexId| {
            let v = self.player.mate(u)?;
            assert_eq!(self.player.mate(v), Some(u), "mates that disagree");
            Some(self.live.get(&ends(u, v)).expect("a live edge between mates").weight)
        };
        (0..self.workload.vertices).map(VertexId::new).filter_map(at_vertex).sum::<u64>() / 2
    }
}

impl<C: Contender> Player for Referee<'_, C> {
    fn apply(&mut self, update: Update) {
        let valid = match update {
            Update::Insert(edge) => self.live.insert(ends(edge.u, edge.v), edge).is_none(),
            Update::Delete(u, v) => self.live.remove(&ends(u, v)).is_some(),
        };
        assert!(valid, "{update:?} does not fit the graph");
        self.player.apply(update);
        self.record.updates.push(update);
        self.observe();
    }

    fn mate(&self, v: VertexId) -> Option<VertexId> {
        self.player.mate(v)
    }
}
