//! Dictionary files, and the names of locales.

use crate::extension::dictionary::{Format, Reading, locale};
use crate::source::Watcher;

/// The input is the files of one dictionary, with the byte 0x1e between them. It is read in each
/// format, and what is found does not depend on the size of the chunks.
pub fn run(data: &[u8]) {
    for format in Format::ALL {
        let read = |chunk_bytes| {
            let (mut reading, mut files) = (Reading::new(format), super::files(data));
            for _ in format.parts() {
                let file = files.next().unwrap_or_default();
                file.chunks(chunk_bytes)
                    .for_each(|chunk| reading.take(chunk));
                reading.end_file();
            }
            reading.into_flaws()
        };
        assert_eq!(read(7), read(1 << 16));
    }
    for item in String::from_utf8_lossy(data).split_whitespace() {
        for tag in locale::mended(item).unwrap_or_default() {
            locale::usual_for(&tag);
            assert_eq!(locale::normal(&tag), Some(tag));
        }
    }
}
