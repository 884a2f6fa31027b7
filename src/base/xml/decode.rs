//! From bytes to text.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Dialect, Error, Fault, Location, is_legal};
use crate::base::limits;
use crate::base::text::with_unix_line_ends;

pub(crate) fn decode(path: &str, bytes: &[u8], dialect: Dialect) -> Result<String, Error> {
    let error = |fault: Fault, text: String, at: usize| {
        fault.at(Location::start_of(path, text).moved_to(at..at + 1))
    };
    if bytes.len() as u64 > limits::XML_BYTES {
        let message = format!("it is larger than {} MiB", limits::XML_BYTES >> 20);
        return Err(error(Fault::PastLimit(message), String::new(), 0));
    }
    let (detected, body) = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, bom)), _) => (encoding, &bytes[bom..]),
        (None, [b'<', 0, b'?', 0, ..]) => (UTF_16LE, bytes),
        (None, [0, b'<', 0, b'?', ..]) => (UTF_16BE, bytes),
        (None, _) => (UTF_8, bytes),
    };
    let lossy = |encoding: &'static Encoding, bytes| {
        with_unix_line_ends(&encoding.decode_without_bom_handling(bytes).0)
    };
    let head = lossy(detected, &body[..body.len().min(400)]);
    let encoding = choose(detected, declared_encoding(&head), body, dialect)
        .map_err(|message| error(Fault::Malformed(message), head.clone(), 0))?;

    let mut text = lossy(encoding, body);
    if dialect == Dialect::Registry {
        return Ok(text);
    }
    if let Some(valid) = text_before_invalid_bytes(encoding, body) {
        let message = format!("these bytes are not valid {}", encoding.name());
        let at = with_unix_line_ends(&valid).len();
        return Err(error(Fault::Malformed(message), text, at));
    }
    if dialect == Dialect::Description {
        text.truncate(text.find('\0').unwrap_or(text.len()));
    }
    match text.char_indices().find(|&(_, found)| !is_legal(found)) {
        Some((at, found)) => {
            let message = format!("XML cannot hold the character U+{:04X}", found as u32);
            Err(error(Fault::Malformed(message), text, at))
        }
        None => Ok(text),
    }
}

fn choose(
    detected: &'static Encoding,
    declared: Option<&str>,
    body: &[u8],
    dialect: Dialect,
) -> Result<&'static Encoding, String> {
    let is_wide = |encoding| encoding == UTF_16LE || encoding == UTF_16BE;
    if dialect == Dialect::Registry && is_wide(detected) {
        return Err("it is UTF-16, and the office reads only UTF-8 here".into());
    }
    let Some(label) = declared.filter(|_| dialect != Dialect::Registry) else {
        return Ok(detected);
    };
    let named = Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| format!("the encoding `{label}` is unknown"))?;
    let lower = label.to_ascii_lowercase();
    if dialect == Dialect::Manifest && !manifest_parser_reads(&lower, body) {
        return Err(format!("the office cannot read a manifest in `{label}`"));
    }
    match (is_wide(detected), is_wide(named)) {
        (false, true) => Err(format!("it declares {label}, and is not saved as that")),
        (true, false) if dialect == Dialect::Manifest => {
            Err(format!("it declares {label}, and is saved as UTF-16"))
        }
        (true, _) => Ok(detected),
        _ if named == WINDOWS_1252 && lower.ends_with("ascii") && !body.is_ascii() => {
            Err(format!("it declares {label}, and holds other characters"))
        }
        _ => Ok(named),
    }
}

/// Oddly, the office reads any encoding in a manifest that is all on one line.
fn manifest_parser_reads(label: &str, body: &[u8]) -> bool {
    matches!(label, "utf-8" | "iso-8859-1" | "us-ascii")
        || label.starts_with("utf-16")
        || !body.contains(&b'\n')
}

fn declared_encoding(head: &str) -> Option<&str> {
    let (declaration, _) = head.strip_prefix("<?xml")?.split_once("?>")?;
    let (_, rest) = declaration.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1)
}

fn text_before_invalid_bytes(encoding: &'static Encoding, bytes: &[u8]) -> Option<String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len())?);
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    matches!(result, DecoderResult::Malformed(..)).then_some(text)
}
