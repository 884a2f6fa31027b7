//! What in the extension uses its libraries. That tells a leftover, which nobody misses, from a
//! part that is needed.

use std::cell::OnceCell;
use std::collections::HashSet;

use crate::check::Checker;
pub(crate) use crate::check::components::is_component;
use crate::extension::media_type::Kind;

pub(crate) struct Callers {
    /// A component can load any dialog by its path, whatever the library's name and index.
    pub has_components: bool,
    /// The libraries and modules that the settings name. They are read only if someone asks.
    called: OnceCell<HashSet<String>>,
}

impl Callers {
    pub(crate) fn new(checker: &Checker) -> Self {
        Self {
            has_components: !checker.live(is_component).is_empty(),
            called: OnceCell::new(),
        }
    }

    /// `name` is `library` or `library.module`.
    pub(crate) fn call(&self, checker: &Checker, name: &str) -> bool {
        let called = self.called.get_or_init(|| called(checker));
        called.contains(&name.to_lowercase())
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
