//! The matcher's errors as Python's, and its settings from Python's words.

use entromatch::BuildError;
use entromatch_std::{Error, Objective, Options};
use pyo3::exceptions::{PyKeyError, PyMemoryError, PyValueError};
use pyo3::prelude::*;

pub(crate) const OBJECTIVES: [(&str, Objective); 4] = [
    ("max-weight", Objective::MaxWeight),
    ("most-pairs", Objective::MostPairs),
    ("min-cost", Objective::MinCost),
    ("min-cost-perfect", Objective::MinCostPerfect),
];

pub(crate) fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::MissingEdge | Error::UnknownVertex => PyKeyError::new_err(message),
        Error::Build(BuildError::Arena(_)) => PyMemoryError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub(crate) fn objective(name: &str) -> PyResult<Objective> {
    let known = OBJECTIVES.iter().find(|known| known.0 == name);
    known.map(|known| known.1).ok_or_else(|| PyValueError::new_err(format!("there is no objective {name:?}")))
}

pub(crate) fn options(name: &str, epsilon: f64) -> PyResult<Options> {
    Ok(Options::default().with_objective(objective(name)?).with_epsilon(epsilon))
}

/// Whatever Python can turn into a float, but not text.
pub(crate) struct Number(pub(crate) f64);

impl FromPyObject<'_, '_> for Number {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let refusal =
            |_| PyValueError::new_err(format!("{:?} is not a number that a float can hold", *value));
        value.extract().map(Self).map_err(refusal)
    }
}
