//! A jar, held in memory.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::io::Read;
use std::ops::Range;

use rawzip::{CompressionMethod, ZipArchive};

use super::class::Version;
use crate::base::limits;
use crate::source::{inflating, parent};

const MANIFEST: &str = "META-INF/MANIFEST.MF";
const VERSIONS: &str = "META-INF/versions/";
/// Bytes of a manifest or class file that are read.
pub const ENTRY_BYTES: usize = 4 << 20;

pub struct Jar {
    bytes: Vec<u8>,
    entries: BTreeMap<String, Entry>,
    /// The entries that a multi-release jar keeps for newer Javas, without their folder.
    versioned: HashSet<String>,
}

struct Entry {
    header: u64,
    data: Range<usize>,
    /// Unpacked, as the table of contents states it.
    size: u64,
    is_deflated: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unopened {
    Damaged(&'static str),
    PastLimit,
}

impl Jar {
    pub fn open(bytes: Vec<u8>) -> Result<Self, Unopened> {
        let entries = list(&bytes)?;
        let unversioned = |name: &String| {
            let (_release, rest) = name.strip_prefix(VERSIONS)?.split_once('/')?;
            Some(rest.to_owned())
        };
        Ok(Self {
            versioned: entries.keys().filter_map(unversioned).collect(),
            entries,
            bytes,
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(String::as_str)
    }

    pub fn has(&self, name: &str) -> bool {
        self.entries.contains_key(name)
    }

    pub fn has_versioned(&self, name: &str) -> bool {
        self.versioned.contains(name)
    }

    /// The bytes that an entry takes in the jar.
    pub fn packed_size(&self, name: &str) -> usize {
        self.entries.get(name).map_or(0, |entry| entry.data.len())
    }

    /// At most `ENTRY_BYTES`. `None` if the entry is missing or damaged.
    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        let entry = self.entries.get(name)?;
        unpack(entry, self.bytes.get(entry.data.clone())?, ENTRY_BYTES)
    }

    /// The bytes that an entry is said to unpack to.
    pub fn size(&self, name: &str) -> Option<u64> {
        Some(self.entries.get(name)?.size)
    }

    /// `None` unless the entry has its stated size, which the caller must have found acceptable.
    pub fn read_whole(&self, name: &str) -> Option<Vec<u8>> {
        let entry = self.entries.get(name)?;
        let size = usize::try_from(entry.size).ok()?;
        let packed = self.bytes.get(entry.data.clone())?;
        unpack(entry, packed, size.checked_add(1)?).filter(|bytes| bytes.len() == size)
    }

    pub fn manifest_name(&self) -> Option<&str> {
        self.names()
            .find(|name| name.eq_ignore_ascii_case(MANIFEST))
    }

    /// Whether other bytes, such as a launcher, come before the first entry.
    pub fn has_preamble(&self) -> bool {
        !self.bytes.starts_with(b"PK")
    }

    /// The entry in which a reader that goes through the jar from its start looks for the manifest.
    pub fn leading_entry(&self) -> Option<&str> {
        let entries = self.entries.iter();
        let (name, _) = entries
            .filter(|(name, _)| !name.eq_ignore_ascii_case("META-INF/"))
            .min_by_key(|(_, entry)| entry.header)?;
        Some(name)
    }

    pub fn packages(&self) -> BTreeSet<&str> {
        self.classes().map(|(name, _)| parent(name)).collect()
    }

    /// The Java that its newest class is for.
    pub fn release(&self) -> Option<u16> {
        // Room for the tables of a deflate block, however long the stream is padded.
        const PACKED_BYTES: usize = 1024;
        let release = |(_, entry): (_, &Entry)| {
            let packed = self.bytes.get(entry.data.clone())?;
            let head = unpack(entry, &packed[..packed.len().min(PACKED_BYTES)], 8)?;
            Some(Version::of(&head)?.release)
        };
        self.classes().filter_map(release).max()
    }

    /// Without those that an older Java passes over.
    fn classes(&self) -> impl Iterator<Item = (&String, &Entry)> {
        self.entries.iter().filter(|(name, _)| {
            name.ends_with(".class")
                && !name.starts_with("META-INF/")
                && !name.ends_with("module-info.class")
        })
    }
}

fn list(bytes: &[u8]) -> Result<BTreeMap<String, Entry>, Unopened> {
    let archive = ZipArchive::from_slice(bytes)
        .map_err(|_| Unopened::Damaged("it has no table of contents, and may be cut short"))?;
    let damaged = |_| Unopened::Damaged("its table of contents is damaged");
    let mut entries = BTreeMap::new();
    for (index, record) in archive.entries().enumerate() {
        if index == limits::ENTRIES {
            return Err(Unopened::PastLimit);
        }
        let record = record.map_err(damaged)?;
        let is_deflated = match record.compression_method() {
            _ if record.flags().is_encrypted() => Err(Unopened::Damaged("it is encrypted")),
            CompressionMethod::STORE => Ok(false),
            CompressionMethod::DEFLATE => Ok(true),
            _ => Err(Unopened::Damaged("Java lacks its compression method")),
        }?;
        // Java minds a damaged entry only when it reads that one.
        let (start, end) = archive
            .get_entry(record.wayfinder())
            .map_or((0, 0), |entry| entry.compressed_data_range());
        let entry = Entry {
            header: record.local_header_offset(),
            data: start as usize..end as usize,
            size: record.uncompressed_size_hint(),
            is_deflated,
        };
        let name = String::from_utf8_lossy(record.file_path().as_bytes());
        entries.insert(name.into_owned(), entry);
    }
    Ok(entries)
}

fn unpack(entry: &Entry, packed: &[u8], limit: usize) -> Option<Vec<u8>> {
    if !entry.is_deflated {
        return Some(packed[..packed.len().min(limit)].to_vec());
    }
    let mut bytes = Vec::new();
    let read = |content: &mut dyn Read| content.take(limit as u64).read_to_end(&mut bytes);
    inflating(packed, read).ok()?;
    Some(bytes)
}
