//! Shared libraries, written without a compiler.

/// Each number in so many bytes, the lowest first.
pub fn little(numbers: &[(usize, usize)]) -> Vec<u8> {
    let bytes = |&(number, width): &(usize, usize)| (number as u64).to_le_bytes()[..width].to_vec();
    numbers.iter().flat_map(bytes).collect()
}

pub fn put(file: &mut [u8], at: usize, bytes: &[u8]) {
    file[at..][..bytes.len()].copy_from_slice(bytes);
}

pub const NEEDED: usize = 1;
pub const SONAME: usize = 14;
pub const RPATH: usize = 15;
pub const BIND_NOW: usize = 24;
pub const RUNPATH: usize = 29;

/// A library for x86-64 Linux that really loads. What a function does goes by its name:
/// - `make` is a constructor. It calls the import, and returns the context as the new object.
/// - One with `component_` in it makes the folder `home/<marker>`.
/// - Any other returns.
#[derive(Default)]
pub struct Elf {
    marker: String,
    exports: Vec<String>,
    import: Option<&'static str>,
    version: Option<&'static str>,
    tags: Vec<(usize, String)>,
}

impl Elf {
    /// The dynamic section is last, on a page of its own.
    pub const DYNAMIC: usize = 0x2000;

    pub fn exporting(marker: &str, names: &[&str]) -> Self {
        Self {
            marker: marker.to_owned(),
            exports: names.iter().map(|&name| name.to_owned()).collect(),
            ..Self::default()
        }
    }

    pub fn calling(mut self, function: &'static str) -> Self {
        self.import = Some(function);
        self
    }

    /// Asks the office's `sal` library for a version of its symbols.
    pub fn asking_for(mut self, version: &'static str) -> Self {
        self.version = Some(version);
        self.with(NEEDED, "libuno_sal.so.3")
    }

    pub fn with(mut self, tag: usize, text: &str) -> Self {
        self.tags.push((tag, text.to_owned()));
        self
    }

