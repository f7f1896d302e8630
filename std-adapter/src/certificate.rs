//! The proof of a matcher's bounds as a value of its own, and checking it against `f64` weights.

use std::borrow::Borrow;
use std::hash::Hash;

use entromatch::quantise::{Grid, Ledger};
use entromatch::{Bump, Edge};
use hashbrown::HashMap;

use crate::Error;
use crate::scale::{self, RealEdge, is_better, is_useful};

/// What a certificate proves: `lower_bound <= optimum <= upper_bound`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The weight of the pairs. It is the upper bound where weights are costs, and otherwise the lower one.
    pub weight: f64,
    /// The optimum is no lower than this.
    pub lower_bound: f64,
    /// The optimum is no higher than this.
    pub upper_bound: f64,
}

/// A proof of how good a matching of numbered vertices is.
///
/// It is an [`entromatch::Certificate`] for whole numbers, and the [`Grid`] that turns weights into those.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    grid: Grid,
    parent: Vec<u32>,
    dual: Vec<u64>,
    scale: u64,
}

impl Certificate {
    /// Puts a stored certificate together again, and checks nothing.
    pub fn new(grid: Grid, parent: Vec<u32>, dual: Vec<u64>, scale: u64) -> Self {
        Self { grid, parent, dual, scale }
    }

    pub(crate) fn of(matcher: &entromatch::Matcher<'_>, grid: Grid) -> Self {
        let room = 2 * grid.vertices() as usize;
        let (mut parent, mut dual) = (vec![0; room], vec![0; room]);
        let proof = matcher.certificate(&mut parent, &mut dual).expect("twice the vertices is enough");
        Self::new(grid, proof.parent().to_vec(), proof.dual().to_vec(), proof.scale())
    }

    /// The objective, and how weights become whole numbers.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The number of nodes that are vertices, which may be more than the graph has. The others are odd sets.
    pub fn vertices(&self) -> u32 {
        self.grid.vertices()
    }

    /// For each node, the smallest set around it, or `u32::MAX`.
    pub fn parent(&self) -> &[u32] {
        &self.parent
    }

    /// For each node, its dual value times [`Self::scale`].
    pub fn dual(&self) -> &[u64] {
        &self.dual
    }

    /// The common denominator of the dual values.
    pub fn scale(&self) -> u64 {
        self.scale
    }

    /// Checks that `pairs` are a matching of `edges`, and finds what bounds the certificate proves for them.
    /// Under an objective that puts pairs first, it also checks that no matching has more.
    ///
    /// It shares no logic with the search. Edges are left out as by [`Solver::new`](crate::Solver::new).
    ///
    /// # Errors
    /// [`Error::Unproven`] or [`Error::BadWeight`].
    pub fn verify(
        &self,
        edges: impl IntoIterator<Item = RealEdge>,
        pairs: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<Verdict, Error> {
        let (objective, config) = (self.grid.objective(), self.grid.config(0));
        let proof = entromatch::Certificate::new(self.vertices(), &self.parent, &self.dual, self.scale)
            .with_objective(config.objective, config.max_weight);
        let pairs: Vec<_> = pairs.into_iter().collect();
        // At the smaller end of each pair: the other end, and the best weight seen between them.
        let mut matched = vec![(u32::MAX, None); self.parent.len()];
        for &(u, v) in &pairs {
            if let Some(slot) = matched.get_mut(u.min(v) as usize) {
                slot.0 = u.max(v);
            }
        }
        let (mut ledger, mut bad_weight) = (Ledger::new(self.grid), Ok(()));
        let steps = edges.into_iter().filter_map(|RealEdge { u, v, weight }| {
            let useful = is_useful(objective, weight).inspect_err(|&fault| bad_weight = Err(fault));
            if useful != Ok(true) || u == v {
                return None;
            }
            if let Some((mate, best)) = matched.get_mut(u.min(v) as usize)
                && *mate == u.max(v)
                && best.is_none_or(|best| is_better(objective, weight, best))
            {
                *best = Some(weight);
            }
            Some(Edge::new(u, v, ledger.add_edge(weight).steps))
        });
        let proven =
            entromatch::verify(proof, steps, pairs.iter().map(|&(u, v)| (u.into(), v.into())), &Bump::new());
        bad_weight?;
        let steps_bound = proven.map_err(Error::Unproven)?.upper_bound;
        matched.iter().filter_map(|slot| slot.1).for_each(|weight| ledger.add_pair(weight));
        let weight = ledger.weight();
        let (lower_bound, upper_bound) = scale::bounds(objective, weight, ledger.bound(steps_bound));
        Ok(Verdict { weight, lower_bound, upper_bound })
    }
}

/// A [`Certificate`] for a [`Matcher`](crate::Matcher), with the number of each of its vertices.
#[derive(Clone, Debug)]
pub struct KeyedCertificate<K> {
    numbered: Certificate,
    numbers: HashMap<K, u32>,
}

impl<K: Hash + Eq> KeyedCertificate<K> {
    pub(crate) fn new(numbered: Certificate, numbers: impl Iterator<Item = (K, u32)>) -> Self {
        Self { numbered, numbers: numbers.collect() }
    }

    /// The proof, over the vertices' numbers.
    pub fn numbered(&self) -> &Certificate {
        &self.numbered
    }

    /// Each vertex and its number, in any order.
    pub fn keys(&self) -> impl Iterator<Item = (&K, u32)> {
        self.numbers.iter().map(|(key, &number)| (key, number))
    }

    /// As [`Certificate::verify`].
    ///
    /// # Errors
    /// Those of [`Certificate::verify`], or [`Error::UnknownVertex`] for a vertex that the matcher lacked.
    pub fn verify<'a, Q: Hash + Eq + ?Sized + 'a>(
        &self,
        edges: impl IntoIterator<Item = (&'a Q, &'a Q, f64)>,
        pairs: impl IntoIterator<Item = (&'a Q, &'a Q)>,
    ) -> Result<Verdict, Error>
    where
        K: Borrow<Q>,
    {
        let number = |key: &Q| self.numbers.get(key).copied().ok_or(Error::UnknownVertex);
        let edges =
            edges.into_iter().map(|(u, v, weight)| Ok(RealEdge { u: number(u)?, v: number(v)?, weight }));
        let pairs = pairs.into_iter().map(|(u, v)| Ok((number(u)?, number(v)?)));
        self.numbered
            .verify(edges.collect::<Result<Vec<_>, Error>>()?, pairs.collect::<Result<Vec<_>, Error>>()?)
    }
}
