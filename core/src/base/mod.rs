//! What every layer is built from: ids, memory, settings, errors and logging.

pub(crate) mod arch;
pub(crate) mod arena;
mod block;
pub(crate) mod config;
pub(crate) mod error;
pub(crate) mod ids;
pub(crate) mod laminar;
pub(crate) mod log;
pub(crate) mod objective;
pub(crate) mod pairs;
