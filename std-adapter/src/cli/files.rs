//! Opening inputs, and writing results so that a failed run leaves existing files whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

use super::progress::Progress;
use crate::read::{Input, ReadOptions, unpack};

pub(super) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call an input.
pub(super) fn name(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { path.display().to_string() }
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
        let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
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

/// The regular file that `path` is or will be, with links followed. `None` for a device or pipe.
fn destination(path: &Path) -> Result<Option<PathBuf>> {
    match fs::metadata(path) {
        Ok(about) if about.is_dir() => bail!("it is a folder; name a file"),
        // `/dev/stdout` may lead to a file that the shell has open, which must not be replaced.
        Ok(about) if !about.is_file() || path.starts_with("/dev/stdout") || path.starts_with("/dev/fd") => {
            Ok(None)
        }
        Ok(about) if about.permissions().readonly() => bail!("it is read-only"),
        Ok(_) => Ok(Some(path.canonicalize()?)),
        Err(_) => {
            let path = std::path::absolute(path)?;
            let (folder, file) = path.parent().zip(path.file_name()).context("name a file")?;
            Ok(Some(folder.canonicalize()?.join(file)))
        }
    }
}

/// An empty file beside `target`, with the permissions that that has or would get.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(target);
    let draft =
        tempfile::Builder::new().prefix(".entromatch").make_in(folder, |path| File::create_new(path))?;
    if let Ok(about) = fs::metadata(target) {
        draft.as_file().set_permissions(about.permissions())?;
    }
    Ok(draft)
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// A run's result files. None takes its place until all are written.
pub(super) struct Outputs {
    drafts: Vec<(NamedTempFile, PathBuf)>,
    /// Whether one of them is standard output.
    pub(super) prints: bool,
}

impl Outputs {
    /// Checks, before any work is done, that `outputs` can be written and would replace no input.
    pub(super) fn new<'a>(
        inputs: impl IntoIterator<Item = &'a PathBuf>,
        outputs: impl IntoIterator<Item = &'a Option<PathBuf>>,
    ) -> Result<Self> {
        let mut taken: Vec<_> = inputs.into_iter().filter_map(|path| path.canonicalize().ok()).collect();
        let mut prints = false;
        for path in outputs.into_iter().flatten() {
            if is_standard(path) {
                prints = true;
            } else if let Some(target) = destination(path).with_context(|| cannot_write(path))? {
                ensure!(
                    !taken.contains(&target),
                    "{}: this run already uses that file; name another",
                    cannot_write(path)
                );
                draft(&target).with_context(|| cannot_write(path))?;
                taken.push(target);
            }
        }
        Ok(Self { drafts: Vec::new(), prints })
    }

    /// Writes the file at `path`, if there is a path.
    pub(super) fn add(
        &mut self,
        path: Option<&Path>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let Some(path) = path else { return Ok(()) };
        let attempt = || -> Result<()> {
            if is_standard(path) {
                // A reader that has seen enough is no reason to drop the other files.
                return match buffered(io::stdout().lock(), write) {
                    Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(cause.into()),
                    _ => Ok(()),
                };
            }
            let Some(target) = destination(path)? else {
                return Ok(buffered(File::options().append(true).open(path)?, write)?);
            };
            let draft = draft(&target)?;
            buffered(draft.as_file(), write)?;
            draft.as_file().sync_all()?;
            self.drafts.push((draft, target));
            Ok(())
        };
        attempt().with_context(|| cannot_write(path))
    }

    pub(super) fn finish(self) -> Result<()> {
        for (draft, target) in self.drafts {
            draft.persist(&target).map_err(|failed| failed.error).with_context(|| cannot_write(&target))?;
        }
        Ok(())
    }
}
