//! ELF libraries. The loader goes by segments alone, so a file works without its sections, and
//! the `object` crate would then see no symbols.

use std::collections::{BTreeMap, HashMap};

use super::{Fault, Import, Library};
use crate::base::limits;
use crate::diagnostic::{Budget, Meter};
use crate::extension::binary::{Order, elf_layout, tail};
use crate::extension::native::{record, terminated};

const PAGE: u64 = 4096;

mod tag {
    pub(crate) const NEEDED: u64 = 1;
    pub(crate) const PLTRELSZ: u64 = 2;
    pub(crate) const HASH: u64 = 4;
    pub(crate) const STRTAB: u64 = 5;
    pub(crate) const SYMTAB: u64 = 6;
    pub(crate) const RELA: u64 = 7;
    pub(crate) const RELASZ: u64 = 8;
    pub(crate) const SONAME: u64 = 14;
    pub(crate) const RPATH: u64 = 15;
    pub(crate) const REL: u64 = 17;
    pub(crate) const RELSZ: u64 = 18;
    pub(crate) const PLTREL: u64 = 20;
    pub(crate) const JMPREL: u64 = 23;
    pub(crate) const BIND_NOW: u64 = 24;
    pub(crate) const RUNPATH: u64 = 29;
    pub(crate) const FLAGS: u64 = 30;
    pub(crate) const GNU_HASH: u64 = 0x6fff_fef5;
    pub(crate) const VERSYM: u64 = 0x6fff_fff0;
    pub(crate) const FLAGS_1: u64 = 0x6fff_fffb;
    pub(crate) const VERNEED: u64 = 0x6fff_fffe;
}

#[derive(Clone, Copy)]
struct Segment {
    offset: u64,
    address: u64,
    size: u64,
}

impl Segment {
    fn end(&self) -> u64 {
        self.offset.saturating_add(self.size)
    }
}

struct Symbol {
    /// Where its name is in the table of strings.
    name: u64,
    is_defined: bool,
    is_visible: bool,
    is_weak: bool,
}

struct Elf<'a> {
    bytes: &'a [u8],
    order: Order,
    /// The bytes in an address.
    word: u64,
    loaded: Vec<Segment>,
    /// The dynamic section. Of a repeated tag, the last counts.
    tags: HashMap<u64, u64>,
    meter: Meter<'a>,
}

pub(crate) fn parse(bytes: &[u8], meter: Meter) -> Result<Library, Fault> {
    const PROGRAM: u64 = 0x0800_0000;
    let mut elf = Elf::new(bytes, meter)?;
    let dynamic = elf.read_segments()?;
    let needed = elf.read_tags(dynamic)?;
    if elf.has_flag(tag::FLAGS_1, PROGRAM) {
        return Err(Fault::NotShared);
    }
    let mut library = Library {
        soname: elf.tagged_string(tag::SONAME)?,
        runpath: elf.tagged_string(tag::RUNPATH)?,
        rpath: elf.tagged_string(tag::RPATH)?,
        versions: elf.versions()?,
        imports: elf.imports()?,
        ..Library::default()
    };
    for name in needed {
        library.needed.push(elf.string(name)?);
    }
    for index in 1..elf.symbol_count()? {
        let symbol = elf.symbol(index)?;
        let name = elf.string(symbol.name)?;
        library.has_c_runtime |= matches!(&*name, "__gmon_start__" | "__cxa_finalize");
        if symbol.is_defined && symbol.is_visible {
            library.exports.insert(name);
        }
    }
    Ok(library)
}

/// Reads no symbols.
pub(crate) fn soname(bytes: &[u8]) -> Option<String> {
    let budget = Budget::default();
    let mut elf = Elf::new(bytes, budget.on("")).ok()?;
    let dynamic = elf.read_segments().ok()?;
    elf.read_tags(dynamic).ok()?;
    elf.tagged_string(tag::SONAME).ok()?
}

