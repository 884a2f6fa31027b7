//! The zip of an OpenDocument file, as strictly as the office reads it.

use std::collections::HashSet;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::base::names::MANIFEST;
use crate::base::xml::{self, Dialect, Element};
use crate::diagnostic::{Meter, Skipped};
use crate::extension::archive::{Archive, Unopened};
use crate::source::{Tree, parent};

/// Why a file was not found sound.
pub(super) enum Fault {
    /// It completes a sentence that begins with the file's name.
    Seen(String),
    PastLimit,
}

impl From<Skipped> for Fault {
    fn from(_: Skipped) -> Self {
        Self::PastLimit
    }
}

pub(super) fn fault<T>(words: impl Into<String>) -> Result<T, Fault> {
    Err(Fault::Seen(words.into()))
}

pub(super) fn unzip(bytes: Vec<u8>, meter: Meter) -> Result<Archive, Fault> {
    let is_zip = bytes.starts_with(b"PK");
    match Archive::open(bytes, meter) {
        Ok(archive) if archive.unsupported.is_none() => Ok(archive),
        Ok(_) => fault("is zipped with a password or a method that the office lacks"),
        Err(Unopened::Damaged(cause)) if is_zip => fault(format!("is damaged: {cause}")),
        Err(Unopened::Damaged(_)) => fault("is no zip"),
        Err(Unopened::PastLimit) => Err(Fault::PastLimit),
    }
}

/// An entry that must lie at the top.
pub(super) fn require(archive: &Archive, name: &str) -> Result<(), Fault> {
    let inner = format!("/{name}");
    match archive.names().find_map(|path| path.strip_suffix(&inner)) {
        _ if archive.has(name) => Ok(()),
        Some(folder) => fault(format!(
            "was zipped from too high: all of it lies in `{folder}/`"
        )),
        None => fault(format!("has no `{name}`")),
    }
}

/// `parts` are the XML files that the office reads if they are there.
pub(super) fn check(archive: &Archive, parts: &[&str], meter: Meter) -> Result<(), Fault> {
    require(archive, MANIFEST)?;
    let manifest = manifest(archive, meter)?;
    let of = |entry, name| attribute(entry, name).unwrap_or_default();
    let root = (manifest.children.iter()).find(|entry| of(entry, "full-path") == "/");
    let (media_type, version) =
        root.map_or(("", ""), |it| (of(it, "media-type"), of(it, "version")));
    if !media_type.is_empty() && archive.has("mimetype") {
        let stated = entry(archive, "mimetype", meter)?;
        if stated != media_type.as_bytes() {
            return fault(format!(
                "has a `mimetype` that is not exactly `{media_type}`, as in its manifest"
            ));
        }
    }
    let listed: HashSet<_> = manifest
        .children
        .iter()
        .map(|it| of(it, "full-path"))
        .collect();
    // Other names may be in any encoding.
    let is_stray = |name: &&str| {
        let is_exempt = *name == "mimetype" || parent(name) == "META-INF" || name.ends_with('/');
        name.is_ascii() && !is_exempt && !listed.contains(name)
    };
    if let Some(stray) = archive.names().find(is_stray).filter(|_| version >= "1.2") {
        return fault(format!("holds `{stray}`, which its manifest does not list"));
    }
    let is_readable = !is_encrypted(&manifest);
    for part in parts.iter().filter(|part| is_readable && archive.has(part)) {
        if let Some(byte) = malformation(&entry(archive, part, meter)?) {
            return fault(format!("has a malformed `{part}`, at byte {byte}"));
        }
    }
    Ok(())
}

/// Whether the office would ask for one before it opens the file.
pub(crate) fn has_password(tree: &Tree, path: &str) -> bool {
    let meter = tree.budget.on(path);
    let read = |bytes| manifest(&unzip(bytes, meter).ok()?, meter).ok();
    (tree.read(path).and_then(read)).is_some_and(|manifest| is_encrypted(&manifest))
}

fn is_encrypted(manifest: &Element) -> bool {
    (manifest.descendants()).any(|element| element.name.local() == "encryption-data")
}

fn attribute<'e>(element: &'e Element, local: &str) -> Option<&'e str> {
    element.attribute_where(|name| name.local() == local)
}

fn entry(archive: &Archive, name: &str, meter: Meter) -> Result<Vec<u8>, Fault> {
    (archive.read(name, meter)?).map_or_else(|| fault(format!("has a damaged `{name}`")), Ok)
}

fn manifest(archive: &Archive, meter: Meter) -> Result<Element, Fault> {
    let bytes = entry(archive, MANIFEST, meter)?;
    meter.work(bytes.len() * Tree::COST_OF_PARSING)?;
    xml::parse(MANIFEST, &bytes, Dialect::Manifest).or_else(|error| match error.past_limit {
        true => Err(meter.skip(error.message).into()),
        false => fault(format!("has a malformed manifest: {}", error.message)),
    })
}

/// Where XML goes wrong. It builds no tree, since a document can be far past the limit for one.
fn malformation(bytes: &[u8]) -> Option<u64> {
    // This reader lacks UTF-16.
    if bytes.iter().take(4).any(|&byte| byte == 0) {
        return None;
    }
    let (mut reader, mut open) = (Reader::from_reader(bytes), 0_usize);
    loop {
        match reader.read_event() {
            Ok(Event::Start(_)) => open += 1,
            Ok(Event::End(_)) => open = open.saturating_sub(1),
            Ok(Event::Eof) => return (open > 0).then(|| reader.buffer_position()),
            Ok(_) => {}
            Err(_) => return Some(reader.error_position()),
        }
    }
}
