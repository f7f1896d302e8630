//! Opening inputs.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;

use anyhow::{Context, Result};

use super::progress::Progress;
use super::text;
use crate::read::{Input, ReadOptions, unpack};

pub(super) fn is_standard(path: &Path) -> bool {
    ["-", "/dev/stdin", "/dev/fd/0"].iter().any(|name| path == Path::new(name))
}

/// What messages call an input.
pub(super) fn name(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { text::escaped(&path.to_string_lossy()) }
}

/// Opens a file or standard input, with a progress bar if `shown`.
pub(super) fn open(
    path: &Path,
    options: &ReadOptions,
    label: &'static str,
    shown: bool,
) -> Result<(Input, Progress)> {
    let progress = |length| if shown { Progress::bytes(label, length) } else { Progress::HIDDEN };
    let (bytes, progress) = if is_standard(path) {
        let progress = if io::stdin().is_terminal() { Progress::HIDDEN } else { progress(None) };
        (progress.watch(io::stdin()), progress)
    } else {
        let file = File::open(path).with_context(|| format!("cannot open {}", name(path)))?;
        let progress = progress(file.metadata().ok().filter(fs::Metadata::is_file).map(|about| about.len()));
        (progress.watch(file), progress)
    };
    Ok((Input::new(name(path), bytes, options)?, progress))
}

/// The bytes of a file or of standard input, unpacked if they are gzipped.
pub(super) fn open_unpacked(path: &Path) -> io::Result<Box<dyn Read>> {
    unpack(if is_standard(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// Writes through a buffer, and reports what flushing it finds.
pub(super) fn buffered(
    sink: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    write(&mut sink)?;
    sink.flush()
}
