//! Output files that are never half written and never take an input's place.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;

use super::sources::{is_standard_stream, shown};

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
        let file = self.open_path(path);
        file.map(Some).with_context(|| format!("cannot write {} ({flag})", shown(path)))
    }

    fn open_path(&mut self, path: &Path) -> Result<OutputFile> {
        if is_standard_stream(path) {
            bail!("standard output is for answers; name a file");
        }
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            // A device or a pipe cannot be replaced, and has nothing to lose.
            let spool = BufWriter::new(File::options().append(true).open(path)?);
            return Ok(OutputFile { spool, target: None });
        }
        if existing.is_some_and(|metadata| metadata.permissions().readonly()) {
            bail!("it is read-only");
        }
        if let Ok(handle) = Handle::from_path(path) {
            let is_it = |input: &PathBuf| match is_standard_stream(input) {
                true => Handle::stdin().is_ok_and(|input| input == handle),
                false => input.is_file() && Handle::from_path(input).is_ok_and(|i| i == handle),
            };
            if self.inputs.iter().any(is_it) {
                bail!("it is also an input, and would be lost");
            }
        }
        // Following links here means that a link stays a link.
        let target = fs::canonicalize(path).or_else(|_| -> Result<PathBuf> {
            let absolute = std::path::absolute(path)?;
            let name = absolute.file_name().context("it names no file")?;
            Ok(fs::canonicalize(folder(&absolute))?.join(name))
        })?;
        if self.taken.contains(&target) {
            bail!("another flag writes there too");
        }
        self.taken.push(target.clone());
        let spool = BufWriter::new(tempfile::tempfile_in(folder(&target))?);
        Ok(OutputFile { spool, target: Some(target) })
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Bytes wait in a file with no name, so however the program ends, it leaves nothing behind.
pub struct OutputFile {
    spool: BufWriter<File>,
    /// `None` if the bytes go straight to a device.
    target: Option<PathBuf>,
}

impl OutputFile {
    /// Puts everything written in place, in one step.
    pub fn commit(mut self) -> Result<()> {
        self.spool.flush()?;
        let Some(target) = &self.target else { return Ok(()) };
        replace(target, self.spool.get_mut())
            .with_context(|| format!("cannot write {}", shown(target)))
    }

    pub fn commit_text(mut self, text: &str) -> Result<()> {
        self.write_all(text.as_bytes())?;
        self.commit()
    }
}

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
        self.spool.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.spool.flush()
    }
}
