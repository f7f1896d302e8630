//! Descriptors, owners and hard links, where the system has them.

pub(super) use self::platform::{can_stand_in, duplicate, same_file};

#[cfg(unix)]
mod platform {
    use std::fs::{self, File, Metadata};
    use std::io;
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::{MetadataExt, fchown};

    /// The open file with this descriptor. It shares the descriptor's position, which a new `open` would not.
    #[allow(unsafe_code)]
    pub(crate) fn duplicate(number: i32) -> io::Result<File> {
        let owned = match number {
            1 => io::stdout().as_fd().try_clone_to_owned(),
            2 => io::stderr().as_fd().try_clone_to_owned(),
            _ => {
                fs::metadata(format!("/dev/fd/{number}"))?;
                // SAFETY: the descriptor is open, as its entry shows, and no thread closes one during the call.
                unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned()
            }
        };
        owned.map(File::from)
    }

    pub(crate) fn same_file(one: &Metadata, other: &Metadata) -> bool {
        (one.dev(), one.ino()) == (other.dev(), other.ino())
    }

    /// Gives `file` the owner of `old`, and returns whether nothing is lost if it is renamed over that.
    pub(crate) fn can_stand_in(file: &File, old: &Metadata) -> bool {
        old.nlink() == 1
            && file.metadata().is_ok_and(|new| new.dev() == old.dev())
            && fchown(file, Some(old.uid()), Some(old.gid())).is_ok()
    }
}

#[cfg(windows)]
mod platform {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::windows::io::AsHandle;

    /// Standard output, which is the one descriptor that has a name here.
    pub(crate) fn duplicate(_: i32) -> io::Result<File> {
        io::stdout().as_handle().try_clone_to_owned().map(File::from)
    }

    pub(crate) fn same_file(_: &Metadata, _: &Metadata) -> bool {
        false
    }

    pub(crate) fn can_stand_in(_: &File, _: &Metadata) -> bool {
        true
    }
}
