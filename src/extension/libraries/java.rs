//! Jars, and the libraries that were merged into them.

use super::identity::{as_name, as_version, begins_with_digit, normalised};
use super::{Identity, Library, LibraryKind, Place, search};
use crate::extension::java::manifest::{Manifest, Section};
use crate::source::file_name;

/// The jar itself, and all that is in it.
pub(crate) fn jar(place: &Place, path: &str) -> Vec<Library> {
    let file = place.load(path);
    let listed = |identity| place.library(LibraryKind::Java, identity, path, file.sha256);
    let named = by_file_name(path);
    let Some(inside) = file.bytes.and_then(|bytes| place.enter(path, bytes)) else {
        return Vec::from_iter(listed(named));
    };
    let mut artifacts = Vec::from_iter(inside.paths().filter_map(|path| artifact(&inside, path)));
    let declared = by_manifest(&inside, &named);
    let mut found = Vec::new();
    if let Some(index) = own_artifact(&artifacts, path, declared.as_ref()) {
        found.extend(listed(artifacts.remove(index).identity));
    } else if !is_help(&inside, path) {
        found.extend(listed(declared.unwrap_or(named)));
    }
    for merged in artifacts {
        found.extend(inside.library(LibraryKind::Java, merged.identity, merged.folder, None));
    }
    found.extend(search(&inside));
    found
}

/// The office keeps the pages of an extension's help in a jar for each language.
fn is_help(jar: &Place, path: &str) -> bool {
    file_name(path) == "help.jar" && !jar.paths().any(|path| path.ends_with(".class"))
}

/// What Maven leaves in a jar that it builds. A jar made of several has that of each.
struct Artifact<'a> {
    folder: &'a str,
    identity: Identity,
}

fn artifact<'a>(jar: &Place, path: &'a str) -> Option<Artifact<'a>> {
    let folder = path.strip_suffix("/pom.properties")?;
    let (_group, name) = folder.strip_prefix("META-INF/maven/")?.split_once('/')?;
    let name = as_name(name).filter(|name| !name.contains('/'))?;
    let text = jar.text(path);
    let value = |key| property(&text, key);
    let identity = match value("artifactId") {
        Some(name) => Identity::maven(value("groupId"), name, value("version")),
        None => Identity::new(name, None),
    };
    Some(Artifact { folder, identity })
}

/// A value with an escape is passed over: no coordinate needs one.
fn property<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let mut pairs = (text.split(['\r', '\n'])).filter_map(|line| line.split_once(['=', ':']));
    let (_, value) = pairs.rfind(|(name, _)| name.trim() == key)?;
    as_name(value).filter(|value| !value.contains('\\'))
}

/// Which of them the jar is. Even a lone one may have been merged into someone else's code.
fn own_artifact(all: &[Artifact], path: &str, declared: Option<&Identity>) -> Option<usize> {
    let file = normalised(stem(path));
    let is_namesake = |one: &Artifact| {
        let rest = file.strip_prefix(&normalised(&one.identity.name));
        rest.is_some_and(|rest| {
            rest.is_empty() || rest.strip_prefix('-').is_some_and(begins_with_digit)
        })
    };
    // `log4j-1.2-api` is a better match for its jar than `log4j`.
    let namesakes = (0..all.len()).filter(|&index| is_namesake(&all[index]));
    let longest = namesakes.max_by_key(|&index| all[index].identity.name.len());
    longest.or(match (all, declared) {
        ([lone], Some(declared)) if lone.identity.version == declared.version => Some(0),
        _ => None,
    })
}

/// `None` unless the manifest has a version.
fn by_manifest(jar: &Place, named: &Identity) -> Option<Identity> {
    // OSGi's come first: the others are free text, such as "Standard runtime".
    const HEADERS: [(&str, &str); 2] = [
        ("Bundle-SymbolicName", "Bundle-Version"),
        ("Implementation-Title", "Implementation-Version"),
    ];
    let manifest = Manifest::parse(&jar.manifest()?).ok()?;
    let main = HEADERS.into_iter().find_map(|(name, version)| {
        let version = as_version(manifest.get(version)?).filter(|it| begins_with_digit(it))?;
        // OSGi's directives follow a semicolon.
        let name = manifest
            .get(name)
            .and_then(|it| as_name(it.split(';').next()?));
        Some(Identity::new(name.unwrap_or(&named.name), Some(version)))
    });
    main.or_else(|| by_sections(&manifest, named))
}

/// Sections may be about what was merged in. So those with the jar's name come first, all that
/// count must agree, and a version in the file's name is not overruled.
fn by_sections(manifest: &Manifest, named: &Identity) -> Option<Identity> {
    named.version.is_none().then_some(())?;
    let file = normalised(&named.name);
    let is_namesake = |section: &&Section| {
        let mut words = section.title.split(|c: char| !c.is_ascii_alphanumeric());
        words.any(|word| word.len() > 3 && file.starts_with(&word.to_ascii_lowercase()))
    };
    let mut sections = Vec::from_iter(manifest.versioned.iter().filter(is_namesake));
    if sections.is_empty() {
        sections.extend(&manifest.versioned);
    }
    let first = sections.first()?;
    (sections.iter().all(|it| it.version == first.version)).then_some(())?;
    let version = as_version(&first.version).filter(|it| begins_with_digit(it))?;
    let title = as_name(&first.title).filter(|_| sections.iter().all(|it| it.title == first.title));
    Some(Identity::new(title.unwrap_or(&named.name), Some(version)))
}

/// `name-1.2.jar` has a version. `log4j-1.2-api-2.17.jar` could have either.
fn by_file_name(path: &str) -> Identity {
    let stem = stem(path);
    let dashes = stem.match_indices('-').map(|(at, _)| at);
    let mut splits = dashes.filter(|&at| at > 0 && begins_with_version(&stem[at + 1..]));
    match (splits.next(), splits.next()) {
        (Some(at), None) => Identity::new(&stem[..at], Some(&stem[at + 1..])),
        _ => Identity::of_file(path),
    }
}

fn stem(path: &str) -> &str {
    let name = file_name(path);
    &name[..name.len() - ".jar".len()]
}

/// With two numbers, or a date such as `20140107`.
fn begins_with_version(text: &str) -> bool {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    digits == 8 || (digits > 0 && matches!(text.as_bytes()[digits..], [b'.', b'0'..=b'9', ..]))
}
