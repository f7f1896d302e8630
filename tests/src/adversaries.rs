//! Who chooses the updates in a benchmark.

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};
use std::fmt;

use entromatch::{Edge, Matcher, VertexId};

use crate::random::Random;

/// A valid change to a graph, or one end of a batch of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    /// An edge comes.
    Insert(Edge),
    /// The edge between two vertices goes.
    Delete(VertexId, VertexId),
    /// An edge gets this weight.
    SetWeight(Edge),
    /// All edges of a vertex go.
    RemoveVertex(VertexId),
    /// The matching needs no repair until the batch ends.
    BeginBatch,
    /// The batch ends.
    EndBatch,
}

/// A dynamic matcher, as an adversary sees it.
pub trait Player {
    /// Makes the change and repairs the matching.
    fn apply(&mut self, update: Update);
    /// The vertex that `v` is matched to.
    fn mate(&self, v: VertexId) -> Option<VertexId>;
}

impl Player for Matcher<'_> {
    #[inline]
    fn apply(&mut self, update: Update) {
        match update {
            Update::Insert(edge) => self.insert(edge.u, edge.v, edge.weight),
            Update::Delete(u, v) => self.delete(u, v),
            Update::SetWeight(edge) => self.set_weight(edge.u, edge.v, edge.weight),
            Update::RemoveVertex(v) => self.remove_vertex(v),
            Update::BeginBatch | Update::EndBatch => return self.set_deferred(update == Update::BeginBatch),
        }
        .expect("a valid update");
    }

    fn mate(&self, v: VertexId) -> Option<VertexId> {
        Matcher::mate(self, v)
    }
}

/// A way to choose updates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adversary {
    /// Makes none.
    Static,
    /// Deletes every edge, in random order.
    Random,
    /// Visits the vertices in random rounds and deletes the edge that each is matched by, until none is.
    Matched,
    /// Keeps half of the edges alive: the oldest goes and the next comes, once round the list.
    Window,
    /// Keeps half of the vertices present: the oldest leaves, and the next comes with its edges as one batch.
    Churn,
    /// As [`Self::Churn`], but the oldest leaves together with its mate, as in matchmaking.
    Lobby,
    /// Moves random weights by up to 10%, once an edge on average.
    Drift,
    /// In batches, halves the weight of each matched edge and raises as many others, as in a switch's queues.
    Serve,
}

impl Adversary {
    /// Every adversary.
    pub const ALL: [Self; 8] = [
        Self::Static,
        Self::Random,
        Self::Matched,
        Self::Window,
        Self::Churn,
        Self::Lobby,
        Self::Drift,
        Self::Serve,
    ];

    /// Those of `edges` that are alive before the first update.
    pub fn initial(self, vertices: u32, edges: &[Edge]) -> Cow<'_, [Edge]> {
        match self {
            Self::Window => edges[..edges.len() / 2].into(),
            Self::Churn | Self::Lobby => {
                edges.iter().filter(|edge| edge.u.max(edge.v).get() < vertices / 2).copied().collect()
            }
            _ => edges.into(),
        }
    }

    /// No more than this many of so many `edges` are alive at once.
    pub fn most_alive(self, edges: usize) -> usize {
        if self == Self::Window { edges / 2 } else { edges }
    }

    /// About how many times it changes an edge, given a list of so many `edges`.
    pub fn changes(self, edges: usize) -> usize {
        match self {
            Self::Static => 0,
            Self::Random | Self::Matched | Self::Drift | Self::Serve => edges,
            Self::Window | Self::Churn | Self::Lobby => 2 * edges,
        }
    }

    /// Makes all its updates. `player` starts with the [`Self::initial`] edges. No weight passes
    /// the heaviest of `edges`.
    pub fn play(self, vertices: u32, edges: &[Edge], player: &mut impl Player, random: &mut Random) {
        match self {
            Self::Static => {}
            Self::Random => {
                let mut order = edges.to_vec();
                random.shuffle(&mut order);
                order.iter().for_each(|edge| player.apply(Update::Delete(edge.u, edge.v)));
            }
            Self::Matched => delete_matched(vertices, edges, player, random),
            Self::Window => {
                let coming = edges.iter().cycle().skip(edges.len() / 2);
                for (old, &new) in edges.iter().zip(coming) {
                    player.apply(Update::Delete(old.u, old.v));
                    player.apply(Update::Insert(new));
                }
            }
            Self::Churn | Self::Lobby => come_and_go(vertices, edges, self == Self::Lobby, player),
            Self::Drift => drift(edges, player, random),
            Self::Serve => serve(vertices, edges, player, random),
        }
    }
}

impl fmt::Display for Adversary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

fn delete_matched(vertices: u32, edges: &[Edge], player: &mut impl Player, random: &mut Random) {
    let mut degrees = vec![0u32; vertices as usize];
    edges.iter().flat_map(|edge| [edge.u, edge.v]).for_each(|end| degrees[end.index()] += 1);
    let mut round: Vec<VertexId> = (0..vertices).map(VertexId::new).collect();
    let mut left = edges.len();
    while left > 0 {
        round.retain(|v| degrees[v.index()] > 0);
        random.shuffle(&mut round);
        let before = left;
        for &u in &round {
            let Some(v) = player.mate(u) else { continue };
            player.apply(Update::Delete(u, v));
            degrees[u.index()] -= 1;
            degrees[v.index()] -= 1;
            left -= 1;
        }
        assert!(left < before, "an empty matching of {left} edges");
    }
}

