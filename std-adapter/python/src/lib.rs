//! The native part of the Python package: `entromatch-std` over numbered vertices and flat arrays.
//!
//! The Python side reads the user's data, numbers its vertices and words the errors. `_native.pyi` has the types.

mod arrays;
mod assignment;
mod certificate;
mod errors;
mod matcher;
mod solve;
mod steps;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        assignment::assign,
        certificate::Certificate,
        matcher::Matcher,
        solve::{exact_span, solve},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_WEIGHT: f64 = entromatch_std::MAX_WEIGHT;
}
