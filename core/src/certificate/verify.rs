//! Checks a matching and the proof of its bound against a list of edges.

use bumpalo::Bump;

use super::forest::Forest;
use super::{Certificate, VerifyError};
use crate::base::arena::{Arena, ArenaError};
use crate::base::ids::{Edge, PerVertex, VertexId};
use crate::base::objective::Objective;

/// What [`verify`] has established: `weight <= optimum <= upper_bound`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Verdict {
    /// The weight of the pairs.
    pub weight: u64,
    /// No matching of the edges weighs more. Under another objective the pairs are best, and this is their weight.
    pub upper_bound: u64,
}

#[derive(Clone, Copy)]
struct End {
    mate: VertexId,
    /// Whether an edge to the mate has come by.
    joined: bool,
    /// The gain of the best such edge.
    gain: u64,
}

fn carve<'a>(arena: &mut Arena<'a>, vertices: u32, nodes: usize) -> (PerVertex<'a, End>, Forest<'a>) {
    let ends = arena.table(vertices as usize, End { mate: VertexId::NONE, joined: false, gain: 0 });
    (ends, Forest::carve(arena, nodes.saturating_sub(vertices as usize)))
}

/// The bytes that [`verify`] takes from its scratch arena, for a certificate of up to `nodes` nodes.
///
/// # Errors
/// [`ArenaError::SizeOverflow`] if they do not fit this target's address space.
pub fn verify_scratch_bytes(vertices: u32, nodes: usize) -> Result<usize, ArenaError> {
    Arena::measure(|arena| carve(arena, vertices, nodes))
}

/// Checks that `pairs` are a matching of `edges`, and that `certificate` bounds every matching of them.
///
/// Nothing is trusted, and all arithmetic is exact. Edges and pairs come in any order and direction; of
/// repeated edges the best counts. It takes O(nodes + edges * log depth) time, where depth is that of
/// the nested sets, and [`verify_scratch_bytes`] of `scratch`, which the caller may reset afterwards.
///
/// ```
/// use entromatch::{Bump, Certificate, Edge, VertexId, verify};
///
/// // A triangle. Node 3 is the set of all its vertices, and covers each edge alone.
/// let edges = [Edge::new(0, 1, 5), Edge::new(1, 2, 5), Edge::new(2, 0, 4)];
/// let proof = Certificate::new(3, &[3, 3, 3, Certificate::NO_PARENT], &[0, 0, 0, 5], 1);
/// let verdict = verify(proof, edges, [(VertexId::new(0), VertexId::new(2))], &Bump::new())?;
/// assert_eq!((verdict.weight, verdict.upper_bound), (4, 5));
/// # Ok::<(), entromatch::VerifyError>(())
/// ```
///
/// # Errors
/// The first fault found.
pub fn verify(
    certificate: Certificate<'_>,
    edges: impl IntoIterator<Item = Edge>,
    pairs: impl IntoIterator<Item = (VertexId, VertexId)>,
    scratch: &Bump,
) -> Result<Verdict, VerifyError> {
    let mut checker = Checker::new(certificate, scratch)?;
    pairs.into_iter().try_for_each(|(u, v)| checker.add_pair(u, v))?;
    edges.into_iter().try_for_each(|edge| checker.check_edge(edge))?;
    checker.verdict()
}

struct Checker<'a> {
    proof: Certificate<'a>,
    ends: PerVertex<'a, End>,
    forest: Forest<'a>,
    bonus: u128,
    /// With the bonus.
    upper_bound: u128,
}

impl<'a> Checker<'a> {
    fn new(proof: Certificate<'a>, scratch: &'a Bump) -> Result<Self, VerifyError> {
        let nodes = proof.nodes();
        if proof.dual.len() != nodes || !u32::try_from(nodes).is_ok_and(|nodes| nodes >= proof.vertices) {
            return Err(VerifyError::BadLength);
        }
        if proof.scale == 0 {
            return Err(VerifyError::ZeroScale);
        }
        let mut arena = Arena::over(scratch, verify_scratch_bytes(proof.vertices, nodes)?)?;
        let (ends, mut forest) = carve(&mut arena, proof.vertices, nodes);
        let upper_bound = forest.load(&proof)? / u128::from(proof.scale);
        let (bonus, fits) = match proof.objective {
            Objective::MaxWeight => (0, upper_bound <= u64::MAX.into()),
            _ => {
                let (pairs, heaviest) = (u128::from(proof.vertices / 2).max(1), u128::from(proof.max_weight));
                ((pairs - 1) * heaviest + 1, pairs * heaviest < u64::MAX.into())
            }
        };
        if fits {
            Ok(Self { proof, ends, forest, bonus, upper_bound })
        } else {
            Err(VerifyError::BoundTooLarge)
        }
    }

    /// What an edge of this weight is worth beside the bonus. It is its own inverse.
    fn gain(&self, weight: u64) -> u64 {
        if self.proof.objective.is_cost() { self.proof.max_weight - weight } else { weight }
    }

    fn check_ends(&self, u: VertexId, v: VertexId) -> Result<(), VerifyError> {
        match u.max(v) {
            vertex if vertex.get() >= self.proof.vertices => Err(VerifyError::UnknownVertex { vertex }),
            vertex if u == v => Err(VerifyError::SelfLoop { vertex }),
            _ => Ok(()),
        }
    }

    fn add_pair(&mut self, u: VertexId, v: VertexId) -> Result<(), VerifyError> {
        self.check_ends(u, v)?;
        for (vertex, mate) in [(u, v), (v, u)] {
            if core::mem::replace(&mut self.ends[vertex].mate, mate) != VertexId::NONE {
                return Err(VerifyError::MatchedTwice { vertex });
            }
        }
        Ok(())
    }

    fn check_edge(&mut self, Edge { u, v, weight }: Edge) -> Result<(), VerifyError> {
        self.check_ends(u, v)?;
        if self.bonus > 0 && weight > self.proof.max_weight {
            return Err(VerifyError::WeightTooLarge { u, v });
        }
        let gain = self.gain(weight);
        let needed = (self.bonus + u128::from(gain)) * u128::from(self.proof.scale);
        let own = u128::from(self.proof.dual[u.index()]) + u128::from(self.proof.dual[v.index()]);
        if own < needed && own + self.forest.shared_dual(&self.proof, u, v) < needed {
            return Err(VerifyError::Uncovered { u, v });
        }
        let lower = &mut self.ends[u.min(v)];
        if lower.mate == u.max(v) {
            lower.joined = true;
            lower.gain = lower.gain.max(gain);
        }
        Ok(())
    }

    fn verdict(&self) -> Result<Verdict, VerifyError> {
        let (mut weight, mut worth) = (0, 0);
        for (u, end) in VertexId::all(self.proof.vertices).zip(self.ends.iter()) {
            if end.mate.some().is_none_or(|v| u > v) {
                continue;
            } else if !end.joined {
                return Err(VerifyError::PairNotAnEdge { u, v: end.mate });
            }
            // It fits: by weak duality it stays under the bound, and with a bonus under what `new` has checked.
            weight += self.gain(end.gain);
            worth += self.bonus + u128::from(end.gain);
        }
        match self.bonus {
            0 => Ok(Verdict { weight, upper_bound: self.upper_bound as u64 }),
            _ if worth == self.upper_bound => Ok(Verdict { weight, upper_bound: weight }),
            _ => Err(VerifyError::NotOptimal),
        }
    }
}
