//! One solve of a numbered graph.

use entromatch_std::{Options, RealEdge, Solver};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::arrays::{Edges, indices, room_for_edges};
use crate::certificate::{Certificate, Totals};
use crate::errors::{self, Number, exception};
use crate::steps::{finish, pass};

pub(crate) fn solved(
    py: Python<'_>,
    vertices: u32,
    edges: Vec<RealEdge>,
    options: Options,
) -> PyResult<Solver> {
    let mut solver = pass(py, edges.len(), || Solver::new(vertices, edges, options)).map_err(exception)?;
    py.check_signals()?;
    finish(py, |budget| solver.improve(budget))?;
    Ok(solver)
}

/// Returns where the matched edges stand among `edges`, the totals, and their proof.
#[pyfunction]
pub(crate) fn solve<'py>(
    py: Python<'py>,
    vertices: u32,
    edges: Edges,
    objective: &str,
    epsilon: Number,
) -> PyResult<(Bound<'py, PyByteArray>, Totals, Certificate)> {
    let (options, edges) = (errors::options(objective, epsilon.0)?, edges.iter()?);
    let mut list = room_for_edges(edges.len())?;
    pass(py, edges.len(), || list.extend(edges.clone()));
    let solver = solved(py, vertices, list, options)?;
    let totals = (solver.weight(), solver.lower_bound(), solver.upper_bound());
    let (matched, proof) =
        pass(py, edges.len(), move || (positions(&solver, vertices, edges), solver.certificate()));
    Ok((indices(py, &matched), totals, Certificate(proof)))
}

/// For each pair, the position of the first edge that has its ends and its weight.
fn positions(solver: &Solver, vertices: u32, edges: impl Iterator<Item = RealEdge>) -> Vec<usize> {
    let mut wanted = vec![None; vertices as usize];
    solver.pairs().for_each(|pair| wanted[pair.u as usize] = Some((pair.v, pair.weight)));
    let mut is_next = |RealEdge { u, v, weight }| {
        wanted[u.min(v) as usize].take_if(|pair| *pair == (u.max(v), weight)).is_some()
    };
    edges.enumerate().filter_map(|(position, edge)| is_next(edge).then_some(position)).collect()
}

/// Whole weights are solved exactly if they and 0 lie within this distance of each other.
#[pyfunction]
pub(crate) fn exact_span(vertices: u32, objective: &str) -> PyResult<u64> {
    Ok(errors::objective(objective)?.max_weight(vertices.max(2)) - 1)
}
