//! Gallery themes. The `.thm` lists the items, the `.sdg` has their previews, and the `.sdv` their
//! drawings.

use super::{File, report};
use crate::check::Checker;
use crate::diagnostic::Rule;
use crate::extension::has_suffix;
use crate::source::{Tree, file_name, inside, parent};

pub(crate) const BROKEN_GALLERY: &Rule = &Rule {
    name: "broken-gallery",
    summary: "A gallery theme's `.thm` is damaged, or its `.thm`, `.sdg` and `.sdv` are not all there under one name, or do not belong together.",
    effect: "the theme is missing, or its items have no preview or cannot be inserted",
    fix: "copy the theme's `.thm`, `.sdg` and `.sdv` together from the profile's `user/gallery`, and keep their endings in lower case",
    ..Rule::WARNING
};

/// A `.thm` file.
struct Theme {
    name: String,
    /// Where each item lies in the `.sdg`.
    offsets: Vec<usize>,
    has_drawings: bool,
}

pub(super) fn check(checker: &mut Checker, file: File) {
    let (tree, path) = (checker.tree, file.path);
    let fault = if companion(tree, path, "thm").is_none() {
        Some("has no `.thm` of the same name".to_owned())
    } else if !has_suffix(path, ".thm") {
        None
    } else if let Some(theme) = Theme::read(&file.bytes) {
        // That file gives it another name.
        if companion(tree, path, "str").is_none() {
            file.claim(checker, "gallery theme", &theme.name);
        }
        theme.lack(tree, path)
    } else {
        Some("is damaged, or is no gallery theme".to_owned())
    };
    if let Some(fault) = fault {
        report(checker, BROKEN_GALLERY, path, &fault);
    }
}

/// The office tries the name as it is, and then wholly in each letter case.
fn companion(tree: &Tree, path: &str, ending: &str) -> Option<String> {
    let name = format!("{}.{ending}", file_name(path).rsplit_once('.')?.0);
    let spellings = [name.to_ascii_uppercase(), name.to_ascii_lowercase()];
    let mut paths = [name]
        .into_iter()
        .chain(spellings)
        .map(|name| inside(parent(path), &name));
    paths.find(|path| tree.file(path).is_some())
}

impl Theme {
    fn read(mut bytes: &[u8]) -> Option<Self> {
        const DRAWING: usize = 5;
        let bytes = &mut bytes;
        let version = number(bytes, 2).filter(|version| *version <= 0xFF)?;
        let mut theme = Self {
            name: String::from_utf8_lossy(text(bytes)?).into_owned(),
            offsets: Vec::new(),
            has_drawings: false,
        };
        let count = number(bytes, 4)?;
        let _encoding = number(bytes, if version >= 4 { 2 } else { 0 })?;
        for _ in 0..count {
            let (_is_relative, _url) = (number(bytes, 1)?, text(bytes)?);
            theme.offsets.push(number(bytes, 4)?);
            theme.has_drawings |= number(bytes, 2)? == DRAWING;
        }
        Some(theme)
    }

    fn lack(&self, tree: &Tree, path: &str) -> Option<String> {
        self.offsets.first()?;
        let Some(previews) = companion(tree, path, "sdg") else {
            return Some("has no `.sdg` of the same name".to_owned());
        };
        if self.has_drawings && companion(tree, path, "sdv").is_none() {
            return Some("has no `.sdv` of the same name".to_owned());
        }
        let bytes = tree.read(&previews)?;
        let is_item = |&offset: &usize| {
            bytes
                .get(offset..)
                .is_some_and(|it| it.starts_with(b"SGA3"))
        };
        let lost = self
            .offsets
            .iter()
            .filter(|offset| !is_item(offset))
            .count();
        let all = self.offsets.len();
        (lost > 0).then(|| {
            format!("does not belong to `{previews}`, which lacks {lost} of its {all} items")
        })
    }
}

/// With the lowest byte first.
fn number(bytes: &mut &[u8], size: usize) -> Option<usize> {
    let digits = bytes.split_off(..size)?.iter().rev();
    Some(digits.fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

fn text<'b>(bytes: &mut &'b [u8]) -> Option<&'b [u8]> {
    let length = number(bytes, 2)?;
    bytes.split_off(..length)
}
