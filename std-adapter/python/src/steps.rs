//! Running a long solve in steps, without the GIL, so that other threads run and Ctrl-C is heard.

use entromatch_std::{Error, Progress};
use pyo3::prelude::*;

use crate::errors::exception;

/// The work done before the GIL is given up: under a millisecond. Getting it back from a busy thread takes five.
const HELD_WORK: u64 = 1 << 15;
/// The work between two looks at the signals: some tens of milliseconds.
const STEP_WORK: u64 = 1 << 22;

/// Calls `improve` with a budget until the guarantee holds, or a signal's handler raises.
pub(crate) fn finish(
    py: Python<'_>,
    mut improve: impl FnMut(u64) -> Result<Progress, Error> + Send,
) -> PyResult<()> {
    let mut progress = improve(HELD_WORK);
    while !progress.map_err(exception)?.guaranteed {
        py.check_signals()?;
        progress = py.detach(|| improve(STEP_WORK));
    }
    Ok(())
}

/// Runs a pass over so many `items`, without the GIL unless they are few.
pub(crate) fn pass<T: Send>(py: Python<'_>, items: usize, run: impl FnOnce() -> T + Send) -> T {
    if items as u64 <= HELD_WORK { run() } else { py.detach(run) }
}
