//! A first config for a set of extensions.

use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::base::error::{Error, IoContext, Result};
use crate::commands::pipeline;
use crate::config::{DEFAULT_FILE, Input, Settings};
use crate::extension::{Unread, amend};
use crate::format::template;
use crate::options::Options;
use crate::plan::{DirectoryName, directory};
use crate::source;

/// Writes a commented `oxtpack.toml` into the working directory, for these inputs or for the
/// extensions in that directory. Returns its path. An existing config is never overwritten.
pub fn init(inputs: &[PathBuf]) -> Result<PathBuf> {
    let (here, path) = (Path::new("."), PathBuf::from(DEFAULT_FILE));
    if path.symlink_metadata().is_ok() {
        let help = "edit it, or move it away and run again";
        return Err(Error::usage(
            format!("there is already an {DEFAULT_FILE} here"),
            help,
        ));
    }
    let inputs = if inputs.is_empty() {
        &[here.to_owned()]
    } else {
        inputs
    };
    let settings = Settings::resolve(&Options::new(inputs), None)?;
    let folder = env::current_dir().cannot("read", here)?;
    let name = directory::reduce(&folder.file_name().unwrap_or_default().to_string_lossy());
    let values = json!({
        "name": if name.is_empty() { "bundled-extensions".into() } else { name.to_lowercase() },
        "extensions": settings.inputs.iter().map(entry).collect::<Result<Vec<_>>>()?,
    });
    let text = template::render("oxtpack.toml", &values, |it| {
        toml::Value::from(it).to_string()
    });
    let write = || {
        let mut draft =
            tempfile::Builder::new().make_in(here, |path| std::fs::File::create_new(path))?;
        draft.write_all(text.as_bytes())?;
        draft.persist_noclobber(&path).map_err(|error| error.error)
    };
    write().cannot("write", &path)?;
    Ok(path)
}

fn entry(input: &Input) -> Result<Value> {
    let needs_repair = pipeline::load(input, false, None)?
        .extension
        .is_some_and(|it| {
            amend::wrapping_folder(&it.tree).is_some()
                || amend::missing_manifest(&it.tree).is_some()
        });
    let extension = pipeline::load(input, needs_repair, None)?.extension;
    let extension = extension.filter(|it| matches!(it.description, Ok(_) | Err(Unread::Missing)));
    let lacks_identifier = extension
        .as_ref()
        .is_some_and(|it| it.identifier().is_none());
    let name = DirectoryName::derive(&input.file_name, "", "").key();
    let source = input
        .path
        .strip_prefix(".")
        .unwrap_or(&input.path)
        .to_string_lossy();
    Ok(json!({
        "source": if source.is_empty() { ".".into() } else { source.replace('\\', "/") },
        "repair": needs_repair,
        "identifier": lacks_identifier.then(|| format!("org.example.{name}")),
        "lacks_version": extension.is_some_and(|it| it.version().is_none()),
        "sha256": input.path.is_file().then(|| source::sha256_of(&input.path)).transpose()?,
    }))
}
