//! A plain model of the matcher, and every claim that the matcher must live up to after an operation.

use std::collections::{BTreeMap, BTreeSet};

use entromatch::objective::Objective;
use entromatch::{
    Bump, ChangeKind, Config, Edge, Engine, Matcher, Rounding, UpdateError, VerifyError, VertexId, verify,
};

use crate::brute;
use crate::graphs::Weights;
use crate::random::Random;

/// Up to this many vertices, the bound is also compared with brute force.
const BRUTE_FORCE_VERTICES: u32 = 12;

/// Every engine, and the entropy engine with each rounding.
pub const ENGINES: &[(Engine, Rounding)] = &[
    (Engine::Direct, Rounding::Sampled),
    (Engine::Auto, Rounding::Sampled),
    (Engine::Entropy, Rounding::Sampled),
    (Engine::Entropy, Rounding::Bitwise),
];

/// The objectives, with the greatest weight as often as the others together.
pub const OBJECTIVES: [Objective; 4] =
    [Objective::MaxWeight, Objective::MaxWeight, Objective::MostPairs, Objective::MinCost];

/// One call to a matcher, valid or not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    /// `insert`.
    Insert(Edge),
    /// `delete`.
    Delete(VertexId, VertexId),
    /// `set_weight`.
    SetWeight(Edge),
    /// `remove_vertex`.
    RemoveVertex(VertexId),
    /// `set_deferred`.
    SetDeferred(bool),
    /// `set_epsilon`.
    SetEpsilon(f64),
    /// `improve`.
    Improve(u64),
    /// `solve_by_scaling`.
    SolveByScaling,
    /// `plant_forest`: graphs this small would never call for one.
    PlantForest,
}

/// A matcher, and beside it the graph and the matching that its callers would know of.
pub struct Model<'a> {
    /// The matcher under test.
    pub matcher: Matcher<'a>,
    edges: BTreeMap<(VertexId, VertexId), u64>,
    /// The matching as the change feed has told it.
    told: BTreeMap<VertexId, VertexId>,
}

fn ordered(u: VertexId, v: VertexId) -> (VertexId, VertexId) {
    (u.min(v), u.max(v))
}

impl<'a> Model<'a> {
    /// Builds a matcher of valid edges, and checks it.
    pub fn new(arena: &'a Bump, config: &Config, edges: &[Edge]) -> Self {
        let matcher = Matcher::new(arena, config, edges).expect("a valid starting graph");
        let edges = edges.iter().map(|edge| (ordered(edge.u, edge.v), edge.weight)).collect();
        let mut model = Self { matcher, edges, told: BTreeMap::new() };
        model.check();
        if !config.deferred {
            check_maximal(&model.matcher, &model.edges());
        }
        model
    }

    /// The live edges, in order.
    pub fn edges(&self) -> Vec<Edge> {
        self.edges.iter().map(|(&(u, v), &weight)| Edge::new(u.get(), v.get(), weight)).collect()
    }

    /// Applies an operation, compares its outcome with the model's, and checks the matcher.
    pub fn apply(&mut self, operation: Operation) {
        let before = self.snapshot();
        let expected = self.predict(operation);
        let matcher = &mut self.matcher;
        let outcome = match operation {
            Operation::Insert(edge) => matcher.insert(edge.u, edge.v, edge.weight),
            Operation::Delete(u, v) => matcher.delete(u, v),
            Operation::SetWeight(edge) => matcher.set_weight(edge.u, edge.v, edge.weight),
            Operation::RemoveVertex(v) => matcher.remove_vertex(v),
            Operation::SetDeferred(deferred) => {
                matcher.set_deferred(deferred);
                Ok(())
            }
            Operation::SetEpsilon(epsilon) => {
                assert_eq!(matcher.set_epsilon(epsilon).is_ok(), (0.0..1.0).contains(&epsilon));
                Ok(())
            }
            Operation::SolveByScaling => {
                matcher.solve_by_scaling();
                assert!(matcher.is_guaranteed());
                Ok(())
            }
            Operation::PlantForest => {
                matcher.plant_forest();
                Ok(())
            }
            Operation::Improve(budget) => {
                let progress = matcher.improve(budget);
                assert_eq!(progress.guaranteed, matcher.is_guaranteed());
                assert!(progress.guaranteed || progress.work >= budget, "stopped early: {progress:?}");
                Ok(())
            }
        };
        assert_eq!(outcome, expected, "{operation:?}");
        if outcome.is_err() {
            assert_eq!(self.snapshot(), before, "a refused {operation:?} changed the matcher");
        }
        self.check();
        if let Operation::Delete(u, v) | Operation::Insert(Edge { u, v, .. }) = operation {
            self.check_lookups(u, v);
            self.check_lookups(v, u);
        }
    }

