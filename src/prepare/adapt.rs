//! Makes Python macros work in a bundled extension, as they do in a user's own.
//!
//! Their manifest entries get a type that the office skips, and a job takes their place. The job's
//! code is the same in every extension: a stranger's text goes only into its settings.

use std::collections::HashSet;
use std::path::Path;

use indexmap::IndexSet;

use super::amend::declared_as_utf8;
use super::job;
use super::manifest::{entry_like, tag_with};
use crate::base::identity::identifier_or_legacy;
use crate::base::names::MANIFEST;
use crate::base::xml::{Dialect, Element};
use crate::extension::adapter::{FOLDER, JOB_PREFIX, MEDIA_TYPE};
use crate::extension::manifest::counts_as;
use crate::extension::media_type::{Kind, MediaType};
use crate::extension::{Extension, has_suffix, read_xml, url};
use crate::source::{Tree, file_name, parent};

/// Returns what was changed, in words, and the manifest as it was. With `mends`, a zip also answers
/// to the names that its own URLs give it.
pub(super) fn python_macros(extension: &mut Extension, mends: bool) -> Option<(String, Vec<u8>)> {
    let tree = &extension.tree;
    let has_scripts = extension.items().iter().any(|it| it.kind == Kind::Scripts);
    if !has_scripts || extension.is_adapted() || tree.find_ignoring_case(FOLDER).is_some() {
        return None;
    }
    let root = read_xml(tree, MANIFEST, Dialect::Manifest).ok()?;
    let with_python = with_python(tree);
    let entries = root.children.iter().filter_map(Entry::read);
    let entries = Vec::from_iter(entries.filter(|entry| with_python.contains(&*entry.path)));
    let manifest = manifest(root.at.file_text(), &entries)?;
    let unadapted = tree.read(MANIFEST)?;
    let names = names(extension, mends);
    let job = identifier_or_legacy(extension.identifier(), &names[0]);
    let job = job::name(JOB_PREFIX, &job);
    let paths = IndexSet::<&str>::from_iter(entries.iter().map(|entry| &*entry.path));
    let folders = paths.iter().filter(|path| tree.file(path).is_none());
    let settings = settings(&job, &names, folders.copied());
    for (path, content) in [
        (MANIFEST.to_owned(), manifest),
        (
            format!("{FOLDER}/adapter.py"),
            include_str!("adapter.py").to_owned(),
        ),
        (
            format!("{FOLDER}/adapter.components"),
            job::components(&job, "adapter.py"),
        ),
        (format!("{FOLDER}/adapter.xcu"), settings),
    ] {
        extension.tree.put(&path, content.into_bytes());
    }
    *extension = Extension::read(
        extension.source.clone(),
        std::mem::take(&mut extension.tree),
    );
    let remark = format!(
        "adapted its Python macros, for URLs that name {}: added {FOLDER}/, and changed {MANIFEST}",
        Vec::from_iter(names).join(" or ")
    );
    Some((remark, unadapted))
}

/// Each Python file, and each folder above one.
fn with_python(tree: &Tree) -> HashSet<&str> {
    let mut all = HashSet::new();
    for (file, _) in tree.files().filter(|(path, _)| has_suffix(path, ".py")) {
        let mut path = &**file;
        while all.insert(path) {
            path = parent(path);
        }
    }
    all
}

/// A manifest entry of macros.
struct Entry<'a> {
    element: &'a Element,
    path: String,
    /// Of its media type, from the first `;` on.
    parameters: &'a str,
}

impl<'a> Entry<'a> {
    fn read(element: &'a Element) -> Option<Self> {
        let attribute = |local| element.attribute_where(|name| counts_as(name, local));
        let (media_type, url) = (attribute("media-type")?, attribute("full-path")?);
        let path = url::resolve("", url).filter(|_| counts_as(&element.name, "file-entry"))?;
        let parameters = media_type
            .find(';')
            .map_or("", |start| &media_type[start..]);
        (MediaType::parse(media_type, url).ok()?.kind == Kind::Scripts).then_some(Self {
            element,
            path,
            parameters,
        })
    }
}

