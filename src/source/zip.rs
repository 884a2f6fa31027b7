//! Lists a zip file.

use std::fs;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use rawzip::extra_fields::ExtraFieldId;
use rawzip::time::ZipDateTimeKind;
use rawzip::{
    CompressionMethod, ZipArchive, ZipFileHeaderRecord as Record, ZipLocalFileHeader, ZipLocator,
};

use super::fault::{DAMAGED_ARCHIVE, UNSUPPORTED_ARCHIVE};
use super::file::Content;
use super::quirks::Watcher;
use super::read_ahead::ReadAhead;
use super::tree::Builder;
use super::{Entry, Extent, Fault, File, Listing, sniff};
use crate::base::error::{IoContext, Result};
use crate::base::limits;

/// Room for a header with the longest name, extra field and comment that a zip can hold.
const HEADER_BYTES: usize = 256 << 10;

/// Why listing ended early.
enum Stop {
    Fault(Fault),
    System(io::Error),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<rawzip::Error> for Stop {
    fn from(error: rawzip::Error) -> Self {
        match error.kind() {
            rawzip::ErrorKind::IO(cause) if let Some(code) = cause.raw_os_error() => {
                match io::Error::from_raw_os_error(code) {
                    // An offset beyond what a file can have is the zip's fault.
                    cause if cause.kind() == io::ErrorKind::InvalidInput => {}
                    cause => return Self::System(cause),
                }
            }
            _ => {}
        }
        let message = format!("the zip's table of contents is damaged ({error})");
        DAMAGED_ARCHIVE.because(message).into()
    }
}

pub(crate) fn open(path: &Path) -> Result<Listing> {
    let mut file = fs::File::open(path).cannot("read", path)?;
    let mut head = Vec::new();
    let read = file.by_ref().take(1024).read_to_end(&mut head);
    read.cannot("read", path)?;
    let mut buffer = vec![0; HEADER_BYTES];
    let size = file.metadata().cannot("read", path)?.len();
    let Ok(archive) = ZipLocator::new().locate_in_reader(ReadAhead::new(file), &mut buffer, size)
    else {
        return Ok(sniff::identify(&head).into());
    };
    match list(&archive, path.into(), &mut buffer) {
        Ok(listing) => Ok(listing),
        Err(Stop::Fault(fault)) => Ok(fault.into()),
        Err(Stop::System(error)) => Err(error).cannot("read", path),
    }
}

fn list(
    archive: &ZipArchive<ReadAhead>,
    path: Arc<Path>,
    buffer: &mut [u8],
) -> Result<Listing, Stop> {
    let mut builder = Builder::default();
    let mut watcher = Watcher::new(archive);
    let mut occupied: Vec<(Range<u64>, String)> = Vec::new();
    let mut local_buffer = vec![0; HEADER_BYTES];
    let mut records = archive.entries(buffer);
    while let Some(record) = records.next_entry()? {
        let name = name_of(&record);
        let (local, range) = locate(archive, &record, &name, &mut local_buffer)?;
        watcher.see_name(&record, &name);
        watcher.see_headers(&record, &local, &name, range.end);
        let extent = Extent {
            path: Arc::clone(&path),
            range: range.clone(),
        };
        builder.add(&name, entry_of(&record, &name, extent)?)?;
        occupied.push((record.local_header_offset()..range.end, name));
    }
    // Without zip64 the count has 16 bits, and some writers let it wrap.
    if occupied.len() as u16 != archive.entries_hint() as u16 {
        let (listed, stated) = (occupied.len(), archive.entries_hint());
        let message = format!("the zip lists {listed} entries, and says that it has {stated}");
        return Err(DAMAGED_ARCHIVE.because(message).into());
    }
    occupied.sort_by_key(|(range, _)| range.start);
    match occupied.array_windows().find(|[a, b]| a.0.end > b.0.start) {
        Some([(_, first), (_, second)]) => {
            let message = format!("the entries `{first}` and `{second}` overlap");
            Err(DAMAGED_ARCHIVE.in_entry(second, message).into())
        }
        None => Ok(Listing {
            quirks: watcher.finish(),
            ..builder.finish()
        }),
    }
}

/// The entry's local header, and where its data lies. The two headers must agree, or other tools
/// would see other files.
fn locate<'a>(
    archive: &ZipArchive<ReadAhead>,
    record: &Record,
    name: &str,
    buffer: &'a mut [u8],
) -> Result<(ZipLocalFileHeader<'a>, Range<u64>), Fault> {
    let damaged =
        |cause| DAMAGED_ARCHIVE.in_entry(name, format!("the entry `{name}` is damaged: {cause}"));
    let missing = |_| damaged("its header is missing");
    let end_of_data = archive.directory_offset();
    if record
        .local_header_offset()
        .max(record.compressed_size_hint())
        > end_of_data
    {
        return Err(damaged("it lies beyond the end of the zip"));
    }
    let entry = archive.get_entry(record.wayfinder()).map_err(missing)?;
    let local = entry.local_header(buffer).map_err(missing)?;
    let (start, end) = entry.compressed_data_range();
    let slashed = |name: &[u8]| String::from_utf8_lossy(name).replace('\\', "/");
    let (local_name, central_name) = (local.file_path(), record.file_path());
    if end > end_of_data {
        Err(damaged("it lies beyond the end of the zip"))
    } else if local.compression_method() != record.compression_method()
        || slashed(local_name.as_bytes()) != slashed(central_name.as_bytes())
    {
        Err(damaged("its two headers disagree, or it overlaps another"))
    } else {
        Ok((local, start..end))
    }
}

