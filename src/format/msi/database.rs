//! Tables and the pool of their strings, as streams.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::code_page::CodePage;
use super::compound::Compound;
use super::schema::{COLUMNS, Column, Kind, TABLES, Table, VALIDATION};
use crate::base::error::Result;

/// The pool's plain entries hold no longer string, and readers disagree about the other kind.
pub(crate) const LONGEST_STRING: usize = u16::MAX as usize;

#[derive(Clone, Copy)]
pub(crate) enum Cell<'a> {
    Null,
    Number(i32),
    Text(&'a str),
}

#[derive(Default)]
pub(crate) struct Database {
    tables: BTreeMap<&'static str, Rows>,
    /// How often each is used. Their numbers start at 1.
    strings: IndexMap<String, u16>,
}

struct Rows {
    columns: Vec<Column>,
    /// Row after row, as they are stored: zero is null.
    cells: Vec<u32>,
}

impl Database {
    /// Makes the table, if it is not there.
    pub(crate) fn declare<const WIDTH: usize>(&mut self, table: &Table<WIDTH>) {
        use Cell::{Null, Number, Text};
        if self.tables.contains_key(table.name) {
            return;
        }
        let (columns, cells) = (table.columns.to_vec(), Vec::new());
        self.tables.insert(table.name, Rows { columns, cells });
        if [TABLES.name, COLUMNS.name].contains(&table.name) {
            return;
        }
        self.insert(TABLES, [Text(table.name)]);
        for (number, column) in (1..).zip(&table.columns) {
            let (table, name) = (Text(table.name), Text(column.name));
            self.insert(
                COLUMNS,
                [table, Number(number), name, Number(column.bits())],
            );
            let rules = [
                table,
                name,
                Text(if column.is_nullable { "Y" } else { "N" }),
                column.range.map_or(Null, |(least, _)| Number(least)),
                column.range.map_or(Null, |(_, most)| Number(most)),
                column.refers_to.map_or(Null, Text),
                column.refers_to.map_or(Null, |_| Number(1)),
                column.category.map_or(Null, Text),
                column.set.map_or(Null, Text),
                Null,
            ];
            self.insert(VALIDATION, rules);
        }
    }

    pub(crate) fn insert<const WIDTH: usize>(&mut self, table: &Table<WIDTH>, row: [Cell; WIDTH]) {
        self.declare(table);
        let stored: [u32; WIDTH] =
            std::array::from_fn(|index| match (row[index], table.columns[index].kind) {
                (Cell::Null | Cell::Text(""), _) => 0,
                (Cell::Number(number), Kind::Short) => (number as u16 ^ 1 << 15).into(),
                (Cell::Number(number), _) => number as u32 ^ 1 << 31,
                (Cell::Text(text), _) => self.pool(text),
            });
        (self.tables.entry(table.name)).and_modify(|rows| rows.cells.extend(stored));
    }

    fn pool(&mut self, text: &str) -> u32 {
        // Only an editor needs the count, to drop a string with its last use.
        const MOST_USES: u16 = i16::MAX as u16;
        let entry = self.strings.entry(text.to_owned());
        let number = entry.index() as u32 + 1;
        let uses = entry.or_default();
        *uses = MOST_USES.min(*uses + 1);
        number
    }

    pub(crate) fn write(self, file: &mut Compound) -> Result<()> {
        let mut put = |name: &str, bytes: &[u8]| {
            let name = format!("\u{4840}{}", stream_name(name));
            file.stream(&name, |stream| stream.put(bytes))
        };
        let strings = &self.strings;
        let texts = strings.keys().map(String::as_str);
        let code_page = CodePage::narrowest(texts).unwrap_or(CodePage::UTF_8);
        let has_long_numbers = strings.len() > u16::MAX.into();

        let header = u32::from(code_page.number) | u32::from(has_long_numbers) << 31;
        let (mut pool, mut data) = (header.to_le_bytes().to_vec(), Vec::new());
        for (text, &uses) in strings {
            let bytes = code_page.encode(text);
            pool.extend(
                [bytes.len() as u16, uses]
                    .map(u16::to_le_bytes)
                    .as_flattened(),
            );
            data.extend_from_slice(&bytes);
        }
        put("_StringPool", &pool)?;
        put("_StringData", &data)?;
        for (name, rows) in self
            .tables
            .iter()
            .filter(|(_, rows)| !rows.cells.is_empty())
        {
            put(name, &rows.to_bytes(if has_long_numbers { 3 } else { 2 }))?;
        }
        Ok(())
    }
}

impl Rows {
    /// Column after column, with the rows in the order of their stored keys.
    fn to_bytes(&self, bytes_for_text: usize) -> Vec<u8> {
        let mut rows = Vec::from_iter(self.cells.chunks(self.columns.len()));
        rows.sort_unstable();
        let mut bytes = Vec::new();
        for (index, column) in self.columns.iter().enumerate() {
            let width = match column.kind {
                Kind::Short => 2,
                Kind::Long => 4,
                Kind::Text(_) => bytes_for_text,
            };
            for row in &rows {
                bytes.extend_from_slice(&row[index].to_le_bytes()[..width]);
            }
        }
        bytes
    }
}

/// An identifier as the name of a stream, which packs two characters into one.
pub(crate) fn stream_name(identifier: &str) -> String {
    const ALPHABET: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz._";
    let digit = |byte| ALPHABET.iter().take_while(|&&other| other != byte).count() as u16;
    let pack = |pair: &[u8]| match *pair {
        [low, high] => 0x3800 + digit(low) + (digit(high) << 6),
        _ => 0x4800 + digit(pair[0]),
    };
    String::from_utf16_lossy(&Vec::from_iter(identifier.as_bytes().chunks(2).map(pack)))
}
