//! Arrays to and from Python, through the buffer protocol.

use entromatch_std::RealEdge;
use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

/// The items of a contiguous array, which can be read without the GIL.
#[allow(unsafe_code)]
pub(crate) fn items<T: Element>(array: &PyBuffer<T>) -> PyResult<&[T]> {
    if array.item_count() == 0 {
        return Ok(&[]);
    }
    let items = array.as_slice_ptr().ok_or_else(|| PyValueError::new_err("the array is not contiguous"))?;
    // SAFETY: the buffer keeps the items alive, aligned and in place. As with NumPy's own calls, no other thread
    // may write to an array during a call that reads it, and the manual says so.
    Ok(unsafe { items.as_ref() })
}

/// The first ends, the second ends and the weights of a graph.
#[derive(FromPyObject)]
pub(crate) struct Edges(PyBuffer<u32>, PyBuffer<u32>, PyBuffer<f64>);

impl Edges {
    pub(crate) fn iter(&self) -> PyResult<impl ExactSizeIterator<Item = RealEdge> + Clone + Send> {
        let columns = items(&self.0)?.iter().zip(items(&self.1)?).zip(items(&self.2)?);
        Ok(columns.map(|((&u, &v), &weight)| RealEdge { u, v, weight }))
    }
}

/// Room for `count` edges, or a `MemoryError` in place of an abort.
pub(crate) fn room_for_edges(count: usize) -> PyResult<Vec<RealEdge>> {
    let mut edges = Vec::new();
    edges
        .try_reserve_exact(count)
        .map_err(|_| PyMemoryError::new_err(format!("no room for {count} edges")))?;
    Ok(edges)
}

/// Indices as the bytes of an array of `intp`.
pub(crate) fn indices<'py>(py: Python<'py>, indices: &[usize]) -> Bound<'py, PyByteArray> {
    PyByteArray::new(py, &indices.iter().flat_map(|index| index.to_ne_bytes()).collect::<Vec<_>>())
}
