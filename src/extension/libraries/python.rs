//! Python distributions, unpacked or in archives.

use std::collections::{HashMap, HashSet};

use super::identity::{as_name, begins_with_digit, normalised};
use super::vendored::{self, Importable};
use super::{Identity, Library, LibraryKind, Place, search};
use crate::extension::has_suffix;
use crate::source::{file_name, parent};

/// What an installer leaves beside a distribution's packages.
struct Distribution<'a> {
    /// Such as `six-1.16.0.dist-info`. An `.egg-info` can also be the metadata's own file.
    path: &'a str,
    metadata: &'a str,
}

pub(crate) fn is_archive(path: &str) -> bool {
    is_distribution_archive(path)
        || (has_suffix(path, ".zip")
            && (file_name(path) == "pythonpath.zip" || file_name(parent(path)) == "pythonpath"))
}

fn is_distribution_archive(path: &str) -> bool {
    has_suffix(path, ".whl") || has_suffix(path, ".egg")
}

/// A wheel or an egg is one distribution, and may hold more. Any other zip only holds some.
pub(crate) fn archive(place: &Place, path: &str) -> Vec<Library> {
    let file = place.load(path);
    let listed = |identity| place.library(LibraryKind::Python, identity, path, file.sha256);
    let Some(inside) = file.bytes.and_then(|bytes| place.enter(path, bytes)) else {
        return Vec::from_iter(listed(by_file_name(path)));
    };
    if !is_distribution_archive(path) {
        let mut found = without_metadata(&inside, |path| Importable::of(path, 0));
        found.extend(search(&inside));
        return found;
    }
    let own = distributions(&inside).find(|one| !one.path.contains('/'));
    let stated = own.as_ref().and_then(|own| own.identity(&inside));
    let mut found = Vec::from_iter(listed(stated.unwrap_or_else(|| by_file_name(path))));
    let own_path = own.map(|own| inside.full_path(own.path));
    let is_other = |library: &Library| Some(&library.path) != own_path.as_ref();
    found.extend(search(&inside).into_iter().filter(is_other));
    found
}

/// One that code may put on Python's path itself.
pub(crate) fn other_zip(place: &Place, path: &str) -> Vec<Library> {
    let bytes = place.load(path).bytes;
    let Some(inside) = bytes.and_then(|bytes| place.enter(path, bytes)) else {
        return Vec::new();
    };
    let mut found = without_metadata(&inside, |path| {
        let is_top = path
            .split_once('/')
            .is_none_or(|(_, it)| it == "__init__.py");
        Importable::of(path, 0).filter(|_| is_top)
    });
    found.extend(search(&inside));
    found
}

/// The distributions anywhere in a place, and the packages that came without metadata.
pub(crate) fn unpacked(place: &Place) -> Vec<Library> {
    let listed = |one: Distribution| {
        let identity = one.identity(place);
        let identity = identity.unwrap_or_else(|| by_file_name(one.path));
        place.library(LibraryKind::Python, identity, one.path, None)
    };
    let mut found = Vec::from_iter(distributions(place).filter_map(listed));
    found.extend(without_metadata(place, Importable::in_pythonpath));
    found.extend(without_metadata(place, Importable::elsewhere));
    found
}

fn without_metadata<'a>(
    place: &'a Place,
    importable: fn(&'a str) -> Option<Importable<'a>>,
) -> Vec<Library> {
    let mut candidates = Vec::from_iter(place.paths().filter_map(importable));
    candidates.dedup();
    if candidates.is_empty() {
        return Vec::new();
    }
    let mut unclaimed: HashMap<&str, HashSet<String>> = HashMap::new();
    for one in &candidates {
        let names = unclaimed.entry(one.folder()).or_default();
        names.insert(normalised(one.name));
    }
    for distribution in distributions(place) {
        if let Some(names) = unclaimed.get_mut(parent(distribution.path)) {
            distribution.claim(place, names);
        }
    }
    candidates.retain(|one| unclaimed[one.folder()].contains(&normalised(one.name)));
    let listed = |one: &Importable| vendored::library(place, one);
    candidates.iter().filter_map(listed).collect()
}

fn distributions<'a>(place: &'a Place) -> impl Iterator<Item = Distribution<'a>> {
    place.paths().filter_map(|metadata| {
        let is_egg_info = |path: &str| path.ends_with(".egg-info") || file_name(path) == "EGG-INFO";
        let path = match (parent(metadata), file_name(metadata)) {
            (folder, "METADATA") if folder.ends_with(".dist-info") => folder,
            (folder, "PKG-INFO") if is_egg_info(folder) => folder,
            _ if metadata.ends_with(".egg-info") => metadata,
            _ => return None,
        };
        Some(Distribution { path, metadata })
    })
}

impl Distribution<'_> {
    fn identity(&self, place: &Place) -> Option<Identity> {
        let text = place.text(self.metadata);
        // The description follows an empty line.
        let header = |key: &str| {
            let lines = text.lines().take_while(|line| !line.is_empty());
            let mut pairs = lines.filter_map(|line| line.split_once(':'));
            as_name(pairs.find(|(name, _)| name.eq_ignore_ascii_case(key))?.1)
        };
        Some(Identity::pypi(header("Name")?, header("Version")))
    }

    /// Takes out the packages and modules that it installed. `PyYAML` is imported as `yaml`.
    fn claim(&self, place: &Place, names: &mut HashSet<String>) {
        const COST_OF_A_LINE: usize = 128;
        names.remove(&normalised(&by_file_name(self.path).name));
        for list in ["top_level.txt", "RECORD"] {
            let text = place.text(&format!("{}/{list}", self.path));
            let lines = text.lines();
            for line in lines.take_while(|_| place.meter().work(COST_OF_A_LINE).is_ok()) {
                let name = line.split(['/', ',', '.']).next().unwrap_or(line);
                names.remove(&normalised(name));
            }
        }
    }
}

/// Wheels, eggs and folders of metadata are named `name-version`, with no other dash in either.
fn by_file_name(path: &str) -> Identity {
    let name = file_name(path);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let mut parts = stem.split('-');
    match (parts.next().and_then(as_name), parts.next()) {
        (Some(name), Some(version)) if begins_with_digit(version) => {
            Identity::new(name, Some(version))
        }
        _ => Identity::of_file(path),
    }
}
