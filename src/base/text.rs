//! A text file that a user has saved.

use encoding_rs::{DecoderResult, UTF_8};

use super::error::Refusal;

/// UTF-8, or what a byte order mark says: a guess at anything else could garble a name unseen. Each
/// line then ends in LF. A refusal comes with its line.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, (usize, Refusal)> {
    // No byte becomes more than three, so the text is never cut short.
    let mut text = String::with_capacity(3 * bytes.len() + 16);
    let mut decoder = UTF_8.new_decoder();
    let (end, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let text = with_unix_line_ends(&text);
    // UTF-16 without its mark can pass for UTF-8 with a NUL beside each letter.
    let (before, cause) = match text.split_once('\0') {
        Some((before, _)) => (before, "this line has a NUL character".to_owned()),
        None if end == DecoderResult::InputEmpty => return Ok(text),
        None => (
            &*text,
            format!("this line is not valid {}", decoder.encoding().name()),
        ),
    };
    Err((
        before.matches('\n').count() + 1,
        Refusal::new(cause, "save the file as UTF-8"),
    ))
}

pub(crate) fn with_unix_line_ends(text: &str) -> String {
    match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text.to_owned(),
    }
}
