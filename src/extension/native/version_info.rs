//! The version resource of a PE file.

use object::LittleEndian;
use object::pe::{ImageNtHeaders32, ImageNtHeaders64};
use object::read::pe::{ImageNtHeaders, PeFile};

use crate::extension::binary::Order;

pub(crate) struct VersionInfo<'a>(Block<'a>);

/// The resource is a tree of these.
#[derive(Clone, Copy)]
struct Block<'a> {
    /// UTF-16, as is a value that is text.
    key: &'a [u8],
    /// The value, and then the children.
    body: &'a [u8],
    value_length: usize,
}

impl<'a> VersionInfo<'a> {
    pub(crate) fn parse(file: &'a [u8]) -> Option<Self> {
        let bytes = resource::<ImageNtHeaders64>(file).or(resource::<ImageNtHeaders32>(file))?;
        blocks(bytes).next().map(Self)
    }

    /// Such as `ProductName`, in the first language.
    pub(crate) fn text(&self, key: &str) -> Option<String> {
        let language = self.0.child("StringFileInfo")?.children().next()?;
        // Compilers disagree on whether a text's length counts bytes or characters.
        Some(text(language.child(key)?.body))
    }

    /// The four numbers that Windows compares. `None` if all are zero.
    pub(crate) fn file_version(&self) -> Option<String> {
        const SIGNATURE: u64 = 0xfeef_04bd;
        let number = |at, width| Order::Little.number(self.0.body, at, width);
        (number(0, 4)? == SIGNATURE && number(8, 8)? != 0).then_some(())?;
        let [a, b, c, d] = [10, 8, 14, 12].map(|at| number(at, 2));
        Some(format!("{}.{}.{}.{}", a?, b?, c?, d?))
    }
}

impl<'a> Block<'a> {
    fn children(self) -> impl Iterator<Item = Self> {
        let rest = self.body.get(self.value_length.next_multiple_of(4)..);
        blocks(rest.unwrap_or_default())
    }

    fn child(self, key: &str) -> Option<Self> {
        self.children().find(|child| text(child.key) == key)
    }
}

fn blocks(mut bytes: &[u8]) -> impl Iterator<Item = Block<'_>> {
    const HEADER: usize = 6;
    std::iter::from_fn(move || {
        let length = Order::Little.number(bytes, 0, 2)? as usize;
        let block = bytes.get(..length)?;
        let key = block.get(HEADER..)?;
        let key_end = HEADER + 2 * (units(key).count() + 1);
        bytes = bytes.get(length.next_multiple_of(4)..).unwrap_or_default();
        Some(Block {
            key,
            body: block.get(key_end.next_multiple_of(4)..).unwrap_or_default(),
            value_length: Order::Little.number(block, 2, 2)? as usize,
        })
    })
}

/// Up to the first NUL.
fn units(bytes: &[u8]) -> impl Iterator<Item = u16> {
    let pairs = bytes.as_chunks().0.iter();
    pairs
        .map(|pair| u16::from_le_bytes(*pair))
        .take_while(|&unit| unit != 0)
}

fn text(bytes: &[u8]) -> String {
    String::from_utf16_lossy(&Vec::from_iter(units(bytes)))
}

/// Resources are filed by type, then by name, then by language.
fn resource<Headers: ImageNtHeaders>(bytes: &[u8]) -> Option<&[u8]> {
    const VERSION: u16 = 16;
    let file = PeFile::<Headers>::parse(bytes).ok()?;
    let sections = file.section_table();
    let directories = file.data_directories();
    let directory = directories.resource_directory(bytes, &sections).ok()??;
    let mut types = directory.root().ok()?.entries.iter();
    let versions = types.find(|entry| entry.name_or_id().id() == Some(VERSION))?;
    let names = versions.data(directory).ok()?.table()?;
    let languages = names.entries.first()?.data(directory).ok()?.table()?;
    let entry = languages.entries.first()?.data(directory).ok()?.data()?;
    sections.pe_data_at(bytes, entry.offset_to_data.get(LittleEndian))
}