    fn check_lookups(&self, u: VertexId, v: VertexId) {
        let weight = self.edges.get(&ordered(u, v)).copied();
        assert_eq!(self.matcher.edge_weight(u, v), weight);
        assert_eq!(self.matcher.edges_at(u).find(|edge| edge.v == v).map(|edge| edge.weight), weight);
    }

    /// A mostly valid operation on the graph. Half of the deletions hit a matched edge.
    pub fn random_update(&self, weights: Weights, random: &mut Random) -> Operation {
        let vertices = u64::from(self.matcher.config().vertices);
        let any =
            Edge::new(random.below(vertices) as u32, random.below(vertices) as u32, weights.draw(random));
        let among = if random.below(2) == 0 { self.matcher.pairs().collect() } else { self.edges() };
        let mut live = if among.is_empty() { any } else { among[random.index(among.len())] };
        live.weight = if random.below(16) == 0 { 0 } else { any.weight };
        match random.below(32) {
            0 => Operation::RemoveVertex(any.u),
            1..=4 => Operation::SetWeight(live),
            5..=15 => Operation::Delete(live.v, live.u),
            _ => Operation::Insert(any),
        }
    }

    fn snapshot(&self) -> (Vec<Edge>, Vec<Edge>, u64, u64) {
        let matcher = &self.matcher;
        (matcher.edges().collect(), matcher.pairs().collect(), matcher.upper_bound(), matcher.counters().work)
    }

    /// Applies an operation to the model's graph.
    fn predict(&mut self, operation: Operation) -> Result<(), UpdateError> {
        let config = *self.matcher.config();
        let known = |vertex: VertexId| match vertex.get() < config.vertices {
            true => Ok(()),
            false => Err(UpdateError::UnknownVertex { vertex }),
        };
        let (u, v, weight) = match operation {
            Operation::Insert(edge) | Operation::SetWeight(edge) => (edge.u, edge.v, Some(edge.weight)),
            Operation::Delete(u, v) => (u, v, None),
            Operation::RemoveVertex(v) => {
                return known(v).map(|()| self.edges.retain(|&(a, b), _| a != v && b != v));
            }
            Operation::SetDeferred(_)
            | Operation::SetEpsilon(_)
            | Operation::Improve(_)
            | Operation::PlantForest
            | Operation::SolveByScaling => return Ok(()),
        };
        known(u).and(known(v))?;
        let (is_live, inserts) =
            (self.edges.contains_key(&ordered(u, v)), matches!(operation, Operation::Insert(_)));
        match weight {
            _ if u == v => return Err(UpdateError::SelfLoop { vertex: u }),
            Some(0) if config.objective == Objective::MaxWeight => {
                return Err(UpdateError::ZeroWeight { u, v });
            }
            Some(weight) if weight > config.max_weight => {
                return Err(UpdateError::WeightTooLarge { weight, limit: config.max_weight });
            }
            _ if inserts && is_live => return Err(UpdateError::RepeatedEdge { u, v }),
            _ if !inserts && !is_live => return Err(UpdateError::MissingEdge { u, v }),
            _ if inserts && self.edges.len() == config.max_edges as usize => {
                return Err(UpdateError::Full { capacity: config.max_edges });
            }
            Some(weight) => self.edges.insert(ordered(u, v), weight),
            None => self.edges.remove(&ordered(u, v)),
        };
        Ok(())
    }

