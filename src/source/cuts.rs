//! Where a deflate stream can be cut into the parts that a cabinet holds.

use std::ops::Range;

/// What each part but the last inflates to.
pub(crate) const PART_BYTES: usize = 32 << 10;
const LONGEST_MATCH: usize = 258;

/// Positions are in bits from the start of the stream.
#[derive(Debug, Default)]
pub(crate) struct Cuts {
    pub block_ends: Vec<u64>,
    cuts: Vec<Cut>,
    /// What the matches that are cut stand for, one after the other.
    bytes: Vec<u8>,
}

#[derive(Debug)]
struct Cut {
    /// From the last code of one part to the first of the next. It is empty unless a match is cut.
    gap: Range<u64>,
    /// How many bytes of that match lie on each side.
    before: u16,
    after: u16,
}

/// Some bytes, what a run of codes stands for, and some more bytes.
pub(crate) struct Part<'a> {
    pub head: &'a [u8],
    /// It may reach past the end of the stream.
    pub bits: Range<u64>,
    pub tail: &'a [u8],
}

impl Cuts {
    pub(crate) fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        const END: &Cut = &Cut {
            gap: u64::MAX..u64::MAX,
            before: 0,
            after: 0,
        };
        let (mut rest, mut head_len, mut start) = (&self.bytes[..], 0, 0);
        self.cuts.iter().chain([END]).map(move |cut| {
            let (head, tail, bits);
            (head, rest) = rest.split_at(head_len);
            (tail, rest) = rest.split_at(cut.before.into());
            (bits, start, head_len) = (start..cut.gap.start, cut.gap.end, cut.after.into());
            Part { head, bits, tail }
        })
    }
}

/// Stops an inflater at the end of each part, and then at each byte until a match there is over.
pub(super) struct Recorder {
    pub cuts: Cuts,
    /// How much may be inflated before the next stop.
    pub room: usize,
    recent: Vec<u8>,
    is_in_match: bool,
    stream_len: u64,
}

impl Recorder {
    pub(super) fn new(stream_len: u64) -> Self {
        Self {
            cuts: Cuts::default(),
            room: PART_BYTES,
            recent: Vec::new(),
            is_in_match: false,
            stream_len,
        }
    }

    pub(super) fn see(&mut self, output: &[u8]) {
        self.room -= output.len();
        self.recent.extend(last(output, LONGEST_MATCH));
        (self.recent).drain(..self.recent.len().saturating_sub(LONGEST_MATCH));
        if self.is_in_match
            && let Some(cut) = self.cuts.cuts.last_mut()
        {
            cut.after += output.len() as u16;
            self.cuts.bytes.extend(output);
        }
    }

    /// The code that waits for room begins at `bit`, and has given `given` bytes already.
    pub(super) fn stop(&mut self, bit: u64, given: u16) {
        let Cuts { cuts, bytes, .. } = &mut self.cuts;
        let cut = match cuts.last_mut() {
            Some(cut) if self.is_in_match => cut,
            _ => {
                bytes.extend(last(&self.recent, given.into()));
                cuts.push_mut(Cut {
                    gap: bit..u64::MAX,
                    before: given,
                    after: 0,
                })
            }
        };
        self.is_in_match = given > 0;
        if self.is_in_match {
            self.room = 1;
        } else {
            cut.gap.end = bit;
            self.room = PART_BYTES - usize::from(cut.after);
        }
    }

    /// A stream of tiny blocks, or of little but long matches, would take much memory to cut, and
    /// is smaller if it is compressed again.
    pub(super) fn is_wasteful(&self) -> bool {
        let Cuts {
            block_ends,
            cuts,
            bytes,
        } = &self.cuts;
        let noted = size_of_val(&block_ends[..]) + size_of_val(&cuts[..]) + bytes.len();
        noted as u64 > self.stream_len / 16
    }
}

fn last(bytes: &[u8], count: usize) -> &[u8] {
    &bytes[bytes.len().saturating_sub(count)..]
}
