//! What the office puts in the place of `%origin%` when it registers an `.xcu` file.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::Subject;
use crate::extension::declared::ORIGIN;
use crate::extension::url;
use crate::source::parent;

/// What cannot stand in a URL. The office escapes the manifest's escapes once more.
const ESCAPED: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'%')
    .add(b'"')
    .add(b'#')
    .add(b'<')
    .add(b'>')
    .add(b'^')
    .add(b'`')
    .add(b'|');

pub(crate) struct Origin(String);

impl Origin {
    /// For the file at that path in the extension.
    pub(crate) fn of(subject: &Subject, path: &str) -> Self {
        let item = (subject.items()).find(|item| item.path.as_deref() == Some(path));
        let url = item.map_or(path, |item| item.url.strip_prefix('/').unwrap_or(&item.url));
        let directory = subject.home.rsplit('/').next().unwrap_or_default();
        let file = format!("{}/{url}", url::decode(directory));
        let folder = utf8_percent_encode(parent(&file), ESCAPED);
        Self(format!("vnd.sun.star.expand:$BUNDLED_EXTENSIONS/{folder}"))
    }

    /// For text that the office takes as it is.
    pub(crate) fn none() -> Self {
        Self(ORIGIN.to_owned())
    }

    pub(crate) fn expand(&self, text: &str) -> String {
        let mut expanded = String::new();
        let mut rest = text;
        while let Some((before, after)) = rest.split_once('%') {
            expanded += before;
            let (put, left) = match after.strip_prefix(&ORIGIN[1..]) {
                Some(left) => (self.0.as_str(), left),
                None => ("%", after.strip_prefix('%').unwrap_or(after)),
            };
            expanded += put;
            rest = left;
        }
        expanded + rest
    }
}
