//! The bytes of an RPM's main header. The `rpm` crate would hold a `String` for each of a file's texts.

use rpm::IndexTag;

pub(super) type Tags = Vec<(IndexTag, Data)>;

pub(super) struct Data {
    kind: Kind,
    count: u32,
    bytes: Vec<u8>,
}

#[derive(Clone, Copy)]
enum Kind {
    Short = 3,
    Number = 4,
    Long = 5,
    Text = 6,
    Binary = 7,
    Texts = 8,
    Translatable = 9,
}

pub(super) fn shorts(all: Vec<u16>) -> Data {
    gather(Kind::Short, all, |it, bytes| bytes.extend(it.to_be_bytes()))
}

pub(super) fn numbers(all: Vec<u32>) -> Data {
    gather(Kind::Number, all, |it, bytes| {
        bytes.extend(it.to_be_bytes())
    })
}

pub(super) fn long(number: u64) -> Data {
    gather(Kind::Long, [number], |it, bytes| {
        bytes.extend(it.to_be_bytes())
    })
}

pub(super) fn texts(all: impl IntoIterator<Item: AsRef<str>>) -> Data {
    gather(Kind::Texts, all, |it, bytes| {
        bytes.extend(it.as_ref().as_bytes());
        bytes.push(0);
    })
}

pub(super) fn text(text: &str) -> Data {
    Data {
        kind: Kind::Text,
        ..texts([text])
    }
}

pub(super) fn translatable(text: &str) -> Data {
    Data {
        kind: Kind::Translatable,
        ..texts([text])
    }
}

fn gather<T>(kind: Kind, all: impl IntoIterator<Item = T>, put: fn(T, &mut Vec<u8>)) -> Data {
    let mut bytes = Vec::new();
    let count = all.into_iter().map(|it| put(it, &mut bytes)).count() as u32;
    Data { kind, count, bytes }
}

/// An index, and then the values. The first entry and the last value mark all as immutable.
pub(super) fn encode(mut tags: Tags) -> Vec<u8> {
    const MAGIC: u32 = 0x8ead_e801;
    const ENTRY_BYTES: u32 = 16;
    let entry = |fields: [u32; 4]| fields.map(u32::to_be_bytes).concat();
    let region = |offset| {
        let tag = IndexTag::RPMTAG_HEADERIMMUTABLE as u32;
        entry([tag, Kind::Binary as u32, offset, ENTRY_BYTES])
    };
    tags.sort_by_key(|(tag, _)| *tag as u32);
    let count = tags.len() as u32 + 1;
    let start = ((count + 1) * ENTRY_BYTES) as usize;
    let (mut index, mut bytes) = (Vec::new(), vec![0; start]);
    let with_padding = tags.iter().map(|(_, data)| data.bytes.len() + 8);
    bytes.reserve_exact(with_padding.sum::<usize>() + ENTRY_BYTES as usize);
    for (tag, data) in tags {
        let alignment = match data.kind {
            Kind::Short => 2,
            Kind::Number => 4,
            Kind::Long => 8,
            _ => 1,
        };
        bytes.resize(bytes.len().next_multiple_of(alignment), 0);
        let offset = (bytes.len() - start) as u32;
        index.extend(entry([tag as u32, data.kind as u32, offset, data.count]));
        bytes.extend(data.bytes);
    }
    let end = (bytes.len() - start) as u32;
    bytes.extend(region((count * ENTRY_BYTES).wrapping_neg()));
    let head = [
        entry([MAGIC, 0, count, end + ENTRY_BYTES]),
        region(end),
        index,
    ];
    bytes[..start].copy_from_slice(&head.concat());
    bytes
}

#[cfg(test)]
mod tests {
    use rpm::IndexTag::*;
    use rpm::{Header, HeaderEntry, IndexData, Lead, PackageMetadata};

    use super::*;

    #[test]
    fn each_kind_is_written_as_the_crate_writes_it() {
        let owned = |all: &[&str]| all.iter().map(|it| it.to_string()).collect();
        let both = [
            (
                RPMTAG_LONGSIZE,
                long(1 << 40),
                IndexData::Int64(vec![1 << 40]),
            ),
            (RPMTAG_NAME, text("ab"), IndexData::StringTag("ab".into())),
            (
                RPMTAG_SUMMARY,
                translatable("é"),
                IndexData::I18NString(owned(&["é"])),
            ),
            (
                RPMTAG_FILESIZES,
                numbers(vec![1, 2]),
                IndexData::Int32(vec![1, 2]),
            ),
            (
                RPMTAG_FILEDIGESTS,
                texts(["a", ""]),
                IndexData::StringArray(owned(&["a", ""])),
            ),
            (RPMTAG_FILEMODES, shorts(vec![3]), IndexData::Int16(vec![3])),
        ];
        let (ours, theirs): (Tags, Vec<_>) = (both.into_iter())
            .map(|(tag, ours, theirs)| ((tag, ours), HeaderEntry::new(tag as u32, theirs)))
            .unzip();
        let metadata = PackageMetadata {
            lead: Lead::new("a"),
            signature: Header::new_empty(),
            header: Header::from_entries(theirs, RPMTAG_HEADERIMMUTABLE),
        };
        assert_eq!(encode(ours), metadata.header_bytes().unwrap());
    }
}
