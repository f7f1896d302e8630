//! A swap: a free vertex takes a neighbour from its mate, over an edge that need not be tight.
//!
//! On dense graphs searches leave wide regions of tight edges behind. A later one has to cross such a region for an
//! ending that one heavy edge with a little slack would give at once.

use super::LocalSearch;
use crate::base::ids::VertexId;
use crate::blossom::tuning::{SHORT_ROW, SWAP_DEGREE, SWAP_GAIN_PARTS};

impl LocalSearch<'_, '_> {
    /// Makes the best swap for a free vertex with a long row, if that leaves little enough of its part of the gap.
    #[inline(never)]
    pub(super) fn try_swap(&mut self, root: VertexId) -> bool {
        let Self { state, graph, progress, .. } = self;
        if state.is_exact
            || state.is_nested(root)
            || !(SWAP_DEGREE..=SHORT_ROW as u32).contains(&graph.degree(root))
        {
            return false;
        }
        state.tally.work += u64::from(graph.degree(root));
        let own = state.vertices[root].dual;
        let most = progress.effort.most_slack(state).min(own - own / SWAP_GAIN_PARTS);
        let (_, best) = graph.neighbours(root).fold((most, None), |(least, best), (v, weight)| {
            // This is the new edge's slack and the mate's dual, less the old edge's slack.
            let left = own - weight + state.mate_weight(v);
            if left < least
                && let Some(mate) =
                    state.mate(v).filter(|&mate| !state.is_nested(v) && !state.is_nested(mate))
                && state.slack(root, v, weight) <= most
            {
                return (left, Some((v, mate, weight)));
            }
            (least, best)
        });
        let Some((v, mate, weight)) = best else { return false };
        state.shift_dual(v, state.slack(root, v, weight) % 2);
        state.free(mate);
        state.ledger.list(mate, state.dual(mate));
        state.pair(root, v, weight, state.slack(root, v, weight));
        true
    }
}
