//! The assignment of a dense matrix: solves of the entries that the core's shortlist asks for.

use entromatch::shortlist::{Round, Shortlist};
use entromatch::{BuildError, Bump, MAX_VERTICES};
use entromatch_std::{Objective, Options, RealEdge, Solver};
use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::arrays::{indices, items, room_for_edges};
use crate::errors::exception;
use crate::solve::solved;
use crate::steps::pass;

/// Each row's column at the least cost, or `None` if not all rows can have one. Columns must be no fewer than rows.
#[pyfunction]
pub(crate) fn assign(py: Python<'_>, costs: PyBuffer<f64>) -> PyResult<Option<Bound<'_, PyByteArray>>> {
    let (rows, columns) = match *costs.shape() {
        [rows, columns] if rows + columns <= MAX_VERTICES as usize => (rows as u32, columns as u32),
        _ => {
            return Err(PyValueError::new_err(format!(
                "rows and columns together may be {MAX_VERTICES} at most"
            )));
        }
    };
    let (costs, arena) = (items(&costs)?, Bump::new());
    let edge = |row, column, weight| RealEdge { u: row, v: rows + column, weight };
    let solve =
        |edges| solved(py, rows + columns, edges, Options::default().with_objective(Objective::MinCost));
    let mates = |solver: &Solver| (0..rows).map(|row| Some(solver.mate(row)? - rows)).collect::<Vec<_>>();
    let answer = |mates: Vec<Option<u32>>| {
        let mates: Option<Vec<_>> = mates.into_iter().map(|mate| Some(mate? as usize)).collect();
        Ok(mates.map(|mates| indices(py, &mates)))
    };

    let mut shortlist =
        Shortlist::new(&arena, costs, columns).map_err(|cause| exception(BuildError::Arena(cause).into()))?;
    let mut listed = Vec::new();
    let mut round =
        pass(py, costs.len(), || shortlist.start(|row, column, cost| listed.push(edge(row, column, cost))));
    while round == Round::Extended {
        py.check_signals()?;
        let solver = solve(listed.clone())?;
        let (proof, mates) = (solver.certificate(), mates(&solver));
        round = pass(py, costs.len(), || {
            let list = |row, column, cost| listed.push(edge(row, column, cost));
            shortlist.extend((proof.dual(), proof.scale()), proof.grid(), &mates, list)
        });
        if round == Round::Proven {
            return answer(mates);
        }
    }

    let mut all = room_for_edges(costs.iter().filter(|cost| cost.is_finite()).count())?;
    pass(py, costs.len(), || {
        for (row, costs) in (0..).zip(costs.chunks(columns.max(1) as usize)) {
            let finite = (0..).zip(costs).filter(|(_, cost)| cost.is_finite());
            all.extend(finite.map(|(column, &cost)| edge(row, column, cost)));
        }
    });
    answer(mates(&solve(all)?))
}
