//! The container of the old format: pages with checksums, which hold folders and their values.

use std::collections::BTreeMap;

use zlib_rs::crc32::crc32;

use super::Cause;
use super::cursor::Cursor;
use crate::base::limits;
use crate::diagnostic::Meter;
use crate::extension::binary::Order;
use crate::extension::native::terminated;

const INDEX_PAGE: u64 = 0x5819_0322;
const ENTRY_PAGE: u64 = 0x6219_0120;
const DATA_PAGE: u64 = 0x9419_0310;
const LINK_PAGE: u64 = 0x8919_1107;
const HEADER_BYTES: u64 = 24;
const VALUE: &[u8] = b"$VL_value";

pub(super) struct Store<'a> {
    file: Cursor<'a>,
    page_size: u64,
    /// The page of each entry, by the checksums of its folder's path and of its name.
    index: BTreeMap<(u32, u32), u64>,
    pub meter: Meter<'a>,
}

impl<'a> Store<'a> {
    pub(crate) fn open(bytes: &'a [u8], meter: Meter<'a>) -> Result<Self, Cause> {
        let file = Cursor::new(bytes, Order::Little);
        // The file's header is there twice.
        let header = |offset| guarded(file.at(offset)?, 32);
        let page_size = header(0).or_else(|_| header(32))?.at(12)?.number(2)?;
        if page_size < 512 {
            return Err(Cause::BadValue);
        }
        let mut store = Self {
            file,
            page_size,
            index: BTreeMap::new(),
            meter,
        };
        store.read_index(page_size, 0)?;
        Ok(store)
    }

    fn page(&mut self, address: u64, kind: u64) -> Result<Cursor<'a>, Cause> {
        self.meter.work(self.page_size as usize)?;
        let bytes = self.file.at(address)?.take(self.page_size)?;
        let page = guarded(Cursor::new(bytes, Order::Little), HEADER_BYTES)?;
        let is_meant = page.at(0)?.number(4)? == kind && page.at(8)?.number(4)? == address;
        is_meant.then_some(page).ok_or(Cause::BadValue)
    }

    /// Of a page that is a table.
    fn table(&self, page: Cursor<'a>) -> Result<Cursor<'a>, Cause> {
        guarded(page.at(HEADER_BYTES)?, self.page_size - HEADER_BYTES)
    }

    fn read_index(&mut self, address: u64, depth: usize) -> Result<(), Cause> {
        if depth > limits::CODE_DEPTH {
            return Err(Cause::BadValue);
        }
        let page = self.page(address, INDEX_PAGE)?;
        let used = page.at(14)?.number(2)?;
        let mut table = self.table(page)?;
        let is_leaf = table.number(4)? == 0;
        table.take(4)?;
        for _ in 0..used.saturating_sub(HEADER_BYTES + 8) / 16 {
            let (name, folder) = (table.number(4)? as u32, table.number(4)? as u32);
            let link = table.number(4)?;
            table.take(4)?;
            match is_leaf {
                true => _ = self.index.insert((folder, name), link),
                false => self.read_index(link, depth + 1)?,
            }
        }
        Ok(())
    }

    /// The pages of all in a folder but its value.
    fn entries(&self, path: &str) -> impl Iterator<Item = u64> {
        let (folder, value) = (crc32(0, path.as_bytes()), crc32(0, VALUE));
        let all = self.index.range((folder, 0)..=(folder, u32::MAX));
        all.filter_map(move |(&(_, name), &address)| (name != value).then_some(address))
    }

    pub(crate) fn has_members(&self, path: &str) -> bool {
        self.entries(path).next().is_some()
    }

    /// The names of the folders in one whose path is such as `/UCR/org/`.
    pub(crate) fn folders(&mut self, path: &str) -> Result<Vec<String>, Cause> {
        const FOLDER: u64 = 0x2000_0000;
        let mut names = Vec::new();
        for address in Vec::from_iter(self.entries(path)) {
            let page = self.page(address, ENTRY_PAGE)?;
            let mut label = guarded(page.at(HEADER_BYTES)?, 276)?.at(16)?;
            if label.number(4)? & FOLDER != 0 {
                let name = terminated(label.take(256)?).ok_or(Cause::BadName)?;
                names.push(String::from_utf8_lossy(name).into_owned());
            }
        }
        names.sort_unstable();
        Ok(names)
    }

    /// A folder's value begins in its entry's page, and goes on in those that the entry links to.
    pub(crate) fn value(&mut self, path: &str) -> Result<Option<Vec<u8>>, Cause> {
        let key = (crc32(0, path.as_bytes()), crc32(0, VALUE));
        let Some(&address) = self.index.get(&key) else {
            return Ok(None);
        };
        let entry = guarded(self.page(address, ENTRY_PAGE)?.at(300)?, 116)?;
        let length = entry.at(112)?.number(4)? as usize;
        let mut content = entry.at(116)?.rest().to_vec();
        let mut links = Cursor::new(entry.at(8)?.take(16 * 4)?, Order::Little);
        let mut tables = Cursor::new(entry.at(72)?.take(8 * 4)?, Order::Little);
        while content.len() < length {
            if links.rest().is_empty() {
                let too_long = |_| {
                    self.meter
                        .skip("a definition has more than 8 tables of pages")
                };
                let next = tables.number(4).map_err(too_long)?;
                let page = self.page(next, LINK_PAGE)?;
                links = self.table(page)?.at(8)?;
            }
            let page = self.page(links.number(4)?, DATA_PAGE)?;
            content.extend(page.at(HEADER_BYTES)?.rest());
            self.meter.fits(2 * content.len())?;
        }
        content.truncate(length);
        Ok(Some(content))
    }
}

/// Checks a block whose second number is the checksum of all its other bytes.
fn guarded(block: Cursor, size: u64) -> Result<Cursor, Cause> {
    let mut rest = block;
    let (first, checksum) = (rest.take(4)?, rest.number(4)?);
    let is_whole = u64::from(crc32(crc32(0, first), rest.take(size - 8)?)) == checksum;
    is_whole.then_some(block).ok_or(Cause::Checksum)
}
