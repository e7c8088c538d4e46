//! Output files that are never half written and never take an input's place.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;

use super::paths::{is_standard_stream, shown};
use super::streams;

/// As many symbolic links in a row as Linux itself follows.
const MOST_LINKS: usize = 40;

/// Hands out the output files of one command, before any work is done.
pub struct Destinations<'a> {
    inputs: &'a [PathBuf],
    taken: Vec<PathBuf>,
}

impl<'a> Destinations<'a> {
    pub fn apart_from(inputs: &'a [PathBuf]) -> Self {
        Self { inputs, taken: Vec::new() }
    }

    pub fn open(&mut self, flag: &str, path: Option<&Path>) -> Result<Option<OutputFile>> {
        let Some(path) = path else { return Ok(None) };
        let file = self
            .open_path(path)
            .with_context(|| format!("cannot write {} ({flag})", shown(path)))?;
        Ok(Some(file))
    }

    fn open_path(&mut self, path: &Path) -> Result<OutputFile> {
        ensure!(!is_standard_stream(path), "standard output is for answers; name a file");
        let existing = fs::metadata(path).ok();
        let is_file = existing.as_ref().is_some_and(Metadata::is_file);
        if is_file && self.is_an_input(path) {
            bail!("it is also an input, and would be lost");
        }
        let end = follow_links(path)?;
        if let Some(descriptor) = streams::descriptor(&end) {
            return Ok(OutputFile::new(streams::open(descriptor)?, None, path));
        }
        ensure!(!names_a_folder(&end), "it names a folder; name a file in it");
        if let Some(existing) = existing {
            if !is_file {
                // A device or a pipe cannot be replaced, and has nothing to lose.
                let device = File::options().append(true).open(path)?;
                return Ok(OutputFile::new(device, None, path));
            }
            ensure!(!existing.permissions().readonly(), "it is read-only");
            // Replacing a file takes only the folder's permission, so the file's is asked for here.
            File::options().write(true).open(path)?;
        }
        let target = self.reserve(&end)?;
        let spool = tempfile::tempfile_in(folder(&target))?;
        Ok(OutputFile::new(spool, Some(target), path))
    }

    /// Gives the full path of a file to be replaced, which no other flag may then have.
    fn reserve(&mut self, path: &Path) -> Result<PathBuf> {
        let name = path.file_name().context("it names no file")?;
        let target = fs::canonicalize(folder(path))?.join(name);
        ensure!(!self.taken.contains(&target), "another flag writes there too");
        self.taken.push(target.clone());
        Ok(target)
    }

    fn is_an_input(&self, path: &Path) -> bool {
        let Ok(output) = Handle::from_path(path) else { return false };
        self.inputs.iter().any(|input| is_same_file(input, &output))
    }
}

fn is_same_file(input: &Path, output: &Handle) -> bool {
    if is_standard_stream(input) {
        Handle::stdin().is_ok_and(|handle| handle == *output)
    } else {
        input.is_file() && Handle::from_path(input).is_ok_and(|handle| handle == *output)
    }
}

/// Where the links from `path` end, whether or not a file is there. Writing to that place keeps a
/// link a link. They are not followed past an open stream, whose file must never be replaced.
fn follow_links(path: &Path) -> Result<PathBuf> {
    let mut path = std::env::current_dir().unwrap_or_default().join(path);
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) if streams::descriptor(&path).is_none() => path = folder(&path).join(next),
            _ => return Ok(path),
        }
    }
    bail!("its links go round in a circle")
}

/// Whether `path` names a folder. `out/` and `out/.` do, even if there is no such folder.
fn names_a_folder(path: &Path) -> bool {
    let text = path.to_string_lossy();
    path.is_dir() || text.strip_suffix('.').unwrap_or(&text).ends_with(std::path::is_separator)
}

fn folder(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// An output file whose bytes wait in the *spool*, a temporary file with no name, until `commit`.
/// So a program that ends before then leaves nothing behind.
pub struct OutputFile {
    spool: BufWriter<File>,
    /// `None` if the bytes go straight to a device or an open stream.
    target: Option<PathBuf>,
    /// The path as the user gave it.
    name: String,
}

impl OutputFile {
    fn new(file: File, target: Option<PathBuf>, path: &Path) -> Self {
        Self { spool: BufWriter::new(file), target, name: shown(path) }
    }

    /// Puts everything written in place, in one step.
    pub fn commit(mut self) -> Result<()> {
        self.flush()?;
        if let Some(target) = &self.target {
            replace(target, self.spool.get_mut()).map_err(|error| self.named(&error))?;
        }
        Ok(())
    }

    pub fn is_stream(&self) -> bool {
        self.target.is_none()
    }

    pub fn is_terminal(&self) -> bool {
        self.is_stream() && self.spool.get_ref().is_terminal()
    }

    fn named(&self, error: &io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", self.name))
    }

    pub fn commit_text(mut self, text: &str) -> Result<()> {
        self.write_all(text.as_bytes())?;
        self.commit()
    }
}

/// Copies `spool` to a new file beside `target`, and then renames that, which is one step.
fn replace(target: &Path, spool: &mut File) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut whole = builder.prefix(".satpuzzle-").tempfile_in(folder(target))?;
    if let Ok(old) = fs::metadata(target) {
        whole.as_file().set_permissions(old.permissions())?;
    }
    spool.rewind()?;
    io::copy(spool, whole.as_file_mut())?;
    whole.as_file().sync_data()?;
    whole.persist(target)?;
    Ok(())
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.spool.write(bytes).map_err(|error| self.named(&error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.spool.flush().map_err(|error| self.named(&error))
    }
}
