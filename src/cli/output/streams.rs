//! The streams that the program was started with, and the paths that name them.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

/// Standard output, with every failure reported.
///
/// The standard library takes writing to a closed descriptor for success, so answers would vanish
/// with exit 0. A copy of the descriptor is an ordinary file, which reports it.
pub fn standard_output() -> io::Result<Box<dyn Write + Send>> {
    #[cfg(unix)]
    return Ok(Box::new(open(1)?));
    #[cfg(not(unix))]
    Ok(Box::new(io::stdout()))
}

/// The descriptor that `path` names, if it is one such as `/dev/stdout` or `/dev/fd/3`.
pub fn descriptor(path: &Path) -> Option<u32> {
    let folder = path.parent()?.canonicalize().ok()?;
    let own = format!("/proc/{}", std::process::id());
    let lists_descriptors = folder.ends_with("fd")
        && (folder.starts_with(own) || folder.parent() == Some(Path::new("/dev")));
    if !lists_descriptors {
        return None;
    }
    path.file_name()?.to_str()?.parse().ok()
}

/// Opens a descriptor for writing after what it already holds.
#[cfg(unix)]
pub fn open(descriptor: u32) -> io::Result<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::PermissionsExt;

    let path = format!("/dev/fd/{descriptor}");
    match descriptor {
        0 => Err(io::Error::other("it is open for reading")),
        1 if start_up::output_was_closed() => Err(io::Error::other("it is closed")),
        // A copy shares its position with the original, so neither writes over the other.
        1 => Ok(io::stdout().as_fd().try_clone_to_owned()?.into()),
        2 => Ok(io::stderr().as_fd().try_clone_to_owned()?.into()),
        _ => {
            const OWNER_MAY_WRITE: u32 = 0o200;
            let mode = std::fs::symlink_metadata(&path)?.permissions().mode();
            if mode & OWNER_MAY_WRITE == 0 {
                return Err(io::Error::other("it is open for reading"));
            }
            File::options().append(true).open(path)
        }
    }
}

#[cfg(not(unix))]
pub fn open(_descriptor: u32) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(unix)]
mod start_up {
    use std::sync::atomic::{AtomicBool, Ordering};

    static OUTPUT_WAS_CLOSED: AtomicBool = AtomicBool::new(false);

    /// Before `main`, Rust's runtime puts /dev/null in the place of a closed standard output, and
    /// nothing then tells it from a deliberate /dev/null. So this has to run earlier still. That
    /// is sound because it makes one system call and uses nothing that the runtime sets up.
    #[ctor::ctor(unsafe)]
    fn look_at_output() {
        let is_closed = rustix::io::fcntl_getfd(rustix::stdio::stdout()).is_err();
        OUTPUT_WAS_CLOSED.store(is_closed, Ordering::Relaxed);
    }

    pub fn output_was_closed() -> bool {
        OUTPUT_WAS_CLOSED.load(Ordering::Relaxed)
    }
}