fn entry_of(record: &Record, name: &str, extent: Extent) -> Result<Entry, Fault> {
    const TYPE: u32 = 0o170000;
    const LINK: u32 = 0o120000;
    const FOLDER: u32 = 0o040000;
    let mode = record.mode().value();
    let size = record.uncompressed_size_hint();
    if name.ends_with(['/', '\\']) || (mode & TYPE == FOLDER && size == 0) {
        return Ok(Entry::Folder);
    }
    if record.flags().is_encrypted() {
        return Err(UNSUPPORTED_ARCHIVE.in_entry(name, "the zip is encrypted with a password"));
    }
    let content = match record.compression_method() {
        CompressionMethod::STORE => Content::Plain(extent),
        CompressionMethod::DEFLATE => Content::Deflated(extent),
        other => {
            let message = format!("the zip uses the compression method {other}");
            return Err(UNSUPPORTED_ARCHIVE.in_entry(name, message));
        }
    };
    let file = File {
        size,
        modified: seconds_since_1970(record.last_modified()),
        x_bit: Some(mode & 0o100 != 0),
        crc: Some(record.crc32()),
        content,
    };
    if mode & TYPE != LINK {
        return Ok(Entry::File(file));
    }
    match file.head(limits::PATH_BYTES as u64) {
        Ok(target) => Ok(Entry::Link(String::from_utf8_lossy(&target).into_owned())),
        Err(error) => {
            Err(DAMAGED_ARCHIVE.in_entry(name, format!("the link `{name}` is damaged: {error}")))
        }
    }
}

/// A time without a zone is read as UTC, so that the machine's zone changes nothing.
fn seconds_since_1970(time: ZipDateTimeKind) -> i64 {
    let (month, day) = (time.month(), time.day());
    let (hour, minute, second) = (time.hour(), time.minute(), time.second());
    rawzip::time::UtcDateTime::from_components(time.year(), month, day, hour, minute, second, 0)
        .map_or(0, |time| time.to_unix())
}

/// Many writers leave out the UTF-8 flag, and other text is almost never valid UTF-8.
fn name_of(record: &Record) -> String {
    const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
        └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
    let raw = record.file_path().as_bytes();
    let utf8 = str::from_utf8(raw).ok();
    if let Some(name) = utf8.or_else(|| unicode_extra_field(record, raw)) {
        return name.to_owned();
    }
    let decode = |&byte: &u8| match byte.checked_sub(128) {
        Some(index) => CP437.chars().nth(index.into()),
        None => Some(byte.into()),
    };
    raw.iter().filter_map(decode).collect()
}

fn unicode_extra_field<'a>(record: &'a Record, raw_name: &[u8]) -> Option<&'a str> {
    let mut fields = record.extra_fields();
    let (_, field) = fields.find(|(id, _)| *id == ExtraFieldId::INFO_ZIP_UNICODE_PATH)?;
    let checksum = rawzip::crc32(raw_name).to_le_bytes();
    str::from_utf8(field.strip_prefix(&[1])?.strip_prefix(&checksum)?).ok()
}