    #[rustfmt::skip]
    pub fn bytes(&self) -> Vec<u8> {
        const HASH: usize = 0x100;
        const SYMBOLS: usize = 0x200;
        const STRINGS: usize = 0x400;
        const RELOCATION: usize = 0x600;
        const VERSION_NEEDS: usize = 0x640;
        const VERSIONS: usize = 0x680;
        const OFFSETS: usize = 0x700;
        const MARKER: usize = 0x780;
        const MAKE: usize = 0x800;
        const LOOK_UP: usize = 0x840;
        const FACTORY: usize = 0x880;
        const WRITE_INFO: usize = 0x8c0;
        const RETURN: usize = 0x900;
        let mut file = vec![0; Self::DYNAMIC];
        let mut strings = vec![0];
        let mut string = |text: &str| {
            strings.extend(text.bytes().chain([0]));
            strings.len() - text.len() - 1
        };

        let slot = OFFSETS + 24;
        let distance = |to: usize, from: usize| little(&[(to.wrapping_sub(from), 4)]);
        let call = match self.import {
            Some(_) => [&[0xff, 0x15][..], &distance(slot, MAKE + 7)].concat(),
            None => Vec::new(),
        };
        // push rdi; call the import; mov rdi, [rsp]; mov rax, [rdi]; call acquire; pop rax; ret
        put(&mut file, MAKE, &[&[0x57][..], &call, b"\x48\x8b\x3c\x24\x48\x8b\x07\xff\x50\x08\x58\xc3"].concat());
        // push 0; push [OFFSETS + 8]; jmp [OFFSETS + 16]
        put(&mut file, LOOK_UP, &[&b"\x6a\x00\xff\x35"[..], &distance(OFFSETS + 8, LOOK_UP + 8),
            b"\xff\x25", &distance(OFFSETS + 16, LOOK_UP + 14)].concat());
        for (at, result) in [(FACTORY, 0), (WRITE_INFO, 1)] {
            // lea rdi, [MARKER]; mov esi, 0o755; mov eax, mkdir; syscall; mov eax, result; ret
            put(&mut file, at, &[&b"\x48\x8d\x3d"[..], &distance(MARKER, at + 7),
                b"\xbe\xed\x01\0\0\xb8\x53\0\0\0\x0f\x05\xb8", &[result, 0, 0, 0, 0xc3]].concat());
        }
        file[RETURN] = 0xc3;
        put(&mut file, MARKER, format!("home/{}", self.marker).as_bytes());
        put(&mut file, slot, &little(&[(LOOK_UP, 8)]));

        // Each has a name, a binding and type, and an address.
        let mut symbols = vec![(0, 0, 0), (string("__gmon_start__"), 0x20, 0)];
        symbols.extend(self.import.map(|name| (string(name), 0x12, 0)));
        for name in &self.exports {
            let address = match name.as_str() {
                "make" => MAKE,
                "component_writeInfo" => WRITE_INFO,
                _ if name.contains("component_") => FACTORY,
                _ => RETURN,
            };
            symbols.push((string(name), 0x12, address));
        }
        put(&mut file, HASH, &little(&[(1, 4), (symbols.len(), 4), (symbols.len() - 1, 4)]));
        for (index, &(name, info, address)) in symbols.iter().enumerate() {
            put(&mut file, HASH + 12 + 4 * index, &little(&[(index.saturating_sub(1), 4)]));
            put(&mut file, SYMBOLS + 24 * index, &little(&[(name, 4), (info, 2), (address.min(1), 2), (address, 8)]));
        }

        let mut tags = Vec::from_iter(self.tags.iter().map(|(tag, text)| (*tag, string(text))));
        if self.import.is_some() {
            put(&mut file, RELOCATION, &little(&[(slot, 8), (7, 4), (2, 4)]));
            tags.extend([(3, OFFSETS), (23, RELOCATION), (2, 24), (20, 7)]);
        }
        if let Some(version) = self.version {
            let hash = version.bytes().fold(0, |hash, byte| {
                let sum = (hash << 4) + usize::from(byte);
                (sum ^ (sum >> 24 & 0xf0)) & 0x0fff_ffff
            });
            put(&mut file, VERSION_NEEDS, &little(&[(1, 2), (1, 2), (string("libuno_sal.so.3"), 4), (16, 4), (0, 4),
                (hash, 4), (0, 2), (2, 2), (string(version), 4)]));
            put(&mut file, VERSIONS, &[1, 0].repeat(symbols.len()));
            tags.extend([(0x6fff_fffe, VERSION_NEEDS), (0x6fff_ffff, 1), (0x6fff_fff0, VERSIONS)]);
        }
        tags.extend([(4, HASH), (5, STRINGS), (6, SYMBOLS), (10, strings.len()), (11, 24), (0, 0)]);
        put(&mut file, STRINGS, &strings);
        file.extend(tags.iter().flat_map(|&(tag, value)| little(&[(tag, 8), (value, 8)])));

        let segment = |kind, flags, start, size| {
            little(&[(kind, 4), (flags, 4), (start, 8), (start, 8), (start, 8), (size, 8), (size, 8), (0x1000, 8)])
        };
        let header = [
            b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0".to_vec(),
            little(&[(3, 2), (62, 2), (1, 4), (0, 8), (64, 8), (0, 8), (0, 4), (64, 2), (56, 2), (3, 2), (0, 6)]),
            segment(1, 7, 0, file.len()),
            segment(2, 6, Self::DYNAMIC, 16 * tags.len()),
            segment(0x6474_e551, 6, 0, 0),
        ];
        put(&mut file, 0, &header.concat());
        file
    }
}

/// A DLL for x86-64, whose one section holds the table of exports.
#[rustfmt::skip]
pub fn dll(export: &str) -> Vec<u8> {
    let mut file = vec![0; 0x400];
    put(&mut file, 0, b"MZ");
    put(&mut file, 0x3c, b"\x40\0\0\0PE\0\0\x64\x86\x01\0");
    put(&mut file, 0x54, &little(&[(240, 2), (0x2022, 2), (0x20b, 2)]));
    put(&mut file, 0xc4, &little(&[(16, 4), (0x1000, 4), (0x100, 4)]));
    put(&mut file, 0x150, &little(&[(0x200, 4), (0x1000, 4), (0x200, 4), (0x200, 4)]));
    put(&mut file, 0x210, &little(&[(1, 4), (1, 4), (1, 4), (0x1028, 4), (0x102c, 4), (0x1030, 4),
        (0x1180, 4), (0x1040, 4)]));
    put(&mut file, 0x240, export.as_bytes());
    file
}

/// A library for Apple silicon, with one segment and one symbol.
#[rustfmt::skip]
pub fn dylib(export: &str) -> Vec<u8> {
    let mut file = vec![0; 0x400];
    put(&mut file, 0, &little(&[(0xfeed_facf, 4), (0x0100_000c, 8), (6, 4), (2, 4), (96, 4)]));
    put(&mut file, 32, &[&little(&[(0x19, 4), (72, 4)])[..], b"__LINKEDIT"].concat());
    put(&mut file, 64, &little(&[(0x400, 8), (0, 8), (0x400, 8)]));
    put(&mut file, 104, &little(&[(2, 4), (24, 4), (0x100, 4), (1, 4), (0x110, 4), (0x40, 4)]));
    put(&mut file, 0x100, &little(&[(1, 4), (0x0f, 1), (1, 1)]));
    put(&mut file, 0x111, format!("_{export}").as_bytes());
    file
}
