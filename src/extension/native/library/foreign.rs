//! The exports of PE and Mach-O files.

use std::collections::BTreeSet;

use object::read::macho::{FatArch, MachOFatFile32};
use object::{BinaryFormat, FileKind, Object, ObjectSegment, ObjectSymbol};

use super::{Fault, Library};
use crate::diagnostic::Meter;
use crate::extension::native::record;

impl From<object::Error> for Fault {
    fn from(_: object::Error) -> Self {
        Self::Damaged
    }
}

pub(crate) fn parse(bytes: &[u8], meter: Meter) -> Result<Library, Fault> {
    let mut library = Library::default();
    if FileKind::parse(bytes)? == FileKind::MachOFat32 {
        for part in MachOFatFile32::parse(bytes)?.arches() {
            expect_whole(bytes, part.file_range())?;
            let image = part.data(bytes)?;
            library.exports.extend(exports(image, meter)?);
        }
    } else {
        library.exports = exports(bytes, meter)?;
    }
    Ok(library)
}

fn expect_whole(bytes: &[u8], (start, size): (u64, u64)) -> Result<(), Fault> {
    match start.saturating_add(size) {
        end if size > 0 && end > bytes.len() as u64 => Err(Fault::CutShort(end)),
        _ => Ok(()),
    }
}

fn exports(image: &[u8], meter: Meter) -> Result<BTreeSet<String>, Fault> {
    let file = object::File::parse(image)?;
    for segment in file.segments() {
        expect_whole(image, segment.file_range())?;
    }
    let mut names = BTreeSet::new();
    if file.format() == BinaryFormat::Pe {
        for export in file.exports()? {
            let name = export?.into_name().into_name().unwrap_or_default();
            record(meter, name.len())?;
            names.insert(String::from_utf8_lossy(&name).into_owned());
        }
        return Ok(names);
    }
    // The trie of exports can take exponential time to list, and the symbols say the same.
    file.symbols().next().ok_or(Fault::Unread)?;
    for symbol in file.symbols() {
        if symbol.is_global() && !symbol.is_undefined() {
            let name = String::from_utf8_lossy(symbol.name_bytes()?);
            record(meter, name.len())?;
            names.extend(name.strip_prefix('_').map(str::to_owned));
        }
    }
    Ok(names)
}
