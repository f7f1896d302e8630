//! The assignment of a dense matrix: solves of the entries that the core's shortlist asks for.

use entromatch::shortlist::{Round, Shortlist};
use entromatch::{BuildError, Bump, MAX_VERTICES};
use entromatch_std::{Error, Matcher, Objective, Options, RealEdge};
use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::arrays::{indices, items, room_for_edges};
use crate::errors::exception;
use crate::solve::solved;
use crate::steps::{finish, pass};

/// If the list has grown by more than one entry in so many, a fresh solve is quicker than a repair.
const REPAIRED_SHARE: usize = 8;

/// Each row's column, if it has one.
type Mates = Vec<Option<u32>>;

/// Costs, row after row. As vertices, the rows come first and the columns after them.
#[derive(Clone, Copy)]
struct Matrix<'a> {
    costs: &'a [f64],
    rows: u32,
    columns: u32,
}

/// Each row's column at the least cost, or `None` if not all rows can have one. Columns must be no fewer than rows.
#[pyfunction]
pub(crate) fn assign(py: Python<'_>, costs: PyBuffer<f64>) -> PyResult<Option<Bound<'_, PyByteArray>>> {
    let matrix = match *costs.shape() {
        [rows, columns] if rows + columns <= MAX_VERTICES as usize => {
            Matrix { costs: items(&costs)?, rows: rows as u32, columns: columns as u32 }
        }
        _ => {
            return Err(PyValueError::new_err(format!(
                "the matrix has over {MAX_VERTICES} rows and columns"
            )));
        }
    };
    let mates = match matrix.solve_shortlist(py)? {
        Some(mates) => mates,
        None => matrix.solve_all(py)?,
    };
    let columns: Option<Vec<_>> = mates.into_iter().map(|mate| Some(mate? as usize)).collect();
    Ok(columns.map(|columns| indices(py, &columns)))
}

fn options() -> Options {
    Options::default().with_objective(Objective::MinCost).with_deferred(true)
}

/// Brings `matcher`, which has the start of `listed`, to have all of it.
fn catch_up(matcher: Option<Matcher<u32>>, listed: &[(u32, u32, f64)]) -> Result<Matcher<u32>, Error> {
    match matcher {
        Some(mut old) if listed.len() - old.edge_count() <= old.edge_count() / REPAIRED_SHARE => listed
            [old.edge_count()..]
            .iter()
            .try_for_each(|&(u, v, cost)| old.insert(u, v, cost))
            .map(|()| old),
        _ => Matcher::from_edges(listed.iter().copied(), options()),
    }
}

impl Matrix<'_> {
    /// `None` if the shortlist gives up.
    fn solve_shortlist(self, py: Python<'_>) -> PyResult<Option<Mates>> {
        let Self { costs, rows, columns } = self;
        let (arena, mut listed, mut held) = (Bump::new(), Vec::new(), None);
        let mut shortlist = Shortlist::new(&arena, costs, columns)
            .map_err(|cause| exception(BuildError::Arena(cause).into()))?;
        let mut round =
            pass(py, costs.len(), || shortlist.start(|u, v, cost| listed.push((u, rows + v, cost))));
        while round == Round::Extended {
            py.check_signals()?;
            let caught_up = pass(py, listed.len(), || catch_up(held.take(), &listed));
            let matcher = held.insert(caught_up.map_err(exception)?);
            finish(py, |budget| matcher.improve(budget))?;

            let mates: Mates = (0..rows).map(|row| Some(matcher.mate(&row)? - rows)).collect();
            let (keyed, mut prices) = (matcher.certificate(), vec![0; columns as usize]);
            let proof = keyed.numbered();
            for (&v, number) in keyed.keys().filter(|&(&v, _)| v >= rows) {
                prices[(v - rows) as usize] = proof.dual()[number as usize];
            }
            let list = |u, v, cost| listed.push((u, rows + v, cost));
            round = pass(py, costs.len(), || {
                shortlist.extend(&prices, proof.scale(), proof.grid().step(), &mates, list)
            });
            if round == Round::Proven {
                return Ok(Some(mates));
            }
        }
        Ok(None)
    }

    fn solve_all(self, py: Python<'_>) -> PyResult<Mates> {
        let Self { costs, rows, columns } = self;
        let mut edges =
            room_for_edges(pass(py, costs.len(), || costs.iter().filter(|cost| cost.is_finite()).count()))?;
        pass(py, costs.len(), || {
            for (u, costs) in (0..).zip(costs.chunks(columns.max(1) as usize)) {
                let finite = (rows..).zip(costs).filter(|(_, cost)| cost.is_finite());
                edges.extend(finite.map(|(v, &weight)| RealEdge { u, v, weight }));
            }
        });
        let solver = solved(py, rows + columns, edges, options())?;
        Ok((0..rows).map(|row| Some(solver.mate(row)? - rows)).collect())
    }
}
