//! `oxtpack.toml`.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use toml::de::DeTable;

use super::extensions::ExtensionTable;
use super::item::{Item, Table};
use super::layer::Layer;
use super::origin::Document;
use super::setting::Value;
use super::targets::{self, NamedTarget};
use crate::base::error::{Error, IoContext, Refusal, Result};
use crate::base::text;

const FORMAT: u64 = 1;
pub(crate) const BACKSLASH_HELP: &str = "write the path with `/`, or put it in single quotes";

#[derive(Default)]
pub(crate) struct ConfigFile {
    common: Layer,
    pub targets: Vec<Arc<NamedTarget>>,
    pub extensions: Vec<ExtensionTable>,
    pub document: Arc<Document>,
}

impl ConfigFile {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        Self::parse(path, &fs::read(path).cannot("read", path)?)
    }

    pub(crate) fn parse(path: &Path, bytes: &[u8]) -> Result<Self> {
        let document = Arc::new(decode(path, bytes)?);
        let parsed = DeTable::parse(&document.text).map_err(|error| {
            let offset = error.span().unwrap_or_default().start;
            let help = syntax_help(&document.text, offset);
            document.error(offset, Refusal::new(error.message(), help))
        })?;
        let file = Table::new(Item::all_in(parsed.get_ref(), &document)).read_all(|top| {
            let format = top.take("format").map(u64::read).transpose()?;
            if let Some(found) = format.filter(|&found| found > FORMAT) {
                let path = path.to_owned();
                return Err(Error::NewerFormat { path, found });
            }
            let common = Layer::of_the_file(top)?;
            let targets = top.take("targets").map(NamedTarget::read_all);
            let extensions = top.take("extension").map(ExtensionTable::read_all);
            Ok(Self {
                common,
                targets: targets.transpose()?.unwrap_or_default(),
                extensions: extensions.transpose()?.unwrap_or_default(),
                document: Arc::clone(&document),
            })
        })?;
        targets::refuse_namesakes(&file.targets)?;
        for name in file.extensions.iter().flat_map(|table| &table.targets) {
            targets::check_known(name, &file.targets)?;
        }
        Ok(file)
    }

    /// What it says for this target.
    pub(crate) fn layer_for(&self, target: Option<&NamedTarget>) -> Layer {
        let own = target.into_iter().map(|target| &target.layer);
        own.fold(self.common.clone(), Layer::under)
    }
}

fn decode(path: &Path, bytes: &[u8]) -> Result<Document> {
    let text = text::decode(bytes).map_err(|(line, refusal)| refusal.at(path, line))?;
    Ok(Document::new(path, text))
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
        Some((key, _)) if key.contains('/') && !key.contains(['"', '\'']) => {
            "put the setting's path in straight double quotes"
        }
        Some((_, value)) if value.contains('\\') => BACKSLASH_HELP,
        Some((_, value)) if !value.contains(['"', '\'']) => {
            "put the value in straight double quotes"
        }
        _ => "write each setting as `key = \"value\"`",
    }
}

/// Text as a value of the config.
pub(crate) fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}
