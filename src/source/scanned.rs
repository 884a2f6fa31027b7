//! One file, read whole: that proves its CRC, and takes its digests.

use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use md5::{Digest, Md5};

use super::file::{BUFFER_BYTES, Opener, buffer_for};
use super::spool::{Spool, Spooled};
use super::{Cuts, Extent, File, Sha256, Tree};
use crate::base::error::{Error, IoContext, Result};

/// Each includes the one before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Digests {
    #[default]
    Sha256,
    /// A deb and an MSI list MD5 sums. They take longer than inflating, so only those get them.
    Sha256AndMd5,
}

/// What a scan takes from each file, beside its CRC.
#[derive(Clone, Copy, Default)]
pub(crate) struct Harvest<'a> {
    pub digests: Digests,
    /// The content of small files, which would cost most to open and inflate again.
    pub small_files: bool,
    /// Where the deflate streams of large files can be cut for a cabinet.
    pub cuts: bool,
    /// For the content of large files, if a tree is to be written.
    pub spool: Option<&'a Spool>,
}

impl Harvest<'_> {
    /// Smaller files are never spliced: they compress better together with their neighbours.
    pub(crate) const SMALL_BYTES: u64 = 64 << 10;

    /// Small files are kept only if all of them fit, and there is room to spare.
    pub(super) fn within_memory(self, trees: &[&Tree]) -> Self {
        const MOST_BYTES: u64 = 32 << 20;
        const FOR_A_FILE: u64 = 1 << 10;
        const FOR_A_TREE: u64 = 64 << 10;
        let sizes = trees
            .iter()
            .flat_map(|tree| tree.files())
            .map(|(_, file)| file.size);
        let costs = sizes
            .filter(|&size| size < Self::SMALL_BYTES)
            .map(|size| size + FOR_A_FILE);
        let fits = || costs.sum::<u64>() + FOR_A_TREE * trees.len() as u64 <= MOST_BYTES;
        Self {
            small_files: self.small_files && fits(),
            ..self
        }
    }
}

impl From<Digests> for Harvest<'_> {
    fn from(digests: Digests) -> Self {
        Self {
            digests,
            ..Self::default()
        }
    }
}

/// A deflate stream that can be copied into another.
#[derive(Clone, Debug)]
pub(crate) struct Splice {
    pub extent: Extent,
    /// In bits from the start of the stream.
    pub last_block: Range<u64>,
    /// Of the compressed bytes, to prove that the copy is what was checked.
    pub raw_crc: u32,
    pub cuts: Option<Arc<Cuts>>,
}

/// A file that was read whole. Any later read must give the same bytes, or it fails.
#[derive(Clone, Debug)]
pub(crate) struct Scanned {
    pub file: File,
    pub crc: u32,
    pub sha256: [u8; 32],
    pub md5: Option<[u8; 16]>,
    /// The first bytes, padded with zeros.
    pub magic: [u8; 4],
    /// Only of a large file.
    pub splice: Option<Box<Splice>>,
    /// All of its content.
    pub(super) kept: Option<Arc<[u8]>>,
    pub spooled: Option<Arc<Spooled>>,
}

impl Scanned {
    pub(crate) fn from_bytes(bytes: Vec<u8>) -> Self {
        Self::read_alone(&File::in_memory(bytes), Digests::Sha256AndMd5)
            .expect("memory is readable")
    }

    fn read_alone(file: &File, digests: Digests) -> io::Result<Self> {
        Self::read(file, &mut Opener::default(), digests.into(), &mut |_| {})
    }

    pub(super) fn read(
        file: &File,
        opener: &mut Opener,
        harvest: Harvest,
        show: &mut dyn FnMut(&[u8]),
    ) -> io::Result<Self> {
        let mut sha256 = Sha256::new();
        let mut md5 = (harvest.digests == Digests::Sha256AndMd5).then(Md5::new);
        let mut head = Vec::with_capacity(4);
        let mut reader = file.open_with(opener)?;
        if harvest.cuts && file.size >= Harvest::SMALL_BYTES {
            reader.note_cuts();
        }
        let mut spooled = harvest.spool.and_then(|spool| spool.open(file.size));
        let mut buffer = buffer_for(file.size);
        let (is_kept, mut filled) = (harvest.small_files && file.size < Harvest::SMALL_BYTES, 0);
        while let count @ 1.. = reader.read(&mut buffer[filled..])? {
            let chunk = &buffer[filled..][..count];
            // Its buffer is larger than a small file.
            filled += if is_kept { count } else { 0 };
            head.extend(chunk.iter().take(4 - head.len()));
            match &mut md5 {
                None => sha256.update(chunk),
                Some(md5) => sha256.update_with(md5, chunk),
            }
            spooled.take_if(|file| file.write_all(chunk).is_err());
            show(chunk);
        }
        let crc = reader.crc();
        Ok(Self {
            file: File {
                crc: Some(crc),
                ..file.clone()
            },
            crc,
            sha256: sha256.digest(),
            md5: md5.map(|md5| md5.finalize().into()),
            magic: std::array::from_fn(|index| head.get(index).copied().unwrap_or(0)),
            splice: reader
                .into_splice()
                .filter(|_| file.size >= Harvest::SMALL_BYTES)
                .map(Box::new),
            kept: is_kept.then(|| buffer[..filled].into()),
            spooled: spooled.map(|file| Spooled(Some(file).into()).into()),
        })
    }

    pub(crate) fn sha256_in_hex(&self) -> String {
        // `hex::encode` goes character by character, which shows with thousands of files.
        let mut digits = [0; 64];
        hex::encode_to_slice(self.sha256, &mut digits).expect("two digits a byte");
        String::from_utf8_lossy(&digits).into_owned()
    }

    pub(crate) fn for_each_chunk(&self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        if let Some(content) = &self.kept {
            return take(content);
        }
        let mut buffer = buffer_for(self.file.size);
        let unread = |error| self.reread_error(error);
        let read_all = |reader: &mut dyn Read| {
            while let count @ 1.. = reader.read(&mut buffer).map_err(unread)? {
                take(&buffer[..count])?;
            }
            Ok(())
        };
        self.file
            .lend(&mut Opener::default(), read_all)
            .map_err(unread)?
    }

    pub(crate) fn reread_error(&self, source: io::Error) -> Error {
        use io::ErrorKind::{InvalidData, NotFound, UnexpectedEof};
        let path = self.file.origin().to_owned();
        match source.kind() {
            InvalidData | NotFound | UnexpectedEof => Error::InputChanged { path },
            _ => Error::Io {
                action: "read",
                path,
                source,
            },
        }
    }
}

/// `None` if the file cannot be read whole.
pub(crate) fn sha256_if_sound(file: &File) -> Option<[u8; 32]> {
    Some(Scanned::read_alone(file, Digests::Sha256).ok()?.sha256)
}

/// The SHA-256 of a file on disk, in hexadecimal.
pub(crate) fn sha256_of(path: &Path) -> Result<String> {
    let whole = Extent {
        path: path.into(),
        range: 0..u64::MAX,
    };
    let mut file = whole.open().cannot("read", path)?;
    let mut buffer = buffer_for(BUFFER_BYTES);
    let mut sha256 = Sha256::new();
    while let count @ 1.. = file.read(&mut buffer).cannot("read", path)? {
        sha256.update(&buffer[..count]);
    }
    Ok(hex::encode(sha256.digest()))
}
