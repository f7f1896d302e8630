//! The changing matcher. It is always deferred, so that every repair can give up the GIL and be interrupted.

use std::sync::{Mutex, PoisonError};

use entromatch_std::ChangeKind;
use pyo3::prelude::*;

use crate::certificate::{Certificate, Totals};
use crate::errors::{self, Number, exception};
use crate::steps::finish;

/// The mutex only makes it `Sync`, and is never locked: PyO3 refuses a second thread while one has `&mut self`.
#[pyclass(module = "entromatch._native")]
pub(crate) struct Matcher(Mutex<entromatch_std::Matcher<u64>>);

impl Matcher {
    fn inner(&mut self) -> &mut entromatch_std::Matcher<u64> {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Matcher {
    #[new]
    fn new(objective: &str, epsilon: Number) -> PyResult<Self> {
        let options = errors::options(objective, epsilon.0)?.with_deferred(true);
        entromatch_std::Matcher::new(options).map(Mutex::new).map(Self).map_err(exception)
    }

    fn repair(&mut self, py: Python<'_>) -> PyResult<()> {
        let matcher = self.inner();
        finish(py, |budget| matcher.improve(budget))
    }

    fn add_vertex(&mut self, v: u64) {
        self.inner().add_vertex(v);
    }

    fn remove_vertex(&mut self, v: u64) -> PyResult<()> {
        self.inner().remove_vertex(&v).map_err(exception)
    }

    fn insert(&mut self, u: u64, v: u64, weight: Number) -> PyResult<()> {
        self.inner().insert(u, v, weight.0).map_err(exception)
    }

    fn set_weight(&mut self, u: u64, v: u64, weight: Number) -> PyResult<()> {
        self.inner().set_weight(&u, &v, weight.0).map_err(exception)
    }

    fn delete(&mut self, u: u64, v: u64) -> PyResult<()> {
        self.inner().delete(&u, &v).map_err(exception)
    }

    fn mate(&mut self, v: u64) -> Option<u64> {
        self.inner().mate(&v).copied()
    }

    fn edge_weight(&mut self, u: u64, v: u64) -> Option<f64> {
        self.inner().edge_weight(&u, &v)
    }

    fn pairs(&mut self) -> Vec<(u64, u64)> {
        self.inner().pairs().map(|(&u, &v, _)| (u, v)).collect()
    }

    fn edges(&mut self) -> Vec<(u64, u64, f64)> {
        self.inner().edges().map(|(&u, &v, weight)| (u, v, weight)).collect()
    }

    fn edge_count(&mut self) -> usize {
        self.inner().edge_count()
    }

    fn totals(&mut self) -> Totals {
        (self.inner().weight(), self.inner().lower_bound(), self.inner().upper_bound())
    }

    /// Each change as whether its pair was made, and the ends.
    fn drain_changes(&mut self) -> Vec<(bool, u64, u64)> {
        self.inner()
            .drain_changes()
            .iter()
            .map(|change| (change.kind == ChangeKind::Made, change.u, change.v))
            .collect()
    }

    /// The proof, and each vertex with its number there.
    fn certificate(&mut self) -> (Certificate, Vec<(u64, u32)>) {
        let proof = self.inner().certificate();
        (Certificate(proof.numbered().clone()), proof.keys().map(|(&key, number)| (key, number)).collect())
    }
}
