//! The `.properties` files that translate dialogs.

use std::collections::HashSet;

/// The office reads them as Latin-1, with `\uXXXX` for other characters.
pub(crate) fn keys(bytes: &[u8]) -> HashSet<String> {
    let text: String = bytes.iter().copied().map(char::from).collect();
    let lines = text.split(['\n', '\r']).map(str::trim_ascii_start);
    lines
        .filter(|line| !line.starts_with(['#', '!']))
        .map(key)
        .collect()
}

fn key(line: &str) -> String {
    let (mut characters, mut key) = (line.chars(), String::new());
    while let Some(character) = characters.next() {
        match character {
            '=' | ':' | ' ' | '\t' | '\x0c' => break,
            '\\' => key.extend(escaped(&mut characters)),
            _ => key.push(character),
        }
    }
    key
}

fn escaped(characters: &mut std::str::Chars) -> Option<char> {
    match characters.next()? {
        'u' => {
            let digits: String = characters.take(4).collect();
            char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
        }
        other => Some(other),
    }
}
