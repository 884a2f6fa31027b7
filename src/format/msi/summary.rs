//! The summary stream, which Windows reads before any table.

use uuid::Uuid;

use super::code_page::CodePage;
use super::compound::Compound;
use super::product::{LANGUAGE, manufacturer};
use crate::base::error::Result;
use crate::plan::installer::{Architecture, Product};

const FORMAT: Uuid = uuid::uuid!("f29f85e0-4ff9-1068-ab91-08002b27b3d9");
const SCHEMA: u32 = 500;
const COMPRESSED_WITH_LONG_NAMES: u32 = 2;
const READ_ONLY_RECOMMENDED: u32 = 2;

/// It is the last stream, since the package code stands for all the others.
pub(crate) fn write(
    product: &Product,
    architecture: Architecture,
    time: u32,
    file: &mut Compound,
) -> Result<()> {
    let platform = match architecture {
        Architecture::X86 => "Intel",
        Architecture::X64 => "x64",
        Architecture::Arm64 => "Arm64",
    };
    let template = format!("{platform};{LANGUAGE}");
    let facts = format!("{template} {time}");
    let digest = file.digest.digest();
    let package_code = Uuid::new_v5(&FORMAT, &[&digest, facts.as_bytes()].concat());

    // This stream takes no UTF-8, and nothing depends on these two texts.
    let names = [&*product.metadata.summary, manufacturer(product)];
    let (code_page, [subject, author]) = match CodePage::narrowest(names) {
        Ok(code_page) => (code_page, names),
        Err(_) => (CodePage::WESTERN, [&*product.metadata.name; 2]),
    };
    let text = |text: &str| Value::Text(code_page.encode(text).into_owned());
    let properties = [
        (1, Value::Short(code_page.number)),
        (2, text("Installation Database")),
        (3, text(subject)),
        (4, text(author)),
        (5, text("Installer")),
        (
            6,
            text(&format!(
                "Installs {subject} for every user of {}.",
                product.office
            )),
        ),
        (7, text(&template)),
        (9, text(&format!("{:X}", package_code.braced()))),
        (12, Value::Time(time)),
        (13, Value::Time(time)),
        (14, Value::Long(SCHEMA)),
        (15, Value::Long(COMPRESSED_WITH_LONG_NAMES)),
        (18, text("oxtpack")),
        (19, Value::Long(READ_ONLY_RECOMMENDED)),
    ];
    file.stream("\u{5}SummaryInformation", |stream| {
        stream.put(&property_set(&properties))
    })
}

enum Value {
    Short(u16),
    Long(u32),
    Text(Vec<u8>),
    /// In seconds since 1970.
    Time(u32),
}

impl Value {
    fn to_bytes(&self) -> Vec<u8> {
        const SECONDS_FROM_1601_TO_1970: u64 = 11_644_473_600;
        let mut bytes = match self {
            Self::Short(number) => words([2, (*number).into()]),
            Self::Long(number) => words([3, *number]),
            Self::Text(text) => [&words([30, text.len() as u32 + 1]), text, &[0][..]].concat(),
            Self::Time(seconds) => {
                let ticks = (u64::from(*seconds) + SECONDS_FROM_1601_TO_1970) * 10_000_000;
                words([64, ticks as u32, (ticks >> 32) as u32])
            }
        };
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        bytes
    }
}

fn property_set(properties: &[(u32, Value)]) -> Vec<u8> {
    const BYTE_ORDER: u32 = 0xfffe;
    const WINDOWS: u32 = 0x0002_0006;
    const HEADER_BYTES: u32 = 48;
    let count = properties.len() as u32;
    let first_value = 8 + 8 * count;
    let (mut index, mut values) = (Vec::new(), Vec::new());
    for (id, value) in properties {
        index.extend(words([*id, first_value + values.len() as u32]));
        values.extend(value.to_bytes());
    }
    // No class, and one section.
    let header = words([BYTE_ORDER, WINDOWS, 0, 0, 0, 0, 1]);
    let section = words([HEADER_BYTES, first_value + values.len() as u32, count]);
    [
        header,
        FORMAT.to_bytes_le().to_vec(),
        section,
        index,
        values,
    ]
    .concat()
}

fn words<const COUNT: usize>(words: [u32; COUNT]) -> Vec<u8> {
    words.map(u32::to_le_bytes).concat()
}
