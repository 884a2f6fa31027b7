//! The office's extension databases, `*.pmap`.

use crate::extension::url;

#[derive(Debug, PartialEq)]
pub(crate) struct Record {
    pub identifier: String,
    pub folder: String,
    pub version: String,
    /// False for a lone file, such as an `.xcu`, that `unopkg` has added.
    pub is_bundle: bool,
    /// False if the office refused it for its platform, dependencies or licence.
    pub is_usable: bool,
}

/// `None` if it is no such database. One that the office has not yet needed is empty.
pub(crate) fn parse(bytes: &[u8]) -> Option<Vec<Record>> {
    if bytes.is_empty() {
        return Some(Vec::new());
    }
    let mut lines = bytes.strip_prefix(b"Pmp1")?.split(|&byte| byte == b'\n');
    let pairs = std::iter::from_fn(|| Some((lines.next()?, lines.next()?)));
    Some(
        pairs
            .filter_map(|(key, value)| record(key, value))
            .collect(),
    )
}

fn record(key: &[u8], value: &[u8]) -> Option<Record> {
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    let (name, content) = (unescape(key), unescape(value));
    let mut fields = content.split(|&byte| byte == 0xff).map(text);
    Some(Record {
        identifier: text(name.strip_prefix(&[0xff])?),
        folder: url::decode(&fields.next()?),
        is_bundle: fields.nth(1)?.contains("package-bundle"),
        version: fields.next()?,
        is_usable: fields.next().is_none_or(|status| status == "0"),
    })
}

/// The office fails to escape the first `%` of a line, so a bad escape stands for itself.
fn unescape(line: &[u8]) -> Vec<u8> {
    let mut bytes = line.iter().copied().peekable();
    let mut plain = Vec::with_capacity(line.len());
    while let Some(byte) = bytes.next() {
        let code =
            bytes.next_if(|next| byte == b'%' && matches!(next, b'%' | b'0'..=b'9' | b'A'..=b'F'));
        let control = code.and_then(|code| char::from(code).to_digit(16));
        plain.push(control.map_or(byte, |control| control as u8));
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_escapes_and_survives_bad_ones() {
        let bytes = b"Pmp1\xffa%x%%%9\nmy%%20dir\xffname\xfftype\xff1.0\xff6\nstray\n\n\n";
        let expected = Record {
            identifier: "a%x%\t".into(),
            folder: "my dir".into(),
            version: "1.0".into(),
            is_bundle: false,
            is_usable: false,
        };
        assert_eq!(parse(bytes), Some(vec![expected]));
        assert_eq!(parse(b"\0\0Berkeley"), None);
    }
}
