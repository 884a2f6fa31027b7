//! Reads the header of a deflate block (RFC 1951, 3.2), for the code that ends the block.

use std::iter::repeat_n;

use super::bits::BitReader;

/// No header is longer.
pub(super) const MOST_BITS: u64 = 2400;
const LONGEST_CODE: u64 = 15;
const END_OF_BLOCK: usize = 256;

#[derive(Clone, Copy, Default)]
pub(super) enum Kind {
    #[default]
    Stored,
    Coded {
        end: Code,
    },
    /// Its Huffman codes leave a pattern unused. zlib allows that for a single code or none, and
    /// cabextract does not.
    Incomplete,
}

#[derive(Clone, Copy)]
pub(super) struct Code {
    /// In the order in which they are written.
    pub bits: u64,
    pub len: u64,
}

/// Leaves `bits` at the block's content.
pub(super) fn read(bits: &mut BitReader) -> Kind {
    match bits.take(3) >> 1 {
        0 => {
            bits.position = bits.position.next_multiple_of(8) + 32;
            Kind::Stored
        }
        1 => Kind::Coded {
            end: Code { bits: 0, len: 7 },
        },
        _ => dynamic_end(bits).map_or(Kind::Incomplete, |end| Kind::Coded { end }),
    }
}

fn dynamic_end(bits: &mut BitReader) -> Option<Code> {
    let (literal_count, distance_count) = (bits.take(5) as usize + 257, bits.take(5) as usize + 1);
    let table = length_table(bits);
    let mut lengths = Vec::with_capacity(literal_count + distance_count);
    while lengths.len() < literal_count + distance_count {
        let (symbol, len) = table[bits.peek(7) as usize];
        bits.position += len;
        let (length, count) = match symbol {
            16 => (*lengths.last()?, 3 + bits.take(2)),
            17 => (0, 3 + bits.take(3)),
            18 => (0, 11 + bits.take(7)),
            length => (length, 1),
        };
        lengths.extend(repeat_n(length, count as usize));
    }
    let (literals, distances) = lengths.split_at(literal_count);
    let is_complete = |lengths: &[u64]| share(lengths.iter()) == 1 << LONGEST_CODE;
    code(literals, END_OF_BLOCK).filter(|_| is_complete(literals) && is_complete(distances))
}

/// For any next seven bits: the symbol that they begin with, and the length of its code.
fn length_table(bits: &mut BitReader) -> [(u64, u64); 128] {
    const ORDER: [usize; 19] = [
        16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
    ];
    let (mut lengths, mut table) = ([0; ORDER.len()], [(0, 0); 128]);
    for &symbol in &ORDER[..bits.take(4) as usize + 4] {
        lengths[symbol] = bits.take(3);
    }
    for symbol in 0..lengths.len() {
        if let Some(Code { bits, len }) = code(&lengths, symbol) {
            for entry in table.iter_mut().skip(bits as usize).step_by(1 << len) {
                *entry = (symbol as u64, len);
            }
        }
    }
    table
}

/// Codes are given out by length, and then by symbol.
fn code(lengths: &[u64], symbol: usize) -> Option<Code> {
    let len = Some(lengths[symbol]).filter(|&len| len > 0)?;
    let shorter = lengths.iter().filter(|&&other| other < len);
    let earlier = lengths[..symbol].iter().filter(|&&other| other == len);
    let bits = share(shorter.chain(earlier)).reverse_bits() >> (64 - LONGEST_CODE);
    Some(Code { bits, len })
}

/// How many patterns of the longest length begin with codes of these lengths.
fn share<'a>(lengths: impl Iterator<Item = &'a u64>) -> u64 {
    let used = lengths.filter(|&&len| len > 0);
    used.map(|len| 1 << (LONGEST_CODE - len)).sum()
}
