//! Writes the zips that a well-behaved library will not.

#[derive(Clone, Default)]
pub struct RawEntry {
    pub name: Vec<u8>,
    /// As it lies in the zip.
    pub data: Vec<u8>,
    pub size: u32,
    pub crc: u32,
    pub method: u16,
    pub flags: u16,
    /// Zero stands for a zip from Windows, which has none.
    pub mode: u32,
    pub extra: Vec<u8>,
    /// Another name in the local header.
    pub local_name: Option<Vec<u8>>,
    /// List the entry at this offset, and write no data for it.
    pub offset: Option<u32>,
}

impl RawEntry {
    pub fn stored(name: impl AsRef<[u8]>, content: impl AsRef<[u8]>) -> Self {
        let content = content.as_ref();
        Self {
            name: name.as_ref().to_vec(),
            data: content.to_vec(),
            size: content.len() as u32,
            crc: rawzip::crc32(content),
            ..Self::default()
        }
    }

    pub fn deflated(name: &str, content: &[u8], level: u8) -> Self {
        Self {
            data: miniz_oxide::deflate::compress_to_vec(content, level),
            method: 8,
            ..Self::stored(name, content)
        }
    }

    pub fn link(name: &str, target: &str) -> Self {
        Self {
            mode: 0o120_777,
            ..Self::stored(name, target)
        }
    }

    /// The fields that both headers have.
    fn header(&self, name: &[u8]) -> Vec<u8> {
        const NEW_YEAR_2020: u16 = 40 << 9 | 1 << 5 | 1;
        let short = [20, self.flags, self.method, 0, NEW_YEAR_2020].map(u16::to_le_bytes);
        let long = [self.crc, self.data.len() as u32, self.size].map(u32::to_le_bytes);
        let lengths = [name.len() as u16, self.extra.len() as u16].map(u16::to_le_bytes);
        [
            short.as_flattened(),
            long.as_flattened(),
            lengths.as_flattened(),
        ]
        .concat()
    }

    pub fn local(&self) -> Vec<u8> {
        let name = self.local_name.as_ref().unwrap_or(&self.name);
        [
            &b"PK\x03\x04"[..],
            &self.header(name),
            name,
            &self.extra,
            &self.data,
        ]
        .concat()
    }
}

pub fn raw_zip(entries: &[RawEntry]) -> Vec<u8> {
    let (mut zip, mut directory) = (Vec::new(), Vec::new());
    for entry in entries {
        let offset = entry.offset.unwrap_or(zip.len() as u32);
        if entry.offset.is_none() {
            zip.extend(entry.local());
        }
        let system = if entry.mode == 0 { 0 } else { 3 };
        let place = [entry.mode << 16, offset].map(u32::to_le_bytes);
        let header = entry.header(&entry.name);
        let parts: [&[u8]; 7] = [
            b"PK\x01\x02",
            &[20, system],
            &header,
            &[0; 6],
            place.as_flattened(),
            &entry.name,
            &entry.extra,
        ];
        directory.extend(parts.concat());
    }
    let counts = [0, 0, entries.len() as u16, entries.len() as u16].map(u16::to_le_bytes);
    let place = [directory.len() as u32, zip.len() as u32].map(u32::to_le_bytes);
    [
        &zip[..],
        &directory,
        b"PK\x05\x06",
        counts.as_flattened(),
        place.as_flattened(),
        &[0, 0],
    ]
    .concat()
}