impl<'a> Elf<'a> {
    fn new(bytes: &'a [u8], meter: Meter<'a>) -> Result<Self, Fault> {
        let (order, word) = elf_layout(bytes).ok_or(Fault::Damaged)?;
        Ok(Self {
            bytes,
            order,
            word: word as u64,
            loaded: Vec::new(),
            tags: HashMap::new(),
            meter,
        })
    }

    fn number(&self, at: u64, width: u64) -> Result<u64, Fault> {
        let number = self.order.number(self.bytes, at, width as usize);
        number.ok_or(Fault::Damaged)
    }

    /// Returns the dynamic one.
    fn read_segments(&mut self) -> Result<Segment, Fault> {
        const SHARED: u64 = 3;
        const LOAD: u64 = 1;
        const DYNAMIC: u64 = 2;
        let (word, length) = (self.word, self.bytes.len() as u64);
        if self.number(16, 2)? != SHARED {
            return Err(Fault::NotShared);
        }
        let (table, step) = (self.number(24 + word, word)?, 8 + 6 * word);
        let end = table.saturating_add(step * self.number(32 + 3 * word, 2)?);
        if end > length {
            return Err(Fault::CutShort(end));
        }
        let mut dynamic = None;
        for at in (table..end).step_by(step as usize) {
            let segment = Segment {
                offset: self.number(at + word, word)?,
                address: self.number(at + 2 * word, word)?,
                size: self.number(at + 4 * word, word)?,
            };
            match self.number(at, 4)? {
                LOAD if segment.size > 0 => self.loaded.push(segment),
                DYNAMIC => dynamic = Some(segment),
                _ => {}
            }
        }
        self.meter
            .at_most(self.loaded.len(), limits::ELF_SEGMENTS, "segments to load")?;
        let dynamic = dynamic.ok_or(Fault::Damaged)?;
        // The rest of the file's last page reads as zeros.
        match self.loaded.iter().map(Segment::end).max().unwrap_or(0) {
            whole if whole <= length => Ok(dynamic),
            whole if whole > length.next_multiple_of(PAGE) || dynamic.offset >= length => {
                Err(Fault::LacksPages(whole))
            }
            whole => Err(Fault::CutShort(whole)),
        }
    }

    /// Returns where the names of the needed libraries are.
    fn read_tags(&mut self, dynamic: Segment) -> Result<Vec<u64>, Fault> {
        let mut needed = Vec::new();
        for at in (dynamic.offset..dynamic.end()).step_by(2 * self.word as usize) {
            record(self.meter, 0)?;
            let tag = self.number(at, self.word)?;
            let value = self.number(at + self.word, self.word)?;
            match tag {
                0 => break,
                tag::NEEDED => needed.push(value),
                _ => _ = self.tags.insert(tag, value),
            }
        }
        Ok(needed)
    }

    fn has_flag(&self, tag: u64, flag: u64) -> bool {
        self.tags.get(&tag).is_some_and(|flags| flags & flag != 0)
    }

    /// Where in the file the table lies that a tag points to.
    fn table(&self, tag: u64) -> Option<u64> {
        let address = *self.tags.get(&tag)?;
        self.loaded.iter().find_map(|segment| {
            let within = address.checked_sub(segment.address)?;
            (within < segment.size).then(|| segment.offset + within)
        })
    }

    fn string(&mut self, offset: u64) -> Result<String, Fault> {
        let find = || {
            let start = self.table(tag::STRTAB)?.checked_add(offset)?;
            terminated(tail(self.bytes, start)?)
        };
        let name = find().ok_or(Fault::Damaged)?;
        record(self.meter, name.len())?;
        Ok(String::from_utf8_lossy(name).into_owned())
    }

    fn tagged_string(&mut self, tag: u64) -> Result<Option<String>, Fault> {
        let offset = self.tags.get(&tag).copied();
        offset.map(|offset| self.string(offset)).transpose()
    }

