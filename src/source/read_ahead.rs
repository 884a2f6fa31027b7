//! Reads a zip's headers in few system calls.

use std::cell::RefCell;
use std::io::{self, Read};

use rawzip::{FileReader, ReaderAt};

const WINDOW_BYTES: usize = 8 << 10;

/// Each header takes three short reads, and those of small files lie close together.
pub(crate) struct ReadAhead {
    file: FileReader,
    window: RefCell<Window>,
}

#[derive(Default)]
struct Window {
    offset: u64,
    bytes: Vec<u8>,
}

impl Window {
    /// Empty if the offset is outside.
    fn rest_from(&self, offset: u64) -> &[u8] {
        let index = offset.checked_sub(self.offset);
        let rest = index.and_then(|index| self.bytes.get(usize::try_from(index).ok()?..));
        rest.unwrap_or_default()
    }
}

impl ReadAhead {
    pub(crate) fn new(file: std::fs::File) -> Self {
        Self {
            file: file.into(),
            window: RefCell::default(),
        }
    }
}

impl ReaderAt for ReadAhead {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        if buffer.len() >= WINDOW_BYTES {
            return self.file.read_at(buffer, offset);
        }
        let mut window = self.window.borrow_mut();
        if window.rest_from(offset).is_empty() {
            let mut bytes = vec![0; WINDOW_BYTES];
            let count = self.file.read_at(&mut bytes, offset)?;
            bytes.truncate(count);
            *window = Window { offset, bytes };
        }
        window.rest_from(offset).read(buffer)
    }
}
