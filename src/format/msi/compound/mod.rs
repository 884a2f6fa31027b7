//! A compound file, version 4: the container of an installer's streams.
//!
//! Each stream is appended in one run of sectors, and the tables that find them follow last. The
//! `cfb` crate wants a file that it can also read and seek in, which an `Output` is not.

mod directory;
#[cfg(test)]
mod tests;

use uuid::Uuid;

use crate::base::error::{Error, Result};
use crate::base::shown::Shown;
use crate::disk::output::Output;
use crate::source::Sha256;
use directory::{Entry, directory};

const SECTOR: usize = 4096;
const MINI_SECTOR: usize = 64;
/// A shorter stream lies in the mini stream.
const CUTOFF: u64 = 4096;
const LINKS_PER_SECTOR: usize = SECTOR / 4;
/// How many sectors of links the header lists. One more sector lists the rest.
const LISTED_IN_HEADER: usize = 109;
/// The Windows Installer opens no larger file.
const MOST_BYTES: u64 = 2047 << 20;

const FREE: u32 = u32::MAX;
const END: u32 = FREE - 1;
const HOLDS_LINKS: u32 = FREE - 2;
const HOLDS_LIST: u32 = FREE - 3;

pub struct Compound<'a> {
    out: &'a mut Output,
    /// For each sector, the one that follows it.
    links: Vec<u32>,
    mini_links: Vec<u32>,
    mini_stream: Vec<u8>,
    entries: Vec<Entry>,
    digest: Sha256,
}

/// A stream that is being written. It is held back until it is too long for the mini stream.
pub struct Stream<'a> {
    out: &'a mut Output,
    digest: &'a mut Sha256,
    held: Vec<u8>,
    start: u64,
    pub len: u64,
}

impl Stream<'_> {
    pub fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.digest.update(bytes);
        self.len += bytes.len() as u64;
        if self.start + self.len > MOST_BYTES {
            let message = format!("{} would have over 2 GB", self.out.path.shown());
            let help = "build several installers, each with its own `name`";
            return Err(Error::usage(message, help));
        }
        if self.len < CUTOFF {
            self.held.extend(bytes);
            return Ok(());
        }
        self.out.put(&std::mem::take(&mut self.held))?;
        self.out.put(bytes)
    }

    pub fn overwrite(&mut self, position: usize, bytes: &[u8]) -> Result<()> {
        if self.len < CUTOFF {
            self.held[position..][..bytes.len()].copy_from_slice(bytes);
            return Ok(());
        }
        self.out.overwrite(self.start + position as u64, bytes)
    }
}

impl<'a> Compound<'a> {
    pub fn begin(out: &'a mut Output) -> Result<Self> {
        out.put(&[0; SECTOR])?;
        Ok(Self {
            out,
            links: Vec::new(),
            mini_links: Vec::new(),
            mini_stream: Vec::new(),
            entries: Vec::new(),
            digest: Sha256::new(),
        })
    }

    pub fn stream(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut Stream) -> Result<()>,
    ) -> Result<()> {
        let mut stream = Stream {
            start: self.out.len,
            out: self.out,
            digest: &mut self.digest,
            held: Vec::new(),
            len: 0,
        };
        write(&mut stream)?;
        let Stream { held, len, .. } = stream;
        let first_sector = if len < CUTOFF {
            self.mini_stream.extend(held);
            let count = self.mini_stream.len().div_ceil(MINI_SECTOR);
            self.mini_stream.resize(count * MINI_SECTOR, 0);
            chain_up_to(&mut self.mini_links, count)
        } else {
            self.end_run()?
        };
        self.entries.push(Entry {
            name: name.encode_utf16().collect(),
            first_sector,
            len,
        });
        Ok(())
    }

    /// Of all streams so far.
    pub fn digest(&self) -> [u8; 32] {
        self.digest.digest()
    }

    /// `class` says what kind of document the file is.
    pub fn finish(mut self, class: Uuid) -> Result<()> {
        let mini_stream = std::mem::take(&mut self.mini_stream);
        let root = Entry {
            name: "Root Entry".encode_utf16().collect(),
            first_sector: self.run(&mini_stream)?,
            len: mini_stream.len() as u64,
        };
        let mini_links = sectors_of(&self.mini_links);
        let first_of_mini_links = self.run(&mini_links)?;
        let directory = directory(&root, class, &mut self.entries);
        let first_of_directory = self.run(&directory)?;

        // The sectors of links need links too, and so may the one that lists them.
        let first_of_links = self.links.len();
        let count = (first_of_links + 1).div_ceil(LINKS_PER_SECTOR - 1);
        let mut list = Vec::from_iter((first_of_links as u32..).take(count));
        let rest_of_list = (count > LISTED_IN_HEADER).then(|| list.split_off(LISTED_IN_HEADER));
        self.links.resize(first_of_links + count, HOLDS_LINKS);
        self.links.extend(rest_of_list.as_ref().map(|_| HOLDS_LIST));
        self.links.resize(count * LINKS_PER_SECTOR, FREE);
        self.out.put(&sectors_of(&self.links))?;
        let mut list_sector = [END, 0];
        if let Some(mut rest) = rest_of_list {
            rest.resize(LINKS_PER_SECTOR - 1, FREE);
            rest.push(END);
            self.out.put(&sectors_of(&rest))?;
            list_sector = [(first_of_links + count) as u32, 1];
        }
        list.resize(LISTED_IN_HEADER, FREE);

        let mut header = vec![0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1];
        header.extend([0; 16]);
        // The minor and major version, the byte order, and the sizes of sectors as powers of two.
        header.extend(
            [0x3e, 4, 0xfffe, 12, 6, 0, 0, 0]
                .map(u16::to_le_bytes)
                .as_flattened(),
        );
        let places = [
            (directory.len() / SECTOR) as u32,
            count as u32,
            first_of_directory,
            0,
            CUTOFF as u32,
            first_of_mini_links,
            (mini_links.len() / SECTOR) as u32,
        ];
        let words = places.into_iter().chain(list_sector).chain(list);
        header.extend(words.flat_map(u32::to_le_bytes));
        self.out.overwrite(0, &header)
    }

    fn run(&mut self, bytes: &[u8]) -> Result<u32> {
        self.out.put(bytes)?;
        self.end_run()
    }

    /// Makes a chain of what was written since the last run, and returns its first sector.
    fn end_run(&mut self) -> Result<u32> {
        let padding = self.out.len.next_multiple_of(SECTOR as u64) - self.out.len;
        self.out.put(&[0; SECTOR][..padding as usize])?;
        let after_header = (self.out.len / SECTOR as u64) as usize - 1;
        Ok(chain_up_to(&mut self.links, after_header))
    }
}

/// Links the sectors that `links` lacks to hold `count`, and returns the first of them.
fn chain_up_to(links: &mut Vec<u32>, count: usize) -> u32 {
    let first = links.len() as u32;
    if links.len() == count {
        return END;
    }
    links.extend((first + 1..count as u32).chain([END]));
    first
}

fn sectors_of(links: &[u32]) -> Vec<u8> {
    let mut bytes = Vec::from_iter(links.iter().flat_map(|link| link.to_le_bytes()));
    bytes.resize(bytes.len().next_multiple_of(SECTOR), 0xff);
    bytes
}
