//! Python packages that were copied in without their metadata. The name by which one is imported
//! may be someone else's on PyPI, so none has a package URL.

use memchr::memmem;

use super::{Identity, Library, LibraryKind, Place};
use crate::extension::python::{Module, NEWEST, Piece, Role, Source, Value};
use crate::source::{file_name, parent};

const VERSION: &str = "__version__";

/// A package or module at the top of a folder in which Python looks.
#[derive(PartialEq)]
pub(crate) struct Importable<'a> {
    /// That folder, with its slash.
    root: &'a str,
    pub name: &'a str,
    is_package: bool,
    /// Whether only a version tells it from a part of what lies around it.
    needs_version: bool,
}

impl<'a> Importable<'a> {
    pub(crate) fn in_pythonpath(path: &'a str) -> Option<Self> {
        const FOLDER: &str = "pythonpath/";
        is_code(path).then_some(())?;
        let mut starts = path.match_indices(FOLDER).map(|(at, _)| at);
        let start = starts.find(|&at| at == 0 || path[..at].ends_with('/'))?;
        Self::of(path, start + FOLDER.len())
    }

    /// A package in any other place, such as inside another, or a module in a folder for copies.
    pub(crate) fn elsewhere(path: &'a str) -> Option<Self> {
        const FOR_COPIES: &str =
            "vendor vendored extern externals third_party thirdparty site-packages python_path";
        let package = path.strip_suffix("/__init__.py");
        let top = package.or_else(|| path.strip_suffix(".py"))?;
        let folder = file_name(parent(top)).trim_start_matches('_');
        let is_copy = FOR_COPIES.split(' ').any(|name| name == folder);
        (is_copy || package.is_some() || folder == "packages").then_some(())?;
        let mut found = Self::of(path, top.len() - file_name(top).len())?;
        (Self::in_pythonpath(path).as_ref() != Some(&found)).then_some(())?;
        found.needs_version |= !is_copy;
        Some(found)
    }

    pub(crate) fn folder(&self) -> &'a str {
        self.root.trim_end_matches('/')
    }

    /// The one that a file is part of, if so many bytes of its path are the root.
    pub(crate) fn of(path: &'a str, root_bytes: usize) -> Option<Self> {
        let (root, rest) = path.split_at(root_bytes);
        let (name, is_package) = match rest.split_once('/') {
            Some((folder, _)) if is_code(path) => (folder, true),
            Some(_) => return None,
            None => (rest.strip_suffix(".py")?, false),
        };
        let is_name = !matches!(name, "" | "__pycache__" | "__init__")
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        is_name.then_some(Self {
            root,
            name,
            is_package,
            needs_version: !is_package,
        })
    }
}

fn is_code(path: &str) -> bool {
    path.ends_with(".py") || path.ends_with(".pyc")
}

/// A lone module is listed only if it has a version. The others are mostly the extension's own.
pub(crate) fn library(place: &Place, top: &Importable) -> Option<Library> {
    let identity = Identity::new(top.name, version(place, top).as_deref());
    let path = [top.root, top.name].concat();
    (!top.needs_version || identity.version.is_some()).then_some(())?;
    if top.is_package {
        return place.library(LibraryKind::Python, identity, &path, None);
    }
    let path = path + ".py";
    place.library(
        LibraryKind::Python,
        identity,
        &path,
        place.load(&path).sha256,
    )
}

/// Follows `from .version import __version__`, but never out of the package.
fn version(place: &Place, top: &Importable) -> Option<String> {
    const MOST_MODULES: usize = 3;
    let mut wanted = format!("{}.{VERSION}", top.name);
    for _ in 0..MOST_MODULES {
        let (module, name) = wanted.rsplit_once('.')?;
        (module.split('.').next()? == top.name).then_some(())?;
        match global(place, top.root, module, name)? {
            Value::Imported(dotted) => wanted = dotted.to_string(),
            Value::Text(pieces) => return pieces.iter().map(literal).collect(),
            _ => return None,
        }
    }
    None
}

fn literal(piece: &Piece) -> Option<&str> {
    match piece {
        Piece::Literal(text) => Some(text),
        Piece::Imported(_) => None,
    }
}

/// What a name holds once a module has run.
fn global(place: &Place, root: &str, module: &str, name: &str) -> Option<Value> {
    let stem = format!("{root}{}", module.replace('.', "/"));
    let outer = module.rsplit_once('.').map_or("", |(outer, _)| outer);
    let (bytes, package) = match place.metadata(&format!("{stem}/__init__.py")) {
        Some(bytes) => (bytes, module),
        None => (place.metadata(&format!("{stem}.py"))?, outer),
    };
    memmem::find(&bytes, name.as_bytes())?;

    let source = Source {
        path: &stem,
        bytes: &bytes,
        role: Role::Imported,
        package,
    };
    Module::read(source, NEWEST, place.meter())
        .ok()?
        .names
        .remove(name)
}
