//! A first config for a set of extensions.

use std::collections::HashSet;
use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use crate::base::draft::Draft;
use crate::base::error::{Error, IoContext, Result};
use crate::base::layout;
use crate::config::{DEFAULT_FILE, DEFAULT_OUT, Input, Options, Settings, quoted, source_for};
use crate::extension::{Extension, Unread};
use crate::format::{Format, template};
use crate::plan::Checked;
use crate::prepare::{self, amend};
use crate::source::{self, OwnFiles, Tree};
use crate::target::{DirectoryName, Target, directory};

#[derive(Serialize)]
struct Config {
    name: String,
    /// Then the package follows the extension's version.
    is_lone: bool,
    /// Those that are not written unless they are asked for.
    other_formats: Vec<&'static str>,
    extensions: Vec<Table>,
}

#[derive(Serialize)]
struct Table {
    source: String,
    repair: bool,
    /// One to supply.
    identifier: Option<String>,
    #[serde(skip)]
    own_identifier: Option<String>,
    lacks_version: bool,
    sha256: Option<String>,
}

/// Writes a commented `oxtpack.toml` into the working directory, for these inputs or for the
/// extensions in that directory. Returns its path. An existing config is never overwritten.
pub fn init(inputs: &[PathBuf]) -> Result<PathBuf> {
    let (here, path) = (Path::new("."), PathBuf::from(DEFAULT_FILE));
    if path.symlink_metadata().is_ok() {
        let message = format!("there is already an {DEFAULT_FILE} here");
        return Err(Error::usage(
            message,
            "edit it, or move it away and run again",
        ));
    }
    let options = if inputs.is_empty() {
        Options::new([here])
    } else {
        Options::new(inputs)
    };
    let found = Settings::resolve(&options)?
        .inputs(&[Path::new(DEFAULT_OUT).join(layout::USUAL.extensions)])?;
    let folder = env::current_dir().cannot("read", here)?;
    let name = directory::reduce(&folder.file_name().unwrap_or_default().to_string_lossy());
    let mut extensions: Vec<_> = found.into_iter().map(table).collect::<Result<_>>()?;
    make_identifiers_distinct(&mut extensions);
    let config = Config {
        name: if name.is_empty() {
            "bundled-extensions".into()
        } else {
            name.to_lowercase()
        },
        is_lone: extensions.len() == 1,
        other_formats: Format::names_where(|it| !Format::DEFAULT.contains(&it)),
        extensions,
    };
    let text = template::render(DEFAULT_FILE, &config, quoted);
    Draft::beside(&path, text.as_bytes())
        .and_then(|draft| draft.create(&path))
        .cannot("write", &path)?;
    Ok(path)
}

fn table(mut input: Input) -> Result<Table> {
    let listing = prepare::open(input.recipe(), &OwnFiles::default())?;
    Arc::make_mut(&mut input.settings).repair.value =
        listing.tree.as_ref().is_some_and(needs_repair);
    let checked = Checked::new(&input, listing, &Target::default()).ok();
    // A description that is broken must be mended, and cannot be completed.
    let can_be_completed =
        |extension: &Extension| matches!(extension.description, Ok(_) | Err(Unread::Missing));
    let extension = checked
        .map(|checked| *checked.extension)
        .filter(can_be_completed);
    let lacks_identifier = extension
        .as_ref()
        .is_some_and(|extension| extension.identifier().is_none());
    let name = DirectoryName::derive(&input.file_name, "", "").key();
    Ok(Table {
        source: source_for(&input.path)?,
        own_identifier: extension
            .as_ref()
            .and_then(Extension::identifier)
            .map(str::to_owned),
        repair: *input.settings.repair,
        identifier: lacks_identifier.then(|| format!("org.example.{name}")),
        lacks_version: extension.is_some_and(|extension| extension.version().is_none()),
        sha256: input
            .path
            .is_file()
            .then(|| source::sha256_of(&input.path))
            .transpose()?,
    })
}

/// Two files can have one name, or names of which the same is left.
fn make_identifiers_distinct(tables: &mut [Table]) {
    let own = tables
        .iter()
        .filter_map(|table| table.own_identifier.clone());
    let mut taken: HashSet<String> = own.collect();
    for identifier in tables
        .iter_mut()
        .filter_map(|table| table.identifier.as_mut())
    {
        let (stem, mut number) = (identifier.clone(), 1);
        while !taken.insert(identifier.clone()) {
            number += 1;
            *identifier = format!("{stem}-{number}");
        }
    }
}

fn needs_repair(tree: &Tree) -> bool {
    amend::wrapping_folder(tree).is_some() || amend::missing_manifest(tree).is_some()
}
