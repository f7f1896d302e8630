//! Writing results so that a failed run leaves existing files whole, and nothing that the shell opened is
//! replaced.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::NamedTempFile;

use super::files::buffered;
use super::system::{self, same_file};
use super::text;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

enum Sink {
    /// A descriptor that the shell opened; 1 is standard output.
    Descriptor(i32),
    /// A device or a named pipe.
    Device,
    /// A regular file, or where one will be, with links followed.
    File(PathBuf),
}

/// The descriptor that `path` is a name for, in a folder whose links have been followed.
fn descriptor(path: &Path) -> Option<i32> {
    let own = format!("/proc/{}/fd", std::process::id());
    match (path.parent()?.to_str()?, path.file_name()?.to_str()?) {
        ("/dev", "stdout") => Some(1),
        ("/dev", "stderr") => Some(2),
        (folder, number) if folder == "/dev/fd" || folder == own => {
            number.parse().ok().filter(|&number| number >= 0)
        }
        _ => None,
    }
}

impl Sink {
    fn of(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::Descriptor(1));
        }
        let about = fs::metadata(path).ok();
        ensure!(!about.as_ref().is_some_and(Metadata::is_dir), "it is a folder; name a file");
        let is_open_as = |number: &i32| {
            let open = system::duplicate(*number).and_then(|file| file.metadata());
            open.ok().zip(about.as_ref()).is_some_and(|(open, about)| same_file(&open, about))
        };
        let mut path = std::path::absolute(path)?;
        for _ in 0..MAX_LINKS {
            let (folder, file) = path.parent().zip(path.file_name()).context("name a file")?;
            let folder = folder.canonicalize()?;
            path = folder.join(file);
            if let Some(number) = descriptor(&path) {
                return Ok(Self::Descriptor(if number > 2 && is_open_as(&1) { 1 } else { number }));
            }
            match (fs::read_link(&path), &about) {
                (_, Some(about)) if !about.is_file() && !path.is_symlink() => return Ok(Self::Device),
                (Ok(link), _) if !path.starts_with("/proc") => path = folder.join(link),
                (Ok(_), _) => return Ok(Self::Device),
                (Err(_), Some(about)) if about.permissions().readonly() => bail!("it is read-only"),
                (Err(_), _) => {
                    return Ok([1, 2]
                        .into_iter()
                        .find(is_open_as)
                        .map_or(Self::File(path), Self::Descriptor));
                }
            }
        }
        bail!("its symbolic links never end")
    }
}

/// Whether `path` is `-`, or another name for standard output.
pub(super) fn is_standard_output(path: &Path) -> bool {
    matches!(Sink::of(path), Ok(Sink::Descriptor(1)))
}

/// Whether the name ends in `.extension`, or in that and `.gz`.
pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    let ends_in =
        |path: &Path, wanted: &str| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted));
    ends_in(path, extension) || ends_in(path, "gz") && ends_in(&path.with_extension(""), extension)
}

/// A file's next content.
struct Draft {
    file: NamedTempFile,
    target: PathBuf,
    /// Renaming would lose the target's owner or its other names, or its folder is closed to us.
    in_place: bool,
}

impl Draft {
    /// An empty file with the owner and permissions that `target` has or would get.
    fn new(target: PathBuf) -> io::Result<Self> {
        let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        let beside = tempfile::Builder::new()
            .prefix(".entromatch")
            .make_in(target.parent().unwrap_or(&target), create);
        let Ok(about) = fs::metadata(&target) else {
            return Ok(Self { file: beside?, target, in_place: false });
        };
        File::options().write(true).open(&target)?;
        let Ok(file) = beside else {
            return Ok(Self { file: NamedTempFile::new()?, target, in_place: true });
        };
        let in_place = !system::can_stand_in(file.as_file(), &about);
        file.as_file().set_permissions(about.permissions())?;
        Ok(Self { file, target, in_place })
    }

