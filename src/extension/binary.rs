//! What the header of an ELF, PE or Mach-O file says.

use std::io::{self, Read};

use crate::source::{File, Scanned};

const HEAD_BYTES: u64 = 16 << 10;
pub(super) const ELF: [u8; 4] = *b"\x7fELF";
pub(super) const MACH_O: [[u8; 4]; 2] = [[0xcf, 0xfa, 0xed, 0xfe], [0xce, 0xfa, 0xed, 0xfe]];
pub(super) const MACH_O_UNIVERSAL: [u8; 4] = [0xca, 0xfe, 0xba, 0xbe];
const UNKNOWN: &str = "an unknown processor";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Elf,
    Pe,
    MachO,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Binary {
    pub format: Format,
    /// As in the platform tokens.
    pub processors: Vec<&'static str>,
}

impl Binary {
    /// Like `read`, but opens only a file whose first bytes make that worthwhile.
    pub(crate) fn of(scanned: &Scanned) -> Option<Self> {
        let magic = scanned.magic;
        let is_known = [ELF, MACH_O_UNIVERSAL].contains(&magic) || MACH_O.contains(&magic);
        (is_known || magic.starts_with(b"MZ")).then(|| Self::read(&scanned.file))?
    }

    pub(crate) fn read(file: &File) -> Option<Self> {
        Self::parse(&file.head(HEAD_BYTES).ok()?)
    }

    pub(crate) fn parse(head: &[u8]) -> Option<Self> {
        match *head.first_chunk()? {
            ELF => elf(head),
            MACH_O_UNIVERSAL => universal(head),
            [b'M', b'Z', ..] => pe(head),
            _ => mach_o(head),
        }
    }
}

impl std::fmt::Display for Binary {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let format = match self.format {
            Format::Elf => "ELF",
            Format::Pe => "Windows",
            Format::MachO => "macOS",
        };
        write!(
            formatter,
            "{format} code for {}",
            self.processors.join(" and ")
        )
    }
}

#[derive(Clone, Copy)]
pub(super) enum Order {
    Little,
    Big,
}

impl Order {
    pub(super) fn number(self, bytes: &[u8], at: u64, width: usize) -> Option<u64> {
        let bytes = tail(bytes, at)?.get(..width)?;
        let push = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        Some(match self {
            Self::Big => bytes.iter().fold(0, push),
            Self::Little => bytes.iter().rev().fold(0, push),
        })
    }
}

/// The bytes from an offset on.
pub(super) fn tail(bytes: &[u8], at: u64) -> Option<&[u8]> {
    bytes.get(usize::try_from(at).ok()?..)
}

/// Where the first part of a universal Mach-O file begins.
pub(super) fn first_part(universal: &[u8]) -> Option<u64> {
    Order::Big.number(universal, 16, 4)
}

