//! The `Locations` of a dictionary. The office wants each to be a file's URL, and then uses only
//! the first: it puts the endings of the format in the place of that one's.

use crate::check::references::origin::first_word;
use crate::extension::declared::ORIGIN;
use crate::extension::dictionary::{Format, Part};
use crate::extension::settings::Value;
use crate::extension::url;
use crate::source::{Tree, parent};

const LIST_HELP: &str = "begin each location with `%origin%/`, put only spaces between them, and write a space in a name as `%20`";

/// Returns the path of its files without their endings, if they are in the extension.
pub(crate) fn stem(tree: &Tree, format: Format, value: &Value) -> Result<Option<String>, Mistake> {
    let locations = Locations {
        tree,
        folder: parent(value.at.path()),
        items: &value.items,
    };
    locations.stem(format)
}

struct Locations<'a> {
    tree: &'a Tree,
    folder: &'a str,
    items: &'a [String],
}

/// A message and its help.
type Mistake = (String, &'static str);

impl Locations<'_> {
    fn stem(&self, format: Format) -> Result<Option<String>, Mistake> {
        let starts = [ORIGIN, "file:///", "vnd.sun.star.expand:"];
        let is_url = |item: &str| starts.iter().any(|start| item.starts_with(start));
        if let Some(item) = self.items.iter().find(|item| !is_url(item)) {
            return Err((
                format!("`{item}` in `Locations` is no URL of a file"),
                LIST_HELP,
            ));
        }
        let Some(first) = self
            .items
            .first()
            .and_then(|item| item.strip_prefix(ORIGIN))
        else {
            return Ok(None);
        };
        let stem = self.resolve(first.rsplit_once('.').map_or(first, |(start, _)| start));
        // Hunspell does without an affix file.
        let needed = format.parts().iter().filter(|&&part| part != Part::Affixes);
        let is_absent = |path: &String| self.tree.file(path).is_none();
        let absent = |stem: &String| needed.clone().map(|part| part.path(stem)).find(is_absent);
        // Only spelling asks whether the location itself is there.
        let is_found = format != Format::Spelling || self.exists(first);
        if is_found && stem.as_ref().is_some_and(|stem| absent(stem).is_none()) {
            let has_all = |stem: &String| {
                !format
                    .parts()
                    .iter()
                    .any(|part| is_absent(&part.path(stem)))
            };
            return Ok(stem.filter(|stem| has_all(stem) || !self.names_an_absent_file()));
        }
        match stem.as_ref().and_then(absent) {
            _ if self.names_an_absent_file() => Ok(None),
            Some(path) if self.exists(first) => Err((
                format!(
                    "`{path}` is not in the extension, and a `{}` dictionary needs it",
                    format.name()
                ),
                "add it, with the same name as the first location but for the ending, or correct `Format`",
            )),
            _ => Err((
                format!("`{ORIGIN}{first}` in `Locations` leads to no file"),
                LIST_HELP,
            )),
        }
    }

    /// From what follows `%origin%`, which ends in no slash.
    fn resolve(&self, rest: &str) -> Option<String> {
        url::resolve(self.folder, rest.strip_prefix('/')?)
    }

    fn exists(&self, rest: &str) -> bool {
        self.resolve(rest)
            .is_some_and(|path| self.tree.contains(&path))
    }

    /// That is `missing-origin-file`, which overlooks what follows a name.
    fn names_an_absent_file(&self) -> bool {
        let mut names = self
            .items
            .iter()
            .flat_map(|item| item.split(ORIGIN).skip(1));
        let exists =
            |url| url::resolve(self.folder, url).is_some_and(|path| self.tree.contains(&path));
        names.any(|rest| !exists(rest) && !exists(first_word(rest)))
    }
}
