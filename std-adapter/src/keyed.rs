//! The owning matcher: the user's keys over dense vertex numbers.

use std::borrow::Borrow;
use std::fmt;
use std::hash::Hash;

use hashbrown::HashMap;

use crate::scale::RealEdge;
use crate::scaled::{Scaled, Usage};
use crate::{Change, Error, Options};

/// Numbers for keys. Those of removed vertices are used again.
struct Keys<K> {
    numbers: HashMap<K, u32>,
    keys: Vec<Option<K>>,
    free: Vec<u32>,
    /// Removed vertices that a change yet to be drained still names.
    retired: Vec<u32>,
}

impl<K: Hash + Eq + Clone> Keys<K> {
    fn key(&self, number: u32) -> &K {
        self.keys[number as usize].as_ref().expect("a number in use has its key")
    }

    /// The number of `key`, and whether it is new.
    fn add(&mut self, key: K) -> (u32, bool) {
        if let Some(&number) = self.numbers.get(&key) {
            return (number, false);
        }
        let number = self.free.pop().unwrap_or_else(|| {
            self.keys.push(None);
            u32::try_from(self.keys.len() - 1).unwrap_or(u32::MAX)
        });
        self.keys[number as usize] = Some(key.clone());
        self.numbers.insert(key, number);
        (number, true)
    }

    /// Frees `number`, and returns the key that it had.
    fn release(&mut self, number: u32) -> Option<K> {
        self.free.push(number);
        self.keys[number as usize].take()
    }
}

/// A matching of a changing graph that is always within epsilon of a proven bound.
///
/// It owns its memory and grows as needed. Weights, and all that is said of them, are in the caller's own
/// numbers: short decimals such as `0.25` or `19.99` are solved exactly, and others are rounded so that
/// the bound stays true, with the rounding paid for out of epsilon.
///
/// An update that outgrows the room or the range of weights costs a fresh solve. A refused one changes
/// nothing.
pub struct Matcher<K> {
    keys: Keys<K>,
    scaled: Scaled,
}

impl<K: Hash + Eq + Clone> Matcher<K> {
    /// A matcher of the empty graph.
    ///
    /// # Errors
    /// [`Error::Build`] for an epsilon outside `[0, 1)`.
    pub fn new(options: Options) -> Result<Self, Error> {
        Self::from_edges([], options)
    }

    /// A matcher of these edges. This is faster than inserting them one by one.
    ///
    /// # Errors
    /// Those of [`Self::new`] and [`Self::insert`].
    pub fn from_edges(edges: impl IntoIterator<Item = (K, K, f64)>, options: Options) -> Result<Self, Error> {
        let mut keys =
            Keys { numbers: HashMap::new(), keys: Vec::new(), free: Vec::new(), retired: Vec::new() };
        let edges: Vec<_> = edges
            .into_iter()
            .map(|(u, v, weight)| RealEdge { u: keys.add(u).0, v: keys.add(v).0, weight })
            .collect();
        let vertices = keys.keys.len().try_into().unwrap_or(u32::MAX);
        Ok(Self {
            scaled: Scaled::new(options, Usage { fractional: false, grows: true }, vertices, &edges)?,
            keys,
        })
    }

    /// Adds a vertex with no edges, and returns whether it is new. Only a perfect matching cares.
    pub fn add_vertex(&mut self, v: K) -> bool {
        self.keys.add(v).1
    }

    /// Adds an edge, and its ends if they are new.
    ///
    /// # Errors
    /// [`Error::SelfLoop`], [`Error::RepeatedEdge`], [`Error::BadWeight`], [`Error::WeightsTooWide`], or
    /// [`Error::Build`] if the matcher cannot grow.
    pub fn insert(&mut self, u: K, v: K, weight: f64) -> Result<(), Error> {
        let ends = [self.keys.add(u), self.keys.add(v)];
        self.scaled.insert(RealEdge { u: ends[0].0, v: ends[1].0, weight }).inspect_err(|_| {
            for (number, _) in ends.into_iter().rev().filter(|&(_, new)| new) {
                if let Some(key) = self.keys.release(number) {
                    self.keys.numbers.remove(&key);
                }
            }
        })
    }

    fn ends<Q: Hash + Eq + ?Sized>(&self, u: &Q, v: &Q) -> Result<(u32, u32), Error>
    where
        K: Borrow<Q>,
    {
        self.keys.numbers.get(u).copied().zip(self.keys.numbers.get(v).copied()).ok_or(Error::MissingEdge)
    }

