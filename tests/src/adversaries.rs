//! Who chooses the updates in a benchmark.

use std::fmt;

use entromatch::{Edge, Matcher, VertexId};

use crate::random::Random;

/// A valid change to a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    /// An edge comes.
    Insert(Edge),
    /// The edge between two vertices goes.
    Delete(VertexId, VertexId),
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
}

impl Adversary {
    /// Those of `edges` that are alive before the first update.
    pub fn initial(self, edges: &[Edge]) -> &[Edge] {
        if self == Self::Window { &edges[..edges.len() / 2] } else { edges }
    }

    /// How many updates it makes, given a list of so many `edges`.
    pub fn updates(self, edges: usize) -> usize {
        match self {
            Self::Static => 0,
            Self::Random | Self::Matched => edges,
            Self::Window => 2 * edges,
        }
    }

    /// Makes all its updates. `player` starts with the [`Self::initial`] edges.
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
                let coming = edges.iter().cycle().skip(self.initial(edges).len());
                for (old, &new) in edges.iter().zip(coming) {
                    player.apply(Update::Delete(old.u, old.v));
                    player.apply(Update::Insert(new));
                }
            }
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
        Family::Onion,
        Family::Ramp,
        Family::Triangular,
    ] {
        let edges = family.generate(vertices, &mut random);
        assert!(edges.len() >= 60, "{family}");
        let config = entromatch::Config::for_edges(vertices, &edges);
        for adversary in [Adversary::Static, Adversary::Random, Adversary::Matched, Adversary::Window] {
            let (arena, initial) = (entromatch::Bump::new(), adversary.initial(&edges));
            let mut matcher = Matcher::new(&arena, &config, initial).expect("a simple graph");
            adversary.play(vertices, &edges, &mut matcher, &mut random);
            let left = if matches!(adversary, Adversary::Static | Adversary::Window) { initial } else { &[] };
            assert_eq!(matcher.edge_count() as usize, left.len(), "{family}, {adversary}");
            crate::model::check_proof(&matcher, left);
        }
    }
}
