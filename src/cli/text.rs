//! Text for a terminal.

use std::fmt::Display;

/// Control characters, and those that reverse the direction of the text after them.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Strangers' text, in a form that can neither steer the terminal nor start a line of its own.
pub fn printable(text: impl Display) -> String {
    let mut shown = String::new();
    for character in text.to_string().chars() {
        match is_unsafe(character) {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}

/// JSON escapes only the lowest control characters by itself.
pub fn printable_json(json: &str) -> String {
    let mut shown = String::with_capacity(json.len() + 1);
    for character in json.chars().chain(['\n']) {
        match is_unsafe(character) && character != '\n' {
            true => shown += &format!("\\u{:04x}", character as u32),
            false => shown.push(character),
        }
    }
    shown
}

/// Indented lines, with the columns lined up.
pub fn table<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> String {
    const WIDEST: usize = 60;
    let rows = Vec::from_iter(rows.into_iter().map(|row| row.map(printable)));
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| row[column].chars().count());
        widths.max().unwrap_or(0).min(WIDEST)
    });
    let line = |row: &[String; N]| {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("  {cell:width$}"));
        format!("{}\n", String::from_iter(cells).trim_end())
    };
    rows.iter().map(line).collect()
}

/// A heading and its table, or nothing if there are no rows.
pub fn section<const N: usize>(
    heading: &str,
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    match table(rows) {
        rows if rows.is_empty() => rows,
        rows => format!("{heading}\n{rows}\n"),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