/// The new entries share a line with the first macros', so that findings keep their lines.
fn manifest(text: &str, entries: &[Entry]) -> Option<String> {
    let first = entries.first()?;
    let added =
        |kind: Kind, name: &str| entry_like(first.element, kind, &format!("{FOLDER}/{name}"));
    let mut done = first.element.at.span().start;
    let mut adapted = text[..done].to_owned()
        + &added(Kind::Components, "adapter.components")?
        + &added(Kind::ConfigurationData, "adapter.xcu")?;
    for entry in entries {
        let (span, media_type) = (
            entry.element.at.span(),
            format!("{MEDIA_TYPE}{}", entry.parameters),
        );
        adapted += &text[done..span.start];
        adapted += &tag_with(entry.element, &[("media-type", &media_type)])?;
        done = span.end;
    }
    Some(declared_as_utf8(&(adapted + &text[done..])))
}

/// Those that a script's URL can begin with. A folder has had no file's name yet.
fn names(extension: &Extension, mends: bool) -> IndexSet<String> {
    let (source, mut names) = (&extension.source, IndexSet::new());
    let is_folder = source.is_dir();
    if is_folder || mends {
        names.extend(names_in_urls(extension));
    }
    // The folder may have been given as `.`.
    let whole = source.canonicalize().ok().filter(|_| is_folder);
    let own = whole.as_deref().unwrap_or(source).file_name();
    let own = own.unwrap_or_default().to_string_lossy();
    match is_folder && Path::new(&*own).extension() != Some("oxt".as_ref()) {
        true if !names.is_empty() => false,
        true => names.insert(format!("{own}.oxt")),
        false => names.insert(own.into_owned()),
    };
    names
}

/// Of the URLs that lead on to a file of this extension.
fn names_in_urls(extension: &Extension) -> Vec<String> {
    in_script_urls(extension, |address| python_name(extension, address))
}

/// The names of its `.oxt` file that its own URLs have, for macros in any language.
pub(crate) fn file_names_in_urls(extension: &Extension) -> Vec<String> {
    let parcels = extension
        .items()
        .iter()
        .filter(|it| it.kind == Kind::Scripts);
    let parcels = HashSet::from_iter(parcels.filter_map(|it| it.path.as_deref()).map(file_name));
    in_script_urls(extension, |address| {
        python_name(extension, address).or_else(|| parcel_name(&parcels, address))
    })
}

fn python_name(extension: &Extension, address: &str) -> Option<String> {
    let (name, path) = address.split_once('$')?.0.split_once('|')?;
    let path = url::decode(&path.replace('|', "/"));
    let is_plain = has_suffix(name, ".oxt") && !name.contains(['"', '\'', '<', '{', '\n']);
    (is_plain && extension.tree.file(&path).is_some()).then(|| url::decode(name))
}

/// As in `Library.run.bsh?language=BeanShell&location=user:uno_packages/tool.oxt`.
fn parcel_name(parcels: &HashSet<&str>, address: &str) -> Option<String> {
    let address = address.split(['"', '<', '\n']).next()?;
    let name = address
        .split_once(":uno_packages/")?
        .1
        .split(['&', '\''])
        .next()?
        .trim();
    let library = address.split_once('.')?.0;
    (parcels.contains(library) && has_suffix(name, ".oxt")).then(|| url::decode(name))
}

/// `name` sees the text from after each URL's scheme on.
fn in_script_urls(extension: &Extension, name: impl Fn(&str) -> Option<String>) -> Vec<String> {
    let settings = extension
        .tree
        .files()
        .filter(|(path, _)| has_suffix(path, ".xcu"));
    let texts = settings.filter_map(|(path, _)| extension.text(path));
    let of_text =
        |text: String| Vec::from_iter(text.split("vnd.sun.star.script:").skip(1).filter_map(&name));
    texts.chain(extension.scripts()).flat_map(of_text).collect()
}

fn settings<'a>(
    job: &str,
    names: &IndexSet<String>,
    folders: impl Iterator<Item = &'a str>,
) -> String {
    const LIST: &str = "oor:string-list";
    let item = |text: &str| format!("<it>{}</it>", url::encode(text));
    let names = String::from_iter(names.iter().map(|name| item(name)));
    let folders = String::from_iter(folders.map(item));
    job::settings(
        job,
        "",
        &[("Names", LIST, names), ("Folders", LIST, folders)],
    )
}