    fn commit(self) -> io::Result<()> {
        if !self.in_place {
            return self.file.persist(&self.target).map(drop).map_err(|failed| failed.error);
        }
        let mut target = File::options().write(true).open(&self.target)?;
        let length = io::copy(&mut self.file.reopen()?, &mut target)?;
        target.set_len(length)?;
        target.sync_all()
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", text::escaped(&path.to_string_lossy()))
}

fn write_to(file: &File, gzip: bool, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    if file.is_terminal() {
        let mut bytes = Vec::new();
        write(&mut bytes)?;
        buffered(file, |out| out.write_all(text::tamed(&String::from_utf8_lossy(&bytes)).as_bytes()))
    } else if gzip {
        let mut encoder = GzEncoder::new(file, Compression::default());
        buffered(&mut encoder, write)?;
        encoder.finish().map(drop)
    } else {
        buffered(file, write)
    }
}

/// A stream whose reader may leave early without ending the run.
pub(super) struct Outlasting<W> {
    stream: Option<W>,
    outlasts: bool,
}

impl<W: Write> Outlasting<W> {
    fn attempt<T>(&mut self, otherwise: T, action: impl FnOnce(&mut W) -> io::Result<T>) -> io::Result<T> {
        match self.stream.as_mut().map(action) {
            Some(Err(cause)) if self.outlasts && cause.kind() == io::ErrorKind::BrokenPipe => {
                self.stream = None
            }
            Some(outcome) => return outcome,
            None => {}
        }
        Ok(otherwise)
    }
}

impl<W: Write> Write for Outlasting<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(bytes.len(), |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt((), Write::flush)
    }
}

/// A run's result files. None takes its place until all are written.
pub(super) struct Outputs {
    drafts: Vec<Draft>,
    /// Whether one of them is standard output.
    pub(super) prints: bool,
    /// Whether one of them is something else.
    writes: bool,
}

impl Outputs {
    /// Checks, before any work is done, that `outputs` can be written and would replace no input.
    pub(super) fn new<'a>(
        inputs: impl IntoIterator<Item = &'a PathBuf>,
        outputs: impl IntoIterator<Item = &'a Option<PathBuf>>,
    ) -> Result<Self> {
        let mut taken: Vec<_> = inputs.into_iter().filter_map(|path| path.canonicalize().ok()).collect();
        let (mut prints, mut writes) = (false, false);
        let mut check = |path: &Path| -> Result<()> {
            let sink = Sink::of(path)?;
            *if matches!(sink, Sink::Descriptor(1)) { &mut prints } else { &mut writes } = true;
            match sink {
                Sink::Descriptor(number) => drop(system::duplicate(number).context("it is not open")?),
                Sink::Device => {}
                Sink::File(target) => {
                    let is_target = |other: &PathBuf| match (fs::metadata(other), fs::metadata(&target)) {
                        (Ok(one), Ok(other)) if same_file(&one, &other) => true,
                        _ => *other == target,
                    };
                    ensure!(!taken.iter().any(is_target), "this run already uses that file; name another");
                    taken.push(Draft::new(target)?.target);
                }
            }
            Ok(())
        };
        outputs.into_iter().flatten().try_for_each(|path| check(path).with_context(|| cannot_write(path)))?;
        Ok(Self { drafts: Vec::new(), prints, writes })
    }

    /// `stream`, for printing while the run goes on. If its reader leaves, the files are still written.
    pub(super) fn beside<W>(&self, stream: W) -> Outlasting<W> {
        Outlasting { stream: Some(stream), outlasts: self.writes }
    }

    /// Writes the file at `path`, if there is a path.
    pub(super) fn add(
        &mut self,
        path: Option<&Path>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let Some(path) = path else { return Ok(()) };
        let gzip = has_extension(path, "gz");
        let attempt = || -> Result<()> {
            let stream = match Sink::of(path)? {
                Sink::Descriptor(number) => system::duplicate(number)?,
                Sink::Device => File::options().append(true).open(path)?,
                Sink::File(target) => {
                    let draft = Draft::new(target)?;
                    write_to(draft.file.as_file(), gzip, write)?;
                    draft.file.as_file().sync_all()?;
                    self.drafts.push(draft);
                    return Ok(());
                }
            };
            match write_to(&stream, gzip, write) {
                // A reader that has seen enough is no reason to drop the other files.
                Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(cause.into()),
                _ => Ok(()),
            }
        };
        attempt().with_context(|| cannot_write(path))
    }

    pub(super) fn finish(self) -> Result<()> {
        self.drafts.into_iter().try_for_each(|draft| {
            let message = cannot_write(&draft.target);
            draft.commit().context(message)
        })
    }
}
