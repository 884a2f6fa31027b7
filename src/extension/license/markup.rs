//! The text of a licence in HTML or RTF. HTML keeps its line numbers.

use super::words::is_in;

/// Any other text comes back as it is.
pub(super) fn plain(text: String) -> String {
    let start = text.trim_start();
    let begins = |sign: &&str| {
        let head = start.get(..sign.len());
        head.is_some_and(|head| head.eq_ignore_ascii_case(sign))
    };
    if start.starts_with("{\\rtf") {
        of_rtf(start)
    } else if ["<!doctype html", "<html", "<?xml"].iter().any(begins) {
        of_html(&text)
    } else {
        text
    }
}

fn of_html(html: &str) -> String {
    let (mut text, mut is_hidden) = (String::new(), false);
    for piece in html.split('<') {
        let (tag, content) = piece.split_once('>').unwrap_or(("", piece));
        let name = tag.split_whitespace().next().unwrap_or_default();
        match &*name.to_ascii_lowercase() {
            "style" | "script" | "title" => is_hidden = true,
            "/style" | "/script" | "/title" => is_hidden = false,
            _ => {}
        }
        text.push(' ');
        text.extend(tag.matches('\n'));
        match is_hidden {
            true => text.extend(content.matches('\n')),
            false => text += &without_entities(content),
        }
    }
    text
}

fn without_entities(content: &str) -> String {
    let mut pieces = content.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '#');
        match piece.split_once(';').filter(|(name, _)| is_name(name)) {
            Some((name, rest)) => {
                text.push(entity(name).unwrap_or(' '));
                text += rest;
            }
            None => text.extend(["&", piece]),
        }
    }
    text
}

fn entity(name: &str) -> Option<char> {
    let number = match name.strip_prefix('#') {
        Some(number) => number,
        None if name == "copy" => return Some('©'),
        None if name == "amp" => return Some('&'),
        None => return None,
    };
    char::from_u32(match number.strip_prefix(['x', 'X']) {
        Some(hex) => u32::from_str_radix(hex, 16).ok()?,
        None => number.parse().ok()?,
    })
}

fn of_rtf(mut rest: &str) -> String {
    const NOT_TEXT: &str = "* fonttbl colortbl stylesheet info pict listtext pntext";
    let mut text = String::new();
    // The depth of the group that is passed over.
    let (mut depth, mut hidden) = (0_usize, None);
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        let shown = match first {
            '{' => {
                depth += 1;
                None
            }
            '}' => {
                hidden = hidden.filter(|&at| at < depth);
                depth = depth.saturating_sub(1);
                None
            }
            '\n' => None,
            '\\' => {
                let word;
                (word, rest) = control(rest);
                if is_in(NOT_TEXT, word) {
                    hidden.get_or_insert(depth);
                }
                character(word)
            }
            _ => Some(first),
        };
        text.extend(shown.filter(|_| hidden.is_none()));
    }
    text
}

/// The control word or symbol that follows a backslash, and the rest.
fn control(text: &str) -> (&str, &str) {
    let after = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    if after.len() == text.len() {
        let length = if text.starts_with('\'') { 3 } else { 1 };
        return text.split_at(text.ceil_char_boundary(length));
    }
    let rest = after.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
    let word = &text[..text.len() - after.len()];
    (word, rest.strip_prefix(' ').unwrap_or(rest))
}

fn character(word: &str) -> Option<char> {
    if let Some(hex) = word.strip_prefix('\'') {
        let byte = [u8::from_str_radix(hex, 16).ok()?];
        return encoding_rs::WINDOWS_1252.decode(&byte).0.chars().next();
    }
    match word {
        "par" | "line" | "\n" => Some('\n'),
        _ => is_in("tab cell ~ _ emdash endash lquote rquote", word).then_some(' '),
    }
}