/// Lets vertices leave until as many have come as there are. Those that have left queue up to come again.
fn come_and_go(vertices: u32, edges: &[Edge], with_mate: bool, player: &mut impl Player) {
    let mut rows = vec![Vec::new(); vertices as usize];
    for edge in edges {
        rows[edge.u.index()].push(*edge);
        rows[edge.v.index()].push(Edge::new(edge.v.get(), edge.u.get(), edge.weight));
    }
    // Every vertex that has come, in order, and for those present their place in that list.
    let mut arrivals: Vec<VertexId> = (0..vertices / 2).map(VertexId::new).collect();
    let mut places: Vec<_> = (0..vertices).map(|v| (v < vertices / 2).then_some(v as usize)).collect();
    let mut waiting: VecDeque<VertexId> = (vertices / 2..vertices).map(VertexId::new).collect();
    let mut oldest = 0;
    while oldest < arrivals.len() && arrivals.len() < (vertices / 2 + vertices) as usize {
        let first = arrivals[oldest];
        if places[first.index()] == Some(oldest) {
            let leaving = [Some(first), player.mate(first).filter(|_| with_mate)];
            for v in leaving.into_iter().flatten() {
                player.apply(Update::RemoveVertex(v));
                places[v.index()] = None;
                waiting.push_back(v);
            }
            for v in waiting.drain(..leaving.iter().flatten().count()) {
                player.apply(Update::BeginBatch);
                let brought = rows[v.index()].iter().filter(|edge| places[edge.v.index()].is_some());
                brought.for_each(|&edge| player.apply(Update::Insert(edge)));
                player.apply(Update::EndBatch);
                places[v.index()] = Some(arrivals.len());
                arrivals.push(v);
            }
        }
        oldest += 1;
    }
}

fn heaviest(edges: &[Edge]) -> u64 {
    edges.iter().map(|edge| edge.weight).max().unwrap_or(1)
}

fn drift(edges: &[Edge], player: &mut impl Player, random: &mut Random) {
    let (mut now, heaviest) = (edges.to_vec(), heaviest(edges));
    for _ in edges {
        let edge = &mut now[random.index(edges.len())];
        edge.weight = ((edge.weight as f64 * (0.9 + 0.2 * random.unit())).round() as u64).clamp(1, heaviest);
        player.apply(Update::SetWeight(*edge));
    }
}

/// Goes on until it has made as many changes as there are edges. A raised weight goes halfway to the heaviest.
fn serve(vertices: u32, edges: &[Edge], player: &mut impl Player, random: &mut Random) {
    let (mut now, heaviest) = (edges.to_vec(), heaviest(edges));
    let ends = |edge: &Edge| (edge.u.min(edge.v).get(), edge.u.max(edge.v).get());
    let places: HashMap<_, _> = edges.iter().map(ends).zip(0..).collect();
    let mut changes = 0;
    while changes < edges.len() {
        let place = |u| places.get(&(u, player.mate(VertexId::new(u))?.get())).copied();
        let served: Vec<usize> = (0..vertices).filter_map(place).collect();
        assert!(!served.is_empty(), "an empty matching of {} edges", edges.len());
        player.apply(Update::BeginBatch);
        for &at in &served {
            now[at].weight = now[at].weight.div_ceil(2);
            player.apply(Update::SetWeight(now[at]));
            let other = &mut now[random.index(edges.len())];
            other.weight = other.weight.midpoint(heaviest);
            player.apply(Update::SetWeight(*other));
        }
        player.apply(Update::EndBatch);
        changes += 2 * served.len();
    }
}

#[test]
fn every_adversary_plays_every_family_to_its_end() {
    use crate::families::Family;
    use crate::graphs::Weights;

    let (vertices, degree, weights) = (61, 6, Weights::Wide);
    let mut random = Random::new(1);
    for family in [
        Family::Random { degree, weights },
        Family::Product { degree },
        Family::Geometric { degree },
        Family::Hubs { degree, weights },
        Family::Cliques { size: 5, weights },
        Family::Stars { hubs: 3, weights },
        Family::Ratings { degree },
        Family::Planted { degree, weights },
        Family::Nearest { neighbours: 4 },
        Family::Lattice { weights },
        Family::Assignment { geometric: true },
        Family::Path { weights },
        Family::AlternatingPath,
        Family::Onion,
        Family::Ramp,
        Family::Triangular,
    ] {
        let edges = family.generate(vertices, &mut random);
        assert!(edges.len() >= 60, "{family}");
        let config = entromatch::Config::for_edges(vertices, &edges);
        for adversary in Adversary::ALL {
            let (arena, initial) = (entromatch::Bump::new(), adversary.initial(vertices, &edges));
            let mut matcher = Matcher::new(&arena, &config, &initial).expect("a simple graph");
            adversary.play(vertices, &edges, &mut matcher, &mut random);
            let left: Vec<_> = matcher.edges().collect();
            let expected = match adversary {
                Adversary::Random | Adversary::Matched => 0..1,
                Adversary::Churn | Adversary::Lobby => 0..edges.len(),
                _ => initial.len()..initial.len() + 1,
            };
            assert!(expected.contains(&left.len()) && matcher.is_guaranteed(), "{family}, {adversary}");
            crate::model::check_proof(&matcher, &left);
        }
    }
}
