//! Reads and writes bits in deflate's order, the lowest of each byte first.

/// With a part of a byte, this many fit in a word.
const MOST: u64 = 56;

/// It gives zeros after the end.
pub(super) struct BitReader<'a> {
    pub bytes: &'a [u8],
    pub position: u64,
}

impl BitReader<'_> {
    pub(super) fn peek(&self, count: u64) -> u64 {
        let rest = (self.bytes.get((self.position / 8) as usize..)).unwrap_or_default();
        let padded = || std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
        let word = u64::from_le_bytes(rest.first_chunk().copied().unwrap_or_else(padded));
        word >> (self.position % 8) & ((1 << count) - 1)
    }

    pub(super) fn take(&mut self, count: u64) -> u64 {
        let value = self.peek(count);
        self.position += count;
        value
    }
}

#[derive(Default)]
pub(super) struct BitWriter {
    bytes: Vec<u8>,
    /// What does not fill a byte yet.
    spare: u64,
    spare_count: u64,
}

impl BitWriter {
    pub(super) fn put(&mut self, value: u64, count: u64) {
        let (word, count) = (
            self.spare | value << self.spare_count,
            self.spare_count + count,
        );
        // A whole word is quicker to write than some of its bytes.
        let len = self.bytes.len() + count as usize / 8;
        self.bytes.extend_from_slice(&word.to_le_bytes());
        self.bytes.truncate(len);
        (self.spare, self.spare_count) = (word >> (count / 8 * 8), count % 8);
    }

    pub(super) fn copy(&mut self, mut from: BitReader, count: u64) {
        for _ in 0..count / MOST {
            self.put(from.take(MOST), MOST);
        }
        self.put(from.take(count % MOST), count % MOST);
    }

    /// All that was written, padded to a whole byte.
    pub(super) fn aligned(&mut self) -> &mut Vec<u8> {
        self.put(0, (8 - self.spare_count) % 8);
        &mut self.bytes
    }
}
