//! A proof that can be checked and pickled.

use entromatch::quantise::{Grid, Step};
use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Edges, items};
use crate::errors::{self, OBJECTIVES, exception};
use crate::steps::pass;

/// The weight, the lower bound and the upper bound.
pub(crate) type Totals = (f64, f64, f64);
/// The objective, the vertices, the step as a base and an exponent, the origin and the most steps.
type GridParts<Text> = (Text, u32, (u8, i16), i64, u64);

#[pyclass(frozen, module = "entromatch._native")]
pub(crate) struct Certificate(pub(crate) entromatch_std::Certificate);

#[pymethods]
impl Certificate {
    #[new]
    fn new(grid: GridParts<String>, parent: Vec<u32>, dual: Vec<u64>, scale: u64) -> PyResult<Self> {
        let (objective, vertices, step, origin, max_steps) = grid;
        let step = match step {
            (2, exponent) => Some(Step::Binary(exponent)),
            (10, exponent @ ..=0) => exponent.unsigned_abs().try_into().ok().map(Step::Decimal),
            _ => None,
        };
        let objective = errors::objective(&objective)?;
        let grid = step.and_then(|step| Grid::new(objective, vertices, step, origin, max_steps));
        let grid = grid.ok_or_else(|| PyValueError::new_err("the certificate is damaged"))?;
        Ok(Self(entromatch_std::Certificate::new(grid, parent, dual, scale)))
    }

    fn __getnewargs__(&self) -> (GridParts<&'static str>, &[u32], &[u64], u64) {
        let grid = self.0.grid();
        let step = match grid.step() {
            Step::Binary(exponent) => (2, exponent),
            Step::Decimal(places) => (10, -i16::from(places)),
        };
        let grid = (self.objective(), grid.vertices(), step, grid.origin(), grid.max_steps());
        (grid, self.0.parent(), self.0.dual(), self.0.scale())
    }

    #[getter]
    fn objective(&self) -> &'static str {
        let known = OBJECTIVES.iter().find(|known| known.1 == self.0.grid().objective());
        known.expect("every objective came from its name").0
    }

    /// `pairs` holds the two ends of each pair in turn.
    fn verify(&self, py: Python<'_>, edges: Edges, pairs: PyBuffer<u32>) -> PyResult<Totals> {
        let (edges, pairs) = (edges.iter()?, items(&pairs)?.as_chunks().0.iter().map(|&[u, v]| (u, v)));
        let verdict = pass(py, edges.len(), || self.0.verify(edges, pairs)).map_err(exception)?;
        Ok((verdict.weight, verdict.lower_bound, verdict.upper_bound))
    }
}
