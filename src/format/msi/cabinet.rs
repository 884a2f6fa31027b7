//! Cabinets, which hold the files' content. A folder in one is a run of compressed blocks:
//! each spliced file has its own, and the files between two of those share one.

use chrono::{DateTime, Datelike, Timelike};
use rayon::prelude::*;

use super::compound::Stream;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::format::compress::mszip::{self, Run, Spliced};
use crate::source::Scanned;

const MOST_FILES: usize = u16::MAX as usize;
/// A folder has at most 65,535 blocks, and a cabinet 2 GiB even if nothing in it shrinks. A spliced
/// file has 64 KiB or more, so this also keeps a cabinet below its 65,533 folders.
pub(crate) const MOST_BYTES: u64 = 2000 << 20;

/// A file, under its key in the table of files.
pub(crate) struct Member<'a> {
    pub id: &'a str,
    pub content: &'a Scanned,
}

#[derive(Default)]
pub(crate) struct Cabinet<'a> {
    pub members: Vec<Member<'a>>,
    bytes: u64,
}

pub(crate) fn name(index: usize) -> String {
    format!("files{}.cab", index + 1)
}

/// As few cabinets as hold the files in this order.
pub(crate) fn fill<'a>(members: Vec<Member<'a>>) -> Vec<Cabinet<'a>> {
    let mut cabinets: Vec<Cabinet> = Vec::new();
    for member in members {
        let size = member.content.file.size;
        let cabinet = match cabinets.last_mut() {
            Some(last) if last.members.len() < MOST_FILES && last.bytes + size <= MOST_BYTES => {
                last
            }
            _ => cabinets.push_mut(Cabinet::default()),
        };
        cabinet.bytes += size;
        cabinet.members.push(member);
    }
    cabinets
}

#[derive(Clone, Default)]
struct Folder {
    /// The place of its first block in the cabinet.
    start: u32,
    blocks: u16,
}

/// Where a file lies.
struct Place {
    folder: u16,
    position: u32,
}

impl<'a> Cabinet<'a> {
    pub(crate) fn write(&self, time: u32, progress: &Progress, out: &mut Stream) -> Result<()> {
        let (runs, places) = self.folders()?;
        let mut folders = vec![Folder::default(); runs.len()];
        out.put(&self.header(0, &folders))?;
        out.put(&self.list(&places, time))?;
        let mut size = out.len() as u32;
        folders[0].start = size;
        mszip::compress(&runs, progress, |index, block| {
            let sizes = [block.bytes.len() as u16, block.unpacked_len].map(u16::to_le_bytes);
            let sum = checksum(&block.bytes) ^ checksum(sizes.as_flattened());
            let bytes = [&sum.to_le_bytes(), sizes.as_flattened(), &block.bytes].concat();
            out.put(&bytes)?;
            let folder = &mut folders[index];
            if folder.blocks == 0 {
                folder.start = size;
            }
            folder.blocks += 1;
            size += bytes.len() as u32;
            Ok(())
        })?;
        out.overwrite(0, &self.header(size, &folders))
    }

    /// An empty file begins no folder, which would have no blocks.
    fn folders(&self) -> Result<(Vec<Run<'a>>, Vec<Place>)> {
        let spliced = (self.members.par_iter())
            .map(|member| Spliced::of(member.content))
            .collect::<Result<Vec<_>>>()?;
        let (mut runs, mut places, mut position) = (Vec::new(), Vec::new(), 0);
        for (Member { content, .. }, spliced) in self.members.iter().zip(spliced) {
            match (spliced, runs.last_mut()) {
                (None, Some(Run::Fresh(files))) => files.push(*content),
                _ if content.file.size == 0 => {}
                _ => {
                    runs.push(spliced.map_or_else(|| Run::Fresh(vec![content]), Run::Spliced));
                    position = 0;
                }
            }
            let folder = runs.len().saturating_sub(1) as u16;
            places.push(Place { folder, position });
            position += content.file.size as u32;
        }
        if runs.is_empty() {
            runs.push(Run::Fresh(Vec::new()));
        }
        Ok((runs, places))
    }

    fn header(&self, size: u32, folders: &[Folder]) -> Vec<u8> {
        const VERSION: u16 = 0x0103;
        const MSZIP: u16 = 1;
        let place_of_list = 36 + 8 * folders.len() as u32;
        let mut bytes = b"MSCF".to_vec();
        bytes.extend(
            [0, size, 0, place_of_list, 0]
                .map(u32::to_le_bytes)
                .as_flattened(),
        );
        // No flags, and no set of cabinets to belong to.
        let counts = [
            VERSION,
            folders.len() as u16,
            self.members.len() as u16,
            0,
            0,
            0,
        ];
        bytes.extend(counts.map(u16::to_le_bytes).as_flattened());
        for folder in folders {
            bytes.extend(folder.start.to_le_bytes());
            bytes.extend([folder.blocks, MSZIP].map(u16::to_le_bytes).as_flattened());
        }
        bytes
    }

    fn list(&self, places: &[Place], time: u32) -> Vec<u8> {
        const ARCHIVE_BIT: u16 = 0x20;
        let ([date, time], mut list) = (dos_time(time), Vec::new());
        for (Member { id, content }, place) in self.members.iter().zip(places) {
            let extent = [content.file.size as u32, place.position];
            list.extend(extent.map(u32::to_le_bytes).as_flattened());
            let details = [place.folder, date, time, ARCHIVE_BIT];
            list.extend(details.map(u16::to_le_bytes).as_flattened());
            list.extend(id.bytes().chain([0]));
        }
        list
    }
}

fn checksum(bytes: &[u8]) -> u32 {
    let (words, rest) = bytes.as_chunks();
    let last = rest
        .iter()
        .fold(0, |word, &byte| word << 8 | u32::from(byte));
    words
        .iter()
        .fold(last, |sum, &word| sum ^ u32::from_le_bytes(word))
}

/// The date and the time of day. They begin in 1980.
fn dos_time(seconds: u32) -> [u16; 2] {
    const FIRST: u32 = 315_532_800;
    let it = DateTime::from_timestamp_secs(seconds.max(FIRST).into()).unwrap_or_default();
    [
        (it.year() as u16 - 1980) << 9 | (it.month() as u16) << 5 | it.day() as u16,
        (it.hour() as u16) << 11 | (it.minute() as u16) << 5 | (it.second() as u16 / 2),
    ]
}
