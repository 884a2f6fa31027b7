//! The code page: an installer has one for all its text.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use encoding_rs::*;

#[derive(Clone, Copy)]
pub(crate) struct CodePage {
    pub number: u16,
    encoding: &'static Encoding,
    /// Codes that the web's form of the encoding has, and that Windows reads otherwise.
    foreign: &'static [RangeInclusive<u16>],
}

const fn page(number: u16, encoding: &'static Encoding) -> CodePage {
    CodePage {
        number,
        encoding,
        foreign: &[],
    }
}

const NARROWEST_FIRST: [CodePage; 14] = [
    CodePage::WESTERN,
    page(1250, WINDOWS_1250),
    page(1251, WINDOWS_1251),
    page(1253, WINDOWS_1253),
    page(1254, WINDOWS_1254),
    page(1255, WINDOWS_1255),
    page(1256, WINDOWS_1256),
    page(1257, WINDOWS_1257),
    page(1258, WINDOWS_1258),
    page(874, WINDOWS_874),
    page(932, SHIFT_JIS),
    CodePage {
        foreign: &[
            0xa6d9..=0xa6df,
            0xa6ec..=0xa6ed,
            0xa6f3..=0xa6f3,
            0xa8bc..=0xa8bc,
            0xa8bf..=0xa8bf,
            0xa989..=0xa995,
            0xfe50..=0xfea0,
        ],
        ..page(936, GBK)
    },
    page(949, EUC_KR),
    CodePage {
        foreign: &[0xa3c0..=0xa3e0, 0xc6a1..=0xc8fe, 0xf9fe..=0xfefe],
        ..page(950, BIG5)
    },
];

impl CodePage {
    pub(crate) const WESTERN: Self = page(1252, WINDOWS_1252);
    /// The Windows Installer does not officially support it.
    pub(crate) const UTF_8: Self = page(65001, UTF_8);

    /// The error is the first text that fits no code page together with those before it.
    pub(crate) fn narrowest<'a>(texts: impl IntoIterator<Item = &'a str>) -> Result<Self, &'a str> {
        let mut pages = NARROWEST_FIRST.to_vec();
        for text in texts.into_iter().filter(|text| !text.is_ascii()) {
            pages.retain(|page| text.chars().all(|c| c.is_ascii() || page.holds(c)));
            if pages.is_empty() {
                return Err(text);
            }
        }
        Ok(pages[0])
    }

    pub(crate) fn encode(self, text: &str) -> Cow<'_, [u8]> {
        self.encoding.encode(text).0
    }

    /// An encoder also takes some characters that come back as others, such as `¥` as `\`.
    fn holds(self, character: char) -> bool {
        let mut buffer = [0; 4];
        let text = &*character.encode_utf8(&mut buffer);
        let bytes = self.encode(text);
        let is_foreign = <[u8; 2]>::try_from(&*bytes).is_ok_and(|pair| {
            let code = u16::from_be_bytes(pair);
            self.foreign.iter().any(|range| range.contains(&code))
        });
        let is_unassigned = matches!(character, '\u{80}'..='\u{9f}' | '\u{e000}'..='\u{f8ff}');
        !is_foreign && !is_unassigned && self.encoding.decode_without_bom_handling(&bytes).0 == text
    }
}