    /// Deletes an edge. Its ends stay.
    ///
    /// # Errors
    /// [`Error::MissingEdge`].
    pub fn delete<Q: Hash + Eq + ?Sized>(&mut self, u: &Q, v: &Q) -> Result<(), Error>
    where
        K: Borrow<Q>,
    {
        let (u, v) = self.ends(u, v)?;
        self.scaled.delete(u, v)
    }

    /// Changes the weight of an edge.
    ///
    /// # Errors
    /// [`Error::MissingEdge`], and those of [`Self::insert`].
    pub fn set_weight<Q: Hash + Eq + ?Sized>(&mut self, u: &Q, v: &Q, weight: f64) -> Result<(), Error>
    where
        K: Borrow<Q>,
    {
        let (u, v) = self.ends(u, v)?;
        self.scaled.set_weight(RealEdge { u, v, weight })
    }

    /// Removes a vertex and its edges.
    ///
    /// # Errors
    /// [`Error::UnknownVertex`].
    pub fn remove_vertex<Q: Hash + Eq + ?Sized>(&mut self, v: &Q) -> Result<(), Error>
    where
        K: Borrow<Q>,
    {
        let number = self.keys.numbers.remove(v).ok_or(Error::UnknownVertex)?;
        self.scaled.isolate(number)?;
        if self.scaled.feed().is_reported_matched(number) {
            self.keys.retired.push(number);
        } else {
            self.keys.release(number);
        }
        Ok(())
    }

    /// The vertex that `v` is matched to.
    pub fn mate<Q: Hash + Eq + ?Sized>(&self, v: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
    {
        self.scaled.feed().mate(*self.keys.numbers.get(v)?).map(|mate| self.keys.key(mate))
    }

    /// The weight of an edge, if it is there.
    pub fn edge_weight<Q: Hash + Eq + ?Sized>(&self, u: &Q, v: &Q) -> Option<f64>
    where
        K: Borrow<Q>,
    {
        self.ends(u, v).ok().and_then(|(u, v)| self.scaled.edge_weight(u, v))
    }

    fn keyed(&self, edge: RealEdge) -> (&K, &K, f64) {
        (self.keys.key(edge.u), self.keys.key(edge.v), edge.weight)
    }

    /// The matched pairs and their weights.
    pub fn pairs(&self) -> impl Iterator<Item = (&K, &K, f64)> {
        self.scaled.feed().pairs().map(|pair| self.keyed(pair))
    }

    /// The pairs, if they cover every vertex. Under [`Objective::MinCostPerfect`](crate::Objective) and
    /// [`Objective::MostPairs`](crate::Objective) they do whenever any matching does.
    ///
    /// # Errors
    /// [`Error::NoPerfectMatching`]. Under [`Objective::MaxWeight`](crate::Objective) it speaks only of the
    /// matching held.
    pub fn perfect_pairs(&self) -> Result<impl Iterator<Item = (&K, &K, f64)>, Error> {
        self.scaled.check_perfect(self.vertex_count() as u64).map(|()| self.pairs())
    }

    /// All edges and their weights.
    pub fn edges(&self) -> impl Iterator<Item = (&K, &K, f64)> {
        self.scaled.edges().into_iter().map(|edge| self.keyed(edge))
    }

    /// The net changes to the matching since the last call, or since it was empty: first the pairs broken,
    /// then those made.
    pub fn drain_changes(&mut self) -> Vec<Change<K>> {
        let mut changes = Vec::new();
        self.scaled.drain_changes(|Change { kind, u, v }| {
            changes.push(Change { kind, u: self.keys.key(u).clone(), v: self.keys.key(v).clone() });
        });
        while let Some(number) = self.keys.retired.pop() {
            self.keys.release(number);
        }
        changes
    }
}

impl<K> Matcher<K> {
    /// The weight of the matching.
    pub fn weight(&self) -> f64 {
        self.scaled.weight()
    }

    /// The optimum is no higher than this.
    pub fn upper_bound(&self) -> f64 {
        self.scaled.bounds().1
    }

    /// The optimum is no lower than this. It differs from the weight only for a minimum cost with rounded
    /// weights.
    pub fn lower_bound(&self) -> f64 {
        self.scaled.bounds().0
    }

    /// The number of vertices, with those that have no edges.
    pub fn vertex_count(&self) -> usize {
        self.keys.numbers.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.scaled.edge_count() as usize
    }

    /// The number of matched pairs.
    pub fn pair_count(&self) -> usize {
        self.scaled.pair_count() as usize
    }

    /// The settings.
    pub fn options(&self) -> &Options {
        self.scaled.options()
    }
}

impl<K> fmt::Debug for Matcher<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher")
            .field("vertices", &self.vertex_count())
            .field("edges", &self.edge_count())
            .field("weight", &self.weight())
            .field("upper_bound", &self.upper_bound())
            .finish_non_exhaustive()
    }
}
