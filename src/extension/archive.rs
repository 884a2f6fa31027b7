//! A zip inside an extension, held in memory: a jar, a wheel or a `pythonpath.zip`.

use std::collections::BTreeMap;
use std::io::Read;
use std::ops::Range;

use rawzip::{CompressionMethod, ZipArchive};

use crate::diagnostic::{Meter, Skipped};
use crate::source::inflating;

pub(crate) struct Archive {
    bytes: Vec<u8>,
    entries: BTreeMap<String, Entry>,
    /// Whether other bytes, such as a launcher, come before the first entry.
    pub has_preamble: bool,
    /// Why some entry cannot be unpacked.
    pub unsupported: Option<&'static str>,
}

struct Entry {
    header: u64,
    data: Range<usize>,
    /// Unpacked, as the table of contents states it.
    size: usize,
    is_deflated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unopened {
    Damaged(&'static str),
    PastLimit,
}

impl From<Skipped> for Unopened {
    fn from(_: Skipped) -> Self {
        Self::PastLimit
    }
}

/// The memory and the work that listing an entry takes, besides its name.
const COST_OF_AN_ENTRY: usize = 160;

impl Archive {
    pub(crate) fn open(bytes: Vec<u8>, meter: Meter) -> Result<Self, Unopened> {
        let archive = ZipArchive::from_slice(&bytes)
            .map_err(|_| Unopened::Damaged("it has no table of contents, and may be cut short"))?;
        let (mut entries, mut unsupported, mut memory) = (BTreeMap::new(), None, bytes.len());
        for record in archive.entries() {
            let record = record.or(Err(Unopened::Damaged("its table of contents is damaged")))?;
            let name = String::from_utf8_lossy(record.file_path().as_bytes()).into_owned();
            memory += COST_OF_AN_ENTRY + name.len();
            meter.fits(memory)?;
            meter.work(COST_OF_AN_ENTRY + name.len())?;
            let method = record.compression_method();
            if record.flags().is_encrypted() {
                unsupported.get_or_insert("it is encrypted");
            } else if !matches!(
                method,
                CompressionMethod::STORE | CompressionMethod::DEFLATE
            ) {
                unsupported.get_or_insert("Java lacks its compression method");
            }
            // Java and Python mind a damaged entry only when they read that one.
            let (start, end) = archive
                .get_entry(record.wayfinder())
                .map_or((0, 0), |entry| entry.compressed_data_range());
            let entry = Entry {
                header: record.local_header_offset(),
                data: start as usize..end as usize,
                size: record.uncompressed_size_hint() as usize,
                is_deflated: method != CompressionMethod::STORE,
            };
            entries.insert(name, entry);
        }
        Ok(Self {
            has_preamble: !bytes.starts_with(b"PK"),
            bytes,
            entries,
            unsupported,
        })
    }

    /// Pays for keeping it. Only the entries with this ending can be read afterwards.
    pub(crate) fn hold(&mut self, ending: &str, meter: Meter) -> Result<(), Skipped> {
        let wanted = self
            .entries
            .iter()
            .filter(|(name, _)| name.ends_with(ending));
        let packed: usize = wanted.map(|(_, entry)| entry.data.len()).sum();
        // Most of a large archive is data.
        if packed < self.bytes.len() / 2 {
            let mut kept = Vec::with_capacity(packed);
            for (name, entry) in &mut self.entries {
                let start = kept.len();
                kept.extend(
                    self.bytes
                        .get(entry.data.clone())
                        .filter(|_| name.ends_with(ending))
                        .unwrap_or_default(),
                );
                entry.data = start..kept.len();
            }
            self.bytes = kept;
        }
        let listed: usize = self.names().map(|name| COST_OF_AN_ENTRY + name.len()).sum();
        meter.hold(listed + self.bytes.len())
    }

    /// Sorted, and with those of folders.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(String::as_str)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.entries.contains_key(name)
    }

    /// The bytes that an entry is said to unpack to.
    pub(crate) fn size(&self, name: &str) -> Option<usize> {
        Some(self.entries.get(name)?.size)
    }

    /// Where an entry lies in the file.
    pub(crate) fn offset(&self, name: &str) -> Option<u64> {
        Some(self.entries.get(name)?.header)
    }

    /// `None` if the entry is missing or damaged.
    pub(crate) fn read(&self, name: &str, meter: Meter) -> Result<Option<Vec<u8>>, Skipped> {
        let Some(entry) = self.entries.get(name) else {
            return Ok(None);
        };
        meter.fits(entry.size)?;
        // A deflate stream can be padded to any length, and entries can share one.
        meter.work(1024 + entry.size.max(entry.data.len()))?;
        let bytes = self.unpack(entry, usize::MAX, entry.size + 1);
        Ok(bytes.filter(|bytes| bytes.len() == entry.size))
    }

    /// The first few bytes of an entry.
    pub(crate) fn head(&self, name: &str) -> Option<Vec<u8>> {
        // Room for the tables of a deflate block, however long the stream is padded.
        self.unpack(self.entries.get(name)?, 1024, 8)
    }

    fn unpack(&self, entry: &Entry, most_packed: usize, most: usize) -> Option<Vec<u8>> {
        let packed = self.bytes.get(entry.data.clone())?;
        let mut packed = &packed[..packed.len().min(most_packed)];
        let mut bytes = Vec::with_capacity(most);
        let mut read = |content: &mut dyn Read| content.take(most as u64).read_to_end(&mut bytes);
        match entry.is_deflated && !packed.is_empty() {
            true => inflating(packed, read).ok()?,
            false => read(&mut packed).ok()?,
        };
        Some(bytes)
    }
}
