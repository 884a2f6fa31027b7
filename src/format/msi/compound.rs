//! The container of an installer's streams.

use std::fs::File;
use std::io::{Seek, SeekFrom, Write};
use std::path::PathBuf;

use cfb::CompoundFile;
use uuid::Uuid;

use crate::base::error::{Error, IoContext, Result};
use crate::base::shown::Shown;
use crate::disk::output::Output;
use crate::source::Sha256;

/// The Windows Installer opens no file of 2 GiB, and the tables of sectors need some room.
const MOST_BYTES: u64 = 2044 << 20;

pub(crate) struct Compound {
    file: CompoundFile<File>,
    /// For messages.
    path: PathBuf,
    /// Of all streams so far, as is `len`.
    pub digest: Sha256,
    len: u64,
}

pub(crate) struct Stream<'a> {
    inner: cfb::Stream<File>,
    whole: &'a mut Compound,
}

impl Compound {
    /// `class` says what kind of document the file is.
    pub(crate) fn begin(out: &Output, class: Uuid) -> Result<Self> {
        let path = out.path.clone();
        let mut file = CompoundFile::create(out.as_file()?).cannot("write", &path)?;
        file.set_storage_clsid("/", class).cannot("write", &path)?;
        Ok(Self {
            file,
            path,
            digest: Sha256::new(),
            len: 0,
        })
    }

    pub(crate) fn stream(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut Stream) -> Result<()>,
    ) -> Result<()> {
        let inner = self.file.create_stream(name).cannot("write", &self.path)?;
        let mut stream = Stream { inner, whole: self };
        write(&mut stream)?;
        stream.inner.flush().cannot("write", &self.path)
    }
}

impl Stream<'_> {
    pub(crate) fn len(&self) -> u64 {
        self.inner.len()
    }

    pub(crate) fn put(&mut self, bytes: &[u8]) -> Result<()> {
        let Compound {
            path, digest, len, ..
        } = self.whole;
        digest.update(bytes);
        *len += bytes.len() as u64;
        if *len > MOST_BYTES {
            let message = format!("{} would have over 2 GB", path.shown());
            let help = "build several installers, each with its own `name`";
            return Err(Error::usage(message, help));
        }
        self.inner.write_all(bytes).cannot("write", path)
    }

    /// Fills in a header, once nothing more is put.
    pub(crate) fn overwrite(&mut self, position: u64, bytes: &[u8]) -> Result<()> {
        (self.inner.seek(SeekFrom::Start(position)))
            .and_then(|_| self.inner.write_all(bytes))
            .cannot("write", &self.whole.path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_windows_would_not_open_is_an_error() {
        let folder = tempfile::tempdir().unwrap();
        let out = Output::create(folder.path().join("staged"), "a.msi".into()).unwrap();
        let mut file = Compound::begin(&out, Uuid::nil()).unwrap();
        file.len = MOST_BYTES - 1;
        file.stream("fits", |stream| stream.put(b"1")).unwrap();
        let error = file.stream("more", |stream| stream.put(b"12")).unwrap_err();
        assert_eq!(error.to_string(), "a.msi would have over 2 GB");
    }
}
