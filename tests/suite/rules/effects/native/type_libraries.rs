//! Type libraries of one interface with one method, in both formats.

use zlib_rs::crc32::crc32;

use super::binaries::{little, put};

pub struct Interface {
    pub name: String,
    pub base: String,
    pub method: String,
    pub returns: &'static str,
    pub takes: &'static str,
}

impl Interface {
    pub fn adding(tag: &str) -> Self {
        Self {
            name: format!("org.example.{tag}.XAdd"),
            base: "com.sun.star.uno.XInterface".to_owned(),
            method: format!("twice{tag}"),
            returns: "long",
            takes: "long",
        }
    }

    #[rustfmt::skip]
    pub fn unoidl(&self) -> Vec<u8> {
        let number = |value| little(&[(value, 4)]);
        let text = |text: &str| [&number(text.len()), text.as_bytes()].concat();
        let mut file = [
            b"UNOIDL\xff\0\0\0\0\0\x01\0\0\0\x05".to_vec(),
            number(1), text(&self.base), number(0), number(0),
            number(1), text(&self.method), text(self.returns),
            number(1), vec![0], text("x"), text(self.takes), number(0),
        ].concat();
        let mut inner = 16;
        for part in self.name.rsplit('.') {
            let name = file.len();
            file.extend(part.bytes().chain([0]));
            let module = file.len();
            file.extend(little(&[(0, 1), (1, 4), (name, 4), (inner, 4)]));
            inner = module;
        }
        put(&mut file, 8, &number(inner + 5));
        file
    }

    #[rustfmt::skip]
    fn definition(&self) -> Vec<u8> {
        let names = [&self.name, &self.base, &self.method, self.returns, self.takes, "x"];
        record(&[1, 1, 0, 0, 0, 1, 2], &names, &[0, 1, 5, 3, 20, 3, 3, 4, 0, 1, 5, 1, 6, 0, 0])
    }

    /// The last page holds the end of the definition.
    #[rustfmt::skip]
    pub fn legacy(&self) -> Vec<u8> {
        const PAGE: usize = 512;
        const INLINE: usize = 96;
        let mut entries = vec![(String::new(), "", Vec::new())];
        let mut path = "/".to_owned();
        for part in ["UCR"].into_iter().chain(self.name.split('.')) {
            entries.push((path.clone(), part, Vec::new()));
            path += &format!("{part}/");
        }
        let (module, _) = self.name.rsplit_once('.').unwrap();
        let module_path = format!("/UCR/{}/", module.replace('.', "/"));
        entries.push((module_path, "$VL_value", record(&[2, 1, 0, 0, 0, 0], &[module], &[0; 3])));
        entries.push((path, "$VL_value", self.definition()));
        let guarded = |first: usize, rest: &[u8]| {
            let first = little(&[(first, 4)]);
            [&first[..], &crc32(crc32(0, &first), rest).to_le_bytes(), rest].concat()
        };
        let padded = |bytes: &[u8], size: usize| [bytes, &vec![0; size - bytes.len()]].concat();
        let page = |kind, number: usize, used, body: &[u8]| {
            let header = little(&[(number * PAGE, 4), (PAGE, 2), (used, 2), (usize::MAX, 8)]);
            padded(&[&guarded(kind, &header), body].concat(), PAGE)
        };
        let (mut index, mut pages, last) = (Vec::new(), Vec::new(), entries.len() + 2);
        for (number, (folder, name, content)) in (2..).zip(&entries) {
            let key = if content.is_empty() { format!("{name}/") } else { name.to_string() };
            let [high, low] = [folder, &key].map(|text| crc32(0, text.as_bytes()) as usize);
            index.push((high, low, number * PAGE));
            let (kind, link) = if content.is_empty() { (0x2000_0000, usize::MAX) } else { (0x4000_0000, last * PAGE) };
            let label = [little(&[(low, 4), (high, 4), (kind, 4)]), padded(name.as_bytes(), 256)].concat();
            let links = [little(&[(link, 4)]), vec![0xff; 100], little(&[(content.len(), 4)])].concat();
            let body = [guarded(0, &label), guarded(0, &links), content.iter().take(INLINE).copied().collect()];
            pages.extend(page(0x6219_0120, number, PAGE - INLINE, &body.concat()));
        }
        index.sort_unstable();
        let table = Vec::from_iter(index.iter().flat_map(|&(high, low, link)| little(&[(low, 4), (high, 4), (link, 8)])));
        let header = guarded(0x484d_5343, &padded(&little(&[((last + 1) * PAGE, 4), (PAGE, 2), (PAGE, 2)]), 24));
        [
            padded(&header.repeat(2), PAGE),
            page(0x5819_0322, 1, 32 + table.len(), &guarded(0, &padded(&table, PAGE - 32))),
            pages,
            page(0x9419_0310, last, 24, &self.definition()[INLINE..]),
        ].concat()
    }
}

/// A value in the old format. The header runs from the kind of type to its bases, and the members
/// from its fields to its references. Both refer to names by their place.
fn record(header: &[u16], names: &[&str], members: &[u16]) -> Vec<u8> {
    let shorts = |numbers: &[u16]| Vec::from_iter(numbers.iter().flat_map(|one| one.to_be_bytes()));
    let start = [0x1234, 0x5678, 0, 0, 0, 1, 6, 0];
    let mut bytes = shorts(&[&start, header, &[names.len() as u16]].concat());
    for name in names {
        bytes.extend(shorts(&[0, name.len() as u16 + 7, 12]));
        bytes.extend(name.replace('.', "/").bytes().chain([0]));
    }
    bytes.extend(shorts(members));
    let size = (bytes.len() as u32).to_be_bytes();
    put(&mut bytes, 4, &size);
    [&[4][..], &size, &bytes].concat()
}
