//! Conversion from petgraph's graphs.

use std::hash::Hash;

use hashbrown::HashMap;
use petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoNodeIdentifiers};

use crate::scale::{is_better, is_useful};
use crate::{Error, Matcher, Options};

impl<K: Hash + Eq + Clone> Matcher<K> {
    /// A matcher of any petgraph graph, with its node ids as keys.
    ///
    /// Direction is ignored, and edges that no best matching needs are left out: self-loops, all but the
    /// best of parallel edges, forbidden pairs, and under [`MaxWeight`](crate::Objective) weights of 0 or less.
    ///
    /// ```
    /// use entromatch_std::{Matcher, Options};
    /// use petgraph::graph::{NodeIndex, UnGraph};
    ///
    /// let graph = UnGraph::<(), f64>::from_edges([(0, 1, 1.0), (1, 2, 3.5), (2, 3, 1.0)]);
    /// let matcher = Matcher::from_petgraph(&graph, |edge| *edge.weight(), Options::default())?;
    /// assert_eq!(matcher.mate(&NodeIndex::new(1)), Some(&NodeIndex::new(2)));
    /// # Ok::<(), entromatch_std::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::from_edges`].
    pub fn from_petgraph<G>(
        graph: G,
        mut weight: impl FnMut(G::EdgeRef) -> f64,
        options: Options,
    ) -> Result<Self, Error>
    where
        G: IntoEdgeReferences<NodeId = K> + IntoNodeIdentifiers,
    {
        let mut edges: Vec<(K, K, f64)> = Vec::new();
        let mut places = HashMap::new();
        for edge in graph.edge_references() {
            let (u, v, weight) = (edge.source(), edge.target(), weight(edge));
            if !is_useful(options.objective, weight)? || u == v {
                continue;
            }
            let reversed = places.get(&(v.clone(), u.clone())).copied();
            let place =
                reversed.unwrap_or_else(|| *places.entry((u.clone(), v.clone())).or_insert(edges.len()));
            match edges.get_mut(place) {
                Some((.., kept)) if is_better(options.objective, weight, *kept) => *kept = weight,
                Some(_) => {}
                None => edges.push((u, v, weight)),
            }
        }
        let mut matcher = Self::from_edges(edges, options)?;
        for node in graph.node_identifiers() {
            matcher.add_vertex(node);
        }
        Ok(matcher)
    }
}
