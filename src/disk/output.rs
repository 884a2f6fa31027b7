//! A file that is being written.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::PathBuf;

use super::files;
use crate::base::error::{IoContext, Result};
use crate::source::{self, Sha256};

pub(crate) struct Output {
    file: BufWriter<File>,
    staged: PathBuf,
    /// Takes in all that is written while it is there.
    hasher: Option<Sha256>,
    /// The name that it will have, for messages.
    pub path: PathBuf,
    pub len: u64,
}

impl Output {
    pub(crate) fn create(staged: PathBuf, path: PathBuf) -> Result<Self> {
        Ok(Self {
            file: BufWriter::new(files::create_file(&staged, 0o644)?),
            staged,
            hasher: None,
            path,
            len: 0,
        })
    }

    pub(crate) fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes).cannot("write", &self.path)
    }

    /// Fills in a header that tells the size or digest of what follows it.
    pub(crate) fn overwrite(&mut self, position: u64, bytes: &[u8]) -> Result<()> {
        let mut write = || {
            self.file.seek(SeekFrom::Start(position))?;
            self.file.write_all(bytes)?;
            self.file.seek(SeekFrom::End(0))
        };
        write().map(drop).cannot("write", &self.path)
    }

    /// Leaves room for such a header.
    pub(crate) fn skip(&mut self, count: u64) -> Result<()> {
        self.len =
            (self.file.seek(SeekFrom::Start(self.len + count))).cannot("write", &self.path)?;
        Ok(())
    }

    /// For a writer that seeks and reads as it goes, in place of [`put`](Self::put).
    pub(crate) fn as_file(&self) -> Result<File> {
        self.file.get_ref().try_clone().cannot("write", &self.path)
    }

    /// The SHA-256 of what `write` puts.
    pub(crate) fn hashed(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<String> {
        self.hasher = Some(Sha256::new());
        write(self)?;
        Ok(hex::encode(
            self.hasher.take().expect("it was just set").digest(),
        ))
    }

    /// Of the file as it is now.
    pub(crate) fn sha256(&mut self) -> Result<String> {
        self.flush().cannot("write", &self.path)?;
        source::sha256_of(&self.staged)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.file.write(bytes)?;
        self.len += count as u64;
        if let Some(hasher) = &mut self.hasher {
            hasher.update(&bytes[..count]);
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
