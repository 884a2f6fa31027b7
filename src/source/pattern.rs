//! Globs over the paths inside an extension.

use std::str::FromStr;

use super::EntryPath;
use crate::base::error::Refusal;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Pattern(glob::Pattern);

impl Pattern {
    /// For this path and no other.
    pub(crate) fn literal(path: &str) -> Self {
        Self(glob::Pattern::new(&glob::Pattern::escape(path)).unwrap_or_default())
    }

    /// One that matches a folder matches all in it.
    pub(crate) fn matches(&self, path: &EntryPath) -> bool {
        self.names(path) || path.ancestors().any(|folder| self.names(&folder))
    }

    /// Whether it matches this very path.
    pub(crate) fn names(&self, path: &str) -> bool {
        let options = glob::MatchOptions {
            require_literal_separator: true,
            ..glob::MatchOptions::new()
        };
        self.0.matches_with(path, options)
    }

    /// Whether it asks for something in this folder. One that begins with `**/` asks for none.
    pub(crate) fn leads_into(&self, folder: &str) -> bool {
        let mut own = self.as_str().split('/');
        for (depth, name) in folder.split('/').enumerate() {
            match own.next() {
                Some("**") => return depth > 0,
                Some(part) if glob::Pattern::new(part).is_ok_and(|it| it.matches(name)) => {}
                _ => return false,
            }
        }
        own.next().is_some()
    }

    /// Whether it has this name with no wildcard.
    pub(crate) fn spells_out(&self, name: &str) -> bool {
        self.as_str().split('/').any(|part| part == name)
    }

    pub(crate) fn as_str(&self) -> &str {
        self.0.as_str()
    }
}

impl FromStr for Pattern {
    type Err = Refusal;

    fn from_str(written: &str) -> Result<Self, Refusal> {
        let text = written.replace('\\', "/");
        // `tests/**` takes the folder along, and leaves no empty one behind.
        let bare = text.trim_start_matches("./").trim_end_matches("/**");
        glob::Pattern::new(bare.trim_matches('/'))
            .map(Self)
            .map_err(|error| not_a_glob(&text, &error))
    }
}

pub(crate) fn not_a_glob(text: &str, error: &glob::PatternError) -> Refusal {
    let cause = format!("`{text}` is not a glob: {}", error.msg);
    Refusal::new(cause, "use `*`, `?`, `[a-z]` and `**/`")
}