fn bytes_at(file: &File, offset: u64, count: u64) -> Option<Vec<u8>> {
    let mut reader = file.open().ok()?;
    io::copy(&mut reader.by_ref().take(offset), &mut io::sink()).ok()?;
    let mut bytes = Vec::new();
    reader.take(count).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

fn elf(head: &[u8]) -> Option<Binary> {
    const NEW_ARM_ABI: u64 = 0xff00_0000;
    let (order, word) = elf_layout(head)?;
    let processor = match (order.number(head, 18, 2)?, word, order) {
        (2 | 18, ..) => "sparc",
        (3, ..) => "x86",
        (4, ..) => "m68k",
        (8, 4, Order::Little) => "mips_el",
        (8, 4, Order::Big) => "mips_eb",
        (8, _, Order::Little) => "mips64_el",
        (8, _, Order::Big) => "mips64_eb",
        (15, ..) => "hppa",
        (20, ..) => "powerpc",
        (21, _, Order::Big) => "powerpc64",
        (21, _, Order::Little) => "powerpc64_le",
        (22, 4, _) => "s390",
        (22, ..) => "s390x",
        (40, ..) if order.number(head, 36, 4)? & NEW_ARM_ABI == 0 => "arm_oabi",
        (40, ..) => "arm_eabi",
        (43, ..) => "sparc64",
        (50, ..) => "ia64",
        (62, ..) => "x86_64",
        (183, ..) => "aarch64",
        (243, ..) => "riscv64",
        (258, ..) => "loongarch64",
        (0x9026, ..) => "alpha",
        _ => UNKNOWN,
    };
    Some(Binary {
        format: Format::Elf,
        processors: vec![processor],
    })
}

/// The byte order, and the bytes in an address.
pub(super) fn elf_layout(head: &[u8]) -> Option<(Order, usize)> {
    let order = if *head.get(5)? == 2 {
        Order::Big
    } else {
        Order::Little
    };
    Some((order, if *head.get(4)? == 2 { 8 } else { 4 }))
}

/// Whether it is an ELF or Mach-O program, which needs an x bit, and not a library.
pub(crate) fn is_program(scanned: &Scanned) -> bool {
    let head = |offset| bytes_at(&scanned.file, offset, HEAD_BYTES);
    let verdict = || match (Binary::of(scanned)?.format, scanned.magic) {
        (Format::Elf, _) => is_elf_program(&scanned.file, &head(0)?),
        (Format::MachO, MACH_O_UNIVERSAL) => is_mach_o_program(&head(first_part(&head(0)?)?)?),
        (Format::MachO, _) => is_mach_o_program(&head(0)?),
        (Format::Pe, _) => None,
    };
    verdict() == Some(true)
}

fn is_mach_o_program(head: &[u8]) -> Option<bool> {
    const EXECUTE: u64 = 2;
    Some(Order::Little.number(head, 12, 4)? == EXECUTE)
}

/// One that is position-independent has a library's type. It names an interpreter or, if it is
/// static, sets a flag in its dynamic section.
fn is_elf_program(file: &File, head: &[u8]) -> Option<bool> {
    const EXECUTABLE: u64 = 2;
    const DYNAMIC: u64 = 2;
    const INTERPRETER: u64 = 3;
    const FLAGS_1: u64 = 0x6fff_fffb;
    const PIE: u64 = 0x0800_0000;
    let (order, word) = elf_layout(head)?;
    let width = word as u64;
    let table = order.number(head, 24 + width, word)?;
    let size = order.number(head, 30 + 3 * width, 2)?;
    let count = order.number(head, 32 + 3 * width, 2)?;
    let segment = |kind| {
        let mut starts = (0..count).map(|index| table.saturating_add(index * size));
        starts.find(|&start| order.number(head, start, 4) == Some(kind))
    };
    if order.number(head, 16, 2)? == EXECUTABLE || segment(INTERPRETER).is_some() {
        return Some(true);
    }
    let offset = order.number(head, segment(DYNAMIC)? + width, word)?;
    let dynamic = bytes_at(file, offset, 4096)?;
    let tag = |entry: &&[u8]| order.number(entry, 0, word);
    let mut entries = dynamic
        .chunks(2 * word)
        .take_while(|entry| tag(entry) != Some(0));
    let flags = entries.find(|entry| tag(entry) == Some(FLAGS_1))?;
    Some(order.number(flags, width, word)? & PIE != 0)
}

fn pe(head: &[u8]) -> Option<Binary> {
    const SIGNATURE: u64 = 0x4550;
    let header = Order::Little.number(head, 0x3c, 4)?;
    (Order::Little.number(head, header, 4)? == SIGNATURE).then_some(())?;
    let processor = match Order::Little.number(head, header + 4, 2)? {
        0x014c => "x86",
        0x8664 => "x86_64",
        0xaa64 => "aarch64",
        _ => UNKNOWN,
    };
    Some(Binary {
        format: Format::Pe,
        processors: vec![processor],
    })
}

fn mach_o_processor(cpu: u64) -> &'static str {
    match cpu {
        0x0000_0007 => "x86",
        0x0100_0007 => "x86_64",
        0x0100_000c => "aarch64",
        _ => UNKNOWN,
    }
}

fn mach_o(head: &[u8]) -> Option<Binary> {
    MACH_O.contains(head.first_chunk()?).then_some(())?;
    Some(Binary {
        format: Format::MachO,
        processors: vec![mach_o_processor(Order::Little.number(head, 4, 4)?)],
    })
}

fn universal(head: &[u8]) -> Option<Binary> {
    // A Java class begins the same way, and has its version, 45 or more, where this count is.
    let count = Order::Big.number(head, 4, 4).filter(|&count| count < 45)?;
    let processor = |index| {
        Order::Big
            .number(head, 8 + index * 20, 4)
            .map(mach_o_processor)
    };
    Some(Binary {
        processors: (0..count).map(processor).collect::<Option<_>>()?,
        format: Format::MachO,
    })
}
