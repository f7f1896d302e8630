//! The loops over whole rows of a graph, in which the engine spends much of its time.

use core::hint::select_unpredictable;

use super::tuning::{MOST_PICKS, PREFETCHED_ARCS};
use crate::base::ids::VertexId;
use crate::base::pairs;
use crate::graph::{Graph, Row, Scale, Scaled};

/// The segments of the row of `u`. Those of a hub lie scattered, so each is asked for while the last is read.
#[inline]
pub(super) fn segments<'g>(graph: &'g Graph, u: VertexId) -> impl Iterator<Item = Row<'g>> {
    let first = graph.first_segment(u);
    let mut coming = Some((first, graph.row(first)));
    core::iter::from_fn(move || {
        let (segment, row) = coming?;
        coming = graph.next_segment(segment, Scaled::MIN).map(|next| (next, graph.row(next)));
        coming.inspect(|(_, next)| next.prefetch(0, next.targets.len()));
        Some(row)
    })
}

/// In a pass over the vertices, starts to load the whole row that comes next, and the start of the one after it.
#[inline]
pub(super) fn prefetch_rows(graph: &Graph, [next, later]: [VertexId; 2]) {
    if later.get() < graph.vertex_count() {
        graph.prefetch_row(later);
        graph.plain_row(next).inspect(|row| row.prefetch(0, row.targets.len().min(PREFETCHED_ARCS)));
    }
}

/// Folds the targets and gains of a segment, with a loop for each width of gain.
#[inline(always)]
pub(super) fn fold<B>(row: Row, start: B, mut step: impl FnMut(B, usize, u64) -> B) -> B {
    let arcs = row.targets.iter().zip(row.low);
    if row.high.is_empty() {
        arcs.fold(start, |folded, (&v, &low)| step(folded, v as usize, low.into()))
    } else {
        arcs.zip(row.high).fold(start, |folded, ((&v, &low), &high)| {
            step(folded, v as usize, u64::from(high) << 32 | u64::from(low))
        })
    }
}

/// The least dual of `u` that covers its edges, beside what `cover` gives each neighbour.
#[inline]
pub(super) fn need(graph: &Graph, scale: Scale, u: VertexId, cover: impl Fn(usize) -> Scaled) -> Scaled {
    let shift = scale.shift();
    let lack = |most: Scaled, v, gain: u64| most.max((gain << shift) as Scaled - cover(v));
    scale.bonus() + segments(graph, u).fold(-scale.bonus(), |most, row| fold(row, most, lack))
}

/// An edge of a row, after its key.
pub(super) type Pick = (Scaled, VertexId, Scaled);
pub(super) type Picks = heapless::Vec<Pick, MOST_PICKS>;

/// Which edges a shortlist takes: the `count` with the least keys under `limit`. Up to `noise` is added to each key, so
/// that vertices with the same ties do not all choose the same neighbours.
#[derive(Clone, Copy)]
pub(super) struct Quota {
    pub(super) count: usize,
    pub(super) noise: Scaled,
    pub(super) limit: Scaled,
}

/// Fills the empty `best` from these `rows` of `u`. Every edge is asked for its `key`, and only the few that would enter
/// whether the list `admits` them.
#[inline]
pub(super) fn shortlist<'g>(
    best: &mut Picks,
    rows: impl Iterator<Item = Row<'g>>,
    scale: Scale,
    u: VertexId,
    Quota { count, noise, limit }: Quota,
    key: impl Fn(usize, Scaled) -> Scaled,
    admits: impl Fn(VertexId, Scaled) -> bool,
) {
    let mut worst = 0;
    let mut offer = |limit: Scaled, key: Scaled, v: VertexId, weight: Scaled| {
        let key = key + ((u128::from(pairs::hash(u.get().into(), u, v)) * noise as u128) >> 64) as Scaled;
        if key >= limit || !admits(v, weight) {
            return limit;
        } else if best.len() < count {
            let _ = best.push((key, v, weight));
        } else {
            best[worst] = (key, v, weight);
        }
        if best.len() < count {
            return limit;
        }
        // A heap would take longer, since each of its steps is a branch that cannot be foreseen.
        let greatest;
        (greatest, worst) = best.iter().enumerate().fold((Scaled::MIN, 0), |most, (index, pick)| {
            select_unpredictable(pick.0 > most.0, (pick.0, index), most)
        });
        greatest
    };
    rows.fold(limit, |limit, row| {
        fold(row, limit, |limit, v, gain| match key(v, scale.lift(gain)) {
            key if key < limit => offer(limit, key, (v as u32).into(), scale.lift(gain)),
            _ => limit,
        })
    });
}
