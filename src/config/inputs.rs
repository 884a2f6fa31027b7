//! From arguments and `source` patterns to a list of extensions.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use toml::Spanned;

use super::file::{BACKSLASH_HELP, ConfigFile, ExtensionTable};
use crate::base::error::{Error, IoContext, Result};
use crate::base::layout::EXTENSIONS;
use crate::source;

const NOTHING_FOUND_HELP: &str =
    "name `.oxt` files, a folder that holds some, or a folder that holds `description.xml`";

pub struct Input {
    /// As the user would name it from the working directory.
    pub path: PathBuf,
    /// What its directory is named after.
    pub file_name: String,
    pub settings: ExtensionTable,
}

pub fn resolve(arguments: &[PathBuf], config: &ConfigFile, out: &Path) -> Result<Vec<Input>> {
    let written = fs::canonicalize(out.join(EXTENSIONS)).ok();
    let find = |path: &Path| source::find_extensions(path, written.as_deref());
    // By canonical path, so that a file which is named twice counts once.
    let mut inputs = BTreeMap::new();
    for argument in arguments {
        let found = find(argument)?;
        if found.is_empty() {
            let message = format!("there is no extension in {}", argument.display());
            return Err(Error::usage(message, NOTHING_FOUND_HELP));
        }
        for path in found {
            add(&mut inputs, path)?;
        }
    }
    for table in &config.extension {
        for path in sources(config, table, &find, arguments.is_empty())? {
            let input = match arguments {
                [] => Some(add(&mut inputs, path)?),
                _ => inputs.get_mut(&fs::canonicalize(&path).cannot("read", &path)?),
            };
            if let Some(input) = input {
                let earlier = std::mem::take(&mut input.settings);
                input.settings = earlier.overlaid_with(table.get_ref().clone());
            }
        }
    }
    if inputs.is_empty() {
        let help = "add an `[[extension]]` table with a `source`";
        return Err(config.error(0..0, "the config names no extension", help));
    }
    let mut inputs: Vec<Input> = inputs.into_values().collect();
    inputs.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(inputs)
}

fn add(inputs: &mut BTreeMap<PathBuf, Input>, path: PathBuf) -> Result<&mut Input> {
    let canonical = fs::canonicalize(&path).cannot("read", &path)?;
    let name = path
        .file_name()
        .or(canonical.file_name())
        .unwrap_or_default();
    let file_name = name.to_string_lossy().into_owned();
    let input = inputs.entry(canonical).or_insert_with(|| Input {
        path: path.clone(),
        file_name: file_name.clone(),
        settings: ExtensionTable::default(),
    });
    // Of two links to one file, the same one wins in any order.
    if file_name < input.file_name {
        (input.path, input.file_name) = (path, file_name);
    }
    Ok(input)
}

fn sources(
    config: &ConfigFile,
    table: &Spanned<ExtensionTable>,
    find: &impl Fn(&Path) -> Result<Vec<PathBuf>>,
    is_required: bool,
) -> Result<Vec<PathBuf>> {
    let Some(source) = &table.get_ref().source else {
        let help = "add `source = \"…\"`, with a file, a folder or a glob";
        return Err(config.error(table.span(), "this extension has no `source`", help));
    };
    let (text, fail) = (source.get_ref(), |message, help| {
        config.error(source.span(), message, help)
    });
    if text.contains(char::is_control) {
        let message = "a backslash in `source` became a control character";
        return Err(fail(message.into(), BACKSLASH_HELP));
    }
    let literal = config.resolve(text);
    let found = if literal.exists() {
        find(&literal)?
    } else {
        let folder = glob::Pattern::escape(&config.folder().to_string_lossy());
        let pattern = Path::new(&folder).join(text.replace('\\', "/"));
        let options = glob::MatchOptions {
            require_literal_leading_dot: true,
            // So that `*.oxt` finds `A.OXT`, here as on Windows.
            case_sensitive: false,
            ..glob::MatchOptions::new()
        };
        let matches = glob::glob_with(&pattern.to_string_lossy(), options).map_err(|error| {
            let message = format!("`{text}` is not a glob: {}", error.msg);
            fail(message, "use `*`, `?`, `[a-z]` and `**/`")
        })?;
        let mut found = Vec::new();
        for path in matches {
            let unreadable = |error: glob::GlobError| Error::Io {
                action: "read",
                path: error.path().to_owned(),
                source: error.into(),
            };
            found.extend(find(&path.map_err(unreadable)?)?);
        }
        found
    };
    if found.is_empty() && is_required {
        let message = format!("`{}` matches no extension", literal.display());
        return Err(fail(
            message,
            "correct `source`: it is relative to the config file",
        ));
    }
    Ok(found)
}
