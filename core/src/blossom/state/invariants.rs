//! Checks of the state's invariants, for tests and fuzz targets.

use super::State;
use super::blossoms::NodeId;
use crate::base::ids::{Id, VertexId};
use crate::graph::{Graph, Scaled};

impl State<'_> {
    /// Panics unless B1 to B5 and F1 to F3 hold on `graph`. `is_taken` names the vertices that have left the ledger to be worked on.
    pub(crate) fn check_invariants(&self, graph: &Graph, is_taken: impl Fn(VertexId) -> bool) {
        let (mut gap, mut weight) = (0, 0);
        for v in VertexId::all(graph.vertex_count()) {
            assert!(self.dual(v) >= 0, "B1: the dual of {v} is negative");
            assert!(self.tree_count > 0 || self.vertices[v].dual <= self.dual(v), "B5 at {v}");
            let top = self.top(v);
            let is_listed = match self.mate(v) {
                Some(mate) => {
                    assert_eq!(
                        (self.mate(mate), graph.weight(v, mate)),
                        (Some(v), Some(self.mate_weight(v)))
                    );
                    assert_eq!(self.top(mate) != top, self.blossoms.base(top) == v, "B2 at {v}");
                    let slack = self.pair_slack(v, mate).0;
                    assert!(slack >= 0 && slack % 2 == 0, "B3: the pair at {v} has slack {slack}");
                    gap += (slack / 2) as u128;
                    weight += (self.mate_weight(v) / 2) as u128;
                    slack == 0 || [v, mate].into_iter().any(|end| self.ledger.has(end) || is_taken(end))
                }
                None => {
                    assert_eq!(self.blossoms.base(top), v, "B2: a free vertex is a base");
                    gap += self.dual(v) as u128;
                    self.dual(v) == 0 || self.ledger.has(v) || is_taken(v)
                }
            };
            assert!(is_listed, "B4: the ledger lacks {v}");
            if self.blossoms.as_vertex(top).is_none() {
                self.check_nest(graph, v, top);
            }
        }
        assert_eq!(self.dual_value(), weight + gap, "B4: the gap");
    }

    /// Checks the cycles of the blossoms whose base is `v`, and that `top` is the outermost around it.
    fn check_nest(&self, graph: &Graph, v: VertexId, top: NodeId) {
        let (blossoms, mut node) = (&self.blossoms, NodeId::from(v));
        while let Some(blossom) = blossoms.node(node).parent.some() {
            if blossoms.base(blossom) == v {
                let cycle = blossoms.cycle(node);
                let size = cycle.enumerate().fold(0, |size, (place, child)| {
                    let link = blossoms.node(child).link;
                    let weight = graph.weight(link.from, link.to).expect("F1: a link is an edge");
                    let shared = blossoms.duals_around(blossom).sum::<Scaled>()
                        - 2 * self.now * blossoms.top(v).rate();
                    let slack = self.slack(link.from, link.to, weight) + shared;
                    assert!(
                        (0..=blossoms.top(v).link_slack).contains(&slack) && slack % 2 == 0,
                        "B3: a link at {v}"
                    );
                    assert_eq!(self.mate(link.from) == Some(link.to), place % 2 == 1, "F2 at {v}");
                    size + blossoms.size(child)
                });
                assert!(size == blossoms.size(blossom) && size % 2 == 1, "F1 at {v}");
            }
            node = blossom;
        }
        assert_eq!(node, top, "F3 at {v}");
    }
}
