//! Recording an adversary's updates, and checking a contender's answers, off the clock.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use entromatch::objective::Objective;
use entromatch::{Edge, VertexId};
use entromatch_tests::adversaries::{Player, Update};
use entromatch_tests::random::Random;

use crate::shim::{Peers, Solution};
use crate::workload::{Contender, Outcome, Workload, least_seconds};

/// Answers are checked at the start, and after each of this many about equal stretches of updates.
const STRETCHES: usize = 4;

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
        let (vertices, hasher) = (workload.vertices, RandomState::new());
        let mut yardstick = Self { seconds: 0.0, peers, vertices, hasher, optima: RefCell::default() };
        yardstick.seconds = least_seconds(|| yardstick.solve(&workload.initial).seconds);
        yardstick
    }

    fn key(&self, edges: &[Edge]) -> u128 {
        edges.iter().map(|edge| u128::from(self.hasher.hash_one((ends(edge.u, edge.v), edge.weight)))).sum()
    }

    fn solve(&self, edges: &[Edge]) -> Solution {
        let algorithm = self.peers.fittest(self.vertices, edges, Objective::MaxWeight);
        let solution = self.peers.lemon(self.vertices, edges, Objective::MaxWeight, algorithm);
        self.optima.borrow_mut().insert(self.key(edges), solution.weight);
        solution
    }

    fn optimum(&self, edges: &[Edge]) -> u64 {
        let known = self.optima.borrow().get(&self.key(edges)).copied();
        known.unwrap_or_else(|| self.solve(edges).weight)
    }
}

/// One play of an adversary.
#[derive(Default)]
pub struct Record {
    pub updates: Vec<Update>,
    /// About half of the updates, and the mates after those. A replay has to reach the same, or it faces a
    /// weaker adversary.
    pub halfway: (usize, Vec<Option<VertexId>>),
    /// All but the time.
    pub outcome: Outcome,
}

pub fn record<C: Contender>(workload: &Workload, contender: &C, yardstick: Option<&Yardstick>) -> Record {
    let room = contender.room(workload);
    let mut player = contender.start(&room, workload);
    let mut mates = workload.mates(&player);
    C::new_pairs(&mut player, &mut Vec::new(), &mut mates);
    let mut referee = Referee {
        workload,
        contender,
        yardstick,
        player,
        live: HashMap::new(),
        joined: vec![Vec::new(); workload.vertices as usize],
        touched: Vec::new(),
        mates,
        in_batch: false,
        checks: 0,
        record: Record { outcome: Outcome { worst_share: 1.0, ..Outcome::default() }, ..Record::default() },
    };
    assert!(workload.initial.iter().all(|&edge| referee.insert(edge)), "a repeated edge");
    referee.check();
    workload.adversary.play(
        workload.vertices,
        &workload.edges,
        &mut referee,
        &mut Random::new(workload.seed),
    );
    if !referee.record.updates.is_empty() {
        referee.check();
    }
    referee.record.outcome.work = C::work(&referee.player);
    referee.record
}

fn ends(u: VertexId, v: VertexId) -> (u32, u32) {
    (u.get().min(v.get()), u.get().max(v.get()))
}

/// Stands between adversary and player, and keeps its own copy of the graph.
struct Referee<'a, C: Contender> {
    workload: &'a Workload,
    contender: &'a C,
    yardstick: Option<&'a Yardstick<'a>>,
    player: C::Player<'a>,
    live: HashMap<(u32, u32), Edge>,
    /// For each vertex, those that it has had an edge to since it was last removed.
    joined: Vec<Vec<VertexId>>,
    /// For [`Contender::new_pairs`].
    touched: Vec<VertexId>,
    mates: Vec<Option<VertexId>>,
    in_batch: bool,
    checks: usize,
    record: Record,
}

impl<C: Contender> Referee<'_, C> {
    /// Returns whether the edge is new.
    fn insert(&mut self, edge: Edge) -> bool {
        self.joined[edge.u.index()].push(edge.v);
        self.joined[edge.v.index()].push(edge.u);
        self.live.insert(ends(edge.u, edge.v), edge).is_none()
    }

    fn note_change(&mut self, u: VertexId, v: VertexId, valid: bool) {
        assert!(valid, "a change between {u} and {v} that does not fit the graph");
        self.touched.extend([u, v]);
        self.record.outcome.changes += 1;
    }

    fn check(&mut self) {
        if self.checks <= STRETCHES / 2 {
            self.record.halfway = (self.record.updates.len(), self.workload.mates(&self.player));
        }
        self.checks += 1;
        let live: Vec<Edge> = self.live.values().copied().collect();
        self.contender.audit(&self.player, &live);
        let weight = self.matched_weight();
        if let Some(yardstick) = self.yardstick.filter(|_| !live.is_empty()) {
            let optimum = yardstick.optimum(&live);
            let allowed = (1.0 - self.contender.guarantee()) * optimum as f64 * (1.0 + 1e-12);
            assert!(weight <= optimum && (optimum - weight) as f64 <= allowed, "{weight} of {optimum}");
            let worst = &mut self.record.outcome.worst_share;
            *worst = worst.min(weight as f64 / optimum as f64);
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
        match update {
            Update::Insert(edge) => {
                let is_new = self.insert(edge);
                self.note_change(edge.u, edge.v, is_new);
            }
            Update::SetWeight(edge) => {
                let was_there = self.live.insert(ends(edge.u, edge.v), edge).is_some();
                self.note_change(edge.u, edge.v, was_there);
            }
            Update::Delete(u, v) => {
                let was_there = self.live.remove(&ends(u, v)).is_some();
                self.note_change(u, v, was_there);
            }
            Update::RemoveVertex(u) => {
                for v in std::mem::take(&mut self.joined[u.index()]) {
                    if self.live.remove(&ends(u, v)).is_some() {
                        self.note_change(u, v, true);
                    }
                }
            }
            Update::BeginBatch | Update::EndBatch => self.in_batch = update == Update::BeginBatch,
        }
        self.player.apply(update);
        self.record.updates.push(update);
        if self.in_batch {
            return;
        }
        self.record.outcome.new_pairs += C::new_pairs(&mut self.player, &mut self.touched, &mut self.mates);
        let planned = self.workload.adversary.changes(self.workload.edges.len());
        if self.checks < STRETCHES && self.record.outcome.changes * STRETCHES >= planned * self.checks {
            self.check();
        }
    }

    fn mate(&self, v: VertexId) -> Option<VertexId> {
        self.player.mate(v)
    }
}
