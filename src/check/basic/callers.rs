//! Which libraries and modules the extension's own settings call. That tells a leftover, which
//! nobody misses, from a part that is needed.

use std::cell::OnceCell;
use std::collections::HashSet;

use crate::check::Checker;
use crate::extension::media_type::Kind;

/// The settings are read only if someone asks.
#[derive(Default)]
pub struct Callers(OnceCell<HashSet<String>>);

impl Callers {
    /// `name` is `library` or `library.module`.
    pub fn call(&self, checker: &Checker, name: &str) -> bool {
        let called = self.0.get_or_init(|| called(checker));
        called.contains(&name.to_lowercase())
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
