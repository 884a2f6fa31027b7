//! An extension that oxtpack makes from the config: an organisation's settings, templates and words.

mod files;
mod settings;
mod values;
mod words;
mod xcu;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::descriptors;
use crate::base::error::{Error, Refusal, Result};
use crate::base::names::{DESCRIPTION, MANIFEST};
use crate::base::xml::Location;
use crate::extension::declared::ORIGIN;
use crate::extension::declared::paths::Content;
use crate::extension::media_type::Kind;
use crate::extension::{Located, url};
use crate::source::{self, Listing};
use crate::target::Target;
use files::Files;
use settings::Resolver;
pub(crate) use values::{Datum, Entry};
use xcu::Node;

/// What the config says that it holds. Each part has its place in the config.
pub(crate) struct Blueprint {
    pub config: PathBuf,
    pub identifier: Located<String>,
    pub version: String,
    pub name: Option<String>,
    pub settings: Vec<Entry>,
    pub locked: Vec<Entry>,
    pub templates: Vec<Located<PathBuf>>,
    pub default_templates: Vec<(&'static Application, Located<PathBuf>)>,
    pub autotext: Vec<Located<PathBuf>>,
    pub palettes: Vec<Located<PathBuf>>,
    pub words: Vec<Located<PathBuf>>,
    /// The identifiers of all in the config that have words. One setting must name all their lists.
    pub with_words: Vec<String>,
}

pub(crate) struct Application {
    pub key: &'static str,
    factory: &'static str,
}

#[rustfmt::skip]
pub(crate) const APPLICATIONS: [Application; 4] = [
    Application { key: "writer", factory: "com.sun.star.text.TextDocument" },
    Application { key: "calc", factory: "com.sun.star.sheet.SpreadsheetDocument" },
    Application { key: "impress", factory: "com.sun.star.presentation.PresentationDocument" },
    Application { key: "draw", factory: "com.sun.star.drawing.DrawingDocument" },
];

/// The place in the config for each file that was made, and for each line of its settings.
#[derive(Default)]
pub(crate) struct Provenance(HashMap<(String, Option<usize>), Location>);

impl Provenance {
    pub(crate) fn of(&self, path: &str, line: Option<usize>) -> Option<&Location> {
        [line, None]
            .into_iter()
            .find_map(|line| self.0.get(&(path.to_owned(), line)))
    }
}

fn refuse<T>(at: &Location, cause: impl Into<String>, help: impl Into<String>) -> Result<T> {
    Err(error(at, Refusal::new(cause, help)))
}

fn error(at: &Location, refusal: Refusal) -> Error {
    refusal.at(at.path().as_ref(), at.line())
}

/// A mistake in the blueprint is one of the config.
pub(crate) fn make(blueprint: &Blueprint, target: &Target) -> Result<(Listing, Provenance)> {
    let mut files = Files::default();
    let mut settings = Resolver::new(target);
    for (entries, is_locked) in [(&blueprint.settings, false), (&blueprint.locked, true)] {
        entries
            .iter()
            .try_for_each(|entry| settings.add(entry, is_locked))?;
    }
    for (application, template) in &blueprint.default_templates {
        let path = files.add_default_template(application, template)?;
        let address = format!(
            "vnd.sun.star.extension://{}/{}",
            url::encode(&blueprint.identifier.value),
            url::encode(path)
        );
        let name = format!(
            "Setup/Office/Factories/{}/ooSetupFactoryTemplateFile",
            application.factory
        );
        settings.add(&Entry::new(name, Datum::Text(address), &template.at), false)?;
    }
    let mut folders = Vec::new();
    for (content, given) in [
        (Content::Template, &blueprint.templates),
        (Content::AutoText, &blueprint.autotext),
        (Content::Palette, &blueprint.palettes),
    ] {
        given.iter().try_for_each(|path| files.add(content, path))?;
        folders.extend(given.first().map(|first| (content, &first.at)));
    }
    let mut written = Vec::new();
    if let Some(first) = blueprint.words.first() {
        let name = words::list_name(&blueprint.identifier.value);
        let path = format!("{}/{name}", files::folder(Content::Dictionary));
        written.push((path, words::list(&blueprint.words)?, &first.at));
        folders.push((Content::Dictionary, &first.at));
        settings.activate(
            blueprint.with_words.iter().map(|it| words::list_name(it)),
            &first.at,
        )?;
    }

    let mut provenance = Provenance::default();
    let mut entries = String::new();
    let own = settings
        .components
        .into_iter()
        .map(|(name, root)| (format!("settings/{name}.xcu"), name, root));
    for (path, component, root) in own.chain(paths(&folders)) {
        let (text, places) = xcu::write(&component, &root);
        (provenance.0).extend(
            places
                .into_iter()
                .map(|(line, at)| ((path.clone(), Some(line)), at)),
        );
        entries += &descriptors::entry(&Kind::ConfigurationData.media_type(), &path);
        written.push((path, text, &blueprint.identifier.at));
    }
    let Located {
        value: identifier,
        at,
    } = &blueprint.identifier;
    let name = blueprint.name.as_ref().unwrap_or(identifier);
    let description = descriptors::description(identifier, &blueprint.version, name);
    written.push((MANIFEST.into(), descriptors::manifest(&entries), at));
    written.push((DESCRIPTION.into(), description, at));

    let copied = files.copied.iter().map(|(path, from)| (&**path, &from.at));
    for (path, at) in copied.chain(written.iter().map(|(path, _, at)| (&**path, *at))) {
        provenance.0.insert((path.to_owned(), None), at.clone());
    }
    let copied = files
        .copied
        .iter()
        .map(|(path, from)| (&**path, Path::new(&from.value)));
    let written = written
        .into_iter()
        .map(|(path, text, _)| (path, text.into_bytes()));
    let mut listing = source::gather(copied, written, &blueprint.config)?;
    listing.selected.left_out = files.left_out;
    Ok((listing, provenance))
}

/// The file that adds its folders to the office's paths, its component, and its root.
fn paths(folders: &[(Content, &Location)]) -> Option<(String, String, Node)> {
    let &(_, first) = folders.first()?;
    let mut root = Node::new(first);
    for &(content, at) in folders {
        let path = root.child("Paths", at).child(content.path_name(), at);
        let folder = path
            .child("InternalPaths", at)
            .child(&format!("{ORIGIN}/{}", files::folder(content)), at);
        (folder.is_new, folder.has_origin) = (true, true);
    }
    Some((
        "paths.xcu".into(),
        "org.openoffice.Office.Paths".into(),
        root,
    ))
}
