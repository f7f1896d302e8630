//! The first solve of a graph, and whether its answer meets the objective.

use anyhow::{Result, anyhow};

use super::args::{Goal, ObjectiveName};
use super::progress::Progress;
use super::text::grouped;
use crate::read::Graph;
use crate::scale::RealEdge;
use crate::scaled::{Scaled, Usage};

/// The work between two reports of progress. It is the same with no terminal, and so are the results.
const SLICE: u64 = 1 << 22;
/// The work that `solve` spends on the way to the optimum if no epsilon is given: about a second's. A
/// unit takes from some 10 ns on a dense graph to 50 on a sparse one that is far larger than the cache.
const POLISH: u64 = 40_000_000;

/// Solves `edges`, whose ends are below `vertices`. A graph that `grows` will be updated.
pub(super) fn start(vertices: u32, edges: Vec<RealEdge>, goal: &Goal, grows: bool) -> Result<Scaled> {
    let progress = Progress::spinner("matching");
    let mut matcher = Scaled::unsolved(
        goal.options(),
        Usage { fractional: goal.fractional, grows },
        vertices,
        edges,
        false,
    )?;
    while !matcher.improve(SLICE)?.guaranteed {
        progress.say(|| {
            let (pairs, work) = (grouped(matcher.core_pair_count()), grouped(matcher.work() / 1_000_000));
            format!("{pairs} pairs so far, after {work} million steps")
        });
    }
    if !grows && !goal.has_epsilon() {
        matcher.polish(POLISH, |work| {
            progress.say(|| {
                format!("within epsilon; {}% of the search for the optimum", (100 * work / POLISH).min(100))
            });
        })?;
    }
    Ok(matcher)
}

/// Fails if the objective asks for a perfect matching and there is none.
pub(super) fn check_objective(matcher: &Scaled, graph: &Graph, goal: &Goal) -> Result<()> {
    if goal.objective != ObjectiveName::MinCostPerfect {
        return Ok(());
    }
    let hint = "--objective min-cost makes as many pairs as there can be, at the least cost";
    matcher.check_perfect(graph.vertex_count()).map_err(|cause| anyhow!("{cause}; {hint}"))
}