    fn symbol(&self, index: u64) -> Result<Symbol, Fault> {
        const LOCAL: u64 = 0;
        const WEAK: u64 = 2;
        let at = self.table(tag::SYMTAB).ok_or(Fault::Damaged)? + index * (8 + 2 * self.word);
        let info = at + if self.word == 8 { 4 } else { 12 };
        let binding = self.number(info, 1)? >> 4;
        let is_hidden = matches!(self.number(info + 1, 1)? & 3, 1 | 2);
        Ok(Symbol {
            name: self.number(at, 4)?,
            is_defined: self.number(info + 2, 2)? != 0,
            is_visible: binding != LOCAL && !is_hidden,
            is_weak: binding == WEAK,
        })
    }

    /// Only the hash table tells.
    fn symbol_count(&self) -> Result<u64, Fault> {
        let Some(table) = self.table(tag::GNU_HASH) else {
            return self.number(self.table(tag::HASH).ok_or(Fault::Unread)? + 4, 4);
        };
        let first_hashed = self.number(table + 4, 4)?;
        let buckets = table + 16 + self.number(table + 8, 4)? * self.word;
        let chains = buckets + 4 * self.number(table, 4)?;
        let mut last = 0;
        for at in (buckets..chains).step_by(4) {
            last = last.max(self.number(at, 4)?);
        }
        if last < first_hashed {
            return Ok(first_hashed);
        }
        while self.number(chains + 4 * (last - first_hashed), 4)? & 1 == 0 {
            last += 1;
        }
        Ok(last + 1)
    }

    /// An undefined symbol matters only where a relocation names it.
    fn imports(&mut self) -> Result<Vec<Import>, Fault> {
        const MIPS: u64 = 8;
        if self.number(18, 2)? == MIPS {
            // Its relocations have a layout of their own.
            return Ok(Vec::new());
        }
        let word = self.word;
        let binds_now = self.tags.contains_key(&tag::BIND_NOW)
            || self.has_flag(tag::FLAGS, 8)
            || self.has_flag(tag::FLAGS_1, 1);
        let call_words = 2 + u64::from(self.tags.get(&tag::PLTREL) == Some(&tag::RELA));
        let mut used = BTreeMap::new();
        for (table, size, words, is_lazy) in [
            (tag::JMPREL, tag::PLTRELSZ, call_words, !binds_now),
            (tag::RELA, tag::RELASZ, 3, false),
            (tag::REL, tag::RELSZ, 2, false),
        ] {
            let (Some(start), Some(&size)) = (self.table(table), self.tags.get(&size)) else {
                continue;
            };
            for at in (start..start.saturating_add(size)).step_by((words * word) as usize) {
                let index = self.number(at + word, word)? >> if word == 8 { 32 } else { 8 };
                if index != 0 && used.insert(index, is_lazy).is_none() {
                    record(self.meter, 0)?;
                }
            }
        }
        let (versions, mut imports) = (self.table(tag::VERSYM), Vec::new());
        for (index, is_lazy) in used {
            let symbol = self.symbol(index)?;
            if !symbol.is_defined && !symbol.is_weak && symbol.is_visible {
                let version = versions.map_or(Ok(0), |table| self.number(table + 2 * index, 2))?;
                imports.push(Import {
                    name: self.string(symbol.name)?,
                    has_version: version > 1,
                    is_lazy,
                });
            }
        }
        Ok(imports)
    }

    fn versions(&mut self) -> Result<Vec<String>, Fault> {
        let (mut next, mut versions) = (self.table(tag::VERNEED), Vec::new());
        while let Some(library) = next {
            let mut entry = library + self.number(library + 8, 4)?;
            for _ in 0..self.number(library + 2, 2)? {
                versions.push(self.string(self.number(entry + 8, 4)?)?);
                entry += self.number(entry + 12, 4)?;
            }
            let step = self.number(library + 12, 4)?;
            next = (step > 0).then_some(library + step);
        }
        Ok(versions)
    }
}
