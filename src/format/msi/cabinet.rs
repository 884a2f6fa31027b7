//! Cabinets, which hold the files' content. Each has one folder: one run of compressed blocks.

use jiff::Timestamp;
use jiff::tz::Offset;

use super::compound::Stream;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::format::compress::mszip;
use crate::source::Scanned;

const MOST_FILES: usize = u16::MAX as usize;
/// A folder has at most 65,535 blocks, and a cabinet 2 GiB even if nothing in it shrinks.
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

impl Cabinet<'_> {
    pub(crate) fn write(&self, time: u32, progress: &Progress, out: &mut Stream) -> Result<()> {
        const PLACE_OF_SIZE: u64 = 8;
        out.put(&self.front(time))?;
        let files = self.members.iter().map(|member| member.content);
        mszip::compress(files, progress, |block| {
            let sizes = [block.bytes.len() as u16, block.unpacked_len].map(u16::to_le_bytes);
            let sum = checksum(&block.bytes) ^ checksum(sizes.as_flattened());
            out.put(&[&sum.to_le_bytes(), sizes.as_flattened(), &block.bytes].concat())
        })?;
        out.overwrite(PLACE_OF_SIZE, &(out.len() as u32).to_le_bytes())
    }

    /// The header, the folder and the list of files.
    fn front(&self, time: u32) -> Vec<u8> {
        const PLACE_OF_LIST: u32 = 44;
        const VERSION: u16 = 0x0103;
        const MSZIP: u16 = 1;
        const ARCHIVE_BIT: u16 = 0x20;
        let [date, time] = dos_time(time);
        let (mut list, mut position) = (Vec::new(), 0);
        for Member { id, content } in &self.members {
            let size = content.file.size as u32;
            list.extend([size, position].map(u32::to_le_bytes).as_flattened());
            list.extend(
                [0, date, time, ARCHIVE_BIT]
                    .map(u16::to_le_bytes)
                    .as_flattened(),
            );
            list.extend(id.bytes().chain([0]));
            position += size;
        }
        let files = self.members.len() as u16;
        let blocks = self.bytes.div_ceil(mszip::BLOCK_BYTES as u64) as u16;
        [
            b"MSCF",
            [0, 0, 0, PLACE_OF_LIST, 0]
                .map(u32::to_le_bytes)
                .as_flattened(),
            // One folder, no flags, and no set of cabinets to belong to.
            [VERSION, 1, files, 0, 0, 0]
                .map(u16::to_le_bytes)
                .as_flattened(),
            &(PLACE_OF_LIST + list.len() as u32).to_le_bytes(),
            [blocks, MSZIP].map(u16::to_le_bytes).as_flattened(),
            &list,
        ]
        .concat()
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
    let moment = Timestamp::from_second(seconds.max(FIRST).into()).unwrap_or_default();
    let it = Offset::UTC.to_datetime(moment);
    [
        (it.year() as u16 - 1980) << 9 | (it.month() as u16) << 5 | it.day() as u16,
        (it.hour() as u16) << 11 | (it.minute() as u16) << 5 | (it.second() as u16 / 2),
    ]
}