    fn check(&mut self) {
        let edges = self.edges();
        let held: BTreeSet<_> = self.matcher.edges().map(|edge| (edge.u, edge.v, edge.weight)).collect();
        assert!(
            held.into_iter().eq(edges.iter().map(|edge| (edge.u, edge.v, edge.weight))),
            "the graphs differ"
        );
        assert_eq!(self.matcher.edge_count() as usize, edges.len());
        self.matcher.check_invariants();
        check_proof(&self.matcher, &edges);
        self.check_feed();
    }

    fn check_feed(&mut self) {
        let before = self.told.clone();
        let mut changes = 0;
        for change in self.matcher.drain_changes() {
            for (end, other) in [(change.u, change.v), (change.v, change.u)] {
                match change.kind {
                    ChangeKind::Made => assert_eq!(self.told.insert(end, other), None, "{change:?}"),
                    _ => assert_eq!(self.told.remove(&end), Some(other), "{change:?}"),
                }
            }
            changes += 1;
        }
        let mates = (0..self.matcher.config().vertices)
            .filter_map(|v| Some((v.into(), self.matcher.mate(v.into())?)));
        assert_eq!(self.told, mates.collect(), "the feed does not lead to the matching");
        let kept = before.iter().filter(|&(v, mate)| self.told.get(v) == Some(mate)).count();
        assert_eq!(
            2 * changes,
            before.len() + self.told.len() - 2 * kept,
            "the feed told more than the net change"
        );
    }
}

/// Checks the matcher's weight, bound and guarantee with the certificate checker, and by brute force if small.
pub fn check_proof(matcher: &Matcher, edges: &[Edge]) {
    let config = matcher.config();
    let (weight, bound) = (matcher.weight(), matcher.upper_bound());
    let mut parent = vec![0; 2 * config.vertices as usize];
    let mut dual = vec![0; parent.len()];
    let certificate = matcher.certificate(&mut parent, &mut dual).expect("room for the certificate");
    let pairs = matcher.pairs().map(|edge| (edge.u, edge.v));
    match verify(certificate, edges.iter().copied(), pairs, &Bump::new()) {
        Err(VerifyError::NotOptimal) => assert!(!matcher.is_guaranteed()),
        verdict => {
            assert_eq!(verdict.map(|verdict| (verdict.weight, verdict.upper_bound)), Ok((weight, bound)))
        }
    }
    assert_eq!(matcher.pairs().map(|edge| edge.weight).sum::<u64>(), weight);
    assert_eq!(matcher.pairs().count(), matcher.pair_count() as usize);
    assert!(config.deferred || matcher.is_guaranteed());
    if matcher.is_guaranteed() {
        assert!(
            (bound - weight) as f64 <= config.epsilon * bound as f64 * (1.0 + 1e-12),
            "{weight} of {bound}"
        );
    }
    if config.maximal && matcher.is_guaranteed() {
        check_maximal(matcher, edges);
    }
    if config.vertices <= BRUTE_FORCE_VERTICES && config.objective != Objective::MaxWeight {
        let best = brute::most_pairs(config.vertices, edges, config.objective != Objective::MostPairs);
        assert!(
            best.1 <= bound && (best == (matcher.pair_count(), weight) || !matcher.is_guaranteed()),
            "{best:?}"
        );
    } else if config.vertices <= BRUTE_FORCE_VERTICES {
        let optimum = brute::optimum(config.vertices, edges);
        assert!(weight <= optimum && optimum <= bound, "{weight} <= {optimum} <= {bound}");
    }
}

fn check_maximal(matcher: &Matcher, edges: &[Edge]) {
    let lying = edges.iter().find(|edge| matcher.mate(edge.u).is_none() && matcher.mate(edge.v).is_none());
    assert_eq!(lying, None, "both ends are unmatched");
}
