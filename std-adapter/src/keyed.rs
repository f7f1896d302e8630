//! The owning matcher: the user's keys over dense vertex numbers.

use std::borrow::Borrow;
use std::fmt;
use std::hash::Hash;

use crate::keys::Keys;
use crate::scale::RealEdge;
use crate::scaled::{Scaled, Usage};
use crate::{Change, Error, KeyedCertificate, Objective, Options, Progress};

/// A matching of a changing graph that is always within epsilon of a proven bound.
///
/// It owns its memory and grows as needed. Weights, and all that is said of them, are in the caller's own
/// numbers: short decimals such as `0.25` or `19.99` are solved exactly, and others are rounded so that
/// the bound stays true, with the rounding paid for out of epsilon.
///
/// Under [`Objective::MaxWeight`] weights are above 0. Under the other objectives they have any sign, and an
/// infinite one *forbids* its pair, as does a cost above [`MAX_WEIGHT`](crate::MAX_WEIGHT). A forbidden pair can
/// be deleted or given another weight, but does not count among the edges.
///
/// An update that outgrows the room, or needs the weights rounded anew, costs a fresh solve. A refused one
/// changes nothing.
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
    /// A repeated pair is refused under [`Objective::MaxWeight`]. Under the others its best weight stays.
    ///
    /// # Errors
    /// Those of [`Self::new`] and [`Self::insert`].
    pub fn from_edges(edges: impl IntoIterator<Item = (K, K, f64)>, options: Options) -> Result<Self, Error> {
        let mut keys = Keys::new();
        let edges: Vec<_> = edges
            .into_iter()
            .map(|(u, v, weight)| RealEdge { u: keys.add(u).0, v: keys.add(v).0, weight })
            .collect();
        let vertices = keys.keys.len().try_into().unwrap_or(u32::MAX);
        let usage = Usage { fractional: false, grows: true };
        let merges = options.objective != Objective::MaxWeight;
        let mut scaled = Scaled::unsolved(options, usage, vertices, edges, merges)?;
        scaled.set_deferred(options.deferred)?;
        Ok(Self { keys, scaled })
    }

    /// Adds a vertex with no edges, and returns whether it is new. Only a perfect matching cares.
    pub fn add_vertex(&mut self, v: K) -> bool {
        self.keys.add(v).1
    }

    /// Adds an edge, and its ends if they are new.
    ///
    /// # Errors
    /// [`Error::SelfLoop`], [`Error::RepeatedEdge`], [`Error::BadWeight`], or [`Error::Build`] if the matcher
    /// cannot grow.
    pub fn insert(&mut self, u: K, v: K, weight: f64) -> Result<(), Error> {
        let ends = [self.keys.add(u), self.keys.add(v)];
        self.scaled.insert(RealEdge { u: ends[0].0, v: ends[1].0, weight }).inspect_err(|_| {
            // If memory ran out only while the weights were rounded anew, the edge stands.
            let refused = self.scaled.edge_weight(ends[0].0, ends[1].0).is_none();
            for (number, _) in ends.into_iter().rev().filter(|&(_, new)| new && refused) {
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

    /// Applies the updates of `change` as one batch, which is repaired once, at its end.
    ///
    /// If `change` fails, the updates that it has made stand, and are repaired too.
    ///
    /// # Errors
    /// That of `change`, or else that of [`Self::set_deferred`].
    pub fn batch<T>(&mut self, change: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let before = self.options().deferred;
        self.set_deferred(true)?;
        let outcome = change(self);
        let repaired = self.set_deferred(before);
        outcome.and_then(|value| repaired.map(|()| value))
    }

    /// Whether `v` is a vertex.
    pub fn contains_vertex<Q: Hash + Eq + ?Sized>(&self, v: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.numbers.contains_key(v)
    }

    /// Each vertex's number and key, in the order of the numbers.
    fn numbered(&self) -> impl Iterator<Item = (u32, &K)> {
        let keys = (0..).zip(&self.keys.keys).filter_map(|(number, key)| Some((number, key.as_ref()?)));
        keys.filter(|(number, key)| self.keys.numbers.get(*key) == Some(number))
    }

    /// All vertices, with those that have no edges.
    pub fn vertices(&self) -> impl Iterator<Item = &K> {
        self.numbered().map(|(_, key)| key)
    }

    /// The edges at `v`, each with `v` first. An unknown vertex has none.
    pub fn edges_at<Q: Hash + Eq + ?Sized>(
        &self,
        v: &Q,
    ) -> impl Iterator<Item = (&K, &K, f64)> + use<'_, K, Q>
    where
        K: Borrow<Q>,
    {
        let edges = self.keys.numbers.get(v).map(|&v| self.scaled.edges_at(v)).unwrap_or_default();
        edges.into_iter().map(|edge| self.keyed(edge))
    }

    /// The proof of the bounds, which can be checked without the matcher.
    pub fn certificate(&self) -> KeyedCertificate<K> {
        let numbers = self.numbered().map(|(number, key)| (key.clone(), number));
        KeyedCertificate::new(self.scaled.certificate(), numbers)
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

    /// The pairs, if they cover every vertex. Under every objective but [`Objective::MaxWeight`] they do
    /// whenever any matching does.
    ///
    /// # Errors
    /// [`Error::NoPerfectMatching`]. Under [`Objective::MaxWeight`] it speaks only of the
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
    /// Turns [deferred mode](Options::deferred) on or off. Turning it off restores the guarantee.
    ///
    /// In that mode the matching is valid and the bounds are true at all times. Under an objective that puts
    /// pairs first they are infinite until the guarantee holds.
    ///
    /// # Errors
    /// [`Error::Build`] if the weights must be rounded anew, and memory has run out.
    pub fn set_deferred(&mut self, deferred: bool) -> Result<(), Error> {
        self.scaled.set_deferred(deferred)
    }

    /// Works toward the guarantee, and stops when it holds or about `budget` units of work are done.
    ///
    /// A unit is about one look at an edge. The next call goes on from there. While a fresh solve is under way,
    /// the matching stays as it was before.
    ///
    /// # Errors
    /// That of [`Self::set_deferred`].
    pub fn improve(&mut self, budget: u64) -> Result<Progress, Error> {
        self.scaled.improve(budget)
    }

    /// Whether the matching is as good as the options ask. It can be false only in deferred mode.
    pub fn is_guaranteed(&self) -> bool {
        self.scaled.is_guaranteed()
    }

    /// The units of work done so far, over all solves. They depend on the seed and the updates alone.
    pub fn work(&self) -> u64 {
        self.scaled.work()
    }

    /// The weight of the matching.
    pub fn weight(&self) -> f64 {
        self.scaled.weight()
    }

    /// The optimum is no higher than this. Where weights are costs, it is the weight.
    pub fn upper_bound(&self) -> f64 {
        self.scaled.bounds().1
    }

    /// The optimum is no lower than this. It is the weight, unless weights are costs.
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
