//! What in the extension uses its libraries. That tells a leftover, which nobody misses, from a
//! part that is needed.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use crate::check::Checker;
use crate::check::components::is_component;
use crate::extension::declared::paths::ends_in_any;
use crate::extension::media_type::Kind;
use crate::source::file_name;

pub(crate) struct Callers {
    /// A component can load any dialog by its path, whatever the library's name and index.
    pub has_components: bool,
    /// The libraries and modules that the settings name. They are read only if someone asks.
    called: OnceCell<HashSet<String>>,
    /// The paths of the dialogs that nothing shows. Likewise.
    unshown: OnceCell<HashSet<String>>,
}

impl Callers {
    pub(crate) fn new(checker: &Checker) -> Self {
        Self {
            has_components: !checker.live(is_component).is_empty(),
            called: OnceCell::new(),
            unshown: OnceCell::new(),
        }
    }

    /// `name` is `library` or `library.module`.
    pub(crate) fn call(&self, checker: &Checker, name: &str) -> bool {
        let called = self.called.get_or_init(|| called(checker));
        called.contains(&name.to_lowercase())
    }

    pub(crate) fn may_show(&self, checker: &Checker, dialog: &str) -> bool {
        let unshown = self
            .unshown
            .get_or_init(|| unshown(checker).unwrap_or_default());
        !unshown.contains(dialog)
    }

    /// Whether the library may be only the folder in which a component keeps its dialogs.
    pub(crate) fn may_do_without(&self, checker: &Checker, library: &str) -> bool {
        self.has_components && !self.call(checker, library)
    }
}

fn called(checker: &Checker) -> HashSet<String> {
    let mut names = HashSet::new();
    for live in checker.live(|kind| kind == Kind::ConfigurationData) {
        let text = checker.extension.text(live.path).unwrap_or_default();
        for scheme in ["vnd.sun.star.script:", "macro:///"] {
            for url in text.split(scheme).skip(1) {
                let mut parts = url.split(['.', '?', '<']).map(str::to_lowercase);
                if let (Some(library), Some(module)) = (parts.next(), parts.next()) {
                    names.insert(format!("{library}.{module}"));
                    names.insert(library);
                }
            }
        }
    }
    names
}

/// `None` unless the code shows its dialogs by their names, and all of it can be searched.
fn unshown(checker: &Checker) -> Option<HashSet<String>> {
    let is_compiled = |kind| is_component(kind) && kind != Kind::PythonComponent;
    let paths = || checker.tree.files().map(|(path, _)| &**path);
    if !checker.live(is_compiled).is_empty()
        || paths().any(|it| ends_in_any(it, ".jar .pba .pyc .zip"))
    {
        return None;
    }
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut unnamed = HashMap::<String, Vec<&str>>::new();
    for path in paths() {
        if let Some(name) = file_name(path).strip_suffix(".xdl")
            && name.chars().all(is_in_word)
        {
            unnamed.entry(name.to_lowercase()).or_default().push(path);
        }
    }
    let all = unnamed.len();
    for path in paths().filter(|path| ends_in_any(path, ".xba .py .xcu .js .bsh")) {
        let text = checker.extension.text(path)?.to_lowercase();
        text.split(|letter| !is_in_word(letter))
            .for_each(|word| _ = unnamed.remove(word));
    }
    (unnamed.len() < all).then(|| unnamed.into_values().flatten().map(str::to_owned).collect())
}
