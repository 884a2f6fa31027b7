//! What is unusual about a zip that can still be read without doubt.

use std::collections::HashSet;
use std::mem::discriminant;
use std::ops::Range;

use rawzip::extra_fields::{ExtraFieldId, ExtraFields};
use rawzip::{ReaderAt, ZipArchive, ZipFileHeaderRecord as Record, ZipLocalFileHeader as Local};

use super::read_ahead::ReadAhead;

/// Each but the first two holds the name of an entry.
#[derive(Clone, Debug)]
pub(crate) enum Quirk {
    Zip64,
    /// Bytes that are part of no entry, from this offset on.
    StrayBytes(u64),
    Character(String, char),
    /// Its name begins with `/`, or has a part `.`.
    IdlePart(String),
    /// An extra field gives it another name than its header does.
    TwoNames(String),
    HeadersDiffer(String),
    Repeated(String),
}

/// In the name of an entry.
pub(crate) fn office_refuses_in_zip(&character: &char) -> bool {
    !(' '..='\u{ffff}').contains(&character) || "\\?<>\"|:".contains(character)
}

/// Follows the listing of a zip, and keeps the first quirk of each kind.
pub(super) struct Watcher<'a> {
    archive: &'a ZipArchive<ReadAhead>,
    found: Vec<Quirk>,
    names: HashSet<String>,
    occupied: Vec<Range<u64>>,
}

impl<'a> Watcher<'a> {
    pub(crate) fn new(archive: &'a ZipArchive<ReadAhead>) -> Self {
        Self {
            archive,
            found: Vec::new(),
            names: HashSet::new(),
            occupied: Vec::new(),
        }
    }

    fn note(&mut self, quirk: Quirk) {
        let is_alike = |known| discriminant(known) == discriminant(&quirk);
        if !self.found.iter().any(is_alike) {
            self.found.push(quirk);
        }
    }

    fn bytes_at<const COUNT: usize>(&self, offset: u64) -> Option<[u8; COUNT]> {
        let mut bytes = [0; COUNT];
        let read = self.archive.get_ref().read_exact_at(&mut bytes, offset);
        read.ok().map(|()| bytes)
    }

    pub(crate) fn see_name(&mut self, record: &Record, name: &str) {
        if let Some(character) = name.chars().find(office_refuses_in_zip) {
            self.note(Quirk::Character(name.to_owned(), character));
        }
        if name.starts_with('/') || name.split('/').any(|part| part == ".") {
            self.note(Quirk::IdlePart(name.to_owned()));
        }
        let written = String::from_utf8_lossy(record.file_path().as_bytes());
        let second_name = field(record.extra_fields(), ExtraFieldId::INFO_ZIP_UNICODE_PATH);
        // A version and a checksum come before that name.
        if second_name.is_some_and(|field| field.get(5..) != Some(written.as_bytes())) {
            self.note(Quirk::TwoNames(name.to_owned()));
        }
        if !is_dos_folder(record) && !self.names.insert(name.to_owned()) {
            self.note(Quirk::Repeated(name.to_owned()));
        }
    }

    pub(crate) fn see_headers(
        &mut self,
        record: &Record,
        local: &Local,
        name: &str,
        end_of_data: u64,
    ) {
        let central = [
            record.crc32().into(),
            record.compressed_size_hint(),
            record.uncompressed_size_hint(),
        ];
        let ahead = [
            local.crc32().into(),
            local.compressed_size_hint(),
            local.uncompressed_size_hint(),
        ];
        let has_descriptor = local.flags().has_data_descriptor();
        let (behind, length) = match has_descriptor {
            true => self.descriptor(local, end_of_data).unwrap_or_default(),
            false => (central, 0),
        };
        // A writer that streams leaves zeros ahead of the data.
        let differs = |(ahead, central): (u64, u64)| ahead != 0 && ahead != central;
        if ahead.into_iter().zip(central).any(differs)
            || behind != central
            || has_descriptor != record.flags().has_data_descriptor()
            || local.file_path().as_bytes() != record.file_path().as_bytes()
        {
            self.note(Quirk::HeadersDiffer(name.to_owned()));
        }
        self.occupied
            .push(record.local_header_offset()..end_of_data + length);
        if self.needs_zip64(record) {
            self.note(Quirk::Zip64);
        }
    }

    /// The checksum and the two sizes that follow an entry's data, and how many bytes they take.
    fn descriptor(&self, local: &Local, offset: u64) -> Option<([u64; 3], u64)> {
        let bytes: [u8; 24] = self.bytes_at(offset)?;
        let mut rest = bytes.strip_prefix(b"PK\x07\x08").unwrap_or(&bytes);
        let width = field(local.extra_fields(), ExtraFieldId::ZIP64).map_or(4, |_| 8);
        let numbers = [4, width, width].map(|width| {
            let digits = rest.split_off(..width).unwrap_or_default().iter();
            digits.rfold(0, |number, &byte| number << 8 | u64::from(byte))
        });
        Some((numbers, (bytes.len() - rest.len()) as u64))
    }

    /// Whether a size or the offset is only in the zip64 field, which some writers add needlessly.
    fn needs_zip64(&self, record: &Record) -> bool {
        const SIZES_AND_OFFSET: [u64; 3] = [20, 24, 42];
        let is_elsewhere =
            |place| self.bytes_at(record.central_directory_offset() + place) == Some([0xff; 4]);
        field(record.extra_fields(), ExtraFieldId::ZIP64).is_some()
            && SIZES_AND_OFFSET.into_iter().any(is_elsewhere)
    }

    pub(crate) fn finish(mut self) -> Vec<Quirk> {
        const LOCATOR_BYTES: u64 = 20;
        let locator = self.archive.eocd_offset().checked_sub(LOCATOR_BYTES);
        if locator.and_then(|offset| self.bytes_at(offset)) == Some(*b"PK\x06\x07") {
            self.note(Quirk::Zip64);
        }
        let directory = self.archive.directory_offset();
        self.occupied.extend([0..0, directory..directory]);
        self.occupied.sort_by_key(|range| (range.start, range.end));
        if let Some([before, _]) = (self.occupied.array_windows()).find(|[a, b]| a.end < b.start) {
            self.note(Quirk::StrayBytes(before.end));
        }
        self.found
    }
}

fn field(mut fields: ExtraFields<'_>, wanted: ExtraFieldId) -> Option<&[u8]> {
    Some(fields.find(|(id, _)| *id == wanted)?.1)
}

/// The office passes over such an entry before it looks for repeats.
fn is_dos_folder(record: &Record) -> bool {
    const DIRECTORY: u32 = 0x10;
    record.version_made_by().creator_system() == rawzip::CreatorSystem::FAT
        && record.external_attributes() & DIRECTORY != 0
        && record.uncompressed_size_hint() == 0
}
