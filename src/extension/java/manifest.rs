//! A jar's `MANIFEST.MF`, read as strictly as Java reads it.

use std::collections::HashMap;

/// With its line break.
const LINE_BYTES: usize = 512;
const NAME_BYTES: usize = 70;

/// The main section, and the versions in the others.
#[derive(Default)]
pub(crate) struct Manifest {
    /// By their names in lower case.
    attributes: HashMap<String, String>,
    /// The attribute on a last line that has no line break, which Java drops.
    pub unfinished: Option<String>,
    pub versioned: Vec<Section>,
}

/// What a section says of the package that it names.
#[derive(Default)]
pub(crate) struct Section {
    pub title: String,
    pub version: String,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub line: usize,
    pub cause: &'static str,
}

/// A line with its continuations.
struct Header {
    line: usize,
    text: Vec<u8>,
    is_finished: bool,
}

impl Manifest {
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self, Fault> {
        let mut manifest = Self::default();
        let (mut is_main, mut starts_section) = (true, false);
        let mut section = Section::default();
        for header in headers(bytes)? {
            let text = String::from_utf8_lossy(&header.text);
            let fault = |cause| Fault {
                line: header.line,
                cause,
            };
            if !header.is_finished {
                manifest.unfinished = text.split(':').next().map(str::to_owned);
            } else if text.is_empty() {
                (is_main, starts_section) = (false, true);
                manifest.end(std::mem::take(&mut section));
            } else {
                let (name, value) = split(&text).map_err(fault)?;
                if starts_section && !name.eq_ignore_ascii_case("Name") {
                    return Err(fault("it follows an empty line, which ends a section"));
                }
                starts_section = false;
                if is_main {
                    let key = name.to_ascii_lowercase();
                    manifest.attributes.insert(key, value.to_owned());
                } else if name.eq_ignore_ascii_case("Implementation-Title") {
                    section.title = value.to_owned();
                } else if name.eq_ignore_ascii_case("Implementation-Version") {
                    section.version = value.to_owned();
                }
            }
        }
        manifest.end(section);
        Ok(manifest)
    }

    fn end(&mut self, section: Section) {
        if !section.version.is_empty() {
            self.versioned.push(section);
        }
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        let value = self.attributes.get(&name.to_ascii_lowercase());
        value.map(String::as_str)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.attributes.keys().map(String::as_str)
    }

    pub(crate) fn class_path(&self) -> impl Iterator<Item = &str> {
        let list = self.get("Class-Path").unwrap_or_default();
        list.split_ascii_whitespace()
    }

    /// The URLs of the jars that all components get to see. The empty one is the jar itself.
    pub(crate) fn type_path(&self) -> impl Iterator<Item = &str> {
        let mut rest = self.get("UNO-Type-Path").unwrap_or("<>");
        std::iter::from_fn(move || {
            let (list, end) = match rest.trim_start_matches(' ') {
                "" => return None,
                list => list
                    .strip_prefix('<')
                    .map_or((list, ' '), |tail| (tail, '>')),
            };
            let url;
            (url, rest) = list.split_once(end).unwrap_or((list, ""));
            Some(url)
        })
    }
}

fn headers(mut bytes: &[u8]) -> Result<Vec<Header>, Fault> {
    let mut headers: Vec<Header> = Vec::new();
    let mut line = 0;
    while !bytes.is_empty() {
        line += 1;
        let end = bytes.iter().position(|byte| b"\r\n".contains(byte));
        let (text, rest) = bytes.split_at(end.unwrap_or(bytes.len()));
        if text.len() >= LINE_BYTES {
            let cause = "it is longer than 511 bytes";
            return Err(Fault { line, cause });
        }
        let past_break = rest.strip_prefix(b"\r\n").or(rest.get(1..));
        bytes = past_break.unwrap_or_default();
        match (text, headers.last_mut()) {
            ([b' ', more @ ..], Some(last)) if !last.text.is_empty() => {
                last.text.extend(more);
                last.is_finished = end.is_some();
            }
            // One empty line says as much as many.
            ([], Some(last)) if last.text.is_empty() => {}
            _ => headers.push(Header {
                line,
                text: text.to_vec(),
                is_finished: end.is_some(),
            }),
        }
    }
    Ok(headers)
}

fn split(header: &str) -> Result<(&str, &str), &'static str> {
    let is_legal = |byte: u8| byte.is_ascii_alphanumeric() || b"-_".contains(&byte);
    match header.split_once(": ") {
        _ if header.starts_with('\u{feff}') => Err("it begins with a byte order mark"),
        Some((name, value))
            if (1..=NAME_BYTES).contains(&name.len()) && name.bytes().all(is_legal) =>
        {
            Ok((name, value))
        }
        _ => Err("it is not written as `Name: value`"),
    }
}
