//! Reading with a size limit, and writing so that a failure keeps the old file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

/// The whole file, unless it is larger than `limit_mb` megabytes. The error names the path and the cause.
pub fn read(path: &Path, limit_mb: u64) -> Result<Vec<u8>, String> {
    let failed = |error: io::Error| format!("cannot read {}: {error}", path.display());
    let limit = limit_mb * 1_000_000;
    let file = File::open(path).map_err(failed)?;
    let stated_size = file.metadata().map_err(failed)?.len();
    let mut bytes = Vec::new();
    if stated_size <= limit {
        bytes.reserve(stated_size as usize);
        // A pipe or a device states no size.
        file.take(limit + 1).read_to_end(&mut bytes).map_err(failed)?;
    }
    if stated_size.max(bytes.len() as u64) > limit {
        return Err(format!("{} is larger than the limit of {limit_mb} MB", path.display()));
    }
    Ok(bytes)
}

/// Replaces `path` with what `fill` writes, all at once or not at all.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let attempt = || {
        let existing = fs::metadata(path).ok();
        // Renaming over a device such as /dev/stdout would replace it.
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            let mut out = BufWriter::new(File::options().write(true).open(path)?);
            return fill(&mut out).and_then(|()| out.flush());
        }
        if existing.is_some_and(|found| found.permissions().readonly()) {
            return Err(io::Error::other("the file is read-only"));
        }
        // Through a link, the file that it points to is the one to replace.
        let mut out = BufWriter::new(AtomicWriteFile::open(fs::canonicalize(path).as_deref().unwrap_or(path))?);
        fill(&mut out)?;
        out.into_inner().map_err(io::IntoInnerError::into_error)?.commit()
    };
    attempt().map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// Refuses `output` if it is the log that was read: a measurement cannot be made again.
pub fn spare_log(log: &Path, output: &Path) -> Result<(), String> {
    spare("log", log, output)
}

/// Refuses `output` if it is `input`, which the error calls `what`.
pub fn spare(what: &str, input: &Path, output: &Path) -> Result<(), String> {
    match (output.canonicalize(), input.canonicalize()) {
        (Ok(a), Ok(b)) if a == b => Err(format!("{} is the {what} itself; write to another file", output.display())),
        _ => Ok(()),
    }
}

pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), String> {
    write_with(path, |out| out.write_all(contents.as_ref()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_halfway_keeps_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kept.ron");
        write(&path, "old").unwrap();
        let error = write_with(&path, |out| {
            out.write_all(&[b'x'; 100_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(error.unwrap_err().contains("kept.ron: no storage space"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn an_oversized_file_is_refused() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(1_000_001).unwrap();
        assert!(read(file.path(), 1).unwrap_err().contains("limit of 1 MB"));
    }
}
