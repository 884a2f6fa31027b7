//! `pythonpath.zip`.

use rawzip::{CompressionMethod, ZipArchive};
use zlib_rs::{InflateConfig, ReturnCode};

use super::SOURCE_BYTES;
use crate::base::limits;

pub enum Unlisted {
    NotAZip,
    /// It is past a limit, or has an entry that cannot be read.
    Partly,
}

/// The path of each file, and its content if it is Python source. Each takes from the `budget`.
pub fn unpack(zip: &[u8], budget: &mut usize) -> Result<Vec<(String, Vec<u8>)>, Unlisted> {
    const COST_OF_AN_ENTRY: usize = 1 << 10;
    const RAW: InflateConfig = InflateConfig { window_bits: -15 };
    if zip.len() as u64 > limits::XML_BYTES {
        return Err(Unlisted::Partly);
    }
    let archive = ZipArchive::from_slice(zip).map_err(|_| Unlisted::NotAZip)?;
    let (mut records, mut files) = (archive.entries(), Vec::new());
    while let Some(record) = records.next_entry().map_err(|_| Unlisted::NotAZip)? {
        let path = String::from_utf8_lossy(record.file_path().as_bytes()).into_owned();
        let entry = archive
            .get_entry(record.wayfinder())
            .map_err(|_| Unlisted::Partly)?;
        let (data, size) = match path.ends_with(".py") {
            true => (entry.data(), record.uncompressed_size_hint()),
            false => (&[][..], 0),
        };
        let size = usize::try_from(size)
            .ok()
            .filter(|&size| size <= SOURCE_BYTES)
            .ok_or(Unlisted::Partly)?;
        let cost = COST_OF_AN_ENTRY + size.max(data.len());
        *budget = budget.checked_sub(cost).ok_or(Unlisted::Partly)?;
        let mut content = vec![0; size];
        match record.compression_method() {
            _ if size == 0 => {}
            CompressionMethod::STORE if data.len() == size => content.copy_from_slice(data),
            CompressionMethod::DEFLATE
                if zlib_rs::decompress_slice(&mut content, data, RAW).1 == ReturnCode::Ok => {}
            _ => return Err(Unlisted::Partly),
        }
        if !path.ends_with('/') {
            files.push((path, content));
        }
    }
    Ok(files)
}
