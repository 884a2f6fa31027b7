//! A file that is being written, and its running SHA-256.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::error::{IoContext, Result};

const BUFFER_BYTES: usize = 256 << 10;

pub struct Output {
    file: BufWriter<File>,
    /// `None` for a part whose digest nobody needs.
    sha256: Option<Sha256>,
    pub len: u64,
    /// The name that it will have, for messages.
    pub path: PathBuf,
    scratch_folder: PathBuf,
}

impl Output {
    pub fn new(file: File, path: PathBuf, scratch_folder: &Path) -> Self {
        Self {
            file: BufWriter::new(file),
            sha256: Some(Sha256::new()),
            len: 0,
            path,
            scratch_folder: scratch_folder.to_owned(),
        }
    }

    pub fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes).cannot("write", &self.path)
    }

    /// A nameless file, for a part whose size or digest must be written ahead of it.
    pub fn part(&self) -> Result<Self> {
        let file = tempfile::tempfile_in(&self.scratch_folder).cannot("write", &self.path)?;
        Ok(Self::new(file, self.path.clone(), &self.scratch_folder))
    }

    pub fn unhashed(self) -> Self {
        Self {
            sha256: None,
            ..self
        }
    }

    pub fn append(&mut self, mut part: Self) -> Result<()> {
        let copied = part.file.rewind().and_then(|()| {
            io::copy(
                &mut BufReader::with_capacity(BUFFER_BYTES, part.file.get_ref()),
                self,
            )
        });
        copied.map(drop).cannot("write", &self.path)
    }

    pub fn sha256(&self) -> String {
        hex::encode(self.sha256.clone().expect("it is hashed").finalize())
    }

    /// Returns the SHA-256.
    pub fn finish(mut self) -> Result<String> {
        self.flush().cannot("write", &self.path)?;
        Ok(self.sha256())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.file.write(bytes)?;
        if let Some(sha256) = &mut self.sha256 {
            sha256.update(&bytes[..count]);
        }
        self.len += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
