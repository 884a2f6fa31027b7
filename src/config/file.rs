//! `oxtpack.toml`.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{DecoderResult, UTF_8};
use toml::de::DeTable;

use super::reader::Reader;
use super::tables::{BuildTable, CheckTable, ExtensionTable, PackageTable, TargetTable};
use super::targets::{self, NamedTarget};
use super::written::Origin;
use crate::base::error::{Error, IoContext, Refusal, Result};

const FORMAT: u64 = 1;
pub const BACKSLASH_HELP: &str = "write the path with `/`, or put it in single quotes";

#[derive(Default)]
pub struct ConfigFile {
    pub(super) package: PackageTable,
    pub(super) target: TargetTable,
    pub(super) targets: Vec<Arc<NamedTarget>>,
    pub(super) check: CheckTable,
    pub(super) build: BuildTable,
    pub(super) extensions: Vec<ExtensionTable>,
    pub(super) origin: Arc<Origin>,
}

impl ConfigFile {
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(path, &fs::read(path).cannot("read", path)?)
    }

    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self> {
        let origin = Arc::new(decode(path, bytes)?);
        let document = DeTable::parse(&origin.text).map_err(|error| {
            let offset = error.span().unwrap_or_default().start;
            origin.error(
                offset,
                Refusal::new(error.message(), syntax_help(&origin.text, offset)),
            )
        })?;
        let mut top = Reader::new(document.get_ref(), &origin, 0);
        if let Some(found) = top.number("format")?.filter(|&found| found > FORMAT) {
            let path = path.to_owned();
            return Err(Error::NewerFormat { path, found });
        }
        let file = Self {
            package: top.table("package", PackageTable::read)?,
            target: top.table("target", TargetTable::read)?,
            targets: top.named_tables("targets", NamedTarget::read)?,
            check: top.table("check", CheckTable::read)?,
            build: top.table("build", BuildTable::read)?,
            extensions: top.tables("extension", ExtensionTable::read)?,
            origin: Arc::clone(&origin),
        };
        top.refuse_unknown_keys()?;
        targets::refuse_namesakes(&file.targets)?;
        for name in file.extensions.iter().flat_map(|table| &table.targets) {
            targets::check_known(name, &file.targets)?;
        }
        Ok(file)
    }
}

/// UTF-8, or what a byte order mark says. A guess at anything else could garble a name unseen.
fn decode(path: &Path, bytes: &[u8]) -> Result<Origin> {
    // No byte becomes more than three, so the text is never cut short.
    let mut text = String::with_capacity(3 * bytes.len() + 16);
    let mut decoder = UTF_8.new_decoder();
    let (end, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let origin = Origin {
        path: path.to_owned(),
        text: text.replace("\r\n", "\n").replace('\r', "\n"),
    };
    // UTF-16 without its mark can pass for UTF-8 with a NUL beside each letter.
    let (offset, cause) = match origin.text.find('\0') {
        Some(offset) => (offset, "this line has a NUL character".to_owned()),
        None if end == DecoderResult::InputEmpty => return Ok(origin),
        None => {
            let name = decoder.encoding().name();
            (origin.text.len(), format!("this line is not valid {name}"))
        }
    };
    Err(origin.error(offset, Refusal::new(cause, "save the file as UTF-8")))
}

/// Judges by the line that TOML refused.
fn syntax_help(text: &str, offset: usize) -> &'static str {
    let start = text[..text.floor_char_boundary(offset)]
        .rfind('\n')
        .map_or(0, |end| end + 1);
    let (before, line) = (
        &text[..start],
        text[start..].lines().next().unwrap_or_default(),
    );
    // A line that is sound by itself, after sound ones, can only repeat one of them.
    let is_repeat = || DeTable::parse(before).is_ok() && DeTable::parse(line).is_ok();
    match line.split_once('=') {
        _ if line.starts_with("```") => "remove this line, which belongs to Markdown",
        _ if is_repeat() => "give each key once, and begin each extension with `[[extension]]`",
        _ if line.contains(['\u{a0}', '“', '”', '‘', '’']) => {
            "type the line again: it has a no-break space or a curly quote"
        }
        Some((_, value)) if value.contains('\\') => BACKSLASH_HELP,
        Some((_, value)) if !value.contains(['"', '\'']) => {
            "put the value in straight double quotes"
        }
        _ => "write each setting as `key = \"value\"`",
    }
}

/// Text as a value of the config.
pub fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}
