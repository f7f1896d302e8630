//! The loops over whole rows of a graph, in which the engine spends much of its time.

use core::hint::select_unpredictable;

use super::tuning::{DEGREE_LEAD, MOST_PICKS, PREFETCHED_ARCS};
use crate::base::arch::lack::greatest_lack;
use crate::base::arch::prefetch::{HAS_CACHE, LINE_WORDS};
use crate::base::arch::sift::Edges;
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

/// In a pass over the vertices that has come to `v`: the row `lead` steps on, unless that is a hub's. It starts to load
/// the length of a later one.
#[inline]
pub(super) fn look_ahead<'g>(graph: &'g Graph, v: VertexId, lead: u32) -> Option<Row<'g>> {
    let later = v.get() + DEGREE_LEAD as u32;
    if !HAS_CACHE || later >= graph.vertex_count() {
        return None;
    }
    graph.prefetch_degree(later.into());
    graph.plain_row((v.get() + lead).into())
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

/// The greatest scaled gain of a segment less the `cover` of its target, or `least`.
#[inline(always)]
fn lack(row: Row, least: Scaled, shift: u32, cover: impl Fn(usize) -> Scaled) -> Scaled {
    fold(row, least, |most, v, gain| most.max((gain << shift) as Scaled - cover(v)))
}

/// The least dual of `u` that covers its edges, beside what `cover` gives each neighbour.
#[inline]
pub(super) fn need(graph: &Graph, scale: Scale, u: VertexId, cover: impl Fn(usize) -> Scaled) -> Scaled {
    let shift = scale.shift();
    scale.bonus() + segments(graph, u).fold(-scale.bonus(), |most, row| lack(row, most, shift, &cover))
}

/// As [`need`], and loads the `coming` row meanwhile. Line by line that is faster than all at once, which leaves the
/// processor waiting for room to note its loads.
#[inline]
pub(super) fn need_while_loading(
    graph: &Graph,
    scale: Scale,
    (u, coming): (VertexId, Option<Row>),
    cover: impl Fn(usize) -> Scaled,
) -> Scaled {
    let (coming, shift) = (coming.unwrap_or_default(), scale.shift());
    let load_from =
        |start| coming.prefetch(start, coming.targets.len().saturating_sub(start).min(PREFETCHED_ARCS));
    let edges = |Row { targets, low, high }| Edges { targets, low, high, shift, dual: 0 };
    if let Some(row) = graph.plain_row(u)
        && let Some(most) =
            greatest_lack(graph.vectors(), edges(row), &cover, |start| coming.prefetch(start, LINE_WORDS))
    {
        let done = row.targets.len() / LINE_WORDS * LINE_WORDS;
        load_from(done);
        return scale.bonus() + lack(row.part(done, LINE_WORDS), most.max(-scale.bonus()), shift, cover);
    }
    load_from(0);
    need(graph, scale, u, cover)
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
    admits: impl Fn(VertexId) -> bool,
) {
    let mut worst = 0;
    let mut offer = |limit: Scaled, key: Scaled, v: VertexId, weight: Scaled| {
        let key = key + ((u128::from(pairs::hash(u.get().into(), u, v)) * noise as u128) >> 64) as Scaled;
        if key >= limit || !admits(v) {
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
